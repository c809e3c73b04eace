//! The ambient object, `VO`.

use vo_value::{Comparison, Custom, Opaque, Type, Value};

use crate::table;

/// The class of `VO`, which is its only value.
pub static AMBIENT: Type = Type::new("VO").with_behaviour(&table::AMBIENT);

struct Ambient;

impl Custom for Ambient {
    fn class(&self) -> &'static Type {
        &AMBIENT
    }

    fn total_order(&self, _: &Opaque) -> Comparison {
        std::cmp::Ordering::Equal.into()
    }
}

/// The value of the variable `VO`.
pub fn ambient() -> Value {
    Value::custom(Ambient)
}
