//! Works out the field order of .DTA files from the lines that each order would give.

use std::path::{Path, PathBuf};

use crate::base::error::{Error, Result};
use crate::dta::{self, ChosenLayout, Field, Layout, Proposal};
use crate::physics::line;
use crate::studies::open::read_text;
use crate::study::Study;
use crate::study::context::Context;
use crate::text::files::{self, label};

/// Where no order fits all files, this many are searched alone for the order of the rest.
const MOST_TRIED_ALONE: usize = 5;

/// The line in a .DTA file's text, by a layout that has no file.
pub fn read_by(text: &str, layout: &Layout) -> Result<Study> {
    layout.check()?;
    Study::from_dta(text, &ChosenLayout { layout: layout.clone(), file: None })
}

impl Context {
    /// The names of a folder's files that now read in the default order, and so must keep it.
    pub fn in_default_order(&self, folder: &Path) -> Vec<String> {
        let is_default = |path: &PathBuf| {
            self.layout_for(path).is_ok_and(|chosen| chosen.layout == Layout::default())
                && Study::open(path, self).is_ok()
        };
        let paths = files::in_folder(folder, &["dta"]).into_iter().filter(is_default);
        paths.filter_map(|path| Some(path.file_name()?.to_str()?.to_owned())).collect()
    }
}

/// Works out the layout of some .DTA files, each given by its name and its text.
pub fn propose(files: &[(String, String)]) -> Result<Proposal> {
    let infer = |texts: &[&str]| {
        dta::infer(texts, |layout| {
            let usual = [Field::Units, Field::AcDc, Field::PairCount]
                .iter()
                .all(|&field| layout.holds(field))
                && ![Field::FootingCount, Field::Ignored].iter().any(|&field| layout.holds(field));
            // Odd fields that give an odd line are a damaged file made to fit.
            let fits = |text: &&str| {
                read_by(text, layout)
                    .and_then(|study| study.line_by_any_method())
                    .is_ok_and(|line| usual || line::doubts(&line).len() < 2)
            };
            texts.iter().all(fits)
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
            files
                .iter()
                .filter(|(_, text)| read_by(text, &alone.layout).is_err())
                .collect::<Vec<_>>()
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
        proposal.remarks.splice(0..0, slip_in(name, text));
        let doubts = line::doubts(&read_by(text, &proposal.layout)?.line_by_any_method()?);
        proposal.remarks.extend(doubts.iter().map(|doubt| {
            format!("read in this order, {name} gives a note. {}", doubt.note.trim_end_matches('.'))
        }));
    }
    Ok(proposal)
}

/// A file that has the default order's structure but bad values may hold a slip, and no other order.
fn slip_in(name: &str, text: &str) -> Option<String> {
    let layout = Layout::default();
    let error =
        read_by(text, &layout).err().filter(|_| dta::read(text, &layout).fault.is_none())?;
    let fault = error.faults().first()?;
    Some(format!(
        "{name} also fits the default order, but for {fault}. If that is a slip, mend the file and use no layout"
    ))
}

/// The .DTA files among these paths, with those in each folder, by name and text.
pub fn read_all(paths: &[PathBuf], context: &Context) -> Result<Vec<(String, String)>> {
    let mut files = Vec::new();
    for path in paths {
        let inside =
            if path.is_dir() { files::in_folder(path, &["dta"]) } else { files::matching(path) };
        if inside.is_empty() {
            return Err(Error::new("no .DTA file is found here").in_file(label(path)));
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
