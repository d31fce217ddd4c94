//! The switching impulse strength of an air gap (IEEE 1313.2, 6.2.1.3).

use crate::base::math::root;
use crate::base::notes::Notes;
use crate::base::words::short;
use crate::physics::air::relative_density;

/// No gap is searched for beyond this; its strength has all but stopped growing.
const WIDEST_M: f64 = 100.0;

/// Gallet's equation (eq. 11 and 24).
pub fn sea_level_cfo_kv(gap_factor: f64, length_m: f64) -> f64 {
    gap_factor * 3400.0 / (1.0 + 8.0 / length_m)
}

/// The power of the air's density by which a gap weakens (eq. 16).
pub fn elevation_exponent(sea_level_cfo_kv: f64, length_m: f64) -> f64 {
    let gradient = sea_level_cfo_kv / (500.0 * length_m);
    (1.25 * gradient * (gradient - 0.2)).max(0.0)
}

/// The CFO where the gap stands (eq. 14).
pub fn cfo_kv(gap_factor: f64, length_m: f64, elevation_m: f64) -> f64 {
    let sea_level_kv = sea_level_cfo_kv(gap_factor, length_m);
    sea_level_kv * relative_density(elevation_m).powf(elevation_exponent(sea_level_kv, length_m))
}

/// The length at which a gap has the wanted CFO. Where none has, a note says so.
pub fn length_m(
    what: &str,
    wanted_kv: f64,
    cfo_kv: impl Fn(f64) -> f64,
    notes: &mut Notes,
) -> Option<f64> {
    let length_m = root(1e-4, WIDEST_M, |length_m| cfo_kv(length_m) - wanted_kv);
    if length_m.is_none() {
        notes.warn(format!(
            "No gap can meet the CFO of {} kV needed for {what}, so it has no length: even {WIDEST_M} m has only {} kV. The overvoltage must be lowered.",
            short(wanted_kv),
            short(cfo_kv(WIDEST_M))
        ));
    }
    length_m
}
