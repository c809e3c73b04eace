//! Texts for people: the display text of a value, and the one for debugging.

use std::fmt::{self, Write};

use crate::data::traversal::{Event, Traversal};
use crate::memory::scratch::Text;
use crate::{Meter, Number, Opaque, Str, Unmetered, Value, cost};

impl Value {
    /// The text that a table shows: `True` or `False`, a string without quotes, a function's name.
    ///
    /// Anything else is as `Display` writes it.
    ///
    /// ```
    /// use vo_value::Value;
    ///
    /// assert_eq!(Value::from(true).display_text(), "True");
    /// assert_eq!(Value::from("a b").display_text(), "a b");
    /// ```
    pub fn display_text(&self) -> Str {
        let Ok(text) = self.display_text_within(&mut Unmetered);
        text
    }

    /// [`display_text`](Self::display_text), with `meter` bounding the work.
    pub fn display_text_within<M: Meter>(&self, meter: &mut M) -> Result<Str, M::Error> {
        Ok(match self {
            Value::Bool(true) => "True".into(),
            Value::Bool(false) => "False".into(),
            Value::String(text) => text.clone(),
            Value::Opaque(opaque) => {
                let text = opaque.custom().display();
                meter.charge(cost::WRITE_ATOM + text.len() / cost::BYTES_WRITTEN)?;
                text
            }
            _ => outline(self, meter, push_json)?,
        })
    }

    /// Compact JSON, with each part that is not data as `@<Class name>`. It is the same on every run.
    ///
    /// The name is the part's [`debug_symbol`](Self::debug_symbol), or else its display text where
    /// that says more than the class does.
    ///
    /// ```
    /// use vo_value::{Array, Value, types};
    ///
    /// let mixed = Array::from(vec![Value::from("a"), Value::from(&types::NUMBER)]);
    /// assert_eq!(Value::from(mixed).debug_string(), r#"["a",@<Type Number>]"#);
    /// ```
    pub fn debug_string(&self) -> Str {
        let Ok(text) = self.debug_string_within(&mut Unmetered);
        text
    }

    /// [`debug_string`](Self::debug_string), with `meter` bounding the work.
    pub fn debug_string_within<M: Meter>(&self, meter: &mut M) -> Result<Str, M::Error> {
        outline(self, meter, |text, atom, meter| match atom {
            Value::Opaque(opaque) => push_tag(text, opaque, meter),
            data => push_json(text, data, meter),
        })
    }

    /// The name of a type, a function or another value that has one. Data has none.
    pub fn debug_symbol(&self) -> Option<Str> {
        match self {
            Value::Opaque(opaque) => opaque.custom().debug_symbol(),
            _ => None,
        }
    }
}

/// The brackets, names and commas of compact JSON, around what `push_atom` writes.
fn outline<M: Meter>(
    root: &Value,
    meter: &mut M,
    push_atom: impl Fn(&mut Text, &Value, &mut M) -> Result<(), M::Error>,
) -> Result<Str, M::Error> {
    let begin = |text: &mut Text, value: &Value, meter: &mut M| match value {
        Value::Array(_) => text.push("[", meter),
        Value::Object(_) => text.push("{", meter),
        atom => push_atom(text, atom, meter),
    };
    let mut text = Text::default();
    begin(&mut text, root, meter)?;
    let mut traversal = Traversal::new(root);
    while let Some(event) = traversal.next(meter)? {
        match event {
            Event::Visit(component) => {
                if component.index > 0 {
                    text.push(",", meter)?;
                }
                if let Some(name) = component.name {
                    push_json(&mut text, &name.clone().into(), meter)?;
                    text.push(":", meter)?;
                }
                begin(&mut text, component.value, meter)?;
            }
            Event::Leave(Value::Array(_)) => text.push("]", meter)?,
            Event::Leave(_) => text.push("}", meter)?,
        }
    }
    Ok(text.into_string().into())
}

fn push_tag<M: Meter>(text: &mut Text, opaque: &Opaque, meter: &mut M) -> Result<(), M::Error> {
    meter.charge(cost::WRITE_ATOM)?;
    let (custom, class) = (opaque.custom(), opaque.custom().class().name());
    let display = || Some(custom.display()).filter(|display| display != class);
    text.push("@<", meter)?;
    text.push(class, meter)?;
    if let Some(name) = custom.debug_symbol().or_else(display) {
        text.push(" ", meter)?;
        text.push(&name, meter)?;
    }
    text.push(">", meter)
}

/// Appends an atomic value as `Display` writes it.
pub(crate) fn push_json<M: Meter>(
    text: &mut Text,
    atom: &Value,
    meter: &mut M,
) -> Result<(), M::Error> {
    meter.charge(cost::WRITE_ATOM)?;
    let before = Number::work();
    let mut sink = Sink {
        text,
        meter,
        outcome: Ok(()),
    };
    // The sink keeps the reason for which formatting stops.
    let _ = write!(sink, "{atom}");
    sink.outcome?;
    meter.charge(Number::work().wrapping_sub(before))
}

struct Sink<'s, M: Meter> {
    text: &'s mut Text,
    meter: &'s mut M,
    outcome: Result<(), M::Error>,
}

impl<M: Meter> Write for Sink<'_, M> {
    fn write_str(&mut self, part: &str) -> fmt::Result {
        let charged = self.meter.charge(part.len() / cost::BYTES_WRITTEN);
        self.outcome = charged.and_then(|()| self.text.push(part, self.meter));
        self.outcome.as_ref().copied().map_err(|_| fmt::Error)
    }
}
