//! The objects that stand for arrays and for values of algebraic data types.

use crate::data::traversal::{Event, Traversal};
use crate::memory::scratch::List;
use crate::{Meter, Object, Str, Unmetered, Value, cost};

/// The name of the property that holds a constructor's name.
const TAG: &str = "!";

/// The most bytes that a field's name holds besides the constructor's: its index, and a buffer.
const FIELD_NAME_BYTES: usize = 96;

impl Value {
    /// The value with each array, at every depth, as an object whose names are the indexes.
    ///
    /// ```
    /// let nested: vo_value::Value = "[1, [2]]".parse()?;
    /// assert_eq!(nested.to_tuple().to_string(), r#"{"0":1,"1":{"0":2}}"#);
    /// # Ok::<(), vo_value::json::Error>(())
    /// ```
    #[must_use]
    pub fn to_tuple(&self) -> Value {
        let Ok(tuple) = self.to_tuple_within(&mut Unmetered);
        tuple
    }

    /// [`to_tuple`](Self::to_tuple), with `meter` bounding the work.
    pub fn to_tuple_within<M: Meter>(&self, meter: &mut M) -> Result<Value, M::Error> {
        // Converted values whose parents are still under way.
        let mut converted = List::default();
        let mut traversal = Traversal::new(self);
        while let Some(event) = traversal.next(meter)? {
            let value = match event {
                Event::Visit(component) if component.value.is_compound() => continue,
                Event::Visit(component) => component.value.clone(),
                Event::Leave(Value::Object(object)) => {
                    // A large object hashes its names.
                    meter.charge(
                        object
                            .names()
                            .map(|name| name.len() / cost::BYTES_COMPARED)
                            .sum(),
                    )?;
                    gather(object.names().cloned(), &mut converted, meter)?
                }
                Event::Leave(array) => {
                    let indexes = 0..array.as_array().map_or(0, |array| array.len());
                    let names = indexes.map(|index| itoa::Buffer::new().format(index).into());
                    gather(names, &mut converted, meter)?
                }
            };
            converted.push(value, meter)?;
        }
        Ok(converted.pop().unwrap_or_else(|| self.clone()))
    }

    /// A value of an algebraic data type: an object of the `constructor`'s name and its numbered `fields`.
    ///
    /// ```
    /// let pair = vo_value::Value::construct("Pair", &[1.into(), 2.into()]);
    /// assert_eq!(pair.to_string(), r#"{"!":"Pair","Pair_0":1,"Pair_1":2}"#);
    /// ```
    pub fn construct(constructor: &str, fields: &[Value]) -> Value {
        let Ok(value) = Self::construct_within(constructor, fields, &mut Unmetered);
        value
    }

    /// [`construct`](Self::construct), with `meter` bounding the work.
    pub fn construct_within<M: Meter>(
        constructor: &str,
        fields: &[Value],
        meter: &mut M,
    ) -> Result<Value, M::Error> {
        let count = fields.len() + 1;
        let names = count.saturating_mul(constructor.len() + FIELD_NAME_BYTES);
        meter.reserve(Object::bytes_for(count).saturating_add(names))?;
        let mut entries = Vec::with_capacity(count);
        entries.push((Str::from(TAG), Value::from(constructor)));
        for (index, field) in fields.iter().enumerate() {
            let name = [constructor, "_", itoa::Buffer::new().format(index)].concat();
            entries.push((name.into(), field.clone()));
        }
        Ok(Object::from_distinct(entries).into())
    }
}

/// The object that gives `names` to as many values off the end of `converted`.
fn gather<M: Meter>(
    names: impl ExactSizeIterator<Item = Str>,
    converted: &mut List<Value>,
    meter: &mut M,
) -> Result<Value, M::Error> {
    meter.reserve(Object::bytes_for(names.len()))?;
    meter.charge(names.len() * cost::BUILD_PROPERTY)?;
    let first = converted.len() - names.len();
    let values = converted[first..].iter_mut().map(std::mem::take);
    let object = Object::from_distinct(names.zip(values).collect());
    converted.truncate(first);
    Ok(object.into())
}
