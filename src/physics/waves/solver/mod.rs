//! Fixed-step nodal analysis with Bergeron lines and trapezoidal L and C.
//!
//! No wave crosses a section in less than the shortest travel time, so that many steps are solved
//! as one block, island by island. Vector lanes then hold eight strokes of one step or, for a
//! single stroke, eight of its steps. The time loop allocates nothing.

mod circuit;
mod island;

pub use circuit::Circuit;
pub use island::Block;
use multiversion::multiversion;

use self::circuit::Port;
use self::island::row;
use super::lanes::{Lanes, Pack, Row, WIDTH, keep_lanes_whole};

/// The values in one row of a block, at most: every row then stays in the nearest cache.
pub const LONGEST_ROW: usize = 128;
/// A line's store has room for this many rows beyond its travel time, or for that time again.
const STORE_ROWS: usize = 4;

/// A flat top has its crest where it begins, whatever rounding does after that.
const NOISE_KV: f64 = 1e-9;

/// The source, and whoever watches the run. Steps count from 1, at one step's time.
pub trait Drive<const N: usize> {
    /// The most steps that it can fill in before it must see their outcome.
    fn foresight_steps(&self) -> usize {
        usize::MAX
    }

    /// Writes the source's voltage above the bias, for each step from `first_step` on.
    fn fill(&mut self, first_step: usize, source_kv: &mut [[f64; N]]);

    /// Sees the voltages above the bias, and the arresters' currents. `false` ends the run.
    fn watch(&mut self, first_step: usize, block: &Block) -> bool;
}

/// The extremes of a run, for a positive surge.
#[derive(Clone, Debug)]
pub struct Extremes<const N: usize> {
    /// For each node: to ground, and the step at which it was first reached.
    pub crests_kv: Vec<Lanes<N>>,
    pub crest_steps: Vec<[usize; N]>,
    /// For each arrester.
    pub peaks_ka: Vec<Lanes<N>>,
    pub energies_kj: Vec<Lanes<N>>,
}

/// The waves that have left one end of a section.
struct Store {
    values_kv: Row,
    /// Where the values of one travel time and one step ago start.
    oldest: usize,
    /// From there to the place of the next value.
    held: usize,
}

/// Runs `N` strokes side by side, where `N` is `WIDTH` or 1. One stroke needs `WIDTH`
/// [`Circuit::independent_steps`].
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
pub fn run<const N: usize, D: Drive<N>>(
    circuit: &Circuit,
    steps: usize,
    bias_kv: Lanes<N>,
    drive: &mut D,
) -> Extremes<N> {
    let most_steps = circuit.independent_steps().min(drive.foresight_steps()).min(LONGEST_ROW / N);
    let length = (most_steps * N / WIDTH).max(1) * WIDTH;
    let store = |port: &Port| {
        let held = (port.delay_steps + 1) * N;
        Store { values_kv: Row::zeros(held + held.max(STORE_ROWS * length)), oldest: 0, held }
    };
    let mut stores: Vec<Store> = circuit.ports.iter().map(store).collect();
    let mut states: Vec<Vec<Lanes<N>>> =
        circuit.islands.iter().map(|island| vec![Lanes::ZERO; island.state_size()]).collect();
    let mut arriving_kv = Row::zeros(circuit.ports.len() * length);
    let mut block = Block {
        length,
        nodes: Row::zeros(circuit.nodes.len() * length),
        arresters_ka: Row::zeros(circuit.arrester_nodes.len() * length),
    };
    let mut tally = Tally::new(circuit, bias_kv);
    for first_step in (1..=steps).step_by(length / N) {
        block.nodes[length..].fill(0.0);
        drive.fill(first_step, row(&mut block.nodes, 0, length));
        for value in row::<WIDTH>(&mut block.nodes, 0, length) {
            keep_lanes_whole();
            *value = (Lanes(*value) * (1.0 / circuit.source_ohm)).0;
        }
        for (index, port) in circuit.ports.iter().enumerate() {
            receive::<N>(
                port,
                &stores[index ^ 1],
                row(&mut arriving_kv, index, length),
                row(&mut block.nodes, port.node, length),
            );
        }
        for (island, state) in circuit.islands.iter().zip(&mut states) {
            island.solve(&mut block, state, bias_kv);
        }
        for ((port, store), arriving_kv) in
            circuit.ports.iter().zip(&mut stores).zip(arriving_kv.chunks_exact(length))
        {
            send(store, block.node(port.node), arriving_kv);
        }
        let goes_on = drive.watch(first_step, &block);
        tally.add(circuit, &mut block, first_step, steps);
        if !goes_on {
            break;
        }
    }
    tally.finish(circuit)
}

/// Takes the waves that the far end sent one travel time ago, as currents into the node.
#[inline(always)]
fn receive<const N: usize>(
    port: &Port,
    far: &Store,
    arriving_kv: &mut [[f64; WIDTH]],
    injected_ka: &mut [[f64; WIDTH]],
) {
    let length = arriving_kv.len() * WIDTH;
    let [earlier, later] =
        [0, N].map(|offset| far.values_kv[far.oldest + offset..][..length].as_chunks::<WIDTH>().0);
    let (part, ka_per_kv) = (port.delay_part, 2.0 / port.impedance_ohm);
    for (((earlier, later), arriving), injected) in
        earlier.iter().zip(later).zip(arriving_kv).zip(injected_ka)
    {
        keep_lanes_whole();
        let wave_kv = Lanes(*later) * (1.0 - part) + Lanes(*earlier) * part;
        (*arriving, *injected) = (wave_kv.0, (Lanes(*injected) + wave_kv * ka_per_kv).0);
    }
}

