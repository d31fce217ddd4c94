//! FLASH's shielding calculation (IEEE 1243, B.1).

use crate::base::error::Result;
use crate::physics::lightning::approximate_first_stroke_exceeds as exceeds;
use crate::physics::line::geometry::SIDES;
use crate::physics::line::impedance::phase_impedance_ohm;
use crate::physics::line::two_point::LATE_STRENGTH_KV_PER_M;
use crate::physics::line::version::Version;
use crate::physics::line::{Line, Pair, PairShielding, Phase, Position};

const STRIKING_EXPONENT: f64 = 0.65;
/// No published output confirms these limits.
pub const BETA_GUESS_RANGE: (f64, f64) = (0.6, 0.9);

pub fn unlimited_beta(line: &Line, phase: &Phase) -> f64 {
    22.0 / line.mean_phase(phase).height_m
}

fn guessed_beta(line: &Line, phase: &Phase) -> f64 {
    unlimited_beta(line, phase).clamp(BETA_GUESS_RANGE.0, BETA_GUESS_RANGE.1)
}

/// A phase's surge impedance in ohms, and the least stroke to it, in kA, that flashes it over.
fn impedance_and_minimum_current(line: &Line, index: usize) -> Result<(f64, f64)> {
    let strength_kv = LATE_STRENGTH_KV_PER_M * line.phases[index].length_m();
    let impedance_ohm = phase_impedance_ohm(line, index, strength_kv)?;
    Ok((impedance_ohm, 2.0 * strength_kv / impedance_ohm))
}

pub fn of_pairs(line: &Line) -> Result<Vec<PairShielding>> {
    let density_per_km2_yr = line.density_per_km2_yr();
    line.pairs_to_check().into_iter().map(|pair| of_pair(line, pair, density_per_km2_yr)).collect()
}

fn of_pair(line: &Line, pair: Pair, density_per_km2_yr: f64) -> Result<PairShielding> {
    let version = Version::of(line.method);
    let (phase, wire) = (&line.phases[pair.phase - 1], &line.shield.wires[pair.wire - 1]);
    let (phase_m, wire_m) = (line.mean_phase(phase).height_m, line.mean_wire(wire).height_m);
    let (phase_impedance_ohm, minimum_ka) = impedance_and_minimum_current(line, pair.phase - 1)?;
    let striking_m = version.striking_factor() * minimum_ka.powf(STRIKING_EXPONENT);
    let beta = line.beta.filter(|&beta| beta > 0.0).unwrap_or_else(|| guessed_beta(line, phase));
    let ground_m = beta * striking_m;

    // How far out a conductor's arc meets the ground's striking level; NaN where they never meet.
    let reach_m = |height_m: f64| (striking_m.powi(2) - (ground_m - height_m).powi(2)).sqrt();
    let required = ((reach_m(phase_m) - reach_m(wire_m)) / (phase_m - wire_m)).atan();

    let actual_angle_deg = line.shielding_angle_deg(phase, wire);
    let angle = actual_angle_deg.to_radians();
    let apart_m = line.outward_offset_m(phase, wire).hypot(wire_m - phase_m);
    let outer_edge_m = if ground_m < phase_m { striking_m } else { reach_m(phase_m).max(0.0) };
    let inner_edge_m = -striking_m * (angle - (apart_m / (2.0 * striking_m)).min(1.0).acos()).sin();
    let exposed_width_m = (outer_edge_m - inner_edge_m).max(0.0);

    let longest_m = (beta > angle.sin()).then(|| (wire_m + phase_m) / (2.0 * (beta - angle.sin())));
    let maximum_ka = |factor: f64| longest_m.map(|m| (m / factor).powf(1.0 / STRIKING_EXPONENT));
    let above_minimum = exceeds(minimum_ka);
    let rate = |maximum_ka: Option<f64>| {
        let chance = (above_minimum - maximum_ka.map_or(0.0, exceeds)).max(0.0);
        density_per_km2_yr / 10.0 * exposed_width_m / 2.0 * chance
    };
    let maximum_current_ka = maximum_ka(version.inverse_striking_factor());
    Ok(PairShielding {
        phase: pair.phase,
        wire: pair.wire,
        beta,
        required_angle_deg: required.is_finite().then(|| required.to_degrees()),
        actual_angle_deg,
        phase_impedance_ohm,
        minimum_current_ka: minimum_ka,
        maximum_current_ka,
        striking_distance_m: striking_m,
        exposed_width_m,
        uncut_per_100km_yr: rate(maximum_current_ka),
        consistent_per_100km_yr: rate(maximum_ka(version.striking_factor())),
    })
}

/// With no shield wire the two outermost phases share every flash. Adds their flashover rates to
/// `by_phase`, and returns the flashes per 100 km and year.
pub fn unshielded(line: &Line, by_phase: &mut [f64]) -> Result<f64> {
    let outermost: Vec<usize> =
        SIDES.iter().filter_map(|&side| line.outermost_phase(side)).collect();
    let positions: Vec<Position> = outermost.iter().map(|&at| line.phases[at].at_tower()).collect();
    let flashes =
        Version::of(line.method).flashes_per_100km_yr(line, &positions, line.phase_sag_m());
    for index in outermost {
        let (_, minimum_ka) = impedance_and_minimum_current(line, index)?;
        by_phase[index] += flashes / 2.0 * exceeds(minimum_ka);
    }
    Ok(flashes)
}
