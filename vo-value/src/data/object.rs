//! Objects: properties in insertion order.

use std::hash::BuildHasher;
use std::sync::Arc;
use std::{fmt, mem, slice, vec};

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use crate::heap::{self, Held};
use crate::{Meter, Str, Value, cost};

/// Immutable named values, in insertion order, which equality ignores.
///
/// Clones share the properties. A change copies them first, unless nothing else refers to them.
///
/// ```
/// use vo_value::{Object, Value};
///
/// let mut point = Object::new();
/// point.insert("y", Value::from(1));
/// point.insert("x", Value::from(2));
/// point.insert("y", Value::from(3));
/// assert_eq!(point.names().collect::<Vec<_>>(), ["y", "x"]);
/// assert_eq!(point.get("y"), Some(&Value::from(3)));
/// ```
#[derive(Clone, Default)]
pub struct Object(Option<Arc<Table>>);

type Entry = (Str, Value);

struct Table {
    entries: Vec<Entry>,
    /// Present when there are more than [`SCAN_LIMIT`] entries.
    index: Option<Box<Index>>,
    held: Held,
}

/// Up to this many names, comparing each is quicker than hashing one.
const SCAN_LIMIT: usize = 16;

/// Positions in `entries`, found by the hash of the name.
#[derive(Clone)]
struct Index {
    positions: HashTable<u32>,
    hasher: RandomState,
}

impl Index {
    fn with_capacity(capacity: usize) -> Self {
        Self {
            positions: HashTable::with_capacity(capacity),
            hasher: RandomState::default(),
        }
    }

    fn find(&self, entries: &[Entry], name: &str) -> Option<usize> {
        let matches = |&at: &u32| entries[at as usize].0 == name;
        let found = self.positions.find(self.hasher.hash_one(name), matches);
        found.map(|&at| at as usize)
    }

    fn add(&mut self, entries: &[Entry], position: usize) {
        let hash = |&at: &u32| self.hasher.hash_one(entries[at as usize].0.as_str());
        let position = u32::try_from(position).expect("the Object is full");
        self.positions
            .insert_unique(hash(&position), position, hash);
    }
}

impl Table {
    #[inline]
    fn new(entries: Vec<Entry>, index: Option<Box<Index>>) -> Self {
        let held = Held::new(Object::bytes_for(entries.capacity()));
        Self {
            entries,
            index,
            held,
        }
    }

    #[inline]
    fn position(&self, name: &Str) -> Option<usize> {
        match &self.index {
            None => self.entries.iter().position(|(own, _)| own == name),
            Some(index) => index.find(&self.entries, name),
        }
    }

    fn insert(&mut self, name: Str, value: Value) -> Option<Value> {
        if let Some(at) = self.position(&name) {
            return Some(mem::replace(&mut self.entries[at].1, value));
        }
        let len = self.entries.len();
        if len == self.entries.capacity() {
            self.entries.reserve_exact(grown(len) - len);
            self.held.set(Object::bytes_for(self.entries.capacity()));
        }
        self.entries.push((name, value));
        match &mut self.index {
            Some(index) => index.add(&self.entries, len),
            None => self.reindex(),
        }
        None
    }

    fn reindex(&mut self) {
        self.index = (self.entries.len() > SCAN_LIMIT).then(|| {
            let mut index = Index::with_capacity(self.entries.capacity());
            (0..self.entries.len()).for_each(|at| index.add(&self.entries, at));
            Box::new(index)
        });
    }
}

fn grown(len: usize) -> usize {
    (len + len / 2).max(4)
}

impl Clone for Table {
    fn clone(&self) -> Self {
        Self::new(self.entries.clone(), self.index.clone())
    }
}

impl Drop for Table {
    fn drop(&mut self) {
        heap::dismantle(mem::take(&mut self.entries));
    }
}

impl Object {
    /// The empty object, which needs no allocation.
    pub const fn new() -> Self {
        Self(None)
    }

    /// The count and the entries of the allocation, if there is one that nothing else refers to.
    pub(crate) fn own_parts(&mut self) -> Option<(&mut Held, &mut [Entry])> {
        let table = Arc::get_mut(self.0.as_mut()?)?;
        Some((&mut table.held, &mut table.entries))
    }

    /// An empty object with room for `capacity` properties.
    pub fn with_capacity(capacity: usize) -> Self {
        Self::from_distinct(Vec::with_capacity(capacity))
    }

