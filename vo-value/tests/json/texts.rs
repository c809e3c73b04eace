//! Random JSON texts, sound and damaged, and random selections.

use quickcheck::{Arbitrary, Gen};
use vo_value::json::Selection;

const NAMES: [&str; 9] = [
    "a",
    "b",
    "ab",
    "length",
    "",
    "é",
    "a:\"b",
    "a name too long to be held inline",
    "\\",
];

fn pick<T: Copy>(g: &mut Gen, choices: &[T]) -> T {
    *g.choose(choices).unwrap()
}

fn below(g: &mut Gen, bound: usize) -> usize {
    let all: Vec<_> = (0..bound).collect();
    pick(g, &all)
}

/// A well-formed text, with any spacing and escapes.
#[derive(Clone, Debug)]
pub struct Sound(pub String);

impl Arbitrary for Sound {
    fn arbitrary(g: &mut Gen) -> Self {
        let gaps = pick(
            g,
            &[
                &[""][..],
                &[""],
                &["", " "],
                &["", "", "\n    ", "\t", "\r\n"],
            ],
        );
        Self(text(g, 4, gaps))
    }
}

fn text(g: &mut Gen, depth: usize, gaps: &[&str]) -> String {
    let entries = |g: &mut Gen, named: bool| {
        let entry = |g: &mut Gen| {
            let label = if named {
                format!("{}{}{}:", pick(g, gaps), name(g), pick(g, gaps))
            } else {
                String::new()
            };
            label + &text(g, depth - 1, gaps)
        };
        let entries: Vec<_> = (0..below(g, 7)).map(|_| entry(g)).collect();
        entries.join(",") + pick(g, gaps)
    };
    let kinds = match depth {
        0 => "snw",
        4 => "aaoooooosn",
        _ => "aoosnw",
    };
    let bare = match pick(g, kinds.as_bytes()) {
        b'a' => format!("[{}]", entries(g, false)),
        b'o' => format!("{{{}}}", entries(g, true)),
        b's' => string(g),
        b'n' => number(g),
        _ => pick(g, &["true", "false", "null"]).to_owned(),
    };
    format!("{}{bare}{}", pick(g, gaps), pick(g, gaps))
}

fn name(g: &mut Gen) -> String {
    let name = serde_json::to_string(pick(g, &NAMES)).unwrap();
    if below(g, 8) == 0 {
        name.replace('a', r"\u0061")
    } else {
        name
    }
}

fn string(g: &mut Gen) -> String {
    let pieces = [
        "x",
        "plain words ",
        "é",
        "😀",
        ",",
        ":",
        "{",
        "]",
        " ",
        "1",
        r"\n",
        r"\\",
        r#"\""#,
        r"\/",
        r"\u00e9",
        r"\ud83d\ude00",
        r"\u0000",
    ];
    let count = pick(g, &[0, 1, 1, 2, 3, 5, 30]);
    format!(
        "\"{}\"",
        (0..count).map(|_| pick(g, &pieces)).collect::<String>()
    )
}

fn number(g: &mut Gen) -> String {
    let parts: [&[&str]; 4] = [
        &["", "", "-"],
        &["0", "7", "10", "905", "12345678", "9223372036854775808"],
        &["", "", ".0", ".25", ".007", ".1234567890123456"],
        &["", "", "", "", "", "e3", "E-12", "e+07"],
    ];
    parts.map(|choices| pick(g, choices)).concat()
}

/// A text with a few bytes replaced, added or removed, which may or may not leave it well-formed.
#[derive(Clone, Debug)]
pub struct Damaged(pub Vec<u8>);

impl Arbitrary for Damaged {
    fn arbitrary(g: &mut Gen) -> Self {
        let mut bytes = Sound::arbitrary(g).0.into_bytes();
        for _ in 0..pick(g, &[1, 1, 1, 2]) {
            let at = below(g, bytes.len() + 1);
            let end = bytes.len().min(at + pick(g, &[0, 0, 1, 1, 2, 5]));
            let added = pick(g, b"{}[],,::\"\"\\ \n\t-+.00eud\x01\x0c\xff");
            bytes.splice(at..end, (below(g, 4) > 0).then_some(added));
        }
        Self(bytes)
    }
}

/// A selection over the names that the texts use.
#[derive(Clone, Debug)]
pub struct Wanted(pub Selection);

impl Arbitrary for Wanted {
    fn arbitrary(g: &mut Gen) -> Self {
        let path = |g: &mut Gen| {
            let leaf = if below(g, 5) == 0 {
                Selection::nothing()
            } else {
                Selection::whole()
            };
            (0..=below(g, 3)).fold(leaf, |inner, _| match below(g, 6) {
                0 => Selection::elements(inner),
                _ => Selection::field(pick(g, &NAMES), inner),
            })
        };
        let paths = (0..below(g, 6)).map(|_| path(g));
        Self(paths.fold(Selection::nothing(), Selection::merge))
    }
}
