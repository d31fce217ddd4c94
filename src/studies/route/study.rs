//! The `route` study: the towers' rates by any method, and the plan.

use rayon::prelude::*;
use serde::Serialize;
use serde_json::Value;

use super::input::{self, RouteInput};
use super::towers::{Asked, Towers};
use super::{Options, Planned, Route, TowerRates, evaluate, report};
use crate::base::error::{Error, Faults, Result};
use crate::base::notes::{Notes, Weight};
use crate::base::progress::Progress;
use crate::base::words::{first_few, quoted};
use crate::physics::arrester::doubt_curve;
use crate::physics::line::route::flashovers_per_yr;
use crate::physics::line::{self, Line, Phase};
use crate::physics::route::chain::{Chain, Goal};
use crate::physics::route::plan;
use crate::physics::route::search::Trials;
use crate::physics::route::simulate::{Simulator, Struck, Tower};
use crate::report::{Figure, Report};
use crate::studies::linked::{fill_in_line, named_in};
use crate::study::context::Context;
use crate::study::kind::{About, Definition, Group};
use crate::text::table::{Choices, LIMIT_MIB};

const MOST_SIMULATED_TOWERS: usize = 20_000;

pub struct RouteStudy;

/// A route's tables are made on demand, so its whole report costs no more than its figures.
#[derive(Serialize)]
pub struct Found {
    #[serde(flatten)]
    results: Value,
    #[serde(skip)]
    report: Report,
}

impl Definition for RouteStudy {
    type Input = RouteInput;
    type Output = Found;
    const ABOUT: About = About {
        name: "route",
        title: "Route and its plan",
        group: Group::Line,
        method: "the line's",
        source: "IEEE Std 1243-1997, 7.1",
        example: include_str!("../../../docs/examples/route.toml"),
    };

    fn check(study: &RouteInput, faults: &mut Faults) {
        input::check(study, faults);
    }

    fn compute(study: &mut RouteInput, context: &Context, notes: &mut Notes) -> Result<Found> {
        let method = study.method.map(input::Method::of_line);
        let line = fill_in_line(&mut study.line, &mut study.line_file, method, context, notes)?;
        let mut faults = Faults::default();
        input::check(study, &mut faults);
        faults.finish()?;
        let mut route = read(study, line, context, notes)?;
        if study.is_simulated() {
            simulate(study, &mut route, &context.progress, notes)?;
        } else if let Some(goal) = goal(study, &route) {
            route.planned = Some(plan_closed(study, &route, goal, &context.progress, notes)?);
        }
        let mut report = report::describe(route, std::mem::take(notes));
        *notes = std::mem::take(&mut report.notes);
        Ok(Found { results: report.results.take(), report })
    }

    fn before_edit(study: &mut crate::Study, key: &str) -> Result<()> {
        crate::studies::linked::take_in_line(study, key)
    }

    fn headline(_: &RouteInput, found: &Found) -> Vec<Figure> {
        found.report.headline.clone()
    }

    fn describe(_: &RouteInput, found: Found, report: &mut Report) {
        let Report { method, source, verdict, criteria, sections, charts, data, drawings, .. } =
            found.report;
        report.drawings = drawings;
        (report.method, report.source, report.verdict) = (method, source, verdict);
        (report.criteria, report.sections, report.charts, report.data) =
            (criteria, sections, charts, data);
    }
}

/// The route, with its rates where the method is a closed one.
fn read(study: &RouteInput, line: Line, context: &Context, notes: &mut Notes) -> Result<Route> {
    let columns = study.columns.iter().flat_map(|columns| columns.0.clone()).collect();
    let options = Options {
        choices: Choices { columns, sheet: study.sheet.clone() },
        missing_footing_ohm: study.missing_footing_ohm,
        rogue_factor: study.rogue_factor,
        plan: None,
    };
    let bytes = match &study.towers_file {
        Some(file) => context.read(&context.path_of(file), LIMIT_MIB).map(|bytes| bytes.to_vec()),
        None => study.typed_table(),
    };
    let asked =
        Asked { is_study: true, is_simulated: study.is_simulated(), remedies: &study.remedies };
    let route = bytes.and_then(|bytes| {
        let towers = Towers::read(bytes, &line, &options, asked, notes)?;
        let rates = evaluate(&line, &towers, None, asked.is_simulated, &context.progress, notes)?;
        Ok(Route { observed: study.observed, ..Route::new(line, towers, rates, options) })
    });
    route.map_err(|mut error| match &study.towers_file {
        _ if context.progress.is_cancelled() => error,
        Some(file) => named_in("towers_file", error.in_file(file)),
        None => {
            for fault in &mut error.faults {
                // The table's first line is its header.
                let number = fault.line.take().map(|line| format!(".{}", line.max(2) - 1));
                let key = fault.field().map(|key| format!(".{key}"));
                fault.field = Some(format!(
                    "towers{}{}",
                    number.unwrap_or_default(),
                    key.unwrap_or_default()
                ));
            }
            error
        }
    })
}

fn goal(study: &RouteInput, route: &Route) -> Option<Goal> {
    let target = study.target_per_100km_yr.map(|rate| flashovers_per_yr(rate, route.length_m()));
    target.map(Goal::Target).or(study.budget.map(Goal::Budget))
}

