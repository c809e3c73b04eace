//! `tests/man.test` of jq: blocks of a filter, an input and the outputs.

use std::path::Path;

use vo_crlf::{Array, Limits, Value};

/// What the examples that fail use, all of it listed among the differences from jq.
const LACKING: &[&str] = &["?//", "$ENV", "env.", "nan", "1.000", "$big + 1", "1e-20"];

#[test]
#[ignore = "reads the public suites from VO_PUBLIC_SUITES"]
fn the_examples_of_the_manual() {
    let folder = std::env::var("VO_PUBLIC_SUITES").unwrap();
    let suite = std::fs::read_to_string(Path::new(&folder).join("jq/man.test")).unwrap();
    let (mut total, mut passed) = (0, 0);
    for block in suite.split("\n\n").filter(|block| !block.trim().is_empty()) {
        let mut lines = block.trim().lines();
        let filter = lines.next().unwrap();
        let mut values = lines.map(|line| line.parse::<Value>().unwrap());
        let input = values.next().unwrap();
        let expected = Value::from(Array::from_iter(values));
        total += 1;
        match crate::run(filter, &input, Limits::DEFAULT) {
            Ok(outputs) if outputs == expected => passed += 1,
            got => {
                println!("{filter}\n  expected {expected}\n  got {got:?}");
                assert!(LACKING.iter().any(|feature| filter.contains(feature)));
            }
        }
    }
    println!("{passed} of {total}");
    assert_eq!(total, 231);
    assert!(passed >= 200);
}
