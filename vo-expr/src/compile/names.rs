//! Lexical scopes: from names to slots and captures.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use vo_value::{Object, Str, Value};

use crate::eval::code::Root;

pub(super) struct Names<'c> {
    constants: &'c Object,
    /// For each name, the positions in `bindings` that have it, innermost last.
    by_name: HashMap<Str, Vec<usize>>,
    bindings: Vec<Binding>,
    functions: Vec<Open>,
    serial: usize,
}

struct Binding {
    name: Str,
    /// The position in `functions` of the function that it belongs to.
    level: usize,
    root: Root,
    serial: usize,
}

/// A function that is being compiled.
struct Open {
    closed: Closed,
    /// By a binding's serial, its place among the captures.
    captured: HashMap<usize, u32>,
    parameters: usize,
    mark: usize,
}

/// What a function needs of its frame and of the code around it.
#[derive(Default)]
pub(super) struct Closed {
    pub(super) slots: u32,
    /// Where the enclosing function has each captured value.
    pub(super) captures: Vec<Root>,
    pub(super) reads_input: bool,
}

impl<'c> Names<'c> {
    pub(super) fn new(constants: &'c Object) -> Self {
        Self {
            constants,
            by_name: HashMap::new(),
            bindings: Vec::new(),
            functions: Vec::new(),
            serial: 0,
        }
    }

    pub(super) fn open(&mut self, name: Option<&Str>, parameters: &[Str]) {
        self.functions.push(Open {
            closed: Closed::default(),
            captured: HashMap::new(),
            parameters: parameters.len(),
            mark: self.mark(),
        });
        if let Some(name) = name {
            self.add(name, Root::THIS);
        }
        for parameter in parameters {
            self.bind(parameter);
        }
    }

    pub(super) fn close(&mut self) -> Closed {
        let open = self.functions.pop().expect("every close follows an open");
        self.release(open.mark);
        open.closed
    }

    fn current(&mut self) -> &mut Open {
        self.functions.last_mut().expect("a function is open")
    }

    /// The parameter count of the function being compiled.
    pub(super) fn parameters(&mut self) -> usize {
        self.current().parameters
    }

    /// Gives `name` a new slot, until the [`release`](Self::release) of an earlier mark.
    pub(super) fn bind(&mut self, name: &Str) -> u32 {
        let slot = self.current().closed.slots;
        self.current().closed.slots += 1;
        self.add(name, Root::Slot(slot));
        slot
    }

    fn add(&mut self, name: &Str, root: Root) {
        self.serial += 1;
        let positions = self.by_name.entry(name.clone()).or_default();
        positions.push(self.bindings.len());
        self.bindings.push(Binding {
            name: name.clone(),
            level: self.functions.len() - 1,
            root,
            serial: self.serial,
        });
    }

    pub(super) fn mark(&self) -> usize {
        self.bindings.len()
    }

    pub(super) fn release(&mut self, mark: usize) {
        for binding in self.bindings.drain(mark..) {
            if let Entry::Occupied(mut positions) = self.by_name.entry(binding.name) {
                positions.get_mut().pop();
                if positions.get().is_empty() {
                    positions.remove();
                }
            }
        }
    }

    /// Where the binding of `name` is, with the number of functions that newly capture it.
    pub(super) fn resolve(&mut self, name: &Str) -> Option<(Root, usize)> {
        let binding = &self.bindings[*self.by_name.get(name)?.last()?];
        let inner = &mut self.functions[binding.level + 1..];
        let capture = |open: &Open| open.captured.get(&binding.serial).copied();
        let known = inner
            .iter()
            .enumerate()
            .rev()
            .find_map(|(at, open)| Some((at, capture(open)?)));
        let (first, mut root) = match known {
            Some((at, index)) => (at + 1, Root::Capture(index)),
            None => (0, binding.root),
        };
        for open in &mut inner[first..] {
            let index = open.closed.captures.len() as u32;
            open.closed.captures.push(root);
            open.captured.insert(binding.serial, index);
            root = Root::Capture(index);
        }
        Some((root, inner.len() - first))
    }

    pub(super) fn constant(&self, name: &Str) -> Option<&'c Value> {
        self.constants.get(name)
    }

    pub(super) fn constants(&self) -> &'c Object {
        self.constants
    }

    /// Notes that the code reads the input, which each enclosing closure must then keep.
    pub(super) fn use_input(&mut self) {
        let unaware = self.functions.iter_mut().rev();
        for open in unaware.take_while(|open| !open.closed.reads_input) {
            open.closed.reads_input = true;
        }
    }

    /// The names of the bindings, innermost first; one that shadows another is there twice.
    pub(super) fn bound(&self) -> impl ExactSizeIterator<Item = &Str> {
        self.bindings.iter().rev().map(|binding| &binding.name)
    }
}
