//! Changes to a parsed filter that let the limits hold, or bring jaq's reading of it into line with jq's.

use std::collections::{HashMap, HashSet};
use std::mem;

use jaq_core::load::lex::StrPart;
use jaq_core::load::parse::{BinaryOp, Pattern};
use jaq_core::load::span;
use jaq_core::path::Part;

use super::shape::{balanced, reshape};
use super::{Term, single};
use crate::jq::natives::{CALL, DESCEND, LOCATION, SINGLE_CALL};

/// jaq copies the rest of a path at each part.
pub(super) const MAX_PATH_PARTS: usize = 100;

/// The definition in the prelude that updates its argument's paths one by one.
const BY_PATHS: &str = "_by_paths";

/// A filter's name and number of arguments.
pub(super) type Signature<'s> = (&'s str, usize);

#[derive(Default)]
pub(super) struct Facts<'s> {
    /// The filters that are called but not defined.
    pub(super) calls: HashSet<Signature<'s>>,
    /// The most terms and bindings around any term.
    pub(super) height: usize,
    pub(super) longest_path: usize,
    /// The sum, over the terms, of the definitions around each.
    pub(super) enclosures: usize,
}

/// A definition or a filter parameter in scope.
#[derive(Clone, Copy, Default)]
struct Callee {
    /// It encloses the call, and takes only values: jaq makes a tail call to it in constant space.
    loops: bool,
    /// It has at most one output, if each argument does.
    is_single: bool,
}

#[derive(Default)]
pub(super) struct Rewriter<'s> {
    /// The text of the filter. A built-in definition has none, and its calls take no depth.
    text: Option<&'s str>,
    scope: HashMap<Signature<'s>, Vec<Callee>>,
    depth: usize,
    definitions: usize,
    /// How many terms so far were of the kinds in [`lacks_update`].
    without_update: usize,
    facts: Facts<'s>,
}

impl<'s> Rewriter<'s> {
    pub(super) fn for_filter(text: &'s str) -> Self {
        Self {
            text: Some(text),
            ..Self::default()
        }
    }

