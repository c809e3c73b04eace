//! The sets of operators that are built in.

use std::sync::OnceLock;

use vo_expr::{Combiner, Compiler, Context, Error, Expr, Fragment, Kind, Language, Result, Source};

use super::{Operators, cbor};
use crate::jsonlogic::coercion::invalid_arguments;
use crate::tree::quoted;

const SETS: [(&str, &str); 4] = [
    ("common", include_str!("common.vo")),
    ("flagd", include_str!("flagd.vo")),
    (
        "flagd-v3",
        concat!(include_str!("flagd.vo"), include_str!("flagd-v3.vo")),
    ),
    ("certlogic", include_str!("certlogic.vo")),
];

/// Each set is parsed when it is first asked for.
static PARSED: [OnceLock<Result<Operators>>; SETS.len()] = [const { OnceLock::new() }; SETS.len()];

/// A language that only these sets have. Its documents give the two functions that VO cannot express: an exception
/// with a hint, and a hash of bytes.
struct Natives;

impl Language for Natives {
    fn name(&self) -> &str {
        "native"
    }

    fn lower(&self, _: &mut Context<'_>, ast: &Fragment) -> Result<Expr> {
        Ok(Expr::constant(match ast.value().as_str() {
            Some("hash") => {
                Combiner::native("hash", |cx, only| cbor::hash(cx, &only[0]).map(Into::into))
            }
            _ => Combiner::native("invalid", |_, hint| {
                Err(invalid_arguments(hint[0].as_str().unwrap_or_default()))
            }),
        }))
    }
}

impl Operators {
    /// The built-in set `common`, `flagd`, `flagd-v3` or `certlogic`; `syntax` for any other name.
    ///
    /// ```
    /// let error = vo_crlf::Operators::built_in("flag").unwrap_err();
    /// assert_eq!(error.hint(), Some(r#"did you mean "flagd"?"#));
    /// ```
    pub fn built_in(name: &str) -> Result<Self> {
        let names = SETS.map(|(name, _)| name);
        let Some(at) = names.iter().position(|own| *own == name) else {
            let message = format!("there is no set of operators {}", quoted(&name.into()));
            let hint = format!("the sets are: {}", names.join(", "));
            return Err(Error::new(Kind::Syntax, message)
                .with_hint(hint)
                .suggesting(name, names));
        };
        let parse = || {
            let compiler = Compiler::new().language(Natives);
            // A reader cannot open these files, so errors and explanations point at the rule instead.
            let library = compiler
                .library(Source::new(name, SETS[at].1))?
                .without_places();
            Self::written(&format!("the set {name:?}"), &library, true)
        };
        PARSED[at].get_or_init(parse).clone()
    }

    /// Parses the built-in set `name`, or else all. They outlive the evaluation that happens to need them first,
    /// so they must not count as its memory.
    pub(in crate::jsonlogic) fn prepare(cx: &mut Context<'_>, name: Option<&str>) {
        for (own, _) in SETS
            .iter()
            .filter(|(own, _)| name.is_none_or(|name| name == *own))
        {
            cx.uncounted(|| drop(Self::built_in(own)));
        }
    }

    /// The name of the first built-in set that has `operator`.
    pub(in crate::jsonlogic) fn set_with(operator: &str) -> Option<&'static str> {
        let has =
            |name: &&str| Self::built_in(name).is_ok_and(|set| set.0.bodies.contains_key(operator));
        SETS.into_iter().map(|(name, _)| name).find(has)
    }
}
