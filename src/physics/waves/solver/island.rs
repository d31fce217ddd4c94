//! Nodes that lumped elements join, and that must therefore be solved together.
//!
//! Voltages here are counted from the power-frequency bias, so everything starts at 0.

use crate::base::error::{Error, Result};
use crate::base::math::invert;
use crate::physics::arrester::CurvePoint;
use crate::physics::waves::clamp::Clamp;
use crate::physics::waves::lanes::{Lanes, Row, WIDTH, keep_lanes_whole};

/// A dense island costs the square of its nodes at every step.
const MOST_NODES: usize = 200;
/// An inductor gets this part of its companion conductance in parallel. That stills the ringing
/// that the trapezoidal rule leaves where a current stops, and delays it by a twentieth of a step.
const INDUCTOR_DAMPING: f64 = 0.1;
/// Arresters of one island are solved in turn, until none changes by more than this.
const SETTLED_KA: f64 = 1e-9;
const MOST_SWEEPS: usize = 5000;

/// A lumped element by the trapezoidal rule: `current = conductance × voltage + history`.
#[derive(Clone, Copy, Debug)]
pub struct Branch {
    from: usize,
    /// `None` is ground.
    to: Option<usize>,
    per_ohm: f64,
    /// The next history, from the voltage and from this history.
    from_voltage: f64,
    from_history: f64,
    /// Whether the bias drives a current through it to ground.
    conducts_bias: bool,
}

impl Branch {
    pub fn capacitor(
        (from, to): (usize, Option<usize>),
        capacitance_nf: f64,
        step_us: f64,
    ) -> Self {
        let per_ohm = 2.0 * capacitance_nf / 1000.0 / step_us;
        Self {
            from,
            to,
            per_ohm,
            from_voltage: -2.0 * per_ohm,
            from_history: -1.0,
            conducts_bias: false,
        }
    }

    pub fn inductor((from, to): (usize, Option<usize>), inductance_uh: f64, step_us: f64) -> Self {
        let per_ohm = step_us / (2.0 * inductance_uh);
        Self {
            from,
            to,
            per_ohm: per_ohm * (1.0 + INDUCTOR_DAMPING),
            from_voltage: 2.0 * per_ohm,
            from_history: 1.0,
            conducts_bias: to.is_none(),
        }
    }

    pub fn resistor((from, to): (usize, Option<usize>), resistance_ohm: f64) -> Self {
        Self {
            from,
            to,
            per_ohm: 1.0 / resistance_ohm,
            from_voltage: 0.0,
            from_history: 0.0,
            conducts_bias: to.is_none(),
        }
    }
}

/// Everything that stands at a network's nodes.
pub struct Parts<'a> {
    /// For each node, the lines and the source, which draw no current at the bias.
    pub to_bias_per_ohm: Vec<f64>,
    pub branches: Vec<Branch>,
    pub arresters: Vec<(usize, &'a [CurvePoint])>,
}

#[derive(Clone, Debug)]
pub struct IslandArrester {
    /// Its place among the network's arresters, and its node's among the island's.
    index: usize,
    node: usize,
    clamp: Clamp,
}

/// The two commonest islands have loops of their own.
#[derive(Clone, Debug)]
pub enum Island {
    /// One node with no memory, so that steps can be solved side by side.
    Resistive {
        node: usize,
        ohm: f64,
        arrester: Option<IslandArrester>,
    },
    Capacitive {
        node: usize,
        ohm: f64,
        capacitor_per_ohm: f64,
    },
    /// Its branches number its own nodes; `inverse_ohm` is row by row.
    General {
        nodes: Vec<usize>,
        inverse_ohm: Vec<f64>,
        branches: Vec<Branch>,
        arresters: Vec<IslandArrester>,
    },
}

