//! What a host's number becomes when no [`Number`](crate::Number) has its value.

use crate::{Custom, Str, Type, Value};

/// It is not data, so computing with it or writing it is an error where `null` would pass unseen.
struct InvalidNumber(Str);

static INVALID_NUMBER: Type = Type::new("InvalidNumber");

impl Custom for InvalidNumber {
    fn class(&self) -> &'static Type {
        &INVALID_NUMBER
    }

    fn display(&self) -> Str {
        self.0.clone()
    }
}

#[cold]
pub(crate) fn invalid_number(source: impl ToString) -> Value {
    Value::custom(InvalidNumber(source.to_string().into()))
}
