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

pub use caveats::{add_local_data_notes, add_notes, doubt_induced};
pub use check::{check, check_embedded};
pub use flash::cut;
pub use input::*;
pub use insulation::USUAL_DISC_LENGTH_MM;
pub use result::*;
pub use spread::main_cause;
pub use totals::circuit_numbers;
pub use tower::radius_m as tower_radius_m;
pub use two_point::TOWER_SHARE;
pub use unusual::doubts;

use crate::base::error::{Faults, Result};

/// The rates of a line that has passed [`check`], by its own method.
pub fn evaluate(line: &Line) -> Result<Performance> {
    if line.method.is_flash() { flash::evaluate(line) } else { modern::evaluate(line) }
}

/// The backflash and shielding failure rates by each method that takes the line.
pub fn by_each_method(line: &Line) -> Vec<(Method, [f64; 2])> {
    let by = |method: Method| {
        let (line, mut faults) = (Line { method, ..line.clone() }, Faults::default());
        check(&line, &mut faults);
        let found = faults.finish().and_then(|()| evaluate(&line)).ok()?;
        Some((method, [found.backflash_per_100km_yr, found.shielding_failure_per_100km_yr]))
    };
    Method::ALL.into_iter().filter_map(by).collect()
}

#[cfg(test)]
mod tests;
