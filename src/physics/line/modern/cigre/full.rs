//! CIGRE's full method, which adds the tower's own voltage and the next spans' reflections
//! (Hileman, Insulation Coordination for Power Systems; second-hand).

use super::{BIAS_LOSS, Formula, Insulator, LONG_TAIL, SHORT_TAIL_US};
use crate::base::error::{Error, Result};
use crate::physics::air::LIGHT_M_PER_US;
use crate::physics::line::{Line, Phase};

const FIRST_FRONT_US: f64 = 2.5;
const REFLECTIONS: u32 = 4;
/// The formula's range is sought within these, from the first of the trials that lies in it.
const SEARCHED_OHM: (f64, f64) = (0.01, 100_000.0);
const TRIALS_OHM: [f64; 9] = [20.0, 40.0, 10.0, 80.0, 28.0, 56.0, 5.0, 112.0, 160.0];
/// Halvings of the logarithm. The current is level at the range's ends, so 0.3 % is close enough.
const HALVINGS: usize = 12;

/// The median front of strokes of this size.
pub fn front_us(current_ka: f64) -> f64 {
    0.207 * current_ka.powf(0.53)
}

pub struct OnTower {
    insulator: Insulator,
    tower_ohm: f64,
    /// The travel time below the crossarm, less the coupled part of the whole tower's.
    uncoupled_us: f64,
    range_ohm: (f64, f64),
}

impl OnTower {
    pub fn new(line: &Line, phase: &Phase, insulator: Insulator) -> Result<Self> {
        let mut formula = Self {
            insulator,
            tower_ohm: line.tower.surge().impedance_ohm,
            uncoupled_us: (phase.height_m - insulator.coupling * line.tower.height_m)
                / LIGHT_M_PER_US,
            range_ohm: SEARCHED_OHM,
        };
        formula.range_ohm = formula.falling_range_ohm().ok_or_else(|| {
            let message = "cigre-full's regressions hold at no footing resistance for so tall a \
                           tower, short a span or weak an insulation; use the method ieee1243";
            Error::at("method", message)
        })?;
        Ok(formula)
    }

    /// The resistances over which the critical current falls as they rise.
    fn falling_range_ohm(&self) -> Option<(f64, f64)> {
        let falls = |ohm: f64| {
            let (here_ka, next_ka) = (self.settled_ka(ohm), self.settled_ka(1.001 * ohm));
            here_ka.zip(next_ka).is_some_and(|(here_ka, next_ka)| next_ka < here_ka)
        };
        let start_ohm = TRIALS_OHM.into_iter().find(|&ohm| falls(ohm))?;
        let end_ohm = |mut outside_ohm: f64| {
            let mut inside_ohm = start_ohm;
            for _ in 0..HALVINGS {
                let middle_ohm = (inside_ohm * outside_ohm).sqrt();
                *(if falls(middle_ohm) { &mut inside_ohm } else { &mut outside_ohm }) = middle_ohm;
            }
            inside_ohm
        };
        Some((end_ohm(SEARCHED_OHM.0), end_ohm(SEARCHED_OHM.1)))
    }

    /// The critical current with the front that such a stroke has.
    fn settled_ka(&self, impulse_ohm: f64) -> Option<f64> {
        let mut front_us = FIRST_FRONT_US;
        for _ in 0..100 {
            let current_ka = self.at_front_ka(impulse_ohm, front_us)?;
            let before_us = std::mem::replace(&mut front_us, self::front_us(current_ka));
            if (front_us - before_us).abs() <= 1e-8 * front_us {
                return Some(current_ka);
            }
        }
        None
    }

    /// `None` where the regression of the strength leaves nothing for the surge.
    fn at_front_ka(&self, impulse_ohm: f64, front_us: f64) -> Option<f64> {
        let Insulator { cfo_kv, operating_kv, shield_ohm, span_us, .. } = self.insulator;
        let footing_kv_per_ka = self.insulator.footing_kv_per_ka(impulse_ohm);
        let tail_us = shield_ohm * span_us / impulse_ohm;
        // αT and αR.
        let at_foot = (self.tower_ohm - impulse_ohm) / (self.tower_ohm + impulse_ohm);
        let at_next_tower = shield_ohm / (shield_ohm + 2.0 * impulse_ohm);
        // δ: the tower's spike over the footing's voltage.
        let spike = at_foot * self.tower_ohm * self.uncoupled_us / (front_us * footing_kv_per_ka);
        let reflections = (1..=REFLECTIONS).rev().fold(0.0, |later, spans| {
            (1.0 - 2.0 * f64::from(spans) * span_us / front_us).max(0.0)
                + at_next_tower * at_foot * later
        });
        let span_factor = 1.0 - at_next_tower * (1.0 - at_foot) * reflections;
        let factors = [
            LONG_TAIL + SHORT_TAIL_US / tail_us,
            1.0 + spike,
            1.0 - BIAS_LOSS * (1.0 + spike) * operating_kv / cfo_kv,
            1.0 - 0.09 * (1.0 + 10.0 / tail_us) * spike,
            (-spike * front_us / 13.0).exp(),
        ];
        let surge_kv = cfo_kv * factors.iter().product::<f64>() - operating_kv;
        let holds = factors.iter().chain([&surge_kv, &span_factor]).all(|&factor| factor > 0.0);
        holds.then(|| surge_kv / (span_factor * footing_kv_per_ka * (1.0 + spike)))
    }
}

impl Formula for OnTower {
    fn insulator(&self) -> &Insulator {
        &self.insulator
    }

    fn range_ohm(&self) -> (f64, f64) {
        self.range_ohm
    }

    /// Were there no solution within the range, any stroke would count: the safe side.
    fn critical_ka(&self, impulse_ohm: f64) -> f64 {
        self.settled_ka(impulse_ohm).unwrap_or_default()
    }
}
