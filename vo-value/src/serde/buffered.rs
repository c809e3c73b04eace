//! Float fields of the types that serde reads through a buffer: flattened, tagged and untagged ones.
//!
//! The buffer is filled before the fields' types are known, and has no place for a wide number. So such a
//! number goes in as [encoded](wide::encode) bytes, which a `Number` reads and a float refuses. Serde
//! builds that refusal with our error type, even where it then tries another variant. We note it there, and
//! read the value again with floats for the numbers under that property's name.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};

use serde::de::Unexpected;

use super::{SerdeError, wide};
use crate::{Number, Str};

/// What the visitor that fills serde's buffer says that it expects.
pub(super) const BUFFER_EXPECTS: &str = "any value";

/// A reading may end at the first refusal, so a map of floats could need one for each of its keys.
/// In the last retry, all wide numbers go into buffers as floats.
const MAX_RETRIES: usize = 32;

#[derive(Default)]
struct Reading {
    retries: usize,
    must_retry: bool,
    /// The properties whose wide numbers a float field has refused.
    float_names: HashSet<Str>,
    /// The number behind each float handed out in a retry, by its bits; `None` if there were several.
    originals: HashMap<u64, Option<Number>>,
}

thread_local! {
    static READING: RefCell<Option<Reading>> = const { RefCell::new(None) };
}

fn with_reading<T>(work: impl FnOnce(&mut Reading) -> Option<T>) -> Option<T> {
    let result = READING.try_with(|reading| work(reading.borrow_mut().as_mut()?));
    result.ok().flatten()
}

fn replace_reading(reading: Option<Reading>) -> Option<Reading> {
    READING.try_with(|own| own.replace(reading)).ok().flatten()
}

/// Calls `read` until no float field refuses a number that a float could stand for.
pub(super) fn with_retries<T>(read: impl Fn() -> T) -> T {
    /// A `Deserialize` implementation may start a reading of its own, or panic.
    struct Restore(Option<Reading>);

    impl Drop for Restore {
        fn drop(&mut self) {
            replace_reading(self.0.take());
        }
    }

    let _outer = Restore(replace_reading(Some(Reading::default())));
    loop {
        let result = read();
        let retry = with_reading(|reading| {
            reading.retries += 1;
            reading.originals.clear();
            std::mem::take(&mut reading.must_retry).then_some(reading.retries)
        });
        if retry.is_none_or(|retries| retries > MAX_RETRIES) {
            return result;
        }
    }
}

/// Asks for another reading, if that `would_differ` from this one.
fn request_retry(would_differ: impl FnOnce(&mut Reading) -> bool) {
    with_reading(|reading| would_differ(reading).then(|| reading.must_retry = true));
}

pub(super) fn is_retry() -> bool {
    with_reading(|reading| Some(reading.retries > 0)) == Some(true)
}

/// The error for a field that `expected` something else, if what it `found` is a wide number.
pub(super) fn refusal(found: Unexpected<'_>, expected: &str) -> Option<SerdeError> {
    let is_float = matches!(expected, "f32" | "f64");
    match found {
        // The newtype hides which number it is. In a retry the bytes go into the buffer bare.
        Unexpected::NewtypeStruct => {
            if is_float {
                request_retry(|reading| reading.retries == 0);
            }
            Some(SerdeError::new(format_args!(
                "a number has too many digits for {expected}; round it first, or keep it as a vo_value::Number"
            )))
        }
        Unexpected::Bytes(bytes) => {
            let (number, name) = wide::decode(bytes)?;
            if is_float && wide::nearest_f64(&number).is_some() {
                request_retry(|reading| reading.float_names.insert(name.into()));
            }
            Some(wide::too_wide(&number, expected))
        }
        _ => None,
    }
}

/// The float to put in a buffer for a wide `number` under the property `name`, if one is wanted there.
pub(super) fn rounded(number: &Number, name: &str) -> Option<f64> {
    let is_wanted = |reading: &mut Reading| {
        (reading.retries == MAX_RETRIES || reading.float_names.contains(name)).then_some(())
    };
    with_reading(is_wanted)?;
    wide::nearest_f64(number).inspect(|&float| remember(float, number))
}

/// Notes that `float` is handed out for `number`, as a `Number` field may be the one to take it.
pub(super) fn remember(float: f64, number: &Number) {
    with_reading(|reading| {
        (reading.retries > 0).then(|| {
            let original = reading.originals.entry(float.to_bits());
            let original = original.or_insert_with(|| Some(number.clone()));
            original.take_if(|original| original != number);
        })
    });
}

/// The number that `float` was handed out for, if this is a retry.
pub(super) fn original(float: f64) -> Option<Result<Number, SerdeError>> {
    let original = with_reading(|reading| reading.originals.get(&float.to_bits()).cloned())?;
    Some(original.ok_or_else(|| {
        SerdeError::new(format_args!(
            "several numbers round to {float} for a float field, so serde cannot pass this one exactly; make that field a vo_value::Number"
        ))
    }))
}
