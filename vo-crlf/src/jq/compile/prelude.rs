//! The built-in filters that are written in jq. A filter is compiled with those that it needs.

use std::collections::HashSet;
use std::sync::LazyLock;

use jaq_core::load;

use super::Def;
use super::rewrite::{Rewriter, Signature};
use crate::jq::natives;

/// What is taken from jaq's standard library. The rest needs NaN or the outside, or differs from jq.
const STANDARD: &[&str] = &[
    "abs",
    "add",
    "arrays",
    "booleans",
    "iterables",
    "keys",
    "max",
    "max_by",
    "min",
    "min_by",
    "nulls",
    "numbers",
    "objects",
    "scalars",
    "strings",
    "values",
];

struct Definition {
    def: Def<'static>,
    calls: HashSet<Signature<'static>>,
}

/// A later definition may use an earlier one, and hides one of its signature.
static PRELUDE: LazyLock<Vec<Definition>> = LazyLock::new(|| {
    let native = HashSet::<_>::from_iter(
        natives::all().map(|(name, parameters, _)| (name, parameters.len())),
    );
    let standard = jaq_std::defs().filter(|def| STANDARD.contains(&def.name));
    let texts = [
        include_str!("prelude.jq"),
        #[cfg(feature = "regex")]
        include_str!("patterns.jq"),
    ];
    let parse =
        |text| load::parse(text, |parser| parser.defs()).expect("the prelude is well formed");
    let all = jaq_core::defs()
        .chain(standard)
        .chain(texts.into_iter().flat_map(parse));
    all.filter(|def| !native.contains(&(def.name, def.args.len())))
        .map(|mut def| {
            let mut rewriter = Rewriter::default();
            rewriter.define(def.name, &def.args, &mut def.body);
            Definition {
                def,
                calls: rewriter.finish().calls,
            }
        })
        .collect()
});

pub(super) fn needed_for<'s>(mut calls: HashSet<Signature<'s>>) -> Vec<Def<'s>> {
    let mut needed = Vec::new();
    for Definition {
        def,
        calls: further,
    } in PRELUDE.iter().rev()
    {
        if calls.remove(&(def.name, def.args.len())) {
            calls.extend(further);
            needed.push(def.clone());
        }
    }
    needed.reverse();
    needed
}

/// The names of the built-in filters.
pub(super) fn names<'s>() -> impl Iterator<Item = &'s str> {
    let defined = PRELUDE.iter().map(|definition| definition.def.name);
    let all = defined.chain(natives::all().map(|(name, ..)| name));
    all.filter(|name| !name.starts_with(['_', '!']))
        .map(|name| -> &'s str { name })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_definition_has_what_it_calls() {
        for Definition { def, .. } in &*PRELUDE {
            let needed = needed_for([(def.name, def.args.len())].into());
            let arena = load::Arena::default();
            let undefined = super::super::link(&arena, needed, ".", &[]).err();
            assert!(undefined.is_none(), "{}: {undefined:?}", def.name);
        }
    }
}
