//! Filters that run other filters, or throw.

use std::mem;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Mutex, PoisonError};

use jaq_core::box_iter::{BoxIter, box_once};
use jaq_core::native::{Fun, v};
use jaq_core::{Bind, Exn, Native, ValX};
use vo_methods::{Error, Kind};
use vo_value::{Custom, Object, Type, Value};

use super::{plain, string};
use crate::jq::budget::{self, Charge};
use crate::jq::cost;
use crate::jq::run::Types;
use crate::jq::value::{Origin, Val};

// No filter's text can spell these names.
/// Its argument, as a call that counts towards the depth.
pub(in crate::jq) const CALL: &str = "!call";
/// As [`CALL`], for a call that is known to have at most one output.
pub(in crate::jq) const SINGLE_CALL: &str = "!single-call";
/// `$__loc__`, from the text before it.
pub(in crate::jq) const LOCATION: &str = "!location";
/// `empty`, whatever the filter defines by that name.
pub(in crate::jq) const EMPTY: &str = "!none";
/// `error/1`, whatever the filter defines by that name.
pub(in crate::jq) const THROW: &str = "!throw";
/// A new label.
pub(in crate::jq) const LABEL: &str = "!label";
/// The outputs of its second argument, until that throws the label which is its first.
pub(in crate::jq) const UNTIL_BREAK: &str = "!until-break";
/// The last output of its argument, or null.
pub(in crate::jq) const LAST_OR_NULL: &str = "!last";
/// A new [`State`] that holds the input.
pub(in crate::jq) const STATE: &str = "!state";
/// The outputs of its argument for what the input [`State`] holds. The state is left with the last, or null.
pub(in crate::jq) const ADVANCE: &str = "!advance";
/// Its second argument, whose exceptions are marked as thrown in the span that the first numbers.
pub(in crate::jq) const AT: &str = "!at";

/// A native that does the same on values and on paths. In `$body`, `$outputs` runs an argument on an input.
macro_rules! on_values_and_paths {
    (|$environment:ident, $input:ident, $outputs:ident| $body:expr) => {
        Native::<Types>::new(|(mut $environment, $input)| {
            let $outputs = |(filter, environment): (jaq_core::compile::TermId, _), input| {
                filter.run::<Types>((environment, input))
            };
            $body
        })
        .with_paths(|(mut $environment, $input)| {
            let $outputs = |(filter, environment): (jaq_core::compile::TermId, _), input| {
                filter.paths::<Types>((environment, input))
            };
            $body
        })
    };
}

pub(super) fn natives() -> Vec<Fun<Types>> {
    let call = on_values_and_paths!(|environment, input, outputs| {
        Call::start(|| outputs(environment.pop_fun(), input))
    });
    let single_call = on_values_and_paths!(|environment, input, outputs| {
        Box::new(budget::nested(|| outputs(environment.pop_fun(), input).next()).into_iter())
    });
    let until_break = on_values_and_paths!(|environment, input, outputs| {
        let (body, label) = (environment.pop_fun(), environment.pop_var().origin);
        Box::new(
            outputs(body, input).map_while(move |output| match output.map_err(thrown_value) {
                Err(thrown) if thrown.origin == label => None,
                other => Some(other.map_err(exception)),
            }),
        )
    });
    let at = on_values_and_paths!(|environment, input, outputs| {
        let (body, span) = (environment.pop_fun(), environment.pop_var().value);
        let origin = Origin::At(span.as_i64().unwrap_or_default() as u32);
        Box::new(outputs(body, input).map(move |output| {
            output.map_err(|error| match thrown_value(error) {
                thrown if matches!(thrown.origin, Origin::At(_) | Origin::Label(_)) => {
                    exception(thrown)
                }
                thrown => exception(thrown.with_origin(origin)),
            })
        }))
    });
    let last_or_null = Native::<Types>::new(|(mut environment, input)| {
        let (filter, environment) = environment.pop_fun();
        let mut outputs = filter.run((environment, input));
        box_once(outputs.try_fold(Value::Null.into(), |_, output| output))
    });
    let advance = Native::<Types>::new(|(mut environment, state)| {
        let (filter, environment) = environment.pop_fun();
        let outputs = filter.run((environment, State::swap(&state, Value::Null).into()));
        Box::new(outputs.inspect(move |output| {
            if let Ok(output) = output {
                State::swap(&state, output.value.clone());
            }
        }))
    });
    let empty = || {
        Native::<Types>::new(|_| Box::new(std::iter::empty()))
            .with_paths(|_| Box::new(std::iter::empty()))
            .with_update(|(_, input), _| box_once(Ok(input)))
    };
    let throw_input =
        Native::<Types>::new(|(_, input)| throw(input)).with_paths(|(_, (input, _))| throw(input));
    let throw_argument = || {
        Native::<Types>::new(|(mut environment, _)| throw(environment.pop_var()))
            .with_paths(|(mut environment, _)| throw(environment.pop_var()))
    };

    let one_filter = || Box::from([Bind::Fun(())]);
    let value_and_filter = || Box::from([Bind::Var(()), Bind::Fun(())]);
    let mut natives = plain! {
        LOCATION, 1 => |cx, _, [before]| {
            let before = string(LOCATION, &before)?;
            cx.charge_text(before.len())?;
            let line = before.matches('\n').count() + 1;
            Ok(Object::from_iter([("file", Value::from("<top-level>")), ("line", line.into())]).into())
        },
        "_fault", 1 => |_, _, [message]| Err(Error::new(Kind::Type, string("_fault", &message)?.as_str())),
        STATE, 0 => |_, input, []| Ok(Value::custom(State(Mutex::new(input)))),
    };
    natives.extend([
        (CALL, one_filter(), call),
        (SINGLE_CALL, one_filter(), single_call),
        (LABEL, v(0), Native::new(|_| box_once(Ok(label())))),
        (UNTIL_BREAK, value_and_filter(), until_break),
        (AT, value_and_filter(), at),
        (LAST_OR_NULL, one_filter(), last_or_null),
        (ADVANCE, one_filter(), advance),
        (EMPTY, v(0), empty()),
        ("empty", v(0), empty()),
        (THROW, v(1), throw_argument()),
        ("error", v(1), throw_argument()),
        ("error", v(0), throw_input),
    ]);
    natives
}

