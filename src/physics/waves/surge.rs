//! Runs a network under a surge (IEEE 1313.2, 6.3.2.6) or a stroke.

use multiversion::multiversion;

use super::clamp::Chords;
use super::elements::Waveshape;
use super::input::{Source, Transient};
use super::lanes::{Lanes, Pack, WIDTH, keep_lanes_whole};
use super::network::Section;
use super::solver::{Circuit, Feed, Run, Settings};
use super::tally::{Outcome, Tally, Waveforms};
use crate::base::error::Result;
use crate::base::progress::Progress;
use crate::physics::air::LIGHT_M_PER_US;

/// The node of a near flashover, which no user's node can be called.
const STRUCK_TOWER: &str = "\0";
/// Progress is told after about this much of [`Circuit::work`].
const WORK_PER_REPORT: usize = 2_000_000;
/// The largest exponent that a tail, run backward, is given.
const MOST_EXPONENT: f64 = 600.0;

/// A checked study, ready to run at one step and for one duration.
#[derive(Clone, Debug)]
pub struct Prepared {
    pub circuit: Circuit,
    pub steps: usize,
    /// The circuit's first node that is the user's.
    pub first_node: usize,
    pub bias_kv: f64,
    wave: Wave,
}

#[derive(Clone, Copy, Debug)]
enum Wave {
    /// A linear front and an exponential tail, which feed so many kA for each kV.
    Surge {
        ka_per_kv: f64,
        steepness_kv_per_us: f64,
        tail_us: f64,
    },
    Stroke(Waveshape),
}

impl Prepared {
    pub fn new(study: &Transient, step_us: f64, duration_us: f64) -> Result<Self> {
        let (source, mut network) = (study.source()?, study.network.clone());
        let (mut entry, mut first_node) = (source.at(), 0);
        let (per_ohm, wave) = match source {
            Source::Stroke(stroke) => {
                (stroke.channel_ohm.map_or(0.0, f64::recip), Wave::Stroke(stroke.shape()))
            }
            Source::Surge(surge) => {
                // A travelling wave doubles at an open end.
                let (mut source_ohm, mut factor) = (surge.impedance_ohm, 2.0);
                if let Some((footing_ohm, length_m)) = surge.footing_ohm.zip(surge.distance_m) {
                    let (from, to) = (STRUCK_TOWER.to_owned(), surge.at.clone());
                    let velocity_m_per_us = LIGHT_M_PER_US;
                    network.sections.insert(
                        0,
                        Section {
                            from,
                            to,
                            impedance_ohm: source_ohm,
                            length_m,
                            velocity_m_per_us,
                        },
                    );
                    (source_ohm, factor, entry, first_node) = (footing_ohm, 1.0, STRUCK_TOWER, 1);
                }
                let wave = Wave::Surge {
                    ka_per_kv: factor / source_ohm,
                    steepness_kv_per_us: surge.steepness_kv_per_us,
                    tail_us: surge.tail_us.unwrap_or(f64::INFINITY),
                };
                (1.0 / source_ohm, wave)
            }
        };
        let settings =
            Settings { step_us, duration_us, leader: study.leader, chords: Chords::FINE };
        Ok(Self {
            circuit: Circuit::new(
                &network,
                &Feed { nodes: &[entry], per_ohm: &[per_ohm] },
                settings,
            )?,
            steps: (duration_us / step_us).round().max(1.0) as usize,
            first_node,
            bias_kv: study.power_frequency_kv,
            wave,
        })
    }

    /// One surge of this crest in kV, or stroke in kA. Its waveforms go into `waveforms` where that is given.
    pub fn run(
        &self,
        size: f64,
        waveforms: Option<&mut Waveforms>,
        progress: &Progress,
    ) -> Outcome {
        match self.circuit.independent_steps() >= WIDTH {
            true => self.run_watched::<1>(size, waveforms, progress),
            false => self.run_watched::<WIDTH>(size, waveforms, progress),
        }
    }

    fn run_watched<const N: usize>(
        &self,
        size: f64,
        waveforms: Option<&mut Waveforms>,
        progress: &Progress,
    ) -> Outcome {
        let mut run = self.start(Lanes::<N>::all(size));
        let mut tally =
            Tally::new(&self.circuit, self.steps, self.bias_kv, size.signum(), waveforms);
        let between_reports =
            (WORK_PER_REPORT / self.circuit.work() / run.block_steps).max(1) * run.block_steps;
        let mut feeder = Feeder::new(self, Lanes::all(size));
        while run.steps_done < self.steps {
            let (done, until) = (run.steps_done, self.steps.min(run.steps_done + between_reports));
            drive(&mut run, &mut feeder, until, Some(&mut tally));
            // A run that was stopped is found out by its caller.
            if progress.advance(until - done).is_err() {
                break;
            }
        }
        tally.finish(&run, self.first_node)
    }

