//! The built-in filters that are written in jq. A filter is compiled with those that it needs.

use std::collections::{HashMap, HashSet};
use std::sync::LazyLock;

use jaq_core::{Bind, load};

use super::Def;
use super::effects::Effects;
use super::rewrite::{Rewriter, Signature};
use crate::jq::natives;

/// The definitions that are taken from jaq. The rest need NaN or the outside, or differ from jq's.
const BORROWED: &str = "abs add all any arrays booleans first isempty iterables keys last map map_values max max_by \
    min min_by nth nulls numbers objects recurse repeat scalars select strings to_entries until values while";

/// What the rewriter needs to know of a built-in filter.
pub(super) struct BuiltIn {
    pub(super) effects: Effects,
    /// It is a native that takes its arguments from the last to the first.
    pub(super) is_reversed: bool,
}

pub(super) type BuiltIns<'s> = HashMap<Signature<'s>, BuiltIn>;

struct Prelude {
    /// A definition may use earlier ones.
    definitions: Vec<Definition>,
    built_ins: BuiltIns<'static>,
}

struct Definition {
    def: Def<'static>,
    calls: HashSet<Signature<'static>>,
}

static PRELUDE: LazyLock<Prelude> = LazyLock::new(|| {
    let mut built_ins = BuiltIns::from_iter(natives::all().map(|(name, parameters, _)| {
        let takes_values = parameters
            .iter()
            .all(|parameter| *parameter == Bind::Var(()));
        let built_in = BuiltIn {
            effects: natives::effects(name),
            is_reversed: takes_values && name != "_range",
        };
        ((name, parameters.len()), built_in)
    }));
    let texts = [
        include_str!("prelude.jq"),
        #[cfg(feature = "regex")]
        include_str!("patterns.jq"),
    ];
    let parse =
        |text| load::parse(text, |parser| parser.defs()).expect("the prelude is well formed");
    let theirs = jaq_core::defs().chain(jaq_std::defs()).filter(|def| {
        (def.name, def.args.len()) != ("nth", 2) && BORROWED.split(' ').any(|name| name == def.name)
    });
    let mut definitions = Vec::new();
    for mut def in theirs.chain(texts.into_iter().flat_map(parse)) {
        let mut rewriter = Rewriter::new(None, &built_ins);
        let effects = rewriter.define(def.name, &def.args, &mut def.body);
        let calls = rewriter.finish().calls;
        let built_in = BuiltIn {
            effects,
            is_reversed: false,
        };
        built_ins.insert((def.name, def.args.len()), built_in);
        definitions.push(Definition { def, calls });
    }
    Prelude {
        definitions,
        built_ins,
    }
});

pub(super) fn built_ins<'s>() -> &'s BuiltIns<'s> {
    &PRELUDE.built_ins
}

pub(super) fn needed_for<'s>(mut calls: HashSet<Signature<'s>>) -> Vec<Def<'s>> {
    let mut needed = Vec::new();
    for Definition {
        def,
        calls: its_calls,
    } in PRELUDE.definitions.iter().rev()
    {
        if calls.remove(&(def.name, def.args.len())) {
            calls.extend(its_calls);
            needed.push(def.clone());
        }
    }
    needed.reverse();
    needed
}

/// The names of the built-in filters.
pub(super) fn names<'s>() -> impl Iterator<Item = &'s str> {
    let defined = PRELUDE
        .definitions
        .iter()
        .map(|definition| definition.def.name);
    let all = defined.chain(natives::all().map(|(name, ..)| name));
    all.filter(|name| !name.starts_with(['_', '!']))
        .map(|name| -> &'s str { name })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_definition_has_what_it_calls() {
        for Definition { def, .. } in &PRELUDE.definitions {
            let needed = needed_for([(def.name, def.args.len())].into());
            let arena = load::Arena::default();
            let undefined = super::super::link(&arena, needed, ".", &[]).err();
            assert!(undefined.is_none(), "{}: {undefined:?}", def.name);
        }
    }
}
