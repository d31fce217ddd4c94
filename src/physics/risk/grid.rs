//! Strokes to the wires on a grid: `systematic`, and `boundary` where a grid is given (their eq. 8).

use super::cases::{Laws, Place};
use super::columns::{Bench, Column};
use super::failure::Failures;
use super::input::{Grid, MOST_CASES, Method, Risk};
use super::map::CrestMap;
use super::survey::{CURRENT_STEPS, NEGLIGIBLE_PER_YR};
use crate::base::error::{Error, Result};
use crate::base::math::normal_cdf;

pub const FEWEST_IN_A_SPAN: f64 = 6.0;
/// Where they are not given.
const SYSTEMATIC_CURRENTS: usize = 200;
const STEEPNESSES: usize = 16;
const ANGLES: usize = 8;
const FARTHEST_DEVIATE: f64 = 4.0;
/// Columns are simulated so many cells at a time, and added up in their order: memory stays
/// bounded, and the sums are the same on any number of threads.
const WHOLE_ROUND_CELLS: usize = 8000;
const BORDER_ROUND_COLUMNS: usize = 2000;
/// See [`Bench::fill_border`].
const TOLERANCE: f64 = 0.03;

#[derive(Clone, Copy, Debug)]
pub struct Cells {
    pub length_m: f64,
    pub currents: usize,
    pub distances: usize,
    steepnesses: usize,
    angles: usize,
    footings: usize,
}

/// What a method finds of the strokes to the wires.
pub struct Count {
    pub per_yr: Failures,
    pub cases: usize,
    pub simulations: usize,
    pub significant_cases: usize,
}

impl Risk {
    fn grid_currents(&self) -> usize {
        let usual =
            if self.method == Method::Systematic { SYSTEMATIC_CURRENTS } else { CURRENT_STEPS };
        self.grid.currents.unwrap_or(usual)
    }

    /// With its defaults, where a grid is used. Steps of distance that follow the length stay absent.
    pub fn grid_as_used(&self) -> Grid {
        if !self.uses_grid() {
            return self.grid;
        }
        Grid {
            currents: Some(self.grid_currents()),
            steepnesses: self.grid.steepnesses.or(Some(STEEPNESSES)),
            angles: self.grid.angles.or(Some(ANGLES)),
            ..self.grid
        }
    }
}

impl Cells {
    pub fn new(laws: &Laws<'_>, length_m: f64) -> Result<Self> {
        let (study, grid) = (laws.study, laws.study.grid);
        let cells = Self {
            length_m,
            currents: study.grid_currents(),
            distances: grid.distances.unwrap_or(
                (FEWEST_IN_A_SPAN * length_m / laws.span_m - 1e-9).ceil().max(1.0) as usize,
            ),
            steepnesses: if laws.steepness_varies() {
                grid.steepnesses.unwrap_or(STEEPNESSES)
            } else {
                1
            },
            angles: if study.strokes.angle_deg.is_none() {
                grid.angles.unwrap_or(ANGLES)
            } else {
                1
            },
            footings: laws.footings_ohm.len(),
        };
        match cells.count() {
            ..=MOST_CASES => Ok(cells),
            count => Err(Error::at(
                "grid",
                format!(
                    "has {count} cells, with the steepnesses, angles and footings that vary; the limit is {MOST_CASES}. The method boundary needs no grid"
                ),
            )),
        }
    }

    fn columns(self) -> usize {
        [self.distances, self.steepnesses, self.angles, self.footings]
            .into_iter()
            .fold(1, usize::saturating_mul)
    }

    pub fn count(self) -> usize {
        self.columns().saturating_mul(self.currents)
    }

    /// The middle of a column, with the strokes a year that it stands for.
    fn place(self, laws: &Laws<'_>, column: usize) -> (Place, f64) {
        let mut rest = column;
        let [steepness, angle, footing, distance] =
            [self.steepnesses, self.angles, self.footings, self.distances].map(|count| {
                let index = rest % count;
                rest /= count;
                index
            });
        // Equal steps of the deviate: equally likely steepnesses would miss the rare ones that fail.
        let deviate = |step: f64| FARTHEST_DEVIATE * (2.0 * step / self.steepnesses as f64 - 1.0);
        let below = |edge: usize| {
            if edge.is_multiple_of(self.steepnesses) {
                edge.min(1) as f64
            } else {
                normal_cdf(deviate(edge as f64))
            }
        };
        let (footing_ohm, share) = laws.footings_ohm[footing];
        let place = Place {
            conductor: 0,
            distance_m: self.length_m * (distance as f64 + 0.5) / self.distances as f64,
            angle_deg: laws
                .study
                .strokes
                .angle_deg
                .unwrap_or(360.0 * (angle as f64 + 0.5) / self.angles as f64),
            footing_ohm,
            steepness: Some(deviate(steepness as f64 + 0.5)),
        };
        let chance = (below(steepness + 1) - below(steepness)) * share
            / (self.angles * self.distances) as f64;
        (place, chance * laws.wire_strokes_per_m_yr * self.length_m)
    }

    /// `expected_per_yr` is the survey's rate, against which `boundary` weighs its doubts.
    pub fn cover(self, bench: &Bench<'_>, expected_per_yr: f64) -> Result<(Count, CrestMap)> {
        let (axis, is_whole) =
            (bench.laws.wire_axis(self.currents), bench.laws.study.method == Method::Systematic);
        let round =
            if is_whole { WHOLE_ROUND_CELLS.div_ceil(self.currents) } else { BORDER_ROUND_COLUMNS };
        let mut count = Count {
            per_yr: bench.at_rest.scaled(0.0),
            cases: self.count(),
            simulations: 0,
            significant_cases: 0,
        };
        let mut map = CrestMap::default();
        bench.progress.start(self.count());
        for start in (0..self.columns()).step_by(round) {
            let places = (start..self.columns().min(start + round))
                .map(|column| self.place(bench.laws, column));
            let mut columns: Vec<Column<'_>> =
                places.map(|(place, per_yr)| Column::new(place, &axis, per_yr)).collect();
            match is_whole {
                true => bench.fill_whole(&mut columns)?,
                false => bench.fill_border(
                    &mut columns,
                    TOLERANCE,
                    expected_per_yr.max(0.01 * NEGLIGIBLE_PER_YR) / self.columns() as f64,
                )?,
            }
            for column in &columns {
                count.per_yr.add(&column.chances(bench.at_rest), column.per_yr);
                count.simulations += column.simulations();
                count.significant_cases += column.significant_cells();
                map.add(column, column.per_yr);
            }
        }
        Ok((count, map))
    }
}
