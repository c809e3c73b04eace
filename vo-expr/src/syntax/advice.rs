//! What to write in place of the syntax of other languages, such as JavaScript, Python, CEL, SQL and jq.

use vo_methods::internal::methods_named;

use super::cursor::Parser;
use super::mistake::{Mistake, abridged};
use super::token::{Class, Token};

pub(super) const TEMPLATE: &str = r#"put a value into a string as in `"Order \(id)"`"#;
pub(super) const IMPORT: &str = r#"write an import as `import {f, g} from "lib.vo";`"#;
pub(super) const SLICE: &str = "write `.slice(from, upto)`";
const NOT: &str = "write `!a`, or `!(x in xs)`";
const THROW: &str = "write `VO.throw(value)`";
const LOOP: &str = "go through an array with `.map(x => ...)` and `.filter(x => ...)`";
const TYPE: &str = "write `a.hasType(VO.String)`";
const PATTERN: &str = "test a pattern with `.matches('^a+$')`";
const BINDING: &str = "write a binding as `let name = value;`";
const CHOICE: &str = "write a choice as `if c then a else b`";

impl Parser<'_, '_> {
    /// The next token stands where `wanted` should.
    pub fn unexpected(&self, wanted: &str) -> Mistake {
        let (previous, found) = (self.previous, self.token);
        let shown = match found.class {
            Class::End => "the end of the text".to_owned(),
            Class::String | Class::Template | Class::Backquoted => abridged(found.text),
            _ => format!("`{}`", abridged(found.text)),
        };
        let mistake = Mistake::new(
            format!("expected {wanted}, but found {shown}"),
            found.span(),
        );
        let touches = previous.end() == found.start;
        let hint = match (previous.text, found.text) {
            (_, "//") => "a comment starts with `#` and ends with its line; a default is `a ?? b`",
            (_, "/*") => "a comment starts with `#` and ends with its line",
            (_, "===") => "write `==`, which never coerces",
            (_, "!==" | "<>") => "write `!=`",
            (_, "->") | ("lambda", _) => "write a function as `x => body`",
            (_, ":=") | ("var" | "const" | "val", _) => BINDING,
            (_, "**" | "^") => "write a power as `a.power(b)`",
            (_, "&") => "write `&&` for \"and\"; join strings with `+`",
            (_, "|") => "write `||` for \"or\"; chain methods with `.`",
            (_, "~") => "write `!` for \"not\"; test a pattern with `.matches(pattern)`",
            (_, "...") => "join arrays or objects with `+`",
            (_, "..") => return mistake.hint(self.two_dots()),
            ("+" | "-" | "*" | "/", "=") if touches => {
                "nothing changes: bind a new name with `let`"
            }
            ("$", "{") if touches => TEMPLATE,
            ("$", _) if touches && found.is_word() => return mistake.hint(self.dollar_name(found)),
            ("in", _) if self.text[..previous.start].ends_with(".$") => {
                return mistake.hint(self.dollar_name(previous));
            }
            ("f" | "F" | "s" | "$", _) if touches && found.class == Class::String => TEMPLATE,
            (raw, _)
                if self.previous.class == Class::String
                    && raw.starts_with('r')
                    && raw[..raw.len() - 1].ends_with('\\') =>
            {
                r#"a backslash does not escape the quote of a raw string: use the other quotes, as in `r'"\d"'`"#
            }
            ("R", _) if touches && found.class == Class::String => {
                r#"a raw string starts with a small `r`, as in `r"\d+"`"#
            }
            ("not" | "NOT", _) => {
                return Mistake::new("`not` is no operator", previous.span()).hint(NOT);
            }
            ("return", _) => "leave out `return`: the last expression is the result",
            ("def" | "function" | "func", _) => "write a function as `fn name(x) = body;`",
            // What follows are also everyday names, so they count as keywords only before an operand.
            _ if !matches!(found.class, Class::Name | Class::String | Class::Number) => {
                return mistake;
            }
            ("from" | "include" | "require" | "use" | "using" | "load", _) => IMPORT,
            ("throw" | "raise", _) => THROW,
            ("assert", _) => "write `VO.ensure(condition)`",
            ("typeof", _) => TYPE,
            ("delete", _) => "write `a.without(\"name\")`",
            ("new", "Date") => "write `VO.timestamp(text)`; the present must come with the input",
            ("for" | "while", _) => LOOP,
            ("reduce" | "foreach", _) => "write `xs.reduce(0, (total, x) => total + x)`",
            ("case" | "CASE", "when" | "WHEN") => CHOICE,
            _ => return mistake,
        };
        mistake.hint(hint)
    }

    /// `..` makes a range in some languages, and searches at every depth in JSONPath and jq.
    fn two_dots(&self) -> String {
        const RANGE: &str = "write `VO.range(from, upto)` or `.slice(from, upto)`";
        let next = self.after(self.token);
        if self.previous.class == Class::Number || next.class == Class::Number {
            return RANGE.to_owned();
        }
        let is_plain = next.class == Class::Name && next.text.len() <= 40;
        let name = if is_plain { next.text } else { "name" };
        let search = format!(
            r#"search all depths with `$.descendants().filter(x => x.hasType(VO.Object) && "{name}" in x).map(x => x.{name})`"#
        );
        match self.previous.is_name() && self.previous.text != "$" {
            true => format!("for a range, {RANGE}; for a path, {search}"),
            false => search,
        }
    }

