//! The example of a host's class gives the results that it is there to show.

#[expect(dead_code, reason = "the example's `main` only prints the report")]
#[path = "../examples/money.rs"]
mod example;

#[test]
fn money_computes_casts_and_refuses_to_mix_currencies() {
    let expected = [
        r#"money(price) * 3 + money(shipping)  # => {"amount":64.87,"currency":"EUR"}"#,
        "money(price).amount  # => 19.99",
        "money(shipping) < money(price)  # => true",
        "money(price) < money(refund)  # throws incomparable",
        "money(price) + money(refund)  # throws arithmetic",
        "money(price) == money(refund)  # => false",
        r#"[refund, price, shipping].map(money).sort.map(m => m.display)  # => ["4.9 EUR","19.99 EUR","5 USD"]"#,
        r#"VO.cast(VO.String, money(shipping))  # => "4.9 EUR""#,
        "VO.maybeCast(Money, 'ten euros')  # => []",
    ];
    assert_eq!(example::report().unwrap(), expected);
}
