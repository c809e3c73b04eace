//! A JSON reader that keeps the text of numbers and the order of properties.
//!
//! It lays the values out in one flat list, so neither reading nor dropping recurses.

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Null,
    Boolean,
    Number,
    String,
    Array,
    Object,
}

struct Node {
    kind: Kind,
    span: Range<usize>,
    /// The index of the first node that is not inside this one.
    next: usize,
}

/// One JSON text, checked and indexed.
pub(crate) struct Tree<'a> {
    text: &'a str,
    nodes: Vec<Node>,
}

/// One value of a [`Tree`].
#[derive(Clone, Copy)]
pub(crate) struct Json<'a> {
    tree: &'a Tree<'a>,
    index: usize,
}

impl<'a> Tree<'a> {
    pub fn parse(text: &'a str) -> Result<Self, String> {
        let mut reader = Reader {
            text,
            at: 0,
            nodes: Vec::new(),
        };
        match reader.read() {
            Ok(()) => Ok(Tree {
                text,
                nodes: reader.nodes,
            }),
            Err(wanted) => {
                let before = &text[..text.floor_char_boundary(reader.at)];
                let line = before.split('\n').count();
                let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
                Err(format!("expected {wanted} at line {line}, column {column}"))
            }
        }
    }

    pub fn root(&self) -> Json<'_> {
        Json {
            tree: self,
            index: 0,
        }
    }
}

impl<'a> Json<'a> {
    pub fn kind(self) -> Kind {
        self.tree.nodes[self.index].kind
    }

    /// The value as it was written.
    pub fn text(self) -> &'a str {
        &self.tree.text[self.tree.nodes[self.index].span.clone()]
    }

    /// The value as it was written, less the white space between its tokens.
    pub fn compact(self) -> String {
        let (mut quoted, mut escaped) = (false, false);
        let mut text = self.text().to_owned();
        text.retain(|c| {
            quoted ^= c == '"' && !escaped;
            escaped = c == '\\' && !escaped;
            quoted || !c.is_ascii_whitespace()
        });
        text
    }

    pub fn string(self) -> Option<String> {
        (self.kind() == Kind::String).then(|| serde_json::from_str(self.text()).ok())?
    }

    pub fn elements(self) -> Option<Vec<Json<'a>>> {
        (self.kind() == Kind::Array).then(|| self.children())
    }

    pub fn properties(self) -> Option<Vec<(String, Json<'a>)>> {
        let children = (self.kind() == Kind::Object).then(|| self.children())?;
        let property = |pair: &[Json<'a>]| Some((pair[0].string()?, pair[1]));
        children.chunks_exact(2).map(property).collect()
    }

    pub fn get(self, name: &str) -> Option<Json<'a>> {
        let mut properties = self.properties()?.into_iter();
        properties.rfind(|(key, _)| key == name).map(|(_, v)| v)
    }

    fn children(self) -> Vec<Json<'a>> {
        let Json {
            tree,
            index: parent,
        } = self;
        let mut children = Vec::new();
        let mut index = parent + 1;
        while index < tree.nodes[parent].next {
            children.push(Json { tree, index });
            index = tree.nodes[index].next;
        }
        children
    }
}

/// The JSON text of a string.
pub(crate) fn quote(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

/// A failure names what should have come next.
type Step = Result<(), &'static str>;

struct Reader<'a> {
    text: &'a str,
    at: usize,
    nodes: Vec<Node>,
}

impl Reader<'_> {
    fn read(&mut self) -> Step {
        let mut open = Vec::new();
        loop {
            let mut just_opened = matches!(self.token()?, Kind::Array | Kind::Object);
            if just_opened {
                open.push(self.nodes.len() - 1);
            }
            loop {
                self.skip_space();
                let Some(&parent) = open.last() else {
                    return self.require(self.at == self.text.len(), "the end of the text");
                };
                let in_object = self.nodes[parent].kind == Kind::Object;
                if self.eat(if in_object { "}" } else { "]" }) {
                    self.nodes[parent].span.end = self.at;
                    self.nodes[parent].next = self.nodes.len();
                    open.pop();
                    just_opened = false;
                    continue;
                }
                if !just_opened && !self.eat(",") {
                    return Err("a comma or a closing bracket");
                }
                if in_object {
                    self.name()?;
                }
                break;
            }
        }
    }

    fn name(&mut self) -> Step {
        self.skip_space();
        self.require(self.peek() == Some(b'"'), "a property name")?;
        self.token()?;
        self.skip_space();
        self.eat(":").then_some(()).ok_or("a colon")
    }

    /// Reads a scalar or an opening bracket.
    fn token(&mut self) -> Result<Kind, &'static str> {
        self.skip_space();
        let start = self.at;
        let kind = match self.peek() {
            Some(b'"') => self.string().map(|()| Kind::String)?,
            Some(b'-' | b'0'..=b'9') => self.number().map(|()| Kind::Number)?,
            _ if self.eat("[") => Kind::Array,
            _ if self.eat("{") => Kind::Object,
            _ if self.eat("null") => Kind::Null,
            _ if self.eat("true") || self.eat("false") => Kind::Boolean,
            _ => return Err("a value"),
        };
        let (span, next) = (start..self.at, self.nodes.len() + 1);
        self.nodes.push(Node { kind, span, next });
        Ok(kind)
    }

    fn string(&mut self) -> Step {
        let rest = &self.text[self.at..];
        let mut strings = serde_json::Deserializer::from_str(rest).into_iter::<String>();
        let valid = matches!(strings.next(), Some(Ok(_)));
        self.require(valid, "a well-formed string")?;
        self.at += strings.byte_offset();
        Ok(())
    }

    fn number(&mut self) -> Step {
        self.eat("-");
        if !self.eat("0") {
            self.digits()?;
        }
        if self.eat(".") {
            self.digits()?;
        }
        if self.eat("e") || self.eat("E") {
            let _signed = self.eat("+") || self.eat("-");
            self.digits()?;
        }
        Ok(())
    }

    fn digits(&mut self) -> Step {
        let start = self.at;
        while matches!(self.peek(), Some(b'0'..=b'9')) {
            self.at += 1;
        }
        self.require(self.at > start, "a digit")
    }

    fn skip_space(&mut self) {
        while matches!(self.peek(), Some(b' ' | b'\t' | b'\n' | b'\r')) {
            self.at += 1;
        }
    }

    fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    fn eat(&mut self, token: &str) -> bool {
        let found = self.text[self.at..].starts_with(token);
        if found {
            self.at += token.len();
        }
        found
    }

    fn require(&self, holds: bool, wanted: &'static str) -> Step {
        holds.then_some(()).ok_or(wanted)
    }
}
