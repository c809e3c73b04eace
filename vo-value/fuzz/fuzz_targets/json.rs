//! Checks the whole reader, the selective one, the writer and serde_json against each other.
//!
//! From `vo-value/`: `cargo fuzz run -s none json -- -dict=fuzz/json.dict -max_len=1024 -max_total_time=600`.
#![no_main]

#[path = "../../tests/json/oracles.rs"]
mod oracles;

use std::sync::LazyLock;

use vo_value::Value;
use vo_value::json::{Reader, Selection};

static SELECTIONS: LazyLock<[Selection; 4]> = LazyLock::new(|| {
    let whole = |name| Selection::field(name, Selection::whole());
    let fields = whole("a").merge(Selection::field("b", whole("a")));
    [
        Selection::nothing(),
        whole("length"),
        Selection::elements(fields.clone()),
        fields,
    ]
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    oracles::assert_serde_json_agrees(bytes);
    for selection in &*SELECTIONS {
        oracles::assert_selection_agrees(Reader::new(), bytes, selection);
    }
    for reader in [
        Reader::new().max_nesting(3),
        Reader::new().max_digits(40),
        Reader::new().max_digits(64),
    ] {
        oracles::assert_selection_agrees(reader, bytes, &Selection::nothing());
    }
    if let Ok(value) = Value::from_slice(bytes) {
        oracles::assert_round_trips(&value);
        assert!(value.abridged(20).chars().count() <= 20);
    }
    if let Ok(text) = str::from_utf8(bytes) {
        let mut offset = 0;
        while let Ok(Some((_, range))) = Reader::new()
            .select(&Selection::nothing())
            .read_next(text, offset)
        {
            offset = range.end;
            assert!(text[range].parse::<Value>().is_ok());
        }
    }
});