impl Parts<'_> {
    pub fn islands(&self) -> Result<Vec<Island>> {
        let mut groups: Vec<usize> = (0..self.to_bias_per_ohm.len()).collect();
        for (from, to) in self.branches.iter().filter_map(|branch| Some((branch.from, branch.to?)))
        {
            let (kept, merged) = (groups[from], groups[to]);
            groups.iter_mut().filter(|group| **group == merged).for_each(|group| *group = kept);
        }
        let mut nodes: Vec<usize> = (0..groups.len()).collect();
        nodes.sort_by_key(|&node| groups[node]);
        nodes.chunk_by(|&a, &b| groups[a] == groups[b]).map(|nodes| self.island(nodes)).collect()
    }

    fn island(&self, nodes: &[usize]) -> Result<Island> {
        let size = nodes.len();
        if size > MOST_NODES {
            return Err(Error::at(
                "inductors",
                format!(
                    "lumped elements join {size} nodes with no section between; the limit is {MOST_NODES}"
                ),
            ));
        }
        let local = |node: usize| nodes.iter().position(|&own| own == node);
        let branches: Vec<Branch> = self
            .branches
            .iter()
            .filter_map(|branch| {
                Some(Branch { from: local(branch.from)?, to: branch.to.and_then(local), ..*branch })
            })
            .collect();
        let mut matrix = vec![0.0; size * size];
        nodes
            .iter()
            .enumerate()
            .for_each(|(at, &node)| matrix[at * size + at] = self.to_bias_per_ohm[node]);
        for &Branch { from, to, per_ohm, .. } in &branches {
            matrix[from * size + from] += per_ohm;
            for (row, column, sign) in
                to.into_iter().flat_map(|to| [(to, to, 1.0), (from, to, -1.0), (to, from, -1.0)])
            {
                matrix[row * size + column] += sign * per_ohm;
            }
        }
        let inverse_ohm = invert(&matrix, size).ok_or_else(|| {
            Error::at(
                "resistors",
                "the lumped elements differ too much in size to be solved together",
            )
        })?;
        let arresters = self.arresters.iter().enumerate().filter_map(|(index, &(node, curve))| {
            local(node).map(|node| IslandArrester {
                index,
                node,
                clamp: Clamp::new(curve, inverse_ohm[node * size + node]),
            })
        });
        let mut arresters: Vec<IslandArrester> = arresters.collect();
        let (node, ohm) = (nodes[0], inverse_ohm[0]);
        Ok(match (size, arresters.len()) {
            (1, 0 | 1) if branches.is_empty() => {
                Island::Resistive { node, ohm, arrester: arresters.pop() }
            }
            (1, 0) if branches.iter().all(|branch| branch.from_history < 0.0) => {
                Island::Capacitive {
                    node,
                    ohm,
                    capacitor_per_ohm: branches.iter().map(|branch| branch.per_ohm).sum(),
                }
            }
            _ => Island::General { nodes: nodes.to_vec(), inverse_ohm, branches, arresters },
        })
    }
}

/// The steps that are solved together: for each node or arrester, `length` values, step by step
/// and within a step stroke by stroke.
pub struct Block {
    pub length: usize,
    /// Each node's injected current in kA when an island starts on it, and its voltage in kV after.
    pub nodes: Row,
    pub arresters_ka: Row,
}

impl Block {
    #[inline(always)]
    pub fn node(&self, node: usize) -> &[f64] {
        &self.nodes[node * self.length..][..self.length]
    }

    #[inline(always)]
    pub fn arrester_ka(&self, arrester: usize) -> &[f64] {
        &self.arresters_ka[arrester * self.length..][..self.length]
    }
}

/// One row of a block, in lanes of `N`.
#[inline(always)]
pub fn row<const N: usize>(values: &mut [f64], index: usize, length: usize) -> &mut [[f64; N]] {
    values[index * length..][..length].as_chunks_mut().0
}

impl Island {
    /// How many values it carries from step to step, or needs as scratch.
    pub fn state_size(&self) -> usize {
        match self {
            Self::Resistive { .. } => 0,
            Self::Capacitive { .. } => 1,
            Self::General { nodes, branches, arresters, .. } => {
                branches.len() + arresters.len() + 2 * nodes.len()
            }
        }
    }

    /// Solves a block for `N` strokes side by side.
    #[inline(always)]
    pub fn solve<const N: usize>(
        &self,
        block: &mut Block,
        state: &mut [Lanes<N>],
        bias_kv: Lanes<N>,
    ) {
        let length = block.length;
        match self {
            Self::Resistive { node, ohm, arrester: None } => {
                for value in row::<WIDTH>(&mut block.nodes, *node, length) {
                    keep_lanes_whole();
                    *value = (Lanes(*value) * *ohm).0;
                }
            }
            Self::Resistive { node, ohm, arrester: Some(arrester) } => {
                let bias_kv = Lanes::<WIDTH>(std::array::from_fn(|lane| bias_kv.0[lane % N]));
                for (value, current) in row(&mut block.nodes, *node, length).iter_mut().zip(row(
                    &mut block.arresters_ka,
                    arrester.index,
                    length,
                )) {
                    keep_lanes_whole();
                    let open_kv = Lanes(*value) * *ohm;
                    let current_ka = arrester.clamp.current_ka(open_kv + bias_kv);
                    (*value, *current) = ((open_kv - current_ka * *ohm).0, current_ka.0);
                }
            }
            Self::Capacitive { node, ohm, capacitor_per_ohm } => {
                let (gain, mut history_ka) = (2.0 * capacitor_per_ohm * ohm, state[0]);
                for value in row::<N>(&mut block.nodes, *node, length) {
                    let injected_ka = Lanes(*value);
                    *value = ((injected_ka + history_ka) * *ohm).0;
                    // Written out, so that each step waits for only one product and one sum.
                    history_ka = history_ka * (gain - 1.0) + injected_ka * gain;
                }
                state[0] = history_ka;
            }
            Self::General { nodes, inverse_ohm, branches, arresters } => {
                let general = General { nodes, inverse_ohm, branches, arresters, bias_kv };
                for step in 0..length / N {
                    general.step(block, step, state);
                }
            }
        }
    }
}