/// Stores what leaves a node: its voltage less what arrived.
#[inline(always)]
fn send(store: &mut Store, node_kv: &[f64], arriving_kv: &[f64]) {
    if store.oldest + store.held + node_kv.len() > store.values_kv.len() {
        store.values_kv.copy_within(store.oldest..store.oldest + store.held, 0);
        store.oldest = 0;
    }
    let leaving_kv =
        store.values_kv[store.oldest + store.held..][..node_kv.len()].as_chunks_mut::<WIDTH>().0;
    for ((leaving, node), arriving) in
        leaving_kv.iter_mut().zip(node_kv.as_chunks().0).zip(arriving_kv.as_chunks().0)
    {
        keep_lanes_whole();
        *leaving = (Lanes(*node) - Lanes(*arriving)).0;
    }
    store.oldest += node_kv.len();
}

/// The extremes so far, lane by lane. For one stroke the lanes are folded together at the end.
struct Tally<const N: usize> {
    bias_kv: Pack,
    /// For each node: the highest value above the bias, and the place in the run of its pack.
    highest: Vec<(Pack, Pack)>,
    /// For each arrester: the highest and the lowest current, and the sum of the power.
    arresters: Vec<[Pack; 3]>,
}

impl<const N: usize> Tally<N> {
    #[inline(always)]
    fn new(circuit: &Circuit, bias_kv: Lanes<N>) -> Self {
        Self {
            bias_kv: Lanes(std::array::from_fn(|lane| bias_kv.0[lane % N])),
            highest: vec![(Pack::ZERO, Pack::ZERO); circuit.nodes.len()],
            arresters: vec![[Pack::ZERO; 3]; circuit.arrester_nodes.len()],
        }
    }

    #[inline(always)]
    fn add(&mut self, circuit: &Circuit, block: &mut Block, first_step: usize, steps: usize) {
        let (length, wanted) = (block.length, (steps + 1 - first_step) * N);
        if wanted < length {
            // The last block runs past the end.
            block
                .nodes
                .chunks_exact_mut(length)
                .chain(block.arresters_ka.chunks_exact_mut(length))
                .for_each(|row| row[wanted..].fill(0.0));
        }
        for (values, (highest_kv, at_step)) in
            block.nodes.chunks_exact(length).zip(&mut self.highest)
        {
            let (mut best_kv, mut best_step, mut step) =
                (*highest_kv, *at_step, Pack::all(first_step as f64));
            for value in values.as_chunks::<WIDTH>().0 {
                keep_lanes_whole();
                best_step = best_step.max((Lanes(*value) - NOISE_KV).above(best_kv) * step);
                (best_kv, step) = (best_kv.max(Lanes(*value)), step + (WIDTH / N) as f64);
            }
            (*highest_kv, *at_step) = (best_kv, best_step);
        }
        for ((currents, &node), [highest_ka, lowest_ka, power_mw]) in block
            .arresters_ka
            .chunks_exact(length)
            .zip(&circuit.arrester_nodes)
            .zip(&mut self.arresters)
        {
            for (current, voltage) in
                currents.as_chunks::<WIDTH>().0.iter().zip(block.node(node).as_chunks().0)
            {
                keep_lanes_whole();
                (*highest_ka, *lowest_ka) =
                    (highest_ka.max(Lanes(*current)), lowest_ka.min(Lanes(*current)));
                *power_mw += Lanes(*current) * (Lanes(*voltage) + self.bias_kv);
            }
        }
    }

    fn finish(self, circuit: &Circuit) -> Extremes<N> {
        let lanes_of = |stroke: usize| (stroke..WIDTH).step_by(N);
        let crest = |(highest_kv, at_step): &(Pack, Pack), stroke: usize| {
            let crest_kv = lanes_of(stroke).map(|lane| highest_kv.0[lane]).fold(0.0, f64::max);
            let reaching =
                lanes_of(stroke).filter(|&lane| highest_kv.0[lane] >= crest_kv - NOISE_KV);
            (
                crest_kv,
                reaching.map(|lane| at_step.0[lane] as usize + lane / N).min().unwrap_or_default(),
            )
        };
        let peak_ka = |[highest_ka, lowest_ka, _]: &[Pack; 3], stroke: usize| {
            let each = lanes_of(stroke).flat_map(|lane| [lowest_ka.0[lane], highest_ka.0[lane]]);
            each.max_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap_or_default()
        };
        let energy_kj = |[.., power_mw]: &[Pack; 3], stroke: usize| {
            lanes_of(stroke).map(|lane| power_mw.0[lane]).sum::<f64>() * circuit.step_us / 1000.0
        };
        Extremes {
            crests_kv: self
                .highest
                .iter()
                .map(|node| {
                    Lanes(std::array::from_fn(|stroke| {
                        crest(node, stroke).0 + self.bias_kv.0[stroke]
                    }))
                })
                .collect(),
            crest_steps: self
                .highest
                .iter()
                .map(|node| std::array::from_fn(|stroke| crest(node, stroke).1))
                .collect(),
            peaks_ka: self
                .arresters
                .iter()
                .map(|one| Lanes(std::array::from_fn(|stroke| peak_ka(one, stroke))))
                .collect(),
            energies_kj: self
                .arresters
                .iter()
                .map(|one| Lanes(std::array::from_fn(|stroke| energy_kj(one, stroke))))
                .collect(),
        }
    }
}
