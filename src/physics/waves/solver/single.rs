//! A block of steps at a node that stands alone. Most nodes do, so this is where the time goes.

use super::island::Inflow;
use super::rows::Rows;
use super::store::Store;
use crate::physics::waves::clamp::Clamp;
use crate::physics::waves::lanes::{Lanes, Pack, WIDTH, keep_lanes_whole};

pub struct SingleRun<'a, const N: usize> {
    pub node: usize,
    ohm: f64,
    /// The part of the node's voltage, doubled, that its capacitance carries to the next step.
    gain: f64,
    /// With its place in the network's list.
    arrester: Option<&'a (usize, Clamp)>,
    bias_kv: Lanes<N>,
    history_kv: Lanes<N>,
}

/// Adds to each node's row the currents that the arriving waves drive into it.
#[inline(always)]
pub fn gather<const N: usize>(inflows: &[Inflow], store: &Store<N>, rows: &mut Rows) {
    for inflow in inflows {
        let arriving_kv =
            store.values_kv[store.block(inflow.port, rows.nodes.length)].as_chunks::<WIDTH>().0;
        for (current_ka, &wave_kv) in rows.nodes.of_mut(inflow.node).iter_mut().zip(arriving_kv) {
            keep_lanes_whole();
            *current_ka = (Lanes(*current_ka) + Lanes(wave_kv) * inflow.ka_per_kv).0;
        }
    }
}

/// What leaves a node on a line is its voltage less what arrived on that line.
#[inline(always)]
pub fn scatter<const N: usize>(inflows: &[Inflow], store: &mut Store<N>, rows: &Rows) {
    for inflow in inflows.iter().filter(|inflow| inflow.is_own) {
        let block = store.block(inflow.port, rows.nodes.length);
        for (wave_kv, &voltage_kv) in store.values_kv[block]
            .as_chunks_mut::<WIDTH>()
            .0
            .iter_mut()
            .zip(rows.nodes.of(inflow.node))
        {
            keep_lanes_whole();
            *wave_kv = (Lanes(voltage_kv) - Lanes(*wave_kv)).0;
        }
    }
}

impl<'a, const N: usize> SingleRun<'a, N> {
    pub fn new(
        node: usize,
        ohm: f64,
        capacitor_per_ohm: f64,
        arrester: Option<&'a (usize, Clamp)>,
        bias_kv: Lanes<N>,
    ) -> Self {
        Self {
            node,
            ohm,
            gain: 2.0 * capacitor_per_ohm * ohm,
            arrester,
            bias_kv,
            history_kv: Lanes::ZERO,
        }
    }

    #[inline(always)]
    pub fn solve(
        &mut self,
        inflows: &[Inflow],
        is_fed: bool,
        store: &mut Store<N>,
        rows: &mut Rows,
        highest_kv: &mut Pack,
    ) {
        match inflows.len() {
            1 => self.solve_with::<1>(inflows, is_fed, store, rows, highest_kv),
            2 => self.solve_with::<2>(inflows, is_fed, store, rows, highest_kv),
            3 => self.solve_with::<3>(inflows, is_fed, store, rows, highest_kv),
            _ => {
                if !is_fed {
                    rows.nodes.of_mut(self.node).fill([0.0; WIDTH]);
                }
                gather(inflows, store, rows);
                self.solve_with::<0>(inflows, true, store, rows, highest_kv);
                scatter(inflows, store, rows);
            }
        }
    }

