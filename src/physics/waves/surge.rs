//! Runs a network under surges with a linear front and an exponential tail
//! (IEEE 1313.2, 6.3.2.6).

use super::input::Transient;
use super::lanes::{Lanes, Pack, WIDTH, keep_lanes_whole};
use super::network::Section;
use super::solver::{self, Block, Circuit, Drive, Extremes};
use crate::base::error::Result;
use crate::base::progress::Progress;
use crate::physics::air::LIGHT_M_PER_US;

/// The node of a near flashover, which no user's node can be called.
const STRUCK_TOWER: &str = "\0";
/// Progress is told after about this many steps.
const STEPS_PER_REPORT: usize = 4096;

/// A checked study, ready to run at one step.
#[derive(Clone, Debug)]
pub struct Prepared {
    pub circuit: Circuit,
    pub steps: usize,
    /// The circuit's first node that is the user's.
    pub first_node: usize,
    bias_kv: f64,
    /// The source's voltage over the surge's: a travelling wave doubles at an open end.
    source_factor: f64,
    steepness_kv_per_us: f64,
    tail_us: f64,
}

/// Every so many steps: the voltage to ground of each of the circuit's nodes, then each
/// arrester's current.
#[derive(Clone, Debug, Default)]
pub struct Waveforms {
    pub every_steps: usize,
    pub columns: Vec<Vec<f64>>,
}

/// One stroke's extremes, with their signs.
#[derive(Clone, Debug)]
pub struct Outcome {
    /// For each of the user's nodes.
    pub crests_kv: Vec<f64>,
    pub crest_steps: Vec<usize>,
    /// For each arrester.
    pub peaks_ka: Vec<f64>,
    pub energies_kj: Vec<f64>,
}

impl Prepared {
    pub fn new(study: &Transient, step_us: f64) -> Result<Self> {
        let surge = &study.surge;
        let circuit = match surge.footing_ohm.zip(surge.distance_m) {
            None => Circuit::new(
                &study.network,
                &surge.at,
                surge.impedance_ohm,
                step_us,
                study.duration_us,
            )?,
            Some((footing_ohm, length_m)) => {
                let (mut network, from, to) =
                    (study.network.clone(), STRUCK_TOWER.to_owned(), surge.at.clone());
                network.sections.insert(
                    0,
                    Section {
                        from,
                        to,
                        impedance_ohm: surge.impedance_ohm,
                        length_m,
                        velocity_m_per_us: LIGHT_M_PER_US,
                    },
                );
                Circuit::new(&network, STRUCK_TOWER, footing_ohm, step_us, study.duration_us)?
            }
        };
        let is_near = surge.footing_ohm.is_some();
        Ok(Self {
            circuit,
            steps: (study.duration_us / step_us).round().max(1.0) as usize,
            first_node: usize::from(is_near),
            bias_kv: study.power_frequency_kv,
            source_factor: if is_near { 1.0 } else { 2.0 },
            steepness_kv_per_us: surge.steepness_kv_per_us,
            tail_us: surge.tail_us.unwrap_or(f64::INFINITY),
        })
    }

    /// One surge, whose waveforms go into `waveforms` where that is given.
    pub fn run(
        &self,
        crest_kv: f64,
        waveforms: Option<&mut Waveforms>,
        progress: &Progress,
    ) -> Outcome {
        match self.circuit.independent_steps() >= WIDTH {
            true => self.outcome(
                &self.run_lanes::<1>(Lanes([crest_kv]), waveforms, progress),
                0,
                crest_kv,
            ),
            false => {
                self.outcome(&self.run_lanes(Pack::all(crest_kv), waveforms, progress), 0, crest_kv)
            }
        }
    }

    /// Surges of many crests, side by side.
    pub fn run_many(&self, crests_kv: &[f64]) -> Vec<Outcome> {
        let progress = Progress::default();
        let batch = |crests_kv: &[f64]| match crests_kv {
            &[crest_kv] => vec![self.run(crest_kv, None, &progress)],
            _ => {
                let extremes = self.run_lanes(Pack::of(crests_kv, |&kv| kv), None, &progress);
                crests_kv
                    .iter()
                    .enumerate()
                    .map(|(lane, &crest_kv)| self.outcome(&extremes, lane, crest_kv))
                    .collect()
            }
        };
        crests_kv.chunks(WIDTH).flat_map(batch).collect()
    }

