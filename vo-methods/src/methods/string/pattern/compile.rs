//! Compiling a pattern, with its size bounded and the work charged.

use std::borrow::Cow;
use std::convert::Infallible;
use std::fmt::Display;
use std::sync::{Arc, Mutex, OnceLock};

use regex_automata::hybrid::dfa::DFA;
use regex_automata::nfa::thompson::{self, NFA, WhichCaptures};
use regex_automata::util::captures::Captures;
use regex_automata::{MatchKind, meta};
use regex_syntax::ast::{self, Ast, ClassSetItem, Flag};
use regex_syntax::hir::translate::Translator;
use regex_syntax::hir::{Class, Hir, HirKind};

use super::alphabet::Alphabet;
use crate::{Context, Error, Kind, Result, cost};

const MAX_SOURCE_BYTES: usize = 16 << 10;
/// The compilers recurse, so this limit keeps them from overflowing the stack.
const MAX_NESTING: u32 = 50;
const MAX_AUTOMATON_BYTES: usize = 10 << 20;
/// No automaton within the limit is this wide, so such a pattern is refused without the work of trying.
const MAX_WIDTH: usize = MAX_AUTOMATON_BYTES / 4;
const MAX_TOTAL_BYTES: usize = 48 << 20;

/// The most that a lazy DFA may hold. A pattern has one for each direction.
const MAX_DFA_BYTES: usize = 128 << 10;

pub(super) struct Pattern {
    pub(super) source: Arc<str>,
    pub(super) regex: meta::Regex,
    pub(super) scratch: Mutex<meta::Cache>,
    /// How many parts of the pattern a search may be in at once, which is what a byte costs at worst.
    pub(super) width: usize,
    /// A bit for each ASCII character that a match may hold.
    pub(super) ascii: u128,
    pub(super) bytes: usize,
    /// What compiling was charged before the automata were built.
    parsing_steps: usize,
    alphabet: Option<Alphabet>,
    hir: Hir,
    forward: NFA,
    automata: OnceLock<Option<[DFA; 2]>>,
}

impl Pattern {
    pub(super) fn compile(cx: &mut Context<'_>, source: &str) -> Result<Self> {
        if source.len() > MAX_SOURCE_BYTES {
            return Err(too_large());
        }
        let before = cx.usage().steps;
        cx.charge(cost::PATTERN + cost::PATTERN_BYTE * source.len())?;
        let mut parser = ast::parse::ParserBuilder::new()
            .nest_limit(MAX_NESTING)
            .build();
        let ast = parser.parse(source).map_err(|error| match error.kind() {
            ast::ErrorKind::NestLimitExceeded(_) => too_large(),
            kind => with_advice(malformed(source, kind, error.span()), kind),
        })?;
        let Ok(class_steps) = ast::visit(&ast, ClassWork::default());
        cx.charge(class_steps)?;
        let hir = Translator::new().translate(source, &ast);
        let hir = hir.map_err(|error| malformed(source, error.kind(), error.span()))?;

        let width = width(&hir);
        if width > MAX_WIDTH {
            return Err(too_large());
        }
        let (alphabet, hir) = match Alphabet::compress(cx, &hir)? {
            Some((alphabet, hir)) => (Some(alphabet), hir),
            None => (None, hir),
        };
        let parsing_steps = (cx.usage().steps - before) as usize;
        let Some((forward, regex, bytes)) = build(&hir) else {
            cx.charge(MAX_TOTAL_BYTES / cost::AUTOMATON_PER_STEP)?;
            return Err(too_large());
        };
        let bytes = bytes + alphabet.as_ref().map_or(0, Alphabet::bytes);
        charge_building(cx, bytes)?;
        Ok(Self {
            source: source.into(),
            scratch: Mutex::new(regex.create_cache()),
            regex,
            width,
            ascii: ascii(&hir),
            bytes,
            parsing_steps,
            alphabet,
            hir,
            forward,
            automata: OnceLock::new(),
        })
    }

    /// Charges just what [`compile`](Self::compile) did.
    pub(super) fn charge_again(&self, cx: &mut Context<'_>) -> Result<()> {
        cx.charge(self.parsing_steps)?;
        charge_building(cx, self.bytes)
    }

