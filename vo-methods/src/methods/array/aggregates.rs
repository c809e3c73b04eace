//! The methods that sum up an array.

use std::cmp::Ordering;

use vo_value::{Array, Number, Object, Value};

use crate::methods::sequence;
use crate::{Combiner, methods};

methods!(
    pub(super) static METHODS: &[Method];

    /// The sum of the elements divided by their number. They must be numbers, and there must be one.
    #[method("average", Sequences, throws(Type, Range))]
    #[signature("[Number] -> Number")]
    #[elsewhere("avg", "mean")]
    #[hint(Value, "write `.map(function).average`")]
    #[example("[1, 2, 6].average", "3")]
    fn average(cx: &mut Context, array: &Array) -> Result<Number> {
        sequence::average(cx, array)
    }

    /// The number that lies `percent` of the way, from 0 to 100, through the sorted elements, interpolated between the two nearest. At 50 it is the median.
    #[method("percentile", Sequences, throws(Type, Range))]
    #[signature("[Number].(Number) -> Number")]
    #[example("[40, 10, 20, 30].percentile(50)", "25")]
    fn percentile(cx: &mut Context, array: &Array, percent: &Number) -> Result<Number> {
        sequence::percentile(cx, array, percent)
    }

    /// The first element for which `key` gives the least result, in the total order. The array must have one.
    #[method("minBy", Sequences, throws(Range, Incomparable))]
    #[signature("[T].(T -> K) -> T reads K")]
    #[elsewhere("min_by")]
    #[example("['ccc', 'a', 'b'].minBy(s => s.length)", r#""a""#)]
    fn min_by(cx: &mut Context, array: &Array, key: Combiner) -> Result<Value> {
        sequence::extreme(cx, "minBy", array, Some(&key), Ordering::Less)
    }

    /// The first element for which `key` gives the greatest result, in the total order. The array must have one.
    #[method("maxBy", Sequences, throws(Range, Incomparable))]
    #[signature("[T].(T -> K) -> T reads K")]
    #[elsewhere("max_by")]
    #[example("['a', 'bb', 'cc'].maxBy(s => s.length)", r#""bb""#)]
    fn max_by(cx: &mut Context, array: &Array, key: Combiner) -> Result<Value> {
        sequence::extreme(cx, "maxBy", array, Some(&key), Ordering::Greater)
    }

    /// An object that tells, under the text of each result of `key`, how many elements gave it. Keys of two classes, such as `1` and `"1"`, must not have the same text.
    #[method("countBy", Sequences, throws(Range))]
    #[signature("[T].(T -> K) -> {Number} reads K")]
    #[elsewhere("tally", "frequencies")]
    #[example("['b', 'aa', 'c'].countBy(s => s.length)", r#"{"1": 2, "2": 1}"#)]
    fn count_by(cx: &mut Context, array: &Array, key: Combiner) -> Result<Object> {
        sequence::count_by(cx, array, &key)
    }

    /// An object with each element under the text of what `key` gives for it. No two may have the same.
    #[method("indexBy", Sequences, throws(Range))]
    #[signature("[T].(T -> K) -> {T} reads K")]
    #[elsewhere("keyBy", "associateBy")]
    #[example(
        "[{id: 7}, {id: 8}].indexBy(x => x.id)",
        r#"{"7": {"id": 7}, "8": {"id": 8}}"#
    )]
    fn index_by(cx: &mut Context, array: &Array, key: Combiner) -> Result<Object> {
        sequence::index_by(cx, array, &key)
    }
);
