//! Writing files whole or not at all, and never at the cost of one that a person wrote.

use std::fs::{self, File};
use std::io::{self, BufReader, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use tempfile::NamedTempFile;

use super::files::{folder_of, has_ending, reason};
use crate::base::error::{Error, Result};

/// Our results name their study and program within so many bytes.
const OPENING_BYTES: usize = 64;

/// The temporary files that are being filled.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// What becomes of a file that is there already.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Old {
    /// The user has agreed to lose it.
    Dropped,
    Kept,
    /// Kept, unless it opens as the new one does, and so is an earlier result.
    KeptUnlessSameOpening,
    /// Likewise for a table, which opens with its header.
    KeptUnlessSameHeader,
}

fn cannot_write(path: &Path) -> impl Fn(io::Error) -> Error {
    move |error| Error::new(format!("cannot write: {}", reason(&error))).in_file(path.display())
}

/// The path itself, and each that its links lead to.
fn hops(path: &Path) -> impl Iterator<Item = PathBuf> {
    let next = |path: &PathBuf| Some(folder_of(path).join(fs::read_link(path).ok()?));
    std::iter::successors(Some(path.to_owned()), next).take(40)
}

pub fn is_standard_output(path: &Path) -> bool {
    hops(path).any(|hop| {
        ["-", "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"].map(Path::new).contains(&hop.as_path())
    })
}

/// A device, a pipe or an open descriptor, which a new file must not take the place of.
fn is_channel(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|about| !about.is_file() && !about.is_dir())
        || hops(path).any(|hop| hop.starts_with("/dev/fd") || hop.starts_with("/proc"))
}

/// Refuses a place where a write would fail, so that no work is done in vain.
pub fn check_writable(path: &Path) -> Result<()> {
    if is_standard_output(path) || is_channel(path) {
        Ok(())
    } else {
        begin(path).map(drop).map_err(cannot_write(path))
    }
}

/// The file that is meant, through any link, and a temporary one beside it.
fn begin(path: &Path) -> io::Result<(PathBuf, NamedTempFile)> {
    let existing = fs::metadata(path).ok();
    let is_numbered = path
        .with_extension("")
        .extension()
        .is_some_and(|number| number.to_string_lossy().parse::<u32>().is_ok());
    match &existing {
        Some(about) if about.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
        Some(about) if about.permissions().readonly() => {
            return Err(io::Error::other(
                "the file is read-only; give another name, or allow writing to it",
            ));
        }
        Some(_) if has_ending(path, "bak") && is_numbered => {
            return Err(io::Error::other(
                "this is a kept copy, which is never replaced; give another name",
            ));
        }
        None if !folder_of(path).is_dir() => {
            return Err(io::Error::other(format!(
                "the folder {} is not there; make it first",
                folder_of(path).display()
            )));
        }
        _ => {}
    }
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let temporary = tempfile::Builder::new()
        .prefix(".flashover")
        .make_in(folder_of(&target), |name| File::create_new(name))?;
    if let Some(about) = existing {
        temporary.as_file().set_permissions(about.permissions())?;
    }
    Ok((target, temporary))
}

/// Writes to a temporary file and renames it, so that a failure leaves the old file whole. Gives
/// the name under which the old file was kept, if it was.
pub fn write(
    path: &Path,
    old: Old,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<Option<PathBuf>> {
    let fill_file = |file: &File| {
        let mut out = BufWriter::with_capacity(1 << 16, file);
        fill(&mut out).and_then(|()| out.flush())
    };
    let attempt = || -> io::Result<Option<PathBuf>> {
        if is_channel(path) {
            return fill_file(&File::options().append(true).open(path)?).map(|()| None);
        }
        let mut unfinished = UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner);
        let (target, temporary) = begin(path)?;
        unfinished.retain(|name| name.exists());
        unfinished.push(temporary.path().to_owned());
        drop(unfinished);
        fill_file(temporary.as_file())?;
        temporary.as_file().sync_all()?;
        let kept = would_be_lost(&target, temporary.path(), old).then(|| keep(path)).transpose()?;
        temporary.persist(target).map(|_| kept).map_err(|failure| failure.error)
    };
    attempt().map_err(cannot_write(path))
}

/// Ends the program in the middle of its work, and leaves no temporary file.
pub fn abandon(status: i32) -> ! {
    let unfinished = UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner);
    unfinished.iter().for_each(|name| drop(fs::remove_file(name)));
    std::process::exit(status)
}

fn would_be_lost(target: &Path, new: &Path, old: Old) -> bool {
    let compared = |path: &Path| {
        let bytes = BufReader::new(File::open(path).ok()?).bytes().map_while(io::Result::ok);
        let length = if old == Old::KeptUnlessSameOpening { OPENING_BYTES } else { usize::MAX };
        Some(
            bytes
                .take(length)
                .take_while(move |&byte| old != Old::KeptUnlessSameHeader || byte != b'\n'),
        )
    };
    old != Old::Dropped
        && fs::metadata(target).is_ok_and(|about| about.len() > 0)
        && !compared(target).zip(compared(new)).is_some_and(|(one, other)| one.eq(other))
}

/// Copies a file to the first free name of `FILE.1.bak`, `FILE.2.bak` and so on.
fn keep(path: &Path) -> io::Result<PathBuf> {
    let mut source = File::open(path)?;
    let mut number = 1;
    loop {
        let name = path.with_added_extension(format!("{number}.bak"));
        match File::create_new(&name) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => number += 1,
            created => {
                let mut copy = created?;
                copy.set_permissions(source.metadata()?.permissions())?;
                io::copy(&mut source, &mut copy)?;
                return copy.sync_all().map(|()| name);
            }
        }
    }
}
