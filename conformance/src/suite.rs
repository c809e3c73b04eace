//! Loading a whole suite: the built-in one, or a folder.

use std::{fs, path::Path};

use crate::{Case, folder::case_files, format::read_file};

/// The level, topic and text of each file of `cases/`.
const FILES: &[(&str, &str, &str)] = include!(concat!(env!("OUT_DIR"), "/cases.rs"));

/// The levels of the specification, in its order.
pub const LEVELS: &[&str] = &[
    "core",
    "functions",
    "syntax",
    "library",
    "order",
    "tuples",
    "streams",
    "lambda",
    "PEG",
    "JSONLogic",
    "jq",
    "sequences",
    "formats",
    "dates",
    "shorthand",
    "JSONLogic-js",
    "operators",
];

/// A file of cases could not be read, or is not in the format.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{place}: {problem}")]
pub struct SuiteError {
    place: String,
    problem: String,
}

impl SuiteError {
    fn new(place: &Path, problem: impl ToString) -> Self {
        SuiteError {
            place: place.display().to_string(),
            problem: problem.to_string(),
        }
    }
}

/// The built-in cases that run a program, in the order of [`LEVELS`], then by topic.
pub fn built_in() -> Result<Vec<Case>, SuiteError> {
    built_in_where(|topic| topic != "protocol")
}

/// The other built-in cases: those of [`Layer::Protocol`](crate::Layer::Protocol), which only a server can answer. They are part of `core`.
///
/// ```
/// let cases = vo_conformance::protocol_cases()?;
/// let case = cases.iter().find(|case| case.name() == "core/protocol/array").unwrap();
/// assert_eq!(case.request(), "[1]");
/// assert!(case.is_answered_by(r#"{"id": null, "invalid": "a request is an object"}"#));
/// # Ok::<(), vo_conformance::SuiteError>(())
/// ```
pub fn protocol_cases() -> Result<Vec<Case>, SuiteError> {
    built_in_where(|topic| topic == "protocol")
}

fn built_in_where(is_wanted: fn(&str) -> bool) -> Result<Vec<Case>, SuiteError> {
    let mut cases = Vec::new();
    for (level, topic, text) in FILES.iter().filter(|(_, topic, _)| is_wanted(topic)) {
        let failed = |why| SuiteError::new(Path::new(&format!("cases/{level}/{topic}.json")), why);
        cases.extend(read_file(level, topic, text).map_err(failed)?);
    }
    Ok(by_level(cases))
}

/// The cases of a folder that is laid out as `<level>/<topic>.json`. Its levels may have any names.
pub fn from_folder(folder: impl AsRef<Path>) -> Result<Vec<Case>, SuiteError> {
    let folder = folder.as_ref();
    let mut cases = Vec::new();
    for file in case_files(folder).map_err(|why| SuiteError::new(folder, why))? {
        let text = fs::read_to_string(&file.path).map_err(|why| why.to_string());
        let read = text.and_then(|text| read_file(&file.level, &file.topic, &text));
        cases.extend(read.map_err(|why| SuiteError::new(&file.path, why))?);
    }
    Ok(by_level(cases))
}

fn by_level(mut cases: Vec<Case>) -> Vec<Case> {
    let rank = |case: &Case| LEVELS.iter().position(|&level| level == case.level);
    cases.sort_by_key(|case| rank(case).unwrap_or(LEVELS.len()));
    cases
}
