//! FLASH's backflash calculation (IEEE 1243, B.1).

use std::f64::consts::PI;

use multiversion::multiversion;

use crate::base::error::Result;
use crate::physics::lightning::approximate_first_stroke_exceeds;
use crate::physics::line::cycle::Cycle;
use crate::physics::line::totals::Backflash;
use crate::physics::line::two_point::TwoPoint;
use crate::physics::line::{Footing, Line, PhaseStress, Supply};

/// The guide's text says 15° steps, which cannot give its printed shares of 38.9 %. Steps of 20°
/// from 0° can too, but the port of FLASH 1.9 starts half a step in, as these do.
const INTERVALS: usize = 36;

pub fn of_footings(line: &Line) -> Result<Backflash> {
    let (two_point, mut cycle) = (TwoPoint::new(line)?, Cycle::<INTERVALS>::new(line));
    let footings = line.weighted_footings_ohm().map(|(resistance_ohm, weight)| {
        let (wave_impedance_ohm, mut phases) = two_point.stresses(resistance_ohm);
        share_cycle(line, &mut cycle, &mut phases);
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

/// Gives each phase its share of the cycle, and its chance of flashover at its mean current.
#[multiversion(targets("x86_64+avx2"))]
fn share_cycle(line: &Line, cycle: &mut Cycle<INTERVALS>, phases: &mut [PhaseStress]) {
    let half_interval = PI / INTERVALS as f64;
    // A sine's exact mean over an interval is its value at the middle times this.
    let mean_per_middle = half_interval.sin() / half_interval;
    let weakest = cycle.weakest(phases);
    for (((shares, currents_ka), stress), phase) in weakest.zip(phases).zip(&line.phases) {
        stress.share = dot(shares, &[1.0; INTERVALS]);
        if stress.share > 0.0 && stress.critical_ka.is_finite() {
            let middles_ka = dot(shares, currents_ka) / stress.share;
            let swing = if phase.kind == Supply::Ac { mean_per_middle } else { 1.0 };
            let mean_ka = stress.critical_ka + swing * (middles_ka - stress.critical_ka);
            stress.chance = stress.share * approximate_first_stroke_exceeds(mean_ka);
        }
    }
}

/// In four running sums, so that no addition waits for the one before.
#[inline(always)]
fn dot(one: &[f64; INTERVALS], other: &[f64; INTERVALS]) -> f64 {
    const { assert!(INTERVALS.is_multiple_of(4)) };
    let mut sums = [0.0; 4];
    for (one, other) in one.as_chunks::<4>().0.iter().zip(other.as_chunks::<4>().0) {
        for lane in 0..4 {
            sums[lane] += one[lane] * other[lane];
        }
    }
    sums.iter().sum()
}
