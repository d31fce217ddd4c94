//! The spread of switching overvoltages from one operation to the next (IEEE 1313.2, 6.2.1.2).

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use statrs::consts::EULER_MASCHERONI;
use statrs::distribution::{Continuous, Gumbel, Normal};

/// E2 is exceeded in this part of all operations.
const E2_CHANCE: f64 = 0.02;
/// A Gumbel law's scale over its standard deviation: √6/π.
const GUMBEL_SCALE: f64 = 0.779_696_801_233_676;

#[derive(Clone, Copy, Debug, Default, Deserialize, JsonSchema, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Law {
    #[default]
    Normal,
    // Gumbel's, with its long tail upward.
    ExtremeValue,
}

impl Law {
    /// How many standard deviations E2 lies above the mean.
    pub fn e2_deviations(self) -> f64 {
        match self {
            Self::Normal => 2.054,
            Self::ExtremeValue => {
                GUMBEL_SCALE * (-(-(1.0 - E2_CHANCE).ln()).ln() - EULER_MASCHERONI)
            }
        }
    }
}

/// The crest to ground at the worst place.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Stress {
    pub law: Law,
    pub e2_kv: f64,
    pub mean_kv: f64,
    pub sigma_kv: f64,
}

impl Stress {
    pub fn new(law: Law, e2_kv: f64, sigma_per_e2: f64) -> Self {
        let sigma_kv = sigma_per_e2 * e2_kv;
        Self { law, e2_kv, mean_kv: e2_kv - law.e2_deviations() * sigma_kv, sigma_kv }
    }

    /// The law with the mean and standard deviation of peaks in kV, each with the number of
    /// operations that had it. The counts must add up to more than 1.
    pub fn fitted_to_counts(law: Law, counted_kv: &[(f64, f64)]) -> Self {
        let sum = |of: &dyn Fn(f64) -> f64| {
            counted_kv.iter().map(|&(peak_kv, count)| count * of(peak_kv)).sum::<f64>()
        };
        let operations = sum(&|_| 1.0);
        let mean_kv = sum(&|peak_kv| peak_kv) / operations;
        let variance = sum(&|peak_kv| (peak_kv - mean_kv).powi(2)) / (operations - 1.0);
        let sigma_kv = variance.sqrt();
        Self { law, e2_kv: mean_kv + law.e2_deviations() * sigma_kv, mean_kv, sigma_kv }
    }

    pub fn scaled(self, factor: f64) -> Self {
        Self {
            e2_kv: factor * self.e2_kv,
            mean_kv: factor * self.mean_kv,
            sigma_kv: factor * self.sigma_kv,
            ..self
        }
    }

    /// The voltages outside which there is no chance worth counting.
    pub fn range_kv(self) -> (f64, f64) {
        let above = if self.law == Law::Normal { 8.0 } else { 20.0 };
        ((self.mean_kv - 8.0 * self.sigma_kv).max(0.0), self.e2_kv + above * self.sigma_kv)
    }

    pub fn density_per_kv(self, voltage_kv: f64) -> f64 {
        let scale_kv = GUMBEL_SCALE * self.sigma_kv;
        match self.law {
            Law::Normal => {
                Normal::new(self.mean_kv, self.sigma_kv).map_or(0.0, |law| law.pdf(voltage_kv))
            }
            Law::ExtremeValue => Gumbel::new(self.mean_kv - EULER_MASCHERONI * scale_kv, scale_kv)
                .map_or(0.0, |law| law.pdf(voltage_kv)),
        }
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_abs_diff_eq;
    use statrs::statistics::Statistics;

    use super::*;
    use crate::base::math::integral;

    #[test]
    fn a_histogram_is_fitted_as_the_list_that_it_counts() {
        let counted_kv = [(650.0, 3.0), (700.0, 0.0), (750.5, 41.0), (800.0, 17.0), (930.0, 1.0)];
        let peaks_kv: Vec<f64> =
            counted_kv.iter().flat_map(|&(kv, count)| vec![kv; count as usize]).collect();
        let stress = Stress::fitted_to_counts(Law::Normal, &counted_kv);
        let (mean_kv, sigma_kv) = (peaks_kv.iter().mean(), peaks_kv.iter().std_dev());
        assert_abs_diff_eq!(stress.mean_kv, mean_kv, epsilon = 1e-9);
        assert_abs_diff_eq!(stress.sigma_kv, sigma_kv, epsilon = 1e-9);
        assert_abs_diff_eq!(stress.e2_kv, mean_kv + 2.054 * sigma_kv, epsilon = 1e-9);
    }

    #[test]
    fn e2_is_exceeded_by_two_per_cent_under_either_law() {
        for law in [Law::Normal, Law::ExtremeValue] {
            let stress = Stress::new(law, 900.0, 0.08);
            let (from_kv, to_kv) = stress.range_kv();
            assert_abs_diff_eq!(
                integral(900.0, to_kv, 20, 1e-8, |kv| stress.density_per_kv(kv)),
                0.02,
                epsilon = 2e-5
            );
            assert_abs_diff_eq!(
                integral(from_kv, to_kv, 20, 1e-8, |kv| kv * stress.density_per_kv(kv)),
                stress.mean_kv,
                epsilon = 0.01
            );
        }
    }
}
