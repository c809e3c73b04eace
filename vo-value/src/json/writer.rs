//! Values to JSON text: the settings and the ways to ask for it.

use std::fmt;

use super::print::{Checkpoint, Printer, Stop};
use crate::{Meter, Number, Type, Value, cost};

/// What a [`Writer`] does with a value that is not data and has no JSON form.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum NonData {
    /// Fails with [`WriteError::NotData`].
    #[default]
    Refuse,
    /// Writes its display text as a JSON string.
    Quoted,
    /// Writes its display text as it is, so that the result may not be JSON.
    Bare,
}

/// Why a value could not be written.
#[derive(Clone, Copy, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// The value is or holds an instance of this class, which has no JSON form.
    #[error("a value of class {} is not data, so it has no JSON text", .0.name())]
    NotData(&'static Type),
    /// The text would pass [`Writer::max_bytes`].
    #[error("the JSON text would be longer than its limit allows")]
    TooLong,
}

/// Writes values as JSON text.
///
/// `Display` does the same with no limit: `{}` is compact and `{:#}` is pretty.
///
/// ```
/// use vo_value::{Value, json::Writer};
///
/// let value: Value = r#"{"tags": ["a"]}"#.parse()?;
/// let mut text = Vec::new();
/// Writer::new().write(&value, &mut text)?;
/// assert_eq!(text, br#"{"tags":["a"]}"#);
/// assert!(Writer::new().max_bytes(10).write(&value, &mut text).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Writer {
    pub(super) pretty: bool,
    pub(super) max_bytes: usize,
    pub(super) non_data: NonData,
}

impl Default for Writer {
    fn default() -> Self {
        Self::new()
    }
}

impl Writer {
    /// A writer of compact text of any length, which refuses what is not data.
    pub const fn new() -> Self {
        Self {
            pretty: false,
            max_bytes: usize::MAX,
            non_data: NonData::Refuse,
        }
    }

    /// Whether each element and property gets a line, indented by two spaces a level.
    pub const fn pretty(mut self, pretty: bool) -> Self {
        self.pretty = pretty;
        self
    }

    /// The longest text of one value. A small value that shares its parts can have an immense text.
    pub const fn max_bytes(mut self, bytes: usize) -> Self {
        self.max_bytes = bytes;
        self
    }

    /// What to do with a value that is not data and has no JSON form.
    pub const fn non_data(mut self, non_data: NonData) -> Self {
        self.non_data = non_data;
        self
    }

    /// Appends the text of `value` to `out`, which an error leaves as it was.
    pub fn write(&self, value: &Value, out: &mut Vec<u8>) -> Result<(), WriteError> {
        self.write_past(None, value, out)
    }

    /// Like [`write`](Self::write), but charges `meter` as it goes, for work that ends in an error too.
    ///
    /// Memory is not reserved: [`max_bytes`](Self::max_bytes) bounds it.
    pub fn write_within<M: Meter>(
        &self,
        value: &Value,
        out: &mut Vec<u8>,
        meter: &mut M,
    ) -> Result<Result<(), WriteError>, M::Error> {
        let (mut length, mut work, mut charged) = (out.len(), Number::work(), Ok(()));
        let mut charge = |out: &mut Vec<u8>, steps: usize| {
            if charged.is_ok() {
                let steps = steps + (out.len() - length).div_ceil(cost::BYTES_WRITTEN);
                charged = meter.charge(steps + Number::work().wrapping_sub(work));
                (length, work) = (out.len(), Number::work());
            }
            charged.is_ok()
        };
        let written = self.write_past(Some(&mut charge), value, out);
        charged.map(|()| written)
    }

    fn write_past(
        &self,
        checkpoint: Option<Checkpoint<'_>>,
        value: &Value,
        out: &mut Vec<u8>,
    ) -> Result<(), WriteError> {
        let start = out.len();
        let printed =
            Printer::new(self, out, checkpoint.map(|own| own as Checkpoint<'_>)).print(value);
        printed.map_err(|stop| {
            out.truncate(start);
            match stop {
                Stop::NotData(class) => WriteError::NotData(class),
                Stop::Full => WriteError::TooLong,
            }
        })
    }

    /// The text of `value`.
    pub fn text(&self, value: &Value) -> Result<String, WriteError> {
        let mut out = Vec::with_capacity(64);
        self.write(value, &mut out)?;
        Ok(into_text(out))
    }
}

fn into_text(printed: Vec<u8>) -> String {
    String::from_utf8(printed).expect("the printer writes whole characters")
}

impl Value {
    /// The compact text in at most `max_chars` characters, the last being `…` if any were left out.
    ///
    /// The work depends on `max_chars` and not on the value's size, so it suits messages.
    ///
    /// ```
    /// let value: vo_value::Value = "[100, 200, 300]".parse()?;
    /// assert_eq!(value.abridged(8), "[100,20…");
    /// # Ok::<(), vo_value::json::Error>(())
    /// ```
    pub fn abridged(&self, max_chars: usize) -> String {
        let writer = Writer::new().non_data(NonData::Bare);
        let writer = writer.max_bytes(max_chars.saturating_mul(char::MAX_LEN_UTF8));
        let mut out = Vec::new();
        let is_whole = Printer::new(&writer, &mut out, None).print(self).is_ok();
        let text = into_text(out);
        if is_whole && text.chars().count() <= max_chars {
            return text;
        }
        let kept = text.chars().take(max_chars.saturating_sub(1));
        kept.chain(['…']).take(max_chars).collect()
    }
}

/// Compact JSON, or pretty with `{:#}`. A part with no JSON form appears as its bare display text.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let writer = Writer::new().pretty(f.alternate()).non_data(NonData::Bare);
        let mut out = Vec::with_capacity(128);
        let mut passed = Ok(());
        let mut pass_on = |out: &mut Vec<u8>, _| {
            let text = simdutf8::basic::from_utf8(out).map_err(|_| fmt::Error);
            passed = passed.and_then(|()| f.write_str(text?));
            out.clear();
            passed.is_ok()
        };
        let printed = Printer::new(&writer, &mut out, Some(&mut pass_on)).print(self);
        printed.map_err(|_| fmt::Error)
    }
}

/// The same as `Display`.
impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
