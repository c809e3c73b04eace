//! Finding where records start and end, without reading them.

use super::is_space;

/// The first place after the start of `text` at which a record seems to start.
///
/// Inside a value, one value never follows another without a comma or a colon. So the answer is wrong only
/// inside a string, or in malformed text, and reading the record before it will tell.
pub fn likely_start(text: &[u8]) -> Option<usize> {
    let value_after = |at: usize| {
        let gap = text[at + 1..].iter().position(|&byte| !is_space(byte))?;
        Some(at + 1 + gap)
    };
    // No string holds a line break, so those are the surest.
    let on_a_new_line = memchr::memchr_iter(b'\n', text).find_map(|at| {
        let last = text[..at]
            .iter()
            .rfind(|&&byte| !matches!(byte, b' ' | b'\t' | b'\r'))?;
        let next = value_after((!b"\n,:[{".contains(last)).then_some(at)?)?;
        (!b",:]}".contains(&text[next])).then_some(next)
    });
    on_a_new_line.or_else(|| {
        let mut closers = memchr::memchr2_iter(b'}', b']', text);
        closers.find_map(|at| value_after(at).filter(|&next| matches!(text[next], b'{' | b'[')))
    })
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
