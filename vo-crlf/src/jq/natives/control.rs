//! Filters that run other filters, or throw.

use jaq_core::box_iter::BoxIter;
use jaq_core::native::{Fun, bome, v};
use jaq_core::{Bind, Native};
use vo_value::{Object, Value};

use super::{plain, string};
use crate::jq::budget::{self, Share};
use crate::jq::run::Types;
use crate::jq::value::index::Children;
use crate::jq::value::{Note, Val};

/// Ticks for a call that is no tail call, which takes kilobytes of stack.
const CALL_TICKS: usize = 12;

// No text can spell these.
/// Its argument, as a call that counts towards the depth.
pub(in crate::jq) const CALL: &str = "!call";
/// As [`CALL`], for a call that is known to have at most one output.
pub(in crate::jq) const SINGLE_CALL: &str = "!single-call";
/// `..` without recursion. Its argument is jaq's own, which updates use.
pub(in crate::jq) const DESCEND: &str = "!descend";
/// `$__loc__`, from the text before it.
pub(in crate::jq) const LOCATION: &str = "!location";

/// Gives `$make(value, path)` for each place that the argument leads to.
macro_rules! places {
    ($make:expr) => {
        Native::<Types>::new(|(mut environment, input)| {
            let (filter, environment) = environment.pop_fun();
            let start = (input.noted(Note::Reached(0)), Default::default());
            Box::new(filter.paths((environment, start)).map(|place| {
                let (value, trail) = place?;
                let keys = Vec::from_iter(trail.iter());
                Ok($make(value, keys.into_iter().rev().cloned().collect()))
            }))
        })
    };
}

pub(super) fn natives() -> Vec<Fun<Types>> {
    let call = counted(Native::new(|(mut environment, input)| {
        let (filter, environment) = environment.pop_fun();
        Call::start(|| filter.run((environment, input)))
    }));
    let single_call = counted(Native::new(|(mut environment, input)| {
        let (filter, environment) = environment.pop_fun();
        Box::new(budget::nested(|| filter.run((environment, input)).next()).into_iter())
    }));

    let descend = Native::<Types>::new(|(_, input)| {
        Box::new(descendants((input, ()), |(), _| ()).map(|(value, ())| Ok(value)))
    })
    .with_paths(|(_, input)| {
        Box::new(descendants(input, |trail, key| trail.clone().cons(key.into())).map(Ok))
    })
    .with_update(|(mut environment, input), replace| {
        let (recursion, environment) = environment.pop_fun();
        recursion.update((environment, input), replace)
    });

    let raise = Native::<Types>::new(|(_, input)| {
        bome(Err(jaq_core::Error::new(input.noted(Note::Raised))))
    });

    let one_filter = || Box::from([Bind::Fun(())]);
    let mut natives = plain! {
        "!location"/1 => |cx, _, [before]| {
            let before = string(LOCATION, &before)?;
            cx.charge_text(before.len())?;
            let line = before.matches('\n').count() + 1;
            Ok(Object::from_iter([("file", Value::from("<top-level>")), ("line", line.into())]).into())
        },
    };
    natives.extend([
        (CALL, one_filter(), call),
        (SINGLE_CALL, one_filter(), single_call),
        (DESCEND, one_filter(), descend),
        ("error_empty", v(0), raise),
        ("path", one_filter(), places!(|_, path: Val| path)),
        (
            "path_value",
            one_filter(),
            places!(|value, path: Val| Val::from_iter([path, value])),
        ),
    ]);
    natives
}

/// Makes a call count in paths and updates too.
fn counted(call: Native<Types>) -> Native<Types> {
    call.with_paths(|(mut environment, input)| {
        let (filter, environment) = environment.pop_fun();
        Call::start(|| filter.paths((environment, input)))
    })
    .with_update(|(mut environment, input), replace| {
        let (filter, environment) = environment.pop_fun();
        Call::start(|| filter.update((environment, input), replace))
    })
}

/// The outputs of a call, which is under way whenever one is asked for.
struct Call<'a, T> {
    outputs: BoxIter<'a, T>,
    /// Kept, or each level of a recursion would ask all those below it.
    is_spent: bool,
    _share: Share,
}

impl<'a, T: 'a> Call<'a, T> {
    fn start(call: impl FnOnce() -> BoxIter<'a, T>) -> BoxIter<'a, T> {
        budget::tick(CALL_TICKS);
        budget::nested(|| {
            let mut outputs = call();
            match outputs.size_hint().1 {
                // jaq asks for a sole output at once in any case.
                Some(0 | 1) => Box::new(outputs.next().into_iter()) as BoxIter<'a, T>,
                _ => Box::new(Self {
                    outputs,
                    is_spent: false,
                    _share: Share::new(size_of::<Self>() * 4),
                }),
            }
        })
    }
}

impl<T> Iterator for Call<'_, T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        let next = budget::nested(|| budget::tick(4).then(|| self.outputs.next()))?;
        self.is_spent = self.outputs.size_hint().1 == Some(0);
        next
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, self.is_spent.then_some(0))
    }
}

/// A value and all within it, a parent before its children. `extend` gives a child's trail from its key.
fn descendants<P: Clone>(
    root: (Val, P),
    extend: impl Fn(&P, Value) -> P,
) -> impl Iterator<Item = (Val, P)> {
    let (mut root, mut parents) = (Some(root), Vec::<(Children, P)>::new());
    std::iter::from_fn(move || {
        let (value, trail) = root.take().or_else(|| {
            loop {
                let (children, trail) = parents.last_mut()?;
                match children.next() {
                    Some((key, child)) => return Some((child, extend(trail, key))),
                    None => parents.pop(),
                };
            }
        })?;
        parents.push((Children::new(value.clone()), trail.clone()));
        Some((value, trail))
    })
}
