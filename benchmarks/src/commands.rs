//! Whole commands: `vo` beside jaq, jq and CPython.

use std::ffi::OsStr;
use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use anyhow::Result;

use crate::answers::agree;
use crate::race::{Entrant, Score, race};
use crate::report::{Report, Unit};
use crate::workloads::{ELIGIBLE, FIB, FILE_JOBS, RESHAPE};
use crate::{data, text, tools};

const ORDERS: usize = 200_000;

/// A file of JSON Lines, removed when dropped.
struct File {
    path: PathBuf,
    records: Vec<String>,
}

impl File {
    fn of(records: Vec<String>) -> Result<Self> {
        fs::create_dir_all(tools::folder().join("target"))?;
        let path = tools::folder().join(format!("target/records-{}.jsonl", std::process::id()));
        fs::write(&path, records.join("\n") + "\n")?;
        Ok(Self { path, records })
    }

    fn vo(&self, threads: &str, arguments: &[&str]) -> Result<Command> {
        let mut vo = command(tools::vo()?, &["eval", "--threads", threads]);
        vo.args(arguments).arg(&self.path);
        Ok(vo)
    }

    /// Times `vo` on one thread beside the faster of jaq and jq.
    fn compare(&self, arguments: &[&str], filter: &str) -> Result<(Score, Score)> {
        let peer = |program| {
            let mut peer = command(program, &["-c", filter]);
            peer.arg(&self.path);
            peer
        };
        let [own, jaq, jq] = contest([
            ("VO", self.vo("1", arguments)?),
            ("jaq", peer(tools::jaq()?)),
            ("jq", peer("jq".into())),
        ])?;
        Ok((own, jaq.or_better(jq)))
    }

    fn report_floor(&self, report: &mut Report, work: &str, arguments: &[&str]) -> Result<()> {
        let [skim, tree] = text::floor(&self.records);
        let [mut own, skim, tree] = race([timed("VO", self.vo("1", arguments)?), skim, tree]);
        own.cost /= self.records.len() as f64;
        report.other(&format!("{work}, a record"), own, skim.or_better(tree));
        Ok(())
    }
}

impl Drop for File {
    fn drop(&mut self) {
        _ = fs::remove_file(&self.path);
    }
}

fn command(program: impl AsRef<OsStr>, arguments: &[&str]) -> Command {
    let mut command = Command::new(program);
    command.args(arguments).stdin(Stdio::null());
    command
}

fn timed(name: &'static str, mut command: Command) -> Entrant<'static> {
    command.stdout(Stdio::null());
    Entrant::once(name, move || {
        assert!(
            command.status().is_ok_and(|status| status.success()),
            "{command:?}"
        )
    })
}

/// Checks that the commands print the same values, then times them with their output discarded.
fn contest<const N: usize>(mut commands: [(&'static str, Command); N]) -> Result<[Score; N]> {
    let ours = tools::output(&mut commands[0].1)?;
    for (name, command) in &mut commands[1..] {
        agree(
            name,
            &Vec::from_iter(ours.lines()),
            &Vec::from_iter(tools::output(command)?.lines()),
        )?;
    }
    Ok(race(commands.map(|(name, command)| timed(name, command))))
}

pub fn filter(report: &mut Report) -> Result<()> {
    let (file, arguments) = (File::of(data::orders(ORDERS))?, ["--filter", ELIGIBLE]);
    let (own, peer) = file.compare(
        &arguments,
        r#"select(.customer.age >= 18 and .status == "paid" and .total > 500)"#,
    )?;
    report.main("filter 200,000 orders, one thread", Unit::Time, own, peer);
    let peak = Score {
        name: "VO",
        cost: tools::peak_memory(&file.vo("1", &arguments)?)?,
    };
    report.main(
        "peak memory of that filter",
        Unit::Memory,
        peak,
        Score {
            name: "a fixed bound",
            cost: 64e6,
        },
    );
    file.report_floor(report, "filter the file", &arguments)
}

pub fn reshape(report: &mut Report) -> Result<()> {
    let file = File::of(data::orders(ORDERS))?;
    let (own, peer) = file.compare(
        &[RESHAPE],
        "{id, name: .customer.name, total: (.items | map(.price * .qty) | add)}",
    )?;
    report.main("reshape 200,000 orders, one thread", Unit::Time, own, peer);
    file.report_floor(report, "reshape the file", &[RESHAPE])
}

pub fn threads(report: &mut Report) -> Result<()> {
    let file = File::of(data::orders(ORDERS))?;
    for (work, arguments) in [
        ("filter", &["--filter", ELIGIBLE][..]),
        ("reshape", &[RESHAPE]),
    ] {
        let [two, one] = contest([
            ("VO", file.vo("2", arguments)?),
            ("one thread", file.vo("1", arguments)?),
        ])?;
        report.main(&format!("{work}, two threads"), Unit::Time, two, one);
    }
    Ok(())
}

pub fn files(report: &mut Report) -> Result<()> {
    for job in FILE_JOBS {
        let (own, peer) = File::of((job.records)(job.count))?.compare(&[job.vo], job.jq)?;
        report.other(job.name, own, peer);
    }
    Ok(())
}

pub fn recursion(report: &mut Report) -> Result<()> {
    let vo = ["eval", "-n", &format!("{FIB}; fib(30)")];
    let python = [
        "-IS",
        "-c",
        "def fib(n): return n if n < 2 else fib(n - 1) + fib(n - 2)\nprint(fib(30))",
    ];
    let [own, peer] = contest([
        ("VO", command(tools::vo()?, &vo)),
        ("CPython", command(tools::python()?, &python)),
    ])?;
    report.main("recursion, `fib(30)`", Unit::Time, own, peer);
    Ok(())
}

pub fn start_up(report: &mut Report) -> Result<()> {
    let [own, peer] = contest([
        ("VO", command(tools::vo()?, &["eval", "1"])),
        ("jaq", command(tools::jaq()?, &["-n", "1"])),
    ])?;
    report.main("start-up, `vo eval 1`", Unit::Time, own, peer);
    Ok(())
}
