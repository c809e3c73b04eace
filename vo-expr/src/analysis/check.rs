//! Finding faults in a program without running it.

use std::collections::HashMap;

use vo_methods::internal::{AMBIENT, arguments, quote};
use vo_methods::{
    Context, Error, Kind, Method, all_methods, find_method, own_methods, stack, types_with_methods,
};
use vo_value::json::NonData;
use vo_value::{Object, Str, Type, Value, types};

use crate::Program;
use crate::tree::expr::{Expr, Form, Lambda};

/// Parameterless methods that give an element, which may be a function for arguments to go to.
const GIVE_ELEMENTS: [&str; 4] = ["first", "last", "min", "max"];

impl Program {
    /// The faults that can be seen without an input, each with its place.
    ///
    /// They are malformed nodes inside parameters, unknown languages, unknown methods, and wrong argument counts for
    /// methods, callbacks and closures. Each would throw if it were reached; one inside a `try` is reported too.
    ///
    /// Where the class of a target is evident, the call is held to that class, be it a host's. Any other call must
    /// suit some built-in class, as the input is taken to be JSON. That second test is left out of a program that
    /// could meet a host's class: one that uses a variable of the host that is not data, a grammar or a function
    /// from another language, or a document that is known only when it runs.
    ///
    /// ```
    /// let program = vo_expr::Program::from_text("if rare then name.lenght() else 0")?;
    /// let faults = program.check();
    /// assert_eq!(faults.len(), 1);
    /// assert_eq!(faults[0].hint(), Some(r#"did you mean "length"?"#));
    /// # Ok::<(), vo_expr::Error>(())
    /// ```
    pub fn check(&self) -> Vec<Error> {
        let compiler = self.compiler();
        let findings = compiler.compiling(|cx| {
            let mut checker = Checker {
                cx,
                variables: &compiler.variables,
                bindings: HashMap::new(),
                findings: Vec::new(),
                may_meet_host_classes: false,
            };
            checker.visit(self.expr());
            let is_open = checker.may_meet_host_classes;
            let holds = |finding: &Finding| !(is_open && finding.assumes_built_in);
            Ok(Vec::from_iter(
                checker
                    .findings
                    .into_iter()
                    .filter(holds)
                    .map(|finding| finding.error),
            ))
        });
        findings.unwrap_or_else(|error| vec![error])
    }
}

/// What is evident of an expression's result.
#[derive(Clone, Copy)]
enum Known<'p> {
    Nothing,
    Class(&'static Type),
    Closure(&'p Lambda),
}

impl Known<'_> {
    fn class(self) -> Option<&'static Type> {
        match self {
            Self::Nothing => None,
            Self::Class(class) => Some(class),
            Self::Closure(_) => Some(&types::COMBINER),
        }
    }

    fn may_be(self, class: &Type) -> bool {
        self.class().is_none_or(|own| own == class)
    }
}

struct Finding {
    error: Error,
    assumes_built_in: bool,
}

struct Checker<'p, 'c, 'h> {
    cx: &'c mut Context<'h>,
    variables: &'p Object,
    /// For each name, its bindings from the outermost in.
    bindings: HashMap<&'p str, Vec<Known<'p>>>,
    findings: Vec<Finding>,
    may_meet_host_classes: bool,
}

impl<'p> Checker<'p, '_, '_> {
    fn report(&mut self, error: Error, at: &Expr, assumes_built_in: bool) {
        let error = match (&at.site, error.place()) {
            (Some(site), None) => error.at(site.clone()),
            _ => error,
        };
        self.findings.push(Finding {
            error,
            assumes_built_in,
        });
    }