    pub(super) fn finish(self) -> Facts<'s> {
        self.facts
    }

    /// Rewrites the body of a definition, and brings that into scope.
    pub(super) fn define(&mut self, name: &'s str, parameters: &[&'s str], body: &mut Term<'s>) {
        let filters = || parameters.iter().filter(|name| !name.starts_with('$'));
        let signature = (name, parameters.len());
        filters().for_each(|&filter| self.bind((filter, 0), Callee::default()));
        let is_single = single::is_single(body, &|called| match called == signature {
            true => Some(true),
            false => self.callee(called).map(|callee| callee.is_single),
        });
        // A filter that is passed on keeps its caller's environment, so such calls would pile up uncounted.
        let loops = filters().count() == 0;
        self.bind(signature, Callee { loops, is_single });
        self.definitions += 1;
        self.below(parameters.len(), |rewriter| rewriter.term(body, true));
        self.definitions -= 1;
        self.unbind(signature);
        filters().for_each(|&filter| self.unbind((filter, 0)));
        self.bind(
            signature,
            Callee {
                loops: false,
                is_single,
            },
        );
    }

    fn callee(&self, signature: Signature<'s>) -> Option<Callee> {
        self.scope.get(&signature)?.last().copied()
    }

    fn bind(&mut self, signature: Signature<'s>, callee: Callee) {
        self.scope.entry(signature).or_default().push(callee);
    }

    fn unbind(&mut self, signature: Signature<'s>) {
        self.scope.get_mut(&signature).and_then(Vec::pop);
    }

    fn below(&mut self, levels: usize, visit: impl FnOnce(&mut Self)) {
        self.depth += levels;
        self.facts.height = self.facts.height.max(self.depth);
        visit(self);
        self.depth -= levels;
    }

    fn term(&mut self, term: &mut Term<'s>, is_tail: bool) {
        self.facts.enclosures += self.definitions;
        self.without_update += usize::from(lacks_update(term));
        reshape(term);
        self.visit(term, is_tail);
    }

    fn operand(&mut self, term: &mut Term<'s>) {
        self.below(1, |rewriter| rewriter.term(term, false));
    }

    fn visit(&mut self, term: &mut Term<'s>, is_tail: bool) {
        match term {
            Term::Recurse => *term = Term::Call(DESCEND, vec![Term::Recurse]),
            Term::Var(name @ "$__loc__") => {
                let text = self.text.unwrap_or(name);
                let before = &text[..span(text, name).start];
                self.facts.enclosures += before.len();
                *term = Term::Call(LOCATION, vec![Term::Str(None, vec![StrPart::Str(before)])]);
            }
            Term::Id | Term::Num(_) | Term::Var(_) | Term::Break(_) | Term::Arr(None) => {}
            Term::Arr(Some(inner)) | Term::Neg(inner) | Term::Label(_, inner) => {
                self.operand(inner)
            }
            Term::Str(format, parts) => {
                self.facts.calls.extend(format.map(|name| (name, 0)));
                for part in parts {
                    if let StrPart::Term(inner) = part {
                        self.operand(inner);
                    }
                }
            }
            Term::Obj(properties) => {
                for (key, value) in properties {
                    // In `{$x}` the key must stay a variable.
                    if value.is_some() || !matches!(key, Term::Var(_)) {
                        self.operand(key);
                    }
                    value.iter_mut().for_each(|value| self.operand(value));
                }
            }
            Term::BinOp(_, BinaryOp::Comma, _) => *term = self.list(mem::take(term), is_tail),
            Term::BinOp(left, operator, right) => self.operation(left, operator, right, is_tail),
            Term::Fold(_, source, pattern, bodies) => {
                self.operand(source);
                let levels = 1 + self.pattern(pattern);
                for (at, body) in bodies.iter_mut().enumerate() {
                    self.below(levels, |rewriter| rewriter.term(body, is_tail && at == 2));
                }
            }
            Term::TryCatch(body, handler) => {
                self.operand(body);
                handler.iter_mut().for_each(|handler| self.operand(handler));
            }
            Term::IfThenElse(branches, otherwise) => self.below(branches.len(), |rewriter| {
                for (condition, then) in branches {
                    rewriter.term(condition, false);
                    rewriter.term(then, is_tail);
                }
                otherwise
                    .iter_mut()
                    .for_each(|term| rewriter.term(term, is_tail));
            }),
            Term::Def(definitions, body) => {
                for definition in definitions.iter_mut() {
                    self.define(definition.name, &definition.args, &mut definition.body);
                }
                self.term(body, is_tail);
                definitions
                    .iter()
                    .for_each(|each| self.unbind((each.name, each.args.len())));
            }
            Term::Call(name, arguments) => {
                if let Some(wrapper) = self.call(name, arguments, is_tail) {
                    *term = Term::Call(wrapper, vec![mem::take(term)]);
                }
            }
            Term::Path(target, path) => {
                self.facts.longest_path = self.facts.longest_path.max(path.0.len());
                self.below(path.0.len(), |rewriter| {
                    rewriter.term(target, false);
                    for (part, _) in &mut path.0 {
                        let ends = match part {
                            Part::Index(index) => [Some(index), None],
                            Part::Range(from, upto) => [from.as_mut(), upto.as_mut()],
                        };
                        ends.into_iter()
                            .flatten()
                            .for_each(|end| rewriter.term(end, false));
                    }
                });
            }
        }
    }

    /// The native that is to count the call, if it needs one.
    fn call(
        &mut self,
        name: &'s str,
        arguments: &mut [Term<'s>],
        is_tail: bool,
    ) -> Option<&'static str> {
        let signature = (name, arguments.len());
        let defined = |called| self.callee(called).map(|callee| callee.is_single);
        let is_single = |argument| single::is_single(argument, &defined);
        let wrapper = match self.callee(signature) {
            None => {
                self.facts.calls.insert(signature);
                None
            }
            Some(callee) if self.text.is_none() || callee.loops && is_tail => None,
            Some(callee) if callee.is_single && arguments.iter().all(is_single) => {
                Some(SINGLE_CALL)
            }
            Some(_) => Some(CALL),
        };
        self.below(arguments.len(), |rewriter| {
            arguments
                .iter_mut()
                .for_each(|argument| rewriter.term(argument, false));
        });
        wrapper
    }

    /// jaq nests `a, b, c` as deeply as it is long, and takes quadratic time over it.
    fn list(&mut self, mut list: Term<'s>, is_tail: bool) -> Term<'s> {
        let mut items = Vec::new();
        while let Term::BinOp(left, BinaryOp::Comma, right) = list {
            items.push(*right);
            list = *left;
        }
        items.push(list);
        self.below(
            items.len().next_power_of_two().ilog2() as usize,
            |rewriter| {
                items
                    .iter_mut()
                    .for_each(|item| rewriter.term(item, is_tail));
            },
        );
        balanced(items.len(), &mut items.into_iter().rev(), &BinaryOp::Comma)
    }

    fn operation(
        &mut self,
        left: &mut Term<'s>,
        operator: &mut BinaryOp<&'s str>,
        right: &mut Term<'s>,
        is_tail: bool,
    ) {
        let assigns = matches!(
            operator,
            BinaryOp::Assign | BinaryOp::Update | BinaryOp::UpdateMath(_) | BinaryOp::UpdateAlt
        );
        let (levels, ends_on_the_right) = match operator {
            BinaryOp::Pipe(Some(pattern)) => (1 + self.pattern(pattern), true),
            BinaryOp::Pipe(None) | BinaryOp::Alt => (1, true),
            _ => (1, false),
        };
        self.below(levels, |rewriter| {
            let before = rewriter.without_update;
            rewriter.term(left, false);
            if assigns && rewriter.without_update > before {
                *left = Term::Call(BY_PATHS, vec![mem::take(left)]);
                rewriter.facts.calls.insert((BY_PATHS, 1));
            }
            rewriter.term(right, is_tail && ends_on_the_right);
        });
    }

    /// The number of its parts.
    fn pattern(&mut self, pattern: &mut Pattern<&'s str>) -> usize {
        match pattern {
            Pattern::Var(_) => 0,
            Pattern::Arr(elements) => elements.iter_mut().map(|each| 1 + self.pattern(each)).sum(),
            Pattern::Obj(properties) => {
                let property = |(key, each): &mut (Term<'s>, _)| {
                    self.operand(key);
                    1 + self.pattern(each)
                };
                properties.iter_mut().map(property).sum()
            }
        }
    }
}

/// Whether jaq can find the paths of `term`, but not update through it.
fn lacks_update(term: &Term<'_>) -> bool {
    match term {
        Term::Call(name, arguments) => {
            matches!(
                (*name, arguments.len()),
                ("first" | "last", 1) | ("limit" | "skip" | "nth", 2)
            )
        }
        other => matches!(other, Term::TryCatch(..) | Term::Label(..)),
    }
}
