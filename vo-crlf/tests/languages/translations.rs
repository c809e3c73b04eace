//! The side-by-side tables of the page on migrating: both sides of a row must agree.

use std::fs;

use vo_crlf::{Engine, Value};

use crate::{compile, json};

/// Checks the table of `lang`. `ast` reads a left cell; `wrap` gives what that yields for a result of VO.
fn check_table(lang: &str, ast: fn(&str) -> Value, wrap: fn(Value) -> Value) {
    let page = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/migrating.md");
    let page = fs::read_to_string(page).unwrap();
    let between = |start: &str, end| page.split_once(start).unwrap().1.split(end).next().unwrap();
    let input = json(between("```json\n", "```"));
    let rows = between(&format!("| {lang} | VO |\n|---|---|\n"), "\n\n");
    assert!(rows.lines().count() > 10);
    for row in rows.lines() {
        let cells = Vec::from_iter(row.split('`').map(|cell| cell.replace("\\|", "|")));
        let original = compile(lang, ast(&cells[1])).unwrap().evaluate(&input);
        let translation = Engine::new()
            .compile_text(&cells[3])
            .unwrap()
            .evaluate(&input);
        assert_eq!(original.unwrap(), wrap(translation.unwrap()), "{row}");
    }
}

#[test]
fn from_jsonlogic() {
    check_table("JSONLogic", json, |result| result);
}

#[cfg(all(feature = "jq", feature = "regex"))]
#[test]
fn from_jq() {
    check_table(
        "jq",
        |filter| filter.into(),
        |only| Value::from_iter([only]),
    );
}
