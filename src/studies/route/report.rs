//! The report of a route.

use std::collections::HashSet;
use std::path::Path;
use std::sync::Arc;

use serde_json::{Value, json};

use super::{Options, Plan, Route, TowerRates, charts, plan_report};
use crate::base::error::Result;
use crate::base::notes::Notes;
use crate::base::words::{short, tidy};
use crate::physics::line::route::flashovers_per_yr;
use crate::report::{Cell, Column, Criterion, Data, Figure, RATE, Report, Section, Table, row};
use crate::study::kind::input_values;

/// The working lists this many rogue towers; the data table marks them all.
const MOST_ROGUES_LISTED: usize = 25;

/// What is known of each tower only once all are done.
struct Standing {
    distance_km: Vec<f64>,
    rogue_above_per_100km_yr: f64,
    improved: Vec<bool>,
}

/// All but the inputs.
pub fn describe(route: Route, notes: Notes) -> Report {
    let mut length_m = 0.0;
    let distance_km = (0..route.towers.len()).map(|row| {
        // With the spans themselves a tower's own place is known, and not only its stretch's start.
        let start_m = length_m + route.towers.past_its_start_m(row);
        length_m += route.span_m(row);
        (start_m * 1000.0).round() / 1e6
    });
    let distance_km: Vec<f64> = distance_km.collect();
    let mean = |rate: fn(TowerRates) -> f64| {
        route.yearly(rate).sum::<f64>() / flashovers_per_yr(1.0, length_m)
    };
    let total = mean(TowerRates::total);
    let outages_per_yr = flashovers_per_yr(total, length_m);
    let mut report = Report {
        study: "route",
        title: "Lightning flashovers along a route".to_owned(),
        method: route.line.method.name().to_owned(),
        source: format!("{}; IEEE Std 1243-1997, 7.1", route.line.method.source()),
        verdict: format!(
            "The route of {} km flashes over {} times a year, or {} per 100 km.",
            short(length_m / 1000.0),
            short(outages_per_yr),
            short(total)
        ),
        headline: vec![
            Figure::new("tower_count", "Towers", route.towers.len()),
            Figure::new("length_km", "Length", tidy(length_m / 1000.0)),
            Figure::new("outages_per_yr", "Outages", outages_per_yr),
            Figure::new("backflash_per_100km_yr", "Backflash", mean(|rates| rates.backflash)),
            Figure::new(
                "shielding_failure_per_100km_yr",
                "Shielding failure",
                mean(|rates| rates.shielding),
            ),
            Figure::new("total_per_100km_yr", "Total", total),
        ],
        notes,
        ..Report::default()
    };
    report.results =
        report.headline.iter().map(|figure| (figure.key.clone(), figure.value.to_json())).collect();
    let given = |sag_m: Option<f64>| sag_m.is_some_and(|sag_m| sag_m > 0.0);
    if route.towers.has_spans()
        && (given(route.line.conductor.sag_m) || given(route.line.shield.sag_m))
    {
        report.notes.warn("The line gives its sags, so they are the same on every span; leave them out, or give tension_percent, to have them follow the span.");
    }
    if !route.struck.is_empty() {
        add_simulation(&route, &mut report);
    }
    if let Some(observed) = route.observed {
        plan_report::add_observed(observed, &route, outages_per_yr, &mut report);
    }
    let mut standing = Standing {
        distance_km,
        rogue_above_per_100km_yr: route.options.rogue_factor * total,
        improved: vec![false; route.towers.len()],
    };
    let rogues = add_rogues(&route, &standing, outages_per_yr, &mut report);
    if let Some(planned) = &route.planned {
        plan_report::add_plan(planned, &route, &mut report);
    }
    if let Some(plan) = route.options.plan {
        let (towers, saved_per_yr) = route.improvements(plan, length_m);
        towers.iter().for_each(|&row| standing.improved[row] = true);
        add_plan(
            &route,
            plan,
            &towers,
            total - saved_per_yr / flashovers_per_yr(1.0, length_m),
            &mut report,
        );
    }
    report.drawings.push(crate::studies::drawings::tower(&route.line));
    report.charts = charts::of(&route, &standing.distance_km, &rogues, total);
    add_every_tower(Arc::new(route), Arc::new(standing), &mut report);
    report
}

