//! Counts the instructions of VO's side of each benchmark row, on small inputs. `instructions.sh` builds and runs it.
//!
//! It prints a line for each row: the name, a tab and the count. The argument is the `vo` command to measure;
//! without one, only the rows of the libraries are counted.

#[path = "../data.rs"]
mod data;
#[expect(dead_code, reason = "the peers' programs are not run here")]
#[path = "../workloads.rs"]
mod workloads;

use std::ffi::OsStr;
use std::hint::black_box;
use std::path::Path;
use std::process::{self, Command, Stdio};
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use vo_crlf::{Engine, Object, Program, Value};
use vo_value::json::{Reader, Writer};

use workloads::{ELIGIBLE, FIB, FILE_JOBS, MAIN, OTHERS, RESHAPE, WIDE};

/// The argument with which this program starts itself under Callgrind.
const INSIDE: &str = "--inside";
const RECORDS: usize = 200;
/// The files have a twenty-fifth as many records as those that are timed.
const FILE_SHARE: usize = 25;

/// Two of the loops of `scaling.sh`, and the function that they share.
const LOOPS: [(&str, &str); 2] = [
    (
        "an array built",
        "times(n, [], (a, i) => a.append(i)).length",
    ),
    (
        "a string read by index",
        "let s = times(n, '', (s, _) => s + '😀'); VO.range(0, n).count(i => s[i] == 128512)",
    ),
];
const TIMES: &str = "fn times(i, x, f) = if i == 0 then x else times(i - 1, f(x, i), f)";

fn main() -> Result<()> {
    let argument = env::args_os().nth(1);
    if argument.as_deref() == Some(OsStr::new(INSIDE)) {
        return run_library_rows();
    }
    let scratch = env::temp_dir().join(format!("vo-instructions-{}", process::id()));
    fs::create_dir(&scratch)?;
    let outcome = count_library_rows(&scratch)
        .and_then(|()| argument.map_or(Ok(()), |vo| count_command_rows(&scratch, &vo)));
    fs::remove_dir_all(&scratch)?;
    outcome
}

/// Callgrind knows this function by name: it counts only inside it, and writes a file after each call.
#[unsafe(no_mangle)]
#[inline(never)]
fn counted(pass: &mut dyn FnMut()) {
    black_box(pass)();
    black_box(());
}

/// Prints the row's name, and runs `job` over `inputs` twice. The second pass is counted.
fn row<I, O, E>(name: &str, inputs: &[I], mut job: impl FnMut(&I) -> Result<O, E>) {
    println!("{name}");
    let mut pass = || {
        for input in inputs {
            assert!(black_box(job(black_box(input))).is_ok(), "{name} failed");
        }
    };
    pass();
    counted(&mut pass);
}

fn values(texts: &[String]) -> Result<Vec<Value>> {
    texts.iter().map(|text| Ok(text.parse()?)).collect()
}

fn run_library_rows() -> Result<()> {
    let texts = data::orders(RECORDS);
    let (orders, wide) = (values(&texts)?, values(&data::wide(RECORDS / 10))?);
    let evaluate = |name: &str, program: &Program, inputs: &[Value]| {
        row(name, inputs, |input| program.evaluate(input));
    };
    for rule in &MAIN {
        let program = Program::from_text(rule.vo)?;
        evaluate(&format!("rules: {}", rule.name), &program, &orders);
        row(&format!("text: {}", rule.name), &texts, |text| {
            program.evaluate_json(text)
        });
        let document = [
            ("lang", "JSONLogic".into()),
            ("ast", rule.json_logic.parse()?),
        ];
        let program = Engine::default().compile(&Object::from_iter(document).into())?;
        evaluate(&format!("jsonlogic: {}", rule.name), &program, &orders);
    }
    let others = OTHERS.iter().map(|rule| (rule, &orders));
    for (rule, inputs) in others.chain([(&WIDE, &wide)]) {
        evaluate(
            &format!("other-rules: {}", rule.name),
            &Program::from_text(rule.vo)?,
            inputs,
        );
    }
    for (name, text) in LOOPS {
        let program = Program::from_text(&format!("{TIMES}; let n = {RECORDS}; {text}"))?;
        evaluate(&format!("scaling: {name}"), &program, &[Value::Null]);
    }
    for shape in data::shapes(RECORDS) {
        let (name, texts, selection) = (shape.name, &shape.records, shape.selection());
        row(&format!("read: {name}"), texts, |text| {
            text.parse::<Value>()
        });
        row(&format!("select: {name}"), texts, |text| {
            Reader::new().select(&selection).read(text)
        });
        let (writer, mut out) = (Writer::new().pretty(texts[0].contains('\n')), Vec::new());
        row(&format!("write: {name}"), &values(texts)?, |value| {
            out.clear();
            writer.write(value, &mut out)
        });
    }
    Ok(())
}

/// Callgrind, writing its counts to `out`.
fn callgrind(out: &Path) -> Command {
    let mut valgrind = Command::new("valgrind");
    valgrind.args(["--tool=callgrind", "--quiet"]);
    valgrind.arg(format!("--callgrind-out-file={}", out.display()));
    valgrind.stdin(Stdio::null()).stderr(Stdio::inherit());
    valgrind
}

fn output(command: &mut Command) -> Result<Vec<u8>> {
    let ran = command
        .output()
        .context("cannot run valgrind; install it")?;
    ensure!(ran.status.success(), "{command:?} failed: {}", ran.status);
    Ok(ran.stdout)
}

fn print_count(name: &str, out: &Path) -> Result<()> {
    let counts = fs::read_to_string(out)?;
    let total = counts
        .lines()
        .find_map(|line| line.strip_prefix("totals: "));
    println!("{name}\t{}", total.context("Callgrind wrote no total")?);
    Ok(())
}

fn count_library_rows(scratch: &Path) -> Result<()> {
    let mut command = callgrind(&scratch.join("library"));
    command.args(["--toggle-collect=counted", "--dump-after=counted"]);
    let names = String::from_utf8(output(command.arg(env::current_exe()?).arg(INSIDE))?)?;
    let mut rows = names.lines().zip(1..);
    rows.try_for_each(|(name, at)| print_count(name, &scratch.join(format!("library.{at}"))))
}

fn count_command_rows(scratch: &Path, vo: &OsStr) -> Result<()> {
    let (out, file) = (scratch.join("command"), scratch.join("records.jsonl"));
    let count = |name: &str, arguments: &[&str], records: &[String]| {
        let mut command = callgrind(&out);
        command.arg(vo).arg("eval").args(arguments);
        if !records.is_empty() {
            fs::write(&file, records.join("\n") + "\n")?;
            command.arg(&file);
        }
        output(&mut command)?;
        print_count(name, &out)
    };
    let orders = data::orders(200_000 / FILE_SHARE);
    for (threads, suffix) in [("1", ""), ("2", ", two threads")] {
        count(
            &format!("filter{suffix}"),
            &["--threads", threads, "--filter", ELIGIBLE],
            &orders,
        )?;
        count(
            &format!("reshape{suffix}"),
            &["--threads", threads, RESHAPE],
            &orders,
        )?;
    }
    for job in FILE_JOBS {
        let records = (job.records)(job.count / FILE_SHARE);
        count(
            &format!("files: {}", job.name),
            &["--threads", "1", job.vo],
            &records,
        )?;
    }
    count("recursion", &["-n", &format!("{FIB}; fib(23)")], &[])?;
    count("start-up", &["1"], &[])
}
