//! When the poles close, in one operation and the next.

use std::f64::consts::{SQRT_2, TAU};

use statrs::function::erf::erf_inv;

use super::constants::{Modes, compensation};
use super::input::Closing;
use crate::base::random::Random;

/// A pole is never further than this many standard deviations from its aim.
const CUT_OFF: f64 = 3.0;

#[derive(Clone, Copy, Debug)]
pub struct Operation {
    /// Phase a's source is at this angle past its crest at time 0.
    pub angle_rad: f64,
    /// Each pole's first contact.
    pub closing_s: [f64; 3],
}

impl Operation {
    pub fn last_closing_s(&self) -> f64 {
        self.closing_s.into_iter().fold(0.0, f64::max)
    }
}

fn cut_normal(random: &mut Random) -> f64 {
    loop {
        let deviations = SQRT_2 * erf_inv(2.0 * random.unit() - 1.0);
        if deviations.abs() <= CUT_OFF {
            return deviations;
        }
    }
}

/// Each operation draws the same numbers whatever the line, so that a sweep's points differ by
/// their inputs alone.
pub fn draw(study: &Closing, modes: &Modes) -> Vec<Operation> {
    let (breaker, omega_per_s) = (study.breaker, study.omega_per_s());
    if let Some(closing_ms) = breaker.closing_ms {
        return vec![Operation { angle_rad: 0.0, closing_s: closing_ms.map(|ms| 1e-3 * ms) }];
    }
    let sigma_s = 1e-3 * breaker.sigma_ms;
    // 2π √(LC), of the reactors in parallel and the whole line.
    let ringing_s = match study.charge_rings() {
        true => 1.0 / (study.frequency_hz * compensation(study, modes).sqrt()),
        false => 0.0,
    };
    let one = |number: usize| {
        let mut random = Random::new(study.seed, number as u64);
        let (angle_rad, wait_s) = (TAU * random.unit(), ringing_s * random.unit());
        let scatter_s = [(); 3].map(|()| sigma_s * (CUT_OFF + cut_normal(&mut random)));
        if !breaker.controlled {
            return Operation { angle_rad, closing_s: scatter_s.map(|late_s| wait_s + late_s) };
        }
        let closing_s = [0, 1, 2].map(|pole| {
            let level = (study.trapped_pu[pole] / study.source.voltage_pu).clamp(-1.0, 1.0);
            (pole as f64 * TAU / 3.0 + level.acos()) / omega_per_s + scatter_s[pole]
        });
        // The source is set back by the mean of the scatter, which keeps every contact after 0.
        Operation { angle_rad: -omega_per_s * CUT_OFF * sigma_s, closing_s }
    };
    (0..study.operations).map(one).collect()
}
