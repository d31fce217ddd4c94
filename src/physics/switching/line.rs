//! Switching surge flashovers of a line (IEEE 1313.2, 6.2.1 and 6.2.2).

use serde::Serialize;

pub use super::line_input::*;
use super::rate::{Gaps, withstand_per_cfo};
use super::stress::{Law, Stress};
pub use super::tower::STRING_PER_STRIKE;
use super::tower::WindowStrength;
use super::{doubts, gap};
use crate::base::error::{Error, Faults, Result};
use crate::base::math::{interpolate, spaced};
use crate::base::notes::{Notes, Weight};
use crate::physics::air::crest_to_ground_kv;

/// The standard deviation of a span's strength between phases, over its CFO.
const SPAN_SPREAD: f64 = 0.025;
const SPAN_GAP_FACTOR: f64 = 1.26;
/// How much the negative phase's voltage counts beside the positive one's.
const SPAN_KL: f64 = 0.68;
const USUAL_E2_RATIO: f64 = 1.55;
const LATTICE_GAP_FACTOR: f64 = 1.20;

#[derive(Clone, Debug, Serialize)]
pub struct Flashovers {
    /// To ground. Null where no strength is given.
    pub ssfor_per_operation: Option<f64>,
    pub cfo_kv: Option<f64>,
    pub v3_per_e2: Option<f64>,
    pub stress: Stress,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tower: Option<WindowStrength>,
    pub target: Design,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub phase_phase: Option<BetweenPhases>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub storm_outages_per_yr: Option<f64>,
}

/// What the target rate asks for.
#[derive(Clone, Debug, Serialize)]
pub struct Design {
    pub cfo_kv: f64,
    pub v3_per_e2: f64,
    pub strike_m: Option<f64>,
    pub string_length_m: Option<f64>,
}

#[derive(Clone, Debug, Serialize)]
pub struct BetweenPhases {
    pub e2z_kv: f64,
    pub cfo0_kv: Option<f64>,
    pub ssfor_per_operation: Option<f64>,
    pub target_spacing_m: Option<f64>,
}

impl Reclosing {
    /// E2 in per unit, σ/E2 and the profile (Table 1): the severe ends of the first and last, and
    /// the middle of the second.
    fn typical(self) -> (f64, f64, f64) {
        match self {
            Self::WithResistor => (2.0, 0.065, 0.9),
            Self::WithoutResistor => (3.0, 0.12, 0.7),
        }
    }
}

impl SwitchedLine {
    /// Writes in the typical values that stand for absent ones.
    pub fn fill_in(&mut self, notes: &mut Notes) {
        if let Some((e2_pu, sigma_per_e2, profile)) = self.reclosing.map(Reclosing::typical) {
            notes.add(format!("The stress is typical, from IEEE 1313.2 Table 1: E2 of {e2_pu} pu, the top of its range. A transient study gives the line's own."));
            self.sigma_per_e2.get_or_insert(sigma_per_e2);
            self.profile = self.profile.or(self.profile_points.is_empty().then_some(profile));
        }
        self.profile = self.profile.or(self.profile_points.is_empty().then_some(1.0));
        if let Some(gap) = &mut self.phase_phase {
            gap.e2_ratio.get_or_insert(USUAL_E2_RATIO);
        }
    }

    pub fn per_unit_kv(&self) -> Option<f64> {
        self.max_voltage_kv.map(crest_to_ground_kv)
    }

    /// The stress, where it does not come from a file of peaks.
    pub fn stated_stress(&self) -> Stress {
        let e2_pu = self.e2_pu.or(self.reclosing.map(|reclosing| reclosing.typical().0));
        let e2_kv = self.e2_kv.or(e2_pu.zip(self.per_unit_kv()).map(|(pu, kv)| pu * kv));
        Stress::new(self.law, e2_kv.unwrap_or_default(), self.sigma_per_e2.unwrap_or_default())
    }

    /// Each tower's voltage over E2.
    fn shares(&self) -> Vec<f64> {
        let points: Vec<(f64, f64)> = match self.profile {
            Some(switched_end) => vec![(0.0, switched_end), (1.0, 1.0)],
            None => self.profile_points.iter().map(|point| (point.position, point.share)).collect(),
        };
        // From the open end, where a single tower stands.
        spaced(1.0, 0.0, self.towers as usize)
            .map(|position| interpolate(&points, position))
            .collect()
    }

