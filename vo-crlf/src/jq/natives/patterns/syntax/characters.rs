//! The parts of a pattern that stand for one character: escapes, and sets in brackets.

use super::{Item, NO_REFERENCES, Refusal, Translator};

/// Oniguruma's `\w` outside brackets. It has six signs of Latin-1 that the engine's lacks, and lacks the joiners.
pub(super) const WORD: &str = r"[\w²³¹¼-¾--\x{200C}\x{200D}]";
const WORD_IN_BRACKETS: &str = r"[\w--\x{200C}\x{200D}]";

const POSIX_CLASSES: &[(&str, &str)] = &[
    ("alnum", r"[\p{Alphabetic}\d]"),
    ("alpha", r"\p{Alphabetic}"),
    ("ascii", "[[:ascii:]]"),
    ("blank", r"[\p{Zs}\t]"),
    ("cntrl", r"\p{Cc}"),
    ("digit", r"\d"),
    ("graph", r"[^\s\p{Cc}\p{Cn}]"),
    ("lower", r"\p{Lowercase}"),
    ("print", r"[^\p{Cc}\p{Cn}]"),
    ("punct", r"[\p{P}\p{S}]"),
    ("space", r"\s"),
    ("upper", r"\p{Uppercase}"),
    ("word", WORD_IN_BRACKETS),
    ("xdigit", "[[:xdigit:]]"),
];

impl Translator<'_> {
    /// Reads the rest of a set in brackets. These do not nest, and have no operators.
    pub(super) fn brackets(&mut self) -> Result<(), Refusal> {
        self.start_character();
        let is_negated = self.accept("^");
        self.write(if is_negated { "[^" } else { "[" });
        let mut is_first = true;
        while let Some(item) = self.member(std::mem::take(&mut is_first))? {
            let low = match item {
                Item::Char(low) => low,
                Item::Set(set) => {
                    self.write(&set);
                    continue;
                }
            };
            let is_range = !self.is_quoting && !self.rest.starts_with("-]") && self.accept("-");
            match is_range.then(|| self.member(true)).transpose()?.flatten() {
                None => self.range(low, low),
                Some(Item::Char(high)) if low <= high => self.range(low, high),
                Some(_) => return Err("a range in brackets does not end at a later character"),
            }
        }
        self.write("]");
        Ok(())
    }

    /// The next item in brackets, or none at their end.
    fn member(&mut self, allows_bracket: bool) -> Result<Option<Item>, Refusal> {
        const UNCLOSED: Refusal = "a `[` is not closed";
        Ok(Some(match self.next_quoted().ok_or(UNCLOSED)? {
            (']', false) if !allows_bracket => return Ok(None),
            ('[', false) => self.posix_class()?.unwrap_or(Item::Char('[')),
            ('\\', false) => match self.next().ok_or(UNCLOSED)? {
                'b' => Item::Char('\x08'),
                other => self.escape(other, WORD_IN_BRACKETS)?,
            },
            (other, _) => Item::Char(other),
        }))
    }

    /// Reads the rest of `[:name:]`, if that comes next.
    fn posix_class(&mut self) -> Result<Option<Item>, Refusal> {
        let Some(inside) = self.rest.strip_prefix(':') else {
            return Ok(None);
        };
        let (name, is_negated) = inside
            .strip_prefix('^')
            .map_or((inside, false), |name| (name, true));
        let after = name.trim_start_matches(|c: char| c.is_alphabetic());
        let Some(rest) = after.strip_prefix(":]") else {
            return Ok(None);
        };
        self.rest = rest;
        let name = &name[..name.len() - after.len()];
        let class = POSIX_CLASSES.iter().find(|(known, _)| *known == name);
        Ok(Some(set(
            class.ok_or("a `[:name:]` is unknown")?.1,
            is_negated,
        )))
    }

    /// What a backslash and `letter` mean both within brackets and outside them.
    pub(super) fn escape(&mut self, letter: char, word: &str) -> Result<Item, Refusal> {
        Ok(Item::Char(match letter {
            'w' | 'W' => return Ok(set(word, letter == 'W')),
            'd' | 'D' => return Ok(set(r"\d", letter == 'D')),
            's' | 'S' => return Ok(set(r"\s", letter == 'S')),
            'p' | 'P' if self.accept("{") => {
                let is_negated = self.accept("^") != (letter == 'P');
                let name = self.until('}').ok_or(r"a `\p{` is not closed")?;
                let mut classes = POSIX_CLASSES.iter().filter(|(known, _)| *known != "punct");
                return Ok(
                    match classes.find(|(known, _)| known.eq_ignore_ascii_case(name)) {
                        Some((_, class)) => set(class, is_negated),
                        None => set(&format!(r"\p{{{name}}}"), is_negated),
                    },
                );
            }
            't' => '\t',
            'n' => '\n',
            'r' => '\r',
            'f' => '\x0c',
            'a' => '\x07',
            'e' => '\x1b',
            'c' => match self.next().filter(char::is_ascii) {
                Some('?') => '\x7f',
                other => (other.ok_or(r"`\c` lacks its letter")? as u8 & 0x1f).into(),
            },
            'x' | 'o' if self.accept("{") => {
                let radix = if letter == 'x' { 16 } else { 8 };
                let code = self
                    .until('}')
                    .and_then(|code| u32::from_str_radix(code, radix).ok());
                code.and_then(char::from_u32)
                    .ok_or("a code in braces is no character's")?
            }
            'x' => self.byte(0, 16)?,
            '0'..='7' => self.byte(letter as u32 - '0' as u32, 8)?,
            other => other,
        }))
    }

    /// Reads up to two more digits of the code that starts as `code`.
    fn byte(&mut self, mut code: u32, radix: u32) -> Result<char, Refusal> {
        // With ten groups or more, `\10` is a back-reference.
        let is_reference = code > 0 && self.groups >= 10;
        for digit in self.rest.chars().take(2).map_while(|c| c.to_digit(radix)) {
            (code, self.rest) = (code * radix + digit, &self.rest[1..]);
        }
        match u8::try_from(code) {
            _ if is_reference => Err(NO_REFERENCES),
            Ok(byte) if byte.is_ascii() => Ok(byte.into()),
            _ => Err(r"a code above 127 needs braces, as in `\x{e9}`"),
        }
    }
}

fn set(set: &str, is_negated: bool) -> Item {
    Item::Set(if is_negated {
        format!("[^{set}]")
    } else {
        set.into()
    })
}
