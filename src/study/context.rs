//! What a running study may ask of the world around it.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use super::Study;
use super::layouts::Layouts;
use crate::error::{Error, Result};
use crate::line::Line;
use crate::notes::Notes;
use crate::progress::Progress;
use crate::text::files;

/// A line that a study names by its file.
#[derive(Clone, Debug)]
pub struct NamedLine {
    pub line: Line,
    /// About the reading of that file.
    pub notes: Notes,
}

/// A clone shares the record of files, so that a sweep reads each once.
#[derive(Clone, Debug, Default)]
pub struct Context {
    pub progress: Progress,
    pub layouts: Layouts,
    /// The folder of the study file, from which the names in it count.
    pub(super) folder: PathBuf,
    files: Arc<Mutex<HashMap<PathBuf, Arc<Vec<u8>>>>>,
}

impl Context {
    pub fn new(progress: Progress, layouts: Layouts) -> Self {
        Self { progress, layouts, ..Self::default() }
    }

    /// For one of many runs, whose own progress is not shown.
    pub fn inner(&self) -> Self {
        Self { progress: self.progress.inner(), ..self.clone() }
    }

    /// A file's bytes, read once however often they are asked for.
    pub fn read(&self, path: &Path, limit_mib: u64) -> Result<Arc<Vec<u8>>> {
        let mut known = self.files.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(bytes) = known.get(path).filter(|bytes| !bytes.is_empty()) {
            return Ok(Arc::clone(bytes));
        }
        let bytes = Arc::new(files::read(path, limit_mib)?);
        known.insert(path.to_owned(), Arc::clone(&bytes));
        Ok(bytes)
    }

    /// A file's bytes, not kept: it may be large.
    pub fn read_once(&self, path: &Path, limit_mib: u64) -> Result<Vec<u8>> {
        self.files
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .entry(path.to_owned())
            .or_default();
        files::read(path, limit_mib)
    }

    /// Refuses to write over a file that this run has read.
    pub fn protect_inputs(&self, output: &Path) -> Result<()> {
        let known = self.files.lock().unwrap_or_else(PoisonError::into_inner);
        match known.keys().any(|input| files::same_file(input, output)) {
            true => Err(overwrites_input(output)),
            false => Ok(()),
        }
    }

    /// The path of a file that the study names.
    pub fn path_of(&self, name: &str) -> PathBuf {
        // A study written on Windows must find its files elsewhere too.
        self.folder.join(name.trim().replace('\\', "/"))
    }

    /// The line in the file that the input `field` names.
    pub fn line(&self, field: &str, name: &str) -> Result<NamedLine> {
        let loaded = Study::open(&self.path_of(name), self).and_then(|study| {
            let mut notes = Notes::default();
            notes.add_about(name, &study.origin.notes);
            Ok(NamedLine { line: study.line_input()?, notes })
        });
        loaded.map_err(|error| named_in(field, error))
    }
}

pub fn overwrites_input(output: &Path) -> Error {
    Error::new("this is an input of the same run; write to another file").in_file(output.display())
}

/// Adds to the faults of another file the input that names it.
pub fn named_in(field: &str, mut error: Error) -> Error {
    error.faults.extend(Error::at(field, "names a file that cannot be used").faults);
    error
}
