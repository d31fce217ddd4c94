//! The shape of a stroke's current.

use std::f64::consts::LN_2;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::physics::waves::lanes::Lanes;

/// The median time in which a first stroke falls to half its peak (CIGRE brochure 63, second-hand).
pub const FIRST_HALF_US: f64 = 77.5;

#[derive(Clone, Copy, Debug, Default, Deserialize, JsonSchema, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Front {
    #[default]
    Linear,
    Cigre,
}

/// A current with a peak of 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Waveshape {
    pub front: Front,
    pub front_us: f64,
    pub half_us: f64,
    /// For a concave front: its greatest steepness over the peak per front time.
    pub steepness_ratio: f64,
}

impl Waveshape {
    pub const FIRST: Self = Self { front_us: 2.0, half_us: FIRST_HALF_US, ..Self::SUBSEQUENT };
    /// The median subsequent stroke (second-hand).
    pub const SUBSEQUENT: Self =
        Self { front: Front::Linear, front_us: 0.67, half_us: 30.2, steepness_ratio: 1.0 };

    /// Where the concave front gives way to the tail, at 90 % of the peak.
    fn knee_us(self) -> f64 {
        let square = self.steepness_ratio.powi(2);
        1.8 * self.front_us * square / (1.0 + square)
    }

    /// The time constants of the concave shape's fall and of the end of its rise.
    fn constants_us(self) -> [f64; 2] {
        [(self.half_us - self.knee_us()) / LN_2, 0.1 * self.front_us / self.steepness_ratio]
    }

    /// Why no concave shape has these figures, if none has.
    pub fn fault(self) -> Option<&'static str> {
        let [fall_us, rise_us] = self.constants_us();
        match self.front {
            Front::Cigre if self.steepness_ratio <= 1.0 => Some(
                "a concave front is steepest near its peak, so its greatest steepness must be above the peak over the front time",
            ),
            Front::Cigre if fall_us <= rise_us => Some(
                "a concave front takes about 1.7 front times, and half_us must be longer than that",
            ),
            _ => None,
        }
    }

    pub fn crest_us(self) -> f64 {
        match self.front {
            Front::Linear => self.front_us,
            Front::Cigre => self.knee_us() + 5.0 * self.constants_us()[1],
        }
    }

    /// The time in which its steepest part would reach the peak, which a step must resolve.
    pub fn rise_us(self) -> f64 {
        if self.front == Front::Cigre {
            self.front_us / self.steepness_ratio
        } else {
            self.front_us
        }
    }

    /// When the current has ended or, for the concave shape, all but ended.
    pub fn end_us(self) -> f64 {
        match self.front {
            Front::Linear => self.front_us + 2.0 * self.half_us,
            Front::Cigre => 6.0 * self.half_us,
        }
    }

    pub fn at(self, time_us: f64) -> f64 {
        match self.front {
            Front::Linear => {
                Self::linear(Lanes([time_us]), Lanes([self.front_us]), Lanes([self.half_us])).0[0]
            }
            Front::Cigre if time_us <= 0.0 => 0.0,
            Front::Cigre => self.concave(time_us),
        }
    }

    /// The half time counts from the crest.
    #[inline(always)]
    pub fn linear<const N: usize>(
        time_us: Lanes<N>,
        front_us: Lanes<N>,
        half_us: Lanes<N>,
    ) -> Lanes<N> {
        let tail = Lanes::all(1.0) - (time_us - front_us) / (half_us * 2.0);
        (time_us / front_us).min(tail).max(Lanes::ZERO)
    }

    /// CIGRE brochure 63, second-hand.
    fn concave(self, time_us: f64) -> f64 {
        let (ratio, knee_us) = (self.steepness_ratio, self.knee_us());
        let steepest_per_us = ratio / self.front_us;
        if time_us <= knee_us {
            let power = 1.0 + 2.0 * (ratio - 1.0) * (2.0 + 1.0 / ratio);
            let straight = (0.9 * power / knee_us - steepest_per_us) * time_us;
            let curved = (steepest_per_us * knee_us - 0.9) * (time_us / knee_us).powf(power);
            return (straight + curved) / (power - 1.0);
        }
        let [fall_us, rise_us] = self.constants_us();
        let part = |own_us: f64, other_us: f64| {
            (steepest_per_us + 0.9 / other_us) * ((knee_us - time_us) / own_us).exp()
        };
        fall_us * rise_us / (fall_us - rise_us) * (part(fall_us, rise_us) - part(rise_us, fall_us))
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;

    #[test]
    fn both_parts_of_a_concave_front_meet_at_90_percent_and_the_greatest_steepness() {
        for steepness_ratio in [1.02, 3.0, 9.0] {
            let shape =
                Waveshape { front: Front::Cigre, front_us: 3.83, half_us: 77.5, steepness_ratio };
            for side_us in [-1e-7, 1e-7] {
                let (near, far) = (
                    shape.at(shape.knee_us() + side_us),
                    shape.at(shape.knee_us() + 2.0 * side_us),
                );
                assert_relative_eq!(near, 0.9, epsilon = 1e-6);
                assert_relative_eq!(
                    (far - near) / side_us,
                    steepness_ratio / 3.83,
                    max_relative = 1e-4
                );
            }
            assert_relative_eq!(shape.at(77.5), 0.5, epsilon = 0.005);
        }
    }
}
