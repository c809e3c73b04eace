//! Finding the files of tests, and the program that each is for.

use std::path::{Path, PathBuf};
use std::{fs, io};

use super::Invalid;

const SUFFIX: &str = ".test.json";

/// The extensions that a program may have beyond the name of its tests.
const EXTENSIONS: [&str; 4] = ["vo", "json", "jq", "jsonlogic"];

/// Folders of what was built or installed, which are searched only if they are named.
const SKIPPED: [&str; 2] = ["node_modules", "target"];

/// A file `NAME.test.json`, with the program beside it that it tests.
///
/// The program is the file `NAME`, or else the one file of that name with `.vo`, `.json`, `.jq` or `.jsonlogic` added.
///
/// ```
/// use vo_records::testing::TestFile;
///
/// let folder = tempfile::tempdir()?;
/// std::fs::write(folder.path().join("rule.vo"), "age >= 18")?;
/// std::fs::write(folder.path().join("rule.test.json"), "[]")?;
/// let found = TestFile::find(folder.path())?;
/// assert!(found[0].path().ends_with("rule.test.json") && found[0].program()?.ends_with("rule.vo"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct TestFile(PathBuf);

impl TestFile {
    /// The one or more files that `path` means, in order. It is such a file, a program, a `NAME` or a folder.
    ///
    /// A folder is searched with those inside it, but for hidden ones, links, `node_modules` and `target`.
    pub fn find(path: &Path) -> Result<Vec<Self>, Invalid> {
        let shown = path.display();
        let mut found = Vec::new();
        if path.is_dir() {
            search(path, &mut found)?;
        } else if tested_name(path).is_some() {
            fs::metadata(path).map_err(|error| unreadable(path, &error))?;
            found.push(Self(path.to_owned()));
        } else {
            let is_for_it = |file: &PathBuf| {
                tested_name(file).is_some_and(|name| {
                    path.file_name() == Some(name.as_ref()) || path.is_file() && extends(path, name)
                })
            };
            for file in siblings(path)?.into_iter().filter(is_for_it).map(Self) {
                // Beside a file `rule`, `rule.test.json` is not for `rule.vo`.
                if !path.is_file() || file.program()?.file_name() == path.file_name() {
                    found.push(file);
                }
            }
        }
        if found.is_empty() {
            fs::metadata(path).map_err(|error| unreadable(path, &error))?;
            let hint = format!("the tests of a program rule.vo are in rule{SUFFIX} beside it");
            return Err(Invalid::new(
                format!("no tests were found for {shown}"),
                hint,
            ));
        }
        found.sort();
        Ok(found)
    }

    /// The file of the tests.
    pub fn path(&self) -> &Path {
        &self.0
    }

    /// The file of the program.
    pub fn program(&self) -> Result<PathBuf, Invalid> {
        let (name, shown) = (tested_name(&self.0).unwrap_or_default(), self.0.display());
        let exact = self.0.with_file_name(name);
        if exact.is_file() {
            return Ok(exact);
        }
        let mut programs = siblings(&self.0)?;
        programs.retain(|file| extends(file, name) && file.is_file());
        match &programs[..] {
            [only] => Ok(only.clone()),
            [] => Err(Invalid::new(
                format!("there is no program for {shown}"),
                format!("put {name}.vo or {name}.json beside it, or name it after the program"),
            )),
            [one, other, ..] => {
                let (one, other) = (one.display(), other.display());
                let message = format!("{shown} could be for {one} or for {other}");
                Err(Invalid::new(
                    message,
                    format!("rename it to {one}{SUFFIX} or {other}{SUFFIX}"),
                ))
            }
        }
    }
}

/// The `NAME` of a file of tests.
fn tested_name(path: &Path) -> Option<&str> {
    let whole = path.file_name()?.to_str()?;
    let (name, suffix) = whole.split_at_checked(whole.len().checked_sub(SUFFIX.len())?)?;
    (suffix.eq_ignore_ascii_case(SUFFIX) && !name.is_empty()).then_some(name)
}

/// Whether the file is called `name`, with the extension of a program added.
fn extends(file: &Path, name: &str) -> bool {
    let extension = file.extension().unwrap_or_default();
    file.file_stem() == Some(name.as_ref())
        && (EXTENSIONS.iter()).any(|known| extension.eq_ignore_ascii_case(known))
}

fn siblings(file: &Path) -> Result<Vec<PathBuf>, Invalid> {
    entries(file.parent().unwrap_or(Path::new("")))
}

/// What is in `folder`, in order. The paths in the working directory have no `./`.
fn entries(folder: &Path) -> Result<Vec<PathBuf>, Invalid> {
    let folder = folder.strip_prefix(".").unwrap_or(folder);
    let listed = fs::read_dir(Path::new(".").join(folder)).and_then(|entries| {
        let path = |entry: io::Result<fs::DirEntry>| Ok(folder.join(entry?.file_name()));
        entries.map(path).collect::<io::Result<Vec<_>>>()
    });
    let mut listed = listed.map_err(|error| unreadable(folder, &error))?;
    listed.sort();
    Ok(listed)
}

fn search(folder: &Path, found: &mut Vec<TestFile>) -> Result<(), Invalid> {
    for path in entries(folder)? {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        match path.is_dir() {
            _ if name.starts_with('.') => {}
            true if path.is_symlink() || SKIPPED.contains(&&*name) => {}
            true => search(&path, found)?,
            false => found.extend(tested_name(&path).map(|_| TestFile(path.clone()))),
        }
    }
    Ok(())
}

fn unreadable(path: &Path, error: &io::Error) -> Invalid {
    let hint = format!("name a folder, a program, or a file whose name ends in {SUFFIX}");
    Invalid::new(format!("cannot read {}: {error}", path.display()), hint)
}
