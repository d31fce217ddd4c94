//! Air under lightning surges: its strength, its fall with elevation, and corona.

/// The speed of a wave along a conductor in air.
pub const LIGHT_M_PER_US: f64 = 300.0;
/// CFO of a positive lightning impulse (IEEE 1313.2, 6.3.1).
pub const POSITIVE_CFO_KV_PER_M: f64 = 560.0;
/// CFO of a negative lightning impulse (IEEE 1313.2, 6.3.1).
pub const NEGATIVE_CFO_KV_PER_M: f64 = 605.0;

/// The crest that flashes an insulator over after this time (IEEE 1243 eq. 18).
pub fn volt_time_kv_per_m(time_us: f64) -> f64 {
    400.0 + 710.0 / time_us.powf(0.75)
}

/// A surge's steepness times the distance that corona has worn it down over (IEEE 1313.2 Table 17).
pub fn corona_constant_kv_km_per_us(bundle: u32) -> f64 {
    match bundle {
        0 | 1 => 700.0,
        2 => 1000.0,
        3..=5 => 1700.0,
        _ => 2500.0,
    }
}

/// IEEE 1313.2 eq. 15.
pub fn relative_density(elevation_m: f64) -> f64 {
    (-elevation_m / 8600.0).exp()
}

/// The crest to ground of a three-phase system with this rms voltage between phases.
pub fn crest_to_ground_kv(system_kv: f64) -> f64 {
    (2.0_f64 / 3.0).sqrt() * system_kv
}

#[cfg(test)]
mod tests {
    use approx::assert_abs_diff_eq;

    use super::*;

    #[test]
    fn volt_time_curve_gives_the_printed_gradients() {
        // IEEE 1243, 6.1.
        for (time_us, printed_kv_per_m) in [(2.0, 822.0), (6.0, 585.0), (16.0, 490.0)] {
            assert_abs_diff_eq!(volt_time_kv_per_m(time_us), printed_kv_per_m, epsilon = 1.5);
        }
    }

    #[test]
    fn air_thins_with_elevation() {
        // IEEE 1313.2 eq. 74.
        assert_abs_diff_eq!(relative_density(1600.0), 0.830, epsilon = 5e-4);
    }
}
