//! Counting and freeing memory.

use std::panic::{AssertUnwindSafe, catch_unwind};

use vo_value::heap::{self, Account};
use vo_value::{Array, Custom, Type, Value, value};

struct Fuse(bool);

impl Custom for Fuse {
    fn class(&self) -> &'static Type {
        static FUSE: Type = Type::new("Fuse");
        &FUSE
    }
}

impl Drop for Fuse {
    fn drop(&mut self) {
        assert!(!self.0, "the fuse blew");
    }
}

fn nest(inner: Value, depth: usize) -> Value {
    (0..depth).fold(inner, |inner, _| Array::from(vec![inner]).into())
}

fn within<T>(account: &Account, task: impl FnOnce() -> T) -> T {
    let outer = Account::enter(Some(account.clone()));
    let result = task();
    Account::enter(outer);
    result
}

#[test]
fn a_panic_in_a_drop_leaks_nothing_then_or_later() {
    let before = heap::held();
    for depth in [0, 5, 47, 48, 500] {
        let (deep, fuse) = (|| nest(Value::Null, 200), Value::custom(Fuse(true)));
        let value = Value::from(vec![deep(), nest(fuse, depth), deep()]);
        assert!(catch_unwind(AssertUnwindSafe(|| drop(value))).is_err());
        assert_eq!(heap::held(), before, "{depth}");
        drop(nest(Value::Null, 1000));
        assert_eq!(heap::held(), before, "{depth}");
    }
}

#[test]
fn recounting_counts_what_building_would_have() {
    let build = || -> Value {
        let long = "a name too long to be held inline";
        let text = format!(r#"[{{"{long}": ["{long}", 1.00000000000000000000001]}}, [], {{}}]"#);
        text.parse().unwrap()
    };
    let (built, recounted) = (Account::new(), Account::new());
    let mut value = within(&built, build);
    let bytes = built.bytes();
    assert!(bytes > 0 && within(&recounted, || value.recount()));
    assert_eq!((built.bytes(), recounted.bytes()), (0, bytes));
    drop(value);
    assert_eq!(recounted.bytes(), 0);
}

#[test]
fn a_merged_account_is_credited_for_the_other() {
    let (ours, theirs) = (Account::new(), Account::new());
    let text = within(&theirs, || Value::from("x".repeat(1000)));
    assert!(!within(&ours, || value!([text.clone()]).recount()));
    ours.merge(theirs);
    assert!(ours.bytes() >= 1000);
    drop(text);
    assert_eq!(ours.bytes(), 0);
}

#[test]
fn a_search_visits_shared_parts_once() {
    let double = |value: Value, _| value!([value.clone(), {"again": value}]);
    let immense = (0..200).fold(Value::Null, double);
    assert!(!immense.may_hold::<Fuse>());
    let fuse = nest(Value::custom(Fuse(false)), 3);
    assert!(value!([fuse.clone(), immense.clone()]).may_hold::<Fuse>());
    assert!(value!([immense, fuse]).may_hold::<Fuse>());

    let long = Array::from_iter((0..200_000).map(Value::from));
    let tails = Array::from_iter((0..long.len()).map(|at| Value::from(long.slice(at..usize::MAX))));
    assert!(!Value::from(tails).may_hold::<Fuse>());
}
