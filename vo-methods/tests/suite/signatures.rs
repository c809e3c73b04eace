//! Signatures are well formed, and true of calls that are generated from them.

use std::cell::RefCell;
use std::collections::HashSet;

use quickcheck::Gen;
use vo_methods::internal::{
    Convention, EXPRESSION, Expression, Intrinsic, Presence, Signature, TypeExpr, methods_named,
};
use vo_methods::{
    Combiner, Context, Error, Kind, Limit, Limits, Method, Operand, Stream, ambient, methods,
    own_methods, types_with_methods,
};
use vo_value::{Array, Comparison, Custom, Object, Opaque, Str, Type, Value, types, value};

use crate::call;

fn built_in() -> impl Iterator<Item = (&'static Type, &'static Method)> {
    types_with_methods().flat_map(|class| own_methods(class).map(move |method| (class, method)))
}

/// Visits `ty` and its parts, telling whether values come into the method there or go out of it.
fn walk(ty: &TypeExpr, comes_in: bool, visit: &mut dyn FnMut(&TypeExpr, bool)) {
    visit(ty, comes_in);
    match ty {
        TypeExpr::Array(inner) | TypeExpr::Object(inner) | TypeExpr::Stream(inner) => {
            walk(inner, comes_in, visit)
        }
        TypeExpr::Tuple(parts) | TypeExpr::Union(parts) => {
            parts.iter().for_each(|part| walk(part, comes_in, visit))
        }
        TypeExpr::Record(fields) => fields
            .iter()
            .for_each(|(_, ty, _)| walk(ty, comes_in, visit)),
        TypeExpr::Function(parameters, result) => {
            parameters.iter().for_each(|ty| walk(ty, !comes_in, visit));
            walk(result, comes_in, visit);
        }
        TypeExpr::Class(_) | TypeExpr::Receiver | TypeExpr::Variable(_) => {}
    }
}

fn walk_all(signature: &Signature, visit: &mut dyn FnMut(&TypeExpr, bool)) {
    walk(&signature.receiver, true, visit);
    signature
        .parameters
        .iter()
        .for_each(|(ty, _)| walk(ty, true, visit));
    walk(&signature.result, false, visit);
}

#[test]
fn every_signature_is_well_formed() {
    let classes = Vec::from_iter(types_with_methods().map(Type::name).chain(["Null", "Each"]));
    for (class, method) in built_in() {
        method.check_signature().unwrap();
        assert!(!method.overloads().is_empty(), "{class}.{method}");
        for signature in method.overloads() {
            let receiver = signature.receiver.class().unwrap_or("Value");
            assert!(
                receiver == class.name() || signature.receiver == TypeExpr::Receiver,
                "{class}.{method}"
            );
            let (mut given, mut used) =
                (HashSet::new(), HashSet::from_iter(signature.reads.clone()));
            walk_all(signature, &mut |ty, comes_in| {
                match ty {
                TypeExpr::Class(name) => assert!(classes.contains(name), "{method}: {name}"),
                TypeExpr::Variable(name) if comes_in => drop(given.insert(*name)),
                TypeExpr::Variable(name) => drop(used.insert(*name)),
                // To tell the alternatives apart, the method must look at the value.
                TypeExpr::Union(parts) if comes_in => assert!(
                    !parts.iter().any(|part| matches!(part, TypeExpr::Variable(name) if !signature.reads.contains(name))),
                    "{method} reads a variable of a union"
                ),
                _ => {}
            }
            });
            assert!(
                given.is_superset(&used),
                "{method} has a variable without values"
            );
            let is_bare = |(ty, _): &(TypeExpr, _)| *ty == TypeExpr::Class("Combiner");
            assert!(
                !signature.parameters.iter().any(is_bare),
                "{method} does not give its callback's shape"
            );
        }
    }
}

#[test]
fn a_tag_belongs_to_one_name() {
    for (class, method) in built_in() {
        assert_eq!(
            Intrinsic::of(method.name()),
            method.intrinsic(),
            "{class}.{method}"
        );
        assert!(
            method
                .intrinsic()
                .is_none_or(|tag| tag.name() == method.name()),
            "{class}.{method}"
        );
        assert!(
            methods_named(method.name())
                .iter()
                .any(|(own, _)| *own == class)
        );
    }
}

methods!(
    static FAULTY: &[Method];

    /// Malformed.
    #[method("a", Host)]
    #[signature("[T -> T")]
    fn malformed(_: &mut Context, _: &Array) -> Result<bool> {
        Ok(true)
    }

    /// One parameter too many.
    #[method("b", Host)]
    #[signature("String.(Number?) -> Boolean")]
    fn miscounted(_: &mut Context, _: &Str) -> Result<bool> {
        Ok(true)
    }

    /// A parameter of another class.
    #[method("c", Host)]
    #[signature("String.(Number) -> Boolean")]
    fn mistyped(_: &mut Context, _: &Str, _other: &Str) -> Result<bool> {
        Ok(true)
    }

    /// No signature.
    #[method("d", Host)]
    fn plain(_: &mut Context, _: &Str) -> Result<bool> {
        Ok(true)
    }
);

