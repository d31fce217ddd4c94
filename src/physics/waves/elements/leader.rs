//! The leader that bridges an insulator.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::physics::waves::lanes::{Lanes, Pack};

/// The constants of `dl/dt = k u (u/(g − l) − E0)`. The defaults are second-hand.
#[derive(Clone, Copy, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Leader {
    /// k, for u in kV and t in µs.
    #[schemars(range(min = 1e-8, max = 1e-4), extend("default" = 1.2e-6))]
    #[schemars(extend("x-label" = "Speed constant k"))]
    pub constant: f64,
    /// E0, the gradient below which no leader grows.
    #[schemars(range(min = 100, max = 1500), extend("default" = 520))]
    #[schemars(extend("x-label" = "Least gradient E0"))]
    pub gradient_kv_per_m: f64,
}

impl Leader {
    pub const USUAL: Self = Self { constant: 1.2e-6, gradient_kv_per_m: 520.0 };

    /// The speed of a leader that has so much of its gap still to cross.
    #[inline(always)]
    pub fn speed_m_per_us<const N: usize>(
        self,
        voltage_kv: Lanes<N>,
        left_m: Lanes<N>,
    ) -> Lanes<N> {
        let size_kv = voltage_kv.abs();
        (size_kv / left_m.max(Lanes::all(1e-6)) - self.gradient_kv_per_m).max(Lanes::ZERO)
            * size_kv
            * self.constant
    }

    /// What is left of the gap after a step at that speed, for a voltage that is not negative.
    /// All that it can is worked out before the division, for which the next step must wait.
    #[inline(always)]
    pub fn left_after_m(self, size_kv: Pack, left_m: Pack, step_us: f64) -> Pack {
        let per_gradient = size_kv * (self.constant * step_us);
        let held_m = left_m + per_gradient * self.gradient_kv_per_m;
        left_m.min(held_m - per_gradient * size_kv / left_m.max(Pack::all(1e-6)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::physics::air::volt_time_kv_per_m;

    fn flashover_time_us(crest_kv: f64) -> f64 {
        let (leader, step_us, mut left_m) = (Leader::USUAL, 0.01, 3.0);
        let times_us = (1..5000).map(|step| f64::from(step) * step_us);
        let wave_1_2_50 = |us: f64| 1.037 * ((-us / 68.2).exp() - (-us / 0.405).exp());
        times_us
            .into_iter()
            .find(|&us| {
                left_m -= step_us
                    * leader.speed_m_per_us(Lanes([crest_kv * wave_1_2_50(us)]), Lanes([left_m])).0
                        [0];
                left_m <= 0.0
            })
            .unwrap_or(f64::INFINITY)
    }

    #[test]
    fn three_metres_follow_the_volt_time_curve() {
        // IEEE 1243 eq. 18, within 5 %.
        for time_us in [2.0, 3.0, 4.0, 6.0, 8.0, 10.0] {
            let crest_kv = 3.0 * volt_time_kv_per_m(time_us);
            assert!(
                flashover_time_us(1.05 * crest_kv) <= time_us
                    && flashover_time_us(0.95 * crest_kv) >= time_us,
                "{time_us}"
            );
        }
    }
}
