//! Opening a file, from the browser or from the command line.

use std::path::Path;

use super::dialog;
use crate::base::error::Result;
use crate::studies::open::read_text;
use crate::study::Study;
use crate::text::files::folder_of;
use crate::tui::screen::{Destination, Step};
use crate::tui::workspace::{Document, LINE, Workspace};

/// A study whose every value is of its kind and within its range, so that a form can hold it.
pub fn read(path: &Path, workspace: &Workspace) -> Result<Study> {
    let study = Study::open(path, &workspace.context())?;
    study.completed().1.finish().map_err(|error| study.locate(error))?;
    Ok(study)
}

/// A .DTA file that does not read leads to the search for its layout.
pub fn open(path: &Path, workspace: &mut Workspace) -> Result<Step> {
    let context = workspace.context();
    match (read(path, workspace), read_text(path, &context)?) {
        (Ok(study), _) => Ok(adopt(study, path, workspace)),
        (Err(_), (text, true)) => Ok(Step::Go(Destination::FieldOrder {
            path: path.to_owned(),
            text,
            layout: context.layout_for(path)?.layout,
        })),
        (Err(error), _) => Err(error),
    }
}

/// Makes a study the open one of its kind, asking first where that would lose changes.
pub fn adopt(mut study: Study, path: &Path, workspace: &mut Workspace) -> Step {
    let (index, path) = (Workspace::index_of(study.kind), path.to_owned());
    let name = study.kind.about.name;
    let replace = move |workspace: &mut Workspace| {
        // A .DTA file holds no method, so the chosen one stays.
        if index == LINE && study.values.get("method").is_none() {
            study.values["method"] = workspace.line().method().into();
        }
        workspace.folder = folder_of(&path).to_owned();
        workspace.documents[index] = Document::new(study, Some(path));
        workspace.message =
            workspace.documents[index].file_name().map(|file| format!("Read {file}."));
        Step::Home(Box::new(if index == LINE {
            Step::Stay
        } else {
            Step::Go(Destination::Form(index))
        }))
    };
    match workspace.documents[index].has_changes() {
        true => dialog::confirm(
            format!("The {name} study has unsaved changes. Read the file and lose them"),
            replace,
        ),
        false => replace(workspace),
    }
}
