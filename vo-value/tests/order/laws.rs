//! The laws of the total and per-class orders.

use std::cmp::Ordering;

use vo_value::{Comparison, Custom, Opaque, Type, Value, value};

use crate::check;
use crate::sample::{Sample, Twins};

const SAME: Comparison = Comparison::Ordered(Ordering::Equal);

/// The total order as the specification words it, through derived comparisons.
#[derive(PartialEq, PartialOrd)]
enum Key {
    Null,
    Boolean(bool),
    Number(f64),
    String(Vec<char>),
    Array(Vec<Key>),
    Object(Vec<String>, Vec<Key>),
    Type(&'static str),
}

fn key(value: &Value) -> Key {
    match value {
        Value::Null => Key::Null,
        Value::Bool(truth) => Key::Boolean(*truth),
        Value::Number(number) => Key::Number(number.to_string().parse().unwrap()),
        Value::String(text) => Key::String(text.chars().collect()),
        Value::Array(array) => Key::Array(array.iter().map(key).collect()),
        Value::Object(object) => {
            let mut names = Vec::from_iter(object.names().map(|name| name.to_string()));
            names.sort();
            let values = names.iter().map(|name| key(&value[name.as_str()]));
            Key::Object(names.clone(), values.collect())
        }
        other => Key::Type(other.as_type().unwrap().name()),
    }
}

fn order(a: &Value, b: &Value) -> Ordering {
    match a.per_order(b) {
        Comparison::Ordered(order) => order,
        other => panic!("{a} against {b} is {other:?}"),
    }
}

fn for_pairs(law: fn(&Value, &Value) -> bool) {
    use quickcheck::{Arbitrary, Gen};
    let g = &mut Gen::from_size_and_seed(20, 2026);
    let mut equal = 0;
    for _ in 0..1000 {
        let (Twins(a, twin), Sample(b)) = Arbitrary::arbitrary(g);
        assert!(law(&a, &twin), "{a} and {twin}");
        assert!(law(&a, &b), "{a} and {b}");
        equal += usize::from(key(&a) == key(&twin));
    }
    assert!((200..800).contains(&equal), "{equal} twins are equal");
}

#[test]
fn the_order_is_the_specified_one() {
    for_pairs(|a, b| Some(order(a, b)) == key(a).partial_cmp(&key(b)) && order(a, b) == a.cmp(b));
}

#[test]
fn the_order_is_reflexive_and_antisymmetric() {
    for_pairs(|a, b| order(a, a).is_eq() && order(a, b) == order(b, a).reverse());
}

#[test]
fn the_order_is_transitive() {
    fn property(Twins(a, b): Twins, Sample(c): Sample) -> bool {
        let chained = |x, y, z| order(x, y).is_gt() || order(y, z).is_gt() || order(x, z).is_le();
        let all = [&a, &b, &c];
        let with_first = |x| all.iter().all(|y| all.iter().all(|z| chained(x, y, z)));
        all.into_iter().all(with_first)
    }
    check(property as fn(_, _) -> _);
}

#[test]
fn values_are_equal_if_and_only_if_they_are_the_same() {
    for_pairs(|a, b| {
        (a.total_eq(b) == Some(true)) == (a.total_order(b) == SAME)
            && a.per_eq(b) == Some(a.per_order(b) == SAME)
    });
}

#[test]
fn the_total_methods_refuse_exactly_the_pairs_of_different_classes() {
    for_pairs(|a, b| match a.class() == b.class() {
        true => a.total_order(b) == a.per_order(b) && a.total_eq(b) == a.per_eq(b),
        false => a.total_order(b) == Comparison::Incomparable && a.total_eq(b).is_none(),
    });
}

/// A set of bits: ordered as a number in the total order, and by inclusion in its own.
struct Set(u8);

static SET: Type = Type::new("Set");

impl Custom for Set {
    fn class(&self) -> &'static Type {
        &SET
    }

    fn total_order(&self, other: &Opaque) -> Comparison {
        let other = other.downcast_ref::<Self>();
        other.map(|other| self.0.cmp(&other.0)).into()
    }

    fn per_order(&self, other: &Value) -> Option<Comparison> {
        let own = other.downcast_ref::<Self>().map(|set| u64::from(set.0));
        let Some(theirs) = own.or(other.as_u64()) else {
            return Some(Comparison::Incomparable);
        };
        let ours = u64::from(self.0);
        let is_nested = [ours, theirs].contains(&(ours & theirs));
        Some(is_nested.then(|| ours.cmp(&theirs)).into())
    }
}

#[test]
fn a_per_class_order_decides_only_the_per_class_methods() {
    let [one, two, both] = [0b01, 0b10, 0b11].map(|bits| Value::custom(Set(bits)));
    assert_eq!(one.per_order(&both), Ordering::Less.into());
    assert_eq!(one.per_order(&two), Comparison::Unordered);
    assert_eq!(one.per_eq(&two), Some(false));
    assert_eq!(one.total_order(&two), Ordering::Less.into());
    assert_eq!(
        value!([one]).per_order(&value!([two])),
        Ordering::Less.into()
    );

    assert_eq!(one.per_eq(&value!(1)), Some(true));
    assert_eq!(value!(1).per_eq(&one), Some(false));
    assert_eq!(one.per_eq(&value!("1")), None);
}

#[test]
fn a_class_with_no_order_has_values_that_are_the_same_as_their_clones_alone() {
    struct Token;
    static TOKEN: Type = Type::new("Token");
    impl Custom for Token {
        fn class(&self) -> &'static Type {
            &TOKEN
        }
    }
    let (a, b) = (Value::custom(Token), Value::custom(Token));
    assert_eq!(
        (a.total_eq(&a.clone()), a.total_order(&a)),
        (Some(true), SAME)
    );
    assert_eq!(a.total_eq(&b), Some(false));
    assert_eq!(a.total_order(&b), Comparison::Unordered);
    assert_eq!(a.debug_string(), "@<Token>");
}
