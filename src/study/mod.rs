//! What any study is: its description, fields, checks and editing. It names no particular study,
//! and uses `report`, `dta`, `text` and `base`.

pub(crate) mod check;
pub(crate) mod context;
pub(crate) mod edit;
mod examples;
pub(crate) mod fields;
pub(crate) mod kind;
pub(crate) mod parts;
pub(crate) mod places;
pub(crate) mod save;
pub(crate) mod schema;
mod sheet;
pub(crate) mod units;

use std::path::PathBuf;
use std::sync::Arc;

use serde_json::Value;

use self::context::Context;
use self::kind::{Definition, Detail, Kind, Solved};
use self::parts::Parts;
use self::save::Source;
use self::units::Units;
use crate::base::error::{Error, Faults};
use crate::base::notes::Notes;
use crate::dta::Layouts;
use crate::report::{Carried, Report};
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
    /// The layout for .DTA files that the study names, where it was read from a file.
    pub layouts: Option<Layouts>,
    /// The file's text, into which changes are saved.
    pub source: Option<Arc<Source>>,
    pub units: Units,
    /// Other files whose values it now holds.
    pub taken_in: Vec<PathBuf>,
    /// For a part of a project: the other parts, and the shared facts that it was offered.
    pub parts: Option<Arc<Parts>>,
    pub carried: Vec<Carried>,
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

    /// The context in which this study runs, within that of whatever starts it.
    fn context_within(&self, outer: &Context) -> Result<Context, Error> {
        if outer.is_live && !self.is_quick() {
            return Err(Context::too_slow());
        }
        self.origin.taken_in.iter().for_each(|file| outer.note_input(file));
        Ok(outer.for_study(&self.origin.folder, self.origin.parts.clone()))
    }

    fn is_quick(&self) -> bool {
        let is_asked = |key: &str| self.values.get(key).is_some_and(|value| *value != false);
        let mut fields = self.kind.form().fields().iter();
        self.kind.shape().is_quick && !fields.any(|field| field.is_slow && is_asked(&field.key))
    }

    /// Adds what is known of the inputs before they are computed.
    pub(crate) fn add_notes(&self, notes: &mut Notes) {
        self.example_warning().into_iter().for_each(|warning| notes.warn(warning));
        notes.extend(&self.origin.notes);
    }

    pub(crate) fn report(&self, context: &Context, detail: Detail) -> Result<Report, Error> {
        let mut context = self.context_within(context)?;
        context.wants_working = detail == Detail::Whole;
        if context.wants_working {
            context.units = Arc::new(self.origin.units.clone());
        }
        let (values, faults) = self.completed();
        let mut report = (self.kind.run)(&values, faults, &context, detail)
            .map_err(|error| self.locate(error))?;
        self.add_notes(&mut report.notes);
        report.carried.splice(..0, self.origin.carried.iter().cloned());
        if detail == Detail::Whole {
            report.folders = context.folders();
            report.describe_carried(|key| self.label_of(key));
            report.input_sheet = self.input_sheet(&report.inputs, &report.carried);
        }
        Ok(report)
    }

    /// The input as used and the result, where this is a study of that definition.
    pub(crate) fn solved<D: Definition>(&self, context: &Context) -> Result<Solved<D>, Error> {
        let solved = Solved::new(self.input::<D>()?, &self.context_within(context)?);
        let mut solved: Solved<D> = solved.map_err(|error| self.locate(error))?;
        self.add_notes(&mut solved.notes);
        Ok(solved)
    }

    /// Finds the faults that show without computing.
    pub(crate) fn check(&self) -> Result<(), Error> {
        let (values, faults) = self.completed();
        (self.kind.check)(&values, faults, &self.own_context()).map_err(|error| self.locate(error))
    }

    /// Finds the faults of each given value by itself, those within a project's parts too.
    pub(crate) fn check_given(&self) -> Result<(), Error> {
        let (mut values, mut faults) = self.completed();
        for part in self.kind.form().fields().iter().filter(|field| field.is_part) {
            if let Some(own) = values.get_mut(&part.key).filter(|own| own.is_object()) {
                check::complete(&part.form, &part.key, own, &mut faults);
            }
        }
        let mut faults = faults.finish().err().map(|error| error.faults).unwrap_or_default();
        faults.retain(|fault| !fault.message.starts_with("missing"));
        if faults.is_empty() { Ok(()) } else { Err(self.locate(Error { faults })) }
    }

    /// The values with their defaults, and the faults of each by itself.
    pub(crate) fn completed(&self) -> (Value, Faults) {
        let (mut values, mut faults) = (self.values.clone(), Faults::default());
        check::complete(self.kind.form(), "", &mut values, &mut faults);
        (values, faults)
    }

    /// The checked input, where this is a study of that definition.
    pub(crate) fn input<D: Definition>(&self) -> Result<D::Input, Error> {
        self.expect_kind(D::ABOUT.name)?;
        let (values, faults) = self.completed();
        kind::typed::<D>(&values, faults).map_err(|error| self.locate(error))
    }

    pub(crate) fn expect_kind(&self, wanted: &str) -> Result<(), Error> {
        match self.kind.about.name {
            found if found == wanted => Ok(()),
            found => Err(self.locate(Error::at(
                "study",
                format!("found \"{found}\"; this needs a \"{wanted}\" study"),
            ))),
        }
    }

    pub(crate) fn method(&self) -> &str {
        self.values["method"].as_str().unwrap_or(self.kind.about.method)
    }

    pub(crate) fn name(&self) -> &str {
        self.values["name"].as_str().unwrap_or_default()
    }

    /// Gives the faults of this study's inputs their file and line.
    pub(crate) fn locate(&self, error: Error) -> Error {
        if error == Context::too_slow() {
            return error;
        }
        let error = self.origin.lines.locate(error);
        match &self.origin.file {
            Some(file) => error.in_file(file),
            None => error,
        }
    }
}
