//! The studies of switching surges.

mod line;
mod peaks;
mod station;
mod surge_link;

pub use line::LineSwitchingStudy;
pub use station::StationSwitchingStudy;

use crate::base::math::spaced;
use crate::physics::switching::rate::Gaps;
use crate::physics::switching::stress::Stress;
use crate::report::{Chart, Mark, Series};

/// The spread of the overvoltages beside the chance of flashover, for each labelled CFO.
fn stress_against_strength(stress: Stress, gaps: &Gaps, cfos_kv: &[(&str, Mark, f64)]) -> Chart {
    let highest_kv = cfos_kv
        .iter()
        .fold(stress.e2_kv + 3.0 * stress.sigma_kv, |highest, one| highest.max(1.1 * one.2));
    let voltages_kv = || spaced((stress.mean_kv - 4.0 * stress.sigma_kv).max(0.0), highest_kv, 300);
    let peak_per_kv = voltages_kv().map(|kv| stress.density_per_kv(kv)).fold(0.0, f64::max);
    let mut series = vec![Series::line(
        "Stress: density over its peak",
        voltages_kv().map(|kv| (kv, stress.density_per_kv(kv) / peak_per_kv)),
    )];
    series.extend(cfos_kv.iter().map(|&(label, mark, cfo_kv)| {
        Series::new(label, mark, voltages_kv().map(|kv| (kv, gaps.chance(kv, cfo_kv))))
    }));
    Chart::curves(
        "Stress against strength",
        "Crest to ground (kV)",
        "Chance of flashover, relative density (0 to 1)",
        series,
    )
}
