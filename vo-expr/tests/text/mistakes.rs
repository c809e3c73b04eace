//! What an error underlines, and that its advice works.

use vo_expr::{Error, Kind, Program, Result, Value};

const INPUT: &str = r#"{
    "a": 2, "b": 3, "c": true, "x": 2.5, "xs": [1, 2, 3], "from": 1, "upto": 2, "key": 0, "none": null,
    "id": 7, "name": "Ada", "value": "bad", "body": 9, "condition": true, "pattern": "^A", "fallback": -4,
    "text": "2026-03-01", "qty": {"$numberInt": "5", "$in": 6, "1st": 7}, "grid": [[1, 2]], "$ref": 8,
    "items": [{"sku": "tea", "name": "Tea"}], "customer": {"email": "a@example.com"}
}"#;

/// What is typed, the part that is underlined, the text with the advice applied, and its result.
///
/// What the third takes from the hint stands between `«` and `»`.
type Row = (&'static str, &'static str, &'static str, &'static str);

fn run(text: &str) -> Result<Value> {
    Program::from_text(text)?.evaluate_json(INPUT)
}

#[track_caller]
fn assert_advice_works(rows: &[Row], fail: fn(&str) -> Error) {
    for &(text, underlined, mended, expected) in rows {
        let error = fail(text);
        let (whole, span) = error.place().and_then(|place| place.span()).expect(text);
        assert_eq!(&whole[span], underlined, "{text}: {error}");
        assert!(mended.contains('«'), "{mended} takes nothing from the hint");
        for advice in mended.split(['«', '»']).skip(1).step_by(2) {
            assert!(
                error.hint().is_some_and(|hint| hint.contains(advice)),
                "{text}: {error}"
            );
        }
        // The marked part of a comment stands for advice in words.
        let result = run(&mended.replace(['«', '»'], "")).expect(mended);
        assert_eq!(result, expected.parse::<Value>().unwrap(), "{mended}");
    }
}

fn syntax_error(text: &str) -> Error {
    let error = vo_expr::parse(text).expect_err(text);
    assert_eq!(error.kind(), Some(Kind::Syntax), "{text}");
    error
}

#[test]
#[rustfmt::skip]
fn operators_of_other_languages() {
    assert_advice_works(&[
        ("a = 2", "=", "a «==» 2", "true"),
        ("name = value; name", "=", "«let name = value;» name", "\"bad\""),
        ("[a = 1]", "=", "[a «==» 1]", "[false]"),
        ("if a = 1 then b else c", "=", "if a «==» 1 then b else c", "true"),
        ("a === 2", "===", "a «==» 2", "true"),
        ("a !== 2", "!==", "a «!=» 2", "false"),
        ("a =< 2", "=", "a «<=» 2", "true"),
        ("a <> 2", "<>", "a «!=» 2", "false"),
        ("a is null", "is", "a «==» null", "false"),
        ("c xor c", "xor", "c «!=» c", "false"),
        ("c and c", "and", "c «&&» c", "true"),
        ("(c or c)", "or", "(c «||» c)", "true"),
        ("c && not a", "not", "let a = c; c && «!a»", "false"),
        ("x not in xs", "not", "«!(x in xs)»", "true"),
        ("c & c", "&", "c «&&» c", "true"),
        ("name & name", "&", "name «+» name", "\"AdaAda\""),
        ("c | c", "|", "c «||» c", "true"),
        ("xs | length", "|", "xs«.»length", "3"),
        ("b mod a", "mod", "b «%» a", "1"),
        ("a ** b", "**", "«a.power(b)»", "8"),
        ("name ++ name", "+", "name «+» name", "\"AdaAda\""),
        ("+1", "+", "1 # «leave out»", "1"),
        ("a += 1", "=", "«let» a = a + 1; a", "3"),
        ("a < b < c", "<", "let c = 4; «a < b && b < c»", "true"),
        ("x between a and b", "between", "«a <= x && x <= b»", "true"),
        ("a >= 1 && a => 2 => 3", "=>", "a >= 1 && a «>=» 2", "true"),
        ("name ~ pattern", "~", "name«.matches(pattern)»", "true"),
        ("~c", "~", "«!»c", "false"),
        ("'aa' =~ '^a+$'", "=", "'aa'«.matches('^a+$')»", "true"),
        ("'aa' like 'a%'", "like", "'aa'«.matches('^a+$')»", "true"),
        ("/^a+$/.test('aa')", "/", "'aa'«.matches('^a+$')»", "true"),
        ("a startsWith 'A'", "startsWith", "let a = name; let b = 'A'; «a.startsWith(b)»", "true"),
        ("typeof a", "a", "«a.hasType(VO.String)»", "false"),
        ("a instanceof String", "instanceof", "«a.hasType(VO.String)»", "false"),
        ("[...xs, 4]", "...", "xs «+» [4]", "[1, 2, 3, 4]"),
        ("a // b", "//", "«a ?? b»", "2"),
        ("a ?: b", "?", "«a ?? b»", "2"),
        ("1..2", "..", "«VO.range(from, upto)»", "[1]"),
        ("xs[from..upto]", "..", "xs«.slice(from, upto)»", "[2]"),
    ], syntax_error);
}

