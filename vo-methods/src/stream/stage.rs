//! What becomes of each result on its way from a source to the reader.

use vo_value::{Object, Value};

use super::{Label, Stream};
use crate::budget::document::catch;
use crate::{Combiner, Context, Error, Kind, Operand, Result, cost, describe};

/// A stage of a plan. A cursor works on its own copy, so counts can run down.
#[derive(Clone)]
pub(crate) enum Stage {
    Map(Combiner),
    Filter(Combiner),
    FlatMap(Combiner),
    Flatten,
    Take(usize),
    Skip(usize),
    TakeWhile(Combiner),
    Catch(Combiner),
    Results,
    DropErrors,
    Label(Label),
}

pub(super) enum Passage {
    Gives(Result<Value>),
    Drops,
    /// The results of this stream stand in for the one that came.
    Opens(Stream),
}

impl Stage {
    const SPENT: Self = Self::Take(0);

    /// Whether nothing more may pass, so that what feeds the stage must not run.
    #[inline]
    pub(super) fn is_spent(&self) -> bool {
        matches!(self, Self::Take(0))
    }

    #[inline]
    pub(super) fn pass(&mut self, cx: &mut Context<'_>, result: Result<Value>) -> Passage {
        let passage = match result {
            Ok(value) => self.pass_value(cx, value),
            Err(error) => self.pass_error(cx, error),
        };
        passage.unwrap_or_else(|error| Passage::Gives(Err(error)))
    }

    #[inline]
    fn pass_value(&mut self, cx: &mut Context<'_>, value: Value) -> Result<Passage> {
        let given = match self {
            Self::Map(function) => function.call(cx, &mut [Operand::Owned(value)])?,
            Self::Filter(test) => match test.test(cx, "filter", &value)? {
                true => value,
                false => return Ok(Passage::Drops),
            },
            Self::FlatMap(function) => {
                let elements = function.call(cx, &mut [Operand::Owned(value)])?;
                return given_stream("flatMap", &elements).map(Passage::Opens);
            }
            Self::Flatten => match value {
                Value::Array(elements) => {
                    cx.charge(cost::ALLOCATION)?;
                    return Ok(Passage::Opens(elements.into()));
                }
                other => other,
            },
            Self::Take(left) => {
                *left -= 1;
                value
            }
            Self::Skip(left @ 1..) => {
                *left -= 1;
                return Ok(Passage::Drops);
            }
            Self::TakeWhile(test) => match test.test(cx, "takeWhile", &value)? {
                true => value,
                false => return Ok(self.stop()),
            },
            Self::Results => shown(cx, true, value)?,
            Self::Skip(0) | Self::Catch(_) | Self::DropErrors | Self::Label(_) => value,
        };
        Ok(Passage::Gives(Ok(given)))
    }

    #[cold]
    fn pass_error(&mut self, cx: &mut Context<'_>, error: Error) -> Result<Passage> {
        let given = match self {
            Self::Take(left) | Self::Skip(left) => {
                *left = left.saturating_sub(1);
                Err(error)
            }
            Self::Catch(handler) => {
                let thrown = catch(cx, error)?;
                handler.call(cx, &mut [Operand::Owned(thrown)])
            }
            Self::Results => {
                let thrown = catch(cx, error)?;
                shown(cx, false, thrown)
            }
            Self::DropErrors => return catch(cx, error).map(|_| Passage::Drops),
            Self::Label(label) if label.stops(&error) => return Ok(self.stop()),
            _ => Err(error),
        };
        Ok(Passage::Gives(given))
    }

    fn stop(&mut self) -> Passage {
        *self = Self::SPENT;
        Passage::Drops
    }
}

fn shown(cx: &mut Context<'_>, ok: bool, value: Value) -> Result<Value> {
    cx.reserve(Object::bytes_for(2))?;
    let name = if ok { "value" } else { "error" };
    Ok(Object::from_iter([("ok", Value::Bool(ok)), (name, value)]).into())
}

/// The stream that the function of `method` gave, as a stream or as an array.
pub(super) fn given_stream(method: &str, given: &Value) -> Result<Stream> {
    Stream::of_elements(given).ok_or_else(|| {
        let got = describe(given);
        let message =
            format!("the function of `{method}` must give a stream or an array, but gave {got}");
        Error::new(Kind::Type, message).with_hint("write `[x]` for one element, and `[]` for none")
    })
}
