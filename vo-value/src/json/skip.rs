//! Validates a value and builds none of it.

use super::lex::{Container, Lexer, Next, Step};

/// The containers that are open, a bit each, the innermost lowest.
#[derive(Default)]
struct Nest {
    depth: usize,
    inner: u64,
    outer: Vec<u64>,
}

impl Nest {
    #[inline(always)]
    fn push(&mut self, container: Container) {
        if self.depth.is_multiple_of(64) && self.depth > 0 {
            self.outer.push(self.inner);
        }
        self.depth += 1;
        self.inner = self.inner << 1 | u64::from(container == Container::Object);
    }

    #[inline(always)]
    fn pop(&mut self) {
        self.depth -= 1;
        self.inner >>= 1;
        if self.depth.is_multiple_of(64) {
            self.inner = self.outer.pop().unwrap_or(0);
        }
    }

    #[inline(always)]
    fn innermost(&self) -> Container {
        if self.inner & 1 == 1 {
            Container::Object
        } else {
            Container::Array
        }
    }
}

impl Lexer<'_> {
    /// Reads the next value, which lies inside `depth` containers.
    #[inline(always)]
    pub fn skip(self, at: usize, depth: usize) -> Step {
        match self.token(at) {
            (at, b'[' | b'{') => self.skip_container(at, depth),
            (at, first) => self.skip_scalar(at, first),
        }
    }

    #[inline(always)]
    fn skip_scalar(self, at: usize, first: u8) -> Step {
        match first {
            b'"' => self.skip_string(at + 1),
            b'0'..=b'9' | b'-' => self.skip_number(at),
            _ => Ok(self.word(at)?.1),
        }
    }

    #[inline(never)]
    fn skip_container(self, mut at: usize, depth: usize) -> Step {
        let mut nest = Nest::default();
        loop {
            let (start, first) = self.token(at);
            let mut next = if first | 0x20 == b'{' {
                nest.push(if first == b'{' {
                    Container::Object
                } else {
                    Container::Array
                });
                self.open(start, nest.innermost(), depth + nest.depth - 1)?
            } else {
                self.separator(self.skip_scalar(start, first)?, nest.innermost())?
            };
            at = loop {
                let end = match next {
                    Next::Entry(at) => break at,
                    Next::End(end) => end,
                };
                nest.pop();
                if nest.depth == 0 {
                    return Ok(end);
                }
                next = self.separator(end, nest.innermost())?;
            };
            if nest.innermost() == Container::Object {
                at = self.colon(self.skip_string(self.name_quote(at)?)?)?;
            }
        }
    }
}
