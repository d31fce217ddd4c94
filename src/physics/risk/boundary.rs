//! Simulates only the cells near the border of failure (Bergin and de Metz Noblat, III.C).
//!
//! Each column of currents is halved where the outcome between two simulated cells is in doubt
//! and that doubt weighs on the result. The cells between are interpolated.

use std::ops::Range;

use super::cases::{Case, Cases};
use super::failure::Strength;
use super::tally::Tally;
use crate::base::error::Result;

/// A stretch is halved while the failures that it could hide exceed this part of all failures.
/// That is the worst case: interpolation errs far less, and either way.
const TOLERANCE: f64 = 6e-4;
/// One piece of equipment is held to this many times that, of its own failures or, where those
/// are fewer, of this part of all.
const EQUIPMENT_SLACK: f64 = 4.0;
const LEAST_EQUIPMENT_PART: f64 = 0.05;
/// Over a stretch of this part of a column, or more, the crest may stray by the whole of Δ from
/// those at its ends; over a shorter one, by the root of the proportion, as a random walk would.
const LONG_STRETCH: f64 = 0.5;

/// A column's simulated cells by rising current: the step, and each piece of equipment's crest.
type Column = Vec<(usize, Vec<f64>)>;

pub struct Boundary<'a> {
    pub cases: &'a Cases<'a>,
    pub strengths: &'a [Strength],
    pub delta: f64,
}

impl Boundary<'_> {
    /// Adds some columns to the tally. `simulate` gives the crests of each case, in order.
    pub fn cover(
        &self,
        columns: Range<usize>,
        tally: &mut Tally,
        simulate: impl Fn(&[Case]) -> Result<Vec<f64>>,
    ) -> Result<()> {
        let items = self.strengths.len();
        // The weakest stroke harms nothing, so only the strongest needs simulating at first.
        let mut known: Vec<Column> = vec![Vec::new(); columns.len()];
        let mut wanted: Vec<(usize, usize)> =
            (0..columns.len()).map(|column| (column, self.cases.currents() - 1)).collect();
        loop {
            let cases: Vec<Case> = wanted
                .iter()
                .map(|&(column, step)| self.cases.cell(columns.start + column, step))
                .collect();
            for (&(column, step), crests_kv) in wanted.iter().zip(simulate(&cases)?.chunks(items)) {
                let at = known[column].partition_point(|cell| cell.0 < step);
                known[column].insert(at, (step, crests_kv.to_vec()));
            }
            tally.simulations += cases.len();
            let mut estimate = tally.clone();
            columns
                .clone()
                .zip(&known)
                .for_each(|(column, cells)| self.add_column(column, cells, &mut estimate));
            wanted = known
                .iter()
                .enumerate()
                .flat_map(|(at, cells)| {
                    self.doubtful(columns.start + at, cells, &estimate).map(move |step| (at, step))
                })
                .collect();
            if wanted.is_empty() {
                *tally = estimate;
                return Ok(());
            }
        }
    }

    /// Each stretch of steps that ends in a simulated cell, with the crests before and at that
    /// cell. A column starts from no stroke and no crest.
    fn stretches(cells: &Column) -> impl Iterator<Item = (Range<usize>, Option<&[f64]>, &[f64])> {
        cells.iter().enumerate().map(|(at, (step, crests_kv))| {
            let before = at.checked_sub(1).map(|at| &cells[at]);
            (
                before.map_or(0, |cell| cell.0 + 1)..*step,
                before.map(|cell| cell.1.as_slice()),
                crests_kv.as_slice(),
            )
        })
    }

    fn add_column(&self, column: usize, cells: &Column, tally: &mut Tally) {
        let none_kv = vec![0.0; self.strengths.len()];
        for (between, low_kv, high_kv) in Self::stretches(cells) {
            for step in between.start..=between.end {
                let part = (step + 1 - between.start) as f64 / (between.len() + 1) as f64;
                tally.add_between(
                    &self.cases.cell(column, step),
                    low_kv.unwrap_or(&none_kv),
                    high_kv,
                    part,
                );
            }
        }
    }

    /// The middles of the stretches that are worth halving.
    fn doubtful(
        &self,
        column: usize,
        cells: &Column,
        estimate: &Tally,
    ) -> impl Iterator<Item = usize> {
        Self::stretches(cells).filter_map(move |(between, low_kv, high_kv)| {
            let weight: f64 =
                between.clone().map(|step| self.cases.cell(column, step).weight).sum();
            let delta = self.delta
                * (between.len() as f64 / (LONG_STRETCH * self.cases.currents() as f64))
                    .min(1.0)
                    .sqrt();
            let (mut surely_hold, mut may_hold, mut one_is_doubtful) = (1.0, 1.0, false);
            for (item, strength) in self.strengths.iter().enumerate() {
                let (least, most) = strength.chances_around(
                    [low_kv.map_or(0.0, |low_kv| low_kv[item]), high_kv[item]],
                    delta,
                );
                (surely_hold, may_hold) = (surely_hold * (1.0 - most), may_hold * (1.0 - least));
                let own =
                    estimate.equipment_chances[item].max(LEAST_EQUIPMENT_PART * estimate.chance);
                one_is_doubtful |= weight * (most - least) > EQUIPMENT_SLACK * TOLERANCE * own;
            }
            (one_is_doubtful || weight * (may_hold - surely_hold) > TOLERANCE * estimate.chance)
                .then_some((between.start + between.end) / 2)
        })
    }
}
