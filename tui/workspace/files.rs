//! Taking files into the project, and writing it or one of its studies.

use std::path::Path;
use std::sync::Arc;
use std::time::SystemTime;

use serde_json::{Value, json};

use super::{Document, LINE, OwnFile, PROJECT, Workspace, empty_project};
use crate::base::error::{Error, Result};
use crate::base::words::listed;
use crate::studies::{self, project};
use crate::study::Study;
use crate::study::fields::PART_FILE;
use crate::study::places::name_from;
use crate::study::units::Units;
use crate::text::files::{folder_of, has_ending, same_file};
use crate::text::keys::same;
use crate::text::writing::{self, Old};

fn modified(path: &Path) -> Option<SystemTime> {
    std::fs::metadata(path).and_then(|about| about.modified()).ok()
}

impl OwnFile {
    fn new(path: &Path, study: &Study) -> Self {
        Self { path: path.to_owned(), values: study.completed().0, modified: modified(path) }
    }
}

impl Document {
    fn read(study: Study, path: Option<&Path>) -> Self {
        let file = path.map(|path| OwnFile::new(path, &study));
        Self { saved: Some(study.values.clone()), study, is_part: true, file }
    }

    /// Its own file, while that holds just what it does.
    fn faithful_file(&self) -> Option<&Path> {
        let file =
            self.file.as_ref().filter(|file| same(&file.values, &self.study.completed().0))?;
        Some(&file.path)
    }
}

impl Workspace {
    /// Makes a study the project's one of its kind; a project takes the place of all.
    pub fn take_in(&mut self, study: Study, path: &Path) -> Result<()> {
        let index = Self::index_of(study.kind);
        if index == PROJECT {
            let parts = self.taken_apart(study, path)?;
            self.change(|documents| *documents = parts);
        } else {
            let mut document = Document::read(study, Some(path));
            let method = self.documents[LINE].study.method();
            // A .DTA file holds no method, so the chosen one stays.
            if index == LINE
                && document.study.origin.source.is_none()
                && document.study.method() != method
            {
                document.study.set("method", method)?;
            }
            if self.documents[PROJECT].file.is_some() {
                document.saved.clone_from(&self.documents[index].saved);
            }
            let starts_job = index == LINE && self.lone_study().is_some();
            self.change(|documents| {
                if starts_job {
                    documents[PROJECT].study.origin.units =
                        Units::all(document.study.origin.units.is_english(""));
                }
                documents[index] = document;
            });
        }
        self.folder = folder_of(path).to_owned();
        Ok(())
    }

    fn taken_apart(&self, mut whole: Study, path: &Path) -> Result<Vec<Document>> {
        let (mut documents, context) = (empty_project()?, whole.own_context());
        for (kind, document) in studies::ALL.iter().zip(&mut documents) {
            let name = kind.about.name;
            if whole.values.get(name).is_none() {
                continue;
            }
            let part = project::part_as_written(&whole.values, kind, &context);
            let mut part = part.map_err(|error| whole.locate(error))?;
            let file = project::file_of(&whole.values, name).map(|file| context.path_of(file));
            if file.is_none() {
                part.origin.units = whole.origin.units.within(name);
            }
            *document = Document::read(part, file.as_deref());
            whole.values.as_object_mut().map(|values| values.shift_remove(name));
        }
        (whole.origin.file, whole.origin.lines) = Default::default();
        documents[PROJECT] = Document::read(whole, Some(path));
        Ok(documents)
    }

    /// Changes a study that was just read, as the command line asks.
    pub fn adjust(
        &mut self,
        index: usize,
        adjust: impl FnOnce(&mut Study) -> Result<()>,
    ) -> Result<()> {
        let as_read =
            if index == PROJECT { self.whole() } else { self.documents[index].study.clone() };
        let mut study = as_read.clone();
        adjust(&mut study)?;
        for (part, kind) in studies::ALL.iter().enumerate().filter(|_| index == PROJECT) {
            let name = kind.about.name;
            let document = &mut self.documents[part];
            document.is_part = study.values.get(name).is_some();
            if document.is_part && study.values[name] != as_read.values[name] {
                document.study =
                    project::part_as_written(&study.values, kind, &study.own_context())?;
                document.study.origin.units = study.origin.units.within(name);
            }
            study.values.as_object_mut().map(|values| values.shift_remove(name));
        }
        let document = &mut self.documents[index];
        let differs =
            |(key, value): (&String, &Value)| key != "method" && as_read.values[key] != *value;
        document.is_part |= study.values.as_object().into_iter().flatten().any(differs);
        document.study.values = study.values;
        if index != PROJECT {
            document.study.origin = study.origin;
        }
        self.history.clear();
        Ok(())
    }

