//! `vo serve`: the line protocol.

use std::io::{BufRead, BufReader, Read};

use vo_expr::{Context, Error, Kind, Limit, Limits, Program, Stream};
use vo_value::json::{self, NonData, Selection, Writer};
use vo_value::{Object, Value};

use crate::arguments::LimitOptions;
use crate::input::{self, BLOCK_BYTES, STANDARD_INPUT};
use crate::output::Stdout;
use crate::program;
use crate::report::{Failure, Result};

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

pub fn serve(options: &LimitOptions) -> Result {
    let mut requests = BufReader::with_capacity(BLOCK_BYTES, input::open(STANDARD_INPUT.as_ref())?);
    let unreadable = |error| Failure::invalid(format!("cannot read the requests: {error}"));
    let (stdout, mut line, mut response) = (Stdout::new(), Vec::new(), Vec::new());
    loop {
        for buffer in [&mut line, &mut response] {
            buffer.clear();
            buffer.shrink_to(BLOCK_BYTES);
        }
        let mut bounded = requests
            .by_ref()
            .take(options.max_input.0.saturating_add(1));
        if bounded.read_until(b'\n', &mut line).map_err(unreadable)? == 0 {
            return Ok(());
        }
        if line.len() > options.max_input.bytes() && !line.ends_with(b"\n") {
            requests.skip_until(b'\n').map_err(unreadable)?;
            let limit = options.max_input;
            let why =
                format!("the request is longer than {limit}; to allow more, raise --max-input");
            respond(&Value::Null, &mut response, |_| invalid(why));
        } else if line.iter().all(|byte| b" \t\r\n".contains(byte)) {
            continue;
        } else {
            answer(line.trim_ascii_end(), options, &mut response);
        }
        stdout.send(&response)?;
    }
}

fn answer(line: &[u8], options: &LimitOptions, out: &mut Vec<u8>) {
    let limits = options.limits();
    // The request itself is one level more than the values in it.
    let reader = (options.reader()).max_nesting(limits.size(Limit::Nesting).saturating_add(1));
    match reader.read_bytes(line) {
        Ok(request) => respond(&request["id"], out, |out| evaluate(&request, limits, out)),
        Err(error) => refuse_unread(line, error, options, out),
    }
}

/// Answers a request that is no JSON, or passes a limit as it is read. The second kind still gets its `id`.
fn refuse_unread(line: &[u8], error: json::Error, options: &LimitOptions, out: &mut Vec<u8>) {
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
    let skimmer = options.reader().select(&selection).max_bytes(MOST_ID_BYTES);
    let request = (skimmer.max_nesting(usize::MAX).max_digits(usize::MAX)).read_bytes(line);
    let refusal = Error::exceeded(limit, &options.limits());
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

/// A break that left its label has no thrown value, so it is told as a built-in fault is.
fn thrown(error: &Error) -> Value {
    error.thrown().cloned().unwrap_or_else(|| {
        let message = error.cause().to_string();
        Object::from_iter([("kind", "break".into()), ("message", message.into())]).into()
    })
}

fn evaluate(request: &Value, limits: Limits, out: &mut Vec<u8>) -> Result<(), Refusal> {
    let program = compile(request, limits)?;
    let no_input = Object::new().into();
    let input = request.get("context").unwrap_or(&no_input);
    let cx = &mut program.context();
    let result = program.evaluate_in(cx, input).and_then(|result| {
        let stream = result.downcast_ref::<Stream>();
        let elements = stream.map(|stream| stream.collect(cx)).transpose()?;
        Ok(elements.map_or(result, Value::from))
    });
    match result {
        Ok(result) => Ok(append_result(cx, &result, out)?),
        Err(error) => {
            out.extend(b"\"error\":");
            let writer = Writer::new().non_data(NonData::Quoted);
            Ok(cx.write_json(writer, &error.caught()?, out)?)
        }
    }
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

fn compile(request: &Value, limits: Limits) -> Result<Program, Refusal> {
    if request.as_object().is_none() {
        return invalid("a request is a JSON object");
    }
    let limits = (request.get("limits")).map_or(Ok(limits), |asked| lowered(limits, asked))?;
    let engine = program::engine(limits, &Object::new());
    match (request.get("document"), request.get("source")) {
        (Some(document), None) => Ok(engine.compile(document)?),
        (None, Some(Value::String(source))) => Ok(engine.compile_text(source)?),
        (None, Some(_)) => invalid("source must be a string"),
        _ => invalid("give exactly one of document and source"),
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
