//! Operations on whole values, within the budget.

use std::cmp::Ordering;

use vo_value::json::{NonData, WriteError, Writer};
use vo_value::{Array, Comparison, Number, NumberError, Object, Str, Value, heap};

use crate::error::describe;
use crate::{Context, Error, Kind, Limit, Result, cost};

impl Context<'_> {
    /// What `a.equals(b)` gives.
    #[inline]
    pub fn equal(&mut self, a: &Value, b: &Value) -> Result<bool> {
        if let (Value::String(a), Value::String(b)) = (a, b)
            && let Some(short) = b.short()
        {
            return self.charge(1).map(|()| short.matches(a));
        }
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
        self.compute(|digits| operation(a, b, digits))
    }

    /// Runs an operation on numbers under the `Digits` limit, which bounds it, then charges for its work.
    #[inline]
    pub(crate) fn compute<T>(
        &mut self,
        operation: impl FnOnce(usize) -> Result<T, NumberError>,
    ) -> Result<T> {
        let before = Number::work();
        let result = operation(self.max_digits());
        self.charge(Number::work().wrapping_sub(before))?;
        result.map_err(|error| self.number_error(error))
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
        self.charge(8 + text.len() / cost::JSON_PER_STEP)?;
        let steps_left = self.limits().get(Limit::Steps) - self.usage().steps;
        let reader = self.limits().reader().max_bytes(self.memory_left());
        let reader = reader.max_number_steps(usize::try_from(steps_left).unwrap_or(usize::MAX));
        let (held, work) = (heap::held(), Number::work());
        let value = reader.read(text);
        self.charge(Number::work().wrapping_sub(work))?;
        match value {
            Ok(value) => {
                let built = heap::held().wrapping_sub(held).max(0) as usize;
                self.charge(built / cost::BYTES_PER_STEP).map(|()| value)
            }
            Err(error) => {
                // What was built is gone by now, so the worst is assumed.
                let steps = error.offset().saturating_mul(cost::MALFORMED_BYTE);
                let syntax =
                    |error| Error::new(Kind::Syntax, format!("the text is not JSON: {error}"));
                let error = Error::from_json(error, self.limits(), syntax);
                if error.limit().is_none() {
                    self.charge(steps)?;
                }
                Err(error)
            }
        }
    }

    /// Appends `value` to `out` as `writer` says. The text counts as memory while it is written.
    pub fn write_json(&mut self, writer: Writer, value: &Value, out: &mut Vec<u8>) -> Result<()> {
        let start = out.len();
        match writer
            .max_bytes(self.memory_left())
            .write_within(value, out, self)?
        {
            Ok(()) => self.check_memory(out.len() - start),
            Err(error @ WriteError::NotData(_)) => Err(Error::new(Kind::Type, error.to_string())),
            Err(_) => Err(self.exceeded(Limit::Memory)),
        }
    }

    /// The compact JSON of `value`, in which `non_data` says what becomes of functions and the like.
    pub fn json_text(&mut self, value: &Value, non_data: NonData) -> Result<Str> {
        let mut bytes = Vec::with_capacity(32);
        self.write_json(Writer::new().non_data(non_data), value, &mut bytes)?;
        self.charge(8)?;
        // Spare room counts as memory.
        bytes.shrink_to(bytes.len() + 256);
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
        object.prepare_insert(&name, self)?;
        object.insert(name, value);
        Ok(())
    }

    /// The property `name` of `object`, if it has one.
    #[inline]
    pub fn get<'o>(&mut self, object: &'o Object, name: &Str) -> Result<Option<&'o Value>> {
        self.charge(object.lookup_steps(name))?;
        Ok(object.position(name).map(|at| &object.entries()[at].1))
    }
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
