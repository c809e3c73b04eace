//! Builds the selected parts of a value and skips the rest.
//!
//! The recursion here follows the selection, whose depth is capped, and not the text.

use super::Selection;
use super::build::Builder;
use super::lex::{Container, Next, Step};
use crate::{Str, Value};

impl Builder<'_> {
    /// Reads the next value, which lies inside `depth` containers.
    pub fn pick(&mut self, at: usize, selection: &Selection, depth: usize) -> Step<(Value, usize)> {
        match self.lexer.token(at) {
            (at, _) if selection.is_nothing() => Ok((Value::Null, self.lexer.skip(at, depth)?)),
            (at, b'{') if selection.narrows_object() => self.pick_fields(at, selection, depth),
            (at, b'[') if selection.narrows_array() => self.pick_elements(at, selection, depth),
            (at, _) => self.whole(at, depth),
        }
    }

    fn pick_elements(
        &mut self,
        at: usize,
        selection: &Selection,
        depth: usize,
    ) -> Step<(Value, usize)> {
        static NOTHING: Selection = Selection::nothing();
        let inner = selection.of_elements().unwrap_or(&NOTHING);
        let start = self.scratch.items.len();
        let mut next = self.lexer.open(at, Container::Array, depth)?;
        loop {
            let at = match next {
                Next::Entry(at) => at,
                Next::End(end) => return Ok((self.close(Container::Array, start, end - 1)?, end)),
            };
            let (item, end) = self.pick(at, inner, depth + 1)?;
            self.push_item(item, at)?;
            self.afford(0, at)?;
            next = self.lexer.separator(end, Container::Array)?;
        }
    }

    fn pick_fields(
        &mut self,
        at: usize,
        selection: &Selection,
        depth: usize,
    ) -> Step<(Value, usize)> {
        let lexer = self.lexer;
        let start = self.scratch.entries.len();
        let mut next = lexer.open(at, Container::Object, depth)?;
        loop {
            let at = match next {
                Next::Entry(at) => at,
                Next::End(end) => return Ok((self.close(Container::Object, start, end - 1)?, end)),
            };
            let (field, at) = self.field(lexer.name_quote(at)?, selection)?;
            let at = lexer.colon(at)?;
            let end = match field {
                None => lexer.skip(at, depth + 1)?,
                Some((name, inner)) => {
                    let (value, end) = self.pick(at, inner, depth + 1)?;
                    self.push_entry(name.clone(), value, at)?;
                    end
                }
            };
            next = lexer.separator(end, Container::Object)?;
        }
    }

    /// Reads the rest of a name, and finds it in `selection`.
    #[inline(always)]
    fn field<'s>(
        &mut self,
        start: usize,
        selection: &'s Selection,
    ) -> Step<(Option<&'s (Str, Selection)>, usize)> {
        if let (end, true) = self.lexer.run(start) {
            return Ok((selection.find(&self.lexer.bytes()[start..end]), end + 1));
        }
        let (name, end) = self.string(start)?;
        Ok((selection.find(name.as_bytes()), end))
    }
}
