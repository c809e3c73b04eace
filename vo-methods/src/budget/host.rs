//! Passing control between an evaluation and its host.

use vo_value::Value;
use vo_value::heap::Account;

use super::Context;
use super::memory::{Entered, Memory};
use crate::{Result, stack};

impl Context<'_> {
    /// Runs all of an evaluation in one go. Whatever the thread allocates for values in `task` counts.
    ///
    /// This is the fastest way to use a context, since no allocation has to note whose it is.
    ///
    /// ```
    /// use vo_methods::{Context, Limits};
    /// use vo_value::Array;
    ///
    /// let used = Context::new(&Limits::DEFAULT).run(|cx| {
    ///     cx.push(&mut Array::new(), 1.into()).map(|()| cx.usage())
    /// })?;
    /// assert!(used.memory > 0);
    /// # Ok::<(), vo_methods::Error>(())
    /// ```
    #[inline(always)]
    pub fn run<T>(mut self, task: impl FnOnce(&mut Self) -> T) -> T {
        let _entered = match &mut self.memory {
            Memory::Account(account) => Some(Entered::new(Some(account.clone()))),
            since => {
                *since = Memory::since_now();
                None
            }
        };
        self.is_running = true;
        let result = task(&mut self);
        if self.owns_nothing() {
            // This only spares the calls of its destructor, which show on a short rule.
            std::mem::forget(self);
        }
        result
    }

    /// Makes each allocation note that it is this evaluation's, as one that calls the host needs.
    #[doc(hidden)]
    #[cold]
    pub fn open_account(&mut self) {
        self.memory.account();
    }

    /// Whether control is with the evaluation, and not with its host.
    #[inline(always)]
    pub(crate) fn is_running(&self) -> bool {
        self.is_running
    }

    /// Runs `task` as a part of the evaluation. Whatever a host can call to make it go on passes through here.
    #[doc(hidden)]
    #[inline(always)]
    pub fn resume<T>(&mut self, task: impl FnOnce(&mut Self) -> T) -> T {
        match self.is_running {
            true => task(self),
            false => self.resume_from_host(task),
        }
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn resume_from_host<T>(&mut self, task: impl FnOnce(&mut Self) -> T) -> T {
        struct Running<'c, 'h>(&'c mut Context<'h>);
        impl Drop for Running<'_, '_> {
            fn drop(&mut self) {
                self.0.is_running = false;
            }
        }
        let _entered = Entered::new(Some(self.memory.account()));
        self.is_running = true;
        task(Running(self).0)
    }

    /// Runs `task`, whose allocations do not count as the evaluation's memory: it fills a cache that all evaluations share.
    ///
    /// The task must keep no more than a fixed amount, and the evaluation must free none of it.
    ///
    /// ```
    /// use vo_methods::{Context, Limits};
    /// use vo_value::Value;
    ///
    /// static TEXT: std::sync::OnceLock<Value> = std::sync::OnceLock::new();
    /// Context::new(&Limits::DEFAULT).run(|cx| {
    ///     let before = cx.memory_left();
    ///     cx.uncounted(|| TEXT.get_or_init(|| "long".repeat(1000).into()));
    ///     assert_eq!(cx.memory_left(), before);
    /// });
    /// ```
    pub fn uncounted<T>(&mut self, task: impl FnOnce() -> T) -> T {
        self.memory.apart(task)
    }

    /// Runs a host's `function` apart from the evaluation, on a stack with room.
    ///
    /// Its result counts as the evaluation's memory, on whichever thread it was built. What else it allocates or
    /// frees does not, unless the result shares a part with something or holds a value that is not data: then
    /// all that it has allocated on this thread and kept counts.
    ///
    /// ```
    /// use vo_methods::{Context, Limit, Limits};
    ///
    /// let limits = Limits::DEFAULT.with(Limit::Memory, 1000);
    /// let elsewhere = || Ok(std::thread::spawn(|| "x".repeat(2000).into()).join().unwrap());
    /// let error = Context::new(&limits).call_host(elsewhere).unwrap_err();
    /// assert_eq!(error.limit(), Some(Limit::Memory));
    /// ```
    pub fn call_host(&mut self, function: impl FnOnce() -> Result<Value>) -> Result<Value> {
        self.resume(|cx| {
            let result = match &cx.memory {
                Memory::Account(account) => call_apart(account, function),
                Memory::Since(_) => stack::for_host(function),
            };
            cx.check_memory(0).and(result)
        })
    }
}

fn call_apart(ours: &Account, function: impl FnOnce() -> Result<Value>) -> Result<Value> {
    let hosts = Account::new();
    let entered = Entered::new(Some(hosts.clone()));
    let mut result = stack::for_host(function);
    drop(entered);
    if !result.as_mut().is_ok_and(|value| value.recount()) {
        ours.merge(hosts);
    }
    result
}
