//! Sorting against the standard library's, and under orders that misbehave.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

use quickcheck::{Gen, QuickCheck};
use vo_methods::{Combiner, Context, Kind, Limits};
use vo_value::{Comparison, Custom, Opaque, Type, Value, value};

use crate::call;

fn check(property: fn(Vec<u8>, bool) -> bool) {
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(70, 2026))
        .tests(200)
        .quickcheck(property);
}

/// One of a few keys, so that they repeat: all plain numbers, or else of `mixed` classes.
fn key(seed: u8, mixed: bool) -> Value {
    let number = i64::from(seed % 11) - 5;
    match seed % 3 {
        0 if mixed => value!(number.to_string()),
        1 if mixed => value!([number]),
        _ => value!(number),
    }
}

/// `[key, index]` pairs, so that the order of equal keys shows.
fn keyed(seeds: &[u8], mixed: bool) -> Vec<Value> {
    let pair = |(index, &seed)| value!([key(seed, mixed), index]);
    seeds.iter().enumerate().map(pair).collect()
}

fn by_key(method: &str, pairs: &[Value]) -> Value {
    let key = Combiner::native("key", |_, pair| Ok(pair[0][0].clone()));
    let mut cx = Context::new(&Limits::DEFAULT);
    call(&mut cx, method, [pairs.to_vec().into(), key.into()]).unwrap()
}

#[test]
fn sort_by_is_a_stable_sort() {
    check(|seeds, mixed| {
        let mut pairs = keyed(&seeds, mixed);
        let sorted = by_key("sortBy", &pairs);
        pairs.sort_by_key(|pair| pair[0].clone());
        sorted == Value::from(pairs)
    });
}

#[test]
fn group_by_agrees_with_an_ordered_map() {
    check(|seeds, mixed| {
        let pairs = keyed(&seeds, mixed);
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for pair in &pairs {
            groups.entry(&pair[0]).or_default().push(pair.clone());
        }
        by_key("groupBy", &pairs) == Value::from(Vec::from_iter(groups.into_values()))
    });
}

#[test]
fn unique_keeps_what_a_set_has_not_seen() {
    check(|seeds, mixed| {
        let mut keys: Vec<_> = seeds.iter().map(|&seed| key(seed, mixed)).collect();
        let mut cx = Context::new(&Limits::DEFAULT);
        let unique = call(&mut cx, "unique", [keys.clone().into()]).unwrap();
        let mut seen = BTreeSet::new();
        keys.retain(|key| seen.insert(key.clone()));
        unique == Value::from(keys)
    });
}

/// Rock, paper and scissors, by the remainder of the number; 255 refuses to play.
struct Hand(u8);

static HAND: Type = Type::new("Hand");

impl Custom for Hand {
    fn class(&self) -> &'static Type {
        &HAND
    }

    fn total_order(&self, other: &Opaque) -> Comparison {
        match (self.0, other.downcast_ref::<Self>().unwrap().0) {
            (255, _) | (_, 255) => Comparison::Incomparable,
            (a, b) if (a + 1) % 3 == b % 3 => Ordering::Less.into(),
            _ => Ordering::Greater.into(),
        }
    }
}

#[test]
fn a_circular_order_loses_no_element_and_a_refusal_is_thrown() {
    check(|mut seeds, _| {
        let hands: Vec<_> = seeds.iter().map(|&n| Value::custom(Hand(n))).collect();
        let sorted = call(&mut Context::new(&Limits::DEFAULT), "sort", [hands.into()]);
        if seeds.len() > 1 && seeds.contains(&255) {
            return sorted.unwrap_err().kind() == Some(Kind::Incomparable);
        }
        let number = |hand: &Value| hand.downcast_ref::<Hand>().unwrap().0;
        let mut numbers = Vec::from_iter(sorted.unwrap().as_array().unwrap().iter().map(number));
        numbers.sort_unstable();
        seeds.sort_unstable();
        numbers == seeds
    });
}
