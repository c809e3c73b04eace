//! Each hint of a method, or of dispatch, gives a result when it is followed.
#![cfg(all(feature = "regex", feature = "time"))]

use vo_crlf::vo_expr::Program;
use vo_crlf::vo_methods::find_method;
use vo_crlf::{Context, Limit, Limits, Operand, Result, Value, value};

fn evaluate(source: &str) -> Result<Value> {
    Program::from_text(source)?.evaluate(&Value::Null)
}

/// What is wrong with a row: what was typed, the code in its hint, the mended program, and its result.
fn fault([typed, code, mended, result]: [&str; 4]) -> Option<String> {
    let hint = evaluate(typed)
        .err()
        .and_then(|error| error.hint().map(str::to_owned));
    if !hint
        .as_ref()
        .is_some_and(|hint| hint.contains(&format!("`{code}`")))
    {
        return Some(format!("{typed}: the hint {hint:?} lacks `{code}`"));
    }
    match evaluate(mended) {
        Ok(value) if value == result.parse::<Value>().unwrap() => None,
        other => Some(format!("{mended}: {other:?}, not {result}")),
    }
}

fn assert_none(faults: impl Iterator<Item = String>) {
    let faults = Vec::from_iter(faults);
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// The target, names from other languages, their arguments, the hint's code, that code filled in, and the result.
#[rustfmt::skip]
const FOREIGN: &[[&str; 6]] = &[
    ["[1, 5]", "exists some", "(x => x > 3)", ".any(predicate)", ".any(x => x > 3)", "true"],
    ["[1, 5]", "every forall", "(x => x > 3)", ".all(predicate)", ".all(x => x > 3)", "false"],
    ["[1, 5]", "where select", "(x => x > 3)", ".filter(predicate)", ".filter(x => x > 3)", "[5]"],
    ["[1, 5]", "exists_one existsOne", "(x => x > 3)", ".count(predicate) == 1", ".count(x => x > 3) == 1", "true"],
    ["[1, 5]", "fold inject", "(0, (a, x) => a + x)", ".reduce(initial, function)", ".reduce(0, (a, x) => a + x)", "6"],
    ["[1, 5]", "size len", "()", ".length", ".length", "2"],
    ["[1, 5]", "size", "", ".length", ".length", "2"],
    ["[1, 5]", "includes has", "(5)", ".contains(element)", ".contains(5)", "true"],
    ["[1, 5]", "push", "(6)", ".append(element)", ".append(6)", "[1, 5, 6]"],
    ["[1, 5]", "concat", "([6])", ".concatenate(other)", ".concatenate([6])", "[1, 5, 6]"],
    ["[1, 5]", "drop", "(1)", ".skip(count)", ".skip(1)", "[5]"],
    ["[1, 5]", "head", "", ".first", ".first", "1"],
    ["[1, 5]", "set with", "(0, 7)", ".update([index], old => value)", ".update([0], old => 7)", "[7, 5]"],
    ["[1, 5]", "reversed toReversed", "()", ".reverse", ".reverse", "[5, 1]"],
    ["[1, 5]", "orderBy sort_by", "(x => -x)", ".sortBy(key)", ".sortBy(x => -x)", "[5, 1]"],
    ["[1, 5]", "group_by", "(x => x % 2)", ".groupBy(key)", ".groupBy(x => x % 2)", "[[1, 5]]"],
    ["[5, 1]", "sorted toSorted", "()", ".sort", ".sort", "[1, 5]"],
    ["[1, 1]", "distinct uniq", "", ".unique", ".unique", "[1]"],
    ["[[1], [2]]", "flat", "()", ".flatten", ".flatten", "[1, 2]"],
    ["[['a', 1]]", "fromEntries from_entries", "", ".asObject", ".asObject", r#"{"a": 1}"#],
    ["VO.range(0, 3)", "exists some", "(x => x > 1)", ".any(test)", ".any(x => x > 1)", "true"],
    ["VO.range(0, 3)", "every forall", "(x => x > 1)", ".all(test)", ".all(x => x > 1)", "false"],
    ["VO.range(0, 3)", "where select", "(x => x > 1)", ".filter(test)", ".filter(x => x > 1)", "[2]"],
    ["VO.range(0, 3)", "fold inject", "(0, (a, x) => a + x)", ".reduce(initial, function)", ".reduce(0, (a, x) => a + x)", "3"],
    ["VO.range(0, 3)", "toArray toList collect", "()", ".asArray", ".asArray", "[0, 1, 2]"],
    ["VO.range(0, 3)", "drop", "(2)", ".skip(count)", ".skip(2)", "[2]"],
    ["'Abc'", "size len", "()", ".length", ".length", "3"],
    ["'Abc'", "substring", "(1, 2)", ".slice(from, upto)", ".slice(1, 2)", r#""b""#],
    ["'Abc'", "charAt", "(1)", ".slice(index, index + 1)", ".slice(1, 1 + 1)", r#""b""#],
    ["'Abc'", "concat", "('d')", ".concatenate(other)", ".concatenate('d')", r#""Abcd""#],
    ["'Abc'", "includes", "('b')", ".contains(part)", ".contains('b')", "true"],
    ["'Abc'", "startswith", "('A')", ".startsWith(prefix)", ".startsWith('A')", "true"],
    ["'Abc'", "endswith", "('A')", ".endsWith(suffix)", ".endsWith('A')", "false"],
    ["'Abc'", "toLowerCase lowerAscii ascii_downcase", "()", ".lower", ".lower", r#""abc""#],
    ["'Abc'", "toUpperCase upperAscii ascii_upcase", "()", ".upper", ".upper", r#""ABC""#],
    ["'Abc'", "replaceAll", "('b', '')", ".replace(part, replacement)", ".replace('b', '')", r#""Ac""#],
    ["'Abc'", "test", "('b')", ".matches(pattern)", ".matches('b')", "true"],
    ["'Abc'", "match", "('b(.)')", ".captures(pattern)", ".captures('b(.)')", r#"["bc", "c"]"#],
    ["'Abc'", "gsub", "('[a-z]', '')", ".replacePattern(pattern, replacement)", ".replacePattern('[a-z]', '')", r#""A""#],
    ["' a'", "strip", "()", ".trim", ".trim", r#""a""#],
    ["'12'", "toNumber tonumber parseFloat", "()", ".asNumber", ".asNumber", "12"],
    ["'12'", "fromjson", "", ".parseJSON", ".parseJSON", r#"{"ok": true, "value": 12}"#],
    ["{a: 1}", "keys", "()", ".names()", ".names()", r#"["a"]"#],
    ["{a: 1}", "keys", "", ".names()", ".names()", r#"["a"]"#],
    ["{a: 1}", "names", "", ".names()", ".names()", r#"["a"]"#],
    ["{a: 1}", "size len length", "()", ".names().length", ".names().length", "1"],
    ["{a: 1}", "length", "", ".names().length", ".names().length", "1"],
    ["{a: 1}", "items", "()", ".entries()", ".entries()", r#"[["a", 1]]"#],
    ["{a: 1}", "has hasOwnProperty containsKey", "('a')", ".hasProperty(name)", ".hasProperty('a')", "true"],
    ["{a: 1}", "set put", "('a', 2)", ".append(name, value)", ".append('a', 2)", r#"{"a": 2}"#],
    ["{a: 1}", "omit delete remove", "('a')", ".without(names)", ".without('a')", "{}"],
    ["{a: 1}", "pick", "('a')", ".extract(names)", ".extract('a')", r#"{"a": 1}"#],
    ["{a: 1}", "toString", "()", ".asText()", ".asText()", r#""{\"a\":1}""#],
    ["2.5", "toString tostring string str", "()", ".asText", ".asText", r#""2.5""#],
    ["2.5", "stringify tojson", "()", ".asJSON", ".asJSON", r#""2.5""#],
    ["2.5", "ceil", "()", ".ceiling", ".ceiling", "3"],
    ["2.5", "pow", "(2)", ".power(exponent, digits)", ".power(2, 3)", "6.25"],
    ["2.5", "mod", "(2)", ".remainder(divisor)", ".remainder(2)", "0.5"],
    ["VO.timestamp('1970-01-02')", "unix", "()", ".epochSeconds", ".epochSeconds", "86400"],
    ["[1, 5]", "avg mean", "", ".average", ".average", "3"],
    ["[1, 5]", "median", "", ".percentile(50)", ".percentile(50)", "3"],
    ["[1, 5]", "max_by", "(x => -x)", ".maxBy(key)", ".maxBy(x => -x)", "1"],
    ["[1, 5]", "min_by", "(x => -x)", ".minBy(key)", ".minBy(x => -x)", "5"],
    ["[1, 5]", "enumerate withIndex entries", "()", ".indexed", ".indexed", "[[0, 1], [1, 5]]"],
    ["[1, 5]", "chunk chunked batched", "(1)", ".chunks(size)", ".chunks(1)", "[[1], [5]]"],
    ["[1, 5]", "tally frequencies", "()", ".countBy(key)", ".countBy(x => x)", r#"{"1": 1, "5": 1}"#],
    ["[1, 5]", "keyBy associateBy", "(x => x)", ".indexBy(key)", ".indexBy(x => x)", r#"{"1": 1, "5": 5}"#],
    ["[1, 5]", "distinctBy uniqBy unique_by", "(x => 0)", ".uniqueBy(key)", ".uniqueBy(x => 0)", "[1]"],
    ["[1, 5]", "intersect", "([5])", ".intersection(other)", ".intersection([5])", "[5]"],
    ["[1, 5]", "except subtract minus", "([5])", ".difference(other)", ".difference([5])", "[1]"],
    ["[1]", "recurse", "()", ".descendants", ".descendants", "[[1], 1]"],
    ["VO.range(0, 3)", "avg mean", "", ".average", ".average", "1"],
    ["VO.range(0, 3)", "size len", "()", ".length", ".length", "3"],
    ["VO.range(0, 3)", "nth value", "(1)", ".get(index, default)", ".get(1, null)", "1"],
    ["VO.range(0, 3)", "distinct uniq", "", ".unique", ".unique", "[0, 1, 2]"],
    ["{a: 1}", "deepMerge mergeDeep", "({a: 2})", ".merge(other)", ".merge({a: 2})", r#"{"a": 2}"#],
    ["'7'", "padLeft rjust lpad", "(2, '0')", ".padStart(length, fill)", ".padStart(2, '0')", r#""07""#],
    ["'7'", "padRight ljust rpad", "(2, '0')", ".padEnd(length, fill)", ".padEnd(2, '0')", r#""70""#],
    ["'ab'", "findall findAll scan", "('.')", ".matchAll(pattern)", ".matchAll('.')", r#"[["a"], ["b"]]"#],
    ["'f'", "btoa b64encode toBase64", "()", ".base64Encode", ".base64Encode", r#""Zg==""#],
    ["'Zg=='", "atob b64decode fromBase64", "()", ".base64Decode", ".base64Decode", r#""f""#],
    ["' '", "encodeURIComponent urlencode", "()", ".urlEncode", ".urlEncode", r#""%20""#],
    ["'%20'", "decodeURIComponent urldecode unquote", "()", ".urlDecode", ".urlDecode", r#"" ""#],
    ["''", "hash hashCode", "()", ".murmur3(seed)", ".murmur3(0)", "0"],
    ["1234", "toLocaleString", "()", ".format(options)", ".format({group: ','})", r#""1,234""#],
    ["VO", "semver", "('1')", "VO.version(text)", ".version('1').major", "1"],
    ["VO", "cidr ip", "('::1')", "VO.network(text)", ".network('::1').asText", r#""::1/128""#],
    ["VO.network('::/0')", "containsIP containsCIDR", "('::1')", ".contains(address)", ".contains('::1')", "true"],
    ["VO", "strptime parseDate", "('2024', '%Y')", "VO.parseTimestamp(text, options)", ".parseTimestamp('2024', {format: '%Y'}).year", "2024"],
    ["VO", "fromtimestamp fromUnixTime", "(0)", "VO.fromEpoch(count, unit)", ".fromEpoch(0, 'seconds').year", "1970"],
    ["VO.fromEpoch(90)", "strftime", "('%Y')", ".format(pattern)", ".format('%Y')", r#""1970""#],
    ["VO.fromEpoch(90)", "truncate truncatedTo", "('minute')", ".startOf(unit)", ".startOf('minute').epochSeconds", "60"],
    ["VO.fromEpoch(90)", "diff", "(VO.fromEpoch(0))", ".until(other, unit)", ".until(VO.fromEpoch(0), 'seconds')", "-90"],
];

#[test]
fn a_name_from_another_language_leads_to_ours() {
    assert_none(
        FOREIGN
            .iter()
            .flat_map(|&[target, names, arguments, code, call, result]| {
                names.split(' ').filter_map(move |name| {
                    fault([
                        &format!("{target}.{name}{arguments}"),
                        code,
                        &format!("{target}{call}"),
                        result,
                    ])
                })
            }),
    );
}

#[rustfmt::skip]
const MISTAKES: &[[&str; 4]] = &[
    // A method that the class lacks.
    ["'12.5' * 5", ".asNumber", "'12.5'.asNumber * 5", "62.5"],
    ["' 12' / 4", ".parseNumber()", "' 12'.parseNumber() / 4", "3"],
    ["'2024-02-29'.year", "VO.timestamp(text)", "VO.timestamp('2024-02-29').year", "2024"],
    ["'2024-02-29' - VO.duration('P1D')", "VO.timestamp(text)", "(VO.timestamp('2024-02-29') - VO.duration('P1D')).day", "28"],
    ["75001.startsWith('75')", ".asText", "75001.asText.startsWith('75')", "true"],
    ["[1, 5].takeWhile(x => x < 3)", ".asStream", "[1, 5].asStream.takeWhile(x => x < 3)", "[1]"],
    ["VO.range(0, 3).extract(1, 2)", ".asArray", "VO.range(0, 3).asArray.extract(1, 2)", "[1]"],
    ["let x = {when: () => 1}; x.when()", "(x.when)(…)", "let x = {when: () => 1}; (x.when)()", "1"],
    ["{total: 1}.total()", r#"["total"]"#, r#"{total: 1}["total"]"#, "1"],
    ["null + 1", "??", "(null ?? 0) + 1", "1"],
    ["null.length", "?.", "null?.length", "null"],
    ["{a: 1}.zip", "?.", "{a: 1}?.zip", "null"],
    ["{a: 1}['zip']", "get(name, default)", "{a: 1}.get('zip', 0)", "0"],
    // An argument of the wrong class.
    ["1 + null", "??", "1 + (null ?? 0)", "1"],
    ["5 * '12.5'", ".asNumber", "5 * '12.5'.asNumber", "62.5"],
    ["'a1'.contains(1)", ".asText", "'a1'.contains(1.asText)", "true"],
    ["'12' + 5", ".asText", "'12' + 5.asText", r#""125""#],
    ["'12' + 5", ".asNumber", "'12'.asNumber + 5", "17"],
    ["'a'.append('b')", "+", "'a' + 'b'", r#""ab""#],
    ["[1].map(1)", "x => x", "[1].map(x => x)", "[1]"],
    ["[1].filter(1)", "x => x != null", "[1].filter(x => x != null)", "[1]"],
    ["[1].flatMap(1)", "x => [x]", "[1].flatMap(x => [x])", "[1]"],
    ["[7, 8]['1']", ".asNumber", "[7, 8]['1'.asNumber]", "8"],
    ["[7, 8].get('1')", ".asNumber", "[7, 8].get('1'.asNumber)", "8"],
    [
        "let key = s => s.take(1); ['ab', 'b', 'ac'].groupBy(key)['a']",
        ".indexBy(group => key(group.first))",
        "let key = s => s.take(1); ['ab', 'b', 'ac'].groupBy(key).indexBy(group => key(group.first))['a']",
        r#"["ab", "ac"]"#,
    ],
    ["{[1]: 2}", ".asText", "{[1.asText]: 2}", r#"{"1": 2}"#],
    ["'1' < 2", "VO.order", "VO.order('1', 2)", r#""more""#],
    // Callbacks.
    ["[1, 2].reduce((total, x) => total + x, 0)", ".reduce(0, (total, x) => total + x)", "[1, 2].reduce(0, (total, x) => total + x)", "3"],
    ["VO.range(1, 3).reduce((total, x) => total + x, 0)", ".reduce(0, (total, x) => total + x)", "VO.range(1, 3).reduce(0, (total, x) => total + x)", "3"],
    ["[1, 2].reduce((total, x) => total + x)", "reduce(initial: Value, function: Combiner)", "[1, 2].reduce(0, (total, x) => total + x)", "3"],
    ["[{price: 2}].sum(x => x.price)", ".map(function).sum", "[{price: 2}].map(x => x.price).sum", "2"],
    ["[{price: 2}].sum", ".map(x => x.price).sum", "[{price: 2}].map(x => x.price).sum", "2"],
    ["['ab'].sum(s => s.length)", ".map(function).sum", "['ab'].map(s => s.length).sum", "2"],
    ["[].max(x => -x)", ".maxBy(key)", "[1, 2].maxBy(x => -x)", "1"],
    ["[1, 2].sum(x => x * x)", ".map(function).sum", "[1, 2].map(x => x * x).sum", "5"],
    ["VO.range(1, 3).sum(x => x * x)", ".map(function).sum", "VO.range(1, 3).map(x => x * x).sum", "5"],
    ["[{a: 2}, {a: 1}].sort((p, q) => p.a - q.a)", ".sortBy(x => key)", "[{a: 2}, {a: 1}].sortBy(x => x.a)", r#"[{"a": 1}, {"a": 2}]"#],
    ["[1, 2].sort((p, q) => q - p)", ".reverse", "[1, 2].sortBy(x => x).reverse", "[2, 1]"],
    ["[1, 2].max(x => -x)", ".maxBy(key)", "[1, 2].maxBy(x => -x)", "1"],
    ["[1, 2].min(x => -x)", ".minBy(key)", "[1, 2].minBy(x => -x)", "2"],
    ["[1, 2].first(x => x > 1)", ".find(predicate)", "[1, 2].find(x => x > 1)", "2"],
    ["VO.range(0).first(x => x > 1)", ".find(predicate)", "VO.range(0).find(x => x > 1)", "2"],
    ["[1, 2, 3].last(x => x < 3)", ".reverse.find(predicate)", "[1, 2, 3].reverse.find(x => x < 3)", "2"],
    ["[1, 2].length(x => x > 1)", ".count(predicate)", "[1, 2].count(x => x > 1)", "1"],
    ["[1, 3].unique(x => x % 2)", ".uniqueBy(key)", "[1, 3].uniqueBy(x => x % 2)", "[1]"],
    ["['a'].any", "any(x => x != null)", "['a'].any(x => x != null)", "true"],
    ["[1].flatMap(x => x)", "map", "[1].map(x => x)", "[1]"],
    // Arrays and objects.
    ["[1, 2, 3].take(10)", ".limit(10)", "[1, 2, 3].limit(10)", "[1, 2, 3]"],
    ["'abc'.take(10)", ".slice(0, 10)", "'abc'.slice(0, 10)", r#""abc""#],
    ["[1, 2].extract(1, 9)", ".slice(from, upto)", "[1, 2].slice(1, 9)", "[2]"],
    ["[1, 2].extract(1)", "(from, upto)", "[1, 2].extract(1, 2)", "[2]"],
    ["[1, 2].extract(1)", "([from, upto])", "[1, 2].extract([1, 2])", "[2]"],
    ["[1, 2].extract(1)", "({from, upto})", "[1, 2].extract({from: 1, upto: 2})", "[2]"],
    ["{}.append('a')", "(name, value)", "{}.append('a', 1)", r#"{"a": 1}"#],
    ["{}.append('a')", "([name, value])", "{}.append(['a', 1])", r#"{"a": 1}"#],
    ["[].first", ".isEmpty", "if [].isEmpty then 0 else [].first", "0"],
    ["['1', '2'].sum", "join", "['1', '2'].join", r#""12""#],
    ["['1', '2'].sum", ".map(x => x.asNumber)", "['1', '2'].map(x => x.asNumber).sum", "3"],
    ["[1, null].sum", ".filter(x => x != null)", "[1, null].filter(x => x != null).sum", "1"],
    ["[1, 2].join('-')", ".map(x => x.asText)", "[1, 2].map(x => x.asText).join('-')", r#""1-2""#],
    ["['a', 'b'].asString", "join", "['a', 'b'].join", r#""ab""#],
    ["[{id: 7}]['7']", ".indexBy(key)", "[{id: 7}].indexBy(x => x.id)['7']", r#"{"id": 7}"#],
    ["[1, 3].indexBy(x => x % 2)", ".uniqueBy(key).indexBy(key)", "let key = x => x % 2; [1, 3].uniqueBy(key).indexBy(key)", r#"{"1": 1}"#],
    ["[1, 3].indexBy(x => x % 2)", ".groupBy(key).indexBy(group => key(group.first))", "let key = x => x % 2; [1, 3].groupBy(key).indexBy(group => key(group.first))", r#"{"1": [1, 3]}"#],
    ["[1, '1'].countBy(x => x)", ".asText", "[1, '1'].countBy(x => x.asText)", r#"{"1": 2}"#],
    ["[1, '1'].countBy(x => x)", ".asJSON", "[1, '1'].countBy(x => x.asJSON).values()", "[1, 1]"],
    ["[1, 3].average(x => 2 * x)", ".map(function).average", "[1, 3].map(x => 2 * x).average", "4"],
    ["[{price: 2}].average", ".map(x => x.price)", "[{price: 2}].map(x => x.price).average", "2"],
    ["VO.range(1, 3).max(x => -x)", ".maxBy(key)", "VO.range(1, 3).maxBy(x => -x)", "1"],
    ["VO.range(1, 3).min(x => -x)", ".minBy(key)", "VO.range(1, 3).minBy(x => -x)", "2"],
    ["VO.range(1, 3).unique(x => 0)", ".uniqueBy(key)", "VO.range(1, 3).uniqueBy(x => 0)", "[1]"],
    ["VO.range(1, 3).last(x => x < 2)", ".filter(test).last", "VO.range(1, 3).filter(x => x < 2).last", "1"],
    ["1.005.allocate([1], 2)", ".round(2)", "1.005.round(2).allocate([1], 2)", "[1.01]"],
    ["3.allocate(3, 0)", "[1, 1, 1]", "3.allocate([1, 1, 1], 0)", "[1, 1, 1]"],
    // Numbers in text.
    ["'09'.asNumber", ".parseNumber()", "'09'.parseNumber()", "9"],
    ["' +1.5' * 2", ".parseNumber()", "' +1.5'.parseNumber() * 2", "3"],
    ["'1,234.5'.asNumber", r#".parseNumber({group: ","})"#, r#"'1,234.5'.parseNumber({group: ","})"#, "1234.5"],
    ["'1,5'.asNumber", r#".parseNumber({decimal: ","})"#, r#"'1,5'.parseNumber({decimal: ","})"#, "1.5"],
    ["'1,234'.parseNumber()", r#".parseNumber({group: ","})"#, r#"'1,234'.parseNumber({group: ","})"#, "1234"],
    ["'1,234'.parseNumber()", r#".parseNumber({decimal: ","})"#, r#"'1,234'.parseNumber({decimal: ","})"#, "1.234"],
    ["'1 234,5'.parseNumber()", r#".parseNumber({decimal: ",", group: " "})"#, r#"'1 234,5'.parseNumber({decimal: ",", group: " "})"#, "1234.5"],
    ["'1.234'.parseNumber({group: '.'})", r#"{decimal: ",", group: "."}"#, r#"'1.234'.parseNumber({decimal: ",", group: "."})"#, "1234"],
    ["'1,5'.parseNumber(',')", r#"{decimal: ",", group: "."}"#, r#"'1,5'.parseNumber({decimal: ",", group: "."})"#, "1.5"],
    ["1234.format(2)", r#"{places: 2, group: ","}"#, r#"1234.format({places: 2, group: ","})"#, r#""1,234.00""#],
    // Patterns.
    ["'a1'.matches('^(?=.*[0-9])(?!x)')", "s.matches(a) && !s.matches(b)", "let s = 'a1'; s.matches('[0-9]') && !s.matches('^x')", "true"],
    ["'x=1'.captures('(?<==).')", ".captures(pattern)", "'x=1'.captures('=(.)')[1]", r#""1""#],
    [r"'aa'.matches('(.)\\1')", ".captures(pattern)", "let m = 'aa'.captures('(.)(.)'); m[1] == m[2]", "true"],
    ["'f(x'.matches('f(')", r"\\", r"'f(x'.matches('f\\(')", "true"],
    ["'a'.matches('^a{1,9000000}$')", ".length", "'a'.matches('^a+$') && 'a'.length <= 9000000", "true"],
    ["'a'.replacePattern('a', '$USD')", "$$", "'a'.replacePattern('a', '$$USD')", r#""$USD""#],
    ["'a'.replacePattern('a', '${')", "$$", "'a'.replacePattern('a', '$${')", r#""${""#],
    ["'a'.replacePattern('(a)', '$10')", "${1}", "'a'.replacePattern('(a)', '${1}0')", r#""a0""#],
    // Time.
    ["VO.timestamp(1700000000)", "VO.fromEpoch(seconds)", "VO.fromEpoch(1700000000).asText", r#""2023-11-14T22:13:20Z""#],
    ["VO.fromEpoch(1700000000000)", r#"VO.fromEpoch(count, "milliseconds")"#, r#"VO.fromEpoch(1700000000000, "milliseconds").year"#, "2023"],
    ["VO.parseTimestamp('1700000000')", "VO.fromEpoch(text.asNumber)", "VO.fromEpoch('1700000000'.asNumber).year", "2023"],
    ["VO.timestamp('20240229T0930Z')", "VO.parseTimestamp(text)", "VO.parseTimestamp('20240229T0930Z').hour", "9"],
    ["VO.parseTimestamp('01/02/2024')", r#"{format: "%d/%m/%Y"}"#, r#"VO.parseTimestamp('01/02/2024', {format: "%d/%m/%Y"}).month"#, "2"],
    ["VO.parseTimestamp('1.2.2024')", r#"{format: "%m.%d.%Y"}"#, r#"VO.parseTimestamp('1.2.2024', {format: "%m.%d.%Y"}).month"#, "1"],
    ["VO.parseTimestamp('01/02/2024', '%d/%m/%Y')", r#"{format: "%d/%m/%Y"}"#, r#"VO.parseTimestamp('01/02/2024', {format: "%d/%m/%Y"}).day"#, "1"],
    ["VO.parseTimestamp('May 4, 2024')", r#"{format: "%B %d, %Y"}"#, r#"VO.parseTimestamp('May 4, 2024', {format: "%B %d, %Y"}).day"#, "4"],
    ["VO.parseTimestamp('2024-05-04 10:00')", r#"{zone: "Europe/Paris"}"#, r#"VO.parseTimestamp('2024-05-04 10:00', {zone: "Europe/Paris"}).hour"#, "10"],
    ["VO.parseTimestamp('69', {format: '%y'})", "firstYear: 1970", "VO.parseTimestamp('69', {format: '%y', firstYear: 1970}).year", "2069"],
    ["VO.parseTimestamp('2024-03-31T02:30[Europe/Paris]')", r#"disambiguation: "later""#, r#"VO.parseTimestamp('2024-03-31T02:30[Europe/Paris]', {disambiguation: "later"}).hour"#, "3"],
    ["VO.fromEpoch(0).until('1971-01-01', 'years')", "VO.timestamp(text)", "VO.fromEpoch(0).until(VO.timestamp('1971-01-01'), 'years')", "1"],
    ["VO.timestamp('2026-03-01') - VO.timestamp('2008-03-01') >= VO.duration('P18Y')", r#"start.until(end, "years")"#, r#"VO.timestamp('2008-03-01').until(VO.timestamp('2026-03-01'), "years") >= 18"#, "true"],
    ["VO.duration(90)", r#"VO.duration("PT1S") * seconds"#, r#"(VO.duration("PT1S") * 90).asMinutes"#, "1.5"],
    ["VO.timestamp('2024-02-28') + 1", r#"VO.duration("P1D")"#, r#"(VO.timestamp('2024-02-28') + VO.duration("P1D")).day"#, "29"],
    ["VO.timestamp('2024-02-28') - 'P1D'", "VO.duration(text)", "(VO.timestamp('2024-02-28') - VO.duration('P1D')).day", "27"],
    ["VO.timestamp('2024-02-28') - '2024-02-01'", "VO.timestamp(text)", "(VO.timestamp('2024-02-28') - VO.timestamp('2024-02-01')).asDays", "27"],
    ["VO.timestamp('2024-02-28').inZone(2)", r#""+02:00""#, r#"VO.timestamp('2024-02-28').inZone("+02:00").hour"#, "2"],
    [
        "VO.timestamp('2026-03-01') - VO.timestamp('2008-03-01') >= VO.duration('P18Y')",
        "start + duration <= end",
        "VO.timestamp('2008-03-01') + VO.duration('P18Y') <= VO.timestamp('2026-03-01')",
        "true",
    ],
    ["VO.duration('P1M').asDays", "t + duration - t", "let t = VO.timestamp('2024-02-01'); (t + VO.duration('P1M') - t).asDays", "29"],
    // Streams, paths, casts and chains.
    ["VO.range(0, 0).first", "find(x => true)", "VO.range(0, 0).find(x => true)", "null"],
    ["VO.range(1, 2, 0)", "VO.repeat(x)", "VO.repeat(1).take(2)", "[1, 1]"],
    ["VO.range(0, 1).concatenate(9)", "[x]", "VO.range(0, 1).concatenate([9])", "[0, 9]"],
    ["VO.range(0, 1).flatMap(x => x)", "[x]", "VO.range(0, 1).flatMap(x => [x])", "[0]"],
    ["VO.range(0, 1).flatMap(x => null)", "[]", "VO.range(0, 1).flatMap(x => [])", "[]"],
    ["[1].access([true])", "VO.each", "[1].access([VO.each])", "[1]"],
    ["[1, 2].access([true])", "{from, upto}", "[1, 2].access([{from: 0, upto: 1}])", "[[1]]"],
    ["1.access(['a'])", "tryAccess", "1.tryAccess(['a'])", "[]"],
    ["1.update(['a'], x => 2)", "tryUpdate", "1.tryUpdate(['a'], x => 2)", "1"],
    ["VO.cast(VO.Number, 'a')", "VO.maybeCast", "VO.maybeCast(VO.Number, 'a')", "[]"],
    ["1.totalEq('1')", "VO.eq", "VO.eq(1, '1')", "[]"],
    ["1.totalOrder('1')", "VO.order", "VO.order(1, '1')", r#""less""#],
    ["{a: 1}.chain('zip')", "embeddedComponents()", "{a: 1}.embeddedComponents()", r#"["a"]"#],
];

#[test]
fn following_a_hint_gives_a_result() {
    assert_none(MISTAKES.iter().copied().filter_map(fault));
}

/// What was typed, and a program in which the hint's examples stand for `%`.
#[rustfmt::skip]
const EXAMPLES: &[[&str; 2]] = &[
    ["VO.timestamp('today')", "VO.timestamp(%)"],
    ["VO.duration('30d')", "VO.duration(%)"],
    ["VO.timestamp('2024-01-01').inZone('Mars')", "VO.timestamp('2024-01-01').inZone(%)"],
    ["VO.version('1.02')", "VO.version(%)"],
    ["VO.network('localhost')", "VO.network(%)"],
    ["VO.network('10.1.2.3/8')", "VO.network(%)"],
    ["VO.fromEpoch(0, 'ms')", "VO.fromEpoch(0, %)"],
    ["VO.fromEpoch(0).startOf('decade')", "VO.fromEpoch(0).startOf(%)"],
    ["VO.fromEpoch(0).format('YYYY')", "VO.fromEpoch(0).format(%)"],
    ["VO.fromEpoch(0).format('%i')", "VO.fromEpoch(0).format(%)"],
    ["1.5.round(0, 'nearest')", "1.5.round(0, %)"],
    ["{}.chain('a..b')", r#"{a: {"b.c": [1]}}.chain('a.%.0')"#],
];

#[test]
fn the_texts_that_a_hint_quotes_are_accepted() {
    for [typed, mended] in EXAMPLES {
        let error = evaluate(typed).unwrap_err();
        let examples = Vec::from_iter(error.hint().unwrap().split('"').skip(1).step_by(2));
        assert!(!examples.is_empty(), "{typed}");
        for example in examples {
            evaluate(&mended.replace('%', &format!("{example:?}"))).unwrap();
        }
    }
}

#[test]
fn no_conversion_is_proposed_that_would_fail() {
    for typed in ["'abc' * 2", "2 * 'abc'", "2 * '+-1'", "2 * ''"] {
        assert_eq!(evaluate(typed).unwrap_err().hint(), None, "{typed}");
    }
}

#[test]
fn each_operator_that_the_hint_lists_exists() {
    let error = evaluate("VO.op('**')").unwrap_err();
    for token in error
        .hint()
        .unwrap()
        .strip_prefix("use one of ")
        .unwrap()
        .split(' ')
    {
        assert_eq!(
            evaluate(&format!("VO.op('{token}').display")).unwrap(),
            token
        );
    }
}

#[test]
fn the_hints_for_a_host_work() {
    let document = value!({"lang": "VO", "ast": {"kind": "value", "value": 7}});
    let call = |name, cx: &mut Context<'_>| {
        find_method(document.class(), name)
            .unwrap()
            .call(cx, &mut [Operand::Borrowed(&document)])
    };

    let error = call("value", &mut Context::new(&Limits::DEFAULT)).unwrap_err();
    assert!(error.hint().unwrap().contains("`Program::context`"));
    assert_eq!(
        call("value", &mut Program::from_text("0").unwrap().context()).unwrap(),
        7
    );

    let tight = Limits::DEFAULT.with(Limit::Steps, 0);
    let error = call("asJSON", &mut Context::new(&tight)).unwrap_err();
    assert!(
        error
            .hint()
            .unwrap()
            .contains("`Limits::with(Limit::Steps, ...)`")
    );
    assert!(call("asJSON", &mut Context::new(&tight.with(Limit::Steps, 1000))).is_ok());
}
