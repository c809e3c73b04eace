//! Compiling variables, and the paths that start from them.

use vo_methods::Result;
use vo_methods::internal::{Intrinsic, Selector};
use vo_value::Str;

use super::{Tail, Unit};
use crate::cost;
use crate::eval::code::{self, Action, Miss, Node, Read, Root};
use crate::tree::{Expr, Key, Last, Op, Referent, Use};

/// The most keys of a path that a message shows.
const SHOWN_KEYS: usize = 8;

impl Unit<'_, '_> {
    pub(super) fn variable(&mut self, name: &Str, referent: &Referent) -> Result<Node> {
        let input = Node::Read(Read {
            root: Root::Input,
            is_last: false,
            keys: Vec::new(),
        });
        match referent {
            Referent::Constant(value) => Ok(Node::Constant(value.clone())),
            Referent::Bound(read) => Ok(self.read(*read)),
            Referent::Input => Ok(input),
            Referent::Property(hint) => {
                let (action, site) = (
                    Action::Variable(name.clone(), hint.clone()),
                    self.site.clone(),
                );
                self.with_key(input, Some(name), None, Miss { action, site })
            }
        }
    }

    pub(super) fn read(&self, read: Use) -> Node {
        // An explanation records a target before the arguments are evaluated, so it cannot wait for them.
        let is_last =
            read.last == Last::Yes || read.last == Last::AfterArguments && self.recording.is_none();
        Node::Read(Read {
            root: self.layout.roots[&read.binding],
            is_last,
            keys: Vec::new(),
        })
    }

    /// Compiles `expr`, which applies `key` to its first operand.
    pub(super) fn key(&mut self, expr: &Expr, key: Key<'_>) -> Result<Node> {
        let target = &expr.operands[0];
        let owner = path_text(target, SHOWN_KEYS);
        // An explanation shows `a.b.c`, not each of `a`, `a.b` and `a.b.c`. A variable and its key must
        // also be one read, as its last use may be the last of that property only.
        let node = match owner.is_some() || matches!(*target.op, Op::Variable(..)) {
            true => self.untraced(target, Tail::No)?,
            false => self.node(target)?,
        };
        let mut site = self.site.clone();
        let (index, action) = match key {
            Key::Property(name, default) => {
                // In text the name is the part to underline. In a document it is no sub-expression.
                if let Op::Invoke(method, _) = &*expr.op {
                    site = method
                        .site
                        .clone()
                        .filter(|place| place.span().is_some())
                        .or(site);
                }
                let action = Action::Property {
                    selector: Selector::new(name.clone()),
                    default: default.cloned(),
                    owner: owner.unwrap_or_default().into(),
                };
                (None, action)
            }
            Key::Index(key) => {
                let selector = Selector::new(Intrinsic::Value.name().into());
                let index = key.as_u64().and_then(|index| u32::try_from(index).ok());
                (
                    index,
                    Action::Index(selector, key.clone(), expr.is_generated),
                )
            }
            Key::Lookup(key, absent) => {
                let index = key
                    .parse()
                    .ok()
                    .filter(|index: &u32| index.to_string() == **key);
                (index, Action::Give(absent.clone()))
            }
        };
        self.with_key(node, key.name(), index, Miss { action, site })
    }

    fn with_key(
        &mut self,
        mut node: Node,
        name: Option<&Str>,
        index: Option<u32>,
        miss: Miss,
    ) -> Result<Node> {
        let bytes = name.map_or(0, |name| name.len());
        self.cx
            .charge(cost::PATH + bytes / cost::HASHED_BYTES_PER_STEP)?;
        self.cost += bytes / cost::NAME_BYTES_PER_STEP;
        let key = code::Key::new(name.cloned(), index, miss);
        match &mut node {
            Node::Read(read) => read.keys.push(key),
            Node::Path(path) => path.1.push(key),
            _ => node = Node::Path(Box::new((node, vec![key]))),
        }
        Ok(node)
    }
}

/// The text of an expression such as `a.b.c`, if it is one and is short.
fn path_text(expr: &Expr, keys: usize) -> Option<String> {
    let short = |name: &Str| (name.len() <= 40).then(|| name.to_string());
    match (&*expr.op, expr.as_key()) {
        _ if expr.is_generated => None,
        (Op::Variable(name, _), _) => short(name),
        (_, Some(Key::Property(name, _))) => {
            let owner = path_text(&expr.operands[0], keys.checked_sub(1)?)?;
            Some(format!("{owner}.{}", short(name)?))
        }
        _ => None,
    }
}
