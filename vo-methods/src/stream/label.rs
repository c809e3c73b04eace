//! Labels, which a break ends a stream at.

use std::sync::Arc;

use vo_value::{Array, Custom, Type, Value};

use super::stage::given_stream;
use super::{Stage, Stream};
use crate::{Cause, Class, Combiner, Context, Error, Operand, Result, cost};

pub(crate) static LABEL: Type = Type::new(Label::NAME);

/// A label is known by its allocation: a number could meet its like from another evaluation.
#[derive(Clone)]
pub(crate) struct Label(Arc<()>);

impl Label {
    /// The stream that `body` gives for a new label, up to the first break to it.
    pub(crate) fn around(cx: &mut Context<'_>, body: &Combiner) -> Result<Stream> {
        let label = Self(Arc::new(()));
        match body.call(cx, &mut [Operand::Owned(Value::custom(label.clone()))]) {
            Ok(given) => Ok(given_stream("label", &given)?.through(Stage::Label(label))),
            Err(error) if label.stops(&error) => Ok(Array::new().into()),
            Err(error) => Err(error),
        }
    }

    /// The break to this label.
    pub(crate) fn raise(&self, cx: &mut Context<'_>) -> Error {
        let raised = Error::from(Cause::Break(Value::custom(self.clone())))
            .with_hint("a break works only while the stream that `VO.label` gave is being read");
        cx.charge(cost::CATCH).err().unwrap_or(raised)
    }

    pub(super) fn stops(&self, error: &Error) -> bool {
        let Cause::Break(label) = error.cause() else {
            return false;
        };
        (label.downcast_ref()).is_some_and(|label: &Self| Arc::ptr_eq(&label.0, &self.0))
    }
}

impl Custom for Label {
    fn class(&self) -> &'static Type {
        &LABEL
    }
}

impl Class for Label {
    const NAME: &'static str = "Label";
}