    pub fn tower_gaps(&self) -> Gaps {
        Gaps::new(&self.shares(), self.sigma_per_cfo)
    }
}

pub fn check(line: &SwitchedLine, faults: &mut Faults) {
    let is_typed = line.e2_kv.or(line.e2_pu).is_some();
    let points = &line.profile_points;
    let spans_line = points
        .first()
        .zip(points.last())
        .is_none_or(|(first, last)| first.position == 0.0 && last.position == 1.0);
    let window = line.tower.as_ref();
    let rules = [
        (
            !is_typed
                && line.reclosing.is_none()
                && line.peaks_file.is_none()
                && line.surge_file.is_none(),
            "e2_kv",
            "missing; give it, e2_pu, reclosing, peaks_file or surge_file",
        ),
        (
            is_typed && line.sigma_per_e2.is_none() && line.surge_file.is_none(),
            "sigma_per_e2",
            "missing; E2 needs its spread",
        ),
        (
            line.peaks_file.is_some() && line.sigma_per_e2.is_some(),
            "sigma_per_e2",
            "the peaks give the spread; leave it out",
        ),
        (
            (line.e2_pu.is_some() || line.reclosing.is_some()) && line.max_voltage_kv.is_none(),
            "max_voltage_kv",
            "missing; a stress in per unit needs it",
        ),
        (
            !spans_line || !points.is_sorted_by(|a, b| a.position < b.position),
            "profile_points",
            "their positions must rise from 0 to 1",
        ),
        (
            line.cfo_kv.is_some() && window.is_some_and(|window| window.strike_m.is_some()),
            "cfo_kv",
            "give either this or tower.strike_m, not both",
        ),
        (
            window.is_some_and(|window| {
                window.gap_factor.is_none()
                    && window.conductor_height_m.and(window.width_m).is_none()
            }),
            "tower.gap_factor",
            "missing; give it, or conductor_height_m and width_m",
        ),
        (
            window.is_some_and(|window| window.swing.is_some() && window.string == StringShape::V),
            "tower.swing",
            "a V-string does not swing; set tower.string to i",
        ),
        (
            window.is_some_and(|window| window.swing.is_some() && window.string_length_m.is_none()),
            "tower.string_length_m",
            "missing; the swing needs it",
        ),
        (
            window.and_then(Window::swung_side_m).is_some_and(|side_m| side_m <= 0.0),
            "tower.swing.side_m",
            "the string swings into the tower; it must be wider",
        ),
        (
            line.lightning
                .as_ref()
                .is_some_and(|one| one.file.is_none() && one.flashovers_per_100km_yr.is_none()),
            "lightning.flashovers_per_100km_yr",
            "missing; give it, or name a line file",
        ),
    ];
    faults.add_where(rules);
}

fn unreachable_target() -> Error {
    Error::at("target_ssfor_per_operation", "no insulation gives this rate under this stress")
}

/// For a checked line that has been filled in.
pub fn flashovers(line: &SwitchedLine, stress: Stress, notes: &mut Notes) -> Result<Flashovers> {
    doubts::of_line(line, stress, notes);
    let (gaps, window) = (line.tower_gaps(), line.tower.as_ref());
    let tower = window.and_then(|window| window.strength(line.elevation_m));
    let cfo_kv = line.cfo_kv.or(tower.as_ref().map(|tower| tower.cfo_kv));
    let ssfor_per_operation = cfo_kv.map(|cfo_kv| gaps.flashovers_per_operation(stress, cfo_kv));
    let v3_per_e2 = |cfo_kv: f64| withstand_per_cfo(line.sigma_per_cfo) * cfo_kv / stress.e2_kv;
    let target_kv = gaps
        .required_cfo_kv(stress, line.target_ssfor_per_operation)
        .ok_or_else(unreachable_target)?;
    let strength_kv = |strike_m: f64| match window {
        Some(window) => window.strength_at(strike_m, line.elevation_m).cfo_kv,
        None => gap::cfo_kv(LATTICE_GAP_FACTOR, strike_m, line.elevation_m),
    };
    let strike_m = gap::length_m("the target rate", target_kv, strength_kv, notes);
    let phase_phase =
        line.phase_phase.map(|gap| between_phases(line, gap, stress, notes)).transpose()?;
    // 5.1: each lightning flashover brings a reclosing, which may fail.
    let reclosings_per_yr = line
        .lightning
        .as_ref()
        .and_then(|one| Some(one.flashovers_per_100km_yr? * one.length_km / 100.0));
    let between =
        phase_phase.as_ref().and_then(|found| found.ssfor_per_operation).unwrap_or_default();
    add_notes(line, cfo_kv.is_some(), notes);
    Ok(Flashovers {
        storm_outages_per_yr: reclosings_per_yr
            .zip(ssfor_per_operation)
            .map(|(count, to_ground)| count * (to_ground + between)),
        ssfor_per_operation,
        cfo_kv,
        v3_per_e2: cfo_kv.map(v3_per_e2),
        stress,
        tower,
        target: Design {
            cfo_kv: target_kv,
            v3_per_e2: v3_per_e2(target_kv),
            strike_m,
            string_length_m: strike_m.map(|m| STRING_PER_STRIKE * m),
        },
        phase_phase,
    })
}

