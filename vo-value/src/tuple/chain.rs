//! Chains: names joined by dots, which lead to a component at any depth.

use crate::data::traversal::{Component, Event, Traversal};
use crate::json::display::push_json;
use crate::memory::scratch::{List, Text};
use crate::{Meter, Str, Unmetered, Value, cost};

/// The column of a table for rows that are atomic. A property of this name is quoted in a chain.
pub(super) const WHOLE: &str = "*";

/// Why a chain leads to no component.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ChainError {
    /// The text is no chain.
    #[error("the chain has an empty or wrongly quoted name at byte {offset}")]
    #[non_exhaustive]
    Syntax {
        /// Where the malformed name starts, in bytes.
        offset: usize,
    },
    /// A name along the chain is absent.
    #[error("no component {} at byte {offset} of the chain", Value::from(.name.clone()).abridged(60))]
    #[non_exhaustive]
    Missing {
        /// The name, without quotes.
        name: Str,
        /// Where it starts, in bytes.
        offset: usize,
    },
}

impl Value {
    /// The component that `chain` leads to, through objects and arrays.
    ///
    /// A chain is names or indexes joined by dots. Any name may be written as a JSON string, and one
    /// that is empty, holds a dot or starts with `"` must be.
    ///
    /// ```
    /// let config: vo_value::Value = r#"{"hosts": [{"a.b": 7}]}"#.parse()?;
    /// assert_eq!(config.chain(r#"hosts.0."a.b""#)?.as_i64(), Some(7));
    /// assert!(config.chain("hosts.1").is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn chain(&self, chain: &str) -> Result<&Value, ChainError> {
        // Reading goes on past an absent name: whether a text is a chain must not depend on the value.
        let mut found = Ok(self);
        let mut offset = 0;
        while offset <= chain.len() {
            let (name, len) = first_name(&chain[offset..]).ok_or(ChainError::Syntax { offset })?;
            found = found.and_then(|parent| {
                component(parent, &name).ok_or(ChainError::Missing { name, offset })
            });
            offset += len + 1;
        }
        found
    }

    /// The chains of all components at every depth, a parent before its children.
    ///
    /// ```
    /// let value: vo_value::Value = r#"{"a": {"b": 1}, "c": [2]}"#.parse()?;
    /// assert_eq!(value.embedded_components(), ["a", "a.b", "c", "c.0"]);
    /// assert_eq!(value.simple_components(), ["a.b", "c.0"]);
    /// # Ok::<(), vo_value::json::Error>(())
    /// ```
    pub fn embedded_components(&self) -> Vec<Str> {
        let Ok(chains) = self.embedded_components_within(&mut Unmetered);
        chains
    }

    /// [`embedded_components`](Self::embedded_components), with `meter` bounding the work.
    pub fn embedded_components_within<M: Meter>(
        &self,
        meter: &mut M,
    ) -> Result<Vec<Str>, M::Error> {
        chains_where(self, |_| true, meter)
    }

    /// The chains of the components at every depth that are atomic.
    pub fn simple_components(&self) -> Vec<Str> {
        let Ok(chains) = self.simple_components_within(&mut Unmetered);
        chains
    }

    /// [`simple_components`](Self::simple_components), with `meter` bounding the work.
    pub fn simple_components_within<M: Meter>(&self, meter: &mut M) -> Result<Vec<Str>, M::Error> {
        chains_where(self, Value::is_atomic, meter)
    }
}

/// The name that `chain` starts with, and its length as written. A dot or the end follows it.
fn first_name(chain: &str) -> Option<(Str, usize)> {
    if !chain.starts_with('"') {
        let len = chain.find('.').unwrap_or(chain.len());
        return (len > 0).then(|| (chain[..len].into(), len));
    }
    let mut closing = 1;
    loop {
        match chain.as_bytes().get(closing)? {
            b'"' => break,
            b'\\' => closing += 2,
            _ => closing += 1,
        }
    }
    let (quoted, rest) = chain.split_at(closing + 1);
    match quoted.parse() {
        Ok(Value::String(name)) if rest.is_empty() || rest.starts_with('.') => {
            Some((name, quoted.len()))
        }
        _ => None,
    }
}

fn component<'v>(parent: &'v Value, name: &str) -> Option<&'v Value> {
    match parent {
        Value::Object(object) => object.get(name),
        // An index has one spelling, as it has in the array's tuple.
        Value::Array(array) if name == "0" || !name.starts_with(['0', '+']) => {
            array.get(name.parse::<usize>().ok()?)
        }
        _ => None,
    }
}

fn chains_where<M: Meter>(
    root: &Value,
    is_wanted: impl Fn(&Value) -> bool,
    meter: &mut M,
) -> Result<Vec<Str>, M::Error> {
    let mut chains = List::default();
    for_each_chain(root, meter, |chain, value, meter| {
        if is_wanted(value) {
            meter.reserve(Str::new().growth(chain.len()))?;
            chains.push(Str::from(chain), meter)?;
        }
        Ok(())
    })?;
    Ok(chains.into_vec())
}

/// Visits each component of `root` with its chain, a parent before its children.
pub(super) fn for_each_chain<'v, M: Meter>(
    root: &'v Value,
    meter: &mut M,
    mut visit: impl FnMut(&str, &'v Value, &mut M) -> Result<(), M::Error>,
) -> Result<(), M::Error> {
    let mut chain = Text::default();
    // The length of the chain of each compound value under way, below the root.
    let mut parents = List::default();
    let mut traversal = Traversal::new(root);
    while let Some(event) = traversal.next(meter)? {
        let Event::Visit(component) = event else {
            parents.pop();
            continue;
        };
        chain.truncate(parents.last().copied().unwrap_or(0));
        push_name(&mut chain, component, meter)?;
        visit(&chain, component.value, meter)?;
        if component.value.is_compound() {
            parents.push(chain.len(), meter)?;
        }
    }
    Ok(())
}

fn push_name<M: Meter>(
    chain: &mut Text,
    component: Component<'_>,
    meter: &mut M,
) -> Result<(), M::Error> {
    meter.charge(cost::CHAIN_NAME)?;
    if !chain.is_empty() {
        chain.push(".", meter)?;
    }
    match component.name {
        None => chain.push(itoa::Buffer::new().format(component.index), meter),
        Some(name) if needs_quotes(name) => push_json(chain, &name.clone().into(), meter),
        Some(name) => chain.push(name, meter),
    }
}

fn needs_quotes(name: &str) -> bool {
    name.is_empty() || name == WHOLE || name.starts_with('"') || name.contains('.')
}
