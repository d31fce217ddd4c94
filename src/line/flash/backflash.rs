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
    let (two_point, cycle) = (TwoPoint::new(line)?, Cycle::new(line, INTERVALS));
    let half_interval = PI / INTERVALS as f64;
    // A sine's exact mean over an interval is its value at the middle times this.
    let mean_per_middle = half_interval.sin() / half_interval;
    let mut sums = vec![(0.0, 0.0); line.phases.len()];
    let footings = line.weighted_footings_ohm().map(|(resistance_ohm, weight)| {
        let (wave_impedance_ohm, mut phases) = two_point.stresses(resistance_ohm);
        sums.fill((0.0, 0.0));
        cycle.visit_weakest(&phases, |index, share, current_ka| {
            sums[index] = (sums[index].0 + share, sums[index].1 + share * current_ka);
        });
        for ((stress, &(share, sum_ka)), phase) in phases.iter_mut().zip(&sums).zip(&line.phases) {
            stress.share = share;
            if share > 0.0 && sum_ka.is_finite() {
                let swing = if phase.kind == Supply::Ac { mean_per_middle } else { 1.0 };
                let mean_ka = stress.critical_ka + swing * (sum_ka / share - stress.critical_ka);
                stress.chance = share * approximate_first_stroke_exceeds(mean_ka);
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
