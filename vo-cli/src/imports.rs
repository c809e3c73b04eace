//! Reading the files that a program imports.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

use vo_expr::{Compiler, Source, Value};
use vo_records::Input;

use crate::arguments::LimitOptions;

/// Where a program's imports are read from.
pub struct Imports {
    /// The program's own file. Without one, its paths start from the working directory.
    program: Option<PathBuf>,
    max_bytes: u64,
}

impl Imports {
    pub fn new(program: Option<&Path>, limits: &LimitOptions) -> Self {
        Self {
            program: program.map(shortest),
            max_bytes: limits.max_input.0,
        }
    }

    /// Those of an entry at the prompt.
    pub fn of_prompt() -> Self {
        Self::new(None, &LimitOptions::DEFAULT)
    }

    /// The file that `path` means in the library `importer`, or else in the program.
    pub fn read(
        &self,
        path: &str,
        importer: Option<&str>,
    ) -> Result<Source, Box<dyn Error + Send + Sync>> {
        if path.is_empty() {
            return Err("the path is empty".into());
        }
        let importer = importer.map(Path::new).or(self.program.as_deref());
        let folder = importer.and_then(Path::parent).unwrap_or(Path::new(""));
        let file = shortest(&folder.join(path));
        let name = file.display().to_string();
        // Reading a pipe or a terminal would wait for ever, or take the input.
        match fs::metadata(&file) {
            Ok(found) if found.is_file() => {}
            Ok(_) => return Err(format!("{name} is no ordinary file").into()),
            Err(_) if file.with_extension("vo").is_file() => {
                return Err(format!("there is no file {name}; end the path in .vo").into());
            }
            Err(error) => return Err(format!("{name}: {error}").into()),
        }
        let text = Input::file(&file).into_text(self.max_bytes)?;
        Ok(Source::new(name, text))
    }
}

/// A program that imports all of `file`, and so has the faults of that library.
pub fn importing_all(file: &Path, text: &str, limits: &LimitOptions) -> vo_expr::Result<String> {
    let (imports, file) = (Imports::new(Some(file), limits), shortest(file));
    let compiler = Compiler::new()
        .limits(limits.limits())
        .resolver(move |path, importer| imports.read(path, importer));
    let library = compiler.library(Source::new(file.display().to_string(), text))?;
    let path = Value::from(&*file.file_name().unwrap_or_default().to_string_lossy());
    let import = |name: &str| {
        let json = Value::from(name).to_string();
        let name = json[1..json.len() - 1].replace('`', "\\`");
        format!("`{name}`")
    };
    let names = Vec::from_iter(library.definitions().map(|one| import(one.name())));
    Ok(match names.is_empty() {
        true => "null".to_owned(),
        false => format!("import {{{}}} from {path}; null", names.join(", ")),
    })
}

/// The one spelling of a file's path, by which it is known again: relative to the working directory if it is inside.
fn shortest(path: &Path) -> PathBuf {
    let Ok(real) = path.canonicalize() else {
        return path.to_owned();
    };
    let here = env::current_dir().and_then(fs::canonicalize).ok();
    let inside = here.and_then(|here| real.strip_prefix(here).ok());
    let inside = inside.filter(|rest| !rest.as_os_str().is_empty());
    inside.unwrap_or(&real).to_owned()
}
