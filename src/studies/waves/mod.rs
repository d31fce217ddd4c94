//! The studies that simulate travelling waves.

mod line;
mod risk;
mod station;

pub use line::LineTransientStudy;
pub use risk::RiskStudy;
pub use station::TransientStudy;

use crate::base::error::{Error, Result};
use crate::base::notes::Notes;
use crate::physics::line::Line;
use crate::studies::linked::named_in;
use crate::study::context::Context;

/// Reads the line where the study names its file, and gives it as it is to be simulated.
fn fill_in_line(
    line: &mut Option<Line>,
    file: &mut Option<String>,
    context: &Context,
    notes: &mut Notes,
) -> Result<Line> {
    if let Some(file) = file.take() {
        let read = context.study_named(&file).and_then(|study| {
            let mut own_notes = Notes::default();
            study.add_notes(&mut own_notes);
            notes.add_about(&file, &own_notes);
            study.line_by_any_method()
        });
        *line = Some(read.map_err(|error| named_in("line_file", error))?);
        notes.add(format!("The line is that of {file}."));
    }
    let line = line.as_mut().ok_or_else(|| Error::at("line_file", "missing"))?;
    // Its impedances, flashes and exposure are then those of the guide's own method.
    line.method = crate::physics::line::Method::Ieee1243;
    crate::physics::line::doubts(line).into_iter().for_each(|doubt| notes.warn(doubt.note));
    Ok(line.clone())
}

/// Gives the faults that a simulation finds in its line their keys within the study.
fn within_line(mut error: Error) -> Error {
    let of_line = error.faults.iter_mut().filter_map(|fault| fault.field.as_mut());
    of_line
        .filter(|field| field.starts_with("phases") || field.starts_with("shield"))
        .for_each(|field| field.insert_str(0, "line."));
    error
}
