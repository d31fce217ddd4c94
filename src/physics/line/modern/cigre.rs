//! The backflash methods of CIGRE brochure 63, known here at second hand.

mod full;

use self::full::OnTower;
pub use self::full::front_us;
use crate::base::error::Result;
use crate::physics::air::{LIGHT_M_PER_US, POSITIVE_CFO_KV_PER_M};
use crate::physics::lightning::FirstStrokes;
use crate::physics::line::cycle::share_out;
use crate::physics::line::impedance::coupling;
use crate::physics::line::totals::Backflash;
use crate::physics::line::{BeyondRange, Footing, Line, Method, Phase, PhaseStress, Supply};

/// The part of the AC crest that adds to the surge, for phases side by side.
pub const USUAL_POWER_FREQUENCY_FACTOR: f64 = 0.7;
/// The strength under a wave whose tail is τ µs is the CFO times `LONG_TAIL + SHORT_TAIL_US / τ`.
const LONG_TAIL: f64 = 0.977;
const SHORT_TAIL_US: f64 = 2.82;
/// The part of the operating voltage that comes off the CFO.
const BIAS_LOSS: f64 = 0.2;

pub fn of_footings(line: &Line) -> Result<Backflash> {
    let shield = coupling(line, None)?;
    let shield_ohm = shield.impedance_ohm;
    let insulators = line
        .phases
        .iter()
        .zip(&shield.factors)
        .map(|(phase, &coupling)| (phase, Insulator::of(line, phase, coupling, shield_ohm)));
    let footings = match line.method {
        Method::CigreFull => {
            let on_tower =
                insulators.map(|(phase, insulator)| OnTower::new(line, phase, insulator));
            footings(line, &on_tower.collect::<Result<Vec<_>>>()?)
        }
        _ => footings(line, &insulators.map(|(_, insulator)| insulator).collect::<Vec<_>>()),
    };
    Ok(Backflash { shield_impedance_ohm: Some(shield_ohm), footings })
}

/// One phase's critical current against the impulse resistance of the footing.
trait Formula {
    fn insulator(&self) -> &Insulator;

    /// Outside these resistances the regressions have a worse footing raise the critical current.
    fn range_ohm(&self) -> (f64, f64);

    fn critical_ka(&self, impulse_ohm: f64) -> f64;
}

fn footings(line: &Line, formulas: &[impl Formula]) -> Vec<Footing> {
    let first_strokes = line.first_strokes_or(FirstStrokes::Ieee);
    let of_footing = |(resistance_ohm, weight)| {
        let (mut footing, mut impulses_ohm) =
            (Footing { resistance_ohm, weight, ..Footing::default() }, Vec::new());
        for formula in formulas {
            let (&Insulator { coupling, shield_ohm, .. }, (least_ohm, most_ohm)) =
                (formula.insulator(), formula.range_ohm());
            let critical = |ohm: f64| formula.critical_ka(ohm.max(least_ohm).min(most_ohm));
            let impulse_ohm = line.settled_footing_ohm(resistance_ohm, shield_ohm, critical);
            let critical_ka = critical(impulse_ohm);
            footing.phases.push(PhaseStress {
                coupling,
                two_point: None,
                critical_ka,
                share: 0.0,
                chance: 0.0,
            });
            let beyond = (impulse_ohm > most_ohm)
                .then_some(BeyondRange::Above)
                .or((impulse_ohm < least_ohm).then_some(BeyondRange::Below));
            impulses_ohm.push((impulse_ohm, beyond));
        }
        let currents_ka: Vec<[f64; 1]> =
            footing.phases.iter().map(|phase| [phase.critical_ka]).collect();
        let mut shares = vec![[0.0]; formulas.len()];
        share_out(&currents_ka, &mut shares);
        for (([share], phase), (own_ohm, beyond)) in
            shares.into_iter().zip(&mut footing.phases).zip(impulses_ohm)
        {
            (phase.share, phase.chance) = (share, share * first_strokes.exceeds(phase.critical_ka));
            footing.impulse_ohm += share * own_ohm;
            footing.beyond_range = footing.beyond_range.or(beyond.filter(|_| share > 0.0));
        }
        footing
    };
    line.weighted_footings_ohm().map(of_footing).collect()
}

/// One phase, and by itself the simplified method.
#[derive(Clone, Copy)]
struct Insulator {
    cfo_kv: f64,
    operating_kv: f64,
    coupling: f64,
    shield_ohm: f64,
    span_us: f64,
}

impl Insulator {
    fn of(line: &Line, phase: &Phase, coupling: f64, shield_ohm: f64) -> Self {
        let operating_kv = phase.crest_kv()
            * match phase.kind {
                Supply::Ac => line.power_frequency_factor.unwrap_or(USUAL_POWER_FREQUENCY_FACTOR),
                Supply::Dc => 1.0,
            };
        let cfo_kv = POSITIVE_CFO_KV_PER_M * line.equivalent_insulation_m(phase);
        Self { cfo_kv, operating_kv, coupling, shield_ohm, span_us: line.span_m / LIGHT_M_PER_US }
    }

    /// Across the insulator, from the footing in parallel with the shield wires both ways.
    fn footing_kv_per_ka(&self, impulse_ohm: f64) -> f64 {
        (1.0 - self.coupling) * impulse_ohm * self.shield_ohm
            / (self.shield_ohm + 2.0 * impulse_ohm)
    }

    /// What is left for the surge under a long tail, and what each ohm adds by shortening it.
    fn strength_kv_and_kv_per_ohm(&self) -> (f64, f64) {
        let biased_kv = self.cfo_kv - BIAS_LOSS * self.operating_kv;
        (
            (LONG_TAIL * biased_kv - self.operating_kv).max(f64::MIN_POSITIVE),
            (biased_kv * SHORT_TAIL_US / (self.shield_ohm * self.span_us)).max(0.0),
        )
    }
}

impl Formula for Insulator {
    fn insulator(&self) -> &Insulator {
        self
    }

    fn range_ohm(&self) -> (f64, f64) {
        let (base_kv, kv_per_ohm) = self.strength_kv_and_kv_per_ohm();
        (0.0, (base_kv * self.shield_ohm / (2.0 * kv_per_ohm)).sqrt())
    }

    fn critical_ka(&self, impulse_ohm: f64) -> f64 {
        let (base_kv, kv_per_ohm) = self.strength_kv_and_kv_per_ohm();
        (base_kv + kv_per_ohm * impulse_ohm) / self.footing_kv_per_ka(impulse_ohm)
    }
}
