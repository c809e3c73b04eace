//! Reading and changing the places that a path names, after Michael Färber's specification of jq.
//!
//! ```
//! use vo_value::path::{Part, Path};
//! use vo_value::value;
//!
//! let order = value!({"items": [{"qty": 1}, {"qty": 0}]});
//! let quantities = Path::from_iter([Part::from("items"), Part::Each, Part::from("qty")]);
//!
//! let found: Result<Vec<_>, _> = quantities.access(&order).collect();
//! assert_eq!(found?, [1, 0]);
//!
//! let without_zeros = quantities.update(order, |qty| (qty != 0).then_some(qty))?;
//! assert_eq!(without_zeros, value!({"items": [{"qty": 1}, {}]}));
//! # Ok::<(), vo_value::path::Error>(())
//! ```

mod access;
mod update;

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use crate::{Array, Number, Str, Type, Value};

pub use access::{Access, Locate};
pub use update::Replacement;

/// One step of a [`Path`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Part {
    /// A property of an object. An absent one reads as null.
    Name(Str),
    /// An element of an array, from the end if negative. One past the end reads as null.
    Index(i64),
    /// The part of an array or string between two indexes, which are clamped to it.
    Slice(Option<i64>, Option<i64>),
    /// Every element of an array, or every property of an object.
    Each,
    /// An index beyond the range of `i64`, and so outside every array. [`Part::index`] makes it.
    #[non_exhaustive]
    BigIndex(Number),
}

impl Part {
    /// The part for an index of any size, or `None` if `index` is not a whole number.
    ///
    /// ```
    /// use vo_value::path::Part;
    ///
    /// assert_eq!(Part::index(&7.into()), Some(Part::Index(7)));
    /// assert_eq!(Part::index(&"0.5".parse()?), None);
    /// # Ok::<(), vo_value::NumberError>(())
    /// ```
    pub fn index(index: &Number) -> Option<Self> {
        match index.as_i64() {
            Some(index) => Some(Self::Index(index)),
            None => index.is_integer().then(|| Self::BigIndex(index.clone())),
        }
    }
}

impl From<&str> for Part {
    fn from(name: &str) -> Self {
        Self::Name(name.into())
    }
}

impl From<i64> for Part {
    fn from(index: i64) -> Self {
        Self::Index(index)
    }
}

/// The way from a value to places in it. A clone shares the parts.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Path {
    parts: Arc<[Part]>,
    optional: bool,
}

impl Path {
    /// The parts, outermost first.
    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    /// The path with `?` on each part: where one does not apply, access gives nothing and update changes nothing.
    #[must_use]
    pub fn optional(mut self) -> Self {
        self.optional = true;
        self
    }
}

impl FromIterator<Part> for Path {
    fn from_iter<I: IntoIterator<Item = Part>>(parts: I) -> Self {
        Self {
            parts: parts.into_iter().collect(),
            optional: false,
        }
    }
}

/// A value, and the place in the input that it comes from, if it has one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Located {
    /// The value.
    pub value: Value,
    /// The names, indexes and `{"from", "upto"}` slices that lead to it. No index is negative.
    pub path: Option<Array>,
}

/// A value that comes from no place.
impl From<Value> for Located {
    fn from(value: Value) -> Self {
        Self { value, path: None }
    }
}

impl From<Located> for Value {
    fn from(located: Located) -> Self {
        located.value
    }
}

/// Why a path cannot be followed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The part does not apply to values of this class.
    #[error("cannot take {0} of a value of class {1}")]
    Class(Part, &'static Type),
    /// The index is outside an array of this length.
    #[error("index {0} is out of range: the length is {1}")]
    Index(i64, usize),
    /// A slice of the first class was to be replaced by a value of the second.
    #[error("a slice of class {0} cannot be replaced by a value of class {1}")]
    Replacement(&'static Type, &'static Type),
    /// As [`Index`](Self::Index), for a [`Part::BigIndex`].
    #[error("{} is out of range: the length is {}", Part::BigIndex(.0.clone()), .1)]
    BigIndex(Number, usize),
}

/// The part as a message names it.
impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Name(name) => write!(f, "property {}", Value::from(name.clone()).abridged(60)),
            Self::Index(index) => write!(f, "index {index}"),
            Self::BigIndex(index) => write!(f, "index {}", Value::from(index.clone()).abridged(60)),
            Self::Slice(..) => f.write_str("a slice"),
            Self::Each => f.write_str("each element"),
        }
    }
}

/// Where `index` is among `len` elements. It may be past the end, but not before the start.
fn position(index: i64, len: usize) -> Result<usize, Error> {
    let distance = usize::try_from(index.unsigned_abs()).unwrap_or(usize::MAX);
    match index {
        0.. => Ok(distance),
        _ => len.checked_sub(distance).ok_or(Error::Index(index, len)),
    }
}

fn slice_range(from: Option<i64>, upto: Option<i64>, len: usize) -> Range<usize> {
    let clamped = |index| position(index, len).map_or(0, |at| at.min(len));
    let from = from.map_or(0, clamped);
    from..upto.map_or(len, clamped).max(from)
}
