//! The command line.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, Parser, ValueEnum, ValueHint};
use vo_expr::{Limit, Limits};
use vo_records::Csv;

use crate::report::Failure;
use crate::size::{Size, parse_count};

const EXAMPLES: &str = "\
Examples:
  vo eval '0.1 + 0.2'
  vo eval --filter 'customer.age >= 18 && total > 500' orders.jsonl
  vo run price.vo orders.jsonl -o table
  vo run --lang jsonlogic rule.json orders.jsonl --explain
  vo methods String

Exit status: 0 success; 1 an uncaught exception or a failed test; 2 bad usage, program or input; 3 a limit.";

const EVAL_EXAMPLES: &str = r#"Examples:
  vo eval '(19.99 * 3).round(1)'
  echo '{"a": [1, 2]}' | vo eval 'a.sum'
  vo eval --filter --var least=500 'total > least' orders.jsonl
  vo eval -o csv '{id, name: customer.name}' orders.jsonl
  vo eval --slurp '$.map(order => order.total).sum' orders.jsonl
  vo eval --lang jq '.items[].sku' orders.jsonl"#;

const RUN_EXAMPLES: &str = "\
Examples:
  vo run price.vo orders.jsonl
  vo run --filter --explain rule.json order.json
  gzip -dc orders.jsonl.gz | vo run --keep-going --lang jsonlogic rule.json";

const TEST_EXAMPLES: &str = r#"A file of tests:
  [{"name": "an adult", "input": {"age": 18}, "expect": true},
   {"name": "no age", "input": {}, "throws": "variable"}]

Examples:
  vo test
  vo test --coverage rules/price.vo"#;

const SERVE_EXAMPLE: &str = r#"Example:
  echo '{"id": 1, "source": "x + 1", "context": {"x": 1}}' | vo serve"#;

/// Run exact, bounded, explainable rules over JSON
#[derive(Parser)]
#[command(name = "vo", version, after_help = EXAMPLES, max_term_width = 110)]
#[command(args_override_self = true, defer = true)]
pub enum Command {
    /// Evaluate an expression once for each input value
    #[command(after_help = EVAL_EXAMPLES)]
    Eval {
        /// The program, in the text form of VO unless --lang is given
        #[arg(value_name = "EXPR")]
        expression: String,
        #[command(flatten)]
        options: RunOptions,
    },
    /// Run a program file once for each input value
    #[command(after_help = RUN_EXAMPLES)]
    Run {
        /// Text if its name ends in .vo, else a crlf document; - is standard input
        #[arg(value_hint = ValueHint::FilePath)]
        program: PathBuf,
        #[command(flatten)]
        options: RunOptions,
    },
    /// Find a program's mistakes without running it, and list the input paths it reads
    #[command(after_help = "Example:\n  vo check price.vo")]
    Check {
        /// Text if its name ends in .vo, else a crlf document; - is standard input
        #[arg(value_hint = ValueHint::FilePath)]
        program: PathBuf,
        /// The program is the bare `ast` of this language, such as JSONLogic or jq
        #[arg(long, value_name = "NAME")]
        lang: Option<String>,
        #[command(flatten)]
        operators: OperatorOptions,
        #[command(flatten)]
        limits: LimitOptions,
    },
    /// Run each NAME.test.json on the program NAME beside it
    #[command(after_help = TEST_EXAMPLES)]
    Test(TestOptions),
    /// Turn the text form into a crlf document
    #[command(after_help = "Example:\n  vo compile price.vo > price.json")]
    Compile {
        /// The text; - is standard input
        #[arg(value_hint = ValueHint::FilePath)]
        file: PathBuf,
        /// Indent the document
        #[arg(long)]
        pretty: bool,
    },
    /// Turn a crlf document into the text form
    #[command(after_help = "Example:\n  vo decompile price.json")]
    Decompile {
        /// The document; - is standard input
        #[arg(value_hint = ValueHint::FilePath)]
        file: PathBuf,
    },
    /// Answer one JSON request a line, on standard input and output
    #[command(after_help = SERVE_EXAMPLE)]
    Serve {
        #[command(flatten)]
        limits: LimitOptions,
    },
    /// Try expressions at a prompt, with history and completion
    #[command(after_help = "Example:\n  vo repl order.json")]
    Repl {
        /// The input: its one value, or the array of its values
        #[arg(value_hint = ValueHint::FilePath)]
        file: Option<PathBuf>,
        #[command(flatten)]
        variables: VariableOptions,
        #[command(flatten)]
        limits: LimitOptions,
    },
    /// Show the methods of one type, or list those of all
    #[command(after_help = "Examples:\n  vo methods\n  vo methods string\n  vo methods round")]
    Methods {
        /// A type, such as String, or the name of a method
        #[arg(value_name = "TYPE")]
        class: Option<String>,
        /// Write the whole reference as a Markdown page
        #[arg(long, conflicts_with = "class")]
        markdown: bool,
    },
    /// Write a script that completes this command in a shell
    #[command(after_help = "Example:\n  source <(vo completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct RunOptions {
    /// JSON values, one after another in any layout [default: standard input]
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,
    /// Read no input, and run once on {}
    #[arg(short, long, conflicts_with_all = ["files", "slurp"])]
    pub no_input: bool,
    /// The program is the bare `ast` of this language, such as JSONLogic or jq
    #[arg(long, value_name = "NAME")]
    pub lang: Option<String>,
    #[command(flatten)]
    pub operators: OperatorOptions,
    #[command(flatten)]
    pub variables: VariableOptions,
    /// Print the input records for which the result is true
    #[arg(long)]
    pub filter: bool,
    /// Run once, on the array of all input values
    #[arg(short, long)]
    pub slurp: bool,
    /// How to print results; raw prints strings without quotes
    #[arg(short, long, value_name = "FORMAT", default_value = "json")]
    output: Format,
    /// What stands between the fields of CSV: one character, or `tab` [default: ,]
    #[arg(long, value_name = "CHAR", value_parser = parse_delimiter)]
    delimiter: Option<Csv>,
    /// Write CSV text as it is, even if a spreadsheet would run it as a formula
    #[arg(long)]
    no_formula_guard: bool,
    /// Show each sub-expression with its value, on standard error
    #[arg(long)]
    pub explain: bool,
    /// Report a failing or malformed record, and go on
    #[arg(long)]
    pub keep_going: bool,
    /// How many threads to use [default: every core]
    #[arg(long, value_name = "N")]
    pub threads: Option<NonZeroUsize>,
    #[command(flatten)]
    pub limits: LimitOptions,
}

