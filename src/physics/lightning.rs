//! How often lightning strikes, and how hard.

use std::f64::consts::{SQRT_2, TAU};

use statrs::function::erf::erfc_inv;

use crate::base::math::{integral, normal_cdf};

/// IEEE 1243 eq. 2, whose exponent is misprinted as negative.
pub fn density_from_thunder_days_per_km2_yr(thunder_days: f64) -> f64 {
    0.04 * thunder_days.powf(1.25)
}

/// IEEE 1243 eq. 3, with the usual 0.054 where the guide prints 0.04.
pub fn density_from_thunder_hours_per_km2_yr(thunder_hours: f64) -> f64 {
    0.054 * thunder_hours.powf(1.1)
}

/// A satellite sees flashes within clouds too: about three for each that reaches the ground
/// (the IEEE working group's rule, second-hand).
pub fn density_from_optical_per_km2_yr(optical_per_km2_yr: f64) -> f64 {
    optical_per_km2_yr / 3.0
}

/// The thunder days that stand for a flash density (IEEE 1243, B.1).
pub fn equivalent_thunder_days(flash_density_per_km2_yr: f64) -> f64 {
    (25.0 * flash_density_per_km2_yr).powf(0.8)
}

/// The thunder hours that stand for a flash density.
pub fn equivalent_thunder_hours(flash_density_per_km2_yr: f64) -> f64 {
    (flash_density_per_km2_yr / density_from_thunder_hours_per_km2_yr(1.0)).powf(1.0 / 1.1)
}

/// The width of ground whose flashes a wire at this height takes (IEEE 1243 eq. 1).
pub fn attractive_width_m(height_m: f64) -> f64 {
    28.0 * height_m.powf(0.6)
}

/// The law of first strokes as FLASH takes it (IEEE 1243, 5.2).
pub const APPROXIMATE_FIRST_STROKES_KA: LogLogistic = LogLogistic { median: 31.0, exponent: 2.6 };

pub fn approximate_first_stroke_exceeds(current_ka: f64) -> f64 {
    APPROXIMATE_FIRST_STROKES_KA.exceeds(current_ka)
}

/// The chance that one subsequent stroke exceeds a current (IEEE 1243, 5.3).
pub fn subsequent_stroke_exceeds(current_ka: f64) -> f64 {
    LogLogistic { median: 12.0, exponent: 2.7 }.exceeds(current_ka)
}

/// The chance that any subsequent stroke of a flash exceeds a current (IEEE 1243, 5.3).
/// The guide tabulates no stroke counts; this sum takes a geometric law with a mean of three.
pub fn any_subsequent_stroke_exceeds(current_ka: f64) -> f64 {
    let one = subsequent_stroke_exceeds(current_ka);
    2.0 * one / (1.0 + 2.0 * one)
}

/// The law by which a value is exceeded with the chance 1/(1 + (value/median)^exponent).
#[derive(Clone, Copy, Debug)]
pub struct LogLogistic {
    pub median: f64,
    pub exponent: f64,
}

impl LogLogistic {
    pub fn exceeds(self, value: f64) -> f64 {
        1.0 / (1.0 + (value.max(0.0) / self.median).powf(self.exponent))
    }

    fn exceeded_by(self, chance: f64) -> f64 {
        self.median * (1.0 / chance - 1.0).powf(1.0 / self.exponent)
    }

    /// As [`LogNormal::mean_between`]. In z = exponent × ln(value/median) the density is
    /// 1/(2 + 2 cosh z), and beyond ±20 lies as little as beyond six deviations.
    fn mean_between(self, from: f64, to: f64, weight: impl Fn(f64) -> f64) -> f64 {
        let z = |value: f64| self.exponent * (value.max(0.0) / self.median).ln();
        let (from, to) = (z(from).max(-20.0), z(to).min(20.0));
        let panels = ((to - from) / 2.0).ceil().max(1.0) as usize;
        integral(from, to, panels, 1e-4, |z| {
            weight(self.median * (z / self.exponent).exp()) / (2.0 + 2.0 * z.cosh())
        })
    }
}

/// A log-normal law.
#[derive(Clone, Copy, Debug)]
pub struct LogNormal {
    pub median: f64,
    /// The standard deviation of the natural logarithm.
    pub log_deviation: f64,
}

impl LogNormal {
    fn deviations(self, value: f64) -> f64 {
        (value.max(0.0) / self.median).ln() / self.log_deviation
    }

    pub fn exceeds(self, value: f64) -> f64 {
        normal_cdf(-self.deviations(value))
    }

    /// The value that is exceeded with this chance.
    pub fn exceeded_by(self, chance: f64) -> f64 {
        self.median * (self.log_deviation * SQRT_2 * erfc_inv(2.0 * chance)).exp()
    }

    /// The mean of `weight` over the law, counting only values between the two bounds.
    pub fn mean_between(self, from: f64, to: f64, weight: impl Fn(f64) -> f64) -> f64 {
        let (from, to) = (self.deviations(from).max(-6.0), self.deviations(to).min(6.0));
        let panels = (to - from).ceil().max(1.0) as usize;
        integral(from, to, panels, 1e-4, |z| {
            weight(self.median * (z * self.log_deviation).exp()) * (-z * z / 2.0).exp()
        }) / TAU.sqrt()
    }
}

