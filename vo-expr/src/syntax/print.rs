//! Printing expressions, with the fewest parentheses.

use std::mem;

use vo_methods::{Result, stack};
use vo_value::Value;
use vo_value::heap::Held;

use super::layout::Mark;
use super::node::{Fidelity, constant_name, is_variable};
use super::operator::Precedence;
use super::output::Printer;
use super::shape::{Link, Shape};

/// From this deep on, an operator that would nest further is printed as its method, which does not.
/// Otherwise a long, flat chain of calls could print as text that passes the nesting limit.
const MAX_OPERATOR_NESTING: usize = 100;

/// The place that an expression is printed in.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    /// The loosest operator that needs no parentheses here.
    least: Precedence,
    /// Whether an operator follows, which would be parsed as part of an `if`, a `try`, a function or a `let`.
    is_followed: bool,
    after: After,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum After {
    /// A place where the line can start.
    Break,
    /// A minus sign, which a number would take as its own.
    Minus,
    /// The definitions of a `let`, which more definitions would join.
    Definitions,
    Other,
}

impl Slot {
    pub const ITEM: Self = Self::free(After::Break);
    const INNER: Self = Self::free(After::Other);
    pub const BODY: Self = Self::free(After::Definitions);

    const fn free(after: After) -> Self {
        Self {
            least: Precedence::Or,
            is_followed: false,
            after,
        }
    }
}

/// Links of one precedence, last first, with no parenthesis between them.
struct Run<'d> {
    links: Vec<Link<'d>>,
    /// Whether parentheses go round it and all that comes before it.
    is_wrapped: bool,
    precedence: Precedence,
}

impl Printer<'_, '_> {
    pub fn expression(&mut self, node: &Value, slot: Slot) -> Result<()> {
        self.nesting += 1;
        stack::guard(|| self.chain(node, slot))?;
        self.nesting -= 1;
        Ok(())
    }

    fn chain(&mut self, node: &Value, slot: Slot) -> Result<()> {
        let (nesting, mut held) = (self.nesting, Held::default());
        let (head, mut runs) = self.split_chain(node, slot.least, &mut held)?;
        let is_unsigned_number = matches!(head, Some(Shape::Constant(Value::Number(number))) if !number.is_negative())
            && runs.is_empty();
        let is_wrapped = is_unsigned_number && slot.after == After::Minus;
        self.wrapped(is_wrapped, |printer| {
            runs.iter().try_for_each(|run| printer.begin(run))?;
            let first_link = runs.last().and_then(|run| run.links.last());
            let head_slot = first_link.map_or(slot, |link| Slot {
                least: link.follows(),
                is_followed: true,
                after: After::Other,
            });
            match head {
                Some(head) => printer.head(head, head_slot)?,
                None => printer.text("…")?,
            }
            while let Some(run) = runs.pop() {
                printer.end(run, slot.is_followed || !runs.is_empty())?;
            }
            Ok(())
        })?;
        self.nesting = nesting;
        Ok(())
    }

