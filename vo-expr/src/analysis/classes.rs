//! The classes that are evident without an input.

use std::collections::HashSet;

use vo_methods::internal::Intrinsic;
use vo_methods::{find_method, stack};
use vo_value::{Type, Value, types};

use crate::tree::{Expr, Op, Parameter, Referent, Tree};

type Class = Option<&'static Type>;

/// A value that shares its parts can be immense, so one with more parts than this is not searched to its end.
const MOST_PARTS: usize = 50_000_000;

/// Gives each expression its [`class`](Expr::class).
pub(super) fn infer(tree: &mut Tree) {
    annotate(&mut tree.root, &mut vec![None; tree.names.len()]);
}

fn annotate(expr: &mut Expr, bindings: &mut [Class]) {
    if let (Op::Lambda(lambda), Some(last)) = (&*expr.op, expr.bindings.clone().next_back()) {
        bindings[last] = lambda.name.as_ref().map(|_| &types::COMBINER);
    }
    let mut bound = expr
        .bindings
        .clone()
        .filter(|_| matches!(*expr.op, Op::Let(_)));
    for operand in &mut expr.operands {
        stack::guard(|| annotate(operand, bindings));
        if let Some(binding) = bound.next() {
            bindings[binding] = operand.class;
        }
    }
    expr.class = class_of(expr, bindings);
}

fn class_of(expr: &Expr, bindings: &[Class]) -> Class {
    if let Some(value) = expr.as_constant() {
        return Some(value.class());
    }
    // These are held to giving a boolean, whatever their target is.
    let is_logic = matches!(
        expr.as_intrinsic(),
        Some((Intrinsic::Not, _, []) | (Intrinsic::And | Intrinsic::Or, _, [_]))
    );
    if is_logic
        || expr
            .as_binary()
            .is_some_and(|(operator, ..)| operator.is_comparison())
    {
        return Some(&types::BOOLEAN);
    }
    match (&*expr.op, &expr.operands[..]) {
        // The target of `?.` is never null where its method is called.
        (Op::Variable(_, Referent::Bound(read)), _) if expr.is_generated => {
            bindings[read.binding].filter(|class| **class != types::NULL)
        }
        (Op::Variable(_, Referent::Bound(read)), _) => bindings[read.binding],
        (Op::Array, _) => Some(&types::ARRAY),
        (Op::Lambda(_), _) => Some(&types::COMBINER),
        (Op::Let(_), [.., body]) => body.class,
        (Op::If, [_, then, otherwise]) => then.class.filter(|_| then.class == otherwise.class),
        (Op::Invoke(method, Parameter::List(_)), [target, _, arguments @ ..]) => {
            let overloads = find_method(target.class?, method.name.as_ref()?)?.overloads();
            let fitting = overloads
                .iter()
                .filter(|overload| overload.accepts(arguments.len()));
            let mut results = fitting.map(|overload| overload.result.class());
            let name = results
                .next()?
                .filter(|name| results.all(|other| other == Some(name)))?;
            // A signature may also name a type that has classes under it.
            let classes = [
                &types::BOOLEAN,
                &types::NUMBER,
                &types::STRING,
                &types::ARRAY,
                &types::OBJECT,
            ];
            classes.into_iter().find(|class| class.name() == name)
        }
        _ => None,
    }
}

/// Whether the program evidently may meet a class that is not built in, even though its input is JSON.
///
/// Such a class can come from a constant that is not data, or from a document that is compiled as the program runs.
pub(super) fn may_meet_host_classes(tree: &Tree) -> bool {
    let (mut parts, mut seen) = (Vec::new(), HashSet::new());
    for expr in tree.root.descendants() {
        match &*expr.op {
            Op::Invoke(method, _) if method.intrinsic == Some(Intrinsic::Compile) => return true,
            Op::Invoke(..) | Op::Call(_) if expr.captures.is_some() => return true,
            Op::Variable(name, Referent::Constant(_))
                if expr.is_ambient() || !seen.insert(name) => {}
            Op::Constant(value)
            | Op::Variable(_, Referent::Constant(value))
            | Op::Invoke(_, Parameter::Literal(value))
            | Op::Call(Parameter::Literal(value))
            | Op::Lookup { absent: value, .. }
            | Op::Try {
                default: Some(value),
            } => parts.push(value),
            _ => {}
        }
    }
    !is_plain_json(parts)
}

/// Whether these values are data all the way down.
pub(crate) fn is_plain_json(mut waiting: Vec<&Value>) -> bool {
    let mut parts = 0;
    while let Some(value) = waiting.pop() {
        let before = waiting.len();
        match value {
            Value::Opaque(_) => return false,
            Value::Array(elements) => waiting.extend(elements.iter()),
            Value::Object(properties) => waiting.extend(properties.iter().map(|(_, value)| value)),
            _ => {}
        }
        parts += waiting.len() - before;
        if parts > MOST_PARTS {
            return false;
        }
    }
    true
}
