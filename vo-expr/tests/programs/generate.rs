//! Random programs that mostly have a result, because each expression is made to order for a sort of value.

use std::collections::HashSet;

use crate::dice::Dice;

#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Number,
    Boolean,
    Text,
    /// An array of numbers.
    List,
    /// An object with the numbers `a` and `b` and the list `xs`, and perhaps more.
    Record,
    Records,
    /// From a number to a number.
    Function,
    /// A name that the generator must leave alone.
    Reserved,
}

use Sort::*;

const DATA: [Sort; 9] = [
    Number, Number, Boolean, Text, List, List, Record, Record, Records,
];

/// Few, and shared with the input, so that bindings often shadow.
const NAMES: [&str; 8] = ["x", "y", "z", "a", "xs", "r", "$", "error"];

const INPUT: [(&str, Sort); 8] = [
    ("a", Number),
    ("b", Number),
    ("xs", List),
    ("r", Record),
    ("rs", Records),
    ("s", Text),
    ("p", Boolean),
    ("$", Record),
];

const NUMBERS: [&str; 16] = [
    "0",
    "1",
    "1",
    "2",
    "3",
    "-1",
    "7",
    "0.5",
    "-2.25",
    "0.1",
    "1e20",
    "4294967296",
    "9223372036854775807",
    "-9223372036854775808",
    "3037000500",
    "0.000000000000000001",
];

