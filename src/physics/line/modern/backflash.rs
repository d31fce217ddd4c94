//! The two-point method, with the chance of flashover averaged over the whole cycle
//! (IEEE 1243, 6.4 and B.2).

use crate::base::error::Result;
use crate::physics::lightning::FirstStrokes;
use crate::physics::line::cycle::Cycle;
use crate::physics::line::totals::Backflash;
use crate::physics::line::two_point::TwoPoint;
use crate::physics::line::{Footing, Line};

const INTERVALS: usize = 120;

pub fn of_footings(line: &Line) -> Result<Backflash> {
    let (two_point, mut cycle) = (TwoPoint::new(line)?, Cycle::<INTERVALS>::new(line));
    let shield_ohm = two_point.shield.impedance_ohm;
    let first_strokes = line.first_strokes_or(FirstStrokes::APPROXIMATE);
    let least_critical_ka = |footing_ohm: f64| {
        let (_, phases) = two_point.stresses(footing_ohm);
        phases.iter().map(|phase| phase.critical_ka).fold(f64::INFINITY, f64::min)
    };
    let footings = line.weighted_footings_ohm().map(|(resistance_ohm, weight)| {
        let impulse_ohm = line.settled_footing_ohm(resistance_ohm, shield_ohm, least_critical_ka);
        let (wave_impedance_ohm, mut phases) = two_point.stresses(impulse_ohm);
        for ((shares, currents_ka), phase) in cycle.weakest(&phases).zip(&mut phases) {
            for (share, &current_ka) in
                shares.iter().zip(currents_ka).filter(|(share, _)| **share > 0.0)
            {
                phase.share += share;
                phase.chance += share * first_strokes.exceeds(current_ka);
            }
        }
        let tower_wave_impedance_ohm = Some(wave_impedance_ohm);
        Footing {
            resistance_ohm,
            weight,
            impulse_ohm,
            tower_wave_impedance_ohm,
            phases,
            ..Footing::default()
        }
    });
    Ok(Backflash { shield_impedance_ohm: Some(shield_ohm), footings: footings.collect() })
}
