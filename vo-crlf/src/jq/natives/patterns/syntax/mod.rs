//! From the syntax of jq's patterns, which is Oniguruma's for Perl, to that of VO's engine.

mod characters;

use std::fmt::Write;

use characters::WORD;

/// Why a pattern is refused.
pub(super) type Refusal = &'static str;

const NO_REFERENCES: Refusal =
    "back-references are not available; capture both parts, and compare them";

const MAX_REPEATS: u32 = 100_000;

/// The groups whose text the caller can see. The others are made plain.
#[derive(Clone, Copy, PartialEq, Default)]
pub(super) enum Captures {
    #[default]
    None,
    Named,
    All,
}

/// The line feeds of the text that another character has replaced. The engine has no anchor for
/// "before a last line feed", nor for "after any line feed but a last", so it is shown only those that count.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum StandIn {
    Inner(char),
    Last(char),
}

#[derive(Clone, Copy, Default)]
pub(super) struct Flags {
    pub(super) is_extended: bool,
    pub(super) dot_matches_all: bool,
    pub(super) is_multiline: bool,
}

#[derive(Default)]
pub(super) struct Translation<'p> {
    pub(super) pattern: String,
    /// The name of each group that captures.
    pub(super) names: Vec<Option<&'p str>>,
    pub(super) has_text_end: bool,
    pub(super) has_line_start: bool,
    pub(super) has_line_end: bool,
    /// Whether an empty match may be chosen where a longer one is possible.
    pub(super) may_prefer_empty: bool,
}

/// What a quantifier would repeat.
#[derive(Clone, Copy)]
struct Atom {
    may_be_empty: bool,
    /// Whether one more round without text would show: by clearing a capture, or by ending the repetition early.
    shows_empty_round: bool,
}

/// An open group, or the whole pattern.
#[derive(Default)]
struct Group {
    outer_flags: Flags,
    shows_empty_round: bool,
    has_empty_branch: bool,
    /// Whether the present branch needs a character before its last atom.
    needs_text: bool,
    last: Option<Atom>,
}

impl Group {
    fn push(&mut self, next: Option<Atom>) {
        if let Some(last) = std::mem::replace(&mut self.last, next) {
            self.needs_text |= !last.may_be_empty;
            self.shows_empty_round |= last.shows_empty_round;
        }
    }

    fn end_branch(&mut self) {
        self.push(None);
        self.has_empty_branch |= !std::mem::take(&mut self.needs_text);
    }
}

/// One character or a set of them, as the engine writes it.
enum Item {
    Char(char),
    Set(String),
}

#[derive(Default)]
pub(super) struct Translator<'p> {
    rest: &'p str,
    flags: Flags,
    captures: Captures,
    stand_in: Option<StandIn>,
    /// Whether `\Q` is in force.
    is_quoting: bool,
    /// How many groups so far capture in jq.
    groups: usize,
    group: Group,
    outer: Vec<Group>,
    out: Translation<'p>,
}

