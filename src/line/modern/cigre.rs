//! The simplified backflash method of CIGRE brochure 63, known here at second hand.

use crate::air::{LIGHT_M_PER_US, POSITIVE_CFO_KV_PER_M};
use crate::error::Result;
use crate::lightning::first_stroke_exceeds;
use crate::line::cycle::share_out;
use crate::line::impedance::coupling;
use crate::line::totals::Backflash;
use crate::line::{Footing, Line, Performance, Phase, PhaseStress, Supply};

/// The part of the AC crest that adds to the surge, for phases side by side.
pub const USUAL_POWER_FREQUENCY_FACTOR: f64 = 0.7;

pub fn of_footings(line: &Line) -> Result<Backflash> {
    let shield = coupling(line, None)?;
    let shield_ohm = shield.impedance_ohm;
    let footings = line.weighted_footings_ohm().map(|(resistance_ohm, weight)| {
        let (mut phases, mut impulses_ohm) = (Vec::new(), Vec::new());
        for (phase, &coupling) in line.phases.iter().zip(&shield.factors) {
            let strength = Strength::of(line, phase, shield_ohm);
            let critical = |ohm: f64| strength.critical_ka(coupling, ohm);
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

/// The strength under a wave whose tail is τ µs is the CFO times `LONG_TAIL + SHORT_TAIL_US / τ`.
const LONG_TAIL: f64 = 0.977;
const SHORT_TAIL_US: f64 = 2.82;

/// What an insulator leaves for the surge. A higher resistance shortens the tail, and so adds to it.
struct Strength {
    base_kv: f64,
    kv_per_ohm: f64,
    shield_ohm: f64,
}

impl Strength {
    fn of(line: &Line, phase: &Phase, shield_ohm: f64) -> Self {
        let operating_kv = phase.crest_kv()
            * match phase.kind {
                Supply::Ac => line.power_frequency_factor.unwrap_or(USUAL_POWER_FREQUENCY_FACTOR),
                Supply::Dc => 1.0,
            };
        let cfo_kv =
            POSITIVE_CFO_KV_PER_M * line.equivalent_insulation_m(phase) - 0.2 * operating_kv;
        let tail_us_ohm = shield_ohm * line.span_m / LIGHT_M_PER_US;
        Self {
            base_kv: (LONG_TAIL * cfo_kv - operating_kv).max(f64::MIN_POSITIVE),
            kv_per_ohm: (cfo_kv * SHORT_TAIL_US / tail_us_ohm).max(0.0),
            shield_ohm,
        }
    }

    /// Past this resistance the formula's current rises again, as if a worse footing helped.
    fn turning_ohm(&self) -> f64 {
        (self.base_kv * self.shield_ohm / (2.0 * self.kv_per_ohm)).sqrt()
    }

    fn critical_ka(&self, coupling: f64, footing_ohm: f64) -> f64 {
        let footing_ohm = footing_ohm.min(self.turning_ohm());
        let parallel_ohm = footing_ohm * self.shield_ohm / (self.shield_ohm + 2.0 * footing_ohm);
        (self.base_kv + self.kv_per_ohm * footing_ohm) / ((1.0 - coupling) * parallel_ohm)
    }
}

/// Whether a footing's rate is held at the formula's turning point.
pub fn is_held(line: &Line, found: &Performance) -> bool {
    let shield_ohm = found.shield_impedance_ohm.unwrap_or_default();
    found.footings.iter().any(|footing| {
        line.phases.iter().zip(&footing.phases).any(|(phase, stress)| {
            stress.share > 0.0
                && footing.impulse_ohm > Strength::of(line, phase, shield_ohm).turning_ohm()
        })
    })
}
