//! What a risk study finds. The field names are the JSON keys.

use serde::Serialize;

use super::failure::Bounded;
use super::map::CrestMap;

#[derive(Clone, Debug, Serialize)]
pub struct Assessment {
    /// Of the first placement.
    #[serde(flatten)]
    pub first: Outcome,
    /// To the shield wires within the first placement's length.
    pub strokes_per_yr: f64,
    pub placements: Vec<NamedOutcome>,
    pub probes: Vec<ProbeCrests>,
}

#[derive(Clone, Debug, Serialize)]
pub struct NamedOutcome {
    pub name: String,
    #[serde(flatten)]
    pub outcome: Outcome,
}

#[derive(Clone, Debug, Serialize)]
pub struct Outcome {
    /// Between failures of anything. Null where no case fails.
    pub return_time_yr: Option<f64>,
    pub return_time_interval_yr: Interval,
    /// Whether strokes beyond the length would shorten it further.
    pub at_most: bool,
    pub backflash_return_time_yr: Option<f64>,
    pub backflash_return_time_interval_yr: Interval,
    pub shielding_failure_return_time_yr: Option<f64>,
    pub shielding_failure_return_time_interval_yr: Interval,
    pub service_life_risk_percent: f64,
    pub length_km: f64,
    pub convergence: Convergence,
    /// These four are of the method's own strokes to the wires.
    pub cases: usize,
    pub simulations: usize,
    /// Those with any chance of failure.
    pub significant_cases: usize,
    /// Over the simulations, as the paper counts it, so `boundary` can pass 100.
    pub significant_percent: f64,
    pub equipment: Vec<EquipmentRisk>,
    #[serde(skip)]
    pub map: CrestMap,
}

/// Parts of the failure rate.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Convergence {
    /// The survey's error at 95 %.
    pub sampling_percent: f64,
    /// The change with half the steps, and twice the time and the towers.
    pub simulation_percent: f64,
    /// What the outer half of the length gives or, where that is given, as much again would add.
    pub length_percent: f64,
}

/// The numerical error at 95 %; that of the model and its inputs is far larger.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Interval {
    pub low: Option<f64>,
    pub high: Option<f64>,
}

#[derive(Clone, Debug, Serialize)]
pub struct EquipmentRisk {
    pub name: String,
    pub return_time_yr: Option<f64>,
    pub return_time_interval_yr: Interval,
    pub service_life_risk_percent: f64,
}

#[derive(Clone, Debug, Serialize)]
pub struct ProbeCrests {
    pub equipment: Vec<ProbeCrest>,
}

#[derive(Clone, Debug, Serialize)]
pub struct ProbeCrest {
    pub name: String,
    /// On the worst phase, in the stroke's polarity, with the operating voltage.
    pub crest_kv: f64,
}

impl Bounded {
    /// Their eq. 3 and 7, for the figure with this place among the rates.
    pub fn return_time_yr(&self, index: usize) -> (Option<f64>, Interval) {
        let years =
            |per_yr: f64| Some(1.0 / per_yr).filter(|years| years.is_finite() && *years > 0.0);
        (
            years(self.per_yr.0[index]),
            Interval {
                low: years(self.most_per_yr.0[index]),
                high: years(self.least_per_yr.0[index]),
            },
        )
    }

    /// Their eq. 9.
    pub fn risk_percent(&self, index: usize, life_yr: f64) -> f64 {
        0.0 - 100.0 * (-life_yr * self.per_yr.0[index]).exp_m1()
    }
}
