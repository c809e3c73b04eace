//! The walk over a parsed filter that conforms each term to jq, measures the whole, and makes calls count.

use std::collections::{HashMap, HashSet};
use std::mem;

use jaq_core::load::lex::StrPart;
use jaq_core::load::parse::{BinaryOp, Pattern};
use jaq_core::load::span;
use jaq_core::path::Part;

use super::effects::{Effects, effects};
use super::prelude::BuiltIns;
use super::terms::{balanced, call, text};
use super::{MAX_NESTING, Term};
use crate::jq::natives::{AT, CALL, DESCEND, LOCATION, SINGLE_CALL};

/// A longer path is refused, as jaq copies the rest of a path at each part, which takes quadratic time.
pub(super) const MAX_PATH_PARTS: usize = 100;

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
    pub(super) scope_steps: usize,
}

/// A definition or a filter parameter in scope.
#[derive(Clone, Copy)]
struct Callee {
    /// It encloses the call, and takes only values: jaq makes a tail call to it in constant space.
    allows_tail_call: bool,
    /// What it may do, besides what its arguments do.
    effects: Effects,
}

pub(super) struct Rewriter<'s, 'b> {
    /// The text of the filter. A built-in definition has none, and its calls take no depth.
    text: Option<&'s str>,
    built_ins: &'b BuiltIns<'s>,
    scope: HashMap<Signature<'s>, Vec<Callee>>,
    depth: usize,
    definitions: usize,
    facts: Facts<'s>,
}

impl<'s, 'b> Rewriter<'s, 'b> {
    pub(super) fn new(text: Option<&'s str>, built_ins: &'b BuiltIns<'s>) -> Self {
        Self {
            text,
            built_ins,
            scope: HashMap::new(),
            depth: 0,
            definitions: 0,
            facts: Facts::default(),
        }
    }

    pub(super) fn finish(self) -> Facts<'s> {
        self.facts
    }

    /// Rewrites the body of a definition, brings that into scope, and says what it may do.
    pub(super) fn define(
        &mut self,
        name: &'s str,
        parameters: &[&'s str],
        body: &mut Term<'s>,
    ) -> Effects {
        let filters = || parameters.iter().filter(|name| !name.starts_with('$'));
        let signature = (name, parameters.len());
        let callee = |effects| Callee {
            allows_tail_call: false,
            effects,
        };
        // What the arguments do is added at each call, and a recursive call does nothing new.
        let own = || filters().map(|&filter| (filter, 0)).chain([signature]);
        own().for_each(|each| self.bind(each, callee(Effects::PLAIN)));
        let effects = self.effects(body);
        own().for_each(|each| self.unbind(each));

        filters().for_each(|&filter| self.bind((filter, 0), callee(Effects::ANY)));
        // A filter that is passed on keeps its caller's environment, so such calls would pile up uncounted.
        let allows_tail_call = filters().count() == 0;
        self.bind(
            signature,
            Callee {
                allows_tail_call,
                effects,
            },
        );
        self.definitions += 1;
        self.below(parameters.len(), |rewriter| rewriter.term(body, true));
        self.definitions -= 1;
        own().for_each(|each| self.unbind(each));
        self.bind(signature, callee(effects));
        effects
    }

    pub(super) fn effects(&self, term: &Term<'s>) -> Effects {
        effects(term, &|signature| {
            let defined = self.callee(signature).map(|callee| callee.effects);
            let built_in = || {
                self.built_ins
                    .get(&signature)
                    .map(|built_in| built_in.effects)
            };
            defined.or_else(built_in).unwrap_or(Effects::ANY)
        })
    }

    /// Whether the filter's own text defines `signature` here.
    pub(super) fn defines(&self, signature: Signature<'s>) -> bool {
        self.callee(signature).is_some()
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
        // A filter that is this high will be refused, and going on could overflow the stack.
        if self.depth <= MAX_NESTING {
            visit(self);
        }
        self.depth -= levels;
    }

    fn term(&mut self, term: &mut Term<'s>, is_tail: bool) {
        self.facts.scope_steps += self.definitions;
        // A definition's own terms are located, and a call to it must stay a tail call.
        if let Term::Call(AT, arguments) = term
            && let [_, Term::Call(name, inner)] = &arguments[..]
            && self.defines((name, inner.len()))
        {
            *term = arguments.pop().unwrap_or_default();
        }
        *term = self.conform(mem::take(term));
        self.visit(term, is_tail);
    }

    fn operand(&mut self, term: &mut Term<'s>) {
        self.below(1, |rewriter| rewriter.term(term, false));
    }

    fn visit(&mut self, term: &mut Term<'s>, is_tail: bool) {
        match term {
            Term::Recurse => *term = call(DESCEND, []),
            Term::Var(name @ "$__loc__") => {
                let whole = self.text.unwrap_or(name);
                let before = &whole[..span(whole, name).start];
                self.facts.scope_steps += before.len();
                *term = call(LOCATION, [text(before)]);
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
                    *term = call(wrapper, [mem::take(term)]);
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
        let is_single = |effects: Effects| !effects.meets(Effects::MANY);
        let wrapper = match self.callee(signature) {
            None => {
                self.facts.calls.insert(signature);
                // jq runs the last argument of such a filter first, and jaq the first.
                if self
                    .built_ins
                    .get(&signature)
                    .is_some_and(|built_in| built_in.is_reversed)
                {
                    arguments.reverse();
                }
                None
            }
            Some(callee) if self.text.is_none() || callee.allows_tail_call && is_tail => None,
            Some(callee)
                if is_single(callee.effects)
                    && arguments
                        .iter()
                        .all(|argument| is_single(self.effects(argument))) =>
            {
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

    /// Balances `a, b, c`, which jaq would nest as deeply as it is long, and run in quadratic time.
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
        balanced(items.len(), &mut items.into_iter().rev())
    }

    fn operation(
        &mut self,
        left: &mut Term<'s>,
        operator: &mut BinaryOp<&'s str>,
        right: &mut Term<'s>,
        is_tail: bool,
    ) {
        let (levels, ends_on_the_right) = match operator {
            BinaryOp::Pipe(Some(pattern)) => (1 + self.pattern(pattern), true),
            BinaryOp::Pipe(None) | BinaryOp::Alt => (1, true),
            _ => (1, false),
        };
        self.below(levels, |rewriter| {
            rewriter.term(left, false);
            rewriter.term(right, is_tail && ends_on_the_right);
        });
    }

    /// Rewrites the keys of `pattern`, and gives the number of its parts.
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
