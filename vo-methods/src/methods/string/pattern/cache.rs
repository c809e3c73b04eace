//! Keeping compiled patterns, in bounded space.
//!
//! A thread keeps them from one evaluation to the next. But steps must be the same on every run, so an
//! evaluation pays for a pattern the first time it uses it, whether or not its thread has it already.

use std::cell::RefCell;
use std::sync::Arc;

use foldhash::HashMap;
use vo_value::heap::Held;

use super::compile::{Pattern, SCRATCH_BYTES};
use crate::{Context, Result};

const CAPACITY_BYTES: usize = 64 << 20;

thread_local! {
    static KEPT: RefCell<Cache> = RefCell::default();
}

#[derive(Default)]
struct Cache {
    patterns: HashMap<Arc<str>, Arc<Pattern>>,
    bytes: usize,
}

impl Cache {
    fn insert(&mut self, pattern: &Arc<Pattern>) {
        let bytes = pattern.bytes + SCRATCH_BYTES;
        if self.bytes + bytes > CAPACITY_BYTES {
            *self = Self::default();
        }
        self.bytes += bytes;
        self.patterns
            .insert(Arc::clone(&pattern.source), Arc::clone(pattern));
    }
}

/// The patterns that one evaluation has paid for, which count as its memory.
#[derive(Default)]
struct Paid {
    cache: Cache,
    held: Held,
}

pub(super) fn compiled(cx: &mut Context<'_>, source: &str) -> Result<Arc<Pattern>> {
    cx.charge(4)?;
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
    held.set(cache.bytes - cache.patterns.len() * SCRATCH_BYTES);
    Ok(pattern)
}
