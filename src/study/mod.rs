//! What any study is: its description, fields, checks and editing. It names no particular study,
//! and uses `report`, `dta`, `text` and `base`.

pub(crate) mod check;
pub(crate) mod context;
pub(crate) mod edit;
pub(crate) mod fields;
pub(crate) mod kind;
mod save;
pub(crate) mod schema;

use std::path::PathBuf;

use serde_json::Value;

use self::context::Context;
use self::kind::{Detail, Kind};
use crate::base::error::{Error, Faults};
use crate::dta::Layouts;

use crate::base::notes::Notes;
use crate::report::Report;
use crate::text::toml::Lines;

/// The inputs of one study, as read from a file and perhaps changed since.
///
/// ```
/// let mut study = flashover::Study::example("line")?;
/// study.set("span_m", "-300")?;
/// let error = study.run().unwrap_err();
/// assert_eq!(error.faults()[0].field(), Some("span_m"));
/// # Ok::<(), flashover::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Study {
    pub(crate) kind: &'static Kind,
    /// A table, as the user gave it: without defaults, and not yet checked.
    pub(crate) values: Value,
    pub(crate) origin: Origin,
}

/// Where a study's values came from.
#[derive(Clone, Debug, Default)]
pub(crate) struct Origin {
    pub file: Option<String>,
    pub folder: PathBuf,
    pub lines: Lines,
    /// About the reading of the file.
    pub notes: Notes,
    /// The layout for .DTA files that the study names, where the library's caller gave one.
    pub layouts: Option<Layouts>,
}

impl Study {
    /// Checks the inputs and computes the result.
    ///
    /// # Errors
    ///
    /// With every fault of the inputs, each with its file, line and field.
    pub fn run(&self) -> Result<Report, Error> {
        self.report(&self.own_context(), Detail::Whole)
    }

    /// The context of a study that is run from the library.
    pub(crate) fn own_context(&self) -> Context {
        let mut context = Context::default();
        context.layouts = self.origin.layouts.clone().unwrap_or_default();
        context.folder.clone_from(&self.origin.folder);
        context
    }

    pub(crate) fn report(&self, context: &Context, detail: Detail) -> Result<Report, Error> {
        let mut context = context.clone();
        context.folder.clone_from(&self.origin.folder);
        context.wants_working = detail == Detail::Whole;
        let (values, faults) = self.completed();
        let mut report = (self.kind.run)(&values, faults, &context, detail)
            .map_err(|error| self.locate(error))?;
        report.notes.extend(&self.origin.notes);
        Ok(report)
    }

    /// Finds the faults that show without computing.
    pub(crate) fn check(&self) -> Result<(), Error> {
        let (values, mut faults) = self.completed();
        (self.kind.check)(&values, &mut faults);
        faults.finish().map_err(|error| self.locate(error))
    }

    /// The values with their defaults, and the faults of each by itself.
    pub(crate) fn completed(&self) -> (Value, Faults) {
        let (mut values, mut faults) = (self.values.clone(), Faults::default());
        check::complete(self.kind.form(), "", &mut values, &mut faults);
        (values, faults)
    }

    /// The checked input, where this is a study of that definition.
    pub(crate) fn input<D: kind::Definition>(&self) -> Result<D::Input, Error> {
        let (found, wanted) = (self.kind.about.name, D::ABOUT.name);
        let (values, faults) = self.completed();
        let input = match found == wanted {
            true => kind::typed::<D>(&values, faults),
            false => Err(Error::at(
                "study",
                format!("found \"{found}\"; this needs a \"{wanted}\" study"),
            )),
        };
        input.map_err(|error| self.locate(error))
    }

    pub(crate) fn method(&self) -> &str {
        self.values["method"].as_str().unwrap_or(self.kind.about.method)
    }

    pub(crate) fn name(&self) -> &str {
        self.values["name"].as_str().unwrap_or_default()
    }

    /// Gives the faults of this study's inputs their file and line.
    pub(crate) fn locate(&self, error: Error) -> Error {
        let error = self.origin.lines.locate(error);
        match &self.origin.file {
            Some(file) => error.in_file(file),
            None => error,
        }
    }
}
