//! jq's grammar, from jaq's tokens to jaq's terms.
//!
//! jaq's own parser ranks `//` and `%` otherwise than jq does, and does not say where a term stands.

use std::collections::HashMap;
use std::ops::Range;

use jaq_core::load::lex::{StrPart, Tok, Token};
use jaq_core::load::parse::{BinaryOp, Pattern};
use jaq_core::load::span;
use jaq_core::path::{Opt, Part, Path};

use super::operators::{Rank, operator};
use super::terms::{binary, bind, call, pipe, text};
use super::{Def, Term};
use crate::jq::natives::{AT, LABEL, LAST_OR_NULL, THROW, UNTIL_BREAK};

/// What was expected, and the text that stood in its place.
pub(super) type Unexpected<'s> = (&'static str, &'s str);
type Parsed<'s, T> = Result<T, Unexpected<'s>>;
type Tokens<'s, 't> = &'t [Token<&'s str>];

pub(super) struct Parser<'s, 't> {
    text: &'s str,
    rest: Tokens<'s, 't>,
    /// Where the last token that was read ends.
    end: usize,
    /// Whether a comma is an operator here. In an object it ends the value.
    has_commas: bool,
    /// How often each name has been called without arguments.
    calls: HashMap<&'s str, usize>,
    /// Gives the numeral for a span, if the terms that can fail are to be wrapped in [`AT`].
    number_span: Option<&'t mut dyn FnMut(Range<usize>) -> &'s str>,
}

impl<'s, 't> Parser<'s, 't> {
    pub(super) fn filter(
        text: &'s str,
        tokens: Tokens<'s, 't>,
        number_span: Option<&'t mut dyn FnMut(Range<usize>) -> &'s str>,
    ) -> Parsed<'s, Term<'s>> {
        let mut parser = Self {
            text,
            rest: tokens,
            end: 0,
            has_commas: true,
            calls: HashMap::new(),
            number_span,
        };
        let term = parser.term()?;
        match parser.rest {
            [] => Ok(term),
            _ => parser.unexpected("an operator, or the end"),
        }
    }

