//! The source, the breaker and the line together, taken through one step.

use super::breaker::Breaker;
use super::bus::Bus;
use super::chain::Chain;
use super::clarke::{SEQUENCES, Three, to_modes, to_phases};
use super::tap::Tap;
use crate::base::error::Result;
use crate::physics::surge::constants::Modes;
use crate::physics::surge::grid::Grid;
use crate::physics::surge::input::Closing;
use crate::physics::waves::lanes::{Pack, keep_lanes_whole};

#[derive(Clone)]
pub struct Network {
    bus: [Bus; 3],
    pub breaker: Breaker,
    line: [Chain; 3],
    /// The first is the breaker's line side.
    pub taps: Vec<Tap>,
    /// The other nodes.
    joints: Vec<usize>,
    /// At each node, in modes.
    pub voltages_kv: Vec<Three>,
}

impl Network {
    /// At time 0: the breaker open, the line charged, and no current anywhere.
    pub fn new(study: &Closing, modes: &Modes, grid: Grid) -> Result<Self> {
        let charge_kv = to_modes(study.trapped_pu.map(|pu| Pack::all(pu * study.base_kv())));
        let line = [0, 1, 2].map(|at| {
            let mode = &modes[SEQUENCES[at]];
            Chain::new(mode, study.length_km, grid.sections, grid.step_s, charge_kv[at])
        });
        let (mut taps, mut joints) = (Vec::new(), Vec::new());
        for node in 0..=grid.sections {
            match Tap::at(node, study, &line, grid) {
                Some(tap) => taps.push(tap),
                None => joints.push(node),
            }
        }
        let bus = SEQUENCES.map(|sequence| Bus::new(study, modes, sequence, grid));
        let breaker = Breaker::new(
            bus.each_ref().map(Bus::ohm),
            taps[0].ohm,
            study.breaker.resistor_ohm.unwrap_or_default(),
            taps[0].arresters.as_ref().map(|(index, _)| &study.arresters[*index].curve_kv_ka[..]),
        )?;
        let voltages_kv = vec![charge_kv; grid.sections + 1];
        Ok(Self { bus, breaker, line, taps, joints, voltages_kv })
    }

    /// With the source at these voltages in the two aerial modes.
    #[inline(always)]
    pub fn step(&mut self, source_kv: [Pack; 2]) {
        self.voltages_kv[0] = self.solve_breaker(source_kv);
        for tap in &mut self.taps {
            if tap.node > 0 {
                self.voltages_kv[tap.node] = tap.solve(&self.line);
            }
            tap.hold(&mut self.line, &self.voltages_kv[tap.node]);
        }
        for (mode, chain) in self.line.iter_mut().enumerate() {
            for &node in &self.joints {
                keep_lanes_whole();
                self.voltages_kv[node][mode] = chain.join(node);
            }
            chain.end_step();
        }
    }

    /// Gives the voltages on its line side.
    #[inline(always)]
    fn solve_breaker(&mut self, [alpha_kv, beta_kv]: [Pack; 2]) -> Three {
        let (tap, breaker, [ground, alpha, beta]) = (&mut self.taps[0], &self.breaker, &self.bus);
        let bus_kv = [ground.open_kv(), alpha.open_kv() + alpha_kv, beta.open_kv() + beta_kv];
        let open_kv = tap.open_kv(&self.line);
        let mut currents_ka = breaker.currents_ka(bus_kv, open_kv);
        let mut voltages_kv = tap.fed_kv(open_kv, currents_ka);
        if let Some(drawn_ka) = breaker.arrester_currents_ka(to_phases(voltages_kv)) {
            let drained_kv = tap.drained_kv(open_kv, drawn_ka);
            currents_ka = breaker.currents_ka(bus_kv, drained_kv);
            voltages_kv = tap.fed_kv(drained_kv, currents_ka);
            tap.record_duty(voltages_kv, drawn_ka);
        }
        for (bus, current_ka) in self.bus.iter_mut().zip(&currents_ka) {
            keep_lanes_whole();
            bus.supply(*current_ka);
        }
        voltages_kv
    }
}