#[test]
#[rustfmt::skip]
fn statements_of_other_languages() {
    assert_advice_works(&[
        ("a // note", "//", "a «#» note", "2"),
        ("/* note */ a", "/*", "«#» note\na", "2"),
        ("c ? a : b", "?", "«if c then a else b»", "2"),
        ("a if c else b", "if", "«if c then a else b»", "2"),
        ("case when c then a end", "when", "«if c then a else b»", "2"),
        ("if (c) { a } else { b }", "{", "«if c then a else b»", "2"),
        ("if c then a end", "end", "«if c then a else b»", "2"),
        ("if c then a else b end", "end", "if c then a else b # «leave it out»", "2"),
        ("if !c then a elif c then b else 0", "elif", "if !c then a «else if» c then b else 0", "3"),
        ("try {a} catch (e) {b}", "{", "«try a catch b»", "2"),
        ("xs.map(x -> body)", "->", "xs.map(«x => body»)", "[9, 9, 9]"),
        ("xs.map(lambda x: body)", "x", "xs.map(«x => body»)", "[9, 9, 9]"),
        ("xs.map(function(x) { return body })", "{", "xs.map(«x => body»)", "[9, 9, 9]"),
        ("(=> body)()", "=>", "(«() => body»)()", "9"),
        ("([x, y] => body)([1, 2])", "=>", "(«([x, y]) => body»)([1, 2])", "9"),
        ("let [x, ...rest] = xs; rest", "...", "«xs.skip(1)»", "[2, 3]"),
        ("let {name, ...rest} = a; rest", "...", "let a = items[0]; «a.without(\"name\")»", r#"{"sku": "tea"}"#),
        ("let [, y] = xs; y", ",", "let [«_», y] = xs; y", "2"),
        ("let {} = a; 1", "{}", "let «_» = a; 1", "1"),
        ("let {name = 1} = a; name", "=", "let a = {}; «let name = a?.name ?? fallback;» name", "-4"),
        ("let [x, x] = xs; x", "x", "let [x, y] = xs; x # «rename»", "1"),
        ("(fn (x, y) = body)(1, 2)", "(", "(«(x, y) => body»)(1, 2)", "9"),
        ("def name(x): body", "name", "«fn name(x) = body;» name(1)", "9"),
        ("let name(x, y) = body; 1", "(", "«fn name(x, y) = body;» name(1, 2)", "9"),
        ("const name = value; name", "name", "«let name = value;» name", "\"bad\""),
        ("name := value; name", ":=", "«let name = value;» name", "\"bad\""),
        ("value as $name | $name", "as", "«let name = value;» name", "\"bad\""),
        ("let name: string = value; name", ":", "«let name = value;» name", "\"bad\""),
        ("return a", "a", "a # «leave out»", "2"),
        ("throw \"bad\"", "\"bad\"", "try «VO.throw(value)» catch error", "\"bad\""),
        ("if c then raise Error(1) else 2", "Error", "try «VO.throw(value)» catch error", "\"bad\""),
        ("assert condition", "condition", "VO.sequence(«VO.ensure(condition)», 1)", "1"),
        ("delete a.name", "a", "let a = items[0]; «a.without(\"name\")»", r#"{"sku": "tea"}"#),
        ("new Date(text)", "Date", "«VO.timestamp(text)».year", "2026"),
        ("[x * 2 for x in xs]", "for", "xs«.map(x => »x * 2)", "[2, 4, 6]"),
        ("for x in xs", "x", "xs«.filter(x => »x > 2)", "[3]"),
        ("reduce xs as $x (0; . + $x)", "xs", "«xs.reduce(0, (total, x) => total + x)»", "6"),
        ("f(a; b)", ";", "fn f(x, y) = x + y; «f(a, b)»", "5"),
        ("f(x: a, y: b)", ":", "fn f(x, y) = x + y; «f(a, b)»", "5"),
        ("(a, b)", ",", "«[a, b]»", "[2, 3]"),
        ("a, b", ",", "«[a, b]»", "[2, 3]"),
    ], syntax_error);
}

#[test]
#[rustfmt::skip]
fn paths_of_other_languages() {
    assert_advice_works(&[
        ("$id", "id", "id # «without `$`»", "7"),
        ("$ref", "ref", "«$[\"$ref\"]»", "8"),
        ("qty.$numberInt", "numberInt", "«qty[\"$numberInt\"]»", "\"5\""),
        ("qty?.$numberInt", "numberInt", "qty«?.`$numberInt`»", "\"5\""),
        ("qty.$in", "", "«qty[\"$in\"]»", "6"),
        ("{$ref: 1}", "ref", "{«\"$ref\"»: 1}", r#"{"$ref": 1}"#),
        ("$..sku", "..", "«$.descendants().filter(x => x.hasType(VO.Object) && \"sku\" in x).map(x => x.sku)»", "[\"tea\"]"),
        (".name", ".", "«name»", "\"Ada\""),
        (". | length", ".", "«$».id", "7"),
        ("items[].sku", "]", "items«.map(x => »x.sku)", "[\"tea\"]"),
        ("$.items[*].sku", "*", "$.items«.map(x => »x.sku)", "[\"tea\"]"),
        ("$.xs[?(@ > 2)]", "?", "$.xs«.filter(x => »x > 2)", "[3]"),
        ("items.map(.name)", ".", "items.map(«x => x.name»)", "[\"Tea\"]"),
        ("xs[1:2]", ":", "xs«.slice(from, upto)»", "[2]"),
        ("xs[:2]", ":", "let from = 0; xs«.slice(from, upto)»", "[1, 2]"),
        ("xs.0", "0", "xs«[0]»", "1"),
        ("grid.0.1", "0.1", "grid«[0][1]»", "2"),
        ("qty.1st", "1st", "qty«[\"1st\"]»", "7"),
        ("customer.'email'", "'email'", "customer«['email']»", "\"a@example.com\""),
        ("xs.[0]", "[", "xs[0] # «leave out the dot»", "1"),
        ("a.name?", "?", "let a = none; «a?.name»", "null"),
        ("f?.(x)", "(", "let f = n => n; «f?.combine(x)»", "2.5"),
    ], syntax_error);
}

#[test]
#[rustfmt::skip]
fn literals() {
    assert_advice_works(&[
        ("name == “Ada”", "“", "name == «\"»Ada\"", "true"),
        ("name == ‘Ada’", "‘", "name == «'»Ada'", "true"),
        ("name == \"Ada”", "\"Ada”", "name == \"Ada«\"»", "true"),
        ("'a\nb'", "'a", r"'a«\n»b'", r#""a\nb""#),
        (r"'\d+'", r"\d", r"«r'\d+'»", r#""\\d+""#),
        (r"'\d\''", r"\d", r#"[«r"\d+"», '«\\»d\'']"#, r#"["\\d+", "\\d'"]"#),
        (r#"r"\"d""#, "d", r#"«r'"\d"'»"#, r#""\"\\d\"""#),
        (r"R'\d+'", r"'\d+'", r#"«r"\d+"»"#, r#""\\d+""#),
        (r"'\(a\)'", r"\", r#"«r"\(a\)"»"#, r#""\\(a\\)""#),
        (r"'\(a'", "'", r"'«\(»a«)»'", "\"2\""),
        (r"'\(a b)'", "b", r"'«\(»a«)» b'", "\"2 b\""),
        ("r'a\tb'", "\t", r"'a«\u0009»b'", r#""a\tb""#),
        ("f'Order {id}'", "'Order {id}'", r#"«"Order \(id)"»"#, "\"Order 7\""),
        ("'Order ' + ${id}", "{", r#"«"Order \(id)"»"#, "\"Order 7\""),
        (r"`Order \(id)`", r"\(", r#"«"Order \(id)"»"#, "\"Order 7\""),
        (r"'\ud83d!'", r"\ud83d", r"'\ud83d\ude00' # «both halves»", "\"😀\""),
        (r"'\u12'", r"\u", r"'«\u00e9»'", "\"é\""),
        ("'a\tb'", "\t", r"'a«\u0009»b'", r#""a\tb""#),
        ("a\u{a0}+ 1", "\u{a0}", "a + 1 # «plain space»", "3"),
        ("b − a", "−", "b «-» a", "1"),
        ("b × a", "×", "b «*» a", "6"),
        ("b ÷ a", "÷", "b «/» a", "1.5"),
        ("b ≤ a", "≤", "b «<=» a", "false"),
        ("b ≥ a", "≥", "b «>=» a", "true"),
        ("b ≠ a", "≠", "b «!=» a", "true"),
        ("(x → x)(1)", "→", "(x «=>» x)(1)", "1"),
        ("a * .5", ".", "a * «0.5»", "1"),
        ("5. + 1", "+", "5.0 + 1 # «digits after the point»", "6"),
        ("-007", "-007", "-7 # «leading zero»", "-7"),
        ("1_000", "1_000", "1000 # «underscores»", "1000"),
        ("0x1F", "0x1F", "31 # «decimal»", "31"),
        ("1u", "1u", "[«42», «-0.5», «6.02e23»]", "[42, -0.5, 6.02e23]"),
        ("f @ [x]", "[x]", "let f = n => n; «f(x)»", "2.5"),
        ("{1: 2}", "1", "let expression = '1'; {«[expression]»: 2}", r#"{"1": 2}"#),
        ("{a-b: 2}", "-", "{'a-b': 2} # «in quotes»", r#"{"a-b": 2}"#),
        ("{name = value}", "=", "{«name: value»}", r#"{"name": "bad"}"#),
    ], syntax_error);
}

#[test]
#[rustfmt::skip]
fn missing_parts() {
    assert_advice_works(&[
        ("if c then a\n", "", "«if c then a else b»", "2"),
        ("try a", "", "«try a catch b»", "2"),
        ("let name = value\nbody", "body", "«let name = value; body»", "9"),
        ("let a = 1;", "", "let a = 1; a # «gives the result»", "1"),
        ("1 +\n a.plus([3][0]", "", "1 + a.plus([3][0]) # «`(` at line 2, column 8»", "6"),
        ("[1, (2]", "]", "[1, (2)] # «`(` at line 1, column 5»", "[1, 2]"),
        ("[1 2]", "2", "[1, 2] # «comma»", "[1, 2]"),
        ("1)", ")", "1 # «closes nothing»", "1"),
        ("a; b", "b", "«let» x = a; b", "3"),
        ("let in = 1; 2", "in", "let «`in`» = 1; 2", "2"),
        ("let VO = 1; 2", "VO", "let vo = 1; 2 # «another name»", "2"),
        ("((x, x) => 1)(1, 2)", "x", "((x, y) => 1)(1, 2) # «rename»", "1"),
    ], syntax_error);
}

#[test]
fn an_error_reads_as_one_line() {
    assert_eq!(
        syntax_error("# é\r\n'é' +* 2").to_string(),
        "expected an expression, but found `*` (at line 2, column 6)"
    );
}

#[test]
#[rustfmt::skip]
fn slips_that_show_only_when_the_program_runs() {
    assert_advice_works(&[
        ("items.lenght", "lenght", "items.«length»", "1"),
        ("customer.emial", "emial", "customer.«email»", "\"a@example.com\""),
        ("custmer.email", "custmer", "«customer».email", "\"a@example.com\""),
        ("customer.names", "names", "customer«.names()»", "[\"email\"]"),
        ("customer.phone", "phone", "customer«?.»phone", "null"),
        ("customer?.phone.area", "area", "customer?.phone«?.»area", "null"),
        ("let [name] = items[0]; name", "name", "let «{name}» = items[0]; name", "\"Tea\""),
        ("coupon", "coupon", "«$?.coupon»", "null"),
        ("`gift card`", "`gift card`", "«$.get(\"gift card\")»", "null"),
        ("c == True", "True", "c == «true»", "true"),
        ("c == False", "False", "c == «false»", "false"),
        ("c != undefined", "undefined", "c != «null»", "true"),
        ("this.id", "this", "«$».id", "7"),
        ("this_year(1)", "this_year", "«fn this_year(x) = body;» this_year(1)", "9"),
        ("let fee = rate; let rate = 2; fee", "rate", "let rate = 2; let fee = rate; fee # «move its definition»", "2"),
        ("let coupon = coupon; coupon", "coupon", "let coupon = «$?.coupon»; coupon", "null"),
        ("fn double(n) = n * 2; xs.map(doubel)", "doubel", "fn double(n) = n * 2; xs.map(«double»)", "[2, 4, 6]"),
        ("items.map(sku)", "sku", "items.map(«x => x.sku»)", "[\"tea\"]"),
        ("xs.filter(it > 2)", "it", "xs.filter(«it => »it > 2)", "[3]"),
        ("xs.map(rate::times)", "rate", "xs.map((«$?.rate» ?? 2)::times)", "[2, 4, 6]"),
        ("`Order ${id}`", "`Order ${id}`", r#"«"Order \(id)"»"#, "\"Order 7\""),
        ("Math.max(a, b)", "Math", "[«[a, b].max», «x.round»]", "[3, 3]"),
        ("JSON.stringify(a)", "JSON", "let text = «a.asJSON()»; «text.parseJSON.value»", "2"),
        ("Object.keys(a)", "Object", "let a = {k: 1}; [«a.names()», «a.values()», «a.entries()»]", r#"[["k"], [1], [["k", 1]]]"#),
        ("Date.now()", "Date", "«VO.timestamp(text)».year", "2026"),
    ], |text| run(text).expect_err(text));
}

fn only_fault(text: &str) -> Error {
    let mut faults = Program::from_text(text).unwrap().check();
    assert_eq!(faults.len(), 1, "{text}: {faults:?}");
    faults.remove(0)
}

#[test]
#[rustfmt::skip]
fn checking_and_running_give_the_same_advice() {
    let rows = [
        ("has(customer.phone)", "has", "let x = customer; let name = 'phone'; «x.hasProperty(name)»", "false"),
        ("max(1, 2)", "max", "let x = [1, 2]; «x.max»", "2"),
        ("round(x)", "round", "«x.round»", "3"),
        ("len(xs)", "len", "let x = xs; «x.length»", "3"),
        ("now()", "now", "«VO.timestamp(text)».year", "2026"),
        ("timestamp('2026-03-01')", "timestamp", "«VO.timestamp(»text).year", "2026"),
        ("throw('bad')", "throw", "try «VO.throw(»value) catch error", "\"bad\""),
        ("not(c)", "not", "let x = c; «x.not»", "false"),
        ("fn f(n) = g(n); fn g(n) = n; f(1)", "g", "fn g(n) = n; fn f(n) = g(n); f(1) # «move this one up»", "1"),
        ("let h = x => h(x); h(1)", "h", "«fn name(x) = body;» name(1)", "9"),
        ("items.all(i, i.sku == 'tea')", "i", "items.all(«i => i.sku == \"tea\"»)", "true"),
        ("xs.map(n, n * 2)", "n", "xs.map(«n => n * 2»)", "[2, 4, 6]"),
        ("xs.exists(n => n > 2)", "exists", "xs«.any(»n => n > 2)", "true"),
        ("'Ab'.toLowerCase()", "toLowerCase", "'Ab'«.lower»", "\"ab\""),
    ];
    assert_advice_works(&rows, |text| run(text).expect_err(text));
    assert_advice_works(&rows, only_fault);
}

#[test]
#[rustfmt::skip]
fn what_checking_advises() {
    assert_advice_works(&[
        ("'abc'[0] == 'a'", "'abc'[0] == 'a'", "let index = 0; 'abc'«.slice(index, index + 1)» == 'a'", "true"),
        ("let s = 'abc'; 'b' != s[1]", "'b' != s[1]", "let index = 1; 'b' != 'abc'«.slice(index, index + 1)»", "false"),
        ("xs.map((x, i) => x)", "xs.map((x, i) => x)", "xs.map(«x => »x)", "[1, 2, 3]"),
        ("xs.reduce(0, x => x)", "xs.reduce(0, x => x)", "xs.reduce(0, «(total, x) => »total + x)", "6"),
        ("fn f(a, b) = a + b; f(1)", "f(1)", "fn f(a, b) = a + b; f«(a, b)»", "5"),
    ], only_fault);
}
