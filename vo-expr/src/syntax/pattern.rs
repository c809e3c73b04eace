//! Patterns, such as `{a, b: [x, y]}`: parsing them, printing them, and the bindings that they are short for.

use std::collections::HashSet;

use vo_methods::{Context, Result};
use vo_value::{Str, Value};

use super::build::{Binding, Builder, Span, Term};
use super::cursor::Parser;
use super::generated::{self, Tildes};
use super::layout::Mark;
use super::mistake::{Mistake, abridged};
use super::node::Fidelity;
use super::output::Printer;
use super::shape::Shaper;
use super::source::Source;
use super::token::Class;
use crate::cost;

/// Each name repeats the path that leads to it, so this bounds how much larger than its text a pattern's tree is.
const MOST_LEVELS: usize = 16;

pub(super) enum Pattern {
    Name(Str, Span),
    /// There is at least one part. The keys are all strings, or else they count from 0.
    Parts(Vec<Part>),
}

pub(super) struct Part {
    key: Value,
    /// Where a failure to read the key is shown.
    span: Span,
    pattern: Pattern,
}

impl Pattern {
    fn collect_names<'p>(&'p self, names: &mut Vec<(&'p Str, &'p Span)>) {
        match self {
            Self::Name(name, span) => names.push((name, span)),
            Self::Parts(parts) => {
                for part in parts {
                    part.pattern.collect_names(names);
                }
            }
        }
    }

    /// The first name that `patterns` bind twice. Inside brackets, `_` may repeat.
    pub fn repeated(patterns: &[Self]) -> Option<(&Str, &Span)> {
        let mut seen = HashSet::new();
        patterns.iter().find_map(|pattern| {
            let mut names = Vec::new();
            pattern.collect_names(&mut names);
            names.retain(|(name, _)| *name != "_" || matches!(pattern, Self::Name(..)));
            names
                .into_iter()
                .find(|(name, _)| !seen.insert(name.as_str()))
        })
    }

    /// The name that the whole value is bound to.
    fn whole_name(&self, cx: &mut Context<'_>, tildes: usize) -> Result<Str> {
        if let Self::Name(name, _) = self {
            return Ok(name.clone());
        }
        cx.charge_text(tildes)?;
        let mut printer = Printer::new(cx, Fidelity::Equal, None, 0);
        printer.pattern(self)?;
        Ok(generated::name(tildes, &printer.layout.unbroken()))
    }

    /// The bindings that take apart the variable `whole`. A name alone has none.
    pub fn reads(
        &self,
        cx: &mut Context<'_>,
        build: &mut Builder,
        whole: &Str,
    ) -> Result<Vec<Binding>> {
        let (mut reads, mut waiting) = (Vec::new(), vec![(self, Vec::<&Part>::new())]);
        while let Some((pattern, path)) = waiting.pop() {
            match pattern {
                Self::Parts(parts) => {
                    for part in parts.iter().rev() {
                        waiting.push((&part.pattern, [&path[..], &[part]].concat()));
                    }
                }
                Self::Name(..) if path.is_empty() => {}
                Self::Name(name, span) => {
                    cx.charge(cost::TOKEN * path.len())?;
                    let mut term = build.variable(whole.clone(), span.clone());
                    for Part { key, span, .. } in path {
                        let method = key.as_string().map_or("value", |_| "property");
                        let method = build.method(term, method, span.clone());
                        let key = Term::Constant(key.clone(), span.clone());
                        term = build.call(method, vec![key], span.clone());
                    }
                    reads.push((name.clone(), build.node(term)));
                }
            }
        }
        Ok(reads)
    }
}

impl Parser<'_, '_> {
    pub fn pattern(&mut self) -> Result<Pattern> {
        self.pattern_within(MOST_LEVELS)
    }

    fn pattern_within(&mut self, levels: usize) -> Result<Pattern> {
        let open = self.token;
        let parts = match (open.text, levels.checked_sub(1)) {
            ("[" | "{", None) => {
                let message = format!("a pattern nests more than {MOST_LEVELS} deep");
                let hint = "name this part, and take it apart in another `let`";
                return Err(self.fail(Mistake::new(message, open.span()).hint(hint)));
            }
            ("[", Some(levels)) => {
                let mut count = 0_usize;
                self.list("]", |parser| {
                    let (start, key) = (parser.token.start, count.into());
                    count += 1;
                    let pattern = parser.pattern_within(levels)?;
                    parser.refuse_default()?;
                    let span = parser.since(start);
                    Ok(Part { key, span, pattern })
                })?
            }
            ("{", Some(levels)) => self.list("}", |parser| parser.property_pattern(levels))?,
            _ => return self.binder().map(|(name, span)| Pattern::Name(name, span)),
        };
        if parts.is_empty() {
            let mistake = Mistake::new("this pattern binds no name", self.since(open.start));
            return Err(self.fail(mistake.hint("write `_` for a value that is not used")));
        }
        Ok(Pattern::Parts(parts))
    }

