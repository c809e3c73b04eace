//! The grammar of operators, calls and literals.

use vo_methods::{Error, Result};
use vo_value::Value;

use super::build::Term;
use super::cursor::Parser;
use super::link::Linker;
use super::mistake::{Mistake, abridged};
use super::operator::{INFIX, Operator, PREFIX, Precedence, written};
use super::token::{Class, Token};

/// Parses what follows a term that starts at the given byte.
type Suffix<P> = fn(&mut P, Term, usize) -> Result<Term>;

impl Parser<'_, '_> {
    /// The whole text.
    pub fn program(&mut self, linker: &mut Linker<'_>) -> Result<Term> {
        let term = match self.at_definition() || self.at_import() {
            true => self.nested(|parser| parser.outermost(linker))?,
            false => self.expression()?,
        };
        let is_ended = self.eat(";")?;
        if self.token.class == Class::End {
            return Ok(term);
        }
        let mistake = self.after_operand("the end of the text");
        Err(self.fail(match self.token.text {
            _ if is_ended => {
                mistake.hint("only an `import`, a `let` or an `fn` comes before a `;`")
            }
            ")" | "]" | "}" => mistake.hint("this bracket closes nothing"),
            "," => mistake.hint("write an array as `[a, b]`"),
            _ => mistake.or_hint("an operator may be missing before this"),
        }))
    }

    pub fn expression(&mut self) -> Result<Term> {
        self.infix(Precedence::Or)
    }

    /// Operands joined by operators that bind at least as tightly as `least`.
    fn infix(&mut self, least: Precedence) -> Result<Term> {
        let start = self.token.start;
        let mut left = self.operand()?;
        while let Some(operator) = self.operator().filter(|found| found.precedence >= least) {
            let token = self.advance()?;
            let right = self.infix(operator.precedence.tighter())?;
            left = self.join(left, operator, token, right, start)?;
        }
        Ok(left)
    }

