//! The layout of a folder of cases: `<level>/<topic>.json`. The build script shares this file.

use std::{
    ffi::OsStr,
    fs, io,
    path::{Path, PathBuf},
};

pub(crate) struct CaseFile {
    pub level: String,
    pub topic: String,
    pub path: PathBuf,
}

/// Every case file under `root`, sorted by level and topic.
pub(crate) fn case_files(root: &Path) -> io::Result<Vec<CaseFile>> {
    let text = |name: Option<&OsStr>| name.unwrap_or_default().to_string_lossy().into_owned();
    let mut files = Vec::new();
    for level in entries(root)?.iter().filter(|path| path.is_dir()) {
        for path in entries(level)? {
            if path.extension() == Some(OsStr::new("json")) {
                files.push(CaseFile {
                    level: text(level.file_name()),
                    topic: text(path.file_stem()),
                    path,
                });
            }
        }
    }
    Ok(files)
}

fn entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = fs::read_dir(folder)?
        .map(|entry| Ok(entry?.path()))
        .collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}
