//! The limits of an evaluation, and the means to watch and stop one.

use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::stack;

/// Something that an evaluation has a bounded amount of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// Work. A method is charged by the size of what it touches.
    Steps,
    /// The bytes that the evaluation holds at once, beyond its program and input.
    Memory,
    /// Calls under way.
    Depth,
    /// Levels of JSON or program text.
    Nesting,
    /// A number's digits, and the size of its exponent.
    Digits,
}

impl Limit {
    /// Every limit.
    pub const ALL: &[Self] = &[
        Self::Steps,
        Self::Memory,
        Self::Depth,
        Self::Nesting,
        Self::Digits,
    ];

    /// The name that the line protocol uses, such as `"steps"`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Steps => "steps",
            Self::Memory => "memory",
            Self::Depth => "depth",
            Self::Nesting => "nesting",
            Self::Digits => "digits",
        }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// How much of each [`Limit`] one evaluation may use.
///
/// ```
/// use vo_methods::{Limit, Limits};
///
/// let tight = Limits::default().with(Limit::Steps, 10_000);
/// assert_eq!(tight.get(Limit::Steps), 10_000);
/// assert_eq!(tight.get(Limit::Depth), 10_000);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits([u64; Limit::ALL.len()]);

/// Numbers that fit a machine word are not checked, and this many digits cover them all.
const LEAST_DIGITS: u64 = 40;

impl Limits {
    /// 200,000,000 steps, 512 MiB, a depth and a nesting of 10,000, and 100,000 digits.
    pub const DEFAULT: Self = Self([200_000_000, 512 << 20, 10_000, 10_000, 100_000]);

    /// These limits with one changed. A `Digits` limit below 40 acts as 40.
    #[must_use]
    pub const fn with(mut self, limit: Limit, amount: u64) -> Self {
        self.0[limit as usize] = match limit {
            Limit::Digits if amount < LEAST_DIGITS => LEAST_DIGITS,
            _ => amount,
        };
        self
    }

    /// The amount allowed.
    #[inline]
    pub const fn get(&self, limit: Limit) -> u64 {
        self.0[limit as usize]
    }

    /// The amount allowed, as a size.
    #[inline]
    pub fn size(&self, limit: Limit) -> usize {
        usize::try_from(self.get(limit)).unwrap_or(usize::MAX)
    }

    /// A JSON reader that keeps to the `Nesting`, `Digits` and `Memory` limits.
    #[inline]
    pub fn reader<'s>(&self) -> vo_value::json::Reader<'s> {
        vo_value::json::Reader::new()
            .max_nesting(self.size(Limit::Nesting))
            .max_digits(self.size(Limit::Digits))
            .max_bytes(self.size(Limit::Memory))
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::DEFAULT
    }
}

/// What an evaluation has used.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Usage {
    /// The steps charged.
    pub steps: u64,
    /// The most bytes seen held or reserved at once.
    pub memory: u64,
}

/// A switch by which any thread stops the evaluations that watch it. Clones share the switch.
#[derive(Clone, Default)]
pub struct Cancel {
    flag: Arc<AtomicBool>,
    poll: Option<Arc<AssertUnwindSafe<Box<Poll>>>>,
}

type Poll = dyn Fn() -> bool + Send + Sync;

impl Cancel {
    /// A switch that is off.
    pub fn new() -> Self {
        Self::default()
    }

    /// A switch that also goes on when `should_stop` says so.
    ///
    /// The evaluation calls it on its own thread about every thousand steps, so a deadline needs no second thread.
    ///
    /// ```
    /// use std::time::Instant;
    /// use vo_methods::{Cancel, Context, Limits};
    ///
    /// let deadline = Instant::now();
    /// let cancel = Cancel::polling(move || Instant::now() >= deadline);
    /// assert!(Context::new(&Limits::DEFAULT).with_cancel(&cancel).charge(5000).is_err());
    /// assert!(cancel.is_cancelled());
    /// ```
    pub fn polling(should_stop: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        Self {
            flag: Arc::default(),
            poll: Some(Arc::new(AssertUnwindSafe(Box::new(should_stop)))),
        }
    }

    /// Makes the evaluations end, within about a thousand steps.
    pub fn cancel(&self) {
        self.flag.store(true, Ordering::Relaxed);
    }

    /// Whether the switch is on.
    #[inline]
    pub fn is_cancelled(&self) -> bool {
        self.flag.load(Ordering::Relaxed)
    }

    /// Whether the switch is on, after asking the function that [`polling`](Self::polling) was given, if any.
    pub fn poll(&self) -> bool {
        if let Some(should_stop) = &self.poll
            && !self.is_cancelled()
            && stack::for_host(&should_stop.0)
        {
            self.cancel();
        }
        self.is_cancelled()
    }
}

impl fmt::Debug for Cancel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Cancel").field(&self.flag).finish()
    }
}

/// A switch over a flag that something else sets, such as a signal handler.
impl From<Arc<AtomicBool>> for Cancel {
    fn from(flag: Arc<AtomicBool>) -> Self {
        Self { flag, poll: None }
    }
}
