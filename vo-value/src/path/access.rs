//! The values at a path.

use std::ops::Range;

use super::{Error, Located, Part, Path, position, slice_range};
use crate::data::traversal::Component;
use crate::heap::Held;
use crate::{Array, Meter, Object, Unmetered, Value, cost};

impl Path {
    /// The values at the path, in order. A place that cannot be reached is one error, and the rest follow.
    pub fn access(&self, value: &Value) -> Access {
        Access(Walk::new(self, value, None))
    }

    /// As [`access`](Self::access), each value with the path to it.
    ///
    /// ```
    /// use vo_value::path::{Part, Path};
    /// use vo_value::value;
    ///
    /// let last = Path::from_iter([Part::Index(-1)]).locate(&value!([7, 8])).next().unwrap()?;
    /// assert_eq!(last.value, 8);
    /// assert_eq!(last.path.unwrap()[..], [1]);
    /// # Ok::<(), vo_value::path::Error>(())
    /// ```
    pub fn locate(&self, value: &Value) -> Locate {
        Locate(Walk::new(self, value, Some(Vec::new())))
    }
}

/// The iterator of [`Path::access`].
#[derive(Debug)]
pub struct Access(Walk);

impl Access {
    /// As `next`, if `meter` allows the work.
    pub fn next_within<M: Meter>(
        &mut self,
        meter: &mut M,
    ) -> Result<Option<Result<Value, Error>>, M::Error> {
        self.0.next(meter)
    }
}

impl Iterator for Access {
    type Item = Result<Value, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let Ok(next) = self.next_within(&mut Unmetered);
        next
    }
}

/// The iterator of [`Path::locate`].
#[derive(Debug)]
pub struct Locate(Walk);

impl Locate {
    /// As `next`, if `meter` allows the work.
    pub fn next_within<M: Meter>(
        &mut self,
        meter: &mut M,
    ) -> Result<Option<Result<Located, Error>>, M::Error> {
        let value = match self.0.next(meter)? {
            Some(Ok(value)) => value,
            Some(Err(error)) => return Ok(Some(Err(error))),
            None => return Ok(None),
        };
        let trail = self.0.trail.as_deref().unwrap_or_default();
        meter.reserve(Array::bytes_for(trail.len()))?;
        let path = Some(trail.iter().cloned().collect());
        Ok(Some(Ok(Located { value, path })))
    }
}

impl Iterator for Locate {
    type Item = Result<Located, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let Ok(next) = self.next_within(&mut Unmetered);
        next
    }
}

#[derive(Debug)]
struct Walk {
    path: Path,
    root: Option<Value>,
    forks: Vec<Fork>,
    /// The keys that lead to the present place, if they are wanted.
    trail: Option<Vec<Value>>,
    held: Held,
}

/// A composite whose children [`Part::Each`] is visiting.
#[derive(Debug)]
struct Fork {
    composite: Value,
    visited: usize,
    depth: usize,
}

impl Walk {
    fn new(path: &Path, value: &Value, trail: Option<Vec<Value>>) -> Self {
        Self {
            path: path.clone(),
            root: Some(value.clone()),
            forks: Vec::new(),
            trail,
            held: Held::default(),
        }
    }

    fn next<M: Meter>(&mut self, meter: &mut M) -> Result<Option<Result<Value, Error>>, M::Error> {
        'places: while let Some((mut value, start)) = self.resume(meter)? {
            for depth in start..self.path.parts.len() {
                let part = &self.path.parts[depth];
                meter.charge(steps(part, &value))?;
                if let (Part::Each, Value::Array(_) | Value::Object(_)) = (part, &value) {
                    self.forks.push(Fork {
                        composite: value,
                        visited: 0,
                        depth,
                    });
                    continue 'places;
                }
                value = match child(&value, part, self.trail.as_mut()) {
                    Ok(child) => child,
                    Err(_) if self.path.optional => continue 'places,
                    Err(error) => return Ok(Some(Err(error))),
                };
            }
            let trail = self.trail.as_ref().map_or(0, Vec::capacity);
            (self.held).set(self.forks.capacity() * size_of::<Fork>() + trail * size_of::<Value>());
            return Ok(Some(Ok(value)));
        }
        Ok(None)
    }

    /// The next value that the rest of the path is to be followed from, and how many parts lead to it.
    fn resume<M: Meter>(&mut self, meter: &mut M) -> Result<Option<(Value, usize)>, M::Error> {
        if let Some(root) = self.root.take() {
            return Ok(Some((root, 0)));
        }
        while let Some(fork) = self.forks.last_mut() {
            meter.charge(1)?;
            let at = fork.visited;
            fork.visited += 1;
            let Some(Component { name, value, .. }) = Component::of(&fork.composite, at) else {
                self.forks.pop();
                continue;
            };
            if let Some(trail) = &mut self.trail {
                trail.truncate(fork.depth);
                trail.push(name.map_or(at.into(), |name| name.clone().into()));
            }
            return Ok(Some((value.clone(), fork.depth + 1)));
        }
        Ok(None)
    }
}

/// What following `part` from `value` costs.
pub(super) fn steps(part: &Part, value: &Value) -> usize {
    match (part, value) {
        (Part::Name(name), Value::Object(object)) => cost::PATH_PART + object.lookup_steps(name),
        (Part::Slice(..), _) => cost::PATH_SLICE,
        _ => cost::PATH_PART,
    }
}

fn child(value: &Value, part: &Part, trail: Option<&mut Vec<Value>>) -> Result<Value, Error> {
    let record = |key: &dyn Fn() -> Value| trail.into_iter().for_each(|trail| trail.push(key()));
    match (part, value) {
        (Part::Name(name), Value::Object(object)) => {
            record(&|| name.clone().into());
            Ok(object.get(name).cloned().unwrap_or_default())
        }
        (Part::Index(index), Value::Array(array)) => {
            let at = position(*index, array.len())?;
            // Where `usize` has 32 bits, `at` may be less than the index that was given.
            record(&|| (*index).max(at as i64).into());
            Ok(array.get(at).cloned().unwrap_or_default())
        }
        (Part::BigIndex(index), Value::Array(array)) if index.is_negative() => {
            Err(Error::BigIndex(index.clone(), array.len()))
        }
        (Part::BigIndex(index), Value::Array(_)) => {
            record(&|| index.clone().into());
            Ok(Value::Null)
        }
        (Part::Slice(from, upto), Value::Array(array)) => {
            let range = slice_range(*from, *upto, array.len());
            record(&|| slice_key(&range));
            Ok(array.slice(range).into())
        }
        (Part::Slice(from, upto), Value::String(text)) => {
            let range = slice_range(*from, *upto, text.char_count());
            record(&|| slice_key(&range));
            Ok(text.slice(range).into())
        }
        _ => Err(Error::Class(part.clone(), value.class())),
    }
}

fn slice_key(range: &Range<usize>) -> Value {
    Object::from_iter([("from", range.start.into()), ("upto", range.end.into())]).into()
}