/// Eq. 17 to 20. With the two voltages fully correlated, Vz is the stress to ground scaled up.
fn between_phases(
    line: &SwitchedLine,
    gap: PhaseGap,
    stress: Stress,
    notes: &mut Notes,
) -> Result<BetweenPhases> {
    let (stress, spans) = (
        stress.scaled(1.0 - SPAN_KL + SPAN_KL * gap.e2_ratio.unwrap_or(USUAL_E2_RATIO)),
        Gaps::new(&line.shares(), SPAN_SPREAD),
    );
    let strength_kv = |spacing_m: f64| gap::cfo_kv(SPAN_GAP_FACTOR, spacing_m, line.elevation_m);
    let target_kv = spans
        .required_cfo_kv(stress, line.target_ssfor_per_operation)
        .ok_or_else(unreachable_target)?;
    notes.add("Between phases, the voltages are taken as fully correlated and alike in spread.");
    notes.on_source("Erratum: the cross term of IEEE 1313.2 eq. 20 lacks KL, which is restored.");
    let cfo0_kv = gap.spacing_m.map(strength_kv);
    Ok(BetweenPhases {
        e2z_kv: stress.e2_kv,
        cfo0_kv,
        ssfor_per_operation: cfo0_kv.map(|cfo_kv| spans.flashovers_per_operation(stress, cfo_kv)),
        target_spacing_m: gap::length_m(
            "the target rate between phases",
            target_kv,
            strength_kv,
            notes,
        ),
    })
}

fn add_notes(line: &SwitchedLine, has_strength: bool, notes: &mut Notes) {
    let window = line.tower.as_ref();
    let warnings = [(
        window.is_some_and(|window| window.string == StringShape::I && window.swing.is_none()),
        "The I-string's swing is not given, so the distance to the tower's side is not checked.",
    )];
    let on_source = [
        (
            line.profile.is_some_and(|profile| profile < 1.0),
            "The voltage is taken to rise linearly from tower to tower; the guide does not state the shape.",
        ),
        (
            window.is_some_and(|window| window.swing.is_some()),
            "Erratum: the constant of the swing angle, IEEE 1313.2 eq. 13, is taken as 1.138e-4; the print lost its multiplication sign.",
        ),
    ];
    let remarks = [
        (
            !has_strength,
            "Neither cfo_kv nor tower.strike_m is given, so the line's own rate is unknown; only the design for the target is found.",
        ),
        (
            window.is_none(),
            "No tower is given, so the strike distance for the target is that of a dry lattice window with a gap factor of 1.20.",
        ),
        (
            line.cfo_kv.is_some() && line.elevation_m > 0.0,
            "cfo_kv is taken as installed; the elevation changes only the distances.",
        ),
        (
            line.law == Law::ExtremeValue,
            "The extreme-value law is Gumbel's, with the stress's mean and standard deviation and no upper limit.",
        ),
        (
            line.phase_phase.is_some_and(|gap| gap.spacing_m.is_none()),
            "No phase spacing is given, so the rate between phases is unknown.",
        ),
    ];
    notes.add_where_as(Weight::Warning, warnings);
    notes.add_where_as(Weight::OnSource, on_source);
    notes.add_where(remarks);
}
