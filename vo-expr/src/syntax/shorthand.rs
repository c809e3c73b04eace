//! Interpolation and optional calls: the trees that they are short for, and recognising those again.

use vo_methods::Result;
use vo_value::{Str, Value};

use super::build::{Span, Term};
use super::cursor::Parser;
use super::generated;
use super::node::{constant, constant_name, is_variable};
use super::shape::{Link, Shape, Shaper};
use super::token::{Class, Token, unquote};

impl Parser<'_, '_> {
    /// A string with `\( )` in it, as `[text, value.asText(), ...].join("")`.
    pub fn template(&mut self) -> Result<Term> {
        let (first, mut parts) = (self.token, Vec::new());
        loop {
            let piece = self.token;
            let text = unquote(piece).map_err(|mistake| self.fail(mistake))?;
            if !text.is_empty() {
                parts.push(Term::Constant(text.into(), piece.span()));
            }
            if piece.class == Class::String {
                self.advance()?;
                break;
            }
            parts.push(self.interpolated()?);
            let next = Token::piece(self.text, self.token.start, first.text.as_bytes()[0]);
            self.token = next.map_err(|mistake| self.fail(mistake))?;
        }
        let span = self.since(first.start);
        let parts = self.build.array(parts, span.clone());
        let join = self.build.method(parts, "join", span.clone());
        let separator = Term::Constant("".into(), span.clone());
        Ok(self.build.call(join, vec![separator], span))
    }

    /// From the `\(` that ends the next token up to its `)`, which is not taken, as what follows it is no token.
    fn interpolated(&mut self) -> Result<Term> {
        let start = self.token.end() - 2;
        self.open_strings += 1;
        self.advance()?;
        let value = self.expression()?;
        self.open_strings -= 1;
        if !self.at(")") {
            let mistake = self.after_operand("`)`");
            return Err(self.fail(mistake.or_hint(r"close the `\(` with `)`")));
        }
        let span = start..self.token.end();
        let method = self.build.method(value, "asText", span.clone());
        Ok(self.build.call(method, Vec::new(), span))
    }

    /// `target?.name(arguments)`, as `let t = target; if t == null then null else t.name(arguments)`.
    pub fn optional_call(
        &mut self,
        target: Term,
        (name, mark): (Str, Span),
        arguments: Vec<Term>,
        start: usize,
    ) -> Result<Term> {
        self.cx.charge_text(self.tildes.generated)?;
        self.tildes.is_used = true;
        let held = generated::name(self.tildes.generated, "");
        let (span, build) = (self.since(start), &mut self.build);
        let null = || Term::Constant(Value::Null, mark.clone());
        let mut call = |name: Str, arguments| {
            let variable = build.variable(held.clone(), span.clone());
            let method = build.method(variable, name, mark.clone());
            build.call(method, arguments, span.clone())
        };
        let (is_null, call) = (call("equals".into(), vec![null()]), call(name, arguments));
        let body = build.choice([is_null, null(), call], mark.clone(), span.clone());
        let binding = (held, build.node(target));
        Ok(build.bindings([binding], body, mark, span))
    }
}

impl Shaper<'_, '_> {
    /// The elements of `array`, if joining them is what an interpolation is short for.
    pub fn template<'d>(&mut self, array: &'d Value) -> Result<Option<&'d [Value]>> {
        let parts = match self.fidelity.call(array, "arrayOf") {
            Some((target, Value::Array(parts))) if is_variable(target, "VO") => parts,
            _ => return Ok(None),
        };
        let (mut follows_text, mut has_value) = (false, false);
        for part in parts.iter() {
            self.cx.charge(1)?;
            match constant_name(part) {
                Some(text) if !text.is_empty() && !follows_text => follows_text = true,
                _ if self.interpolated(part).is_some() => (follows_text, has_value) = (false, true),
                _ => return Ok(None),
            }
        }
        Ok((has_value && self.are_arguments(parts, self.fidelity)?).then_some(parts))
    }

    /// The `e` of a part of a string that is `\(e)`.
    pub fn interpolated<'d>(&self, part: &'d Value) -> Option<&'d Value> {
        let (value, arguments) = self.fidelity.call(part, "asText")?;
        arguments.as_array()?.is_empty().then_some(value)
    }

    /// The shape of a `let` as an optional call, if it is what one is short for.
    pub fn optional_call<'d>(
        &mut self,
        bindings: &'d [Value],
        body: &'d Value,
    ) -> Result<Option<Shape<'d>>> {
        if let [binding] = bindings
            && let Some((held, target)) = self.binding(binding)
            && self.generated(held)? == Some("")
            && self.fidelity.call(body, "if").is_some()
            && let Shape::If([condition, then, otherwise]) = self.shape(body, false)?
            && constant(then).is_some_and(Value::is_null)
            && let Some(Link::Method(test, [null], _)) = self.call_on(held, condition)?
            && test == "equals"
            && constant(null).is_some_and(Value::is_null)
            && let Some(Link::Method(name, arguments, fidelity)) = self.call_on(held, otherwise)?
        {
            let link = Link::Optional(name, arguments, fidelity);
            return Ok(Some(Shape::Linked(target, link)));
        }
        Ok(None)
    }

    /// The link of `node`, if that calls a method of `variable`.
    fn call_on<'d>(&mut self, variable: &str, node: &'d Value) -> Result<Option<Link<'d>>> {
        // Looking at the target first keeps this from descending into another `let`.
        match self.fidelity.any_call(node) {
            Some((target, ..)) if is_variable(target, variable) => {}
            _ => return Ok(None),
        }
        Ok(match self.shape(node, false)? {
            Shape::Linked(_, link) => Some(link),
            _ => None,
        })
    }
}
