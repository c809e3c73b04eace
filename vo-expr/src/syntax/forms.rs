//! The grammar of the forms that reach as far to the right as they can: `if`, `try`, functions and `let`.

use std::collections::HashSet;

use vo_methods::Result;
use vo_value::{Array, Str, Value};

use super::advice::keyword_as_name;
use super::build::{Span, Term, object};
use super::cursor::Parser;
use super::mistake::{Mistake, abridged};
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
        let then = self.document()?;
        self.expect("else", FORM)?;
        let branches = object([("then", then), ("else", self.document()?)]);
        let method = self.build.method(condition, "if", keyword.span());
        Ok(self
            .build
            .combination(method, branches, self.since(keyword.start)))
    }

    fn attempt(&mut self) -> Result<Term> {
        let keyword = self.advance()?;
        let start = self.token.start;
        let body = Term::Constant(self.document()?, self.since(start));
        self.expect("catch", "try a catch b")?;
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

    /// Whether a function starts here. The look-ahead passes only names and commas, so parsing stays linear.
    fn at_lambda(&self) -> bool {
        let mut token = self.token;
        if self.at("(") {
            token = self.after(token);
            while token.is_name() || token.text == "," {
                token = self.after(token);
            }
            return token.text == ")" && self.after(token).text == "=>";
        }
        token.is_name() && self.after(token).text == "=>"
    }

    fn lambda(&mut self) -> Result<Term> {
        let start = self.token.start;
        let parameters = match self.at("(") {
            true => self.parameters()?,
            false => Array::from(vec![self.binder()?.0.into()]),
        };
        let arrow = self.advance()?.span();
        self.closure(parameters, None, arrow, start)
    }

    /// The closure whose body comes next.
    fn closure(
        &mut self,
        names: Array,
        name: Option<Str>,
        mark: Span,
        start: usize,
    ) -> Result<Term> {
        let body = self.expression()?;
        let mut parameter = object([
            ("parameters", names.into()),
            ("body", self.build.node(body)),
        ]);
        parameter.extend(name.map(|name| ("name", name.into())));
        let lambda = self.build.ambient("lambda", mark);
        Ok(self.build.combination(lambda, parameter, self.since(start)))
    }

    fn parameters(&mut self) -> Result<Array> {
        let parameters = self.list(")", Self::binder)?;
        let mut seen = HashSet::new();
        if let Some((name, span)) = parameters
            .iter()
            .find(|(name, _)| !seen.insert(name.as_str()))
        {
            let message = format!("two parameters are named `{}`", abridged(name));
            return Err(self.fail(Mistake::new(message, span.clone()).hint("rename one of them")));
        }
        Ok(parameters
            .into_iter()
            .map(|(name, _)| name.into())
            .collect())
    }

    /// A name that is being bound.
    fn binder(&mut self) -> Result<(Str, Span)> {
        let token = self.token;
        if !token.is_name() {
            let mistake = self.unexpected("a name");
            return Err(self.fail(match token.text {
                _ if token.class == Class::Keyword => mistake.hint(keyword_as_name(token)),
                "(" => mistake.hint("write a function without a name as `(x, y) => body`"),
                "[" | "{" => mistake.hint("bind one name at a time"),
                "=" | "==" | "." => mistake.hint(keyword_as_name(self.previous)),
                _ => mistake,
            }));
        }
        let name = self.word()?;
        if name == "VO" {
            let mistake = Mistake::new("nothing can be named `VO`", token.span());
            return Err(self.fail(mistake.hint("choose another name")));
        }
        Ok((name, token.span()))
    }

    fn at_definition(&self) -> bool {
        self.at("let") || self.at("fn")
    }

    fn bindings(&mut self) -> Result<Term> {
        let keyword = self.token;
        let mut bindings = Array::new();
        while self.at_definition() {
            let (name, value) = self.definition()?;
            self.expect(";", "let name = value; body")?;
            let value = self.build.node(value);
            bindings.push(object([("name", name.into()), ("value", value)]).into());
        }
        if self.token.class == Class::End {
            let hint = "end with the expression that gives the result";
            return Err(self.fail(self.unexpected("an expression").hint(hint)));
        }
        let body = self.expression()?;
        let parameter = object([
            ("bindings", bindings.into()),
            ("body", self.build.node(body)),
        ]);
        let method = self.build.ambient("let", keyword.span());
        Ok(self
            .build
            .combination(method, parameter, self.since(keyword.start)))
    }

    /// A `let` or an `fn`, without its semicolon.
    fn definition(&mut self) -> Result<(Str, Term)> {
        const FUNCTION: &str = "write a function as `fn name(x, y) = body;`";
        let keyword = self.advance()?;
        let (name, span) = self.binder()?;
        let parameters = match (keyword.text, self.at("(")) {
            ("fn", true) => Some(self.parameters()?),
            ("fn", false) => return Err(self.fail(self.unexpected("`(`").hint(FUNCTION))),
            _ => None,
        };
        if !self.eat("=")? {
            let hint = match parameters.is_some() || self.at("(") {
                true => FUNCTION,
                false => "write a binding as `let name = value;`",
            };
            return Err(self.fail(self.unexpected("`=`").hint(hint)));
        }
        let value = match parameters {
            Some(parameters) => {
                self.closure(parameters, Some(name.clone()), span, keyword.start)?
            }
            None => self.expression()?,
        };
        Ok((name, value))
    }

    /// The names bound, if the whole text is definitions with no body.
    pub fn definitions(&mut self) -> Option<Vec<Str>> {
        let mut names = Vec::new();
        while self.at_definition() {
            names.push(self.definition().ok()?.0);
            if !self.eat(";").ok()? {
                break;
            }
        }
        (self.token.class == Class::End && !names.is_empty()).then_some(names)
    }
}
