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
    ["[1, 5]", "limit", "(9)", ".slice(0, count)", ".slice(0, 9)", "[1, 5]"],
    ["[1, 5]", "head", "", ".first", ".first", "1"],
    ["[1, 5]", "set with", "(0, 7)", ".update([index], old => value)", ".update([0], old => 7)", "[7, 5]"],
    ["[1, 5]", "reversed toReversed", "()", ".reverse", ".reverse", "[5, 1]"],
    ["[1, 5]", "maxBy max_by", "(x => -x)", ".sortBy(key).last", ".sortBy(x => -x).last", "1"],
    ["[1, 5]", "minBy min_by", "(x => -x)", ".sortBy(key).first", ".sortBy(x => -x).first", "5"],
    ["[1, 5]", "orderBy sort_by", "(x => -x)", ".sortBy(key)", ".sortBy(x => -x)", "[5, 1]"],
    ["[1, 5]", "group_by", "(x => x % 2)", ".groupBy(key)", ".groupBy(x => x % 2)", "[[1, 5]]"],
    ["let xs = [1, 5]; xs", "avg average mean", "", "xs.sum / xs.length", ".sum / xs.length", "3"],
    ["[5, 1]", "sorted toSorted", "()", ".sort", ".sort", "[1, 5]"],
    ["[1, 1]", "distinct uniq", "", ".unique", ".unique", "[1]"],
    ["[[1], [2]]", "flat", "()", ".flatten", ".flatten", "[1, 2]"],
    ["[['a', 1]]", "fromEntries from_entries", "", ".asObject", ".asObject", r#"{"a": 1}"#],
    ["VO.range(0, 3)", "exists some", "(x => x > 1)", ".any(test)", ".any(x => x > 1)", "true"],
    ["VO.range(0, 3)", "every forall", "(x => x > 1)", ".all(test)", ".all(x => x > 1)", "false"],
    ["VO.range(0, 3)", "where select", "(x => x > 1)", ".filter(test)", ".filter(x => x > 1)", "[2]"],
    ["VO.range(0, 3)", "fold inject", "(0, (a, x) => a + x)", ".reduce(initial, function)", ".reduce(0, (a, x) => a + x)", "3"],
    ["VO.range(0, 3)", "toArray toList collect", "()", ".asArray", ".asArray", "[0, 1, 2]"],
    ["VO.range(0, 3)", "limit", "(1)", ".take(count)", ".take(1)", "[0]"],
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
    ["2.5", "pow", "(2)", ".power(exponent)", ".power(2)", "6.25"],
    ["2.5", "mod", "(2)", ".remainder(divisor)", ".remainder(2)", "0.5"],
    ["VO.timestamp('1970-01-02')", "unix", "()", ".epochSeconds", ".epochSeconds", "86400"],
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
    ["' 12' / 4", ".trim.asNumber", "' 12'.trim.asNumber / 4", "3"],
    ["'2024-02-29'.year", "VO.timestamp(text)", "VO.timestamp('2024-02-29').year", "2024"],
    ["'2024-02-29' - VO.duration('P1D')", "VO.timestamp(text)", "(VO.timestamp('2024-02-29') - VO.duration('P1D')).day", "28"],
    ["75001.startsWith('75')", ".asText", "75001.asText.startsWith('75')", "true"],
    ["[1, 5].takeWhile(x => x < 3)", ".asStream", "[1, 5].asStream.takeWhile(x => x < 3)", "[1]"],
    ["VO.range(0, 3).reverse", ".asArray", "VO.range(0, 3).asArray.reverse", "[2, 1, 0]"],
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
        ".map(group => [key(group.first).asText, group]).asObject",
        "let key = s => s.take(1); ['ab', 'b', 'ac'].groupBy(key).map(group => [key(group.first).asText, group]).asObject['a']",
        r#"["ab", "ac"]"#,
    ],
    ["{[1]: 2}", ".asText", "{[1.asText]: 2}", r#"{"1": 2}"#],
    ["'1' < 2", "VO.order", "VO.order('1', 2)", r#""more""#],
    // Callbacks.
    ["[1, 2].reduce((total, x) => total + x, 0)", ".reduce(0, (total, x) => total + x)", "[1, 2].reduce(0, (total, x) => total + x)", "3"],
    ["VO.range(1, 3).reduce((total, x) => total + x, 0)", ".reduce(0, (total, x) => total + x)", "VO.range(1, 3).reduce(0, (total, x) => total + x)", "3"],
    ["[1, 2].reduce((total, x) => total + x)", "reduce(initial: Value, function: Combiner)", "[1, 2].reduce(0, (total, x) => total + x)", "3"],
    ["[{price: 2}].sum(x => x.price)", ".map(x => x.price).sum", "[{price: 2}].map(x => x.price).sum", "2"],
    ["[1, 2].sum(x => x * x)", ".map(function).sum", "[1, 2].map(x => x * x).sum", "5"],
    ["VO.range(1, 3).sum(x => x * x)", ".map(function).sum", "VO.range(1, 3).map(x => x * x).sum", "5"],
    ["[{a: 2}, {a: 1}].sort((p, q) => p.a - q.a)", ".sortBy(x => key)", "[{a: 2}, {a: 1}].sortBy(x => x.a)", r#"[{"a": 1}, {"a": 2}]"#],
    ["[1, 2].sort((p, q) => q - p)", ".reverse", "[1, 2].sortBy(x => x).reverse", "[2, 1]"],
    ["[1, 2].max(x => -x)", ".sortBy(key).last", "[1, 2].sortBy(x => -x).last", "1"],
    ["[1, 2].min(x => -x)", ".sortBy(key).first", "[1, 2].sortBy(x => -x).first", "2"],
    ["[1, 2].first(x => x > 1)", ".find(predicate)", "[1, 2].find(x => x > 1)", "2"],
    ["VO.range(0).first(x => x > 1)", ".find(predicate)", "VO.range(0).find(x => x > 1)", "2"],
    ["[1, 2, 3].last(x => x < 3)", ".reverse.find(predicate)", "[1, 2, 3].reverse.find(x => x < 3)", "2"],
    ["[1, 2].length(x => x > 1)", ".count(predicate)", "[1, 2].count(x => x > 1)", "1"],
    ["[1, 3].unique(x => x % 2)", ".groupBy(key).map(group => group.first)", "[1, 3].groupBy(x => x % 2).map(group => group.first)", "[1]"],
    ["['a'].any", "any(x => x != null)", "['a'].any(x => x != null)", "true"],
    ["[1].flatMap(x => x)", "map", "[1].map(x => x)", "[1]"],
    // Arrays and objects.
    ["[1, 2, 3].take(10)", ".slice(0, 10)", "[1, 2, 3].slice(0, 10)", "[1, 2, 3]"],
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
    // Numbers in text.
    ["' 9'.asNumber", ".trim.asNumber", "' 9'.trim.asNumber", "9"],
    ["'09'.asNumber", PADDED, r#"['09', '000', '-007.50', ' +1.5', '00.5'].map(s => s.trim.replacePattern("^[+]?(-?)0*([0-9])", "$1$2").asNumber)"#, "[9, 0, -7.5, 1.5, 0.5]"],
    ["'+1.5' * 2", PADDED, r#"'+1.5'.trim.replacePattern("^[+]?(-?)0*([0-9])", "$1$2").asNumber * 2"#, "3"],
    ["'1,234.5'.asNumber", r#".replace(",", "")"#, r#"'1,234.5'.replace(",", "").asNumber"#, "1234.5"],
    ["'1,5'.asNumber", r#".replace(",", ".")"#, r#"'1,5'.replace(",", ".").asNumber"#, "1.5"],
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
    [
        "VO.timestamp(1700000000)",
        r#"VO.timestamp("1970-01-01") + VO.duration("PT1S") * seconds"#,
        r#"(VO.timestamp("1970-01-01") + VO.duration("PT1S") * 1700000000).asText"#,
        r#""2023-11-14T22:13:20Z""#,
    ],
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

const PADDED: &str = r#".trim.replacePattern("^[+]?(-?)0*([0-9])", "$1$2").asNumber"#;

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
