//! One tower of a row, under eight strokes side by side.

use super::model::{Model, Shape, Tap};
use crate::physics::waves::elements::{ArresterModel, Device, Devices, Duty, Footing};
use crate::physics::waves::lanes::{Pack, WIDTH, keep_lanes_whole};
use crate::physics::waves::spare::Packs;

/// A trace leaves out voltages under this part of that at which a leader starts.
pub const TRACED_PART: f64 = 0.35;

/// What becomes of the insulators.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Insulators {
    /// Their leaders grow, and they flash over.
    Flash,
    /// They hold, and their voltages are kept.
    Traced,
}

/// A tower as it stands in a row.
#[derive(Clone, Debug)]
pub struct Site<'a> {
    pub shape: &'a Shape,
    /// For each lane; the last serves any that are left.
    pub footings: &'a [Footing],
    /// For each phase; none at all where it is empty.
    pub arresters: &'a [Option<&'a ArresterModel>],
    /// To the next site.
    pub span_steps: usize,
}

pub struct Tower<'a> {
    pub shape: &'a Shape,
    pub devices: Devices<'a, WIDTH>,
    /// For each of the devices.
    pub duties: Vec<Duty<WIDTH>>,
    /// For each phase: from the crossarm to it, with the operating voltage.
    pub insulators_kv: Vec<Pack>,
    pub top_kv: Pack,
    /// For each phase: the sizes of those voltages, at the steps where one could feed a leader.
    pub traces_kv: Vec<Packs>,
    /// The waves that have left the top and the foot, in rings whose length is a power of two.
    down_kv: Vec<Pack>,
    up_kv: Vec<Pack>,
    footing_ohm: Pack,
    per_onset_ka: Pack,
    /// The conductance of the tower and its footing in series, at the last step.
    foot_per_ohm: Pack,
}

impl<'a> Tower<'a> {
    pub fn new(model: &Model, site: &Site<'a>, insulators: Insulators, keeps_duties: bool) -> Self {
        let (shape, leader) = (site.shape, model.leader);
        let gaps =
            shape.gaps_m.iter().map(|&length_m| Device::Insulator { length_m, leader }).enumerate();
        let arresters = site
            .arresters
            .iter()
            .enumerate()
            .filter_map(|(phase, &model)| Some((phase, Device::Arrester(model?))));
        let devices = gaps.filter(|_| insulators == Insulators::Flash).chain(arresters);
        let devices = Devices::new(devices, &shape.insulator_ohm, model.step_us);
        let ring = vec![Pack::ZERO; (shape.cells + 1).next_power_of_two()];
        let footing_ohm = Pack::of(site.footings, |footing| footing.resistance_ohm);
        Self {
            shape,
            duties: vec![Duty::NONE; if keeps_duties { devices.states.len() } else { 0 }],
            devices,
            insulators_kv: vec![Pack::ZERO; shape.taps.len()],
            top_kv: Pack::ZERO,
            traces_kv: shape
                .taps
                .iter()
                .filter(|_| insulators == Insulators::Traced)
                .map(|_| Packs::to_grow())
                .collect(),
            down_kv: ring.clone(),
            up_kv: ring,
            footing_ohm,
            per_onset_ka: Pack::of(site.footings, |footing| footing.per_onset_ka),
            foot_per_ohm: Pack::all(1.0) / (footing_ohm + shape.tower_ohm),
        }
    }

    /// Takes the waves that arrive from each side on each conductor, and leaves those that go on.
    #[inline(always)]
    pub fn step(
        &mut self,
        model: &Model,
        operating_kv: &[Pack],
        step: usize,
        waves_kv: [&mut [Pack]; 2],
    ) {
        let [rightward_kv, leftward_kv] = waves_kv;
        let (shape, to_wire_ohm) = (self.shape, &model.span_ohm[..model.conductors]);
        let at_top_kv = self.up_kv[self.ring(step, shape.cells)];
        let wire_kv = rightward_kv[0] + leftward_kv[0];
        // Half of each current goes each way.
        let mut half_ka = (at_top_kv * 2.0 - wire_kv) * (shape.top_per_ohm / 2.0);
        self.top_kv = wire_kv + half_ka * to_wire_ohm[0];
        for (phase, &tap) in shape.taps.iter().enumerate() {
            keep_lanes_whole();
            let phase_kv =
                rightward_kv[phase + 1] + leftward_kv[phase + 1] + half_ka * to_wire_ohm[phase + 1];
            self.insulators_kv[phase] =
                self.crossarm_kv(step, tap) - phase_kv - operating_kv[phase];
        }
        if !self.devices.states.is_empty() && self.devices.step(step, &mut self.insulators_kv) {
            half_ka += self.conduct(model, step, [&mut *rightward_kv, &mut *leftward_kv]);
            self.top_kv =
                (rightward_kv[0] + leftward_kv[0] + wire_kv) * 0.5 + half_ka * to_wire_ohm[0];
        }
        for ((rightward_kv, leftward_kv), &ohm) in
            rightward_kv.iter_mut().zip(leftward_kv).zip(to_wire_ohm)
        {
            keep_lanes_whole();
            let launched_kv = half_ka * ohm;
            (*rightward_kv, *leftward_kv) =
                (*rightward_kv + launched_kv, *leftward_kv + launched_kv);
        }
        if shape.cells > 0 {
            let now = self.ring(step, 0);
            self.up_kv[now] = self.reflected_at_foot_kv(self.down_kv[self.ring(step, shape.cells)]);
            self.down_kv[now] = self.top_kv - at_top_kv;
        }
        self.trace(model);
    }

