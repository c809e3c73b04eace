//! Searching within the budget.
//!
//! A search takes at worst the pattern's width for each byte, and nearly always far less. Short ones are
//! simply charged the worst, and run on the fastest engine. For long ones that would refuse everyday work,
//! so they step through an automaton of their own, and are charged for what it does.

use std::ops::Range;

use foldhash::HashSet;
use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::util::captures::Captures;
use regex_automata::{Anchored, Input, meta};

use super::compile::Pattern;
use crate::{Context, Result, cost};

/// Steps that one call may be charged at the worst-case rate before it takes the trouble to measure.
const ESTIMATE_ALLOWANCE: usize = 1 << 16;

pub(super) struct Search<'a> {
    pattern: &'a Pattern,
    text: &'a str,
    allowance: usize,
    scanners: Option<Box<[Scanner<'a>; 2]>>,
}

/// What a scan found out.
enum Scan<T> {
    Found(T),
    NoMatch,
    /// An automaton cannot tell a Unicode word boundary beside text that is not ASCII.
    Undecided,
}

impl<'a> Search<'a> {
    pub(super) fn new(pattern: &'a Pattern, text: &'a str) -> Self {
        Self {
            pattern,
            text,
            allowance: ESTIMATE_ALLOWANCE,
            scanners: None,
        }
    }

    pub(super) fn is_match(&mut self, cx: &mut Context<'_>) -> Result<bool> {
        let input = Input::new(self.text).earliest(true);
        match self.scan(cx, &input)? {
            Scan::Found(_) => Ok(true),
            Scan::NoMatch => Ok(false),
            Scan::Undecided => self.estimated(cx, input, 1, |scratch, input| {
                self.pattern
                    .regex
                    .search_half_with(scratch, input)
                    .is_some()
            }),
        }
    }

    /// The first match at or after byte `from`, which is also left in `groups`.
    pub(super) fn find(
        &mut self,
        cx: &mut Context<'_>,
        from: usize,
        groups: &mut Captures,
    ) -> Result<Option<Range<usize>>> {
        let input = Input::new(self.text).range(from..);
        let input = match self.scan(cx, &input)? {
            Scan::Found(span) => input.range(span).anchored(Anchored::Yes),
            Scan::NoMatch => return Ok(None),
            Scan::Undecided => input,
        };
        // Each part of the pattern that is under way carries a copy of the groups.
        self.estimated(
            cx,
            input,
            1 + groups.slots().len() / 16,
            |scratch, input| {
                self.pattern
                    .regex
                    .search_captures_with(scratch, input, groups);
                groups.is_match()
            },
        )?;
        Ok(groups.get_match().map(|found| found.range()))
    }

    /// Runs `search`, at `rate` times the worst case, until it succeeds.
    ///
    /// A long text goes by stretches, which end at characters that no match can hold, so that only as much is
    /// charged as may have been read.
    fn estimated(
        &self,
        cx: &mut Context<'_>,
        mut input: Input<'_>,
        rate: usize,
        mut search: impl FnMut(&mut meta::Cache, &Input<'_>) -> bool,
    ) -> Result<bool> {
        let end = input.end();
        let is_barrier = |&byte: &u8| byte.is_ascii() && self.pattern.ascii >> byte & 1 == 0;
        loop {
            if self.scanners.is_some() {
                let length = input.haystack()[input.start()..end]
                    .iter()
                    .position(is_barrier);
                input.set_end(length.map_or(end, |length| input.start() + length));
            }
            cx.charge(self.worst_case(&input).saturating_mul(rate))?;
            let scratch = self.pattern.scratch.lock();
            let is_found = search(
                &mut scratch.unwrap_or_else(std::sync::PoisonError::into_inner),
                &input,
            );
            if is_found || input.end() == end {
                return Ok(is_found);
            }
            input.set_range(input.end() + 1..end);
        }
    }

    fn worst_case(&self, input: &Input<'_>) -> usize {
        (input.get_span().len() + 1)
            .saturating_mul(self.pattern.width)
            .saturating_add(cost::PATTERN_SEARCH)
    }

    /// Narrows a long search down to its match; for an `earliest` search, only to its end.
    fn scan(&mut self, cx: &mut Context<'_>, input: &Input<'_>) -> Result<Scan<Range<usize>>> {
        if let Some(left) = self.allowance.checked_sub(self.worst_case(input)) {
            self.allowance = left;
            return Ok(Scan::Undecided);
        }
        if self.scanners.is_none() {
            cx.charge(cost::PATTERN_SCANNER + self.pattern.bytes / 256)?;
            let scanner = |dfa| Scanner::new(dfa, self.pattern.width);
            self.scanners = self
                .pattern
                .automata()
                .map(|both| Box::new(both.each_ref().map(scanner)));
        }
        let Some([forward, backward]) = self.scanners.as_deref_mut() else {
            return Ok(Scan::Undecided);
        };
        let end = match forward.run(cx, input)? {
            Scan::Found(end) if self.text.is_char_boundary(end) => end,
            Scan::NoMatch => return Ok(Scan::NoMatch),
            _ => return Ok(Scan::Undecided),
        };
        if input.get_earliest() {
            return Ok(Scan::Found(input.start()..end));
        }
        Ok(
            match backward.run(
                cx,
                &input
                    .clone()
                    .range(input.start()..end)
                    .anchored(Anchored::Yes),
            )? {
                Scan::Found(start) => Scan::Found(start..end),
                _ => Scan::Undecided,
            },
        )
    }
}

/// An automaton whose transitions are worked out on first use. It starts empty, so its work is the same on every run.
struct Scanner<'a> {
    dfa: &'a DFA,
    cache: Cache,
    /// The known transitions out of matching states, which the automaton does not tell of.
    after_match: HashSet<(LazyStateID, u8)>,
    new_transition_steps: usize,
}

