//! What `Program::check` finds, and what it leaves alone.

use quickcheck::{Arbitrary, Gen};
use vo_conformance::{Expected, Layer};
use vo_expr::{Combiner, Compiler, Kind, Program, Value};

use crate::dice::{Dice, check};
use crate::generate;

fn faults(text: &str) -> Vec<vo_expr::Error> {
    Program::from_text(text).unwrap().check()
}

#[test]
fn each_fault_has_its_kind_place_and_hint() {
    let rows = [
        ("name.lenght()", Kind::Method, "lenght", "\"length\""),
        ("x => x::flatmap", Kind::Method, "flatmap", "\"flatMap\""),
        ("VO.zeor", Kind::Method, "zeor", "\"zero\""),
        (
            "let xs = [a]; xs.lenght",
            Kind::Method,
            "lenght",
            "\"length\"",
        ),
        ("'a' * 2", Kind::Method, "*", "reference"),
        (
            "if 1 then a else b",
            Kind::Method,
            "if 1 then a else b",
            "truthiness",
        ),
        (
            "try a.skip() catch 0",
            Kind::Arity,
            "a.skip()",
            "skip(count",
        ),
        ("'abc'.skip", Kind::Arity, "skip", "skip(count"),
        ("xs.sum(x => x)", Kind::Arity, "xs.sum(x => x)", "`sum`"),
        (
            "xs.map((x, i) => x)",
            Kind::Arity,
            "xs.map((x, i) => x)",
            "x => ...",
        ),
        (
            "xs.reduce(0, x => x)",
            Kind::Arity,
            "xs.reduce(0, x => x)",
            "(total, x)",
        ),
        (
            "let f = (x, y) => x; let g = f; g(1)",
            Kind::Arity,
            "g(1)",
            "(x, y)",
        ),
        ("fn f(n) = f(); 1", Kind::Arity, "f()", "(n)"),
        (
            "f @ [{kind: 'varaible'}]",
            Kind::Syntax,
            "f @ [{kind: 'varaible'}]",
            "\"variable\"",
        ),
        (
            "{lang: 'vo', ast: 1}.compile()",
            Kind::Language,
            "{lang: 'vo', ast: 1}",
            "VO",
        ),
    ];
    for (text, kind, underlined, hint) in rows {
        let [fault] = &faults(text)[..] else {
            panic!("{text}: {:?}", faults(text));
        };
        let (whole, span) = fault.place().unwrap().span().unwrap();
        assert_eq!((fault.kind(), &whole[span]), (Some(kind), underlined));
        assert!(fault.hint().unwrap().contains(hint), "{fault}");
    }
}

#[test]
fn every_fault_of_a_document_has_its_pointer() {
    let text = "p::if @ {then: {lang: 'Other', ast: 1}, else: {lang: 'VO', ast: {kind: 'value'}}}";
    let faults = Program::from_document(&vo_expr::parse(text).unwrap())
        .unwrap()
        .check();
    let pointers = Vec::from_iter(faults.iter().filter_map(|fault| fault.place()?.pointer()));
    assert_eq!(
        pointers,
        ["/ast/parameter/then/lang", "/ast/parameter/else/ast"]
    );
}

#[test]
fn what_may_be_right_is_left_alone() {
    let texts = [
        "box.lenght + {a: 1}.lenght + null?.lenght",
        "let f = x => x; let g = f => f(1, 2); g",
        "let error = 1; try a catch error.names()",
        "(let f = x => x; f(1)) + f(1, 2)",
        "fn f(f) = f(); f",
        "fs.first(1) + xs.length('plus')(1)",
        "a.extract(1, 2, 3)",
        "max('length') + lookup(a, b)",
        "let n = n + 1; let m = k; let k = 1; m",
        "names[0] == 'a' && 'abc'[0] == 97",
        "let vo = VO; vo::quote @ [{kind: 'none'}]",
        "grammar.compile().recognise(text)",
    ];
    for text in texts {
        assert!(faults(text).is_empty(), "{text}: {:?}", faults(text));
    }
}

#[test]
fn a_function_of_the_host_may_give_any_class() {
    let money = Combiner::native("money", |_, _| Ok(Value::Null));
    let compiler = Compiler::new().variable("money", money).variable("rate", 2);
    let count = |text| compiler.compile_text(text).unwrap().check().len();
    assert_eq!(count("[money(1)].map(m => m.convert())"), 0);
    assert_eq!(count("money(1).convert() + rate.convert()"), 1);
    assert_eq!(count("price.convert()"), 1);
}

#[test]
fn a_long_chain_needs_little_stack() {
    let text = format!("a.lenght(){}", " + a".repeat(20_000));
    let thread = std::thread::Builder::new()
        .stack_size(2 << 20)
        .spawn(move || faults(&text).len());
    assert_eq!(thread.unwrap().join().unwrap(), 1);
}

#[derive(Clone, Debug)]
struct Sound(String);

impl Arbitrary for Sound {
    fn arbitrary(source: &mut Gen) -> Self {
        Self(generate::program(&mut Dice(source), false))
    }
}

#[test]
fn a_sound_program_has_no_faults() {
    check(500, |Sound(text)| {
        assert!(faults(&text).is_empty(), "{:?}", faults(&text))
    });
}

/// Whether `pointer` leads into a part of `document` that may be skipped, or whose exception may be caught.
fn may_be_hidden(document: &Value, pointer: &str) -> bool {
    pointer.match_indices('/').any(|(at, _)| {
        let selector = document.pointer(&format!("{}/operative/selector/value", &pointer[..at]));
        match selector.and_then(Value::as_str) {
            Some("if" | "and" | "or" | "orElse" | "lambda") => {
                pointer[at..].starts_with("/parameter")
            }
            other => other == Some("try"),
        }
    })
}

#[test]
fn a_conformance_case_with_a_result_has_no_fault_but_those_it_hides() {
    let (mut checked, mut faulted) = (0, Vec::new());
    for case in vo_conformance::built_in().unwrap() {
        let (Expected::Value(_) | Expected::Opaque(_), Ok(request)) =
            (case.expected(), case.request().parse::<Value>())
        else {
            continue;
        };
        let document = match request["source"].as_str() {
            Some(source) => vo_expr::parse(source).unwrap(),
            None => request["document"].clone(),
        };
        // The other languages are not in this crate.
        let Ok(program) = Program::from_document(&document) else {
            continue;
        };
        let faults = program.check();
        let is_foreign = |fault: &vo_expr::Error| fault.kind() == Some(Kind::Language);
        if faults.iter().any(is_foreign) && case.level() != "core" {
            continue;
        }
        checked += 1;
        for fault in faults {
            let pointer = fault.place().and_then(|place| place.pointer()).unwrap();
            let is_excused = case.layer() == Layer::Document && is_foreign(&fault);
            if !is_excused && !may_be_hidden(&document, &pointer) {
                faulted.push(format!("{}: {fault}", case.name()));
            }
        }
    }
    assert!(checked > 500);
    assert!(faulted.is_empty(), "{faulted:#?}");
}
