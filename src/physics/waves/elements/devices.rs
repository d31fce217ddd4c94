//! Arresters, insulators and footings, solved together behind the linear circuit that feeds them.
//!
//! At any step each is a straight line of voltage against current. The lines of those that conduct
//! and the circuit's resistances make one small system, whose solution is exact once every
//! arrester's current lies on the piece of its curve that was assumed.

use super::arrester::ArresterModel;
use super::footing::Footing;
use super::leader::Leader;
use crate::physics::waves::lanes::{Lanes, keep_lanes_whole};

const OPEN_OHM: f64 = 1e13;
/// Arcs in a loop would otherwise have no one solution.
const ARC_OHM: f64 = 1e-4;
/// A current may lie this part beyond its piece, so that rounding cannot rock it between two.
const SLACK: f64 = 1e-7;
/// For so many rounds all arresters change pieces at once, which is quick but could go in a
/// circle; after that, one at a time.
const BOLD_ROUNDS: usize = 8;
const MOST_ROUNDS: usize = 500;

#[derive(Clone, Copy, Debug)]
pub enum Device<'a> {
    Arrester(&'a ArresterModel),
    Insulator { length_m: f64, leader: Leader },
    Footing(Footing),
}

/// One device, in each lane.
#[derive(Clone, Debug)]
pub struct State<'a, const N: usize> {
    pub device: Device<'a>,
    /// The pair of terminals that it stands between.
    pub slot: usize,
    pub current_ka: Lanes<N>,
    /// Across an arrester less its lead.
    pub voltage_kv: Lanes<N>,
    /// The step at which its gap closed or its leader got across; infinite until then.
    pub closed_at: Lanes<N>,
    /// The part of an insulator that the leader has still to cross.
    pub left_m: Lanes<N>,
    earlier_ka: Lanes<N>,
    turn_on_ohm: Lanes<N>,
    /// The straight line in force, and the currents between which it holds.
    offset_kv: Lanes<N>,
    slope_ohm: Lanes<N>,
    range_ka: [Lanes<N>; 2],
    conducts: bool,
}

#[derive(Clone, Debug)]
pub struct Devices<'a, const N: usize> {
    pub states: Vec<State<'a, N>>,
    /// How each slot's voltage falls with the current through each, row by row.
    slot_ohm: &'a [f64],
    step_us: f64,
    /// For each slot, the voltage below which none of its idle devices stirs.
    stirring_kv: Vec<Lanes<N>>,
    open_kv: Vec<Lanes<N>>,
    /// The states that conduct in some lane.
    pub conducting: Vec<usize>,
    /// Their system as L D Lᵀ, row by row, with the inverse of D on the diagonal.
    factors: Vec<Lanes<N>>,
    unknowns: Vec<Lanes<N>>,
    is_stale: bool,
}

