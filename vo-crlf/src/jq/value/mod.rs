//! Our values, as jaq needs them.

mod arithmetic;
pub(super) mod index;
pub(super) mod update;

use std::cmp::Ordering;
use std::fmt;

use jaq_core::box_iter::BoxIter;
use jaq_core::path::Opt;
use jaq_core::val::Range;
use jaq_core::{ValR, ValX};
use vo_expr::Fragment;
use vo_methods::{Context, Error, Kind, Result, describe};
use vo_value::json::NonData;
use vo_value::{Array, Number, Object, Str, Value};

use super::budget::{self, Charge};
use crate::jq::cost;

#[derive(Clone)]
pub(super) struct Val {
    pub(super) value: Value,
    pub(super) origin: Origin,
    _charge: Charge,
}

/// Where a value came from. No filter can see it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Origin {
    None,
    /// It is the end of a path of this length, which jaq keeps as a list that it drops by recursion.
    Reached(u32),
    /// The filter threw it with `error`.
    Raised,
    /// It is the message of a built-in exception.
    Fault(Kind),
    /// It is the label with this number.
    Label(u32),
    /// It was thrown by the term whose span has this number.
    At(u32),
}

impl Val {
    pub(super) fn with_origin(mut self, origin: Origin) -> Self {
        self.origin = origin;
        self
    }

    pub(super) fn fault(kind: Kind, message: Value) -> Self {
        Self::from(message).with_origin(Origin::Fault(kind))
    }

    /// The exception that VO sees when this is thrown. Within jq a fault is its bare message.
    pub(super) fn into_error(self, source: &Fragment) -> Error {
        match (self.origin, self.value.as_str()) {
            (Origin::Raised, _) | (_, None) => source.blame(Error::throw(self.value)),
            (Origin::Fault(kind), Some(message)) => source.error(kind, message),
            (_, Some(message)) => source.error(Kind::Type, message),
        }
    }

    /// A string that jaq has built already. Charging afterwards is safe, as it is no larger than what it was built from.
    fn charged_text(text: &str) -> Self {
        let affordable = text.len() < 64 || budget::with(|cx| cx.reserve(text.len())).is_ok();
        Value::from(if affordable { text } else { "" }).into()
    }
}

