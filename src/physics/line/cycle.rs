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
    shares: Vec<[f64; N]>,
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
            shares: vec![[0.0; N]; line.phases.len()],
        }
    }

    /// For each phase, in each interval: its share of the cycle, which is 0 unless it is the
    /// weakest there, and its critical current.
    #[inline(always)]
    pub fn weakest(
        &mut self,
        phases: &[PhaseStress],
    ) -> impl Iterator<Item = (&[f64; N], &[f64; N])> + use<'_, N> {
        for ((currents_ka, operating_kv), phase) in
            self.currents_ka.iter_mut().zip(&self.operating_kv).zip(phases)
        {
            // Finite, so that a share of 0 times it is 0.
            let (critical_ka, bias_ka_per_kv) =
                (phase.critical_ka.min(1e100), phase.bias_ka_per_kv());
            // In place, since a loop that reads one array and writes another stays scalar.
            *currents_ka = *operating_kv;
            currents_ka.iter_mut().for_each(|value| *value = critical_ka - bias_ka_per_kv * *value);
        }
        share_out(&self.currents_ka, &mut self.shares);
        self.shares.iter().zip(&self.currents_ka)
    }
}

/// Each of `N` equal parts goes to the phase with the least current; tied phases split it.
#[inline(always)]
pub fn share_out<const N: usize>(currents_ka: &[[f64; N]], shares: &mut [[f64; N]]) {
    let (mut bounds_ka, mut claims) = ([f64::INFINITY; N], [0.0; N]);
    for phase_ka in currents_ka {
        for (least_ka, &current_ka) in bounds_ka.iter_mut().zip(phase_ka) {
            *least_ka = if current_ka < *least_ka { current_ka } else { *least_ka };
        }
    }
    bounds_ka.iter_mut().for_each(|least_ka| *least_ka += TIE * least_ka.abs());
    for (phase_ka, phase_shares) in currents_ka.iter().zip(&mut *shares) {
        for at in 0..N {
            let weakest = if phase_ka[at] <= bounds_ka[at] { 1.0 } else { 0.0 };
            phase_shares[at] = weakest * (1.0 / N as f64);
            claims[at] += weakest;
        }
    }
    // Ties are rare, and these divisions are slow.
    if claims != [1.0; N] {
        for phase_shares in shares {
            phase_shares.iter_mut().zip(&claims).for_each(|(share, tied)| *share /= tied);
        }
    }
}
