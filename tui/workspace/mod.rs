//! The one project that is open: a document for each kind of study, the line first and the
//! project's own facts last.

mod files;
mod outlook;
mod starting;

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::PathBuf;
use std::rc::Rc;
use std::time::SystemTime;

use serde_json::{Value, json};

pub use self::outlook::Outlook;
use crate::base::error::Result;
use crate::base::progress::Progress;
use crate::dta::Layouts;
use crate::studies::{self, project};
use crate::study::context::Context;
use crate::study::kind::Kind;
use crate::study::parts::reference;
use crate::study::units::Units;
use crate::study::{Origin, Study};
use crate::text::keys::{get, same};

/// The line is the first study of the list.
pub const LINE: usize = 0;
pub const PROJECT: usize = studies::ALL.len();
const MOST_UNDONE: usize = 200;

#[derive(Clone)]
pub struct Document {
    /// As the user gave it, without what other studies supply.
    pub study: Study,
    /// Whether the project has it. The line is there without being a part until it is the user's.
    pub is_part: bool,
    pub file: Option<OwnFile>,
    /// The values as they were last read or saved, here or within the project.
    saved: Option<Value>,
}

#[derive(Clone)]
pub struct OwnFile {
    pub path: PathBuf,
    /// What it holds, with the defaults.
    values: Value,
    modified: Option<SystemTime>,
}

impl Document {
    fn unused(kind: &'static Kind) -> Self {
        let study = Study { kind, values: json!({}), origin: Origin::default() };
        Self { study, is_part: false, file: None, saved: None }
    }

    fn values(&self) -> Option<Value> {
        self.is_part.then(|| self.study.values.clone())
    }

    pub fn file_name(&self) -> Option<String> {
        Some(self.file.as_ref()?.path.file_name()?.to_string_lossy().into_owned())
    }
}

pub struct Workspace {
    documents: Vec<Document>,
    /// The documents before each change, the latest last.
    history: Vec<Vec<Document>>,
    /// By document; forgotten at each change.
    outlooks: RefCell<HashMap<usize, Rc<Outlook>>>,
    /// Where files are looked for and saved.
    pub folder: PathBuf,
    pub layouts: Layouts,
    /// Of the work that finished last, whose inputs a result must not overwrite.
    pub last_work: Context,
    /// Shown until the next key.
    pub message: Option<String>,
}

fn empty_project() -> Result<Vec<Document>> {
    let mut documents: Vec<Document> = studies::with_project().map(Document::unused).collect();
    documents[LINE].study = Study::example(studies::line().about.name)?;
    documents[LINE].study.origin = Origin::default();
    documents[PROJECT].is_part = true;
    documents[PROJECT].saved = documents[PROJECT].values();
    Ok(documents)
}

impl Workspace {
    pub fn new(folder: PathBuf, layouts: Layouts) -> Result<Self> {
        let mut documents = empty_project()?;
        documents[PROJECT].study.origin.folder.clone_from(&folder);
        Ok(Self::holding(documents, folder, layouts))
    }

    fn holding(documents: Vec<Document>, folder: PathBuf, layouts: Layouts) -> Self {
        let (history, outlooks, last_work, message) = Default::default();
        Self { documents, history, outlooks, folder, layouts, last_work, message }
    }

    pub fn index_of(kind: &Kind) -> usize {
        studies::with_project()
            .position(|other| other.about.name == kind.about.name)
            .unwrap_or(LINE)
    }

    pub fn document(&self, index: usize) -> &Document {
        &self.documents[index]
    }

    fn parts(&self) -> impl Iterator<Item = usize> {
        (0..PROJECT).filter(|&index| self.documents[index].is_part)
    }

    /// The one study that there is, while nothing calls for a project.
    pub fn lone_study(&self) -> Option<usize> {
        let own = &self.documents[PROJECT];
        let is_unused = own.file.is_none() && own.study.values == json!({});
        (is_unused && self.parts().count() <= 1).then(|| self.parts().next().unwrap_or(LINE))
    }

    /// The line, with the project's facts.
    pub fn line(&self) -> Study {
        self.among(LINE, [LINE].into_iter())
    }

    /// A fresh one for each piece of work, so that files are read anew.
    pub fn context(&self) -> Context {
        Context::new(Progress::default(), self.layouts.clone())
    }

    fn among(&self, index: usize, parts: impl Iterator<Item = usize>) -> Study {
        let own = &self.documents[index].study;
        let studies = parts.map(|part| self.documents[part].study.clone()).collect();
        let joined = project::joined(&self.documents[PROJECT].study.values, studies);
        joined.study(own.kind.about.name).unwrap_or_else(|| own.clone())
    }

