//! Seeded records of several shapes, each as one JSON text.

use fastrand::Rng;
use vo_value::json::{Selection, Writer};

const NAMES: [&str; 8] = [
    "Noor",
    "Søren",
    "Inès",
    "Matteo",
    "美咲",
    "Olu",
    r#"Jo \"JJ\" Kim"#,
    "Tui 🦜",
];
const WORDS: [&str; 13] = [
    "knock",
    "on",
    "the",
    "side",
    "porch",
    "heavy",
    "keep",
    "dry",
    "text",
    "after",
    "arriving",
    r"flat\\two",
    r"bell\ntwice",
];

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

fn words(rng: &mut Rng, count: usize) -> String {
    let words: Vec<_> = (0..count).map(|_| pick(rng, &WORDS)).collect();
    words.join(" ")
}

fn money(cents: u32) -> String {
    format!("{:?}", f64::from(cents) / 100.0)
}

fn records(count: usize, mut record: impl FnMut(&mut Rng, usize) -> String) -> Vec<String> {
    let mut rng = Rng::with_seed(1);
    (0..count).map(|id| record(&mut rng, id)).collect()
}

/// Shop orders of about 470 bytes, with a customer, one to eight items and a note.
pub fn orders(count: usize) -> Vec<String> {
    records(count, |rng, id| {
        let mut cents = 0;
        let items: Vec<_> = (0..rng.u32(1..=8))
            .map(|_| {
                let (sku, price, qty) = (rng.u32(..100_000), rng.u32(99..20_000), rng.u32(1..=5));
                cents += price * qty;
                let price = money(price);
                format!(r#"{{"sku":"SKU-{sku:05}","price":{price},"qty":{qty}}}"#)
            })
            .collect();
        let placed = format!(
            "2026-{:02}-{:02}T{:02}:{:02}:00Z",
            rng.u32(1..=12),
            rng.u32(1..=28),
            rng.u32(..24),
            rng.u32(..60),
        );
        let status = pick(rng, &["paid", "paid", "paid", "open", "refunded"]);
        let customer = format!(
            r#"{{"name":"{}","email":"user{}@example.com","age":{},"tier":"{}","country":"{}"}}"#,
            pick(rng, &NAMES),
            rng.u32(..1_000_000),
            rng.u32(14..=90),
            pick(rng, &["gold", "silver", "basic", "basic"]),
            pick(rng, &["DE", "FR", "US", "JP", "BR", "IN"]),
        );
        let note = match rng.usize(0..=24) {
            0 => "null".to_owned(),
            count => format!(r#""{}""#, words(rng, count)),
        };
        let (items, total) = (items.join(","), money(cents));
        format!(
            r#"{{"id":{id},"placed":"{placed}","status":"{status}","customer":{customer},"items":[{items}],"note":{note},"total":{total}}}"#
        )
    })
}

/// The same orders, indented over many lines.
pub fn pretty_orders(count: usize) -> Vec<String> {
    let indent = |order: &String| {
        let order = order.parse().expect("an order is JSON");
        let text = Writer::new().pretty(true).text(&order);
        text.expect("JSON can be written")
    };
    orders(count).iter().map(indent).collect()
}

/// Flat records of 200 properties, `column_0` and so on: integers, words, decimals, booleans or nulls.
pub fn wide(count: usize) -> Vec<String> {
    records(count, |rng, _| {
        let columns: Vec<_> = (0..200)
            .map(|column| {
                let cell = match column % 4 {
                    0 => rng.u32(..100_000).to_string(),
                    1 => format!(r#""{}""#, words(rng, 2)),
                    2 => money(rng.u32(..100_000)),
                    _ => pick(rng, &["true", "false", "null"]).to_owned(),
                };
                format!(r#""column_{column}":{cell}"#)
            })
            .collect();
        format!("{{{}}}", columns.join(","))
    })
}

/// Articles with a body of about 8 kB, in paragraphs.
pub fn articles(count: usize) -> Vec<String> {
    records(count, |rng, id| {
        let paragraphs: Vec<_> = (0..rng.u32(10..30))
            .map(|_| {
                let words: Vec<_> = (0..rng.u32(40..120))
                    .map(|_| pick(rng, &WORDS[..11]))
                    .collect();
                words.join(" ")
            })
            .collect();
        let (title, body, views) = (words(rng, 6), paragraphs.join(r"\n\n"), rng.u32(..10_000));
        format!(r#"{{"id":{id},"title":"{title}","body":"{body}","views":{views}}}"#)
    })
}

/// Tracks of 100 points, each two floats of up to 17 digits.
pub fn tracks(count: usize) -> Vec<String> {
    records(count, |rng, id| {
        let points: Vec<_> = (0..100)
            .map(|_| {
                format!(
                    "[{:?},{:?}]",
                    rng.f64() * 360.0 - 180.0,
                    rng.f64() * 180.0 - 90.0
                )
            })
            .collect();
        let (points, speed) = (points.join(","), rng.f64() * 50.0);
        format!(r#"{{"id":{id},"points":[{points}],"speed":{speed:?}}}"#)
    })
}

/// Records of one shape, and the paths that a typical rule reads of them.
pub struct Shape {
    pub name: &'static str,
    pub records: Vec<String>,
    pub paths: &'static [&'static str],
}

impl Shape {
    pub fn selection(&self) -> Selection {
        let field = |inner, name| Selection::field(name, inner);
        let of_path = |path: &&'static str| path.rsplit('.').fold(Selection::whole(), field);
        let paths = self.paths.iter().map(of_path);
        paths.fold(Selection::nothing(), Selection::merge)
    }
}

/// Each shape, with `count` orders, or a tenth as many of the larger records.
pub fn shapes(count: usize) -> [Shape; 5] {
    let shape = |name, records, paths| Shape {
        name,
        records,
        paths,
    };
    let eligible = &["status", "total", "customer.age"];
    [
        shape("orders", orders(count), eligible),
        shape("pretty-printed orders", pretty_orders(count), eligible),
        shape(
            "wide records",
            wide(count / 10),
            &["column_8", "column_150"],
        ),
        shape("long strings", articles(count / 10), &["views"]),
        shape("many floats", tracks(count / 10), &["speed"]),
    ]
}
