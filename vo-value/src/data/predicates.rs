//! The classes of value that decide what has components.

use crate::{Value, types};

impl Value {
    /// Whether this is null, a boolean, a number or a string.
    pub fn is_primitive(&self) -> bool {
        self.is_atomic() && !matches!(self, Self::Opaque(_))
    }

    /// Whether this is a function of any kind.
    pub fn is_function(&self) -> bool {
        self.class().is(&types::COMBINER)
    }

    /// Whether this cannot have components: it is anything but an array or an object.
    #[inline]
    pub fn is_atomic(&self) -> bool {
        !self.is_compound()
    }

    /// Whether this is an array or an object, even an empty one.
    #[inline]
    pub fn is_compound(&self) -> bool {
        matches!(self, Self::Array(_) | Self::Object(_))
    }
}
