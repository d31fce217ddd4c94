//! A study that another names, as a file or as a part of their project, and takes figures from.

use std::ops::Deref;
use std::sync::Arc;

use crate::base::error::{Error, Result};
use crate::base::notes::Notes;
use crate::physics::line::{Line, Method};
use crate::report::Carried;
use crate::study::Study;
use crate::study::context::Context;
use crate::study::kind::{Definition, Solved};
use crate::study::parts::part_named;

/// The input and the result of a named study.
pub struct Link<'a, D: Definition> {
    solved: Arc<Solved<D>>,
    name: String,
    context: &'a Context,
}

impl<D: Definition> Deref for Link<'_, D> {
    type Target = Solved<D>;

    fn deref(&self) -> &Solved<D> {
        &self.solved
    }
}

impl<D: Definition> Link<'_, D> {
    /// Fills in the input `key`, or warns that a typed figure hides this one. Either way the
    /// report says which was used.
    pub fn supply(
        &self,
        key: &str,
        typed: &mut Option<f64>,
        linked: Option<f64>,
        notes: &mut Notes,
    ) {
        let Some(linked) = linked else { return };
        let carried =
            Carried { key: key.to_owned(), source: self.name.clone(), linked, typed: *typed };
        carried.warning().into_iter().for_each(|warning| notes.warn(warning));
        self.context.carry(carried);
        typed.get_or_insert(linked);
    }
}

impl Context {
    /// The study that an input names, not yet checked.
    pub fn study_named(&self, name: &str) -> Result<Study> {
        let Some(part) = part_named(name) else { return Study::open(&self.path_of(name), self) };
        let study = self.parts.as_ref().and_then(|parts| parts.study(part));
        study.ok_or_else(|| Error::new(format!("{name} is no part of a project here")))
    }

    /// Computes the study that the input `field` names. Its notes join the caller's.
    pub fn solved<D: Definition>(
        &self,
        field: &str,
        name: &str,
        notes: &mut Notes,
    ) -> Result<Link<'_, D>> {
        let (study, parts) = (D::ABOUT.name, part_named(name).and(self.parts.as_ref()));
        let solved = match parts.and_then(|parts| parts.kept(study)) {
            Some(solved) => solved,
            None => match self.study_named(name).and_then(|named| named.solved::<D>(self)) {
                Ok(solved) => Arc::new(solved),
                Err(error) if error == Context::too_slow() => return Err(error),
                // A part's faults are told under its own name.
                Err(_) if parts.is_some() && !self.progress.is_cancelled() => {
                    return Err(Error::at(field, format!("needs {name}, which cannot be run")));
                }
                Err(error) => return Err(named_in(field, error)),
            },
        };
        parts.inspect(|parts| parts.keep(study, Arc::<Solved<D>>::clone(&solved)));
        notes.add_about(name, &solved.notes);
        Ok(Link { solved, name: name.to_owned(), context: self })
    }
}

/// Adds to the faults of another file the input that names it.
pub fn named_in(field: &str, mut error: Error) -> Error {
    error.faults.extend(Error::at(field, "names a file that cannot be used").faults);
    error
}

/// Reads a study's line where `line_file` names it, and gives it with any method in place of its own.
pub fn fill_in_line(
    line: &mut Option<Line>,
    file: &mut Option<String>,
    method: Option<Method>,
    context: &Context,
    notes: &mut Notes,
) -> Result<Line> {
    if let Some(file) = file.take() {
        let read = context.study_named(&file).and_then(|study| {
            let mut own_notes = Notes::default();
            study.add_notes(&mut own_notes);
            notes.add_about(&file, &own_notes);
            if method.is_some() { study.line_by_any_method() } else { study.line_input() }
        });
        *line = Some(read.map_err(|error| named_in("line_file", error))?);
        notes.add(format!("The line is that of {file}."));
    }
    let line = line.as_mut().ok_or_else(|| Error::at("line_file", "missing"))?;
    line.method = method.unwrap_or(line.method);
    Ok(line.clone())
}

/// Before a key within `line` is changed, a study takes its line in from `line_file`.
pub fn take_in_line(study: &mut Study, key: &str) -> Result<()> {
    let file = study.values["line_file"]
        .as_str()
        .filter(|file| key.starts_with("line.") && part_named(file).is_none());
    let Some(file) = file.map(str::to_owned) else { return Ok(()) };
    let context = study.own_context();
    let read = context.study_named(&file).and_then(|line| line.expect_kind("line").map(|()| line));
    let mut line = read.map_err(|error| named_in("line_file", error))?;
    let origin = &mut study.origin;
    origin.notes.add(format!("The line is that of {file}, with changes."));
    let mut own_notes = Notes::default();
    line.add_notes(&mut own_notes);
    origin.notes.add_about(&file, &own_notes);
    origin.units.adopt("line", &line.origin.units);
    origin.taken_in.push(context.path_of(&file));
    if let Some(values) = line.values.as_object_mut() {
        let form = study.kind.form().field("line").map(|field| &field.form);
        values.retain(|key, _| form.is_some_and(|form| form.field(key).is_some()));
    }
    study.values.as_object_mut().map(|values| values.shift_remove("line_file"));
    study.values["line"] = line.values;
    Ok(())
}
