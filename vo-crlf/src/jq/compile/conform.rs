//! Where jaq would evaluate a term otherwise than jq does, a term that gives jq's outputs.

use std::mem;

use jaq_core::load::lex::StrPart;
use jaq_core::load::parse::BinaryOp;
use jaq_core::ops::Math;
use jaq_core::path::{Opt, Part, Path};

use super::Term;
use super::effects::Effects;
use super::rewrite::{MAX_PATH_PARTS, Rewriter};
use super::terms::{binary, bind, call, pipe};
use crate::jq::natives::{ADVANCE, EMPTY, LAST_OR_NULL, MODIFY, STATE};

/// The parts of a string that are joined one by one. jaq nests them as deeply as they are many.
const MAX_STRING_PARTS: usize = 8;

/// The `n`th variable that no text can spell. There are enough for both ends of each part of a path.
fn temporary(n: usize) -> &'static str {
    const DOLLARS: &str = match str::from_utf8(&[b'$'; 2 * MAX_PATH_PARTS + 1]) {
        Ok(dollars) => dollars,
        Err(_) => unreachable!(),
    };
    &DOLLARS[..=n]
}

/// Puts a variable in the place of `part`, and gives what is to be bound to it.
fn hoist<'s>(part: &mut Term<'s>, n: usize) -> Term<'s> {
    mem::replace(part, Term::Var(temporary(n)))
}

