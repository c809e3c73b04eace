//! The line protocol: one JSON request a line, and one response to each.

use std::io::{self, BufRead, Read, Write};

use vo_expr::{Context, Error, Kind, Limit, Limits, Program};
use vo_value::json::{self, NonData, Selection, Writer};
use vo_value::{Object, Value};

use crate::EngineBuilder;

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// The most that a buffer keeps from one request to the next.
const KEPT_BYTES: usize = 256 << 10;

/// The memory for finding the `id` of a request that passes a limit.
const MOST_ID_BYTES: usize = 256 << 10;

/// Why a request has no result.
enum Refusal {
    Invalid(String),
    Failed(Error),
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

fn invalid<T>(why: impl Into<String>) -> Result<T, Refusal> {
    Err(Refusal::Invalid(why.into()))
}

/// Why a [`Server`] stopped before the end of its requests.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ServeError {
    /// The requests cannot be read.
    #[error("cannot read the requests: {0}")]
    Read(io::Error),
    /// A response cannot be written.
    #[error("cannot write the responses: {0}")]
    Write(io::Error),
}

/// Answers the requests of the line protocol, as `vo serve` does.
///
/// ```
/// use vo_crlf::{Engine, Limits, Server};
///
/// let server = Server::new(Engine::builder().variable("rate", 2), Limits::default());
/// let mut responses = Vec::new();
/// server.serve(&br#"{"id": 1, "source": "x * rate", "context": {"x": 0.1}}"#[..], &mut responses)?;
/// assert_eq!(responses, b"{\"id\":1,\"value\":0.2}\n");
/// # Ok::<(), vo_crlf::ServeError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Server {
    engine: EngineBuilder,
    limits: Limits,
    max_request: usize,
    too_long: String,
}

impl Server {
    /// A server with the variables and languages of `engine`. `limits` replace its own, and a request may lower them.
    pub fn new(engine: EngineBuilder, limits: Limits) -> Self {
        let too_long = "the request is longer than 2GiB".to_owned();
        Self {
            engine,
            limits,
            max_request: 2 << 30,
            too_long,
        }
    }

    /// Bounds a request, as text and again once read; the default is 2 GiB. A longer line is `invalid`, with `message`.
    pub fn max_request(mut self, bytes: usize, message: impl Into<String>) -> Self {
        (self.max_request, self.too_long) = (bytes, message.into());
        self
    }

    /// Answers each line of `requests`, which are UTF-8, until they end. Each response is flushed.
    ///
    /// A byte-order mark may stand at the very start, and nowhere else.
    pub fn serve(
        &self,
        mut requests: impl BufRead,
        mut responses: impl Write,
    ) -> Result<(), ServeError> {
        let (mut line, mut response) = (Vec::new(), Vec::new());
        let mut allowed_mark = BYTE_ORDER_MARK;
        loop {
            for buffer in [&mut line, &mut response] {
                buffer.clear();
                buffer.shrink_to(KEPT_BYTES);
            }
            let mut bounded = requests
                .by_ref()
                .take((self.max_request as u64).saturating_add(1 + allowed_mark.len() as u64));
            if bounded
                .read_until(b'\n', &mut line)
                .map_err(ServeError::Read)?
                == 0
            {
                return Ok(());
            }
            let line = line
                .strip_prefix(std::mem::take(&mut allowed_mark))
                .unwrap_or(&line);
            let ended = line.strip_suffix(b"\n");
            if ended.unwrap_or(line).len() > self.max_request {
                if ended.is_none() {
                    requests.skip_until(b'\n').map_err(ServeError::Read)?;
                }
                respond(&Value::Null, &mut response, |_| invalid(&self.too_long));
            } else if line.iter().all(|byte| b" \t\r\n".contains(byte)) {
                continue;
            } else {
                self.answer(line.trim_ascii_end(), &mut response);
            }
            let written = responses
                .write_all(&response)
                .and_then(|()| responses.flush());
            written.map_err(ServeError::Write)?;
        }
    }

    fn answer(&self, line: &[u8], out: &mut Vec<u8>) {
        if line.starts_with(BYTE_ORDER_MARK) {
            let why = "a byte-order mark may stand only at the very start of the input";
            return respond(&Value::Null, out, |_| invalid(why));
        }
        // The request itself is one level more than the values in it.
        let nesting = self.limits.size(Limit::Nesting).saturating_add(1);
        let reader = self
            .limits
            .reader()
            .max_bytes(self.max_request)
            .max_nesting(nesting);
        match reader.read_bytes(line) {
            Ok(request) => respond(&request["id"], out, |out| {
                evaluate(&self.compile(&request)?, &request, out)
            }),
            Err(error) => refuse_unread(line, error, &self.limits, out),
        }
    }

