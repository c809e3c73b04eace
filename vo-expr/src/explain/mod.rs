//! Explanations: the tree of sub-expressions evaluated, each with its value.

mod coverage;
mod naming;
mod preview;
mod pruning;
mod recorder;

use std::fmt;

use serde::ser::{Serialize, SerializeMap, Serializer};
use vo_methods::Result;
use vo_value::Value;

pub use self::coverage::{Branch, Way};
pub(crate) use self::coverage::{Counter, Counters};
pub(crate) use self::naming::Reading;
pub(crate) use self::pruning::Shape;
pub(crate) use self::recorder::{Part, Recorder, Role, Scene};

/// What a program reports to, once it is compiled to explain itself.
pub(crate) struct Recording {
    pub recorder: Recorder,
    pub counters: Counters,
}

/// Why a program gave its result: the steps that decided it. Large values and deep recursion are abridged.
///
/// `Display` draws the tree; serde gives it as nested objects.
///
/// ```
/// let rule = vo_expr::Program::from_text("age >= 18 && paid")?;
/// let (verdict, why) = rule.explain(&r#"{"age": 17, "paid": true}"#.parse()?);
/// assert_eq!(verdict?.as_bool(), Some(false));
/// assert_eq!(why.to_string(), "\
/// age >= 18 && paid => false
/// └─ age >= 18 => false
///    └─ age => 17
/// ");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Explanation(Vec<Step>);

impl Explanation {
    /// The program's own step; then, for a stream, those of the callbacks that ran as it was read.
    pub fn steps(&self) -> &[Step] {
        &self.0
    }
}

/// One sub-expression of an [`Explanation`], or a run of them that was left out.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Step {
    /// A sub-expression that was evaluated.
    #[non_exhaustive]
    Evaluated {
        /// Its text, abridged; or its path, such as `items[137].qty`, if it reads from an element of an array.
        expression: String,
        /// Its value, in which `…` marks what was cut; or the message of the error that ended it.
        outcome: Result<Value, String>,
        /// What it evaluated in turn.
        steps: Vec<Step>,
    },
    /// How many steps are left out here.
    Omitted(u64),
}

fn draw(f: &mut fmt::Formatter<'_>, steps: &[Step], margin: Option<&str>) -> fmt::Result {
    for (at, step) in steps.iter().enumerate() {
        let (branch, below) = match margin {
            None => ("", ""),
            Some(_) if at + 1 == steps.len() => ("└─ ", "   "),
            Some(_) => ("├─ ", "│  "),
        };
        let margin = margin.unwrap_or("");
        write!(f, "{margin}{branch}")?;
        match step {
            Step::Omitted(count) => writeln!(f, "… {count} more")?,
            Step::Evaluated {
                expression,
                outcome,
                steps,
            } => {
                match outcome {
                    Ok(value) => writeln!(f, "{expression} => {value}")?,
                    Err(message) => writeln!(f, "{expression} => error: {message}")?,
                }
                draw(f, steps, Some(&format!("{margin}{below}")))?;
            }
        }
    }
    Ok(())
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        draw(f, &self.0, None)
    }
}

/// As the array of its [`steps`](Self::steps).
impl Serialize for Explanation {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(serializer)
    }
}

/// As `{"expression", "value" or "error", "steps"}`, or as `{"omitted": count}`.
impl Serialize for Step {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let is_omitted = matches!(self, Self::Omitted(_));
        let mut map = serializer.serialize_map(Some(if is_omitted { 1 } else { 3 }))?;
        match self {
            Self::Omitted(count) => map.serialize_entry("omitted", count)?,
            Self::Evaluated {
                expression,
                outcome,
                steps,
            } => {
                map.serialize_entry("expression", expression)?;
                match outcome {
                    Ok(value) => map.serialize_entry("value", value)?,
                    Err(message) => map.serialize_entry("error", message)?,
                }
                map.serialize_entry("steps", steps)?;
            }
        }
        map.end()
    }
}
