//! The state of one evaluation: its budget, and the way to evaluate documents.

use std::any::Any;
use std::fmt;

use vo_value::Meter;

use super::document::{Documents, NoDocuments, Scope};
use super::memory::Memory;
use crate::{Cancel, Error, Limit, Limits, Result, Usage, cost, stack};

/// Steps between two looks at the memory in use and at the cancel switch.
const CHECK_INTERVAL: u64 = 1024;

/// Strings and arrays index with 32 bits, so no one allocation may be larger, whatever the limit.
const LARGEST_ALLOCATION: usize = u32::MAX as usize;

/// One evaluation's budget, which every method is handed and must charge.
///
/// Memory is measured, not added up: it is what the evaluation has allocated for values and nobody has freed
/// yet. Between two calls that take the context, the host may do what it likes, and may move it to another thread.
///
/// ```
/// use vo_methods::{Context, Limit, Limits};
///
/// let limits = Limits::default().with(Limit::Steps, 100);
/// let mut cx = Context::new(&limits);
/// assert!(cx.charge(100).is_ok());
/// assert_eq!(cx.charge(1).unwrap_err().limit(), Some(Limit::Steps));
/// ```
pub struct Context<'h> {
    /// Steps left before the next check; negative when it is due.
    fuel: i64,
    /// Steps charged, plus `fuel`.
    granted: u64,
    depth_left: usize,
    pub(super) memory: Memory,
    pub(super) is_running: bool,
    peak: usize,
    serial: u64,
    limits: &'h Limits,
    cancel: Option<&'h Cancel>,
    documents: &'h dyn Documents,
    /// Set just before a method that evaluates documents starts, which takes it.
    pub(crate) scope: Option<Box<Scope>>,
    extension: Option<Box<dyn Any + Send>>,
}

impl<'h> Context<'h> {
    /// A full budget, in which documents of no language can be evaluated.
    #[inline]
    pub fn new(limits: &'h Limits) -> Self {
        let granted = limits.get(Limit::Steps).min(CHECK_INTERVAL);
        Self {
            fuel: granted as i64,
            granted,
            depth_left: limits.size(Limit::Depth),
            memory: Memory::since_now(),
            is_running: false,
            peak: 0,
            serial: 0,
            limits,
            cancel: None,
            documents: &NoDocuments,
            scope: None,
            extension: None,
        }
    }

    /// Gives the context a way to evaluate documents.
    #[doc(hidden)]
    #[must_use]
    #[inline]
    pub fn with_documents(mut self, documents: &'h dyn Documents) -> Self {
        self.documents = documents;
        self
    }

    /// Makes the evaluation end when `cancel` is switched on.
    #[must_use]
    #[inline]
    pub fn with_cancel(mut self, cancel: &'h Cancel) -> Self {
        self.cancel = Some(cancel);
        if cancel.is_cancelled() {
            // With no fuel, the first charge looks at the switch.
            (self.granted, self.fuel) = (self.steps(), 0);
        }
        self
    }

