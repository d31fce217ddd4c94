//! What it takes to be a study: each is described once, by [`Definition`].

use std::sync::OnceLock;

use schemars::JsonSchema;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::Study;
use super::context::Context;
use super::fields::{Form, Shape};
use crate::base::error::{Error, Faults, Result};
use crate::base::notes::Notes;
use crate::report::{Carried, Figure, Report};
use crate::text::keys::prune;

/// The parts of the terminal UI's menu.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Group {
    Line,
    Station,
    Switching,
    Waves,
}

impl Group {
    pub const ALL: [Self; 4] = [Self::Line, Self::Station, Self::Switching, Self::Waves];

    pub fn title(self) -> &'static str {
        match self {
            Self::Line => "Line",
            Self::Station => "Station",
            Self::Switching => "Switching surge",
            Self::Waves => "Travelling waves",
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct About {
    /// As in `study = "…"`.
    pub name: &'static str,
    pub title: &'static str,
    pub group: Group,
    /// The method and its source, where the input does not choose them.
    pub method: &'static str,
    pub source: &'static str,
    /// A commented file that runs as it is.
    pub example: &'static str,
}

pub trait Definition: 'static {
    /// Its field names, doc comments and `schemars` attributes drive the file reader, `--set`,
    /// sweeps, the JSON Schema, the manual and the form in the terminal UI.
    type Input: DeserializeOwned + JsonSchema + Serialize + Send + Sync;
    /// Its field names are the keys of the JSON result.
    type Output: Serialize + Send + Sync;
    const ABOUT: About;

    /// Finds the faults between values. It runs even where a value is out of its range, so that
    /// all faults come at once.
    fn check(_input: &Self::Input, _faults: &mut Faults) {}

    /// Runs a faultless input, and fills in what it worked out or read in place of a typed value.
    fn compute(
        input: &mut Self::Input,
        context: &Context,
        notes: &mut Notes,
    ) -> Result<Self::Output>;

    /// The few figures that sweeps, searches and summaries show.
    fn headline(input: &Self::Input, output: &Self::Output) -> Vec<Figure>;

    /// Adds the verdict, the working and the charts.
    fn describe(input: &Self::Input, output: Self::Output, report: &mut Report);

    /// Readies a study for a change to the input with this key.
    fn before_edit(_study: &mut Study, _key: &str) -> Result<()> {
        Ok(())
    }

    /// A sentence on why the main figure is so much higher for the first input, which differs from
    /// the second in its method.
    fn main_cause(_higher: &Self::Input, _lower: &Self::Input) -> Option<String> {
        None
    }

    /// A sentence on why a result falls as an input rises, where it ought not to. Both are keys.
    fn why_it_falls(_input: &Self::Input, _varied: &str, _result: &str) -> Option<&'static str> {
        None
    }
}

/// How much of a report is wanted.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Detail {
    /// The headline and the notes.
    Headline,
    /// Every JSON result too.
    Results,
    Whole,
}

/// A study's input as used, and what came of it.
pub struct Solved<D: Definition> {
    pub input: D::Input,
    pub output: D::Output,
    pub notes: Notes,
    carried: Vec<Carried>,
}

impl<D: Definition> Solved<D> {
    pub(super) fn new(mut input: D::Input, context: &Context) -> Result<Self> {
        let mut notes = Notes::default();
        let output = D::compute(&mut input, context, &mut notes)?;
        Ok(Self { input, output, notes, carried: context.take_carried() })
    }
}

/// These take completed values, and the faults found in them so far.
type Check = fn(&Value, Faults, &Context) -> Result<()>;
type Run = fn(&Value, Faults, &Context, Detail) -> Result<Report>;
/// Readies a study for a change to the input with this key.
type BeforeEdit = fn(&mut Study, &str) -> Result<()>;
type WhyItFalls = fn(&Value, &str, &str) -> Option<&'static str>;

/// A study with its types erased, as the study list holds it.
#[derive(Debug)]
pub struct Kind {
    pub about: About,
    shape: OnceLock<Shape>,
    make_shape: fn() -> Shape,
    pub(super) check: Check,
    pub(super) run: Run,
    pub before_edit: BeforeEdit,
    /// These two take inputs as a whole report holds them.
    pub main_cause: fn(&Value, &Value) -> Option<String>,
    pub why_it_falls: WhyItFalls,
}

impl Kind {
    /// A study that is made of others, and so has no input type.
    pub const fn of_parts(
        about: About,
        make_shape: fn() -> Shape,
        check: Check,
        run: Run,
        before_edit: BeforeEdit,
        why_it_falls: WhyItFalls,
    ) -> Self {
        Self {
            about,
            shape: OnceLock::new(),
            make_shape,
            check,
            run,
            before_edit,
            main_cause: |_, _| None,
            why_it_falls,
        }
    }

    pub const fn of<D: Definition>() -> Self {
        Self {
            about: D::ABOUT,
            shape: OnceLock::new(),
            make_shape: Shape::of::<D::Input>,
            check: |values, faults, _| typed::<D>(values, faults).map(drop),
            run: run::<D>,
            before_edit: D::before_edit,
            main_cause: |higher, lower| {
                D::main_cause(&as_input::<D>(higher)?, &as_input::<D>(lower)?)
            },
            why_it_falls: |input, varied, result| {
                D::why_it_falls(&as_input::<D>(input)?, varied, result)
            },
        }
    }

    pub(super) fn shape(&self) -> &Shape {
        self.shape.get_or_init(self.make_shape)
    }

    pub fn form(&self) -> &Form {
        &self.shape().form
    }

    /// The choices of its `method` input; none where it has one method.
    pub fn methods(&self) -> &[String] {
        match self.form().field("method").map(|field| &field.form) {
            Some(Form::Choice(methods)) => methods,
            _ => &[],
        }
    }
}

fn as_input<D: Definition>(values: &Value) -> Option<D::Input> {
    serde::Deserialize::deserialize(values).ok()
}

/// The typed input from completed values, given the faults found in them so far.
pub fn typed<D: Definition>(values: &Value, mut faults: Faults) -> Result<D::Input> {
    let input = <D::Input as serde::Deserialize>::deserialize(values);
    if let Ok(input) = &input {
        D::check(input, &mut faults);
    }
    faults.finish()?;
    input.map_err(internal)
}

fn internal(error: serde_json::Error) -> Error {
    Error::new(error.to_string())
}

/// An input as a study file would hold it.
pub fn input_values(input: &impl Serialize) -> Result<Value> {
    let mut values = serde_json::to_value(input).map_err(internal)?;
    prune(&mut values);
    Ok(values)
}

fn run<D: Definition>(
    values: &Value,
    faults: Faults,
    context: &Context,
    detail: Detail,
) -> Result<Report> {
    let computed = context.parts.as_ref().and_then(|parts| parts.take(D::ABOUT.name));
    let Solved::<D> { input, output, notes, carried } = match computed {
        Some(solved) => solved,
        None => Solved::new(typed::<D>(values, faults)?, context)?,
    };
    let mut report = Report { study: D::ABOUT.name, notes, carried, ..Report::default() };
    report.headline = D::headline(&input, &output);
    if detail >= Detail::Results {
        report.results = serde_json::to_value(&output).map_err(internal)?;
    }
    if detail == Detail::Whole {
        let method = values["method"].as_str().unwrap_or(D::ABOUT.method);
        report.describe_as(D::ABOUT.title, method, D::ABOUT.source, values);
        report.inputs = input_values(&input)?;
        D::describe(&input, output, &mut report);
        report.sections.retain(|section| !section.blocks.is_empty());
    }
    Ok(report)
}
