//! Opens a study as the command line's options change it.

use std::path::{Path, PathBuf};

use super::args::InputOptions;
use super::{Failure, usage};
use crate::base::error::Error;
use crate::base::words::{listed, quoted};
use crate::dta::FOLDER_LAYOUT;
use crate::studies;
use crate::study::Study;
use crate::study::context::Context;
use crate::study::edit::plain_key;
use crate::text::files::{self, label};
use crate::tools::compare::ALL_METHODS;

impl InputOptions {
    pub fn wants_all_methods(&self) -> bool {
        self.method.as_ref().is_some_and(|method| method.eq_ignore_ascii_case(ALL_METHODS))
    }

    /// Refuses a method that no study has.
    pub fn check_method(&self) -> Result<(), Failure> {
        let known: Vec<&String> = studies::ALL.iter().flat_map(|kind| kind.methods()).collect();
        match &self.method {
            Some(method) if self.wants_all_methods() => {
                Err(usage(format!("--method {method} works with `run` only")))
            }
            Some(method) if !known.contains(&&method.to_lowercase()) => Err(usage(format!(
                "--method: found {}; must be {}",
                quoted(method),
                listed(&known, "or")
            ))),
            _ => Ok(()),
        }
    }

    /// Opens a study and applies `--method` and `--set`.
    pub fn open(&self, file: &Path, context: &Context) -> Result<Study, Error> {
        let mut study = Study::open(file, context)?;
        self.adjust(&mut study).map_err(|error| error.in_file(label(file)))?;
        Ok(study)
    }

    pub fn adjust(&self, study: &mut Study) -> Result<(), Error> {
        let mut faults = Vec::new();
        if let Some(method) = self.method.as_ref().filter(|_| !self.wants_all_methods()) {
            let name = study.kind.about.name;
            let study_has_parts = study.kind.form().fields().iter().any(|field| field.is_part);
            let only_one = |_| {
                Error::at(
                    "--method",
                    match study_has_parts {
                        true => format!("each part has its own; write --set line.method={method}"),
                        false => format!("the {name} study has only one method"),
                    },
                )
            };
            faults.extend(study.set("method", method).map_err(only_one).err());
        }
        faults.extend(self.set.iter().filter_map(|(key, value)| study.set(key, value).err()));
        for (key, value) in &self.set {
            let form = study.kind.form().find(&plain_key(key));
            if let Some(advice) = form.and_then(|(_, form)| form.doubt_about_comma(value)) {
                study.origin.notes.warn(format!("{key}={value} is read as two values. {advice}"));
            }
        }
        let faults: Vec<_> = faults.into_iter().flat_map(|error| error.faults).collect();
        if faults.is_empty() { Ok(()) } else { Err(Error { faults }) }
    }
}

/// The files that these names stand for: a folder's studies, and a pattern's matches where the
/// shell has not found them, as on Windows.
pub fn studies_among(names: &[PathBuf]) -> Result<Vec<PathBuf>, Error> {
    let mut studies = Vec::new();
    for name in names {
        let (mut found, lack) = match name.is_dir() {
            true => (
                files::in_folder(name, &["dta", "toml"]),
                "this folder holds no .DTA or study file",
            ),
            false => (files::matching(name), "no file matches this pattern"),
        };
        found.retain(|file| file == name || !file.ends_with(FOLDER_LAYOUT));
        if found.is_empty() {
            return Err(Error::new(lack).in_file(label(name)));
        }
        studies.append(&mut found);
    }
    Ok(studies)
}
