//! Which parts of the input a program reads, so that the reader can leave the rest unbuilt.
//!
//! Each node is told what is needed of its value, and passes on what it needs of its operands.

use std::mem;

use vo_methods::{Context, Result, stack};
use vo_value::json::Selection;

use crate::eval::code::{
    self, Action, Body, Function, Key, Node, Parameter, Root, Search, Snapshot, Test,
};

struct Demand<'c, 'h> {
    cx: &'c mut Context<'h>,
    input: Selection,
    /// What is needed of each slot and capture of the function being walked.
    slots: Vec<Selection>,
    captures: Vec<Selection>,
}

static WHOLE: Selection = Selection::whole();

/// A need with more parts than this is taken as a need for all, so that copying needs stays cheap.
const LARGEST_NEED: usize = 64;
/// So is one with more names than this side by side, which are kept in a sorted list.
const WIDEST_NEED: usize = 4096;

pub(crate) fn input_selection(cx: &mut Context<'_>, program: &Function) -> Result<Selection> {
    let mut demand = Demand {
        cx,
        input: Selection::nothing(),
        slots: vec![Selection::nothing(); program.slots],
        captures: Vec::new(),
    };
    demand.whole(&program.body.node)?;
    Ok(demand.input)
}

/// How many names of `to` may be moved or looked at when `need` is merged into it.
fn width(to: &Selection, need: &Selection) -> usize {
    let fields = need
        .fields()
        .filter_map(|(name, inner)| Some((to.of_field(name)?, inner)));
    let shared = fields.chain(to.of_elements().zip(need.of_elements()));
    to.fields().len() + shared.map(|(to, need)| width(to, need)).sum::<usize>()
}

/// Takes what was found to be needed of a variable.
fn take(of: &mut Selection) -> Selection {
    fn size(selection: &Selection) -> usize {
        let parts = selection.fields().map(|(_, inner)| inner);
        1 + parts
            .chain(selection.of_elements())
            .map(size)
            .sum::<usize>()
    }
    let need = mem::take(of);
    if size(&need) > LARGEST_NEED {
        Selection::whole()
    } else {
        need
    }
}

/// What is needed of a value, for `need` to be had at the end of `keys`.
fn through(keys: &[Key], need: Selection) -> Selection {
    keys.iter().rev().fold(need, |need, key| {
        // A part that is not selected reads as absent, and one selected as nothing reads as null.
        let need = if need.is_nothing() {
            Selection::whole()
        } else {
            need
        };
        match (&key.name, &key.miss.action) {
            (Some(name), _) => Selection::field(name.clone(), need),
            (None, Action::Index(..)) => Selection::elements(need),
            (None, _) => Selection::whole(),
        }
    })
}

impl Demand<'_, '_> {
    fn whole(&mut self, node: &Node) -> Result<()> {
        self.node(node, &WHOLE)
    }

