//! The conformance cases of the call layer.

use vo_conformance::{Case, Layer, Subject, Verdict};
use vo_methods::internal::{combine, find_named};
use vo_methods::{Context, Limit, Limits, Operand, Result, Stream, ambient};
use vo_value::json::{NonData, Writer};
use vo_value::{Value, value};

/// What combining the case's method expression with its arguments gives.
fn evaluate(cx: &mut Context<'_>, subject: &Subject) -> Result<Value> {
    let Subject::Call {
        target,
        method,
        arguments,
        ..
    } = subject
    else {
        panic!("{subject:?} is not of the call layer");
    };
    let read = |text: &String| text.parse::<Value>().unwrap();
    let target = target.as_ref().map_or_else(ambient, read);
    let method = find_named(cx, &target, &method.as_str().into())?;
    if arguments.len() == 1 && method.is_decided_by(&target) {
        return Ok(target);
    }
    let mut operands = vec![Operand::Owned(target)];
    operands.extend(arguments.iter().map(read).map(Operand::Owned));
    let result = if method.is_parameterless() && !arguments.is_empty() {
        let selected = method.call(cx, &mut operands[..1])?;
        combine(cx, &selected, &mut operands[1..])?
    } else {
        method.call(cx, &mut operands)?
    };
    match result.downcast_ref::<Stream>() {
        Some(stream) => stream.collect(cx).map(Value::from),
        None => Ok(result),
    }
}

fn respond(case: &Case) -> String {
    let limits = Limit::ALL.iter().fold(Limits::DEFAULT, |limits, &limit| {
        let lowered = case.limit(limit.name());
        lowered.map_or(limits, |amount| limits.with(limit, amount))
    });
    let response = match evaluate(&mut Context::new(&limits), case.subject()) {
        Ok(result) if Writer::new().text(&result).is_ok() => value!({"value": result}),
        Ok(result) => value!({"opaque": result.display_text()}),
        Err(error) => match error.limit() {
            Some(limit) => value!({"limit": limit.name()}),
            None => value!({"error": error.caught().unwrap()}),
        },
    };
    let writer = Writer::new().non_data(NonData::Quoted);
    writer.text(&response).unwrap()
}

#[test]
#[cfg_attr(
    not(all(feature = "regex", feature = "sha256", feature = "time")),
    ignore = "the cases need every method"
)]
fn the_call_layer_passes() {
    let mut cases = vo_conformance::built_in().unwrap();
    cases.retain(|case| case.layer() == Layer::Call);
    assert!(!cases.is_empty());
    let failures: Vec<_> = cases
        .iter()
        .map(|case| (case.name(), case.judge(&respond(case))))
        .filter(|(_, verdict)| *verdict != Verdict::Pass)
        .map(|(name, verdict)| format!("{name}: {verdict}"))
        .collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