/// The first-stroke current has one log-normal law below this and another above (IEEE 1243 eq. 5).
pub const FIRST_STROKE_BREAK_KA: f64 = 20.0;
pub const WEAK_FIRST_STROKES_KA: LogNormal = LogNormal { median: 61.1, log_deviation: 1.33 };
pub const STRONG_FIRST_STROKES_KA: LogNormal = LogNormal { median: 33.3, log_deviation: 0.605 };

/// A law of the peak current of first strokes.
#[derive(Clone, Copy, Debug)]
pub enum FirstStrokes {
    /// The two log-normal laws of IEEE 1243 eq. 5.
    Ieee,
    LogLogistic(LogLogistic),
    LogNormal(LogNormal),
}

impl FirstStrokes {
    pub const APPROXIMATE: Self = Self::LogLogistic(APPROXIMATE_FIRST_STROKES_KA);

    /// The chance that a first stroke exceeds a current.
    pub fn exceeds(self, current_ka: f64) -> f64 {
        match self {
            Self::Ieee if current_ka < FIRST_STROKE_BREAK_KA => {
                WEAK_FIRST_STROKES_KA.exceeds(current_ka)
            }
            Self::Ieee => STRONG_FIRST_STROKES_KA.exceeds(current_ka),
            Self::LogLogistic(law) => law.exceeds(current_ka),
            Self::LogNormal(law) => law.exceeds(current_ka),
        }
    }

    /// The current that first strokes exceed with this chance.
    pub fn exceeded_by_ka(self, chance: f64) -> f64 {
        match self {
            Self::Ieee => match STRONG_FIRST_STROKES_KA.exceeded_by(chance) {
                current_ka if current_ka >= FIRST_STROKE_BREAK_KA => current_ka,
                _ => WEAK_FIRST_STROKES_KA.exceeded_by(chance),
            },
            Self::LogLogistic(law) => law.exceeded_by(chance),
            Self::LogNormal(law) => law.exceeded_by(chance),
        }
    }

    /// The integral of `weight` times the law's density between two currents.
    pub fn integral(self, from_ka: f64, to_ka: f64, weight: impl Fn(f64) -> f64) -> f64 {
        match self {
            Self::Ieee => {
                WEAK_FIRST_STROKES_KA.mean_between(
                    from_ka,
                    to_ka.min(FIRST_STROKE_BREAK_KA),
                    &weight,
                ) + STRONG_FIRST_STROKES_KA.mean_between(
                    from_ka.max(FIRST_STROKE_BREAK_KA),
                    to_ka,
                    &weight,
                )
            }
            Self::LogLogistic(law) => law.mean_between(from_ka, to_ka, weight),
            Self::LogNormal(law) => law.mean_between(from_ka, to_ka, weight),
        }
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_abs_diff_eq;

    use super::*;

    #[test]
    fn first_stroke_density_sums_to_one() {
        assert_abs_diff_eq!(
            FirstStrokes::Ieee.integral(0.0, f64::INFINITY, |_| 1.0),
            1.0,
            epsilon = 2e-3
        );
    }

    #[test]
    fn local_laws_have_their_exact_means_and_quantiles() {
        // The means are median × (π/n)/sin(π/n) and median × exp(σ²/2).
        let angle = std::f64::consts::PI / 3.8;
        let laws = [
            (
                FirstStrokes::LogLogistic(LogLogistic { median: 43.3, exponent: 3.8 }),
                43.3 * angle / angle.sin(),
            ),
            (
                FirstStrokes::LogNormal(LogNormal { median: 45.0, log_deviation: 0.5 }),
                45.0 * 0.125_f64.exp(),
            ),
        ];
        for (law, mean_ka) in laws {
            assert_abs_diff_eq!(law.integral(0.0, f64::INFINITY, |ka| ka), mean_ka, epsilon = 0.02);
            let current_ka = law.exceeded_by_ka(0.07);
            assert_abs_diff_eq!(law.exceeds(current_ka), 0.07, epsilon = 1e-9);
            assert_abs_diff_eq!(law.integral(0.0, current_ka, |_| 1.0), 0.93, epsilon = 2e-4);
        }
    }

    #[test]
    fn taller_tower_collects_more() {
        // IEEE 1243, 4.3: 20 % more height, 12 % more flashes.
        assert_abs_diff_eq!(
            attractive_width_m(36.0) / attractive_width_m(30.0),
            1.12,
            epsilon = 5e-3
        );
    }

    #[test]
    fn subsequent_strokes_follow_the_guide() {
        // IEEE 1243, 5.3: 0.4 at 16 kA, and 60 to 70 % at low critical currents.
        assert_abs_diff_eq!(any_subsequent_stroke_exceeds(16.0), 0.4, epsilon = 0.05);
        assert_abs_diff_eq!(any_subsequent_stroke_exceeds(2.0), 0.65, epsilon = 0.05);
    }
}
