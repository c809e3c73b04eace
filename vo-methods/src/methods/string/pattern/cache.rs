//! Keeping compiled patterns, in bounded space.
//!
//! A thread keeps them from one evaluation to the next. But steps must be the same on every run, so an
//! evaluation pays for a pattern the first time it uses it, whether or not its thread has it already.
//!
//! The thread makes room for all that one evaluation holds, so the next evaluation of that program compiles nothing.

use std::cell::RefCell;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::sync::Arc;

use foldhash::HashMap;
use vo_value::heap::Held;

use super::compile::Pattern;
use crate::{Context, Limit, Result, cost};

/// What a thread keeps besides the patterns of its largest evaluation, and the least that an evaluation may hold.
const CAPACITY_BYTES: usize = 64 << 20;

thread_local! {
    static KEPT: RefCell<Cache> = RefCell::default();
}

#[derive(Default)]
struct Cache {
    patterns: HashMap<Arc<str>, Arc<Pattern>>,
    /// What the patterns hold when they are compiled, and what they may grow to.
    bytes: usize,
    most_bytes: usize,
    /// How far `most_bytes` may go beyond [`CAPACITY_BYTES`].
    extra_bytes: usize,
    evictions: u64,
}

impl Cache {
    fn insert(&mut self, pattern: &Arc<Pattern>) {
        let capacity = CAPACITY_BYTES.saturating_add(self.extra_bytes);
        while self.most_bytes + pattern.most_bytes() > capacity && !self.patterns.is_empty() {
            self.evict();
        }
        self.bytes += pattern.bytes;
        self.most_bytes += pattern.most_bytes();
        self.patterns
            .insert(Arc::clone(&pattern.source), Arc::clone(pattern));
    }

    /// Drops about one pattern in 32, as if at random but the same on every run.
    ///
    /// Dropping the least recently used would miss every time on a loop over a few more patterns than fit.
    fn evict(&mut self) {
        self.evictions += 1;
        let (hasher, round) = (BuildHasherDefault::<DefaultHasher>::new(), self.evictions);
        let is_chosen =
            |source: &Arc<str>, _: &mut _| hasher.hash_one((round, source)).is_multiple_of(32);
        for (_, pattern) in self.patterns.extract_if(is_chosen) {
            self.bytes -= pattern.bytes;
            self.most_bytes -= pattern.most_bytes();
        }
    }
}

/// The patterns that one evaluation has paid for, which count as its memory.
#[derive(Default)]
struct Paid {
    cache: Cache,
    held: Held,
}

pub(super) fn compiled(cx: &mut Context<'_>, source: &str) -> Result<Arc<Pattern>> {
    cx.charge(cost::PATTERN_LOOKUP)?;
    cx.charge_text(source.len())?;
    if let Some(pattern) = cx.extension::<Paid>().cache.patterns.get(source) {
        return Ok(Arc::clone(pattern));
    }
    let paid_bytes = cx.extension::<Paid>().cache.most_bytes;
    let pattern = match KEPT.with_borrow(|kept| kept.patterns.get(source).cloned()) {
        Some(pattern) => {
            pattern.charge_again(cx)?;
            pattern
        }
        None => {
            let pattern = Arc::new(Pattern::compile(cx, source)?);
            KEPT.with_borrow_mut(|kept| {
                kept.extra_bytes = kept.extra_bytes.max(paid_bytes);
                kept.insert(&pattern);
            });
            pattern
        }
    };
    // Patterns that can be compiled again must leave room for the values that cannot.
    let share = cx.limits().size(Limit::Memory) / 2;
    let Paid { cache, held } = cx.extension();
    cache.extra_bytes = share.saturating_sub(CAPACITY_BYTES);
    cache.insert(&pattern);
    held.set(cache.bytes);
    Ok(pattern)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Limits;

    fn use_once(source: &str) -> Arc<Pattern> {
        compiled(&mut Context::new(&Limits::DEFAULT), source).unwrap()
    }

    #[test]
    fn a_thousand_small_patterns_are_compiled_once() {
        let sources = Vec::from_iter((0..1000).map(|n| format!("^SKU-{n}-[a-z]+$")));
        let first = Vec::from_iter(sources.iter().map(|source| use_once(source)));
        for (source, first) in sources.iter().zip(&first) {
            assert!(Arc::ptr_eq(first, &use_once(source)), "{source}");
        }
    }

    #[test]
    fn the_patterns_of_one_evaluation_are_compiled_once_and_always_paid_for() {
        let evaluate = || {
            let mut cx = Context::new(&Limits::DEFAULT);
            let sources = (0..3000).map(|n| format!("^SKU-{n}-[a-z]+$"));
            let patterns =
                Vec::from_iter(sources.map(|source| compiled(&mut cx, &source).unwrap()));
            (patterns, cx.usage().steps)
        };
        let ((first, first_steps), (second, second_steps)) = (evaluate(), evaluate());
        assert!(
            first
                .iter()
                .map(|pattern| pattern.most_bytes())
                .sum::<usize>()
                > CAPACITY_BYTES
        );
        assert!(first.iter().zip(&second).all(|(a, b)| Arc::ptr_eq(a, b)));
        assert_eq!(first_steps, second_steps);
    }

    #[test]
    fn a_few_more_patterns_than_fit_mostly_stay() {
        let source = |n| format!("^[a-z]{{200}}-{n:04}$");
        let (mut first, mut bytes) = (Vec::new(), 0);
        while bytes < CAPACITY_BYTES / 10 * 11 {
            let pattern = use_once(&source(first.len()));
            bytes += pattern.most_bytes();
            first.push(pattern);
        }
        let count = first.len();
        let kept = (0..count).filter(|&n| Arc::ptr_eq(&first[n], &use_once(&source(n))));
        let kept = kept.count();
        assert!((count * 2 / 3..count).contains(&kept), "{kept} of {count}");
        assert!(KEPT.with_borrow(|kept| kept.most_bytes) <= CAPACITY_BYTES);
    }
}
