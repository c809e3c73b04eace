//! Counts of the heap bytes that values hold, which memory limits are measured by.
//!
//! Each thread keeps a [running total](held), which is enough to measure work that nothing interrupts. Work
//! that pauses, or whose values go to other threads, is measured by an [`Account`].

use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;
use std::sync::atomic::{AtomicIsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

thread_local! {
    static HELD: Cell<isize> = const { Cell::new(0) };
    static HAS_ACCOUNT: Cell<bool> = const { Cell::new(false) };
    /// It has no destructor, so values can still be made and dropped while the thread ends.
    static ACCOUNT: Cell<ManuallyDrop<Option<Account>>> = const { Cell::new(ManuallyDrop::new(None)) };
    static DROP_DEPTH: Cell<u32> = const { Cell::new(0) };
    static HAS_DEFERRED: Cell<bool> = const { Cell::new(false) };
    static DEFERRED: RefCell<Vec<Box<dyn Send>>> = const { RefCell::new(Vec::new()) };
}

/// How many nested drops may be under way before the rest waits for the outermost one.
const MAX_DROP_DEPTH: u32 = 48;

/// The bytes that this thread has allocated for values, less those it has freed.
///
/// Only the difference of two readings on one thread has a meaning.
///
/// ```
/// let before = vo_value::heap::held();
/// let text = vo_value::Value::from("x".repeat(1000));
/// assert!(vo_value::heap::held() - before >= 1000);
/// drop(text);
/// assert_eq!(vo_value::heap::held(), before);
/// ```
#[inline]
pub fn held() -> isize {
    HELD.get()
}

#[inline]
fn count(change: isize) {
    HELD.set(HELD.get().wrapping_add(change));
}

/// The bytes that one piece of work holds. Clones share the count.
///
/// What a thread allocates while it has [entered](Self::enter) an account counts there until it is freed,
/// on whichever thread.
///
/// ```
/// use vo_value::{Value, heap::Account};
///
/// let account = Account::new();
/// let outer = Account::enter(Some(account.clone()));
/// let text = Value::from("x".repeat(1000));
/// Account::enter(outer);
/// assert!(account.bytes() >= 1000);
/// std::thread::spawn(move || drop(text)).join().unwrap();
/// assert_eq!(account.bytes(), 0);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Account(Arc<Balance>);

#[derive(Debug, Default)]
struct Balance {
    bytes: AtomicIsize,
    /// The account that has taken over this one's bytes.
    merged_into: OnceLock<Account>,
}

impl Account {
    /// An account that holds nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Counts this thread's allocations in `account` from now on, and gives the account that it replaces.
    pub fn enter(account: Option<Self>) -> Option<Self> {
        HAS_ACCOUNT.set(account.is_some());
        ManuallyDrop::into_inner(ACCOUNT.replace(ManuallyDrop::new(account)))
    }

    /// The bytes that it holds now.
    #[inline]
    pub fn bytes(&self) -> usize {
        self.0.bytes.load(Relaxed).max(0) as usize
    }

    /// Takes over what `other` holds. `self` must not itself be taken over later.
    pub fn merge(&self, other: Self) {
        if !Arc::ptr_eq(&self.0, &other.0) && other.0.merged_into.set(self.clone()).is_ok() {
            self.add(other.0.bytes.swap(0, Relaxed));
        }
    }

    fn add(&self, change: isize) {
        let account = self.0.merged_into.get().unwrap_or(self);
        account.0.bytes.fetch_add(change, Relaxed);
    }

    /// Counts `bytes` in the account that this thread has entered, and gives that account.
    #[cold]
    fn debit(bytes: usize) -> Option<Self> {
        let entered = ACCOUNT.take();
        let account = Option::clone(&entered).filter(|_| bytes > 0);
        ACCOUNT.set(entered);
        account.inspect(|account| account.add(bytes as isize))
    }

    #[cold]
    fn credit(self, bytes: usize) {
        self.add((bytes as isize).wrapping_neg());
    }
}

/// Bytes that count towards [`held`], and in the thread's [`Account`], for as long as this lives.
///
/// Keep one beside any buffer whose size a program can choose.
#[derive(Debug, Default)]
pub struct Held {
    bytes: usize,
    /// `drop` takes it out, so the compiler need not add a second test for it.
    account: ManuallyDrop<Option<Account>>,
}

impl Held {
    /// Starts counting `bytes`.
    #[inline]
    pub fn new(bytes: usize) -> Self {
        count(bytes as isize);
        let account = HAS_ACCOUNT.get().then(|| Account::debit(bytes)).flatten();
        let account = ManuallyDrop::new(account);
        Self { bytes, account }
    }

    /// Counts `bytes` in place of the present amount.
    #[inline]
    pub fn set(&mut self, bytes: usize) {
        *self = Self::new(bytes);
    }

    /// The amount being counted.
    #[inline]
    pub fn bytes(&self) -> usize {
        self.bytes
    }
}

impl Drop for Held {
    #[inline]
    fn drop(&mut self) {
        count((self.bytes as isize).wrapping_neg());
        if self.account.is_some()
            && let Some(account) = self.account.take()
        {
            account.credit(self.bytes);
        }
    }
}

/// Drops the contents of a container, in bounded stack however deeply containers nest.
#[inline]
pub fn dismantle<T: Send + 'static>(contents: T) {
    let depth = DROP_DEPTH.get();
    if depth >= MAX_DROP_DEPTH {
        return defer(Box::new(contents));
    }
    DROP_DEPTH.set(depth + 1);
    let _level = Level(depth);
    drop(contents);
}

/// Ends one level of [`dismantle`], also when a host's value panics as it is dropped.
struct Level(u32);

impl Drop for Level {
    #[inline]
    fn drop(&mut self) {
        if self.0 == 0 && HAS_DEFERRED.get() {
            drop_deferred();
        }
        DROP_DEPTH.set(self.0);
    }
}

#[cold]
fn defer(contents: Box<dyn Send>) {
    let mut contents = Some(contents);
    HAS_DEFERRED.set(true);
    let queued = DEFERRED.try_with(|queue| queue.borrow_mut().extend(contents.take()));
    if queued.is_err() {
        // The thread is ending and its queue is gone: a leak is better than a stack overflow.
        std::mem::forget(contents);
    }
}

#[cold]
fn drop_deferred() {
    // If one of them panics, this drops the rest while the panic unwinds.
    let _rest = Level(0);
    while let Ok(Some(contents)) = DEFERRED.try_with(|queue| queue.borrow_mut().pop()) {
        drop(contents);
    }
    HAS_DEFERRED.set(false);
}
