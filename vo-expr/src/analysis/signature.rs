//! What a method's signature says about the parts of its operands that a call needs.
//!
//! A value at a type variable is only moved, so no more is needed of it than is needed where it arrives.
//! What is needed of an array's elements stands for a stream's as well.

use std::mem;

use vo_methods::internal::{Signature, TypeExpr, methods_named};
use vo_value::json::Selection;
use vo_value::types;

/// A need with more parts than this is taken as a need for all, so that copying needs stays cheap.
const LARGEST_NEED: usize = 64;

/// `need`, or all if it is too large to pass around.
pub(super) fn bounded(need: Selection) -> Selection {
    fn size(need: &Selection) -> usize {
        let parts = need.fields().map(|(_, inner)| inner);
        1 + parts.chain(need.of_elements()).map(size).sum::<usize>()
    }
    if size(&need) > LARGEST_NEED {
        Selection::whole()
    } else {
        need
    }
}

/// `need`, for a value that must at least be there with its class. What is selected as nothing reads as null.
pub(super) fn present(need: Selection) -> Selection {
    if need.is_nothing() {
        Selection::whole()
    } else {
        need
    }
}

/// One call of a method whose receiver may be of any built-in class.
pub(super) struct Call(Vec<Overload>);

struct Overload {
    signature: &'static Signature,
    /// Whether the receiver can be an array or a stream.
    is_for_sequences: bool,
    /// What is needed of the values at each type variable.
    needs: Vec<(char, Selection)>,
}

impl Call {
    /// A call of `name` with `count` arguments, of whose result `need` is needed, if signatures say all that it may do.
    pub(super) fn new(name: &str, count: usize, need: &Selection) -> Option<Self> {
        let mut overloads = Vec::new();
        for (class, method) in methods_named(name) {
            // The other methods of that name throw, but for a parameterless one, whose result gets the arguments.
            if !method.accepts(count) && !method.is_parameterless() {
                continue;
            }
            let before = overloads.len();
            for signature in method
                .overloads()
                .iter()
                .filter(|signature| signature.accepts(count))
            {
                let is_for_sequences =
                    types::ARRAY.is(class) || matches!(signature.receiver, TypeExpr::Stream(_));
                overloads.push(Overload::new(signature, is_for_sequences, need));
            }
            if overloads.len() == before {
                return None;
            }
        }
        Some(Self(overloads))
    }

    /// Each overload, with the type of the argument at `index`.
    fn parameters(
        &mut self,
        index: usize,
    ) -> impl Iterator<Item = (&mut Overload, &'static TypeExpr)> {
        self.0.iter_mut().filter_map(move |overload| {
            let parameter = overload.signature.parameter(index)?;
            Some((overload, parameter))
        })
    }

    /// What is needed of the result of the callback at `index`.
    pub(super) fn callback_result(&mut self, index: usize) -> Selection {
        union(
            self.parameters(index)
                .map(|(overload, parameter)| match parameter {
                    TypeExpr::Function(_, result) => overload.need_of(result),
                    _ => Selection::whole(),
                }),
        )
    }

    /// Records what the callback at `index` needs of each of its parameters; it needs all of any beyond those.
    pub(super) fn callback_needs(&mut self, index: usize, needs: &[Selection]) {
        for (overload, parameter) in self.parameters(index) {
            match parameter {
                TypeExpr::Function(parameters, _) => {
                    for (at, parameter) in parameters.iter().enumerate() {
                        overload.require(parameter, needs.get(at).unwrap_or(&Selection::whole()));
                    }
                }
                // A function inside another type is called with values that cannot be followed.
                other => overload.require_passed(other),
            }
        }
    }

    /// What is needed of the argument at `index`, once every callback's needs are recorded.
    pub(super) fn argument(&mut self, index: usize) -> Selection {
        present(union(
            self.parameters(index)
                .map(|(overload, parameter)| overload.need_of(parameter)),
        ))
    }

    /// What is needed of the receiver, once every callback's needs are recorded.
    pub(super) fn receiver(&self) -> Selection {
        let need = self.sequence();
        let serves_others = self.0.iter().any(|overload| !overload.is_for_sequences);
        match need.of_elements() {
            // No more is built this way, and a receiver that may be a string is not listed as an array.
            Some(elements) if serves_others && (elements.is_whole() || elements.is_nothing()) => {
                Selection::whole()
            }
            // Under a selection of elements, anything but an array is built whole.
            Some(_) => need,
            None if serves_others => Selection::whole(),
            None => present(need),
        }
    }

    /// What is needed of a receiver that is an array or a stream.
    fn sequence(&self) -> Selection {
        let overloads = self.0.iter().filter(|overload| overload.is_for_sequences);
        union(overloads.map(|overload| overload.need_of(&overload.signature.receiver)))
    }
}

