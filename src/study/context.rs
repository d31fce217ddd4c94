//! What a running study may ask of the world around it.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use super::Study;
use super::kind::Definition;
use super::layouts::Layouts;
use crate::error::{Error, Result};
use crate::notes::Notes;
use crate::progress::Progress;
use crate::text::files;

/// A clone shares the record of files, so that a sweep reads each once.
#[derive(Clone, Debug, Default)]
pub struct Context {
    pub progress: Progress,
    pub layouts: Layouts,
    /// Whether the working and the charts are wanted, for a study that must keep more for them.
    pub wants_working: bool,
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
        self.note_input(path);
        files::read(path, limit_mib)
    }

    /// Records a file that must not be written over.
    pub fn note_input(&self, path: &Path) {
        self.files
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .entry(path.to_owned())
            .or_default();
    }

    /// Refuses to write over a file that this run has read.
    pub fn protect_inputs(&self, output: &Path) -> Result<()> {
        let known = self.files.lock().unwrap_or_else(PoisonError::into_inner);
        match known.keys().any(|input| files::same_file(input, output)) {
            true => Err(Error::new("this is an input of the same run; write to another file")
                .in_file(output.display())),
            false => Ok(()),
        }
    }

    /// The path of a file that the study names.
    pub fn path_of(&self, name: &str) -> PathBuf {
        // A study written on Windows must find its files elsewhere too.
        self.folder.join(name.trim().replace('\\', "/"))
    }

    /// The input and the result of the study in the file that the input `field` names. Its notes
    /// join the caller's.
    pub fn solved<D: Definition>(
        &self,
        field: &str,
        name: &str,
        notes: &mut Notes,
    ) -> Result<(D::Input, D::Output)> {
        let solved = Study::open(&self.path_of(name), self).and_then(|study| {
            let (mut input, mut own_notes) = (study.input::<D>()?, Notes::default());
            let context = Self { folder: study.origin.folder.clone(), ..self.inner() };
            let output = D::compute(&mut input, &context, &mut own_notes)
                .map_err(|error| study.locate(error))?;
            own_notes.extend(&study.origin.notes);
            notes.add_about(name, &own_notes);
            Ok((input, output))
        });
        solved.map_err(|error| named_in(field, error))
    }
}

/// Adds to the faults of another file the input that names it.
pub fn named_in(field: &str, mut error: Error) -> Error {
    error.faults.extend(Error::at(field, "names a file that cannot be used").faults);
    error
}