    /// The document whose file this is.
    pub fn owner_of(&self, path: &Path) -> Option<usize> {
        let owns = |document: &Document| {
            document.file.as_ref().is_some_and(|file| same_file(&file.path, path))
        };
        self.documents.iter().position(owns)
    }

    /// Whether saving there only edits the file that was read, which nobody has changed since.
    pub fn saves_in_place(&self, index: usize, path: &Path) -> bool {
        let file = self.documents[index].file.as_ref().filter(|file| same_file(&file.path, path));
        has_ending(path, "toml") && file.is_some_and(|file| file.modified == modified(path))
    }

    /// Writes a study or the project, and says what it did.
    pub fn save(&mut self, index: usize, path: &Path) -> Result<String> {
        if self.owner_of(path).is_some_and(|owner| owner != index) {
            return Err(Error::new("that file holds another open study; give another name"));
        }
        let remark = match index {
            PROJECT => self.save_project(path)?,
            LINE if !has_ending(path, "toml") => self.save_dta(path)?,
            _ => {
                let study =
                    if index == LINE { self.line() } else { self.documents[index].study.clone() };
                self.write(index, path, &study.to_file(path), &study)?;
                String::new()
            }
        };
        Ok(format!("Saved {}{remark}.", path.file_name().unwrap_or_default().to_string_lossy()))
    }

    fn save_dta(&mut self, path: &Path) -> Result<String> {
        let (mut line, chosen) = (self.line(), self.context().layout_for(path)?);
        let drops_method = line.method() != studies::line().about.method;
        line.set("method", "")?;
        self.write(LINE, path, &line.to_dta(&chosen.layout)?, &line)?;
        let layout = chosen
            .file
            .as_deref()
            .and_then(Path::file_name)
            .filter(|_| chosen.layout != Default::default());
        let order = layout.map_or("FLASH's screens".into(), |file| file.to_string_lossy());
        Ok(format!(
            " in the field order of {order}{}",
            if drops_method { ", with no method" } else { "" }
        ))
    }

    /// A part is saved as its file's name while that file holds it. The file itself is not touched.
    fn save_project(&mut self, path: &Path) -> Result<String> {
        let (mut whole, mut outgrown) = (self.whole(), Vec::new());
        let as_read =
            whole.origin.source.as_ref().and_then(|source| Study::from_toml(&source.text).ok());
        for index in self.parts() {
            let document = &self.documents[index];
            let name = document.study.kind.about.name;
            let Some(file) = document.faithful_file() else {
                outgrown.extend(document.file_name().map(|file| (index, file)));
                continue;
            };
            let old_name = as_read.as_ref().and_then(|old| project::file_of(&old.values, name));
            let old_name =
                old_name.filter(|old| same_file(&whole.own_context().path_of(old), file));
            let file =
                old_name.map_or_else(|| name_from(&whole.origin.folder, file), str::to_owned);
            whole.values[name] = json!({ PART_FILE: file });
        }
        self.write(PROJECT, path, &whole.to_file(path), &whole)?;
        let saved: Vec<_> = self.documents.iter().map(Document::values).collect();
        for documents in self.versions_of(PROJECT) {
            documents
                .iter_mut()
                .zip(&saved)
                .for_each(|(document, saved)| document.saved.clone_from(saved));
        }
        outgrown.iter().for_each(|(index, _)| self.documents[*index].file = None);
        let files: Vec<String> = outgrown.into_iter().map(|(_, file)| file).collect();
        Ok(match files.is_empty() {
            true => String::new(),
            false => {
                format!(". It holds the changes, and no longer uses {}", listed(&files, "and"))
            }
        })
    }

    /// The documents now, and back to when this one was read from its present source.
    fn versions_of(&mut self, index: usize) -> impl Iterator<Item = &mut Vec<Document>> {
        let source = move |documents: &[Document]| {
            documents[index].study.origin.source.as_ref().map(Arc::as_ptr)
        };
        let own = source(&self.documents);
        let earlier =
            self.history.iter_mut().rev().take_while(move |documents| source(documents) == own);
        earlier.chain([&mut self.documents])
    }

    /// `study` is what the bytes hold. Undoing a change does not undo its saving.
    fn write(&mut self, index: usize, path: &Path, bytes: &[u8], study: &Study) -> Result<()> {
        writing::write(path, Old::Dropped, |out| out.write_all(bytes))?;
        // A copy of one part leaves the project's file, and what that lacks, as they were.
        if index != PROJECT
            && self.documents[PROJECT].file.is_some()
            && self.owner_of(path).is_none()
        {
            return Ok(());
        }
        self.documents[index].is_part = true;
        let (file, saved) = (OwnFile::new(path, study), self.documents[index].values());
        for documents in self.versions_of(index) {
            documents[index].file = Some(file.clone());
            documents[index].saved.clone_from(&saved);
        }
        self.outlooks.get_mut().clear();
        Ok(())
    }
}
