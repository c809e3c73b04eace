//! From the tree to the code that the evaluator runs.

mod combination;
mod operator;
mod path;
mod trace;

use std::collections::HashMap;
use std::mem;
use std::ops::Range;
use std::sync::Arc;

use vo_methods::internal::Intrinsic;
use vo_methods::{Context, Result, stack};
use vo_value::Value;
use vo_value::heap::Held;

use crate::analysis::ShortCircuit;
use crate::cost;
use crate::eval::code::{Block, Function, Guard, If, Lambda, Let, Node, Role, Root, Try};
use crate::explain::{Part, Recording};
use crate::tree::{Expr, Op, Site, Tree, placed};

/// Levels of code between two stack guards.
const GUARD_INTERVAL: usize = 24;

/// Compiles `tree`. With a `recording`, the code reports to it what it evaluates.
pub(crate) fn compile(
    cx: &mut Context<'_>,
    tree: &Tree,
    recording: Option<&Recording>,
) -> Result<Function> {
    let mut unit = Unit {
        cx,
        tree,
        recording,
        layout: Layout::default(),
        cost: 0,
        depth: 0,
        loops: Some(0),
        site: None,
    };
    unit.function(Layout::default(), &tree.root, Part::Program)
}

/// The state of one compilation.
struct Unit<'u, 'h> {
    cx: &'u mut Context<'h>,
    tree: &'u Tree,
    recording: Option<&'u Recording>,
    layout: Layout,
    /// The steps of the block being compiled.
    cost: usize,
    depth: usize,
    /// How many inlined loops enclose this code; `None` where no more may be inlined.
    loops: Option<usize>,
    /// The place of the nearest enclosing expression that has one.
    site: Site,
}

/// The frame of the function being compiled.
#[derive(Default)]
struct Layout {
    /// Where each binding is, by its number.
    roots: HashMap<usize, Root>,
    parameters: usize,
    slots: u32,
    /// The binding in the slot of each inlined loop's element.
    elements: HashMap<u32, usize>,
    /// What the function's code holds.
    held: Held,
}

impl Layout {
    /// Gives each of `bindings` a new slot, in order, and returns the first of those.
    fn bind(&mut self, bindings: impl Iterator<Item = usize>) -> u32 {
        let first = self.slots;
        for binding in bindings {
            self.roots.insert(binding, Root::Slot(self.slots));
            self.slots += 1;
        }
        first
    }
}

/// Whether an expression is in tail position.
#[derive(Clone, Copy, PartialEq)]
enum Tail {
    No,
    Yes,
    /// It is in the last argument of a method that is known only when it runs.
    Maybe,
}

impl Unit<'_, '_> {
    /// Compiles an expression whose value is needed by the code around it.
    fn node(&mut self, expr: &Expr) -> Result<Node> {
        self.result(expr, Tail::No)
    }

    fn nodes(&mut self, exprs: &[Expr]) -> Result<Vec<Node>> {
        exprs.iter().map(|expr| self.node(expr)).collect()
    }

    fn result(&mut self, expr: &Expr, tail: Tail) -> Result<Node> {
        let node = self.untraced(expr, tail)?;
        Ok(self.traced(node, expr))
    }

    /// Compiles an expression that is this `part` of the one around it.
    fn part(&mut self, expr: &Expr, tail: Tail, part: Part) -> Result<Node> {
        let node = self.result(expr, tail)?;
        Ok(self.with_part(node, part))
    }

