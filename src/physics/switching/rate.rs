//! The switching surge flashover rate of many gaps under one stress (IEEE 1313.2 eq. 9).

use super::stress::Stress;
use crate::base::math::{integral, normal_cdf, root};

/// Neighbouring towers are pooled into this many groups, which errs by under 0.2 %.
const MOST_GROUPS: usize = 125;
/// A strength with less spread than this needs more groups, in proportion.
const POOLED_SPREAD: f64 = 0.025;

/// Insulation that is stressed in parallel.
#[derive(Clone, Debug)]
pub struct Gaps {
    /// A gap's stress over its strength, both relative to the reference gap's, and how many are
    /// alike; by rising stress.
    groups: Vec<(f64, f64)>,
    /// The standard deviation of the strength over the CFO.
    pub spread: f64,
}

impl Gaps {
    /// From each gap's stress over its strength, relative to the reference gap's.
    pub fn new(loadings: &[f64], spread: f64) -> Self {
        let mut sorted = loadings.to_vec();
        sorted.sort_by(f64::total_cmp);
        let most_groups = MOST_GROUPS * (POOLED_SPREAD / spread).ceil() as usize;
        let pools = sorted.chunks(sorted.len().div_ceil(most_groups).max(1));
        let mut groups: Vec<(f64, f64)> = pools
            .map(|pool| (pool.iter().sum::<f64>() / pool.len() as f64, pool.len() as f64))
            .collect();
        groups.dedup_by(|next, kept| {
            let alike = next.0 == kept.0;
            kept.1 += if alike { next.1 } else { 0.0 };
            alike
        });
        Self { groups, spread }
    }

    pub fn alike(count: u32, spread: f64) -> Self {
        Self { groups: vec![(1.0, f64::from(count))], spread }
    }

    /// The chance that any gap flashes over.
    pub fn chance(&self, voltage_kv: f64, cfo_kv: f64) -> f64 {
        let deviations = |loading: f64| (loading * voltage_kv / cfo_kv - 1.0) / self.spread;
        // Gaps so far below the most stressed one add under a millionth.
        let least = self.groups.last().map_or(0.0, |group| deviations(group.0).min(0.0)) - 6.0;
        let mut log_all_hold: f64 = 0.0;
        for &(loading, count) in self.groups.iter().rev() {
            if deviations(loading) < least || log_all_hold < -30.0 {
                break;
            }
            log_all_hold += count * (-normal_cdf(deviations(loading))).ln_1p();
        }
        0.0 - log_all_hold.exp_m1()
    }

    /// The half leaves out negative surges, against which air is stronger.
    pub fn flashovers_per_operation(&self, stress: Stress, cfo_kv: f64) -> f64 {
        let (from_kv, to_kv) = stress.range_kv();
        0.5 * integral(from_kv, to_kv, 16, 1e-5, |kv| {
            stress.density_per_kv(kv) * self.chance(kv, cfo_kv)
        })
    }

    /// The CFO that gives a rate. Every rate from 1e-8 to 0.4 has one.
    pub fn required_cfo_kv(&self, stress: Stress, per_operation: f64) -> Option<f64> {
        let excess = |per_e2: f64| {
            (self.flashovers_per_operation(stress, per_e2 * stress.e2_kv).max(1e-30)
                / per_operation)
                .ln()
        };
        // Most answers lie in the first range, where the search is much shorter.
        let rounded = |per_e2: f64| (excess(per_e2) * 1e5).trunc();
        root(0.9, 1.6, rounded)
            .or_else(|| root(0.02, 10.0, rounded))
            .map(|per_e2| per_e2 * stress.e2_kv)
    }
}

/// The statistical withstand voltage V3 over the CFO (eq. 10).
pub fn withstand_per_cfo(spread: f64) -> f64 {
    1.0 - 3.0 * spread
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;
    use crate::physics::switching::stress::Law;

    #[test]
    fn one_gap_has_a_closed_form() {
        // The difference of two normal variables is normal.
        let stress = Stress::new(Law::Normal, 800.0, 0.1);
        let exact = 0.5 * normal_cdf((stress.mean_kv - 1000.0) / 80.0_f64.hypot(50.0));
        assert_relative_eq!(
            Gaps::alike(1, 0.05).flashovers_per_operation(stress, 1000.0),
            exact,
            max_relative = 1e-5
        );
    }

    #[test]
    fn pooling_towers_changes_little() {
        let loadings: Vec<f64> = crate::base::math::spaced(0.6, 1.0, 1000).collect();
        let each =
            Gaps { groups: loadings.iter().map(|&loading| (loading, 1.0)).collect(), spread: 0.05 };
        let rate = |gaps: &Gaps| {
            gaps.flashovers_per_operation(Stress::new(Law::Normal, 850.0, 0.05), 1000.0)
        };
        assert_relative_eq!(rate(&Gaps::new(&loadings, 0.05)), rate(&each), max_relative = 0.002);
    }
}
