//! Loading the libraries that a text imports, and putting what it needs of them into its tree.
//!
//! Each library is bound once, ahead of the program's own names, to an object of the definitions that are imported
//! from it. So it sees no name of its importers, and they see only what they take from that object.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::sync::Arc;

use vo_methods::internal::quote;
use vo_methods::{Context, Limit, Result, stack};
use vo_value::heap::Held;
use vo_value::{Str, Value};

use super::build::{Binding, Builder, Span, Spans, Term};
use super::cursor::parse_with;
use super::generated::LIBRARY;
use super::import::{Definition, Meaning, Wanted};
use super::mistake::{Mistake, placed};
use super::scope::{Needs, needs};
use super::source::{Resolver, Source};
use crate::cost;

/// The most names that a hint lists.
const SHOWN_NAMES: usize = 12;

/// What is done about an import.
#[derive(Clone, Copy)]
pub(crate) enum Imports<'r> {
    Resolved(&'r Resolver),
    Refused,
    /// Only its syntax is checked.
    Skipped,
}

pub(super) struct Linker<'r> {
    imports: Imports<'r>,
    pub libraries: Libraries,
    pub spans: Spans,
    pub warnings: Vec<vo_methods::Error>,
    /// The number of each library by its file's name; none while it is being loaded.
    known: HashMap<Arc<str>, Option<usize>>,
    /// The files that are being loaded, each imported by the one before.
    open: Vec<Arc<str>>,
}

/// Parsed libraries. Each comes after those that it imports.
#[derive(Default)]
pub(crate) struct Libraries {
    files: Vec<File>,
    /// The names in any text that a library's own could be taken for.
    taken: HashSet<Str>,
    held: Held,
}

struct File {
    /// As its first importer wrote it. The file's name may tell of the machine, so it stays out of the document.
    path: Str,
    definitions: Vec<Definition>,
    needs: Vec<Needs>,
    /// The last definition of each name, unless that is imported.
    exports: HashMap<Str, usize>,
}

impl<'r> Linker<'r> {
    pub fn new(imports: Imports<'r>) -> Self {
        Self {
            imports,
            libraries: Libraries::default(),
            spans: Spans::default(),
            warnings: Vec::new(),
            known: HashMap::new(),
            open: Vec::new(),
        }
    }

    pub fn avoid(&mut self, names: &mut Vec<Str>) {
        self.libraries.taken.extend(names.drain(..));
    }

    /// The number of the library that `importer` names by `path`, at `span`.
    pub fn load(
        &mut self,
        cx: &mut Context<'_>,
        importer: &Source,
        path: &Str,
        span: Span,
    ) -> Result<Option<usize>> {
        let mistake = |why: &str| {
            Mistake::new(
                format!("cannot import {}: {why}", quote(path)),
                span.clone(),
            )
        };
        let resolver = match self.imports {
            Imports::Resolved(resolver) => resolver,
            Imports::Skipped => return Ok(None),
            Imports::Refused => {
                let hint = "give the document that `vo compile` makes of this text, which needs no imports; a host can allow them with a resolver";
                let mistake = mistake("imports are not allowed here");
                return Err(mistake.hint(hint).within(importer));
            }
        };
        cx.charge(cost::IMPORT)?;
        let source = resolver(path, importer.name.as_deref())
            .map_err(|why| mistake(&why.to_string()).within(importer))?;
        cx.charge_text(source.text.len())?;
        let name = source.name.clone().unwrap_or_default();
        match self.known.get(&name) {
            Some(Some(number)) => Ok(Some(*number)),
            Some(None) => {
                let circle = self.open.iter().skip_while(|open| **open != name);
                let circle = Vec::from_iter(circle.chain([&name]).map(|name| &**name));
                let why = format!("the imports go in a circle, {}", circle.join(" -> "));
                let hint = "move what these files share to a library of its own";
                Err(mistake(&why).hint(hint).within(importer))
            }
            None if self.open.len() >= cx.limits().size(Limit::Nesting) => {
                Err(placed(cx.exceeded(Limit::Nesting), importer, span))
            }
            None => stack::guard(|| self.add(cx, &source, path.clone())).map(Some),
        }
    }

