//! Finding where records start and end, without reading them.

use super::is_space;

/// Guesses where records start in a text that may begin inside one.
///
/// Inside a value, one value never follows another without a comma or a colon. So a guess is wrong only
/// inside a string, or in malformed text, and reading the record before it will tell.
pub struct Starts<'t> {
    text: &'t [u8],
    /// No string holds a line break, so a start on a new line is the surer kind.
    is_by_lines: bool,
}

impl<'t> Starts<'t> {
    pub fn new(text: &'t [u8]) -> Self {
        let is_by_lines = on_new_line(text).is_some();
        Self { text, is_by_lines }
    }

    /// The first start after `offset`.
    pub fn after(&self, offset: usize) -> Option<usize> {
        let find = if self.is_by_lines {
            on_new_line
        } else {
            back_to_back
        };
        Some(offset + find(&self.text[offset..])?)
    }
}

fn on_new_line(text: &[u8]) -> Option<usize> {
    memchr::memchr_iter(b'\n', text).find_map(|at| {
        let last = text[..at]
            .iter()
            .rfind(|byte| !matches!(byte, b' ' | b'\t' | b'\r'))?;
        let ends_value = !matches!(last, b'\n' | b',' | b':' | b'[' | b'{');
        let next = token_after(text, ends_value.then_some(at)?)?;
        (!matches!(text[next], b',' | b':' | b']' | b'}')).then_some(next)
    })
}

fn back_to_back(text: &[u8]) -> Option<usize> {
    let mut closers = memchr::memchr2_iter(b'}', b']', text);
    closers.find_map(|at| token_after(text, at).filter(|&next| matches!(text[next], b'{' | b'[')))
}

fn token_after(text: &[u8], at: usize) -> Option<usize> {
    let gap = text[at + 1..].iter().position(|&byte| !is_space(byte))?;
    Some(at + 1 + gap)
}

/// Follows the brackets and strings of a record whose text arrives in parts.
#[derive(Default)]
pub(super) struct Brackets {
    scanned: usize,
    depth: usize,
    in_string: bool,
    is_escaped: bool,
}

impl Brackets {
    /// The next place where the record may be over. `text` starts with the record, and only grows.
    pub fn next_end(&mut self, text: &[u8]) -> Option<usize> {
        while let Some(&byte) = text.get(self.scanned) {
            self.scanned += 1;
            if self.passes_end(byte) {
                return Some(self.scanned);
            }
        }
        None
    }

    #[inline]
    fn passes_end(&mut self, byte: u8) -> bool {
        match (self.in_string, byte) {
            (true, b'\n') => {
                (self.in_string, self.is_escaped) = (false, false);
                return true;
            }
            (true, _) if self.is_escaped => self.is_escaped = false,
            (true, b'\\') => self.is_escaped = true,
            (_, b'"') => self.in_string = !self.in_string,
            (false, b'{' | b'[') => self.depth += 1,
            (false, b'}' | b']') => self.depth = self.depth.saturating_sub(1),
            _ => {}
        }
        self.depth == 0 && !self.in_string && (is_space(byte) || b"\"}]".contains(&byte))
    }
}
