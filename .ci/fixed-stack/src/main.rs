//! Where the stack cannot grow, a deep program must end with a limit and leave the engine working.
//!
//! WebAssembly has nowhere to print, so the exit status is the number of the first program that ends otherwise.

use std::process::ExitCode;

use vo_crlf::{Engine, Limit, Program, Result, Value, value};

fn main() -> ExitCode {
    let engine = Engine::new();
    let text = |source: &str| engine.compile_text(source);
    let document = |lang: &str, ast: Value| engine.compile(&value!({"lang": lang, "ast": ast}));
    let nested = |open: &str, close: &str| format!("{}1{}", open.repeat(5000), close.repeat(5000));
    let too_deep = [
        text("fn f(n) = 1 + f(n); try f(0) catch 1"),
        text("fn f(xs) = xs.map(x => f(xs)); f([1])"),
        text("fn f() = [0].asStream.map(x => f()); f()"),
        text(&nested("(", ")")),
        text(&nested("[$, ", "]")),
        text(&format!("${}", " + 1".repeat(9000))),
        document("jq", "def f: 1 + f; f".into()),
        document("jq", nested("[", "]").into()),
        document("JSONLogic", nested(r#"{"!":"#, "}").parse().unwrap()),
    ];
    let is_refused = |program: &Result<Program>| {
        outcomes(program).iter().all(|outcome| {
            let limit = outcome.as_ref().err().and_then(|error| error.limit());
            matches!(limit, Some(Limit::Depth | Limit::Nesting))
        })
    };
    if let Some(at) = too_deep.iter().position(|program| !is_refused(program)) {
        return ExitCode::from(at as u8 + 1);
    }
    let shallow = text("fn f(n) = if n == 0 then 0 else 1 + f(n - 1); f(200)");
    match outcomes(&shallow) {
        [Ok(plain), Ok(explained)] if plain == 200 && explained == 200 => ExitCode::SUCCESS,
        _ => ExitCode::from(too_deep.len() as u8 + 1),
    }
}

/// The result of evaluating, and of explaining.
fn outcomes(program: &Result<Program>) -> [Result<Value>; 2] {
    let (program, input) = (|| program.clone(), Value::from(0));
    [
        program().and_then(|program| program.evaluate(&input)),
        program().and_then(|program| program.explain(&input).0),
    ]
}
