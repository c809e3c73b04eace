//! Making a string longer with copies of a text.

use vo_value::Str;

use super::concatenate;
use crate::{Context, Count, Error, Kind, Result, cost, methods};

methods!(
    pub(super) static METHODS: &[Method];

    /// The string with as much of `fill` before it, over and over, as makes it `length` code points long. The fill is a space by default, and a longer string stays whole.
    #[method("padStart", Formats, throws(Range))]
    #[signature("String.(Number, String?) -> String")]
    #[elsewhere("padLeft", "rjust", "lpad")]
    #[example("'42'.padStart(5, '0')", r#""00042""#)]
    fn pad_start(cx: &mut Context, text: &Str, length: Count, fill: Option<&Str>) -> Result<Str> {
        let padding = padding(cx, text, length, fill)?;
        concatenate(cx, padding, text)
    }

    /// The same as `padStart`, with the fill after the string.
    #[method("padEnd", Formats, throws(Range))]
    #[signature("String.(Number, String?) -> String")]
    #[elsewhere("padRight", "ljust", "rpad")]
    #[example("'ab'.padEnd(5, '.')", r#""ab...""#)]
    fn pad_end(cx: &mut Context, text: Str, length: Count, fill: Option<&Str>) -> Result<Str> {
        let padding = padding(cx, &text, length, fill)?;
        concatenate(cx, text, &padding)
    }

    /// The string `count` times over.
    #[method("repeat", Formats, throws(Range))]
    #[signature("String.(Number) -> String")]
    #[example("'ab'.repeat(3)", r#""ababab""#)]
    fn repeat(cx: &mut Context, text: &Str, count: Count) -> Result<String> {
        repeated(cx, text, count.get())
    }
);

fn repeated(cx: &mut Context<'_>, text: &str, count: usize) -> Result<String> {
    cx.reserve(text.len().saturating_mul(count))?;
    cx.charge(cost::ALLOCATION)?;
    Ok(if text.is_empty() {
        String::new()
    } else {
        text.repeat(count)
    })
}

fn padding(cx: &mut Context<'_>, text: &Str, length: Count, fill: Option<&Str>) -> Result<Str> {
    let fill = fill.cloned().unwrap_or_else(|| ' '.into());
    if fill.is_empty() {
        return Err(Error::new(
            Kind::Range,
            "an empty `fill` cannot pad a string",
        ));
    }
    let lacking = length.get().saturating_sub(text.char_count());
    let whole = repeated(cx, &fill, lacking / fill.char_count())?;
    concatenate(
        cx,
        whole.into(),
        &fill.slice(0..lacking % fill.char_count()),
    )
}
