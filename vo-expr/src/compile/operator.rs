//! Compiling arithmetic, comparisons and logic.

use vo_methods::internal::Intrinsic;
use vo_methods::{Combiner, Result};
use vo_value::{Threshold, Type, Value};

use super::{Tail, Unit};
use crate::eval::code::{Binary, Coerce, General, Node, Probe, Relation, Role, Shortcut, Test};
use crate::tree::{Expr, Op, Operator};

/// The highest arithmetic that is tried in registers. A failed try is repeated at each level below it.
const SHORTCUT_HEIGHT: u8 = 8;

impl Unit<'_, '_> {
    pub(super) fn binary(
        &mut self,
        expr: &Expr,
        operator: Operator,
        left: &Expr,
        right: &Expr,
    ) -> Result<Node> {
        let (left, right) = (self.node(left)?, self.node(right)?);
        let general = match (&*expr.op, self.named(expr)) {
            (Op::Operation(_, function), _) => General::Function(function.clone()),
            (_, named) => General::Method(Box::new(named.expect("an operator has a name"))),
        };
        let site = self.site.clone();
        Ok(match Relation::of(operator) {
            Some(relation) => {
                let probe = probe(relation, &left, &right);
                let comparison = Binary {
                    operator: relation,
                    shortcut: comparison_shortcut(&left, &right),
                    left,
                    right,
                    general,
                    site,
                };
                Node::Test(Box::new(Test::Compare(comparison, probe)))
            }
            None => Node::Arithmetic(Box::new(Binary {
                operator,
                shortcut: numeric_shortcut(&left, &right),
                left,
                right,
                general,
                site,
            })),
        })
    }

    pub(super) fn coerce(
        &mut self,
        operand: &Expr,
        class: &'static Type,
        convert: &Combiner,
    ) -> Result<Node> {
        if operand.class == Some(class) {
            return self.node(operand);
        }
        Ok(Node::Coerce(Box::new(Coerce {
            operand: self.node(operand)?,
            class,
            convert: convert.clone(),
            site: self.site.clone(),
        })))
    }

    /// Compiles an expression that must give a boolean.
    pub(super) fn test(&mut self, expr: &Expr, role: Role) -> Result<Test> {
        let node = self.node(expr)?;
        Ok(self.as_test(node, expr, role))
    }

    fn as_test(&self, node: Node, expr: &Expr, role: Role) -> Test {
        match node {
            Node::Test(test) => *test,
            node => Test::Value(node, role, expr.site.clone().or_else(|| self.site.clone())),
        }
    }

    pub(super) fn not(&mut self, operand: &Expr) -> Result<Node> {
        let operand = self.test(operand, Role::Target(Intrinsic::Not.name()))?;
        Ok(Node::Test(Box::new(Test::Not(Box::new(operand)))))
    }

    /// `left.and(right)` or `left.or(right)`. A chain of one operator becomes one list.
    pub(super) fn logic(&mut self, operator: Intrinsic, left: &Expr, right: &Expr) -> Result<Node> {
        let (name, decisive) = (operator.name(), operator == Intrinsic::Or);
        let first = match left.as_intrinsic().is_some_and(|(own, ..)| own == operator) {
            true => self.untraced(left, Tail::No)?,
            false => self.node(left)?,
        };
        let mut links = match self.as_test(first, left, Role::Target(name)) {
            Test::Chain(same, links) if same == decisive => links,
            other => vec![other],
        };
        links.push(self.test(right, Role::Argument(name))?);
        Ok(Node::Test(Box::new(Test::Chain(decisive, links))))
    }
}

/// The height of code that can be tried in registers, or `None` for any other.
fn height(node: &Node) -> Option<u8> {
    match node {
        Node::Read(_) => Some(0),
        Node::Constant(value) => value.as_number()?.short().map(|_| 0),
        Node::Arithmetic(binary) => match binary.shortcut {
            Shortcut::Numbers(height) | Shortcut::NumberAnd(height, _) => Some(height),
            _ => None,
        },
        _ => None,
    }
}

fn numeric_shortcut(left: &Node, right: &Node) -> Shortcut {
    let height = height(left)
        .zip(height(right))
        .map(|(left, right)| left.max(right) + 1);
    let constant = right.as_constant().and_then(Value::as_number);
    match (height, constant.and_then(|number| number.short())) {
        (Some(height @ ..=SHORTCUT_HEIGHT), Some(short)) => Shortcut::NumberAnd(height, short),
        (Some(height @ ..=SHORTCUT_HEIGHT), None) => Shortcut::Numbers(height),
        _ => Shortcut::None,
    }
}

fn probe(relation: Relation, left: &Node, right: &Node) -> Option<Probe> {
    match (left, right.as_constant()?) {
        (Node::Read(_), Value::Number(limit)) => {
            let threshold = Threshold::new(limit.short()?, |order| relation.holds(order));
            Some(Probe::Number(Box::new(threshold)))
        }
        (Node::Read(_), Value::String(text)) if relation == Relation::EQUALS => {
            text.short().map(Probe::Text)
        }
        _ => None,
    }
}

fn comparison_shortcut(left: &Node, right: &Node) -> Shortcut {
    let is_leaf = |node| matches!(node, &Node::Read(_) | &Node::Constant(_));
    match numeric_shortcut(left, right) {
        constant @ Shortcut::NumberAnd(..) => constant,
        _ if is_leaf(left) && is_leaf(right) => Shortcut::Peek,
        other => other,
    }
}
