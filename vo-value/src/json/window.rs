//! Validates up to 64 bytes of JSON at once, by arithmetic on masks with a bit for each byte.
//!
//! A window starts at an entry and is cut after its last comma, so no state but the open containers
//! passes to the next. It never reports a fault: in doubt it declines, and tokens are read instead.

use std::hint::select_unpredictable;

use super::lex::Lexer;
use super::scan;
use super::skip::Progress;
use crate::data::raw::{self, Avx2, Classes};

pub(super) const BYTES: usize = 64;

/// Goes on to the last entry that starts in the window, or to the end of the outermost container.
#[inline(always)]
pub(super) fn pass(
    avx2: Avx2,
    lexer: Lexer<'_>,
    from: Progress,
    max_depth: usize,
) -> Option<Progress> {
    let mut last;
    let base = from.at;
    let (bytes, is_last) = match raw::chunk(lexer.bytes(), base) {
        Some(bytes) => (bytes, false),
        None => {
            let rest = &lexer.bytes()[base..];
            last = [0; BYTES];
            last[..rest.len()].copy_from_slice(rest);
            (&last, true)
        }
    };
    let tokens = Tokens::of(avx2, avx2.classify(bytes));
    let ends_at_comma = tokens.commas != 0 && !is_last;
    let mut reach = if ends_at_comma {
        u64::MAX >> tokens.commas.leading_zeros()
    } else {
        u64::MAX
    };

    let (mut to, mut in_object, mut mismatched) = (from, (from.objects & 1).wrapping_neg(), 0);
    let mut brackets = (tokens.opens | tokens.closes) & reach;
    loop {
        if to.depth > max_depth {
            return None;
        } else if brackets == 0 {
            ends_at_comma.then_some(())?;
            break;
        }
        let through = brackets ^ (brackets - 1);
        // Of the four brackets, bit 1 is set in those that open, and bit 5 in the curly ones.
        let bracket = u64::from(bytes[brackets.trailing_zeros() as usize % BYTES]);
        let (opens, is_curly, before) = (bracket >> 1 & 1, bracket >> 5 & 1, to.objects);
        mismatched |= !opens & (before ^ is_curly);
        to.objects = select_unpredictable(opens == 1, before << 1 | is_curly, before >> 1);
        to.depth = to.depth + 2 * opens as usize - 1;
        in_object ^= !through & ((before ^ to.objects) & 1).wrapping_neg();
        brackets &= brackets - 1;
        if to.depth == 0 {
            reach = through;
            break;
        }
    }

    let is_valid = mismatched & 1 | tokens.misplaced(in_object) & reach == 0
        && tokens.are_scalars_valid(lexer, base, reach)
        && are_escapes_valid(lexer, base, tokens.escapes & reach);
    to.at = base + BYTES - reach.leading_zeros() as usize;
    is_valid.then_some(to)
}

/// The masks of a window, with punctuation and white space cleared inside strings.
struct Tokens {
    classes: Classes,
    /// From each opening quote up to, but not including, the closing one.
    strings: u64,
    quotes: u64,
    /// Each backslash that is not itself escaped, and each control character that is no white space.
    escapes: u64,
    spaces: u64,
    opens: u64,
    closes: u64,
    commas: u64,
    colons: u64,
    /// Every other byte outside strings, which must be part of a number or a word.
    scalars: u64,
}

impl Tokens {
    #[inline(always)]
    fn of(avx2: Avx2, classes: Classes) -> Self {
        const ODD: u64 = 0xaaaa_aaaa_aaaa_aaaa;
        // The subtraction borrows along each run of backslashes, which leaves every other one set,
        // and the byte after the run too if the run's length is odd.
        let backslashes = classes.backslashes_and_controls & !classes.spaces;
        let alternate = (backslashes << 1 | ODD).wrapping_sub(backslashes) ^ ODD;
        let quotes = classes.quotes & !(alternate ^ backslashes);
        let strings = avx2.running_parity(quotes);
        let outside = !(strings | quotes);
        let Classes {
            spaces,
            opens,
            closes,
            commas,
            colons,
            ..
        } = classes;
        Self {
            classes,
            strings,
            quotes,
            escapes: alternate & backslashes,
            spaces: spaces & outside,
            opens: opens & outside,
            closes: closes & outside,
            commas: commas & outside,
            colons: colons & outside,
            scalars: outside & !(spaces | opens | closes | commas | colons),
        }
    }

