//! A line tower by tower, from a table of its towers.

mod charts;
mod columns;
mod input;
mod plan_report;
mod report;
mod spans;
mod study;
mod towers;
mod works;

use std::path::Path;

use rayon::prelude::*;

pub use self::columns::{QUANTITIES, wanted};
pub use self::study::RouteStudy;
use self::towers::{Asked, Towers};
use crate::base::digest::Digest;
use crate::base::error::{Faults, Result};
use crate::base::notes::Notes;
use crate::base::progress::Progress;
use crate::base::words::first_few;
use crate::physics::line::route::{LocalLine, Site, fewest_to_improve, flashovers_per_yr};
use crate::physics::line::{self, Line};
use crate::physics::route::chain::Goal;
use crate::physics::route::observed::Observed;
use crate::physics::route::plan;
use crate::physics::route::remedy::Remedy;
use crate::physics::route::simulate::Struck;
use crate::report::Report;
use crate::study::Study;
use crate::study::context::Context;
use crate::text::files::label;
use crate::text::table::{self, BadRows, Choices};

/// Towers that one thread takes at a time.
const BATCH: usize = 1024;

#[derive(Clone, Debug)]
pub struct Options {
    pub choices: Choices,
    /// For the towers that were not measured.
    pub missing_footing_ohm: Option<f64>,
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
    sag_is_held: bool,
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
    /// For each tower, where the method is simulation.
    struck: Vec<Struck>,
    observed: Option<Observed>,
    planned: Option<Planned>,
}

/// The least-cost plan of a route's study.
struct Planned {
    plan: plan::Plan,
    goal: Goal,
    remedies: Vec<String>,
    /// Each tower's rate under it.
    per_100km_yr: Vec<f64>,
}

impl Planned {
    fn new(plan: plan::Plan, goal: Goal, remedies: &[Remedy], per_100km_yr: Vec<f64>) -> Self {
        Self {
            plan,
            goal,
            remedies: remedies.iter().map(|one| one.name.clone()).collect(),
            per_100km_yr,
        }
    }

    fn remedy(&self, row: usize) -> Option<&str> {
        Some(&self.remedies[usize::from(self.plan.best.choices[row]).checked_sub(1)?])
    }
}

/// The short form: a line and a table, with options in place of a study file.
pub fn route(
    study: &Study,
    towers_file: &Path,
    options: Options,
    context: &Context,
) -> Result<Report> {
    let line = study.line_input()?;
    let mut notes = study.origin.notes.clone();
    let bytes = context.read_once(towers_file, table::LIMIT_MIB)?;
    let evaluated =
        Towers::read(bytes, &line, &options, Asked::default(), &mut notes).and_then(|towers| {
            let rates =
                evaluate(&line, &towers, options.plan, false, &context.progress, &mut notes)?;
            Ok(Route::new(line, towers, rates, options))
        });
    let route = evaluated.map_err(|error| error.in_file(label(towers_file)))?;
    let inputs = report::inputs(&route, &label(towers_file))?;
    let mut input_sheet = vec![report::options_sheet(&route.options, towers_file)];
    input_sheet.extend(study.input_sheet(&inputs, &[]));
    let mut report = Report { inputs, input_sheet, ..report::describe(route, notes) };
    (report.name, report.title_block) = (study.name().to_owned(), study.values["title"].clone());
    Ok(report)
}

fn at_site(line: &Line, site: &Site) -> Result<LocalLine> {
    let (local, mut faults) = (line.at(site), Faults::default());
    line::check(&local.line, &mut faults);
    faults.finish().map(|()| local)
}

/// Checks the line at each tower and, unless it is to be simulated, finds its rates.
fn evaluate(
    line: &Line,
    towers: &Towers,
    plan: Option<Plan>,
    is_simulated: bool,
    progress: &Progress,
    notes: &mut Notes,
) -> Result<Vec<TowerRates>> {
    let of_tower = |row: usize, digest: &mut Digest| -> Result<TowerRates> {
        let site = towers.site(row);
        let (local, mut notes) = (at_site(line, &site)?, Notes::default());
        if is_simulated {
            line::doubts(&local.line).into_iter().for_each(|doubt| notes.warn(doubt.note));
            line::add_local_data_notes(&local.line, &mut notes);
            digest.add_all(row, &notes);
            return Ok(TowerRates { sag_is_held: local.sag_is_held, ..TowerRates::default() });
        }
        let found = line::evaluate(&local.line)?;
        line::add_notes(&local.line, &found, &mut notes);
        digest.add_all(row, &notes);
        let improved = match plan.filter(|plan| plan.footing_ohm < site.footing_ohm) {
            Some(plan) => {
                let improved = at_site(line, &Site { footing_ohm: plan.footing_ohm, ..site })?;
                line::evaluate(&improved.line)?.uncut_total_per_100km_yr
            }
            None => found.uncut_total_per_100km_yr,
        };
        Ok(TowerRates {
            backflash: found.uncut_backflash_per_100km_yr,
            shielding: found.uncut_shielding_failure_per_100km_yr,
            improved,
            sag_is_held: local.sag_is_held,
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
    let held = || (0..towers.len()).filter(|&row| rates[row].sag_is_held);
    if let count @ 1.. = held().count() {
        notes.warn(format!(
        "At {count} of the towers the guessed sag would come too near the ground, and is held above it: {}. A span over a valley is more exposed than this; a column sag_m or mean_height_m replaces the guess.",
        first_few(held().map(|row| towers.name(row).to_owned()))
    ));
    }
    digest.write(towers.len(), |row| format!("tower {}", towers.name(row)), notes);
    Ok(rates)
}

impl Route {
    fn new(line: Line, towers: Towers, rates: Vec<TowerRates>, options: Options) -> Self {
        Self { line, towers, rates, options, struck: Vec::new(), observed: None, planned: None }
    }

    fn length_m(&self) -> f64 {
        (0..self.towers.len()).map(|row| self.span_m(row)).sum()
    }

    /// The span to the next tower.
    fn ahead_m(&self, row: usize) -> f64 {
        let next = (row + 1).min(self.towers.len() - 1);
        self.towers.ahead_m(row).unwrap_or((self.span_m(row) + self.span_m(next)) / 2.0)
    }

    /// What the plan spends at a tower.
    fn planned_cost(&self, row: usize) -> f64 {
        self.planned.as_ref().map_or(0.0, |planned| {
            let choice = usize::from(planned.plan.best.choices[row]);
            self.towers.works.costs[row * (planned.remedies.len() + 1) + choice]
        })
    }

    /// The length of line that a tower stands for.
    fn span_m(&self, row: usize) -> f64 {
        self.towers.length_m(row).unwrap_or(self.line.span_m)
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
