//! FLASH 1.6 and 1.7 (IEEE 1243, Annex B). [`super::version`] holds their differences.

mod backflash;
mod shielding;

pub use shielding::{BETA_GUESS_RANGE, unlimited_beta};

use super::input::Line;
use super::result::Performance;
use super::totals::{Backflash, add_up};
use crate::base::error::Result;

/// FLASH's own rounding of a mile.
const KM_PER_MILE: f64 = 1.609;

/// Cuts downward to two decimals, as BASIC's INT does, without losing 0.29 to 0.28999….
pub fn cut(value: f64) -> f64 {
    (100.0 * value + 1e-9).floor() / 100.0
}

/// Clears what binary arithmetic leaves in a sum of cut rates.
fn clean(rate: f64) -> f64 {
    (rate * 1e10).round() / 1e10
}

pub fn evaluate(line: &Line) -> Result<Performance> {
    let mut by_phase = vec![0.0; line.phases.len()];
    let performance = if line.shield.wires.is_empty() {
        let flashes = shielding::unshielded(line, &mut by_phase)?;
        add_up(line, flashes, Backflash::default(), &by_phase)
    } else {
        let shielding = shielding::of_pairs(line)?;
        for pair in &shielding {
            by_phase[pair.phase - 1] += pair.uncut_per_100km_yr;
        }
        let flashes = line.wire_flashes_per_100km_yr();
        Performance { shielding, ..add_up(line, flashes, backflash::of_footings(line)?, &by_phase) }
    };
    Ok(with_cuts(performance))
}

/// Cuts the rates where FLASH does, which its printed totals depend on.
fn with_cuts(mut uncut: Performance) -> Performance {
    let mut backflash = 0.0;
    for footing in &mut uncut.footings {
        footing.backflash_per_100km_yr = cut(footing.uncut_backflash_per_100km_yr);
        backflash += footing.weight * footing.backflash_per_100km_yr;
    }
    let (backflash, shielding) =
        (clean(backflash), cut(uncut.uncut_shielding_failure_per_100km_yr));
    let (backflash_mi, shielding_mi) = (cut(KM_PER_MILE * backflash), cut(KM_PER_MILE * shielding));
    Performance {
        backflash_per_100km_yr: backflash,
        shielding_failure_per_100km_yr: shielding,
        total_per_100km_yr: clean(backflash + shielding),
        backflash_per_100mi_yr: backflash_mi,
        shielding_failure_per_100mi_yr: shielding_mi,
        total_per_100mi_yr: clean(backflash_mi + shielding_mi),
        ..uncut
    }
}

#[cfg(test)]
mod tests {
    use super::cut;

    #[test]
    fn cut_goes_down_and_keeps_exact_hundredths() {
        assert_eq!([0.599, -10.514, 0.29, 0.57, 0.0].map(cut), [0.59, -10.52, 0.29, 0.57, 0.0]);
    }
}
