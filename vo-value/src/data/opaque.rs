//! The extension point for values that are not data.

use std::any::Any;
use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use crate::heap::{self, Held};
use crate::{Str, Type, Value};

/// A Rust type whose instances are values: a function, a timestamp, a host's own class.
///
/// ```
/// use vo_value::{Custom, Type, Value};
///
/// struct Celsius(i64);
/// static CELSIUS: Type = Type::new("Celsius");
///
/// impl Custom for Celsius {
///     fn class(&self) -> &'static Type {
///         &CELSIUS
///     }
/// }
///
/// let warm = Value::custom(Celsius(25));
/// assert_eq!(warm.downcast_ref::<Celsius>().map(|c| c.0), Some(25));
/// ```
pub trait Custom: Any + Send + Sync {
    /// The value's class.
    fn class(&self) -> &'static Type;

    /// A short text for people. The default is the class's name.
    fn display(&self) -> Str {
        self.class().name().into()
    }

    /// The data that stands for the value in JSON, if any does.
    fn json_form(&self) -> Option<Value> {
        None
    }

    /// The value's symbolic name, if it has one.
    fn debug_symbol(&self) -> Option<Str> {
        None
    }

    /// The place of the value in the total order, against `other` of the same class.
    ///
    /// Equality follows from it. By default a value is equal to its clones alone, and has no order.
    fn total_order(&self, _other: &Opaque) -> Comparison {
        Comparison::Unordered
    }

    /// The per-class order against any value, where it differs from the total one.
    fn per_order(&self, _other: &Value) -> Option<Comparison> {
        None
    }

    /// The value as a `class`, or as something that `class` can cast from.
    fn cast_toward(&self, _class: &'static Type) -> Option<Value> {
        None
    }
}

/// How two values compare.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Comparison {
    /// The first is less than, the same as, or more than the second.
    Ordered(Ordering),
    /// They differ, and neither comes first.
    Unordered,
    /// To ask is a mistake, as it is for two closures.
    Incomparable,
}

impl From<Ordering> for Comparison {
    fn from(order: Ordering) -> Self {
        Self::Ordered(order)
    }
}

impl From<Option<Ordering>> for Comparison {
    fn from(order: Option<Ordering>) -> Self {
        order.map_or(Self::Unordered, Self::Ordered)
    }
}

/// A shared instance of a [`Custom`] type.
#[derive(Clone)]
pub struct Opaque(Arc<dyn AnyInstance>);

struct Instance<T: Custom> {
    /// Empty only while it is being dropped.
    custom: Option<T>,
    _held: Held,
}

impl<T: Custom> Drop for Instance<T> {
    fn drop(&mut self) {
        heap::dismantle(self.custom.take());
    }
}

trait AnyInstance: Any + Send + Sync {
    fn custom(&self) -> &dyn Custom;
}

impl<T: Custom> AnyInstance for Instance<T> {
    fn custom(&self) -> &dyn Custom {
        self.custom
            .as_ref()
            .expect("only `drop` empties an instance")
    }
}

impl Opaque {
    /// Shares `custom`.
    pub fn new<T: Custom>(custom: T) -> Self {
        Self(Arc::new(Instance {
            custom: Some(custom),
            // The four words are the two reference counts and the allocator's header.
            _held: Held::new(size_of::<Instance<T>>() + 4 * size_of::<usize>()),
        }))
    }

    /// The instance, whatever its Rust type.
    #[inline]
    pub fn custom(&self) -> &dyn Custom {
        self.0.custom()
    }

    /// The instance, if it is a `T`.
    #[inline]
    pub fn downcast_ref<T: Custom>(&self) -> Option<&T> {
        let any: &dyn Any = &*self.0;
        any.downcast_ref::<Instance<T>>()?.custom.as_ref()
    }

    /// What tells this instance from every other that is alive.
    pub(crate) fn address(&self) -> usize {
        Arc::as_ptr(&self.0).cast::<()>().addr()
    }
}

impl fmt::Debug for Opaque {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.custom().display())
    }
}
