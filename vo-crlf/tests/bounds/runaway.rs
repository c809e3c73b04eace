//! Runs each row of the table in a process of its own, on the least stack, and watches its memory.

use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use vo_crlf::vo_value::json::{NonData, Writer};
use vo_crlf::{Engine, Limit, Limits, Result, Value, value};

use crate::table::{PRELUDE, Runaway, TABLE};

const ROW: &str = "VO_RUNAWAY_ROW";
const LOWERED: &str = "VO_RUNAWAY_LOWERED";
/// If set, only the rows whose names hold this text are run.
const ONLY: &str = "VO_RUNAWAY_ONLY";

/// Only tells a hang from an end: it is no measure of speed.
const PATIENCE: Duration = Duration::from_secs(300);

/// A debug build is too slow for the default limits, so there the one under test is lowered.
fn limits(under_test: Limit, lowered: bool) -> Limits {
    match under_test {
        Limit::Steps if lowered => Limits::DEFAULT.with(Limit::Steps, 1_000_000),
        Limit::Memory if lowered => Limits::DEFAULT.with(Limit::Memory, 16 << 20),
        _ => Limits::DEFAULT,
    }
}

fn run(runaway: &Runaway, limits: Limits) -> Result<()> {
    let engine = Engine::builder().limits(limits).build();
    let document = |lang: &str, ast: Value| engine.compile(&value!({"lang": lang, "ast": ast}));
    let (program, input) = match runaway {
        Runaway::Text(text) => (engine.compile_text(&format!("{PRELUDE}{text}"))?, None),
        Runaway::Made(text) => (engine.compile_text(&text())?, None),
        Runaway::Document(lang, ast) => (document(lang, ast.parse().unwrap())?, None),
        Runaway::Jq(filter) => (document("jq", Value::from(*filter))?, None),
        Runaway::Input(text) => (engine.compile_text("$")?, Some(text())),
    };
    let result = program.evaluate_json(input.as_deref().unwrap_or("{}"))?;
    let writer = Writer::new().non_data(NonData::Bare);
    program
        .context()
        .write_json(writer, &result, &mut Vec::new())
}

fn is_available(runaway: &Runaway) -> bool {
    match runaway {
        Runaway::Jq(_) => cfg!(feature = "jq"),
        Runaway::Text(text) if text.contains("timestamp") => cfg!(feature = "time"),
        Runaway::Text(text) if text.contains("matches") || text.contains("Pattern") => {
            cfg!(feature = "regex")
        }
        _ => true,
    }
}

/// The most memory that the process has had resident, in bytes, where the system tells.
fn peak_memory() -> Option<u64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let line = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(line.trim().strip_suffix(" kB")?.parse::<u64>().ok()? << 10)
}

/// The processor time that the process has had, in its own code and in the kernel, where the system tells.
fn seconds_used() -> Option<f64> {
    let stat = fs::read_to_string("/proc/self/stat").ok()?;
    let times = stat.rsplit_once(") ")?.1.split(' ').skip(11).take(2);
    let hundredths: Option<f64> = times.map(|ticks| ticks.parse::<f64>().ok()).sum();
    Some(hundredths? / 100.0)
}

fn check_row(row: usize, lowered: bool) {
    let (_, limit, runaway) = &TABLE[row];
    let limits = limits(*limit, lowered);
    let before = peak_memory();
    let small_stack = thread::Builder::new().stack_size(crate::LEAST_STACK);
    let worker = small_stack.spawn(move || run(runaway, limits)).unwrap();
    let error = worker
        .join()
        .unwrap()
        .expect_err("the program ended by itself");
    assert_eq!(error.limit(), Some(*limit), "{error}");
    if let (Some(before), Some(after)) = (before, peak_memory()) {
        let seconds = seconds_used().unwrap_or(f64::NAN);
        println!("used {seconds:.2} s | {} MiB", (after - before) >> 20);
        assert!(
            after - before <= 2 * limits.get(Limit::Memory),
            "{} bytes",
            after - before
        );
    }
}

/// The row's time and peak memory as text, or what went wrong.
fn spawn_row(row: usize, lowered: bool) -> Result<String, String> {
    let mut command = Command::new(env::current_exe().unwrap());
    command.args(["--exact", "runaway::end_at_lowered_limits", "--nocapture"]);
    command
        .env(ROW, row.to_string())
        .env(LOWERED, lowered.to_string());
    let mut child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let start = Instant::now();
    while child.try_wait().unwrap().is_none() {
        if start.elapsed() > PATIENCE {
            child.kill().unwrap();
        }
        thread::sleep(Duration::from_millis(5));
    }
    let output = child.wait_with_output().unwrap();
    let stdout = String::from_utf8_lossy(&output.stdout);
    match output.status.success() && stdout.contains("1 passed") {
        true => Ok(stdout
            .lines()
            .find_map(|line| line.split_once("used "))
            .map_or("", |(_, used)| used)
            .to_owned()),
        false => Err(format!(
            "{}: {}",
            output.status,
            String::from_utf8_lossy(&output.stderr)
        )),
    }
}

fn check_table(lowered: bool) {
    let mut failures = Vec::new();
    let only = env::var(ONLY).unwrap_or_default();
    let rows = TABLE
        .iter()
        .enumerate()
        .filter(|(_, (name, _, runaway))| name.contains(&only) && is_available(runaway));
    for (row, (name, limit, _)) in rows {
        match spawn_row(row, lowered) {
            Ok(used) => println!("| {name} | {limit} | {used} |"),
            Err(failure) => failures.push(format!("{name}: {failure}")),
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn end_at_lowered_limits() {
    match (env::var(ROW), env::var(LOWERED)) {
        (Ok(row), Ok(lowered)) => check_row(row.parse().unwrap(), lowered.parse().unwrap()),
        _ => check_table(true),
    }
}

/// A debug build would take minutes for each row.
#[test]
#[cfg(not(debug_assertions))]
fn end_at_default_limits() {
    check_table(false);
}
