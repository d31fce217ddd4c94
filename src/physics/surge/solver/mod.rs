//! Breaker operations in time, eight side by side.

mod arresters;
mod breaker;
mod bus;
mod chain;
mod clarke;
mod coil;
mod network;
mod tap;

use multiversion::multiversion;
use rayon::prelude::*;

use self::clarke::to_phases;
use self::network::Network;
use super::constants::Modes;
use super::grid::Grid;
use super::input::Closing;
use super::operation::Operation;
use crate::base::error::Result;
use crate::base::progress::Progress;
use crate::physics::waves::lanes::{Pack, WIDTH, keep_lanes_whole};

/// The crests are kept at each tenth of the line.
pub const POINTS: usize = 11;
/// Progress is reported after so many steps.
const STEPS_IN_A_REPORT: usize = 256;
/// A waveform is thinned to this many values.
const MOST_SAMPLES: usize = 20_000;

/// The highest voltages at one point, in one operation.
#[derive(Clone, Copy, Debug, Default)]
pub struct Crest {
    pub phases_kv: [f64; 3],
    pub between_kv: f64,
}

impl Crest {
    pub fn highest_kv(&self) -> f64 {
        self.phases_kv.into_iter().fold(0.0, f64::max)
    }
}

/// Of the most loaded arrester of a set.
#[derive(Clone, Copy, Debug, Default)]
pub struct Duty {
    pub energy_kj: f64,
    pub current_ka: f64,
}

/// All that is kept of an operation.
#[derive(Clone, Debug, Default)]
pub struct Peaks {
    pub points: [Crest; POINTS],
    pub arresters: Vec<Duty>,
}

/// The three phases at one point.
#[derive(Clone, Debug, Default)]
pub struct Waveforms {
    point: usize,
    steps_in_a_sample: usize,
    pub interval_ms: f64,
    /// Of the steps that a sample stands for, the value furthest from 0.
    pub samples_kv: Vec<[f64; 3]>,
}

impl Waveforms {
    fn record(&mut self, step: usize, phases_kv: [f64; 3]) {
        match self.samples_kv.get_mut(step / self.steps_in_a_sample) {
            None => self.samples_kv.push(phases_kv),
            Some(sample_kv) => (sample_kv.iter_mut().zip(phases_kv))
                .filter(|(kept_kv, kv)| kv.abs() > kept_kv.abs())
                .for_each(|(kept_kv, kv)| *kept_kv = kv),
        }
    }
}

/// Contacts sort before the end, so that both can fall on one step.
#[derive(Clone, Copy, Eq, Ord, PartialEq, PartialOrd)]
enum Event {
    Contact {
        pole: usize,
    },
    /// The operation's last step has passed.
    End,
}

pub struct Solver<'a> {
    study: &'a Closing,
    grid: Grid,
    at_rest: Network,
}

impl<'a> Solver<'a> {
    pub fn new(study: &'a Closing, modes: &Modes, grid: Grid) -> Result<Self> {
        Ok(Self { study, grid, at_rest: Network::new(study, modes, grid)? })
    }

    /// What these operations add to the progress.
    pub fn work(&self, operations: &[Operation]) -> usize {
        let steps: usize = operations.chunks(WIDTH).map(|pack| self.steps(pack)).sum();
        steps * self.grid.sections
    }

    /// On all cores. An operation's neighbours are fixed by its number, so that the bits do not
    /// depend on the threads.
    pub fn run(&self, operations: &[Operation], progress: &Progress) -> Result<Vec<Peaks>> {
        let mut peaks = vec![Peaks::default(); operations.len()];
        (operations.par_chunks(WIDTH).zip(peaks.par_chunks_mut(WIDTH)))
            .try_for_each(|(pack, peaks)| run_pack(self, pack, peaks, None, progress))?;
        Ok(peaks)
    }

    pub fn waveforms(
        &self,
        operation: Operation,
        point: usize,
        progress: &Progress,
    ) -> Result<Waveforms> {
        let steps_in_a_sample = self.steps(&[operation]).div_ceil(MOST_SAMPLES);
        let interval_ms = 1e3 * self.grid.step_s * steps_in_a_sample as f64;
        let mut waveforms =
            Waveforms { point, steps_in_a_sample, interval_ms, samples_kv: Vec::new() };
        run_pack(self, &[operation], &mut [Peaks::default()], Some(&mut waveforms), progress)?;
        Ok(waveforms)
    }