/// Those of the short form.
pub fn inputs(route: &Route, towers_file: &str) -> Result<Value> {
    let line = crate::physics::line::Line {
        footing_ohm: Vec::new(),
        footing_weights: Vec::new(),
        ..route.line.clone()
    };
    let Options { choices, missing_footing_ohm, rogue_factor, plan } = &route.options;
    let mut inputs = input_values(&line)?;
    inputs["towers"] = json!(towers_file);
    inputs["rogue_factor"] = json!(rogue_factor);
    inputs["columns"] =
        choices.columns.iter().map(|(key, heading)| (key.clone(), json!(heading))).collect();
    inputs["sheet"] = json!(choices.sheet);
    inputs["missing_footing_ohm"] = json!(missing_footing_ohm);
    inputs["improve_to_ohm"] = json!(plan.map(|plan| plan.footing_ohm));
    inputs["target_per_100km_yr"] = json!(plan.map(|plan| plan.target_per_100km_yr));
    crate::text::keys::prune(&mut inputs);
    Ok(inputs)
}

/// The short form's options, for a reader.
pub fn options_sheet(options: &Options, towers_file: &Path) -> Section {
    let mut sheet = Section { heading: "The route".to_owned(), blocks: Vec::new() };
    let file = towers_file.file_name().unwrap_or_default().to_string_lossy();
    sheet
        .figure("Table of towers", &*file, "")
        .optional("Its sheet", options.choices.sheet.clone(), "")
        .optional("Unmeasured footings", options.missing_footing_ohm, "Ω")
        .figure("Rogue factor", options.rogue_factor, "")
        .optional("Footings improved to", options.plan.map(|plan| plan.footing_ohm), "Ω")
        .optional("Target flashover rate", options.plan.map(|plan| plan.target_per_100km_yr), RATE);
    sheet
}

/// Names the method, and says where arresters move flashovers to.
fn add_simulation(route: &Route, report: &mut Report) {
    report.method = "simulation".to_owned();
    report.source =
        "travelling waves on the line of IEEE Std 1243-1997, Annex B, 7.1 and 8.4".to_owned();
    let each = || route.struck.iter().enumerate();
    let moved =
        each().map(|(row, struck)| struck.moved_per_100km_yr * route.span_m(row)).sum::<f64>()
            / route.length_m();
    report.results["moved_per_100km_yr"] = json!(moved);
    let elsewhere = each().filter_map(|(at, struck)| {
        let (critical_ka, other) = struck.critical.filter(|&(_, other)| other != at)?;
        Some(row![route.towers.name(at), critical_ka, route.towers.name(other), other.abs_diff(at)])
    });
    report
        .section("Flashovers away from the struck tower")
        .figure("Moved by its arresters", moved, RATE)
        .table(Table::new(
            &[("Struck tower", ""), ("Least stroke", "kA"), ("Flashes at", ""), ("Spans away", "")],
            elsewhere,
        ));
}

/// Gives them, the worst first.
fn add_rogues(
    route: &Route,
    standing: &Standing,
    outages_per_yr: f64,
    report: &mut Report,
) -> Vec<usize> {
    let total = |row: usize| route.rates[row].total();
    let mut rogues: Vec<usize> = (0..route.rates.len())
        .filter(|&row| total(row) > standing.rogue_above_per_100km_yr)
        .collect();
    rogues.sort_by(|&a, &b| total(b).total_cmp(&total(a)));
    let share_percent =
        |row: usize| 100.0 * flashovers_per_yr(total(row), route.span_m(row)) / outages_per_yr;
    let all_percent = rogues.iter().fold(0.0, |sum, &row| sum + share_percent(row));
    report.results["rogue_towers"] = rogues.iter().map(|&row| route.towers.name(row)).collect();
    report.results["rogue_share_percent"] = json!(all_percent);
    let section = report.section(format!(
        "Rogue towers: over {} times the route's rate (IEEE 1243, 7.1)",
        route.options.rogue_factor
    ));
    section.figure("Rogue towers", rogues.len(), "").figure(
        "Their share of the outages",
        all_percent,
        "%",
    );
    let worst = rogues.iter().take(MOST_ROGUES_LISTED).map(|&at| {
        row![
            route.towers.name(at),
            standing.distance_km[at],
            route.towers.site(at).footing_ohm,
            total(at),
            share_percent(at)
        ]
    });
    if !rogues.is_empty() {
        section.table(Table::new(
            &[("Worst towers", ""), ("At", "km"), ("Footing", "Ω"), ("Rate", RATE), ("Share", "%")],
            worst,
        ));
    }
    rogues
}

