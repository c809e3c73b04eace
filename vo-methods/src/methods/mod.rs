//! The declarations of the built-in methods: a module for each receiver.

pub(crate) mod ambient;
mod array;
mod boolean;
mod combiner;
pub(crate) mod expression;
mod interval;
mod network;
pub(crate) mod number;
mod object;
mod options;
pub(crate) mod ordered;
mod sequence;
mod set;
mod shared;
mod stream;
pub(crate) mod string;
#[cfg(feature = "time")]
mod time;
mod types;
pub(crate) mod value;
mod version;

use vo_value::{Type, types as class};

use crate::Methods;

/// Each built-in type that declares methods, in the order of the reference.
pub(crate) static BUILT_IN: &[(&Type, &Methods)] = &[
    (&class::VALUE, &value::TABLE),
    (&class::BOOLEAN, &boolean::TABLE),
    (&class::NUMBER, &number::TABLE),
    (&class::STRING, &string::TABLE),
    (&class::ARRAY, &array::TABLE),
    (&class::OBJECT, &object::TABLE),
    (&class::COMBINER, &combiner::TABLE),
    (&class::TYPE, &types::TABLE),
    (&ambient::AMBIENT, &ambient::TABLE),
    (&expression::EXPRESSION, &expression::TABLE),
    (&crate::stream::STREAM, &stream::TABLE),
    (&crate::stream::LABEL, &stream::LABEL_TABLE),
    #[cfg(feature = "time")]
    (&time::timestamp::TIMESTAMP, &time::timestamp::TABLE),
    #[cfg(feature = "time")]
    (&time::duration::DURATION, &time::duration::TABLE),
    (&version::VERSION, &version::TABLE),
    (&network::NETWORK, &network::TABLE),
];
