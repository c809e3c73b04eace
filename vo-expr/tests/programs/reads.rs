//! Which paths of the input a program reads, and that reading only those changes nothing.

use std::collections::BTreeSet;
use std::sync::Mutex;

use quickcheck::{Arbitrary, Gen};
use vo_expr::vo_methods::{Class, Method, Methods, all_methods, methods, own_methods};
use vo_expr::vo_value::{Custom, Type, types};
use vo_expr::{Combiner, Compiler, Operand, Program, Result, Str, Value};

use crate::dice::{Dice, check};

#[test]
fn the_paths_follow_the_signatures() {
    let rows: &[(&str, &[&str])] = &[
        (
            "items.flatMap(i => i.tags).map(t => t.x)",
            &["items[].tags[].x"],
        ),
        (
            "items.sortBy(i => i.k).reverse.take(3).map(i => i.id)",
            &["items[].id", "items[].k"],
        ),
        (
            "items.groupBy(i => i.k).map(g => g.map(i => i.n).sum)",
            &["items[].k", "items[].n"],
        ),
        (
            "items.filter(i => i.ok).last.name",
            &["items[].name", "items[].ok"],
        ),
        (
            "items.map(i => i.customer).map(c => c.name)",
            &["items[].customer.name"],
        ),
        ("items.map(i => i.big).length", &["items[].big"]),
        ("xs.zip(ys).map(p => p[0].k)", &["xs[].k", "ys[].k"]),
        ("xs.asStream().takeWhile(x => x.ok).count()", &["xs[].ok"]),
        ("xs.unique().map(x => x.k)", &["xs[]"]),
        ("let f = x => x.k; xs.map(f)", &["xs[]"]),
        (
            "fn f(x) = x.k; fn g(y) = f(y.a); g(o) + f(p)",
            &["o.a.k", "p.k"],
        ),
        (
            "fn f(x) = if x.last then x.k else f(x.next); f(o)",
            &["o.k", "o.last", "o.next"],
        ),
        ("name.contains('x') && name.skip(1) == ''", &["name"]),
        (
            "a.map(a => a.b.map(b => b.c.map(c => c.d.map(d => d.e.map(e => e.f)))))",
            &["a[].b[].c[].d[].e[].f"],
        ),
    ];
    for (text, paths) in rows {
        assert_eq!(
            Program::from_text(text).unwrap().input_paths(),
            *paths,
            "{text}"
        );
    }
}

/// A host's class whose methods have the names of Array's, but read all that they are given.
#[derive(Clone)]
struct Printer;

static PRINTER: Type = Type::new(Printer::NAME).with_behaviour(&PRINTER_METHODS);
static PRINTER_METHODS: Methods = Methods::new(&[PRINTING]);

impl Class for Printer {
    const NAME: &'static str = "Printer";
}

impl Custom for Printer {
    fn class(&self) -> &'static Type {
        &PRINTER
    }

    fn display(&self) -> Str {
        Self::NAME.into()
    }
}

methods!(
    static PRINTING: &[Method];

    /// The text of `value`.
    #[method("append", Host)]
    fn append(_: &mut Context, _: &Value, value: &Value) -> Result<String> {
        Ok(value.to_string())
    }

    /// The text of what `function` gives for null.
    #[method("map", Host)]
    fn map(cx: &mut Context, _: &Value, function: Combiner) -> Result<String> {
        Ok(function
            .call(cx, &mut [Operand::Owned(Value::Null)])?
            .to_string())
    }
);

