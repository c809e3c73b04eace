//! The types that a method takes and gives. [`Method::signature`](crate::Method::signature) describes the notation.

use super::Presence;

/// One way to call a method.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Signature {
    pub receiver: TypeExpr,
    pub parameters: Vec<(TypeExpr, Presence)>,
    pub result: TypeExpr,
    /// The variables whose values the method looks into. It only moves the values of the others.
    pub reads: Vec<char>,
}

/// A type as a signature writes it.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TypeExpr {
    /// A class by its name. `Value` is anything.
    Class(&'static str),
    /// `Self`: the receiver's class.
    Receiver,
    Variable(char),
    Array(Box<Self>),
    Tuple(Vec<Self>),
    /// An object with any names, and values of one type.
    Object(Box<Self>),
    Record(Vec<(&'static str, Self, Presence)>),
    Stream(Box<Self>),
    Function(Vec<Self>, Box<Self>),
    /// The first of the alternatives that fits. `Never` has none.
    Union(Vec<Self>),
}

impl TypeExpr {
    /// The name of the class that all values of the type have, if there is one.
    pub fn class(&self) -> Option<&'static str> {
        match self {
            Self::Class("Value") | Self::Receiver | Self::Variable(_) | Self::Union(_) => None,
            Self::Class(name) => Some(name),
            Self::Array(_) | Self::Tuple(_) => Some("Array"),
            Self::Object(_) | Self::Record(_) => Some("Object"),
            Self::Stream(_) => Some("Stream"),
            Self::Function(..) => Some("Combiner"),
        }
    }
}

impl Signature {
    /// The overloads in `text`, or else the rest of it from where it is malformed.
    pub(super) fn parse(text: &'static str) -> Result<Vec<Self>, &'static str> {
        let mut parser = Parser(text);
        let overloads = parser.separated(";", Parser::signature);
        overloads
            .filter(|_| parser.0.trim().is_empty())
            .ok_or(parser.0)
    }

    /// Whether it is for a call with `count` arguments.
    pub fn accepts(&self, count: usize) -> bool {
        let is_required = |(_, presence): &(_, _)| *presence == Presence::Required;
        (count == 0 || self.parameter(count - 1).is_some())
            && !self.parameters.iter().skip(count).any(is_required)
    }

    /// The type of the argument at `index`.
    pub fn parameter(&self, index: usize) -> Option<&TypeExpr> {
        let repeated = self
            .parameters
            .last()
            .filter(|last| last.1 == Presence::Repeated);
        self.parameters.get(index).or(repeated).map(|(ty, _)| ty)
    }
}

/// A recursive descent over the text that remains.
struct Parser(&'static str);

impl Parser {
    fn eat(&mut self, token: &str) -> bool {
        self.expect(token).is_some()
    }

    fn expect(&mut self, token: &str) -> Option<()> {
        self.0 = self.0.trim_start().strip_prefix(token)?;
        Some(())
    }

    fn word(&mut self) -> Option<&'static str> {
        let text = self.0.trim_start();
        self.0 = text.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
        Some(&text[..text.len() - self.0.len()]).filter(|word| !word.is_empty())
    }

    fn separated<T>(&mut self, by: &str, item: fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(by) {
            items.push(item(self)?);
        }
        Some(items)
    }

    fn list<T>(&mut self, close: &str, item: fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        if self.eat(close) {
            return Some(Vec::new());
        }
        self.separated(",", item).filter(|_| self.eat(close))
    }

    fn presence(&mut self) -> Presence {
        match () {
            () if self.eat("?") => Presence::Optional,
            () if self.eat("...") => Presence::Repeated,
            () => Presence::Required,
        }
    }

    fn signature(&mut self) -> Option<Signature> {
        let receiver = self.atom()?;
        let parameters = match self.eat(".(") {
            true => self.list(")", |parser| Some((parser.ty()?, parser.presence())))?,
            false => Vec::new(),
        };
        self.expect("->")?;
        let result = self.ty()?;
        let reads = match self.eat("reads") {
            true => self.separated(",", |parser| parser.word()?.parse().ok())?,
            false => Vec::new(),
        };
        Some(Signature {
            receiver,
            parameters,
            result,
            reads,
        })
    }

    fn ty(&mut self) -> Option<TypeExpr> {
        let start = self.0;
        if self.eat("(")
            && let Some(parameters) = self.list(")", Self::ty)
            && self.eat("->")
        {
            return Some(TypeExpr::Function(parameters, self.ty()?.into()));
        }
        self.0 = start;
        let ty = one_or(self.separated("|", Self::atom)?, |ty| ty, TypeExpr::Union);
        Some(match self.eat("->") {
            true => TypeExpr::Function(vec![ty], self.ty()?.into()),
            false => ty,
        })
    }

    fn atom(&mut self) -> Option<TypeExpr> {
        if self.eat("(") {
            return self.ty().filter(|_| self.eat(")"));
        }
        if self.eat("[") {
            let array = |ty| TypeExpr::Array(Box::new(ty));
            return Some(one_or(self.list("]", Self::ty)?, array, TypeExpr::Tuple));
        }
        if self.eat("{") {
            let start = self.0;
            if let Some(fields) = self.list("}", Self::field) {
                return Some(TypeExpr::Record(fields));
            }
            self.0 = start;
            return Some(TypeExpr::Object(self.ty()?.into())).filter(|_| self.eat("}"));
        }
        Some(match self.word()? {
            "Self" => TypeExpr::Receiver,
            "Never" => TypeExpr::Union(Vec::new()),
            "Stream" if self.eat("<") => {
                TypeExpr::Stream(self.ty().filter(|_| self.eat(">"))?.into())
            }
            name => name
                .parse()
                .map_or(TypeExpr::Class(name), TypeExpr::Variable),
        })
    }

    fn field(&mut self) -> Option<(&'static str, TypeExpr, Presence)> {
        let (name, presence) = (self.word()?, self.presence());
        self.expect(":")?;
        Some((name, self.ty()?, presence))
    }
}

fn one_or(
    types: Vec<TypeExpr>,
    one: fn(TypeExpr) -> TypeExpr,
    many: fn(Vec<TypeExpr>) -> TypeExpr,
) -> TypeExpr {
    <[_; 1]>::try_from(types).map_or_else(many, |[ty]| one(ty))
}
