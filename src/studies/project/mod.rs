//! The `project` study: one job, with every other study as a part. It knows them only by their
//! descriptions.

mod chain;
mod facts;
mod report;

use std::sync::Arc;

use serde_json::{Map, Value};

use self::facts::Facts;
pub use self::facts::{FACTS, FROM_PROJECT, fact_of};
use super::linked::named_in;
use crate::base::error::{Error, Faults, Result};
use crate::base::notes::Notes;
use crate::report::Report;
use crate::studies::ALL;
use crate::study::context::Context;
use crate::study::fields::{Field, Form, PART_FILE, Shape};
use crate::study::kind::{About, Detail, Group, Kind};
use crate::study::parts::{Parts, reference};
use crate::study::{Origin, Study};
use crate::text::keys::join;

const ABOUT: About = About {
    name: "project",
    title: "Project",
    group: Group::Line,
    method: "each part's own",
    source: "named in each part",
    example: include_str!("../../../docs/examples/project.toml"),
};

pub static PROJECT: Kind = Kind::of_parts(ABOUT, shape, check, run, open_part, why_it_falls);

fn shape() -> Shape {
    let own = Shape::of::<Facts>().form;
    let parts = ALL.iter().map(|kind| Field::part(kind.about.name, kind.about.title, kind.form()));
    Shape { form: Form::Table(own.fields().iter().cloned().chain(parts).collect()), is_quick: true }
}

/// The file that stands for a whole part.
pub fn file_of<'a>(project: &'a Value, part: &str) -> Option<&'a str> {
    project[part][PART_FILE].as_str()
}

fn given_kinds(project: &Value) -> impl Iterator<Item = &'static Kind> {
    ALL.iter().filter(|kind| project[kind.about.name].is_object())
}

/// A part as it is written, in the project or in a file of its own.
pub fn part_as_written(project: &Value, kind: &'static Kind, context: &Context) -> Result<Study> {
    let name = kind.about.name;
    let (values, file_key) = (&project[name], join(name, PART_FILE));
    if values.get(PART_FILE).is_none() {
        let origin = Origin {
            folder: context.folder.clone(),
            units: context.units.within(name),
            ..Origin::default()
        };
        return Ok(Study { kind, values: values.clone(), origin });
    }
    let is_alone = values.as_object().map(Map::len) == Some(1);
    let Some(file) = file_of(project, name).filter(|_| is_alone) else {
        let message = "must be a file's name, and stand alone: give the file or the part's keys";
        return Err(Error::at(file_key, message));
    };
    let read = Study::open(&context.path_of(file), context);
    read.and_then(|study| study.expect_kind(name).map(|()| study))
        .map_err(|error| named_in(&file_key, error))
}

/// The parts with the shared facts filled in, and each naming those that it needs.
fn join_parts(
    project: &Value,
    mut studies: Vec<Study>,
    names: &[&str],
    notes: &mut Notes,
) -> Arc<Parts> {
    studies.iter_mut().for_each(|study| study.link_to_parts(names));
    facts::share(project, &mut studies, notes);
    Parts::new(studies)
}

/// The parts of a project that holds these studies, each ready to be run by itself.
pub fn joined(project: &Value, studies: Vec<Study>) -> Arc<Parts> {
    let names: Vec<&str> = studies.iter().map(|study| study.kind.about.name).collect();
    join_parts(project, studies, &names, &mut Notes::default())
}

/// The parts and their order, or the faults of them all.
fn checked(
    project: &Value,
    mut faults: Faults,
    context: &Context,
    notes: &mut Notes,
) -> Result<(Arc<Parts>, Vec<Study>)> {
    let names: Vec<&str> = given_kinds(project).map(|kind| kind.about.name).collect();
    if names.is_empty() && faults.is_empty() {
        faults.add("study", "the project has no part; add one, such as [line]");
    }
    facts::check(project, &mut faults);
    let mut studies = Vec::new();
    for kind in given_kinds(project) {
        match part_as_written(project, kind, context) {
            Ok(study) => studies.push(study),
            Err(error) => error.faults.into_iter().for_each(|fault| faults.push(fault)),
        }
    }
    let parts = join_parts(project, studies, &names, notes);
    let studies: Vec<Study> = names.iter().filter_map(|name| parts.study(name)).collect();
    for study in &studies {
        let own = study.check().err().map(|error| chain::with_ways_out(study, &names, error));
        let all = own.into_iter().chain(chain::check_references(study, &names).err());
        all.flat_map(|error| in_part(study, error).faults).for_each(|fault| faults.push(fault));
    }
    let ordered = chain::in_order(studies, &mut faults);
    faults.finish().map(|()| (parts, ordered))
}

/// Gives the faults of a part that the project itself holds their keys within it.
fn in_part(part: &Study, mut error: Error) -> Error {
    let name = part.kind.about.name;
    for fault in error.faults.iter_mut().filter(|fault| fault.file.is_none()) {
        fault.field = Some(fault.field().map_or(name.to_owned(), |field| join(name, field)));
    }
    error
}

fn check(project: &Value, faults: Faults, context: &Context) -> Result<()> {
    checked(project, faults, context, &mut Notes::default()).map(drop)
}

fn run(project: &Value, faults: Faults, context: &Context, detail: Detail) -> Result<Report> {
    let mut notes = Notes::default();
    let (parts, studies) = checked(project, faults, context, &mut notes)?;
    let (mut reports, mut faults) = (Vec::new(), Vec::new());
    // From the end of the chain, so that each part finds itself computed by those that need it.
    for study in studies.iter().rev() {
        context.progress.advance(0)?;
        match study.report(context, detail) {
            Ok(report) => reports.insert(0, report),
            Err(error) if error == Context::too_slow() => return Err(error),
            Err(error) => drop(faults.splice(..0, in_part(study, error).faults)),
        }
    }
    if !faults.is_empty() {
        return Err(Error { faults });
    }
    let needed: Vec<String> = studies.iter().flat_map(chain::needs).collect();
    let references: Vec<String> = parts.names().into_iter().map(reference).collect();
    let mut whole = report::summary(&reports, &references, notes, detail);
    if detail == Detail::Whole {
        report::describe(project, reports, &needed, &mut whole);
    }
    Ok(whole)
}

/// Before a key within a part is changed, the project takes that part in from its file.
fn open_part(project: &mut Study, key: &str) -> Result<()> {
    let Some((name, _)) = key.split_once('.').filter(|(_, rest)| *rest != PART_FILE) else {
        return Ok(());
    };
    let kind = ALL.iter().find(|kind| kind.about.name == name);
    let Some((kind, file)) = kind.zip(file_of(&project.values, name)) else { return Ok(()) };
    let (file, context) = (file.to_owned(), project.own_context());
    let mut part = part_as_written(&project.values, kind, &context)?;
    part.move_to(&project.origin.folder);
    let origin = &mut project.origin;
    origin.notes.add(format!("{} is that of {file}, with changes.", reference(name)));
    origin.notes.add_about(&reference(name), &part.origin.notes);
    origin.units.adopt(name, &part.origin.units);
    origin.taken_in.push(context.path_of(&file));
    project.values[name] = part.values;
    Ok(())
}

fn why_it_falls(inputs: &Value, varied: &str, result: &str) -> Option<&'static str> {
    let (name, varied) = varied.split_once('.')?;
    let result = result.strip_prefix(&format!("{}.{name}.", report::RESULTS))?;
    let kind = ALL.iter().find(|kind| kind.about.name == name)?;
    (kind.why_it_falls)(&inputs[name], varied, result)
}
