//! Keeping compiled patterns, in bounded space.
//!
//! A thread keeps them from one evaluation to the next. But steps must be the same on every run, so an
//! evaluation pays for a pattern the first time it uses it, whether or not its thread has it already.

use std::cell::RefCell;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::sync::Arc;

use foldhash::HashMap;
use vo_value::heap::Held;

use super::compile::Pattern;
use crate::{Context, Result, cost};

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
    evictions: u64,
}

impl Cache {
    fn insert(&mut self, pattern: &Arc<Pattern>) {
        while self.most_bytes + pattern.most_bytes() > CAPACITY_BYTES && !self.patterns.is_empty() {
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
    let pattern = match KEPT.with_borrow(|kept| kept.patterns.get(source).cloned()) {
        Some(pattern) => {
            pattern.charge_again(cx)?;
            pattern
        }
        None => {
            let pattern = Arc::new(Pattern::compile(cx, source)?);
            KEPT.with_borrow_mut(|kept| kept.insert(&pattern));
            pattern
        }
    };
    let Paid { cache, held } = cx.extension();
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
