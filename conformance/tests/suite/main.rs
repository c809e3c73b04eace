//! Tests of the library: the built-in cases, the file format, and judging.

mod built_in;
mod format;
mod judging;

use std::{
    fs,
    path::Path,
    process,
    sync::atomic::{AtomicUsize, Ordering},
};

use vo_conformance::{Case, SuiteError};

/// Loads `text` as the file `level/topic.json`.
fn load(text: &str) -> Result<Vec<Case>, SuiteError> {
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    let name = format!(
        "{}-{}",
        process::id(),
        COUNT.fetch_add(1, Ordering::Relaxed)
    );
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::create_dir_all(folder.join("level")).unwrap();
    fs::write(folder.join("level/topic.json"), text).unwrap();
    let cases = vo_conformance::from_folder(&folder);
    fs::remove_dir_all(folder).unwrap();
    cases
}

/// The case `level/topic/n` with these further properties.
fn case(properties: &str) -> Result<Case, SuiteError> {
    let file =
        format!(r#"{{"version": 1, "cases": [{{"name": "n", "pins": "p", {properties}}}]}}"#);
    load(&file).map(|mut cases| cases.remove(0))
}
