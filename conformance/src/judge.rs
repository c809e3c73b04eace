//! Judging a response of the line protocol against a case.

use std::fmt;

use crate::{
    Case, Expected, Subject,
    compare::{abridge, difference, show},
    json::{Json, Tree, quote},
};

const OUTCOMES: [&str; 6] = [
    "value",
    "opaque",
    "error",
    "limit",
    "unsupported",
    "invalid",
];

/// What a response says about an implementation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// The response is the one expected.
    Pass,
    /// The implementation lacks what the case needs. This is no pass.
    Unsupported,
    /// The response is wrong, in the way described.
    Fail(String),
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Verdict::Pass => "passed",
            Verdict::Unsupported => "unsupported",
            Verdict::Fail(difference) => difference,
        })
    }
}

impl Case {
    /// Whether `response` is a JSON object that carries the `id` of this case's request.
    pub fn is_answered_by(&self, response: &str) -> bool {
        let id = match &self.subject {
            Subject::Request { id, .. } => id.clone(),
            _ => quote(&self.name),
        };
        let (Ok(id), Ok(response)) = (Tree::parse(&id), Tree::parse(response)) else {
            return false;
        };
        let found = response.root().get("id");
        found.is_some_and(|found| difference(id.root(), found, false).is_none())
    }

    /// Judges one response line, such as `{"value": 3}`. It does not look at the `id`.
    pub fn judge(&self, response: &str) -> Verdict {
        self.verdict(response).unwrap_or_else(Verdict::Fail)
    }

    fn verdict(&self, response: &str) -> Result<Verdict, String> {
        let tree = Tree::parse(response)
            .map_err(|why| format!("the response is not JSON ({why}): {}", abridge(response)))?;
        let mut outcomes = tree.root().properties().unwrap_or_default();
        outcomes.retain(|(name, _)| OUTCOMES.contains(&name.as_str()));
        let [(outcome, actual)] = outcomes.as_slice() else {
            let (names, response) = (OUTCOMES.join(", "), abridge(response));
            return Err(format!("a response has exactly one of {names}: {response}"));
        };
        let is_text = |json: Json, text: &String| json.string().as_ref() == Some(text);
        let right = match (&self.expected, outcome.as_str()) {
            (_, "unsupported") => return Ok(Verdict::Unsupported),
            (Expected::Value(value), "value") | (Expected::Thrown(value), "error") => {
                let found = difference(Tree::parse(value)?.root(), *actual, self.any_order);
                return Ok(found.map_or(Verdict::Pass, Verdict::Fail));
            }
            (Expected::Error(kind), "error") => {
                actual.get("kind").is_some_and(|json| is_text(json, kind))
            }
            (Expected::Opaque(text), "opaque") | (Expected::Limit(text), "limit") => {
                is_text(*actual, text)
            }
            (Expected::Invalid, "invalid") => actual.string().is_some(),
            _ => false,
        };
        if right {
            return Ok(Verdict::Pass);
        }
        let (wanted, actual) = (describe(&self.expected), show(*actual));
        Err(format!("expected {wanted}, got {outcome} {actual}"))
    }
}

fn describe(expected: &Expected) -> String {
    match expected {
        Expected::Value(value) => format!("value {}", abridge(value)),
        Expected::Error(kind) => format!("an error of kind {}", quote(kind)),
        Expected::Thrown(value) => format!("error {}", abridge(value)),
        Expected::Opaque(text) => format!("opaque {}", quote(text)),
        Expected::Limit(name) => format!("limit {}", quote(name)),
        Expected::Invalid => "invalid, with a message".to_owned(),
    }
}