    /// Compiles an expression that an explanation shows as a part of the one around it.
    fn untraced(&mut self, expr: &Expr, tail: Tail) -> Result<Node> {
        self.cx.charge(cost::COMPILE_NODE)?;
        self.hold(cost::CODE_BYTES);
        self.cost += 1;
        self.depth += 1;
        let own = expr.site.clone().or_else(|| self.site.clone());
        let outer = mem::replace(&mut self.site, own);
        let node = stack::guard(|| self.op(expr, tail));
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

    fn hold(&mut self, bytes: usize) {
        self.layout.held.set(self.layout.held.bytes() + bytes);
    }

    fn op(&mut self, expr: &Expr, tail: Tail) -> Result<Node> {
        if let (Some((value, steps)), None) = (expr.folded.as_deref(), self.recording) {
            self.cost += steps;
            return Ok(Node::Constant(value.clone()));
        }
        if let Some(key) = expr.as_key() {
            return self.key(expr, key);
        }
        if let Some((operator, left, right)) = expr.as_binary() {
            return self.binary(expr, operator, left, right);
        }
        match (&*expr.op, &expr.operands[..]) {
            (Op::Constant(value), _) => Ok(Node::Constant(value.clone())),
            (Op::Variable(name, referent), _) => self.variable(name, referent),
            (Op::Invoke(method, parameter), _) => match self.intrinsic(expr, tail)? {
                Some(node) => Ok(node),
                None => self.invoke(expr, method, parameter, tail),
            },
            (Op::Call(parameter), [callee, arguments @ ..]) => {
                self.call(expr, callee, parameter, arguments, tail)
            }
            (Op::Array, elements) => self.array(elements),
            (Op::If, [condition, then, otherwise]) => Ok(Node::If(Box::new(If {
                condition: self.test(condition, Role::Target(Intrinsic::If.name()))?,
                then: self.block(|unit| unit.result(then, tail))?,
                otherwise: self.block(|unit| match *otherwise.op {
                    Op::If => unit.untraced(otherwise, tail),
                    _ => unit.result(otherwise, tail),
                })?,
            }))),
            (Op::Try { default }, [body, handler @ ..]) => self.attempt(
                body,
                expr.bindings.clone(),
                handler.first(),
                default.clone(),
                tail,
            ),
            (Op::Lambda(_), _) => self.lambda(expr),
            (Op::Let(_), _)
                if let Some(link) = self.recording.and_then(|_| ShortCircuit::of(expr)) =>
            {
                self.short_circuit(expr, &link, tail)
            }
            (Op::Let(_), [values @ .., body]) => {
                let slots = self.layout.bind(expr.bindings.clone())..;
                let bindings = Vec::from_iter(slots.zip(self.nodes(values)?));
                let body = self.result(body, tail)?;
                Ok(Node::Let(Box::new(Let { bindings, body })))
            }
            (Op::Malformed(error), _) => Ok(Node::Throw(placed(error.clone(), &self.site))),
            (Op::Coerce(class, convert), [operand]) => self.coerce(operand, class, convert),
            _ => unreachable!("each constructor gives its operation the operands that it takes"),
        }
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
        self.cost += cost::ALLOCATION;
        self.nodes(elements).map(Node::Array)
    }

    fn attempt(
        &mut self,
        body: &Expr,
        error: Range<usize>,
        handler: Option<&Expr>,
        default: Option<Value>,
        tail: Tail,
    ) -> Result<Node> {
        let body = self.node(body)?;
        let tail = if default.is_none() { tail } else { Tail::No };
        let catch = handler.map(|handler| -> Result<_> {
            let slot = self.layout.bind(error);
            Ok((slot, self.block(|unit| unit.result(handler, tail))?))
        });
        let catch = catch.transpose()?;
        Ok(Node::Try(Box::new(Try {
            body,
            catch,
            default,
        })))
    }

    fn lambda(&mut self, expr: &Expr) -> Result<Node> {
        let (Op::Lambda(lambda), [body], Some(captures)) =
            (&*expr.op, &expr.operands[..], &expr.captures)
        else {
            unreachable!("a resolved lambda has a body and captures");
        };
        let bytes = (expr.bindings.len() + captures.uses.len()) * cost::CAPTURE_BYTES;
        self.cx.reserve(bytes)?;
        self.hold(bytes);
        let (mut layout, mut own) = (Layout::default(), expr.bindings.clone());
        layout.parameters = lambda.parameters.len();
        layout.bind(own.by_ref().take(layout.parameters));
        layout.roots.extend(own.map(|name| (name, Root::THIS)));
        let captured = captures.uses.iter().map(|read| read.binding);
        layout.roots.extend(captured.zip((0..).map(Root::Capture)));
        let mut function = self.function(layout, body, Part::Body)?;
        function.name = lambda.name.clone();
        self.cost += 2 * cost::ALLOCATION + captures.uses.len();
        Ok(Node::Lambda(Box::new(Lambda {
            function: Arc::new(function),
            captures: captures.uses.iter().map(|&read| self.read(read)).collect(),
            reads_input: captures.input,
        })))
    }

    fn function(&mut self, layout: Layout, body: &Expr, part: Part) -> Result<Function> {
        let tail = match part {
            Part::Program => Tail::No,
            _ => Tail::Yes,
        };
        let outer = mem::replace(&mut self.layout, layout);
        let mut body = self.block(|unit| unit.part(body, tail, part))?;
        let layout = mem::replace(&mut self.layout, outer);
        body.cost = body.cost.saturating_add(layout.slots / 2);
        Ok(Function {
            body,
            parameters: layout.parameters,
            slots: layout.slots as usize,
            name: None,
            _held: layout.held,
        })
    }
}
