//! The type hierarchy. Every value has one class, and belongs to that class's ancestors too.

use std::any::Any;
use std::cmp::Ordering;
use std::fmt;

use crate::{Comparison, Custom, Opaque, Str, Value};

/// A type. Each lives in a `static`, and is equal to itself alone.
///
/// ```
/// use vo_value::{Value, types};
///
/// let text = Value::from("hello");
/// assert_eq!(text.class(), &types::STRING);
/// assert!(text.class().is(&types::COMPOSITE));
/// ```
pub struct Type {
    name: &'static str,
    parent: Option<&'static Type>,
    cast_from: Option<fn(&Value) -> Option<Value>>,
    behaviour: Option<&'static (dyn Any + Send + Sync)>,
}

/// Every value.
pub static VALUE: Type = Type {
    name: "Value",
    parent: None,
    cast_from: None,
    behaviour: None,
};
/// The values that JSON has.
pub static DATA: Type = Type::new("Data");
/// The class of `null`.
pub static NULL: Type = Type::new("Null").under(&DATA);
/// The class of `true` and `false`.
pub static BOOLEAN: Type = Type::new("Boolean").under(&DATA);
/// The class of numbers.
pub static NUMBER: Type = Type::new("Number").under(&DATA);
/// Strings, arrays and objects.
pub static COMPOSITE: Type = Type::new("Composite").under(&DATA);
/// The class of strings.
pub static STRING: Type = Type::new("String").under(&COMPOSITE);
/// The class of arrays.
pub static ARRAY: Type = Type::new("Array").under(&COMPOSITE);
/// The class of objects.
pub static OBJECT: Type = Type::new("Object").under(&COMPOSITE);
/// The class of functions of every kind.
pub static COMBINER: Type = Type::new("Combiner");
/// The class of types, when they are used as values.
pub static TYPE: Type = Type::new("Type");

impl Type {
    /// A type directly under [`VALUE`].
    pub const fn new(name: &'static str) -> Self {
        Self {
            name,
            parent: Some(&VALUE),
            cast_from: None,
            behaviour: None,
        }
    }

    /// Places the type under `parent`.
    #[must_use]
    pub const fn under(mut self, parent: &'static Type) -> Self {
        self.parent = Some(parent);
        self
    }

    /// Says how to make a value of this type from another, where that is possible.
    #[must_use]
    pub const fn casting_from(mut self, cast: fn(&Value) -> Option<Value>) -> Self {
        self.cast_from = Some(cast);
        self
    }

    /// Attaches what an evaluator needs to know of the type: for VO, its table of methods.
    #[must_use]
    pub const fn with_behaviour(mut self, behaviour: &'static (dyn Any + Send + Sync)) -> Self {
        self.behaviour = Some(behaviour);
        self
    }

    /// The name, such as `"Number"`.
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// The type directly above; only [`VALUE`] has none.
    pub const fn parent(&self) -> Option<&'static Type> {
        self.parent
    }

    /// What [`with_behaviour`](Self::with_behaviour) attached, if it is a `T`.
    pub fn behaviour<T: Any>(&self) -> Option<&'static T> {
        (self.behaviour? as &dyn Any).downcast_ref()
    }

    /// The type's own conversion of `value`, as given to [`casting_from`](Self::casting_from).
    pub(crate) fn own_cast_from(&self, value: &Value) -> Option<Value> {
        self.cast_from?(value)
    }

    /// This type, then each one above it.
    pub fn ancestry(&self) -> impl Iterator<Item = &Type> {
        std::iter::successors(Some(self), |class| class.parent)
    }

    /// Whether this is `other` or lies under it.
    pub fn is(&self, other: &Type) -> bool {
        self.ancestry().any(|class| class == other)
    }

    /// By name; two types of one name are told apart, in an order that holds for the process.
    pub(crate) fn order(&self, other: &Type) -> Ordering {
        let key = |class: &Type| (class.name, std::ptr::from_ref(class));
        key(self).cmp(&key(other))
    }
}

impl PartialEq for Type {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for Type {}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}

impl fmt::Debug for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}

impl Custom for &'static Type {
    fn class(&self) -> &'static Type {
        &TYPE
    }

    fn display(&self) -> Str {
        self.name.into()
    }

    fn debug_symbol(&self) -> Option<Str> {
        Some(self.name.into())
    }

    fn total_order(&self, other: &Opaque) -> Comparison {
        let order = other.downcast_ref::<Self>().map(|other| self.order(other));
        order.into()
    }
}

impl From<&'static Type> for Value {
    fn from(class: &'static Type) -> Self {
        Value::custom(class)
    }
}