    /// Parses a library, and gives its number.
    pub fn add(&mut self, cx: &mut Context<'_>, source: &Source, path: Str) -> Result<usize> {
        let name = source.name.clone().unwrap_or_default();
        // The spans keep the text.
        self.libraries.hold(cx, source.text.len())?;
        self.known.insert(name.clone(), None);
        self.open.push(name.clone());
        let (definitions, build, warnings) = parse_with(cx, source, |parser| parser.library(self))?;
        self.open.pop();
        self.libraries
            .hold(cx, definitions.len() * cost::BINDING_BYTES)?;
        let needs = needs(cx, &definitions, source, &build)?;
        let mut exports = HashMap::new();
        for (at, Definition { name, meaning }) in definitions.iter().enumerate() {
            match meaning {
                Meaning::Own(_) => exports.insert(name.clone(), at),
                _ => exports.remove(name),
            };
        }
        self.spans.add(source, build);
        self.warnings.extend(warnings);
        let number = self.libraries.files.len();
        self.known.insert(name, Some(number));
        self.libraries.files.push(File {
            path,
            definitions,
            needs,
            exports,
        });
        Ok(number)
    }
}

impl File {
    /// The names that can be imported, in order, with their numbers and values.
    fn exported(&self) -> impl Iterator<Item = (usize, &Str, &Value)> {
        let definitions = self.definitions.iter().enumerate();
        definitions.filter_map(|(at, Definition { name, meaning })| match meaning {
            Meaning::Own(value) if self.exports.get(name) == Some(&at) => Some((at, name, value)),
            _ => None,
        })
    }

    /// The definitions that the `wanted` ones need, themselves included, in order.
    fn needed(&self, wanted: &BTreeSet<usize>) -> Vec<&Definition> {
        let (mut waiting, mut needed) = (wanted.clone(), Vec::new());
        while let Some(at) = waiting.pop_last() {
            needed.push(&self.definitions[at]);
            match &self.needs[at] {
                Needs::Only(earlier) => waiting.extend(earlier),
                Needs::All => {
                    needed.extend(self.definitions[..at].iter().rev());
                    break;
                }
            }
        }
        needed.reverse();
        needed
    }
}

impl Libraries {
    fn hold(&mut self, cx: &mut Context<'_>, bytes: usize) -> Result<()> {
        cx.reserve(bytes)?;
        self.held.set(self.held.bytes() + bytes);
        Ok(())
    }

    pub(super) fn find(
        &self,
        library: usize,
        wanted: &Wanted,
        importer: &Source,
    ) -> Result<Meaning> {
        let file = &self.files[library];
        if let Some(&definition) = file.exports.get(&wanted.name) {
            return Ok(Meaning::Imported(library, definition));
        }
        let names = || file.exported().map(|(_, name, _)| name.as_str());
        let mut shown = Vec::from_iter(names().take(SHOWN_NAMES).map(|name| quote(&name.into())));
        shown.extend(names().nth(SHOWN_NAMES).map(|_| "…".to_owned()));
        let (path, name) = (quote(&file.path), quote(&wanted.name));
        let mistake = Mistake::new(
            format!("{path} does not define {name}"),
            wanted.span.clone(),
        );
        if file.definitions.iter().any(|own| own.name == wanted.name) {
            let hint = "it only imports that name: import it from where it is defined";
            return Err(mistake.hint(hint).within(importer));
        }
        let hint = match shown.is_empty() {
            true => "it defines nothing".to_owned(),
            false => format!("it defines {}", shown.join(", ")),
        };
        let error = mistake.hint(hint).within(importer);
        Err(error.suggesting(&wanted.name, names()))
    }

    /// What the library that was loaded last offers: the number, name and value of each definition.
    pub(crate) fn outermost(&self) -> impl Iterator<Item = (usize, &Str, &Value)> {
        self.files.last().into_iter().flat_map(File::exported)
    }

