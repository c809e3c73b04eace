//! Validates a value and builds none of it.
//!
//! A container is taken a [window] at a time where that works. It is taken a token at a time
//! otherwise, and only then is a fault reported.

use super::lex::{Container, Lexer, Next, Scanned};
use super::window;
use crate::data::raw::Avx2;

/// How far the skipping of a container has come: to the start of an entry, or to its end once `depth` is 0.
#[derive(Clone, Copy)]
pub(super) struct Progress {
    pub at: usize,
    pub depth: usize,
    /// A bit for each of the innermost 64 containers, set for an object, the innermost lowest.
    pub objects: u64,
}

impl Progress {
    #[inline(always)]
    fn innermost(&self) -> Container {
        if self.objects & 1 == 1 {
            Container::Object
        } else {
            Container::Array
        }
    }
}

impl Lexer<'_> {
    /// Reads the next value, which lies inside `depth` containers.
    #[inline(always)]
    pub fn skip(self, at: usize, depth: usize) -> Scanned {
        match self.token(at) {
            (at, first) if first | 0x20 == b'{' => self.skip_container(at, depth),
            (at, first) => self.skip_scalar(at, first),
        }
    }

    #[inline(never)]
    fn skip_container(self, at: usize, depth: usize) -> Scanned {
        match Avx2::detect() {
            // A window does not count digits.
            Some(avx2) if self.limits.digits >= window::BYTES => avx2.run(
                #[inline(always)]
                || self.skip_entries(Some(avx2), at, depth),
            ),
            _ => self.skip_entries_plainly(at, depth),
        }
    }

    #[inline(never)]
    fn skip_entries_plainly(self, at: usize, depth: usize) -> Scanned {
        self.skip_entries(None, at, depth)
    }

    #[inline(always)]
    fn skip_entries(self, avx2: Option<Avx2>, at: usize, depth: usize) -> Scanned {
        let mut progress = Progress {
            at,
            depth: 0,
            objects: 0,
        };
        let mut outer = Vec::new();
        let max_depth = (self.limits.nesting - depth).min(63);
        loop {
            let window = match avx2 {
                Some(avx2) => window::pass(avx2, self, progress, max_depth),
                None => None,
            };
            progress = match window {
                Some(progress) => progress,
                None => self.skip_entry(progress, &mut outer, depth)?,
            };
            if progress.depth == 0 {
                return Ok(progress.at);
            }
        }
    }

    /// Goes token by token to the start of the next entry, at whatever depth that is.
    ///
    /// `outer` holds earlier values of [`Progress::objects`], one for each 64 levels.
    #[inline(always)]
    fn skip_entry(
        self,
        mut progress: Progress,
        outer: &mut Vec<u64>,
        depth: usize,
    ) -> Scanned<Progress> {
        let mut at = progress.at;
        if progress.innermost() == Container::Object {
            at = self.colon(self.skip_string(self.name_quote(at)?)?)?;
        }
        let (start, first) = self.token(at);
        let mut next = if first | 0x20 == b'{' {
            if progress.depth.is_multiple_of(64) && progress.depth > 0 {
                outer.push(progress.objects);
            }
            progress.depth += 1;
            progress.objects = progress.objects << 1 | u64::from(first == b'{');
            self.open(start, progress.innermost(), depth + progress.depth - 1)?
        } else {
            self.separator(self.skip_scalar(start, first)?, progress.innermost())?
        };
        loop {
            let at = match next {
                Next::Entry(at) => return Ok(Progress { at, ..progress }),
                Next::End(at) => at,
            };
            progress.depth -= 1;
            progress.objects >>= 1;
            if progress.depth == 0 {
                return Ok(Progress { at, ..progress });
            } else if progress.depth.is_multiple_of(64) {
                progress.objects = outer.pop().unwrap_or(0);
            }
            next = self.separator(at, progress.innermost())?;
        }
    }
}
