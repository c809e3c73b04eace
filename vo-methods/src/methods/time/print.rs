//! Writing a timestamp in a format.

use jiff::fmt::strtime::BrokenDownTime;
use vo_value::Str;

use super::directive::{Directive, Piece, each_piece};
use super::instant::{Timestamp, for_zone_rules};
use super::span::SECOND;
use crate::{Error, Kind, cost, methods};

methods!(
    pub(super) static METHODS: &[Method];

    /// The timestamp in its zone, as `pattern` says in the notation of strftime: `%Y`, `%m`, `%d`, `%H`, `%M`, `%S`, `%z` and the rest. Names are in English.
    #[method("format", Dates, throws(Range))]
    #[signature("Timestamp.(String) -> String")]
    #[elsewhere("strftime")]
    #[example(
        "VO.timestamp('2024-02-09T09:30:00Z').format('%a %-d %B %Y, %H:%M')",
        r#""Fri 9 February 2024, 09:30""#
    )]
    fn format(cx: &mut Context, timestamp: &Timestamp, pattern: &Str) -> Result<Str> {
        cx.charge(cost::CALENDAR)?;
        let (mut text, mut time) = (Str::new(), BrokenDownTime::from(timestamp.local));
        time.set_offset(Some(timestamp.offset));
        each_piece(cx, "format", pattern, &mut |cx, piece| match piece {
            Piece::Literal(literal) => cx.push_text(&mut text, literal),
            Piece::Directive(directive) => {
                cx.charge(cost::DIRECTIVE)?;
                let field = field(timestamp, &time, directive)
                    .ok_or_else(|| directive.unknown("format"))?;
                cx.push_text(&mut text, &field)
            }
        })?;
        // A pattern in another notation, such as YYYY-MM-DD, would otherwise be its own result.
        if !pattern.contains('%') {
            return Err(
                Error::new(Kind::Range, "the pattern of `format` has no directive")
                    .with_hint(r#"write it as for strftime, such as "%Y-%m-%d %H:%M:%S""#),
            );
        }
        Ok(text)
    }
);

fn field(timestamp: &Timestamp, time: &BrokenDownTime, directive: Directive<'_>) -> Option<String> {
    let (local, zone) = (timestamp.local, &timestamp.zone);
    Some(match directive.letter {
        'f' => {
            let digits = format!("{:09}", local.subsec_nanosecond());
            let point = if directive.modifier.starts_with('.') {
                "."
            } else {
                ""
            };
            match (
                directive.modifier,
                directive.modifier[point.len()..].parse(),
            ) {
                (".", _) => format!(".{digits}").trim_end_matches(['0', '.']).to_owned(),
                (_, count) => format!("{point}{}", &digits[..count.unwrap_or(6)]),
            }
        }
        's' => timestamp
            .since_epoch()
            .as_nanos()
            .div_euclid(SECOND)
            .to_string(),
        'Z' if zone.iana_name().is_some() => zone
            .to_offset_info(for_zone_rules(timestamp.since_epoch()))
            .abbreviation()
            .to_owned(),
        'Z' | 'Q' => timestamp.zone(),
        'C' => format!("{:02}", local.year() / 100),
        'g' => format!("{:02}", local.date().iso_week_date().year().rem_euclid(100)),
        // `jiff` refuses two digits for a year outside 1969 to 2068.
        'y' => match (directive.modifier, local.year() % 100) {
            ("-", year) => year.to_string(),
            ("_", year) => format!("{year:2}"),
            (_, year) => format!("{year:02}"),
        },
        letter if "aAbBdeGhHIjklmMpPqSuUVwWYz".contains(letter) => {
            time.to_string(directive.text).ok()?
        }
        _ => return None,
    })
}
