//! Which parts of the input a program reads, so that the reader can leave the rest unbuilt.
//!
//! Each expression is told what is needed of its value, and passes on what it needs of its operands.

use std::mem;
use std::ops::Range;

use vo_methods::internal::Intrinsic;
use vo_methods::{Context, Result, find_method, stack};
use vo_value::json::Selection;
use vo_value::{Value, types};

use super::classes::may_meet_host_classes;
use super::signature::{Call, bounded, present};
use crate::cost;
use crate::tree::{Expr, Key, Op, Parameter, Referent, Tree};

static WHOLE: Selection = Selection::whole();

/// A value of which more properties than this are needed is read whole, as the names are kept in a sorted list.
const WIDEST_NEED: usize = 4096;

struct Reads<'c, 'h> {
    cx: &'c mut Context<'h>,
    input: Selection,
    /// What is needed of each binding, so far.
    bindings: Vec<Selection>,
    /// The parameters of each binding that is evidently one lambda, once its body has been walked.
    parameters: Vec<Option<Range<usize>>>,
    /// Whether every method that the program can call is built in. A host's may do anything with its arguments.
    is_closed: bool,
}

pub(crate) fn input_selection(cx: &mut Context<'_>, tree: &Tree) -> Result<Selection> {
    let mut reads = Reads {
        cx,
        input: Selection::nothing(),
        bindings: vec![Selection::nothing(); tree.names.len()],
        parameters: vec![None; tree.names.len()],
        is_closed: !may_meet_host_classes(tree) && !tree.root.descendants().any(may_call_anything),
    };
    reads.expr(&tree.root, &WHOLE)?;
    Ok(reads.input)
}

/// Whether `expr` may run a language's function, or reach a method that the program does not call by name.
fn may_call_anything(expr: &Expr) -> bool {
    match (&*expr.op, &expr.operands[..]) {
        (Op::Operation(..) | Op::Coerce(..) | Op::Invoke(_, Parameter::Absent), _) => true,
        (Op::Invoke(method, _), _) => method.intrinsic == Some(Intrinsic::Combine),
        // Any value but a combiner takes its one argument as the name of a method.
        (Op::Call(_), [callee] | [callee, _]) => callee.class != Some(&types::COMBINER),
        _ => false,
    }
}

/// The binding `x` of the condition `x == null`, which is what `?.` tests.
fn tested_for_null(condition: &Expr) -> Option<usize> {
    let (target, [other]) = condition.as_call_of("equals")? else {
        return None;
    };
    match *target.op {
        Op::Variable(_, Referent::Bound(read)) if other.as_literal()?.is_null() => {
            Some(read.binding)
        }
        _ => None,
    }
}

/// How many names of `to` may be moved or looked at when `need` is merged into it.
fn width(to: &Selection, need: &Selection) -> usize {
    let fields = need
        .fields()
        .filter_map(|(name, inner)| Some((to.of_field(name)?, inner)));
    let shared = fields.chain(to.of_elements().zip(need.of_elements()));
    to.fields().len() + shared.map(|(to, need)| width(to, need)).sum::<usize>()
}

