//! Asking for a file's name, and before overwriting it.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::dialog;
use crate::base::error::{Error, Result};
use crate::report::{Format, Report};
use crate::text::files::{self, has_ending, same_file};
use crate::text::writing::{self, Old};
use crate::tui::screen::Step;
use crate::tui::workspace::{LINE, PROJECT, Workspace};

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
    step: impl Fn(PathBuf, &mut Workspace) -> Result<Step> + 'static,
) -> Step {
    dialog::prompt(title, &format!("{QUESTION} {hint}"), offered, move |name, workspace| {
        let mut path = workspace.folder.join(name);
        if name.is_empty() || path.is_dir() {
            return Err(Error::new("give the name of a file"));
        } else if path.extension().is_none() {
            path.set_extension(ending);
        }
        step(path, workspace)
    })
}

/// Saves the project, or its only study as a file of that kind.
pub fn everything(workspace: &Workspace) -> Step {
    study(workspace.lone_study().unwrap_or(PROJECT), workspace)
}

pub fn study(index: usize, workspace: &Workspace) -> Step {
    let document = workspace.document(index);
    let as_toml = format!("{}.toml", document.study.kind.about.name);
    let (title, hint, ending, usual) = match index {
        LINE => (
            "Save the data",
            "End it in .DTA for FLASH's form, or in .toml, which holds every input.",
            "DTA",
            "LINE.DTA".to_owned(),
        ),
        PROJECT => (
            "Save the project",
            "A .toml file holds every study; .DTA saves the line alone.",
            "toml",
            as_toml,
        ),
        _ => ("Save the data", "", "toml", as_toml),
    };
    // The browser may have moved on since the file was read.
    let own = document.file.as_ref().and_then(|file| {
        match same_file(files::folder_of(&file.path), &workspace.folder) {
            true => document.file_name(),
            false => Some(std::path::absolute(&file.path).ok()?.display().to_string()),
        }
    });
    ask(title, hint, own.unwrap_or(usual), ending, move |path, workspace| {
        save_as(index, path, workspace)
    })
}

fn save_as(index: usize, path: PathBuf, workspace: &mut Workspace) -> Result<Step> {
    let index = match (index, has_ending(&path, "dta")) {
        (LINE | PROJECT, true) => LINE,
        (_, true) => {
            return Err(Error::new("a .DTA file holds a line only; end the name in .toml"));
        }
        (_, false) => index,
    };
    let save = move |path: &Path, workspace: &mut Workspace| {
        workspace.message = Some(workspace.save(index, path)?);
        Ok(Step::Stay)
    };
    if workspace.saves_in_place(index, &path) {
        save(&path, workspace)
    } else {
        unless_kept(path, workspace, save)
    }
}

/// Asks where a result is to go, and hands the answer on.
pub fn output_file(
    offered: &str,
    then: impl Fn(&Path, &mut Workspace) -> Result<Step> + 'static,
) -> Step {
    let hint = "The endings .html, .xlsx, .json, .csv, .svg and, for a route, .geojson choose those forms; .txt gives text.";
    let checked = Rc::new(move |path: &Path, workspace: &mut Workspace| {
        if workspace.owner_of(path).is_some() {
            return Err(Error::new("that file holds an open study; give another name"));
        }
        workspace.last_work.protect_inputs(path)?;
        Format::for_file(path)?;
        writing::check_writable(path)?;
        then(path, workspace)
    });
    ask("Save the output", hint, offered.to_owned(), "txt", move |path, workspace| {
        let checked = Rc::clone(&checked);
        unless_kept(path, workspace, move |path, workspace| checked(path, workspace))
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
