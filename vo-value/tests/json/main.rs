//! Reading and writing JSON text.

mod cases;
mod errors;
mod limits;
mod oracles;
mod properties;
mod reading;
mod selecting;
mod suite;
mod texts;
mod writing;

use vo_value::Value;
use vo_value::json::{Error, Reader, Selection};

fn value(text: &str) -> Value {
    text.parse().unwrap()
}

/// The selection of dotted paths, in which `[]` stands for every element.
fn selection(paths: &[&str]) -> Selection {
    let of_path = |path: &&str| {
        path.rsplit('.')
            .fold(Selection::whole(), |inner, step| match step {
                "[]" => Selection::elements(inner),
                name => Selection::field(name, inner),
            })
    };
    paths
        .iter()
        .map(of_path)
        .fold(Selection::nothing(), Selection::merge)
}

/// The error for `bytes`, which must be the same however little is selected.
#[track_caller]
fn error_within(reader: Reader<'_>, bytes: impl AsRef<[u8]>) -> Error {
    let error = reader.read_bytes(bytes.as_ref()).unwrap_err();
    for part in [
        Selection::nothing(),
        selection(&["other"]),
        selection(&["[].other"]),
    ] {
        assert_eq!(
            reader.select(&part).read_bytes(bytes.as_ref()),
            Err(error.clone())
        );
    }
    error
}
