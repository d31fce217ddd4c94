//! FLASH's backflash calculation (IEEE 1243, B.1).

use std::f64::consts::PI;

use crate::error::Result;
use crate::lightning::approximate_first_stroke_exceeds;
use crate::line::cycle::Cycle;
use crate::line::totals::Backflash;
use crate::line::two_point::TwoPoint;
use crate::line::{Footing, Line, Supply};

/// The guide's text says 15° steps, but its printed shares of 38.9 % need 10°.
const INTERVALS: usize = 36;

pub fn of_footings(line: &Line) -> Result<Backflash> {
    let (two_point, mut cycle) = (TwoPoint::new(line)?, Cycle::<INTERVALS>::new(line));
    let half_interval = PI / INTERVALS as f64;
    // A sine's exact mean over an interval is its value at the middle times this.
    let mean_per_middle = half_interval.sin() / half_interval;
    let footings = line.weighted_footings_ohm().map(|(resistance_ohm, weight)| {
        let (wave_impedance_ohm, mut phases) = two_point.stresses(resistance_ohm);
        let weakest = cycle.weakest(&phases);
        for (((shares, currents_ka), stress), phase) in weakest.zip(&mut phases).zip(&line.phases) {
            stress.share = sum(shares);
            if stress.share > 0.0 && stress.critical_ka.is_finite() {
                let middles_ka =
                    sum(std::array::from_fn(|at| shares[at] * currents_ka[at])) / stress.share;
                let swing = if phase.kind == Supply::Ac { mean_per_middle } else { 1.0 };
                let mean_ka = stress.critical_ka + swing * (middles_ka - stress.critical_ka);
                stress.chance = stress.share * approximate_first_stroke_exceeds(mean_ka);
            }
        }
        Footing {
            resistance_ohm,
            weight,
            impulse_ohm: resistance_ohm,
            tower_wave_impedance_ohm: Some(wave_impedance_ohm),
            phases,
            ..Footing::default()
        }
    });
    let footings = footings.collect();
    Ok(Backflash { shield_impedance_ohm: Some(two_point.shield.impedance_ohm), footings })
}

/// In four running sums, so that no addition waits for the one before.
fn sum(values: [f64; INTERVALS]) -> f64 {
    let add = |sums: [f64; 4], next: &[f64; 4]| std::array::from_fn(|at| sums[at] + next[at]);
    values.as_chunks().0.iter().fold([0.0; 4], add).iter().sum()
}
