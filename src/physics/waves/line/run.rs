//! Eight strokes side by side on a row of towers, whose ends send nothing back.
//!
//! Strokes count as positive, so a negative one meets the operating voltages with their signs
//! turned. Voltages are counted from the operating ones.

use multiversion::multiversion;

use super::model::Model;
use crate::physics::grounding::Ionisation;
use crate::physics::waves::clamp::Clamp;
use crate::physics::waves::lanes::{Pack, WIDTH, keep_lanes_whole};

/// The median time in which a first stroke falls to half its peak.
const HALF_VALUE_US: f64 = 77.5;
/// Insulators that conduct are solved in turn, from their last currents, this many times a step.
const SWEEPS: usize = 4;
/// No leader ever crosses a gap of this length.
const UNBRIDGEABLE_M: f64 = 1e9;

/// One stroke, and the line as it finds it.
#[derive(Clone, Debug)]
pub struct Stroke {
    pub peak_ka: f64,
    pub front_us: f64,
    /// 0 for the shield wire or the tower; a phase by its number.
    pub conductor: usize,
    /// From the first tower, in spans.
    pub position: f64,
    pub operating_kv: Vec<f64>,
    pub footing: Footing,
    /// Where the first tower is a station's gantry: its earth. It does not flash over.
    pub gantry_ohm: Option<f64>,
}

#[derive(Clone, Copy, Debug)]
pub struct Footing {
    pub resistance_ohm: f64,
    /// Infinite where the soil does not ionise.
    pub onset_ka: f64,
}

impl Footing {
    pub fn new(resistance_ohm: f64, ionises: bool, resistivity_ohm_m: Option<f64>) -> Self {
        let onset_ka = if ionises && resistance_ohm > 0.0 {
            Ionisation::new(resistance_ohm, resistivity_ohm_m).onset_ka
        } else {
            f64::INFINITY
        };
        Self { resistance_ohm, onset_ka }
    }
}

#[derive(Clone, Debug)]
pub struct Insulator<'a> {
    arrester: Option<&'a Clamp>,
    /// The part of the gap that the leader has still to cross; 0 or less once it has.
    left_m: Pack,
    /// From the crossarm to the phase, with the operating voltage.
    pub voltage_kv: Pack,
    current_ka: Pack,
    /// The steps for which it has stood flashed over.
    pub flashed_steps: Pack,
    /// Of its arrester.
    pub peak_ka: Pack,
    pub energy_j: Pack,
}

#[derive(Clone, Debug)]
pub struct Tower<'a> {
    pub insulators: Vec<Insulator<'a>>,
    /// Each conductor's voltage at this tower.
    pub voltages_kv: Vec<Pack>,
    /// The waves that have left the top and the foot, in rings of the tower's cells.
    down_kv: Vec<Pack>,
    up_kv: Vec<Pack>,
    footing_ohm: Pack,
    per_onset_ka: Pack,
    footing_ka: Pack,
    /// For the stroke's own wave from the left and from the right: where it comes at all, its delay.
    stroke_delays_us: [Option<(Pack, Pack)>; 2],
}

/// The line after a step.
pub struct State<'a> {
    pub towers: Vec<Tower<'a>>,
    /// The waves that leave the first tower away from the others, one for each conductor.
    pub leaving_kv: Vec<Pack>,
    /// The steps since a leader last grew anywhere.
    pub quiet_steps: usize,
}

impl State<'_> {
    /// In each lane, the longest time for which any of the chosen phases has stood flashed over.
    #[inline(always)]
    pub fn flashed_steps(&self, chosen: impl Fn(usize) -> bool) -> Pack {
        let insulators = self.towers.iter().flat_map(|tower| tower.insulators.iter().enumerate());
        insulators
            .filter(|(phase, _)| chosen(*phase))
            .fold(Pack::ZERO, |longest, (_, insulator)| longest.max(insulator.flashed_steps))
    }
}

/// Each tower's arresters, by phase.
pub type Arresters<'a> = [Vec<Option<&'a Clamp>>];

