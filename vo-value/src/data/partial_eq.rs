//! Comparing a value with one of Rust's scalars, as in `order["qty"] == 2`.

use crate::{Number, Value};

macro_rules! equal_when {
    ($($scalar:ty),*: |$value:ident, $other:ident| $test:expr) => {$(
        impl PartialEq<$scalar> for Value {
            fn eq(&self, $other: &$scalar) -> bool {
                let $value = self;
                $test
            }
        }

        impl PartialEq<$scalar> for &Value {
            fn eq(&self, other: &$scalar) -> bool {
                <Value as PartialEq<$scalar>>::eq(self, other)
            }
        }
    )*};
}

equal_when!(bool: |value, other| value.as_bool() == Some(*other));
equal_when!(String: |value, other| value.as_str() == Some(other));
equal_when!(f32: |value, other| value.as_number().is_some_and(|n| Number::from_f32(*other).as_ref() == Some(n)));
equal_when!(f64: |value, other| value.as_number().is_some_and(|n| Number::from_f64(*other).as_ref() == Some(n)));
equal_when!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize: |value, other| {
    value.as_number() == Some(&Number::from(*other))
});

impl PartialEq<str> for Value {
    fn eq(&self, other: &str) -> bool {
        self.as_str() == Some(other)
    }
}

impl PartialEq<&str> for Value {
    fn eq(&self, other: &&str) -> bool {
        self.as_str() == Some(other)
    }
}