    /// Moves each bit past any white space at its place, as the carry of an addition.
    #[inline(always)]
    fn token_at(&self, places: u64) -> u64 {
        places.wrapping_add(self.spaces) & !self.spaces
    }

    /// Where the grammar is broken, given which bytes lie directly in an object.
    #[inline(always)]
    fn misplaced(&self, in_object: u64) -> u64 {
        let Self {
            strings,
            quotes,
            opens,
            closes,
            commas,
            colons,
            scalars,
            ..
        } = *self;
        let empty = self.token_at(opens << 1) & closes;
        let entries = self.token_at((opens | commas) << 1 | 1) & !empty;
        let names = entries & in_object;
        let name_ends = names.wrapping_add(strings) & !strings;
        let value_starts = quotes & strings & !names | scalars & !(scalars << 1) | opens;
        let value_ends = quotes & !strings & !name_ends | scalars & !(scalars >> 1) | closes;
        names & !(quotes & strings)
            | (self.token_at(name_ends << 1) ^ colons)
            | ((entries & !in_object | self.token_at(colons << 1)) ^ value_starts)
            | (self.token_at(value_ends << 1) ^ (commas | closes) & !empty)
            | self.classes.backslashes_and_controls & self.classes.spaces & strings
    }

    /// Numbers with no exponent are checked all at once, and any other scalar by itself.
    #[inline(always)]
    fn are_scalars_valid(&self, lexer: Lexer<'_>, base: usize, reach: u64) -> bool {
        let Classes {
            digits,
            zeros,
            points,
            minuses,
            ..
        } = self.classes;
        let (scalars, before_digit) = (self.scalars & reach, digits >> 1);
        let starts = scalars & !(scalars << 1);
        let after_fractions = (points << 1).wrapping_add(digits) & !digits;
        let mut odd = !(digits | points | minuses)
            | minuses & !(starts & before_digit)
            | points & (!(digits << 1 & before_digit) | after_fractions)
            | zeros & (starts | minuses << 1) & before_digit;
        odd &= scalars;
        while odd != 0 {
            let start = (starts & (odd ^ (odd - 1))).ilog2() as usize;
            let end = start + (scalars >> start).trailing_ones() as usize;
            if !is_word(lexer, base + start, end - start)
                && !is_scalar(lexer, base + start, base + end)
            {
                return false;
            }
            odd &= u64::MAX << (end % BYTES);
        }
        true
    }
}

/// Recognises `true`, `false` and `null` with one branch, as data often mixes them unpredictably.
#[inline(always)]
fn is_word(lexer: Lexer<'_>, at: usize, len: usize) -> bool {
    let found = scan::word(lexer.bytes(), at);
    let is = |word: &[u8; 8], bytes: usize| {
        (len == bytes) & ((found ^ u64::from_le_bytes(*word)) << (64 - 8 * bytes) == 0)
    };
    is(b"true    ", 4) | is(b"null    ", 4) | is(b"false   ", 5)
}

#[inline(never)]
fn is_scalar(lexer: Lexer<'_>, start: usize, end: usize) -> bool {
    lexer
        .skip_scalar(start, lexer.byte(start))
        .is_ok_and(|own| own == end)
}

#[inline(always)]
fn are_escapes_valid(lexer: Lexer<'_>, base: usize, mut escapes: u64) -> bool {
    while escapes != 0 {
        let Ok((_, end)) = lexer.escape(base + escapes.trailing_zeros() as usize) else {
            return false;
        };
        escapes &= u64::MAX.unbounded_shl((end - base) as u32);
    }
    true
}
