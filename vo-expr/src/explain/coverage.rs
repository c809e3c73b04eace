//! Coverage: how often each branch of a program was taken.

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::{fmt, ptr};

use vo_methods::{Place, Result};
use vo_value::Value;

use crate::analysis::{Fork, Question, forks};
use crate::tree::{Expr, Tree};

/// One way that an expression can go, with how often it did.
///
/// A condition has two branches, and so have the left of a `??` and the body of a `try`. A
/// [language](crate::Language) gets them for each condition that it has given a [place](Expr::at).
///
/// ```
/// use vo_expr::{Explainer, Program, Way, value};
///
/// let explainer = Explainer::new(&Program::from_text("age >= 18 && paid")?)?;
/// explainer.program().evaluate(&value!({"age": 17}))?;
/// explainer.program().evaluate(&value!({"age": 18, "paid": true}))?;
///
/// let branches = explainer.coverage();
/// let missed = Vec::from_iter(branches.iter().filter(|branch| branch.count() == 0));
/// assert_eq!((branches.len(), missed.len()), (4, 1));
/// assert_eq!((missed[0].place().excerpt(), missed[0].way()), ("paid".to_owned(), Way::False));
/// # Ok::<(), vo_expr::Error>(())
/// ```
#[derive(Clone)]
pub struct Branch {
    place: Arc<dyn Place>,
    way: Way,
    count: u64,
}

/// What an expression does on a [`Branch`]. It displays as a phrase, such as `is true`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Way {
    /// A condition holds.
    True,
    /// A condition does not hold.
    False,
    /// The left of a `??` is null.
    Null,
    /// The left of a `??` is not null.
    NotNull,
    /// The body of a `try` throws.
    Throws,
    /// The body of a `try` has a result.
    Returns,
}

impl Branch {
    /// The expression that can go this way.
    pub fn place(&self) -> &dyn Place {
        &*self.place
    }

    /// The way.
    pub fn way(&self) -> Way {
        self.way
    }

    /// How often it went this way.
    pub fn count(&self) -> u64 {
        self.count
    }
}

impl fmt::Debug for Branch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}: {}", self.place.excerpt(), self.way, self.count)
    }
}

impl fmt::Display for Way {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::True => "is true",
            Self::False => "is false",
            Self::Null => "is null",
            Self::NotNull => "is not null",
            Self::Throws => "throws",
            Self::Returns => "has a result",
        })
    }
}

/// The counts of one expression's two branches.
pub(crate) struct Counter {
    place: Arc<dyn Place>,
    question: Question,
    counts: [AtomicU64; 2],
}

impl Counter {
    pub(crate) fn count(&self, outcome: &Result<Value>) {
        let answer = match (self.question, outcome) {
            (Question::IsTrue, Ok(value)) => value.as_bool(),
            (Question::IsNull, Ok(value)) => Some(value.is_null()),
            (Question::Throws, Ok(_)) => Some(false),
            (Question::Throws, Err(error)) => error.thrown().map(|_| true),
            (_, Err(_)) => None,
        };
        if let Some(answer) = answer {
            self.counts[usize::from(!answer)].fetch_add(1, Relaxed);
        }
    }

    fn branches(&self) -> impl Iterator<Item = Branch> {
        let ways = match self.question {
            Question::IsTrue => [Way::True, Way::False],
            Question::IsNull => [Way::Null, Way::NotNull],
            Question::Throws => [Way::Throws, Way::Returns],
        };
        let branch = |(way, count): (Way, &AtomicU64)| Branch {
            place: Arc::clone(&self.place),
            way,
            count: count.load(Relaxed),
        };
        ways.into_iter().zip(&self.counts).map(branch)
    }
}

/// The counters of one tree.
pub(crate) struct Counters {
    all: Vec<Arc<Counter>>,
    /// By the address of the expression whose outcomes they count.
    by_expr: HashMap<usize, Vec<Arc<Counter>>>,
}

impl Counters {
    pub(crate) fn new(tree: &Tree) -> Self {
        let (mut all, mut by_expr) = (Vec::new(), HashMap::<_, Vec<_>>::new());
        // A language may lower a library's definition more than once.
        let mut in_libraries = HashMap::new();
        for Fork {
            expr,
            place,
            question,
        } in forks(&tree.root)
        {
            let mut new = || {
                let counter = Arc::new(Counter {
                    place: Arc::clone(place),
                    question,
                    counts: Default::default(),
                });
                all.push(Arc::clone(&counter));
                counter
            };
            let counter = match place.file().zip(place.span()) {
                Some((file, (_, span))) => {
                    let known = in_libraries.entry((file, span, question));
                    Arc::clone(known.or_insert_with(new))
                }
                None => new(),
            };
            let address = ptr::from_ref(expr).addr();
            by_expr.entry(address).or_default().push(counter);
        }
        Self { all, by_expr }
    }

    pub(crate) fn of(&self, expr: &Expr) -> &[Arc<Counter>] {
        let address = ptr::from_ref(expr).addr();
        self.by_expr.get(&address).map_or(&[], Vec::as_slice)
    }

    /// In the order of the program, and then of each library.
    pub(crate) fn branches(&self) -> Vec<Branch> {
        let mut all = Vec::from_iter(&self.all);
        all.sort_by_cached_key(|counter| {
            let place = &counter.place;
            (place.file(), place.span().map(|(_, span)| span.start))
        });
        all.into_iter().flat_map(|one| one.branches()).collect()
    }
}
