//! Walks that visit each allocation of a value once, however many of its parts share it.

use foldhash::HashMap;

use crate::heap::Held;
use crate::{Custom, Str, Value};

/// How many arrays and objects a search opens before it starts to remember the shared ones.
const SMALL_SEARCH: usize = 64;

impl Value {
    /// Counts the value in the thread's [`Account`](crate::heap::Account), wherever it was built.
    ///
    /// It passes over parts that are shared and over what a [`Custom`] value holds, and says whether there were none.
    ///
    /// ```
    /// use vo_value::{Value, heap::Account};
    ///
    /// let mut text = Value::from("x".repeat(1000));
    /// let account = Account::new();
    /// let outer = Account::enter(Some(account.clone()));
    /// assert!(text.recount());
    /// Account::enter(outer);
    /// assert!(account.bytes() >= 1000);
    /// ```
    pub fn recount(&mut self) -> bool {
        let recount = |held: &mut Held| held.set(held.bytes());
        let recount_text =
            |text: &mut Str| text.short().is_some() || text.own_held().map(recount).is_some();
        let (mut is_whole, mut next, mut waiting) = (true, Some(self), Vec::new());
        while let Some(value) = next.take().or_else(|| waiting.pop()) {
            is_whole &= match value {
                Self::Null | Self::Bool(_) => true,
                Self::Number(number) => number.own_held(recount),
                Self::String(text) => recount_text(text),
                Self::Array(array) => {
                    let is_own = !array.is_shared();
                    if let Some((held, elements)) = array.own_parts() {
                        recount(held);
                        waiting.extend(elements);
                    }
                    is_own
                }
                Self::Object(object) => {
                    let mut is_own = !object.is_shared();
                    if let Some((held, entries)) = object.own_parts() {
                        recount(held);
                        for (name, value) in entries {
                            is_own &= recount_text(name);
                            waiting.push(value);
                        }
                    }
                    is_own
                }
                Self::Opaque(_) => false,
            };
        }
        is_whole
    }

    /// False only if no part of the value is a [`Custom`] value of the Rust type `T`.
    ///
    /// The time is linear in the memory that the value holds. To keep it so, the search may look at all of
    /// the array that a slice was cut from.
    ///
    /// ```
    /// use vo_value::{Type, types, value};
    ///
    /// assert!(value!({"of": [&types::NUMBER]}).may_hold::<&Type>());
    /// assert!(!value!({"of": [1]}).may_hold::<&Type>());
    /// ```
    pub fn may_hold<T: Custom>(&self) -> bool {
        let mut search = Search::default();
        let mut found = search.visit::<T>(self);
        while !found && let Some(value) = search.next.take().or_else(|| search.waiting.pop()) {
            found = search.open::<T>(value);
        }
        found
    }
}

#[derive(Default)]
struct Search<'v> {
    /// The arrays and objects that are yet to be opened. With one alone, nothing is allocated.
    next: Option<&'v Value>,
    waiting: Vec<&'v Value>,
    opened: usize,
    /// Whether slices of one array were met, through which an element can be reached twice without being shared.
    met_slices: bool,
    /// How many components have been visited of each shared allocation, by its address.
    visited: Option<HashMap<usize, usize>>,
}

impl<'v> Search<'v> {
    fn visit<T: Custom>(&mut self, value: &'v Value) -> bool {
        if value.is_compound() {
            self.waiting.extend(self.next.replace(value));
        }
        value.downcast_ref::<T>().is_some()
    }

    fn open<T: Custom>(&mut self, value: &'v Value) -> bool {
        self.opened += 1;
        match value {
            Value::Array(array) => {
                let source = array.source();
                let before = self.note(array.is_shared(), source.as_ptr().addr(), array.len());
                self.met_slices |= before > 0 && before < source.len();
                let elements = match source.len().saturating_sub(before) {
                    0 => &[],
                    left if left <= array.len() => source,
                    _ => array.as_slice(),
                };
                elements.iter().any(|element| self.visit::<T>(element))
            }
            Value::Object(object) => {
                self.note(object.is_shared(), object.entries().as_ptr().addr(), 1) == 0
                    && object.values().any(|value| self.visit::<T>(value))
            }
            _ => false,
        }
    }

    /// Notes a visit of `count` components, and gives the count of those before.
    fn note(&mut self, is_shared: bool, address: usize, count: usize) -> usize {
        if !(is_shared || self.met_slices) || self.opened <= SMALL_SEARCH {
            return 0;
        }
        let total = self
            .visited
            .get_or_insert_default()
            .entry(address)
            .or_default();
        std::mem::replace(total, total.saturating_add(count))
    }
}
