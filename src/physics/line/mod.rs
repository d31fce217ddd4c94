//! Lightning flashovers of an overhead line: FLASH 1.6 and 1.7, and three modern methods.

mod caveats;
mod check;
mod cycle;
mod flash;
mod geometry;
pub mod impedance;
mod input;
mod insulation;
mod local_data;
pub mod modern;
mod result;
pub mod route;
mod spread;
mod totals;
mod tower;
mod two_point;
mod unusual;
mod version;

pub use caveats::{add_local_data_notes, add_notes};
pub use check::{check, check_embedded};
pub use flash::cut;
pub use input::*;
pub use insulation::USUAL_DISC_LENGTH_MM;
pub use result::*;
pub use spread::main_cause;
pub use totals::circuit_numbers;
pub use two_point::TOWER_SHARE;
pub use unusual::doubts;

use crate::base::error::Result;

/// The rates of a line that has passed [`check`], by its own method.
pub fn evaluate(line: &Line) -> Result<Performance> {
    if line.method.is_flash() { flash::evaluate(line) } else { modern::evaluate(line) }
}

#[cfg(test)]
mod tests;
