//! Replacing the values at a path.
//!
//! Each composite on the way down is opened and waits on a stack. Its child is moved out, so what nothing
//! else refers to changes in place.

use std::ops::Range;
use std::{mem, vec};

use super::access::steps;
use super::{Error, Part, Path, position, slice_range};
use crate::heap::Held;
use crate::{Array, Meter, Object, Str, Unmetered, Value, cost};

/// What [`Path::update_within`] is to put in the place of a value.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Replacement {
    /// One value.
    One(Value),
    /// Any number of values.
    Many(Array),
}

impl Replacement {
    fn first(self) -> Option<Value> {
        match self {
            Self::One(value) => Some(value),
            Self::Many(values) => values.first().cloned(),
        }
    }
}

impl Path {
    /// `value` with each value at the path replaced by the outputs of `replace`.
    ///
    /// Under [`Part::Each`] in an array all the outputs are spliced in. Elsewhere the first takes the place,
    /// and none deletes it. An absent property is handed over as null, and stays absent if null comes back.
    pub fn update<I: IntoIterator<Item = Value>>(
        &self,
        value: Value,
        mut replace: impl FnMut(Value) -> I,
    ) -> Result<Value, Error> {
        let Ok(result) = self.update_within(value, &mut Unmetered, |_, old, most| {
            let outputs = replace(old).into_iter().take(most);
            Ok(Replacement::Many(outputs.collect()))
        });
        result
    }

    /// As [`update`](Self::update), if `meter` allows the work. `replace` is also told how many outputs are of use.
    pub fn update_within<M: Meter>(
        &self,
        value: Value,
        meter: &mut M,
        replace: impl FnMut(&mut M, Value, usize) -> Result<Replacement, M::Error>,
    ) -> Result<Result<Value, Error>, M::Error> {
        match self.rebuild(value, meter, replace) {
            Ok(value) => Ok(Ok(value)),
            Err(Stop::Path(error)) => Ok(Err(error)),
            Err(Stop::Meter(error)) => Err(error),
        }
    }

    fn rebuild<M: Meter>(
        &self,
        value: Value,
        meter: &mut M,
        mut replace: impl FnMut(&mut M, Value, usize) -> Result<Replacement, M::Error>,
    ) -> Result<Value, Stop<M::Error>> {
        let (mut opened, mut held) = (Vec::<Opened>::new(), Held::default());
        let mut next = Move::Down(value);
        loop {
            next = match (next, self.parts.get(opened.len())) {
                (Move::Down(value), Some(part)) => {
                    meter.charge(2 * steps(part, &value))?;
                    match mismatch(&value, part) {
                        Some(_) if self.optional => Move::Up(Replacement::One(value)),
                        Some(error) => return Err(Stop::Path(error)),
                        None => {
                            let next = open(meter, value, part, &mut opened)?;
                            held.set(opened.capacity() * size_of::<Opened>());
                            next
                        }
                    }
                }
                (Move::Down(value), None) => {
                    let splices = matches!(opened.last(), Some(Opened::Elements { .. }));
                    Move::Up(replace(meter, value, if splices { usize::MAX } else { 1 })?)
                }
                (Move::Up(replacement), _) => match opened.pop() {
                    Some(parent) => parent.receive(meter, replacement, &mut opened)?,
                    None => return Ok(replacement.first().unwrap_or_default()),
                },
            };
        }
    }
}

enum Stop<E> {
    Path(Error),
    Meter(E),
}

impl<E> From<E> for Stop<E> {
    fn from(error: E) -> Self {
        Self::Meter(error)
    }
}

enum Move {
    /// Follows the next part from this value.
    Down(Value),
    /// Hands this to the composite that was opened last.
    Up(Replacement),
}

/// A composite that waits for what replaces one of its children.
enum Opened {
    Property(Object, Str),
    Element(Array, usize),
    ArraySlice(Array, Range<usize>),
    StringSlice(Str, Range<usize>),
    Elements {
        done: Array,
        rest: vec::IntoIter<Value>,
        held: Held,
    },
    Properties {
        done: Vec<(Str, Value)>,
        name: Str,
        rest: vec::IntoIter<(Str, Value)>,
        held: Held,
    },
}

/// Why `part` names no place in `value` that can be replaced.
fn mismatch(value: &Value, part: &Part) -> Option<Error> {
    match (part, value) {
        (Part::Index(index), Value::Array(array)) => {
            let inside = position(*index, array.len()).is_ok_and(|at| at < array.len());
            (!inside).then_some(Error::Index(*index, array.len()))
        }
        (Part::BigIndex(index), Value::Array(array)) => {
            Some(Error::BigIndex(index.clone(), array.len()))
        }
        (Part::Name(_) | Part::Each, Value::Object(_))
        | (Part::Slice(..) | Part::Each, Value::Array(_))
        | (Part::Slice(..), Value::String(_)) => None,
        _ => Some(Error::Class(part.clone(), value.class())),
    }
}

