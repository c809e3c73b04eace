//! What a host sees of a filter.

use vo_crlf::{Cancel, Cause, Engine, Kind, Limits, Stream, Value, value};

use crate::{compile, run};

#[test]
fn two_readings_of_an_endless_result_take_turns() {
    let program = compile("range(1e18)", Limits::DEFAULT).unwrap();
    let result = program
        .evaluate_in(&mut program.context(), &Value::Null)
        .unwrap();
    let stream = result.downcast_ref::<Stream>().unwrap();
    let (mut a, mut b, cx) = (stream.cursor(), stream.cursor(), &mut program.context());
    let turns = [a.next(cx), a.next(cx), b.next(cx), a.next(cx), b.next(cx)];
    assert_eq!(turns.map(|next| next.unwrap().unwrap()), [0, 1, 0, 2, 1]);
}

#[test]
fn a_host_variable_wins_over_the_input() {
    let engine = Engine::builder().variable("rate", 3).build();
    let program = engine
        .compile(&value!({"lang": "jq", "ast": "[$rate, $n, .rate]"}))
        .unwrap();
    let result = program.evaluate_json(r#"{"rate": 1, "n": 2}"#).unwrap();
    assert_eq!(result, value!([[3, 2, 1]]));
}

#[test]
fn a_run_can_be_cancelled() {
    let program = compile("try last(repeat(1)) catch 0", Limits::DEFAULT).unwrap();
    let (result, cancel) = (
        program
            .evaluate_in(&mut program.context(), &Value::Null)
            .unwrap(),
        Cancel::new(),
    );
    let mut cx = program.context().with_cancel(&cancel);
    let error = std::thread::scope(|scope| {
        scope.spawn(|| {
            std::thread::sleep(std::time::Duration::from_millis(20));
            cancel.cancel();
        });
        result
            .downcast_ref::<Stream>()
            .unwrap()
            .collect(&mut cx)
            .unwrap_err()
    });
    assert!(matches!(error.cause(), Cause::Cancelled));
}

#[test]
fn a_malformed_filter_is_told_where_and_what() {
    let message = |filter| {
        let error = run(filter, &Value::Null, Limits::DEFAULT).unwrap_err();
        assert_eq!(error.kind(), Some(Kind::Syntax));
        error.to_string()
    };
    let slip = message(".a\n| lenght");
    assert!(
        slip.contains("line 2, column 3") && slip.contains(r#"did you mean "length"?"#),
        "{slip}"
    );
    assert!(message("[1, 2").contains("closing bracket"));
    assert!(message("1 + now").contains(r#""now" is not available"#));
}
