//! `strftime`.

use jiff::civil::DateTime;
use vo_methods::{Context, Error, Kind, Result};
use vo_value::{Str, Value};

use super::{DAYS, MONTHS, broken_down, expansion, seconds};
use crate::jq::cost;

/// The conversions that may follow the modifiers `E` and `O`, which change nothing in the C locale.
const AFTER_E: &str = "cCnpPrRstTuxXyYzZ%";
const AFTER_O: &str = "bBCdegGhHIjklmMnpPrRsStTuUVwWyzZ%";

enum Field {
    /// With its least width, and what fills that.
    Number(i64, usize, char),
    Text(&'static str),
}

fn field(date: DateTime, conversion: char) -> Option<Field> {
    use Field::{Number, Text};
    let [year, month, day, hour, minute, second, weekday, year_day] = broken_down(date);
    let week_date = || date.date().iso_week_date();
    Some(match conversion {
        'a' => Text(&DAYS[weekday as usize][..3]),
        'A' => Text(DAYS[weekday as usize]),
        'b' | 'h' => Text(&MONTHS[month as usize][..3]),
        'B' => Text(MONTHS[month as usize]),
        'C' => Number(year.div_euclid(100), 1, '0'),
        'd' => Number(day, 2, '0'),
        'e' => Number(day, 2, ' '),
        'g' => Number(week_date().year().rem_euclid(100).into(), 2, '0'),
        'G' => Number(week_date().year().into(), 1, '0'),
        'H' => Number(hour, 2, '0'),
        'I' => Number((hour + 11) % 12 + 1, 2, '0'),
        'j' => Number(year_day + 1, 3, '0'),
        'k' => Number(hour, 2, ' '),
        'l' => Number((hour + 11) % 12 + 1, 2, ' '),
        'm' => Number(month + 1, 2, '0'),
        'M' => Number(minute, 2, '0'),
        'n' => Text("\n"),
        'p' | 'P' => Text(if hour < 12 { "AM" } else { "PM" }),
        's' => Number(seconds(date), 1, ' '),
        'S' => Number(second, 2, '0'),
        't' => Text("\t"),
        'u' => Number((weekday + 6) % 7 + 1, 1, '0'),
        'U' => Number((year_day + 7 - weekday) / 7, 2, '0'),
        'V' => Number(week_date().week().into(), 2, '0'),
        'w' => Number(weekday, 1, '0'),
        'W' => Number((year_day + 7 - (weekday + 6) % 7) / 7, 2, '0'),
        'y' => Number(year.rem_euclid(100), 2, '0'),
        'Y' => Number(year, 1, '0'),
        'z' => Text("+0000"),
        'Z' => Text("GMT"),
        '%' => Text("%"),
        _ => return None,
    })
}

pub(super) fn text(cx: &mut Context<'_>, date: DateTime, mut layout: &str) -> Result<Str> {
    let mut out = Str::new();
    while let Some(at) = layout.find('%') {
        cx.push_text(&mut out, &layout[..at])?;
        let (written, rest) = conversion(cx, date, &layout[at..])?;
        cx.push_text(&mut out, &written)?;
        layout = rest;
    }
    cx.push_text(&mut out, layout).map(|()| out)
}

/// The text for the `%`, flags, width, modifier and letter that `layout` starts with, and what follows them.
fn conversion<'l>(
    cx: &mut Context<'_>,
    date: DateTime,
    layout: &'l str,
) -> Result<(String, &'l str)> {
    let mut rest = &layout[1..];
    let mut take = |is_wanted: fn(char) -> bool| {
        let taken;
        (taken, rest) = rest.split_at(rest.find(|c| !is_wanted(c)).unwrap_or(rest.len()));
        taken
    };
    let (flags, width) = (take(|c| "-_0^#".contains(c)), take(|c| c.is_ascii_digit()));
    let modifier = rest.chars().next().filter(|c| matches!(c, 'E' | 'O'));
    let mut chars = rest[modifier.map_or(0, char::len_utf8)..].chars();
    let (letter, rest) = (chars.next().unwrap_or_default(), chars.as_str());
    let spelling = &layout[..layout.len() - rest.len()];
    cx.charge(cost::CONVERSION + spelling.len())?;

    let width = width
        .parse()
        .unwrap_or(if width.is_empty() { 0 } else { usize::MAX });
    cx.reserve(width)?;
    let padding = flags.chars().rfind(|flag| "-_0".contains(*flag));
    let is_known = match modifier {
        Some('E') => AFTER_E.contains(letter),
        Some(_) => AFTER_O.contains(letter),
        None => true,
    };
    let (mut written, mut fill) = (String::new(), if padding == Some('0') { '0' } else { ' ' });
    let (mut least, is_bare) = (width, flags.is_empty() && width == 0);
    match (
        field(date, letter).filter(|_| is_known),
        expansion(letter).filter(|_| is_known),
    ) {
        (Some(Field::Number(number, digits, own_fill)), _) => {
            written = number.to_string();
            fill = if padding.is_none() { own_fill } else { fill };
            least = if padding == Some('-') {
                width
            } else {
                width.max(digits)
            };
        }
        (Some(Field::Text(text)), _) if letter != 'z' || is_bare => written += text,
        (_, Some(layout)) => written += &text(cx, date, layout)?,
        _ if is_bare => written += spelling,
        _ => {
            let message = format!(
                "the conversion {} takes no flags or width",
                Value::from(spelling).abridged(20)
            );
            return Err(Error::new(Kind::Syntax, message));
        }
    }
    if letter == 'P' || flags.contains('#') && "pZ".contains(letter) {
        written.make_ascii_lowercase();
    } else if flags.contains('^') || flags.contains('#') && "aAbBh".contains(letter) {
        written.make_ascii_uppercase();
    }
    if least > written.len() {
        let start = usize::from(fill == '0' && written.starts_with('-') && letter != 's');
        written.insert_str(start, &fill.to_string().repeat(least - written.len()));
    }
    Ok((written, rest))
}
