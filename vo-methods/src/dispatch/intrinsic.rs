//! The tags by which the compiler knows the methods that it treats specially.

use std::sync::LazyLock;

use super::{own_methods, types_with_methods};

/// A method that the compiler inlines or looks into. All built-in methods of one name have the same tag.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub enum Intrinsic {
    Plus, Minus, Times, DividedBy, Remainder,
    Equals, LessThan, LessEqual, GreaterEqual, GreaterThan,
    Not, And, Or, OrElse,
    Value, Property, Combine, ArrayOf, ObjectOf, Sequence,
    Map, Filter, Reduce, Any, All, Count, Find,
    If, Try, Lambda, Let, Quote, Compile,
}

/// Each tag once, with the name that its declarations have.
static NAMES: LazyLock<Vec<(Intrinsic, &str)>> = LazyLock::new(|| {
    let methods = types_with_methods().flat_map(own_methods);
    let mut names =
        Vec::from_iter(methods.filter_map(|method| Some((method.intrinsic()?, method.name()))));
    names.sort_unstable_by_key(|&(tag, _)| tag as usize);
    names.dedup();
    names
});

impl Intrinsic {
    /// The tag of the built-in methods called `name`.
    pub fn of(name: &str) -> Option<Self> {
        NAMES
            .iter()
            .find(|(_, own)| *own == name)
            .map(|&(tag, _)| tag)
    }

    /// The name of the methods that have this tag.
    pub fn name(self) -> &'static str {
        NAMES[self as usize].1
    }
}
