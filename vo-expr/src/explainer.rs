//! Running a program so that it explains itself.

use std::fmt;

use vo_methods::Result;

use crate::Program;
use crate::explain::{Branch, Explanation, Recording};

/// A program that records what it evaluates. It is compiled apart, so the plain one pays nothing.
///
/// It keeps one record, so each thread needs an explainer of its own.
pub struct Explainer {
    program: Program,
    recording: Recording,
}

impl Explainer {
    /// An explainer of `program`.
    pub fn new(program: &Program) -> Result<Self> {
        let (program, recording) = program.recording()?;
        Ok(Self { program, recording })
    }

    /// The recording program, to run as any other.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// What the program has evaluated since this was last called.
    pub fn take(&self) -> Explanation {
        self.recording.recorder.take()
    }

    /// Every [`Branch`] of the program and of its libraries, with how often all evaluations so far have taken it.
    pub fn coverage(&self) -> Vec<Branch> {
        self.recording.counters.branches()
    }
}

impl fmt::Debug for Explainer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Explainer").field(&self.program).finish()
    }
}