#[test]
fn a_method_of_the_host_gets_its_arguments_whole() {
    let compiler = Compiler::new().variable(
        "printers",
        Value::Array(vec![Value::custom(Printer)].into()),
    );
    for call in ["append(r)", "map(x => r)"] {
        let text = format!("printers[0].{call}.get(0).a");
        let paths = compiler.compile_text(&text).unwrap().input_paths();
        assert_eq!(paths, ["r"], "{text}");
        let program = compiler
            .compile_text(&format!("let r = $.r; printers[0].{call}.length"))
            .unwrap();
        let input = program.reader().read(r#"{"r": {"a": 1, "b": 2}}"#).unwrap();
        assert_eq!(
            program.evaluate(&input).unwrap(),
            Value::from(r#"{"a":1,"b":2}"#.len())
        );
    }
}

const SOURCES: &[&str] = &[
    "rs",
    "rs",
    "rs",
    "rs",
    "r.tags",
    "grid",
    "pairs",
    "mixed",
    "rs.asStream()",
    "rs.asStream()",
    "rs.map(e => e.a)",
    "rs.map(e => e.s)",
    "rs.map(e => e.ok)",
    "rs.asStream().map(e => e.ok)",
    "rs.asStream().map(e => e.a)",
    "(r.none ?? rs)",
    "r",
    "r.s",
];

/// What can be asked of a value, written after it.
const SUFFIXES: &[&str] = &[
    "",
    ".a",
    ".a",
    ".ok",
    ".s",
    ".o",
    ".o.p",
    ".tags",
    ".tags[0].x",
    ".x",
    "?.a",
    "?.nothing",
    ".nothing",
    "[0]",
    "[0].a",
    "[1].o.q",
    "['a']",
    ".length",
    ".isEmpty",
    ".first",
    ".first.a",
    ".last.o",
    ".reverse[0].a",
    ".asArray.length",
    ".sort[0].a",
    ".flatten.length",
    ".map(v => v.a)",
    ".map(v => v.x)",
    ".map(v => v.length)",
    ".map(v => v[0].a)",
    ".map(v => v.map(w => w.a))",
    ".any(v => v.ok)",
    ".count()",
    ".names()",
    ".asJSON()",
];

const FUNCTIONS: &[&str] = &[
    "e => e?",
    "e => e?",
    "e => e?",
    "e => e.ok",
    "e => e.a > 1",
    "e => e.tags",
    "e => [e]",
    "e => r?",
    "e => rs",
    "e => e.tags.asStream()",
    "e => {k: e?}",
    "e => () => e?",
    "e => VO.throw(e?)",
    "e => e? ?? r",
    "identity",
    "(t, e) => e?",
    "(t, e) => t?",
    "(t, e) => if t.a > e.a then t else e",
    "(t, e) => t.append(e?)",
];

const FRAMES: &[&str] = &[
    "#?",
    "#?",
    "#?",
    "let v = #; [v?, v?]",
    "try #? catch error",
    "(if r.ok then # else rs)?",
    "(# ?? r)?",
    "let v = #; (() => v?)()",
    "let v = #; 1",
    "fn f(v, w) = [v?, () => w?]; f(#, #)[1]()",
    "fn f(v) = v?; let g = f; [g(#), f(#)?]",
    "rs.map(u => #)?",
];

fn input(dice: &mut Dice<'_>) -> String {
    let record = |dice: &mut Dice<'_>| {
        let tags = dice.list(2, |dice| {
            format!(r#"{{"x": {}, "a": 1, "y": []}}"#, dice.below(3))
        });
        let (a, b, ok) = (dice.below(3), dice.below(9), dice.one_in(2));
        format!(
            r#"{{"b": {b}, "a": {a}, "ok": {ok}, "s": "t{a}", "none": null, "tags": [{tags}], "o": {{"p": {b}, "q": [{a}]}}}}"#
        )
    };
    let (r, first, rs, row) = (
        record(dice),
        record(dice),
        [(); 3].map(|()| record(dice)).join(", "),
        dice.list(2, record),
    );
    format!(
        r#"{{"r": {r}, "rs": [{rs}], "grid": [[{first}, {r}], [{row}]], "pairs": [["a", {r}], ["o", {first}]],
            "mixed": [{first}, [{r}], null, 7, "text"], "unread": 0}}"#
    )
}

/// The methods of arrays, with those of every value, and the methods of streams.
fn sequence_methods() -> Vec<&'static Method> {
    let stream = Program::from_text("[].asStream()").unwrap();
    let stream = stream
        .evaluate_in(&mut stream.context(), &Value::Null)
        .unwrap();
    all_methods(&types::ARRAY)
        .chain(own_methods(stream.class()))
        .collect()
}

/// `template`, with a suffix for each `?` that stands alone.
fn with_suffixes(dice: &mut Dice<'_>, template: &str) -> String {
    let template = template.replace("??", "\0");
    let mut pieces = template.split('?');
    let first = pieces.next().unwrap().to_owned();
    pieces
        .fold(first, |text, piece| text + dice.pick(SUFFIXES) + piece)
        .replace('\0', "??")
}