impl Reads<'_, '_> {
    fn all<'e>(
        &mut self,
        exprs: impl IntoIterator<Item = &'e Expr>,
        need: &Selection,
    ) -> Result<()> {
        exprs.into_iter().try_for_each(|expr| self.expr(expr, need))
    }

    fn expr(&mut self, expr: &Expr, need: &Selection) -> Result<()> {
        stack::guard(|| self.operands(expr, need))
    }

    /// Records a need of a binding, or else of the input.
    fn record(&mut self, binding: Option<usize>, need: Selection) -> Result<()> {
        let to = binding.map_or(&mut self.input, |binding| &mut self.bindings[binding]);
        let width = width(to, &need);
        *to = match width {
            ..=WIDEST_NEED => mem::take(to).merge(need),
            _ => Selection::whole(),
        };
        self.cx
            .charge(cost::PATH + width / cost::MERGED_NAMES_PER_STEP)
    }

    /// What is needed of a binding, once its scope has been walked.
    fn take(&mut self, binding: usize) -> Selection {
        bounded(mem::take(&mut self.bindings[binding]))
    }

    /// The bindings of the parameters of `function`, which has been walked, if it is evidently one lambda.
    fn parameters_of(&self, mut function: &Expr) -> Option<Range<usize>> {
        loop {
            let first = function.bindings.start;
            match &*function.op {
                Op::Let(_) => function = function.operands.last()?,
                Op::Lambda(lambda) => return Some(first..first + lambda.parameters.len()),
                Op::Variable(_, Referent::Bound(read)) => {
                    return self.parameters[read.binding].clone();
                }
                _ => return None,
            }
        }
    }

    fn operands(&mut self, expr: &Expr, need: &Selection) -> Result<()> {
        let needed = || present(need.clone());
        if let Some(key) = expr.as_key() {
            let need = match (key, key.name()) {
                (Key::Property(name, _), _) if find_method(&types::ARRAY, name).is_none() => {
                    Selection::property(name.clone(), needed())
                }
                (_, Some(name)) => Selection::field(name.clone(), needed()),
                (_, None) => Selection::elements(needed()),
            };
            return self.expr(&expr.operands[0], &need);
        }
        if let Some((target, [key])) = expr.as_call_of("get")
            && let Some(Value::String(name)) = key.as_literal()
        {
            return self.expr(target, &Selection::field(name.clone(), needed()));
        }
        match (&*expr.op, &expr.operands[..]) {
            _ if expr.folded.is_some() => Ok(()),
            (Op::Variable(name, Referent::Property(_)), _) => {
                self.record(None, Selection::property(name.clone(), needed()))
            }
            // A program that names `$` reads its input, even if it then leaves it unused.
            (Op::Variable(_, Referent::Input), _) => self.record(None, needed()),
            (Op::Variable(_, Referent::Bound(read)), _) => {
                self.record(Some(read.binding), need.clone())
            }
            (Op::Invoke(..) | Op::Call(_), _) if expr.captures.is_some() => {
                self.record(None, Selection::whole())
            }
            (Op::If, [condition, branches @ ..]) => {
                self.all(branches, need)?;
                match tested_for_null(condition) {
                    // Whatever part of a value is built, it shows whether the value is null.
                    Some(binding) if !self.bindings[binding].is_nothing() => Ok(()),
                    _ => self.expr(condition, &WHOLE),
                }
            }
            (Op::Try { .. }, outcomes) => self.all(outcomes, need),
            (Op::Let(_), [values @ .., body]) => {
                // Functions come first, as what they need of their parameters is needed of the arguments of each call.
                let is_function =
                    |(_, value): &(usize, &Expr)| value.class == Some(&types::COMBINER);
                let bound = expr.bindings.clone().zip(values);
                for (binding, function) in bound.clone().filter(is_function) {
                    self.expr(function, &WHOLE)?;
                    self.parameters[binding] = self.parameters_of(function);
                }
                self.expr(body, need)?;
                bound
                    .filter(|one| !is_function(one))
                    .rev()
                    .try_for_each(|(binding, value)| {
                        let need = self.take(binding);
                        self.expr(value, &need)
                    })
            }
            (Op::Call(Parameter::List(_)), [callee, arguments @ ..]) => {
                self.expr(callee, &WHOLE)?;
                match self
                    .parameters_of(callee)
                    .filter(|own| own.len() == arguments.len())
                {
                    Some(parameters) => {
                        parameters
                            .zip(arguments)
                            .try_for_each(|(parameter, argument)| {
                                let need = bounded(self.bindings[parameter].clone());
                                self.expr(argument, &need)
                            })
                    }
                    None => self.all(arguments, &WHOLE),
                }
            }
            // Under a selection of elements anything but an array is built whole, as the conversion needs.
            (Op::Coerce(class, _), [operand])
                if *class == &types::ARRAY && need.of_elements().is_some() =>
            {
                self.expr(operand, need)
            }
            (Op::Invoke(method, Parameter::List(_)), [target, _, arguments @ ..])
                if expr.as_binary().is_none() =>
            {
                match (method.intrinsic, arguments) {
                    // Whether the target is null must be known, even if nothing else of it is needed.
                    (Some(Intrinsic::OrElse), [other]) => {
                        self.expr(target, &needed())?;
                        self.expr(other, need)
                    }
                    (Some(Intrinsic::Sequence), [effects @ .., last]) if target.is_ambient() => {
                        self.all(effects, &WHOLE)?;
                        self.expr(last, need)
                    }
                    _ => match method
                        .name
                        .as_ref()
                        .and_then(|name| Call::new(name, arguments.len(), need))
                    {
                        Some(call) => self.call(call, target, arguments),
                        None => self.all(&expr.operands, &WHOLE),
                    },
                }
            }
            (_, operands) => self.all(operands, &WHOLE),
        }
    }

    /// The callbacks come first, as what they need of their parameters is needed of the other operands.
    fn call(&mut self, mut call: Call, target: &Expr, arguments: &[Expr]) -> Result<()> {
        self.cx.charge(cost::PATH * (1 + arguments.len()))?;
        let is_callback = |argument: &Expr| argument.is_callback(argument.bindings.len());
        for (at, argument) in arguments.iter().enumerate() {
            let mut needs = Vec::new();
            if is_callback(argument) {
                let result = self.is_closed.then(|| call.callback_result(at));
                self.all(&argument.operands, result.as_ref().unwrap_or(&WHOLE))?;
                needs.extend(argument.bindings.clone().map(|binding| self.take(binding)));
            }
            call.callback_needs(at, &needs);
        }
        for (at, argument) in arguments
            .iter()
            .enumerate()
            .filter(|(_, argument)| !is_callback(argument))
        {
            let need = self.is_closed.then(|| call.argument(at));
            self.expr(argument, need.as_ref().unwrap_or(&WHOLE))?;
        }
        self.expr(target, &call.receiver())
    }
}
