//! A per-thread count of the heap bytes that values hold, which memory limits are measured by.

use std::cell::{Cell, RefCell};

thread_local! {
    static HELD: Cell<isize> = const { Cell::new(0) };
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

/// Bytes that count towards [`held`] for as long as this lives.
///
/// Keep one beside any buffer whose size a program can choose.
#[derive(Debug, Default)]
pub struct Held(usize);

impl Held {
    /// Starts counting `bytes`.
    #[inline]
    pub fn new(bytes: usize) -> Self {
        count(bytes as isize);
        Self(bytes)
    }

    /// Counts `bytes` in place of the present amount.
    #[inline]
    pub fn set(&mut self, bytes: usize) {
        count((bytes as isize).wrapping_sub(self.0 as isize));
        self.0 = bytes;
    }

    /// The amount being counted.
    #[inline]
    pub fn bytes(&self) -> usize {
        self.0
    }
}

impl Drop for Held {
    #[inline]
    fn drop(&mut self) {
        count((self.0 as isize).wrapping_neg());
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
    drop(contents);
    if depth == 0 && HAS_DEFERRED.get() {
        drop_deferred();
    }
    DROP_DEPTH.set(depth);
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
    while let Ok(Some(contents)) = DEFERRED.try_with(|queue| queue.borrow_mut().pop()) {
        drop(contents);
    }
    HAS_DEFERRED.set(false);
}