    /// A study with what the others supply, or the project with all its parts.
    pub fn to_run(&self, index: usize) -> Study {
        match index {
            LINE => self.line(),
            PROJECT => self.whole(),
            _ => self.among(index, self.parts()),
        }
    }

    fn whole(&self) -> Study {
        let mut whole = self.documents[PROJECT].study.clone();
        for document in self.parts().map(|index| &self.documents[index]) {
            let (mut part, name) = (document.study.clone(), document.study.kind.about.name);
            part.move_to(&whole.origin.folder);
            whole.origin.units.adopt(name, &part.origin.units);
            whole.origin.notes.add_about(&reference(name), &part.origin.notes);
            whole.values[name] = part.values;
        }
        whole
    }

    /// Makes one change, which [`Workspace::undo`] takes back.
    fn change(&mut self, change: impl FnOnce(&mut Vec<Document>)) {
        self.history.drain(..self.history.len().saturating_sub(MOST_UNDONE));
        self.history.push(self.documents.clone());
        change(&mut self.documents);
        self.replace_examples();
        self.outlooks.get_mut().clear();
    }

    pub fn undo(&mut self) {
        let before = self.history.pop();
        self.message =
            Some(if before.is_some() { "Undone." } else { "Nothing to undo." }.to_owned());
        self.documents = before.unwrap_or_else(|| std::mem::take(&mut self.documents));
        self.outlooks.get_mut().clear();
    }

    /// Takes the values and units of a study that the user has changed, but for the facts that were
    /// filled into it.
    pub fn edit(&mut self, index: usize, mut study: Study) {
        for fact in std::mem::take(&mut study.origin.carried) {
            let value = get(&study.values, &fact.key).and_then(Value::as_f64);
            if fact.typed.is_none() && value == Some(fact.linked) {
                drop(study.put(&fact.key, None));
            }
        }
        self.change(|documents| {
            let own = &mut documents[index].study;
            // The lines of its file no longer hold its values.
            (own.origin.file, own.origin.lines) = Default::default();
            own.origin.units = match &study.values["display_units"] {
                chosen if *chosen == own.values["display_units"] => study.origin.units,
                chosen => Units::all(chosen == "english"),
            };
            own.values = study.values;
            documents[index].is_part = true;
        });
    }

    pub fn refuse_paste(&mut self) {
        self.message = Some("Nothing here takes a paste, so it was left out.".to_owned());
    }

    /// Makes the line a new one, which has no file.
    pub fn detach_line(&mut self) {
        let line = &mut self.documents[LINE];
        (line.file, line.study.origin.notes, line.study.origin.source) = Default::default();
    }

    /// Choosing a method does not make the base case the user's line.
    pub fn choose_method(&mut self, method: &str) {
        self.change(|documents| drop(documents[LINE].study.set("method", method)));
    }

    /// Shows and saves every length of a study in feet and inches, or every one in metres.
    pub fn set_units(&mut self, index: usize, is_english: bool) {
        self.change(|documents| documents[index].study.origin.units = Units::all(is_english));
    }

    /// Takes a study out of the project.
    pub fn remove(&mut self, index: usize) -> Result<()> {
        let unused = empty_project()?.swap_remove(index);
        let is_in_file = self.documents[PROJECT].file.is_some();
        self.change(|documents| {
            let saved = documents[index].saved.take().filter(|_| is_in_file);
            documents[index] = Document { saved, ..unused };
        });
        Ok(())
    }

    /// Outside a project, a line's method is a way of running it, not a change to it.
    pub fn has_changes(&self, index: usize) -> bool {
        let document = &self.documents[index];
        let [now, saved] = [document.values(), document.saved.clone()].map(|values| {
            let mut values = values.unwrap_or_default();
            let ignores_method = index == LINE && self.documents[PROJECT].file.is_none();
            values
                .as_object_mut()
                .filter(|_| ignores_method)
                .map(|table| table.shift_remove("method"));
            values
        });
        !same(&now, &saved)
    }

    /// The names of the studies that have unsaved changes.
    pub fn unsaved(&self) -> Vec<&'static str> {
        let changed = (0..=PROJECT).filter(|&index| self.has_changes(index));
        changed.map(|index| self.documents[index].study.kind.about.name).collect()
    }

    /// A study's file and whether it is up to date, for a heading.
    pub fn status(&self, index: usize) -> String {
        let file = self.documents[index].file_name().or(self.documents[PROJECT].file_name());
        let file = file.unwrap_or_else(|| "no file".to_owned());
        let is_changed =
            if index == PROJECT { !self.unsaved().is_empty() } else { self.has_changes(index) };
        if is_changed { format!("{file}, unsaved changes") } else { file }
    }
}