#[derive(Args)]
pub struct OperatorOptions {
    /// Add JSONLogic operators: a set such as common, flagd or certlogic, or a .vo file
    #[arg(long = "operators", value_name = "SET")]
    pub sets: Vec<String>,
}

#[derive(Args)]
pub struct TestOptions {
    /// Files of tests, programs, or folders to search
    #[arg(value_name = "PATH", value_hint = ValueHint::AnyPath, default_value = ".")]
    pub paths: Vec<PathBuf>,
    /// Show the conditions and branches that no test took both ways
    #[arg(long)]
    pub coverage: bool,
    /// Programs are the bare `ast` of this language, unless they end in .vo or .jq
    #[arg(long, value_name = "NAME")]
    pub lang: Option<String>,
    #[command(flatten)]
    pub operators: OperatorOptions,
    #[command(flatten)]
    pub variables: VariableOptions,
    #[command(flatten)]
    pub limits: LimitOptions,
}

impl RunOptions {
    pub fn format(&self) -> Result<vo_records::Format, Failure> {
        let csv = self.delimiter.unwrap_or_default();
        Ok(match self.output {
            Format::Csv => vo_records::Format::Csv(csv.formula_guard(!self.no_formula_guard)),
            _ if self.delimiter.is_some() || self.no_formula_guard => {
                let failure = Failure::invalid("--delimiter and --no-formula-guard are for CSV");
                return Err(failure.with_hint("add `-o csv`"));
            }
            Format::Json => vo_records::Format::Json,
            Format::Pretty => vo_records::Format::Pretty,
            Format::Raw => vo_records::Format::Raw,
            Format::Table => vo_records::Format::Table,
        })
    }
}

fn parse_delimiter(text: &str) -> Result<Csv, &'static str> {
    let is_tab = matches!(text, "tab" | r"\t");
    let character = if is_tab {
        Some('\t')
    } else {
        text.parse().ok()
    };
    let csv = character.and_then(|character| Csv::new().delimiter(character));
    csv.ok_or("write `tab`, or one character that is no double quote or line break")
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    Json,
    Pretty,
    Raw,
    Table,
    Csv,
}