impl<'a, const N: usize> Devices<'a, N> {
    /// Each device comes with its slot.
    pub fn new(
        devices: impl IntoIterator<Item = (usize, Device<'a>)>,
        slot_ohm: &'a [f64],
        step_us: f64,
    ) -> Self {
        let slots = slot_ohm.len().isqrt();
        let mut new = Self {
            states: devices.into_iter().map(|(slot, device)| State::new(slot, device)).collect(),
            slot_ohm,
            step_us,
            stirring_kv: vec![Lanes::ZERO; slots],
            open_kv: vec![Lanes::ZERO; slots],
            conducting: Vec::new(),
            factors: Vec::new(),
            unknowns: Vec::new(),
            is_stale: true,
        };
        new.take_stock();
        new
    }

    /// Takes the slots' voltages with no current through any device, and leaves the true ones.
    /// Says whether any conducts.
    #[inline(always)]
    pub fn step(&mut self, step: usize, voltages_kv: &mut [Lanes<N>]) -> bool {
        if self.conducting.is_empty() && !self.stirs(voltages_kv) {
            return false;
        }
        self.settle(voltages_kv);
        let mut has_changed = false;
        for state in &mut self.states {
            let own_ohm = self.slot_ohm[state.slot * (voltages_kv.len() + 1)];
            has_changed |= state.remember(
                step,
                voltages_kv[state.slot],
                own_ohm,
                self.step_us,
                &mut self.is_stale,
            );
        }
        if has_changed {
            self.take_stock();
        }
        !self.conducting.is_empty()
    }

    #[inline(always)]
    fn stirs(&self, voltages_kv: &[Lanes<N>]) -> bool {
        let mut excess_kv = Lanes::ZERO;
        for (voltage_kv, &stirring_kv) in voltages_kv.iter().zip(&self.stirring_kv) {
            keep_lanes_whole();
            excess_kv = excess_kv.max(voltage_kv.abs() - stirring_kv);
        }
        excess_kv.any_above(Lanes::ZERO)
    }

    /// Lists those that conduct, and what would stir the others.
    #[inline(always)]
    fn take_stock(&mut self) {
        self.stirring_kv.fill(Lanes::all(f64::INFINITY));
        self.conducting.clear();
        for (index, state) in self.states.iter().enumerate() {
            self.stirring_kv[state.slot] = self.stirring_kv[state.slot].min(state.stirring_kv());
            if state.conducts {
                self.conducting.push(index);
            }
        }
    }

    #[inline(always)]
    fn settle(&mut self, voltages_kv: &mut [Lanes<N>]) {
        let slots = voltages_kv.len();
        for (open_kv, &voltage_kv) in self.open_kv.iter_mut().zip(&*voltages_kv) {
            keep_lanes_whole();
            *open_kv = voltage_kv;
        }
        for round in 0..MOST_ROUNDS {
            self.solve(voltages_kv);
            let (mut has_moved, mut has_woken) = (false, false);
            let mut unknowns = self.unknowns.iter();
            for state in &mut self.states {
                let current_ka = if state.conducts { unknowns.next() } else { None };
                let Device::Arrester(model) = state.device else { continue };
                let (voltage_kv, current_ka) = (voltages_kv[state.slot], current_ka.copied());
                if state.is_off_its_piece(model, voltage_kv, current_ka)
                    && (round < BOLD_ROUNDS || !has_moved)
                    && round + 1 < MOST_ROUNDS
                {
                    let own_ohm = self.slot_ohm[state.slot * (slots + 1)];
                    state.find_piece(
                        model,
                        voltage_kv + current_ka.unwrap_or(Lanes::ZERO) * own_ohm,
                        own_ohm,
                    );
                    (has_moved, has_woken) =
                        (true, has_woken | !std::mem::replace(&mut state.conducts, true));
                }
            }
            if !has_moved {
                break;
            } else if has_woken {
                self.take_stock();
            }
            self.is_stale = true;
        }
        for (&index, &current_ka) in self.conducting.iter().zip(&self.unknowns) {
            self.states[index].carry(current_ka, voltages_kv);
        }
    }

    /// The currents on the present straight lines, and the voltages that they leave.
    #[inline(always)]
    fn solve(&mut self, voltages_kv: &mut [Lanes<N>]) {
        let (count, slots) = (self.conducting.len(), voltages_kv.len());
        if std::mem::take(&mut self.is_stale) {
            self.factorise();
        }
        for (row, &index) in self.conducting.iter().enumerate() {
            let state = &self.states[index];
            let mut sum = self.open_kv[state.slot] - state.offset_kv + state.lead_history_kv();
            for (&factor, &known) in self.factors[row * count..].iter().zip(&self.unknowns[..row]) {
                keep_lanes_whole();
                sum = sum - factor * known;
            }
            self.unknowns[row] = sum;
        }
        for row in (0..count).rev() {
            let mut sum = self.unknowns[row] * self.factors[row * (count + 1)];
            for later in row + 1..count {
                keep_lanes_whole();
                sum = sum - self.factors[later * count + row] * self.unknowns[later];
            }
            self.unknowns[row] = sum;
        }
        for ((voltage_kv, &open_kv), row_ohm) in
            voltages_kv.iter_mut().zip(&self.open_kv).zip(self.slot_ohm.chunks_exact(slots))
        {
            let mut sum_kv = open_kv;
            for (&index, &current_ka) in self.conducting.iter().zip(&self.unknowns) {
                keep_lanes_whole();
                sum_kv = sum_kv - current_ka * row_ohm[self.states[index].slot];
            }
            *voltage_kv = sum_kv;
        }
    }

    /// The matrix is positive definite, so it needs no pivoting.
    #[inline(always)]
    fn factorise(&mut self) {
        let (count, slots) = (self.conducting.len(), self.open_kv.len());
        self.factors.resize(count * count, Lanes::ZERO);
        self.unknowns.resize(count, Lanes::ZERO);
        for (row, &index) in self.conducting.iter().enumerate() {
            let state = &self.states[index];
            let row_ohm = &self.slot_ohm[state.slot * slots..][..slots];
            let mut diagonal_ohm = state.slope_ohm + state.series_ohm() + row_ohm[state.slot];
            for column in 0..row {
                let mut entry_ohm = Lanes::all(row_ohm[self.states[self.conducting[column]].slot]);
                for (&factor, &earlier_ohm) in
                    self.factors[column * count..].iter().zip(&self.unknowns[..column])
                {
                    keep_lanes_whole();
                    entry_ohm = entry_ohm - factor * earlier_ohm;
                }
                let factor = entry_ohm * self.factors[column * (count + 1)];
                (self.unknowns[column], self.factors[row * count + column]) = (entry_ohm, factor);
                diagonal_ohm = diagonal_ohm - factor * entry_ohm;
            }
            self.factors[row * (count + 1)] = Lanes::all(1.0) / diagonal_ohm;
        }
    }
}

impl<'a, const N: usize> State<'a, N> {
    fn new(slot: usize, device: Device<'a>) -> Self {
        let mut state = Self {
            device,
            slot,
            current_ka: Lanes::ZERO,
            voltage_kv: Lanes::ZERO,
            closed_at: Lanes::all(f64::INFINITY),
            left_m: Lanes::ZERO,
            earlier_ka: Lanes::ZERO,
            turn_on_ohm: Lanes::ZERO,
            offset_kv: Lanes::ZERO,
            slope_ohm: Lanes::all(OPEN_OHM),
            range_ka: [Lanes::ZERO; 2],
            conducts: false,
        };
        match device {
            Device::Arrester(model) => {
                state.turn_on_ohm = Lanes::all(model.resting_ohm());
                state.closed_at =
                    Lanes::all(if model.sparkover_kv > 0.0 { f64::INFINITY } else { 0.0 });
            }
            Device::Insulator { length_m, .. } => state.left_m = Lanes::all(length_m),
            Device::Footing(footing) => {
                (state.slope_ohm, state.conducts) = (Lanes::all(footing.resistance_ohm), true)
            }
        }
        state
    }

