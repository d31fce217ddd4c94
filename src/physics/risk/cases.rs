//! The strokes that a study covers, and how likely each is (Bergin and de Metz Noblat, II.B).

use std::f64::consts::SQRT_2;

use statrs::function::erf::erfc_inv;

use super::input::{CurrentLaw, FRONTS_US, Risk, USUAL_FRONT_US};
use crate::physics::air::NEGATIVE_CFO_KV_PER_M;
use crate::physics::lightning::{FirstStrokes, LogNormal, subsequent_stroke_exceeds};
use crate::physics::line::Line;
use crate::physics::line::modern::Envelope;
use crate::physics::waves::elements::Waveshape;

pub const LARGEST_STROKE_KA: f64 = 400.0;
/// The paper prints this spread as 2.5 kA; it is a geometric deviation.
const BERGIN_KA: LogNormal = LogNormal { median: 25.0, log_deviation: 0.916_290_731_874_155 };
/// Strokes to the phases come in so many steps, evenly in the logarithm from this current up.
const PHASE_STEPS: usize = 640;
const LEAST_PHASE_STROKE_KA: f64 = 0.5;
/// Steep strokes are rare and do the harm, so the deviate of the steepness is drawn from a normal
/// law of this mean and this deviation, and weighted back.
const STEEP_MEAN: f64 = 0.8;
const STEEP_DEVIATION: f64 = 1.5;

/// One stroke to simulate.
#[derive(Clone, Copy, Debug)]
pub struct Case {
    pub current_ka: f64,
    pub shape: Waveshape,
    pub place: Place,
}

/// All that varies but the current.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    /// 0 for the wires; a phase by its number.
    pub conductor: usize,
    pub distance_m: f64,
    pub angle_deg: f64,
    pub footing_ohm: f64,
    /// The normal deviate of a first stroke's steepness; `None` for a subsequent stroke.
    pub steepness: Option<f64>,
}

/// Steps of current, with their chances.
#[derive(Clone, Debug)]
pub struct Axis {
    pub currents_ka: Vec<f64>,
    /// Before each step: the sum of the chances, and of the chances times their steps.
    sums: Vec<(f64, f64)>,
    /// The steps that are always simulated.
    pub seeds: Vec<usize>,
}

impl Axis {
    /// `cells` are currents with their weights; those at the top that have none are left out.
    fn new(mut cells: Vec<(f64, f64)>, seeds_ka: &[f64]) -> Self {
        cells.truncate(cells.iter().rposition(|cell| cell.1 > 0.0).map_or(1, |last| last + 1));
        let total = cells.iter().map(|cell| cell.1).sum::<f64>().max(f64::MIN_POSITIVE);
        let mut sums = vec![(0.0, 0.0)];
        for (step, cell) in cells.iter().enumerate() {
            sums.push((sums[step].0 + cell.1 / total, sums[step].1 + step as f64 * cell.1 / total));
        }
        let step_of = |ka: &f64| cells.partition_point(|cell| cell.0 < *ka).min(cells.len() - 1);
        let mut seeds: Vec<usize> = seeds_ka.iter().map(step_of).chain([cells.len() - 1]).collect();
        seeds.dedup();
        Self { currents_ka: cells.iter().map(|cell| cell.0).collect(), sums, seeds }
    }

    /// The chance of the steps from one to before another.
    pub fn chance(&self, from: usize, to: usize) -> f64 {
        self.sums[to].0 - self.sums[from].0
    }

    /// The same, weighted by a ramp from 0 just before the first of them to 1 at the last.
    pub fn ramped_chance(&self, from: usize, to: usize) -> f64 {
        let moment =
            self.sums[to].1 - self.sums[from].1 - (from as f64 - 1.0) * self.chance(from, to);
        (moment / (to - from) as f64).clamp(0.0, self.chance(from, to).max(0.0))
    }
}

/// A phase's first strokes.
pub struct PhaseStrokes {
    pub conductor: usize,
    pub per_m_yr: f64,
    pub axis: Axis,
}

pub struct Laws<'a> {
    pub study: &'a Risk,
    pub span_m: f64,
    pub first_strokes: FirstStrokes,
    pub footings_ohm: Vec<(f64, f64)>,
    pub wire_strokes_per_m_yr: f64,
    /// Those that are struck at all; none where shielding failures are left out.
    pub phases: Vec<PhaseStrokes>,
    pub subsequent: Option<Axis>,
}

