//! The statistics of a sample of peaks. Reclosing peaks are not normal, so E2 is counted.

use serde::Serialize;
use statrs::statistics::Statistics;

use crate::physics::switching::stress::Law;

/// The part of the peaks that lie below E2.
pub const BELOW_E2: f64 = 0.98;
/// The tail is measured from here up to E2; under the normal law, that is 1.06 deviations.
const BELOW_TAIL: f64 = 0.84;
const TAIL_DEVIATIONS: f64 = 1.06;

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Sample {
    pub mean_pu: f64,
    pub sigma_pu: f64,
    pub max_pu: f64,
    /// Where a normal law with that mean and deviation would put E2.
    pub e2_normal_pu: f64,
    pub e2_pu: f64,
    /// The deviation of the normal law that fits the upper tail.
    pub tail_sigma_pu: f64,
}

/// Peaks in rising order; at least one.
pub struct Sorted(Vec<f64>);

impl Sorted {
    pub fn new(peaks_pu: impl Iterator<Item = f64>) -> Self {
        let mut peaks_pu: Vec<f64> = peaks_pu.collect();
        peaks_pu.sort_unstable_by(f64::total_cmp);
        Self(peaks_pu)
    }

    /// The level that this part of the peaks lie below, read linearly between two of them.
    pub fn level_pu(&self, part: f64) -> f64 {
        let rank = part * (self.0.len() - 1) as f64;
        let (low_pu, high_pu) = (self.0[rank.floor() as usize], self.0[rank.ceil() as usize]);
        low_pu + rank.fract() * (high_pu - low_pu)
    }

    pub fn sample(&self) -> Sample {
        let (mean_pu, e2_pu) = (self.0.iter().mean(), self.level_pu(BELOW_E2));
        let sigma_pu = if self.0.len() > 1 { self.0.iter().std_dev() } else { 0.0 };
        Sample {
            mean_pu,
            sigma_pu,
            max_pu: self.level_pu(1.0),
            e2_normal_pu: mean_pu + Law::Normal.e2_deviations() * sigma_pu,
            e2_pu,
            tail_sigma_pu: (e2_pu - self.level_pu(BELOW_TAIL)) / TAIL_DEVIATIONS,
        }
    }

    /// The standard error of E2: that of the part below it, which is binomial, times the slope of
    /// the sorted peaks over two such errors each way. `None` where no peak is expected above E2.
    pub fn e2_error_pu(&self) -> Option<f64> {
        let count = self.0.len() as f64;
        let error = (BELOW_E2 * (1.0 - BELOW_E2) / count).sqrt();
        let (low, high) = (BELOW_E2 - 2.0 * error, (BELOW_E2 + 2.0 * error).min(1.0));
        (count * (1.0 - BELOW_E2) >= 1.0)
            .then(|| error * (self.level_pu(high) - self.level_pu(low)) / (high - low))
    }
}

#[cfg(test)]
mod tests {
    use approx::{assert_abs_diff_eq, assert_relative_eq};
    use statrs::distribution::{Continuous, ContinuousCDF, Normal};

    use super::*;
    use crate::base::random::Random;

    #[test]
    fn e2_is_read_between_the_sorted_peaks() {
        let sample = Sorted::new([3.0, 1.0, 2.0].into_iter()).sample();
        assert_eq!((sample.mean_pu, sample.sigma_pu, sample.max_pu), (2.0, 1.0, 3.0));
        assert_abs_diff_eq!(sample.e2_pu, 2.96, epsilon = 1e-12);
        assert_abs_diff_eq!(sample.tail_sigma_pu, 0.28 / 1.06, epsilon = 1e-12);
    }

    #[test]
    fn the_standard_error_is_that_of_a_normal_quantile() {
        let law = Normal::new(2.0, 0.2).unwrap();
        let errors_pu = (0..100).map(|seed| {
            let mut random = Random::new(seed, 0);
            Sorted::new((0..500).map(|_| law.inverse_cdf(random.unit()))).e2_error_pu().unwrap()
        });
        let exact_pu = (0.98_f64 * 0.02 / 500.0).sqrt() / law.pdf(law.inverse_cdf(0.98));
        assert_relative_eq!(errors_pu.mean(), exact_pu, max_relative = 0.15);
    }
}
