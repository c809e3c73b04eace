//! What is done with one record.

use vo_expr::{Cancel, Context, Explainer, Explanation, Limit, Limits, Program, Stream};
use vo_methods::describe;
use vo_value::json::Reader;
use vo_value::{Object, Value};

use crate::output::{OnWarning, Sink, Warner};
use crate::{Cause, Error, Format, Location, Result};

type OnExplanation<'a> = dyn Fn(Option<Location>, Explanation) + Send + Sync + 'a;

/// What the methods of [`Runner`](super::Runner) set.
#[derive(Default)]
pub struct Options<'a> {
    pub format: Format,
    pub filters: bool,
    pub slurps: bool,
    pub threads: usize,
    pub max_input: usize,
    pub merged: Object,
    pub cancel: Option<Cancel>,
    pub on_error: Option<Box<dyn Fn(Error) + Send + Sync + 'a>>,
    pub on_explanation: Option<Box<OnExplanation<'a>>>,
    pub on_warning: Option<Box<OnWarning<'a>>>,
    pub on_progress: Option<Box<dyn Fn(u64) + Send + Sync + 'a>>,
}

pub struct Task<'r> {
    pub program: Program,
    pub explainer: Option<Explainer>,
    pub limits: Limits,
    pub warner: Warner<'r>,
    pub options: &'r Options<'r>,
}

/// An input value, of which only the parts that the program reads may be built.
pub struct Record<'t> {
    pub value: Value,
    /// The text that it was read from. Without one, the value is whole.
    pub text: Option<&'t str>,
}

impl<'r> Task<'r> {
    pub fn new(program: &Program, options: &'r Options<'r>) -> Result<Self> {
        let explains = options.on_explanation.is_some();
        let explainer = explains.then(|| Explainer::new(program)).transpose()?;
        Ok(Self {
            program: (explainer.as_ref())
                .map_or(program, Explainer::program)
                .clone(),
            explainer,
            limits: *program.context().limits(),
            warner: Warner::new(options.on_warning.as_deref()),
            options,
        })
    }

    pub fn keeps_going(&self) -> bool {
        self.options.on_error.is_some()
    }

    /// A reader of the parts of a record that the program needs.
    pub fn reader(&self) -> Reader<'_> {
        self.program.reader().max_bytes(self.options.max_input)
    }

    /// Evaluates the program on `record`, and hands `sink` what is to be printed.
    #[inline]
    pub fn perform(
        &self,
        record: &Record<'_>,
        cancel: Option<&Cancel>,
        sink: &mut impl Sink,
    ) -> Result {
        let merged =
            (!self.options.merged.is_empty()).then(|| merged(&record.value, &self.options.merged));
        let context = match cancel {
            Some(cancel) => self.program.context().with_cancel(cancel),
            None => self.program.context(),
        };
        let input = merged.as_ref().unwrap_or(&record.value);
        context.run(|cx| {
            let result = self.program.evaluate_in(cx, input)?;
            if !self.options.filters {
                return print(cx, &result, sink);
            }
            if is_accepted(cx, &result)? {
                self.print_record(record, sink)?;
            }
            sink.worked(cx.usage().steps)
        })
    }

    #[inline]
    fn print_record(&self, record: &Record<'_>, sink: &mut impl Sink) -> Result {
        let Options {
            format, max_input, ..
        } = *self.options;
        let is_verbatim = |text: &str| {
            (matches!(format, Format::Json)
                || matches!(format, Format::Raw) && !text.starts_with('"'))
                && memchr::memchr2(b'\n', b'\r', text.as_bytes()).is_none()
        };
        let whole = match record.text {
            Some(line) if is_verbatim(line) => return sink.put_text(line),
            Some(text) => self.limits.reader().max_bytes(max_input).read(text),
            None => Ok(record.value.clone()),
        };
        let whole = whole.map_err(|error| Error::of_json(&error, max_input))?;
        // The record is input, so printing it is not charged to the rule.
        let memory = self.limits.get(Limit::Memory).max(max_input as u64);
        let limits = (self.limits.with(Limit::Steps, u64::MAX)).with(Limit::Memory, memory);
        Context::new(&limits).run(|cx| sink.put(cx, &whole))
    }

    /// `error`, with the element that a stream failed on, and a hint that may draw on the parts of `record` that were not built.
    #[cold]
    pub fn with_better_hint(&self, error: Error, record: &Record<'_>) -> Error {
        let Cause::Evaluation(error) = error.cause() else {
            return error;
        };
        let error = error.clone().locate(&record.value);
        match record.text {
            Some(text) => self.program.improve_hint(error, text.as_bytes()).into(),
            None => error.into(),
        }
    }
}

/// `input` with `properties` in place of its own of those names, if it is an object.
pub fn merged(input: &Value, properties: &Object) -> Value {
    let Some(mut all) = input.as_object().cloned() else {
        return input.clone();
    };
    for (name, value) in properties.iter() {
        all.insert(name.clone(), value.clone());
    }
    all.into()
}

/// Hands `sink` a result, or each element of a stream as it is produced.
#[inline]
fn print(cx: &mut Context<'_>, result: &Value, sink: &mut impl Sink) -> Result {
    let mut reported = 0;
    if let Some(stream) = result.downcast_ref::<Stream>() {
        let mut cursor = stream.cursor();
        while let Some(element) = cursor.next(cx).transpose()? {
            sink.put(cx, &element)?;
            let steps = cx.usage().steps;
            sink.worked(steps - std::mem::replace(&mut reported, steps))?;
        }
    } else {
        sink.put(cx, result)?;
    }
    sink.worked(cx.usage().steps - reported)
}

/// The verdict of a filter. A stream accepts if any of its verdicts does.
#[inline]
fn is_accepted(cx: &mut Context<'_>, result: &Value) -> Result<bool> {
    let Some(stream) = result.downcast_ref::<Stream>() else {
        return verdict(result);
    };
    let (mut cursor, mut is_accepted) = (stream.cursor(), false);
    while let Some(element) = cursor.next(cx).transpose()? {
        is_accepted |= verdict(&element)?;
    }
    Ok(is_accepted)
}

#[inline]
fn verdict(result: &Value) -> Result<bool> {
    result.as_bool().ok_or_else(|| {
        Cause::NotBoolean {
            found: describe(result),
        }
        .into()
    })
}
