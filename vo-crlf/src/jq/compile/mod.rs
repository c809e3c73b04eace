//! From the text of a filter to jaq's table of terms.

mod conform;
mod effects;
mod measure;
mod operators;
mod parse;
mod prelude;
mod rewrite;
mod terms;

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use jaq_core::compile::Undefined;
use jaq_core::load::lex::{Lexer, Token};
use jaq_core::load::{self, Arena, File, Loader};
use jaq_core::{Compiler, Lut};
use vo_expr::Fragment;
use vo_methods::{Context, Error, Kind, Limit, Result};
use vo_value::heap::Held;
use vo_value::{Str, Value};

use super::budget::Height;
use super::run::Types;
use super::{natives, place, stack};
use crate::jq::cost;
pub(super) use effects::Effects;
use parse::Parser;
use rewrite::Rewriter;

type Term<'s> = load::parse::Term<&'s str>;
type Def<'s> = load::parse::Def<&'s str>;
type Code = jaq_core::Filter<Types>;

/// The nesting that jaq's stack is sized for.
const MAX_NESTING: usize = 10_000 / (stack::FULL_BYTES / stack::BYTES);

/// The height and the length of the largest filter whose terms are located. Locating may triple the height.
const MAX_LOCATED: (usize, usize) = (MAX_NESTING / 4, 1 << 20);

/// jaq compiles a changed tree only as a definition, which the text `MAIN` then calls.
const MAIN: &str = "__filter__";

/// What jq has for reaching the outside, or ending the process.
const IMPURE: &[&str] = &[
    "env",
    "halt",
    "halt_error",
    "import",
    "include",
    "input",
    "input_filename",
    "input_line_number",
    "inputs",
    "localtime",
    "module",
    "modulemeta",
    "now",
    "strflocaltime",
];

pub(super) struct Filter {
    pub(super) code: Code,
    pub(super) height: Height,
    pub(super) source: Fragment,
    pub(super) text: Str,
    /// Where the terms stand, by the numbers that their exceptions carry. Empty unless the filter is located.
    pub(super) spans: Vec<Range<usize>>,
    located: OnceLock<Option<Arc<Filter>>>,
    failing: OnceLock<Code>,
    _held: Held,
}

impl Filter {
    /// The same filter, made slower by noting in each exception which term threw it.
    pub(super) fn located(&self, cx: &mut Context<'_>) -> Option<Arc<Self>> {
        let is_wanted = self.height.0 <= MAX_LOCATED.0 && self.text.len() <= MAX_LOCATED.1;
        let mut compile = || compile(cx, &self.source, &self.text, true).ok();
        let located = is_wanted.then(|| self.located.get_or_init(|| Some(Arc::new(compile()?.0))));
        located?.clone()
    }

    /// A table of terms that all fail, for a stopped run. Each is a number, since reading one needs the budget.
    #[cold]
    pub(super) fn failing_table(&self) -> &Lut<Types> {
        let of_size = |terms| {
            let number = Def {
                name: "_",
                args: Vec::new(),
                body: Term::Num("0.0"),
            };
            link(&Arena::default(), vec![number; terms], "0.0", &[]).ok()
        };
        let large_enough = || {
            // The entry point is the last term.
            let code =
                (8..).find_map(|bits| of_size(1 << bits).filter(|code| code.id >= self.code.id));
            code.unwrap_or_default()
        };
        &self.failing.get_or_init(large_enough).lut
    }
}

/// Fails if `levels` is more than the limit, or than jaq's stack is sized for.
pub(super) fn within_nesting(cx: &Context<'_>, levels: usize) -> Result<()> {
    match cx.limits().size(Limit::Nesting) {
        limit if levels <= limit.min(MAX_NESTING) => Ok(()),
        ..=MAX_NESTING => Err(cx.exceeded(Limit::Nesting)),
        _ => Err(Error::exceeded(
            Limit::Nesting,
            &cx.limits().with(Limit::Nesting, MAX_NESTING as u64),
        )
        .with_hint("in jq this limit cannot be raised")),
    }
}

/// The filter, and the names of its free variables.
pub(super) fn compile(
    cx: &mut Context<'_>,
    source: &Fragment,
    text: &Str,
    is_located: bool,
) -> Result<(Filter, Vec<Str>)> {
    cx.charge(cost::PRELUDE + text.len() / cost::SCANNED_PER_STEP)?;
    let size = measure::measure(text);
    within_nesting(cx, size.nesting)?;
    cx.charge(size.code_length * cost::CODE)?;
    let bytes = cost::PRELUDE_BYTES + size.code_length * cost::CODE_BYTES + text.len();
    cx.check_memory(bytes)?;
    let _held = Held::new(bytes);

    let went_deep = size.nesting > MAX_NESTING / 16;
    let mut spans = Vec::new();
    let built = stack::run(|| {
        let spans = is_located.then_some(&mut spans);
        (build(cx, &Text { text, source }, spans), went_deep)
    });
    let (code, height, variables) = built.ok_or_else(|| stack::unavailable(cx.limits()))??;
    let filter = Filter {
        code,
        height,
        source: source.clone(),
        text: text.clone(),
        spans,
        located: OnceLock::new(),
        failing: OnceLock::new(),
        _held,
    };
    Ok((filter, variables))
}

