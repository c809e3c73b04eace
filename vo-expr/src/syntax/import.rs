//! The grammar of `import`, and of the outermost definitions of a file, among which it stands.

use vo_methods::{Error, Result};
use vo_value::{Str, Value};

use super::advice::IMPORT;
use super::build::{Span, Term};
use super::cursor::Parser;
use super::link::Linker;
use super::mistake::Mistake;
use super::token::Class;

/// One of the outermost names of a file.
#[derive(Clone)]
pub(super) struct Definition {
    pub name: Str,
    pub meaning: Meaning,
}

#[derive(Clone)]
pub(super) enum Meaning {
    /// The node of its value.
    Own(Value),
    /// The value that a pattern takes apart, which nothing but the pattern can name.
    Whole(Value),
    /// The numbers of a library, and of a definition in it.
    Imported(usize, usize),
    /// An import that is only parsed.
    Unresolved,
}

/// One name between the braces of an import.
pub(super) struct Wanted {
    pub name: Str,
    pub span: Span,
    alias: Str,
}

impl Parser<'_, '_> {
    /// Whether an import starts here, in our spelling or another's. No expression starts in any of these ways.
    pub fn at_import(&self) -> bool {
        if !self.at("import") {
            return false;
        }
        let next = self.after(self.token);
        next.is_name()
            || next.class == Class::String
            || next.text == "{"
            || next.text == "*" && self.after(self.after(next)).is_name()
    }

    pub fn misplaced_import(&self) -> Error {
        let mistake = Mistake::new("an import cannot stand here", self.token.span());
        self.fail(mistake.hint("move it to the top of the file"))
    }

    /// A text that starts with definitions, which may be imports.
    pub fn outermost(&mut self, linker: &mut Linker<'_>) -> Result<Term> {
        let keyword = self.token;
        let definitions = self.definitions(linker, false)?;
        let body = self.body()?;
        linker.avoid(&mut self.taken);
        let bindings = linker.libraries.link(self.cx, &definitions)?;
        let span = self.since(keyword.start);
        Ok(self.build.bindings(bindings, body, keyword.span(), span))
    }

    /// A text that has definitions and no body. The last `;` is optional.
    pub fn library(&mut self, linker: &mut Linker<'_>) -> Result<Vec<Definition>> {
        let definitions = self.definitions(linker, true)?;
        if self.token.class != Class::End {
            let mistake = match self.token.text {
                "export" | "pub" => self
                    .unexpected("a definition")
                    .hint("leave this word out: every definition can be imported"),
                _ => self.unexpected("a definition"),
            };
            let hint = "a library holds only `fn`, `let` and `import`; name a result as in `fn name(x) = body;`";
            return Err(self.fail(mistake.or_hint(hint)));
        }
        linker.avoid(&mut self.taken);
        Ok(definitions)
    }

    fn definitions(&mut self, linker: &mut Linker<'_>, may_end: bool) -> Result<Vec<Definition>> {
        let mut definitions = Vec::new();
        loop {
            let form = if self.at_import() {
                definitions.extend(self.import(linker)?);
                "import {f, g} from \"lib.vo\";"
            } else if self.at_definition() {
                let bindings = self.definition()?;
                let has_pattern = bindings.len() > 1;
                for (at, (name, value)) in bindings.into_iter().enumerate() {
                    let meaning = match has_pattern && at == 0 {
                        true => Meaning::Whole(value),
                        false => Meaning::Own(value),
                    };
                    definitions.push(Definition { name, meaning });
                }
                "let name = value; body"
            } else {
                return Ok(definitions);
            };
            if !(may_end && self.token.class == Class::End) {
                self.expect(";", form)?;
            }
        }
    }

    /// An import, without its semicolon.
    fn import(&mut self, linker: &mut Linker<'_>) -> Result<Vec<Definition>> {
        self.advance()?;
        let open = self.token.start;
        if !self.at("{") {
            return Err(self.fail(self.unexpected("`{`").hint(IMPORT)));
        }
        let wanted = self.list("}", Self::wanted)?;
        if wanted.is_empty() {
            let mistake = Mistake::new("this imports no name", self.since(open));
            return Err(self.fail(mistake.hint(IMPORT)));
        }
        if !self.eat("from")? {
            return Err(self.fail(self.unexpected("`from`").hint(IMPORT)));
        }
        if self.token.class != Class::String {
            return Err(self.fail(self.unexpected("a path in quotes").hint(IMPORT)));
        }
        let (span, path) = (self.token.span(), self.word()?);
        let library = linker.load(self.cx, self.source, &path, span)?;
        let define = |wanted: Wanted| {
            let meaning = match library {
                Some(library) => linker.libraries.find(library, &wanted, self.source)?,
                None => Meaning::Unresolved,
            };
            let name = wanted.alias;
            Ok(Definition { name, meaning })
        };
        wanted.into_iter().map(define).collect()
    }

    fn wanted(&mut self) -> Result<Wanted> {
        let (name, span) = self.binder()?;
        if self.at(":") {
            let hint = "rename it as in `import {f as g} from \"lib.vo\";`";
            return Err(self.fail(self.unexpected("`as`, `,` or `}`").hint(hint)));
        }
        let alias = match self.eat("as")? {
            true => self.binder()?.0,
            false => name.clone(),
        };
        Ok(Wanted { name, span, alias })
    }
}