    fn steps(&self, pack: &[Operation]) -> usize {
        let last = |one| self.grid.last_step(one, self.study.breaker.insertion_s());
        pack.iter().map(last).max().map_or(0, |step| step + 1)
    }

    /// Each with the step that it comes before and its lane, in order.
    fn events(&self, pack: &[Operation]) -> Vec<(usize, Event, usize)> {
        let mut events = Vec::new();
        for (lane, operation) in pack.iter().enumerate() {
            for (pole, first_s) in operation.closing_s.into_iter().enumerate() {
                let times_s = [first_s, first_s + self.study.breaker.insertion_s()];
                events
                    .extend(times_s.map(|s| (self.grid.step_at(s), Event::Contact { pole }, lane)));
            }
            events.push((self.steps(&[*operation]), Event::End, lane));
        }
        events.sort_unstable();
        events
    }

    fn peaks_of(&self, lane: usize, highest_kv: &[[Pack; 4]; POINTS], network: &Network) -> Peaks {
        let points = highest_kv.map(|all| {
            let [a, b, c, between_kv] = all.map(|kv| kv.0[lane]);
            Crest { phases_kv: [a, b, c], between_kv }
        });
        let mut arresters = vec![Duty::default(); self.study.arresters.len()];
        for tap in &network.taps {
            let Some((index, _)) = tap.arresters else { continue };
            let most_mw = tap.power_sum_mw.iter().map(|sum| sum.0[lane]).fold(0.0, f64::max);
            arresters[index] = Duty {
                energy_kj: 1e3 * most_mw * self.grid.step_s,
                current_ka: tap.highest_current_ka.0[lane],
            };
        }
        Peaks { points, arresters }
    }
}

/// `waveforms` follows the first operation.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
fn run_pack(
    solver: &Solver<'_>,
    pack: &[Operation],
    peaks: &mut [Peaks],
    mut waveforms: Option<&mut Waveforms>,
    progress: &Progress,
) -> Result<()> {
    let (study, grid, mut network) = (solver.study, solver.grid, solver.at_rest.clone());
    // In the aerial modes a balanced source is a vector that turns.
    let size_kv = 1.5_f64.sqrt() * study.source.voltage_pu * study.base_kv();
    let mut alpha_kv = Pack::of(pack, |one| size_kv * one.angle_rad.cos());
    let mut beta_kv = Pack::of(pack, |one| size_kv * one.angle_rad.sin());
    let (sin, cos) = (study.omega_per_s() * grid.step_s).sin_cos();
    let (mut highest_kv, mut step) = ([[Pack::ZERO; 4]; POINTS], 0);
    let tenth = grid.sections / (POINTS - 1);
    for (until, event, lane) in solver.events(pack) {
        while step < until {
            network.step([alpha_kv, beta_kv]);
            (alpha_kv, beta_kv) = (alpha_kv * cos - beta_kv * sin, alpha_kv * sin + beta_kv * cos);
            for (point, kept_kv) in highest_kv.iter_mut().enumerate() {
                keep_lanes_whole();
                let [a, b, c] = to_phases(network.voltages_kv[point * tenth]);
                kept_kv[0] = kept_kv[0].max(a.abs());
                kept_kv[1] = kept_kv[1].max(b.abs());
                kept_kv[2] = kept_kv[2].max(c.abs());
                kept_kv[3] = kept_kv[3].max(a.max(b).max(c) - a.min(b).min(c));
            }
            if let Some(waveforms) = &mut waveforms {
                let phases_kv = to_phases(network.voltages_kv[waveforms.point * tenth]);
                waveforms.record(step, phases_kv.map(|kv| kv.0[0]));
            }
            step += 1;
            if step % STEPS_IN_A_REPORT == 0 {
                progress.advance(STEPS_IN_A_REPORT * grid.sections)?;
            }
        }
        match event {
            Event::Contact { pole } => network.breaker.make_contact(lane, pole),
            Event::End => peaks[lane] = solver.peaks_of(lane, &highest_kv, &network),
        }
    }
    progress.advance(step % STEPS_IN_A_REPORT * grid.sections)
}
