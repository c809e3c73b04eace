//! The walk over a value that writes its text, in bounded stack.

use std::borrow::Cow;

use super::{NonData, Writer, scan};
use crate::{Number, Opaque, Str, Type, Value, cost};

/// How much text is written between two checkpoints.
const BATCH_BYTES: usize = 8192;

const RECURSION_LIMIT: usize = 16;

/// Up to this [weight](Number::weight), a number is written even if it will pass the limit.
const LIGHT_NUMBER: usize = 64;

/// A callback for the end of each batch, given the output and the steps spent on other work than
/// making text. It may drain the output, and returns whether to go on.
pub(super) type Checkpoint<'c> = &'c mut (dyn FnMut(&mut Vec<u8>, usize) -> bool + 'c);

/// Why printing ended early.
pub(super) enum Stop {
    NotData(&'static Type),
    /// The limit is passed, or a checkpoint said to stop.
    Full,
}

pub(super) struct Printer<'p> {
    pretty: bool,
    non_data: NonData,
    out: &'p mut Vec<u8>,
    /// The length that `out` may not pass.
    limit: usize,
    /// The length past which the limit or the checkpoint needs attention.
    brim: usize,
    steps: usize,
    checkpoint: Option<Checkpoint<'p>>,
}

/// An array or object being written. It is owned when it is, or is part of, a JSON form.
struct Open<'v> {
    composite: Cow<'v, Value>,
    written: usize,
}

impl<'p> Printer<'p> {
    pub fn new(writer: &Writer, out: &'p mut Vec<u8>, checkpoint: Option<Checkpoint<'p>>) -> Self {
        let limit = out.len().saturating_add(writer.max_bytes);
        Self {
            pretty: writer.pretty,
            non_data: writer.non_data,
            limit,
            brim: limit.min(out.len() + BATCH_BYTES),
            steps: 0,
            out,
            checkpoint,
        }
    }

    pub fn print(mut self, value: &Value) -> Result<(), Stop> {
        let printed = self.nested(value, 0);
        printed.and(self.attend())
    }

    /// The outer levels, where nearly all data lies, are written by recursion, as that is quicker.
    fn nested(&mut self, value: &Value, depth: usize) -> Result<(), Stop> {
        match value {
            Value::Array(_) if depth < RECURSION_LIMIT => self.out.push(b'['),
            Value::Object(_) if depth < RECURSION_LIMIT => self.out.push(b'{'),
            _ => return self.without_recursion(value, depth),
        }
        let mut written = 0;
        while let Some(part) = self.resume(value, &mut written, depth)? {
            self.nested(part, depth + 1)?;
        }
        Ok(())
    }

    fn without_recursion(&mut self, value: &Value, depth: usize) -> Result<(), Stop> {
        let Some(mut open) = self.begin(Cow::Borrowed(value))? else {
            return Ok(());
        };
        let mut outer = Vec::new();
        loop {
            let (written, depth) = (&mut open.written, depth + outer.len());
            let nested = match &open.composite {
                Cow::Borrowed(composite) => {
                    self.resume(composite, written, depth)?.map(Cow::Borrowed)
                }
                Cow::Owned(composite) => self
                    .resume(composite, written, depth)?
                    .cloned()
                    .map(Cow::Owned),
            };
            if let Some(nested) = nested {
                if let Some(inner) = self.begin(nested)? {
                    outer.push(std::mem::replace(&mut open, inner));
                }
            } else if let Some(parent) = outer.pop() {
                open = parent;
            } else {
                return Ok(());
            }
        }
    }

