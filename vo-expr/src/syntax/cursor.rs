//! The parser's state, and how it moves through the tokens within the budget.

use vo_methods::{Context, Error, Limit, Result, stack};
use vo_value::heap::Held;
use vo_value::{Number, NumberError, Str};

use super::advice::SLICE;
use super::build::{Builder, Span};
use super::generated::{LIBRARY, Tildes};
use super::mistake::{self, Mistake};
use super::source::Source;
use super::token::{Class, Token, unquote};
use crate::cost;

/// The most warnings that are kept of one text.
const MOST_WARNINGS: usize = 100;

pub(super) struct Parser<'p, 'h> {
    pub cx: &'p mut Context<'h>,
    pub source: &'p Source,
    pub text: &'p str,
    /// The token to be taken next.
    pub token: Token<'p>,
    pub previous: Token<'p>,
    pub build: Builder,
    pub tildes: Tildes,
    /// The names in the text that a library's own could be taken for.
    pub taken: Vec<Str>,
    /// How many `\(` are open.
    pub open_strings: usize,
    warnings: Vec<Error>,
    levels_left: usize,
}

/// What `parse` makes of `source`, with the spans of its nodes and its warnings.
pub(super) fn parse_with<T>(
    cx: &mut Context<'_>,
    source: &Source,
    mut parse: impl FnMut(&mut Parser<'_, '_>) -> Result<T>,
) -> Result<(T, Builder, Vec<Error>)> {
    let mut tildes = 1;
    loop {
        let mut parser = Parser::new(cx, source, Tildes::new(tildes))?;
        let parsed = parse(&mut parser)?;
        if parser.tildes.is_right() {
            return Ok((parsed, parser.build, parser.warnings));
        }
        // The text has names that start as the generated ones do. A second pass knows how to avoid them.
        tildes = parser.tildes.written + 1;
    }
}

impl<'p, 'h> Parser<'p, 'h> {
    pub fn new(cx: &'p mut Context<'h>, source: &'p Source, tildes: Tildes) -> Result<Self> {
        let text = &*source.text;
        // The spans keep the text, and its strings are another copy.
        cx.reserve(text.len().saturating_mul(2))?;
        let token = Token::read(text, 0).map_err(|mistake| mistake.within(source))?;
        Ok(Self {
            levels_left: cx.limits().size(Limit::Nesting),
            cx,
            source,
            text,
            tildes,
            taken: Vec::new(),
            open_strings: 0,
            warnings: Vec::new(),
            token,
            previous: Token {
                class: Class::End,
                text: "",
                start: 0,
            },
            build: Builder::default(),
        })
    }

    pub fn fail(&self, mistake: Mistake) -> Error {
        mistake.within(self.source)
    }

    pub fn warn(&mut self, mistake: Mistake) {
        if self.warnings.len() < MOST_WARNINGS {
            self.warnings.push(self.fail(mistake));
        }
    }