    /// The advice for a `word` that has a `$` right before it.
    fn dollar_name(&self, word: Token<'_>) -> String {
        let (before, name) = (&self.text[..word.start - 1], abridged(word.text));
        if before.ends_with("?.") {
            return format!("put a name with `$` in backquotes: ?.`${name}`");
        }
        if let Some(before) = before.strip_suffix('.') {
            let owner = before
                .rsplit(|c: char| !c.is_alphanumeric() && c != '_')
                .next();
            return format!(
                "write `{}[\"${name}\"]`",
                abridged(owner.unwrap_or_default())
            );
        }
        match self.after(word).text {
            ":" => format!("put a name with `$` in quotes: `\"${name}\"`"),
            _ => format!(
                "write a variable without `$`, and a property that has one as `$[\"${name}\"]`"
            ),
        }
    }

    /// As [`unexpected`](Self::unexpected), where an operand has just ended, so that an operator may be meant.
    pub fn after_operand(&self, wanted: &str) -> Mistake {
        let mistake = self.unexpected(wanted);
        let next = self.after(self.token);
        let ends_here =
            next.class == Class::End || matches!(next.text, ")" | "]" | "}" | "," | "//");
        let hint = match self.token.text {
            "=" if next.text == "~" => PATTERN,
            "=" if next.text == "<" => "write `<=`",
            "=" => "write `==` to compare, or `let name = value;` to bind a name",
            "and" | "AND" => "write `&&` for \"and\"",
            "or" | "OR" => "write `||` for \"or\"",
            "not" | "NOT" | "!" => NOT,
            "is" => "write `==` or `!=`",
            "xor" => "write `!=`",
            "mod" => "write `%`",
            "like" | "LIKE" => PATTERN,
            "between" | "BETWEEN" => "write `a <= x && x <= b`",
            "instanceof" => TYPE,
            "as" => BINDING,
            "?" if ends_here => "write `a?.name` for a property that may be absent",
            "?" => "write a choice as `if c then a else b`, and a default as `a ?? b`",
            "if" => CHOICE,
            "elif" | "elsif" | "elseif" => "write `else if`",
            "end" | "fi" if wanted != "`else`" => {
                "leave it out: an `if` ends with its `else` branch"
            }
            "for" => LOOP,
            "=>" => {
                "parameters stand in parentheses, as in `(x, y) => body` or `([x, y]) => body`; write `>=` to compare"
            }
            "{" if self.previous.text == ")" => {
                "there are no blocks: write `x => body`, `if c then a else b` or `try a catch b`"
            }
            word if next.class == Class::String && !methods_named(word).is_empty() => {
                return mistake.or_hint(format!("it is a method: write `a.{word}(b)`"));
            }
            _ => return mistake,
        };
        mistake.or_hint(hint)
    }

    /// The next token cannot start an expression.
    pub fn no_operand(&self) -> Mistake {
        let mistake = self.unexpected("an expression");
        let next = self.after(self.token);
        let follows_name = self.text[..self.previous.start].ends_with(char::is_alphanumeric);
        match (self.previous.text, self.token.text) {
            (_, ".") if next.class == Class::Number => {
                mistake.hint(format!("write `0.{}`", abridged(next.text)))
            }
            ("(", "." | "@") if follows_name => mistake.hint("write a function as `x => x.name`"),
            (_, ".") => {
                mistake.or_hint("write a property of the input as `name`, and all of it as `$`")
            }
            ("[", "]" | "*" | "?") => mistake.hint(LOOP),
            ("[", ":") => mistake.hint(SLICE),
            ("+", "+") => mistake.hint("add, or join strings, with a single `+`"),
            (_, "+") => mistake.hint("leave out the `+`"),
            (_, "=>") => mistake.hint("write a function without parameters as `() => body`"),
            (_, "/") => mistake.hint("write a pattern as a string, as in `.matches('^a+$')`"),
            _ if self.token.class == Class::Keyword => mistake.or_hint(keyword_as_name(self.token)),
            _ => mistake,
        }
    }
}

pub(super) fn keyword_as_name(keyword: Token<'_>) -> String {
    format!(
        "to use the keyword as a name, put it in backquotes: `{}`",
        keyword.text
    )
}

/// What to write for a word of another language, which is a variable here and turned out to have no value.
pub(crate) fn unbound_hint(name: &str) -> Option<&'static str> {
    Some(match name {
        "True" | "TRUE" => "write `true`",
        "False" | "FALSE" => "write `false`",
        "None" | "Null" | "NULL" | "nil" | "undefined" => "write `null`",
        "not" | "NOT" => NOT,
        "this" | "self" => "the whole input is `$`",
        "NaN" | "Infinity" => "every number is finite",
        "raise" => THROW,
        "require" | "import" => IMPORT,
        "Math" | "math" => "these are methods: write `x.round` or `[a, b].max`",
        "JSON" => "write `a.asJSON()` or `text.parseJSON.value`",
        "Object" => "write `a.names()`, `a.values()` or `a.entries()`",
        "Date" | "datetime" => "write `VO.timestamp(text)`; the present must come with the input",
        _ if name.contains("${") => TEMPLATE,
        _ => return None,
    })
}
