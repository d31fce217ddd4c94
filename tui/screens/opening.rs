//! Opening a file, from the browser or from the command line.

use std::path::Path;

use super::dialog;
use crate::base::error::Result;
use crate::base::words::listed;
use crate::studies::open::read_text;
use crate::study::Study;
use crate::tui::screen::{Destination, Step};
use crate::tui::workspace::{LINE, PROJECT, Workspace};

/// A study whose every value is of its kind and within its range, so that a form can hold it. What
/// is missing may come from the project, or be typed.
pub fn read(path: &Path, workspace: &Workspace) -> Result<Study> {
    let study = Study::open(path, &workspace.context())?;
    study.check_given()?;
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
pub fn adopt(study: Study, path: &Path, workspace: &mut Workspace) -> Step {
    let (index, path) = (Workspace::index_of(study.kind), path.to_owned());
    let mut lost = workspace.unsaved();
    lost.retain(|name| index == PROJECT || *name == study.kind.about.name);
    let replace = move |workspace: &mut Workspace| {
        if let Err(error) = workspace.take_in(study, &path) {
            return dialog::faults("This file cannot be read", &error);
        }
        workspace.message =
            workspace.document(index).file_name().map(|file| format!("Read {file}."));
        Step::Home(Box::new(match index {
            LINE | PROJECT => Step::Stay,
            _ => Step::Go(Destination::Form(index)),
        }))
    };
    if lost.is_empty() {
        return replace(workspace);
    }
    let lost = listed(&lost, "and");
    dialog::confirm(
        format!("The {lost} study has unsaved changes. Read the file and lose them"),
        replace,
    )
}
