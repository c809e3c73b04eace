//! Finding a type's methods.

use std::sync::{LazyLock, OnceLock};

use foldhash::{HashMap, HashMapExt};
use vo_value::{Str, Type, Value, types};

use super::hints;
use crate::error::{describe, quote};
use crate::methods::{BUILT_IN, ambient};
use crate::{Error, Kind, Method, Result};

/// The methods of a custom class, to attach with [`Type::with_behaviour`].
#[derive(Debug)]
pub struct Methods(&'static [&'static [Method]]);

impl Methods {
    /// A table of groups that [`methods!`](crate::methods) declared.
    pub const fn new(groups: &'static [&'static [Method]]) -> Self {
        Self(groups)
    }
}

/// Every built-in type that declares methods, in the order of the reference.
pub fn types_with_methods() -> impl Iterator<Item = &'static Type> {
    BUILT_IN.iter().map(|(class, _)| *class)
}

/// The methods that `class` itself declares.
pub fn own_methods(class: &Type) -> impl Iterator<Item = &'static Method> + use<> {
    let built_in = || BUILT_IN.iter().find(|(own, _)| *own == class);
    let table = class.behaviour::<Methods>();
    let table = table.or_else(|| built_in().map(|(_, table)| *table));
    table
        .map_or(&[][..], |table| table.0)
        .iter()
        .copied()
        .flatten()
}

/// The methods that values of `class` have: its own, then those of the types above it.
pub fn all_methods(class: &Type) -> impl Iterator<Item = &'static Method> {
    class.ancestry().flat_map(own_methods)
}

/// The method `name` of values of `class`.
pub fn find_method(class: &Type, name: &str) -> Option<&'static Method> {
    class
        .ancestry()
        .find_map(|class| Method::named(own_methods(class), name))
}

/// The built-in methods called `name`, each with the type that declares it.
pub fn methods_named(name: &str) -> &'static [(&'static Type, &'static Method)] {
    static INDEX: LazyLock<HashMap<&str, Vec<(&Type, &Method)>>> = LazyLock::new(|| {
        let mut index = HashMap::<_, Vec<_>>::with_capacity(256);
        for class in types_with_methods() {
            for method in own_methods(class) {
                for &name in method.names() {
                    index.entry(name).or_default().push((class, method));
                }
            }
        }
        index
    });
    INDEX.get(name).map_or(&[], Vec::as_slice)
}

/// The `method` exception for a `target` that has no method `name`.
#[cold]
pub fn no_method(target: &Value, name: &Str) -> Error {
    let message = format!("{} has no method {}", describe(target), quote(name));
    hints::for_missing_method(Error::new(Kind::Method, message), target, name)
}

/// A method's name, with the method already found for each class of data.
#[doc(hidden)]
pub struct Selector {
    name: Str,
    found: [Option<&'static Method>; SELECTED.len()],
    /// The first custom class that was met, and its method. Most selectors meet no other.
    custom: OnceLock<(&'static Type, Option<&'static Method>)>,
}

static SELECTED: [&Type; 7] = [
    &types::NULL,
    &types::BOOLEAN,
    &types::NUMBER,
    &types::STRING,
    &types::ARRAY,
    &types::OBJECT,
    &ambient::AMBIENT,
];

impl Selector {
    pub fn new(name: Str) -> Self {
        let own = |class| Method::named(own_methods(class), &name);
        let common = own(&types::VALUE);
        let found = SELECTED.map(|class| own(class).or(common));
        Self {
            name,
            found,
            custom: OnceLock::new(),
        }
    }

    pub fn name(&self) -> &Str {
        &self.name
    }

    #[inline]
    pub fn find(&self, target: &Value) -> Result<&'static Method> {
        let found = match target {
            Value::Null => self.found[0],
            Value::Bool(_) => self.found[1],
            Value::Number(_) => self.found[2],
            Value::String(_) => self.found[3],
            Value::Array(_) => self.found[4],
            Value::Object(_) => self.found[5],
            _ => self.find_for_custom(target.class()),
        };
        found.ok_or_else(|| no_method(target, &self.name))
    }

    fn find_for_custom(&self, class: &'static Type) -> Option<&'static Method> {
        if class == &ambient::AMBIENT {
            return self.found[6];
        }
        let find = || find_method(class, &self.name);
        match *self.custom.get_or_init(|| (class, find())) {
            (first, found) if first == class => found,
            _ => find(),
        }
    }
}
