//! A node that is more than a joint: an end of the line, or the place of reactors or arresters.

use super::arresters::Arresters;
use super::chain::{Chain, FAR, NEAR};
use super::clarke::{Three, between_phases, to_modes, to_phases};
use super::coil::Coil;
use crate::physics::surge::derived::node_at;
use crate::physics::surge::grid::Grid;
use crate::physics::surge::input::Closing;
use crate::physics::waves::lanes::{Pack, keep_lanes_whole};

#[derive(Clone)]
pub struct Tap {
    pub node: usize,
    /// The sections that end here, each with that end.
    ends: Vec<(usize, usize)>,
    /// Each in every mode.
    reactors: Vec<[Coil; 3]>,
    /// Its impedance within a step, in each mode.
    pub ohm: [f64; 3],
    /// With their index in the study.
    pub arresters: Option<(usize, Arresters)>,
    /// Each arrester's sum of v i over the steps so far.
    pub power_sum_mw: Three,
    pub highest_current_ka: Pack,
}

impl Tap {
    /// `None` for a plain joint.
    pub fn at(node: usize, study: &Closing, line: &[Chain; 3], grid: Grid) -> Option<Self> {
        let is_here = |position: f64| node_at(position, grid.sections) == node;
        let reactors: Vec<[Coil; 3]> = (study.reactors.iter().filter(|one| is_here(one.position)))
            .map(|one| one.impedance_ohm(study.max_voltage_kv))
            .map(|ohm| [(); 3].map(|()| Coil::new(ohm, study.omega_per_s() * grid.step_s)))
            .collect();
        let before = node.checked_sub(1).map(|section| (section, FAR));
        let ends: Vec<_> =
            before.into_iter().chain((node < grid.sections).then_some((node, NEAR))).collect();
        let reactors_s: f64 = reactors.iter().map(|coils| 1.0 / coils[0].ohm).sum();
        let ohm = line.each_ref().map(|chain| 1.0 / (ends.len() as f64 * chain.end_s + reactors_s));
        let arresters = study.arresters.iter().position(|one| is_here(one.position)).map(|index| {
            (index, Arresters::new(&study.arresters[index].curve_kv_ka, between_phases(ohm)))
        });
        (ends.len() == 1 || !reactors.is_empty() || arresters.is_some()).then_some(Self {
            node,
            ends,
            reactors,
            ohm,
            arresters,
            power_sum_mw: [Pack::ZERO; 3],
            highest_current_ka: Pack::ZERO,
        })
    }

    /// Its voltage in each mode, without the breaker and the arresters.
    #[inline(always)]
    pub fn open_kv(&self, line: &[Chain; 3]) -> Three {
        let mut open_kv = [Pack::ZERO; 3];
        for (mode, chain) in line.iter().enumerate() {
            let mut shorted_ka = Pack::ZERO;
            for &(section, end) in &self.ends {
                keep_lanes_whole();
                shorted_ka += chain.open_kv(section, end) * chain.end_s;
            }
            for coils in &self.reactors {
                keep_lanes_whole();
                shorted_ka += coils[mode].open_kv * (1.0 / coils[mode].ohm);
            }
            open_kv[mode] = shorted_ka * self.ohm[mode];
        }
        open_kv
    }

    /// The voltages once these currents flow in; all in modes.
    #[inline(always)]
    pub fn fed_kv(&self, [v0, v1, v2]: Three, [i0, i1, i2]: Three) -> Three {
        [v0 + i0 * self.ohm[0], v1 + i1 * self.ohm[1], v2 + i2 * self.ohm[2]]
    }

    /// The same once the arresters draw these currents, which are in phases.
    #[inline(always)]
    pub fn drained_kv(&self, open_kv: Three, [a, b, c]: Three) -> Three {
        self.fed_kv(open_kv, to_modes([a * -1.0, b * -1.0, c * -1.0]))
    }

    /// Adds a step to the arresters' duty, from the voltages in modes and their currents.
    #[inline(always)]
    pub fn record_duty(&mut self, voltages_kv: Three, currents_ka: Three) {
        let voltages_kv = to_phases(voltages_kv);
        for phase in 0..3 {
            self.power_sum_mw[phase] += voltages_kv[phase] * currents_ka[phase];
            self.highest_current_ka = self.highest_current_ka.max(currents_ka[phase].abs());
        }
    }

    /// Its voltages in modes, where it is not at the breaker.
    #[inline(always)]
    pub fn solve(&mut self, line: &[Chain; 3]) -> Three {
        let open_kv = self.open_kv(line);
        let Some((_, arresters)) = &self.arresters else { return open_kv };
        let phases_kv = to_phases(open_kv);
        if !arresters.conducting(phases_kv).any_above(Pack::ZERO) {
            return open_kv;
        }
        let currents_ka = arresters.currents_ka(phases_kv);
        let voltages_kv = self.drained_kv(open_kv, currents_ka);
        self.record_duty(voltages_kv, currents_ka);
        voltages_kv
    }

    /// Takes its sections' ends and its reactors through a step at these voltages.
    #[inline(always)]
    pub fn hold(&mut self, line: &mut [Chain; 3], voltages_kv: &Three) {
        for (mode, chain) in line.iter_mut().enumerate() {
            for &(section, end) in &self.ends {
                keep_lanes_whole();
                chain.hold(section, end, voltages_kv[mode]);
            }
            for coils in &mut self.reactors {
                keep_lanes_whole();
                let coil = &mut coils[mode];
                coil.record((voltages_kv[mode] - coil.open_kv) * (1.0 / coil.ohm));
            }
        }
    }
}
