//! An argument that is an object of named options.

use vo_value::{Number, Object, Str, Value};

use crate::error::quote;
use crate::{Context, Count, Error, Kind, Result, cost, describe};

pub(super) struct Options<'o> {
    method: &'static str,
    given: Option<&'o Object>,
}

impl<'o> Options<'o> {
    /// Refuses a name that is not `known`, so that a misspelt option is not silently left at its default.
    pub(super) fn new(
        cx: &mut Context<'_>,
        method: &'static str,
        given: Option<&'o Object>,
        known: &[&str],
    ) -> Result<Self> {
        cx.charge(cost::LOOKUP)?;
        let mut names = given.into_iter().flat_map(Object::names);
        match names.find(|name| !known.contains(&name.as_str())) {
            None => Ok(Self { method, given }),
            Some(name) => {
                let message = format!("`{method}` has no option {}", quote(name));
                Err(Error::new(Kind::Range, message)
                    .with_hint(format!("its options are {}", known.join(", ")))
                    .suggesting(name, known.iter().copied()))
            }
        }
    }

    pub(super) fn text(&self, name: &str) -> Result<Option<&'o Str>> {
        self.get(name, "a string", Value::as_string)
    }

    pub(super) fn count(&self, name: &str) -> Result<Option<usize>> {
        let whole = |number: &Number| {
            let count = Count::of(number).map(Count::get);
            count.ok_or_else(|| Count::out_of_range(self.method, name, number))
        };
        self.get(name, "a number", Value::as_number)?
            .map(whole)
            .transpose()
    }

    /// The `range` exception for the option `name`, which should be `wanted`.
    #[cold]
    pub(super) fn out_of_range(&self, name: &str, wanted: &str) -> Error {
        self.refusal(Kind::Range, name, wanted)
    }

    fn value(&self, name: &str) -> Option<&'o Value> {
        self.given?.get(name)
    }

    fn get<T>(
        &self,
        name: &str,
        class: &str,
        view: fn(&'o Value) -> Option<T>,
    ) -> Result<Option<T>> {
        let typed = |value| view(value).ok_or_else(|| self.refusal(Kind::Type, name, class));
        self.value(name).map(typed).transpose()
    }

    fn refusal(&self, kind: Kind, name: &str, wanted: &str) -> Error {
        let (method, got) = (
            self.method,
            self.value(name).map_or("none".into(), describe),
        );
        Error::new(
            kind,
            format!("`{method}` needs {wanted} for `{name}`, but got {got}"),
        )
    }
}
