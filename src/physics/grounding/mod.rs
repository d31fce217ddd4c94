//! The resistance of tower footings (IEEE 1243, clause 7).

mod doubts;
mod electrode;
mod ionisation;
mod segments;

pub use ionisation::Ionisation;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::base::error::{Error, Faults, NOT_AN_INPUT, Result};
use crate::base::math::root;
use crate::base::notes::Notes;
use crate::base::words::short;

/// A lead in poor contact with the soil has 1 µH/m, which under a 2 µs front acts as this.
const LEAD_OHM_PER_M: f64 = 0.5;
const MOST_RODS: u32 = 100;
const LARGEST_SIZE_M: f64 = 2000.0;

/// A ground electrode in uniform soil.
#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
#[schemars(extend("x-quick" = true))]
pub struct Footing {
    /// The kind of electrode; `any` is a footing known by its extent and area.
    pub electrode: Electrode,
    /// Resistivity of the soil.
    #[schemars(range(min = 0.1, max = 1e6))]
    pub soil_resistivity_ohm_m: f64,
    /// Length of a rod or of each wire; for hemisphere and any, the distance from the middle to
    /// the farthest point.
    #[schemars(range(min = 0.1, max = 2000))]
    #[schemars(extend("x-group" = "Size"))]
    pub length_m: f64,
    /// Diameter of a rod or wire.
    #[schemars(range(min = 1, max = 3000), extend("default" = 20))]
    pub diameter_mm: f64,
    /// counterpoise, radials: depth of the wire.
    #[schemars(range(min = 0.05, max = 20), extend("default" = 0.5))]
    pub depth_m: f64,
    /// rods, radials: how many.
    #[schemars(range(min = 1, max = 100))]
    #[schemars(extend("x-label" = "Rods or radials"))]
    pub count: Option<u32>,
    /// rods: distance between neighbours.
    #[schemars(range(min = 0.05, max = 500))]
    pub spacing_m: Option<f64>,
    /// rods: in a ring (four make a square) or in a row.
    #[serde(default)]
    pub arrangement: Arrangement,
    /// any: area in contact with the soil.
    #[schemars(range(min = 0.001, max = 1e8))]
    #[schemars(extend("x-label" = "Contact area", "x-rare" = true))]
    pub area_m2: Option<f64>,
    /// Length of lead to the electrode that is in poor contact with the soil.
    #[schemars(range(min = 0, max = 500), extend("default" = 0))]
    #[schemars(extend("x-label" = "Lead in poor contact", "x-rare" = true))]
    pub lead_m: f64,
    /// Stroke current into the footing, for the impulse resistance.
    #[schemars(range(min = 0, max = 500), extend("default" = 100))]
    #[schemars(extend("x-label" = "Stroke current", "x-group" = "What to find"))]
    pub current_ka: f64,
    /// Finds the size of electrode that has this low-current resistance.
    #[schemars(range(min = 0.01, max = 100_000))]
    #[schemars(extend("x-label" = "Target resistance"))]
    pub target_ohm: Option<f64>,
}

#[derive(Clone, Copy, Debug, Deserialize, JsonSchema, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Electrode {
    Rod,
    Rods,
    Counterpoise,
    Radials,
    Hemisphere,
    Any,
}

#[derive(Clone, Copy, Debug, Default, Deserialize, JsonSchema, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Arrangement {
    #[default]
    Ring,
    Row,
}

#[derive(Clone, Debug, Serialize)]
pub struct Resistance {
    pub resistance_ohm: f64,
    /// By IEEE 1243 eq. 24, from extent and area alone.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub general_formula_ohm: Option<f64>,
    /// rod, counterpoise: by segments, beside the guide's formula.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub segments_ohm: Option<f64>,
    /// rods, radials: how far twice as many segments move the resistance.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub refinement_percent: Option<f64>,
    pub ionisation_onset_ka: f64,
    pub impulse_ohm: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub target: Option<TargetSize>,
}

#[derive(Clone, Debug, Serialize)]
pub struct TargetSize {
    pub length_m: Option<f64>,
    /// Rods of the given length, in place of longer ones.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub count: Option<u32>,
}