#[derive(Args)]
pub struct VariableOptions {
    /// Add a variable, which wins over a property of the input
    #[arg(long, value_name = "NAME=JSON", value_parser = parse_binding)]
    pub var: Vec<(String, String)>,
    /// Add a variable that is a string
    #[arg(long, value_name = "NAME=TEXT", value_parser = parse_binding)]
    pub string: Vec<(String, String)>,
}

fn parse_binding(text: &str) -> Result<(String, String), &'static str> {
    match text.split_once('=') {
        Some(("VO" | "$", _)) => Err("no variable can be named VO or $"),
        Some(("", _)) | None => Err("write the name, then `=`, then the value"),
        Some((name, value)) => Ok((name.into(), value.into())),
    }
}

#[derive(Args, Clone, Copy)]
#[command(next_help_heading = "Limits")]
pub struct LimitOptions {
    /// The work of one evaluation
    #[arg(long, value_name = "N", value_parser = parse_count, default_value_t = Self::DEFAULT.max_steps)]
    max_steps: u64,
    /// What one evaluation builds and prints, in bytes or as 64MiB
    #[arg(long, value_name = "SIZE", default_value_t = Self::DEFAULT.max_memory)]
    max_memory: Size,
    /// Calls under way
    #[arg(long, value_name = "N", value_parser = parse_count, default_value_t = Self::DEFAULT.max_depth)]
    max_depth: u64,
    /// Levels of JSON or program text
    #[arg(long, value_name = "N", value_parser = parse_count, default_value_t = Self::DEFAULT.max_nesting)]
    max_nesting: u64,
    /// A number's digits, and the size of its exponent
    #[arg(long, value_name = "N", value_parser = parse_count, default_value_t = Self::DEFAULT.max_digits)]
    max_digits: u64,
    /// The memory of one input value, as text and again once read
    #[arg(long, value_name = "SIZE", default_value_t = Self::DEFAULT.max_input)]
    pub max_input: Size,
}

impl LimitOptions {
    pub const DEFAULT: Self = Self {
        max_steps: Limits::DEFAULT.get(Limit::Steps),
        max_memory: Size(Limits::DEFAULT.get(Limit::Memory)),
        max_depth: Limits::DEFAULT.get(Limit::Depth),
        max_nesting: Limits::DEFAULT.get(Limit::Nesting),
        max_digits: Limits::DEFAULT.get(Limit::Digits),
        max_input: Size(vo_records::Runner::DEFAULT_MAX_INPUT),
    };

    /// The limits of each evaluation.
    pub fn limits(&self) -> Limits {
        Limits::DEFAULT
            .with(Limit::Steps, self.max_steps)
            .with(Limit::Memory, self.max_memory.0)
            .with(Limit::Depth, self.max_depth)
            .with(Limit::Nesting, self.max_nesting)
            .with(Limit::Digits, self.max_digits)
    }

    /// A reader of whole input values.
    pub fn reader(&self) -> vo_value::json::Reader<'static> {
        self.limits().reader().max_bytes(self.max_input.bytes())
    }
}

/// The command that was asked for. Bad usage and `--help` end the process here.
pub fn parse() -> Command {
    let arguments = Vec::from_iter(std::env::args_os());
    Command::try_parse_from(&arguments).unwrap_or_else(|error| {
        let mut places = (0..arguments.len()).filter(|_| error.use_stderr());
        let command = places.find_map(|at| with_negative_expression(&arguments, at));
        command.unwrap_or_else(|| error.exit())
    })
}

/// Reads an argument like `-x + 1` as the expression. This is tried only after parsing fails, so that flags win.
fn with_negative_expression(arguments: &[OsString], at: usize) -> Option<Command> {
    let written = arguments[at].to_str()?;
    let negated = written.strip_prefix('-')?;
    if (negated.strip_prefix('-')).is_some_and(|name| name.starts_with(char::is_alphabetic)) {
        return None;
    }
    let mut disguised = arguments.to_vec();
    disguised[at] = format!(" {written}").into();
    let Command::Eval {
        expression,
        options,
    } = Command::try_parse_from(&disguised).ok()?
    else {
        return None;
    };
    // In `vo eval -r name`, `-r` is another tool's flag and `name` is no file.
    let is_flag = negated.chars().all(char::is_alphabetic)
        && (options.files.first()).is_some_and(|file| !file.exists() && file != "-");
    (*expression == disguised[at] && !is_flag).then(|| Command::Eval {
        expression: written.to_owned(),
        options,
    })
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;

    #[test]
    fn the_declaration_is_consistent() {
        Command::command().debug_assert();
    }
}
