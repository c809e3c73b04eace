//! Compiling variables, and the paths that start from them.

use std::collections::HashSet;
use std::sync::atomic::AtomicU32;

use vo_methods::internal::{Selector, nearest, quote};
use vo_methods::{Error, Kind, Result, ambient};
use vo_value::{Str, Value};

use super::{ALLOCATION_COST, Mode, Unit};
use crate::eval::code::{Action, Key, Miss, Node, Root, Snapshot};
use crate::syntax;
use crate::tree::expr::{Expr, Form, Site};

/// What a function holds for one captured value.
const CAPTURE_BYTES: usize = 96;

/// Steps for compiling one key.
const KEY_STEPS: usize = 20;
/// The most keys of a path that a message shows.
const SHOWN_KEYS: usize = 8;
/// The most names that a hint is chosen from, and the steps for trying one.
const HINT_NAMES: usize = 100;
const HINT_NAME_STEPS: usize = 8;

impl Unit<'_, '_> {
    pub(super) fn variable(&mut self, name: &Str) -> Result<Node> {
        if name == "VO" {
            return Ok(Node::Constant(ambient()));
        }
        if let Some(root) = self.resolve(name)? {
            return Ok(Node::read(root));
        }
        if let Some(value) = self.names.constant(name) {
            return Ok(Node::Constant(value.clone()));
        }
        if !self.has_input() {
            let error = Error::new(Kind::Variable, format!("no variable {}", quote(name)));
            let hint = "a document that a stored combiner evaluates sees only `VO`";
            return Ok(self.throw(error.with_hint(hint)));
        }
        let input = Node::read(self.input());
        if name == "$" {
            return Ok(input);
        }
        let action = Action::Variable(self.near_binding(name)?);
        self.with_key(input, Some(name.clone()), None, action, self.site.clone())
    }

    fn resolve(&mut self, name: &Str) -> Result<Option<Root>> {
        self.cx.charge_text(name.len())?;
        let Some((root, captures)) = self.names.resolve(name) else {
            return Ok(None);
        };
        self.cx.reserve(captures * CAPTURE_BYTES)?;
        self.held.set(self.held.bytes() + captures * CAPTURE_BYTES);
        Ok(Some(root))
    }

    /// The hint for a free variable that may be a slip for a bound one.
    fn near_binding(&mut self, name: &Str) -> Result<Option<String>> {
        if let Mode::Once { .. } = self.mode {
            return Ok(None);
        }
        let count = self.names.bound().len() + self.names.constants().len();
        self.cx.charge(count.min(HINT_NAMES) * HINT_NAME_STEPS)?;
        let known = self.names.bound().chain(self.names.constants().names());
        let near = nearest(name, known.take(HINT_NAMES).map(Str::as_str));
        let near = near.map(|near| format!("did you mean {near:?}?"));
        Ok(near.or_else(|| syntax::unbound_hint(name).map(str::to_owned)))
    }

    /// `target.property(name)`, with a constant default or none.
    pub(super) fn property(
        &mut self,
        target: &Expr,
        name: &Str,
        default: Option<&Value>,
        name_site: &Site,
    ) -> Result<Node> {
        let node = self.path_start(target)?;
        let action = Action::Property {
            selector: Selector::new(name.clone()),
            default: default.cloned(),
            owner: path_text(target, SHOWN_KEYS).unwrap_or_default().into(),
        };
        // In text the name is the part to underline. In a document it is no sub-expression.
        let site = name_site.clone().filter(|place| place.span().is_some());
        let site = site.or_else(|| self.site.clone());
        self.with_key(node, Some(name.clone()), None, action, site)
    }

    /// `target[key]`, for a constant key.
    pub(super) fn index(&mut self, target: &Expr, key: &Value) -> Result<Node> {
        let node = self.path_start(target)?;
        let index = key.as_u64().and_then(|index| u32::try_from(index).ok());
        let action = Action::Index(Selector::new("value".into()), key.clone());
        self.with_key(
            node,
            key.as_string().cloned(),
            index,
            action,
            self.site.clone(),
        )
    }

    pub(super) fn lookup(&mut self, target: &Expr, key: &Str, absent: &Value) -> Result<Node> {
        let node = self.path_start(target)?;
        let index = key
            .parse()
            .ok()
            .filter(|index: &u32| index.to_string() == **key);
        self.with_key(
            node,
            Some(key.clone()),
            index,
            Action::Give(absent.clone()),
            None,
        )
    }

    /// An explanation shows `a.b.c`, not each of `a`, `a.b` and `a.b.c`.
    fn path_start(&mut self, target: &Expr) -> Result<Node> {
        match path_text(target, SHOWN_KEYS) {
            Some(_) => self.untraced(target, false),
            None => self.node(target),
        }
    }

    fn with_key(
        &mut self,
        node: Node,
        name: Option<Str>,
        index: Option<u32>,
        action: Action,
        site: Site,
    ) -> Result<Node> {
        let bytes = name.as_ref().map_or(0, |name| name.len());
        // The search for last uses hashes the name several times.
        self.cx.charge(KEY_STEPS + bytes / 8)?;
        self.cost += bytes / 16;
        let key = Key {
            words: name.as_ref().and_then(Str::words).unwrap_or([u64::MAX; 3]),
            name,
            index,
            position: AtomicU32::new(0),
            miss: Box::new(Miss { action, site }),
        };
        Ok(match node {
            Node::Read(mut read) => {
                read.keys.push(key);
                Node::Read(read)
            }
            Node::Path(mut path) => {
                path.1.push(key);
                Node::Path(path)
            }
            other => self.folded(Node::Path(Box::new((other, vec![key])))),
        })
    }

    /// The code that gathers every visible name, for a document that is known only when it runs.
    pub(super) fn snapshot(&mut self) -> Result<Snapshot> {
        let count = self.names.bound().len();
        self.cx.reserve(count * CAPTURE_BYTES)?;
        self.cx
            .charge_text(self.names.bound().map(|name| name.len()).sum())?;
        self.held.set(self.held.bytes() + count * CAPTURE_BYTES);
        let mut seen = HashSet::new();
        let visible = self.names.bound().filter(|name| seen.insert(*name));
        let mut bindings = Vec::new();
        for name in Vec::from_iter(visible.cloned()) {
            if let Some(root) = self.resolve(&name)? {
                bindings.push((name, Node::read(root)));
            }
        }
        if self.has_input() {
            self.input();
        }
        self.cost += 2 * ALLOCATION_COST;
        Ok(Snapshot {
            has_input: self.has_input(),
            constants: self.names.constants().clone(),
            bindings,
        })
    }
}

/// The text of an expression such as `a.b.c`, if it is one and is short.
fn path_text(expr: &Expr, keys: usize) -> Option<String> {
    let short = |name: &Str| (name.len() <= 40).then(|| name.to_string());
    match &*expr.form {
        Form::Variable(name) => short(name),
        Form::Combine {
            operative,
            arguments,
            ..
        } => {
            let (target, _) = operative
                .as_named_method()
                .filter(|(_, name)| *name == "property")?;
            let name = short(arguments.first()?.as_constant()?.as_string()?)?;
            Some(format!(
                "{}.{name}",
                path_text(target, keys.checked_sub(1)?)?
            ))
        }
        _ => None,
    }
}
