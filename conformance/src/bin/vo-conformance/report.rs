//! The report of a run, as text or as JSON.

use std::io::{self, Write};

use serde_json::{Value, json};
use vo_conformance::{Case, Verdict};

#[derive(Clone, Copy, Default)]
struct Tally {
    passed: usize,
    failed: usize,
    unsupported: usize,
}

impl Tally {
    fn count(&mut self, verdict: &Verdict) {
        match verdict {
            Verdict::Pass => self.passed += 1,
            Verdict::Unsupported => self.unsupported += 1,
            _ => self.failed += 1,
        }
    }

    fn to_json(self) -> Value {
        json!({"passed": self.passed, "failed": self.failed, "unsupported": self.unsupported})
    }
}

pub struct Report<W> {
    output: W,
    json: bool,
    levels: Vec<(String, Tally)>,
    total: Tally,
    failures: Vec<Value>,
    unsupported: Vec<String>,
}

impl<W: Write> Report<W> {
    pub fn new(output: W, json: bool) -> Self {
        Report {
            output,
            json,
            levels: Vec::new(),
            total: Tally::default(),
            failures: Vec::new(),
            unsupported: Vec::new(),
        }
    }

    /// Takes the cases level by level. As text, a failure is shown at once.
    pub fn record(&mut self, case: &Case, verdict: &Verdict) -> io::Result<()> {
        if self
            .levels
            .last()
            .is_none_or(|(level, _)| level != case.level())
        {
            self.levels.push((case.level().into(), Tally::default()));
        }
        if let Some((_, tally)) = self.levels.last_mut() {
            tally.count(verdict);
        }
        self.total.count(verdict);
        match verdict {
            Verdict::Pass => {}
            Verdict::Unsupported => self.unsupported.push(case.name().into()),
            // The request stays text, since a JSON library might round its numbers.
            _ if self.json => self.failures.push(json!({
                "name": case.name(),
                "level": case.level(),
                "pins": case.pins(),
                "difference": verdict.to_string(),
                "request": case.request(),
            })),
            _ => {
                let difference = verdict.to_string().replace('\n', "\n           ");
                writeln!(self.output, "FAIL {}", case.name())?;
                writeln!(self.output, "  pins:    {}", case.pins())?;
                writeln!(self.output, "  fault:   {difference}")?;
                writeln!(self.output, "  request: {}\n", case.request())?;
            }
        }
        Ok(())
    }

    /// Writes the totals, and tells whether every case passed.
    pub fn finish(mut self) -> io::Result<bool> {
        if self.json {
            self.write_json()?;
        } else {
            self.write_unsupported()?;
            self.write_table()?;
        }
        self.output.flush()?;
        Ok(self.total.failed == 0 && self.total.unsupported == 0)
    }

    fn write_json(&mut self) -> io::Result<()> {
        let level = |(name, tally): &(String, Tally)| {
            let mut level = tally.to_json();
            level["level"] = json!(name);
            level
        };
        let report = json!({
            "total": self.total.to_json(),
            "levels": self.levels.iter().map(level).collect::<Value>(),
            "failures": self.failures,
            "unsupported": self.unsupported,
        });
        writeln!(self.output, "{report}")
    }

    fn write_unsupported(&mut self) -> io::Result<()> {
        for name in &self.unsupported {
            writeln!(self.output, "UNSUPPORTED {name}")?;
        }
        if !self.unsupported.is_empty() {
            writeln!(self.output)?;
        }
        Ok(())
    }

    fn write_table(&mut self) -> io::Result<()> {
        let rows = self.levels.iter().map(|(name, t)| (name.as_str(), t));
        let rows = rows.chain([("total", &self.total)]);
        let width = rows
            .clone()
            .map(|(name, _)| name.chars().count())
            .fold(0, usize::max);
        writeln!(
            self.output,
            "{:width$}  passed  failed  unsupported",
            "level"
        )?;
        for (name, tally) in rows {
            let (passed, failed, unsupported) = (tally.passed, tally.failed, tally.unsupported);
            writeln!(
                self.output,
                "{name:width$}  {passed:6}  {failed:6}  {unsupported:11}"
            )?;
        }
        Ok(())
    }
}
