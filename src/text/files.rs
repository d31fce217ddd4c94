//! Reading files within a size limit, and writing them whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};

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

/// Writes to a temporary file and renames it, so that a failure leaves the old file whole.
pub fn write(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let fill_file = |file: &File| {
        let mut out = BufWriter::with_capacity(1 << 16, file);
        fill(&mut out).and_then(|()| out.flush())
    };
    let attempt = || -> io::Result<()> {
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|about| !about.is_file()) {
            // A device or a pipe must not be replaced by a file.
            return fill_file(&File::options().write(true).open(path)?);
        }
        // Through a link, it is the linked file that is meant.
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let temporary = tempfile::Builder::new()
            .prefix(".flashover")
            .make_in(folder_of(&target), |name| File::create_new(name))?;
        if let Some(about) = existing {
            temporary.as_file().set_permissions(about.permissions())?;
        }
        fill_file(temporary.as_file())?;
        temporary.as_file().sync_all()?;
        temporary.persist(target).map(drop).map_err(|failure| failure.error)
    };
    attempt().map_err(|error| {
        Error::new(format!("cannot write: {}", reason(&error))).in_file(path.display())
    })
}

fn reason(error: &io::Error) -> String {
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