impl<'s> Rewriter<'s, '_> {
    /// Conforms the outermost layer of `term`. The terms within the result are still to be conformed.
    pub(super) fn conform(&self, term: Term<'s>) -> Term<'s> {
        match term {
            Term::BinOp(left, operator, right) => self.conform_operation(*left, operator, *right),
            Term::Obj(entries) => self.conform_object(entries),
            Term::Str(format, mut parts) if self.needs_splitting(&parts) => {
                let right = Term::Str(format, parts.split_off(parts.len() / 2));
                self.conform_operation(Term::Str(format, parts), BinaryOp::Math(Math::Add), right)
            }
            Term::Path(target, path) if path.0.len() <= MAX_PATH_PARTS => {
                self.conform_path(*target, path)
            }
            Term::Fold(keyword, source, pattern, mut bodies) => {
                self.conform_fold(keyword, &mut bodies);
                Term::Fold(keyword, source, pattern, bodies)
            }
            other => other,
        }
    }

    fn needs_splitting(&self, parts: &[StrPart<&'s str, Term<'s>>]) -> bool {
        let terms = || {
            parts.iter().filter_map(|part| match part {
                StrPart::Term(term) => Some(term),
                _ => None,
            })
        };
        parts.len() > MAX_STRING_PARTS
            || terms().count() > 1 && terms().any(|term| !self.effects(term).is_simple())
    }

    fn conform_operation(
        &self,
        left: Term<'s>,
        operator: BinaryOp<&'s str>,
        mut right: Term<'s>,
    ) -> Term<'s> {
        match operator {
            // jq runs the left operand for each output of the right, and jaq the other way about.
            BinaryOp::Math(_) | BinaryOp::Cmp(_) if self.order_matters(&left, &right) => {
                let source = hoist(&mut right, 0);
                bind(source, temporary(0), binary(left, operator, right))
            }
            // jaq would give the paths of the false outputs too.
            BinaryOp::Alt if self.effects(&left).meets(Effects::MANY) => {
                let if_true = vec![(Term::Id, Term::Id)];
                let nothing = call(EMPTY, []);
                let select = Term::IfThenElse(if_true, Some(nothing.into()));
                binary(pipe(left, select), operator, right)
            }
            BinaryOp::Update => {
                let may_delete = self.effects(&right).meets(Effects::EMPTY);
                match self.updates_in_place(&left, may_delete) {
                    true => binary(left, operator, right),
                    false => call(MODIFY, [left, right]),
                }
            }
            BinaryOp::Assign | BinaryOp::UpdateMath(_) | BinaryOp::UpdateAlt
                if !self.updates_in_place(&left, false) =>
            {
                let source = hoist(&mut right, 0);
                let update = match operator {
                    BinaryOp::UpdateMath(math) => binary(Term::Id, BinaryOp::Math(math), right),
                    BinaryOp::UpdateAlt => binary(Term::Id, BinaryOp::Alt, right),
                    _ => right,
                };
                bind(source, temporary(0), call(MODIFY, [left, update]))
            }
            _ => binary(left, operator, right),
        }
    }

    fn order_matters(&self, left: &Term<'s>, right: &Term<'s>) -> bool {
        let right = self.effects(right);
        right != Effects::PLAIN && {
            let left = self.effects(left);
            left != Effects::PLAIN && (!left.is_simple() || right.meets(Effects::THROW))
        }
    }

    /// Whether changing each place as it is reached, as jaq does, comes to the same as jq's finding all the paths first.
    ///
    /// It does if the places cannot overlap, and no part is made on the way to a place that is then left alone.
    fn updates_in_place(&self, places: &Term<'s>, may_delete: bool) -> bool {
        let (mut next, mut is_root) = (Some(places), true);
        // The keys since the last `[]`. Each may name a part that is absent.
        let mut keys = 0;
        while let Some(mut stage) = next.take() {
            if let Term::BinOp(left, BinaryOp::Pipe(None), right) = stage {
                (stage, next) = (left, Some(&**right));
            }
            match stage {
                Term::Path(target, path) if matches!(**target, Term::Id) => {
                    for (part, opt) in &path.0 {
                        keys = match (part, opt) {
                            (_, Opt::Optional) if keys > 0 => return false,
                            (Part::Range(None, None), _) => 0,
                            (Part::Index(key), _) if self.effects(key).is_simple() => keys + 1,
                            _ => return false,
                        };
                    }
                }
                Term::Call("select", condition) if !is_root && keys == 0 => match &condition[..] {
                    [condition]
                        if !self.defines(("select", 1))
                            && !self.effects(condition).meets(Effects::MANY) => {}
                    _ => return false,
                },
                _ => return false,
            }
            is_root = false;
        }
        !may_delete || keys <= 1
    }

    /// Splits an object in halves, as jaq would nest it as deeply as it is long.
    ///
    /// jaq also drops an exception of one part if a later part has no output, so then the earlier is bound first.
    fn conform_object(&self, mut entries: Vec<(Term<'s>, Option<Term<'s>>)>) -> Term<'s> {
        let may_be_lost = |earlier: &Term<'s>, later: &Term<'s>| {
            self.effects(later).meets(Effects::EMPTY)
                && self.effects(earlier).meets(Effects::FAILURE)
        };
        let source = match &mut entries[..] {
            [(key, Some(value))] if may_be_lost(key, value) => hoist(key, 0),
            // In `{"\(f)"}`, jaq would run `f` for the key and again for the value.
            [(key, value @ None)] if !self.effects(key).is_simple() => {
                let path = Path::from(Part::Index(Term::Var(temporary(0))));
                *value = Some(Term::Path(Term::Id.into(), path));
                hoist(key, 0)
            }
            [] | [_] => return Term::Obj(entries),
            _ => {
                let right = Term::Obj(entries.split_off(entries.len() / 2));
                let (mut left, add) = (Term::Obj(entries), BinaryOp::Math(Math::Add));
                if !may_be_lost(&left, &right) {
                    return binary(left, add, right);
                }
                let source = hoist(&mut left, 0);
                return bind(source, temporary(0), binary(left, add, right));
            }
        };
        bind(source, temporary(0), Term::Obj(entries))
    }

    /// jq runs the last key first and the target last, and jaq the other way about.
    fn conform_path(&self, target: Term<'s>, mut path: Path<Term<'s>>) -> Term<'s> {
        let mut keys = Vec::new();
        for (part, _) in &mut path.0 {
            match part {
                Part::Index(key) => keys.push(key),
                Part::Range(from, upto) => keys.extend(upto.iter_mut().chain(from)),
            }
        }
        keys.retain(|key| self.effects(key) != Effects::PLAIN);
        let is_simple = |term: &Term<'s>| self.effects(term).is_simple();
        if keys.is_empty() || is_simple(&target) && keys.iter().all(|key| is_simple(key)) {
            return Term::Path(target.into(), path);
        }
        let sources = Vec::from_iter(keys.into_iter().enumerate().map(|(n, key)| hoist(key, n)));
        let bound = |body, (n, source)| bind(source, temporary(n), body);
        let path = Term::Path(target.into(), path);
        sources.into_iter().enumerate().fold(path, bound)
    }

    /// jq's next state is the update's last output, or null. jaq would go on from each output.
    fn conform_fold(&self, keyword: &str, bodies: &mut Vec<Term<'s>>) {
        let [start, update, rest @ ..] = &mut bodies[..] else {
            return;
        };
        if rest.len() > 1 || !self.effects(update).meets(Effects::COUNT) {
            return;
        }
        if keyword == "reduce" {
            *update = call(LAST_OR_NULL, [mem::take(update)]);
            return;
        }
        // jaq's fold only hands on a cell. The update runs in the place of the extraction, and fills the cell.
        *start = pipe(mem::take(start), call(STATE, []));
        let advance = call(ADVANCE, [mem::take(update)]);
        match rest {
            [extract] => *extract = pipe(advance, mem::take(extract)),
            _ => bodies.push(advance),
        }
    }
}
