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

/// How deeply the terms of a filter nest. jaq walks and holds that many layers without asking for anything.
#[derive(Clone, Copy)]
pub(super) struct Height(pub(super) usize);

impl Height {
    fn steps_per_tick(self) -> usize {
        1 + self.0 / 64
    }

    /// What the layers above a suspended term may hold.
    pub(super) fn bytes(self) -> usize {
        128 + 32 * self.0.min(1024)
    }

    /// The rest is for dropping the layers, some of which take no stack to run.
    fn usable_stack(self) -> usize {
        let for_the_text_alone = (self.0 * (stack::BYTES / 25_000)).min(stack::BYTES / 2);
        (stack::BYTES / (2 + self.0 / 8)).max(for_the_text_alone)
    }
}

/// What the hottest hooks need, in reach without the context.
#[derive(Clone, Copy)]
struct Gauge {
    owed: usize,
    steps_per_tick: usize,
    stack_floor: usize,
    calls_left: usize,
    stopped: bool,
}

thread_local! {
    static GAUGE: Cell<Gauge> = const {
        Cell::new(Gauge { owed: 0, steps_per_tick: 0, stack_floor: 0, calls_left: 0, stopped: true })
    };
}

#[inline(always)]
fn adjust<T>(change: impl FnOnce(&mut Gauge) -> T) -> T {
    let mut gauge = GAUGE.get();
    let result = change(&mut gauge);
    GAUGE.set(gauge);
    result
}

struct Account {
    failure: Option<Error>,
    stack_top: usize,
    stack_held: Held,
    went_deep: bool,
}

/// Hides the context's lifetime, which a thread-local cannot name.
trait Loan {
    fn lend(&mut self, task: &mut dyn FnMut(&mut Context<'_>, &mut Account));
}

impl Loan for (&mut Context<'_>, &mut Account) {
    fn lend(&mut self, task: &mut dyn FnMut(&mut Context<'_>, &mut Account)) {
        task(self.0, self.1);
    }
}

scoped_thread_local!(static mut LOAN: for<'a> &'a mut (dyn Loan + 'a));

/// Runs `task` on jaq's stack, with `cx` lent to it. If a limit is passed, what it gives is dropped.
pub(super) fn session<T>(
    cx: &mut Context<'_>,
    height: Height,
    task: impl FnOnce() -> T,
) -> Result<T> {
    let result = stack::run(|| {
        let mut account = Account {
            failure: None,
            stack_top: stack::room(),
            stack_held: Held::default(),
            went_deep: false,
        };
        let outer = GAUGE.replace(Gauge {
            owed: 0,
            steps_per_tick: height.steps_per_tick(),
            stack_floor: account.stack_top.saturating_sub(height.usable_stack()),
            calls_left: cx.depth_left(),
            stopped: false,
        });
        let result = LOAN.set(&mut (&mut *cx, &mut account), task);
        let owed = GAUGE.replace(outer).owed;
        let outcome = account.failure.map_or_else(|| cx.charge(owed), Err);
        (outcome.map(|()| result), account.went_deep)
    });
    result.unwrap_or_else(|| Err(stack::unavailable(cx.limits())))
}

#[inline]
pub(super) fn is_stopped() -> bool {
    GAUGE.get().stopped
}

/// Charges for `ticks` of jaq's own work, and says whether the run may go on.
#[inline]
pub(super) fn tick(ticks: usize) -> bool {
    let gauge = adjust(|gauge| {
        gauge.owed += ticks * gauge.steps_per_tick;
        *gauge
    });
    if gauge.owed < BATCH && stack::room() > gauge.stack_floor {
        return !gauge.stopped;
    }
    settle()
}

#[cold]
fn settle() -> bool {
    let (owed, floor) = adjust(|gauge| (std::mem::take(&mut gauge.owed), gauge.stack_floor));
    let position = stack::room();
    let settled = borrow(|cx, account| {
        if position <= floor {
            let hint = "jq's own stack is full; recur in tail position, or less deeply";
            return Err(cx.exceeded(Limit::Depth).with_hint(hint));
        }
        let counted = account.stack_top.saturating_sub(position + FREE_STACK);
        account.stack_held.set(counted);
        account.went_deep |= counted > 0;
        let is_deep = account.stack_top.saturating_sub(position) > CACHED_STACK;
        cx.charge(if is_deep { 2 * owed } else { owed })
    });
    settled.is_ok()
}

/// Runs `task` with the context. The error is its exception, or `None` if the run is stopped.
#[inline]
pub(super) fn with<T>(
    task: impl FnOnce(&mut Context<'_>) -> Result<T>,
) -> Result<T, Option<Error>> {
    borrow(|cx, _| task(cx))
}

#[inline]
fn borrow<T>(
    task: impl FnOnce(&mut Context<'_>, &mut Account) -> Result<T>,
) -> Result<T, Option<Error>> {
    if is_stopped() {
        return Err(None);
    }
    let (mut task, mut result) = (Some(task), Err(None));
    LOAN.with(|loan| {
        loan.lend(
            &mut |cx, account| match task.take().map(|task| task(cx, account)) {
                Some(Ok(value)) => result = Ok(value),
                Some(Err(error)) if error.thrown().is_some() => result = Err(Some(error)),
                failure => {
                    account.failure = failure.and_then(Result::err);
                    adjust(|gauge| gauge.stopped = true);
                }
            },
        );
    });
    result
}

/// Runs `task` as one more call under way.
#[inline]
pub(super) fn nested<T>(task: impl FnOnce() -> T) -> T {
    let calls_left = GAUGE.get().calls_left;
    match calls_left.checked_sub(1) {
        Some(fewer) => adjust(|gauge| gauge.calls_left = fewer),
        None => drop(with(|cx| Err::<(), _>(cx.exceeded(Limit::Depth)))),
    }
    let result = task();
    adjust(|gauge| gauge.calls_left = calls_left);
    result
}

/// Makes one of the many small things that jaq clones count as work, and as memory while it lives.
pub(super) struct Share(Held);

impl Share {
    #[inline]
    pub(super) fn new(bytes: usize) -> Self {
        Self(Held::new(bytes))
    }
}

impl Clone for Share {
    #[inline]
    fn clone(&self) -> Self {
        tick(1);
        Self::new(self.0.bytes())
    }
}
