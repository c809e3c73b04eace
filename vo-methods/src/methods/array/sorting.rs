//! The methods of arrays that go by the total order.

use std::cmp::Ordering;

use vo_value::{Array, Value};

use super::iteration::map;
use super::no_elements;
use super::ranking::Ranking;
use crate::{Combiner, Context, Result, methods};

methods!(
    pub(super) static METHODS: &[Method];

    /// The least element in the total order, which the array must have.
    #[method("min", Library, throws(Range, Incomparable))]
    #[signature("[T] -> T reads T")]
    #[hint(Value, "for the element with the least key, write `.minBy(key)`")]
    #[example("[3, 1, 2].min", "1")]
    fn min(cx: &mut Context, array: &Array) -> Result<Value> {
        extreme(cx, "min", array, Ordering::Less)
    }

    /// The greatest element in the total order, which the array must have.
    #[method("max", Library, throws(Range, Incomparable))]
    #[signature("[T] -> T reads T")]
    #[hint(Value, "for the element with the greatest key, write `.maxBy(key)`")]
    #[example("['b', 'c', 'a'].max", r#""c""#)]
    fn max(cx: &mut Context, array: &Array) -> Result<Value> {
        extreme(cx, "max", array, Ordering::Greater)
    }

    /// The elements in the total order. Equal ones stay in their order.
    #[method("sort", Library, throws(Incomparable))]
    #[signature("[T] -> [T] reads T")]
    #[elsewhere("sorted", "toSorted")]
    #[hint(Value, "write `.sortBy(x => key)`, and then `.reverse` to descend")]
    #[example("['a', 10, null, 9].sort", r#"[null, 9, 10, "a"]"#)]
    pub(crate) fn sort(cx: &mut Context, array: &Array) -> Result<Array> {
        let ranking = Ranking::of(cx, array)?;
        pick(cx, array, &ranking)
    }

    /// The elements in the total order of what `key` gives for them. Those with equal keys stay in their order.
    #[method("sortBy", Library, throws(Incomparable))]
    #[signature("[T].(T -> K) -> [T] reads K")]
    #[elsewhere("orderBy", "sort_by")]
    #[example("['ccc', 'a', 'bb'].sortBy(s => s.length)", r#"["a", "bb", "ccc"]"#)]
    pub(crate) fn sort_by(cx: &mut Context, array: &Array, key: Combiner) -> Result<Array> {
        let keys = map(cx, array, key)?;
        let ranking = Ranking::of(cx, &keys)?;
        pick(cx, array, &ranking)
    }

    /// An array for each distinct result of `key`, in the total order of those, holding the elements that gave it.
    #[method("groupBy", Library, throws(Incomparable))]
    #[signature("[T].(T -> K) -> [[T]] reads K")]
    #[elsewhere("group_by")]
    #[example("[1, 2, 3, 4].groupBy(x => x % 2)", "[[2, 4], [1, 3]]")]
    pub(crate) fn group_by(cx: &mut Context, array: &Array, key: Combiner) -> Result<Array> {
        let keys = map(cx, array, key)?;
        let mut groups = Array::new();
        Ranking::of(cx, &keys)?.for_each_tie(cx, &keys, |cx, tie| {
            let group = pick(cx, array, tie)?;
            cx.push(&mut groups, group.into())
        })?;
        Ok(groups)
    }

    /// The elements without those that equal an earlier one.
    #[method("unique", Library, throws(Incomparable))]
    #[signature("[T] -> [T] reads T")]
    #[elsewhere("distinct", "uniq")]
    #[hint(Value, "for one element of each key, write `.uniqueBy(key)`")]
    #[example("[3, 1, 3.0, 2, 1].unique", "[3, 1, 2]")]
    fn unique(cx: &mut Context, array: &Array) -> Result<Array> {
        let ranking = Ranking::of(cx, array)?;
        let mut firsts = Vec::new();
        ranking.for_each_tie(cx, array, |_, tie| {
            firsts.push(tie[0]);
            Ok(())
        })?;
        firsts.sort_unstable();
        pick(cx, array, &firsts)
    }
);

/// The first of the least elements, or of the greatest, as `side` says.
fn extreme(cx: &mut Context<'_>, method: &str, array: &Array, side: Ordering) -> Result<Value> {
    let (mut best, rest) = array.split_first().ok_or_else(|| no_elements(method))?;
    for element in rest {
        if cx.order(element, best)? == side {
            best = element;
        }
    }
    Ok(best.clone())
}

fn pick(cx: &mut Context<'_>, elements: &[Value], indexes: &[u32]) -> Result<Array> {
    cx.reserve(Array::bytes_for(indexes.len()))?;
    let picked = indexes.iter().map(|&at| elements[at as usize].clone());
    Ok(picked.collect())
}
