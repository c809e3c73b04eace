//! Every way of evaluating a program gives what the naive evaluator gives.

use std::fmt;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use quickcheck::{Arbitrary, Gen};
use vo_expr::{Compiler, Limit, Limits, Result, Value};

use crate::dice::{Dice, check};
use crate::{generate, naive, roughen::roughen};

const LIMITS: Limits = Limits::DEFAULT
    .with(Limit::Steps, 300_000)
    .with(Limit::Digits, 2_000);

#[derive(Clone)]
struct Trial {
    document: Value,
    input: String,
}

impl Arbitrary for Trial {
    fn arbitrary(source: &mut Gen) -> Self {
        let dice = &mut Dice(source);
        let mut document = vo_expr::parse(&generate::program(dice, true)).unwrap();
        if dice.one_in(3) {
            let odds = dice.pick(&[3, 10, 40]);
            document = roughen(dice, &document, odds);
        }
        Self {
            document,
            input: generate::input(dice),
        }
    }

    /// The program with one combination given up for a node inside it, or for a constant.
    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let input = self.input.clone();
        let trial = move |document| Self {
            document,
            input: input.clone(),
        };
        Box::new(simpler(&self.document).into_iter().map(trial))
    }
}

fn parts(value: &Value) -> Vec<&Value> {
    match value {
        Value::Array(elements) => elements.iter().collect(),
        Value::Object(object) => object.values().collect(),
        _ => Vec::new(),
    }
}

/// The outermost nodes inside `value`, other than methods.
fn nodes(value: &Value) -> Vec<Value> {
    let of_part = |part: &Value| match part["kind"].as_str() {
        None | Some("method") => nodes(part),
        Some(_) => vec![part.clone()],
    };
    parts(value).into_iter().flat_map(of_part).collect()
}

fn simpler(value: &Value) -> Vec<Value> {
    let mut all = Vec::new();
    if value["kind"] == "combination" {
        all.extend(nodes(value));
        all.extend(["1", "[]", "true"].map(|text| vo_expr::parse(text).unwrap()["ast"].clone()));
    }
    for (at, part) in parts(value).into_iter().enumerate() {
        all.extend(simpler(part).into_iter().map(|part| {
            let mut whole = value.clone();
            match &mut whole {
                Value::Array(elements) => elements.make_mut()[at] = part,
                Value::Object(object) => *object.values_mut().nth(at).unwrap() = part,
                _ => unreachable!("only composites have parts"),
            }
            whole
        }));
    }
    all
}

impl fmt::Debug for Trial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = vo_expr::print(&self.document).unwrap_or_else(|_| self.document.to_string());
        write!(f, "\n{text}\non {}\n", self.input)
    }
}

/// What the specification fixes of a result, with the order of properties. It fixes nothing once a limit is passed.
fn outcome(result: Result<Value>) -> Option<String> {
    Some(match result {
        Ok(value) => pinned(&value).to_string(),
        Err(error) => format!("throws {}", pinned(error.thrown()?)),
    })
}

/// `value` without the wording of faults and the numbers of closures.
fn pinned(value: &Value) -> Value {
    match value {
        Value::Object(fault) if fault.contains("message") => value["kind"].clone(),
        Value::Object(object) => {
            let parts = object
                .iter()
                .map(|(name, part)| (name.clone(), pinned(part)));
            Value::Object(parts.collect())
        }
        Value::Array(elements) => Value::Array(elements.iter().map(pinned).collect()),
        Value::Opaque(_) => value.class().into(),
        _ => value.clone(),
    }
}

#[track_caller]
fn assert_alike(way: &str, found: Result<Value>, expected: &str) {
    if let Some(found) = outcome(found) {
        assert!(found == expected, "{way} gives {found}, not {expected}");
    }
}

#[test]
fn the_compiled_evaluator_agrees_with_the_naive_one() {
    static TRIED: AtomicUsize = AtomicUsize::new(0);
    static GAVE_VALUES: AtomicUsize = AtomicUsize::new(0);
    check(1000, |trial: Trial| {
        TRIED.fetch_add(1, Relaxed);
        let input: Value = trial.input.parse().unwrap();
        let Some(expected) = outcome(naive::evaluate(&trial.document, &input, &LIMITS)) else {
            return;
        };
        // With more to spend than the naive one, which was enough, only a runaway passes a limit.
        let compiler = Compiler::new().limits(LIMITS.with(Limit::Steps, 100_000_000));
        let program = match compiler.compile(&trial.document) {
            Ok(program) => program,
            Err(error) => return assert_alike("compiling", Err(error), &expected),
        };
        let result = program.evaluate(&input);
        assert!(outcome(result.clone()).is_some(), "{result:?}");
        GAVE_VALUES.fetch_add(usize::from(result.is_ok()), Relaxed);
        assert_alike("evaluate", result, &expected);
        assert_alike(
            "evaluate_json",
            program.evaluate_json(&trial.input),
            &expected,
        );
        let selected = program.reader().read(&trial.input).unwrap();
        assert_alike("the selected input", program.evaluate(&selected), &expected);
        assert_alike("explain", program.explain(&input).0, &expected);
        assert_alike("a second run", program.evaluate(&input), &expected);
    });
    let (tried, gave_values) = (TRIED.load(Relaxed), GAVE_VALUES.load(Relaxed));
    assert!(
        gave_values > tried * 2 / 3,
        "only {gave_values} of {tried} programs have a result"
    );
}

#[test]
fn a_printed_document_evaluates_alike() {
    check(600, |trial: Trial| {
        let compiler = Compiler::new().limits(LIMITS);
        let Ok(program) = compiler.compile(&trial.document) else {
            return assert!(vo_expr::print(&trial.document).is_err());
        };
        let printed = compiler
            .compile_text(&vo_expr::print(&trial.document).unwrap())
            .unwrap();
        if let Some(expected) = outcome(program.evaluate_json(&trial.input)) {
            assert_alike("the text", printed.evaluate_json(&trial.input), &expected);
        }
    });
}
