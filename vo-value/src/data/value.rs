//! The value type and its accessors.

use crate::{Array, Custom, Number, Object, Opaque, Str, Type, types};

/// An immutable JSON value, or an [`Opaque`] one. It takes three words, and a clone copies no data.
#[derive(Clone, Default)]
#[non_exhaustive]
pub enum Value {
    /// `null`.
    #[default]
    Null,
    /// `true` or `false`.
    Bool(bool),
    /// A number.
    Number(Number),
    /// A string.
    String(Str),
    /// An array.
    Array(Array),
    /// An object.
    Object(Object),
    /// A value that is not data.
    Opaque(Opaque),
}

const _: () = assert!(size_of::<Value>() <= 24);

macro_rules! accessors {
    ($($(#[$doc:meta])* $name:ident -> $result:ty: $pattern:pat => $found:expr;)*) => {$(
        $(#[$doc])*
        #[inline]
        pub fn $name(&self) -> Option<$result> {
            match self {
                $pattern => $found,
                _ => None,
            }
        }
    )*};
}

impl Value {
    /// A value that is not data.
    pub fn custom(custom: impl Custom) -> Self {
        Self::Opaque(Opaque::new(custom))
    }

    /// The value's class.
    #[inline]
    pub fn class(&self) -> &'static Type {
        match self {
            Self::Null => &types::NULL,
            Self::Bool(_) => &types::BOOLEAN,
            Self::Number(_) => &types::NUMBER,
            Self::String(_) => &types::STRING,
            Self::Array(_) => &types::ARRAY,
            Self::Object(_) => &types::OBJECT,
            Self::Opaque(opaque) => opaque.custom().class(),
        }
    }

    /// Whether this is `null`.
    #[inline]
    pub fn is_null(&self) -> bool {
        matches!(self, Self::Null)
    }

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

    accessors! {
        /// The boolean, if this is one.
        as_bool -> bool: Self::Bool(truth) => Some(*truth);
        /// The number, if this is one.
        as_number -> &Number: Self::Number(number) => Some(number);
        /// The number, if this is an integer that fits.
        as_i64 -> i64: Self::Number(number) => number.as_i64();
        /// The number, if this is an integer that fits.
        as_u64 -> u64: Self::Number(number) => number.as_u64();
        /// The nearest `f64`, if this is a number.
        as_f64 -> f64: Self::Number(number) => Some(number.to_f64());
        /// The text, if this is a string.
        as_str -> &str: Self::String(text) => Some(text.as_str());
        /// The string, if this is one.
        as_string -> &Str: Self::String(text) => Some(text);
        /// The array, if this is one.
        as_array -> &Array: Self::Array(array) => Some(array);
        /// The object, if this is one.
        as_object -> &Object: Self::Object(object) => Some(object);
        /// The type, if this is one.
        as_type -> &'static Type: Self::Opaque(opaque) => opaque.downcast_ref().copied();
    }

    /// The instance, if this is a [`Custom`] value of the Rust type `T`.
    #[inline]
    pub fn downcast_ref<T: Custom>(&self) -> Option<&T> {
        match self {
            Self::Opaque(opaque) => opaque.downcast_ref(),
            _ => None,
        }
    }
}
