//! Corona on the way to a station: the part of a wave above the onset voltage falls behind.

/// Corona starts at this gradient on a conductor's surface.
const ONSET_KV_PER_M: f64 = 3000.0;

/// The voltage at which the most stressed side of a bundle's subconductors reaches that gradient.
pub fn onset_kv(line: &crate::physics::line::Line) -> f64 {
    let (count, radius_m) = (f64::from(line.conductor.bundle), line.conductor.diameter_mm / 2000.0);
    let lowest_m = line
        .phases
        .iter()
        .map(|phase| line.mean_phase(phase).height_m)
        .fold(f64::INFINITY, f64::min);
    let crowding =
        if count > 1.0 { 1.0 + (count - 1.0) * radius_m / line.bundle_circle_m() } else { 1.0 };
    ONSET_KV_PER_M * count * radius_m * (2.0 * lowest_m / line.phase_radius_m()).ln() / crowding
}

/// Writes a positive wave as it arrives: each level of its front is `lag_steps_per_kv` later for
/// each kV above the onset (IEEE 1313.2 eq. 34), until the front meets the tail.
pub fn delay_front(
    wave_kv: &[f64],
    onset_kv: f64,
    lag_steps_per_kv: f64,
    arrived_kv: &mut Vec<f64>,
) {
    let arrival = |step: usize, level_kv: f64| {
        step as f64 + (level_kv - onset_kv).max(0.0) * lag_steps_per_kv
    };
    // The last sample of the front that has arrived, and the highest level up to it.
    let (mut passed, mut level_kv) = (0, wave_kv.first().map_or(onset_kv, |kv| kv.max(onset_kv)));
    arrived_kv.clear();
    arrived_kv.extend(wave_kv.iter().enumerate().map(|(step, &now_kv)| {
        while let Some(next_kv) = wave_kv.get(passed + 1).map(|kv| kv.max(level_kv)) {
            let (from, to) = (arrival(passed, level_kv), arrival(passed + 1, next_kv));
            if to > step as f64 {
                return now_kv.min(
                    level_kv + (next_kv - level_kv) * ((step as f64 - from) / (to - from)).max(0.0),
                );
            }
            (passed, level_kv) = (passed + 1, next_kv);
        }
        now_kv.min(level_kv)
    }));
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;

    #[test]
    fn a_steep_front_arrives_at_the_guides_steepness() {
        let step_us = 0.01;
        let wave_kv: Vec<f64> =
            (0..2000).map(|step| (20_000.0 * f64::from(step) * step_us).min(1600.0)).collect();
        for distance_km in [0.5, 1.0, 2.0, 3.0] {
            let mut arrived_kv = Vec::new();
            delay_front(&wave_kv, 400.0, distance_km / 700.0 / step_us, &mut arrived_kv);
            let time_us = |level_kv: f64| {
                arrived_kv.iter().position(|&kv| kv >= level_kv).unwrap() as f64 * step_us
            };
            let steepness = 1000.0 / (time_us(1500.0) - time_us(500.0));
            // IEEE 1313.2 eq. 35 loosely, and eq. 34 closely.
            assert_relative_eq!(steepness, 700.0 / distance_km, max_relative = 0.2);
            assert_relative_eq!(
                steepness,
                20_000.0 / (1.0 + 20_000.0 * distance_km / 700.0),
                max_relative = 0.02
            );
            assert_eq!(arrived_kv[..3], wave_kv[..3]);
        }
    }
}
