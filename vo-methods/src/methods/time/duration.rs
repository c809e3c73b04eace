//! The class `Duration`.

use vo_value::{Comparison, Custom, Number, Opaque, Str, Type, Value, types};

use super::span::{DAY, Duration, HOUR, MINUTE, SECOND};
use crate::{Class, Context, Error, Kind, Methods, ORDERED, Result, cost, describe, methods};

pub(crate) static DURATION: Type = Type::new(Duration::NAME)
    .casting_from(|value| Duration::parse(value.as_str()?).map(Value::custom))
    .with_behaviour(&TABLE);

pub(crate) static TABLE: Methods = Methods::new(&[ORDERED, CALCULATIONS]);

impl Class for Duration {
    const NAME: &'static str = "Duration";
}

impl Custom for Duration {
    fn class(&self) -> &'static Type {
        &DURATION
    }

    fn display(&self) -> Str {
        self.to_string().into()
    }

    fn json_form(&self) -> Option<Value> {
        Some(self.display().into())
    }

    fn total_order(&self, other: &Opaque) -> Comparison {
        other
            .downcast_ref()
            .map(|other| self.mean_order(other))
            .into()
    }

    fn per_order(&self, other: &Value) -> Option<Comparison> {
        Some(self.certain_order(other.downcast_ref()?).into())
    }

    fn cast_toward(&self, class: &'static Type) -> Option<Value> {
        (class == &types::STRING).then(|| self.display().into())
    }
}

impl From<Duration> for Value {
    fn from(duration: Duration) -> Self {
        Self::custom(duration)
    }
}

methods!(
    static CALCULATIONS: &[Method];

    /// The sum of two durations. In text, `a + b`.
    #[method("plus", Library, throws(Range), intrinsic = Plus)]
    #[signature("Duration.(Duration) -> Duration")]
    #[example("(VO.duration('P1D') + VO.duration('PT90M')).asText", r#""P1DT1H30M""#)]
    fn plus(cx: &mut Context, duration: &Duration, other: &Duration) -> Result<Duration> {
        cx.charge(cost::CALENDAR)?;
        duration.plus(other).ok_or_else(out_of_range)
    }

    /// The difference of two durations. In text, `a - b`.
    #[method("minus", Library, throws(Range), intrinsic = Minus)]
    #[signature("Duration.(Duration) -> Duration")]
    #[example("(VO.duration('P1D') - VO.duration('PT1H')).asText", r#""PT23H""#)]
    fn minus(cx: &mut Context, duration: &Duration, other: &Duration) -> Result<Duration> {
        plus(cx, duration, &other.negated())
    }

    /// The duration in the other direction. In text, `-a`.
    #[method("negated", Library)]
    #[signature("Duration -> Duration")]
    #[example("(-VO.duration('P1M')).asText", r#""-P1M""#)]
    fn negated(cx: &mut Context, duration: &Duration) -> Result<Duration> {
        cx.charge(cost::CALENDAR)?;
        Ok(duration.negated())
    }

    /// The duration a whole number of times over. In text, `a * factor`.
    #[method("times", Library, throws(Range), intrinsic = Times)]
    #[signature("Duration.(Number) -> Duration")]
    #[example("(VO.duration('P1W') * 3).asText", r#""P21D""#)]
    fn times(cx: &mut Context, duration: &Duration, factor: &Number) -> Result<Duration> {
        cx.charge(cost::CALENDAR)?;
        if !factor.is_integer() {
            let message = format!(
                "`times` needs a whole number for `factor`, but got {}",
                describe(&factor.into())
            );
            return Err(Error::new(Kind::Range, message)
                .with_hint("multiply a smaller unit, or round the factor"));
        }
        duration
            .times(factor.as_i128().unwrap_or(i128::MAX))
            .ok_or_else(out_of_range)
    }

    /// The length in days of 24 hours, with its fraction. The duration must have no months or years.
    #[method("asDays", Library, throws(Range))]
    #[signature("Duration -> Number")]
    #[example("VO.duration('PT36H').asDays", "1.5")]
    fn as_days(cx: &mut Context, duration: &Duration) -> Result<Number> {
        length(cx, duration, DAY)
    }

    /// The length in hours, with its fraction. The duration must have no months or years.
    #[method("asHours", Library, throws(Range))]
    #[signature("Duration -> Number")]
    #[example("VO.duration('P2D').asHours", "48")]
    fn as_hours(cx: &mut Context, duration: &Duration) -> Result<Number> {
        length(cx, duration, HOUR)
    }

    /// The length in minutes, with its fraction. The duration must have no months or years.
    #[method("asMinutes", Library, throws(Range))]
    #[signature("Duration -> Number")]
    #[example("VO.duration('PT1H30S').asMinutes", "60.5")]
    fn as_minutes(cx: &mut Context, duration: &Duration) -> Result<Number> {
        length(cx, duration, MINUTE)
    }

    /// The length in seconds, with its fraction. The duration must have no months or years.
    #[method("asSeconds", Library, throws(Range))]
    #[signature("Duration -> Number")]
    #[example("VO.duration('-PT1M').asSeconds", "-60")]
    fn as_seconds(cx: &mut Context, duration: &Duration) -> Result<Number> {
        length(cx, duration, SECOND)
    }
);

fn length(cx: &mut Context<'_>, duration: &Duration, unit: i128) -> Result<Number> {
    if duration.months != 0 {
        let message = format!("the duration {duration} has no fixed length, since months differ");
        return Err(Error::new(Kind::Range, message)
            .with_hint("measure it from a timestamp, as in `t + duration - t`"));
    }
    in_units(cx, duration.nanoseconds(), unit)
}

pub(super) fn in_units(cx: &mut Context<'_>, nanoseconds: i128, unit: i128) -> Result<Number> {
    cx.charge(cost::CALENDAR)?;
    cx.calculate(&nanoseconds.into(), &unit.into(), Number::divided_by)
}

#[cold]
fn out_of_range() -> Error {
    Error::new(
        Kind::Range,
        "a duration cannot be over 10,001 years, nor have months that go against its days or time",
    )
    .with_hint("add such durations to a timestamp one at a time")
}