    fn operator(&self) -> Option<&'static Operator> {
        written(&INFIX, self.token.text)
    }

    fn join(
        &mut self,
        left: Term,
        operator: &Operator,
        token: Token<'_>,
        right: Term,
        start: usize,
    ) -> Result<Term> {
        let compares = |operator: &Operator| operator.precedence == Precedence::Comparison;
        if compares(operator) && self.operator().is_some_and(compares) {
            let mistake = Mistake::new("comparisons do not chain", self.token.span());
            return Err(self.fail(mistake.hint("write `a < b && b < c`, or use parentheses")));
        }
        let (target, argument) = match operator.token {
            "in" => (right, left),
            _ => (left, right),
        };
        let method = self.build.method(target, operator.method, token.span());
        let call = self.build.call(method, vec![argument], self.since(start));
        if operator.token != "!=" {
            return Ok(call);
        }
        let not = self.build.method(call, "not", token.span());
        Ok(self.build.call(not, Vec::new(), self.since(start)))
    }

    fn operand(&mut self) -> Result<Term> {
        if let Some(form) = self.open_form() {
            return self.nested(form);
        }
        match written(&PREFIX, self.token.text) {
            Some(operator) if !self.at_lone_negative_number() => self.nested(|parser| {
                let token = parser.advance()?;
                let operand = parser.operand()?;
                let method = parser.build.method(operand, operator.method, token.span());
                Ok(parser
                    .build
                    .call(method, Vec::new(), parser.since(token.start)))
            }),
            _ => self.postfix(),
        }
    }

    fn at_negative_number(&self) -> bool {
        self.at("-") && self.text[self.token.end()..].starts_with(|c: char| c.is_ascii_digit())
    }

    /// A suffix binds tighter than a minus sign, so `-2.power(2)` means what `-a.power(2)` does.
    fn at_lone_negative_number(&self) -> bool {
        self.at_negative_number() && Self::suffix(self.after(self.after(self.token)).text).is_none()
    }

    fn suffix(token: &str) -> Option<Suffix<Self>> {
        Some(match token {
            "." | "?." => Self::member,
            "::" => Self::selection,
            "(" => Self::call,
            "[" => Self::index,
            "@" => Self::literal_parameter,
            _ => return None,
        })
    }

    fn postfix(&mut self) -> Result<Term> {
        let start = self.token.start;
        let mut term = self.primary()?;
        while let Some(suffix) = Self::suffix(self.token.text) {
            term = suffix(self, term, start)?;
        }
        Ok(term)
    }

    fn member(&mut self, target: Term, start: usize) -> Result<Term> {
        let follows_digits = self.previous.class == Class::Number;
        let is_optional = self.advance()?.text == "?.";
        if is_optional && self.at("[") {
            let open = self.token.start;
            let key = self.enclosed("]", Self::expression)?;
            return self.optional_call(target, ("get".into(), self.since(open)), vec![key], start);
        }
        if !self.token.is_word() {
            return Err(self.no_member(follows_digits, is_optional));
        }
        let span = self.token.span();
        let name = self.word()?;
        if is_optional && self.at("(") {
            let arguments = self.list(")", Self::expression)?;
            return self.optional_call(target, (name, span), arguments, start);
        }
        if !is_optional && (self.at("(") || target.is_ambient()) {
            return Ok(self.build.method(target, name, span));
        }
        let mut arguments = vec![Term::Constant(name.into(), span.clone())];
        arguments.extend(is_optional.then(|| Term::Constant(Value::Null, span.clone())));
        let property = self.build.method(target, "property", span);
        Ok(self.build.call(property, arguments, self.since(start)))
    }

    fn no_member(&self, follows_digits: bool, is_optional: bool) -> Error {
        let mistake = self.unexpected(&format!("a name after `{}`", self.previous.text));
        self.fail(match self.token.class {
            Class::Number if !follows_digits => {
                let key = abridged(self.token.text);
                mistake.hint(match key.contains(char::is_alphabetic) {
                    true => format!("write `[\"{key}\"]`"),
                    false => format!("write `[{}]`", key.replace('.', "][")),
                })
            }
            Class::String if !follows_digits => {
                mistake.hint(format!("write `[{}]`", abridged(self.token.text)))
            }
            _ if self.at("(") && is_optional => {
                mistake.hint("call a function that may be null as `f?.combine(x)`")
            }
            _ if self.at("[") => mistake.hint("leave out the dot before `[`"),
            Class::Number => mistake.hint("a number has one decimal point at most"),
            _ if follows_digits => mistake.or_hint("write digits after the point, or no point"),
            _ => mistake,
        })
    }

    fn selection(&mut self, target: Term, _: usize) -> Result<Term> {
        self.advance()?;
        let start = self.token.start;
        let selector = match self.token {
            _ if self.at("(") => self.enclosed(")", Self::expression)?,
            token if token.is_word() => Term::Constant(self.word()?.into(), token.span()),
            _ => return Err(self.fail(self.unexpected("a name or `(` after `::`"))),
        };
        Ok(self
            .build
            .computed_method(target, selector, self.since(start)))
    }

    fn call(&mut self, operative: Term, start: usize) -> Result<Term> {
        let arguments = self.list(")", Self::expression)?;
        Ok(self.build.call(operative, arguments, self.since(start)))
    }

    fn index(&mut self, target: Term, start: usize) -> Result<Term> {
        let open = self.token.start;
        let key = self.enclosed("]", Self::expression)?;
        let method = self.build.method(target, "value", self.since(open));
        Ok(self.build.call(method, vec![key], self.since(start)))
    }

    fn literal_parameter(&mut self, operative: Term, start: usize) -> Result<Term> {
        self.advance()?;
        let literal = self.token.start;
        let Term::Constant(parameter, _) = self.primary()? else {
            let mistake = Mistake::new("`@` takes a constant", self.since(literal));
            return Err(self.fail(mistake.hint("pass a computed argument as `f(x)`")));
        };
        Ok(self
            .build
            .combination(operative, parameter, self.since(start)))
    }

    fn primary(&mut self) -> Result<Term> {
        match self.token.text {
            "(" => self.enclosed(")", Self::expression),
            "[" => {
                let start = self.token.start;
                let elements = self.list("]", Self::expression)?;
                Ok(self.build.array(elements, self.since(start)))
            }
            "{" => {
                let start = self.token.start;
                let properties = self.list("}", Self::property)?;
                Ok(self.build.object(properties, self.since(start)))
            }
            _ if self.token.class == Class::Template => self.nested(Self::template),
            _ if self.at_import() => Err(self.misplaced_import()),
            _ => self.atom(),
        }
    }

    fn atom(&mut self) -> Result<Term> {
        let token = self.token;
        let constant = match (token.class, token.text) {
            (Class::Name | Class::Backquoted, _) => {
                let name = self.name()?;
                return Ok(self.build.variable(name, token.span()));
            }
            (Class::String, _) => self.word()?.into(),
            (Class::Number, _) => self.number(token.start)?.into(),
            (_, "true" | "false") => (self.advance()?.text == "true").into(),
            (_, "null") => self.advance().map(|_| Value::Null)?,
            _ if self.at_negative_number() => {
                self.advance()?;
                self.number(token.start)?.into()
            }
            _ => return Err(self.fail(self.no_operand())),
        };
        Ok(Term::Constant(constant, self.since(token.start)))
    }

    /// A name and its value.
    fn property(&mut self) -> Result<[Term; 2]> {
        let token = self.token;
        let name = if self.at("[") {
            self.enclosed("]", Self::expression)?
        } else if token.class == Class::Template {
            self.nested(Self::template)?
        } else if token.is_word() || token.class == Class::String {
            let name = self.word()?;
            if token.is_name() && (self.at(",") || self.at("}")) {
                self.note_name(&name);
                let variable = self.build.variable(name.clone(), token.span());
                return Ok([Term::Constant(name.into(), token.span()), variable]);
            }
            Term::Constant(name.into(), token.span())
        } else {
            let mistake = self.unexpected("a property's name");
            return Err(self.fail(mistake.or_hint("write a name, a string, or `[expression]`")));
        };
        if !self.eat(":")? {
            let hint = match self.token.text {
                "-" => "put a name that holds `-` in quotes",
                _ => "write a property as `name: value`; group with `( )`, as `{ }` is an object",
            };
            return Err(self.fail(self.unexpected("`:`").or_hint(hint)));
        }
        Ok([name, self.expression()?])
    }
}
