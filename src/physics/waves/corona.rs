//! Corona on the way to a station: the part of a wave above the onset voltage falls behind.

use super::lanes::{Pack, WIDTH};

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

/// The corona of one phase over one span. Each level of a positive wave's front is so much later
/// for each kV above the onset (IEEE 1313.2 eq. 34), until the front meets the tail.
#[derive(Clone, Debug)]
pub struct Corona {
    onset_kv: Pack,
    lag_steps_per_kv: f64,
    /// The highest level that has arrived, and that has set out.
    level_kv: Pack,
    highest_kv: Pack,
    /// The front so far: steps, each with the highest level up to it.
    front: Vec<(usize, Pack)>,
    /// In each lane, the last point of the front that has arrived.
    passed: [usize; WIDTH],
}

impl Corona {
    pub fn new(onset_kv: Pack, lag_steps_per_kv: f64) -> Self {
        let onset_kv = onset_kv.max(Pack::ZERO);
        Self {
            onset_kv,
            lag_steps_per_kv,
            level_kv: onset_kv,
            highest_kv: onset_kv,
            front: Vec::new(),
            passed: [0; WIDTH],
        }
    }

    /// The wave as it arrives; `None` where that is as it set out.
    #[inline(always)]
    pub fn delayed_kv(&mut self, step: usize, wave_kv: Pack) -> Option<Pack> {
        if !wave_kv.any_above(self.level_kv) {
            return None;
        }
        if wave_kv.any_above(self.highest_kv) {
            if self.front.last().is_none_or(|point| point.0 + 1 < step) {
                self.front.push((step - 1, self.highest_kv));
            }
            self.highest_kv = self.highest_kv.max(wave_kv);
            self.front.push((step, self.highest_kv));
        }
        for lane in 0..WIDTH {
            if wave_kv.0[lane] > self.level_kv.0[lane] {
                self.level_kv.0[lane] = self.arrived_kv(lane, step as f64);
            }
        }
        Some(wave_kv.min(self.level_kv))
    }

    #[inline(always)]
    fn arrived_kv(&mut self, lane: usize, now: f64) -> f64 {
        let arrival = |(step, level_kv): &(usize, Pack)| {
            (
                *step as f64 + (level_kv.0[lane] - self.onset_kv.0[lane]) * self.lag_steps_per_kv,
                level_kv.0[lane],
            )
        };
        loop {
            let (from, from_kv) = arrival(&self.front[self.passed[lane]]);
            match self.front.get(self.passed[lane] + 1).map(arrival) {
                None => return from_kv,
                Some((to, to_kv)) if to > now => {
                    return from_kv + (to_kv - from_kv) * ((now - from) / (to - from)).max(0.0);
                }
                Some(_) => self.passed[lane] += 1,
            }
        }
    }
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
            // Spans of 250 m, one after the other.
            let mut arrived_kv = wave_kv.clone();
            for _ in 0..(4.0 * distance_km) as usize {
                let mut corona = Corona::new(Pack::all(400.0), 0.25 / 700.0 / step_us);
                for (step, kv) in arrived_kv.iter_mut().enumerate() {
                    *kv =
                        corona.delayed_kv(step, Pack::all(*kv)).map_or(*kv, |delayed| delayed.0[0]);
                }
            }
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
