//! Embeds every file of `cases/`, so that the installed runner carries the suite.

use std::{env, error::Error, fmt::Write, fs, path::Path};

#[path = "src/folder.rs"]
mod folder;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=cases");
    let cases = Path::new(&env::var("CARGO_MANIFEST_DIR")?).join("cases");
    let mut table = String::from("&[\n");
    for folder::CaseFile { level, topic, path } in folder::case_files(&cases)? {
        writeln!(table, "({level:?}, {topic:?}, include_str!({path:?})),")?;
    }
    table.push(']');
    fs::write(Path::new(&env::var("OUT_DIR")?).join("cases.rs"), table)?;
    Ok(())
}