fn add_plan(
    route: &Route,
    plan: Plan,
    towers: &[usize],
    after_per_100km_yr: f64,
    report: &mut Report,
) {
    let reached = after_per_100km_yr <= plan.target_per_100km_yr * (1.0 + 1e-12);
    let (ohm, target, after, count) =
        (plan.footing_ohm, plan.target_per_100km_yr, short(after_per_100km_yr), towers.len());

    report.criteria.push(Criterion::at_most(
        "Rate when improved",
        after_per_100km_yr,
        target,
        RATE,
    ));
    report.results["improvement"] = json!({
        "reaches_target": reached, "tower_count": count, "total_per_100km_yr": after_per_100km_yr,
        "towers": towers.iter().map(|&row| route.towers.name(row)).collect::<Vec<_>>(),
    });
    report.verdict += &match (reached, count) {
        (true, 0) => format!(" It already meets the target of {target}."),
        (true, _) => format!(
            " With {count} of its footings improved to {ohm} Ω it comes to {after}, which meets the target of {target}."
        ),
        (false, _) => format!(
            " The target of {target} is out of reach: with no footing above {ohm} Ω it still comes to {after}."
        ),
    };
    let rows = towers.iter().map(|&at| {
        row![
            route.towers.name(at),
            route.towers.site(at).footing_ohm,
            route.rates[at].total(),
            route.rates[at].improved
        ]
    });
    if count > 0 {
        let columns =
            [("Tower", ""), ("Footing now", "Ω"), ("Rate now", RATE), ("Rate after", RATE)];
        report
            .section(format!("Footings to improve to {ohm} Ω, the best first"))
            .table(Table::new(&columns, rows));
    }
}

fn add_every_tower(route: Arc<Route>, standing: Arc<Standing>, report: &mut Report) {
    let count = route.towers.len();
    let columns = [
        ("Tower", ""),
        ("At", "km"),
        ("Footing", "Ω"),
        ("Span", "m"),
        ("Backflash", RATE),
        ("Shielding", RATE),
        ("Total", RATE),
    ];
    let (shown, distances) = (Arc::clone(&route), Arc::clone(&standing));
    let each = Table::on_demand(
        columns.map(|(heading, unit)| Column::new(heading, unit)).to_vec(),
        count,
        move |at| {
            let rates = shown.rates[at];
            row![
                shown.towers.name(at),
                distances.distance_km[at],
                shown.towers.site(at).footing_ohm,
                shown.span_m(at),
                rates.backflash,
                rates.shielding,
                rates.total()
            ]
        },
    );
    report.section("Each tower, uncut").table(each);

    let results = [
        "distance_km",
        "backflash_per_100km_yr",
        "shielding_failure_per_100km_yr",
        "total_per_100km_yr",
        "outages_per_yr",
        "rogue",
    ];
    let added: [(bool, &[&str]); 3] = [
        (route.options.plan.is_some(), &["improve"]),
        (!route.struck.is_empty(), &["critical_ka", "flashover_tower", "moved_per_100km_yr"]),
        (route.planned.is_some(), &["remedy", "cost", "planned_per_100km_yr"]),
    ];
    let added = added
        .into_iter()
        .filter(|(is_there, _)| *is_there)
        .flat_map(|(_, keys)| keys.iter().copied());
    let inputs = route.towers.columns().map(|numbers| numbers.key);
    let mut keys: Vec<String> = ["tower"]
        .into_iter()
        .chain(inputs)
        .chain(results)
        .chain(added)
        .map(str::to_owned)
        .collect();
    let mut taken: HashSet<String> = keys.iter().cloned().chain([String::new()]).collect();
    for &index in &route.towers.others {
        let heading = &route.towers.sheet.headings[index];
        let prefixed = (0..3).map(|count| "input_".repeat(count) + &heading.text);
        let mut tries = prefixed.chain((0..).map(|count| {
            format!("{}{} {}", "input_".repeat(count), heading.text, heading.by_letter())
        }));
        keys.extend(tries.find(|key| taken.insert(key.clone())));
    }
    let table = Table::on_demand(keys.into_iter().map(Column::keyed).collect(), count, move |at| {
        let (towers, rates) = (&route.towers, route.rates[at]);
        let is_rogue = rates.total() > standing.rogue_above_per_100km_yr;
        let outages_per_yr = flashovers_per_yr(rates.total(), route.span_m(at));
        let mut cells = row![towers.name(at)];
        cells.extend(towers.columns().map(|numbers| Cell::from(numbers.values[at])));
        cells.extend(row![
            standing.distance_km[at],
            rates.backflash,
            rates.shielding,
            rates.total(),
            outages_per_yr,
            is_rogue
        ]);
        cells.extend(route.options.plan.map(|_| Cell::from(standing.improved[at])));
        if let Some(struck) = route.struck.get(at) {
            let (critical_ka, other) = struck.critical.unzip();
            cells.extend(row![
                critical_ka,
                other.map(|other| towers.name(other)),
                struck.moved_per_100km_yr
            ]);
        }
        if let Some(planned) = &route.planned {
            cells.extend(row![
                planned.remedy(at),
                Cell::Exact(route.planned_cost(at)),
                planned.per_100km_yr[at]
            ]);
        }
        cells.extend(towers.others.iter().map(|&column| Cell::from(towers.sheet.cell(at, column))));
        cells
    });
    report.data = Some(Data { table, json_key: Some("towers") });
}
