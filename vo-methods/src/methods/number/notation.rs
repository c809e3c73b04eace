//! Numbers as people write them, with a decimal mark and marks between groups of digits.

use vo_value::{Number, Object, Str};

use super::digit_span;
use crate::dispatch::number_reader;
use crate::methods::options::Options;
use crate::methods::shared::malformed;
use crate::{Error, Result, cost, methods};

methods!(
    pub(super) static METHODS: &[Method];

    /// The text of the number, never with an exponent. `places` rounds as `toFixed` does; without it every digit is shown. `decimal` is the decimal mark, a point by default, and `group` goes between the thousands.
    #[method("format", Formats, throws(Range))]
    #[signature("Number.({places?: Number, decimal?: String, group?: String}?) -> String")]
    #[elsewhere("toLocaleString")]
    #[hint(
        Value,
        r#"the options are an object, such as `{places: 2, group: ","}`"#
    )]
    #[example(
        "1234567.891.format({places: 2, decimal: ',', group: '.'})",
        r#""1.234.567,89""#
    )]
    fn format(cx: &mut Context, number: &Number, options: Option<&Object>) -> Result<String> {
        let options = Options::new(cx, "format", options, &["places", "decimal", "group"])?;
        let (places, marks) = (options.count("places")?, Marks::of(&options)?);
        let places = match places {
            Some(places) => places,
            None => (-digit_span(cx, number)?.1).max(0) as usize,
        };
        let plain = super::to_fixed_text(cx, number, places)?;
        // A mark of up to four bytes comes with every three digits.
        cx.reserve(3 * plain.len())?;
        cx.charge(plain.len() / cost::CODED_PER_STEP)?;
        Ok(marks.write(&plain))
    }
);

methods!(
    pub(crate) static READERS: &[Method];

    /// The number that the string spells, which may have spaces around it, a plus sign and leading zeros. `decimal` is the decimal mark, a point by default. `group` is a mark that may stand between the thousands, and nowhere else.
    #[method("parseNumber", Formats, throws(Syntax, Range))]
    #[signature("String.({decimal?: String, group?: String}?) -> Number")]
    #[hint(
        Value,
        r#"the options are an object, such as `{decimal: ",", group: "."}`"#
    )]
    #[example(
        "[' +09'.parseNumber(), '1.234,5'.parseNumber({decimal: ',', group: '.'})]",
        "[9, 1234.5]"
    )]
    fn parse_number(cx: &mut Context, text: &Str, options: Option<&Object>) -> Result<Number> {
        let marks = Marks::of(&Options::new(
            cx,
            "parseNumber",
            options,
            &["decimal", "group"],
        )?)?;
        cx.reserve(text.len())?;
        cx.charge(2 * cost::ALLOCATION + text.len())?;
        let json = marks
            .as_json(text)
            .ok_or_else(|| match marks == Marks::PLAIN {
                true => not_a_number(text),
                false => malformed(
                    text,
                    "number",
                    format!(
                        "with these marks a number looks like {}",
                        marks.write("-1234567.89")
                    ),
                ),
            })?;
        cx.compute(|digits| Number::parse_within(&json, digits))
    }
);

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Marks {
    decimal: char,
    group: Option<char>,
}

impl Marks {
    pub(crate) const PLAIN: Self = Self {
        decimal: '.',
        group: None,
    };

