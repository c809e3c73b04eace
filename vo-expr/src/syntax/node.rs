//! Reading the nodes of a document, as strictly as the printer must.

use vo_methods::{Context, Result};
use vo_value::{Str, Value};

use crate::cost;

/// How closely the document that the printed text compiles to must match the original.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fidelity {
    /// It evaluates to the same results.
    Equivalent,
    /// It is an equal value.
    Equal,
    /// Its properties are in the same order too, because the program can see it as a value.
    Verbatim,
}

#[derive(Clone, Copy)]
pub(super) enum Node<'d> {
    Value(&'d Value),
    Variable(&'d Str),
    Method(&'d Value, &'d Value),
    Combination(&'d Value, &'d Value),
}

impl Fidelity {
    /// The properties `names` of an object, which may have others only at the fidelity `Equivalent`.
    pub fn fields<'d, const N: usize>(
        self,
        object: &'d Value,
        names: [&str; N],
    ) -> Option<[&'d Value; N]> {
        let mut found = [object; N];
        let object = object.as_object()?;
        for (found, name) in found.iter_mut().zip(names) {
            *found = object.get(name)?;
        }
        let is_near_enough = match self {
            Self::Equivalent => true,
            Self::Equal => object.len() == N,
            Self::Verbatim => object.names().map(Str::as_str).eq(names),
        };
        is_near_enough.then_some(found)
    }

    pub fn node(self, node: &Value) -> Option<Node<'_>> {
        Some(match node.as_object()?.get("kind")?.as_str()? {
            "value" => Node::Value(self.fields(node, ["kind", "value"])?[1]),
            "variable" => Node::Variable(self.fields(node, ["kind", "name"])?[1].as_string()?),
            "method" => {
                let [_, target, selector] = self.fields(node, ["kind", "target", "selector"])?;
                Node::Method(target, selector)
            }
            "combination" => {
                let [_, operative, parameter] =
                    self.fields(node, ["kind", "operative", "parameter"])?;
                Node::Combination(operative, parameter)
            }
            _ => return None,
        })
    }

    /// The target, the method's name and the parameter of a direct call.
    pub fn any_call(self, node: &Value) -> Option<(&Value, &Str, &Value)> {
        let Node::Combination(operative, parameter) = self.node(node)? else {
            return None;
        };
        let Node::Method(target, selector) = self.node(operative)? else {
            return None;
        };
        Some((target, constant_name(selector)?, parameter))
    }

    /// The target and the parameter of a direct call of `method`.
    pub fn call<'d>(self, node: &'d Value, method: &str) -> Option<(&'d Value, &'d Value)> {
        let (target, name, parameter) = self.any_call(node)?;
        (name == method).then_some((target, parameter))
    }

    /// The parameter of a direct call of the method `form` of `VO`.
    pub fn form<'d>(self, node: &'d Value, form: &str) -> Option<&'d Value> {
        let (target, parameter) = self.call(node, form)?;
        is_variable(target, "VO").then_some(parameter)
    }

    /// The tree of a VO document.
    pub fn tree(self, document: &Value) -> Option<&Value> {
        let [lang, ast] = self.fields(document, ["lang", "ast"])?;
        (lang.as_str() == Some("VO")).then_some(ast)
    }

    /// A node of `tree`, outside its parameters, that is malformed or cannot be printed this faithfully.
    pub fn bad_node<'d>(self, cx: &mut Context<'_>, tree: &'d Value) -> Result<Option<&'d Value>> {
        let (mut next, mut selectors) = (Some(tree), Vec::new());
        while let Some(node) = next {
            cx.charge(cost::PRINT_NODE)?;
            next = match self.node(node) {
                None => return Ok(Some(node)),
                Some(Node::Value(_) | Node::Variable(_)) => selectors.pop(),
                Some(Node::Combination(operative, _)) => Some(operative),
                Some(Node::Method(target, selector)) => {
                    selectors.push(selector);
                    Some(target)
                }
            };
        }
        Ok(None)
    }
}

/// The value of a `value` node, or of an argument that stands for itself.
pub(super) fn constant(node: &Value) -> Option<&Value> {
    match (node, Fidelity::Equivalent.node(node)) {
        (_, Some(Node::Value(value))) => Some(value),
        (Value::Object(_) | Value::Array(_), _) => None,
        _ => Some(node),
    }
}

pub(super) fn constant_name(node: &Value) -> Option<&Str> {
    constant(node)?.as_string()
}

pub(super) fn is_variable(node: &Value, name: &str) -> bool {
    matches!(Fidelity::Equivalent.node(node), Some(Node::Variable(own)) if own == name)
}
