//! The studies that simulate travelling waves.

mod line;
mod risk;
mod station;

pub use line::LineTransientStudy;
pub use risk::RiskStudy;
pub use station::TransientStudy;

use crate::base::error::{Error, Result};
use crate::base::notes::Notes;
use crate::physics::line::{Line, Method, doubts};
use crate::studies::linked;
use crate::study::context::Context;

/// The line as it is to be simulated: its impedances, flashes and exposure are those of the guide's own method.
fn fill_in_line(
    line: &mut Option<Line>,
    file: &mut Option<String>,
    context: &Context,
    notes: &mut Notes,
) -> Result<Line> {
    let line = linked::fill_in_line(line, file, Some(Method::Ieee1243), context, notes)?;
    doubts(&line).into_iter().for_each(|doubt| notes.warn(doubt.note));
    Ok(line)
}

/// The study's own choice, or else the line's; and a warning where they differ.
fn choose_ionisation(own: &mut Option<bool>, line: &Line, notes: &mut Notes) {
    let chosen = *own.get_or_insert(line.soil_ionisation.unwrap_or(true));
    if line.soil_ionisation == Some(!chosen) {
        notes.warn(format!(
            "This study's soil_ionisation of {chosen} is used in place of the line's."
        ));
    }
}

/// Gives the faults that a simulation finds in its line their keys within the study.
fn within_line(mut error: Error) -> Error {
    let of_line = error.faults.iter_mut().filter_map(|fault| fault.field.as_mut());
    of_line
        .filter(|field| field.starts_with("phases") || field.starts_with("shield"))
        .for_each(|field| field.insert_str(0, "line."));
    error
}
