//! Which phase is the weakest at each point of the power-frequency cycle.
//!
//! The loops run over whole arrays without a branch, so that they become vector instructions.

use std::array::from_fn;

use super::input::{Line, Supply};
use super::result::PhaseStress;

/// Currents within this part of each other are a tie.
const TIE: f64 = 1e-9;

/// The phases at the middles of `N` equal intervals of the cycle.
pub struct Cycle<const N: usize> {
    operating_kv: Vec<[f64; N]>,
    currents_ka: Vec<[f64; N]>,
}

impl<const N: usize> Cycle<N> {
    pub fn new(line: &Line) -> Self {
        let step_deg = 360.0 / N as f64;
        let of_phase = |phase: &super::Phase| {
            // sin(x + step) = 2 cos(step) sin(x) − sin(x − step) saves a sine for each interval.
            let factor =
                if phase.kind == Supply::Ac { 2.0 * step_deg.to_radians().cos() } else { 2.0 };
            let (mut before_kv, mut now_kv) =
                (phase.operating_kv(-step_deg / 2.0), phase.operating_kv(step_deg / 2.0));
            from_fn(|_| {
                (before_kv, now_kv) = (now_kv, factor * now_kv - before_kv);
                before_kv
            })
        };
        Self {
            operating_kv: line.phases.iter().map(of_phase).collect(),
            currents_ka: vec![[0.0; N]; line.phases.len()],
        }
    }

    /// For each phase, in each interval: its share of the cycle, which is 0 unless it is the
    /// weakest there, and its critical current.
    pub fn weakest(
        &mut self,
        phases: &[PhaseStress],
    ) -> impl Iterator<Item = ([f64; N], &[f64; N])> + use<'_, N> {
        for ((currents_ka, operating_kv), phase) in
            self.currents_ka.iter_mut().zip(&self.operating_kv).zip(phases)
        {
            // Finite, so that a share of 0 times it is 0.
            let (critical_ka, bias_ka_per_kv) =
                (phase.critical_ka.min(1e100), phase.bias_ka_per_kv());
            *currents_ka = from_fn(|at| critical_ka - bias_ka_per_kv * operating_kv[at]);
        }
        shares(&self.currents_ka).zip(&self.currents_ka)
    }
}

/// Each of `N` equal parts goes to the phase with the least current; tied phases split it.
pub fn shares<const N: usize>(currents_ka: &[[f64; N]]) -> impl Iterator<Item = [f64; N]> {
    let (mut least_ka, mut ties) = ([f64::INFINITY; N], [0.0; N]);
    for phase_ka in currents_ka {
        least_ka =
            from_fn(|at| if phase_ka[at] < least_ka[at] { phase_ka[at] } else { least_ka[at] });
    }
    let bound_ka: [f64; N] = from_fn(|at| least_ka[at] + TIE * least_ka[at].abs());
    for phase_ka in currents_ka {
        ties = from_fn(|at| ties[at] + if phase_ka[at] <= bound_ka[at] { N as f64 } else { 0.0 });
    }
    let parts: [f64; N] = from_fn(|at| 1.0 / ties[at]);
    currents_ka.iter().map(move |phase_ka| {
        from_fn(|at| if phase_ka[at] <= bound_ka[at] { parts[at] } else { 0.0 })
    })
}
