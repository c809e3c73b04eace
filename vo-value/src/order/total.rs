//! Equality, the total order and hashing, which agree with each other.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::{iter, slice, vec};

use crate::heap::Held;
use crate::{Array, Comparison, Meter, Object, Opaque, Str, Unmetered, Value, cost};

const SAME: Comparison = Comparison::Ordered(Ordering::Equal);

/// From this level on the pending pairs outgrow the processor's caches, so each costs double.
const UNCACHED_DEPTH: usize = 1024;
/// Levels that feed a hash. Values that differ only further down hash alike.
const HASHED_DEPTH: usize = 32;

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    /// Any difference is an answer, so sizes are compared first and names are not sorted.
    Equality,
    Order,
}

/// The pairs of components that remain to compare in two composites.
enum Pending<'a> {
    /// The order of the lengths decides if all pairs are equal.
    Elements(
        iter::Zip<slice::Iter<'a, Value>, slice::Iter<'a, Value>>,
        Ordering,
    ),
    ByName(slice::Iter<'a, (Str, Value)>, &'a Object),
    Sorted(iter::Zip<Sorted<'a>, Sorted<'a>>, #[expect(dead_code)] Held),
}

type Sorted<'a> = vec::IntoIter<&'a (Str, Value)>;

enum Outcome<'a> {
    Decided(Comparison),
    Descend(Pending<'a>),
}

struct Comparer<'m, M> {
    mode: Mode,
    /// Whether values that have no order are ordered by address, as `Eq` and `Ord` cannot refuse.
    by_address: bool,
    meter: &'m mut M,
}

impl<M: Meter> Comparer<'_, M> {
    #[inline]
    fn run(&mut self, left: &Value, right: &Value) -> Result<Comparison, M::Error> {
        match self.visit(left, right)? {
            Outcome::Decided(comparison) => Ok(comparison),
            Outcome::Descend(pending) => self.descend(pending),
        }
    }

    fn descend(&mut self, mut current: Pending<'_>) -> Result<Comparison, M::Error> {
        let (mut outer, mut held) = (Vec::new(), Held::default());
        loop {
            let pair = match &mut current {
                Pending::Elements(pairs, lengths) => match pairs.next() {
                    None if lengths.is_ne() => return Ok(Comparison::Ordered(*lengths)),
                    pair => pair,
                },
                Pending::Sorted(pairs, _) => pairs.next().map(|(a, b)| (&a.1, &b.1)),
                Pending::ByName(entries, other) => match entries.next() {
                    Some((name, value)) => {
                        self.meter.charge(1 + other.lookup_steps(name))?;
                        let Some(at) = other.position(name) else {
                            return Ok(Comparison::Unordered);
                        };
                        Some((value, &other.entries()[at].1))
                    }
                    None => None,
                },
            };
            let Some((left, right)) = pair else {
                match outer.pop() {
                    Some(pending) => current = pending,
                    None => return Ok(SAME),
                }
                continue;
            };
            match self.visit(left, right)? {
                Outcome::Decided(SAME) => {}
                Outcome::Decided(different) => return Ok(different),
                Outcome::Descend(inner) => {
                    if outer.len() >= UNCACHED_DEPTH {
                        self.meter.charge(cost::COMPARE_COMPOSITES)?;
                    }
                    outer.push(std::mem::replace(&mut current, inner));
                    held.set(outer.capacity() * size_of::<Pending>());
                }
            }
        }
    }

    #[inline]
    fn visit<'a>(&mut self, left: &'a Value, right: &'a Value) -> Result<Outcome<'a>, M::Error> {
        self.meter.charge(1)?;
        let equality = self.mode == Mode::Equality;
        let order = match (left, right) {
            (Value::Bool(a), Value::Bool(b)) => a.cmp(b),
            (Value::Number(a), Value::Number(b)) => {
                self.meter.charge(a.comparison_steps(b))?;
                a.cmp(b)
            }
            (Value::String(a), Value::String(b)) => {
                self.meter
                    .charge(a.len().min(b.len()) / cost::BYTES_COMPARED)?;
                a.cmp(b)
            }
            (Value::Array(a), Value::Array(b)) => {
                self.meter.charge(cost::COMPARE_COMPOSITES)?;
                let lengths = a.len().cmp(&b.len());
                let aliased = self.by_address && std::ptr::eq(a.as_ptr(), b.as_ptr());
                if !aliased && (lengths.is_eq() || !equality) {
                    let pairs = a.iter().zip(b);
                    return Ok(Outcome::Descend(Pending::Elements(pairs, lengths)));
                }
                lengths
            }
            (Value::Object(a), Value::Object(b)) => match a.len().cmp(&b.len()) {
                _ if self.by_address && std::ptr::eq(a.entries(), b.entries()) => Ordering::Equal,
                _ if !equality => return self.order_objects(a, b),
                Ordering::Equal => {
                    self.meter.charge(cost::COMPARE_COMPOSITES)?;
                    return Ok(Outcome::Descend(Pending::ByName(a.iter(), b)));
                }
                sizes => sizes,
            },
            (Value::Opaque(a), Value::Opaque(b)) => {
                self.meter.charge(cost::CUSTOM_COMPARE)?;
                return Ok(Outcome::Decided(self.compare_opaque(a, b)));
            }
            _ => rank(left).cmp(&rank(right)),
        };
        Ok(Outcome::Decided(order.into()))
    }

    fn order_objects<'a>(&mut self, a: &'a Object, b: &'a Object) -> Result<Outcome<'a>, M::Error> {
        for object in [a, b] {
            let rounds = object.len().checked_ilog2().unwrap_or(0) as usize + 1;
            let steps = object
                .names()
                .map(|name| 1 + name.len() / cost::BYTES_COMPARED);
            self.meter
                .charge(cost::SORT_NAMES + rounds * steps.sum::<usize>())?;
        }
        let held = Held::new((a.len() + b.len()) * size_of::<usize>());
        let (a, b) = (sorted(a), sorted(b));
        let names = a.iter().map(|entry| &entry.0);
        Ok(match names.cmp(b.iter().map(|entry| &entry.0)) {
            Ordering::Equal => Outcome::Descend(Pending::Sorted(a.into_iter().zip(b), held)),
            order => Outcome::Decided(order.into()),
        })
    }

    fn compare_opaque(&self, a: &Opaque, b: &Opaque) -> Comparison {
        let classes = a.custom().class().order(b.custom().class());
        if classes.is_ne() {
            return classes.into();
        }
        let addresses = a.address().cmp(&b.address());
        match a.custom().total_order(b) {
            Comparison::Ordered(order) => order.into(),
            _ if self.by_address => addresses.into(),
            Comparison::Unordered if addresses.is_eq() => SAME,
            unordered => unordered,
        }
    }
}

