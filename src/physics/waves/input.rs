//! One surge into a network, as its user describes it.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::clamp::Clamp;
use super::lanes::Lanes;
use super::network::Network;
use crate::base::error::Faults;
use crate::base::words::{quoted, short};
use crate::physics::air::LIGHT_M_PER_US;

pub const MOST_STEPS: f64 = 10_000_000.0;

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Transient {
    /// How long to simulate.
    #[schemars(range(min = 0.001, max = 100_000), extend("default" = 20))]
    pub duration_us: f64,
    /// The time step. Where absent, it is halved until the crests settle.
    #[schemars(range(min = 0.0001, max = 100_000))]
    pub step_ns: Option<f64>,
    /// The voltage of every node at the start; against the surge's polarity is the worse case.
    #[schemars(range(min = -2000, max = 2000), extend("default" = 0))]
    pub power_frequency_kv: f64,
    #[serde(flatten)]
    pub network: Network,
    /// BILs to hold the crests against.
    #[serde(default)]
    #[schemars(length(max = 2000))]
    pub equipment: Vec<Rated>,
    /// The incoming surge.
    pub surge: Surge,
}

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Rated {
    /// The node that it stands at.
    pub at: String,
    /// Its BIL.
    #[schemars(range(min = 1, max = 10_000))]
    pub bil_kv: f64,
}

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Surge {
    /// The node where its line enters.
    pub at: String,
    /// Surge impedance of that line.
    #[schemars(range(min = 0.1, max = 10_000))]
    pub impedance_ohm: f64,
    /// Its crest; the sign is its polarity.
    #[schemars(range(min = -50_000, max = 50_000))]
    pub crest_kv: f64,
    /// Steepness of its linear front.
    #[schemars(range(min = 0.01, max = 1e9))]
    pub steepness_kv_per_us: f64,
    /// Time constant of its tail. Where absent, it stays at its crest.
    #[schemars(range(min = 0.01, max = 1e12))]
    pub tail_us: Option<f64>,
    /// For a near flashover: the footing resistance that the surge stands behind.
    #[schemars(range(min = 0.01, max = 10_000))]
    pub footing_ohm: Option<f64>,
    /// For a near flashover: the length of line from there to the station.
    #[schemars(range(min = 1, max = 100_000))]
    pub distance_m: Option<f64>,
}

impl Surge {
    pub fn front_us(&self) -> f64 {
        self.crest_kv.abs() / self.steepness_kv_per_us
    }
}

impl Transient {
    /// The shortest travel time, and whose it is.
    pub fn shortest_travel_us(&self) -> Option<(f64, String)> {
        let section = self.network.shortest_section().map(|(section, number)| {
            (
                section.travel_us(),
                format!(
                    "sections.{number}, from {} to {}",
                    quoted(&section.from),
                    quoted(&section.to)
                ),
            )
        });
        let approach = self
            .surge
            .distance_m
            .map(|length_m| (length_m / LIGHT_M_PER_US, "surge.distance_m".to_owned()));
        section.into_iter().chain(approach).min_by(|a, b| a.0.total_cmp(&b.0))
    }
}

pub fn check(study: &Transient, faults: &mut Faults) {
    let surge = &study.surge;
    let rated = study
        .equipment
        .iter()
        .zip(1..)
        .map(|(item, number)| (format!("equipment.{number}.at"), item.at.as_str()));
    study.network.check(("surge.at", &surge.at), rated, faults);
    faults.add_where([
        (surge.crest_kv == 0.0, "surge.crest_kv", "must not be 0"),
        (
            surge.footing_ohm.is_some() && surge.distance_m.is_none(),
            "surge.distance_m",
            "missing; a near flashover needs it beside footing_ohm",
        ),
        (
            surge.footing_ohm.is_none() && surge.distance_m.is_some(),
            "surge.footing_ohm",
            "missing; a near flashover needs it beside distance_m",
        ),
    ]);
    let shortest = study.shortest_travel_us();
    let step_us = study.step_ns.map(|ns| ns / 1000.0);
    if let (Some(step_us), Some((travel_us, whose))) = (step_us, &shortest)
        && step_us > travel_us * (1.0 + 1e-9)
    {
        let (step, travel) = (short(1000.0 * step_us), short(1000.0 * travel_us));
        faults.add("step_ns", format!("{step} ns is longer than the {travel} ns of the shortest section, {whose}; shorten the step, or leave it out"));
    }
    let steps = study.duration_us
        / step_us.or(shortest.map(|(travel_us, _)| travel_us)).unwrap_or(study.duration_us);
    if steps.round() > MOST_STEPS {
        faults
            .add("duration_us", format!("takes {} steps; the limit is {MOST_STEPS}", short(steps)));
    } else if step_us.is_some_and(|step_us| step_us > study.duration_us) {
        faults.add("step_ns", "is longer than the duration");
    }
    check_bias(&study.network, study.power_frequency_kv, faults);
}

/// Refuses an arrester that the operating voltage alone would make conduct.
pub fn check_bias(network: &Network, bias_kv: f64, faults: &mut Faults) {
    if !faults.is_empty() {
        return;
    }
    for (arrester, number) in network.arresters.iter().zip(1..) {
        if Clamp::new(&arrester.curve_kv_ka, 0.0).current_ka(Lanes([bias_kv.abs()])).0[0] > 0.1 {
            let message = format!(
                "conducts over 100 A at the power-frequency voltage of {} kV; each point is [kV, kA]",
                short(bias_kv)
            );
            faults.add(format!("arresters.{number}.curve_kv_ka"), message);
        }
    }
}
