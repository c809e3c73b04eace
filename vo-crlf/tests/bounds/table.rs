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
    fn nested(n, x, wrap) = VO.range(0, n).reduce(x, (inner, _) => wrap(inner));
    fn named(n, name) = VO.range(0, n).map(i => [name(i), i]).asArray.asObject;
    fn tree(operative, parameter) = {kind: 'combination', operative, parameter};
    fn call(target, name, parameter) = tree({kind: 'method', target, selector: {kind: 'value', value: name}}, parameter);
    let peg = rules => {lang: 'PEG', ast: {kind: 'grammar', rules}}.value();
";

#[rustfmt::skip]
pub const TABLE: &[(&str, Limit, Runaway)] = &[
    // Loops and recursion.
    ("tail loop", Steps, Text("fn f(n) = f(n + 1); f(0)")),
    ("self-application", Steps, Text("(f => f(f))(f => f(f))")),
    ("exponential recursion", Steps, Text("fn f(n) = if n == 0 then 1 else f(n - 1) + f(n - 1); f(99)")),
    ("deep recursion", Depth, Text("fn f(n) = 1 + f(n); f(0)")),
    ("recursion through a callback", Depth, Text("fn f(n) = [n].map(f); f(0)")),
    ("recursion through try", Depth, Text("fn f(n) = try f(n) catch f(n); f(0)")),
    ("exceptions in a loop", Steps, Text("forever(() => try 'a'.lenght catch 0)")),
    ("near names in a loop", Steps, Text("let o = VO.range(1000, 1300).map(n => ['aaaaaaaa' + n.asText, n]).asArray.asObject; forever(() => try o.aaaaaaaaXYZW catch 0)")),
    ("a document that runs itself", Depth, Text(r#"let d = VO.quote @ {"lang": "VO", "ast": {"kind": "combination", "parameter": [], "operative": {"kind": "method", "target": {"kind": "variable", "name": "d"}, "selector": {"kind": "value", "value": "value"}}}}; d.value()"#)),
    ("documents compiled in a loop", Steps, Text("let d = {lang: 'VO', ast: {kind: 'value', value: 1}}; forever(() => d.value())")),
    ("a document that shares its parts", Memory, Text("{lang: 'VO', ast: VO.range(0, 99).reduce({kind: 'value', value: 1}, (t, _) => {kind: 'method', target: t, selector: t})}.value()")),
    ("a chain of concatenations", Depth, Text("VO.range(0, 50000).reduce(1::plus, (f, _) => f.concatenate(1::plus))(0)")),
    ("deep recursion in a loop", Steps, Text("fn f(n) = if n == 0 then 0 else 1 + f(n - 1); forever(() => f(9000))")),
    ("methods of a class in a loop", Steps, Text("let s = VO.range(0); forever(() => [s.isTruthy, s.isTruthy, s.isTruthy])")),
    ("a document with a fault at every level", Steps, Text("let d = {lang: 'VO', ast: nested(2000, {}, t => tree({kind: 'value', value: 1}, [{}, t]))}; forever(() => d.compile())")),
    ("a document that repeats a long name", Steps, Text("let k = doubled('k', 18); let d = {lang: 'VO', ast: nested(300, {kind: 'variable', name: '$'}, t => call(t, 'property', [k]))}; forever(() => d.compile())")),
    ("a document that repeats many parameters", Steps, Text("let parameters = VO.range(0, 2000).map(n => 'p' + n.asText).asArray; {lang: 'VO', ast: nested(9000, {}, body => call({kind: 'variable', name: 'VO'}, 'lambda', {parameters, body}))}.value()")),
    // Growth.
    ("a string doubled", Memory, Text("doubled('ab', 99)")),
    ("an array doubled", Memory, Text("doubled([1], 99)")),
    ("an object that grows", Memory, Text("VO.range(0).reduce({}, (o, n) => o.append(n.asText, {a: n, b: n, c: n, d: n, e: n, f: n}))")),
    ("nested arrays, dropped", Memory, Text("fn f(a) = f([a]); f(0)")),
    ("nested objects, dropped", Memory, Text("fn f(a) = f({a}); f(0)")),
    ("a chain of closures, dropped", Memory, Text("fn f(g) = f(() => g); f(0)")),
    ("a chain of streams, dropped", Memory, Text("fn f(s) = f(s.skip(1).take(9)); f(VO.range(0))")),
    ("copying in a loop", Steps, Text("let a = doubled([[]], 14); forever(() => a.append(1))")),
    ("a replacement that multiplies", Memory, Text("let s = doubled('a', 18); s.replace('a', s)")),
    ("a join that multiplies", Memory, Text("let s = doubled('a', 18); doubled([s], 14).join(s)")),
    ("flattening shared arrays", Memory, Text("doubled([doubled([1], 15)], 15).flatten")),
    // Values that share structure.
    ("comparing shared structure", Steps, Text("shared(1) == shared(1)")),
    ("ordering shared structure", Steps, Text("VO.order(shared(1), shared(1))")),
    ("sorting shared structure", Steps, Text("[shared(1), shared(1)].sort")),
    ("unique on shared structure", Steps, Text("[shared(1), shared(1)].unique")),
    ("searching shared structure", Steps, Text("shared(1) in [shared(1)]")),
    ("the JSON of shared structure", Memory, Text("shared(doubled('a', 6)).asJSON")),
    ("printing shared structure", Memory, Text("shared(doubled('a', 6))")),
    ("displaying shared structure", Memory, Text("shared([x => x, doubled('a', 12)]).display")),
    ("the tuple of shared structure", Memory, Text("shared(1).asTuple")),
    ("the chains of shared structure", Memory, Text("shared(1).embeddedComponents")),
    ("the table of shared structure", Memory, Text("shared(1).asTable")),
    ("paths through shared structure", Steps, Text("shared(1).access(doubled([VO.each], 6)).count")),
    ("updating shared structure", Memory, Text("shared(1).update(doubled([VO.each], 6), x => 0)")),
    ("sorting in a loop", Steps, Text("let a = VO.range(0, 2000).map(n => n * 7919 % 2003).asArray; forever(() => a.sort)")),
    ("long names in a loop", Steps, Text("let k = doubled('k', 18); let o = {[k + 'a']: 1}; forever(() => o.get(k + 'a'))")),
    ("long names hashed again in a loop", Steps, Text("let k = doubled('k', 16); let o = named(16, i => k + i.asText); forever(() => o.append('a', 1))")),
    ("a large object searched in a loop", Steps, Text("let o = named(10000, i => i.asText); VO.range(0).count(n => (n * 7919 % 10007).asText in o)")),
    ("a fresh string indexed in a loop", Steps, Text("let s = doubled('é', 16); forever(() => (s + 'x')[4000])")),
    ("comparing deep values in a loop", Steps, Text("let a = nested(20000, 1, x => [x]); forever(() => a == a)")),
    ("scattered values read in a loop", Steps, Text("let a = VO.range(0, 300000).map(n => [[[[n * 7919371 % 1000003]]]]).asArray.sort; forever(() => a.count(x => x[0][0][0][0] < 0))")),
    ("writing shared structure", Steps, Text("shared(1).asJSON")),
    ("a write that fails, in a loop", Steps, Text("let a = doubled([1], 14).append(VO); forever(() => try a.asJSON catch 0)")),
    ("nested JSON read in a loop", Steps, Text("let s = doubled([[[[[[1]]]]]], 9).asJSON; forever(() => s.parseJSON)")),
    ("a read that fails, in a loop", Steps, Text("let s = doubled([[[[[[1]]]]]], 9).asJSON + 'x'; forever(() => s.parseJSON)")),
    // Numbers.
    ("a huge power", Digits, Text("9.power(9.power(9))")),
    ("repeated squaring", Digits, Text("fn f(x) = f(x * x); f(3)")),
    ("exponents far apart", Digits, Text("1e99999 + 1e-99999")),
    ("a huge exponent in text", Digits, Text("1e99999999999999999999")),
    ("a huge number of places", Digits, Text("1.toFixed(1e15)")),
    ("long products in a loop", Steps, Text("let x = 7.power(3000); forever(() => x * x)")),
    ("long quotients in a loop", Steps, Text("let x = 7.power(3000); let y = 3.power(3000); forever(() => x / y)")),
    ("long numbers printed in a loop", Steps, Text("let x = 7.power(100000); forever(() => x.asText)")),
    ("long numbers read in a loop", Steps, Text("let s = doubled('7', 16); forever(() => s.parseJSON)")),
    ("long numbers in messages", Steps, Text("let x = 7.power(100000); forever(() => try x.nothing catch 0)")),
    ("logarithms in a loop", Steps, Text("let x = 3; forever(() => x.ln)")),
    ("many long numbers in one write", Steps, Text("doubled([7.power(30000)], 14).asJSON")),
    ("many long numbers in one read", Steps, Text("let s = '[' + doubled(doubled('7', 16) + ',', 6) + '0]'; forever(() => s.parseJSON)")),
    // Patterns and time.
    ("a pattern that is slow to match", Steps, Text("let s = VO.range(0, 3000).map(n => n * n * n % 65521).asArray.asJSON; forever(() => s.matches('[0-4].{90}[5-9].{90}x'))")),
    ("patterns compiled in a loop", Steps, Text("VO.range(0).count(n => 'a'.matches('\\\\w{20}' + n.asText))")),
    ("a pattern replacement that multiplies", Memory, Text("let s = doubled('a', 16); s.replacePattern('', s)")),
    ("time zones in a loop", Steps, Text("let t = VO.timestamp('2024-01-01'); forever(() => t.inZone('Europe/Paris').asText)")),
    // Streams.
    ("an endless sum", Steps, Text("VO.range(0).sum")),
    ("an endless filter", Steps, Text("VO.repeat(1).filter(x => false).first")),
    ("endless empty streams", Steps, Text("VO.repeat([]).flatMap(x => x).first")),
    ("endless exceptions", Steps, Text("VO.range(0).map(x => x.nothing).dropErrors.first")),
    ("an endless result", Memory, Text("VO.range(0)")),
    ("an endless average", Steps, Text("VO.range(0).average")),
    ("the greatest of an endless stream", Steps, Text("VO.range(0).maxBy(x => x)")),
    ("an endless percentile", Memory, Text("VO.range(0).percentile(50)")),
    ("an endless sort", Memory, Text("VO.range(0).sort")),
    ("an endless chunk", Memory, Text("VO.range(0).chunks(1e30).first")),
    ("an endless join", Memory, Text("VO.repeat(doubled('a', 8)).join")),
    ("endless repeats of one value", Steps, Text("VO.repeat(1).unique.length")),
    ("endless distinct values", Memory, Text("let k = doubled('k', 8); VO.range(0).uniqueBy(n => n.asText + k).length")),
    ("an endless set to take away", Memory, Text("let k = doubled('k', 8); VO.range(0, 1).difference(VO.range(0).map(n => n.asText + k)).length")),
    ("endless keys counted", Memory, Text("let k = doubled('k', 6); VO.range(0).countBy(n => n.asText + k)")),
    ("an endless index", Memory, Text("let k = doubled('k', 6); VO.range(0).indexBy(n => n.asText + k)")),
    ("endless empty arrays flattened", Steps, Text("VO.repeat([]).flatten.first")),
    ("a chain of zipped streams, dropped", Memory, Text("fn f(s) = f(s.indexed.zip(s)); f(VO.range(0))")),
    ("streams zipped with themselves", Memory, Text("nested(99, VO.range(0), s => s.zip(s)).first")),
    // Sets, trees and formats.
    ("sets in a loop", Steps, Text("let a = VO.range(0, 2000).map(n => n * 7919 % 2003).asArray; forever(() => a.union(a).intersection(a).difference(a))")),
    ("a set of shared structure", Steps, Text("[shared(1)].union([shared(1)])")),
    ("the text of a key that shares its parts", Memory, Text("[1].countBy(_ => shared(doubled('a', 6)))")),
    ("pairs and chunks kept", Memory, Text("let a = doubled([1], 10); VO.range(0).map(_ => [a.indexed, a.chunks(1)])")),
    ("the descendants of shared structure", Memory, Text("shared(1).descendants")),
    ("merging shared structure", Memory, Text("let o = nested(99, {}, o => {a: o, b: o}); o.merge(o)")),
    ("a string repeated", Memory, Text("'ab'.repeat(1e30)")),
    ("a string padded at its start", Memory, Text("'a'.padStart(1e12, 'é')")),
    ("a string padded at its end", Memory, Text("'a'.padEnd(1e30)")),
    ("matches kept", Memory, Text("let s = doubled('a', 10); VO.range(0).map(_ => s.matchAll('()()()'))")),
    ("encoded texts kept", Memory, Text("let s = doubled('a', 8); VO.range(0).map(_ => s.base64Encode.base64Encode)")),
    ("percent signs encoded again", Steps, Text("fn f(s) = f(s.urlEncode); f('%')")),
    ("decoding in a loop", Steps, Text("let s = doubled('é', 10); let a = s.base64Encode; let b = s.urlEncode; forever(() => [a.base64Decode, b.urlDecode])")),
    ("hashing in a loop", Steps, Text("let s = doubled('a', 14); forever(() => [s.sha256, s.murmur3()])")),
    ("a number formatted with endless places", Digits, Text("1.format({places: 1e15})")),
    ("long numbers formatted and read in a loop", Steps, Text("let x = 1e9999; forever(() => x.format({group: ','}).parseNumber({group: ','}))")),
    ("shares with endless places", Digits, Text("1.allocate([1, 2], 1e15)")),
    ("shares in a loop", Steps, Text("let weights = VO.range(1, 1000).asArray; forever(() => 100.allocate(weights, 2))")),
    ("a huge rounded power", Digits, Text("9.power(9.power(9), 5)")),
    ("a huge fractional power", Digits, Text("9.power(1e9 + 0.5, 5)")),
    ("a root with many digits", Steps, Text("2.power(0.5, 90000)")),
    ("rounded powers in a loop", Steps, Text("let x = 1.0001; forever(() => [x.power(10950, 20), x.power(0.3, 20)])")),
    ("versions and networks in a loop", Steps, Text("let v = '1.0.0-' + doubled('a.', 5) + 'a'; let n = VO.network('::/0'); forever(() => [VO.version(v) < VO.version(v), n.contains('1:2:3:4:5:6:7:8')])")),
    ("a format that multiplies", Steps, Text("let p = doubled('%c', 10); forever(() => VO.fromEpoch(0).format(p))")),
    ("timestamps read and counted in a loop", Steps, Text("let s = '2024-03-31T12:00[Europe/Paris]'; forever(() => VO.parseTimestamp(s).startOf('year').until(VO.fromEpoch(0), 'months'))")),
    // Program text and input.
    ("nested parentheses", Nesting, Made(|| "(".repeat(100_000))),
    ("nested JSON input", Nesting, Input(|| "[".repeat(100_000))),
    ("nested JSON in a string", Nesting, Text("doubled('[', 15).parseJSON")),
    ("a long number in the input", Digits, Input(|| "7".repeat(200_000))),
    ("a chain too long to compile", Memory, Made(|| format!("a{}", " + a".repeat(300_000)))),
    ("a constant too large to fold", Memory, Made(|| format!("'aaaaaaaa'{}", format!(".replace('a', '{}')", "a".repeat(64)).repeat(40)))),
    // Other languages.
    ("lambda: omega", Steps, Document("lambda", r#"{"kind": "application", "operator": {"kind": "abstraction", "parameter": "x", "body": {"kind": "application", "operator": {"kind": "variable", "name": "x"}, "operand": {"kind": "variable", "name": "x"}}}, "operand": {"kind": "abstraction", "parameter": "x", "body": {"kind": "application", "operator": {"kind": "variable", "name": "x"}, "operand": {"kind": "variable", "name": "x"}}}}"#)),
    ("PEG: deep input", Depth, Text("peg({a: {kind: 'sequence', of: [{kind: 'anything'}, {kind: 'rule', name: 'a'}]}}).match('a', doubled('(', 16))")),
    ("PEG: matching in a loop", Steps, Text("let g = peg({a: {kind: 'star', expr: {kind: 'anything'}}}); let s = doubled('a', 10); forever(() => g.match('a', s))")),
    ("PEG: a grammar that shares its parts", Memory, Text("peg({a: VO.range(0, 99).reduce({kind: 'anything'}, (p, _) => {kind: 'sequence', of: [p, p]})})")),
    ("PEG: looking ahead from every position", Steps, Text("let any = {kind: 'anything'}; peg({a: {kind: 'star', expr: {kind: 'sequence', of: [{kind: 'suffix', expr: {kind: 'star', expr: any}}, any]}}}).match('a', doubled('a', 16))")),
    ("PEG: backtracking within one rule", Steps, Text("let any = {kind: 'anything'}; let twice = p => {kind: 'star', expr: {kind: 'alternative', of: [{kind: 'sequence', of: [any, p, {kind: 'fail'}]}, any]}}; peg({a: nested(12, any, twice)}).match('a', doubled('a', 7))")),
    ("PEG: a large grammar loaded in a loop", Steps, Text("let rules = {a: {kind: 'sequence', of: doubled([{kind: 'rule', name: 'DIGIT'}], 9)}}; forever(() => peg(rules))")),
    ("JSONLogic: a string doubled", Memory, Text(r#"let $ = doubled([0], 7); {lang: "JSONLogic", ast: {reduce: [{var: ""}, {cat: [{var: "accumulator"}, {var: "accumulator"}]}, "ab"]}}.value()"#)),
    ("JSONLogic: an array doubled", Memory, Text(r#"let $ = doubled([0], 7); {lang: "JSONLogic", ast: {reduce: [{var: ""}, {merge: [{var: "accumulator"}, {var: "accumulator"}]}, [1]]}}.value()"#)),
    ("JSONLogic: repeated squaring", Digits, Text(r#"let $ = doubled([0], 7); {lang: "JSONLogic", ast: {reduce: [{var: ""}, {"*": [{var: "accumulator"}, {var: "accumulator"}]}, 3]}}.value()"#)),
    ("JSONLogic: nested loops", Steps, Text(r#"let $ = shared(1); {lang: "JSONLogic", ast: VO.range(0, 60).reduce(true, (r, _) => {all: [{var: ""}, r]})}.value()"#)),
    ("JSONLogic: the text of deep arrays", Steps, Text(r#"let e = {lang: "JSONLogic", ast: {cat: {var: ""}}}.compile(); let a = nested(20000, 1, x => [x]); forever(() => e.evaluate(a))"#)),
    ("JSONLogic: loops compiled in a loop", Steps, Text(r#"let d = {lang: "JSONLogic", ast: nested(9, 1, r => {all: [[1], r]})}; forever(() => d.compile())"#)),
    ("JSONLogic: an endless path", Memory, Text(r#"{lang: "JSONLogic", ast: {var: doubled("a.", 21)}}.value()"#)),
    ("jq: deep recursion", Depth, Jq("def f: 1 + f; f")),
    ("jq: an endless loop", Steps, Jq("last(range(1e18))")),
    ("jq: a loop that catches", Steps, Jq("try last(repeat(1)) catch 0")),
    ("jq: elements in a loop", Steps, Jq("[range(1000)] as $a | last(range(1e18) | $a[])")),
    ("jq: descending shared structure", Steps, Jq("reduce range(99) as $n (1; [., .]) | last(..)")),
    ("jq: a long path set in a loop", Steps, Jq("[range(3000) | 0] as $p | last(range(1e18) | null | setpath($p; 1))")),
    ("jq: deep recursion in a loop", Steps, Jq("def f($n): if $n == 0 then 0 else 1 + f($n - 1) end; last(range(1e18) | f(5000))")),
    ("jq: an index far past the end", Memory, Jq("null | .[1e12] = 1")),
    ("jq: nested arrays, dropped", Memory, Jq("reduce range(1e18) as $n (0; [[[[.]]]])")),
    ("jq: an endless array", Memory, Jq("[repeat([[.]])]")),
    ("jq: a string repeated", Memory, Jq("\"x\" * 1e12")),
    ("jq: printing shared structure", Memory, Jq("reduce range(99) as $n (\"a\" * 64; [., .]) | tojson")),
];