fn rank(value: &Value) -> u8 {
    match value {
        Value::Null => 0,
        Value::Bool(_) => 1,
        Value::Number(_) => 2,
        Value::String(_) => 3,
        Value::Array(_) => 4,
        Value::Object(_) => 5,
        Value::Opaque(_) => 6,
    }
}

fn sorted(object: &Object) -> Vec<&(Str, Value)> {
    let mut entries = Vec::from_iter(object);
    entries.sort_unstable_by(|a, b| a.0.cmp(&b.0));
    entries
}

impl Value {
    /// Whether the values are equal, or `None` if that depends on values that cannot be compared.
    ///
    /// Unlike `==`, this refuses two closures, and `meter` bounds the work.
    #[inline]
    pub fn equals_within<M: Meter>(
        &self,
        other: &Value,
        meter: &mut M,
    ) -> Result<Option<bool>, M::Error> {
        let mut comparer = Comparer {
            mode: Mode::Equality,
            by_address: false,
            meter,
        };
        Ok(match comparer.run(self, other)? {
            Comparison::Incomparable => None,
            comparison => Some(comparison == SAME),
        })
    }

    /// The values' places in the total order.
    ///
    /// Unlike [`Ord`], this tells when values that are not data have no order, and `meter` bounds the work.
    #[inline]
    pub fn compare_within<M: Meter>(
        &self,
        other: &Value,
        meter: &mut M,
    ) -> Result<Comparison, M::Error> {
        let mut comparer = Comparer {
            mode: Mode::Order,
            by_address: false,
            meter,
        };
        comparer.run(self, other)
    }

    fn compare_fully(&self, other: &Value, mode: Mode) -> Comparison {
        let mut comparer = Comparer {
            mode,
            by_address: true,
            meter: &mut Unmetered,
        };
        let Ok(comparison) = comparer.run(self, other);
        comparison
    }

    fn hash_to_depth<H: Hasher>(&self, depth: usize, state: &mut H) {
        state.write_u8(rank(self));
        match self {
            Value::Bool(truth) => truth.hash(state),
            Value::Number(number) => number.hash(state),
            Value::String(text) => text.hash(state),
            Value::Array(array) if depth > 0 => {
                state.write_usize(array.len());
                for element in array {
                    element.hash_to_depth(depth - 1, state);
                }
            }
            Value::Object(object) if depth > 0 => {
                state.write_usize(object.len());
                for (name, value) in sorted(object) {
                    name.hash(state);
                    value.hash_to_depth(depth - 1, state);
                }
            }
            Value::Opaque(opaque) => opaque.custom().class().name().hash(state),
            Value::Null | Value::Array(_) | Value::Object(_) => {}
        }
    }
}

/// Numbers by value, objects whatever their order. A function is equal to its clones alone.
impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        self.compare_fully(other, Mode::Equality) == SAME
    }
}

impl Eq for Value {}

impl PartialOrd for Value {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Null, false, true, numbers, strings, arrays, objects, then other classes by name.
///
/// Strings go by code point, arrays element by element, and objects by their sorted names, then by
/// the values in that order.
impl Ord for Value {
    fn cmp(&self, other: &Self) -> Ordering {
        match self.compare_fully(other, Mode::Order) {
            Comparison::Ordered(order) => order,
            _ => unreachable!("addresses order whatever has no order of its own"),
        }
    }
}

impl Hash for Value {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.hash_to_depth(HASHED_DEPTH, state);
    }
}

/// Arrays and objects order and hash as the values that hold them do.
macro_rules! as_values {
    ($($composite:ty),*) => {$(
        impl PartialOrd for $composite {
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                Some(self.cmp(other))
            }
        }

        impl Ord for $composite {
            fn cmp(&self, other: &Self) -> Ordering {
                Value::from(self.clone()).cmp(&other.clone().into())
            }
        }

        impl Hash for $composite {
            fn hash<H: Hasher>(&self, state: &mut H) {
                Value::from(self.clone()).hash(state);
            }
        }
    )*};
}

as_values!(Array, Object);