    /// The first value in the lanes where it is still open, and the second in the others.
    #[inline(always)]
    fn while_open(&self, open: Lanes<N>, closed: Lanes<N>) -> Lanes<N> {
        self.closed_at.where_above(Lanes::all(f64::MAX), open, closed)
    }

    #[inline(always)]
    fn stirring_kv(&self) -> Lanes<N> {
        match self.device {
            Device::Arrester(model) => self.while_open(
                Lanes::all(model.sparkover_kv),
                Lanes::all(model.onset_kv().min(model.stirring_kv())),
            ),
            Device::Insulator { leader, .. } => {
                self.while_open(self.left_m * leader.gradient_kv_per_m, Lanes::all(f64::INFINITY))
            }
            Device::Footing(_) => Lanes::ZERO,
        }
    }

    /// A lead follows Gear's second-order rule, which does not ring when the current stops.
    #[inline(always)]
    fn series_ohm(&self) -> Lanes<N> {
        if let Device::Arrester(model) = self.device {
            self.turn_on_ohm + 1.5 * model.lead_ohm
        } else {
            Lanes::ZERO
        }
    }

    #[inline(always)]
    fn lead_history_kv(&self) -> Lanes<N> {
        match self.device {
            Device::Arrester(model) => {
                (self.current_ka * 2.0 - self.earlier_ka * 0.5) * model.lead_ohm
            }
            _ => Lanes::ZERO,
        }
    }

    #[inline(always)]
    fn is_off_its_piece(
        &self,
        model: &ArresterModel,
        voltage_kv: Lanes<N>,
        current_ka: Option<Lanes<N>>,
    ) -> bool {
        match current_ka {
            Some(current_ka) => (self.range_ka[0] - current_ka)
                .max(current_ka - self.range_ka[1])
                .any_above(Lanes::ZERO),
            None => self
                .while_open(Lanes::ZERO, voltage_kv.abs())
                .any_above(Lanes::all(model.onset_kv())),
        }
    }

    /// The piece on which it would work if the other currents stayed as they are.
    #[inline(always)]
    fn find_piece(&mut self, model: &ArresterModel, open_kv: Lanes<N>, own_ohm: f64) {
        let (drive_kv, feed_ohm) = (open_kv + self.lead_history_kv(), self.series_ohm() + own_ohm);
        let size_kv = self.while_open(Lanes::ZERO, drive_kv.abs());
        let leak_ka = self.while_open(
            Lanes::all(f64::MAX / 2.0),
            Lanes::all(model.onset_kv().max(1e-6) / OPEN_OHM),
        );
        let (mut offset_kv, mut slope_ohm) = (Lanes::ZERO, Lanes::all(OPEN_OHM));
        let (mut least_ka, mut most_ka) = (leak_ka * -1.0, leak_ka);
        for (index, pair) in model.points.windows(2).enumerate() {
            let [[low_kv, low_ka], [high_kv, high_ka]] = [pair[0], pair[1]];
            let start_kv = feed_ohm * low_ka + low_kv;
            if !size_kv.any_above(start_kv) {
                break;
            }
            let ohm = (high_kv - low_kv) / (high_ka - low_ka);
            let end_ka = if index + 2 == model.points.len() { f64::MAX / 2.0 } else { high_ka };
            offset_kv = size_kv.where_above(start_kv, Lanes::all(low_kv - ohm * low_ka), offset_kv);
            slope_ohm = size_kv.where_above(start_kv, Lanes::all(ohm), slope_ohm);
            least_ka =
                size_kv.where_above(start_kv, Lanes::all(low_ka * (1.0 - SLACK) - 1e-10), least_ka);
            most_ka = size_kv.where_above(start_kv, Lanes::all(end_ka), most_ka);
        }
        let sign = Lanes::all(1.0).with_sign_of(drive_kv);
        let ends_ka = [least_ka * sign, most_ka * (1.0 + SLACK) * sign];
        (self.offset_kv, self.slope_ohm) = (offset_kv * sign, slope_ohm);
        self.range_ka = [ends_ka[0].min(ends_ka[1]), ends_ka[0].max(ends_ka[1])];
    }