fn build(
    cx: &mut Context<'_>,
    text: &Text<'_, '_>,
    spans: Option<&mut Vec<Range<usize>>>,
) -> Result<(Code, Height, Vec<Str>)> {
    // A term borrows its text, so the numerals for the spans are written out beforehand. Each byte ends at most two.
    const WIDTH: usize = 7;
    let count = spans.as_ref().map_or(0, |_| 2 * text.text.len());
    let numerals = String::from_iter((0..count).map(|n| format!("{n:0WIDTH$}")));
    let mut number_span = spans.map(|spans| {
        |span| {
            spans.push(span);
            &numerals[(spans.len() - 1) * WIDTH..][..WIDTH]
        }
    });
    let mut body = text.parse(number_span.as_mut().map(|number| number as _))?;
    let mut rewriter = Rewriter::new(Some(text.text), prelude::built_ins());
    rewriter.define(MAIN, &[], &mut body);
    let facts = rewriter.finish();
    within_nesting(cx, facts.height)?;
    if facts.longest_path > rewrite::MAX_PATH_PARTS {
        let message = format!(
            "a path in a jq filter has more than {} parts",
            rewrite::MAX_PATH_PARTS
        );
        return Err(text
            .source
            .error(Kind::Syntax, message)
            .with_hint("split it with `|`"));
    }
    // For each term, jaq copies the set of the definitions around it.
    cx.charge(facts.scope_steps)?;
    cx.check_memory(facts.scope_steps.saturating_mul(2))?;

    let mut definitions = prelude::needed_for(facts.calls);
    definitions.push(Def {
        name: MAIN,
        args: Vec::new(),
        body,
    });
    let arena = Arena::default();
    let undefined = match link(&arena, definitions.clone(), MAIN, &[]) {
        Ok(code) => return Ok((code, Height(facts.height), Vec::new())),
        Err(undefined) => undefined,
    };
    let free = undefined.into_iter().map(|(name, kind)| match kind {
        Undefined::Var if name.starts_with('$') => Ok(name),
        Undefined::Var => Err(text.undefined(name, &Undefined::Label)),
        other => Err(text.undefined(name, &other)),
    });
    let variables = Vec::from_iter(free.collect::<Result<BTreeSet<_>>>()?);
    let height = facts.height + variables.len();
    within_nesting(cx, height)?;
    cx.charge(variables.len() * text.text.len() / cost::SEARCHED_PER_STEP)?;
    let code = link(&arena, definitions, MAIN, &variables);
    let code = code.map_err(|_| {
        text.source
            .error(Kind::Syntax, "the jq filter uses an undefined name")
    })?;
    Ok((
        code,
        Height(height),
        variables.iter().map(|name| name[1..].into()).collect(),
    ))
}

/// The code of `main`, or the names in it that are not defined.
fn link<'s>(
    arena: &'s Arena,
    definitions: Vec<Def<'s>>,
    main: &'s str,
    variables: &[&'s str],
) -> Result<Code, Vec<(&'s str, Undefined)>> {
    let modules = Loader::new(definitions).load(
        arena,
        File {
            code: main,
            path: (),
        },
    );
    let compiler = Compiler::default()
        .with_funs(natives::all())
        .with_global_vars(variables.iter().copied());
    let code = compiler.compile(modules.map_err(|_| Vec::new())?);
    code.map_err(|files| files.into_iter().flat_map(|(_, errors)| errors).collect())
}

struct Text<'s, 'f> {
    text: &'s Str,
    source: &'f Fragment,
}

impl<'s> Text<'s, '_> {
    fn parse(
        &self,
        number_span: Option<&mut dyn FnMut(Range<usize>) -> &'s str>,
    ) -> Result<Term<'s>> {
        let tokens = Lexer::new(self.text.as_str()).lex().map_err(|errors| {
            let (expected, found) = &errors[0];
            self.malformed(found, &format!("expected: {}", expected.as_str()))
        })?;
        match tokens.first() {
            None => return Ok(Term::Id),
            Some(&Token(word @ ("import" | "include" | "module"), _)) => {
                return Err(self.undefined(word, &Undefined::Mod));
            }
            Some(_) => {}
        }
        let number_span = number_span.map(|number| number as _);
        Parser::filter(self.text, &tokens, number_span)
            .map_err(|(expected, found)| self.malformed(found, &format!("expected: {expected}")))
    }

    fn undefined(&self, name: &str, kind: &Undefined) -> Error {
        let shown = Value::from(name).abridged(60);
        let error = match kind {
            _ if IMPURE.contains(&name) => {
                let hint = "a filter sees only its input and variables, and cannot end the process";
                return self
                    .malformed(name, &format!("{shown} is not available"))
                    .with_hint(hint);
            }
            Undefined::Filter(arity) => {
                self.malformed(name, &format!("there is no filter {shown}/{arity}"))
            }
            other => {
                return self.malformed(name, &format!("there is no {} {shown}", other.as_str()));
            }
        };
        error.suggesting(name, prelude::names().filter(|known| *known != name))
    }

    /// The `syntax` exception about `part`, with its place if it is a part of the text.
    fn malformed(&self, part: &str, fault: &str) -> Error {
        let whole = self.text.as_bytes().as_ptr_range();
        let span = (whole.start..=whole.end)
            .contains(&part.as_ptr())
            .then(|| load::span(self.text, part));
        let place = span.as_ref().map(|span| {
            let before = &self.text[..span.start];
            let line = before.matches('\n').count() + 1;
            let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
            format!(" at line {line}, column {column}")
        });
        let message = format!(
            "the jq filter is malformed{}: {fault}",
            place.unwrap_or_default()
        );
        place::narrowed(self.source.error(Kind::Syntax, message), self.text, || span)
    }
}
