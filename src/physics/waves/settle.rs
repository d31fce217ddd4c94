//! Finds a duration and a step at which a transient's results have settled, or checks given ones.

use serde::Serialize;

use super::input::{LONGEST_DURATION_US, MOST_STEPS, Transient, first_duration_us};
use super::surge::Prepared;
use super::tally::Outcome;
use crate::base::error::Result;
use crate::base::notes::Notes;
use crate::base::progress::Progress;
use crate::base::words::{short, significant};

/// Results have settled once two refinements in a row move none by more than this part.
const SETTLED: f64 = 5e-4;
/// A result that may still move by this part gets a warning.
const TOO_COARSE: f64 = 0.01;
/// No run that only refines another does more of [`Circuit::work`](super::solver::Circuit::work)
/// than this: about a second.
const MOST_WORK: f64 = 5e8;

/// By how much the last refinement moved any crest or arrester's current. Null where the limits
/// allowed none.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Convergence {
    pub step_percent: Option<f64>,
    pub duration_percent: Option<f64>,
}

#[derive(Clone, Copy, Debug)]
pub struct Grid {
    pub step_us: f64,
    pub duration_us: f64,
}

type Tried = Vec<(Grid, Outcome)>;

struct Search<'a> {
    study: &'a Transient,
    progress: &'a Progress,
    work_per_step: f64,
}

/// The greatest relative change from one outcome to another. Small values count as a part of large ones.
fn change(before: &Outcome, after: &Outcome) -> f64 {
    let highest_kv = after.crests_kv.iter().fold(1e-9, |highest: f64, kv| highest.max(kv.abs()));
    let crests = before
        .crests_kv
        .iter()
        .zip(&after.crests_kv)
        .map(|(a, b)| (a - b).abs() / b.abs().max(0.1 * highest_kv));
    let currents = before.arresters.iter().zip(&after.arresters);
    let currents = currents.map(|(a, b)| {
        (a.current_ka.abs() - b.current_ka.abs()).abs() / b.current_ka.abs().max(5.0)
    });
    let flashes = before.insulators.iter().zip(&after.insulators).map(|(a, b)| match (a.0, b.0) {
        // A flashover's time is a whole number of steps, so it is held less tightly.
        (Some(a_us), Some(b_us)) => 0.3 * (a_us - b_us).abs() / b_us.max(1.0),
        (a_us, b_us) => f64::from(a_us != b_us),
    });
    crests.chain(currents).chain(flashes).fold(0.0, f64::max)
}

impl Search<'_> {
    fn run(&self, grid: Grid) -> Result<Outcome> {
        let prepared = Prepared::new(self.study, grid.step_us, grid.duration_us)?;
        self.progress.start(prepared.steps);
        let outcome = prepared.run(self.study.source()?.size(), None, self.progress);
        self.progress.advance(0).map(|()| outcome)
    }

    /// `None` past the limits, as where lines are too long to store at this step.
    fn refined(&self, grid: Grid) -> Result<Option<Outcome>> {
        let steps = grid.duration_us / grid.step_us;
        let is_allowed = steps <= MOST_STEPS
            && steps * self.work_per_step <= MOST_WORK
            && grid.duration_us <= LONGEST_DURATION_US;
        let outcome = is_allowed.then(|| self.run(grid).ok()).flatten();
        self.progress.advance(0).map(|()| outcome)
    }

    /// Refines until two changes in a row are small. Gives the grids with their outcomes, and the last change.
    fn settle(
        &self,
        grid: Grid,
        outcome: Outcome,
        refine: impl Fn(Grid) -> Grid,
    ) -> Result<(Tried, Option<f64>)> {
        let (mut tried, mut changes) = (vec![(grid, outcome)], Vec::new());
        while !changes
            .last_chunk()
            .is_some_and(|last: &[f64; 2]| last.iter().all(|&part| part <= SETTLED))
        {
            let Some((last_grid, last)) = tried.last() else { break };
            let Some(next) = self.refined(refine(*last_grid))? else { break };
            changes.push(change(last, &next));
            tried.push((refine(*last_grid), next));
        }
        Ok((tried, changes.iter().rev().take(2).copied().reduce(f64::max)))
    }
}