/// A call of `method`. Its arguments go by the classes that its body takes, and not by its signature.
fn call(dice: &mut Dice<'_>, method: &Method) -> String {
    let counts =
        Vec::from_iter((0..=method.parameters().len()).filter(|count| method.accepts(*count)));
    let parameters = &method.parameters()[..dice.pick(&counts)];
    let arguments = parameters.iter().map(|parameter| {
        let template = dice.pick(match parameter.class {
            "Combiner" => FUNCTIONS,
            "Number" => &["0", "1", "2", "r.a"],
            "String" => &["'length'", "'first'", "r.s"],
            "Array" => &["rs", "r.tags", "grid", "[r]", "[0]", "[0, 'a']"],
            "Type" => &["VO.Array", "VO.String"],
            _ => &["r", "r?", "rs[1]", "rs", "0", "1", "true", "r.tags"],
        });
        with_suffixes(dice, template)
    });
    format!(
        ".{}({})",
        method.name(),
        Vec::from_iter(arguments).join(", ")
    )
}

fn compile(text: &str) -> Program {
    let text = format!("let identity = v => v; {text}");
    Program::from_text(&text).unwrap_or_else(|error| panic!("{text}: {error}"))
}

#[derive(Clone, Debug)]
struct Trial {
    text: String,
    input: String,
    methods: Vec<&'static str>,
}

impl Arbitrary for Trial {
    /// Each piece is drawn again a few times while it throws, so that most programs get to their end.
    fn arbitrary(source: &mut Gen) -> Self {
        let dice = &mut Dice(source);
        let (input, all) = (input(dice), sequence_methods());
        let whole: Value = input.parse().unwrap();
        let draw = |dice: &mut Dice<'_>, make: &dyn Fn(&mut Dice<'_>) -> String| {
            let tries = if dice.one_in(8) { 0 } else { 12 };
            let works = |text: &String| compile(text).evaluate(&whole).is_ok();
            (0..tries).map(|_| make(dice)).find(works)
        };
        let first = dice.pick(&all);
        let start = |dice: &mut Dice<'_>| dice.pick(SOURCES).to_owned() + &call(dice, first);
        let mut text = draw(dice, &start).unwrap_or_else(|| start(dice));
        let mut methods = vec![first.name()];
        for _ in 0..dice.below(3) {
            let method = dice.pick(&all);
            if let Some(longer) = draw(dice, &|dice| text.clone() + &call(dice, method)) {
                text = longer;
                methods.push(method.name());
            }
        }
        let frame = dice.pick(FRAMES);
        let end = |dice: &mut Dice<'_>| with_suffixes(dice, frame).replace('#', &text);
        let text = draw(dice, &end).unwrap_or_else(|| end(dice));
        Self {
            text,
            input,
            methods,
        }
    }
}

/// The result, or the thrown value with its message, and the place.
fn outcome(result: Result<Value>) -> std::result::Result<String, String> {
    result.map(|value| value.to_string()).map_err(|error| {
        let span = error.place().and_then(|place| Some(place.span()?.1));
        format!("{} at {span:?}", error.thrown().expect("no limit is near"))
    })
}

#[test]
fn reading_selectively_gives_what_reading_whole_gives() {
    /// The methods of programs that gave a result; how many gave one from part of a record; how many threw.
    static SEEN: Mutex<(BTreeSet<&str>, usize, usize)> = Mutex::new((BTreeSet::new(), 0, 0));
    check(1200, |trial: Trial| {
        let program = compile(&trial.text);
        let expected = outcome(program.evaluate(&trial.input.parse().unwrap()));
        let found = outcome(program.evaluate(&program.reader().read(&trial.input).unwrap()));
        assert_eq!(
            found,
            expected,
            "{} reads {:?}",
            trial.text,
            program.input_paths()
        );
        let mut seen = SEEN.lock().unwrap();
        if expected.is_ok() {
            seen.0.extend(trial.methods);
            seen.1 += usize::from(
                program
                    .input_paths()
                    .iter()
                    .any(|path| path.contains("[].")),
            );
        } else {
            seen.2 += 1;
        }
    });
    let (methods, partial, thrown) = &*SEEN.lock().unwrap();
    let unused = Vec::from_iter(
        own_methods(&types::ARRAY).filter(|method| !methods.contains(method.name())),
    );
    assert!(
        unused.is_empty(),
        "no program with a result used {unused:?}"
    );
    assert!(
        *partial > 200 && *thrown > 60,
        "{partial} results from a part, {thrown} exceptions"
    );
}
