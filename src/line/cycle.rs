//! Which phase is the weakest at each point of the power-frequency cycle.

use super::input::{Line, Supply};
use super::result::PhaseStress;

/// Currents within this part of each other are a tie.
const TIE: f64 = 1e-9;

/// The phases' operating voltages at the middles of equal intervals of the cycle.
pub struct Cycle {
    pub intervals: usize,
    /// Interval by interval, one voltage for each phase.
    operating_kv: Vec<f64>,
}

impl Cycle {
    pub fn new(line: &Line, intervals: usize) -> Self {
        let step = std::f64::consts::TAU / intervals as f64;
        let mut operating_kv = vec![0.0; intervals * line.phases.len()];
        let half_step_deg = step.to_degrees() / 2.0;
        for (index, phase) in line.phases.iter().enumerate() {
            // sin(x + step) = 2 cos(step) sin(x) − sin(x − step) saves a sine for each interval.
            let factor = if phase.kind == Supply::Ac { 2.0 * step.cos() } else { 2.0 };
            let mut before_kv = phase.operating_kv(-half_step_deg);
            let mut now_kv = phase.operating_kv(half_step_deg);
            for voltage_kv in operating_kv[index..].iter_mut().step_by(line.phases.len()) {
                *voltage_kv = now_kv;
                (before_kv, now_kv) = (now_kv, factor * now_kv - before_kv);
            }
        }
        Self { intervals, operating_kv }
    }

    /// Calls `visit(phase, share, current_ka)` for the weakest phase of each interval, with the
    /// interval's share of the cycle. Tied phases split the share.
    pub fn visit_weakest(&self, phases: &[PhaseStress], mut visit: impl FnMut(usize, f64, f64)) {
        let limits: Vec<(f64, f64)> =
            phases.iter().map(|phase| (phase.critical_ka, phase.bias_ka_per_kv())).collect();
        let whole = 1.0 / self.intervals as f64;
        for operating_kv in self.operating_kv.chunks_exact(phases.len()) {
            let currents_ka =
                limits.iter().zip(operating_kv).map(|((ka, bias), kv)| ka - bias * kv);
            weakest(currents_ka, |phase, part, current_ka| visit(phase, whole * part, current_ka));
        }
    }
}

/// Calls `visit(index, part, current_ka)` for the least of some currents; a tie splits the whole.
pub fn weakest(
    currents_ka: impl Iterator<Item = f64> + Clone,
    mut visit: impl FnMut(usize, f64, f64),
) {
    let least_ka = currents_ka.clone().fold(f64::INFINITY, f64::min);
    let bound_ka = least_ka + TIE * least_ka.abs();
    let tied = currents_ka.enumerate().filter(|(_, current_ka)| *current_ka <= bound_ka);
    let part = match tied.clone().count() {
        1 => 1.0,
        count => 1.0 / count as f64,
    };
    tied.for_each(|(index, current_ka)| visit(index, part, current_ka));
}
