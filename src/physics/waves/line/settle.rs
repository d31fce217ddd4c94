//! Lengthens the row of towers and shortens the step until a line's rates have settled.

use serde::Serialize;

use super::input::{MOST_TOWERS_EACH_SIDE, StruckLine};
use super::pattern::{Pattern, Scope, first_guesses};
use crate::base::error::Result;
use crate::base::notes::Notes;
use crate::base::progress::Progress;
use crate::base::words::significant;
use crate::physics::line::Line;

/// Arresters and missing downleads move the least flashover this many towers past themselves.
const FEWEST_TOWERS: usize = 4;
const SETTLED_PERCENT: f64 = 1.5;
const TOO_COARSE_PERCENT: f64 = 3.0;
const FINEST: usize = 4;
/// What the searches, the span's points and a sample's chance may add.
const OTHER_ERRORS_PERCENT: f64 = 1.5;
/// Changes in a lower rate than this are measured against this.
const LEAST_RATE_PER_100KM_YR: f64 = 1e-3;

/// How far the rates have settled, by a sample of the struck places.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Convergence {
    pub towers_each_side: usize,
    pub step_ns: f64,
    /// By how much twice the towers move the rate.
    pub towers_percent: f64,
    /// The same for half the step and twice the wait for a flashover.
    pub step_percent: f64,
    /// A bound on the total's numerical error.
    pub error_percent: f64,
}

pub fn settled<'a>(
    study: &'a StruckLine,
    line: &'a Line,
    progress: &Progress,
    notes: &mut Notes,
) -> Result<(Pattern<'a>, Convergence)> {
    let mut side = study.towers_each_side.unwrap_or(FEWEST_TOWERS + study.pattern_towers - 1);
    let places = Pattern::new(study, line, side, 1)?.sample_places();
    let mut guesses = first_guesses(&places);
    let mut rate = |side: usize, fineness: usize| -> Result<f64> {
        let pattern = Pattern::new(study, line, side, fineness)?;
        progress.start(places.len());
        Ok(pattern
            .rates(&places, &pattern.search(&places, &mut guesses, Scope::Sample, progress)?)
            .total_per_100km_yr)
    };
    let change_percent = |rough: f64, fine: f64| {
        100.0 * (rough - fine).abs() / rough.min(fine).max(LEAST_RATE_PER_100KM_YR)
    };
    let (mut rough, mut longer) = (rate(side, 1)?, rate(2 * side, 1)?);
    while study.towers_each_side.is_none()
        && change_percent(rough, longer) > SETTLED_PERCENT
        && 2 * side <= MOST_TOWERS_EACH_SIDE
    {
        side *= 2;
        (rough, longer) = (longer, rate(2 * side, 1)?);
    }
    let towers_percent = change_percent(rough, longer);
    let (mut fineness, mut finer) = (1, rate(side, 2)?);
    while change_percent(rough, finer) > SETTLED_PERCENT && fineness < FINEST {
        fineness *= 2;
        (rough, finer) = (finer, rate(side, 2 * fineness)?);
    }
    let step_percent = change_percent(rough, finer);
    if towers_percent > TOO_COARSE_PERCENT {
        let advice = if study.towers_each_side.is_some() {
            "Leave it out to have it chosen."
        } else {
            "That is the limit."
        };
        notes.warn(format!(
            "towers_each_side = {side} is too few: twice as many move the rate by {} %. {advice}",
            significant(towers_percent, 2)
        ));
    }
    if step_percent > TOO_COARSE_PERCENT {
        notes.warn(format!(
            "The rate has not settled at the finest step: half of it moves the rate by {} %.",
            significant(step_percent, 2)
        ));
    }
    let pattern = Pattern::new(study, line, side, fineness)?;
    // An error that halves with each refinement is twice the next change.
    let error_percent = 2.0 * (towers_percent + step_percent) + OTHER_ERRORS_PERCENT;
    let convergence = Convergence {
        towers_each_side: side,
        step_ns: 1000.0 * pattern.model.step_us,
        towers_percent,
        step_percent,
        error_percent,
    };
    Ok((pattern, convergence))
}