pub fn check(footing: &Footing, faults: &mut Faults) {
    use Electrode::*;
    let uses = [
        ("count", footing.count.is_some(), [Rods, Radials].contains(&footing.electrode)),
        ("spacing_m", footing.spacing_m.is_some(), footing.electrode == Rods),
        ("area_m2", footing.area_m2.is_some(), footing.electrode == Any),
    ];
    for (key, given, needed) in uses.into_iter().filter(|(_, given, needed)| given != needed) {
        faults.add(
            key,
            if needed && !given {
                "missing; this electrode needs it".to_owned()
            } else {
                format!("{NOT_AN_INPUT}, as this electrode has no use for it; leave it out")
            },
        );
    }
    let least_m = footing.least_length_m();
    if footing.length_m < least_m {
        let (found, least) = (short(footing.length_m), short(least_m));
        faults.add(
            "length_m",
            format!(
                "found {found} m; with this diameter and depth the formula needs at least {least} m"
            ),
        );
    }
    let sphere_m2 = 4.0 * std::f64::consts::PI * footing.length_m.powi(2);
    if footing.area_m2.is_some_and(|area_m2| area_m2 > sphere_m2) {
        faults.add(
            "area_m2",
            format!(
                "more than a footing of this extent can have; must be at most {} m²",
                short(sphere_m2)
            ),
        );
    }
}

pub fn resistance(footing: &Footing, notes: &mut Notes) -> Result<Resistance> {
    let resistance_ohm = footing.resistance_ohm();
    if resistance_ohm <= 0.0 || !resistance_ohm.is_finite() {
        return Err(Error::at("length_m", "too short for the formula of this electrode"));
    }
    let soil = Ionisation::new(resistance_ohm, Some(footing.soil_resistivity_ohm_m));
    footing.doubt_inputs(notes);
    footing.doubt_length(notes);
    let target = footing.target_ohm.map(|target_ohm| size_for(footing, target_ohm, notes));
    let segments_ohm = matches!(footing.electrode, Electrode::Rod | Electrode::Counterpoise)
        .then(|| footing.by_segments_ohm(1))
        .inspect(|&segments_ohm| footing.doubt_formula(segments_ohm, notes));
    let refinement_percent = footing
        .is_solved_by_segments()
        .then(|| 100.0 * (footing.by_segments_ohm(2) / resistance_ohm - 1.0));
    Ok(Resistance {
        resistance_ohm,
        general_formula_ohm: footing.general_formula_ohm(),
        segments_ohm,
        refinement_percent,
        ionisation_onset_ka: soil.onset_ka,
        impulse_ohm: soil.impulse_ohm(footing.current_ka) + LEAD_OHM_PER_M * footing.lead_m,
        target,
    })
}

fn size_for(footing: &Footing, target_ohm: f64, notes: &mut Notes) -> TargetSize {
    // In logarithms the resistance is nearly straight in the length, so the search is short.
    let excess = |log_m: f64| (footing.resized(log_m.exp()).resistance_ohm() / target_ohm).ln();
    let least_m = footing.least_length_m();
    let length_m = if excess(least_m.ln()) <= 0.0 {
        notes.add("The shortest length that the formula allows already meets the target.");
        Some(least_m)
    } else {
        root(least_m.ln(), LARGEST_SIZE_M.ln(), excess).map(f64::exp)
    };
    match length_m {
        Some(length_m) => footing.resized(length_m).doubt_length(notes),
        None => notes.warn(format!("No electrode of this kind up to {LARGEST_SIZE_M} m reaches the target, so no length is given.")),
    }
    let counts: Vec<u32> =
        (1..=MOST_RODS).filter(|_| footing.electrode == Electrode::Rods).collect();
    let too_few = |&count: &u32| {
        Footing { count: Some(count), ..footing.clone() }.resistance_ohm() > target_ohm
    };
    TargetSize { length_m, count: counts.get(counts.partition_point(too_few)).copied() }
}

#[cfg(test)]
mod tests;
