//! Any document ends within small limits, and alike however it is run: on a value, on text, explained or printed.
//!
//! The data is an input, a line break, and a program: a document as JSON, or else in the text form, which
//! stays well-formed under more mutations.
//!
//! From `vo-expr/fuzz`: `cargo run --example corpus`, then `cargo fuzz run -s none document -- -dict=vo.dict`.

#![no_main]

use vo_expr::{Compiler, Error, Limit, Limits, Result, Value};

const LIMITS: Limits = Limits::DEFAULT
    .with(Limit::Steps, 20_000)
    .with(Limit::Memory, 1 << 20)
    .with(Limit::Depth, 100)
    .with(Limit::Digits, 300);

/// Does what a host does to show an error.
fn show(error: &Error) -> String {
    let excerpt = error.place().map(|place| place.excerpt());
    format!("{error} {excerpt:?}")
}

/// Each way counts steps in its own way, so there is nothing to compare once a limit is passed.
fn outcome(result: Result<Value>) -> Option<String> {
    match result {
        Ok(value) => Some(value.abridged(1000)),
        Err(error) => {
            show(&error);
            let thrown = error.thrown()?;
            Some(
                error
                    .kind()
                    .map_or_else(|| thrown.abridged(1000), |kind| kind.to_string()),
            )
        }
    }
}

fn run(data: &str) -> Option<()> {
    let (json, source) = data.split_once('\n')?;
    let input = LIMITS.reader().read(json).ok()?;
    let document = match source.parse::<Value>() {
        Ok(document) if document.get("lang").is_some() => document,
        _ => vo_expr::parse(source).ok()?,
    };
    let compiler = Compiler::new().limits(LIMITS);
    let program = compiler
        .compile(&document)
        .map_err(|error| show(&error))
        .ok()?;
    program.check().iter().map(show).for_each(drop);
    let printed = compiler.compile_text(&vo_expr::print(&document).unwrap());
    let others = [
        ("evaluate_json", program.evaluate_json(json)),
        ("explain", program.explain(&input).0),
        (
            "the printed text",
            printed.and_then(|printed| printed.evaluate(&input)),
        ),
    ];
    let expected = outcome(program.evaluate(&input))?;
    for (way, result) in others {
        // The wording of a caught fault, and the number of a closure, may differ.
        let is_fixed =
            |found: &String| !["message", "Fun "].iter().any(|free| found.contains(free));
        if let Some(found) =
            outcome(result).filter(|found| is_fixed(found) && !source.contains("message"))
        {
            assert_eq!(found, expected, "{way}");
        }
    }
    Some(())
}

libfuzzer_sys::fuzz_target!(|data: &str| {
    run(data);
});