/// What the strokes of a run have in common with all towers.
struct Strokes {
    peak_ka: Pack,
    per_front_us: Pack,
    front_us: Pack,
    /// The wave that one kA launches each way, on each conductor.
    wave_ohm: Vec<Pack>,
    operating_kv: Vec<Pack>,
}

impl Strokes {
    /// A linear front and a linear tail.
    #[inline(always)]
    fn current_ka(&self, time_us: Pack) -> Pack {
        let tail = Pack::all(1.0) - (time_us - self.front_us) * (0.5 / HALF_VALUE_US);
        self.peak_ka * (time_us * self.per_front_us).min(tail).max(Pack::ZERO)
    }
}

/// Runs up to eight strokes until `watch`, which sees each step, returns `false`.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
pub fn run<'a, W: FnMut(usize, &State<'a>) -> bool>(
    model: &Model,
    arresters: &Arresters<'a>,
    strokes: &[Stroke],
    mut watch: W,
) -> State<'a> {
    let (conductors, towers) = (model.phases() + 1, arresters.len());
    let shared = Strokes {
        peak_ka: Pack::of(strokes, |stroke| stroke.peak_ka),
        per_front_us: Pack::of(strokes, |stroke| 1.0 / stroke.front_us),
        front_us: Pack::of(strokes, |stroke| stroke.front_us),
        wave_ohm: (0..conductors)
            .map(|at| Pack::of(strokes, |stroke| model.impedance_ohm(at, stroke.conductor) / 2.0))
            .collect(),
        operating_kv: (0..conductors - 1)
            .map(|phase| Pack::of(strokes, |stroke| stroke.operating_kv[phase]))
            .collect(),
    };
    let new_tower = |(index, arresters): (usize, &Vec<Option<&'a Clamp>>)| {
        Tower::new(model, index, arresters, strokes)
    };
    let mut state = State {
        towers: arresters.iter().enumerate().map(new_tower).collect(),
        leaving_kv: vec![Pack::ZERO; conductors],
        quiet_steps: 0,
    };
    // Each span is a ring of its travel time. A slot holds, for each tower, what arrives from the
    // left and from the right; once read, it takes what leaves for the neighbours.
    let slot_size = 2 * towers * conductors;
    let (mut spans_kv, mut arriving_kv) =
        (vec![Pack::ZERO; model.span_steps * slot_size], vec![Pack::ZERO; slot_size]);
    for step in 1.. {
        let slot_kv = &mut spans_kv[step % model.span_steps * slot_size..][..slot_size];
        arriving_kv.copy_from_slice(slot_kv);
        let mut grows = false;
        for (index, (tower, arriving_kv)) in
            state.towers.iter_mut().zip(arriving_kv.chunks_exact_mut(2 * conductors)).enumerate()
        {
            grows |= tower.step(model, &shared, step, arriving_kv);
            let (from_left_kv, from_right_kv) = arriving_kv.split_at(conductors);
            let to_left_kv = if index == 0 {
                &mut state.leaving_kv[..]
            } else {
                &mut slot_kv[(2 * index - 1) * conductors..][..conductors]
            };
            reflect(to_left_kv, &tower.voltages_kv, from_left_kv);
            if index + 1 < towers {
                reflect(
                    &mut slot_kv[2 * (index + 1) * conductors..][..conductors],
                    &tower.voltages_kv,
                    from_right_kv,
                );
            }
        }
        state.quiet_steps = if grows { 0 } else { state.quiet_steps + 1 };
        if !watch(step, &state) {
            break;
        }
    }
    state
}

/// What leaves a node on one side is its voltage less what arrived on that side.
#[inline(always)]
fn reflect(leaving_kv: &mut [Pack], voltages_kv: &[Pack], arrived_kv: &[Pack]) {
    for ((leaving, &voltage), &arrived) in leaving_kv.iter_mut().zip(voltages_kv).zip(arrived_kv) {
        keep_lanes_whole();
        *leaving = voltage - arrived;
    }
}

