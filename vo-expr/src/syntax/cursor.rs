//! The parser's state, and how it moves through the tokens within the budget.

use vo_methods::{Context, Error, Limit, Result, stack};
use vo_value::heap::Held;
use vo_value::{Number, NumberError, Str};

use super::advice::SLICE;
use super::build::{Builder, Span};
use super::mistake::{self, Mistake};
use super::token::{Class, Token, unquote};
use crate::cost;

pub(super) struct Parser<'p, 'h> {
    cx: &'p mut Context<'h>,
    pub text: &'p str,
    /// The token to be taken next.
    pub token: Token<'p>,
    pub previous: Token<'p>,
    pub build: Builder,
    levels_left: usize,
}

impl<'p, 'h> Parser<'p, 'h> {
    pub fn new(cx: &'p mut Context<'h>, text: &'p str) -> Result<Self> {
        // The spans keep a copy of the text, and its strings are another.
        cx.reserve(text.len().saturating_mul(2))?;
        let token = Token::read(text, 0).map_err(|mistake| mistake.within(text))?;
        Ok(Self {
            levels_left: cx.limits().size(Limit::Nesting),
            cx,
            text,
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
        mistake.within(self.text)
    }

    pub fn advance(&mut self) -> Result<Token<'p>> {
        self.cx.charge(cost::TOKEN)?;
        let next = Token::read(self.text, self.token.end()).map_err(|m| self.fail(m))?;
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
            return Err(mistake::placed(error, self.text, self.token.span()));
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
    pub fn list<T>(&mut self, close: &str, item: fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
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

    /// Takes a number, which starts at the byte `start`: at its token, or at a minus sign before that.
    pub fn number(&mut self, start: usize) -> Result<Number> {
        let span = start..self.token.end();
        let text = &self.text[span.clone()];
        let number =
            Number::parse_within(text, self.cx.max_digits()).map_err(|error| match error {
                NumberError::Syntax => self.fail(mistake::bad_number(text, span)),
                _ => mistake::placed(self.cx.number_error(error), self.text, span),
            })?;
        self.cx.charge(number.comparison_steps(&number))?;
        self.advance()?;
        Ok(number)
    }
}
