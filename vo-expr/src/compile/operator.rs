//! Compiling arithmetic, comparisons and logic.

use vo_methods::internal::Intrinsic;
use vo_methods::{Combiner, Result};
use vo_value::Type;

use super::{Tail, Unit};
use crate::eval::code::{Binary, Coerce, General, Node, Role, Test};
use crate::eval::fast::{Probe, Shortcut};
use crate::explain::Part;
use crate::tree::{Expr, Op, Operator};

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
        let binary = Binary {
            operator,
            shortcut: Shortcut::of(operator, &left, &right),
            left,
            right,
            general,
            site: self.site.clone(),
        };
        if !operator.is_comparison() {
            return Ok(Node::Arithmetic(Box::new(binary)));
        }
        let probe = Probe::of(&binary);
        Ok(Node::Test(Box::new(Test::Compare(binary, probe))))
    }

    pub(super) fn coerce(
        &mut self,
        operand: &Expr,
        class: &'static Type,
        convert: &Combiner,
    ) -> Result<Node> {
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

    pub(super) fn as_test(&self, node: Node, expr: &Expr, role: Role) -> Test {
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
            false => self.part(left, Tail::No, Part::Link)?,
        };
        let mut links = match self.as_test(first, left, Role::Target(name)) {
            Test::Chain(same, links) if same == decisive => links,
            other => vec![other],
        };
        let last = self.part(right, Tail::No, Part::Link)?;
        links.push(self.as_test(last, right, Role::Argument(name)));
        Ok(Node::Test(Box::new(Test::Chain(decisive, links))))
    }
}
