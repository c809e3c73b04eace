//! Alphabet compression, which keeps a pattern such as `\w{1,255}` small.
//!
//! A Unicode class takes some 17 KB of automaton for each repetition. But a pattern tells only a few kinds of
//! character apart, so it can be compiled for one representative of each kind, and run on a copy of the text that
//! has only those. ASCII stands for itself, and a representative has the length in UTF-8 of what it stands for,
//! so a match has the same offsets in the copy as in the text.

use std::borrow::Cow;

use foldhash::{HashMap, HashSet};
use regex_syntax::hir::{Capture, Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Look};

use crate::{Context, Result, cost};

/// Up to this many ranges, which is about 30 copies of `\w`, a pattern is compiled as it is.
const MOST_RANGES: usize = 25_000;

/// The first characters of two, three and four bytes.
const LENGTH_STARTS: [char; 3] = ['\u{80}', '\u{800}', '\u{10000}'];

pub(super) struct Alphabet {
    /// The first character of each run of one kind beyond ASCII, in order, and the kind's representative.
    runs: Vec<(char, char)>,
    /// No match reaches beyond this byte of a text.
    reach: usize,
}

impl Alphabet {
    /// The alphabet of `hir`, and the pattern for it, if `hir` is large enough to need one.
    pub(super) fn compress(cx: &mut Context<'_>, hir: &Hir) -> Result<Option<(Self, Hir)>> {
        if ranges(hir) <= MOST_RANGES {
            return Ok(None);
        }
        let mut sets = HashSet::default();
        character_sets(hir, &mut sets);
        let properties = hir.properties();
        if properties.look_set().contains_word_unicode()
            && let Ok(word) = regex_syntax::parse(r"\w")
        {
            character_sets(&word, &mut sets);
        }
        let runs = partition(cx, &sets)?;
        let representatives = runs
            .iter()
            .map(|&(_, own)| ClassUnicodeRange::new(own, own));
        let letters =
            ClassUnicode::new(representatives.chain([ClassUnicodeRange::new('\0', '\x7f')]));
        let is_anchored = properties.look_set_prefix().contains(Look::Start);
        let reach = properties
            .maximum_len()
            .filter(|_| is_anchored)
            .unwrap_or(usize::MAX);
        Ok(Some((Self { runs, reach }, restrict(cx, hir, &letters)?)))
    }

    /// As much of `text` as a search can depend on, with each character replaced by its representative.
    pub(super) fn translate<'t>(
        &self,
        cx: &mut Context<'_>,
        text: &'t str,
    ) -> Result<Cow<'t, str>> {
        // The character after a match decides `$` and `\b`.
        let text = &text[..text.ceil_char_boundary(self.reach.saturating_add(1))];
        cx.charge_text(text.len())?;
        if text.is_ascii() {
            return Ok(text.into());
        }
        cx.charge(cost::ALLOCATION + text.len())?;
        cx.reserve(text.len())?;
        let mut copy = String::with_capacity(text.len());
        copy.extend(text.chars().map(|c| match c.is_ascii() {
            true => c,
            false => self.runs[self.runs.partition_point(|&(start, _)| start <= c) - 1].1,
        }));
        Ok(copy.into())
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.runs[..])
    }
}

/// The ranges in the classes of the pattern, with its counted repetitions written out.
fn ranges(hir: &Hir) -> usize {
    let inner = hir
        .kind()
        .subs()
        .iter()
        .map(ranges)
        .fold(0, usize::saturating_add);
    match hir.kind() {
        HirKind::Class(Class::Unicode(class)) => class.ranges().len(),
        HirKind::Repetition(repeat) => {
            inner.saturating_mul(repeat.max.unwrap_or(repeat.min).max(1) as usize)
        }
        _ => inner,
    }
}

/// Sets of characters, each as inclusive ranges.
type Sets = HashSet<Vec<(char, char)>>;

/// Gathers the classes of the pattern, and its literal characters as classes of one.
fn character_sets(hir: &Hir, sets: &mut Sets) {
    match hir.kind() {
        HirKind::Class(Class::Unicode(class)) => {
            sets.insert(
                class
                    .iter()
                    .map(|range| (range.start(), range.end()))
                    .collect(),
            );
        }
        HirKind::Literal(literal) => sets.extend(
            String::from_utf8_lossy(&literal.0)
                .chars()
                .map(|c| vec![(c, c)]),
        ),
        other => other
            .subs()
            .iter()
            .for_each(|sub| character_sets(sub, sets)),
    }
}

/// Cuts the characters beyond ASCII into runs. Two runs are of one kind if their length and their sets are the same.
fn partition(cx: &mut Context<'_>, sets: &Sets) -> Result<Vec<(char, char)>> {
    let ends = sets
        .iter()
        .flatten()
        .flat_map(|&(first, last)| [Some(first), (last..=char::MAX).nth(1)]);
    let mut starts = Vec::from_iter(
        ends.flatten()
            .filter(|c| !c.is_ascii())
            .chain(LENGTH_STARTS),
    );
    cx.charge(starts.len())?;
    starts.sort_unstable();
    starts.dedup();
    cx.charge(sets.len() * starts.len())?;

    // The kinds start as the three lengths, and each set splits those that it overlaps.
    let mut kinds = Vec::from_iter(starts.iter().map(|c| c.len_utf8()));
    let mut unused = char::MAX.len_utf8() + 1;
    for set in sets {
        let mut split = HashMap::default();
        for &(first, last) in set {
            let runs =
                starts.partition_point(|&c| c < first)..starts.partition_point(|&c| c <= last);
            for kind in &mut kinds[runs] {
                let next = unused + split.len();
                *kind = *split.entry(*kind).or_insert(next);
            }
        }
        unused += split.len();
    }
    let mut representatives = HashMap::default();
    let runs = starts.into_iter().zip(kinds);
    Ok(runs
        .map(|(start, kind)| (start, *representatives.entry(kind).or_insert(start)))
        .collect())
}

/// The pattern with only `letters` left in its classes.
fn restrict(cx: &mut Context<'_>, hir: &Hir, letters: &ClassUnicode) -> Result<Hir> {
    let mut inner = |sub| restrict(cx, sub, letters);
    Ok(match hir.kind() {
        HirKind::Class(Class::Unicode(class)) => {
            cx.charge(class.ranges().len() + letters.ranges().len())?;
            let mut class = class.clone();
            class.intersect(letters);
            // A new vector, so that the room for the ranges that were dropped is freed.
            Hir::class(Class::Unicode(ClassUnicode::new(class.iter().copied())))
        }
        HirKind::Repetition(repeat) => Hir::repetition(repeat.with(inner(&repeat.sub)?)),
        HirKind::Capture(group) => Hir::capture(Capture {
            index: group.index,
            name: group.name.clone(),
            sub: inner(&group.sub)?.into(),
        }),
        HirKind::Concat(subs) => Hir::concat(subs.iter().map(inner).collect::<Result<_>>()?),
        HirKind::Alternation(subs) => {
            Hir::alternation(subs.iter().map(inner).collect::<Result<_>>()?)
        }
        _ => hir.clone(),
    })
}
