//! Holds the voltages and elevations of studies that work together against each other.

use crate::base::notes::Notes;
use crate::base::words::short;
use crate::physics::air::crest_to_ground_kv;
use crate::physics::levels::usual::{self, doubt};
use crate::physics::line::{Line, Supply};

/// A system's highest voltage is within this ratio of its nominal one; the next system's is not.
const SAME_SYSTEM: f64 = 1.13;
/// This much changes the strength of air by under 4 %.
pub const SAME_ELEVATION_M: f64 = 300.0;

/// The voltage and elevation that the parts of a study share, each with the first part to state it.
#[derive(Debug, Default)]
pub struct SharedFacts {
    voltage_kv: Option<(String, f64)>,
    elevation_m: Option<(String, f64)>,
}

impl SharedFacts {
    pub fn of_study(voltage_kv: Option<f64>, elevation_m: Option<f64>) -> Self {
        let own = |value: f64| ("this study".to_owned(), value);
        Self { voltage_kv: voltage_kv.map(own), elevation_m: elevation_m.map(own) }
    }

    pub fn voltage_kv(&self) -> Option<f64> {
        self.voltage_kv.as_ref().map(|stated| stated.1)
    }

    /// Warns where a file disagrees with an earlier part.
    pub fn add(
        &mut self,
        file: &str,
        voltage_kv: Option<f64>,
        elevation_m: Option<f64>,
        notes: &mut Notes,
    ) {
        if let Some(kv) = voltage_kv {
            let (first, first_kv) = self.voltage_kv.get_or_insert_with(|| (file.to_owned(), kv));
            if kv.max(*first_kv) > SAME_SYSTEM * kv.min(*first_kv) {
                let (kv, first_kv) = (short(kv), short(*first_kv));
                notes.warn(format!(
                    "The voltages disagree: {file} has {kv} kV, and {first} has {first_kv} kV."
                ));
            }
        }
        if let Some(m) = elevation_m {
            let (first, first_m) = self.elevation_m.get_or_insert_with(|| (file.to_owned(), m));
            if (m - *first_m).abs() > SAME_ELEVATION_M {
                let (m, first_m) = (short(m), short(*first_m));
                notes.warn(format!(
                    "The elevations disagree: {file} has {m} m, and {first} has {first_m} m."
                ));
            }
        }
    }

    /// Every live AC circuit counts, since the weakest gives the line's CFO and most of its rate.
    pub fn add_line(&mut self, file: &str, line: &Line, notes: &mut Notes) {
        let live =
            line.phases.iter().filter(|phase| phase.kind == Supply::Ac && phase.voltage_kv > 0.0);
        live.for_each(|phase| self.add(file, Some(phase.voltage_kv), None, notes));
        self.add(file, None, line.elevation_m, notes);
    }

    /// A switching study may tell its voltage only by its E2.
    pub fn doubt_e2(&self, file: &str, e2_kv: f64, notes: &mut Notes) {
        let e2_pu = self.voltage_kv().map(|kv| e2_kv / crest_to_ground_kv(kv));
        doubt(notes, [(format!("E2 of {file}, in per unit").as_str(), e2_pu, usual::E2_PU)]);
    }
}