    /// Takes the current of this step.
    #[inline(always)]
    fn carry(&mut self, current_ka: Lanes<N>, voltages_kv: &[Lanes<N>]) {
        let lead_kv = current_ka * (self.series_ohm() - self.turn_on_ohm) - self.lead_history_kv();
        self.voltage_kv = voltages_kv[self.slot] - lead_kv;
        (self.earlier_ka, self.current_ka) = (self.current_ka, current_ka);
    }

    /// Carries its memory on to the next step, and says whether it now stirs at another voltage
    /// or has begun or ceased to conduct.
    #[inline(always)]
    fn remember(
        &mut self,
        step: usize,
        voltage_kv: Lanes<N>,
        own_ohm: f64,
        step_us: f64,
        is_stale: &mut bool,
    ) -> bool {
        let now = Lanes::all(step as f64);
        match self.device {
            Device::Footing(footing) => {
                let next_ka = self.current_ka * 2.0 - self.earlier_ka;
                self.slope_ohm = Lanes::all(footing.resistance_ohm)
                    / Footing::divisor(next_ka, Lanes::all(footing.per_onset_ka));
                *is_stale = true;
                false
            }
            Device::Insulator { leader, .. } => {
                if !voltage_kv.abs().any_above(self.stirring_kv()) {
                    return false;
                }
                self.left_m =
                    self.left_m - leader.speed_m_per_us(voltage_kv, self.left_m) * step_us;
                if self
                    .while_open(Lanes::ZERO, Lanes::all(-1.0))
                    .any_above(self.left_m.max(Lanes::all(-0.5)))
                {
                    // The arc stands from the next step on.
                    self.closed_at = self.closed_at.min(self.left_m.where_above(
                        Lanes::ZERO,
                        self.closed_at,
                        now,
                    ));
                    self.slope_ohm = self.while_open(Lanes::all(OPEN_OHM), Lanes::all(ARC_OHM));
                    (self.conducts, *is_stale) = (true, true);
                }
                true
            }
            Device::Arrester(model) => {
                if model.turn_on_kv.is_some() {
                    self.turn_on(
                        model,
                        if self.conducts { self.voltage_kv } else { voltage_kv },
                        own_ohm,
                        step_us,
                    );
                    *is_stale |= self.conducts;
                }
                let sparks = self
                    .while_open(voltage_kv.abs(), Lanes::ZERO)
                    .any_above(Lanes::all(model.sparkover_kv));
                if sparks {
                    let fired_at = voltage_kv.abs().where_above(
                        Lanes::all(model.sparkover_kv),
                        now,
                        self.closed_at,
                    );
                    self.closed_at = self.closed_at.min(fired_at);
                    // No current lies in this range, so the piece is found anew.
                    self.range_ka = [Lanes::all(1.0), Lanes::all(-1.0)];
                }
                let rests = self.conducts
                    && !self
                        .current_ka
                        .abs()
                        .max(self.earlier_ka.abs())
                        .any_above(Lanes::all(1e-9))
                    && !Lanes::all(OPEN_OHM).any_above(self.slope_ohm);
                if rests {
                    (self.conducts, self.current_ka, self.earlier_ka, *is_stale) =
                        (false, Lanes::ZERO, Lanes::ZERO, true);
                }
                sparks || rests
            }
        }
    }

    /// The delay of conduction rests while a gap is open.
    fn turn_on(&mut self, model: &ArresterModel, voltage_kv: Lanes<N>, own_ohm: f64, step_us: f64) {
        let source_ohm = own_ohm + 1.5 * model.lead_ohm;
        for lane in (0..N).filter(|&lane| {
            self.closed_at.0[lane].is_finite() && voltage_kv.0[lane].abs() > model.stirring_kv()
        }) {
            let ohm = &mut self.turn_on_ohm.0[lane];
            *ohm = model.turned_on_ohm(
                *ohm,
                voltage_kv.0[lane],
                self.current_ka.0[lane],
                source_ohm,
                step_us,
            );
        }
    }
}
