//! Runs the `vo` and `console` blocks of every Markdown page, and follows its links.

use std::fs;
use std::path::{Path, PathBuf};

use vo_crlf::vo_value::json::{NonData, Writer};
use vo_crlf::{Engine, Kind, Value, value};

use crate::{repository, shell};

fn pages(folder: &Path, found: &mut Vec<(PathBuf, String)>) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_name().unwrap().to_string_lossy();
        if path.is_dir() && !name.starts_with('.') && name != "target" && name != "node_modules" {
            pages(&path, found);
        } else if name.ends_with(".md") {
            let text = fs::read_to_string(&path).unwrap();
            found.push((path, text));
        }
    }
}

/// Asserts that `check` finds no fault in any of at least `least` items that `items` takes from the pages.
fn check_all(
    least: usize,
    items: impl Fn(&str) -> Vec<(String, String)>,
    check: impl Fn(&Path, &str, &str) -> Option<String>,
) {
    let mut found = Vec::new();
    pages(&repository(), &mut found);
    let (mut count, mut faults) = (0, Vec::new());
    for (path, text) in &found {
        for (given, expected) in items(text) {
            count += 1;
            let fault = check(path, &given, &expected);
            faults.extend(fault.map(|fault| format!("{}: {given}\n{fault}\n", path.display())));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(count >= least, "only {count} were found");
}

fn blocks<'t>(page: &'t str, language: &str) -> impl Iterator<Item = &'t str> {
    let opening = format!("{language}\n");
    let fenced = page.split("\n```").skip(1).step_by(2);
    fenced.filter_map(move |block| block.strip_prefix(&opening))
}

/// Each expression, with the `=> JSON` or `throws KIND` of the comment that ends it.
fn expressions(page: &str) -> Vec<(String, String)> {
    let mut found = Vec::new();
    for block in blocks(page, "vo") {
        let mut source = String::new();
        for line in block.lines() {
            match line.rfind("# => ").or_else(|| line.rfind("# throws ")) {
                Some(at) => found.push((
                    std::mem::take(&mut source) + &line[..at],
                    line[at + 2..].to_owned(),
                )),
                None => source += &format!("{line}\n"),
            }
        }
        if !source.trim().is_empty() {
            found.push((source, "an outcome in a comment".to_owned()));
        }
    }
    found
}

#[test]
fn expressions_give_what_their_comments_say() {
    check_all(100, expressions, |_, source, expected| {
        let program = Engine::new().compile_text(source);
        let actual = match program.and_then(|program| program.evaluate(&value!({}))) {
            Ok(value) => format!(
                "=> {}",
                Writer::new()
                    .non_data(NonData::Quoted)
                    .text(&value)
                    .unwrap()
            ),
            Err(error) => format!(
                "throws {}",
                error.kind().map_or("something else", Kind::name)
            ),
        };
        let compact = expected
            .strip_prefix("=> ")
            .and_then(|json| json.parse::<Value>().ok());
        let expected = compact.map_or(expected.to_owned(), |value| format!("=> {value}"));
        (actual != expected).then(|| format!("expected: {expected}\nactual: {actual}"))
    });
}

/// Each `$ command`, with the lines that follow it.
fn commands(page: &str) -> Vec<(String, String)> {
    let mut found: Vec<(String, String)> = Vec::new();
    for line in blocks(page, "console").flat_map(str::lines) {
        match (line.strip_prefix("$ "), found.last_mut()) {
            (Some(command), _) => found.push((command.to_owned(), String::new())),
            (None, Some((command, _))) if command.ends_with(['\\', '|']) => {
                *command += &format!("\n{line}")
            }
            (None, Some((_, output))) => *output += &format!("{line}\n"),
            (None, None) => panic!("a console block starts with {line:?}, not with a command"),
        }
    }
    found
}

#[test]
fn commands_print_what_follows_them() {
    check_all(20, commands, |_, command, expected| {
        let actual = shell(command);
        (actual.trim_end() != expected.trim_end())
            .then(|| format!("expected:\n{expected}actual:\n{actual}"))
    });
}

/// The file that each relative link names.
fn links(page: &str) -> Vec<(String, String)> {
    let prose = page
        .split("\n```")
        .step_by(2)
        .flat_map(|text| text.split('`').step_by(2));
    let targets = prose
        .flat_map(|text| text.split("](").skip(1))
        .filter_map(|rest| rest.split([')', '#']).next());
    let relative = targets.filter(|target| !target.is_empty() && !target.contains("://"));
    relative
        .map(|target| (target.to_owned(), String::new()))
        .collect()
}

#[test]
fn links_lead_somewhere() {
    check_all(20, links, |page, target, _| {
        (!page.parent().unwrap().join(target).exists()).then(|| "no such file".to_owned())
    });
}