    /// The text to search in place of `text`. A match has the same offsets in both.
    #[inline]
    pub(super) fn haystack<'t>(&self, cx: &mut Context<'_>, text: &'t str) -> Result<Cow<'t, str>> {
        match &self.alphabet {
            Some(alphabet) => alphabet.translate(cx, text),
            None => Ok(text.into()),
        }
    }

    /// What the pattern may hold once its lazy DFAs have grown.
    pub(super) fn most_bytes(&self) -> usize {
        self.bytes + 2 * self.regex.get_config().get_hybrid_cache_capacity()
    }

    /// Room for a match, with or without its groups.
    pub(super) fn groups(&self, all: bool) -> Captures {
        let groups = self.regex.group_info().clone();
        if all {
            Captures::all(groups)
        } else {
            Captures::matches(groups)
        }
    }

    /// The automata that find a match's end, and from there its start.
    pub(super) fn automata(&self) -> Option<&[DFA; 2]> {
        let lazy = |nfa, kind| {
            let config = DFA::config()
                .match_kind(kind)
                .unicode_word_boundary(true)
                .skip_cache_capacity_check(true);
            DFA::builder().configure(config).build_from_nfa(nfa).ok()
        };
        let both = || {
            let backward = nfa(
                &self.hir,
                thompson::Config::new()
                    .reverse(true)
                    .which_captures(WhichCaptures::None),
            )?;
            Some([
                lazy(self.forward.clone(), MatchKind::LeftmostFirst)?,
                lazy(backward, MatchKind::All)?,
            ])
        };
        self.automata.get_or_init(both).as_ref()
    }
}

fn charge_building(cx: &mut Context<'_>, bytes: usize) -> Result<()> {
    cx.charge(bytes / cost::AUTOMATON_PER_STEP)?;
    cx.check_memory(bytes)
}

fn nfa(hir: &Hir, config: thompson::Config) -> Option<NFA> {
    let config = config.nfa_size_limit(Some(MAX_AUTOMATON_BYTES));
    thompson::Compiler::new()
        .configure(config)
        .build_from_hir(hir)
        .ok()
}

/// The automaton, the engine, and the bytes that they and a search with them hold.
fn build(hir: &Hir) -> Option<(NFA, meta::Regex, usize)> {
    let forward = nfa(hir, thompson::Config::new())?;
    // Finding groups keeps two tables with a position for each end of each group, for every state.
    let tables = forward
        .states()
        .len()
        .saturating_mul(forward.group_info().slot_len() * 2 * size_of::<usize>());
    if tables > MAX_TOTAL_BYTES {
        return None;
    }
    // A DFA seldom needs more states than this. One that does is slower, but no slower than it is charged.
    let states = 32 + 4 * forward.states().len();
    let state_bytes = 96 + 4 * forward.byte_classes().alphabet_len().next_power_of_two();
    let config = meta::Config::new()
        .nfa_size_limit(Some(MAX_AUTOMATON_BYTES))
        .hybrid_cache_capacity(MAX_DFA_BYTES.min(states * state_bytes));
    let regex = meta::Builder::new()
        .configure(config.dfa(false))
        .build_from_hir(hir)
        .ok()?;
    let bytes = tables + regex.memory_usage() + 2 * forward.memory_usage();
    (bytes <= MAX_TOTAL_BYTES).then_some((forward, regex, bytes))
}

/// The size of the pattern with its counted repetitions written out.
fn width(hir: &Hir) -> usize {
    let inner = hir
        .kind()
        .subs()
        .iter()
        .map(width)
        .fold(0, usize::saturating_add);
    match hir.kind() {
        HirKind::Empty | HirKind::Class(_) | HirKind::Look(_) => 1,
        HirKind::Literal(literal) => literal.0.len(),
        HirKind::Capture(_) => inner.saturating_add(2),
        HirKind::Repetition(repeat) => {
            let copies = repeat.max.unwrap_or(repeat.min).max(1);
            inner.saturating_add(1).saturating_mul(copies as usize)
        }
        HirKind::Concat(_) | HirKind::Alternation(_) => inner,
    }
}