impl Overload {
    fn new(signature: &'static Signature, is_for_sequences: bool, need: &Selection) -> Self {
        let needs = Vec::from_iter(
            signature
                .reads
                .iter()
                .map(|&name| (name, Selection::whole())),
        );
        let mut overload = Self {
            signature,
            is_for_sequences,
            needs,
        };
        overload.require(&signature.result, need);
        // A callback's result may be passed to a callback again, as an accumulator is, and that is not followed.
        let (mut passed, mut returned) = (Vec::new(), Vec::new());
        for (parameter, _) in &signature.parameters {
            if let TypeExpr::Function(parameters, result) = parameter {
                passed.extend(parameters.iter().flat_map(variables));
                returned.extend(variables(result));
            }
        }
        for name in returned.into_iter().filter(|name| passed.contains(name)) {
            overload.add(name, Selection::whole());
        }
        overload
    }

    fn add(&mut self, name: char, need: Selection) {
        match self.needs.iter_mut().find(|(own, _)| *own == name) {
            Some((_, own)) => *own = bounded(mem::take(own).merge(need)),
            None => self.needs.push((name, bounded(need))),
        }
    }

    /// Records that `need` is needed of a value of type `given` that the method hands out.
    fn require(&mut self, given: &TypeExpr, need: &Selection) {
        match given {
            TypeExpr::Variable(name) => self.add(*name, need.clone()),
            TypeExpr::Union(members) => {
                members.iter().for_each(|member| self.require(member, need))
            }
            TypeExpr::Array(_) | TypeExpr::Stream(_) | TypeExpr::Tuple(_) => {
                let elements = of_elements(need);
                inner_types(given)
                    .into_iter()
                    .for_each(|inner| self.require(inner, &elements));
            }
            other => variables(other)
                .into_iter()
                .for_each(|name| self.add(name, Selection::whole())),
        }
    }

    /// Records that all is needed of what the method passes to any function inside `taken`.
    fn require_passed(&mut self, taken: &TypeExpr) {
        match taken {
            TypeExpr::Function(..) => self.require(taken, &Selection::whole()),
            other => inner_types(other)
                .into_iter()
                .for_each(|inner| self.require_passed(inner)),
        }
    }

    /// What is needed of a value of type `taken` that the method is handed.
    fn need_of(&self, taken: &TypeExpr) -> Selection {
        match taken {
            TypeExpr::Variable(name) => {
                let need = self.needs.iter().find(|(own, _)| own == name);
                need.map(|(_, need)| need.clone()).unwrap_or_default()
            }
            TypeExpr::Array(element) | TypeExpr::Stream(element) => {
                Selection::elements(self.need_of(element))
            }
            TypeExpr::Union(members) => union(members.iter().map(|member| self.need_of(member))),
            _ => Selection::whole(),
        }
    }
}

fn union(needs: impl Iterator<Item = Selection>) -> Selection {
    needs.fold(Selection::nothing(), Selection::merge)
}

/// What is needed of each element of an array or a stream, for `need` to be had of it.
fn of_elements(need: &Selection) -> Selection {
    let own = |need: &Selection| match need.of_elements() {
        _ if need.is_whole() => Selection::whole(),
        elements => elements.cloned().unwrap_or_default(),
    };
    // On these, `.name` calls a method. A language's look-up reads the element whose index the name spells.
    let by_method = need.fields().map(|(name, result)| {
        match Call::new(name, 0, result).map(|call| call.sequence()) {
            Some(receiver) if receiver.of_elements().is_some() && receiver.fields().len() == 0 => {
                own(&receiver)
            }
            _ => Selection::whole(),
        }
    });
    union(by_method).merge(own(need))
}

fn inner_types(outer: &TypeExpr) -> Vec<&TypeExpr> {
    match outer {
        TypeExpr::Class(_) | TypeExpr::Receiver | TypeExpr::Variable(_) => Vec::new(),
        TypeExpr::Array(inner) | TypeExpr::Object(inner) | TypeExpr::Stream(inner) => vec![inner],
        TypeExpr::Tuple(members) | TypeExpr::Union(members) => Vec::from_iter(members),
        TypeExpr::Record(fields) => Vec::from_iter(fields.iter().map(|(_, field, _)| field)),
        TypeExpr::Function(parameters, result) => {
            Vec::from_iter(parameters.iter().chain([&**result]))
        }
    }
}

fn variables(outer: &TypeExpr) -> Vec<char> {
    match outer {
        TypeExpr::Variable(name) => vec![*name],
        _ => inner_types(outer).into_iter().flat_map(variables).collect(),
    }
}