    fn peek(&self) -> &'s str {
        Token::opt_as_str(self.rest.first(), self.text)
    }

    fn position(&self) -> usize {
        span(self.text, self.peek()).start
    }

    fn advance(&mut self) -> &'s str {
        let token = self.peek();
        self.end = span(self.text, token).end;
        self.rest = self.rest.get(1..).unwrap_or_default();
        token
    }

    fn accept(&mut self, symbol: &str) -> bool {
        let is_next = self.peek() == symbol;
        if is_next {
            self.advance();
        }
        is_next
    }

    fn unexpected<T>(&self, expected: &'static str) -> Parsed<'s, T> {
        Err((expected, self.peek()))
    }

    fn expect(&mut self, symbol: &'static str) -> Parsed<'s, ()> {
        match self.accept(symbol) {
            true => Ok(()),
            false => self.unexpected(symbol),
        }
    }

    fn variable(&mut self) -> Parsed<'s, &'s str> {
        match self.rest.first() {
            Some(Token(_, Tok::Var)) => Ok(self.advance()),
            _ => self.unexpected("a variable"),
        }
    }

    /// Marks `term` as standing from `start` to the last token that was read.
    fn located(&mut self, start: usize, term: Term<'s>) -> Term<'s> {
        match &mut self.number_span {
            Some(number) => call(AT, [Term::Num(number(start..self.end)), term]),
            None => term,
        }
    }

    /// Reads the inside of the brackets that come next.
    fn bracketed<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<'s, T>) -> Parsed<'s, T> {
        let Some((Token(whole, Tok::Block(inside)), after)) = self.rest.split_first() else {
            return self.unexpected("a bracket");
        };
        let had_commas = std::mem::replace(&mut self.has_commas, !whole.starts_with('{'));
        self.rest = inside;
        let result = read(self)?;
        if !self.is_closing() {
            return self.unexpected("an operator, or the closing bracket");
        }
        self.advance();
        (self.rest, self.has_commas) = (after, had_commas);
        Ok(result)
    }

    fn is_closing(&self) -> bool {
        matches!(self.peek(), ")" | "]" | "}")
    }

    /// Reads one or more items in brackets. In braces the last may have a separator too.
    fn list<T>(
        &mut self,
        separator: &str,
        item: fn(&mut Self) -> Parsed<'s, T>,
    ) -> Parsed<'s, Vec<T>> {
        self.bracketed(|parser| {
            let mut items = vec![item(parser)?];
            while parser.accept(separator) && parser.peek() != "}" {
                items.push(item(parser)?);
            }
            Ok(items)
        })
    }

    fn arguments<T>(&mut self, item: fn(&mut Self) -> Parsed<'s, T>) -> Parsed<'s, Vec<T>> {
        match self.peek().starts_with('(') {
            true => self.list(";", item),
            false => Ok(Vec::new()),
        }
    }

    fn term(&mut self) -> Parsed<'s, Term<'s>> {
        self.operation(Rank::Pipe)
    }

    /// Reads a term that a keyword or `;` ends, so that it may hold commas even in an object.
    fn delimited(&mut self) -> Parsed<'s, Term<'s>> {
        let had_commas = std::mem::replace(&mut self.has_commas, true);
        let term = self.term();
        self.has_commas = had_commas;
        term
    }

    /// Reads operands that are joined by operators of rank `least` or more.
    fn operation(&mut self, least: Rank) -> Parsed<'s, Term<'s>> {
        let start = self.position();
        let mut left = self.operand()?;
        loop {
            if least <= Rank::Binding && self.accept("as") {
                return self.binding(start, left);
            }
            let next = operator(self.peek())
                .filter(|(_, rank, _)| *rank >= least && (self.has_commas || *rank != Rank::Comma));
            let Some((operator, rank, right_rank)) = next else {
                return Ok(left);
            };
            self.advance();
            left = binary(left, operator, self.operation(right_rank)?);
            if matches!(rank, Rank::Assignment | Rank::Sum | Rank::Product) {
                left = self.located(start, left);
            }
        }
    }

    /// Reads what follows `source as`.
    fn binding(&mut self, start: usize, source: Term<'s>) -> Parsed<'s, Term<'s>> {
        let (source, pattern) = self.destructuring(start, source)?;
        self.expect("|")?;
        Ok(binary(source, BinaryOp::Pipe(Some(pattern)), self.term()?))
    }

    /// Reads the pattern for `source`. As a pattern is no term, it is located by trying it on its own first.
    fn destructuring(
        &mut self,
        start: usize,
        mut source: Term<'s>,
    ) -> Parsed<'s, (Term<'s>, Pattern<&'s str>)> {
        let pattern_start = self.position();
        let pattern = self.pattern()?;
        if self.peek() == "?" {
            return self.unexpected("one pattern, as `?//` is not available");
        }
        // A computed key may hold further patterns, whose copies would multiply.
        let is_flat = || !self.text[pattern_start..self.end].contains('(');
        if self.number_span.is_some() && !matches!(pattern, Pattern::Var(_)) && is_flat() {
            let trial = binary(Term::Id, BinaryOp::Pipe(Some(pattern.clone())), Term::Id);
            let trial = self.located(start, call(LAST_OR_NULL, [trial]));
            source = pipe(source, trial);
        }
        Ok((source, pattern))
    }

    fn pattern(&mut self) -> Parsed<'s, Pattern<&'s str>> {
        match self.peek().chars().next() {
            Some('$') => Ok(Pattern::Var(self.advance())),
            Some('[') => self.list(",", Self::pattern).map(Pattern::Arr),
            Some('{') => Ok(Pattern::Obj(self.list(",", Self::pattern_entry)?.concat())),
            _ => self.unexpected("a pattern"),
        }
    }

    /// `$name: pattern` stands for two entries.
    fn pattern_entry(&mut self) -> Parsed<'s, Vec<(Term<'s>, Pattern<&'s str>)>> {
        let Ok(name) = self.variable() else {
            let key = self.key()?;
            self.expect(":")?;
            return Ok(vec![(key, self.pattern()?)]);
        };
        let mut entries = vec![(text(&name[1..]), Pattern::Var(name))];
        if self.accept(":") {
            entries.push((text(&name[1..]), self.pattern()?));
        }
        Ok(entries)
    }

    fn key(&mut self) -> Parsed<'s, Term<'s>> {
        match self.rest.first() {
            Some(Token(_, Tok::Word)) => Ok(text(self.advance())),
            _ if self.peek().starts_with('(') => self.bracketed(Self::term),
            _ if self.is_string() => self.string(),
            _ => self.unexpected("a key"),
        }
    }

    fn entry(&mut self) -> Parsed<'s, (Term<'s>, Option<Term<'s>>)> {
        let needs_value = self.peek().starts_with('(');
        let key = self.variable().map(Term::Var).or_else(|_| self.key())?;
        if self.accept(":") {
            return Ok((key, Some(self.term()?)));
        }
        match key {
            _ if needs_value => self.unexpected(":"),
            Term::Var(name) => Ok((text(&name[1..]), Some(key))),
            _ => Ok((key, None)),
        }
    }

    fn is_string(&self) -> bool {
        matches!(
            self.rest,
            [Token(_, Tok::Str(_)), ..] | [Token(_, Tok::Fmt), Token(_, Tok::Str(_)), ..]
        )
    }

    fn string(&mut self) -> Parsed<'s, Term<'s>> {
        let start = self.position();
        let format = self.peek().starts_with('@').then(|| self.advance());
        let tokens = self.rest;
        let Some(Token(_, Tok::Str(parts))) = tokens.first() else {
            return self.unexpected("a string");
        };
        let parts = parts.iter().map(|part| match part {
            StrPart::Str(text) => Ok(StrPart::Str(*text)),
            StrPart::Char(character) => Ok(StrPart::Char(*character)),
            StrPart::Term(block) => {
                self.rest = std::slice::from_ref(block);
                self.bracketed(Self::term).map(StrPart::Term)
            }
        });
        let string = Term::Str(format, parts.collect::<Result<_, _>>()?);
        self.rest = tokens;
        self.advance();
        Ok(match format {
            Some(_) => self.located(start, string),
            None => string,
        })
    }

    /// Reads a term with its suffixes, such as `.name`, `[0]` and `?`.
    fn operand(&mut self) -> Parsed<'s, Term<'s>> {
        let start = self.position();
        let mut term = self.primary()?;
        loop {
            if self.accept("?") {
                term = Term::TryCatch(term.into(), None);
                continue;
            }
            let Some(part) = self.path_part()? else {
                return Ok(term);
            };
            let opt = match self.accept("?") {
                true => Opt::Optional,
                false => Opt::Essential,
            };
            let (target, mut path) = match term {
                Term::Path(target, path) => (target, path),
                other => (other.into(), Path(Vec::new())),
            };
            path.0.push((part, opt));
            term = self.located(start, Term::Path(target, path));
        }
    }

    fn path_part(&mut self) -> Parsed<'s, Option<Part<Term<'s>>>> {
        let name = self.peek().strip_prefix('.').filter(|name| *name != ".");
        match name {
            Some(name) => {
                self.advance();
                if !name.is_empty() {
                    return Ok(Some(Part::Index(text(name))));
                } else if !self.peek().starts_with('[') {
                    return Ok(Some(Part::Index(self.string()?)));
                }
            }
            None if self.peek().starts_with('[') => {}
            None => return Ok(None),
        }
        self.bracketed(|parser| {
            let is_open = parser.is_closing() || parser.peek() == ":";
            let from = (!is_open).then(|| parser.term()).transpose()?;
            Ok(Some(match (from, parser.accept(":")) {
                (Some(key), false) => Part::Index(key),
                (None, false) => Part::Range(None, None),
                (from @ Some(_), true) if parser.is_closing() => Part::Range(from, None),
                (from, true) => Part::Range(from, Some(parser.term()?)),
            }))
        })
    }

    fn primary(&mut self) -> Parsed<'s, Term<'s>> {
        let start = self.position();
        let term = match self.rest {
            _ if self.is_string() => return self.string(),
            [Token(_, Tok::Num), ..] => return Ok(Term::Num(self.advance())),
            [Token(_, Tok::Var), ..] => return Ok(Term::Var(self.advance())),
            [Token("..", _), ..] => {
                self.advance();
                return Ok(Term::Recurse);
            }
            [Token(".", _), Token(digits, Tok::Num), ..]
                if span(self.text, digits).start == start + 1 =>
            {
                self.advance();
                self.advance();
                return Ok(Term::Num(&self.text[start..self.end]));
            }
            // The dot of `.name` and `."name"` is left for the suffix.
            [Token(".", _), Token(_, Tok::Str(_) | Tok::Fmt), ..] => return Ok(Term::Id),
            [Token(dot, Tok::Sym), ..] if dot.starts_with('.') => {
                self.accept(".");
                return Ok(Term::Id);
            }
            [Token("-", _), ..] => {
                self.advance();
                Term::Neg(self.operand()?.into())
            }
            [Token(whole, Tok::Block(inside)), ..] => match (&whole[..1], inside.len()) {
                ("(", _) => return self.bracketed(Self::term),
                ("[", 1) => return self.bracketed(|_| Ok(Term::Arr(None))),
                ("[", _) => return Ok(Term::Arr(Some(self.bracketed(Self::term)?.into()))),
                (_, 1) => return self.bracketed(|_| Ok(Term::Obj(Vec::new()))),
                _ => Term::Obj(self.list(",", Self::entry)?),
            },
            [Token(_, Tok::Word | Tok::Fmt), ..] => return self.word(start),
            _ => return self.unexpected("a term"),
        };
        Ok(self.located(start, term))
    }

    /// Reads a term that starts with a keyword or the name of a filter.
    fn word(&mut self, start: usize) -> Parsed<'s, Term<'s>> {
        Ok(match self.advance() {
            "def" => {
                let mut definitions = vec![self.definition()?];
                while self.accept("def") {
                    definitions.push(self.definition()?);
                }
                Term::Def(definitions, self.term()?.into())
            }
            "if" => {
                let mut branches = Vec::new();
                while branches.is_empty() || self.accept("elif") {
                    let condition = self.delimited()?;
                    self.expect("then")?;
                    branches.push((condition, self.delimited()?));
                }
                let otherwise = self.accept("else").then(|| self.delimited()).transpose()?;
                self.expect("end")?;
                Term::IfThenElse(branches, otherwise.map(Box::new))
            }
            "try" => {
                let body = self.operand()?;
                let handler = self.accept("catch").then(|| self.operand()).transpose()?;
                Term::TryCatch(body.into(), handler.map(Box::new))
            }
            keyword @ ("reduce" | "foreach") => {
                let source = self.operation(Rank::Alternative)?;
                self.expect("as")?;
                let (source, pattern) = self.destructuring(start, source)?;
                Term::Fold(keyword, source.into(), pattern, self.list(";", Self::term)?)
            }
            // As in jq, a label is a value that `break` throws. Its variable is its name without the `$`.
            "label" => {
                let name = &self.variable()?[1..];
                self.expect("|")?;
                let body = call(UNTIL_BREAK, [Term::Var(name), self.term()?]);
                bind(call(LABEL, []), name, body)
            }
            "break" => {
                let label = Term::Var(&self.variable()?[1..]);
                call(THROW, [label])
            }
            keyword @ ("then" | "elif" | "else" | "end" | "catch" | "as" | "and" | "or") => {
                return Err(("a term", keyword));
            }
            name => {
                let arguments = self.arguments(Self::term)?;
                if arguments.is_empty() {
                    *self.calls.entry(name).or_default() += 1;
                }
                self.located(start, Term::Call(name, arguments))
            }
        })
    }

    fn name(&mut self) -> Parsed<'s, &'s str> {
        match self.rest.first() {
            Some(Token(name, Tok::Word | Tok::Fmt)) if !name.contains(':') => Ok(self.advance()),
            _ => self.unexpected("a name"),
        }
    }

    fn definition(&mut self) -> Parsed<'s, Def<'s>> {
        let name = self.name()?;
        let mut args = self.arguments(|parser| parser.variable().or_else(|_| parser.name()))?;
        self.expect(":")?;
        let calls = |parser: &Self, args: &[&str]| -> usize {
            let names = args.iter().filter_map(|name| name.strip_prefix('$'));
            names.filter_map(|name| parser.calls.get(name)).sum()
        };
        let calls_before = calls(self, &args);
        let mut body = self.delimited()?;
        self.expect(";")?;
        // A parameter `$x` also defines the filter `x`. That is dearer, so it is made only if it is called.
        if calls(self, &args) > calls_before {
            for parameter in args.iter_mut().rev().filter(|name| name.starts_with('$')) {
                body = bind(call(&parameter[1..], []), parameter, body);
                *parameter = &parameter[1..];
            }
        }
        Ok(Def { name, args, body })
    }
}