    /// What an expression starts with, and the links that follow, last first. An excerpt may leave the start out.
    ///
    /// It is a loop because the left side of a tree is as deep as a flat text is long.
    fn split_chain<'d>(
        &mut self,
        mut node: &'d Value,
        mut least: Precedence,
        held: &mut Held,
    ) -> Result<(Option<Shape<'d>>, Vec<Run<'d>>)> {
        let (mut runs, mut is_called) = (Vec::<Run<'d>>::new(), false);
        for _ in 0..self.room.map_or(usize::MAX, |room| room / 4 + 1) {
            let (left, link) = match self.shape(node, least, is_called)? {
                Shape::Linked(left, link) => (left, link),
                head => return Ok((Some(head), runs)),
            };
            let (precedence, is_wrapped) =
                (link.precedence(), needs_wrapping(&link, least, is_called));
            (node, least, is_called) = (left, link.follows(), matches!(link, Link::Call(..)));
            self.nesting += usize::from(is_wrapped);
            held.set(held.bytes() + size_of::<Run<'_>>() + size_of::<Link<'_>>());
            match runs.last_mut() {
                Some(run) if run.precedence == precedence && !is_wrapped => run.links.push(link),
                _ => runs.push(Run {
                    links: vec![link],
                    is_wrapped,
                    precedence,
                }),
            }
        }
        Ok((None, runs))
    }

    fn shape<'d>(
        &mut self,
        node: &'d Value,
        least: Precedence,
        is_called: bool,
    ) -> Result<Shape<'d>> {
        let mut shape = self.shaper.shape(node, true)?;
        if let Shape::Prefix(operator, operand) = shape
            && operator.token == "!"
        {
            shape = self.shaper.inequality(operand)?.unwrap_or(shape);
        }
        let nests = match &shape {
            Shape::Linked(_, Link::Infix(operator, _)) if operator.token == "in" => true,
            Shape::Linked(_, link) => needs_wrapping(link, least, is_called),
            shape => matches!(shape, Shape::Prefix(..)),
        };
        match nests && self.nesting > MAX_OPERATOR_NESTING {
            true => self.shaper.shape(node, false),
            false => Ok(shape),
        }
    }

    fn begin(&mut self, run: &Run<'_>) -> Result<()> {
        self.text(if run.is_wrapped { "(" } else { "" })?;
        self.layout.mark(Mark::Begin);
        if run.precedence != Precedence::Postfix {
            self.layout.mark(Mark::Indent);
        }
        Ok(())
    }

    fn end(&mut self, run: Run<'_>, is_followed: bool) -> Result<()> {
        let is_method = |link: &Link<'_>| matches!(link, Link::Method(..) | Link::Optional(..));
        let is_pipeline = run.links.iter().filter(|link| is_method(link)).count() > 1;
        if is_pipeline {
            self.layout.mark(Mark::Indent);
        }
        let mut breaks = false;
        for (after, link) in run.links.iter().enumerate().rev() {
            breaks |= is_pipeline && is_method(link);
            if breaks && (is_method(link) || matches!(link, Link::Member(..))) {
                self.layout.mark(Mark::Break);
            }
            self.link(link, after > 0 || is_followed && !run.is_wrapped)?;
        }
        if is_pipeline || run.precedence != Precedence::Postfix {
            self.layout.mark(Mark::Dedent);
        }
        self.layout.mark(Mark::End);
        self.text(if run.is_wrapped { ")" } else { "" })
    }

    fn link(&mut self, link: &Link<'_>, is_followed: bool) -> Result<()> {
        match *link {
            Link::Infix(operator, right) => {
                self.space(Mark::Break)?;
                self.text(operator.token)?;
                self.text(" ")?;
                let least = operator.precedence.tighter();
                self.expression(
                    right,
                    Slot {
                        least,
                        is_followed,
                        after: After::Other,
                    },
                )
            }
            Link::Member(mark, name) => {
                self.text(mark)?;
                self.word(name)
            }
            Link::Index(key) => self.enclosed("[", key, "]"),
            Link::Computed(selector) => self.enclosed("::(", selector, ")"),
            Link::Method(name, arguments, fidelity) => {
                self.text(".")?;
                self.word(name)?;
                self.arguments(arguments, fidelity)
            }
            Link::Optional(name, arguments, fidelity) => {
                self.shaper.tildes.is_used = true;
                self.text("?.")?;
                match arguments {
                    [key] if name == "get" => self.enclosed("[", key, "]"),
                    _ => self
                        .word(name)
                        .and_then(|()| self.arguments(arguments, fidelity)),
                }
            }
            Link::Call(arguments, fidelity) => self.arguments(arguments, fidelity),
            Link::Literal(parameter) => {
                self.text(" @ ")?;
                self.constant(parameter, true)
            }
        }
    }

    pub fn enclosed(&mut self, open: &str, node: &Value, close: &str) -> Result<()> {
        self.text(open)?;
        self.expression(node, Slot::INNER)?;
        self.text(close)
    }

    fn wrapped(
        &mut self,
        is_wrapped: bool,
        print: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        self.text(if is_wrapped { "(" } else { "" })?;
        print(self)?;
        self.text(if is_wrapped { ")" } else { "" })
    }

    fn arguments(&mut self, arguments: &[Value], fidelity: Fidelity) -> Result<()> {
        let outer = mem::replace(&mut self.shaper.fidelity, fidelity);
        self.list("()", arguments, Mark::Break, Self::item)?;
        self.shaper.fidelity = outer;
        Ok(())
    }

    fn item(&mut self, node: &Value) -> Result<()> {
        self.expression(node, Slot::ITEM)
    }

    fn head(&mut self, shape: Shape<'_>, slot: Slot) -> Result<()> {
        let is_wrapped = match shape {
            Shape::Prefix(..) => slot.least > Precedence::Prefix,
            Shape::Constant(Value::Number(number)) if number.is_negative() => {
                slot.least > Precedence::Prefix
            }
            Shape::Let(..) if slot.after == After::Definitions => true,
            Shape::If(_) | Shape::Try(_) | Shape::Lambda(_) | Shape::Let(..) => slot.is_followed,
            _ => false,
        };
        let slot = if is_wrapped { Slot::INNER } else { slot };
        self.wrapped(is_wrapped, |printer| match shape {
            Shape::Constant(value) => printer.constant(value, false),
            Shape::Malformed(value) | Shape::Linked(value, _) => printer.constant(value, true),
            Shape::Variable(name) => printer.name(name),
            Shape::Array(elements) => printer.list("[]", elements, Mark::Break, Self::item),
            Shape::Template(parts) => printer.template(parts),
            Shape::Object(pairs) => {
                printer.list("{}", pairs.as_chunks().0, Mark::Break, Self::property)
            }
            Shape::Prefix(operator, operand) => {
                printer.text(operator.token)?;
                let after = if operator.token == "-" {
                    After::Minus
                } else {
                    After::Other
                };
                printer.expression(
                    operand,
                    Slot {
                        least: Precedence::Prefix,
                        after,
                        ..slot
                    },
                )
            }
            Shape::If(parts) => printer.group(|printer| printer.choice(parts, slot)),
            Shape::Try([body, handler]) => printer.group(|printer| {
                printer.enclosed("try ", body, "")?;
                printer.indented(|printer| {
                    printer.space(Mark::Break)?;
                    printer.enclosed("catch ", handler, "")
                })
            }),
            Shape::Lambda(lambda) => printer.lambda(&lambda),
            Shape::Let(bindings, body) if slot.after == After::Break => {
                printer.bindings(bindings, body)
            }
            Shape::Let(bindings, body) => printer.indented(|printer| {
                printer.layout.mark(Mark::Newline);
                printer.bindings(bindings, body)
            }),
        })
    }

    fn property(&mut self, [name, value]: &[Value; 2]) -> Result<()> {
        match constant_name(name) {
            Some(name) if is_variable(value, name) => return self.name(name),
            Some(name) => self.key(name, false)?,
            None => self.enclosed("[", name, "]: ")?,
        }
        self.expression(value, Slot::INNER)
    }

    /// An `if`, and those that follow its `else`, each on a line.
    fn choice(&mut self, mut parts: [&Value; 3], slot: Slot) -> Result<()> {
        let hangs = !matches!(slot.after, After::Break | After::Definitions);
        if hangs {
            self.layout.mark(Mark::Indent);
            self.layout.mark(Mark::Break);
        }
        loop {
            let [condition, then, otherwise] = parts;
            self.group(|printer| {
                printer.enclosed("if ", condition, " then")?;
                printer.branch(then)
            })?;
            self.space(Mark::Break)?;
            self.text("else")?;
            let Shape::If(next) = self.shaper.shape(otherwise, false)? else {
                break self.group(|printer| printer.branch(otherwise))?;
            };
            self.text(" ")?;
            parts = next;
        }
        if hangs {
            self.layout.mark(Mark::Dedent);
        }
        Ok(())
    }

    fn branch(&mut self, node: &Value) -> Result<()> {
        self.indented(|printer| {
            printer.space(Mark::Break)?;
            printer.item(node)
        })
    }
}

/// `a.p(x)` would call the method `p`, so a property that is called needs parentheses too.
fn needs_wrapping(link: &Link<'_>, least: Precedence, is_called: bool) -> bool {
    link.precedence() < least || is_called && matches!(link, Link::Member(..))
}
