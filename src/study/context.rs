//! What a running study may ask of the world around it.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use super::parts::Parts;
use super::units::Units;
use crate::base::error::{Error, Result};
use crate::base::progress::Progress;
use crate::dta::{ChosenLayout, FOLDER_LAYOUT, Layout, Layouts};
use crate::report::Carried;
use crate::text::files::{self, STUDY_LIMIT_MIB, folder_of, is_stream, label};
use crate::text::{CodePage, decode};

/// A clone shares the record of files, so that a sweep reads each once.
#[derive(Clone, Debug, Default)]
pub struct Context {
    pub progress: Progress,
    pub layouts: Layouts,
    /// Whether the working and the charts are wanted, for a study that must keep more for them.
    pub wants_working: bool,
    /// The folder of the study file, from which the names in it count.
    pub folder: PathBuf,
    /// Those of the study file, for the parts that it holds.
    pub units: Arc<Units>,
    /// The other parts, where the study is one of a project.
    pub parts: Option<Arc<Parts>>,
    /// Whether the result must follow each key, so that a slow study is refused.
    pub is_live: bool,
    /// What the running study has been offered by others.
    carried: Arc<Mutex<Vec<Carried>>>,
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

    /// For another study, with its own folder and project.
    pub(super) fn for_study(&self, folder: &Path, parts: Option<Arc<Parts>>) -> Self {
        Self { folder: folder.to_owned(), parts, carried: Arc::default(), ..self.clone() }
    }

    /// How a live run of a slow study ends.
    pub fn too_slow() -> Error {
        Error::new("this takes too long to follow each key")
    }

    pub fn carry(&self, carried: Carried) {
        self.carried.lock().unwrap_or_else(PoisonError::into_inner).push(carried);
    }

    pub(super) fn take_carried(&self) -> Vec<Carried> {
        std::mem::take(&mut self.carried.lock().unwrap_or_else(PoisonError::into_inner))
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

    /// The folders of the files so far that were named from the root: as either system writes them,
    /// and the deepest first.
    pub fn folders(&self) -> Vec<String> {
        let known = self.files.lock().unwrap_or_else(PoisonError::into_inner);
        let parents = known.keys().filter(|file| file.has_root()).filter_map(|file| file.parent());
        let named = parents
            .filter(|folder| folder.parent().is_some())
            .map(|folder| format!("{}/", folder.display()));
        let mut folders: Vec<String> =
            named.flat_map(|name| [name.replace('\\', "/"), name.replace('/', "\\")]).collect();
        folders.sort_by(|a, b| b.len().cmp(&a.len()).then(a.cmp(b)));
        folders.dedup();
        folders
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

    /// The layout by which a .DTA file is read and written.
    pub fn layout_for(&self, data_file: &Path) -> Result<ChosenLayout> {
        let file = match &self.layouts {
            Layouts::Given(layout) => {
                return Ok(ChosenLayout { layout: layout.clone(), file: None }.for_file(data_file));
            }
            Layouts::DefaultOrder => None,
            Layouts::File(file) => Some(file.clone()),
            Layouts::ByFolder => Some(folder_of(data_file).join(FOLDER_LAYOUT))
                .filter(|file| !is_stream(data_file) && file.is_file()),
        };
        let read = |file: &PathBuf| {
            let text = decode(&self.read(file, STUDY_LIMIT_MIB)?, CodePage::Windows1252);
            text.and_then(|text| Layout::from_toml(&text))
                .map_err(|error| error.in_file(label(file)))
        };
        let layout = file.as_ref().map(read).transpose()?.unwrap_or_default();
        Ok(ChosenLayout { layout, file }.for_file(data_file))
    }

    /// The path of a file that the study names.
    pub fn path_of(&self, name: &str) -> PathBuf {
        // A study written on Windows must find its files elsewhere too.
        self.folder.join(name.trim().replace('\\', "/"))
    }
}