/// The JSON text of an input with every name of [`INPUT`], and some that no program reads.
pub fn input(dice: &mut Dice<'_>) -> String {
    let number = |dice: &mut Dice<'_>| dice.pick(&NUMBERS).to_owned();
    let fields = |dice: &mut Dice<'_>| {
        let (a, b, xs) = (number(dice), number(dice), dice.list(3, number));
        let c = dice.pick(&["", r#""c": 4, "#, r#""c": null, "#]);
        format!(r#""a": {a}, {c}"unread": {{"a": [1]}}, "b": {b}, "xs": [{xs}]"#)
    };
    let (own, r) = (fields(dice), fields(dice));
    let rs = dice.list(3, |dice| format!("{{{}}}", fields(dice)));
    let (s, p, rule) = (
        dice.pick(&["", "é😀", "longer than a string held inline"]),
        dice.one_in(2),
        json("[a, b]"),
    );
    format!(r#"{{{own}, "r": {{{r}}}, "rs": [{rs}], "s": "{s}", "p": {p}, "rule": {rule}}}"#)
}

/// The text of a program. Unless `may_slip`, no call in it has the wrong class of target or count of arguments.
pub fn program(dice: &mut Dice<'_>, may_slip: bool) -> String {
    let (sort, frame) = (dice.pick(&DATA), dice.pick(FRAMES));
    let depth = 1 + dice.below(3) + dice.below(2);
    Writer {
        dice,
        scope: INPUT.to_vec(),
        may_slip,
    }
    .fill(frame, sort, depth)
}

fn json(text: &str) -> String {
    vo_expr::parse(text)
        .unwrap_or_else(|error| panic!("{text}\n{error}"))
        .to_string()
}

// In a template, `<N>`, `<B>`, `<T>`, `<L>`, `<R>`, `<S>` (records) and `<F>` are expressions of a sort. `<*>` is of
// the sort wanted and `<?>` of another, the same throughout. `<N x:L>` sees `x` as a list; `<N doc>` is a document.
// `%1` to `%3` are distinct names.

/// Whole programs. A value that was moved too soon shows only if it is read again, and that reaches the result.
const FRAMES: &[&str] = &[
    "<*>",
    "<*>",
    "<N>",
    "<S>.last?.b",
    "let %1 = <R>; [<L %1:R>, <* %1:R>, <R %1:R>]",
    "let %1 = <*>; [<* %1:*>, <? %1:*>, <* %1:*>]",
    "let %1 = <*>; [1, 2].map(%2 => [<* %1:* %2:N>, <? %1:* %2:N>])",
    "fn f(%1, n) = if n == 0 then [%1] else f(<* %1:*>, n - 1) + [<* %1:*>]; f(<*>, 2)",
];

const ANY_SORT: &[&str] = &[
    "if <B> then <*> else <*>",
    "if <B> then <*> else <*>",
    "let %1 = <?>; <* %1:?>",
    "let %1 = <*>; <* %1:*>",
    "let %1 = <?>; let %2 = <* %1:?>; <* %1:? %2:*>",
    "let %1 = <F>; <* %1:F>",
    "let %1 = <*>; let %2 = <* %1:*>; if <B %1:* %2:*> then %1 else %2",
    "let %1 = <*>; let %2 = () => %1; let %1 = <* %1:* %2:->; if <B %1:* %2:-> then %2() else %1",
    "let %1 = <*>; try VO.sequence(<* %1:*>, VO.throw(1)) catch <* %1:* error:->",
    "(%1 => <* %1:?>)(<?>)",
    "((%1, %2) => <* %1:? %2:*>)(<?>, <*>)",
    "(%1 => %2 => <* %1:* %2:?>)(<*>)(<?>)",
    "let %3 = %1 => <* %1:*>; %3(%3(<* %3:->))",
    "fn f(n, %1) = if n <= 0 then %1 else f(n - 1, <* %1:* n:N>); f(3, <*>)",
    "fn f(%1, %2, n) = if n > 0 then f(%2, <* %1:* %2:*>, n - 1) else <* %1:* %2:*>; f(<*>, <*>, 3)",
    "fn f(n) = if n < 1 then <*> else let %1 = f(n - 1); <* %1:* n:N>; f(2)",
    "fn f(n, k) = if n == 0 then k(<*>) else f(n - 1, %1 => k(<* %1:* n:N>)); f(2, v => v)",
    "fn f(g, n, %1) = if n == 0 then %1 else VO.sequence(n, g(f, n - 1, <* %1:*>)); f((g, n, v) => g(g, n, v), 2, <*>)",
    "<L>.reduce(<*>, (%1, %2) => <* %1:* %2:N>)",
    "<S>.reduce(<*>, (%1, %2) => <* %1:* %2:R>)",
    "try <*> catch <* error:->",
    "try (if <B> then VO.throw(<?>) else <*>) catch <* error:->",
    "let v = <?>; try VO.throw(v) catch <* error:?>",
    "try <*>.ensure(<B>) catch <* error:->",
    "(if <B> then null else <*>) ?? <*>",
    "VO.sequence(<?>, <*>)",
    "let %1 = <*>; <L %1:*>.map(%2 => <* %1:* %2:N>).get(1, <* %1:*>)",
    "[<*>, <?>][0]",
    "{k: <*>, j: <?>}.k",
    "<* doc>.value()",
    "[<* doc>][0].value()",
    "let d = <* doc %1:?>; let %1 = <?>; d.value()",
    "<B>.if({then: <* doc>, else: <* doc>})",
    "let %1 = <*>; [1, 2].map(v => <* %1:*>)[1]",
    "[<B>::if][0] @ {then: <* doc>, else: <* doc>}",
    "<* doc>::try @ {catch: <* doc error:->, default: 0}",
    "[<* doc>][0].try({catch: <* doc error:->})",
    "(%1 => <* %1:?>).combine(<?>)",
    "(%1 => <? %1:N>).concatenate(%2 => <* %2:?>)(<N>)",
];

const SLIPS: &[&str] = &[
    "<?>",
    "nothing",
    "<R>.nothing",
    "<*>.nothing()",
    "<F>(1, 2)",
    "<L>[5]",
    "<?> + <*>",
    "<S>.map(e => e.c)",
];

fn templates(sort: Sort) -> &'static [&'static str] {
    match sort {
        Number => &[
            "<N> + <N>",
            "<N> - <N>",
            "<N> * <N>",
            "<N> + 1",
            "<N> * <N> + <N>",
            "<N> / 4",
            "<N> % 7",
            "<N> / <N>",
            "-<N>",
            "<N>.abs",
            "<N>.round(1)",
            "<N>.max(<N>)",
            "<L>.length",
            "<T>.length",
            "<S>.length",
            "<L>.sum",
            "<R>.a",
            "<R>.b",
            "<R>['a']",
            "<R>?.c ?? <N>",
            "<R>.names().length",
            "<S>[0].a",
            "<S>.first.b",
            "<S>.filter(%1 => <B %1:R>).last.b",
            "<S>.filter(%1 => <B %1:R>)[0].b",
            "<S>.filter(%1 => <B %1:R>).length",
            "<R>.xs[0]",
            "<L>.asStream.reduce(<N>, (%1, %2) => <N %1:N %2:N>)",
            "<L>.get(0, <N>)",
            "<F>(<N>)",
            "<F>(<N>)",
            "<S>.map(%1 => <N %1:R>).sum",
            "<S>.count(%1 => <B %1:R>)",
            "<S>.find(%1 => <B %1:R>)?.a ?? 0",
            "<N>::(if <B> then 'plus' else 'times')(<N>)",
            "<R>[if <B> then 'a' else 'b']",
        ],
        Boolean => &[
            "<N> < <N>",
            "<N> <= <N>",
            "<N> > <N>",
            "<N> >= 1",
            "<N> == <N>",
            "<?> == <?>",
            "<?> != <?>",
            "<T> < <T>",
            "<T> == 'ab'",
            "<B> && <B>",
            "<B> || <B>",
            "!<B>",
            "<N> in <L>",
            "<R>.hasProperty('c')",
            "<L>.isEmpty",
            "<S>.filter(%1 => <B %1:R>).isEmpty",
            "<R>?.c == null",
            "<L>.any(%1 => <B %1:N>)",
            "<L>.all(%1 => <B %1:N>)",
            "<S>.any(%1 => <B %1:R>)",
            "<S>.all(%1 => <B %1:R>)",
        ],
        Text => &[
            "<T> + <T>",
            "<T> + 'and enough to be on the heap'",
            "<T>.append(233)",
            "<T>.skip(1)",
            "<?>.asJSON()",
            "try VO.sequence(<?>, <R>.c.abs, 'fine') catch error.kind",
        ],
        List => &[
            "[<N>, <N>]",
            "<L>.append(<N>)",
            "<L>.append(<N>)",
            "<L> + <L>",
            "<L>.concatenate([<N>])",
            "<L>.skip(1)",
            "<L>.reverse",
            "<L>.sort",
            "<L>.asStream.map(%1 => <N %1:N>).asArray",
            "let %1 = <R>; %1.xs.append(<N %1:R>) + %1['xs']",
            "<R>.xs",
            "<L>.map(%1 => <N %1:N>)",
            "<L>.map(<F>)",
            "<L>.filter(%1 => <B %1:N>)",
            "<S>.map(%1 => <N %1:R>)",
            "<S>.flatMap(%1 => <L %1:R>)",
            "<L>.map(%1 => () => <N %1:N>).map(f => f())",
            "let %1 = <L>; %1.append(%1.length) + %1",
            "let %1 = <L>; %1.map(%2 => %1.append(%2).length)",
            "rule.value()",
            "rule.compile().evaluate(<R>)",
        ],
        Record => &[
            "{a: <N>, b: <N>, xs: <L>}",
            "<R>.append('a', <N>)",
            "<R> + {b: <N>}",
            "<R> + <R>",
            "<S>.find(%1 => <B %1:R>) ?? <R>",
            "<R>?.r ?? <R>",
            "<R>.extract('xs', 'b', 'a')",
            "<S>.get(0, <R>)",
            "let %1 = <R>; %1.append('xs', %1.xs.append(<N %1:R>))",
        ],
        Records => &[
            "[<R>, <R>]",
            "<S>.append(<R>)",
            "<S>.filter(%1 => <B %1:R>)",
            "<S>.map(%1 => <R %1:R>)",
            "<L>.map(%1 => <R %1:N>)",
            "<S>.sortBy(%1 => <N %1:R>)",
            "<S>.reverse",
        ],
        Function | Reserved => &[
            "%1 => <N %1:N>",
            "%1 => <N %1:N>",
            "<N>::plus",
            "<F>.concatenate(<F>)",
        ],
    }
}

struct Writer<'w, 'g> {
    dice: &'w mut Dice<'g>,
    scope: Vec<(&'static str, Sort)>,
    may_slip: bool,
}

impl Writer<'_, '_> {
    fn expression(&mut self, sort: Sort, depth: usize) -> String {
        if depth == 0 || self.dice.one_in(4) {
            return self.leaf(sort);
        }
        let choices = match self.dice.below(100) {
            0 if self.may_slip && sort != Function => SLIPS,
            1..35 if sort != Function => ANY_SORT,
            _ => templates(sort),
        };
        // A stand-in of another sort would be a slip.
        let allowed = |template: &&str| self.may_slip || !template.contains("default");
        let template = self
            .dice
            .pick(&Vec::from_iter(choices.iter().copied().filter(allowed)));
        self.fill(template, sort, depth - 1)
    }

    fn leaf(&mut self, sort: Sort) -> String {
        let mut visible = self.scope.clone();
        let mut seen = HashSet::new();
        visible.reverse();
        visible.retain(|(name, _)| seen.insert(*name));
        let path = |(name, own): (&str, Sort)| match (own, sort) {
            _ if own == sort => Some(name.to_owned()),
            (Record, List) => Some(format!("{name}.xs")),
            (Record, Number) => Some(format!("{name}.a")),
            _ => None,
        };
        let paths = Vec::from_iter(visible.into_iter().filter_map(path));
        // What `map` gives is shared with no constant or input, so it can be changed in place.
        let constants: &[&str] = match (self.dice.below(10), paths.first()) {
            (0..4, Some(innermost)) => return innermost.clone(),
            (4..7, Some(_)) => return self.dice.pick(&paths),
            _ => match sort {
                Number => &NUMBERS,
                Boolean => &["true", "false"],
                Text => &["''", "'ab'"],
                List => &["[]", "[3, 1, 2]", "[4, 6].map(v => v)"],
                Record => &["{a: 1, b: 2, xs: [5]}", "{a: 3, b: 0, xs: [8].map(v => v)}"],
                Records => &["[]", "[2, 0].map(a => {a, b: 1, xs: [a]})"],
                Function | Reserved => &["v => v + 1", "2::times"],
            },
        };
        self.dice.pick(constants).to_owned()
    }

    fn fill(&mut self, template: &'static str, wanted: Sort, depth: usize) -> String {
        let first = self.dice.below(NAMES.len());
        let names = [0, 1, 3].map(|offset| NAMES[(first + offset) % NAMES.len()]);
        let other = self.dice.pick(&DATA);
        let sort = |letter: &str| match letter {
            "N" => Number,
            "B" => Boolean,
            "T" => Text,
            "L" => List,
            "R" => Record,
            "S" => Records,
            "F" => Function,
            "*" => wanted,
            "?" => other,
            _ => Reserved,
        };
        let name = |name: &'static str| {
            name.strip_prefix('%')
                .map_or(name, |at| names[at.parse::<usize>().unwrap() - 1])
        };
        let named = |text: &str| {
            text.replace("%1", names[0])
                .replace("%2", names[1])
                .replace("%3", names[2])
        };
        let (mut text, mut rest) = (String::new(), template);
        while let Some((open, _)) = rest
            .match_indices('<')
            .find(|(at, _)| !rest[at + 1..].starts_with([' ', '=']))
        {
            let (hole, after) = rest[open + 1..].split_once('>').unwrap();
            let outer = self.scope.len();
            let bound = hole.split(' ').filter_map(|word| word.split_once(':'));
            self.scope
                .extend(bound.map(|(bound, letter)| (name(bound), sort(letter))));
            let inner = self.expression(sort(&hole[..1]), depth);
            self.scope.truncate(outer);
            text += &named(&rest[..open]);
            text += &if hole.contains("doc") {
                json(&inner)
            } else {
                format!("({inner})")
            };
            rest = after;
        }
        text + &named(rest)
    }
}
