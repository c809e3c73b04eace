//! Which earlier definitions each definition of a library uses. It may use no other name.

use std::collections::HashMap;

use vo_methods::internal::function_hint;
use vo_methods::{Context, Result, nearest};
use vo_value::{Str, Value};

use super::advice::unbound_hint;
use super::build::Builder;
use super::generated::Tildes;
use super::import::{Definition, Meaning};
use super::mistake::{Mistake, abridged};
use super::node::{Fidelity, is_variable};
use super::shape::{Link, Shape, Shaper};
use super::source::Source;

pub(super) enum Needs {
    Only(Vec<usize>),
    /// It may evaluate a document, which can name any definition above it.
    All,
}

enum Task<'d> {
    Visit(&'d Value),
    Bind(&'d str),
    Unbind(&'d str),
}

/// What each of `definitions` needs. They are those of `source`, and `build` made their nodes.
pub(super) fn needs(
    cx: &mut Context<'_>,
    definitions: &[Definition],
    source: &Source,
    build: &Builder,
) -> Result<Vec<Needs>> {
    let mut shaper = Shaper {
        cx,
        fidelity: Fidelity::Equivalent,
        is_excerpt: true,
        tildes: Tildes::default(),
        has_shorthand: false,
    };
    let (mut above, mut all) = (HashMap::new(), Vec::new());
    for (at, definition) in definitions.iter().enumerate() {
        let (free, has_documents) = match &definition.meaning {
            Meaning::Own(value) | Meaning::Whole(value) => free_variables(&mut shaper, value)?,
            _ => (Vec::new(), false),
        };
        let find = |(name, node): (&Str, &Value)| {
            above.get(name.as_str()).copied().ok_or_else(|| {
                let span = build.span_of(node).unwrap_or_default();
                let is_called = source.text[span.end..].starts_with('(');
                let message = format!("the library does not define `{}`", abridged(name));
                let hint = hint(name, definitions.split_at(at), is_called);
                Mistake::new(message, span).hint(hint).within(source)
            })
        };
        let used = free.into_iter().map(find).collect::<Result<_>>()?;
        all.push(match has_documents {
            true => Needs::All,
            false => Needs::Only(used),
        });
        above.insert(definition.name.as_str(), at);
    }
    Ok(all)
}

fn hint(name: &str, (above, below): (&[Definition], &[Definition]), is_called: bool) -> String {
    const CLOSED: &str =
        "a library sees neither the input nor its importer's names: pass the value as a parameter";
    if below.iter().any(|definition| definition.name == name) {
        return "a definition sees only those above it: move this one up".to_owned();
    }
    let near = nearest(name, above.iter().map(|one| one.name.as_str()));
    (is_called.then(|| function_hint(name)).flatten())
        .or_else(|| near.map(|near| format!("did you mean {near:?}? If not, {CLOSED}")))
        .unwrap_or_else(|| unbound_hint(name).unwrap_or(CLOSED).to_owned())
}

/// The variables that `tree` does not bind, with their nodes, and whether it may evaluate a document in its context.
fn free_variables<'d>(
    shaper: &mut Shaper<'_, '_>,
    tree: &'d Value,
) -> Result<(Vec<(&'d Str, &'d Value)>, bool)> {
    let (mut free, mut has_documents) = (Vec::new(), false);
    let (mut bound, mut tasks) = (HashMap::from([("VO", 1_usize)]), vec![Task::Visit(tree)]);
    while let Some(task) = tasks.pop() {
        let node = match task {
            Task::Visit(node) => node,
            Task::Bind(name) => {
                shaper.cx.charge_text(name.len())?;
                *bound.entry(name).or_default() += 1;
                continue;
            }
            Task::Unbind(name) => {
                bound.entry(name).and_modify(|count| *count -= 1);
                continue;
            }
        };
        let first = tasks.len();
        match shaper.shape(node, false)? {
            Shape::Variable(name) => {
                shaper.cx.charge_text(name.len())?;
                if bound.get(name.as_str()).is_none_or(|count| *count == 0) {
                    free.push((name, node));
                }
            }
            Shape::Linked(target, link) => {
                let (operands, may_evaluate) = operands(target, &link);
                has_documents |= may_evaluate;
                tasks.push(Task::Visit(target));
                tasks.extend(operands.iter().map(Task::Visit));
            }
            Shape::Array(elements) => tasks.extend(elements.iter().map(Task::Visit)),
            Shape::If(parts) => tasks.extend(parts.map(Task::Visit)),
            Shape::Try([body, handler]) => tasks.extend([
                Task::Visit(body),
                Task::Bind("error"),
                Task::Visit(handler),
                Task::Unbind("error"),
            ]),
            Shape::Lambda(lambda) => {
                let parameters = lambda.parameters.iter().filter_map(Value::as_str);
                let names = parameters.chain(lambda.name.map(Str::as_str));
                tasks.extend(names.clone().map(Task::Bind));
                tasks.push(Task::Visit(lambda.body));
                tasks.extend(names.map(Task::Unbind));
            }
            Shape::Let(bindings, body) => {
                let bindings = bindings.iter().filter_map(|one| shaper.binding(one));
                for (name, value) in bindings.clone() {
                    tasks.extend([Task::Visit(value), Task::Bind(name)]);
                }
                tasks.push(Task::Visit(body));
                tasks.extend(bindings.map(|(name, _)| Task::Unbind(name)));
            }
            // The other shapes have no parts, or are short for calls, which were asked for as they are.
            _ => {}
        }
        tasks[first..].reverse();
    }
    Ok((free, has_documents))
}

/// What `link` evaluates besides its `target`, and whether it may evaluate a document in its context.
fn operands<'d>(target: &Value, link: &Link<'d>) -> (&'d [Value], bool) {
    match *link {
        Link::Method(name, arguments, _) => match name.as_str() {
            "quote" if is_variable(target, "VO") => (&[], false),
            "value" => (arguments, arguments.is_empty()),
            name => (arguments, ["if", "try", "let", "lambda"].contains(&name)),
        },
        Link::Call(arguments, _) => (arguments, false),
        Link::Computed(selector) => (std::slice::from_ref(selector), true),
        Link::Literal(_) => (&[], true),
        _ => (&[], false),
    }
}
