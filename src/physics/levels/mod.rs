//! Standard insulation levels.

pub mod usual;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::base::notes::Notes;
use crate::base::words::short;

/// Up to this highest system voltage, standards give no BSL.
pub const RANGE_ONE_KV: f64 = 245.0;

#[rustfmt::skip]
const IEEE_KV: &[u16] = &[
    10, 20, 30, 45, 60, 75, 95, 110, 125, 150, 200, 250, 350, 450, 550, 650, 750, 825, 900, 975,
    1050, 1175, 1300, 1425, 1550, 1675, 1800, 1925, 2050, 2175, 2300,
];
#[rustfmt::skip]
const IEC_KV: &[u16] = &[
    20, 40, 60, 75, 95, 125, 145, 170, 250, 325, 380, 450, 550, 650, 750, 850, 950, 1050, 1175,
    1300, 1425, 1550, 1675, 1800, 1950, 2100,
];

#[derive(Clone, Copy, Debug, Default, Deserialize, JsonSchema, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Series {
    #[default]
    Ieee,
    Iec,
}

impl Series {
    fn standard(self) -> (&'static str, &'static [u16]) {
        match self {
            Self::Ieee => ("IEEE 1313.1", IEEE_KV),
            Self::Iec => ("IEC 60071-1", IEC_KV),
        }
    }

    /// The step at or above what `item` requires. Where there is none, a note says so.
    pub fn next_kv(self, item: &str, required_kv: f64, notes: &mut Notes) -> Option<f64> {
        let (standard, steps_kv) = self.standard();
        notes.on_source(format!(
            "The standard levels of {standard} are second-hand, not checked against that standard."
        ));
        let step_kv =
            steps_kv.iter().map(|&kv| f64::from(kv)).find(|&kv| kv >= required_kv * (1.0 - 1e-12));
        if step_kv.is_none() {
            notes.warn(format!("No standard level of {standard} reaches the {} kV needed for {item}, so none is selected. The stress must be lowered.", short(required_kv)));
        }
        step_kv
    }
}

/// The level with a 10 % chance of flashover, over the CFO (IEEE 1313.2, 6.2.3).
pub fn level_per_cfo(spread: f64) -> f64 {
    1.0 - 1.28 * spread
}

/// The usual ratio of a transformer's BSL to its BIL (IEEE 1313.2 eq. 50).
pub const BSL_PER_BIL: f64 = 0.83;

/// The count of whole steps that covers a length, unmoved by floating-point error.
pub fn round_up(count: f64) -> f64 {
    (count * (1.0 - 1e-9)).ceil()
}