/// Runs `task` with the context, and makes its exception one of jq's.
#[inline]
pub(super) fn attempt<T>(task: impl FnOnce(&mut Context<'_>) -> Result<T>) -> ValR<T, Val> {
    budget::with(|cx| cx.charge(1).and_then(|()| task(cx))).map_err(thrown)
}

/// As [`attempt`], for a task that gives a value.
#[inline]
pub(super) fn compute<T: Into<Value>>(
    task: impl FnOnce(&mut Context<'_>) -> Result<T>,
) -> ValR<Val> {
    attempt(task).map(|value| value.into().into())
}

#[cold]
fn thrown(exception: Option<Error>) -> jaq_core::Error<Val> {
    budget::tick(cost::CATCH);
    let kind = exception.as_ref().and_then(Error::kind);
    let message = exception.and_then(|error| error.thrown()?.get("message").cloned());
    jaq_core::Error::new(Val::fault(
        kind.unwrap_or(Kind::Type),
        message.unwrap_or_default(),
    ))
}

/// The `type` exception for a `value` that is not what `filter` needs.
#[cold]
pub(super) fn wrong_type(filter: &str, wanted: &str, value: &Value) -> Error {
    Error::new(
        Kind::Type,
        format!("{filter} needs {wanted}, but got {}", describe(value)),
    )
}

pub(super) fn as_text(cx: &mut Context<'_>, value: &Value) -> Result<Str> {
    let form = match value {
        Value::Opaque(opaque) => opaque.custom().json_form(),
        _ => None,
    };
    match form.as_ref().unwrap_or(value) {
        Value::String(text) => Ok(text.clone()),
        other => json_text(cx, other, NonData::Bare),
    }
}

/// As VO writes JSON, except that jq also escapes U+007F.
pub(super) fn json_text(cx: &mut Context<'_>, value: &Value, non_data: NonData) -> Result<Str> {
    let text = cx.json_text(value, non_data)?;
    if !text.contains('\x7f') {
        return Ok(text);
    }
    cx.reserve(text.len() * 6)?;
    Ok(text.replace('\x7f', r"\u007f").as_str().into())
}

impl From<Value> for Val {
    #[inline]
    fn from(value: Value) -> Self {
        Self {
            value,
            origin: Origin::None,
            _charge: Charge::new(cost::SLOT_BYTES),
        }
    }
}

macro_rules! from_scalars {
    ($($type:ty, |$scalar:ident| $value:expr;)*) => {$(
        impl From<$type> for Val {
            #[inline]
            fn from($scalar: $type) -> Self {
                Value::from($value).into()
            }
        }
    )*};
}

from_scalars! {
    bool, |truth| truth;
    isize, |integer| integer as i64;
    usize, |count| count;
    f64, |float| from_float(float);
}

/// As jq prints them, an infinity is the largest float and NaN is null.
pub(super) fn from_float(float: f64) -> Value {
    Number::from_f64(float.clamp(f64::MIN, f64::MAX)).map_or(Value::Null, Value::from)
}

impl From<String> for Val {
    #[inline]
    fn from(text: String) -> Self {
        Self::charged_text(&text)
    }
}

/// A slice as a part of a path.
impl From<Range<Val>> for Val {
    fn from(range: Range<Val>) -> Self {
        let end = |end: Option<Val>| end.map_or(Value::Null, |end| end.value);
        let ends = [("start", end(range.start)), ("end", end(range.end))];
        Value::from(Object::from_iter(ends)).into()
    }
}

impl FromIterator<Val> for Val {
    fn from_iter<I: IntoIterator<Item = Val>>(elements: I) -> Self {
        let mut array = Array::new();
        for element in elements {
            let growth = array.growth(1);
            if !budget::tick(1) || growth > 0 && budget::with(|cx| cx.reserve(growth)).is_err() {
                break;
            }
            array.push(element.value);
        }
        Value::from(array).into()
    }
}

/// For jaq's own messages.
impl fmt::Display for Val {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        budget::tick(cost::CATCH);
        f.write_str(&describe(&self.value))
    }
}

impl PartialEq for Val {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        budget::tick(1);
        let equal = budget::with(|cx| cx.equal(&self.value, &other.value));
        equal.unwrap_or_else(|incomparable| incomparable.is_none())
    }
}

impl Eq for Val {}

impl PartialOrd for Val {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Once the run is stopped everything compares equal, which could make a sort panic. So nothing may sort by this.
impl Ord for Val {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        budget::tick(1);
        budget::with(|cx| cx.order(&self.value, &other.value)).unwrap_or(Ordering::Equal)
    }
}

impl jaq_core::ValT for Val {
    fn from_num(literal: &str) -> ValR<Self> {
        compute(|cx| number_of(cx, literal))
    }

    fn from_map<I: IntoIterator<Item = (Self, Self)>>(properties: I) -> ValR<Self> {
        let mut object = Object::new();
        for (name, value) in properties {
            attempt(|cx| match name.value {
                Value::String(name) => cx.insert(&mut object, name, value.value),
                other => Err(wrong_type("an object", "a string as a key", &other)),
            })?;
        }
        Ok(Value::from(object).into())
    }

    fn key_values(self) -> BoxIter<'static, ValR<(Self, Self), Self>> {
        index::Children::of(self, |key, child| (key.into(), child))
    }

    fn values(self) -> BoxIter<'static, ValR<Self>> {
        index::Children::of(self, |_, child| child)
    }

    fn index(self, key: &Self) -> ValR<Self> {
        self.step(|cx, value| index::child(cx, value, &key.value))
    }

    fn range(self, range: Range<&Self>) -> ValR<Self> {
        let (from, upto) = ends(range);
        self.step(|cx, value| index::slice(cx, value, from, upto))
    }

    fn map_values<'a, I: Iterator<Item = ValX<'a, Self>>>(
        self,
        opt: Opt,
        f: impl Fn(Self) -> I,
    ) -> ValX<'a, Self> {
        update::each(self.value, opt, &update::first_output(f)).map(Self::from)
    }

    fn map_index<'a, I: Iterator<Item = ValX<'a, Self>>>(
        self,
        key: &Self,
        opt: Opt,
        f: impl Fn(Self) -> I,
    ) -> ValX<'a, Self> {
        update::child(self.value, &key.value, opt, &update::first_output(f)).map(Self::from)
    }

    fn map_range<'a, I: Iterator<Item = ValX<'a, Self>>>(
        self,
        range: Range<&Self>,
        opt: Opt,
        f: impl Fn(Self) -> I,
    ) -> ValX<'a, Self> {
        self.map_index(&(range.start.cloned()..range.end.cloned()).into(), opt, f)
    }

    #[inline]
    fn as_bool(&self) -> bool {
        !matches!(self.value, Value::Null | Value::Bool(false))
    }

    fn into_string(self) -> Self {
        budget::with(|cx| as_text(cx, &self.value))
            .map_or(Value::Null, Value::from)
            .into()
    }
}