    pub fn advance(&mut self) -> Result<Token<'p>> {
        self.cx.charge(cost::TOKEN)?;
        let next = Token::read(self.text, self.token.end());
        let next = next.map_err(|mistake| match self.open_strings {
            0 => self.fail(mistake),
            _ => self.fail(mistake.interpolated(self.text)),
        })?;
        self.previous = std::mem::replace(&mut self.token, next);
        Ok(self.previous)
    }

    /// The token after `token`. One that is malformed reads as the end, and fails when it is reached.
    pub fn after(&self, token: Token<'p>) -> Token<'p> {
        Token::read(self.text, token.end()).unwrap_or(Token {
            class: Class::End,
            text: "",
            start: token.end(),
        })
    }

    /// Whether the next token is this symbol or keyword.
    pub fn at(&self, text: &str) -> bool {
        self.token.text == text
    }

    pub fn eat(&mut self, text: &str) -> Result<bool> {
        let is_there = self.at(text);
        if is_there {
            self.advance()?;
        }
        Ok(is_there)
    }

    /// Takes `text`, which must come next, as `form` shows.
    pub fn expect(&mut self, text: &str, form: &str) -> Result<()> {
        if self.eat(text)? {
            return Ok(());
        }
        let mistake = self.after_operand(&format!("`{text}`"));
        Err(self.fail(mistake.or_hint(format!("the form is `{form}`"))))
    }

    /// From the byte `start` to the end of the last token taken.
    pub fn since(&self, start: usize) -> Span {
        start..self.previous.end()
    }

    /// Runs `parse` one level of nesting further in.
    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.levels_left == 0 {
            let error = self.cx.exceeded(Limit::Nesting);
            return Err(mistake::placed(error, self.source, self.token.span()));
        }
        self.levels_left -= 1;
        let result = stack::guard(|| parse(self));
        self.levels_left += 1;
        result
    }

    /// One item between the opening bracket that comes next and `close`.
    pub fn enclosed<T>(&mut self, close: &str, item: fn(&mut Self) -> Result<T>) -> Result<T> {
        self.nested(|parser| {
            let open = parser.advance()?;
            let item = item(parser)?;
            parser.close(open, close, "")?;
            Ok(item)
        })
    }

    /// The items, with commas between, from the opening bracket that comes next to `close`.
    pub fn list<T>(
        &mut self,
        close: &str,
        mut item: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        self.nested(|parser| {
            let open = parser.advance()?;
            let (mut items, mut held) = (Vec::new(), Held::default());
            while !parser.at(close) && parser.token.class != Class::End {
                items.push(item(parser)?);
                held.set(items.capacity() * size_of::<T>());
                if !parser.eat(",")? {
                    break;
                }
            }
            parser.close(open, close, "`,` or ")?;
            Ok(items)
        })
    }

    fn close(&mut self, open: Token<'p>, close: &str, others: &str) -> Result<()> {
        if self.eat(close)? {
            return Ok(());
        }
        let wanted = format!("{others}`{close}`");
        let mistake = self.after_operand(&wanted);
        let is_item = !matches!(
            self.token.class,
            Class::Symbol | Class::Keyword | Class::End
        );
        Err(self.fail(match (open.text, self.token.text) {
            ("[", ":") if others.is_empty() => mistake.hint(SLICE),
            ("(", ":" | ";") if !others.is_empty() => {
                mistake.hint("give the arguments in order, with commas: `f(a, b)`")
            }
            ("(", ",") => mistake.hint("write an array as `[a, b]`"),
            _ if !others.is_empty() && (is_item || self.at("{")) => {
                mistake.or_hint("put a comma between items")
            }
            _ => mistake.or_hint(mistake::unclosed(self.text, open)),
        }))
    }

    /// Takes a name, keyword or string, and gives what it says.
    pub fn word(&mut self) -> Result<Str> {
        let word = match self.token.class {
            Class::String | Class::Backquoted => {
                unquote(self.token).map_err(|m| self.fail(m))?.into()
            }
            _ => self.token.text.into(),
        };
        self.advance()?;
        Ok(word)
    }

    /// Takes a name that is used or bound.
    pub fn name(&mut self) -> Result<Str> {
        let name = self.word()?;
        self.note_name(&name);
        Ok(name)
    }

    /// Keeps generated names clear of `name`.
    pub fn note_name(&mut self, name: &Str) {
        self.tildes.note_written(name);
        if name.starts_with(LIBRARY) {
            self.taken.push(name.clone());
        }
    }

    /// Takes a number, which starts at the byte `start`: at its token, or at a minus sign before that.
    pub fn number(&mut self, start: usize) -> Result<Number> {
        let span = start..self.token.end();
        let text = &self.text[span.clone()];
        let number =
            Number::parse_within(text, self.cx.max_digits()).map_err(|error| match error {
                NumberError::Syntax => self.fail(mistake::bad_number(text, span)),
                _ => mistake::placed(self.cx.number_error(error), self.source, span),
            })?;
        self.cx.charge(number.comparison_steps(&number))?;
        self.advance()?;
        Ok(number)
    }
}
