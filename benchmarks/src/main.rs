//! Measures VO beside its peers and prints Markdown tables. Arguments name the groups to run.

mod answers;
mod commands;
mod data;
mod race;
mod report;
mod rules;
mod text;
mod tools;
mod workloads;

use std::env;

use anyhow::{Context, Result, bail};

use report::Report;

type Group = (&'static str, fn(&mut Report) -> Result<()>);

const GROUPS: &[Group] = &[
    ("rules", rules::compiled),
    ("jsonlogic", rules::json_logic),
    ("text", rules::from_text),
    ("read", text::read),
    ("filter", commands::filter),
    ("reshape", commands::reshape),
    ("threads", commands::threads),
    ("recursion", commands::recursion),
    ("start-up", commands::start_up),
    ("other-rules", rules::others),
    ("select", text::select),
    ("write", text::write),
    ("files", commands::files),
    ("readers", text::readers),
];

fn main() -> Result<()> {
    let chosen: Vec<String> = env::args().skip(1).collect();
    if let [flag, reader] = &chosen[..]
        && flag == text::HOLD
    {
        text::hold(reader);
        return Ok(());
    }
    let names = Vec::from_iter(GROUPS.iter().map(|&(name, _)| name));
    if let Some(unknown) = chosen.iter().find(|name| !names.contains(&name.as_str())) {
        bail!(
            "there is no group {unknown:?}; choose from {}",
            names.join(", ")
        );
    }
    let mut report = Report::default();
    let mut groups = GROUPS
        .iter()
        .filter(|(name, _)| chosen.is_empty() || chosen.iter().any(|own| own == name));
    let outcome = groups.try_for_each(|(name, measure)| {
        eprintln!("measuring {name}");
        measure(&mut report).with_context(|| format!("the group {name} failed"))
    });
    print!("{report}");
    outcome
}
