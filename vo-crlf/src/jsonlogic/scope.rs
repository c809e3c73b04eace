//! What a rule's data is at each level, known while lowering, so that no object is built to hold it.

use vo_expr::Expr;
use vo_value::{Str, Value};

/// What paths start from.
#[derive(Clone)]
pub(super) enum Data {
    Variable(Str),
    /// An object of these properties, each the value of a variable.
    Record(Vec<(&'static str, Str)>),
    Null,
}

impl Data {
    /// All of it.
    pub(super) fn whole(self) -> Expr {
        match self {
            Self::Variable(name) => Expr::variable(name),
            Self::Record(properties) => {
                let pair = |(name, variable)| [Expr::constant(name), Expr::variable(variable)];
                let pairs = properties.into_iter().flat_map(pair);
                Expr::invoke(Expr::variable("VO"), "objectOf", pairs)
            }
            Self::Null => Expr::constant(Value::Null),
        }
    }

    /// Where the path `keys` starts, with the keys that are left to follow from there.
    pub(super) fn start(self, keys: &[Str]) -> (Expr, &[Str]) {
        let (Self::Record(properties), [first, rest @ ..]) = (&self, keys) else {
            return (self.whole(), keys);
        };
        match properties.iter().find(|(name, _)| first == name) {
            Some((_, variable)) => (Expr::variable(variable.clone()), rest),
            None => (Self::Null.whole(), keys),
        }
    }
}

/// The loops and handlers around the rule being lowered, innermost last.
#[derive(Default)]
pub(super) struct Scopes(Vec<Scope>);

struct Scope {
    data: Data,
    /// The variable for a loop's index. A handler has none.
    index: Option<Str>,
    is_index_read: bool,
}

impl Scopes {
    pub(super) fn enter(&mut self, data: Data, index: Option<Str>) {
        self.0.push(Scope {
            data,
            index,
            is_index_read: false,
        });
    }

    /// Ends the innermost scope, and gives the variable for its index if a rule read that.
    pub(super) fn leave(&mut self) -> Option<Str> {
        let scope = self.0.pop()?;
        scope.index.filter(|_| scope.is_index_read)
    }

    pub(super) fn is_outermost(&self) -> bool {
        self.0.is_empty()
    }

    /// The data `levels` out. Each scope is two levels: its data, then the object that holds its index.
    pub(super) fn data(&mut self, levels: usize) -> Data {
        let is_outermost = levels == 2 * self.0.len();
        match self.0.iter_mut().nth_back(levels / 2) {
            Some(scope) if levels.is_multiple_of(2) => scope.data.clone(),
            Some(scope) => {
                scope.is_index_read = true;
                let record = |index| Data::Record(vec![("index", index)]);
                scope.index.clone().map_or(Data::Null, record)
            }
            None if is_outermost => Data::Variable("$".into()),
            None => Data::Null,
        }
    }
}