    /// The limits.
    #[inline]
    pub fn limits(&self) -> &'h Limits {
        self.limits
    }

    /// What evaluates documents.
    #[doc(hidden)]
    pub fn documents(&self) -> &'h dyn Documents {
        self.documents
    }

    /// What has been used so far.
    pub fn usage(&self) -> Usage {
        Usage {
            steps: self.steps(),
            memory: self.peak.max(self.memory.bytes()) as u64,
        }
    }

    #[inline(always)]
    pub(super) fn owns_nothing(&self) -> bool {
        matches!(self.memory, Memory::Since(_)) && self.scope.is_none() && self.extension.is_none()
    }

    fn steps(&self) -> u64 {
        self.granted.saturating_sub_signed(self.fuel)
    }

    /// The bytes that may still be allocated.
    #[inline]
    pub fn memory_left(&self) -> usize {
        let left = self
            .limits
            .size(Limit::Memory)
            .saturating_sub(self.memory.bytes());
        left.min(LARGEST_ALLOCATION)
    }

    /// How many more calls may be under way, for a language that counts its own.
    #[inline]
    pub fn depth_left(&self) -> usize {
        self.depth_left
    }

    /// The `Digits` limit, which arithmetic on [`Number`](vo_value::Number)s takes.
    #[inline]
    pub fn max_digits(&self) -> usize {
        self.limits.size(Limit::Digits)
    }

    /// The error for passing `limit`.
    #[cold]
    pub fn exceeded(&self, limit: Limit) -> Error {
        Error::exceeded(limit, self.limits)
    }

    /// Accounts for work. A step is about as much as visiting one value.
    #[inline(always)]
    pub fn charge(&mut self, steps: usize) -> Result<()> {
        self.fuel -= (steps as u64).min(1 << 61) as i64;
        if self.fuel < 0 || stack::is_full() {
            self.refuel()
        } else {
            Ok(())
        }
    }

    /// Accounts for reading `bytes` of text.
    #[inline]
    pub fn charge_text(&mut self, bytes: usize) -> Result<()> {
        self.charge(bytes / cost::TEXT_PER_STEP)
    }

    #[cold]
    fn refuel(&mut self) -> Result<()> {
        let (used, allowed) = (self.steps(), self.limits.get(Limit::Steps));
        (self.granted, self.fuel) = (used, 0);
        if used > allowed {
            return Err(self.exceeded(Limit::Steps));
        }
        if stack::is_full() {
            let hint =
                "the stack cannot grow on this platform, and is full; nest or recur less deeply";
            return Err(self.exceeded(Limit::Depth).with_hint(hint));
        }
        if let Some(cancel) = self.cancel
            && self.memory.apart(|| cancel.poll())
        {
            return Err(Error::cancelled());
        }
        self.check_memory(0)?;
        let fuel = (allowed - used).min(CHECK_INTERVAL);
        (self.granted, self.fuel) = (used + fuel, fuel as i64);
        Ok(())
    }

    /// Accounts for allocating and filling `bytes`. Call it first: the allocation may not fit.
    ///
    /// Values count themselves once they exist. Any other large buffer needs a [`Held`](vo_value::heap::Held) beside it.
    #[inline]
    pub fn reserve(&mut self, bytes: usize) -> Result<()> {
        self.check_memory(bytes)?;
        self.charge(bytes / cost::BYTES_PER_STEP)
    }

    /// Fails unless `bytes` more would fit.
    #[inline]
    pub fn check_memory(&mut self, bytes: usize) -> Result<()> {
        let needed = self.memory.bytes().saturating_add(bytes);
        if needed > self.limits.size(Limit::Memory) || bytes > LARGEST_ALLOCATION {
            return Err(self.exceeded(Limit::Memory));
        }
        self.peak = self.peak.max(needed);
        Ok(())
    }

    /// Runs `call` as one more call under way, with stack to spare.
    #[inline(always)]
    pub fn nested<T>(&mut self, call: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.descend()?;
        let result = stack::guard(|| call(self));
        self.ascend();
        result
    }

    /// Counts one more call under way, until [`ascend`](Self::ascend). The caller sees to the stack.
    #[doc(hidden)]
    #[inline(always)]
    pub fn descend(&mut self) -> Result<()> {
        if self.depth_left == 0 {
            return Err(self.exceeded(Limit::Depth));
        }
        self.depth_left -= 1;
        Ok(())
    }

    /// Ends the call that [`descend`](Self::descend) counted.
    #[doc(hidden)]
    #[inline(always)]
    pub fn ascend(&mut self) {
        self.depth_left += 1;
    }

    /// What a family of methods keeps for the length of the evaluation. There is room for one type.
    #[cfg(feature = "regex")]
    pub(crate) fn extension<T: Any + Default + Send>(&mut self) -> &mut T {
        let kept = self.extension.get_or_insert_with(|| Box::<T>::default());
        kept.downcast_mut().expect("only one type is kept")
    }

    /// A number that this evaluation has not given before, starting from 1.
    #[doc(hidden)]
    pub fn next_serial(&mut self) -> u64 {
        self.serial += 1;
        self.serial
    }
}

impl fmt::Debug for Context<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Context")
            .field("limits", self.limits)
            .field("usage", &self.usage())
            .finish()
    }
}

impl Meter for Context<'_> {
    type Error = Error;

    #[inline]
    fn charge(&mut self, steps: usize) -> Result<()> {
        Context::charge(self, steps)
    }

    #[inline]
    fn reserve(&mut self, bytes: usize) -> Result<()> {
        Context::reserve(self, bytes)
    }
}
