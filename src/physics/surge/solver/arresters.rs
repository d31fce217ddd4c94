//! The three arresters of a node, which the line couples.

use super::clarke::Matrix;
use crate::physics::arrester::CurvePoint;
use crate::physics::waves::clamp::Clamp;
use crate::physics::waves::lanes::{Lanes, keep_lanes_whole};

/// The currents have settled once a sweep moves no voltage by more than this part of the first
/// point's.
const SETTLED: f64 = 1e-6;
/// The matrix is positive definite, so the sweeps converge: in five or so on a real line.
const MOST_SWEEPS: usize = 2000;

#[derive(Clone)]
pub struct Arresters {
    clamps: [Clamp; 3],
    /// What they see of the network, between the phases.
    seen_ohm: Matrix,
    settled_ka: f64,
}

impl Arresters {
    pub fn new(curve: &[CurvePoint], seen_ohm: Matrix) -> Self {
        let own_ohm = [0, 1, 2].map(|phase| seen_ohm[phase][phase].max(0.0));
        let first_kv = curve.first().map_or(0.0, |point| point.voltage_kv());
        Self {
            clamps: own_ohm.map(|ohm| Clamp::new(curve, ohm)),
            seen_ohm,
            settled_ka: SETTLED * first_kv / own_ohm.into_iter().fold(1.0, f64::max),
        }
    }

    /// Above 0 in the lanes where one of them conducts, whatever the network's impedance.
    #[inline(always)]
    pub fn conducting<const N: usize>(&self, [a, b, c]: [Lanes<N>; 3]) -> Lanes<N> {
        self.clamps[0].current_ka(a.abs().max(b.abs()).max(c.abs()))
    }

    /// From the phases' voltages without them, by sweeps of the closed form for one.
    #[inline(always)]
    pub fn currents_ka<const N: usize>(&self, open_kv: [Lanes<N>; 3]) -> [Lanes<N>; 3] {
        let mut currents_ka = [Lanes::ZERO; 3];
        for _ in 0..MOST_SWEEPS {
            let mut moved_ka = Lanes::ZERO;
            for (phase, [one, other]) in [(0, [1, 2]), (1, [2, 0]), (2, [0, 1])] {
                keep_lanes_whole();
                let row = &self.seen_ohm[phase];
                let coupled_kv = currents_ka[one] * row[one] + currents_ka[other] * row[other];
                let current_ka = self.clamps[phase].current_ka(open_kv[phase] - coupled_kv);
                // Phase a goes first, so the other two have already seen its move.
                if phase > 0 {
                    moved_ka = moved_ka.max((current_ka - currents_ka[phase]).abs());
                }
                currents_ka[phase] = current_ka;
            }
            if !moved_ka.any_above(Lanes::all(self.settled_ka)) {
                break;
            }
        }
        currents_ka
    }
}
