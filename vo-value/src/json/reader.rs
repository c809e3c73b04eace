//! JSON text to values: the settings and the ways to ask for it.

use std::ops::Range;
use std::str::FromStr;

use super::build::Builder;
use super::diagnose::{self, Limits, Reason};
use super::lex::Lexer;
use super::{BYTE_ORDER_MARK, Error, Selection};
use crate::{Number, Value};

/// Reads JSON text, strictly by RFC 8259, with exact numbers and within limits.
///
/// Of properties with one name, the first gives the place and the last the value.
///
/// ```
/// use vo_value::json::{ErrorKind, Reader};
///
/// let reader = Reader::new().max_nesting(2);
/// assert_eq!(reader.read("[[0.10]]")?.to_string(), "[[0.1]]");
/// assert_eq!(reader.read("[[[]]]").unwrap_err().kind(), ErrorKind::Nesting);
/// # Ok::<(), vo_value::json::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Reader<'s> {
    limits: Limits,
    selection: &'s Selection,
}

impl Default for Reader<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl Reader<'_> {
    /// The default for [`max_nesting`](Self::max_nesting).
    pub const MAX_NESTING: usize = 10_000;

    /// A reader of whole values, at the default limits.
    #[inline]
    pub const fn new() -> Self {
        static WHOLE: Selection = Selection::whole();
        let limits = Limits {
            nesting: Self::MAX_NESTING,
            digits: Number::MAX_DIGITS,
            bytes: usize::MAX,
            work: usize::MAX,
            work_before: 0,
        };
        Self {
            limits,
            selection: &WHOLE,
        }
    }

    /// How deeply arrays and objects may nest: `[[]]` takes 2. No depth can overflow the stack.
    #[inline]
    pub const fn max_nesting(mut self, levels: usize) -> Self {
        self.limits.nesting = levels;
        self
    }

    /// The [digits limit](Number#the-digits-limit) of each number, [`Number::MAX_DIGITS`] by default.
    #[inline]
    pub fn max_digits(mut self, digits: usize) -> Self {
        self.limits.digits = digits.clamp(40, 1_000_000_000);
        self
    }

    /// The heap bytes that reading one value may take, with its scratch space. By default there is no limit.
    #[inline]
    pub const fn max_bytes(mut self, bytes: usize) -> Self {
        self.limits.bytes = bytes;
        self
    }

    /// The [steps](crate::Meter::charge) that the long numbers of one value may take to convert, which is
    /// the only work that grows faster than the text. By default there is no limit.
    #[inline]
    pub const fn max_number_steps(mut self, steps: usize) -> Self {
        self.limits.work = steps;
        self
    }

    /// Builds only the parts in `selection`. The rest is validated as strictly, and gives the same errors.
    #[inline]
    pub const fn select(self, selection: &Selection) -> Reader<'_> {
        Reader {
            limits: self.limits,
            selection,
        }
    }

    /// Reads a text of exactly one value, with no byte-order mark.
    pub fn read(&self, text: &str) -> Result<Value, Error> {
        self.only_value(text, 0)
    }

    /// Reads UTF-8 bytes of exactly one value, which a byte-order mark may precede.
    pub fn read_bytes(&self, bytes: &[u8]) -> Result<Value, Error> {
        let start = if bytes.starts_with(BYTE_ORDER_MARK) {
            BYTE_ORDER_MARK.len()
        } else {
            0
        };
        self.only_value(decode(bytes)?, start)
    }

    /// Reads the first value at or after the byte `offset`, and gives it with its range in `text`.
    ///
    /// It is `None` if only white space is left. Values may be on lines of their own, spread over lines
    /// or back to back. An error's position counts from the start of `text`. A number that ends `text`
    /// is taken as complete, so give whole lines while more text may follow.
    ///
    /// ```
    /// let (reader, text) = (vo_value::json::Reader::new(), "{}{}\n1 2\n");
    /// let (mut offset, mut values) = (0, Vec::new());
    /// while let Some((value, range)) = reader.read_next(text, offset)? {
    ///     values.push(value.to_string());
    ///     offset = range.end;
    /// }
    /// assert_eq!(values, ["{}", "{}", "1", "2"]);
    /// # Ok::<(), vo_value::json::Error>(())
    /// ```
    pub fn read_next(
        &self,
        text: &str,
        offset: usize,
    ) -> Result<Option<(Value, Range<usize>)>, Error> {
        let lexer = Lexer {
            text,
            limits: &self.limits_from_now(),
        };
        let (start, first) = lexer.token(text.ceil_char_boundary(offset));
        if start == text.len() {
            return Ok(None);
        }
        let is_set_apart = |end| {
            matches!(first, b'{' | b'[' | b'"')
                || matches!(
                    text.as_bytes().get(end),
                    None | Some(b' ' | b'\n' | b'\r' | b'\t' | b'{' | b'[' | b'"')
                )
        };
        let read =
            Builder::read(lexer, start, self.selection).and_then(
                |(value, end)| match is_set_apart(end) {
                    true => Ok(Some((value, start..end))),
                    false => Reason::NoGap.at(end),
                },
            );
        read.map_err(|fault| diagnose::explain(text, start, fault, &self.limits))
    }

    #[inline]
    fn limits_from_now(&self) -> Limits {
        Limits {
            work_before: Number::work(),
            ..self.limits
        }
    }

    fn only_value(&self, text: &str, start: usize) -> Result<Value, Error> {
        let lexer = Lexer {
            text,
            limits: &self.limits_from_now(),
        };
        let read = Builder::read(lexer, start, self.selection).and_then(|(value, end)| match lexer
            .token(end)
        {
            (end, _) if end == text.len() => Ok(value),
            (end, _) => Reason::NoEnd.at(end),
        });
        read.map_err(|fault| diagnose::explain(text, start, fault, &self.limits))
    }
}

/// Checks that `bytes` are UTF-8. The error says what they seem to be instead, and where.
///
/// ```
/// let error = vo_value::json::decode(b"\"caf\xe9\"").unwrap_err();
/// assert!(error.cause().contains("legacy code page"));
/// ```
#[inline]
pub fn decode(bytes: &[u8]) -> Result<&str, Error> {
    // The quick check does not say where it failed.
    let text = simdutf8::basic::from_utf8(bytes).or_else(|_| str::from_utf8(bytes));
    text.map_err(|fault| diagnose::explain_encoding(bytes, fault))
}

impl FromStr for Value {
    type Err = Error;

    /// Reads JSON text at the default limits.
    fn from_str(text: &str) -> Result<Self, Error> {
        Reader::new().read(text)
    }
}

impl Value {
    /// Reads JSON text from UTF-8 bytes at the default limits, skipping a byte-order mark.
    pub fn from_slice(bytes: &[u8]) -> Result<Self, Error> {
        Reader::new().read_bytes(bytes)
    }
}