    fn all<'n>(&mut self, nodes: impl IntoIterator<Item = &'n Node>) -> Result<()> {
        nodes.into_iter().try_for_each(|node| self.whole(node))
    }

    fn slot(&mut self, slot: u32) -> Selection {
        take(&mut self.slots[slot as usize])
    }

    fn test(&mut self, test: &Test) -> Result<()> {
        match test {
            Test::Compare(binary, _) => self.all([&binary.left, &binary.right]),
            Test::Chain(_, links) => links.iter().try_for_each(|link| self.test(link)),
            Test::Not(operand) => self.test(operand),
            Test::Value(node, ..) => self.whole(node),
        }
    }

    fn operands(&mut self, parameter: &Parameter, scope: &Option<Snapshot>) -> Result<()> {
        if let Some(scope) = scope {
            self.input = Selection::whole();
            self.all(scope.bindings.iter().map(|(_, node)| node))?;
        }
        match parameter {
            Parameter::List(arguments) => self.all(arguments),
            _ => Ok(()),
        }
    }

    fn node(&mut self, node: &Node, need: &Selection) -> Result<()> {
        match node {
            Node::Constant(_) | Node::Throw(_) => Ok(()),
            Node::Read(read) => {
                let need = match through(&read.keys, need.clone()) {
                    // A program that names `$` reads its input, even if it then leaves it unused.
                    need if need.is_nothing() && read.root == Root::Input => Selection::whole(),
                    need => need,
                };
                let to = match read.root {
                    Root::Input => &mut self.input,
                    Root::Slot(slot) => &mut self.slots[slot as usize],
                    Root::THIS => return Ok(()),
                    Root::Capture(at) => &mut self.captures[at as usize],
                };
                let width = width(to, &need);
                *to = match width {
                    ..=WIDEST_NEED => mem::take(to).merge(need),
                    _ => Selection::whole(),
                };
                self.cx.charge(20 + width / 16)
            }
            Node::Arithmetic(binary) => self.all([&binary.left, &binary.right]),
            Node::Test(test) => self.test(test),
            Node::Path(path) => self.node(&path.0, &through(&path.1, need.clone())),
            Node::OrElse(pair) => {
                // Whether the first is null must be known, even if nothing else of it is needed.
                self.node(&pair[0], if need.is_nothing() { &WHOLE } else { need })?;
                self.node(&pair[1], need)
            }
            Node::Coerce(coerce) => {
                // Under a selection of elements anything but an array is built whole, as `convert` needs.
                let is_loop =
                    coerce.class == &vo_value::types::ARRAY && need.of_elements().is_some();
                self.node(&coerce.operand, if is_loop { need } else { &WHOLE })
            }
            Node::If(choice) => {
                self.test(&choice.condition)?;
                self.node(&choice.then.node, need)?;
                self.node(&choice.otherwise.node, need)
            }
            Node::Let(form) => {
                self.node(&form.body, need)?;
                form.bindings.iter().rev().try_for_each(|(slot, value)| {
                    let need = self.slot(*slot);
                    self.node(value, &need)
                })
            }
            Node::Try(form) => {
                self.node(&form.body, need)?;
                let mut handlers = form.catch.iter();
                handlers.try_for_each(|(_, handler)| self.node(&handler.node, need))
            }
            Node::Sequence(effects, last) => {
                self.all(effects)?;
                self.node(last, need)
            }
            Node::Array(elements) => self.all(elements),
            Node::Object(properties) => self.all(properties.iter().map(|(_, value)| value)),
            Node::Invoke(invoke) => {
                if let code::Selection::Computed(selector, _) = &invoke.selector {
                    self.whole(selector)?;
                }
                self.whole(&invoke.target)?;
                self.operands(&invoke.parameter, &invoke.scope)
            }
            Node::Call(call) => {
                self.whole(&call.callee)?;
                self.operands(&call.parameter, &call.scope)
            }
            Node::Loop(each) => {
                // The callback as a closure reads what the inlined body reads.
                let kept = match &each.body {
                    Body::Map(step) => self.whole(step).map(|()| Selection::nothing())?,
                    Body::Reduce { initial, step } => {
                        self.all([initial, step]).map(|()| Selection::nothing())?
                    }
                    Body::Search(search, test) => self.test(test).map(|()| kept(*search, need))?,
                };
                let elements = self.slot(each.slot).merge(kept);
                self.node(&each.source, &Selection::elements(elements))
            }
            Node::Lambda(lambda) => {
                let fresh = |count| vec![Selection::nothing(); count];
                let slots = mem::replace(&mut self.slots, fresh(lambda.function.slots));
                let captures = mem::replace(&mut self.captures, fresh(lambda.captures.len()));
                self.whole(&lambda.function.body.node)?;
                self.slots = slots;
                let needs = mem::replace(&mut self.captures, captures);
                let mut captured = lambda.captures.iter().zip(needs);
                captured.try_for_each(|(node, mut need)| self.node(node, &take(&mut need)))
            }
            Node::Guard(guard) => stack::guard(|| self.node(&guard.0, need)),
            Node::Trace(trace) => self.whole(&trace.node),
        }
    }
}

/// What is needed of the elements that a search passes on, for `need` to be had of its result.
fn kept(search: Search, need: &Selection) -> Selection {
    let only_counts = need
        .fields()
        .all(|(name, _)| name == "length" || name == "isEmpty");
    match search {
        Search::Any | Search::All | Search::Count => Selection::nothing(),
        Search::Find if !need.is_nothing() => need.clone(),
        Search::Filter if !need.is_whole() && only_counts => {
            need.of_elements().cloned().unwrap_or_default()
        }
        Search::Filter | Search::Find => Selection::whole(),
    }
}
