//! Values nested far deeper than a stack could follow.

use vo_value::{Table, Value, heap};

const DEPTH: usize = 100_000;

#[test]
fn no_walk_recurses_or_keeps_memory() {
    let walk = || {
        let before = heap::held();
        let deep = (0..DEPTH).fold(Value::from(7), |inner, _| vec![inner].into());
        let chain = vec!["0"; DEPTH].join(".");
        assert_eq!(deep.simple_components(), [chain.as_str()]);
        assert_eq!(deep.to_tuple().chain(&chain), Ok(&Value::from(7)));
        assert_eq!(deep.debug_string().len(), 2 * DEPTH + 1);
        assert_eq!(Table::from_iter([&deep]).cell(0, 0), Some(&Value::from(7)));
        assert_eq!(deep.total_eq(&deep), Some(true));
        drop(deep);
        assert_eq!(heap::held(), before);
    };
    let thread = std::thread::Builder::new().stack_size(256 << 10);
    thread.spawn(walk).unwrap().join().unwrap();
}