    /// The place of the wave that set out so many steps ago.
    #[inline(always)]
    fn ring(&self, step: usize, ago: usize) -> usize {
        step.wrapping_sub(ago) & (self.down_kv.len() - 1)
    }

    #[inline(always)]
    fn cell_kv(&self, step: usize, cell: usize) -> Pack {
        match cell {
            0 => self.top_kv,
            _ => {
                self.down_kv[self.ring(step, cell)]
                    + self.up_kv[self.ring(step, self.shape.cells - cell)]
            }
        }
    }

    #[inline(always)]
    fn crossarm_kv(&self, step: usize, tap: Tap) -> Pack {
        let upper_kv = self.cell_kv(step, tap.cell);
        if tap.part == 0.0 {
            upper_kv
        } else {
            upper_kv + (self.cell_kv(step, tap.cell + 1) - upper_kv) * tap.part
        }
    }

    /// Takes the currents of arresters and arcs from the crossarms to the phases. Gives half of
    /// what they add to the current into the wires.
    #[inline(always)]
    fn conduct(
        &mut self,
        model: &Model,
        step: usize,
        [rightward_kv, leftward_kv]: [&mut [Pack]; 2],
    ) -> Pack {
        let (shape, mut into_wire_ka) = (self.shape, Pack::ZERO);
        for place in 0..self.devices.conducting.len() {
            let index = self.devices.conducting[place];
            let state = &self.devices.states[index];
            let (phase, half_ka) = (state.slot, state.current_ka * 0.5);
            if let Some(duty) = self.duties.get_mut(index) {
                duty.add(state.current_ka, state.voltage_kv);
            }
            into_wire_ka = into_wire_ka - half_ka * shape.drains[phase];
            let row_ohm = &model.span_ohm[(phase + 1) * model.conductors..];
            for ((rightward_kv, leftward_kv), &ohm) in
                rightward_kv.iter_mut().zip(&mut *leftward_kv).zip(row_ohm)
            {
                keep_lanes_whole();
                (*rightward_kv, *leftward_kv) =
                    (*rightward_kv + half_ka * ohm, *leftward_kv + half_ka * ohm);
            }
            let Tap { cell, part } = shape.taps[phase];
            for (cell, share) in [(cell, 1.0 - part), (cell + 1, part)] {
                if cell > 0 && share > 0.0 {
                    let (down, up) = (self.ring(step, cell), self.ring(step, shape.cells - cell));
                    let drawn_kv = half_ka * (-share * shape.tower_ohm);
                    self.down_kv[down] += drawn_kv;
                    self.up_kv[up] += drawn_kv;
                }
            }
        }
        into_wire_ka
    }

    /// The resistance is that at the current which the last step's resistance would let through.
    #[inline(always)]
    fn reflected_at_foot_kv(&mut self, arriving_kv: Pack) -> Pack {
        let (open_kv, tower_ohm) = (arriving_kv * 2.0, self.shape.tower_ohm);
        let divisor = Footing::divisor(open_kv * self.foot_per_ohm, self.per_onset_ka);
        self.foot_per_ohm = divisor / (divisor * tower_ohm + self.footing_ohm);
        arriving_kv - open_kv * self.foot_per_ohm * tower_ohm
    }

    #[inline(always)]
    fn trace(&mut self, model: &Model) {
        let gaps = self.insulators_kv.iter().zip(&self.shape.gaps_m);
        for (trace_kv, (voltage_kv, gap_m)) in self.traces_kv.iter_mut().zip(gaps) {
            if voltage_kv
                .abs()
                .any_above(Pack::all(TRACED_PART * model.leader.gradient_kv_per_m * gap_m))
            {
                trace_kv.push(voltage_kv.abs());
            }
        }
    }
}
