//! Anderson's two-point method: the stroke current that flashes each insulator over, judged at
//! 2 µs and at 6 µs (IEEE 1243, Annex B).

use super::impedance::{Coupling, coupling};
use super::input::Line;
use super::result::{PhaseStress, TwoPointWorking};
use super::tower::{TOWER_VELOCITY_M_PER_US, TowerSurge};
use super::version::Version;
use crate::base::error::Result;

/// Insulation strength at 6 µs.
pub const LATE_STRENGTH_KV_PER_M: f64 = 585.0;
/// Waves cross a span at 0.9 times the speed of light.
const SPAN_VELOCITY_M_PER_US: f64 = 270.0;
/// Four times the 0.85 that is left of a reflection from the next towers.
const ECHO_FACTOR: f64 = 3.4;
/// The shield wires' corona is taken at this multiple of the first phase's early strength.
const TOWER_TOP_FACTOR: f64 = 1.8;
/// The share of flashes that count as strokes to a tower.
pub const TOWER_SHARE: f64 = 0.6;

impl Line {
    /// The voltage at which the shield wires' corona is taken.
    pub fn wire_corona_kv(&self) -> Option<f64> {
        let strength_kv_per_m =
            Version::of(self.method).early_strength_kv_per_m(self.span_m / SPAN_VELOCITY_M_PER_US);
        self.phases
            .first()
            .map(|phase| TOWER_TOP_FACTOR * strength_kv_per_m * self.equivalent_insulation_m(phase))
    }
}

/// What the method needs of a line, whatever the footing resistance.
pub struct TwoPoint<'a> {
    line: &'a Line,
    tower: TowerSurge,
    pub shield: Coupling,
    span_travel_us: f64,
    early_strength_kv_per_m: f64,
    insulation_m: Vec<f64>,
}

impl<'a> TwoPoint<'a> {
    pub fn new(line: &'a Line) -> Result<Self> {
        let span_travel_us = line.span_m / SPAN_VELOCITY_M_PER_US;
        let early_strength_kv_per_m =
            Version::of(line.method).early_strength_kv_per_m(span_travel_us);
        let insulation_m: Vec<f64> =
            line.phases.iter().map(|phase| line.equivalent_insulation_m(phase)).collect();
        let (tower, shield) = (line.tower.surge(), coupling(line, line.wire_corona_kv())?);
        Ok(Self { line, tower, shield, span_travel_us, early_strength_kv_per_m, insulation_m })
    }

    /// The tower's wave impedance, and each phase's stress, on one footing resistance.
    pub fn stresses(&self, footing_ohm: f64) -> (f64, Vec<PhaseStress>) {
        let voltages = self.voltages(footing_ohm);
        let reach_m = TOWER_VELOCITY_M_PER_US * self.tower.travel_us;
        let stress = |index: usize| {
            let coupling = self.shield.factors[index];
            let below_top_m = self.line.tower.height_m - self.line.phases[index].height_m;
            let crossarm = voltages.foot_kv_per_ka
                + (1.0 - below_top_m / reach_m)
                    * (voltages.top_kv_per_ka - voltages.foot_kv_per_ka);
            let working = TwoPointWorking {
                strength_2us_kv: self.early_strength_kv_per_m * self.insulation_m[index],
                insulator_2us_kv_per_ka: crossarm - coupling * voltages.top_kv_per_ka,
                strength_6us_kv: LATE_STRENGTH_KV_PER_M * self.insulation_m[index],
                insulator_6us_kv_per_ka: voltages.late_kv_per_ka * (1.0 - coupling),
            };
            let critical_ka = working.limit().0;
            PhaseStress { coupling, two_point: Some(working), critical_ka, share: 0.0, chance: 0.0 }
        };
        (voltages.wave_impedance_ohm, (0..self.line.phases.len()).map(stress).collect())
    }

    fn voltages(&self, footing_ohm: f64) -> TowerVoltages {
        let TowerSurge { impedance_ohm: tower_ohm, travel_us } = self.tower;
        let shield_ohm = self.shield.impedance_ohm;
        let around_top_ohm = shield_ohm + 2.0 * tower_ohm;
        let intrinsic_ohm = shield_ohm * tower_ohm / around_top_ohm;
        let foot_reflection = (tower_ohm - footing_ohm) / (tower_ohm + footing_ohm);
        let wave_impedance_ohm =
            2.0 * tower_ohm * foot_reflection * (shield_ohm / around_top_ohm).powi(2);
        let damping = foot_reflection * (2.0 * tower_ohm - shield_ohm) / around_top_ohm;
        let rest = 1.0 - damping;
        let alone = intrinsic_ohm - wave_impedance_ohm * (1.0 - travel_us / rest) / rest;
        // The next towers' reflection counts only where it is back within the 2 µs.
        let echo = -ECHO_FACTOR * alone.powi(2) * (1.0 - 2.0 * alone / shield_ohm) / shield_ohm
            * (1.0 - self.span_travel_us).max(0.0);
        let top_kv_per_ka = alone + echo;
        let foot_kv_per_ka = 2.0 * footing_ohm / (tower_ohm + footing_ohm)
            * intrinsic_ohm
            * (1.0 - damping * travel_us / rest)
            / rest
            * (1.0 + echo / top_kv_per_ka);
        let divider = footing_ohm / (shield_ohm + 2.0 * footing_ohm);
        let late_kv_per_ka =
            shield_ohm * divider * (1.0 - ECHO_FACTOR * divider * (1.0 - 2.0 * divider));
        TowerVoltages { wave_impedance_ohm, top_kv_per_ka, foot_kv_per_ka, late_kv_per_ka }
    }
}

struct TowerVoltages {
    wave_impedance_ohm: f64,
    top_kv_per_ka: f64,
    foot_kv_per_ka: f64,
    /// At 6 µs the whole tower stands at one voltage.
    late_kv_per_ka: f64,
}

impl TwoPointWorking {
    /// The critical current in kA, and the strength in kV that set it. A voltage of 0 or less sets
    /// no limit.
    fn limit(&self) -> (f64, f64) {
        let current_ka =
            |kv: f64, kv_per_ka: f64| if kv_per_ka > 0.0 { kv / kv_per_ka } else { f64::INFINITY };
        let early_ka = current_ka(self.strength_2us_kv, self.insulator_2us_kv_per_ka);
        let late_ka = current_ka(self.strength_6us_kv, self.insulator_6us_kv_per_ka);
        match early_ka <= late_ka {
            true => (early_ka, self.strength_2us_kv),
            false => (late_ka, self.strength_6us_kv),
        }
    }
}

impl PhaseStress {
    /// How much each kV of operating voltage takes off the critical current (IEEE 1243, 6.4).
    pub fn bias_ka_per_kv(&self) -> f64 {
        match self.two_point.map(|working| working.limit()) {
            Some((critical_ka, strength_kv)) if critical_ka.is_finite() => {
                critical_ka / strength_kv
            }
            _ => 0.0,
        }
    }
}
