//! Programs and inputs that would never end or never fit, each with the limit that must stop it.

use vo_crlf::Limit::{self, Depth, Digits, Memory, Nesting, Steps};

pub enum Runaway {
    /// VO text, after [`PRELUDE`].
    Text(&'static str),
    /// VO text that is too long to write out.
    Made(fn() -> String),
    /// A language, and its `ast` as JSON.
    Document(&'static str, &'static str),
    /// A jq filter.
    Jq(&'static str),
    /// The JSON text of an input to the program `$`.
    Input(fn() -> String),
}

use Runaway::{Document, Input, Jq, Made, Text};

/// `shared(x)` has 2^100 leaves in 100 arrays. `doubled(x, n)` is `x` joined to itself `n` times over.
pub const PRELUDE: &str = "
    fn shared(leaf) = VO.range(0, 100).reduce(leaf, (a, _) => [a, a]);
    fn doubled(x, n) = if n == 0 then x else doubled(x + x, n - 1);
    fn forever(f) = VO.range(0).count(_ => VO.sequence(f(), true));
    let peg = rules => {lang: 'PEG', ast: {kind: 'grammar', rules}}.value();
";

pub const TABLE: &[(&str, Limit, Runaway)] = &[
    // Loops and recursion.
    ("tail loop", Steps, Text("fn f(n) = f(n + 1); f(0)")),
    ("self-application", Steps, Text("(f => f(f))(f => f(f))")),
    (
        "exponential recursion",
        Steps,
        Text("fn f(n) = if n == 0 then 1 else f(n - 1) + f(n - 1); f(99)"),
    ),
    ("deep recursion", Depth, Text("fn f(n) = 1 + f(n); f(0)")),
    (
        "recursion through a callback",
        Depth,
        Text("fn f(n) = [n].map(f); f(0)"),
    ),
    (
        "recursion through try",
        Depth,
        Text("fn f(n) = try f(n) catch f(n); f(0)"),
    ),
    (
        "exceptions in a loop",
        Steps,
        Text("forever(() => try 'a'.lenght catch 0)"),
    ),
    (
        "near names in a loop",
        Steps,
        Text(
            "let o = VO.range(1000, 1300).map(n => ['aaaaaaaa' + n.asText, n]).asArray.asObject; forever(() => try o.aaaaaaaaXYZW catch 0)",
        ),
    ),
    (
        "a document that runs itself",
        Depth,
        Text(
            r#"let d = VO.quote @ {"lang": "VO", "ast": {"kind": "combination", "parameter": [], "operative": {"kind": "method", "target": {"kind": "variable", "name": "d"}, "selector": {"kind": "value", "value": "value"}}}}; d.value()"#,
        ),
    ),
    (
        "documents compiled in a loop",
        Steps,
        Text("let d = {lang: 'VO', ast: {kind: 'value', value: 1}}; forever(() => d.value())"),
    ),
    (
        "a document that shares its parts",
        Memory,
        Text(
            "{lang: 'VO', ast: VO.range(0, 99).reduce({kind: 'value', value: 1}, (t, _) => {kind: 'method', target: t, selector: t})}.value()",
        ),
    ),
    (
        "a chain of concatenations",
        Depth,
        Text("VO.range(0, 50000).reduce(1::plus, (f, _) => f.concatenate(1::plus))(0)"),
    ),
    // Growth.
    ("a string doubled", Memory, Text("doubled('ab', 99)")),
    ("an array doubled", Memory, Text("doubled([1], 99)")),
    (
        "an object that grows",
        Memory,
        Text("VO.range(0).reduce({}, (o, n) => o.append(n.asText, n))"),
    ),
    (
        "nested arrays, dropped",
        Memory,
        Text("fn f(a) = f([a]); f(0)"),
    ),
    (
        "nested objects, dropped",
        Memory,
        Text("fn f(a) = f({a}); f(0)"),
    ),
    (
        "a chain of closures, dropped",
        Memory,
        Text("fn f(g) = f(() => g); f(0)"),
    ),
    (
        "a chain of streams, dropped",
        Memory,
        Text("fn f(s) = f(s.skip(1).take(9)); f(VO.range(0))"),
    ),
    (
        "copying in a loop",
        Steps,
        Text("let a = doubled([[]], 14); forever(() => a.append(1))"),
    ),
    (
        "a replacement that multiplies",
        Memory,
        Text("let s = doubled('a', 18); s.replace('a', s)"),
    ),
    (
        "a join that multiplies",
        Memory,
        Text("let s = doubled('a', 18); doubled([s], 14).join(s)"),
    ),
    (
        "flattening shared arrays",
        Memory,
        Text("doubled([doubled([1], 15)], 15).flatten"),
    ),
    // Values that share structure.
    (
        "comparing shared structure",
        Steps,
        Text("shared(1) == shared(1)"),
    ),
    (
        "ordering shared structure",
        Steps,
        Text("VO.order(shared(1), shared(1))"),
    ),
    (
        "sorting shared structure",
        Steps,
        Text("[shared(1), shared(1)].sort"),
    ),
    (
        "unique on shared structure",
        Steps,
        Text("[shared(1), shared(1)].unique"),
    ),
    (
        "searching shared structure",
        Steps,
        Text("shared(1) in [shared(1)]"),
    ),
    (
        "the JSON of shared structure",
        Memory,
        Text("shared(1).asJSON"),
    ),
    ("printing shared structure", Memory, Text("shared(1)")),
    (
        "displaying shared structure",
        Memory,
        Text("shared(x => x).display"),
    ),
    (
        "the tuple of shared structure",
        Memory,
        Text("shared(1).asTuple"),
    ),
    (
        "the chains of shared structure",
        Memory,
        Text("shared(1).embeddedComponents"),
    ),
    (
        "the table of shared structure",
        Memory,
        Text("shared(1).asTable"),
    ),
    (
        "paths through shared structure",
        Steps,
        Text("shared(1).access(doubled([VO.each], 6)).count"),
    ),
    (
        "updating shared structure",
        Memory,
        Text("shared(1).update(doubled([VO.each], 6), x => 0)"),
    ),
    (
        "sorting in a loop",
        Steps,
        Text("let a = VO.range(0, 2000).map(n => n * 7919 % 2003).asArray; forever(() => a.sort)"),
    ),
    (
        "long names in a loop",
        Steps,
        Text("let k = doubled('k', 18); let o = {[k + 'a']: 1}; forever(() => o.get(k + 'a'))"),
    ),
    // Numbers.
    ("a huge power", Digits, Text("9.power(9.power(9))")),
    (
        "repeated squaring",
        Digits,
        Text("fn f(x) = f(x * x); f(3)"),
    ),
    ("exponents far apart", Digits, Text("1e99999 + 1e-99999")),
    (
        "a huge exponent in text",
        Digits,
        Text("1e99999999999999999999"),
    ),
    ("a huge number of places", Digits, Text("1.toFixed(1e15)")),
    (
        "long products in a loop",
        Steps,
        Text("let x = 7.power(3000); forever(() => x * x)"),
    ),
    (
        "long quotients in a loop",
        Steps,
        Text("let x = 7.power(3000); let y = 3.power(3000); forever(() => x / y)"),
    ),
    (
        "long numbers printed in a loop",
        Steps,
        Text("let x = 7.power(100000); forever(() => x.asText)"),
    ),
    (
        "long numbers read in a loop",
        Steps,
        Text("let s = doubled('7', 16); forever(() => s.parseJSON)"),
    ),
    (
        "long numbers in messages",
        Steps,
        Text("let x = 7.power(100000); forever(() => try x.nothing catch 0)"),
    ),
    (
        "logarithms in a loop",
        Steps,
        Text("let x = 3; forever(() => x.ln)"),
    ),
    // Patterns and time.
    (
        "a pattern that is slow to match",
        Steps,
        Text(
            "let s = VO.range(0, 3000).map(n => n * n * n % 65521).asArray.asJSON; forever(() => s.matches('[0-4].{90}[5-9].{90}x'))",
        ),
    ),
    (
        "patterns compiled in a loop",
        Steps,
        Text("VO.range(0).count(n => 'a'.matches('\\\\w{20}' + n.asText))"),
    ),
    (
        "a pattern replacement that multiplies",
        Memory,
        Text("let s = doubled('a', 16); s.replacePattern('', s)"),
    ),
    (
        "time zones in a loop",
        Steps,
        Text("let t = VO.timestamp('2024-01-01'); forever(() => t.inZone('Europe/Paris').asText)"),
    ),
    // Streams.
    ("an endless sum", Steps, Text("VO.range(0).sum")),
    (
        "an endless filter",
        Steps,
        Text("VO.repeat(1).filter(x => false).first"),
    ),
    (
        "endless empty streams",
        Steps,
        Text("VO.repeat([]).flatMap(x => x).first"),
    ),
    (
        "endless exceptions",
        Steps,
        Text("VO.range(0).map(x => x.nothing).dropErrors.first"),
    ),
    ("an endless result", Memory, Text("VO.range(0)")),
    // Program text and input.
    ("nested parentheses", Nesting, Made(|| "(".repeat(100_000))),
    ("nested JSON input", Nesting, Input(|| "[".repeat(100_000))),
    (
        "nested JSON in a string",
        Nesting,
        Text("doubled('[', 15).parseJSON"),
    ),
    (
        "a long number in the input",
        Digits,
        Input(|| "7".repeat(200_000)),
    ),
    (
        "a constant too large to fold",
        Memory,
        Made(|| format!("'aaaaaaaa'{}", ".replace('a', 'aaaaaaaa')".repeat(40))),
    ),
    // Other languages.
    (
        "lambda: omega",
        Steps,
        Document(
            "lambda",
            r#"{"kind": "application",
        "operator": {"kind": "abstraction", "parameter": "x", "body": {"kind": "application", "operator": {"kind": "variable", "name": "x"}, "operand": {"kind": "variable", "name": "x"}}},
        "operand": {"kind": "abstraction", "parameter": "x", "body": {"kind": "application", "operator": {"kind": "variable", "name": "x"}, "operand": {"kind": "variable", "name": "x"}}}}"#,
        ),
    ),
    (
        "PEG: deep input",
        Depth,
        Text(
            "peg({a: {kind: 'sequence', of: [{kind: 'anything'}, {kind: 'rule', name: 'a'}]}}).match('a', doubled('(', 16))",
        ),
    ),
    (
        "PEG: matching in a loop",
        Steps,
        Text(
            "let g = peg({a: {kind: 'star', expr: {kind: 'anything'}}}); let s = doubled('a', 10); forever(() => g.match('a', s))",
        ),
    ),
    (
        "PEG: a grammar that shares its parts",
        Memory,
        Text(
            "peg({a: VO.range(0, 99).reduce({kind: 'anything'}, (p, _) => {kind: 'sequence', of: [p, p]})})",
        ),
    ),
    (
        "JSONLogic: a string doubled",
        Memory,
        Text(
            r#"let $ = doubled([0], 7); {lang: "JSONLogic", ast: {reduce: [{var: ""}, {cat: [{var: "accumulator"}, {var: "accumulator"}]}, "ab"]}}.value()"#,
        ),
    ),
    (
        "JSONLogic: an array doubled",
        Memory,
        Text(
            r#"let $ = doubled([0], 7); {lang: "JSONLogic", ast: {reduce: [{var: ""}, {merge: [{var: "accumulator"}, {var: "accumulator"}]}, [1]]}}.value()"#,
        ),
    ),
    (
        "JSONLogic: repeated squaring",
        Digits,
        Text(
            r#"let $ = doubled([0], 7); {lang: "JSONLogic", ast: {reduce: [{var: ""}, {"*": [{var: "accumulator"}, {var: "accumulator"}]}, 3]}}.value()"#,
        ),
    ),
    (
        "JSONLogic: nested loops",
        Steps,
        Text(
            r#"let $ = shared(1); {lang: "JSONLogic", ast: VO.range(0, 60).reduce(true, (r, _) => {all: [{var: ""}, r]})}.value()"#,
        ),
    ),
    ("jq: deep recursion", Depth, Jq("def f: 1 + f; f")),
    ("jq: an endless loop", Steps, Jq("last(range(1e18))")),
    (
        "jq: a loop that catches",
        Steps,
        Jq("try last(repeat(1)) catch 0"),
    ),
    ("jq: an endless array", Memory, Jq("[repeat(1)]")),
    ("jq: a string repeated", Memory, Jq("\"x\" * 1e12")),
    (
        "jq: printing shared structure",
        Memory,
        Jq("reduce range(99) as $n (1; [., .]) | tojson"),
    ),
];