    fn property_pattern(&mut self, levels: usize) -> Result<Part> {
        let (token, span) = (self.token, self.token.span());
        let is_key = token.is_word() || token.class == Class::String;
        let (key, pattern) = if is_key && self.after(token).text == ":" {
            let key = self.word()?;
            self.advance()?;
            (key, self.pattern_within(levels)?)
        } else {
            let (name, span) = self.binder()?;
            (name.clone(), Pattern::Name(name, span))
        };
        self.refuse_default()?;
        let key = key.into();
        Ok(Part { key, span, pattern })
    }

    fn refuse_default(&self) -> Result<()> {
        if !self.at("=") {
            return Ok(());
        }
        let mistake = Mistake::new("a pattern has no defaults", self.token.span());
        Err(self.fail(mistake.hint("bind it by itself, as in `let name = a?.name ?? fallback;`")))
    }

    /// The name for the whole of each of `patterns`, and the bindings that take those apart.
    pub fn expand(&mut self, patterns: &[Pattern]) -> Result<(Vec<Str>, Vec<Binding>)> {
        let twice = |name: &str| format!("`{}` is bound twice", abridged(name));
        if let Some((name, span)) = Pattern::repeated(patterns) {
            let message = match patterns.iter().all(|one| matches!(one, Pattern::Name(..))) {
                true => format!("two parameters are named `{}`", abridged(name)),
                false => twice(name),
            };
            return Err(self.fail(Mistake::new(message, span.clone()).hint("rename one of them")));
        }
        let (mut wholes, mut reads, mut seen) = (Vec::new(), Vec::new(), HashSet::new());
        for pattern in patterns {
            let whole = pattern.whole_name(self.cx, self.tildes.generated)?;
            if let Pattern::Parts(parts) = pattern {
                self.tildes.is_used = true;
                // Only patterns that bind nothing but `_` can get here and be equal.
                if !seen.insert(whole.clone()) {
                    let mistake = Mistake::new(twice("_"), parts[0].span.clone());
                    return Err(self.fail(mistake.hint("rename one of them")));
                }
                reads.extend(pattern.reads(self.cx, &mut self.build, &whole)?);
            }
            wholes.push(whole);
        }
        Ok((wholes, reads))
    }
}

impl Shaper<'_, '_> {
    /// The pattern in the generated `name`, if `bindings` start with those that it is short for, and their number.
    pub fn pattern(&mut self, name: &Str, bindings: &[Value]) -> Result<Option<(Pattern, usize)>> {
        let Some(text) = self.generated(name)? else {
            return Ok(None);
        };
        let source = Source::unnamed(text);
        let parsed = Parser::new(self.cx, &source, Tildes::default())
            .and_then(|mut parser| parser.pattern());
        let pattern = match parsed {
            Ok(pattern @ Pattern::Parts(_)) => pattern,
            Err(error) if error.thrown().is_none() => return Err(error),
            _ => return Ok(None),
        };
        let reads = pattern.reads(self.cx, &mut Builder::default(), name)?;
        let is_same = |((name, value), binding): (&Binding, &Value)| {
            self.binding(binding).is_some_and(|(own_name, own)| {
                // Equal values may differ in the order of their properties, which only their texts show.
                let texts = || [own, value].map(Value::to_string);
                own_name == name
                    && own == value
                    && (self.fidelity != Fidelity::Verbatim || matches!(texts(), [a, b] if a == b))
            })
        };
        let fits = reads.len() <= bindings.len()
            && reads.iter().zip(bindings).all(is_same)
            && Pattern::repeated(std::slice::from_ref(&pattern)).is_none()
            && pattern.whole_name(self.cx, generated::tildes(name))? == *name;
        Ok(fits.then_some((pattern, reads.len())))
    }
}

impl Printer<'_, '_> {
    pub fn pattern(&mut self, pattern: &Pattern) -> Result<()> {
        let parts = match pattern {
            Pattern::Name(name, _) => return self.name(name),
            Pattern::Parts(parts) => parts,
        };
        self.shaper.tildes.is_used = true;
        let brackets = parts[0].key.as_string().map_or("[]", |_| "{}");
        self.list(brackets, parts, Mark::Fill, |printer, part| {
            match (part.key.as_string(), &part.pattern) {
                (Some(key), Pattern::Name(name, _)) if key == name => {}
                (Some(key), _) => printer.key(key, false)?,
                (None, _) => {}
            }
            printer.pattern(&part.pattern)
        })
    }
}
