//! What is done with one record.

use vo_expr::{Context, Error, Explainer, Explanation, Kind, Program, Stream};
use vo_methods::describe;
use vo_value::json::Reader;
use vo_value::{Object, Value};

use crate::arguments::{Format, LimitOptions, RunOptions};
use crate::output::{Discard, Halt, Sink};
use crate::program::{Loaded, Places};
use crate::report::{Failure, Result};

pub struct Task {
    program: Program,
    places: Places,
    explainer: Option<Explainer>,
    /// Variables to put in each record, for a language that sees nothing else.
    merged: Object,
    filters: bool,
    pub format: Format,
    pub keeps_going: bool,
    pub limits: LimitOptions,
}

/// An input value, of which only the parts that the program reads may be built.
pub struct Record<'t> {
    pub value: Value,
    /// The text that it was read from. Without one, the value is whole.
    pub text: Option<&'t str>,
}

impl Task {
    pub fn new(loaded: Loaded, variables: Object, options: &RunOptions) -> Result<Self> {
        let explainer = options.explain.then(|| Explainer::new(&loaded.program));
        let explainer = explainer.transpose();
        let explainer =
            explainer.map_err(|error| loaded.places.failure(&error).before_running())?;
        Ok(Self {
            program: (explainer.as_ref()).map_or(loaded.program, |e| e.program().clone()),
            places: loaded.places,
            explainer,
            merged: match loaded.language.as_str() {
                "JSONLogic" => variables,
                _ => Object::new(),
            },
            filters: options.filter,
            format: options.output,
            keeps_going: options.keep_going,
            limits: options.limits,
        })
    }

    /// A reader of the parts of a record that the program needs.
    pub fn reader(&self) -> Reader<'_> {
        self.program
            .reader()
            .max_bytes(self.limits.max_input.bytes())
    }

    /// What was evaluated since this was last called, if that is to be shown.
    #[inline]
    pub fn explanation(&self) -> Option<Explanation> {
        self.explainer.as_ref().map(Explainer::take)
    }

    /// Evaluates the program on `record`, and hands `sink` what is to be printed.
    #[inline]
    pub fn perform(&self, record: &Record<'_>, sink: &mut impl Sink) -> Result<(), Halt> {
        let merged = (!self.merged.is_empty()).then(|| self.with_variables(&record.value));
        let cx = &mut self.program.context();
        let input = merged.as_ref().unwrap_or(&record.value);
        let result = self.program.evaluate_in(cx, input)?;
        if !self.filters {
            return Self::print(cx, &result, sink);
        }
        if is_accepted(cx, &result)? {
            self.print_record(record, sink)?;
        }
        sink.worked(cx.usage().steps)
    }

    /// Hands `sink` a result, or each element of a stream as it is produced.
    #[inline]
    pub fn print(cx: &mut Context<'_>, result: &Value, sink: &mut impl Sink) -> Result<(), Halt> {
        let mut told = 0;
        if let Some(stream) = result.downcast_ref::<Stream>() {
            let mut cursor = stream.cursor();
            while let Some(element) = cursor.next(cx).transpose()? {
                sink.put(cx, &element)?;
                let steps = cx.usage().steps;
                sink.worked(steps - std::mem::replace(&mut told, steps))?;
            }
        } else {
            sink.put(cx, result)?;
        }
        sink.worked(cx.usage().steps - told)
    }

    fn with_variables(&self, input: &Value) -> Value {
        let Some(mut properties) = input.as_object().cloned() else {
            return input.clone();
        };
        for (name, value) in self.merged.iter() {
            properties.insert(name.clone(), value.clone());
        }
        properties.into()
    }

    #[inline]
    fn print_record(&self, record: &Record<'_>, sink: &mut impl Sink) -> Result<(), Halt> {
        let is_verbatim = |text: &&str| {
            (self.format == Format::Json || self.format == Format::Raw && !text.starts_with('"'))
                && memchr::memchr2(b'\n', b'\r', text.as_bytes()).is_none()
        };
        if let Some(line) = record.text.filter(is_verbatim) {
            return sink.put_text(line);
        }
        // The record is input, so printing it is not charged to the rule.
        let whole = self.whole(record)?;
        let limits = self.limits.for_printing_input();
        sink.put(&mut Context::new(&limits), &whole)
    }

    fn whole(&self, record: &Record<'_>) -> Result<Value> {
        let Some(text) = record.text else {
            return Ok(record.value.clone());
        };
        let value = self.limits.reader().read(text);
        value.map_err(|error| Failure::of_json(&error, self.limits.max_input))
    }

    /// The failure to report for `record`.
    #[cold]
    pub fn failure(&self, halt: Halt, record: &Record<'_>) -> Failure {
        let mut error = match halt {
            Halt::Evaluation(error) => error,
            Halt::Output(failure) => return failure,
        };
        if record.text.is_some()
            && self.program.hints_need_whole_input(&error)
            && let Ok(value) = self.whole(record)
            && let Err(Halt::Evaluation(again)) =
                self.perform(&Record { value, text: None }, &mut Discard)
        {
            error = again;
        }
        self.places.failure(&error)
    }
}

/// The verdict of a filter. A stream, which is what jq gives, accepts if any of its verdicts does.
#[inline]
fn is_accepted(cx: &mut Context<'_>, result: &Value) -> Result<bool, Error> {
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
fn verdict(result: &Value) -> Result<bool, Error> {
    result.as_bool().ok_or_else(|| {
        let message = format!("--filter needs true or false, but got {}", describe(result));
        Error::new(Kind::Type, message)
            .with_hint("make the result a comparison, or leave out --filter")
    })
}
