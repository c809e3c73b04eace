//! `vo test`: running the cases that stand beside programs, and showing how they went.

use std::collections::BTreeSet;

use vo_expr::{Branch, Explainer};
use vo_records::escape_controls;
use vo_records::testing::{Case, Invalid, Mismatch, TestFile};
use vo_value::Object;

use crate::arguments::TestOptions;
use crate::output::print;
use crate::program::{self, Source};
use crate::report::{Failure, Places, Result, Status, escape_lines};

#[derive(Default)]
struct Tally {
    passed: usize,
    failed: usize,
    status: Status,
}

pub fn test(options: &TestOptions) -> Result<Status> {
    let variables = program::variables(&options.variables, &options.limits)?;
    let mut files = BTreeSet::new();
    for path in &options.paths {
        files.extend(TestFile::find(path).map_err(invalid)?);
    }
    let (mut tally, mut broken) = (Tally::default(), 0);
    for file in &files {
        match run(file, options, &variables, &mut tally) {
            // A reader that has gone must not make failures look like success, so the rest still run.
            Ok(report) => print(escape_lines(&report)).or_else(Failure::unless_quiet)?,
            Err(failure) => {
                tally.status = tally.status.max(failure.report());
                broken += 1;
            }
        }
    }
    let mut summary = format!("{} passed, {} failed", tally.passed, tally.failed);
    if broken > 0 {
        summary += &format!("; {broken} of {} files could not be run", files.len());
    }
    print(summary + "\n").or_else(Failure::unless_quiet)?;
    Ok(tally.status)
}

fn invalid(error: Invalid) -> Failure {
    Failure::invalid(error.message()).with_hint(error.hint())
}

/// Runs the cases of `file`, and gives the report on them.
fn run(
    file: &TestFile,
    options: &TestOptions,
    variables: &Object,
    tally: &mut Tally,
) -> Result<String> {
    let (limits, name) = (&options.limits, file.path().display().to_string());
    let path = file.program().map_err(invalid)?;
    let source = Source::file(&path, limits)?;
    let text = Source::file(file.path(), limits)?.text;
    let cases = limits.reader().read(&text);
    let cases = cases.map_err(|error| Failure::of_json(&name, &text, &error, limits.max_input))?;
    let cases =
        Case::all(&cases).map_err(|error| invalid(error).with_note(format!("in {name}")))?;

    let engine = source.builder(limits, variables);
    let engine = program::with_operators(engine, &options.operators, limits)?.build();
    // A folder may hold programs in several languages, which one flag cannot name.
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    let lang = match (extension.to_str(), options.lang.as_deref()) {
        (Some("vo"), _) => None,
        (own @ Some("jq"), _) | (own @ Some("jsonlogic"), None) => own,
        (_, given) => given,
    };
    let loaded = source.load(&engine, lang, limits)?;
    loaded.places.warn(&loaded.program);
    let explainer =
        Explainer::new(&loaded.program).map_err(|error| loaded.places.failure(&error))?;
    let merged = match engine.language(&loaded.language) {
        Some(language) if !language.sees_variables() => variables,
        _ => &Object::new(),
    };

    let (name, mut report, mut failed) = (escape_controls(&name), String::new(), 0);
    for case in &cases {
        if let Err(mismatch) = case.run(&explainer, merged) {
            let (text, status) = describe(&mismatch, &loaded.places);
            report += &format!("FAILED {name}: {}\n", escape_controls(case.name()));
            report.extend(text.lines().map(|line| format!("  {line}\n")));
            (failed, tally.status) = (failed + 1, tally.status.max(status));
        }
    }
    let passed = cases.len() - failed;
    (tally.passed, tally.failed) = (tally.passed + passed, tally.failed + failed);
    report += &format!("{name}: {passed} of {} passed\n", cases.len());
    if options.coverage {
        report += &coverage(&explainer.coverage(), &loaded.places);
    }
    Ok(report)
}

fn describe(mismatch: &Mismatch, places: &Places) -> (String, Status) {
    let failure = mismatch.error().map(|error| places.failure(error));
    let differences = mismatch.differences().join("\n");
    let error = failure
        .as_ref()
        .map(Failure::plain_text)
        .unwrap_or_default();
    let status = failure.map_or(Status::Exception, |failure| failure.status());
    (
        format!("{differences}\n{error}{}", mismatch.explanation()),
        status,
    )
}

fn coverage(branches: &[Branch], places: &Places) -> String {
    let missed = Vec::from_iter(branches.iter().filter(|branch| branch.count() == 0));
    let line = |branch: &&Branch| {
        let (place, text) = (places.name(branch.place()), branch.place().excerpt());
        format!("  {place}: no test where `{text}` {}\n", branch.way())
    };
    let (taken, all) = (branches.len() - missed.len(), branches.len());
    format!("  {taken} of {all} branches taken\n") + &String::from_iter(missed.iter().map(line))
}
