//! Measuring the memory that one evaluation holds.

use vo_value::heap::{self, Account};

pub(super) enum Memory {
    /// The thread's total when the evaluation began. This costs nothing, but suits only an evaluation that has
    /// its thread to itself from start to end.
    Since(isize),
    /// For an evaluation that pauses, or calls the host.
    Account(Account),
}

impl Memory {
    #[inline]
    pub(super) fn since_now() -> Self {
        Self::Since(heap::held())
    }

    #[inline]
    pub(super) fn bytes(&self) -> usize {
        match self {
            Self::Since(start) => heap::held().wrapping_sub(*start).max(0) as usize,
            Self::Account(account) => account.bytes(),
        }
    }

    /// The account, which starts empty if there was none.
    pub(super) fn account(&mut self) -> Account {
        match self {
            Self::Account(account) => account.clone(),
            Self::Since(_) => {
                *self = Self::Account(Account::new());
                self.account()
            }
        }
    }

    /// Runs `task`, whose allocations do not count.
    pub(super) fn apart<T>(&mut self, task: impl FnOnce() -> T) -> T {
        let (before, _entered) = (heap::held(), Entered::new(None));
        let result = task();
        if let Self::Since(start) = self {
            *start = start.wrapping_add(heap::held().wrapping_sub(before));
        }
        result
    }
}

/// Keeps the thread in an account, or in none, until it is dropped.
pub(super) struct Entered(Option<Account>);

impl Entered {
    pub(super) fn new(account: Option<Account>) -> Self {
        Self(Account::enter(account))
    }
}

impl Drop for Entered {
    fn drop(&mut self) {
        Account::enter(self.0.take());
    }
}
