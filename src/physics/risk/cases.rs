//! The strokes that a study covers, and how likely each is (Bergin and de Metz Noblat, II.B).

use super::input::{CurrentLaw, Risk};
use crate::base::random::Random;
use crate::physics::lightning::{FirstStrokes, LogNormal};
use crate::physics::line::Line;

pub const LARGEST_STROKE_KA: f64 = 400.0;
/// The paper prints this spread as 2.5 kA; it is a geometric deviation.
const BERGIN_KA: LogNormal = LogNormal { median: 25.0, log_deviation: 0.916_290_731_874_155 };
pub const USUAL_FRONT_US: f64 = 2.0;
/// Fronts are held within these, beyond which the laws have no observations behind them.
const FRONTS_US: (f64, f64) = (0.1, 15.0);

#[derive(Clone, Copy, Debug)]
pub struct Case {
    pub current_ka: f64,
    pub distance_m: f64,
    pub front_us: f64,
    pub angle_deg: f64,
    pub footing_ohm: f64,
    /// The part of all strokes that it stands for.
    pub weight: f64,
}

pub struct Cases<'a> {
    study: &'a Risk,
    first_strokes: FirstStrokes,
    footings_ohm: Vec<(f64, f64)>,
    /// The chance of each of the grid's steps of current.
    current_chances: Vec<f64>,
    steepnesses: usize,
    angles: usize,
}

impl<'a> Cases<'a> {
    pub fn new(study: &'a Risk, line: &Line) -> Self {
        let (strokes, grid) = (&study.strokes, study.grid);
        let first_strokes = line.first_strokes_or(match strokes.current_law {
            CurrentLaw::Ieee => FirstStrokes::Ieee,
            CurrentLaw::Bergin => FirstStrokes::LogNormal(BERGIN_KA),
        });
        let exceeds = |step: usize| match step == grid.currents {
            // Larger strokes count with the last step.
            true => 0.0,
            false => first_strokes.exceeds(LARGEST_STROKE_KA * step as f64 / grid.currents as f64),
        };
        Self {
            study,
            first_strokes,
            footings_ohm: line.distinct_footings_ohm(),
            current_chances: (0..grid.currents)
                .map(|step| (exceeds(step) - exceeds(step + 1)).max(0.0))
                .collect(),
            steepnesses: if strokes.steepness_deviation > 1.0 { grid.steepnesses } else { 1 },
            angles: if strokes.angle_deg.is_none() { grid.angles } else { 1 },
        }
    }

    pub fn currents(&self) -> usize {
        self.current_chances.len()
    }

    /// A column of the grid holds every current, for one value of all else.
    pub fn columns(&self) -> usize {
        self.study.grid.distances * self.steepnesses * self.angles * self.footings_ohm.len()
    }

    /// The case at a current, and at so far through each other variable's law, from 0 to 1.
    fn case(
        &self,
        current_ka: f64,
        [distance, steepness, angle]: [f64; 3],
        footing_ohm: f64,
        weight: f64,
    ) -> Case {
        let strokes = &self.study.strokes;
        let median_us = strokes
            .steepness_ka_per_us
            .map_or(strokes.front_us.unwrap_or(USUAL_FRONT_US), |ka_per_us| current_ka / ka_per_us);
        let front_us = match strokes.steepness_deviation {
            1.0 => median_us,
            deviation => LogNormal { median: median_us, log_deviation: deviation.ln() }
                .exceeded_by(steepness),
        };
        Case {
            current_ka,
            distance_m: 1000.0 * self.study.length_km * distance,
            front_us: front_us.clamp(FRONTS_US.0, FRONTS_US.1),
            angle_deg: strokes.angle_deg.unwrap_or(360.0 * angle),
            footing_ohm,
            weight,
        }
    }

    /// The middle of a cell, with its probability (their eq. 8).
    pub fn cell(&self, column: usize, step: usize) -> Case {
        let (mut rest, mut weight) = (column, self.current_chances[step]);
        let places = [self.study.grid.distances, self.steepnesses, self.angles].map(|count| {
            let index = rest % count;
            (rest, weight) = (rest / count, weight / count as f64);
            (index as f64 + 0.5) / count as f64
        });
        let (footing_ohm, share) = self.footings_ohm[rest];
        self.case(
            LARGEST_STROKE_KA * (step as f64 + 0.5) / self.currents() as f64,
            places,
            footing_ohm,
            weight * share,
        )
    }

    /// The same for the same seed and number, in whatever order the cases are drawn.
    pub fn drawn(&self, number: usize) -> Case {
        let mut random = Random::new(u64::from(self.study.seed), number as u64);
        let current_ka = self.first_strokes.exceeded_by_ka(random.unit());
        let (places, mut left) = ([random.unit(), random.unit(), random.unit()], random.unit());
        let footing = self.footings_ohm.iter().find(|(_, share)| {
            left -= share;
            left <= 0.0
        });
        let footing_ohm = footing.or(self.footings_ohm.last()).map_or(0.0, |footing| footing.0);
        self.case(
            current_ka.min(LARGEST_STROKE_KA),
            places,
            footing_ohm,
            1.0 / self.study.cases as f64,
        )
    }
}
