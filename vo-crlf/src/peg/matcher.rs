//! Matching by recursive descent.
//!
//! The outcome of a rule at a position is memoized if it was costly to find. So backtracking never repeats
//! much of a rule's work, while the table has far fewer entries than a packrat parser's.

use std::collections::HashMap;

use vo_expr::{Context, Result};
use vo_methods::stack;
use vo_value::heap::Held;
use vo_value::{Array, Value};

use super::pattern::{Grammar, Id, Pattern};
use crate::cost;

/// A rule's outcome is memoized if it took this many tries, not counting those of memoized rules within it.
const MEMO_THRESHOLD: usize = 64;

/// The bytes of one entry of the memo table, allowing for its spare capacity.
const OUTCOME_BYTES: usize = 4 * size_of::<((Id, usize), Outcome)>();

/// A pattern's value, and the position after what it consumed.
type Outcome = Option<(Value, usize)>;

/// A string, whose positions are in bytes, or an array.
trait Input {
    /// The element at `position`, and the position after it.
    fn element(&self, position: usize) -> Outcome;
}

impl Input for str {
    #[inline]
    fn element(&self, position: usize) -> Outcome {
        let next = self[position..].chars().next()?;
        Some((u32::from(next).into(), position + next.len_utf8()))
    }
}

impl Input for [Value] {
    #[inline]
    fn element(&self, position: usize) -> Outcome {
        Some((self.get(position)?.clone(), position + 1))
    }
}

/// The value of the rule with the body `start` and the rest of `input`, if it matches.
pub(super) fn run(
    cx: &mut Context<'_>,
    grammar: &Grammar,
    start: Id,
    input: &Value,
) -> Result<Option<(Value, Value)>> {
    Ok(match input {
        Value::String(text) => {
            let outcome = Matcher::new(grammar, text.as_str()).rule(cx, start, 0)?;
            let rest = |end| text.slice(text[..end].chars().count()..text.char_count());
            outcome.map(|(value, end)| (value, rest(end).into()))
        }
        Value::Array(array) => {
            let outcome = Matcher::new(grammar, array.as_slice()).rule(cx, start, 0)?;
            outcome.map(|(value, end)| (value, array.slice(end..array.len()).into()))
        }
        _ => None,
    })
}

struct Matcher<'m, I: ?Sized> {
    patterns: &'m [Pattern],
    input: &'m I,
    tries: usize,
    memo: HashMap<(Id, usize), Outcome>,
    /// No memoized outcome starts here or later, so a match that only goes forward never looks for one.
    memo_end: usize,
    held: Held,
}

impl<'m, I: Input + ?Sized> Matcher<'m, I> {
    fn new(grammar: &'m Grammar, input: &'m I) -> Self {
        Self {
            patterns: &grammar.patterns,
            input,
            tries: 0,
            memo: HashMap::new(),
            memo_end: 0,
            held: Held::default(),
        }
    }

    fn rule(&mut self, cx: &mut Context<'_>, body: Id, at: usize) -> Result<Outcome> {
        if at < self.memo_end {
            cx.charge(cost::MEMO)?;
            if let Some(outcome) = self.memo.get(&(body, at)) {
                return Ok(outcome.clone());
            }
        }
        let before = self.tries;
        let outcome = cx.nested(|cx| self.pattern(cx, body, at))?;
        if self.tries - before >= MEMO_THRESHOLD {
            cx.charge(cost::MEMO)?;
            cx.reserve(OUTCOME_BYTES)?;
            self.held.set(self.held.bytes() + OUTCOME_BYTES);
            self.memo.insert((body, at), outcome.clone());
            self.memo_end = self.memo_end.max(at + 1);
            self.tries = before;
        }
        Ok(outcome)
    }

    fn pattern(&mut self, cx: &mut Context<'_>, id: Id, at: usize) -> Result<Outcome> {
        cx.charge(cost::TRY)?;
        self.tries += 1;
        stack::guard(|| match &self.patterns[id] {
            Pattern::Anything => Ok(self.input.element(at)),
            Pattern::Terminal(wanted) => self.element_if(at, |element| cx.equal(element, wanted)),
            Pattern::Range(from, to) => self.element_if(at, |element| {
                Ok(element.class() == from.class()
                    && cx.order(from, element)?.is_le()
                    && cx.order(element, to)?.is_le())
            }),
            Pattern::Rule(body) => self.rule(cx, *body, at),
            Pattern::Sequence(parts) => self.sequence(cx, parts, at),
            Pattern::Alternative(parts) => {
                let mut outcomes = parts.iter().map(|&part| self.pattern(cx, part, at));
                outcomes.find_map(Result::transpose).transpose()
            }
            Pattern::Star(part) => self.repetition(cx, *part, at, 0, usize::MAX),
            Pattern::Plus(part) => self.repetition(cx, *part, at, 1, usize::MAX),
            Pattern::Optional(part) => self.repetition(cx, *part, at, 0, 1),
            Pattern::Negation(part) => self.look_ahead(cx, *part, at, false),
            Pattern::Suffix(part) => self.look_ahead(cx, *part, at, true),
        })
    }

    fn element_if(&self, at: usize, test: impl FnOnce(&Value) -> Result<bool>) -> Result<Outcome> {
        match self.input.element(at) {
            Some((element, end)) if test(&element)? => Ok(Some((element, end))),
            _ => Ok(None),
        }
    }

    fn sequence(&mut self, cx: &mut Context<'_>, parts: &[Id], mut at: usize) -> Result<Outcome> {
        let mut values = Array::new();
        for &part in parts {
            let Some((value, end)) = self.pattern(cx, part, at)? else {
                return Ok(None);
            };
            if values.is_empty() {
                cx.charge(cost::ALLOCATION)?;
                cx.reserve(Array::bytes_for(parts.len()))?;
                values = Array::with_capacity(parts.len());
            }
            values.push(value);
            at = end;
        }
        Ok(Some((values.into(), at)))
    }

    fn repetition(
        &mut self,
        cx: &mut Context<'_>,
        part: Id,
        mut at: usize,
        least: usize,
        most: usize,
    ) -> Result<Outcome> {
        let mut values = Array::new();
        while values.len() < most
            && let Some((value, end)) = self.pattern(cx, part, at)?
        {
            cx.push(&mut values, value)?;
            at = end;
        }
        Ok((values.len() >= least).then(|| (values.into(), at)))
    }

    fn look_ahead(
        &mut self,
        cx: &mut Context<'_>,
        part: Id,
        at: usize,
        must_match: bool,
    ) -> Result<Outcome> {
        let matches = self.pattern(cx, part, at)?.is_some();
        Ok((matches == must_match).then_some((Value::Null, at)))
    }
}
