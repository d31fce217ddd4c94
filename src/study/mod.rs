//! Studies: their list, and the reading, checking, changing and writing of their files.

mod check;
pub(crate) mod compare;
pub(crate) mod context;
mod digest;
pub(crate) mod edit;
pub(crate) mod explore;
pub(crate) mod fields;
pub(crate) mod inspect;
pub(crate) mod kind;
pub(crate) mod kinds;
pub(crate) mod layouts;
pub(crate) mod open;
pub(crate) mod route;
mod save;
pub(crate) mod schema;
pub(crate) mod verify;

use std::path::{Path, PathBuf};

use serde_json::Value;

use self::context::Context;
use self::kind::{Detail, Kind};
use self::layouts::Layouts;
use crate::error::{Error, Faults};
use crate::line::Line;
use crate::notes::Notes;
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
    layouts: Option<Layouts>,
}

impl Study {
    /// The example of a study, as `flashover new` prints it.
    ///
    /// # Errors
    ///
    /// Where there is no study of that name.
    pub fn example(study: &str) -> Result<Self, Error> {
        Self::from_toml(kinds::named(study)?.about.example)
    }

    /// Reads a TOML study file or a FLASH .DTA file.
    ///
    /// # Errors
    ///
    /// Where the file cannot be read as either.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::open(path.as_ref(), &Context::default())
    }

    /// As [`Study::load`], with the layout file by which .DTA files are read.
    ///
    /// # Errors
    ///
    /// Where either file cannot be read.
    pub fn load_with_layout(
        path: impl AsRef<Path>,
        layout: impl AsRef<Path>,
    ) -> Result<Self, Error> {
        let mut context = Context::default();
        context.layouts = Layouts::File(layout.as_ref().to_owned());
        let mut study = Self::open(path.as_ref(), &context)?;
        study.origin.layouts = Some(context.layouts);
        Ok(study)
    }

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

    pub(crate) fn line_input(&self) -> Result<Line, Error> {
        self.input::<kinds::LineStudy>()
    }

    /// The line as it stands, possible or not, for drawing it. `None` for another kind of study,
    /// and where a value is missing or out of its range.
    pub(crate) fn unchecked_line(&self) -> Option<Line> {
        let (values, faults) = self.completed();
        serde_json::from_value(values)
            .ok()
            .filter(|_| faults.is_empty() && self.kind.about.name == kinds::line().about.name)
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
