//! The methods of streams, and of the labels that end them.

mod adapters;
mod aggregates;
mod consumers;
mod elements;
mod stages;

use vo_value::Value;

use crate::stream::Label;
use crate::{Methods, methods};

pub(super) static TABLE: Methods = Methods::new(&[
    stages::METHODS,
    adapters::METHODS,
    consumers::METHODS,
    elements::METHODS,
    aggregates::METHODS,
]);

pub(super) static LABEL_TABLE: Methods = Methods::new(&[METHODS]);

methods!(
    static METHODS: &[Method];

    /// Ends the stream of the label here. Neither `try` nor `catch` stops a break on its way.
    #[method("break", Streams)]
    #[signature("Label -> Never")]
    #[example(
        "VO.label(out => [1, 2].asStream.map(x => try out.break catch 0))",
        "[]"
    )]
    fn break_out(cx: &mut Context, label: &Label) -> Result<Value> {
        Err(label.raise(cx))
    }
);
