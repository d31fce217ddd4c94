//! What one surge does to a network: its crests, its arresters' duties and its waveforms.

use super::elements::Duty;
use super::lanes::{Lanes, Pack, WIDTH, keep_lanes_whole};
use super::solver::{Circuit, Closing, Run};

/// A flat top has its crest where it begins, whatever rounding does after that.
const NOISE_KV: f64 = 1e-9;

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
    pub arresters: Vec<ArresterOutcome>,
    /// When each flashed over, and the length that its leader had left.
    pub insulators: Vec<(Option<f64>, f64)>,
}

#[derive(Clone, Copy, Debug)]
pub struct ArresterOutcome {
    pub current_ka: f64,
    pub energy_kj: f64,
    pub charge_c: f64,
    pub sparkover_us: Option<f64>,
}

/// The extremes so far, in the lanes of a row; those of the first stroke are folded together at the end.
pub struct Tally<'a, const N: usize> {
    steps: usize,
    step_us: f64,
    bias_kv: f64,
    sign: f64,
    /// For each node: the highest value above the bias, and the first step of its pack.
    highest: Vec<(Pack, Pack)>,
    duties: Vec<Duty<WIDTH>>,
    waveforms: Option<&'a mut Waveforms>,
}

impl<'a, const N: usize> Tally<'a, N> {
    pub fn new(
        circuit: &Circuit,
        steps: usize,
        bias_kv: f64,
        sign: f64,
        waveforms: Option<&'a mut Waveforms>,
    ) -> Self {
        let highest = vec![(Pack::ZERO, Pack::ZERO); circuit.nodes.len()];
        let duties = vec![Duty::NONE; circuit.arrester_count];
        Self { steps, step_us: circuit.step_us, bias_kv, sign, highest, duties, waveforms }
    }

    /// Takes the block that has just been solved.
    #[inline(always)]
    pub fn add(&mut self, run: &mut Run<'_, N>, first_step: usize) {
        if run.steps_done > self.steps {
            self.blank_overrun(run, first_step);
        }
        for (node, (highest_kv, at_step)) in self.highest.iter_mut().enumerate() {
            if !run.highest_kv[node].any_above(*highest_kv) {
                continue;
            }
            let (mut best_kv, mut best_step, mut step) =
                (*highest_kv, *at_step, Pack::all(first_step as f64));
            for value in run.rows.nodes.of(node) {
                keep_lanes_whole();
                best_step = (Lanes(*value) - NOISE_KV).where_above(best_kv, step, best_step);
                (best_kv, step) = (best_kv.max(Lanes(*value)), step + (WIDTH / N) as f64);
            }
            (*highest_kv, *at_step) = (best_kv, best_step);
        }
        for (index, duty) in self.duties.iter_mut().enumerate() {
            for (current, voltage) in
                run.rows.arresters_ka.of(index).iter().zip(run.rows.arresters_kv.of(index))
            {
                keep_lanes_whole();
                duty.add(Lanes(*current), Lanes(*voltage));
            }
        }
        if self.waveforms.is_some() {
            self.record(run, first_step);
        }
    }

    /// The last block of one stroke may run past the end.
    fn blank_overrun(&self, run: &mut Run<'_, N>, first_step: usize) {
        let wanted = self.steps + 1 - first_step;
        (0..self.highest.len())
            .for_each(|node| run.rows.nodes.of_mut(node)[wanted..].fill([0.0; N]));
        (0..self.duties.len())
            .for_each(|index| run.rows.arresters_ka.of_mut(index)[wanted..].fill([0.0; N]));
    }

    fn record(&mut self, run: &Run<'_, N>, first_step: usize) {
        let Some(Waveforms { every_steps, columns }) = &mut self.waveforms else { return };
        let steps = first_step.next_multiple_of(*every_steps)..=run.steps_done.min(self.steps);
        for (index, column) in columns.iter_mut().enumerate() {
            let (values, bias): (&[[f64; N]], f64) = match index.checked_sub(self.highest.len()) {
                None => (run.rows.nodes.of(index), self.bias_kv),
                Some(arrester) => (run.rows.arresters_ka.of(arrester), 0.0),
            };
            column.extend(
                steps
                    .clone()
                    .step_by(*every_steps)
                    .map(|step| self.sign * values[step - first_step][0] + bias),
            );
        }
    }

    pub fn finish(self, run: &Run<'_, N>, first_node: usize) -> Outcome {
        let lanes = || (0..WIDTH).step_by(N);
        let sum = |values: Pack| lanes().map(|lane| values.0[lane]).sum::<f64>();
        let crest = |(highest_kv, at_step): &(Pack, Pack)| {
            let crest_kv = lanes().map(|lane| highest_kv.0[lane]).fold(0.0, f64::max);
            let reaching = lanes().filter(|&lane| highest_kv.0[lane] >= crest_kv - NOISE_KV);
            let step = reaching.map(|lane| at_step.0[lane] as usize + lane / N).min();
            (self.sign * crest_kv + self.bias_kv, step.unwrap_or_default())
        };
        let of_duty = |duty: &Duty<WIDTH>| {
            let extremes_ka =
                lanes().flat_map(|lane| [duty.lowest_ka.0[lane], duty.highest_ka.0[lane]]);
            let peak_ka =
                extremes_ka.max_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap_or_default();
            // Adding 0 turns −0 into 0.
            let (energy_kj, charge_c) =
                (sum(duty.energy_kj(self.step_us)) + 0.0, sum(duty.charge_c(self.step_us)));
            ArresterOutcome {
                current_ka: self.sign * peak_ka + 0.0,
                energy_kj,
                charge_c,
                sparkover_us: None,
            }
        };
        let time_us = |closing: &Closing<N>| {
            let step = closing.step.0[0];
            (1.0..=self.steps as f64)
                .contains(&step)
                .then(|| crate::base::words::tidy(step * self.step_us))
        };
        let mut arresters: Vec<ArresterOutcome> = self.duties.iter().map(of_duty).collect();
        run.closings(false).for_each(|(index, gap)| arresters[index].sparkover_us = time_us(&gap));
        let mut insulators: Vec<_> = run.closings(true).collect();
        insulators.sort_by_key(|(index, _)| *index);
        let (crests_kv, crest_steps) = self.highest[first_node..].iter().map(crest).unzip();
        let insulators =
            insulators.iter().map(|(_, one)| (time_us(one), one.left_m.0[0].max(0.0))).collect();
        Outcome { crests_kv, crest_steps, arresters, insulators }
    }
}

impl Waveforms {
    /// Room for a run's waveforms, thinned to at most `most_values`, with their values at time 0.
    pub fn for_run(circuit: &Circuit, steps: usize, bias_kv: f64, most_values: usize) -> Self {
        let (nodes, arresters) = (circuit.nodes.len(), circuit.arrester_count);
        let every_steps = (steps * (nodes + arresters)).div_ceil(most_values).max(1);
        let column = |index: usize| {
            let mut column = Vec::with_capacity(steps / every_steps + 1);
            column.push(if index < nodes { bias_kv } else { 0.0 });
            column
        };
        Self { every_steps, columns: (0..nodes + arresters).map(column).collect() }
    }
}
