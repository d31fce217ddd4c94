//! Finding files, and reading them within a size limit.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::base::error::{Error, Result};

/// For a study, .DTA or layout file.
pub const STUDY_LIMIT_MIB: u64 = 1;

/// Whether the path stands for standard input or output.
pub fn is_stream(path: &Path) -> bool {
    path == Path::new("-")
}

/// The name by which messages know an input.
pub fn label(path: &Path) -> String {
    if is_stream(path) { "standard input".to_owned() } else { path.display().to_string() }
}

pub fn has_ending(path: &Path, ending: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(ending))
}

/// The folder that holds a file; `.` for a bare name.
pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Reads a file, or standard input for `-`, and never more than the limit.
pub fn read(path: &Path, limit_mib: u64) -> Result<Vec<u8>> {
    let limit = limit_mib << 20;
    let attempt = || -> io::Result<Vec<u8>> {
        let too_large =
            || io::Error::other(format!("the file is larger than the limit of {limit_mib} MiB"));
        let mut bytes = Vec::new();
        let source: Box<dyn Read> = if is_stream(path) {
            Box::new(io::stdin())
        } else {
            let about = fs::metadata(path)?;
            if about.is_dir() {
                return Err(io::Error::other("this is a folder, not a file"));
            } else if about.len() > limit {
                return Err(too_large());
            }
            bytes.reserve_exact(about.len() as usize + 1);
            Box::new(File::open(path)?)
        };
        source.take(limit + 1).read_to_end(&mut bytes)?;
        if bytes.len() as u64 > limit { Err(too_large()) } else { Ok(bytes) }
    };
    attempt().map_err(|error| Error::new(reason(&error)).in_file(label(path)))
}

pub(super) fn reason(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "no such file or folder".to_owned(),
        io::ErrorKind::PermissionDenied => "permission denied".to_owned(),
        io::ErrorKind::IsADirectory => "this is a folder, not a file".to_owned(),
        _ => error.to_string(),
    }
}

/// Whether two paths lead to one file, existing or not.
pub fn same_file(one: &Path, other: &Path) -> bool {
    let resolve = |path: &Path| {
        let unborn = || Some(fs::canonicalize(folder_of(path)).ok()?.join(path.file_name()?));
        fs::canonicalize(path).ok().or_else(unborn).filter(|_| !is_stream(path))
    };
    resolve(one).is_some_and(|one| Some(one) == resolve(other))
}

/// The files in a folder that have one of these endings, by name.
pub fn in_folder(folder: &Path, endings: &[&str]) -> Vec<PathBuf> {
    entries(folder, |path| path.is_file() && endings.iter().any(|ending| has_ending(path, ending)))
}

/// What a folder holds that is wanted and not hidden, by name. Nothing where it cannot be read.
pub fn entries(folder: &Path, wanted: impl Fn(&Path) -> bool) -> Vec<PathBuf> {
    let all = fs::read_dir(folder).into_iter().flatten().flatten();
    let shown = all.filter(|entry| !entry.file_name().to_string_lossy().starts_with('.'));
    let mut paths: Vec<PathBuf> =
        shown.map(|entry| entry.path()).filter(|path| wanted(path)).collect();
    paths.sort_by_cached_key(|path| path.to_string_lossy().to_lowercase());
    paths
}

/// The files that match a pattern in any letter case; any other name stands for itself.
pub fn matching(name: &Path) -> Vec<PathBuf> {
    let pattern = name.to_str().filter(|text| text.contains(['*', '?']) && !name.exists());
    let options = glob::MatchOptions { case_sensitive: false, ..Default::default() };
    // Brackets are common in names, and Windows knows only the two wildcards.
    match pattern.and_then(|pattern| glob::glob_with(&pattern.replace('[', "[[]"), options).ok()) {
        Some(paths) => paths.flatten().filter(|path| path.is_file()).collect(),
        None => vec![name.to_owned()],
    }
}
