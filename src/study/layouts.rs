//! Which layout a .DTA file is read and written by.

use std::path::{Path, PathBuf};

use super::Study;
use super::context::Context;
use super::open::read_text;
use crate::dta::{self, Field, Layout, Proposal};
use crate::error::{Error, Result};
use crate::line;
use crate::text::files::{self, STUDY_LIMIT_MIB, folder_of, is_stream, label};
use crate::text::{CodePage, decode};

/// A layout saved under this name serves every .DTA file in its folder.
pub const FOLDER_LAYOUT: &str = "flashover-layout.toml";
/// Where no order fits all files, this many are searched alone for the order of the rest.
const MOST_TRIED_ALONE: usize = 5;

#[derive(Clone, Debug, Default)]
pub enum Layouts {
    /// The layout saved in the file's folder, or else the default order.
    #[default]
    ByFolder,
    DefaultOrder,
    File(PathBuf),
    /// One that was confirmed on screen but could not be saved.
    Given(Layout),
}

/// A layout with the file that it came from.
pub struct ChosenLayout {
    pub layout: Layout,
    pub file: Option<PathBuf>,
}

impl Context {
    pub fn layout_for(&self, data_file: &Path) -> Result<ChosenLayout> {
        let file = match &self.layouts {
            Layouts::Given(layout) => {
                return Ok(ChosenLayout { layout: layout.clone(), file: None });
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
        Ok(ChosenLayout { layout: file.as_ref().map(read).transpose()?.unwrap_or_default(), file })
    }
}

/// Works out the layout of some .DTA files, each given by its name and its text.
pub fn propose(files: &[(String, String)]) -> Result<Proposal> {
    let open = |text: &str, layout: &Layout| {
        Study::from_dta(text, &ChosenLayout { layout: layout.clone(), file: None })
    };
    let infer = |texts: &[&str]| {
        dta::infer(texts, |layout| {
            let usual = [Field::Units, Field::AcDc, Field::PairCount]
                .iter()
                .all(|&field| layout.holds(field))
                && ![Field::FootingCount, Field::Ignored].iter().any(|&field| layout.holds(field));
            // Odd fields that give an odd line are a damaged file made to fit.
            let fits = |text: &&str| {
                open(text, layout)
                    .and_then(|study| study.line_by_any_method())
                    .is_ok_and(|line| usual || line::doubts(&line).len() < 2)
            };
            layout.check().is_ok() && texts.iter().all(fits)
        })
    };
    let texts: Vec<&str> = files.iter().map(|(_, text)| text.as_str()).collect();
    let Some(mut proposal) = infer(&texts) else {
        if let [(name, _)] = files {
            return Err(Error::new(
                "no field order fits; the file may be cut off, or hold no line",
            )
            .in_file(name));
        }
        // The order that most of the files share shows which are the odd ones.
        let layouts = texts.iter().take(MOST_TRIED_ALONE).filter_map(|text| infer(&[text]));
        let misfits = layouts.map(|alone| {
            files.iter().filter(|(_, text)| open(text, &alone.layout).is_err()).collect::<Vec<_>>()
        });
        let mut error = Error::new("no one field order fits all of these files");
        for (name, _) in misfits.min_by_key(Vec::len).unwrap_or_default() {
            error.faults.extend(
                Error::new("does not read in the order of the others; try without it")
                    .in_file(name)
                    .faults,
            );
        }
        return Err(error);
    };
    for (name, text) in files {
        let doubts = line::doubts(&open(text, &proposal.layout)?.line_by_any_method()?);
        proposal.remarks.extend(
            doubts
                .iter()
                .map(|doubt| format!("read in this order, {name} gives a note. {}", doubt.note)),
        );
    }
    Ok(proposal)
}

/// The .DTA files among these paths, with those in each folder, by name and text.
pub fn read_all(paths: &[PathBuf], context: &Context) -> Result<Vec<(String, String)>> {
    let mut files = Vec::new();
    for path in paths {
        let inside =
            if path.is_dir() { files::in_folder(path, &["dta"]) } else { vec![path.clone()] };
        if inside.is_empty() {
            return Err(Error::new("this folder holds no .DTA file").in_file(label(path)));
        }
        for path in inside {
            match read_text(&path, context)? {
                (text, true) => files.push((label(&path), text)),
                _ => {
                    return Err(Error::new("this is a TOML file, which needs no layout")
                        .in_file(label(&path)));
                }
            }
        }
    }
    Ok(files)
}