impl<'a> Laws<'a> {
    pub fn new(study: &'a Risk, line: &Line) -> Self {
        let first_strokes = line.first_strokes_or(match study.strokes.current_law {
            CurrentLaw::Ieee => FirstStrokes::Ieee,
            CurrentLaw::Bergin => FirstStrokes::LogNormal(BERGIN_KA),
        });
        // A stroke that the line just holds comes whole, and may do more harm than one that is chopped.
        let held_ka =
            2.0 * NEGATIVE_CFO_KV_PER_M * line.equivalent_insulation_m(&line.phases[0]) / 400.0;
        let seeds_ka = [0.8 * held_ka, 2.5 * held_ka];
        let envelope = Envelope::of(line);
        let of_phase = |phase: usize| {
            let cells =
                log_cells(|from_ka, to_ka| envelope.strokes_per_100km_yr(phase, from_ka, to_ka));
            PhaseStrokes {
                conductor: phase + 1,
                per_m_yr: cells.iter().map(|cell| cell.1).sum::<f64>() / 1e5,
                axis: Axis::new(cells, &seeds_ka),
            }
        };
        let struck =
            (0..line.phases.len()).filter(|_| study.strokes.shielding_failures).map(of_phase);
        let subsequent = || {
            log_cells(|from_ka, to_ka| {
                subsequent_stroke_exceeds(from_ka) - subsequent_stroke_exceeds(to_ka)
            })
        };
        Self {
            study,
            span_m: line.span_m,
            first_strokes,
            footings_ohm: line.distinct_footings_ohm(),
            wire_strokes_per_m_yr: line.wire_flashes_per_100km_yr() / 1e5,
            phases: struck.filter(|phase| phase.per_m_yr > 0.0).collect(),
            subsequent: study
                .strokes
                .subsequent_strokes
                .then(|| Axis::new(subsequent(), &seeds_ka)),
        }
    }

    /// The chance of a first stroke between two currents. Larger ones count with the largest.
    pub fn chance_between(&self, from_ka: f64, to_ka: f64) -> f64 {
        let beyond =
            if to_ka < LARGEST_STROKE_KA { self.first_strokes.exceeds(to_ka) } else { 0.0 };
        (self.first_strokes.exceeds(from_ka) - beyond).max(0.0)
    }

    /// Equal steps of current to the wires.
    pub fn wire_axis(&self, steps: usize) -> Axis {
        let at_ka = |step: f64| LARGEST_STROKE_KA * step / steps as f64;
        let cell = |step: f64| {
            (at_ka(step + 0.5), self.chance_between(at_ka(step), at_ka(step + 1.0)).max(1e-300))
        };
        Axis::new((0..steps).map(|step| cell(step as f64)).collect(), &[])
    }

    pub fn steepness_varies(&self) -> bool {
        self.study.strokes.steepness_deviation > 1.0
    }

    pub fn case(&self, place: Place, current_ka: f64) -> Case {
        let strokes = &self.study.strokes;
        let median_us = strokes
            .steepness_ka_per_us
            .map_or(strokes.front_us.unwrap_or(USUAL_FRONT_US), |ka_per_us| current_ka / ka_per_us);
        let shape = place.steepness.map_or(Waveshape::SUBSEQUENT, |deviate| {
            strokes.shape(
                (median_us * strokes.steepness_deviation.powf(-deviate))
                    .clamp(FRONTS_US.0, FRONTS_US.1),
            )
        });
        Case { current_ka, shape, place }
    }

    /// The place that lies so far, from 0 to 1, through the laws of the steepness, the angle and
    /// the footing; and its weight, which is 1 on average.
    pub fn place(
        &self,
        conductor: usize,
        distance_m: f64,
        [steepness, angle, footing]: [f64; 3],
    ) -> (Place, f64) {
        let plain = SQRT_2 * erfc_inv(2.0 * steepness.clamp(1e-9, 1.0 - 1e-9));
        let deviate = STEEP_MEAN + STEEP_DEVIATION * plain;
        let weight = STEEP_DEVIATION * ((plain.powi(2) - deviate.powi(2)) / 2.0).exp();
        let (deviate, weight) =
            if self.steepness_varies() { (deviate, weight) } else { (0.0, 1.0) };
        let footing_ohm =
            self.footings_ohm[picked(self.footings_ohm.iter().map(|one| one.1), footing)].0;
        let angle_deg = self.study.strokes.angle_deg.unwrap_or(360.0 * angle);
        (Place { conductor, distance_m, angle_deg, footing_ohm, steepness: Some(deviate) }, weight)
    }
}

/// The item that lies so far, from 0 to 1, through these weights.
pub fn picked(weights: impl Iterator<Item = f64> + Clone, part: f64) -> usize {
    let mut left = part * weights.clone().sum::<f64>();
    let passed = weights.clone().take_while(|weight| {
        left -= weight;
        left > 0.0
    });
    passed.count().min(weights.count() - 1)
}

/// Each cell's middle current, with its weight. The end cells take all that lies beyond them.
fn log_cells(weight: impl Fn(f64, f64) -> f64) -> Vec<(f64, f64)> {
    let at_ka = |step: f64| {
        LEAST_PHASE_STROKE_KA
            * (LARGEST_STROKE_KA / LEAST_PHASE_STROKE_KA).powf(step / PHASE_STEPS as f64)
    };
    let edge_ka = |step: usize| match step {
        0 => 0.0,
        PHASE_STEPS => f64::INFINITY,
        _ => at_ka(step as f64),
    };
    (0..PHASE_STEPS)
        .map(|step| (at_ka(step as f64 + 0.5), weight(edge_ka(step), edge_ka(step + 1))))
        .collect()
}
