//! What the lowering of JSONLogic knows in advance must never change a result.

use quickcheck::{Arbitrary, Gen};
use vo_crlf::{Object, Result, Value, value};

use crate::{check, compile, json};

const NAMES: [&str; 7] = ["a", "b", "0", "1", "length", "current", "accumulator"];

fn pick<T: Copy>(g: &mut Gen, choices: &[T]) -> T {
    *g.choose(choices).unwrap()
}

fn several<T>(g: &mut Gen, mut one: impl FnMut(&mut Gen) -> T) -> Vec<T> {
    (0..pick(g, &[0, 1, 2, 2, 2, 3, 3]))
        .map(|_| one(g))
        .collect()
}

fn scalar(g: &mut Gen) -> Value {
    json(pick(
        g,
        &[
            "null", "true", "false", "0", "1", "-2", "0.5", r#""""#, r#""2""#, r#""a""#,
        ],
    ))
}

fn data(g: &mut Gen, depth: usize) -> Value {
    match pick(g, &[0, 1, 2, 2]) {
        1 if depth > 0 => several(g, |g| data(g, depth - 1)).into_iter().collect(),
        2 if depth > 0 => {
            let entry = |g: &mut Gen| (pick(g, &NAMES), data(g, depth - 1));
            Object::from_iter([several(g, entry), several(g, entry)].concat()).into()
        }
        _ => scalar(g),
    }
}

fn operation(name: &str, arguments: impl IntoIterator<Item = Value>) -> Value {
    Object::from_iter([(name, Value::from_iter(arguments))]).into()
}

/// A rule twice: as it is, and with its paths and classes hidden from the lowering.
fn rules(g: &mut Gen, depth: usize) -> [Value; 2] {
    let hidden = |rule| operation("??", [Value::Null, rule]);
    let keys = several(g, |g| pick(g, &NAMES));
    let (name, arguments): (_, Vec<[Value; 2]>) = match pick(g, &[0, 1, 2, 3, 4, 4, 5, 5]) {
        0 => {
            let constant = scalar(g);
            return [constant.clone(), constant];
        }
        4 if depth > 0 => {
            let names = "if and or ! !! ?? try == != === < >= + - * / % max cat merge in substr";
            let name = pick(g, &Vec::from_iter(names.split(' ')));
            let both = |[plain, other]: [Value; 2]| [plain, hidden(other)];
            (name, several(g, |g| both(rules(g, depth - 1))))
        }
        5 if depth > 0 => {
            let name = pick(g, &["map", "filter", "reduce", "all", "some", "none"]);
            let count = 2 + usize::from(name == "reduce" && bool::arbitrary(g));
            (name, (0..count).map(|_| rules(g, depth - 1)).collect())
        }
        1 | 4 => {
            let climb = [value!([pick(g, &[0, 0, 1, 2])])].map(|first| [first.clone(), first]);
            let keys = keys.iter().map(|&key| [key.into(), hidden(key.into())]);
            (
                pick(g, &["val", "exists"]),
                climb.into_iter().chain(keys).collect(),
            )
        }
        kind => {
            let path = Value::from(keys.join("."));
            let default = (kind == 2)
                .then(|| scalar(g))
                .map(|value| [value.clone(), hidden(value)]);
            let name = if kind == 2 {
                "var"
            } else {
                pick(g, &["var", "var", "missing"])
            };
            (
                name,
                [[path.clone(), hidden(path)]]
                    .into_iter()
                    .chain(default)
                    .collect(),
            )
        }
    };
    [0, 1].map(|side| operation(name, arguments.iter().map(|pair| pair[side].clone())))
}

#[derive(Clone, Debug)]
struct Sample([Value; 2], Value);

impl Arbitrary for Sample {
    fn arbitrary(g: &mut Gen) -> Self {
        Self(rules(g, 3), data(g, 3))
    }
}

#[test]
fn written_and_computed_arguments_agree_however_the_input_is_read() {
    fn law(Sample(rules, input): Sample) -> bool {
        let outcome = |result: Result<Value>| result.map_err(|error| error.thrown().cloned());
        let [plain, hidden] = rules.map(|rule| compile("JSONLogic", rule).unwrap());
        let expected = outcome(hidden.evaluate(&input));
        let results = [
            plain.evaluate(&input),
            plain.evaluate_json(input.to_string()),
            plain.explain(&input).0,
        ];
        results
            .into_iter()
            .all(|result| outcome(result) == expected)
    }
    check(1500, law as fn(Sample) -> bool);
}

#[test]
fn a_string_is_the_number_that_the_standard_library_reads() {
    let plus = compile("JSONLogic", value!({"+": [{"var": ""}]})).unwrap();
    let letters = ["", "0", "7", ".", "-", "+", "e", "x"];
    for code in 1..letters.len().pow(5) {
        let text: String = (0..5).map(|at| letters[(code >> (3 * at)) & 7]).collect();
        let ours = plus.evaluate(&text.as_str().into()).ok();
        let ours = ours.map(|number| number.as_number().unwrap().to_f64());
        assert_eq!(ours, text.parse::<f64>().ok(), "{text}");
    }
}
