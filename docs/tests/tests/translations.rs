//! The side-by-side tables of the page on migrating: both sides of a row must agree.

use std::fs;

use vo_crlf::{Engine, Object, Value};

fn json(text: &str) -> Value {
    text.parse().unwrap()
}

/// Checks the table of `lang`. `ast` reads a left cell; `wrap` gives what that yields for a result of VO.
fn check_table(lang: &str, ast: fn(&str) -> Value, wrap: fn(Value) -> Value) {
    let page = concat!(env!("CARGO_MANIFEST_DIR"), "/../migrating.md");
    let page = fs::read_to_string(page).unwrap();
    let between = |start: &str, end| page.split_once(start).unwrap().1.split(end).next().unwrap();
    let input = json(between("```json\n", "```"));
    let rows = between(&format!("| {lang} | VO |\n|---|---|\n"), "\n\n");
    assert!(rows.lines().count() > 10);
    for row in rows.lines() {
        let cells = Vec::from_iter(row.split('`').map(|cell| cell.replace("\\|", "|")));
        let document = Object::from_iter([("lang", lang.into()), ("ast", ast(&cells[1]))]);
        let original = Engine::new()
            .compile(&document.into())
            .unwrap()
            .evaluate(&input);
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

#[test]
fn from_jq() {
    check_table(
        "jq",
        |filter| filter.into(),
        |only| Value::from_iter([only]),
    );
}
