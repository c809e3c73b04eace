//! An explanation keeps what decided the result, names its elements, and counts what it leaves out.

use vo_expr::{Explainer, Program, Value, to_value, value};

/// 200 items, of which the one at 137 has a `qty` of 0.
fn order() -> Value {
    let item = |at: usize| value!({"qty": u8::from(at != 137)});
    let sizes = Value::Array((0..200).map(|at| Value::from(137 - at)).collect());
    value!({"items": Value::Array((0..200).map(item).collect()), "sizes": sizes, "a": 1})
}

/// The lines under the first, without the values that are arrays, objects or errors.
#[track_caller]
fn assert_steps(text: &str, expected: &str) {
    let (_, why) = Program::from_text(text).unwrap().explain(&order());
    let why = why.to_string();
    let short = |line: &str| {
        let end = [" => [", " => {", " => error"].map(|mark| line.rfind(mark));
        format!(
            "\n{}",
            &line[..end.into_iter().flatten().min().unwrap_or(line.len())]
        )
    };
    assert_eq!(
        String::from_iter(why.lines().skip(1).map(short)),
        expected,
        "\n{why}"
    );
}

#[test]
fn a_search_keeps_the_element_that_ended_it() {
    for (text, verdict) in [
        ("items.all(i => i.qty > 0)", "i.qty > 0 => false"),
        ("items.any(i => i.qty < 1)", "i.qty < 1 => true"),
        ("items.find(i => i.qty < 1)", "i.qty < 1 => true"),
    ] {
        let expected =
            format!("\n├─ items\n├─ … 137 more\n└─ {verdict}\n   └─ items[137].qty => 0");
        assert_steps(text, &expected);
    }
}

#[test]
fn a_loop_over_all_keeps_the_odd_ones_out() {
    for (text, verdict) in [
        ("items.filter(i => i.qty > 0)", "i.qty > 0 => false"),
        ("items.count(i => i.qty < 1)", "i.qty < 1 => true"),
        ("items.sortBy(i => i.qty < 1)", "i.qty < 1 => true"),
    ] {
        let expected = format!(
            "\n├─ items\n├─ … 137 more\n├─ {verdict}\n│  └─ items[137].qty => 0\n└─ … 62 more"
        );
        assert_steps(text, &expected);
    }
}

#[test]
fn where_all_are_alike_the_first_few_are_kept() {
    assert_steps(
        "items.skip(150).map(i => i.qty)",
        "
├─ items.skip(150)
│  └─ items
├─ items[150].qty => 1
├─ items[151].qty => 1
├─ items[152].qty => 1
└─ … 47 more",
    );
}

#[test]
fn a_loop_that_threw_keeps_the_element_that_it_threw_on() {
    assert_steps(
        "sizes.map(s => 1 / s)",
        "\n├─ sizes\n├─ … 137 more\n└─ 1 / s\n   └─ sizes[137] => 0",
    );
    assert_steps(
        "sizes.reverse.map(s => 1 / s)",
        "\n├─ sizes.reverse\n├─ … 62 more\n└─ 1 / s\n   └─ sizes.reverse[62] => 0",
    );
    let program = Program::from_text("items.map(i => i.qty)").unwrap();
    let (_, why) = program.explain(&value!({"items": [{"qty": 1}, {"sku": "a"}]}));
    let last = "└─ items[1].qty => error: no property \"qty\" in items[1]\n";
    assert!(why.to_string().ends_with(last), "{why}");
}

#[test]
fn a_chain_keeps_the_link_that_ended_it_or_else_all() {
    assert_steps(
        "a > 0 && a < 5 && a > 1 && a > 2",
        "\n├─ … 2 more\n└─ a > 1 => false\n   └─ a => 1",
    );
    assert_steps(
        "a > 1 || a > 0",
        "\n├─ … 1 more\n└─ a > 0 => true\n   └─ a => 1",
    );
    assert_steps(
        "a > 0 && a < 5",
        "\n├─ a > 0 => true\n│  └─ a => 1\n└─ a < 5 => true\n   └─ a => 1",
    );
}

#[test]
fn a_function_is_followed_to_its_element() {
    assert_steps(
        "fn ok(line) = a > 0 && line.qty > 0; items.reverse.all(ok)",
        "
└─ items.reverse.all(ok) => false
   ├─ items.reverse
   ├─ ok => \"ok\"
   ├─ … 62 more
   └─ a > 0 && line.qty > 0 => false
      ├─ … 1 more
      └─ line.qty > 0 => false
         └─ items[137].qty => 0",
    );
}

#[test]
fn a_default_is_not_shown_as_a_part_of_the_input() {
    assert_steps(
        r#"items.any(i => i.property("gift", true))"#,
        "\n├─ items\n└─ items[0]: i.property(\"gift\", true) => true",
    );
}

#[test]
fn the_serialised_form_has_only_steps_and_counts() {
    let program = Program::from_text("xs.any(x => x)").unwrap();
    let (_, why) = program.explain(&value!({"xs": [false, true]}));
    let steps = value!([
        {"expression": "xs", "value": [false, true], "steps": []},
        {"omitted": 1},
        {"expression": "xs[1]", "value": true, "steps": []}
    ]);
    assert_eq!(to_value(&why).unwrap()[0]["steps"], steps);
}

#[test]
fn evaluations_that_are_taken_together_are_each_named_by_their_own_input() {
    let explainer = Explainer::new(&Program::from_text("xs.any(x => x)").unwrap()).unwrap();
    for at in 0..40 {
        let xs = Value::Array((0..=at).map(|index| Value::from(index == at)).collect());
        explainer.program().evaluate(&value!({"xs": xs})).unwrap();
    }
    let why = explainer.take().to_string();
    assert!(why.starts_with("… 23 more\n"), "{why}");
    assert!(
        (23..40).all(|at| why.contains(&format!("… {at} more\n└─ xs[{at}] => true"))),
        "{why}"
    );
}
