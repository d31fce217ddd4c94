//! What stands between a phase and its tower: insulators, wood, fibreglass and thin air.

use super::input::{Line, Phase, Supply};
use crate::physics::air::{POSITIVE_CFO_KV_PER_M, crest_to_ground_kv, relative_density};

/// The standard suspension disc, of 5¾ inches.
pub const USUAL_DISC_LENGTH_MM: f64 = 146.0;
/// What wood adds to a string, and what wet wood holds alone (IEEE 1313.2, 6.3.1).
const WOOD_ADDED_KV_PER_M: f64 = 40.0;
const WOOD_ALONE_KV_PER_M: f64 = 300.0;
/// What wet fibreglass adds (IEEE 1243, 6.3).
const FIBREGLASS_ADDED_KV_PER_M: f64 = 420.0;
/// Below this rms gradient wood puts the power arc out (IEEE 1243, 6.3).
const QUENCHING_KV_PER_M: f64 = 10.0;

impl Line {
    /// The CFO of the weakest phase under a positive impulse (IEEE 1313.2, 6.3.1).
    pub fn positive_cfo_kv(&self) -> f64 {
        let lengths_m = self.phases.iter().map(|phase| self.equivalent_insulation_m(phase));
        POSITIVE_CFO_KV_PER_M * lengths_m.fold(f64::INFINITY, f64::min)
    }

    /// The length of plain insulator, at sea level, that is as strong as this phase's insulation.
    pub fn equivalent_insulation_m(&self, phase: &Phase) -> f64 {
        let wood_m = phase.wood_m.unwrap_or_default();
        let added_kv = WOOD_ADDED_KV_PER_M * wood_m
            + FIBREGLASS_ADDED_KV_PER_M * phase.fibreglass_m.unwrap_or_default();
        let length_m = (phase.length_m() + added_kv / POSITIVE_CFO_KV_PER_M)
            .max(WOOD_ALONE_KV_PER_M * wood_m / POSITIVE_CFO_KV_PER_M);
        length_m * self.elevation_m.map_or(1.0, relative_density)
    }
}

/// A phase's insulation as its user gave it.
#[derive(Clone, Copy, Debug)]
pub struct StatedInsulation {
    /// As a key of the line, for all phases.
    pub field: &'static str,
    pub value: f64,
    /// The length that 1 of the value stands for.
    pub unit_m: f64,
}

impl StatedInsulation {
    /// As a key of the phase.
    pub fn key(self) -> &'static str {
        self.field.trim_start_matches("phases.")
    }
}

impl Phase {
    /// A length comes first, so that a search or a route has only that to set.
    pub fn stated_insulation(&self) -> StatedInsulation {
        let (field, value, unit_m) = match (self.insulation_m, self.cfo_kv, self.discs) {
            (0.0, Some(cfo_kv), _) => ("phases.cfo_kv", cfo_kv, 1.0 / POSITIVE_CFO_KV_PER_M),
            (0.0, _, Some(discs)) => {
                let disc_mm = self.disc_length_mm.unwrap_or(USUAL_DISC_LENGTH_MM);
                ("phases.discs", f64::from(discs), disc_mm / 1000.0)
            }
            (length_m, ..) => ("phases.insulation_m", length_m, 1.0),
        };
        StatedInsulation { field, value, unit_m }
    }

    /// The insulator's length, however it was given; 0 where it was not.
    pub fn length_m(&self) -> f64 {
        let stated = self.stated_insulation();
        stated.value * stated.unit_m
    }

    pub fn set_length_m(&mut self, length_m: f64) {
        self.insulation_m = length_m;
        (self.cfo_kv, self.discs, self.disc_length_mm) = (None, None, None);
    }

    /// The highest operating voltage to ground.
    pub fn crest_kv(&self) -> f64 {
        match self.kind {
            Supply::Ac => crest_to_ground_kv(self.voltage_kv),
            Supply::Dc => self.voltage_kv,
        }
    }

    /// The rms voltage between the phases of an AC system with this crest.
    pub fn system_kv(&self) -> f64 {
        self.crest_kv() / crest_to_ground_kv(1.0)
    }

    /// The operating voltage to ground at a point of the cycle (IEEE 1243, 6.4 and B.2).
    pub fn operating_kv(&self, cycle_deg: f64) -> f64 {
        self.crest_kv()
            * match self.kind {
                Supply::Ac => (cycle_deg + self.angle_deg).to_radians().sin(),
                Supply::Dc => self.angle_deg.to_radians().cos(),
            }
    }

    /// Whether a flashover ends without an outage. A DC arc has no current zero to end at.
    pub fn quenches_arc(&self) -> bool {
        let needed_m = self.voltage_kv / 3.0_f64.sqrt() / QUENCHING_KV_PER_M;
        self.kind == Supply::Ac && self.wood_m.is_some_and(|wood_m| wood_m > needed_m)
    }
}
