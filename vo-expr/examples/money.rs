//! A host's own class: money, with methods, casts, a JSON form and an order that refuses to mix currencies.
//!
//! Run it with `cargo run -p vo-expr --example money`.

use vo_expr::vo_methods::{Class, Methods, ORDERED, methods};
use vo_expr::vo_value::{Comparison, Custom, Number, Opaque, Str, Type, types};
use vo_expr::{Compiler, Error, Kind, Result, Value, value};

#[derive(Clone)]
struct Money {
    amount: Number,
    currency: Str,
}

static MONEY: Type = Type::new(Money::NAME)
    .casting_from(|value| Money::read(value).map(Value::from))
    .with_behaviour(&MONEY_METHODS);

// `ORDERED` adds `<` and its siblings, which follow `per_order`.
static MONEY_METHODS: Methods = Methods::new(&[ARITHMETIC, ORDERED]);

impl Money {
    /// From a text such as `"9.99 EUR"`, or from the JSON form.
    fn read(value: &Value) -> Option<Self> {
        let (amount, currency) = match value.as_str() {
            Some(text) => {
                // A cast has no budget to charge, so it bounds its own work.
                let (amount, currency) = text.split_once(' ')?;
                (Number::parse_within(amount, 40).ok()?, currency)
            }
            None => (
                value["amount"].as_number()?.clone(),
                value["currency"].as_str()?,
            ),
        };
        let is_code = currency.len() == 3 && currency.bytes().all(|c| c.is_ascii_uppercase());
        is_code.then(|| Self {
            amount,
            currency: currency.into(),
        })
    }

    fn with_amount(&self, amount: Number) -> Self {
        let currency = self.currency.clone();
        Self { amount, currency }
    }
}

impl Class for Money {
    const NAME: &'static str = "Money";
}

impl Custom for Money {
    fn class(&self) -> &'static Type {
        &MONEY
    }

    fn display(&self) -> Str {
        format!("{} {}", self.amount, self.currency).into()
    }

    fn json_form(&self) -> Option<Value> {
        Some(value!({"amount": self.amount, "currency": self.currency}))
    }

    /// For `==` and `sort`, which should work on any sums: by currency, then by amount.
    fn total_order(&self, other: &Opaque) -> Comparison {
        let key = |money: &Self| (money.currency.clone(), money.amount.clone());
        let order = other.downcast_ref().map(|other| key(self).cmp(&key(other)));
        order.into()
    }

    /// For `<`, which asks what is worth more: without a rate, only one currency has an answer.
    fn per_order(&self, other: &Value) -> Option<Comparison> {
        Some(match other.downcast_ref::<Self>() {
            Some(other) if other.currency == self.currency => self.amount.cmp(&other.amount).into(),
            _ => Comparison::Incomparable,
        })
    }

    fn cast_toward(&self, class: &'static Type) -> Option<Value> {
        if class == &types::STRING {
            return Some(self.display().into());
        }
        self.json_form().filter(|_| class == &types::OBJECT)
    }
}

impl From<Money> for Value {
    fn from(money: Money) -> Self {
        Value::custom(money)
    }
}

methods!(
    static ARITHMETIC: &[Method];

    /// The number of units of the currency.
    #[method("amount", Host)]
    #[signature("Money -> Number")]
    fn amount(_: &mut Context, money: &Money) -> Result<Number> {
        Ok(money.amount.clone())
    }

    /// The sum with `other`, which must be in the same currency. The name makes it `a + b` in text.
    #[method("plus", Host, throws(Arithmetic))]
    #[signature("Money.(Money) -> Money")]
    fn plus(cx: &mut Context, money: &Money, other: &Money) -> Result<Money> {
        if money.currency != other.currency {
            let message = format!("cannot add {} to {}", other.currency, money.currency);
            return Err(Error::new(Kind::Arithmetic, message).with_hint("convert one of them"));
        }
        let sum = cx.calculate(&money.amount, &other.amount, Number::plus)?;
        Ok(money.with_amount(sum))
    }

    /// The money multiplied by `factor`. The name makes it `a * b` in text.
    #[method("times", Host)]
    #[signature("Money.(Number) -> Money")]
    fn times(cx: &mut Context, money: &Money, factor: &Number) -> Result<Money> {
        let product = cx.calculate(&money.amount, factor, Number::times)?;
        Ok(money.with_amount(product))
    }
);

const RULES: &[&str] = &[
    "money(price) * 3 + money(shipping)",
    "money(price).amount",
    "money(shipping) < money(price)",
    "money(price) < money(refund)",
    "money(price) + money(refund)",
    "money(price) == money(refund)",
    "[refund, price, shipping].map(money).sort.map(m => m.display)",
    "VO.cast(VO.String, money(shipping))",
    "VO.maybeCast(Money, 'ten euros')",
];

/// A line for each rule, with its result as JSON or the kind of its exception.
pub fn report() -> Result<Vec<String>> {
    let compiler = Compiler::new().variable("Money", &MONEY);
    let order = value!({
        "price": "19.99 EUR",
        "shipping": {"amount": 4.9, "currency": "EUR"},
        "refund": "5 USD",
    });
    let line = |rule: &&str| {
        let program = compiler.compile_text(&format!("fn money(x) = VO.cast(Money, x); {rule}"))?;
        match program.evaluate(&order) {
            Ok(result) => Ok(format!("{rule}  # => {result}")),
            Err(error) => Ok(format!("{rule}  # throws {}", error.kind().ok_or(error)?)),
        }
    };
    RULES.iter().map(line).collect()
}

fn main() -> Result<()> {
    println!("{}", report()?.join("\n"));
    Ok(())
}
