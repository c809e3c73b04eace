//! Serde in both directions: values as serde's data, and as one of its formats.

mod buffered;
mod deserialize;
mod error;
mod from_value;
mod json_value;
mod name;
mod serialize;
mod to_value;
mod wide;

pub use error::SerdeError;
pub use from_value::from_value;
pub use to_value::to_value;

/// How many composites enclose a value. Serde recurses, so this is bounded far below what a value may hold.
#[derive(Clone, Copy, Default)]
struct Depth(u16);

impl Depth {
    const MAX: u16 = 256;

    fn deeper(self) -> Result<Self, SerdeError> {
        if self.0 == Self::MAX {
            return Err(SerdeError::new(format_args!(
                "nested more than {} levels deep, which is too deep for serde; use vo_value::json for such values",
                Self::MAX
            )));
        }
        Ok(Self(self.0 + 1))
    }
}

fn json_form(opaque: &crate::Opaque) -> Result<crate::Value, SerdeError> {
    let custom = opaque.custom();
    let refusal = || {
        SerdeError::new(format_args!(
            "{} (of class {}) is not data and has no JSON form",
            custom.display(),
            custom.class()
        ))
    };
    custom.json_form().ok_or_else(refusal)
}