/// What `catch` would see. jaq's other exceptions, for labels and tail calls, cannot reach a native.
pub(in crate::jq) fn thrown_value(exception: Exn<'_, Val>) -> Val {
    let error = exception.get_err();
    error.map_or(Value::Null.into(), jaq_core::Error::into_val)
}

fn exception<'a>(thrown: Val) -> Exn<'a, Val> {
    jaq_core::Error::new(thrown).into()
}

fn throw<'a, T: 'a>(value: Val) -> BoxIter<'a, ValX<'a, T, Val>> {
    box_once(Err(exception(match value.origin {
        Origin::Label(_) => value,
        _ => value.with_origin(Origin::Raised),
    })))
}

/// The value that a `catch` sees of a `break`. Only its origin tells it from other labels.
fn label() -> Val {
    static NEXT: AtomicU32 = AtomicU32::new(0);
    let value = Value::from(Object::from_iter([("__jq", Value::from(0))]));
    Val::from(value).with_origin(Origin::Label(NEXT.fetch_add(1, Ordering::Relaxed)))
}

/// The state of a `foreach` whose update may have no output, or several. No filter can see one.
struct State(Mutex<Value>);

impl State {
    fn swap(state: &Val, new: Value) -> Value {
        state
            .value
            .downcast_ref()
            .map_or(Value::Null, |Self(held)| {
                let mut held = held.lock().unwrap_or_else(PoisonError::into_inner);
                mem::replace(&mut held, new)
            })
    }
}

impl Custom for State {
    fn class(&self) -> &'static Type {
        static CLASS: Type = Type::new("State");
        &CLASS
    }
}

/// The outputs of a call, which is under way whenever one is asked for.
struct Call<'a, T> {
    outputs: BoxIter<'a, T>,
    /// This is cached, or each level of a recursion would ask all those below it for their size.
    is_exhausted: bool,
    _charge: Charge,
}

impl<'a, T: 'a> Call<'a, T> {
    fn start(call: impl FnOnce() -> BoxIter<'a, T>) -> BoxIter<'a, T> {
        budget::tick(cost::CALL_TICKS);
        budget::nested(|| {
            let mut outputs = call();
            match outputs.size_hint().1 {
                // jaq asks for a sole output at once in any case.
                Some(0 | 1) => Box::new(outputs.next().into_iter()) as BoxIter<'a, T>,
                _ => Box::new(Self {
                    outputs,
                    is_exhausted: false,
                    _charge: Charge::new(size_of::<Self>() * 4),
                }),
            }
        })
    }
}

impl<T> Iterator for Call<'_, T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        let next =
            budget::nested(|| budget::tick(cost::RESUME_TICKS).then(|| self.outputs.next()))?;
        self.is_exhausted = self.outputs.size_hint().1 == Some(0);
        next
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, self.is_exhausted.then_some(0))
    }
}
