//! A line tower by tower, from a table of its towers.

mod report;
mod towers;

use std::path::Path;

use rayon::prelude::*;

use self::towers::{BadRows, Towers};
use super::Study;
use super::context::Context;
use super::digest::Digest;
use crate::error::{Faults, Result};
use crate::line::route::{Site, fewest_to_improve, flashovers_per_yr};
use crate::line::{self, Line, Performance};
use crate::notes::Notes;
use crate::progress::Progress;
use crate::report::Report;
use crate::text::files::label;
use crate::text::table;

/// Towers that one thread takes at a time.
const BATCH: usize = 1024;

#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// A rogue tower has more than this times the route's rate.
    pub rogue_factor: f64,
    pub plan: Option<Plan>,
}

pub const USUAL_ROGUE_FACTOR: f64 = 2.0;

/// Footings are to be improved to a resistance until the route meets a rate.
#[derive(Clone, Copy, Debug)]
pub struct Plan {
    pub footing_ohm: f64,
    pub target_per_100km_yr: f64,
}

/// Uncut rates at one tower, per 100 km and year.
#[derive(Clone, Copy, Debug, Default)]
struct TowerRates {
    backflash: f64,
    shielding: f64,
    /// The total with the plan's footing.
    improved: f64,
}

impl TowerRates {
    fn total(self) -> f64 {
        self.backflash + self.shielding
    }
}

struct Route {
    line: Line,
    towers: Towers,
    rates: Vec<TowerRates>,
    options: Options,
}

pub fn route(
    study: &Study,
    towers_file: &Path,
    options: Options,
    context: &Context,
) -> Result<Report> {
    let line = study.line_input()?;
    let mut notes = study.origin.notes.clone();
    let bytes = context.read_once(towers_file, table::LIMIT_MIB)?;
    let evaluated = Towers::read(bytes, &line, &mut notes).and_then(|towers| {
        let rates = evaluate(&line, &towers, options.plan, &context.progress, &mut notes)?;
        Ok(Route { line, towers, rates, options })
    });
    let mut report = report::describe(
        evaluated.map_err(|error| error.in_file(label(towers_file)))?,
        &label(towers_file),
        notes,
    )?;
    report.name = study.name().to_owned();
    Ok(report)
}

fn at_site(line: &Line, site: &Site) -> Result<(Line, Performance)> {
    let (line, mut faults) = (line.at(site).line, Faults::default());
    line::check(&line, &mut faults);
    faults.finish()?;
    line::evaluate(&line).map(|found| (line, found))
}

fn evaluate(
    line: &Line,
    towers: &Towers,
    plan: Option<Plan>,
    progress: &Progress,
    notes: &mut Notes,
) -> Result<Vec<TowerRates>> {
    let of_tower = |row: usize, digest: &mut Digest| -> Result<TowerRates> {
        let site = towers.site(row);
        let (local, found) = at_site(line, &site)?;
        let mut notes = Notes::default();
        line::add_notes(&local, &found, &mut notes);
        digest.add_all(row, &notes);
        let improved = match plan.filter(|plan| plan.footing_ohm < site.footing_ohm) {
            Some(plan) => {
                at_site(line, &Site { footing_ohm: plan.footing_ohm, ..site })?
                    .1
                    .uncut_total_per_100km_yr
            }
            None => found.uncut_total_per_100km_yr,
        };
        Ok(TowerRates {
            backflash: found.uncut_backflash_per_100km_yr,
            shielding: found.uncut_shielding_failure_per_100km_yr,
            improved,
        })
    };
    progress.start(towers.len());
    let mut rates = vec![TowerRates::default(); towers.len()];
    let batches = rates.par_chunks_mut(BATCH).enumerate().map(|(batch, rates)| {
        let (mut digest, mut failed) = (Digest::default(), Vec::new());
        for (rate, row) in rates.iter_mut().zip(batch * BATCH..) {
            match of_tower(row, &mut digest) {
                Ok(found) => *rate = found,
                Err(_) => failed.push(row),
            }
        }
        progress.advance(rates.len()).map(|()| (digest, failed))
    });
    let (mut digest, mut bad) = (Digest::default(), BadRows::default());
    for (batch_digest, failed) in batches.collect::<Result<Vec<_>>>()? {
        digest.append(batch_digest);
        for row in failed {
            // Worked out again for the few that are listed, so that the many need not be kept.
            let fault = || {
                of_tower(row, &mut Digest::default())
                    .err()
                    .and_then(|error| error.faults.into_iter().next())
            };
            bad.add(|| {
                towers
                    .blame(row, &fault().unwrap_or_else(|| crate::Fault::new("cannot be computed")))
            });
        }
    }
    bad.finish()?;
    digest.write(towers.len(), |row| format!("tower {}", towers.name(row)), notes);
    Ok(rates)
}

impl Route {
    fn span_m(&self, row: usize) -> f64 {
        self.towers.site(row).span_m.unwrap_or(self.line.span_m)
    }

    /// Flashovers a year at each tower, by one of its rates.
    fn yearly(&self, rate: impl Fn(TowerRates) -> f64) -> impl Iterator<Item = f64> {
        self.rates
            .iter()
            .enumerate()
            .map(move |(row, &rates)| flashovers_per_yr(rate(rates), self.span_m(row)))
    }

    /// The towers to improve, and the flashovers a year that this saves.
    fn improvements(&self, plan: Plan, length_m: f64) -> (Vec<usize>, f64) {
        let savings: Vec<f64> = self.yearly(|rates| rates.total() - rates.improved).collect();
        let excess = self.yearly(TowerRates::total).sum::<f64>()
            - flashovers_per_yr(plan.target_per_100km_yr, length_m);
        let towers = fewest_to_improve(&savings, excess);
        let saved = towers.iter().map(|&row| savings[row]).sum();
        (towers, saved)
    }
}
