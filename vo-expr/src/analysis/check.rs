//! Finding faults in a program without running it.

use std::collections::HashMap;

use vo_methods::internal::{
    AMBIENT, Intrinsic, TypeExpr, arguments, method_hint, methods_named, quote,
};
use vo_methods::{
    Context, Error, Kind, Method, all_methods, find_method, own_methods, stack, types_with_methods,
};
use vo_value::{Str, Type, Value, types};

use super::classes::may_meet_host_classes;
use crate::syntax;
use crate::tree::{
    Expr, Lambda, MethodName, Op, Parameter, Referent, Site, Tree, no_variable, placed,
};

/// What [`Program::check`](crate::Program::check) reports.
pub(crate) fn faults(cx: &mut Context<'_>, tree: &Tree) -> Vec<Error> {
    let mut checker = Checker {
        cx,
        lambdas: vec![None; tree.names.len()],
        exports: HashMap::new(),
        is_closed: !may_meet_host_classes(tree),
        faults: Vec::new(),
    };
    checker.visit(&tree.root);
    checker.faults
}

/// What is evident of an operand.
#[derive(Clone, Copy)]
struct Known<'t> {
    class: Option<&'static Type>,
    lambda: Option<&'t Lambda>,
}

impl Known<'_> {
    fn may_be(self, class: &Type) -> bool {
        self.class.is_none_or(|own| own == class)
    }
}

struct Checker<'t, 'c, 'h> {
    cx: &'c mut Context<'h>,
    /// The lambda that each binding evidently holds.
    lambdas: Vec<Option<&'t Lambda>>,
    /// The same for each definition of a library, by the library's binding and the name.
    exports: HashMap<(usize, &'t str), &'t Lambda>,
    /// Whether a target of unknown class must be of a built-in one.
    is_closed: bool,
    faults: Vec<Error>,
}

impl<'t> Checker<'t, '_, '_> {
    fn report(&mut self, error: Error, site: &Site) {
        self.faults.push(placed(error, site));
    }

