//! The error of a conversion through serde.

use std::fmt::{self, Display};

use serde::de::{Expected, Unexpected};

use super::buffered;

/// Why a Rust value could not become a [`Value`](crate::Value), or the reverse, and where in it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SerdeError(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    message: String,
    pointer: String,
}

impl SerdeError {
    #[cold]
    pub(super) fn new(message: impl Display) -> Self {
        Self(Box::new(Details {
            message: message.to_string(),
            pointer: String::new(),
        }))
    }

    /// The same error, as seen from the composite that holds its place under `key`.
    #[cold]
    pub(super) fn under(mut self, key: impl Display) -> Self {
        let token = key.to_string().replace('~', "~0").replace('/', "~1");
        self.0.pointer.insert_str(0, &format!("/{token}"));
        self
    }

    /// The JSON Pointer of the part that failed, which is empty for the whole value.
    pub fn pointer(&self) -> &str {
        &self.0.pointer
    }
}

impl Display for SerdeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.pointer() {
            "" => f.write_str(&self.0.message),
            pointer => write!(f, "at {pointer}: {}", self.0.message),
        }
    }
}

impl std::error::Error for SerdeError {}

impl serde::ser::Error for SerdeError {
    fn custom<T: Display>(message: T) -> Self {
        Self::new(message)
    }
}

impl serde::de::Error for SerdeError {
    fn custom<T: Display>(message: T) -> Self {
        Self::new(message)
    }

    fn invalid_type(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        buffered::refusal(found, &expected.to_string()).unwrap_or_else(|| {
            Self::new(format_args!("invalid type: {found}, expected {expected}"))
        })
    }
}