fn ascii(hir: &Hir) -> u128 {
    let bits = |from: u32, to: u32| (from..=to.min(127)).fold(0, |bits, c| bits | 1 << c);
    let union = |a, b| a | b;
    match hir.kind() {
        HirKind::Literal(literal) => literal
            .0
            .iter()
            .map(|&byte| bits(byte.into(), byte.into()))
            .fold(0, union),
        HirKind::Class(Class::Unicode(class)) => class
            .iter()
            .map(|range| bits(range.start().into(), range.end().into()))
            .fold(0, union),
        HirKind::Class(Class::Bytes(class)) => class
            .iter()
            .map(|range| bits(range.start().into(), range.end().into()))
            .fold(0, union),
        other => other.subs().iter().map(ascii).fold(0, union),
    }
}

/// Estimates the work of looking up classes and of folding their case, which no size limit bounds.
#[derive(Default)]
struct ClassWork {
    lookups: usize,
    /// Folding visits every code point of a class.
    code_points: usize,
    ignores_case: bool,
}

impl ClassWork {
    const ALL_CODE_POINTS: usize = char::MAX as usize;

    fn note_any_class(&mut self) {
        self.lookups += 1;
        self.code_points = self.code_points.saturating_add(Self::ALL_CODE_POINTS);
    }

    fn note_flags(&mut self, flags: &ast::Flags) {
        self.ignores_case |= flags.flag_state(Flag::CaseInsensitive) == Some(true);
    }
}

impl ast::Visitor for ClassWork {
    type Output = usize;
    type Err = Infallible;

    fn finish(self) -> Result<usize, Infallible> {
        Ok(cost::PATTERN_CLASS * self.lookups
            + if self.ignores_case {
                self.code_points / 2
            } else {
                0
            })
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), Infallible> {
        match ast {
            Ast::Flags(set) => self.note_flags(&set.flags),
            Ast::Group(group) => group
                .flags()
                .into_iter()
                .for_each(|flags| self.note_flags(flags)),
            Ast::ClassPerl(_) => self.lookups += 1,
            Ast::ClassUnicode(_) => self.note_any_class(),
            _ => {}
        }
        Ok(())
    }

    fn visit_class_set_item_pre(&mut self, item: &ClassSetItem) -> Result<(), Infallible> {
        match item {
            ClassSetItem::Empty(_) | ClassSetItem::Literal(_) | ClassSetItem::Union(_) => {}
            ClassSetItem::Range(range) => {
                self.code_points = self
                    .code_points
                    .saturating_add(range.end.c as usize - range.start.c as usize);
            }
            _ => self.note_any_class(),
        }
        Ok(())
    }

    fn visit_class_set_binary_op_pre(
        &mut self,
        _: &ast::ClassSetBinaryOp,
    ) -> Result<(), Infallible> {
        self.note_any_class();
        Ok(())
    }
}

#[cold]
fn malformed(source: &str, fault: &impl Display, span: &ast::Span) -> Error {
    let index = source
        .get(..span.start.offset)
        .map_or(0, |before| before.chars().count());
    let source = crate::error::quote(&source.into());
    Error::new(
        Kind::Syntax,
        format!("the pattern {source} is malformed at index {index}: {fault}"),
    )
}

#[cold]
fn with_advice(error: Error, fault: &ast::ErrorKind) -> Error {
    use ast::ErrorKind::*;
    let hint = match fault {
        UnsupportedLookAround => {
            "test each condition with a pattern of its own, as in `s.matches(a) && !s.matches(b)`, or take the part you want from a group of `.captures(pattern)`"
        }
        UnsupportedBackreference => "take both parts with `.captures(pattern)`, and compare them",
        GroupUnclosed
        | GroupUnopened
        | ClassUnclosed
        | EscapeUnexpectedEof
        | RepetitionMissing
        | RepetitionCountUnclosed
        | RepetitionCountDecimalEmpty => r"to match punctuation as it is, put `\\` before it",
        _ => return error,
    };
    error.with_hint(hint)
}

#[cold]
fn too_large() -> Error {
    Error::new(Kind::Range, "the pattern is too large or nested too deeply")
        .with_hint("lower its repetition counts: test a length with `.length` instead")
}
