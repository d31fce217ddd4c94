//! One step of an island of any nodes, branches and devices.

use super::island::{General, Terminals};
use super::rows::Rows;
use crate::physics::waves::elements::{Device, Devices};
use crate::physics::waves::lanes::{Lanes, keep_lanes_whole};

pub struct GeneralRun<'a, const N: usize> {
    pub island: &'a General,
    pub devices: Devices<'a, N>,
    bias_kv: Vec<Lanes<N>>,
    histories_ka: Vec<Lanes<N>>,
    injected_ka: Vec<Lanes<N>>,
    voltages_kv: Vec<Lanes<N>>,
    slots_kv: Vec<Lanes<N>>,
}

#[inline(always)]
fn across<const N: usize>(values: &[Lanes<N>], (from, to): Terminals) -> Lanes<N> {
    match to {
        Some(to) => values[from] - values[to],
        None => values[from],
    }
}

impl<'a, const N: usize> GeneralRun<'a, N> {
    /// `bias_kv` is for each node of the circuit.
    pub fn new(island: &'a General, bias_kv: &[Lanes<N>], step_us: f64) -> Self {
        let zeros = |count: usize| vec![Lanes::ZERO; count];
        let devices = island.devices.iter().map(|(_, owned, _)| owned.device()).enumerate();
        Self {
            island,
            devices: Devices::new(devices, &island.slot_ohm, step_us),
            bias_kv: island.nodes.iter().map(|&node| bias_kv[node]).collect(),
            histories_ka: zeros(island.branches.len()),
            injected_ka: zeros(island.nodes.len()),
            voltages_kv: zeros(island.nodes.len()),
            slots_kv: zeros(island.devices.len()),
        }
    }

    /// Turns the currents in its nodes' rows, at one place of the block, into their voltages.
    #[inline(always)]
    pub fn step(&mut self, rows: &mut Rows, place: usize, step: usize) {
        for (injected_ka, &node) in self.injected_ka.iter_mut().zip(&self.island.nodes) {
            keep_lanes_whole();
            *injected_ka = Lanes(rows.nodes.of_mut(node)[place]);
        }
        self.add_histories();
        let size = self.voltages_kv.len();
        for (voltage_kv, row_ohm) in
            self.voltages_kv.iter_mut().zip(self.island.inverse_ohm.chunks_exact(size))
        {
            let mut sum_kv = Lanes::ZERO;
            for (&ohm, &injected_ka) in row_ohm.iter().zip(&self.injected_ka) {
                keep_lanes_whole();
                sum_kv += injected_ka * ohm;
            }
            *voltage_kv = sum_kv;
        }
        if !self.slots_kv.is_empty() {
            self.solve_devices(rows, place, step);
        }
        self.renew_histories();
        for (voltage_kv, &node) in self.voltages_kv.iter().zip(&self.island.nodes) {
            keep_lanes_whole();
            rows.nodes.of_mut(node)[place] = voltage_kv.0;
        }
    }

    #[inline(always)]
    fn add_histories(&mut self) {
        for (branch, &history_ka) in self.island.branches.iter().zip(&self.histories_ka) {
            let drawn_ka = match branch.conducts_bias {
                true => history_ka + self.bias_kv[branch.from] * branch.per_ohm,
                false => history_ka,
            };
            self.injected_ka[branch.from] = self.injected_ka[branch.from] - drawn_ka;
            if let Some(to) = branch.to {
                self.injected_ka[to] += drawn_ka;
            }
        }
    }

    #[inline(always)]
    fn renew_histories(&mut self) {
        for (branch, history_ka) in self.island.branches.iter().zip(&mut self.histories_ka) {
            let mut voltage_kv = across(&self.voltages_kv, (branch.from, branch.to));
            if branch.conducts_bias {
                voltage_kv += self.bias_kv[branch.from];
            }
            *history_ka = voltage_kv * branch.from_voltage + *history_ka * branch.from_history;
        }
    }

    #[inline(always)]
    fn solve_devices(&mut self, rows: &mut Rows, place: usize, step: usize) {
        for (slot_kv, &(ends, ..)) in self.slots_kv.iter_mut().zip(&self.island.devices) {
            *slot_kv = across(&self.voltages_kv, ends) + across(&self.bias_kv, ends);
        }
        self.devices.step(step, &mut self.slots_kv);
        for &index in &self.devices.conducting {
            let response_ohm = &self.island.response_ohm[index * self.voltages_kv.len()..];
            for (voltage_kv, &ohm) in self.voltages_kv.iter_mut().zip(response_ohm) {
                keep_lanes_whole();
                *voltage_kv = *voltage_kv - self.devices.states[index].current_ka * ohm;
            }
        }
        for (state, &(.., index)) in self.devices.states.iter().zip(&self.island.devices) {
            if let Device::Arrester(_) = state.device {
                rows.arresters_ka.of_mut(index)[place] = state.current_ka.0;
                rows.arresters_kv.of_mut(index)[place] = state.voltage_kv.0;
            }
        }
    }
}