fn open<M: Meter>(
    meter: &mut M,
    value: Value,
    part: &Part,
    opened: &mut Vec<Opened>,
) -> Result<Move, Stop<M::Error>> {
    let (parent, child) = match (part, value) {
        (Part::Name(name), Value::Object(mut object)) => {
            meter.reserve(object.growth(0))?;
            let child = object.get_mut(name).map(mem::take).unwrap_or_default();
            (Opened::Property(object, name.clone()), child)
        }
        (Part::Index(index), Value::Array(mut array)) => {
            let at = position(*index, array.len()).map_err(Stop::Path)?;
            meter.reserve(array.growth(0))?;
            let child = mem::take(&mut array.make_mut()[at]);
            (Opened::Element(array, at), child)
        }
        (Part::Slice(from, upto), Value::Array(array)) => {
            let range = slice_range(*from, *upto, array.len());
            let child = array.slice(range.clone()).into();
            (Opened::ArraySlice(array, range), child)
        }
        (Part::Slice(from, upto), Value::String(text)) => {
            let range = slice_range(*from, *upto, text.char_count());
            let child = text.slice(range.clone()).into();
            (Opened::StringSlice(text, range), child)
        }
        (Part::Each, Value::Array(array)) => {
            let bytes = Array::bytes_for(array.len());
            meter.reserve(bytes + array.growth(0))?;
            let done = Array::with_capacity(array.len());
            return Ok(next_element(
                done,
                array.into_iter(),
                Held::new(bytes),
                opened,
            ));
        }
        (Part::Each, Value::Object(object)) => {
            let bytes = Object::bytes_for(object.len());
            meter.reserve(bytes + object.growth(0))?;
            let (done, held) = (Vec::with_capacity(object.len()), Held::new(2 * bytes));
            return Ok(next_property(done, object.into_iter(), held, opened));
        }
        (_, value) => return Err(Stop::Path(Error::Class(part.clone(), value.class()))),
    };
    opened.push(parent);
    Ok(Move::Down(child))
}

fn next_element(
    done: Array,
    mut rest: vec::IntoIter<Value>,
    held: Held,
    opened: &mut Vec<Opened>,
) -> Move {
    let Some(element) = rest.next() else {
        return Move::Up(Replacement::One(done.into()));
    };
    opened.push(Opened::Elements { done, rest, held });
    Move::Down(element)
}

fn next_property(
    done: Vec<(Str, Value)>,
    mut rest: vec::IntoIter<(Str, Value)>,
    held: Held,
    opened: &mut Vec<Opened>,
) -> Move {
    let Some((name, value)) = rest.next() else {
        return Move::Up(Replacement::One(Object::from_distinct(done).into()));
    };
    opened.push(Opened::Properties {
        done,
        name,
        rest,
        held,
    });
    Move::Down(value)
}

impl Opened {
    fn receive<M: Meter>(
        self,
        meter: &mut M,
        replacement: Replacement,
        opened: &mut Vec<Self>,
    ) -> Result<Move, Stop<M::Error>> {
        meter.charge(1)?;
        let whole = match self {
            Self::Property(object, name) => {
                with_property(meter, object, name, replacement.first())?
            }
            Self::Element(mut array, at) => match replacement.first() {
                Some(element) => {
                    array.make_mut()[at] = element;
                    array.into()
                }
                None => spliced(meter, &array, at..at + 1, &[])?,
            },
            Self::ArraySlice(array, range) => match replacement.first() {
                Some(Value::Array(middle)) => spliced(meter, &array, range, &middle)?,
                None => spliced(meter, &array, range, &[])?,
                Some(other) => return Err(wrong_slice(array.into(), &other)),
            },
            Self::StringSlice(text, range) => match replacement.first() {
                Some(Value::String(middle)) => spliced_text(meter, &text, range, &middle)?,
                None => spliced_text(meter, &text, range, "")?,
                Some(other) => return Err(wrong_slice(text.into(), &other)),
            },
            Self::Elements {
                mut done,
                rest,
                held,
            } => {
                let elements = match &replacement {
                    Replacement::One(element) => std::slice::from_ref(element),
                    Replacement::Many(elements) => elements,
                };
                meter.reserve(done.growth(elements.len()))?;
                done.extend_from_slice(elements);
                return Ok(next_element(done, rest, held, opened));
            }
            Self::Properties {
                mut done,
                name,
                rest,
                held,
            } => {
                meter.charge(name.len() / cost::BYTES_LOOKED_UP)?;
                done.extend(replacement.first().map(|value| (name, value)));
                return Ok(next_property(done, rest, held, opened));
            }
        };
        Ok(Move::Up(Replacement::One(whole)))
    }
}

fn wrong_slice<E>(whole: Value, replacement: &Value) -> Stop<E> {
    Stop::Path(Error::Replacement(whole.class(), replacement.class()))
}

fn with_property<M: Meter>(
    meter: &mut M,
    mut object: Object,
    name: Str,
    value: Option<Value>,
) -> Result<Value, M::Error> {
    match (object.contains(&name), value) {
        (false, None | Some(Value::Null)) => {}
        (present, Some(value)) => {
            if !present {
                object.prepare_insert(&name, meter)?;
            }
            object.insert(name, value);
        }
        (true, None) => {
            let steps = |name: &Str| cost::CHANGE_PROPERTY + name.len() / cost::BYTES_LOOKED_UP;
            meter.charge(object.names().map(steps).sum())?;
            object.remove(&name);
        }
    }
    Ok(object.into())
}

fn spliced<M: Meter>(
    meter: &mut M,
    array: &[Value],
    range: Range<usize>,
    middle: &[Value],
) -> Result<Value, M::Error> {
    meter.reserve(Array::bytes_for(array.len() - range.len() + middle.len()))?;
    Ok(Array::from([&array[..range.start], middle, &array[range.end..]].concat()).into())
}

fn spliced_text<M: Meter>(
    meter: &mut M,
    text: &Str,
    range: Range<usize>,
    middle: &str,
) -> Result<Value, M::Error> {
    meter.reserve(text.len() + middle.len())?;
    let (before, after) = (
        text.slice(0..range.start),
        text.slice(range.end..usize::MAX),
    );
    Ok([&before, middle, &after].concat().into())
}
