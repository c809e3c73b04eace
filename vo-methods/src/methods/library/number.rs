//! Everyday arithmetic.

use vo_value::Number;

use crate::methods;

methods!(
    pub(crate) static NUMBER: &[Method];

    /// The exact difference. In text, `a - b`.
    #[method("minus", Library)]
    #[example("0.3 - 0.1", "0.2")]
    fn minus(cx: &mut Context, number: &Number, other: &Number) -> Result<Number> {
        cx.calculate(number, other, Number::minus)
    }

    /// The number with the other sign. In text, `-a`.
    #[method("negated", Library)]
    #[example("-(1 + 2)", "-3")]
    fn negated(cx: &mut Context, number: &Number) -> Result<Number> {
        cx.charge(number.weight())?;
        Ok(number.negated())
    }

    /// The quotient: exact if it has a finite decimal expansion, else rounded half-even to 34 digits. In text, `a / b`.
    #[method("dividedBy", Library, throws(Arithmetic))]
    #[example("1 / 8", "0.125")]
    fn divided_by(cx: &mut Context, number: &Number, divisor: &Number) -> Result<Number> {
        cx.calculate(number, divisor, Number::divided_by)
    }

    /// What is left after `quotient`; it has the sign of the target. In text, `a % b`.
    #[method("remainder", Library, throws(Arithmetic))]
    #[example("-7 % 2", "-1")]
    fn remainder(cx: &mut Context, number: &Number, divisor: &Number) -> Result<Number> {
        cx.calculate(number, divisor, Number::remainder)
    }
);
