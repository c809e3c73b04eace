//! A host function runs once for each call in the program, however the host gave it.

use std::sync::{Arc, Mutex};

use vo_expr::{
    Combiner, Compiler, Context, Expr, Fragment, Language, Object, Program, Value, value,
};
use vo_records::Runner;

use crate::{MANY, lines, records, run};

/// Its documents call the function on the input's `n`.
struct Calling(Value);

impl Language for Calling {
    fn name(&self) -> &str {
        "Calling"
    }

    fn lower(&self, _: &mut Context<'_>, _: &Fragment) -> vo_expr::Result<Expr> {
        let argument = Expr::lookup(Expr::variable("$"), "n");
        Ok(Expr::call(Expr::constant(self.0.clone()), [argument]))
    }
}

fn programs_that_call(log: Value) -> [vo_expr::Result<Program>; 4] {
    let holder = Object::from_iter([("logs", Value::from_iter([log.clone()]))]);
    let constant = Object::from_iter([("kind", "value".into()), ("value", log.clone())]);
    let mut call = vo_expr::parse("f($?.n)").unwrap()["ast"]
        .as_object()
        .unwrap()
        .clone();
    call.insert("operative", constant.into());
    let document = Object::from_iter([("lang", "VO".into()), ("ast", call.into())]);
    [
        Compiler::new()
            .variable("log", log.clone())
            .compile_text("log($?.n)"),
        Compiler::new()
            .variable("host", holder)
            .compile_text("(host.logs[0])($?.n)"),
        Compiler::new().compile(&document.into()),
        Compiler::new()
            .language(Calling(log))
            .compile(&value!({"lang": "Calling", "ast": null})),
    ]
}

#[test]
fn each_record_is_seen_once_and_in_order_and_none_after_an_error() {
    let (text, failing) = (records(MANY), MANY / 2);
    let seen = Arc::new(Mutex::new(String::new()));
    let noted = Arc::clone(&seen);
    let log = Combiner::native("log", move |_, operands| {
        let n = Value::clone(&operands[0]);
        *noted.lock().unwrap() += &format!("{n}\n");
        match n.as_u64() == Some(failing as u64) {
            true => Err(vo_expr::Error::new(vo_expr::Kind::Missing, "no such row")),
            false => Ok(n),
        }
    });
    for program in programs_that_call(log.into()) {
        let runner = Runner::new(&program.unwrap()).threads(4);
        let calls = || std::mem::take(&mut *seen.lock().unwrap());
        assert!(run(&runner, &text).1.is_err());
        assert!(calls() == lines(0..=failing));
        assert!(run(&runner.keep_going(drop), &text).1.is_ok());
        assert!(calls() == lines(0..MANY));
    }
}