    /// The heap bytes that an object with room for `capacity` properties holds, without what they hold.
    #[inline]
    pub const fn bytes_for(capacity: usize) -> usize {
        // A hash table has up to 16/7 buckets of five bytes for each entry.
        let indexed = if capacity > SCAN_LIMIT { 12 } else { 0 };
        let entries = capacity.saturating_mul(size_of::<Entry>() + indexed);
        entries.saturating_add(size_of::<Table>() + 2 * size_of::<usize>())
    }

    /// As `Object::from`, without the search for repeated names.
    ///
    /// The names must all differ. If they do not, lookups and comparisons give unspecified results.
    ///
    /// ```
    /// let point = vo_value::Object::from_distinct(vec![("x".into(), 1.into())]);
    /// assert!(point.contains("x"));
    /// ```
    #[inline]
    pub fn from_distinct(entries: Vec<(Str, Value)>) -> Self {
        if entries.capacity() == 0 {
            return Self::new();
        }
        let mut table = Table::new(entries, None);
        if table.entries.len() > SCAN_LIMIT {
            table.reindex();
        }
        Self(Some(Arc::new(table)))
    }

    /// The properties, in order.
    #[inline]
    pub fn entries(&self) -> &[(Str, Value)] {
        self.0.as_ref().map_or(&[], |table| &table.entries)
    }

    /// The properties, in order.
    pub fn iter(&self) -> slice::Iter<'_, (Str, Value)> {
        self.entries().iter()
    }

    /// The names, in order.
    pub fn names(&self) -> impl ExactSizeIterator<Item = &Str> + DoubleEndedIterator {
        self.iter().map(|(name, _)| name)
    }

    /// The values, in order.
    pub fn values(&self) -> impl ExactSizeIterator<Item = &Value> + DoubleEndedIterator {
        self.iter().map(|(_, value)| value)
    }

    /// The number of properties.
    #[inline]
    pub fn len(&self) -> usize {
        self.entries().len()
    }

    /// Whether there are no properties.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.entries().is_empty()
    }

    /// Where the property `name` is in [`entries`](Self::entries).
    #[inline]
    pub fn position(&self, name: &Str) -> Option<usize> {
        self.0.as_ref()?.position(name)
    }

    fn position_of(&self, name: &str) -> Option<usize> {
        let table = self.0.as_ref()?;
        match &table.index {
            None => table.entries.iter().position(|(own, _)| own == name),
            Some(index) => index.find(&table.entries, name),
        }
    }

    /// The value of the property `name`.
    pub fn get(&self, name: &str) -> Option<&Value> {
        Some(&self.entries()[self.position_of(name)?].1)
    }

    /// Whether there is a property `name`.
    pub fn contains(&self, name: &str) -> bool {
        self.position_of(name).is_some()
    }

    /// Whether a change would have to copy the properties first.
    #[inline]
    pub fn is_shared(&self) -> bool {
        let table = self.0.as_ref();
        table.is_some_and(|table| Arc::strong_count(table) > 1)
    }

    /// At most the bytes that adding `additional` properties would allocate: 0 where it happens in place.
    ///
    /// `growth(0)` is what any other change would allocate.
    pub fn growth(&self, additional: usize) -> usize {
        let needed = self.len().saturating_add(additional);
        let room = self.0.as_ref().map_or(0, |table| table.entries.capacity());
        match (additional, self.is_shared()) {
            (0, true) => Self::bytes_for(needed),
            (_, false) if needed <= room => 0,
            _ => Self::bytes_for(grown(needed)),
        }
    }

    /// The [steps](Meter::charge) for finding `name`, beyond the first. Long names and large objects cost more.
    ///
    /// ```
    /// assert_eq!(vo_value::Object::new().lookup_steps("x"), 0);
    /// ```
    #[inline]
    pub fn lookup_steps(&self, name: &str) -> usize {
        name.len() / cost::BYTES_LOOKED_UP
            + match self.len() {
                ..4096 => 0,
                4096..65_536 => 4,
                _ => 16,
            }
    }

    /// Asks `meter` for the steps and memory that [inserting](Self::insert) a property `name` will take.
    ///
    /// ```
    /// let mut point = vo_value::Object::new();
    /// let Ok(()) = point.prepare_insert("x", &mut vo_value::Unmetered);
    /// point.insert("x", 1.into());
    /// ```
    #[inline]
    pub fn prepare_insert<M: Meter>(&self, name: &str, meter: &mut M) -> Result<(), M::Error> {
        meter.charge(cost::CHANGE_PROPERTY + self.lookup_steps(name))?;
        let bytes = self.growth(1);
        // Every name is hashed again at most once between two growths, and names may be long.
        if bytes > 0 && self.len() + self.len() / 2 >= SCAN_LIMIT {
            let steps = |name: &Str| name.len() / cost::BYTES_REHASHED;
            meter.charge(self.names().map(steps).sum())?;
        }
        meter.reserve(bytes)
    }

    fn table_mut(&mut self) -> &mut Table {
        let empty = || Arc::new(Table::new(Vec::new(), None));
        Arc::make_mut(self.0.get_or_insert_with(empty))
    }

    /// The value of the property `name`, to change in place; the properties are copied first if shared.
    pub fn get_mut(&mut self, name: &str) -> Option<&mut Value> {
        let at = self.position_of(name)?;
        Some(&mut self.table_mut().entries[at].1)
    }

    /// The values, to change in place; the properties are copied first if shared.
    pub fn values_mut(&mut self) -> impl ExactSizeIterator<Item = &mut Value> {
        self.table_mut().entries.iter_mut().map(|(_, value)| value)
    }

    /// Sets a property, and gives the value it had. A replaced property keeps its place.
    pub fn insert(&mut self, name: impl Into<Str>, value: Value) -> Option<Value> {
        self.table_mut().insert(name.into(), value)
    }

    /// Removes a property, in time linear in the object's size, and gives its value.
    pub fn remove(&mut self, name: &str) -> Option<Value> {
        let at = self.position_of(name)?;
        let table = self.table_mut();
        let (_, value) = table.entries.remove(at);
        table.reindex();
        Some(value)
    }

    /// Keeps the properties for which `keep` is true.
    pub fn retain(&mut self, mut keep: impl FnMut(&Str, &Value) -> bool) {
        let table = self.table_mut();
        table.entries.retain(|(name, value)| keep(name, value));
        table.reindex();
    }
}

