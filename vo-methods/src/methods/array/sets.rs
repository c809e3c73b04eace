//! Arrays as sets. No result has two equal elements, and each keeps the order in which they first come.

use vo_value::Array;

use crate::methods::sequence::{Sequence, key_of};
use crate::methods::set::Set;
use crate::{Combiner, Context, Result, methods};

methods!(
    pub(super) static METHODS: &[Method];

    /// The elements without those for which `key` gives the same as for an earlier one.
    #[method("uniqueBy", Sequences, throws(Incomparable))]
    #[signature("[T].(T -> K) -> [T] reads K")]
    #[elsewhere("distinctBy", "uniqBy", "unique_by")]
    #[example("['b', 'aa', 'c'].uniqueBy(s => s.length)", r#"["b", "aa"]"#)]
    fn unique_by(cx: &mut Context, array: &Array, key: Combiner) -> Result<Array> {
        unseen(cx, array, Some(&key), Set::default())
    }

    /// The elements of the array and then of `other`, each once.
    #[method("union", Sequences, throws(Incomparable))]
    #[signature("[T].([U]) -> [T | U] reads T, U")]
    #[example("[3, 1, 3].union([2, 1])", "[3, 1, 2]")]
    fn union(cx: &mut Context, array: Array, other: &Array) -> Result<Array> {
        let both = super::concatenate(cx, array, other)?;
        unseen(cx, &both, None, Set::default())
    }

    /// The elements that `other` has too, each once.
    #[method("intersection", Sequences, throws(Incomparable))]
    #[signature("[T].([U]) -> [T] reads T, U")]
    #[elsewhere("intersect")]
    #[example("[3, 1, 3, 2].intersection([2, 3])", "[3, 2]")]
    fn intersection(cx: &mut Context, array: &Array, other: &Array) -> Result<Array> {
        let (wanted, mut seen, mut common) = (Set::of(cx, other)?, Set::default(), Array::new());
        array.each(cx, |cx, element| {
            match wanted.contains(cx, element)? && seen.insert(cx, element)? {
                true => cx.push(&mut common, element.clone()),
                false => Ok(()),
            }
        })?;
        Ok(common)
    }

    /// The elements that `other` lacks, each once.
    #[method("difference", Sequences, throws(Incomparable))]
    #[signature("[T].([U]) -> [T] reads T, U")]
    #[elsewhere("except", "subtract", "minus")]
    #[example("[3, 1, 3, 2].difference([2])", "[3, 1]")]
    fn difference(cx: &mut Context, array: &Array, other: &Array) -> Result<Array> {
        let unwanted = Set::of(cx, other)?;
        unseen(cx, array, None, unwanted)
    }
);

/// The first element of each key that is not among those `seen` already.
fn unseen(
    cx: &mut Context<'_>,
    array: &Array,
    key: Option<&Combiner>,
    mut seen: Set,
) -> Result<Array> {
    let mut firsts = Array::new();
    array.each(cx, |cx, element| {
        let key = key_of(cx, key, element)?;
        match seen.insert(cx, &key)? {
            true => cx.push(&mut firsts, element.clone()),
            false => Ok(()),
        }
    })?;
    Ok(firsts)
}
