//! Random grammars against a naive reading of the specification.

use quickcheck::{Arbitrary, Gen};
use vo_crlf::{Engine, Kind, Object, Value, value};

use crate::peg::{grammar, list, rule, terminal, unary};
use crate::{check, matcher};

const NAMES: [&str; 3] = ["r", "s", "t"];

fn pattern(g: &mut Gen, depth: usize) -> Value {
    let letter = terminal(*g.choose(&['a', 'é']).unwrap());
    match u8::arbitrary(g) % if depth == 0 { 3 } else { 8 } {
        0 => letter,
        1 => value!({"kind": *g.choose(&["anything", "anything", "nothing", "fail"]).unwrap()}),
        2 => rule(g.choose(&NAMES).unwrap()),
        3 => {
            let kind = g
                .choose(&["star", "plus", "optional", "negation", "suffix"])
                .unwrap();
            unary(kind, pattern(g, depth - 1))
        }
        4 => list("sequence", [pattern(g, depth - 1), pattern(g, depth - 1)]),
        5 => list(
            "sequence",
            [letter, pattern(g, depth - 1), pattern(g, depth - 1)],
        ),
        _ => list(
            "alternative",
            [pattern(g, depth - 1), pattern(g, depth - 1)],
        ),
    }
}

#[derive(Clone, Debug)]
struct Sample {
    rules: Value,
    input: Vec<char>,
}

impl Arbitrary for Sample {
    fn arbitrary(g: &mut Gen) -> Self {
        Self {
            rules: Object::from_iter(NAMES.map(|name| (name, pattern(g, 3)))).into(),
            input: (0..10)
                .map(|_| *g.choose(&['a', 'a', 'é']).unwrap())
                .collect(),
        }
    }
}

fn kind(pattern: &Value) -> &str {
    pattern["kind"].as_str().unwrap()
}

fn parts(pattern: &Value) -> Vec<&Value> {
    let inner = ["expr", "next"]
        .into_iter()
        .filter_map(|name| pattern.get(name));
    inner
        .chain(pattern["of"].as_array().into_iter().flatten())
        .collect()
}

impl Sample {
    fn body(&self, pattern: &Value) -> &Value {
        &self.rules[pattern["name"].as_str().unwrap()]
    }

    /// `calls` is how many rules may still be entered: a longer chain has a cycle.
    fn is_nullable(&self, pattern: &Value, calls: usize) -> bool {
        let mut parts = parts(pattern)
            .into_iter()
            .map(|part| self.is_nullable(part, calls));
        match kind(pattern) {
            "fail" | "anything" | "terminal" => false,
            "rule" => calls > 0 && self.is_nullable(self.body(pattern), calls - 1),
            "sequence" => parts.all(|nullable| nullable),
            "alternative" | "plus" => parts.any(|nullable| nullable),
            _ => true,
        }
    }

    fn repeats_nothing(&self, pattern: &Value) -> bool {
        let repeats = matches!(kind(pattern), "star" | "plus");
        let is_faulty =
            |part| repeats && self.is_nullable(part, NAMES.len()) || self.repeats_nothing(part);
        parts(pattern).into_iter().any(is_faulty)
    }

    fn recurs_on_the_left(&self, pattern: &Value, calls: usize) -> bool {
        if kind(pattern) == "rule" {
            return calls == 0 || self.recurs_on_the_left(self.body(pattern), calls - 1);
        }
        for part in parts(pattern) {
            if self.recurs_on_the_left(part, calls) {
                return true;
            } else if kind(pattern) == "sequence" && !self.is_nullable(part, NAMES.len()) {
                break;
            }
        }
        false
    }

    fn run(&self, pattern: &Value, mut at: usize) -> Option<(Value, usize)> {
        let (kind, parts) = (kind(pattern), parts(pattern));
        let next = self
            .input
            .get(at)
            .map(|&letter| (Value::from(u32::from(letter)), at + 1));
        let mut values = Vec::new();
        match kind {
            "anything" => return next,
            "terminal" => return next.filter(|(element, _)| *element == pattern["value"]),
            "rule" => return self.run(self.body(pattern), at),
            "fail" | "alternative" => return parts.iter().find_map(|part| self.run(part, at)),
            "negation" => {
                return self
                    .run(parts[0], at)
                    .is_none()
                    .then_some((Value::Null, at));
            }
            "suffix" => return self.run(parts[0], at).map(|_| (Value::Null, at)),
            "nothing" | "sequence" => {
                for part in parts {
                    let (value, end) = self.run(part, at)?;
                    values.push(value);
                    at = end;
                }
            }
            _ => {
                while (kind != "optional" || values.is_empty())
                    && let Some((value, end)) = self.run(parts[0], at)
                {
                    values.push(value);
                    at = end;
                }
            }
        }
        (kind != "plus" || !values.is_empty()).then(|| (values.into_iter().collect(), at))
    }

    fn expected(&self) -> Result<Value, Option<Kind>> {
        let is_faulty = |name| {
            let body = &self.rules[name];
            self.repeats_nothing(body) || self.recurs_on_the_left(body, NAMES.len())
        };
        if NAMES.into_iter().any(is_faulty) {
            return Err(Some(Kind::Syntax));
        }
        Ok(self.run(&rule("r"), 0).map_or(value!(false), |(value, end)| {
            value!({"value": value, "remainder": String::from_iter(&self.input[end..])})
        }))
    }
}

#[test]
fn the_analysis_and_the_matcher_agree_with_naive_ones() {
    fn law(sample: Sample) -> bool {
        let program = matcher(&Engine::new(), &grammar(sample.rules.clone()), "r").unwrap();
        let outcome = program.evaluate(&String::from_iter(&sample.input).into());
        outcome.map_err(|error| error.kind()) == sample.expected()
    }
    check(1000, law as fn(Sample) -> bool);
}
