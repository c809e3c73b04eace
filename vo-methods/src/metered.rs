//! Operations on whole values, within the budget.

use std::cmp::Ordering;

use vo_value::json::{NonData, WriteError, Writer};
use vo_value::{Array, Comparison, Number, NumberError, Object, Str, Value};

use crate::error::describe;
use crate::{Context, Error, Kind, Limit, Result};

/// Bytes of JSON that one step reads or writes.
const JSON_PER_STEP: usize = 4;

impl Context<'_> {
    /// What `a.equals(b)` gives.
    #[inline]
    pub fn equal(&mut self, a: &Value, b: &Value) -> Result<bool> {
        a.equals_within(b, self)?.ok_or_else(|| incomparable(a, b))
    }

    /// The total order of two values; `incomparable` where they have none.
    #[inline]
    pub fn order(&mut self, a: &Value, b: &Value) -> Result<Ordering> {
        match a.compare_within(b, self)? {
            Comparison::Ordered(order) => Ok(order),
            _ => Err(incomparable(a, b)),
        }
    }

    /// Runs one of [`Number`]'s operations on two numbers, which it hands the `Digits` limit.
    #[inline]
    pub fn calculate(
        &mut self,
        a: &Number,
        b: &Number,
        operation: impl FnOnce(&Number, &Number, usize) -> Result<Number, NumberError>,
    ) -> Result<Number> {
        self.charge(a.comparison_steps(b))?;
        let result =
            operation(a, b, self.max_digits()).map_err(|error| self.number_error(error))?;
        // A sum of two short numbers whose exponents are far apart is long.
        self.charge(result.comparison_steps(&result))?;
        Ok(result)
    }

    /// The exception or refusal that `error` stands for.
    #[cold]
    pub fn number_error(&self, error: NumberError) -> Error {
        match error {
            NumberError::TooManyDigits => self.exceeded(Limit::Digits),
            NumberError::Syntax => Error::new(Kind::Syntax, error.to_string()),
            _ => Error::new(Kind::Arithmetic, error.to_string()),
        }
    }

    /// The value of a JSON text; `syntax` if it is none.
    pub fn read_json(&mut self, text: &str) -> Result<Value> {
        self.charge(8 + text.len() / JSON_PER_STEP)?;
        let reader = self.limits().reader().max_bytes(self.memory_left());
        let syntax = |error| Error::new(Kind::Syntax, format!("the text is not JSON: {error}"));
        let value = reader.read(text);
        value.map_err(|error| Error::from_json(error, self.limits(), syntax))
    }

    /// Appends `value` to `out` as `writer` says. The text counts as memory while it is written.
    pub fn write_json(&mut self, writer: Writer, value: &Value, out: &mut Vec<u8>) -> Result<()> {
        let start = out.len();
        let written = writer.max_bytes(self.memory_left()).write(value, out);
        let bytes = out.len() - start;
        match written {
            Ok(()) => self.charge(1 + bytes / JSON_PER_STEP),
            Err(error @ WriteError::NotData(_)) => {
                self.charge(1 + bytes / JSON_PER_STEP)?;
                Err(Error::new(Kind::Type, error.to_string()))
            }
            Err(_) => Err(self.exceeded(Limit::Memory)),
        }
    }

    /// The compact JSON of `value`, in which `non_data` says what becomes of functions and the like.
    pub fn json_text(&mut self, value: &Value, non_data: NonData) -> Result<Str> {
        let mut bytes = Vec::new();
        self.write_json(Writer::new().non_data(non_data), value, &mut bytes)?;
        self.charge(8)?;
        let text = String::from_utf8(bytes);
        Ok(text
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into())
            .into())
    }

    /// Appends to a string, in place where nothing else refers to it.
    #[inline]
    pub fn push_text(&mut self, text: &mut Str, tail: &str) -> Result<()> {
        self.reserve(text.growth(tail.len()))?;
        self.charge_text(tail.len())?;
        text.push_str(tail);
        Ok(())
    }

    /// Appends to an array, in place where nothing else refers to it.
    #[inline]
    pub fn push(&mut self, array: &mut Array, element: Value) -> Result<()> {
        self.reserve(array.growth(1))?;
        array.push(element);
        Ok(())
    }

    /// Appends many elements to an array, in place where nothing else refers to it.
    pub fn extend(&mut self, array: &mut Array, tail: &[Value]) -> Result<()> {
        if !tail.is_empty() {
            self.reserve(array.growth(tail.len()))?;
            self.charge(tail.len())?;
            array.extend_from_slice(tail);
        }
        Ok(())
    }

    /// Sets a property, in place where nothing else refers to the object.
    #[inline]
    pub fn insert(&mut self, object: &mut Object, name: Str, value: Value) -> Result<()> {
        self.reserve(object.growth(1))?;
        self.charge(insertion_steps(object))?;
        self.charge_text(name.len())?;
        object.insert(name, value);
        Ok(())
    }

    /// The property `name` of `object`, if it has one.
    #[inline]
    pub fn get<'o>(&mut self, object: &'o Object, name: &Str) -> Result<Option<&'o Value>> {
        self.charge_text(name.len())?;
        Ok(object.position(name).map(|at| &object.entries()[at].1))
    }
}

/// A large table does not fit the processor's caches.
fn insertion_steps(object: &Object) -> usize {
    if object.len() < 4096 { 2 } else { 10 }
}

#[cold]
pub(crate) fn incomparable(a: &Value, b: &Value) -> Error {
    let message = match a {
        Value::Opaque(_) if a.class() == b.class() => {
            let (class, a, b) = (describe(a), a.abridged(40), b.abridged(40));
            format!("{a} and {b} cannot be compared, though each is {class}")
        }
        Value::Opaque(_) => format!("{} cannot be compared with {}", describe(a), describe(b)),
        _ => format!(
            "{} holds values that cannot be compared, such as functions",
            describe(a)
        ),
    };
    Error::new(Kind::Incomparable, message)
}
