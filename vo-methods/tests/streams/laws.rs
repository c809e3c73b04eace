//! The monad laws, and the stages against plain lists, on streams with exceptions and breaks.

use quickcheck::{Arbitrary, Gen, QuickCheck, Testable};
use vo_methods::{Cause, Context, Error, Limits, Result, Stream};
use vo_value::{Array, Value};

use crate::{call, function, stream};

const VALUES: u8 = 4;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Element {
    Value(u8),
    Exception(u8),
    Break(u8),
}

/// A way to build a stream.
#[derive(Clone, Debug)]
enum Recipe {
    Values(Vec<u8>),
    Results(Vec<Element>),
    Concatenate(Box<Recipe>, Box<Recipe>),
    FlatMap(Box<Recipe>, Table),
    Take(Box<Recipe>, usize),
    Skip(Box<Recipe>, usize),
    DropErrors(Box<Recipe>),
}

/// A function from each value to a stream.
#[derive(Clone, Debug)]
struct Table(Vec<Recipe>);

fn below(g: &mut Gen, end: u8) -> u8 {
    (u64::arbitrary(g) % 251) as u8 % end
}

fn recipe(g: &mut Gen, depth: u8) -> Recipe {
    let element = |g: &mut Gen| match (below(g, 5), below(g, VALUES)) {
        (0, n) => Element::Exception(n),
        (1, n) => Element::Break(n),
        (_, n) => Element::Value(n),
    };
    let inner = |g: &mut Gen| Box::new(recipe(g, depth - 1));
    match below(g, if depth == 0 { 2 } else { 8 }) {
        0 => Recipe::Values((0..below(g, 4)).map(|_| below(g, VALUES)).collect()),
        1 => Recipe::Results((0..below(g, 4)).map(|_| element(g)).collect()),
        2 => Recipe::Concatenate(inner(g), inner(g)),
        3 => Recipe::Take(inner(g), below(g, 5).into()),
        4 => Recipe::Skip(inner(g), below(g, 3).into()),
        5 => Recipe::DropErrors(inner(g)),
        _ => Recipe::FlatMap(inner(g), table(g, depth - 1)),
    }
}

fn table(g: &mut Gen, depth: u8) -> Table {
    Table((0..VALUES).map(|_| recipe(g, depth)).collect())
}

impl Arbitrary for Recipe {
    fn arbitrary(g: &mut Gen) -> Self {
        recipe(g, 3)
    }
}

impl Arbitrary for Table {
    fn arbitrary(g: &mut Gen) -> Self {
        table(g, 2)
    }
}

impl Recipe {
    fn then(self, table: Table) -> Self {
        Self::FlatMap(self.into(), table)
    }

    fn expected(&self) -> Vec<Element> {
        let is_value = |element: &Element| matches!(element, Element::Value(_));
        match self {
            Self::Values(values) => values.iter().copied().map(Element::Value).collect(),
            Self::Results(elements) => elements.clone(),
            Self::Concatenate(a, b) => [a.expected(), b.expected()].concat(),
            Self::FlatMap(a, table) => (a.expected().into_iter())
                .flat_map(|element| match element {
                    Element::Value(n) => table.0[usize::from(n)].expected(),
                    other => vec![other],
                })
                .collect(),
            Self::Take(a, count) => a.expected().into_iter().take(*count).collect(),
            Self::Skip(a, count) => (a.expected().into_iter().enumerate())
                .filter_map(|(at, element)| {
                    (at >= *count || !is_value(&element)).then_some(element)
                })
                .collect(),
            Self::DropErrors(a) => (a.expected().into_iter())
                .filter(|element| !matches!(element, Element::Exception(_)))
                .collect(),
        }
    }

    fn build(&self, cx: &mut Context) -> Value {
        let (target, name, argument) = match self {
            Self::Values(values) => {
                return Stream::from(Array::from_iter(values.iter().map(|&n| n.into()))).into();
            }
            Self::Results(elements) => return stream_of(elements.clone()).into(),
            Self::Concatenate(a, b) => (a, "concatenate", Some(b.build(cx))),
            Self::FlatMap(a, table) => {
                let streams: Vec<_> = table.0.iter().map(|recipe| recipe.build(cx)).collect();
                let pick = function(move |_, n| Ok(streams[usize::from(byte(n))].clone()));
                (a, "flatMap", Some(pick))
            }
            Self::Take(a, count) => (a, "take", Some((*count).into())),
            Self::Skip(a, count) => (a, "skip", Some((*count).into())),
            Self::DropErrors(a) => (a, "dropErrors", None),
        };
        let target = target.build(cx);
        call(cx, target, name, argument.as_slice()).unwrap()
    }

    fn read(&self) -> Vec<Element> {
        let cx = &mut Context::new(&Limits::DEFAULT);
        let mut cursor = stream(&self.build(cx)).cursor();
        let element = |result: Result<Value>| match result.as_ref().map_err(Error::cause) {
            Ok(value) => Element::Value(byte(value)),
            Err(Cause::Thrown(value)) => Element::Exception(byte(value)),
            Err(Cause::Break(label)) => Element::Break(byte(label)),
            Err(cause) => panic!("{cause}"),
        };
        std::iter::from_fn(|| cursor.next(cx))
            .map(element)
            .collect()
    }
}

fn byte(value: &Value) -> u8 {
    value.as_u64().unwrap() as u8
}

fn stream_of(elements: Vec<Element>) -> Stream {
    Stream::new(move || {
        let mut elements = elements.clone().into_iter();
        move |_: &mut Context| {
            elements.next().map(|element| match element {
                Element::Value(n) => Ok(n.into()),
                Element::Exception(n) => Err(Error::throw(n.into())),
                Element::Break(n) => Err(Cause::Break(n.into()).into()),
            })
        }
    })
}

fn check(property: impl Testable) {
    let seeded = Gen::from_size_and_seed(100, 2026);
    QuickCheck::new()
        .rng(seeded)
        .tests(500)
        .quickcheck(property);
}

#[test]
fn stages_agree_with_lists() {
    check((|recipe: Recipe| recipe.read() == recipe.expected()) as fn(Recipe) -> bool);
}

#[test]
fn a_stream_of_one_value_is_a_left_identity() {
    check(
        (|n: u8, f: Table| {
            let direct = f.0[usize::from(n % VALUES)].read();
            Recipe::Values(vec![n % VALUES]).then(f).read() == direct
        }) as fn(u8, Table) -> bool,
    );
}

#[test]
fn a_stream_of_one_value_is_a_right_identity() {
    check(
        (|recipe: Recipe| {
            let unit = Table((0..VALUES).map(|n| Recipe::Values(vec![n])).collect());
            recipe.read() == recipe.then(unit).read()
        }) as fn(Recipe) -> bool,
    );
}

#[test]
fn flat_map_is_associative() {
    check(
        (|recipe: Recipe, f: Table, g: Table| {
            let both = Table(
                f.0.iter()
                    .map(|each| each.clone().then(g.clone()))
                    .collect(),
            );
            recipe.clone().then(f).then(g).read() == recipe.then(both).read()
        }) as fn(Recipe, Table, Table) -> bool,
    );
}
