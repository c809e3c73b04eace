//! The grammar of the forms that reach as far to the right as they can: `if`, `try`, functions and `let`.

use vo_methods::Result;
use vo_value::{Array, Str, Value};

use super::advice::keyword_as_name;
use super::build::{Binding, Span, Term, object};
use super::cursor::Parser;
use super::mistake::Mistake;
use super::pattern::Pattern;
use super::token::Class;

impl Parser<'_, '_> {
    /// What parses the form that starts here, if one does.
    pub fn open_form(&self) -> Option<fn(&mut Self) -> Result<Term>> {
        match self.token.text {
            "if" => Some(Self::choice),
            "try" => Some(Self::attempt),
            "let" | "fn" => Some(Self::bindings),
            _ if self.at_lambda() => Some(Self::lambda),
            _ => None,
        }
    }

    fn choice(&mut self) -> Result<Term> {
        const FORM: &str = "if c then a else b";
        let keyword = self.advance()?;
        let condition = self.expression()?;
        self.expect("then", FORM)?;
        let then = self.expression()?;
        self.expect("else", FORM)?;
        let parts = [condition, then, self.expression()?];
        let span = self.since(keyword.start);
        Ok(self.build.choice(parts, keyword.span(), span))
    }

    fn attempt(&mut self) -> Result<Term> {
        let keyword = self.advance()?;
        let start = self.token.start;
        let body = Term::Constant(self.document()?, self.since(start));
        self.expect("catch", "try a catch b")?;
        if self.at_lambda() {
            let message = "this `catch` gives a function, and does not call it";
            let hint = "write `try a catch b`, where `b` reads the exception as `error`; if a function is meant, put it in parentheses";
            self.warn(Mistake::new(message, self.token.span()).hint(hint));
        }
        let handlers = object([("catch", self.document()?)]);
        let method = self.build.method(body, "try", keyword.span());
        Ok(self
            .build
            .combination(method, handlers, self.since(keyword.start)))
    }

    fn document(&mut self) -> Result<Value> {
        let term = self.expression()?;
        Ok(self.build.document(term))
    }

    /// Whether a function starts here. The look-ahead passes no parenthesis, so parsing stays linear.
    fn at_lambda(&self) -> bool {
        let mut token = self.token;
        if self.at("(") {
            token = self.after(token);
            while token.is_word()
                || token.class == Class::String
                || matches!(token.text, "," | ":" | "[" | "]" | "{" | "}")
            {
                token = self.after(token);
            }
            return token.text == ")" && self.after(token).text == "=>";
        }
        token.is_name() && self.after(token).text == "=>"
    }

    fn lambda(&mut self) -> Result<Term> {
        let start = self.token.start;
        let parameters = match self.at("(") {
            true => self.list(")", Self::pattern)?,
            false => vec![self.pattern()?],
        };
        let arrow = self.advance()?.span();
        self.closure(&parameters, None, arrow, start)
    }

    /// The closure whose body comes next.
    fn closure(
        &mut self,
        parameters: &[Pattern],
        name: Option<Str>,
        mark: Span,
        start: usize,
    ) -> Result<Term> {
        let (names, reads) = self.expand(parameters)?;
        let names = Array::from_iter(names.into_iter().map(Value::from));
        let mut body = self.expression()?;
        if !reads.is_empty() {
            let span = self.since(start);
            body = self.build.bindings(reads, body, mark.clone(), span);
        }
        let mut parameter = object([
            ("parameters", names.into()),
            ("body", self.build.node(body)),
        ]);
        parameter.extend(name.map(|name| ("name", name.into())));
        let lambda = self.build.ambient("lambda", mark);
        Ok(self.build.combination(lambda, parameter, self.since(start)))
    }

    /// A name that is being bound.
    pub fn binder(&mut self) -> Result<(Str, Span)> {
        let token = self.token;
        if !token.is_name() {
            let mistake = self.unexpected("a name");
            return Err(self.fail(match token.text {
                _ if token.class == Class::Keyword => mistake.hint(keyword_as_name(token)),
                "(" => mistake.hint("write a function without a name as `(x, y) => body`"),
                "..." => mistake.hint(
                    "a pattern ignores what it does not name; the rest is `xs.skip(1)` or `a.without(\"name\")`",
                ),
                "," => mistake.hint("write `_` for a value that is not used"),
                "=" | "==" | "." => mistake.hint(keyword_as_name(self.previous)),
                _ => mistake,
            }));
        }
        let name = self.name()?;
        if name == "VO" {
            let mistake = Mistake::new("nothing can be named `VO`", token.span());
            return Err(self.fail(mistake.hint("choose another name")));
        }
        Ok((name, token.span()))
    }

    pub fn at_definition(&self) -> bool {
        self.at("let") || self.at("fn")
    }

    fn bindings(&mut self) -> Result<Term> {
        let keyword = self.token;
        let mut bindings = Vec::new();
        while self.at_definition() {
            bindings.extend(self.definition()?);
            self.expect(";", "let name = value; body")?;
        }
        let body = self.body()?;
        let span = self.since(keyword.start);
        Ok(self.build.bindings(bindings, body, keyword.span(), span))
    }

    /// The expression that follows definitions.
    pub fn body(&mut self) -> Result<Term> {
        if self.token.class == Class::End {
            let hint = "end with the expression that gives the result";
            return Err(self.fail(self.unexpected("an expression").hint(hint)));
        }
        self.expression()
    }

    /// The names and nodes that a `let` or an `fn` binds. Its semicolon is not taken.
    pub fn definition(&mut self) -> Result<Vec<Binding>> {
        const FUNCTION: &str = "write a function as `fn name(x, y) = body;`";
        let keyword = self.advance()?;
        if keyword.text == "let" {
            let pattern = self.pattern()?;
            self.equals_sign(match self.at("(") {
                true => FUNCTION,
                false => "write a binding as `let name = value;`",
            })?;
            let value = self.expression()?;
            let value = self.build.node(value);
            let (whole, reads) = self.expand(&[pattern])?;
            return Ok(whole.into_iter().zip([value]).chain(reads).collect());
        }
        let (name, span) = self.binder()?;
        if !self.at("(") {
            return Err(self.fail(self.unexpected("`(`").hint(FUNCTION)));
        }
        let parameters = self.list(")", Self::pattern)?;
        self.equals_sign(FUNCTION)?;
        let closure = self.closure(&parameters, Some(name.clone()), span, keyword.start)?;
        Ok(vec![(name, self.build.node(closure))])
    }

    fn equals_sign(&mut self, hint: &str) -> Result<()> {
        match self.eat("=")? {
            true => Ok(()),
            false => Err(self.fail(self.unexpected("`=`").hint(hint))),
        }
    }
}