    /// A tree that stands alone, for the value of a definition of the [`outermost`](Self::outermost) library.
    pub(crate) fn tree(&self, cx: &mut Context<'_>, definition: usize) -> Result<Value> {
        let file = &self.files[self.files.len() - 1];
        let name = file.definitions[definition].name.clone();
        let needed = file.needed(&BTreeSet::from([definition]));
        let mut build = Builder::default();
        let body = build.variable(name, 0..0);
        let bindings = self.link(cx, &Vec::from_iter(needed.into_iter().cloned()))?;
        let tree = build.bindings(bindings, body, 0..0, 0..0);
        Ok(build.node(tree))
    }

    /// The bindings of the libraries that `definitions` need, and then their own.
    pub(super) fn link(
        &self,
        cx: &mut Context<'_>,
        definitions: &[Definition],
    ) -> Result<Vec<Binding>> {
        let mut wanted = vec![BTreeSet::new(); self.files.len()];
        let mut needed = vec![Vec::new(); self.files.len()];
        note_imports(definitions, &mut wanted);
        for (at, file) in self.files.iter().enumerate().rev() {
            needed[at] = file.needed(&wanted[at]);
            cx.charge(cost::TOKEN * (1 + needed[at].len()))?;
            note_imports(needed[at].iter().copied(), &mut wanted);
        }
        // These nodes cannot fail, so they need no spans.
        let (mut build, holders) = (Builder::default(), self.holders());
        let mut bindings = Vec::new();
        for (at, file) in self.files.iter().enumerate() {
            if wanted[at].is_empty() {
                continue;
            }
            let own = self.bindings(cx, &mut build, needed[at].iter().copied(), &holders)?;
            let export = |&definition: &usize| {
                let name = &file.definitions[definition].name;
                let key = Term::Constant(name.clone().into(), 0..0);
                [key, build.variable(name.clone(), 0..0)]
            };
            let exports = wanted[at].iter().map(export).collect();
            let exports = build.object(exports, 0..0);
            let library = build.bindings(own, exports, 0..0, 0..0);
            bindings.push((holders[at].clone(), build.node(library)));
        }
        bindings.extend(self.bindings(cx, &mut build, definitions, &holders)?);
        Ok(bindings)
    }

    /// For each library, a name that nothing else has.
    fn holders(&self) -> Vec<Str> {
        let (mut chosen, mut count) = (HashSet::new(), 1);
        let choose = |file: &File| {
            let plain = format!("{LIBRARY}{}", Value::from(file.path.clone()));
            let mut name = Str::from(plain.as_str());
            while self.taken.contains(&name) || !chosen.insert(name.clone()) {
                count += 1;
                name = format!("{plain} {count}").into();
            }
            name
        };
        self.files.iter().map(choose).collect()
    }

    fn bindings<'d>(
        &self,
        cx: &mut Context<'_>,
        build: &mut Builder,
        definitions: impl IntoIterator<Item = &'d Definition>,
        holders: &[Str],
    ) -> Result<Vec<Binding>> {
        let bind = |Definition { name, meaning }: &Definition| {
            let value = match meaning {
                Meaning::Own(value) | Meaning::Whole(value) => value.clone(),
                Meaning::Unresolved => Value::Null,
                &Meaning::Imported(library, definition) => {
                    cx.charge(cost::TOKEN)?;
                    let key = self.files[library].definitions[definition].name.clone();
                    let holder = build.variable(holders[library].clone(), 0..0);
                    let property = build.method(holder, "property", 0..0);
                    let read = build.call(property, vec![Term::Constant(key.into(), 0..0)], 0..0);
                    build.node(read)
                }
            };
            Ok((name.clone(), value))
        };
        definitions.into_iter().map(bind).collect()
    }
}

fn note_imports<'d>(
    definitions: impl IntoIterator<Item = &'d Definition>,
    wanted: &mut [BTreeSet<usize>],
) {
    for definition in definitions {
        if let Meaning::Imported(library, definition) = definition.meaning {
            wanted[library].insert(definition);
        }
    }
}
