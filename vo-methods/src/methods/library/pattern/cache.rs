//! Keeping compiled patterns, in bounded space.
//!
//! A thread keeps them from one evaluation to the next. But steps must be the same on every run, so an
//! evaluation pays for a pattern when it uses it, whether or not its thread has it already.

use std::cell::RefCell;
use std::rc::Rc;

use foldhash::HashMap;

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

pub(super) fn compiled(cx: &mut Context<'_>, source: &str) -> Result<Rc<Pattern>> {
    cx.charge(4)?;
    cx.charge_text(source.len())?;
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
    Ok(pattern)
}
