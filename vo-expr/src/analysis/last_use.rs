//! Finding the last use of each variable, which moves its value, so that composites change in place.
//!
//! The walk goes backwards through the order of evaluation, gathering what is still to be read.

use std::collections::HashSet;
use std::mem;

use vo_methods::{Context, Result, stack};
use vo_value::Str;

use crate::cost;
use crate::tree::{Expr, Key, Last, Op, Referent, Tree, Use};

/// A binding, or one property of the object that it holds.
type Part = (usize, Option<Str>);

struct Liveness<'c, 'h> {
    cx: &'c mut Context<'h>,
    /// What is read later.
    live: HashSet<Part>,
    /// The same, in the order it was added.
    log: Vec<Part>,
    /// For each binding, how many of its parts are live, and how many reads of it have been seen.
    live_parts: Vec<usize>,
    reads: Vec<usize>,
    /// Bindings below this are from outside the lambda being walked, whose next call reads them again.
    first_local: usize,
}

pub(super) fn mark(cx: &mut Context<'_>, tree: &mut Tree) -> Result<()> {
    let mut liveness = Liveness {
        cx,
        live: HashSet::new(),
        log: Vec::new(),
        live_parts: vec![0; tree.names.len()],
        reads: vec![0; tree.names.len()],
        first_local: 0,
    };
    liveness.expr(&mut tree.root)
}

fn as_use(expr: &mut Expr) -> Option<&mut Use> {
    match &mut *expr.op {
        Op::Variable(_, Referent::Bound(read)) => Some(read),
        _ => None,
    }
}

impl Liveness<'_, '_> {
    fn add(&mut self, part: Part) {
        if self.live.insert(part.clone()) {
            self.live_parts[part.0] += 1;
            self.log.push(part);
        }
    }

    fn read(&mut self, read: &mut Use, property: Option<Str>) {
        let part = (read.binding, property);
        if part.0 < self.first_local {
            return;
        }
        let is_live = match part.1 {
            None => self.live_parts[part.0] > 0,
            Some(_) => self.live.contains(&part) || self.live.contains(&(part.0, None)),
        };
        read.last = if is_live { Last::No } else { Last::Yes };
        self.reads[part.0] += 1;
        self.add(part);
    }

    fn all(&mut self, exprs: &mut [Expr]) -> Result<()> {
        exprs
            .iter_mut()
            .rev()
            .try_for_each(|expr| stack::guard(|| self.expr(expr)))
    }

    fn expr(&mut self, expr: &mut Expr) -> Result<()> {
        for read in expr
            .captures
            .iter_mut()
            .flat_map(|captures| &mut captures.uses)
        {
            self.read(read, None);
        }
        if let Some(read) = as_use(expr) {
            self.read(read, None);
        }
        let key = expr.as_key().map(|key| Key::name(key).cloned());
        // A tagged method other than an operator may be inlined, and then has its target before all else.
        let may_defer_target = expr.as_binary().is_some()
            || matches!(&*expr.op, Op::Invoke(method, _) if method.intrinsic.is_none());
        let Some((first, others)) = expr.operands.split_first_mut() else {
            return Ok(());
        };
        match (&*expr.op, as_use(first), key) {
            (Op::Lambda(_), ..) => {
                let (outer, mark) = (
                    mem::replace(&mut self.first_local, expr.bindings.start),
                    self.log.len(),
                );
                self.all(&mut expr.operands)?;
                self.first_local = outer;
                self.log.truncate(mark);
            }
            (Op::If, ..) => {
                self.either(others)?;
                self.all(&mut expr.operands[..1])?;
            }
            (_, Some(read), Some(property)) => self.read(read, property),
            (_, Some(read), None) if may_defer_target => {
                self.read(read, None);
                let before = self.reads[read.binding];
                self.all(others)?;
                if read.last == Last::Yes && self.reads[read.binding] > before {
                    read.last = Last::AfterArguments;
                }
            }
            _ => self.all(&mut expr.operands)?,
        }
        Ok(())
    }

    /// Walks two branches of which only one runs.
    fn either(&mut self, branches: &mut [Expr]) -> Result<()> {
        let (mark, (one, other)) = (self.log.len(), branches.split_at_mut(1));
        self.all(one)?;
        let added = self.log.split_off(mark);
        for part in &added {
            let bytes = part.1.as_ref().map_or(0, |name| name.len());
            self.cx
                .charge(cost::BRANCH_READ + bytes / cost::HASHED_BYTES_PER_STEP)?;
            self.live.remove(part);
            self.live_parts[part.0] -= 1;
        }
        self.all(other)?;
        added.into_iter().for_each(|part| self.add(part));
        Ok(())
    }
}