impl<'a> Tower<'a> {
    fn new(
        model: &Model,
        index: usize,
        arresters: &[Option<&'a Clamp>],
        strokes: &[Stroke],
    ) -> Self {
        let gantry_ohm = |stroke: &Stroke| stroke.gantry_ohm.filter(|_| index == 0);
        let insulator = |(&arrester, &gap_m): (&Option<&'a Clamp>, &f64)| Insulator {
            arrester,
            left_m: Pack::of(strokes, |stroke| {
                if gantry_ohm(stroke).is_some() { UNBRIDGEABLE_M } else { gap_m }
            }),
            voltage_kv: Pack::ZERO,
            current_ka: Pack::ZERO,
            flashed_steps: Pack::ZERO,
            peak_ka: Pack::ZERO,
            energy_j: Pack::ZERO,
        };
        // A stroke is an ideal source within a span, so its waves simply add at both its towers.
        let stroke_delay = |span: Option<usize>| {
            let comes =
                Pack::of(strokes, |stroke| f64::from(span == Some(stroke.position as usize)));
            let delay_us = Pack::of(strokes, |stroke| {
                (stroke.position - index as f64).abs() * model.span_steps as f64 * model.step_us
            });
            comes.any_above(Pack::ZERO).then_some((comes, delay_us))
        };
        Self {
            insulators: arresters.iter().zip(&model.gaps_m).map(insulator).collect(),
            voltages_kv: vec![Pack::ZERO; model.phases() + 1],
            down_kv: vec![Pack::ZERO; model.tower_cells],
            up_kv: vec![Pack::ZERO; model.tower_cells],
            footing_ohm: Pack::of(strokes, |stroke| {
                gantry_ohm(stroke).unwrap_or(stroke.footing.resistance_ohm)
            }),
            per_onset_ka: Pack::of(strokes, |stroke| {
                gantry_ohm(stroke).map_or(1.0 / stroke.footing.onset_ka, |_| 0.0)
            }),
            footing_ka: Pack::ZERO,
            stroke_delays_us: [stroke_delay(index.checked_sub(1)), stroke_delay(Some(index))],
        }
    }

    /// Adds the stroke's own waves to those arriving, and solves the tower. Says whether a leader grew.
    #[inline(always)]
    fn step(
        &mut self,
        model: &Model,
        strokes: &Strokes,
        step: usize,
        arriving_kv: &mut [Pack],
    ) -> bool {
        let (conductors, cells, tower_ohm) =
            (self.voltages_kv.len(), model.tower_cells, model.tower_ohm);
        for (side_kv, delay) in arriving_kv.chunks_exact_mut(conductors).zip(&self.stroke_delays_us)
        {
            let Some((comes, delay_us)) = *delay else { continue };
            let current_ka =
                comes * strokes.current_ka(Pack::all(step as f64 * model.step_us) - delay_us);
            for (wave_kv, &ohm) in side_kv.iter_mut().zip(&strokes.wave_ohm) {
                keep_lanes_whole();
                *wave_kv += current_ka * ohm;
            }
        }
        let now = step % cells;
        // The places in the rings of the two waves that are passing a cell.
        let passing = |cell: usize| {
            (
                if now >= cell { now - cell } else { now + cells - cell },
                if now + cell >= cells { now + cell - cells } else { now + cell },
            )
        };
        let (at_top_kv, at_foot_kv) = (self.up_kv[now], self.down_kv[now]);
        let top_ohm = model.impedance_ohm(0, 0) / 2.0 + tower_ohm;
        let into_wire_ka =
            (at_top_kv * 2.0 - arriving_kv[0] - arriving_kv[conductors]) * (1.0 / top_ohm);
        for (at, voltage_kv) in self.voltages_kv.iter_mut().enumerate() {
            keep_lanes_whole();
            *voltage_kv = arriving_kv[at]
                + arriving_kv[conductors + at]
                + into_wire_ka * (model.impedance_ohm(at, 0) / 2.0);
        }
        let mut may_conduct = false;
        for (phase, insulator) in self.insulators.iter_mut().enumerate() {
            let (down, up) = passing(model.taps[phase]);
            insulator.voltage_kv = self.down_kv[down] + self.up_kv[up]
                - self.voltages_kv[phase + 1]
                - strokes.operating_kv[phase];
            may_conduct |=
                insulator.arrester.is_some() || insulator.flashed_steps.any_above(Pack::ZERO);
        }
        if may_conduct {
            self.conduct(model);
            for (phase, insulator) in self.insulators.iter().enumerate() {
                let ((down, up), drawn_kv) =
                    (passing(model.taps[phase]), insulator.current_ka * (-tower_ohm / 2.0));
                self.down_kv[down] += drawn_kv;
                self.up_kv[up] += drawn_kv;
                let back_through_wire = model.impedance_ohm(0, phase + 1) / 2.0 / top_ohm;
                for (at, voltage_kv) in self.voltages_kv.iter_mut().enumerate() {
                    keep_lanes_whole();
                    *voltage_kv += insulator.current_ka
                        * ((model.impedance_ohm(at, phase + 1)
                            - model.impedance_ohm(at, 0) * back_through_wire)
                            / 2.0);
                }
            }
        }
        // IEEE 1313.2 eq. 31, at the current of the step before.
        let footing_ohm =
            self.footing_ohm / (self.footing_ka.abs() * self.per_onset_ka + 1.0).sqrt();
        self.footing_ka = at_foot_kv * 2.0 / (footing_ohm + tower_ohm);
        self.up_kv[now] = self.footing_ka * footing_ohm - at_foot_kv;
        self.down_kv[now] = self.voltages_kv[0] - at_top_kv;
        self.grow_leaders(model)
    }

    /// Finds the currents of arresters and arcs, and takes their effect off the open-circuit voltages.
    #[inline(always)]
    fn conduct(&mut self, model: &Model) {
        let phases = self.insulators.len();
        let take_off = |insulators: &mut [Insulator<'a>], phase: usize, current_ka: Pack| {
            for (other, &ohm) in insulators.iter_mut().zip(&model.insulator_ohm[phase * phases..]) {
                keep_lanes_whole();
                other.voltage_kv = other.voltage_kv - current_ka * ohm;
            }
        };
        for phase in 0..phases {
            let last_ka = self.insulators[phase].current_ka;
            take_off(&mut self.insulators, phase, last_ka);
        }
        for _ in 0..SWEEPS {
            for phase in 0..phases {
                let (insulator, source_ohm) =
                    (&mut self.insulators[phase], model.source_ohm(phase));
                let (open_kv, arcs) = (
                    insulator.voltage_kv + insulator.current_ka * source_ohm,
                    insulator.flashed_steps.above(Pack::ZERO),
                );
                let mut current_ka = open_kv * arcs * (1.0 / source_ohm);
                match insulator.arrester {
                    Some(clamp) => {
                        current_ka += clamp.current_ka(open_kv) * (Pack::all(1.0) - arcs)
                    }
                    None if !arcs.any_above(Pack::ZERO) => continue,
                    None => {}
                }
                let change_ka =
                    current_ka - std::mem::replace(&mut insulator.current_ka, current_ka);
                take_off(&mut self.insulators, phase, change_ka);
            }
        }
        for insulator in self.insulators.iter_mut().filter(|insulator| insulator.arrester.is_some())
        {
            let through_ka =
                insulator.current_ka * (Pack::all(1.0) - insulator.flashed_steps.above(Pack::ZERO));
            insulator.peak_ka = insulator.peak_ka.max(through_ka.abs());
            insulator.energy_j += through_ka * insulator.voltage_kv * model.step_us;
        }
    }

    #[inline(always)]
    fn grow_leaders(&mut self, model: &Model) -> bool {
        let mut grows = false;
        for insulator in &mut self.insulators {
            let holds = insulator.left_m.above(Pack::ZERO);
            // The test spares a division, which is most of a quiet step's cost.
            if (insulator.voltage_kv.abs() * holds)
                .any_above(insulator.left_m * holds * model.leader.gradient_kv_per_m)
            {
                insulator.left_m = insulator.left_m
                    - model.leader.speed_m_per_us(insulator.voltage_kv, insulator.left_m)
                        * model.step_us;
                grows = true;
            }
            insulator.flashed_steps += Pack::all(1.0) - insulator.left_m.above(Pack::ZERO);
        }
        grows
    }
}

/// The lanes of a pack that hold these strokes.
pub fn lanes_of(strokes: &[Stroke]) -> std::ops::Range<usize> {
    0..strokes.len().min(WIDTH)
}
