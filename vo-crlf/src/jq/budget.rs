//! The evaluation's budget, as code that jaq calls can reach it.
//!
//! jaq's traits take no context, and many cannot fail. So the context is lent to the thread, and a passed
//! limit is kept here, where no `try` sees it. From then on the run is *stopped*: every operation fails or
//! ends at once, and whatever comes out is thrown away.

use std::cell::Cell;

use scoped_tls_hkt::scoped_thread_local;
use vo_methods::{Context, Error, Limit, Result};
use vo_value::heap::Held;

use super::stack;

/// Steps that are counted here before the context is charged.
const BATCH: usize = 256;

/// Stack that does not count as memory, so that a low memory limit does not hide the depth limit.
const FREE_STACK: usize = stack::BYTES / 16;
/// Beyond this much stack, work misses the processor's caches and costs double.
const CACHED_STACK: usize = stack::BYTES / 256;

/// How deeply the terms of a filter nest. An output passes through that many of jaq's iterators, which charge nothing.
#[derive(Clone, Copy)]
pub(super) struct Height(pub(super) usize);

impl Height {
    fn steps_per_tick(self) -> usize {
        1 + self.0 / 64
    }

    /// The memory that the iterators around a suspended term may hold.
    pub(super) fn bytes(self) -> usize {
        128 + 32 * self.0.min(1024)
    }

    /// The stack that a run may use. The rest is kept for dropping the iterators, which can take more than running them.
    fn usable_stack(self) -> usize {
        let for_the_text_alone = (self.0 * (stack::BYTES / 25_000)).min(stack::BYTES / 2);
        (stack::BYTES / (2 + self.0 / 8)).max(for_the_text_alone)
    }
}

/// The counts that every term updates. They are kept apart from the context, which is slower to reach.
#[derive(Clone, Copy)]
struct Counters {
    unpaid: usize,
    steps_per_tick: usize,
    stack_floor: usize,
    calls_left: usize,
    stopped: bool,
}

thread_local! {
    static COUNTERS: Cell<Counters> = const {
        Cell::new(Counters { unpaid: 0, steps_per_tick: 0, stack_floor: 0, calls_left: 0, stopped: true })
    };
}

#[inline(always)]
fn update_counters<T>(change: impl FnOnce(&mut Counters) -> T) -> T {
    let mut counters = COUNTERS.get();
    let result = change(&mut counters);
    COUNTERS.set(counters);
    result
}

/// The state of the present call into jaq.
struct Session {
    failure: Option<Error>,
    stack_top: usize,
    stack_held: Held,
    went_deep: bool,
}

/// Hides the context's lifetime, which a thread-local cannot name.
trait SessionAccess {
    fn call(&mut self, task: &mut dyn FnMut(&mut Context<'_>, &mut Session));
}

impl SessionAccess for (&mut Context<'_>, &mut Session) {
    fn call(&mut self, task: &mut dyn FnMut(&mut Context<'_>, &mut Session)) {
        task(self.0, self.1);
    }
}

scoped_thread_local!(static mut SESSION: for<'a> &'a mut (dyn SessionAccess + 'a));

/// Runs `task` on jaq's stack, with `cx` lent to it. If a limit is passed, what it gives is dropped.
pub(super) fn run<T>(cx: &mut Context<'_>, height: Height, task: impl FnOnce() -> T) -> Result<T> {
    let result = stack::run(|| {
        let mut session = Session {
            failure: None,
            stack_top: stack::room(),
            stack_held: Held::default(),
            went_deep: false,
        };
        let outer = COUNTERS.replace(Counters {
            unpaid: 0,
            steps_per_tick: height.steps_per_tick(),
            stack_floor: session.stack_top.saturating_sub(height.usable_stack()),
            calls_left: cx.depth_left(),
            stopped: false,
        });
        let result = SESSION.set(&mut (&mut *cx, &mut session), task);
        let unpaid = COUNTERS.replace(outer).unpaid;
        let outcome = session.failure.map_or_else(|| cx.charge(unpaid), Err);
        (outcome.map(|()| result), session.went_deep)
    });
    result.unwrap_or_else(|| Err(stack::unavailable(cx.limits())))
}

#[inline]
pub(super) fn is_stopped() -> bool {
    COUNTERS.get().stopped
}

/// Charges for `ticks` of jaq's own work, and says whether the run may go on.
#[inline]
pub(super) fn tick(ticks: usize) -> bool {
    let counters = update_counters(|counters| {
        counters.unpaid += ticks * counters.steps_per_tick;
        *counters
    });
    if counters.unpaid < BATCH && stack::room() > counters.stack_floor {
        return !counters.stopped;
    }
    flush()
}

/// Charges the context for the steps and the stack that were used, and says whether the run may go on.
#[cold]
fn flush() -> bool {
    let (unpaid, floor) =
        update_counters(|counters| (std::mem::take(&mut counters.unpaid), counters.stack_floor));
    let position = stack::room();
    let charged = with_session(|cx, session| {
        if position <= floor {
            let hint = "jq's own stack is full; recur in tail position, or less deeply";
            return Err(cx.exceeded(Limit::Depth).with_hint(hint));
        }
        let counted = session.stack_top.saturating_sub(position + FREE_STACK);
        session.stack_held.set(counted);
        session.went_deep |= counted > 0;
        let is_deep = session.stack_top.saturating_sub(position) > CACHED_STACK;
        cx.charge(if is_deep { 2 * unpaid } else { unpaid })
    });
    charged.is_ok()
}

/// Runs `task` with the context. The error is its exception, or `None` if the run is stopped.
#[inline]
pub(super) fn with<T>(
    task: impl FnOnce(&mut Context<'_>) -> Result<T>,
) -> Result<T, Option<Error>> {
    with_session(|cx, _| task(cx))
}

#[inline]
fn with_session<T>(
    task: impl FnOnce(&mut Context<'_>, &mut Session) -> Result<T>,
) -> Result<T, Option<Error>> {
    if is_stopped() {
        return Err(None);
    }
    let (mut task, mut result) = (Some(task), Err(None));
    SESSION.with(|access| {
        access.call(
            &mut |cx, session| match task.take().map(|task| task(cx, session)) {
                Some(Ok(value)) => result = Ok(value),
                Some(Err(error)) if error.thrown().is_some() => result = Err(Some(error)),
                failure => {
                    session.failure = failure.and_then(Result::err);
                    update_counters(|counters| counters.stopped = true);
                }
            },
        );
    });
    result
}

/// Runs `task` as one more call under way.
#[inline]
pub(super) fn nested<T>(task: impl FnOnce() -> T) -> T {
    let calls_left = COUNTERS.get().calls_left;
    match calls_left.checked_sub(1) {
        Some(fewer) => update_counters(|counters| counters.calls_left = fewer),
        None => drop(with(|cx| Err::<(), _>(cx.exceeded(Limit::Depth)))),
    }
    let result = task();
    update_counters(|counters| counters.calls_left = calls_left);
    result
}

/// A field that makes its owner cost a tick when jaq clones it, and count as memory while it lives.
pub(super) struct Charge(Held);

impl Charge {
    #[inline]
    pub(super) fn new(bytes: usize) -> Self {
        Self(Held::new(bytes))
    }
}

impl Clone for Charge {
    #[inline]
    fn clone(&self) -> Self {
        tick(1);
        Self::new(self.0.bytes())
    }
}