struct General<'a, const N: usize> {
    nodes: &'a [usize],
    inverse_ohm: &'a [f64],
    branches: &'a [Branch],
    arresters: &'a [IslandArrester],
    bias_kv: Lanes<N>,
}

impl<const N: usize> General<'_, N> {
    #[inline(always)]
    fn step(&self, block: &mut Block, step: usize, state: &mut [Lanes<N>]) {
        let (size, length) = (self.nodes.len(), block.length);
        let (histories_ka, rest) = state.split_at_mut(self.branches.len());
        let (currents_ka, rest) = rest.split_at_mut(self.arresters.len());
        let (injected_ka, voltages_kv) = rest.split_at_mut(size);
        for (injected, &node) in injected_ka.iter_mut().zip(self.nodes) {
            *injected = Lanes(row(&mut block.nodes, node, length)[step]);
        }
        for (branch, &history_ka) in self.branches.iter().zip(&*histories_ka) {
            let drawn_ka = if branch.conducts_bias {
                history_ka + self.bias_kv * branch.per_ohm
            } else {
                history_ka
            };
            injected_ka[branch.from] = injected_ka[branch.from] - drawn_ka;
            if let Some(to) = branch.to {
                injected_ka[to] += drawn_ka;
            }
        }
        // The arresters start from their last currents, which are nearly right.
        for (arrester, &current_ka) in self.arresters.iter().zip(&*currents_ka) {
            injected_ka[arrester.node] = injected_ka[arrester.node] - current_ka;
        }
        for (voltage_kv, row_ohm) in voltages_kv.iter_mut().zip(self.inverse_ohm.chunks_exact(size))
        {
            *voltage_kv = Lanes::ZERO;
            for (&ohm, &injected) in row_ohm.iter().zip(&*injected_ka) {
                keep_lanes_whole();
                *voltage_kv += injected * ohm;
            }
        }
        self.settle_arresters(currents_ka, voltages_kv);
        for (branch, history_ka) in self.branches.iter().zip(histories_ka) {
            let far_kv = match branch.to {
                Some(to) => voltages_kv[to],
                None => self.bias_kv * if branch.conducts_bias { -1.0 } else { 0.0 },
            };
            *history_ka = (voltages_kv[branch.from] - far_kv) * branch.from_voltage
                + *history_ka * branch.from_history;
        }
        for (voltage_kv, &node) in voltages_kv.iter().zip(self.nodes) {
            row(&mut block.nodes, node, length)[step] = voltage_kv.0;
        }
        for (arrester, current_ka) in self.arresters.iter().zip(currents_ka) {
            row(&mut block.arresters_ka, arrester.index, length)[step] = current_ka.0;
        }
    }

    /// One arrester is exact after one sweep.
    #[inline(always)]
    fn settle_arresters(&self, currents_ka: &mut [Lanes<N>], voltages_kv: &mut [Lanes<N>]) {
        let size = self.nodes.len();
        for _ in 0..MOST_SWEEPS {
            let mut moved = false;
            for (arrester, current_ka) in self.arresters.iter().zip(&mut *currents_ka) {
                let row_ohm = &self.inverse_ohm[arrester.node * size..][..size];
                let open_kv = voltages_kv[arrester.node]
                    + *current_ka * row_ohm[arrester.node]
                    + self.bias_kv;
                let change_ka = arrester.clamp.current_ka(open_kv) - *current_ka;
                *current_ka += change_ka;
                for (voltage_kv, &ohm) in voltages_kv.iter_mut().zip(row_ohm) {
                    keep_lanes_whole();
                    *voltage_kv = *voltage_kv - change_ka * ohm;
                }
                moved |= change_ka.abs().any_above(Lanes::all(SETTLED_KA));
            }
            if !moved || self.arresters.len() < 2 {
                break;
            }
        }
    }
}
