//! The simplified backflash method of CIGRE brochure 63, known here at second hand.

use crate::air::POSITIVE_CFO_KV_PER_M;
use crate::error::Result;
use crate::lightning::first_stroke_exceeds;
use crate::line::cycle::share_out;
use crate::line::impedance::coupling;
use crate::line::totals::Backflash;
use crate::line::{Footing, Line, Phase, PhaseStress, Supply};

/// The part of the AC crest that adds to the surge, for phases side by side.
pub const USUAL_POWER_FREQUENCY_FACTOR: f64 = 0.7;

pub fn of_footings(line: &Line) -> Result<Backflash> {
    let shield = coupling(line, None)?;
    let shield_ohm = shield.impedance_ohm;
    let footings = line.weighted_footings_ohm().map(|(resistance_ohm, weight)| {
        let (mut phases, mut impulses_ohm) = (Vec::new(), Vec::new());
        for (phase, &coupling) in line.phases.iter().zip(&shield.factors) {
            let critical = |ohm: f64| critical_ka(line, phase, coupling, shield_ohm, ohm);
            let impulse_ohm = line.settled_footing_ohm(resistance_ohm, shield_ohm, critical);
            let critical_ka = critical(impulse_ohm);
            phases.push(PhaseStress {
                coupling,
                two_point: None,
                critical_ka,
                share: 0.0,
                chance: 0.0,
            });
            impulses_ohm.push(impulse_ohm);
        }
        let currents_ka: Vec<[f64; 1]> = phases.iter().map(|phase| [phase.critical_ka]).collect();
        let (mut shares, mut impulse_ohm) = (vec![[0.0]; phases.len()], 0.0);
        share_out(&currents_ka, &mut shares);
        for (([share], phase), own_ohm) in shares.into_iter().zip(&mut phases).zip(impulses_ohm) {
            (phase.share, phase.chance) = (share, share * first_stroke_exceeds(phase.critical_ka));
            impulse_ohm += share * own_ohm;
        }
        Footing { resistance_ohm, weight, impulse_ohm, phases, ..Footing::default() }
    });
    Ok(Backflash { shield_impedance_ohm: Some(shield_ohm), footings: footings.collect() })
}

fn critical_ka(
    line: &Line,
    phase: &Phase,
    coupling: f64,
    shield_ohm: f64,
    footing_ohm: f64,
) -> f64 {
    let cfo_kv = POSITIVE_CFO_KV_PER_M * line.equivalent_insulation_m(phase);
    let operating_kv = phase.crest_kv()
        * match phase.kind {
            Supply::Ac => line.power_frequency_factor.unwrap_or(USUAL_POWER_FREQUENCY_FACTOR),
            Supply::Dc => 1.0,
        };
    let parallel_ohm = footing_ohm * shield_ohm / (shield_ohm + 2.0 * footing_ohm);
    let tail_us = shield_ohm * line.span_m / (300.0 * footing_ohm);
    // The insulation is stronger under this short-tailed wave than under the standard one.
    let strength_kv = (0.977 + 2.82 / tail_us) * (cfo_kv - 0.2 * operating_kv);
    (strength_kv - operating_kv).max(f64::MIN_POSITIVE) / ((1.0 - coupling) * parallel_ohm)
}
