//! CSV, as an independent reader takes it.

use quickcheck::{Gen, QuickCheck};
use vo_records::{Csv, Format, Runner};
use vo_value::Value;

use crate::{output, program};

const PIECES: [&str; 14] = [
    "=", "+", "-", "@", "x", "é", " ", ",", ";", "\t", "|", "\"", "\0", "\n",
];

fn written(csv: Csv, row: &[String]) -> String {
    let rows = Value::from_iter([Value::from_iter(
        row.iter().map(|text| Value::from(&**text)),
    )]);
    output(
        &Runner::new(&program("$")).format(Format::Csv(csv)),
        &rows.to_string(),
    )
}

/// The cells after the header, for a reader that splits at `delimiter`.
fn cells(text: &str, delimiter: char) -> Vec<String> {
    let mut builder = ::csv::ReaderBuilder::new();
    let reader = builder
        .delimiter(delimiter as u8)
        .flexible(true)
        .from_reader(text.as_bytes());
    let rows = reader.into_records().map(Result::unwrap);
    rows.flat_map(|row| Vec::from_iter(row.iter().map(str::to_owned)))
        .collect()
}

fn check(law: fn(Vec<Vec<u8>>)) {
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(6, 1))
        .tests(500)
        .quickcheck(law);
}

fn texts(choices: &[Vec<u8>], pieces: &[&str]) -> Vec<String> {
    let piece = |&choice: &u8| pieces[usize::from(choice) % pieces.len()];
    let texts = choices.iter().map(|text| text.iter().map(piece).collect());
    std::iter::once(String::new()).chain(texts).collect()
}

#[test]
fn unguarded_text_is_read_back_as_it_was() {
    check(|choices| {
        let row = texts(&choices, &PIECES);
        for delimiter in [',', ';', '\t', '|'] {
            let csv = Csv::new()
                .delimiter(delimiter)
                .unwrap()
                .formula_guard(false);
            assert_eq!(cells(&written(csv, &row), delimiter), row);
        }
    });
}

#[test]
fn no_usual_delimiter_uncovers_a_formula_in_one_line_of_text() {
    check(|choices| {
        let row = texts(&choices, &PIECES[..PIECES.len() - 1]);
        for own in [',', ';', '\t'] {
            let text = written(Csv::new().delimiter(own).unwrap(), &row);
            for cell in [',', ';', '\t']
                .into_iter()
                .flat_map(|other| cells(&text, other))
            {
                assert!(
                    !cell
                        .trim_start_matches('\0')
                        .starts_with(['=', '+', '-', '@']),
                    "{text:?}"
                );
            }
        }
    });
}

#[test]
fn only_a_whole_numeral_escapes_the_guard() {
    let field = |text: &str| cells(&written(Csv::new(), &[text.to_owned()]), ',').concat();
    for numeral in ["-5.50", "+1", "-1,234.5", "-1e-7", "+1E21"] {
        assert_eq!(field(numeral), numeral);
    }
    for formula in [
        "-", "-1+1", "-1e", "-e1", "--1", "=1", "-1 A1", "\0=1", "\u{1}=1", " -x", "＝1",
    ] {
        assert_eq!(field(formula), format!("'{formula}"));
    }
}
