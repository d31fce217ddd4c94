//! The chance of failure at one place, over all currents.
//!
//! Only the cells near the border of failure are simulated (Bergin and de Metz Noblat, III.C). A
//! column is halved where the outcome between two simulated cells is in doubt and that doubt weighs
//! on the result, and the cells between are interpolated.

use std::ops::Range;

use super::cases::{Axis, Case, Laws, Place};
use super::failure::{Failures, Strength};
use super::simulate::Simulator;
use crate::base::error::Result;
use crate::base::progress::Progress;

/// One piece of equipment is held to this many times the tolerance, of its own failures or, where
/// those are fewer, of this part of all.
const EQUIPMENT_SLACK: f64 = 4.0;
const LEAST_EQUIPMENT_PART: f64 = 0.05;
/// Over a stretch of this part of a column, or more, the crest may stray by the whole of Δ from
/// those at its ends; over a shorter one, by the root of the proportion, as a random walk would.
const LONG_STRETCH: f64 = 0.5;

#[derive(Clone)]
struct Cell {
    step: usize,
    crests_kv: Vec<f64>,
    chances: Failures,
}

#[derive(Clone)]
pub struct Column<'a> {
    pub place: Place,
    pub axis: &'a Axis,
    /// The strokes a year that it stands for.
    pub per_yr: f64,
    /// Those that were simulated, by rising current.
    cells: Vec<Cell>,
}

/// The steps that end in a simulated cell, with the cell before them. A column starts from no
/// stroke and no crest.
struct Stretch<'a> {
    steps: Range<usize>,
    low: Option<&'a Cell>,
    high: &'a Cell,
}

impl<'a> Column<'a> {
    pub fn new(place: Place, axis: &'a Axis, per_yr: f64) -> Self {
        Self { place, axis, per_yr, cells: Vec::new() }
    }

    fn stretches(&self) -> impl Iterator<Item = Stretch<'_>> {
        self.cells.iter().enumerate().map(|(at, high)| {
            let low = at.checked_sub(1).map(|at| &self.cells[at]);
            Stretch { steps: low.map_or(0, |cell| cell.step + 1)..high.step + 1, low, high }
        })
    }

    /// It is the chances that are interpolated: a crest that ripples about the strength would
    /// otherwise be smoothed to one side of it. Below the first cell nothing but the operating voltage can fail.
    pub fn chances(&self, at_rest: &Failures) -> Failures {
        let mut sum = at_rest.scaled(0.0);
        for Stretch { steps, low, high } in self.stretches() {
            let ramped = self.axis.ramped_chance(steps.start, steps.end);
            sum.add(&high.chances, ramped);
            sum.add(
                low.map_or(at_rest, |cell| &cell.chances),
                self.axis.chance(steps.start, steps.end) - ramped,
            );
        }
        sum
    }

    /// The crest at the first piece of equipment, and the chance of any failure, at a current.
    pub fn at(&self, current_ka: f64) -> (f64, f64) {
        let step = self
            .axis
            .currents_ka
            .partition_point(|&ka| ka < current_ka)
            .min(self.axis.currents_ka.len() - 1);
        let Some(Stretch { steps, low, high }) =
            self.stretches().find(|stretch| stretch.steps.contains(&step))
        else {
            return (0.0, 0.0);
        };
        let part = (step + 1 - steps.start) as f64 / steps.len() as f64;
        let between = |of: fn(&Cell) -> f64| low.map_or(0.0, of) * (1.0 - part) + of(high) * part;
        (between(|cell| cell.crests_kv[0]), between(|cell| cell.chances.any()))
    }

    pub fn simulations(&self) -> usize {
        self.cells.len()
    }

    /// The cells that have, or lie next to one that has, any chance of failure.
    pub fn significant_cells(&self) -> usize {
        let can_fail = |cell: &Cell| cell.chances.any() > 0.0;
        let of = |one: Stretch<'_>| {
            if can_fail(one.high) {
                one.steps.len()
            } else {
                (one.steps.len() - 1) * usize::from(one.low.is_some_and(can_fail))
            }
        };
        self.stretches().map(of).sum()
    }

    /// The highest crest over its strength.
    pub fn closeness(&self, strengths: &[Strength]) -> f64 {
        let crests = self.cells.iter().flat_map(|cell| cell.crests_kv.iter().zip(strengths));
        crests.map(|(crest_kv, strength)| crest_kv / strength.u50_kv).fold(0.0, f64::max)
    }
}

/// What simulates columns.
#[derive(Clone, Copy)]
pub struct Bench<'a> {
    pub laws: &'a Laws<'a>,
    pub simulator: &'a Simulator<'a>,
    pub strengths: &'a [Strength],
    /// With no stroke at all.
    pub at_rest: &'a Failures,
    pub progress: &'a Progress,
}