#[test]
fn a_faulty_signature_is_reported_and_counts_as_absent() {
    let faults = [
        "is malformed before",
        "a call with 1 argument",
        "the class of `_other`",
    ];
    for (method, fault) in FAULTY.iter().zip(faults) {
        let message = method.check_signature().unwrap_err().to_string();
        assert!(message.contains(fault), "{message}");
    }
    assert!(FAULTY[3].check_signature().is_ok());
    assert!(FAULTY.iter().all(|method| method.overloads().is_empty()));
}

/// A value of a variable that the method claims not to read.
struct Sealed(char);

impl Custom for Sealed {
    fn class(&self) -> &'static Type {
        panic!("the method reads {}", self.0)
    }

    fn total_order(&self, _: &Opaque) -> Comparison {
        panic!("the method compares {}", self.0)
    }
}

thread_local! {
    static DICE: RefCell<Gen> = RefCell::new(Gen::from_size_and_seed(4, 13));
    /// The values that the present call has been given for the variables that it reads.
    static GIVEN: RefCell<Vec<(char, Value)>> = RefCell::default();
}

fn pick<T: Clone>(choices: &[T]) -> T {
    DICE.with_borrow_mut(|dice| dice.choose(choices).unwrap().clone())
}

fn invoke<const N: usize>(name: &str, operands: [Value; N]) -> Value {
    call(&mut Context::new(&Limits::DEFAULT), name, operands).unwrap()
}

fn instance(class: &str) -> Value {
    let texts = [
        "a",
        "b",
        "",
        "1",
        "+",
        "up",
        "UTC",
        "P1D",
        "2024-02-29",
        "(a)|(b)",
        "asText",
        "::1",
        "seconds",
        "%Y",
    ];
    match class {
        "Null" => Value::Null,
        "Boolean" => pick(&[true, false]).into(),
        "Number" => pick(&[value!(0), value!(1), value!(2), value!(-1), value!(0.5)]),
        "String" => pick(&texts).into(),
        "Array" => pick(&[
            value!([]),
            value!(["a"]),
            value!([0]),
            value!([[1], {"a": 2}]),
        ]),
        "Object" => pick(&[value!({}), value!({"a": [1], "b": null})]),
        "Value" => instance(pick(&[
            "Null", "Boolean", "Number", "String", "Array", "Object",
        ])),
        "Type" => pick(&[&types::NUMBER, &types::STRING, &types::ARRAY]).into(),
        "VO" => ambient(),
        "Combiner" => Combiner::native("f", |_, _| Ok(instance("Value"))).into(),
        "Expression" => Value::custom(Expression::new(&EXPRESSION, |_, input| Ok(input.clone()))),
        "Timestamp" => invoke("timestamp", [ambient(), "2024-02-29".into()]),
        "Duration" => invoke("duration", [ambient(), pick(&["P1D", "P1M"]).into()]),
        "Version" => invoke("version", [ambient(), pick(&["1", "1.2.3-a"]).into()]),
        "Network" => invoke("network", [ambient(), "::/0".into()]),
        "Label" => {
            let leak = Combiner::native("leak", |_, label| Ok(value!([Value::clone(&label[0])])));
            invoke("first", [invoke("label", [ambient(), leak.into()])])
        }
        _ => panic!("no way to make a {class}"),
    }
}

#[derive(Clone, Copy)]
struct Trial {
    class: &'static Type,
    signature: &'static Signature,
}

impl Trial {
    fn make(self, ty: &'static TypeExpr) -> Value {
        let several = |ty| Array::from_iter((0..pick(&[0, 1, 2, 3])).map(|_| self.make(ty)));
        match ty {
            TypeExpr::Class(name) => instance(name),
            TypeExpr::Receiver => instance(self.class.name()),
            TypeExpr::Variable(name) if self.signature.reads.contains(name) => {
                let value = instance(pick(&["Boolean", "Number", "String", "Object"]));
                GIVEN.with_borrow_mut(|given| given.push((*name, value.clone())));
                value
            }
            TypeExpr::Variable(name) => Value::custom(Sealed(*name)),
            TypeExpr::Array(element) => several(element).into(),
            TypeExpr::Stream(element) => {
                let (elements, fails) = (several(element), pick(&[false, false, true]));
                let stream = Stream::new(move || {
                    let values = Vec::from_iter(elements.iter().cloned().map(Ok));
                    let mut results = values
                        .into_iter()
                        .chain(fails.then(|| Err(Error::throw(value!(7)))));
                    move |_: &mut Context<'_>| results.next()
                });
                stream.into()
            }
            TypeExpr::Tuple(parts) => Array::from_iter(parts.iter().map(|ty| self.make(ty))).into(),
            TypeExpr::Object(ty) => {
                Object::from_iter(["a", "b", "c"].into_iter().zip(several(ty).iter().cloned()))
                    .into()
            }
            TypeExpr::Record(fields) => {
                let given = fields
                    .iter()
                    .filter(|field| field.2 == Presence::Required || pick(&[false, true]));
                Object::from_iter(given.map(|(name, ty, _)| (*name, self.make(ty)))).into()
            }
            TypeExpr::Union(parts) => self.make(pick(&Vec::from_iter(parts))),
            TypeExpr::Function(parameters, result) => Combiner::native("f", move |_, arguments| {
                assert_eq!(arguments.len(), parameters.len());
                assert!(
                    arguments
                        .iter()
                        .zip(parameters)
                        .all(|(value, ty)| self.fits(value, ty))
                );
                Ok(self.make(result))
            })
            .into(),
        }
    }

