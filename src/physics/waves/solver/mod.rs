//! Fixed-step nodal analysis of any network, with Bergeron lines and trapezoidal L and C.
//!
//! No wave crosses a section in less than the shortest travel time, so that many steps are solved
//! as one block, island by island. Vector lanes then hold eight strokes of one step or, for a
//! single stroke, eight of its steps. The time loop allocates nothing.

mod circuit;
mod general;
mod island;
mod rows;
mod single;
mod store;

use multiversion::multiversion;

pub use self::circuit::{Circuit, Feed, Settings};
use self::general::GeneralRun;
use self::island::{Island, Kind};
pub use self::rows::Rows;
use self::single::SingleRun;
use self::store::Store;
use super::elements::Device;
use super::lanes::{Lanes, Pack, WIDTH, keep_lanes_whole};

/// The values in one row of a block, at most: every row then stays in the nearest cache.
pub const LONGEST_ROW: usize = 256;

enum IslandRun<'a, const N: usize> {
    Single(SingleRun<'a, N>),
    General(Box<GeneralRun<'a, N>>),
}

/// A circuit under `N` strokes side by side, where `N` is `WIDTH` or 1. One stroke needs `WIDTH`
/// [`Circuit::independent_steps`].
pub struct Run<'a, const N: usize> {
    circuit: &'a Circuit,
    pub rows: Rows,
    /// For each node, the highest values above the bias so far, in the lanes of its row.
    pub highest_kv: Vec<Pack>,
    pub steps_done: usize,
    /// The most steps in a block.
    pub block_steps: usize,
    store: Store<N>,
    islands: Vec<IslandRun<'a, N>>,
}

/// What has become of a gap or an insulator.
pub struct Closing<const N: usize> {
    /// Infinite where it is still open.
    pub step: Lanes<N>,
    /// Of an insulator's length.
    pub left_m: Lanes<N>,
}

impl<'a, const N: usize> Run<'a, N> {
    /// With each node's voltage at the start.
    pub fn new(circuit: &'a Circuit, bias_kv: &[Lanes<N>]) -> Self {
        let length = (circuit.independent_steps().min(LONGEST_ROW / N) * N / WIDTH).max(1) * WIDTH;
        let start = |island: &'a Island| match &island.kind {
            &Kind::Single { node, ohm, capacitor_per_ohm, ref arrester } => IslandRun::Single(
                SingleRun::new(node, ohm, capacitor_per_ohm, arrester.as_ref(), bias_kv[node]),
            ),
            Kind::General(general) => {
                IslandRun::General(Box::new(GeneralRun::new(general, bias_kv, circuit.step_us)))
            }
        };
        Self {
            circuit,
            rows: Rows::new(circuit.nodes.len(), circuit.arrester_count, length),
            highest_kv: vec![Pack::ZERO; circuit.nodes.len()],
            steps_done: 0,
            block_steps: length / N,
            store: Store::new(&circuit.delays, length),
            islands: circuit.islands.iter().map(start).collect(),
        }
    }

    /// Begins a block of up to so many steps, and gives their count; for one stroke that is
    /// rounded up to whole lanes. The caller then fills in the rows of the fed nodes.
    #[inline(always)]
    pub fn begin(&mut self, steps: usize) -> usize {
        let length = (steps.min(self.block_steps) * N).next_multiple_of(WIDTH);
        self.rows.set_length(length);
        length / N
    }

    pub fn solve(&mut self) {
        solve(self);
    }

    /// The arresters' gaps or the insulators, by their places in the network's list.
    pub fn closings(&self, of_insulators: bool) -> impl Iterator<Item = (usize, Closing<N>)> {
        let generals = self.islands.iter().filter_map(|island| match island {
            IslandRun::General(general) => Some(general),
            IslandRun::Single(_) => None,
        });
        let states = generals.flat_map(|run| run.devices.states.iter().zip(&run.island.devices));
        states.filter_map(move |(state, &(.., index))| {
            let is_wanted = match state.device {
                Device::Insulator { .. } => of_insulators,
                Device::Arrester(_) => !of_insulators,
                Device::Footing(_) => false,
            };
            is_wanted.then_some((index, Closing { step: state.closed_at, left_m: state.left_m }))
        })
    }
}

#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
fn solve<const N: usize>(run: &mut Run<'_, N>) {
    let Run { circuit, rows, highest_kv, store, steps_done, .. } = run;
    let length = rows.nodes.length;
    store.receive(length);
    for (island, state) in circuit.islands.iter().zip(&mut run.islands) {
        match state {
            IslandRun::Single(single) => {
                let is_fed = single.node < circuit.fed_nodes;
                single.solve(&island.inflows, is_fed, store, rows, &mut highest_kv[single.node]);
            }
            IslandRun::General(general) => {
                for &node in general.island.nodes.iter().filter(|&&node| node >= circuit.fed_nodes)
                {
                    rows.nodes.of_mut(node).fill([0.0; WIDTH]);
                }
                single::gather(&island.inflows, store, rows);
                for place in 0..length / N {
                    general.step(rows, place, *steps_done + place + 1);
                }
                single::scatter(&island.inflows, store, rows);
                for &node in &general.island.nodes {
                    for &value in rows.nodes.of(node) {
                        keep_lanes_whole();
                        highest_kv[node] = highest_kv[node].max(Lanes(value));
                    }
                }
            }
        }
    }
    store.send(length);
    *steps_done += length / N;
}
