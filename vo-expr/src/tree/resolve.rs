//! Resolving names: what each variable stands for, and what each closure captures.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use vo_methods::internal::{Convention, Intrinsic, methods_named};
use vo_methods::{Context, Result, ambient, stack};
use vo_value::heap::Held;
use vo_value::{Object, Str, Value};

use super::unbound::{self, Position};
use super::{Captures, Expr, Last, Op, Parameter, Referent, Use};
use crate::cost;

/// An expression whose names are resolved.
pub(crate) struct Tree {
    pub(crate) root: Expr,
    /// The name of each binding, by its number.
    pub(crate) names: Vec<Str>,
    /// The variables that were given from outside.
    pub(crate) constants: Object,
    _held: Held,
}

/// What an expression sees besides its own bindings.
#[derive(Clone, Copy)]
pub(crate) struct Environment<'c> {
    pub(crate) constants: &'c Object,
    pub(crate) has_input: bool,
    /// Whether it is worth looking for what an unknown name may be a slip for.
    pub(crate) wants_hints: bool,
}

impl Tree {
    pub(crate) fn resolve(
        cx: &mut Context<'_>,
        mut root: Expr,
        environment: Environment<'_>,
    ) -> Result<Self> {
        let mut resolver = Resolver {
            cx,
            environment,
            names: Vec::new(),
            visible: Vec::new(),
            by_name: HashMap::new(),
            later: Vec::new(),
            closures: Vec::new(),
            held: Held::default(),
        };
        resolver.expr(&mut root, &Position::Other)?;
        Ok(Self {
            root,
            names: resolver.names,
            constants: environment.constants.clone(),
            _held: resolver.held,
        })
    }
}

struct Resolver<'r, 'h> {
    cx: &'r mut Context<'h>,
    environment: Environment<'r>,
    names: Vec<Str>,
    /// The bindings in scope, innermost last.
    visible: Vec<usize>,
    /// The same for each name.
    by_name: HashMap<Str, Vec<usize>>,
    /// For each enclosing `let`, its bindings that are not in scope yet, if it has any.
    later: Vec<Range<usize>>,
    /// The enclosing lambdas, innermost last.
    closures: Vec<Closure>,
    held: Held,
}

struct Closure {
    /// Bindings with a lower number are outside it.
    first: usize,
    captured: HashSet<usize>,
    captures: Captures,
}

impl Resolver<'_, '_> {
    fn expr(&mut self, expr: &mut Expr, position: &Position) -> Result<()> {
        let (first, outer) = (self.names.len(), self.visible.len());
        match &mut *expr.op {
            Op::Variable(name, referent) => match self.variable(name, position)? {
                Some(found) => *referent = found,
                None => *expr.op = Op::Malformed(unbound::without_input(name)),
            },
            Op::Let(names) => self.declare(names)?,
            Op::Try { .. } => self.declare(&["error".into()])?,
            Op::Lambda(lambda) => {
                self.declare(&lambda.parameters)?;
                self.declare(lambda.name.as_slice())?;
                let (captured, captures) = Default::default();
                self.closures.push(Closure {
                    first,
                    captured,
                    captures,
                });
            }
            _ => {}
        }
        expr.bindings = first..self.names.len();
        let (is_lambda, mut bindings) = (matches!(*expr.op, Op::Lambda(_)), expr.bindings.clone());
        if is_lambda {
            // The name comes first, so that a parameter can shadow it.
            bindings
                .by_ref()
                .rev()
                .for_each(|binding| self.show(binding));
        }
        for index in 0..expr.operands.len() {
            let position = match self.environment.wants_hints {
                true => position.of_operand(expr, index),
                false => Position::Other,
            };
            let enclosing = self.later.len();
            if matches!(*expr.op, Op::Let(_)) && !bindings.is_empty() {
                self.later.push(bindings.clone());
            }
            stack::guard(|| self.expr(&mut expr.operands[index], &position))?;
            self.later.truncate(enclosing);
            if let Some(binding) = bindings.next() {
                self.show(binding);
            }
        }
        for binding in self.visible.drain(outer..) {
            self.by_name
                .get_mut(&self.names[binding])
                .and_then(Vec::pop);
        }
        if is_lambda {
            expr.captures = self
                .closures
                .pop()
                .map(|closure| Box::new(closure.captures));
        } else if may_evaluate_documents(expr) {
            expr.captures = Some(Box::new(self.capture_all()?));
        }
        Ok(())
    }