impl<'a> Scanner<'a> {
    fn new(dfa: &'a DFA, width: usize) -> Self {
        Self {
            dfa,
            cache: dfa.create_cache(),
            after_match: HashSet::default(),
            new_transition_steps: cost::PATTERN_TRANSITION + 2 * width,
        }
    }

    /// Where the match ends, in the direction of the automaton.
    fn run(&mut self, cx: &mut Context<'_>, input: &Input<'_>) -> Result<Scan<usize>> {
        cx.charge(cost::PATTERN_SEARCH + self.new_transition_steps)?;
        let (text, is_reverse) = (input.haystack(), self.dfa.get_nfa().is_reverse());
        let (start, mut at, stop) = match is_reverse {
            false => (
                self.dfa.start_state_forward(&mut self.cache, input),
                input.start(),
                input.end(),
            ),
            true => (
                self.dfa.start_state_reverse(&mut self.cache, input),
                input.end(),
                input.start(),
            ),
        };
        let Ok(mut state) = start else {
            return Ok(Scan::Undecided);
        };
        let mut found = Scan::NoMatch;
        loop {
            // A match shows one byte late, so the byte beyond the range is read too.
            let byte = text.get(if is_reverse { at.wrapping_sub(1) } else { at });
            let next = match byte {
                Some(&byte) => self.step(cx, state, byte, at)?,
                None => self.dfa.next_eoi_state(&mut self.cache, state).ok(),
            };
            state = match next {
                Some(next) if !next.is_quit() => next,
                _ => return Ok(Scan::Undecided),
            };
            if state.is_match() {
                found = Scan::Found(at);
            }
            if at == stop || state.is_dead() || state.is_match() && input.get_earliest() {
                return Ok(found);
            }
            at = if is_reverse { at - 1 } else { at + 1 };
        }
    }

    #[inline]
    fn step(
        &mut self,
        cx: &mut Context<'_>,
        state: LazyStateID,
        byte: u8,
        at: usize,
    ) -> Result<Option<LazyStateID>> {
        let is_new = if state.is_tagged() {
            cx.charge(1)?;
            self.after_match
                .insert((state, self.dfa.byte_classes().get(byte)))
        } else {
            cx.charge(usize::from(at.is_multiple_of(4)))?;
            match self.dfa.next_state_untagged(&self.cache, state, byte) {
                next if next.is_unknown() => true,
                next => return Ok(Some(next)),
            }
        };
        if is_new {
            cx.charge(self.new_transition_steps)?;
        }
        let clears = self.cache.clear_count();
        let next = self.dfa.next_state(&mut self.cache, state, byte).ok();
        if self.cache.clear_count() != clears {
            self.after_match.clear();
        }
        Ok(next)
    }
}
