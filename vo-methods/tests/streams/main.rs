//! Streams through their methods: the laws, and the use of stack, memory and steps.

mod laws;
mod scale;

use vo_methods::{Combiner, Context, Operand, Result, Stream, find_method};
use vo_value::Value;

fn call(cx: &mut Context, target: Value, name: &str, arguments: &[Value]) -> Result<Value> {
    let method = find_method(target.class(), name).unwrap();
    let mut operands = vec![Operand::Owned(target)];
    operands.extend(arguments.iter().map(Operand::Borrowed));
    method.call(cx, &mut operands)
}

fn function(body: impl Fn(&mut Context, &Value) -> Result<Value> + Send + Sync + 'static) -> Value {
    Combiner::native("f", move |cx, arguments| body(cx, &arguments[0])).into()
}

fn stream(value: &Value) -> &Stream {
    value.downcast_ref().unwrap()
}