    fn compile(&self, request: &Value) -> Result<Program, Refusal> {
        if request.as_object().is_none() {
            return invalid("a request is a JSON object");
        }
        let limits =
            (request.get("limits")).map_or(Ok(self.limits), |asked| lowered(self.limits, asked))?;
        let engine = self.engine.clone().limits(limits).build();
        match (request.get("document"), request.get("source")) {
            (Some(document), None) => Ok(engine.compile(document)?),
            (None, Some(Value::String(source))) => Ok(engine.compile_text(source)?),
            (None, Some(_)) => invalid("source must be a string"),
            _ => invalid("give exactly one of document and source"),
        }
    }
}

/// Answers a request that is no JSON, or passes a limit as it is read. The second kind still gets its `id`.
fn refuse_unread(line: &[u8], error: json::Error, limits: &Limits, out: &mut Vec<u8>) {
    let limit = match error.kind() {
        json::ErrorKind::Nesting => Limit::Nesting,
        json::ErrorKind::Digits => Limit::Digits,
        json::ErrorKind::Memory => Limit::Memory,
        _ => {
            let (column, cause) = (error.column(), error.cause());
            let why = format!("the request is not JSON: column {column}: {cause}");
            return respond(&Value::Null, out, |_| invalid(why));
        }
    };
    // The rest is only validated, and no number so long that it is slow to print can fit in the id.
    let selection = Selection::field("id", Selection::whole());
    let skimmer = limits.reader().select(&selection).max_bytes(MOST_ID_BYTES);
    let request = (skimmer.max_nesting(usize::MAX).max_digits(usize::MAX)).read_bytes(line);
    let refusal = Error::exceeded(limit, limits);
    respond(&request.unwrap_or(Value::Null)["id"], out, |_| {
        Err(refusal.into())
    });
}

/// Appends a response, whose second property `outcome` appends, or else says why there is none.
fn respond(
    id: &Value,
    out: &mut Vec<u8>,
    outcome: impl FnOnce(&mut Vec<u8>) -> Result<(), Refusal>,
) {
    out.extend(format!("{{\"id\":{id},").as_bytes());
    let start = out.len();
    if let Err(refusal) = outcome(out) {
        let (name, value) = match refusal {
            Refusal::Invalid(why) => ("invalid", why.into()),
            Refusal::Failed(error) => match error.limit() {
                Some(limit) => ("limit", limit.name().into()),
                None => ("error", thrown(&error)),
            },
        };
        out.truncate(start);
        out.extend(format!("\"{name}\":{value}").as_bytes());
    }
    out.extend(b"}\n");
}

/// A break that left its label has no thrown value, so it is given the form of a built-in exception.
fn thrown(error: &Error) -> Value {
    error.thrown().cloned().unwrap_or_else(|| {
        let message = error.cause().to_string();
        Object::from_iter([("kind", "break".into()), ("message", message.into())]).into()
    })
}

fn evaluate(program: &Program, request: &Value, out: &mut Vec<u8>) -> Result<(), Refusal> {
    let no_input = Object::new().into();
    let input = request.get("context").unwrap_or(&no_input);
    let written = program.context().run(|cx| {
        let result = program.evaluate_in(cx, input);
        match result.and_then(|result| cx.collect_streams(result)) {
            Ok(result) => append_result(cx, &result, out),
            Err(error) => {
                out.extend(b"\"error\":");
                let writer = Writer::new().non_data(NonData::Quoted);
                cx.write_json(writer, &error.caught()?, out)
            }
        }
    });
    Ok(written?)
}

fn append_result(cx: &mut Context<'_>, result: &Value, out: &mut Vec<u8>) -> Result<(), Error> {
    let start = out.len();
    out.extend(b"\"value\":");
    match cx.write_json(Writer::new(), result, out) {
        Err(error) if error.kind() == Some(Kind::Type) => {
            out.truncate(start);
            out.extend(b"\"opaque\":");
            let text = result.display_text_within(cx)?;
            cx.write_json(Writer::new(), &text.into(), out)
        }
        written => written,
    }
}

fn lowered(limits: Limits, asked: &Value) -> Result<Limits, Refusal> {
    let Some(asked) = asked.as_object() else {
        return invalid("limits must be an object");
    };
    asked.iter().try_fold(limits, |limits, (name, amount)| {
        let Some(&limit) = Limit::ALL.iter().find(|limit| name == limit.name()) else {
            let known = Vec::from_iter(Limit::ALL.iter().map(|limit| limit.name())).join(", ");
            let name = Value::from(name.clone()).abridged(40);
            return invalid(format!("there is no limit {name}; the limits are {known}"));
        };
        match amount.as_number() {
            Some(amount) if amount.is_integer() && !amount.is_negative() => {
                let amount = amount.as_u64().unwrap_or(u64::MAX);
                Ok(limits.with(limit, amount.min(limits.get(limit))))
            }
            _ => invalid(format!(
                "the limit {limit} must be a whole number, 0 or more"
            )),
        }
    })
}
