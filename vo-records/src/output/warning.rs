//! Telling the host about results that cannot be written as they are.

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use vo_methods::path_step;
use vo_value::{Table, Type, Value};

/// The most parts that are named.
const MOST_PARTS: usize = 10;

/// The most levels of a path that are shown.
const MOST_LEVELS: usize = 20;

/// Something that a run went on after, but that is probably not meant.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Warning {
    /// A part of a result has no JSON form, so display text is written in place of the result or the cell.
    ///
    /// It is given for up to ten parts of the first such result or table, and for no later one.
    #[non_exhaustive]
    NotData {
        /// Where the part is, as in `$.items[0].check`, or `$` for the whole result. In a table, its column.
        path: String,
        /// Its class.
        class: &'static Type,
    },
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self::NotData { path, class } = self;
        write!(
            f,
            "the result's {path} is not data: its class is {}",
            class.name()
        )
    }
}

pub type OnWarning<'a> = dyn Fn(Warning) + Send + Sync + 'a;

/// Gives the warnings of one run.
pub struct Warner<'r> {
    report: Option<&'r OnWarning<'r>>,
    has_warned: AtomicBool,
}

impl<'r> Warner<'r> {
    pub fn new(report: Option<&'r OnWarning<'r>>) -> Self {
        let has_warned = AtomicBool::new(false);
        Self { report, has_warned }
    }

    /// Whether the next result that is not data is the one to warn of.
    pub fn is_due(&self) -> bool {
        self.report.is_some() && !self.has_warned.load(Relaxed)
    }

    fn warn(&self, path: String, class: &'static Type) {
        self.has_warned.store(true, Relaxed);
        if let Some(report) = self.report {
            report(Warning::NotData { path, class });
        }
    }

    /// Names the parts of `result` that are not data. It has been written, so the limits have bounded its size.
    pub fn check_result(&self, result: &Value) {
        let mut left = if self.is_due() { MOST_PARTS } else { 0 };
        // Each value on the way down, with how many of its parts have been entered.
        let mut open = vec![(result, 0)];
        while let Some((value, entered)) = open.last_mut().filter(|_| left > 0) {
            let (value, index) = (*value, std::mem::replace(entered, *entered + 1));
            let part = match value {
                Value::Array(elements) => elements.get(index),
                Value::Object(object) => object.entries().get(index).map(|(_, part)| part),
                _ => None,
            };
            if !has_json_form(value) {
                self.warn(path(&open[..open.len() - 1]), value.class());
                left -= 1;
            }
            match part {
                Some(part) => open.push((part, 0)),
                None => drop(open.pop()),
            }
        }
    }

    /// Names the columns of `table` that have a cell which is not data.
    pub fn check_table(&self, table: &Table) {
        let mut classes = vec![None; table.columns().len()];
        for row in table.rows().filter(|_| self.is_due()) {
            for (class, cell) in classes.iter_mut().zip(row) {
                if let Some(cell) = cell.filter(|cell| !has_json_form(cell)) {
                    class.get_or_insert(cell.class());
                }
            }
        }
        let found = (table.columns().zip(classes)).filter_map(|(name, class)| Some((name, class?)));
        for (name, class) in found.take(MOST_PARTS) {
            self.warn(
                format!("column {}", Value::from(name.clone()).abridged(200)),
                class,
            );
        }
    }
}

#[inline]
pub fn has_json_form(value: &Value) -> bool {
    !matches!(value, Value::Opaque(opaque) if opaque.custom().json_form().is_none())
}

/// The path through the part that was last entered of each of `parents`.
fn path(parents: &[(&Value, usize)]) -> String {
    let mut path = String::from("$");
    for &(parent, entered) in parents.iter().take(MOST_LEVELS) {
        path += &match parent
            .as_object()
            .map(|object| &object.entries()[entered - 1].0)
        {
            Some(name) => path_step(name),
            None => format!("[{}]", entered - 1),
        };
    }
    let rest = if parents.len() > MOST_LEVELS {
        "…"
    } else {
        ""
    };
    path + rest
}