impl<'p> Translator<'p> {
    pub(super) fn translate(
        source: &'p str,
        flags: Flags,
        captures: Captures,
        stand_in: Option<StandIn>,
    ) -> Result<Translation<'p>, Refusal> {
        let mut translator = Self {
            rest: source,
            flags,
            captures,
            stand_in,
            ..Self::default()
        };
        translator.out.pattern.reserve(2 * source.len() + 8);
        while let Some((next, is_quoted)) = translator.next_quoted() {
            match is_quoted {
                true => translator.atom(Item::Char(next)),
                false => translator.element(next)?,
            }
        }
        match translator.outer.is_empty() {
            true => Ok(translator.out),
            false => Err("a `(` is not closed"),
        }
    }

    fn next(&mut self) -> Option<char> {
        let mut chars = self.rest.chars();
        let next = chars.next();
        self.rest = chars.as_str();
        next
    }

    /// The next character, and whether it stands between `\Q` and `\E`.
    fn next_quoted(&mut self) -> Option<(char, bool)> {
        while self.accept(if self.is_quoting { r"\E" } else { r"\Q" }) {
            self.is_quoting = !self.is_quoting;
        }
        Some((self.next()?, self.is_quoting))
    }

    fn accept(&mut self, prefix: &str) -> bool {
        let rest = self.rest.strip_prefix(prefix);
        rest.map(|rest| self.rest = rest).is_some()
    }

    /// Reads up to and over `end`, and gives what was before it.
    fn until(&mut self, end: char) -> Option<&'p str> {
        let (before, after) = self.rest.split_once(end)?;
        self.rest = after;
        Some(before)
    }

    fn write(&mut self, text: &str) {
        self.out.pattern.push_str(text);
    }

    fn element(&mut self, first: char) -> Result<(), Refusal> {
        match first {
            ' ' | '\t' | '\n' | '\r' | '\x0c' if self.flags.is_extended => {}
            '#' if self.flags.is_extended => {
                self.rest = self.rest.split_once('\n').map_or("", |(_, after)| after);
            }
            '(' => self.open()?,
            ')' => self.close()?,
            '|' => {
                self.group.end_branch();
                self.out.may_prefer_empty |= self.group.has_empty_branch;
                self.group.shows_empty_round |= self.group.has_empty_branch;
                self.write("|");
            }
            '*' => self.repeat(0, None)?,
            '+' => self.repeat(1, None)?,
            '?' => self.repeat(0, Some(1))?,
            '{' => match self.interval() {
                Some((least, most)) => self.repeat(least, most)?,
                None => self.atom(Item::Char('{')),
            },
            '^' if self.flags.is_multiline => {
                self.out.has_line_start = true;
                self.anchor("(?m:^)");
            }
            '$' if self.flags.is_multiline => {
                self.out.has_line_end = true;
                let is_before_return = self.stand_in == Some(StandIn::Last('\r'));
                self.anchor(if is_before_return {
                    "(?Rm:$)"
                } else {
                    "(?m:$)"
                });
            }
            '^' => self.anchor("^"),
            '$' => self.text_end(),
            '.' => self.any(self.flags.dot_matches_all),
            '[' => self.brackets()?,
            '\\' => match self.next().ok_or("it ends with a backslash")? {
                'A' => self.anchor("^"),
                'z' => self.anchor("$"),
                'Z' => self.text_end(),
                'b' => self.anchor(r"\b"),
                'B' => self.anchor(r"\B"),
                'N' => self.any(false),
                'O' => self.any(true),
                'G' | 'K' | 'R' | 'X' | 'y' | 'Y' => {
                    return Err(r"`\G`, `\K`, `\R`, `\X`, `\y` and `\Y` are not available");
                }
                'k' | 'g' if self.rest.starts_with(['<', '\'']) => return Err(NO_REFERENCES),
                '1'..='9' if !self.rest.starts_with(|c: char| c.is_digit(8)) => {
                    return Err(NO_REFERENCES);
                }
                '8' | '9' => return Err(NO_REFERENCES),
                other => self.escape(other, WORD).map(|item| self.atom(item))?,
            },
            other => self.atom(Item::Char(other)),
        }
        Ok(())
    }

    fn anchor(&mut self, anchor: &str) {
        self.group.push(None);
        self.write(anchor);
    }

    fn text_end(&mut self) {
        self.out.has_text_end = true;
        let is_before_line_feed = matches!(self.stand_in, Some(StandIn::Inner(_)));
        self.anchor(if is_before_line_feed { "(?m:$)" } else { "$" });
    }

    fn start_character(&mut self) {
        self.group.push(Some(Atom {
            may_be_empty: false,
            shows_empty_round: false,
        }));
    }

    fn any(&mut self, with_line_feed: bool) {
        self.start_character();
        if with_line_feed {
            return self.write("(?s:.)");
        }
        self.write("[^");
        self.range('\n', '\n');
        self.write("]");
    }

    fn atom(&mut self, item: Item) {
        self.start_character();
        match item {
            Item::Char(character) => self.range(character, character),
            // Oniguruma ignores case only in the sets that have brackets.
            Item::Set(set) => self.write(&format!("(?-i:{set})")),
        }
    }

    /// Writes the characters from `low` to `high`, which hold the stand-in just if they hold the line feed.
    fn range(&mut self, low: char, high: char) {
        let holds = |character| (low..=high).contains(&character);
        let correction = self.stand_in.and_then(|stand_in| {
            let (StandIn::Inner(other) | StandIn::Last(other)) = stand_in;
            (holds('\n') != holds(other)).then_some((if holds(other) { "--" } else { "" }, other))
        });
        let out = &mut self.out.pattern;
        let write = |out: &mut String, character: char| match character {
            _ if character.is_ascii_alphanumeric() || !character.is_ascii() => out.push(character),
            _ => drop(write!(out, r"\x{:02X}", character as u8)),
        };
        out.extend(correction.map(|_| '['));
        write(out, low);
        if low != high {
            out.push('-');
            write(out, high);
        }
        if let Some((operator, other)) = correction {
            out.push_str(operator);
            write(out, other);
            out.push(']');
        }
    }

    /// Reads the rest of `{n}`, `{n,}` or `{n,m}`. Any other brace stands for itself.
    fn interval(&mut self) -> Option<(u32, Option<u32>)> {
        let end = self.rest.find(|c: char| !c.is_ascii_digit() && c != ',')?;
        let (counts, after) = (&self.rest[..end], self.rest[end..].strip_prefix('}')?);
        let count = |digits: &str| {
            let is_count = !digits.is_empty() && !digits.contains(',');
            is_count.then(|| digits.parse().unwrap_or(u32::MAX))
        };
        let interval = match counts.split_once(',').unwrap_or((counts, counts)) {
            (least, "") => (count(least)?, None),
            (least, most) => (count(least)?, Some(count(most)?)),
        };
        self.rest = after;
        Some(interval)
    }

    fn repeat(&mut self, least: u32, most: Option<u32>) -> Result<(), Refusal> {
        let is_lazy = self.accept("?");
        if !is_lazy && self.accept("+") {
            return Err("possessive quantifiers such as `++` are not available; drop the last `+`");
        }
        let atom = self.group.last.as_mut();
        let atom = atom.ok_or("a quantifier has nothing to repeat")?;
        match most {
            _ if least.max(most.unwrap_or(0)) > MAX_REPEATS => {
                return Err("a count is over 100000");
            }
            Some(most) if most < least => return Err("a count's maximum is below its minimum"),
            // Oniguruma ends a repetition with such a round, and the engine never makes one.
            None | Some(2..)
                if atom.may_be_empty
                    && atom.shows_empty_round
                    && self.captures != Captures::None =>
            {
                return Err(
                    "a repeated group that can match nothing is not available here; \
                    make it need a character",
                );
            }
            _ => atom.may_be_empty |= least == 0,
        }
        atom.shows_empty_round |= is_lazy && least == 0;
        self.out.may_prefer_empty |= is_lazy && least == 0;
        let _ = match most {
            Some(most) => write!(self.out.pattern, "{{{least},{most}}}"),
            None => write!(self.out.pattern, "{{{least},}}"),
        };
        self.write(if is_lazy { "?" } else { "" });
        Ok(())
    }

    fn open(&mut self) -> Result<(), Refusal> {
        const UNNAMED: Refusal = "a group lacks a name that starts with a letter";
        let outer_flags = self.flags;
        let name = if !self.accept("?") {
            None
        } else if self.accept("#") {
            return self.until(')').map(drop).ok_or("a comment is not closed");
        } else if ["=", "!", "<=", "<!"].iter().any(|mark| self.accept(mark)) {
            return Err("look-ahead and look-behind are not available; \
                test for each part on its own, or match the surroundings and capture the rest");
        } else if self.accept(">") {
            return Err("atomic groups are not available; use `(?:…)`");
        } else if self.accept("<") || self.accept("P<") {
            Some(self.until('>').ok_or(UNNAMED)?)
        } else if self.accept("'") {
            Some(self.until('\'').ok_or(UNNAMED)?)
        } else {
            return self.set_flags();
        };
        if name.is_some_and(|name| !name.starts_with(|c: char| c.is_alphabetic() || c == '_')) {
            return Err(UNNAMED);
        }
        let has_capture = match self.captures {
            Captures::None => false,
            Captures::Named => name.is_some(),
            Captures::All => true,
        };
        self.groups += 1;
        self.out.names.extend(has_capture.then_some(name));
        self.write(if has_capture { "(" } else { "(?:" });
        self.enter(outer_flags, has_capture);
        Ok(())
    }

    /// Reads the rest of `(?flags)` or `(?flags:`.
    fn set_flags(&mut self) -> Result<(), Refusal> {
        let (outer_flags, mut is_on, mut case) = (self.flags, true, "");
        let is_empty = self.rest.starts_with(')');
        loop {
            match self.next() {
                Some('-') => is_on = false,
                Some('i') => case = if is_on { "i" } else { "-i" },
                Some('x') => self.flags.is_extended = is_on,
                Some('s') => self.flags.dot_matches_all = is_on,
                Some('m') => self.flags.is_multiline = is_on,
                Some(':') => {
                    self.write(&format!("(?{case}:"));
                    self.enter(outer_flags, false);
                    return Ok(());
                }
                Some(')') if !is_empty => {
                    let flag = (!case.is_empty()).then(|| format!("(?{case})"));
                    self.anchor(&flag.unwrap_or_default());
                    return Ok(());
                }
                _ => return Err("after `(?` come only `:`, `<name>`, `#`, and the flags `imsx`"),
            }
        }
    }

    fn enter(&mut self, outer_flags: Flags, has_capture: bool) {
        let group = Group {
            outer_flags,
            shows_empty_round: has_capture,
            ..Group::default()
        };
        self.outer.push(std::mem::replace(&mut self.group, group));
    }

    fn close(&mut self) -> Result<(), Refusal> {
        let outer = self.outer.pop().ok_or("a `)` closes nothing")?;
        let mut group = std::mem::replace(&mut self.group, outer);
        group.end_branch();
        self.flags = group.outer_flags;
        self.group.push(Some(Atom {
            may_be_empty: group.has_empty_branch,
            shows_empty_round: group.shows_empty_round,
        }));
        self.write(")");
        Ok(())
    }
}
