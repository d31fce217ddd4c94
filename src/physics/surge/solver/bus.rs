//! One mode of the network behind the breaker. It starts at rest, and the source's voltage is in
//! series with it, so no steady state has to be found.

use super::chain::{Chain, FAR, NEAR};
use super::coil::Coil;
use crate::physics::surge::constants::Modes;
use crate::physics::surge::grid::Grid;
use crate::physics::surge::input::{Closing, Infeed};
use crate::physics::waves::lanes::{Pack, keep_lanes_whole};

/// One of several that are alike.
#[derive(Clone)]
struct Feeder {
    chain: Chain,
    far: Coil,
    count: f64,
}

impl Feeder {
    /// Takes it through a step with the bus at this voltage, and gives the current into them all.
    #[inline(always)]
    fn hold(&mut self, bus_kv: Pack) -> Pack {
        let (chain, far) = (&mut self.chain, &mut self.far);
        let (current_ka, last) = (chain.hold(0, NEAR, bus_kv), chain.count() - 1);
        for node in 1..=last {
            keep_lanes_whole();
            chain.join(node);
        }
        let ratio = far.ohm * chain.end_s;
        let far_kv = (far.open_kv + chain.open_kv(last, FAR) * ratio) * (1.0 / (1.0 + ratio));
        far.record(Pack::ZERO - chain.hold(last, FAR, far_kv));
        chain.end_step();
        current_ka * self.count
    }
}

#[derive(Clone)]
pub struct Bus {
    local: Coil,
    feeder: Option<Feeder>,
    /// Of the lines that send nothing back.
    lines_s: f64,
    /// The part of the local source's voltage that the other lines leave.
    divider: f64,
}

impl Bus {
    pub fn new(study: &Closing, modes: &Modes, sequence: usize, grid: Grid) -> Self {
        let (source, mode) = (&study.source, &modes[sequence]);
        let coil = |infeed: Infeed| {
            let impedance_ohm = infeed.impedances_ohm(study.max_voltage_kv)[sequence];
            Coil::new(impedance_ohm, study.omega_per_s() * grid.step_s)
        };
        let feeder = source.feeders.map(|one| Feeder {
            chain: Chain::new(mode, one.length_km, grid.feeder_sections, grid.step_s, Pack::ZERO),
            far: coil(one.far),
            count: f64::from(one.count),
        });
        let (local, lines_s) = (coil(source.local), f64::from(source.lines) / mode.impedance_ohm());
        let others_s = lines_s + feeder.as_ref().map_or(0.0, |one| one.count * one.chain.end_s);
        Self { divider: 1.0 / (1.0 + local.ohm * others_s), local, feeder, lines_s }
    }

    #[inline(always)]
    pub fn ohm(&self) -> f64 {
        self.local.ohm * self.divider
    }

    #[inline(always)]
    pub fn open_kv(&self) -> Pack {
        let mut sum_kv = self.local.open_kv;
        if let Some(Feeder { chain, count, .. }) = &self.feeder {
            sum_kv += chain.open_kv(0, NEAR) * (self.local.ohm * count * chain.end_s);
        }
        sum_kv * self.divider
    }

    /// Takes it through a step in which the breaker draws this current.
    #[inline(always)]
    pub fn supply(&mut self, current_ka: Pack) {
        let voltage_kv = self.open_kv() - current_ka * self.ohm();
        let mut drawn_ka = current_ka + voltage_kv * self.lines_s;
        if let Some(feeder) = &mut self.feeder {
            drawn_ka += feeder.hold(voltage_kv);
        }
        self.local.record(Pack::ZERO - drawn_ka);
    }
}