    fn of(options: &Options<'_>) -> Result<Self> {
        let mark = |name, text: Option<&Str>| {
            let is_mark = |c: &char| !c.is_ascii_alphanumeric() && !matches!(*c, '+' | '-' | MINUS);
            let refusal =
                || options.out_of_range(name, "one character that is no digit, letter or sign");
            text.map(|text| text.parse().ok().filter(is_mark).ok_or_else(refusal))
                .transpose()
        };
        let (decimal, group) = (options.text("decimal")?, options.text("group")?);
        let decimal = mark("decimal", decimal)?.unwrap_or('.');
        let group = mark("group", group.filter(|group| !group.is_empty()))?;
        if group == Some(decimal) {
            return Err(options
                .out_of_range("group", "another mark than the decimal one")
                .with_hint(r#"give both, as in `{decimal: ",", group: "."}`"#));
        }
        Ok(Self { decimal, group })
    }

    /// A numeral in plain notation, with these marks.
    fn write(self, plain: &str) -> String {
        let point = plain.find('.').unwrap_or(plain.len());
        let first = usize::from(plain.starts_with('-'));
        let mut text = String::with_capacity(plain.len());
        for (at, c) in plain.char_indices() {
            if first < at && at < point && (point - at).is_multiple_of(3) {
                text.extend(self.group);
            }
            text.push(if at == point { self.decimal } else { c });
        }
        text
    }

    /// The JSON numeral for `text`, if that is a number with these marks.
    pub(crate) fn as_json(self, text: &str) -> Option<String> {
        let text = text.trim();
        let sign = if text.starts_with(['-', MINUS]) {
            "-"
        } else {
            ""
        };
        let text = text.strip_prefix(['+', '-', MINUS]).unwrap_or(text);
        let (text, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = text.split_once(self.decimal).unwrap_or((text, ""));
        let power = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
        let is_numeral = self.is_grouped_well(whole)
            && are_digits(fraction)
            && whole.len() + fraction.len() > 0
            && are_digits(power)
            && !power.is_empty();
        is_numeral.then(|| {
            let digits = whole
                .trim_start_matches('0')
                .chars()
                .filter(char::is_ascii_digit);
            let whole = String::from_iter(digits);
            format!("{sign}{whole:0>1}.{fraction:0<1}e{exponent}")
        })
    }

    /// Whether `whole` is bare digits, or is grouped by thousands or as in India: 1,234,567 or 12,34,567.
    fn is_grouped_well(self, whole: &str) -> bool {
        // Programs write a space between groups as one that does not break.
        let is_mark = |c| {
            Some(c) == self.group || self.group == Some(' ') && matches!(c, '\u{a0}' | '\u{202f}')
        };
        let Some((start, last)) = whole.rsplit_once(is_mark) else {
            return are_digits(whole);
        };
        let has_groups_of = |size| {
            let mut lengths = start.split(is_mark).map(str::len);
            lengths
                .next()
                .is_some_and(|first| (1..=size).contains(&first))
                && lengths.all(|length| length == size)
        };
        whole.split(is_mark).all(are_digits)
            && !whole.starts_with('0')
            && last.len() == 3
            && (has_groups_of(3) || has_groups_of(2))
    }
}

/// The minus sign of typography.
const MINUS: char = '\u{2212}';

fn are_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The `syntax` exception for `text`, with the call that reads it if there is one.
#[cold]
pub(crate) fn not_a_number(text: &Str) -> Error {
    let reads = |&(decimal, group): &(char, Option<char>)| {
        text.len() <= 64 && Marks { decimal, group }.as_json(text).is_some()
    };
    let call = |marks| match marks {
        (',', None) => r#"`.parseNumber({decimal: ","})`"#.to_owned(),
        (',', Some(group)) => format!(r#"`.parseNumber({{decimal: ",", group: "{group}"}})`"#),
        (_, group) => format!(
            r#"`.parseNumber({{group: "{}"}})`"#,
            String::from_iter(group)
        ),
    };
    let with_point = [',', ' ', '\''].map(|group| ('.', Some(group)));
    let with_comma = [None, Some('.'), Some(' ')].map(|group| (',', group));
    let fitting = [with_point, with_comma].map(|marks| marks.into_iter().find(reads));
    let calls = Vec::from_iter(fitting.into_iter().flatten().map(call));
    let hint = match number_reader(text) {
        Some(code) => format!("it is not written as in JSON: read it with `{code}`"),
        None if calls.is_empty() => "write a number such as 42, -0.5 or 6.02e23".to_owned(),
        None => format!("say what its marks mean, with {}", calls.join(" or ")),
    };
    malformed(text, "number", hint)
}