    /// For surges of many sizes, side by side: the crest at each of the user's nodes.
    pub fn crests_kv(&self, sizes: &[f64]) -> Vec<Vec<f64>> {
        let batch = |sizes: &[f64]| {
            if let &[size] = sizes {
                return vec![self.run(size, None, &Progress::default()).crests_kv];
            }
            let all = Pack::of(sizes, |&size| size);
            let mut run = self.start(all);
            drive(&mut run, &mut Feeder::new(self, all), self.steps, None);
            let of_lane = |(lane, size): (usize, &f64)| {
                let highest = run.highest_kv[self.first_node..].iter();
                highest
                    .map(|highest_kv| size.signum() * highest_kv.0[lane] + self.bias_kv)
                    .collect()
            };
            sizes.iter().enumerate().map(of_lane).collect()
        };
        sizes.chunks(WIDTH).flat_map(batch).collect()
    }

    /// A negative surge is run as its mirror image.
    fn start<const N: usize>(&self, sizes: Lanes<N>) -> Run<'_, N> {
        let bias_kv = Lanes::all(1.0).with_sign_of(sizes) * self.bias_kv;
        Run::new(&self.circuit, &vec![bias_kv; self.circuit.nodes.len()])
    }
}

/// The source's current, in the lanes of a row.
struct Feeder<const N: usize> {
    wave: Wave,
    step_us: f64,
    sizes: Pack,
    /// The steps that the lanes are at.
    steps: Pack,
    /// A surge's tail, run backward to those steps, and its fall from one pack to the next.
    tail_kv: Pack,
    decay: f64,
}

impl<const N: usize> Feeder<N> {
    fn new(prepared: &Prepared, sizes: Lanes<N>) -> Self {
        Self {
            wave: prepared.wave,
            step_us: prepared.circuit.step_us,
            sizes: Lanes(std::array::from_fn(|lane| sizes.0[lane % N].abs())),
            steps: Lanes(std::array::from_fn(|lane| (1 + lane / N) as f64)),
            tail_kv: Pack::all(f64::INFINITY),
            decay: 1.0,
        }
    }

    #[inline(always)]
    fn fill(&mut self, row: &mut [[f64; WIDTH]]) {
        let advance = (WIDTH / N) as f64;
        match self.wave {
            Wave::Stroke(shape) => {
                for value in row {
                    let units: [f64; WIDTH] = match N {
                        1 => self.steps.0.map(|step| shape.at(step * self.step_us)),
                        _ => [shape.at(self.steps.0[0] * self.step_us); WIDTH],
                    };
                    (*value, self.steps) = ((Lanes(units) * self.sizes).0, self.steps + advance);
                }
            }
            Wave::Surge { ka_per_kv, steepness_kv_per_us, tail_us } => {
                if self.tail_kv.any_above(Pack::all(1e100)) {
                    self.start_tail(steepness_kv_per_us, tail_us);
                }
                let (mut tail_kv, mut steps) = (self.tail_kv, self.steps);
                // Before the crest the tail, run backward, lies above the front; so the lesser is the wave.
                for value in row {
                    keep_lanes_whole();
                    *value =
                        (tail_kv.min(steps * (steepness_kv_per_us * self.step_us)) * ka_per_kv).0;
                    (tail_kv, steps) = (tail_kv * self.decay, steps + advance);
                }
                (self.tail_kv, self.steps) = (tail_kv, steps);
            }
        }
    }

    fn start_tail(&mut self, steepness_kv_per_us: f64, tail_us: f64) {
        let exponents = (self.sizes / steepness_kv_per_us - self.steps * self.step_us) / tail_us;
        self.tail_kv =
            self.sizes * Lanes(exponents.0.map(|exponent| exponent.min(MOST_EXPONENT).exp()));
        self.decay = (-((WIDTH / N) as f64) * self.step_us / tail_us).exp();
    }
}

#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
fn drive<const N: usize>(
    run: &mut Run<'_, N>,
    feeder: &mut Feeder<N>,
    until_step: usize,
    mut tally: Option<&mut Tally<'_, N>>,
) {
    while run.steps_done < until_step {
        let first_step = run.steps_done + 1;
        run.begin(until_step - run.steps_done);
        feeder.fill(run.rows.nodes.of_mut(0));
        run.solve();
        if let Some(tally) = &mut tally {
            tally.add(run, first_step);
        }
    }
}