fn ends(range: Range<&Val>) -> (&Value, &Value) {
    static OPEN: Value = Value::Null;
    let [from, upto] = [range.start, range.end].map(|end| end.map_or(&OPEN, |end| &end.value));
    (from, upto)
}

/// The number that `text` spells. Unlike JSON, jq allows `+`, leading zeros, and a point with digits on one side only.
pub(super) fn number_of(cx: &mut Context<'_>, text: &str) -> Result<Value> {
    cx.charge_text(text.len())?;
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let (mantissa, exponent) =
        unsigned.split_at(unsigned.find(['e', 'E']).unwrap_or(unsigned.len()));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let is_numeral = whole.len() + fraction.len() > 0
        && whole
            .bytes()
            .chain(fraction.bytes())
            .all(|byte| byte.is_ascii_digit())
        && text.ends_with(|c: char| c.is_ascii_digit() || c == '.');
    let is_json =
        || !text.starts_with('+') && !mantissa.ends_with('.') && (whole.len() == 1 || whole > "1");
    let number = is_numeral.then(|| {
        if is_json() {
            return cx.read_json(text);
        }
        let sign = if text.starts_with('-') { "-" } else { "" };
        let whole = whole.trim_start_matches('0');
        let zero = if whole.is_empty() { "0" } else { "" };
        let point = if fraction.is_empty() { "" } else { "." };
        cx.read_json(&[sign, zero, whole, point, fraction, exponent].concat())
    });
    match number {
        Some(Err(limit)) if limit.thrown().is_none() => Err(limit),
        Some(Ok(number)) => Ok(number),
        _ => {
            let message = format!("{} is not a number", describe(&text.into()));
            Err(Error::new(Kind::Cast, message))
        }
    }
}

impl jaq_std::ValT for Val {
    fn into_seq<S: FromIterator<Self>>(self) -> Result<S, Self> {
        match self.value {
            Value::Array(array)
                if budget::with(|cx| cx.reserve(array.len() * cost::SLOT_BYTES)).is_ok() =>
            {
                Ok(array.iter().cloned().map(Self::from).collect())
            }
            other => Err(other.into()),
        }
    }

    fn is_int(&self) -> bool {
        self.value.as_number().is_some_and(Number::is_integer)
    }

    /// The least integer is left out, as jaq negates the result.
    fn as_isize(&self) -> Option<isize> {
        isize::try_from(self.value.as_i64()?)
            .ok()
            .filter(|&integer| integer != isize::MIN)
    }

    fn as_f64(&self) -> Option<f64> {
        self.value.as_f64()
    }

    fn is_utf8_str(&self) -> bool {
        self.value.as_str().is_some()
    }

    fn as_bytes(&self) -> Option<&[u8]> {
        let text = self.value.as_str()?;
        budget::with(|cx| cx.charge(text.len() / cost::SEARCHED_PER_STEP))
            .is_ok()
            .then_some(text.as_bytes())
    }

    fn as_sub_str(&self, part: &[u8]) -> Self {
        Self::charged_text(&String::from_utf8_lossy(part))
    }

    fn from_utf8_bytes(bytes: impl AsRef<[u8]> + Send + 'static) -> Self {
        Self::charged_text(&String::from_utf8_lossy(bytes.as_ref()))
    }
}
