//! The studies that are open: one of each kind, the line first.

use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::base::error::{Error, Result};
use crate::base::progress::Progress;
use crate::dta::Layouts;
use crate::studies;
use crate::study::Study;
use crate::study::context::Context;
use crate::study::kind::Kind;
use crate::text::files::{folder_of, has_ending};
use crate::text::writing::{self, Old};

pub struct Document {
    pub study: Study,
    pub file: Option<PathBuf>,
    /// The values as they were last read or saved.
    saved: Value,
}

impl Document {
    pub fn new(study: Study, file: Option<PathBuf>) -> Self {
        Self { saved: study.values.clone(), study, file }
    }

    /// Choosing a line's method is a way of running it, not a change to it.
    pub fn has_changes(&self) -> bool {
        let without_method = |values: &Value| {
            let mut values = values.clone();
            values
                .as_object_mut()
                .filter(|_| self.study.kind.about.name == studies::line().about.name)
                .map(|table| table.shift_remove("method"));
            values
        };
        without_method(&self.study.values) != without_method(&self.saved)
    }

    pub fn file_name(&self) -> Option<String> {
        Some(self.file.as_ref()?.file_name()?.to_string_lossy().into_owned())
    }

    /// The file and whether it is up to date, for a heading.
    pub fn status(&self) -> String {
        let file = self.file_name().unwrap_or_else(|| "no file".to_owned());
        if self.has_changes() { format!("{file}, unsaved changes") } else { file }
    }
}

pub struct Workspace {
    /// In the order of the study list.
    pub documents: Vec<Document>,
    /// Where files are looked for and saved.
    pub folder: PathBuf,
    pub layouts: Layouts,
    /// Of the work that finished last, whose inputs a result must not overwrite.
    pub last_work: Context,
    /// Shown until the next key.
    pub message: Option<String>,
}

/// The line is the first study of the list.
pub const LINE: usize = 0;

impl Workspace {
    pub fn new(folder: PathBuf, layouts: Layouts) -> Result<Self> {
        let documents = studies::ALL
            .iter()
            .map(|kind| Ok(Document::new(Study::example(kind.about.name)?, None)));
        Ok(Self {
            documents: documents.collect::<Result<_>>()?,
            folder,
            layouts,
            last_work: Context::default(),
            message: None,
        })
    }

    pub fn index_of(kind: &Kind) -> usize {
        studies::ALL.iter().position(|other| other.about.name == kind.about.name).unwrap_or(LINE)
    }

    pub fn line(&self) -> &Study {
        &self.documents[LINE].study
    }

    /// A fresh one for each piece of work, so that files are read anew.
    pub fn context(&self) -> Context {
        Context::new(Progress::default(), self.layouts.clone())
    }

    /// A study as it is to be run: one that has no file counts its names from the current folder.
    pub fn to_run(&self, index: usize) -> Study {
        let mut study = self.documents[index].study.clone();
        if self.documents[index].file.is_none() {
            study.origin.folder.clone_from(&self.folder);
        }
        study
    }

    /// Takes a study that the user has changed: its file's lines no longer hold its values.
    pub fn edit(&mut self, index: usize, mut study: Study) {
        (study.origin.file, study.origin.lines) = Default::default();
        self.documents[index].study = study;
    }

    /// Writes a study, and says what it did.
    pub fn save(&mut self, index: usize, path: &Path) -> Result<String> {
        let (context, document) = (self.context(), &mut self.documents[index]);
        let mut study = document.study.clone();
        if index != LINE && has_ending(path, "dta") {
            return Err(Error::new("a .DTA file holds a line only; end the name in .toml"));
        }
        let is_dta = index == LINE && !has_ending(path, "toml");
        let drops_method = is_dta && study.method() != studies::line().about.method;
        let bytes = if is_dta {
            study.set("method", "")?;
            study.to_dta(&context.layout_for(path)?.layout)?
        } else {
            study.to_toml().into_bytes()
        };
        writing::write(path, Old::Dropped, |out| out.write_all(&bytes))?;
        document.study.origin.folder = folder_of(path).to_owned();
        *document = Document::new(document.study.clone(), Some(path.to_owned()));
        let remark = if drops_method { " A .DTA file holds no method." } else { "" };
        Ok(format!("Saved {}.{remark}", document.file_name().unwrap_or_default()))
    }
}
