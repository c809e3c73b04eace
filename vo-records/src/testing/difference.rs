//! The paths at which a value differs from the expected one.

use vo_methods::{path_step, stack};
use vo_value::Value;

/// The most characters that are shown of a value.
pub(super) const SHOWN_CHARS: usize = 80;
/// The most differences that are listed.
const MOST_LINES: usize = 10;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Match {
    Whole,
    /// Objects may have more properties than are expected.
    Part,
}

/// A line for each difference, with paths that start from `root`. The order of properties is none.
pub(super) fn differences(root: &str, expected: &Value, actual: &Value, how: Match) -> Vec<String> {
    let mut comparison = Comparison {
        how,
        path: root.to_owned(),
        lines: Vec::new(),
        count: 0,
    };
    comparison.compare(Some(expected), Some(actual));
    let Comparison {
        mut lines, count, ..
    } = comparison;
    if count > lines.len() {
        lines.push(format!("… and {} more", count - lines.len()));
    }
    lines
}

struct Comparison {
    how: Match,
    path: String,
    lines: Vec<String>,
    count: usize,
}

impl Comparison {
    fn compare(&mut self, expected: Option<&Value>, actual: Option<&Value>) {
        match (expected, actual) {
            (Some(Value::Array(expected)), Some(Value::Array(actual))) => {
                for at in 0..expected.len().max(actual.len()) {
                    self.enter(&format!("[{at}]"), expected.get(at), actual.get(at));
                }
            }
            (Some(Value::Object(expected)), Some(Value::Object(actual))) => {
                let is_whole = self.how == Match::Whole;
                let extra = (actual.names()).filter(|name| is_whole && !expected.contains(name));
                for name in expected.names().chain(extra) {
                    self.enter(&path_step(name), expected.get(name), actual.get(name));
                }
            }
            _ if expected == actual => {}
            _ => {
                self.count += 1;
                if self.count <= MOST_LINES {
                    let [expected, actual] = contrasted([expected, actual]);
                    let line = format!("{}: expected {expected}, but got {actual}", self.path);
                    self.lines.push(line);
                }
            }
        }
    }

    fn enter(&mut self, step: &str, expected: Option<&Value>, actual: Option<&Value>) {
        let length = self.path.len();
        self.path += step;
        stack::guard(|| self.compare(expected, actual));
        self.path.truncate(length);
    }
}

/// Short texts of two values that differ. Long ones that start alike are shown from near where they part.
fn contrasted(values: [Option<&Value>; 2]) -> [String; 2] {
    let texts = values.map(|value| value.map_or("nothing".to_owned(), Value::to_string));
    let pairs = texts[0].chars().zip(texts[1].chars());
    let start = match pairs.take_while(|(one, other)| one == other).count() {
        alike if alike < SHOWN_CHARS - 10 => 0,
        alike => alike - 20,
    };
    texts.map(|text| {
        let mut rest = text.chars().skip(start);
        let shown = String::from_iter(rest.by_ref().take(SHOWN_CHARS));
        let mark = |is_cut| if is_cut { "…" } else { "" };
        format!("{}{shown}{}", mark(start > 0), mark(rest.next().is_some()))
    })
}
