//! Keeping compiled patterns, in bounded space.
//!
//! A thread keeps them from one evaluation to the next. But steps must be the same on every run, so an
//! evaluation pays for a pattern the first time it uses it, whether or not its thread has it already.

use std::cell::RefCell;
use std::rc::Rc;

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
    patterns: HashMap<Rc<str>, Rc<Pattern>>,
    bytes: usize,
}

impl Cache {
    fn insert(&mut self, pattern: &Rc<Pattern>) {
        let bytes = pattern.bytes + SCRATCH_BYTES;
        if self.bytes + bytes > CAPACITY_BYTES {
            *self = Self::default();
        }
        self.bytes += bytes;
        self.patterns
            .insert(Rc::clone(&pattern.source), Rc::clone(pattern));
    }
}

/// The patterns that one evaluation has paid for, which count as its memory.
#[derive(Default)]
pub(crate) struct Paid {
    cache: Cache,
    held: Held,
}

pub(super) fn compiled(cx: &mut Context<'_>, source: &str) -> Result<Rc<Pattern>> {
    cx.charge(4)?;
    cx.charge_text(source.len())?;
    if let Some(pattern) = cx
        .patterns
        .as_ref()
        .and_then(|paid| paid.cache.patterns.get(source))
    {
        return Ok(Rc::clone(pattern));
    }
    let pattern = match KEPT.with_borrow(|kept| kept.patterns.get(source).cloned()) {
        Some(pattern) => {
            pattern.charge_again(cx)?;
            pattern
        }
        None => {
            let pattern = Rc::new(Pattern::compile(cx, source)?);
            KEPT.with_borrow_mut(|kept| kept.insert(&pattern));
            pattern
        }
    };
    let Paid { cache, held } = &mut **cx.patterns.get_or_insert_default();
    cache.insert(&pattern);
    held.set(cache.bytes - cache.patterns.len() * SCRATCH_BYTES);
    Ok(pattern)
}