impl Bench<'_> {
    pub fn chances(&self, cases: &[Case]) -> Result<Vec<Failures>> {
        let crests_kv = self.simulator.crests_kv(cases, self.progress)?;
        Ok(crests_kv.iter().map(|crests_kv| Failures::of(crests_kv, self.strengths)).collect())
    }

    /// `wanted` are columns with their steps.
    fn simulate(
        &self,
        columns: &mut [Column<'_>],
        wanted: &[(usize, usize)],
        progress: &Progress,
    ) -> Result<()> {
        let case = |&(index, step): &(usize, usize)| {
            self.laws.case(columns[index].place, columns[index].axis.currents_ka[step])
        };
        let cases: Vec<Case> = wanted.iter().map(case).collect();
        for (&(index, step), crests_kv) in
            wanted.iter().zip(self.simulator.crests_kv(&cases, progress)?)
        {
            let cells = &mut columns[index].cells;
            let cell = Cell { step, chances: Failures::of(&crests_kv, self.strengths), crests_kv };
            cells.insert(cells.partition_point(|other| other.step < step), cell);
        }
        Ok(())
    }

    pub fn fill_whole(&self, columns: &mut [Column<'_>]) -> Result<()> {
        let cells = columns.iter().enumerate().flat_map(|(index, column)| {
            (0..column.axis.currents_ka.len()).map(move |step| (index, step))
        });
        let wanted: Vec<(usize, usize)> = cells.collect();
        self.simulate(columns, &wanted, self.progress)
    }

    /// A stretch is halved while the failures that it could hide exceed `tolerance` of its column's
    /// or of an average column's. That is the worst case: interpolation errs far less, and either
    /// way. `usual_per_yr` is that average as far as it is known from other columns.
    pub fn fill_border(
        &self,
        columns: &mut [Column<'_>],
        tolerance: f64,
        usual_per_yr: f64,
    ) -> Result<()> {
        let seeds = columns
            .iter()
            .enumerate()
            .flat_map(|(index, column)| column.axis.seeds.iter().map(move |&step| (index, step)));
        let mut wanted: Vec<(usize, usize)> = seeds.collect();
        while !wanted.is_empty() {
            self.progress.start(wanted.len());
            self.simulate(columns, &wanted, self.progress)?;
            let chances: Vec<Failures> =
                columns.iter().map(|column| column.chances(self.at_rest)).collect();
            let sum_per_yr: f64 = columns
                .iter()
                .zip(&chances)
                .map(|(column, chances)| column.per_yr * chances.any())
                .sum();
            let usual_per_yr = usual_per_yr.max(sum_per_yr / columns.len() as f64);
            wanted.clear();
            for (index, (column, chances)) in columns.iter().zip(&chances).enumerate() {
                let any = chances.any().max(usual_per_yr / column.per_yr);
                let doubtful = column.stretches().filter(|stretch| {
                    self.is_doubtful(column.axis, stretch, chances, any, tolerance)
                });
                wanted.extend(
                    doubtful
                        .map(|stretch| (index, (stretch.steps.start + stretch.steps.end - 1) / 2)),
                );
            }
        }
        Ok(())
    }

    /// `any` is the chance of failure against which a doubt is weighed.
    fn is_doubtful(
        &self,
        axis: &Axis,
        stretch: &Stretch<'_>,
        chances: &Failures,
        any: f64,
        tolerance: f64,
    ) -> bool {
        let unknown = stretch.steps.start..stretch.steps.end - 1;
        let weight = axis.chance(unknown.start, unknown.end);
        let delta = self.laws.study.delta
            * (unknown.len() as f64 / (LONG_STRETCH * axis.currents_ka.len() as f64))
                .min(1.0)
                .sqrt();
        let (mut surely_hold, mut may_hold, mut one_is_doubtful) = (1.0, 1.0, false);
        for (item, strength) in self.strengths.iter().enumerate() {
            let crests_kv = [
                stretch.low.map_or(0.0, |cell| cell.crests_kv[item]),
                stretch.high.crests_kv[item],
            ];
            let (least, most) = strength.chances_around(crests_kv, delta);
            (surely_hold, may_hold) = (surely_hold * (1.0 - most), may_hold * (1.0 - least));
            let own = chances.of_item(item).max(LEAST_EQUIPMENT_PART * any);
            one_is_doubtful |= weight * (most - least) > EQUIPMENT_SLACK * tolerance * own;
        }
        !unknown.is_empty()
            && (one_is_doubtful || weight * (may_hold - surely_hold) > tolerance * any)
    }
}
