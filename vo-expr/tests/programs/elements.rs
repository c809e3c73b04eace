//! Errors name the element of the input that they are about, and never another.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use quickcheck::{Arbitrary, Gen};
use vo_expr::{Combiner, Compiler, Error, Program, Value, value};

use crate::dice::{Dice, check};

const ORDER: &str = r#"{
    "items": [{"price": 5, "qty": 1}, {"price": 0, "qty": 2}, {"price": 9, "qty": "3"}, {"price": 2}],
    "orders": [{"lines": [{"n": 1}]}, {"lines": [{"n": 1}, {"n": 0}]}],
    "sizes": [4, -1, 0, 2],
    "by name": {"a b": [[1], [1, null]]}
}"#;

fn error(text: &str) -> Error {
    let program = Program::from_text(text).unwrap();
    program.evaluate_json(ORDER).unwrap_err()
}

#[test]
fn an_error_has_the_paths_of_its_data() {
    let table: &[(&str, &[&str])] = &[
        ("items.map(i => i.qty)", &["items[3].qty"]),
        (
            "items.map(i => i.price * i.qty)",
            &["items[2].price", "items[2].qty"],
        ),
        ("items.map(i => let q = i.qty; q * 2)", &["items[2].qty"]),
        ("items.count(i => i.qty)", &["items[0].qty"]),
        ("items.map(i => i.qty.abs())", &["items[2].qty"]),
        (
            "items.reduce(0, (sum, i) => sum + 1 / i.price)",
            &["items[1].price"],
        ),
        (
            "items.filter(i => i.price > 0).map(i => i.qty)",
            &["items[3].qty"],
        ),
        (
            "items.sortBy(i => i.price).map(i => i.qty)",
            &["items[3].qty"],
        ),
        ("items.sortBy(i => i.qty)", &["items[3].qty"]),
        ("items.skip(2).map(i => i.qty)", &["items[3].qty"]),
        (
            "items.asStream.map(i => [i.price, i.qty])",
            &["items[3].qty"],
        ),
        ("items.map(({price, qty}) => qty)", &["items[3].qty"]),
        ("items.maxBy(i => i.price).tax", &["items[2].tax"]),
        (
            "fn qty(line) = line.qty; let all = items; all.map(qty)",
            &["items[3].qty"],
        ),
        (
            "fn no(i) = i.price < 9 || VO.throw(1); items.all(i => no(i))",
            &["items[2]"],
        ),
        (
            "orders.map(o => o.lines.map(l => 1 / l.n))",
            &["orders[1].lines[1].n"],
        ),
        (
            "orders.flatMap(o => o.lines).map(l => 1 / l.n)",
            &["orders[1].lines[1].n"],
        ),
        (
            "orders.map(o => sizes.map(s => 1 / s))",
            &["sizes[2]", "orders[0]"],
        ),
        ("sizes.filter(s => s >= 0).map(s => 1 / s)", &["sizes[2]"]),
        ("sizes.filter(s => 1 / s != 0)", &["sizes[2]"]),
        ("sizes.sortBy(s => 1 / s)", &["sizes[2]"]),
        (
            r#"$["by name"]["a b"].map(row => row.map(x => x + 1))"#,
            &[r#"$["by name"]["a b"][1][1]"#],
        ),
        // Copies of numbers cannot be traced, so the index is one into the array that is named.
        ("sizes.sort.map(s => 1 / s)", &["sizes.sort[1]"]),
        (
            "let kept = sizes.reverse; kept.map(s => 1 / s)",
            &["kept[1]"],
        ),
        (
            "(sizes.sort + [1]).map(s => 1 / s)",
            &["(sizes.sort + [1])[1]"],
        ),
        ("let sizes = sizes.sort; sizes.map(s => 1 / s)", &[]),
        ("items.map(i => i.price).sum / 0", &[]),
    ];
    for (text, paths) in table {
        assert_eq!(error(text).data_paths(), *paths, "{text}");
    }
}

#[test]
fn the_host_reads_the_path_and_the_program_catches_what_it_always_did() {
    let missing = error("items.map(i => i.qty)");
    assert_eq!(missing.message(), r#"no property "qty" in items[3]"#);
    let thrown = value!({"kind": "missing", "message": "no property \"qty\" in i"});
    assert_eq!(missing.thrown(), Some(&thrown));
    let caught = Program::from_text("try items.map(i => i.qty) catch error").unwrap();
    assert_eq!(caught.evaluate_json(ORDER).unwrap(), thrown);

    let text = error("sizes.map(s => 1 / s)").to_string();
    assert!(
        text.contains(", for sizes[2] (at line 1, column 16)"),
        "{text}"
    );
}

#[test]
fn a_value_that_is_at_two_paths_is_named_only_by_the_loop() {
    let shared = value!({"n": 0});
    let input = value!({"items": [shared.clone(), {"n": 1}, shared]});
    let paths = |text| {
        let error = Program::from_text(text).unwrap().evaluate(&input);
        error.unwrap_err().data_paths().to_vec()
    };
    assert_eq!(paths("items.skip(1).map(i => 1 / i.n)"), ["items[2]"]);
    assert_eq!(
        paths("items.reverse.map(i => 1 / i.n)"),
        ["items.reverse[0]"]
    );
}

#[test]
fn an_input_that_is_exponentially_large_is_not_searched_to_its_end() {
    let huge = (0..80).fold(value!([0]), |inner, _| value!([inner.clone(), inner]));
    let program = Program::from_text("sizes.map(s => 1 / s)").unwrap();
    let error = program.evaluate(&value!({"huge": huge, "sizes": [1, 0]}));
    assert_eq!(error.unwrap_err().data_paths(), ["sizes[1]"]);
}

#[test]
fn naming_the_element_calls_no_function_again() {
    let calls = Arc::new(AtomicUsize::new(0));
    let counter = Arc::clone(&calls);
    let log = Combiner::native("log", move |_, _| Ok(counter.fetch_add(1, Relaxed).into()));
    let compiler = Compiler::new().variable("log", log);
    let program = compiler.compile_text("items.map(i => [log(), i.qty])");
    let error = program.unwrap().evaluate_json(ORDER).unwrap_err();
    assert_eq!(
        (error.data_paths(), calls.load(Relaxed)),
        (&["items[3].qty".to_owned()][..], 4)
    );
}

/// Items that know their own index, sent through stages that move them about, to a callback that throws one's index.
#[derive(Clone, Debug)]
struct Pipeline {
    text: String,
    input: String,
}

impl Arbitrary for Pipeline {
    fn arbitrary(source: &mut Gen) -> Self {
        let dice = &mut Dice(source);
        let mut text = "items".to_owned();
        for _ in 0..dice.below(4) {
            let stage = dice.pick(&[
                "@.filter(x => x.key != 1)",
                "@.sortBy(x => x.key)",
                "@.reverse",
                "@.skip(1)",
                "@.map(x => x)",
                "@.flatMap(x => [x, x])",
                "@.groupBy(x => x.key).flatten",
                "(@ + items)",
                "(let alias = @; alias)",
                "(xs => xs)(@)",
            ]);
            text = stage.replace('@', &text);
        }
        let test = "i.key != 2 || VO.throw(i.at)";
        let end = dice.pick(&[
            "@.all(i => #)",
            "@.map(i => #)",
            "@.count(i => #)",
            "@.sortBy(i => #)",
            "@.reduce(0, (n, i) => #)",
            "@.asStream.map(i => #)",
            "fn ok(i) = #; @.filter(ok)",
            "fn ok(i) = #; @.map(x => ok(x))",
        ]);
        let item = |at| format!(r#"{{"at": {at}, "key": {}}}"#, dice.below(4));
        let items = Vec::from_iter((0..8).map(item)).join(", ");
        Self {
            text: end.replace('@', &text).replace('#', test),
            input: format!(r#"{{"items": [{items}]}}"#),
        }
    }
}

#[test]
fn the_index_is_the_one_in_the_input() {
    static THREW: AtomicUsize = AtomicUsize::new(0);
    check(300, |trial: Pipeline| {
        let program = Program::from_text(&trial.text).unwrap();
        let (explained, why) = program.explain(&trial.input.parse::<Value>().unwrap());
        for error in [program.evaluate_json(&trial.input), explained]
            .into_iter()
            .filter_map(Result::err)
        {
            THREW.fetch_add(1, Relaxed);
            let at = error.thrown().unwrap();
            assert_eq!(error.data_paths(), [format!("items[{at}].at")]);
            assert!(
                why.to_string()
                    .contains(&format!("items[{at}].at => {at}\n")),
                "{why}"
            );
        }
        for line in why.to_string().lines() {
            let Some((path, value)) = line.split_once("].at => ") else {
                continue;
            };
            assert!(path.ends_with(&format!("items[{value}")), "{why}");
        }
    });
    assert!(THREW.load(Relaxed) > 300);
}