    fn fits(self, value: &Value, ty: &TypeExpr) -> bool {
        if let Some(Sealed(own)) = value.downcast_ref()
            && !matches!(ty, TypeExpr::Union(_))
        {
            return *ty == TypeExpr::Variable(*own);
        }
        match (ty, value) {
            (TypeExpr::Class(name), _) => {
                !has_sealed(value) && value.class().ancestry().any(|class| class.name() == *name)
            }
            (TypeExpr::Receiver, _) => value.class() == self.class,
            (TypeExpr::Variable(name), _) => {
                GIVEN.with_borrow(|given| given.contains(&(*name, value.clone())))
            }
            (TypeExpr::Union(parts), _) => parts.iter().any(|ty| self.fits(value, ty)),
            (TypeExpr::Array(ty), Value::Array(array)) => {
                array.iter().all(|value| self.fits(value, ty))
            }
            (TypeExpr::Tuple(parts), Value::Array(array)) => {
                parts.len() == array.len()
                    && array
                        .iter()
                        .zip(parts)
                        .all(|(value, ty)| self.fits(value, ty))
            }
            (TypeExpr::Object(ty), Value::Object(object)) => {
                object.values().all(|value| self.fits(value, ty))
            }
            (TypeExpr::Record(fields), Value::Object(object)) => {
                object
                    .names()
                    .all(|name| fields.iter().any(|field| name == field.0))
                    && fields.iter().all(|(name, ty, presence)| {
                        object
                            .get(name)
                            .map_or(*presence == Presence::Optional, |value| {
                                self.fits(value, ty)
                            })
                    })
            }
            (TypeExpr::Stream(ty), _) => value.downcast_ref::<Stream>().is_some_and(|stream| {
                let (mut cursor, mut cx) = (stream.cursor(), Context::new(&Limits::DEFAULT));
                let results = std::iter::from_fn(|| cursor.next(&mut cx));
                results
                    .take(10)
                    .flatten()
                    .all(|value| self.fits(&value, ty))
            }),
            _ => false,
        }
    }
}

fn has_sealed(value: &Value) -> bool {
    match value {
        Value::Array(array) => array.iter().any(has_sealed),
        Value::Object(object) => object.values().any(has_sealed),
        _ => value.downcast_ref::<Sealed>().is_some(),
    }
}

#[test]
fn generated_calls_keep_to_the_signature() {
    let limits = Limits::DEFAULT.with(Limit::Steps, 100_000);
    for (class, method) in built_in() {
        for signature in method.overloads() {
            let trial = Trial { class, signature };
            let counts = Vec::from_iter((0..5).filter(|&count| signature.accepts(count)));
            // Where a signature allows any value, the method may still refuse some.
            let mut is_exact = true;
            walk_all(signature, &mut |ty, comes_in| {
                is_exact &=
                    !(comes_in && matches!(ty, TypeExpr::Class("Value" | "Array" | "Object")));
            });
            let mut successes = 0;
            for round in 0..3000 {
                // Some methods accept few of the values, and need more rounds to succeed once.
                if round >= 150 && successes > 0 {
                    break;
                }
                GIVEN.take();
                let types = (0..pick(&counts)).filter_map(|at| signature.parameter(at));
                let operands = [&signature.receiver].into_iter().chain(types);
                let mut operands =
                    Vec::from_iter(operands.map(|ty| Operand::Owned(trial.make(ty))));
                match method.call(&mut Context::new(&limits), &mut operands) {
                    Ok(result) => {
                        assert!(
                            trial.fits(&result, &signature.result),
                            "{class}.{method} gave {result}"
                        );
                        successes += 1;
                    }
                    Err(error) => assert!(
                        !(is_exact && matches!(error.kind(), Some(Kind::Type | Kind::Arity))),
                        "{class}.{method}: {error}"
                    ),
                }
            }
            let needs_a_language = matches!(method.convention(), Convention::Scoped) && !is_exact
                || method.intrinsic() == Some(Intrinsic::Compile);
            let never_returns = signature.result == TypeExpr::Union(Vec::new());
            assert!(
                successes > 0 || needs_a_language || never_returns,
                "{class}.{method} never succeeded"
            );
        }
    }
}
