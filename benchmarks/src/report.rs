//! The results, as Markdown tables.

use std::fmt;

use crate::race::Score;

#[derive(Clone, Copy)]
pub enum Unit {
    Time,
    Memory,
}

impl Unit {
    pub fn show(self, cost: f64) -> String {
        let (scale, name) = match self {
            Self::Memory => (1e6, "MB"),
            Self::Time if cost < 1e4 => return format!("{cost:.0} ns"),
            Self::Time if cost < 1e6 => (1e3, "µs"),
            Self::Time => (1e6, "ms"),
        };
        let amount = cost / scale;
        let places = if amount < 10.0 {
            2
        } else {
            usize::from(amount < 100.0)
        };
        format!("{amount:.places$} {name}")
    }
}

/// The tables. A ratio is the peer's cost over ours, so above 1 VO is ahead.
#[derive(Default)]
pub struct Report {
    main: Vec<String>,
    others: Vec<String>,
    pub candidates: Vec<String>,
}

fn row(work: &str, unit: Unit, ours: Score, peer: Score) -> String {
    let (own, theirs, ratio) = (
        unit.show(ours.cost),
        unit.show(peer.cost),
        peer.cost / ours.cost,
    );
    format!("| {work} | {own} | {} | {theirs} | {ratio:.2} |", peer.name)
}

impl Report {
    /// A comparison for the first table.
    pub fn main(&mut self, work: &str, unit: Unit, ours: Score, peer: Score) {
        self.main.push(row(work, unit, ours, peer));
    }

    /// A comparison of times for the second table.
    pub fn other(&mut self, work: &str, ours: Score, peer: Score) {
        self.others.push(row(work, Unit::Time, ours, peer));
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let tables = [
            (
                "Rules and files",
                "work | VO | beside | peer | ratio",
                &self.main,
            ),
            (
                "The floor, and other shapes",
                "work | VO | beside | peer | ratio",
                &self.others,
            ),
            (
                "JSON readers",
                "reader | exact numbers | 10,000 levels | build an order | validate an order",
                &self.candidates,
            ),
        ];
        for (title, header, rows) in tables.into_iter().filter(|(.., rows)| !rows.is_empty()) {
            let rule = "---|".repeat(header.split('|').count());
            writeln!(
                f,
                "\n## {title}\n\n| {header} |\n|{rule}\n{}",
                rows.join("\n")
            )?;
        }
        Ok(())
    }
}
