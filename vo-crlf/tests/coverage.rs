//! Every declared method has a conformance case in which it succeeds, and one for each way it fails.
//!
//! A case counts for a method if it holds a call of it that, evaluated by itself, ends as the case expects.

use std::collections::HashSet;

use vo_conformance::{Case, Expected};
use vo_crlf::vo_methods::{Method, find_method, own_methods};
use vo_crlf::{
    Engine, Kind, Limit, Limits, Result, Type, Value, types_with_methods, value, vo_expr,
};

/// What a case shows of a method.
#[derive(PartialEq, Eq, Hash)]
enum Shown {
    /// It succeeds on the class that declares it, by the two names.
    Success(&'static str, &'static str),
    /// It throws. One declaration, told by its name and text, may serve classes that cannot all fail so.
    Failure(&'static str, &'static str, Kind),
}

impl Shown {
    fn of(class: &Type, method: &Method, thrown: Option<Kind>) -> Self {
        let declares = |class: &&Type| own_methods(class).any(|own| own.name() == method.name());
        match thrown {
            None => Self::Success(
                class.ancestry().find(declares).unwrap().name(),
                method.name(),
            ),
            Some(kind) => Self::Failure(method.name(), method.doc(), kind),
        }
    }
}

type Seen = HashSet<Shown>;

struct Survey<'c> {
    engine: Engine,
    case: &'c Case,
    input: Value,
}

impl Survey<'_> {
    fn evaluate(&self, ast: &Value) -> Result<Value> {
        let program = self
            .engine
            .compile(&value!({"lang": "VO", "ast": ast.clone()}))?;
        program.evaluate_in(&mut program.context(), &self.input)
    }

    /// The kind that evaluating `node` throws, reading a stream to its end.
    fn outcome(&self, node: &Value) -> Option<Option<Kind>> {
        let program = self
            .engine
            .compile(&value!({"lang": "VO", "ast": node.clone()}));
        match (
            program.and_then(|program| program.evaluate(&self.input)),
            self.case.expected(),
        ) {
            (Ok(_), Expected::Value(_) | Expected::Opaque(_)) => Some(None),
            (Err(error), Expected::Value(_)) if error.limit().is_some() => Some(None),
            (Err(error), Expected::Thrown(_)) if error.kind().is_none() => Some(None),
            (Err(error), Expected::Error(kind)) => {
                error.kind().filter(|own| own.name() == kind).map(Some)
            }
            _ => None,
        }
    }

    fn visit(&self, node: &Value, seen: &mut Seen) {
        let method = if node["kind"] == "combination" {
            &node["operative"]
        } else {
            node
        };
        if method["kind"] == "method"
            && let Some(name) = method["selector"]["value"].as_str()
        {
            let property = node["parameter"][0]["value"]
                .as_str()
                .filter(|_| name == "property");
            match (self.evaluate(&method["target"]), self.outcome(node)) {
                (Ok(target), Some(outcome)) => {
                    let property = property.filter(|_| target.as_object().is_none());
                    let names = [name].into_iter().chain(property);
                    let found = names.filter_map(|name| find_method(target.class(), name));
                    // A bare method expression only selects a method that has parameters.
                    let called =
                        found.filter(|found| node["kind"] != "method" || found.is_parameterless());
                    seen.extend(called.map(|found| Shown::of(target.class(), found, outcome)));
                }
                // The target is a local name, as a label always is. Then only a unique name tells.
                (Err(_), _) if matches!(self.case.expected(), Expected::Value(_)) => {
                    seen.extend(success_of_only(property.unwrap_or(name)));
                }
                _ => {}
            }
        }
        let parts = node.as_array().into_iter().flatten();
        for part in parts.chain(
            node.as_object()
                .into_iter()
                .flat_map(|object| object.values()),
        ) {
            self.visit(part, seen);
        }
    }
}

fn success_of_only(name: &str) -> Option<Shown> {
    let all =
        types_with_methods().flat_map(|class| own_methods(class).map(move |own| (class, own)));
    match Vec::from_iter(all.filter(|(_, method)| method.name() == name))[..] {
        [(class, method)] => Some(Shown::of(class, method, None)),
        _ => None,
    }
}

#[test]
fn every_method_has_its_cases() {
    let engine = Engine::builder()
        .limits(Limits::DEFAULT.with(Limit::Steps, 20_000))
        .build();
    let mut seen = Seen::new();
    for case in vo_conformance::built_in().unwrap() {
        let request: Value = case.request().parse().unwrap();
        let document = match request["source"].as_str() {
            Some(source) => vo_expr::parse(source).unwrap_or_default(),
            None => request["document"].clone(),
        };
        let survey = Survey {
            engine: engine.clone(),
            case: &case,
            input: case.context().parse().unwrap(),
        };
        survey.visit(&document, &mut seen);
    }

    let mut lacking = Vec::new();
    for class in types_with_methods() {
        for method in own_methods(class) {
            assert!(
                method.signature().is_some(),
                "{class}.{method} has no signature"
            );
            method.check_signature().unwrap();
            let is_typed = method
                .parameters()
                .iter()
                .any(|parameter| parameter.class != "Value");
            let failures = method
                .throws()
                .iter()
                .copied()
                .chain(is_typed.then_some(Kind::Type));
            for outcome in failures.map(Some).chain([None]) {
                if !seen.contains(&Shown::of(class, method, outcome)) {
                    let outcome = outcome.map_or("success", Kind::name);
                    lacking.push(format!("{class}.{}: {outcome}", method.name()));
                }
            }
        }
    }
    assert!(
        lacking.is_empty(),
        "no conformance case for:\n{}",
        lacking.join("\n")
    );
}
