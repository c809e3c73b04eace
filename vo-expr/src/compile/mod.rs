//! From expressions to compiled code.

mod combination;
mod demand;
mod fold;
mod moves;
mod names;
mod operator;
mod path;

use std::mem;
use std::sync::Arc;

use vo_methods::{Context, Limit, Limits, Result, stack};
use vo_value::heap::Held;
use vo_value::{Object, Str, Value};

pub(crate) use self::demand::input_selection;
use self::names::Names;
use crate::eval::code::{self, Block, Function, Guard, If, Let, Node, Role, Root, Trace, Try};
use crate::explain::Recorder;
use crate::tree::expr::{Expr, Form, Lambda, Site};

/// Levels of code between two stack guards.
const GUARD_INTERVAL: usize = 24;

/// What the code compiled from one expression holds, generously.
const NODE_BYTES: usize = 320;

/// What the tables of names hold for one parameter, generously.
const PARAMETER_BYTES: usize = 320;
/// Steps for compiling one expression.
const NODE_STEPS: usize = 20;

/// What the code is for.
#[derive(Clone, Copy)]
pub(crate) enum Mode<'r> {
    /// The host's program, which may run millions of times, so constants are folded.
    /// Folding keeps within these limits, which are those of its evaluations.
    Program(&'r Limits),
    /// A document that a running program met.
    Once { has_input: bool },
    /// The host's program, recording what it evaluates.
    Explained(&'r Recorder),
}

/// Compiles `expr`, in which `constants` are visible besides the input.
pub(crate) fn compile(
    cx: &mut Context<'_>,
    expr: &Expr,
    constants: &Object,
    mode: Mode<'_>,
) -> Result<Function> {
    let mut unit = Unit {
        cx,
        mode,
        names: Names::new(constants),
        cost: 0,
        depth: 0,
        loops: Some(0),
        site: None,
        held: Held::default(),
        fold_steps: fold::TOTAL_STEPS,
        fold_bytes: match mode {
            Mode::Program(limits) => limits.get(Limit::Memory) / fold::MEMORY_SHARE,
            _ => 0,
        },
    };
    Ok(unit.function(None, &[], expr, false)?.0)
}

/// The state of one compilation.
struct Unit<'u, 'h> {
    cx: &'u mut Context<'h>,
    mode: Mode<'u>,
    names: Names<'u>,
    /// The steps of the block being compiled.
    cost: usize,
    depth: usize,
    /// How many inlined loops enclose this code; `None` where no more may be inlined.
    loops: Option<usize>,
    /// The place of the nearest enclosing expression that has one.
    site: Site,
    /// What the function being compiled holds.
    held: Held,
    fold_steps: u64,
    fold_bytes: u64,
}

impl Unit<'_, '_> {
    /// Compiles an expression whose value is needed by the code around it.
    fn node(&mut self, expr: &Expr) -> Result<Node> {
        self.result(expr, false)
    }

    fn nodes(&mut self, exprs: &[Expr]) -> Result<Vec<Node>> {
        exprs.iter().map(|expr| self.node(expr)).collect()
    }

    /// Compiles an expression; `tail` says that its value is the closure's result.
    fn result(&mut self, expr: &Expr, tail: bool) -> Result<Node> {
        let node = self.untraced(expr, tail)?;
        Ok(match (self.mode, &expr.site) {
            (Mode::Explained(recorder), Some(place)) if is_worth_showing(expr) => {
                Node::Trace(Box::new(Trace {
                    node,
                    place: Arc::clone(place),
                    recorder: recorder.clone(),
                }))
            }
            _ => node,
        })
    }

    /// Compiles an expression that an explanation shows as a part of the one around it.
    fn untraced(&mut self, expr: &Expr, tail: bool) -> Result<Node> {
        self.cx.charge(NODE_STEPS)?;
        self.held.set(self.held.bytes() + NODE_BYTES);
        self.cost += 1;
        self.depth += 1;
        let own = expr.site.clone().or_else(|| self.site.clone());
        let outer = mem::replace(&mut self.site, own);
        let node = stack::guard(|| self.form(expr, tail));
        self.site = outer;
        self.depth -= 1;
        Ok(match node? {
            // These stay shallow: keys and links of a chain join their lists.
            node @ (Node::Constant(_) | Node::Read(_)) => node,
            node if self.depth % GUARD_INTERVAL == GUARD_INTERVAL - 1 => {
                Node::Guard(Box::new(Guard(node)))
            }
            node => node,
        })
    }

    fn form(&mut self, expr: &Expr, tail: bool) -> Result<Node> {
        match &*expr.form {
            Form::Constant(value) => Ok(Node::Constant(value.clone())),
            Form::Variable(name) => self.variable(name),
            Form::Method { .. } => self.method(expr, combination::Written::Nothing),
            Form::Combine {
                operative,
                arguments,
                written,
            } => self.combination(
                operative,
                combination::Written::List(arguments, written),
                tail,
            ),
            Form::Apply {
                operative,
                parameter,
            } => self.combination(operative, combination::Written::Literal(parameter), tail),
            Form::List(elements) => self.array(elements),
            Form::If {
                condition,
                then,
                otherwise,
            } => Ok(Node::If(Box::new(If {
                condition: self.test(condition, Role::Target("if"))?,
                then: self.block(|unit| unit.result(then, tail))?,
                otherwise: self.block(|unit| match *otherwise.form {
                    Form::If { .. } => unit.untraced(otherwise, tail),
                    _ => unit.result(otherwise, tail),
                })?,
            }))),
            Form::Try {
                body,
                catch,
                default,
            } => self.attempt(body, catch.as_ref(), default.as_ref(), tail),
            Form::Lambda(lambda) => self.lambda(lambda),
            Form::Let { bindings, body } => self.bindings(bindings, body, tail),
            Form::Malformed(error) => Ok(self.throw(error.clone())),
            Form::Lookup {
                target,
                key,
                absent,
            } => self.lookup(target, key, absent),
            Form::Operation {
                operator,
                left,
                right,
                otherwise,
            } => self.operation(*operator, left, right, otherwise),
            Form::Coerce {
                operand,
                class,
                convert,
            } => self.coerce(operand, class, convert),
        }
    }

    fn throw(&self, error: vo_methods::Error) -> Node {
        Node::Throw(crate::eval::blame(error, &self.site))
    }

    /// Runs `compile`, and gives what it makes with the cost of it, apart from the enclosing block's.
    fn costed<T>(&mut self, compile: impl FnOnce(&mut Self) -> Result<T>) -> Result<(u32, T)> {
        let outer = mem::take(&mut self.cost);
        let code = compile(self)?;
        let cost = mem::replace(&mut self.cost, outer);
        Ok((u32::try_from(cost).unwrap_or(u32::MAX), code))
    }

    fn block(&mut self, compile: impl FnOnce(&mut Self) -> Result<Node>) -> Result<Block> {
        let (cost, node) = self.costed(compile)?;
        Ok(Block { cost, node })
    }

    fn array(&mut self, elements: &[Expr]) -> Result<Node> {
        let nodes = self.nodes(elements)?;
        self.cost += ALLOCATION_COST;
        let constants = nodes.iter().map(|node| node.as_constant().cloned());
        Ok(match constants.collect() {
            Some(array) => Node::Constant(Value::Array(array)),
            None => Node::Array(nodes),
        })
    }

    fn bindings(&mut self, bindings: &[(Str, Expr)], body: &Expr, tail: bool) -> Result<Node> {
        let mark = self.names.mark();
        let mut slots = Vec::new();
        for (name, value) in bindings {
            let value = self.node(value)?;
            slots.push((self.names.bind(name), value));
        }
        let body = self.result(body, tail)?;
        self.names.release(mark);
        Ok(Node::Let(Box::new(Let {
            bindings: slots,
            body,
        })))
    }

    fn attempt(
        &mut self,
        body: &Expr,
        catch: Option<&Expr>,
        default: Option<&Value>,
        tail: bool,
    ) -> Result<Node> {
        let body = self.node(body)?;
        let mark = self.names.mark();
        let catch = catch.map(|handler| -> Result<_> {
            let slot = self.names.bind(&"error".into());
            let tail = tail && default.is_none();
            Ok((slot, self.block(|unit| unit.result(handler, tail))?))
        });
        let catch = catch.transpose()?;
        self.names.release(mark);
        Ok(Node::Try(Box::new(Try {
            body,
            catch,
            default: default.cloned(),
        })))
    }

    fn lambda(&mut self, lambda: &Lambda) -> Result<Node> {
        let name = lambda.name.as_ref();
        let (function, closed) = self.function(name, &lambda.parameters, &lambda.body, true)?;
        self.cost += 3 * ALLOCATION_COST + closed.captures.len();
        Ok(Node::Lambda(Box::new(code::Lambda {
            function: Arc::new(function),
            captures: closed.captures.into_iter().map(Node::read).collect(),
            reads_input: closed.reads_input,
        })))
    }

    fn function(
        &mut self,
        name: Option<&Str>,
        parameters: &[Str],
        body: &Expr,
        is_closure: bool,
    ) -> Result<(Function, names::Closed)> {
        let outer = mem::take(&mut self.held);
        self.cx.reserve(parameters.len() * PARAMETER_BYTES)?;
        let _parameters = Held::new(parameters.len() * PARAMETER_BYTES);
        self.names.open(name, parameters);
        let mut body = self.block(|unit| unit.result(body, is_closure))?;
        let closed = self.names.close();
        body.cost = body.cost.saturating_add(closed.slots / 2);
        if closed.slots > 0 {
            moves::mark_last_uses(self.cx, &mut body.node)?;
        }
        let function = Function {
            body,
            parameters: parameters.len(),
            slots: closed.slots as usize,
            name: name.cloned(),
            _held: mem::replace(&mut self.held, outer),
        };
        Ok((function, closed))
    }

    fn has_input(&self) -> bool {
        !matches!(self.mode, Mode::Once { has_input: false })
    }

    fn input(&mut self) -> Root {
        self.names.use_input();
        Root::Input
    }
}

/// Steps for one allocation.
const ALLOCATION_COST: usize = 4;

/// Whether an explanation tells the reader anything by showing the expression's value.
fn is_worth_showing(expr: &Expr) -> bool {
    !matches!(*expr.form, Form::Constant(_) | Form::Lambda(_)) && !expr.is_ambient()
}