    fn visit(&mut self, expr: &'t Expr) -> Known<'t> {
        let lambda = stack::guard(|| self.inspect(expr));
        Known {
            class: expr.class,
            lambda,
        }
    }

    /// Visits `exprs`, and adds the parameter if it is a literal.
    fn visit_all(&mut self, exprs: &'t [Expr], parameter: &Parameter) -> Vec<Known<'t>> {
        let mut known = Vec::from_iter(exprs.iter().map(|expr| self.visit(expr)));
        if let Parameter::Literal(literal) = parameter {
            known.push(Known {
                class: Some(literal.class()),
                lambda: None,
            });
        }
        known
    }

    /// Reports the faults of `expr`, and gives the lambda that it evidently results in.
    fn inspect(&mut self, expr: &'t Expr) -> Option<&'t Lambda> {
        match (&*expr.op, &expr.operands[..]) {
            (Op::Variable(_, Referent::Bound(read)), _) => return self.lambdas[read.binding],
            (Op::Variable(name, Referent::Property(hint)), _) if is_undefined(expr) => {
                self.report(no_variable(name, &Value::Null, hint.as_ref()), &expr.site);
            }
            (Op::Lambda(lambda), [body]) => {
                for own_name in expr.bindings.clone().skip(lambda.parameters.len()) {
                    self.lambdas[own_name] = Some(lambda);
                }
                self.visit(body);
                return Some(lambda);
            }
            (Op::Let(_), [values @ .., body]) => {
                for (binding, value) in expr.bindings.clone().zip(values) {
                    self.lambdas[binding] = self.visit(value).lambda;
                    self.note_exports(binding, value);
                }
                return self.visit(body).lambda;
            }
            (Op::Malformed(error), _) => self.report(error.clone(), &expr.site),
            (Op::If, [condition, branches @ ..]) => {
                if let Some(class) = self
                    .visit(condition)
                    .class
                    .filter(|class| **class != types::BOOLEAN)
                {
                    let error = Error::new(
                        Kind::Method,
                        format!("the condition is of class {class}, not Boolean"),
                    );
                    self.report(
                        error.with_hint("there is no truthiness: compare it with something"),
                        &expr.site,
                    );
                }
                self.visit_all(branches, &Parameter::Absent);
            }
            (Op::Call(parameter), [callee, arguments @ ..]) => {
                let (lambda, count) = (
                    self.visit(callee).lambda,
                    self.visit_all(arguments, parameter).len(),
                );
                if let Some(lambda) = lambda.filter(|lambda| lambda.parameters.len() != count) {
                    self.report(wrong_call(lambda, callee, count), &expr.site);
                }
            }
            (Op::Invoke(method, parameter), [target, ..]) => {
                self.invocation(expr, method, parameter);
                let export = (binding_of(target)?, expr.as_key()?.name()?.as_str());
                return self.exports.get(&export).copied();
            }
            (_, operands) => drop(self.visit_all(operands, &Parameter::Absent)),
        }
        None
    }

    /// Remembers the functions that `value` offers, if it is a library: a `let` that ends in an object of its names.
    fn note_exports(&mut self, binding: usize, value: &'t Expr) {
        if let (Op::Let(_), [.., body]) = (&*value.op, &value.operands[..])
            && value.is_generated
            && let Some((_, properties)) = body.as_call_of("objectOf")
        {
            for [name, value] in properties.as_chunks().0 {
                let name = name.as_literal().and_then(Value::as_str);
                let lambda = binding_of(value).and_then(|own| self.lambdas[own]);
                self.exports
                    .extend(name.map(|name| (binding, name)).zip(lambda));
            }
        }
    }

    fn invocation(&mut self, expr: &'t Expr, method: &MethodName, parameter: &Parameter) {
        let (head, arguments) = expr.operands.split_at(2);
        let target = self.visit_all(head, &Parameter::Absent)[0];
        let is_bare = matches!(parameter, Parameter::Absent);
        let may_quote = method.name.is_none() || method.intrinsic == Some(Intrinsic::Quote);
        if !is_bare && may_quote && target.may_be(&AMBIENT) {
            // A quoted parameter is only a value.
            return;
        }
        let site = if is_bare { &expr.site } else { &method.site };
        let methods = method
            .name
            .as_ref()
            .map_or(Vec::new(), |name| self.methods(target.class, name, site));
        let operands = self.visit_all(arguments, parameter);
        let mut faults = methods.iter().map(|method| misuse(method, &operands));
        if !is_bare
            && !arguments.first().is_some_and(is_undefined)
            && let Some(Some(first)) = faults.next()
            && faults.all(|fault| fault.is_some())
        {
            self.report(first, &expr.site);
        }
        match (expr.as_intrinsic(), target.class) {
            (Some((Intrinsic::Property, _, [name, default @ ..])), Some(class)) => {
                self.property(class, name, !default.is_empty(), site);
            }
            (Some((Intrinsic::Equals, left, [right])), _) => {
                let mixes = |code_point: &Expr, other: &Expr| {
                    is_code_point(code_point) && other.class == Some(&types::STRING)
                };
                if mixes(left, right) || mixes(right, left) {
                    let message = "an index into a string gives a code point, which is a number and equals no string";
                    let hint = "for the character as a string, write `.slice(index, index + 1)`";
                    self.report(Error::new(Kind::Type, message).with_hint(hint), &expr.site);
                }
            }
            (Some((Intrinsic::Compile, target, [])), _) => {
                if let Some(document @ Value::Object(_)) = target.as_literal()
                    && let Err(error) = self.cx.documents().compile(self.cx, document)
                    && error.thrown().is_some()
                {
                    self.report(error, &target.site);
                }
            }
            _ => {}
        }
    }

    /// On anything but an object, `a.name` calls a method.
    fn property(&mut self, class: &'static Type, name: &Expr, has_default: bool, site: &Site) {
        if *class == types::OBJECT || *class == types::NULL && has_default {
            return;
        }
        if let Some(Value::String(name)) = name.as_literal()
            && let [method] = self.methods(Some(class), name, site)[..]
            && !method.accepts(0)
        {
            self.report(method.wrong_count(0), site);
        }
    }

    /// The methods that `name` is known to mean on a target of `class`. It is a fault if it can mean none.
    fn methods(
        &mut self,
        class: Option<&'static Type>,
        name: &Str,
        site: &Site,
    ) -> Vec<&'static Method> {
        let methods = match class {
            Some(class) => Vec::from_iter(find_method(class, name)),
            None if self.is_closed => {
                Vec::from_iter(methods_named(name).iter().map(|(_, method)| *method))
            }
            None => return Vec::new(),
        };
        if methods.is_empty() {
            let (owner, known) = match class {
                Some(class) => (
                    format!("{class} has no"),
                    Vec::from_iter(all_methods(class)),
                ),
                None => (
                    "no class has a".to_owned(),
                    Vec::from_iter(types_with_methods().flat_map(own_methods)),
                ),
            };
            let error = Error::new(Kind::Method, format!("{owner} method {}", quote(name)));
            let error = match method_hint(class, name) {
                Some(hint) => error.with_hint(hint),
                None => error
                    .with_hint("the method reference lists the methods of each class")
                    .suggesting(name, known.into_iter().map(Method::name)),
            };
            self.report(error, site);
        }
        methods
    }
}

fn binding_of(expr: &Expr) -> Option<usize> {
    match *expr.op {
        Op::Variable(_, Referent::Bound(read)) => Some(read.binding),
        _ => None,
    }
}

/// Whether `expr` is a variable that no input can give a fitting value.
fn is_undefined(expr: &Expr) -> bool {
    matches!(&*expr.op, Op::Variable(_, Referent::Property(Some(hint))) if hint.is_fault)
}

fn is_code_point(expr: &Expr) -> bool {
    matches!(
        expr.as_intrinsic(),
        Some((Intrinsic::Value, target, [_])) if target.class == Some(&types::STRING)
    )
}

/// What is wrong with calling `method` on these arguments, if anything evidently is.
fn misuse(method: &Method, operands: &[Known<'_>]) -> Option<Error> {
    if method.accepts(operands.len()) {
        return wrong_callback(method, operands);
    }
    // The result of a parameterless method is combined with the arguments, and an element may be a function.
    let may_select = matches!(operands, [name] if name.may_be(&types::STRING));
    let gives_element = || {
        method
            .overloads()
            .iter()
            .any(|overload| matches!(overload.result, TypeExpr::Variable(_)))
    };
    let may_go_on = method.is_parameterless() && (may_select || gives_element());
    (!may_go_on).then(|| method.wrong_count(operands.len()))
}

fn wrong_callback(method: &Method, operands: &[Known<'_>]) -> Option<Error> {
    operands.iter().enumerate().find_map(|(at, operand)| {
        let taken = operand.lambda?.parameters.len();
        let overloads = method
            .overloads()
            .iter()
            .filter(|overload| overload.accepts(operands.len()));
        let mut wrong_counts = overloads.map(|overload| match overload.parameter(at)? {
            TypeExpr::Function(given, _) if given.len() != taken => Some(given.len()),
            _ => None,
        });
        let given = wrong_counts
            .next()?
            .filter(|_| wrong_counts.all(|count| count.is_some()))?;
        let (name, counts) = (method.name(), [given, taken].map(arguments));
        let message = format!(
            "`{name}` gives its function {}, but this one takes {}",
            counts[0], counts[1]
        );
        Some(Error::new(Kind::Arity, message).with_hint(match given {
            1 => "write it as `x => ...`",
            2 => "write it as `(total, x) => ...`",
            _ => "give it a parameter for each",
        }))
    })
}

fn wrong_call(lambda: &Lambda, operative: &Expr, count: usize) -> Error {
    let callee = match &*operative.op {
        Op::Variable(name, _) => format!("the function {}", quote(name)),
        _ => "the function".to_owned(),
    };
    let message = format!(
        "{callee} takes {}, but got {count}",
        arguments(lambda.parameters.len())
    );
    // A program can have many such calls of a function with many long names.
    let is_short = |name: &&str| name.len() <= 40;
    let mut shown = Vec::from_iter(
        lambda
            .parameters
            .iter()
            .map(|name| syntax::pattern_of(name).unwrap_or(name))
            .take(12)
            .take_while(is_short),
    );
    shown.extend((shown.len() < lambda.parameters.len()).then_some("…"));
    let parameters = shown.join(", ");
    Error::new(Kind::Arity, message).with_hint(format!("its parameters are `({parameters})`"))
}