    fn visit(&mut self, expr: &'p Expr) -> Known<'p> {
        stack::guard(|| match &*expr.form {
            Form::Constant(value) => {
                self.may_meet_host_classes |= matches!(value, Value::Opaque(_));
                Known::Class(value.class())
            }
            Form::Variable(name) => self.variable(name),
            Form::Method { target, selector } => {
                let target = self.visit(target);
                self.visit(selector);
                if let Some((_, name)) = expr.as_named_method() {
                    self.methods(target, name, expr);
                }
                Known::Nothing
            }
            Form::Combine {
                operative,
                arguments,
                ..
            } => self.combination(expr, operative, arguments, None),
            Form::Apply {
                operative,
                parameter,
            } => self.combination(expr, operative, &[], Some(parameter)),
            Form::List(elements) => {
                self.visit_all(elements);
                Known::Class(&types::ARRAY)
            }
            Form::If {
                condition,
                then,
                otherwise,
            } => {
                if let Some(class) = self
                    .visit(condition)
                    .class()
                    .filter(|class| **class != types::BOOLEAN)
                {
                    let error = Error::new(
                        Kind::Method,
                        format!("the condition is of class {class}, not Boolean"),
                    );
                    self.report(
                        error.with_hint("there is no truthiness: compare it with something"),
                        expr,
                        false,
                    );
                }
                self.visit_all([then, otherwise])
            }
            Form::Try { body, catch, .. } => {
                self.visit(body);
                self.bind("error", Known::Nothing);
                self.visit_all(catch);
                self.unbind("error");
                Known::Nothing
            }
            Form::Lambda(lambda) => self.lambda(lambda),
            Form::Let { bindings, body } => {
                for (name, value) in bindings {
                    let known = self.visit(value);
                    self.bind(name, known);
                }
                let known = self.visit(body);
                bindings.iter().for_each(|(name, _)| self.unbind(name));
                known
            }
            Form::Malformed(error) => {
                self.report(error.clone(), expr, false);
                Known::Nothing
            }
            Form::Lookup {
                target: operand, ..
            }
            | Form::Coerce { operand, .. } => self.visit_all([operand]),
            Form::Operation { left, right, .. } => self.visit_all([left, right]),
        })
    }

    fn visit_all(&mut self, exprs: impl IntoIterator<Item = &'p Expr>) -> Known<'p> {
        for expr in exprs {
            self.visit(expr);
        }
        Known::Nothing
    }

    fn bind(&mut self, name: &'p str, known: Known<'p>) {
        self.bindings.entry(name).or_default().push(known);
    }

    fn unbind(&mut self, name: &str) {
        self.bindings.get_mut(name).and_then(Vec::pop);
    }

    fn variable(&mut self, name: &'p Str) -> Known<'p> {
        if name == "VO" {
            return Known::Class(&AMBIENT);
        }
        if let Some(known) = self.bindings.get(name.as_str()).and_then(|all| all.last()) {
            return *known;
        }
        let Some(value) = self.variables.get(name) else {
            return Known::Nothing;
        };
        self.may_meet_host_classes |=
            self.cx.json_text(value, NonData::Refuse).is_err() || matches!(value, Value::Opaque(_));
        // As the outermost binding it is looked through only once.
        self.bind(name, Known::Class(value.class()));
        Known::Class(value.class())
    }

    fn lambda(&mut self, lambda: &'p Lambda) -> Known<'p> {
        let own_name = lambda
            .name
            .iter()
            .map(|name| (name, Known::Closure(lambda)));
        let names = own_name.chain(lambda.parameters.iter().map(|name| (name, Known::Nothing)));
        names
            .clone()
            .for_each(|(name, known)| self.bind(name, known));
        self.visit(&lambda.body);
        names.for_each(|(name, _)| self.unbind(name));
        Known::Closure(lambda)
    }

    /// The arguments, or else the `literal` parameter.
    fn operands(&mut self, arguments: &'p [Expr], literal: Option<&Value>) -> Vec<Known<'p>> {
        let literal = literal.map(|literal| Known::Class(literal.class()));
        arguments
            .iter()
            .map(|argument| self.visit(argument))
            .chain(literal)
            .collect()
    }

    fn combination(
        &mut self,
        expr: &Expr,
        operative: &'p Expr,
        arguments: &'p [Expr],
        literal: Option<&Value>,
    ) -> Known<'p> {
        let Form::Method { target, selector } = &*operative.form else {
            let callee = self.visit(operative);
            let count = self.operands(arguments, literal).len();
            if let Known::Closure(lambda) = callee
                && lambda.parameters.len() != count
            {
                self.report(wrong_call(lambda, operative, count), expr, false);
            }
            return Known::Nothing;
        };
        let known = self.visit(target);
        self.visit(selector);
        let name = operative.as_named_method().map(|(_, name)| name);
        if known.may_be(&AMBIENT) && name.is_none_or(|name| name == "quote") {
            // The parameter may be quoted, and is then only a value.
            return Known::Nothing;
        }
        let methods = name.map_or(Vec::new(), |name| self.methods(known, name, operative));
        let operands = self.operands(arguments, literal);
        let mut faults = methods.iter().map(|method| misuse(method, &operands));
        if let Some(Some(first)) = faults.next()
            && faults.all(|fault| fault.is_some())
        {
            self.report(first, expr, known.class().is_none());
        }
        match (name.map(Str::as_str), arguments, known.class()) {
            (Some("arrayOf"), ..) if target.is_ambient() => Known::Class(&types::ARRAY),
            (Some("objectOf"), ..) if target.is_ambient() => Known::Class(&types::OBJECT),
            (Some("property"), [name, default @ ..], Some(class)) => {
                self.property(class, name, !default.is_empty(), operative);
                Known::Nothing
            }
            (Some("compile"), [], _)
                if let Some(document @ Value::Object(_)) = target.as_constant() =>
            {
                self.compiled(document, target)
            }
            (Some("compile" | "value"), [], _) | (Some("if" | "try"), ..) => {
                self.may_meet_host_classes = true;
                Known::Nothing
            }
            _ => Known::Nothing,
        }
    }

    fn compiled(&mut self, document: &Value, at: &Expr) -> Known<'p> {
        self.may_meet_host_classes = true;
        match self.cx.documents().compile(self.cx, document) {
            Ok(compiled) => return Known::Class(compiled.class()),
            Err(error) if error.thrown().is_some() => self.report(error, at, false),
            Err(_) => {}
        }
        Known::Nothing
    }

    /// On anything but an object, `a.name` calls a method.
    fn property(&mut self, class: &'static Type, name: &Expr, has_default: bool, at: &Expr) {
        if *class == types::OBJECT || *class == types::NULL && has_default {
            return;
        }
        if let Some(Value::String(name)) = name.as_constant()
            && let [method] = self.methods(Known::Class(class), name, at)[..]
            && !method.accepts(0)
        {
            self.report(method.wrong_count(0), at, false);
        }
    }

    /// The methods that `name` can mean on `target`. It is a finding if there are none.
    fn methods(&mut self, target: Known<'p>, name: &Str, at: &Expr) -> Vec<&'static Method> {
        let built_in = || types_with_methods().flat_map(own_methods);
        let methods = match target.class() {
            Some(class) => Vec::from_iter(find_method(class, name)),
            None => {
                Vec::from_iter(built_in().filter(|method| method.names().contains(&name.as_str())))
            }
        };
        if methods.is_empty() {
            let (owner, known) = match target.class() {
                Some(class) => (
                    format!("{class} has no"),
                    Vec::from_iter(all_methods(class)),
                ),
                None => ("no class has a".to_owned(), Vec::from_iter(built_in())),
            };
            let error = Error::new(Kind::Method, format!("{owner} method {}", quote(name)))
                .with_hint("the method reference lists the methods of each class")
                .suggesting(name, known.into_iter().map(Method::name));
            self.report(error, at, target.class().is_none());
        }
        methods
    }
}

/// What is wrong with calling `method` on these arguments, if anything evidently is.
fn misuse(method: &Method, operands: &[Known<'_>]) -> Option<Error> {
    if method.accepts(operands.len()) {
        return wrong_callback(method, operands);
    }
    // The result of a parameterless method is combined with the arguments.
    let may_select = matches!(operands, [name] if name.may_be(&types::STRING));
    let may_go_on =
        method.is_parameterless() && (may_select || GIVE_ELEMENTS.contains(&method.name()));
    (!may_go_on).then(|| method.wrong_count(operands.len()))
}

fn wrong_callback(method: &Method, operands: &[Known<'_>]) -> Option<Error> {
    let (given, example) = match method.name() {
        _ if method.level() == vo_methods::Level::Host => return None,
        "reduce" => (2, "(total, x) => ..."),
        _ => (1, "x => ..."),
    };
    method
        .parameters()
        .iter()
        .zip(operands)
        .find_map(|(parameter, operand)| match operand {
            Known::Closure(lambda)
                if parameter.class == "Combiner" && lambda.parameters.len() != given =>
            {
                let (given, taken) = (arguments(given), arguments(lambda.parameters.len()));
                let message = format!(
                    "`{}` gives its function {given}, but this one takes {taken}",
                    method.name()
                );
                Some(Error::new(Kind::Arity, message).with_hint(format!("write it as `{example}`")))
            }
            _ => None,
        })
}

fn wrong_call(lambda: &Lambda, operative: &Expr, count: usize) -> Error {
    let callee = match &*operative.form {
        Form::Variable(name) => format!("the function {}", quote(name)),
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
            .map(Str::as_str)
            .take(12)
            .take_while(is_short),
    );
    shown.extend((shown.len() < lambda.parameters.len()).then_some("…"));
    let parameters = shown.join(", ");
    Error::new(Kind::Arity, message).with_hint(format!("its parameters are `({parameters})`"))
}