    /// A negative surge is run as its mirror image.
    fn run_lanes<const N: usize>(
        &self,
        crests_kv: Lanes<N>,
        waveforms: Option<&mut Waveforms>,
        progress: &Progress,
    ) -> Extremes<N> {
        let signs = Lanes::all(1.0).with_sign_of(crests_kv);
        let decay = std::array::from_fn(|step| {
            (-(step as f64) * self.circuit.step_us / self.tail_us).exp()
        });
        let mut drive = Ramp {
            prepared: self,
            crests_kv: crests_kv.abs(),
            sign: signs.0[0],
            decay,
            waveforms,
            progress,
            reported_steps: 0,
        };
        let extremes = solver::run(&self.circuit, self.steps, signs * self.bias_kv, &mut drive);
        // A run that was stopped is found out by its caller.
        let _ = progress.advance(self.steps.saturating_sub(drive.reported_steps));
        extremes
    }

    fn outcome<const N: usize>(
        &self,
        extremes: &Extremes<N>,
        lane: usize,
        crest_kv: f64,
    ) -> Outcome {
        // Adding 0 turns −0 into 0.
        let signed = |values: &[Lanes<N>]| {
            values.iter().map(|value| value.0[lane] * crest_kv.signum() + 0.0).collect()
        };
        Outcome {
            crests_kv: signed(&extremes.crests_kv[self.first_node..]),
            crest_steps: extremes.crest_steps[self.first_node..]
                .iter()
                .map(|steps| steps[lane])
                .collect(),
            peaks_ka: signed(&extremes.peaks_ka),
            energies_kj: extremes.energies_kj.iter().map(|energy| energy.0[lane] + 0.0).collect(),
        }
    }
}

struct Ramp<'a, const N: usize> {
    prepared: &'a Prepared,
    crests_kv: Lanes<N>,
    /// Of the first stroke, which is the one that is recorded.
    sign: f64,
    /// The tail's fall over each count of steps in a block.
    decay: [f64; solver::LONGEST_ROW],
    waveforms: Option<&'a mut Waveforms>,
    progress: &'a Progress,
    reported_steps: usize,
}

impl<const N: usize> Drive<N> for Ramp<'_, N> {
    #[inline(always)]
    fn fill(&mut self, first_step: usize, source_kv: &mut [[f64; N]]) {
        let &Prepared { source_factor, steepness_kv_per_us, tail_us, .. } = self.prepared;
        let step_us = self.prepared.circuit.step_us;
        let start_us = first_step as f64 * step_us;
        // Before the crest the tail, run backward, lies above the front; so the lesser is the wave.
        let tail_kv = Lanes(self.crests_kv.0.map(|crest_kv| {
            crest_kv * ((crest_kv / steepness_kv_per_us - start_us) / tail_us).min(600.0).exp()
        }));
        for ((value, decay), step) in source_kv.iter_mut().zip(&self.decay).zip(0_i32..) {
            if N > 1 {
                keep_lanes_whole();
            }
            let front_kv = steepness_kv_per_us * (start_us + f64::from(step) * step_us);
            *value = ((tail_kv * *decay).min(Lanes::all(front_kv)) * source_factor).0;
        }
    }

    #[inline(always)]
    fn watch(&mut self, first_step: usize, block: &Block) -> bool {
        if let Some(waveforms) = &mut self.waveforms {
            let (nodes, steps) = (
                self.prepared.circuit.nodes.len(),
                (block.length / N).min(self.prepared.steps + 1 - first_step),
            );
            let offsets = (first_step.next_multiple_of(waveforms.every_steps) - first_step..steps)
                .step_by(waveforms.every_steps);
            for (index, column) in waveforms.columns.iter_mut().enumerate() {
                let (values, bias) = if index < nodes {
                    (block.node(index), self.prepared.bias_kv)
                } else {
                    (block.arrester_ka(index - nodes), 0.0)
                };
                column.extend(offsets.clone().map(|offset| self.sign * values[offset * N] + bias));
            }
        }
        let unreported = first_step - self.reported_steps;
        if unreported < STEPS_PER_REPORT {
            return true;
        }
        self.reported_steps = first_step;
        self.progress.advance(unreported).is_ok()
    }
}

impl Waveforms {
    /// Room for a run's waveforms, thinned to at most `most_values`, with their values at time 0.
    pub fn for_run(prepared: &Prepared, most_values: usize) -> Self {
        let (nodes, arresters) =
            (prepared.circuit.nodes.len(), prepared.circuit.arrester_nodes.len());
        let every_steps = (prepared.steps * (nodes + arresters)).div_ceil(most_values).max(1);
        let column = |index: usize| {
            let mut column = Vec::with_capacity(prepared.steps / every_steps + 1);
            column.push(if index < nodes { prepared.bias_kv } else { 0.0 });
            column
        };
        Self { every_steps, columns: (0..nodes + arresters).map(column).collect() }
    }
}
