//! The breaker, whose poles stand differently in each of the operations that run side by side.

use super::arresters::Arresters;
use super::clarke::{Matrix, Three, between_phases, matrix, product, to_modes, to_phases};
use crate::base::error::{Error, Result};
use crate::base::math::invert;
use crate::physics::arrester::CurvePoint;
use crate::physics::waves::lanes::{Lanes, Pack, WIDTH};

/// A pole is open, closed through its resistor, or closed: it has made 0, 1 or 2 contacts.
const PLACE_VALUES: [usize; 3] = [1, 3, 9];
const STATES: usize = 27;

/// The network at the breaker, with its poles in one state.
#[derive(Clone)]
struct State {
    /// From the voltages across the poles, were they open, to their currents.
    admittance_s: Matrix,
    arresters: Option<Arresters>,
}

#[derive(Clone)]
pub struct Breaker {
    states: Vec<State>,
    state_of_lane: [usize; WIDTH],
    admittance_s: [Three; 3],
}

impl Breaker {
    /// Between impedances in the modes, with the curve of any arresters on its line side.
    pub fn new(
        bus_ohm: [f64; 3],
        line_ohm: [f64; 3],
        resistor_ohm: f64,
        curve: Option<&[CurvePoint]>,
    ) -> Result<Self> {
        let (bus_ohm, line_ohm) = (between_phases(bus_ohm), between_phases(line_ohm));
        let state = |code: usize| {
            let contacts = PLACE_VALUES.map(|value| code / value % 3);
            let closed = |row: usize, column: usize| contacts[row] > 0 && contacts[column] > 0;
            let loop_ohm = matrix(|row, column| {
                let own = f64::from(row == column);
                let inserted_ohm = if contacts[row] == 1 { own * resistor_ohm } else { 0.0 };
                let ohm = bus_ohm[row][column] + line_ohm[row][column] + inserted_ohm;
                if closed(row, column) { ohm } else { own }
            });
            let inverse = invert(loop_ohm.as_flattened(), 3)?;
            let admittance_s =
                matrix(|row, column| f64::from(closed(row, column)) * inverse[3 * row + column]);
            let relief_ohm = product(&product(&line_ohm, &admittance_s), &line_ohm);
            let seen_ohm = matrix(|row, column| line_ohm[row][column] - relief_ohm[row][column]);
            Some(State {
                admittance_s,
                arresters: curve.map(|curve| Arresters::new(curve, seen_ohm)),
            })
        };
        let states = (0..STATES).map(state).collect::<Option<_>>();
        Ok(Self {
            states: states.ok_or_else(|| Error::at("source", "its circuit has no solution"))?,
            state_of_lane: [0; WIDTH],
            admittance_s: [[Pack::ZERO; 3]; 3],
        })
    }

    /// Makes the next of a pole's two contacts.
    pub fn make_contact(&mut self, lane: usize, pole: usize) {
        self.state_of_lane[lane] += PLACE_VALUES[pole];
        let state = &self.states[self.state_of_lane[lane]];
        let entries = self.admittance_s.as_flattened_mut().iter_mut();
        entries.zip(state.admittance_s.as_flattened()).for_each(|(all, &own)| all.0[lane] = own);
    }

    /// From the voltages on its two sides were it open; all in modes.
    #[inline(always)]
    pub fn currents_ka(&self, bus_kv: Three, line_kv: Three) -> Three {
        let [a, b, c] =
            to_phases([bus_kv[0] - line_kv[0], bus_kv[1] - line_kv[1], bus_kv[2] - line_kv[2]]);
        let [one, two, three] = &self.admittance_s;
        to_modes([
            one[0] * a + one[1] * b + one[2] * c,
            two[0] * a + two[1] * b + two[2] * c,
            three[0] * a + three[1] * b + three[2] * c,
        ])
    }

    /// Of the arresters on its line side, in phases; `None` where none conducts.
    #[inline(always)]
    pub fn arrester_currents_ka(&self, open_kv: Three) -> Option<Three> {
        let conducting = self.states[0].arresters.as_ref()?.conducting(open_kv);
        if !conducting.any_above(Pack::ZERO) {
            return None;
        }
        let mut currents_ka = [Pack::ZERO; 3];
        // Lanes whose poles stand alike are solved together; most of the time that is all of them.
        let mut is_left = conducting.0.map(|current_ka| current_ka > 0.0);
        while let Some(first) = is_left.iter().position(|&left| left) {
            let state = self.state_of_lane[first];
            let alike = Lanes(self.state_of_lane.map(|own| f64::from(own == state)));
            let [a, b, c] = open_kv;
            let found_ka = self.states[state].arresters.as_ref()?.currents_ka([
                a * alike,
                b * alike,
                c * alike,
            ]);
            for phase in 0..3 {
                currents_ka[phase] += found_ka[phase];
            }
            is_left.iter_mut().zip(alike.0).for_each(|(left, alike)| *left &= alike == 0.0);
        }
        Some(currents_ka)
    }
}