fn plan_closed(
    study: &RouteInput,
    route: &Route,
    goal: Goal,
    progress: &Progress,
    notes: &mut Notes,
) -> Result<Planned> {
    let (choices, towers) = (study.remedies.len() + 1, &route.towers);
    let mut costs = towers.works.costs.clone();
    let mut rates = vec![0.0; costs.len()];
    progress.start(towers.len());
    rates.par_chunks_mut(choices).enumerate().try_for_each(|(row, rates)| {
        let local = route.line.at(&towers.site(row)).line;
        rates.fill(route.rates[row].total());
        for (rate, remedy) in rates[1..].iter_mut().zip(&study.remedies) {
            let (changed, mut faults) = (remedy.applied_to(&local), Faults::default());
            line::check(&changed, &mut faults);
            let found = faults.finish().and_then(|()| line::evaluate(&changed));
            *rate = found.map_or(f64::NAN, |found| found.uncut_total_per_100km_yr);
        }
        progress.advance(1)
    })?;
    for (remedy, choice) in study.remedies.iter().zip(1..) {
        let failed = (0..towers.len()).filter(|row| rates[row * choices + choice].is_nan());
        let names = first_few(failed.map(|row| towers.name(row).to_owned()));
        if !names.is_empty() {
            notes.warn(format!("The remedy {} gives a line that this method cannot compute at {names}, and is not offered there.", quoted(&remedy.name)));
        }
    }
    for (rate, cost) in rates.iter_mut().zip(&mut costs).filter(|(rate, _)| rate.is_nan()) {
        (*rate, *cost) = (0.0, f64::INFINITY);
    }
    let yearly = rates
        .iter()
        .enumerate()
        .map(|(place, &rate)| flashovers_per_yr(rate, route.span_m(place / choices)));
    let chain = Chain { choices, costs, is_coupled: false, outages_per_yr: yearly.collect() };
    let footings_ohm: Vec<f64> =
        (0..towers.len()).map(|row| towers.site(row).footing_ohm).collect();
    let plan = plan::of_independent(&chain, goal, &footings_ohm)?;
    let after =
        (0..towers.len()).map(|row| rates[chain.place_in(row, &plan.best.choices)]).collect();
    Ok(Planned::new(plan, goal, &study.remedies, after))
}

fn simulate(
    study: &RouteInput,
    route: &mut Route,
    progress: &Progress,
    notes: &mut Notes,
) -> Result<()> {
    let (count, works) = (route.towers.len(), &route.towers.works);
    if count > MOST_SIMULATED_TOWERS {
        return Err(Error::at(
            "method",
            format!(
                "a simulation takes up to {MOST_SIMULATED_TOWERS} towers, and the route has {count}; use ieee1243"
            ),
        ));
    }
    let has_arresters = works.protected_phases.iter().any(|phases| !phases.is_empty());
    if has_arresters && study.arrester.is_none() {
        return Err(Error::at(
            "arrester",
            "missing; the towers list arresters, so give their curve_kv_ka",
        ));
    }
    add_simulation_notes(study, &route.line, has_arresters, notes);
    let tower = |row: usize| Tower {
        line: route.line.at(&route.towers.site(row)).line,
        length_m: route.span_m(row),
        ahead_m: route.ahead_m(row),
        protected_phases: works.protected_phases.get(row).cloned().unwrap_or_default(),
    };
    let towers: Vec<Tower> = (0..count).map(tower).collect();
    let simulator = Simulator::new(&route.line, &towers, study.arrester.as_ref(), &study.remedies)?;
    let mut trials = Trials::new(&simulator, progress);
    let rates = |struck: &Struck| TowerRates {
        backflash: struck.backflash_per_100km_yr,
        shielding: struck.shielding_failure_per_100km_yr,
        ..TowerRates::default()
    };
    if let Some(goal) = goal(study, route) {
        let plan = trials.plan(works.costs.clone(), study.remedies.len() + 1, goal)?;
        let after =
            trials.of(&plan.best.choices)?.iter().map(|struck| rates(struck).total()).collect();
        route.planned = Some(Planned::new(plan, goal, &study.remedies, after));
    }
    route.struck = trials.of(&vec![0; count])?;
    route.rates = route.struck.iter().map(rates).collect();
    Ok(())
}

fn add_simulation_notes(study: &RouteInput, line: &Line, has_arresters: bool, notes: &mut Notes) {
    let system_kv = line.phases.iter().map(Phase::system_kv).reduce(f64::max);
    if let Some(make) = &study.arrester {
        doubt_curve("arrester.curve_kv_ka", &make.curve_kv_ka, system_kv, notes);
    }
    for (remedy, number) in study.remedies.iter().zip(1_usize..) {
        let Some(added) = &remedy.arresters else { continue };
        let system_kv =
            added.phases.iter().map(|phase| line.phases[phase - 1].system_kv()).reduce(f64::max);
        doubt_curve(
            &format!("remedies.{number}.arresters.curve_kv_ka"),
            &added.make.curve_kv_ka,
            system_kv,
            notes,
        );
    }
    line::doubt_induced(line, Weight::Warning, notes);
    let ionises = line.soil_ionisation.unwrap_or(true);
    notes.add_where([
        (true, "A tower's rate is that of the strokes to it and to its half of each span, wherever they flash over. Every span has the line's own impedances, and nothing comes back from beyond the route's ends."),
        (ionises && line.soil_resistivity_ohm_m.is_none(), "Where none is given, the soil resistivity is taken as 20 times the footing resistance."),
        (study.arrester.is_some() && !has_arresters, "No tower lists arresters, so the table arrester is not used."),
        (!study.remedies.is_empty(), "The plan is the best found, not a proven optimum. Its rate is simulated as a whole; on 30 towers or more, the frontier's other points and the cost of taking the worst footings first are estimates."),
    ]);
    notes.on_source("The leader's constants and the strokes' shapes are second-hand. No published line checks the simulation as a whole.");
}
