//! Results and errors are the same for every layout and number of threads.

use crate::driver::Folder;

const COUNT: usize = 3000;

/// What goes between a record's parts, and after it.
const LAYOUTS: [(&str, &str); 5] = [
    ("", "\n"),
    ("", "\r\n\r\n"),
    ("\n  ", "\n"),
    ("", ""),
    ("", " "),
];

/// Some blocks' worth of records, whose strings look like the boundaries between records.
fn records((inner, outer): (&str, &str), value_of: impl Fn(usize) -> String) -> Vec<String> {
    let record = |at| {
        let (n, decoy) = (value_of(at), r#"é}{\"n\":7}{}[1][2]"#.repeat(at % 30));
        let end = inner.trim_end_matches(' ');
        format!("{{{inner}\"n\": {n},{inner}\"s\": [{inner}\"{decoy}\"{inner}]{end}}}{outer}")
    };
    (0..COUNT).map(record).collect()
}

fn lines(numbers: impl Iterator<Item = usize>) -> String {
    numbers.map(|n| format!("{n}\n")).collect()
}

/// The line and column just after `text`.
fn place_after(text: &str) -> String {
    let column = text.chars().rev().take_while(|&c| c != '\n').count() + 1;
    format!("data:{}:{column}\n", text.matches('\n').count() + 1)
}

fn outcome(data: &str, arguments: &[&str]) -> crate::driver::Outcome {
    let folder = Folder::new().with("data", data);
    let run = |file, threads, input| {
        let all = [&["eval"], arguments, &[file, "--threads", threads]].concat();
        folder.vo(&all, input)
    };
    let alone = run("data", "1", "");
    assert!(run("data", "3", "") == alone);
    let mut piped = run("-", "8", data);
    piped.stderr = piped.stderr.replace("<stdin>", "data");
    assert!(piped == alone);
    alone
}

#[test]
fn results_keep_their_order() {
    for layout in LAYOUTS {
        let data = records(layout, |at| at.to_string()).concat();
        outcome(&data, &["n + 1"]).prints(&lines(1..=COUNT));
    }
    let numbers = lines(1_000_000_000_000_000..1_000_000_000_040_000);
    outcome(&numbers, &["$"]).prints(&numbers);
}

#[test]
fn all_results_before_an_error_are_written_and_none_after() {
    for (layout, fault) in LAYOUTS.into_iter().zip(["null", "NaN"].into_iter().cycle()) {
        let value_of = |at: usize| {
            if at < 2000 {
                at.to_string()
            } else {
                fault.into()
            }
        };
        let records = records(layout, value_of);
        let (status, length) = match fault {
            "null" => (1, 0),
            _ => (2, records[2000].find(fault).unwrap()),
        };
        let place = place_after(&(records[..2000].concat() + &records[2000][..length]));
        let outcome = outcome(&records.concat(), &["n + 1"]);
        outcome.fails(status, &[&place]).after(&lines(1..=2000));
        assert_eq!(outcome.stderr.matches("error").count(), 1);
    }
}

#[test]
fn keeping_going_reports_each_bad_record_once() {
    for layout in LAYOUTS {
        let value_of = |at: usize| match at % 100 {
            41 => "null".into(),
            42 | 77 => "NaN".into(),
            _ => at.to_string(),
        };
        let outcome = outcome(
            &records(layout, value_of).concat(),
            &["n + 0", "--keep-going"],
        );
        let good = (0..COUNT).filter(|at| !matches!(at % 100, 41 | 42 | 77));
        outcome.fails(2, &[]).after(&lines(good));
        assert_eq!(
            outcome.stderr.matches("NaN is not").count(),
            2 * COUNT / 100
        );
        assert_eq!(outcome.stderr.matches("error").count(), 3 * COUNT / 100);
    }
}

#[test]
fn lines_cut_off_anywhere_lose_no_other() {
    let mut records = records(LAYOUTS[0], |at| at.to_string());
    for (at, record) in records.iter_mut().enumerate().step_by(29) {
        record.truncate(record.floor_char_boundary(1 + at / 29 % 20));
        record.push('\n');
    }
    let outcome = outcome(&records.concat(), &["n", "--keep-going"]);
    outcome
        .fails(2, &[])
        .after(&lines((0..COUNT).filter(|at| at % 29 != 0)));
    assert_eq!(outcome.stderr.matches("error").count(), COUNT.div_ceil(29));
}

#[test]
fn only_the_first_result_that_is_not_data_is_warned_of() {
    let data = records(LAYOUTS[0], |at| at.to_string()).concat();
    let outcome = outcome(
        &data,
        &["if n < 1500 then n else if n == 1500 then [VO] else VO"],
    );
    let expected = lines(0..1500) + "\"[VO]\"\n" + &"\"VO\"\n".repeat(COUNT - 1501);
    outcome.fails(0, &["$[0] is not data"]).after(&expected);
    assert_eq!(outcome.stderr.matches("not data").count(), 1);
}

#[test]
fn a_record_may_span_many_blocks() {
    let long = format!("[{}]", records(LAYOUTS[2], |at| at.to_string()).join(","));
    let data = format!("[1]{long}{long}\n[1, 2]");
    outcome(&data, &["$.length"]).prints(&format!("1\n{COUNT}\n{COUNT}\n2\n"));
}

#[test]
fn results_may_be_far_longer_than_their_records() {
    let data = records(LAYOUTS[0], |at| at.to_string()).concat();
    let wide = "x".repeat(2000);
    let expected = String::from_iter((0..COUNT).map(|n| format!("{n}\n{wide}\n")));
    let variable = format!("--string=wide={wide}");
    outcome(&data, &["[n, wide].asStream", "-oraw", &variable]).prints(&expected);
}
