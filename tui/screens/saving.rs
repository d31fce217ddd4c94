//! Asking for a file's name, and before overwriting it.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::dialog;
use crate::base::error::{Error, Result};
use crate::report::{Format, Report};
use crate::text::files::{self, has_ending, same_file};
use crate::text::writing::{self, Old};
use crate::tui::screen::Step;
use crate::tui::workspace::{LINE, Workspace};

const QUESTION: &str = "Enter the DISK FILE NAME <filenm.ext>?";

/// Takes a step with a file, asking first where it is there already.
pub fn unless_kept(
    path: PathBuf,
    workspace: &mut Workspace,
    step: impl Fn(&Path, &mut Workspace) -> Result<Step> + 'static,
) -> Result<Step> {
    if !path.exists() {
        return step(&path, workspace);
    }
    let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let loss = if has_ending(&path, "toml") { ", with any comments in it" } else { "" };
    Ok(dialog::confirm(format!("{name} is there already. Overwrite it{loss}"), move |workspace| {
        step(&path, workspace).unwrap_or_else(|error| dialog::faults("Not saved", &error))
    }))
}

/// Asks for a name, which gets `ending` where it has none.
fn ask(
    title: &str,
    hint: &str,
    offered: String,
    ending: &'static str,
    step: impl Fn(&Path, &mut Workspace) -> Result<Step> + 'static,
) -> Step {
    let step = Rc::new(step);
    dialog::prompt(title, &format!("{QUESTION} {hint}"), offered, move |name, workspace| {
        let mut path = workspace.folder.join(name);
        if name.is_empty() || path.is_dir() {
            return Err(Error::new("give the name of a file"));
        } else if path.extension().is_none() {
            path.set_extension(ending);
        }
        let step = Rc::clone(&step);
        unless_kept(path, workspace, move |path, workspace| step(path, workspace))
    })
}

pub fn study(index: usize, workspace: &Workspace) -> Step {
    let document = &workspace.documents[index];
    let (hint, ending, usual) = match index {
        LINE => (
            "End it in .DTA for FLASH's form, or in .toml, which holds every input.",
            "DTA",
            "LINE.DTA".to_owned(),
        ),
        _ => ("", "toml", format!("{}.toml", document.study.kind.about.name)),
    };
    // The browser may have moved on since the file was read.
    let own = document.file.as_ref().and_then(|file| {
        if same_file(files::folder_of(file), &workspace.folder) {
            document.file_name()
        } else {
            Some(std::path::absolute(file).ok()?.display().to_string())
        }
    });
    ask("Save the data", hint, own.unwrap_or(usual), ending, move |path, workspace| {
        workspace.message = Some(workspace.save(index, path)?);
        Ok(Step::Stay)
    })
}

/// Asks where a result is to go, and hands the answer on.
pub fn output_file(
    offered: &str,
    then: impl Fn(&Path, &mut Workspace) -> Result<Step> + 'static,
) -> Step {
    let hint = "The endings .html, .xlsx, .json, .csv, .svg and, for a route, .geojson choose those forms; .txt gives text.";
    ask("Save the output", hint, offered.to_owned(), "txt", move |path, workspace| match workspace
        .documents
        .iter()
        .filter_map(|document| document.file.as_ref())
        .any(|file| same_file(file, path))
    {
        true => Err(Error::new("that file holds an open study; give another name")),
        false => {
            workspace.last_work.protect_inputs(path)?;
            Format::for_file(path)?;
            writing::check_writable(path)?;
            then(path, workspace)
        }
    })
}

/// Writes a report in the form that the file's ending chooses.
pub fn write_report(report: &Report, path: &Path, workspace: &mut Workspace) -> Result<Step> {
    let format = Format::for_file(path)?;
    writing::write(path, Old::Dropped, |out| report.write(format, out))?;
    workspace.message =
        Some(format!("Saved {}.", path.file_name().unwrap_or_default().to_string_lossy()));
    Ok(Step::Stay)
}