    fn hold(&mut self, bytes: usize) -> Result<()> {
        self.cx.reserve(bytes)?;
        self.held.set(self.held.bytes() + bytes);
        Ok(())
    }

    fn declare(&mut self, names: &[Str]) -> Result<()> {
        self.hold(names.len() * cost::BINDING_BYTES)?;
        self.names.extend_from_slice(names);
        Ok(())
    }

    fn show(&mut self, binding: usize) {
        self.visible.push(binding);
        self.by_name
            .entry(self.names[binding].clone())
            .or_default()
            .push(binding);
    }

    fn find(&mut self, name: &Str) -> Result<Option<usize>> {
        self.cx.charge_text(name.len())?;
        Ok(self.by_name.get(name).and_then(|all| all.last().copied()))
    }

    /// What `name` stands for; nothing, where it would be of an input that there is not.
    fn variable(&mut self, name: &Str, position: &Position) -> Result<Option<Referent>> {
        let Environment {
            constants,
            has_input,
            wants_hints,
        } = self.environment;
        if name == "VO" {
            return Ok(Some(Referent::Constant(ambient())));
        }
        if let Some(binding) = self.find(name)? {
            return self.capture(binding).map(Referent::Bound).map(Some);
        }
        if let Some(value) = constants.get(name) {
            return Ok(Some(Referent::Constant(value.clone())));
        }
        self.capture_input();
        let bound = self
            .visible
            .iter()
            .rev()
            .map(|&binding| &self.names[binding]);
        let later = self.later.iter().rev();
        let later = later.flat_map(|bindings| &self.names[bindings.clone()]);
        Ok(Some(match name.as_str() {
            _ if !has_input => return Ok(None),
            "$" => Referent::Input,
            _ if !wants_hints => Referent::Property(None),
            _ => Referent::Property(unbound::hint(
                self.cx,
                name,
                position,
                bound.chain(constants.names()),
                later,
            )?),
        }))
    }

    /// A use of `binding`, which each lambda between here and there must then capture.
    fn capture(&mut self, binding: usize) -> Result<Use> {
        let (read, mut count) = (
            Use {
                binding,
                last: Last::No,
            },
            0,
        );
        for closure in self.closures.iter_mut().rev() {
            if binding >= closure.first || !closure.captured.insert(binding) {
                break;
            }
            closure.captures.uses.push(read);
            count += 1;
        }
        self.hold(count * cost::CAPTURE_BYTES).map(|()| read)
    }

    fn capture_input(&mut self) {
        let closures = self.closures.iter_mut().rev();
        for closure in closures.take_while(|closure| !closure.captures.input) {
            closure.captures.input = true;
        }
    }

    /// All that is visible, for a document that is known only when it runs.
    fn capture_all(&mut self) -> Result<Captures> {
        self.hold(self.visible.len() * cost::CAPTURE_BYTES)?;
        self.capture_input();
        let mut uses = Vec::new();
        for binding in self.visible.clone() {
            if self.find(&self.names[binding].clone())? == Some(binding) {
                uses.push(self.capture(binding)?);
            }
        }
        Ok(Captures {
            uses,
            input: self.environment.has_input,
        })
    }
}

/// Whether `expr` is a combination that may need its context.
fn may_evaluate_documents(expr: &Expr) -> bool {
    let (method, parameter) = match &*expr.op {
        Op::Call(parameter) => return matches!(parameter, Parameter::Literal(Value::Object(_))),
        Op::Invoke(_, Parameter::Absent) => return false,
        Op::Invoke(method, parameter) => (method, parameter),
        _ => return false,
    };
    let Some(name) = &method.name else {
        return true;
    };
    if let Some((Intrinsic::Value, _, arguments)) = expr.as_intrinsic() {
        // With an argument it reads a property or an element.
        return arguments.is_empty();
    }
    // The result of a parameterless method gets a literal object, and may be a stored `if`.
    let is_object = matches!(parameter, Parameter::Literal(Value::Object(_)));
    methods_named(name).iter().any(|(_, method)| {
        matches!(method.convention(), Convention::Scoped) || is_object && method.is_parameterless()
    })
}