    /// For the first `K` lines, in one pass.
    #[inline(always)]
    fn solve_with<const K: usize>(
        &mut self,
        inflows: &[Inflow],
        is_fed: bool,
        store: &mut Store<N>,
        rows: &mut Rows,
        highest_kv: &mut Pack,
    ) {
        let blocks: [_; K] =
            std::array::from_fn(|line| store.block(inflows[line].port, rows.nodes.length));
        let Ok(waves_kv) = store.values_kv.get_disjoint_mut(blocks) else { return };
        let pass = Pass {
            waves_kv: waves_kv.map(|waves_kv| waves_kv.as_chunks_mut().0),
            weights: std::array::from_fn(|line| inflows[line].ka_per_kv * self.ohm),
            fed_ohm: is_fed.then_some(self.ohm),
            row: rows.nodes.of_mut(self.node),
        };
        let (ohm, gain, bias_kv, mut history_kv) =
            (self.ohm, self.gain, self.bias_kv, self.history_kv);
        *highest_kv = match self.arrester {
            None if gain == 0.0 => pass.run(
                *highest_kv,
                #[inline(always)]
                |_, open_kv| open_kv,
            ),
            None => pass.run(
                *highest_kv,
                #[inline(always)]
                |_, mut open_kv| {
                    for value in open_kv.0.as_chunks_mut::<N>().0 {
                        let lines_kv = Lanes(*value);
                        *value = (lines_kv + history_kv).0;
                        // Written out, so that each step waits for only one product and one sum.
                        history_kv = history_kv * (gain - 1.0) + lines_kv * gain;
                    }
                    open_kv
                },
            ),
            Some((index, clamp)) => {
                let (currents_ka, across_kv) =
                    (rows.arresters_ka.of_mut(*index), rows.arresters_kv.of_mut(*index));
                let wide_bias_kv = Lanes(std::array::from_fn(|lane| bias_kv.0[lane % N]));
                pass.run(
                    *highest_kv,
                    #[inline(always)]
                    |place, mut voltage_kv| {
                        let mut current_ka = Pack::ZERO;
                        if gain == 0.0 {
                            current_ka = clamp.current_ka(voltage_kv + wide_bias_kv);
                            voltage_kv = voltage_kv - current_ka * ohm;
                        } else {
                            for (value, current) in voltage_kv
                                .0
                                .as_chunks_mut::<N>()
                                .0
                                .iter_mut()
                                .zip(current_ka.0.as_chunks_mut().0)
                            {
                                let open_kv = Lanes(*value) + history_kv;
                                let through_ka = clamp.current_ka(open_kv + bias_kv);
                                (*value, *current) = ((open_kv - through_ka * ohm).0, through_ka.0);
                                history_kv = Lanes(*value) * gain - history_kv;
                            }
                        }
                        (currents_ka[place], across_kv[place]) =
                            (current_ka.0, (voltage_kv + wide_bias_kv).0);
                        voltage_kv
                    },
                )
            }
        };
        self.history_kv = history_kv;
    }
}

/// The waves at a node's `K` lines, and its row.
struct Pass<'a, const K: usize> {
    waves_kv: [&'a mut [[f64; WIDTH]]; K],
    /// The part of each arriving wave that the node would take on with nothing else there.
    weights: [f64; K],
    /// Where the row holds a current that is fed in, the node's resistance.
    fed_ohm: Option<f64>,
    row: &'a mut [[f64; WIDTH]],
}

impl<const K: usize> Pass<'_, K> {
    /// `voltage` turns the voltage of the lines alone, at a place of the block, into the node's.
    #[inline(always)]
    fn run(self, mut highest_kv: Pack, mut voltage: impl FnMut(usize, Pack) -> Pack) -> Pack {
        let Self { waves_kv, weights, fed_ohm, row } = self;
        let mut waves_kv = waves_kv.map(|waves_kv| &mut waves_kv[..row.len()]);
        for (place, value) in row.iter_mut().enumerate() {
            keep_lanes_whole();
            let arriving_kv: [Pack; K] = std::array::from_fn(|line| Lanes(waves_kv[line][place]));
            let mut open_kv = match fed_ohm {
                Some(ohm) => Lanes(*value) * ohm,
                None => Lanes::all(-0.0),
            };
            for (&wave_kv, weight) in arriving_kv.iter().zip(weights) {
                open_kv += wave_kv * weight;
            }
            let voltage_kv = voltage(place, open_kv);
            for (waves_kv, wave_kv) in waves_kv.iter_mut().zip(arriving_kv) {
                waves_kv[place] = (voltage_kv - wave_kv).0;
            }
            (*value, highest_kv) = (voltage_kv.0, highest_kv.max(voltage_kv));
        }
        highest_kv
    }
}
