//! Printing functions and definitions, with their patterns.

use vo_methods::Result;
use vo_value::{Str, Value};

use super::generated::library_of;
use super::layout::Mark;
use super::node::{Node, constant_name};
use super::output::Printer;
use super::pattern::Pattern;
use super::print::Slot;
use super::shape::{Lambda, Shape};

impl Printer<'_, '_> {
    pub fn lambda(&mut self, lambda: &Lambda<'_>) -> Result<()> {
        if let Some(name) = lambda.name {
            self.function(name, lambda)?;
            self.text("; ")?;
            return self.name(name);
        }
        let (parameters, body) = self.signature(lambda)?;
        match &parameters[..] {
            [Pattern::Name(only, _)] => self.name(only)?,
            parameters => self.list("()", parameters, Mark::Fill, Self::pattern)?,
        }
        self.enclosed(" => ", body, "")
    }

    fn function(&mut self, name: &Str, lambda: &Lambda<'_>) -> Result<()> {
        let (parameters, body) = self.signature(lambda)?;
        self.text("fn ")?;
        self.name(name)?;
        self.list("()", &parameters, Mark::Fill, Self::pattern)?;
        self.enclosed(" = ", body, "")
    }

    /// The parameters and the body, as they are to be written.
    fn signature<'d>(&mut self, lambda: &Lambda<'d>) -> Result<(Vec<Pattern>, &'d Value)> {
        let names = lambda.parameters.iter().filter_map(Value::as_string);
        let plain = |name: &Str| Pattern::Name(name.clone(), 0..0);
        if self.shaper.fidelity.form(lambda.body, "let").is_some()
            && let Shape::Let(mut bindings, body) = self.shaper.shape(lambda.body, false)?
        {
            let mut patterns = Vec::new();
            for name in names.clone() {
                let found = self.shaper.pattern(name, bindings)?;
                let (pattern, count) = found.unwrap_or_else(|| (plain(name), 0));
                patterns.push(pattern);
                bindings = &bindings[count..];
            }
            if bindings.is_empty() && Pattern::repeated(&patterns).is_none() {
                return Ok((patterns, body));
            }
        }
        Ok((names.map(plain).collect(), lambda.body))
    }

    pub fn bindings(&mut self, mut bindings: &[Value], body: &Value) -> Result<()> {
        while let [binding, rest @ ..] = bindings {
            self.shaper.cx.charge(1)?;
            bindings = rest;
            match self.shaper.binding(binding) {
                None => self.constant(binding, true)?,
                Some((name, _)) if self.room.is_some() && library_of(name).is_some() => continue,
                Some((name, value)) => bindings = &rest[self.definition(name, value, rest)?..],
            }
            self.text(";")?;
            self.space(Mark::Newline)?;
        }
        self.expression(body, Slot::BODY)
    }

    /// Prints one definition, and says how many of the `following` bindings it stands for too.
    fn definition(&mut self, name: &Str, value: &Value, following: &[Value]) -> Result<usize> {
        if let Some(lambda) = self.shaper.function(name, value)? {
            return self.function(name, &lambda).map(|()| 0);
        }
        if let Some((path, own)) = self.imported(value) {
            self.text("import {")?;
            if own != name {
                self.name(own)?;
                self.text(" as ")?;
            }
            self.name(name)?;
            self.text("} from ")?;
            return self.text(path).map(|()| 0);
        }
        let found = self.shaper.pattern(name, following)?;
        let (pattern, count) = found.unwrap_or_else(|| (Pattern::Name(name.clone(), 0..0), 0));
        self.text("let ")?;
        self.pattern(&pattern)?;
        self.enclosed(" = ", value, "").map(|()| count)
    }

    /// The path and the name that `value` imports. Only an excerpt shows imports, as a whole text must stand alone.
    fn imported<'d>(&self, value: &'d Value) -> Option<(&'d str, &'d Str)> {
        let fidelity = self.room.map(|_| self.shaper.fidelity)?;
        let (library, arguments) = fidelity.call(value, "property")?;
        match (fidelity.node(library)?, arguments.as_array()?.as_slice()) {
            (Node::Variable(library), [name]) => library_of(library).zip(constant_name(name)),
            _ => None,
        }
    }
}
