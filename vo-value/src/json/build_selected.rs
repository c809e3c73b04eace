//! Builds the selected parts of a value and skips the rest.
//!
//! The recursion here follows the selection, whose depth is capped, and not the text.

use super::Selection;
use super::build::Builder;
use super::lex::{Container, Next, Scanned};
use crate::Str;

impl Builder<'_> {
    /// Reads the next value, which lies inside `depth` containers, as the newest part of `parent`.
    #[inline(always)]
    pub fn build_selected(
        &mut self,
        at: usize,
        selection: &Selection,
        parent: Container,
        depth: usize,
    ) -> Scanned {
        match self.lexer.token(at) {
            (at, _) if selection.is_nothing() => self.lexer.skip(at, depth),
            (at, b'{') if selection.narrows_object() => {
                self.select_fields(at, selection, parent, depth)
            }
            (at, b'[') if selection.narrows_array() => {
                self.select_elements(at, selection, parent, depth)
            }
            (at, _) => self.whole(at, parent, depth),
        }
    }

    fn select_elements(
        &mut self,
        at: usize,
        selection: &Selection,
        parent: Container,
        depth: usize,
    ) -> Scanned {
        static NOTHING: Selection = Selection::nothing();
        let inner = selection.of_elements().unwrap_or(&NOTHING);
        let start = self.scratch.items.len();
        let mut next = self.lexer.open(at, Container::Array, depth)?;
        let end = loop {
            let at = match next {
                Next::Entry(at) => at,
                Next::End(end) => break end,
            };
            self.afford(0, at)?;
            self.add_part(Container::Array, at)?;
            let end = self.build_selected(at, inner, Container::Array, depth + 1)?;
            next = self.lexer.separator(end, Container::Array)?;
        };
        self.close(Container::Array, start, parent, end - 1)?;
        Ok(end)
    }

    fn select_fields(
        &mut self,
        at: usize,
        selection: &Selection,
        parent: Container,
        depth: usize,
    ) -> Scanned {
        let lexer = self.lexer;
        let start = self.scratch.entries.len();
        let mut next = lexer.open(at, Container::Object, depth)?;
        let end = loop {
            let at = match next {
                Next::Entry(at) => at,
                Next::End(end) => break end,
            };
            let (field, at) = self.field(lexer.name_quote(at)?, selection)?;
            let at = lexer.colon(at)?;
            let end = match field {
                None => lexer.skip(at, depth + 1)?,
                Some((name, inner)) => {
                    self.add_part(Container::Object, at)?;
                    self.scratch.set_name(name.clone());
                    self.build_selected(at, inner, Container::Object, depth + 1)?
                }
            };
            next = lexer.separator(end, Container::Object)?;
        };
        self.close(Container::Object, start, parent, end - 1)?;
        Ok(end)
    }

    /// Reads the rest of a name, and finds it in `selection`.
    #[inline(always)]
    fn field<'s>(
        &mut self,
        start: usize,
        selection: &'s Selection,
    ) -> Scanned<(Option<&'s (Str, Selection)>, usize)> {
        let (end, is_plain) = self.lexer.run(start);
        if is_plain {
            if !selection.may_have(&self.lexer.bytes()[start..end]) {
                return Ok((None, end + 1));
            } else if let Some(name) = Str::inline(self.lexer.text, start..end) {
                return Ok((selection.find(&name), end + 1));
            }
        }
        let (name, end) = self.long_or_escaped(start, end, is_plain)?;
        Ok((selection.find(&name), end))
    }
}