    /// Writes all of a scalar, or the opening bracket of a composite, which it then returns.
    fn begin<'v>(&mut self, mut value: Cow<'v, Value>) -> Result<Option<Open<'v>>, Stop> {
        let bracket = loop {
            if let Value::Opaque(_) = *value {
                self.steps += cost::CUSTOM_CONVERT;
            }
            match &*value {
                Value::Array(_) => break b'[',
                Value::Object(_) => break b'{',
                Value::Opaque(opaque) => match opaque.custom().json_form() {
                    Some(form) => value = Cow::Owned(form),
                    None => return self.formless(opaque).map(|()| None),
                },
                scalar => return self.scalar(scalar).map(|_| None),
            }
        };
        self.out.push(bracket);
        Ok(Some(Open {
            composite: value,
            written: 0,
        }))
    }

    /// Writes on up to the next part that is no scalar, which it returns, or to the closing bracket.
    #[inline]
    fn resume<'v>(
        &mut self,
        composite: &'v Value,
        written: &mut usize,
        depth: usize,
    ) -> Result<Option<&'v Value>, Stop> {
        let bracket = if let Value::Object(object) = composite {
            for (name, value) in &object.entries()[*written..] {
                self.separate(written, depth + 1)?;
                self.string(name)?;
                self.out.push(b':');
                if self.pretty {
                    self.out.push(b' ');
                }
                if !self.scalar(value)? {
                    return Ok(Some(value));
                }
            }
            b'}'
        } else {
            for value in composite
                .as_array()
                .map_or(&[][..], |array| &array[*written..])
            {
                self.separate(written, depth + 1)?;
                if !self.scalar(value)? {
                    return Ok(Some(value));
                }
            }
            b']'
        };
        if self.pretty && *written > 0 {
            self.new_line(depth);
        }
        self.out.push(bracket);
        self.steps += 1;
        self.check().map(|()| None)
    }

    #[inline(always)]
    fn separate(&mut self, written: &mut usize, depth: usize) -> Result<(), Stop> {
        if *written > 0 {
            self.out.push(b',');
        }
        *written += 1;
        if self.pretty {
            self.new_line(depth);
        }
        self.check()
    }

    fn new_line(&mut self, depth: usize) {
        self.out.push(b'\n');
        self.out.resize(self.out.len() + 2 * depth, b' ');
    }

    /// Writes `value` if it is a scalar, and tells whether it was.
    #[inline(always)]
    fn scalar(&mut self, value: &Value) -> Result<bool, Stop> {
        match value {
            Value::String(text) => self.string(text)?,
            Value::Number(number) if number.weight() > LIGHT_NUMBER => self.heavy_number(number)?,
            Value::Number(number) => number.write_to(self.out),
            Value::Bool(true) => self.out.extend_from_slice(b"true"),
            Value::Bool(false) => self.out.extend_from_slice(b"false"),
            Value::Null => self.out.extend_from_slice(b"null"),
            Value::Array(_) | Value::Object(_) | Value::Opaque(_) => return Ok(false),
        }
        Ok(true)
    }

    /// Converting a long number to digits is slow, so one that cannot fit is refused first.
    #[cold]
    fn heavy_number(&mut self, number: &Number) -> Result<(), Stop> {
        let fewest_digits = (number.weight() - 1) * 19;
        if self.out.len() + fewest_digits > self.limit {
            return Err(Stop::Full);
        }
        number.write_to(self.out);
        Ok(())
    }

    fn formless(&mut self, opaque: &Opaque) -> Result<(), Stop> {
        let custom = opaque.custom();
        match self.non_data {
            NonData::Refuse => return Err(Stop::NotData(custom.class())),
            NonData::Quoted => self.string(&custom.display())?,
            NonData::Bare => {
                let text = custom.display();
                self.out.extend_from_slice(self.clip(&text));
            }
        }
        Ok(())
    }

    /// As much of `text` as can matter: one character past the limit is enough to fail.
    fn clip<'t>(&self, text: &'t str) -> &'t [u8] {
        let room = self.limit.saturating_sub(self.out.len());
        if text.len() <= room {
            return text.as_bytes();
        }
        &text.as_bytes()[..text.ceil_char_boundary(room + 1)]
    }

    #[inline(always)]
    fn string(&mut self, text: &Str) -> Result<(), Stop> {
        // A copy of fixed size and a truncation cost far less than a copy of the text's own length.
        if let Some(inline) = text.inline_bytes()
            && scan::plain_inline_len(inline) == text.len()
        {
            let start = self.out.len();
            self.out.extend_from_slice(inline);
            self.out.truncate(start + text.len() + 2);
            if let [open, .., close] = &mut self.out[start..] {
                (*open, *close) = (b'"', b'"');
            }
            return Ok(());
        }
        self.any_string(text)
    }

    fn any_string(&mut self, text: &str) -> Result<(), Stop> {
        self.out.push(b'"');
        let (bytes, mut at) = (self.clip(text), 0);
        loop {
            let stop = scan::plain_end(bytes, at);
            self.out.extend_from_slice(&bytes[at..stop]);
            let Some(&special) = bytes.get(stop) else {
                break;
            };
            self.escape(special);
            self.check()?;
            at = stop + 1;
        }
        self.out.push(b'"');
        Ok(())
    }

    fn escape(&mut self, byte: u8) {
        let letter = match byte {
            b'"' | b'\\' => byte,
            0x08 => b'b',
            0x0c => b'f',
            b'\n' => b'n',
            b'\r' => b'r',
            b'\t' => b't',
            _ => {
                let hex = |nibble: u8| b"0123456789abcdef"[usize::from(nibble)];
                return self
                    .out
                    .extend([b'\\', b'u', b'0', b'0', hex(byte >> 4), hex(byte & 15)]);
            }
        };
        self.out.extend([b'\\', letter]);
    }

    #[inline(always)]
    fn check(&mut self) -> Result<(), Stop> {
        if self.out.len() > self.brim {
            self.attend()
        } else {
            Ok(())
        }
    }

    #[inline(never)]
    fn attend(&mut self) -> Result<(), Stop> {
        let (steps, len) = (std::mem::take(&mut self.steps), self.out.len());
        let go_on = self
            .checkpoint
            .as_mut()
            .is_none_or(|checkpoint| checkpoint(self.out, steps));
        // Left to itself a long buffer would double, and could hold twice what its limit allows.
        if len > 64 * BATCH_BYTES && self.out.capacity() - self.out.len() < 2 * BATCH_BYTES {
            self.out.reserve_exact(len / 2);
        }
        self.brim = self.limit.min(self.out.len() + BATCH_BYTES);
        if go_on && self.out.len() <= self.limit {
            Ok(())
        } else {
            Err(Stop::Full)
        }
    }
}
