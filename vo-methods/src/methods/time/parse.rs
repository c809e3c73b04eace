//! From a text and the options of `parseTimestamp` to one instant, or to the reason why there is not just one.

use jiff::civil::DateTime;
use jiff::tz::{AmbiguousOffset, TimeZone};
use vo_value::{Object, Str};

use super::directive::{Piece, each_piece};
use super::fields::Fields;
use super::instant::{Timestamp, since_epoch, whole_minutes};
use super::scanner::Scanner;
use super::timestamp::{out_of_range, zone_named};
use crate::error::quote;
use crate::methods::options::Options;
use crate::methods::shared::malformed;
use crate::{Context, Error, Kind, Result, cost, describe};

/// The earliest year that two digits stand for in RFC 2822.
const FIRST_YEAR_OF_MAIL: i32 = 1950;

#[derive(Clone, Copy)]
enum Choice {
    Earlier,
    Later,
}

pub(super) fn timestamp(
    cx: &mut Context<'_>,
    text: &Str,
    options: Option<&Object>,
) -> Result<Timestamp> {
    let options = Options::new(
        cx,
        "parseTimestamp",
        options,
        &["format", "zone", "disambiguation", "firstYear"],
    )?;
    let zone = options
        .text("zone")?
        .map(|name| zone_named(cx, name))
        .transpose()?;
    let choice = match options.text("disambiguation")?.map(Str::as_str) {
        None => None,
        Some("earlier") => Some(Choice::Earlier),
        Some("later") => Some(Choice::Later),
        Some(_) => return Err(options.out_of_range("disambiguation", r#""earlier" or "later""#)),
    };
    let first_year = match options.count("firstYear")? {
        Some(9901..) => return Err(options.out_of_range("firstYear", "a year up to 9900")),
        year => year.map(|year| year as i32),
    };
    cx.charge(4 * cost::CALENDAR + text.len())?;
    let fields = match options.text("format")? {
        Some(format) => in_format(cx, text, format, first_year)?,
        None => in_standard_form(text, first_year.unwrap_or(FIRST_YEAR_OF_MAIL))?,
    };
    let timestamp = resolve(text, &fields, zone.as_ref(), choice)?;
    match zone {
        Some(zone) => timestamp.in_zone(zone).ok_or_else(out_of_range),
        None => Ok(timestamp),
    }
}

fn in_standard_form(text: &Str, first_year: i32) -> Result<Fields> {
    let read = [Scanner::iso_8601, Scanner::rfc_2822]
        .into_iter()
        .find_map(|form| {
            let mut scanner = Scanner::new(text.trim(), first_year);
            form(&mut scanner)
                .filter(|()| scanner.rest.is_empty())
                .map(|()| scanner.fields)
        });
    read.ok_or_else(|| match mark_of_ambiguous_date(text.trim()) {
        Some(mark) => refusal(Kind::Syntax, text, "is ambiguous: the day or the month may come first").with_hint(format!(
            r#"say which, with `{{format: "%d{mark}%m{mark}%Y"}}` or `{{format: "%m{mark}%d{mark}%Y"}}`"#
        )),
        None if text.len() > 8 && text.bytes().all(|byte| byte.is_ascii_digit()) => {
            malformed(text, "timestamp", "for seconds since 1970, write `VO.fromEpoch(text.asNumber)`")
        }
        None => malformed(
            text,
            "timestamp in ISO 8601, RFC 9557 or RFC 2822",
            r#"say how it is written, as in `{format: "%B %d, %Y"}`; a zone's name goes in the option `zone`"#,
        ),
    })
}

/// The mark in a date that begins with two short numbers. Even 13/02 is refused, as the next record may have 01/02.
fn mark_of_ambiguous_date(text: &str) -> Option<char> {
    let is_short =
        |part: &&str| matches!(part.as_bytes(), [b'0'..=b'9'] | [b'0'..=b'9', b'0'..=b'9']);
    ['/', '.', '-']
        .into_iter()
        .find(|&mark| text.split(mark).take(2).filter(is_short).count() == 2)
}

fn in_format(
    cx: &mut Context<'_>,
    text: &Str,
    format: &Str,
    first_year: Option<i32>,
) -> Result<Fields> {
    let mut scanner = Scanner::new(text.trim(), first_year.unwrap_or(0));
    // A faulty format is reported whatever the text, so it is read to its end even after a misfit.
    let (mut letters, mut misfit) = (0_u128, None);
    each_piece(cx, "parseTimestamp", format, &mut |_, piece| {
        let before = scanner.rest;
        let (fit, wanted) = match piece {
            Piece::Literal(literal) => (
                misfit.is_some() || scanner.literal(literal).is_some(),
                literal,
            ),
            Piece::Directive(directive)
                if "aAbBdefGhHIjklmMpPQSuVyYzZ".contains(directive.letter) =>
            {
                letters |= 1 << directive.letter as u32;
                (
                    misfit.is_some() || scanner.directive(directive).is_some(),
                    directive.text,
                )
            }
            Piece::Directive(directive) => return Err(directive.unknown("parseTimestamp")),
        };
        if !fit {
            misfit = Some(format!(
                "{} does not fit {}",
                quote(&wanted.into()),
                quote(&before.into())
            ));
        }
        Ok(())
    })?;
    check_format(
        format,
        |any| any.bytes().any(|letter| letters >> letter & 1 == 1),
        first_year,
    )?;
    let left_over = || {
        (!scanner.rest.is_empty()).then(|| format!("{} is left over", quote(&scanner.rest.into())))
    };
    match misfit.or_else(left_over) {
        Some(fault) => Err(refusal(
            Kind::Syntax,
            text,
            &format!("is not in the format {}: {fault}", quote(format)),
        )),
        None => Ok(scanner.fields),
    }
}

/// Refuses a format that leaves something open. `has` tells whether it has any of some directives.
fn check_format(format: &Str, has: impl Fn(&str) -> bool, first_year: Option<i32>) -> Result<()> {
    // Each of the first directives needs one of the second.
    const NEEDS: &[(&str, &str, &str)] = &[
        ("de", "mbBh", "a day but no month"),
        ("G", "V", "the year of a week but no week"),
        ("V", "G", "a week but not its year, %G"),
        ("HkIl", "dejV", "an hour but no day"),
        ("Il", "pP", "an hour from 1 to 12 but no %p"),
        ("pP", "Il", "%p but no hour from 1 to 12, %I"),
        ("M", "HkIl", "minutes but no hour; a month is %m"),
        ("S", "M", "seconds but no minutes"),
        ("f", "S", "a fraction but no seconds"),
    ];
    let faulty = |what| {
        Error::new(
            Kind::Range,
            format!("the format {} has {what}", quote(format)),
        )
    };
    if !has("YyG") {
        return Err(
            faulty("no year").with_hint(r#"write it as for strftime, such as "%Y-%m-%d %H:%M:%S""#)
        );
    }
    if has("y") && first_year.is_none() {
        return Err(
            faulty("a year of two digits, which leaves the century open").with_hint(
                "add the earliest year that it may be to the options, such as `firstYear: 1970`",
            ),
        );
    }
    let lack = NEEDS
        .iter()
        .find(|(these, need, _)| has(these) && !has(need));
    lack.map_or(Ok(()), |(.., what)| Err(faulty(what)))
}

fn resolve(
    text: &Str,
    fields: &Fields,
    fallback: Option<&TimeZone>,
    choice: Option<Choice>,
) -> Result<Timestamp> {
    let local = fields
        .local()
        .map_err(|fault| refusal(Kind::Syntax, text, &format!("is not a timestamp: {fault}")))?;
    if let Some(offset) = fields.offset() {
        let zone = fields.zone.clone().unwrap_or(TimeZone::fixed(offset));
        let timestamp = Timestamp::at(since_epoch(local, offset), zone).ok_or_else(out_of_range)?;
        if timestamp.offset != offset && !fields.is_universal {
            return Err(refusal(
                Kind::Syntax,
                text,
                "has an offset that its zone does not have at that time",
            ));
        }
        return Ok(timestamp);
    }
    let timestamp = match (fields.zone.as_ref().or(fallback), fields.has_time()) {
        (zone, false) => Timestamp::first_at(local, zone.cloned().unwrap_or(TimeZone::UTC)),
        (Some(zone), true) => on_clocks(text, local, zone, choice)?,
        (None, true) => {
            return Err(
                refusal(Kind::Syntax, text, "has no offset, so it needs a zone").with_hint(
                    r#"name it in the options, as in `{zone: "UTC"}` or `{zone: "Europe/Paris"}`"#,
                ),
            );
        }
    };
    let timestamp = timestamp.ok_or_else(out_of_range)?;
    if !fields.has_time() && timestamp.local.date() != local.date() {
        return Err(refusal(Kind::Range, text, "is a day that its zone skips"));
    }
    Ok(timestamp)
}

/// The instant at which the clocks of `zone` show `local`, if it is in range.
fn on_clocks(
    text: &Str,
    local: DateTime,
    zone: &TimeZone,
    choice: Option<Choice>,
) -> Result<Option<Timestamp>> {
    let (offsets, verb) = match zone.to_ambiguous_timestamp(local).offset() {
        AmbiguousOffset::Unambiguous { offset } => ([offset; 2], None),
        AmbiguousOffset::Gap { before, after } => ([after, before], Some("skip")),
        AmbiguousOffset::Fold { before, after } => ([before, after], Some("repeat")),
    };
    if let (Some(verb), None) = (verb, choice) {
        let name = zone.iana_name().unwrap_or("its zone");
        return Err(refusal(Kind::Range, text, &format!("is a time that the clocks of {name} {verb}"))
            .with_hint(r#"choose an instant with the option `disambiguation: "earlier"` or `disambiguation: "later"`"#));
    }
    let offset = offsets[choice.map_or(0, |choice| choice as usize)];
    Ok(Timestamp::at(
        since_epoch(local, whole_minutes(offset)),
        zone.clone(),
    ))
}

#[cold]
fn refusal(kind: Kind, text: &Str, fault: &str) -> Error {
    Error::new(kind, format!("{} {fault}", describe(&text.into())))
}