/// The given step and duration, and for any that is absent one at which the results have settled.
pub fn grid(
    study: &Transient,
    progress: &Progress,
    notes: &mut Notes,
) -> Result<(Grid, Convergence)> {
    let duration_us =
        study.duration_us.unwrap_or(first_duration_us(&study.network, study.source()?));
    let shortest_us = study.shortest_travel_us().map_or(f64::INFINITY, |(travel_us, _)| travel_us);
    let rough_step_us = (study.source()?.rise_us() / 50.0).min(duration_us / 500.0);
    let trial = Prepared::new(study, shortest_us.min(duration_us), duration_us.min(shortest_us))?;
    let search = Search { study, progress, work_per_step: trial.circuit.work() as f64 };
    // Room is left for a few refinements.
    let finest_us = 8.0 * duration_us / MOST_STEPS.min(MOST_WORK / search.work_per_step);
    let step_us = study
        .step_ns
        .map_or(rough_step_us.max(finest_us).min(duration_us / 50.0).min(shortest_us), |ns| {
            ns / 1000.0
        });
    let start = Grid { step_us, duration_us };
    let (grid, outcome, duration_change) = choose_duration(&search, start, notes)?;
    let (grid, step_change) = choose_step(&search, grid, outcome, notes)?;
    let percent = |part: Option<f64>| part.map(|part| 100.0 * part);
    Ok((
        grid,
        Convergence {
            step_percent: percent(step_change),
            duration_percent: percent(duration_change),
        },
    ))
}

fn choose_duration(
    search: &Search<'_>,
    start: Grid,
    notes: &mut Notes,
) -> Result<(Grid, Outcome, Option<f64>)> {
    let least_us = first_duration_us(&search.study.network, search.study.source()?);
    let longer = |grid: Grid| Grid { duration_us: (2.0 * grid.duration_us).max(least_us), ..grid };
    let first = search.run(start)?;
    let (tried, last_change) = search.settle(start, first.clone(), longer)?;
    let is_settled = last_change.is_some_and(|part| part <= SETTLED);
    let (longest, last) = tried.last().cloned().unwrap_or((start, first.clone()));
    if search.study.duration_us.is_some() {
        let missed = last_change.map(|_| change(&first, &last));
        if let Some(missed) = missed.filter(|&part| part > TOO_COARSE) {
            notes.warn(format!(
                "duration_us is too short: followed for {} µs, a crest or a current is {} % larger. Leave it out to have one chosen.",
                short(longest.duration_us), significant(100.0 * missed / (1.0 - missed).max(0.01), 2)
            ));
        }
        return Ok((start, first, missed));
    }
    if last_change.is_none_or(|part| part > TOO_COARSE) {
        notes.warn("The crests had not settled at the longest duration that the limits allow, so they may be higher. A longer step_ns allows more.");
    }
    // The last two doublings of a settled search changed nothing.
    let kept = tried.len() - if is_settled && tried.len() > 2 { 3 } else { 1 };
    let (grid, outcome) = tried.into_iter().nth(kept).unwrap_or((start, first));
    let change = last_change.map(|part| part.max(change(&outcome, &last) * f64::from(is_settled)));
    Ok((grid, outcome, change))
}

fn choose_step(
    search: &Search<'_>,
    start: Grid,
    outcome: Outcome,
    notes: &mut Notes,
) -> Result<(Grid, Option<f64>)> {
    let finer = |grid: Grid| Grid { step_us: grid.step_us / 2.0, ..grid };
    if search.study.step_ns.is_some() {
        let moved = search.refined(finer(finer(start)))?.map(|finer| change(&outcome, &finer));
        match moved {
            Some(part) if part > TOO_COARSE => notes.warn(format!(
                "step_ns is too long: a quarter of it moves a crest or a current by {} %. Leave it out to have one chosen.",
                significant(100.0 * part, 2)
            )),
            None if start.step_us > search.study.source()?.rise_us() / 20.0 => {
                notes.warn("The step is over a twentieth of the front, so the crests may be off.");
            }
            _ => {}
        }
        return Ok((start, moved));
    }
    let (tried, last_change) = search.settle(start, outcome, finer)?;
    if last_change.is_none_or(|part| part > TOO_COARSE) {
        notes.warn("The results had not yet settled at the finest step that the limits allow; shorten the duration for a finer one.");
    }
    Ok((tried.last().map_or(start, |(grid, _)| *grid), last_change))
}