/// Of entries with one name, the first gives the place and the last the value.
impl From<Vec<(Str, Value)>> for Object {
    #[inline]
    fn from(entries: Vec<(Str, Value)>) -> Self {
        if Self::are_few_and_distinct(&entries) {
            return Self::from_distinct(entries);
        }
        Self::deduplicated(entries)
    }
}

impl Object {
    /// Whether the names are few enough to compare in pairs, and all differ.
    #[inline]
    pub(crate) fn are_few_and_distinct(entries: &[Entry]) -> bool {
        let repeats = |at: usize| entries[..at].iter().any(|(name, _)| *name == entries[at].0);
        entries.len() <= SCAN_LIMIT && !(1..entries.len()).any(repeats)
    }

    fn deduplicated(mut entries: Vec<Entry>) -> Self {
        let mut index = Index::with_capacity(entries.len());
        let mut kept = 0;
        for at in 0..entries.len() {
            if let Some(first) = index.find(&entries, &entries[at].0) {
                entries[first].1 = mem::take(&mut entries[at].1);
            } else {
                entries.swap(kept, at);
                index.add(&entries, kept);
                kept += 1;
            }
        }
        entries.truncate(kept);
        let index = (kept > SCAN_LIMIT).then(|| Box::new(index));
        Self(Some(Arc::new(Table::new(entries, index))))
    }
}

impl<N: Into<Str>> FromIterator<(N, Value)> for Object {
    fn from_iter<I: IntoIterator<Item = (N, Value)>>(entries: I) -> Self {
        let entries = entries
            .into_iter()
            .map(|(name, value)| (name.into(), value));
        Self::from(Vec::from_iter(entries))
    }
}

impl<N: Into<Str>> Extend<(N, Value)> for Object {
    fn extend<I: IntoIterator<Item = (N, Value)>>(&mut self, entries: I) {
        for (name, value) in entries {
            self.insert(name, value);
        }
    }
}

impl<'a> IntoIterator for &'a Object {
    type Item = &'a (Str, Value);
    type IntoIter = slice::Iter<'a, (Str, Value)>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl IntoIterator for Object {
    type Item = (Str, Value);
    type IntoIter = vec::IntoIter<(Str, Value)>;

    fn into_iter(self) -> Self::IntoIter {
        let table = self.0.map(Arc::unwrap_or_clone);
        let entries = table.map(|mut table| mem::take(&mut table.entries));
        entries.unwrap_or_default().into_iter()
    }
}

impl PartialEq for Object {
    fn eq(&self, other: &Self) -> bool {
        let is_in_other = |(name, value): &Entry| other.get(name) == Some(value);
        self.len() == other.len() && self.iter().all(is_in_other)
    }
}

impl Eq for Object {}

impl fmt::Debug for Object {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let entries = self.iter().map(|(name, value)| (name, value));
        f.debug_map().entries(entries).finish()
    }
}
