//! The `risk` study.

use super::{fill_in_line, within_line};
use crate::base::error::{Faults, Result};
use crate::base::notes::Notes;
use crate::base::words::rounded;
use crate::physics::arrester::doubt_curve;
use crate::physics::levels::usual::{System, doubt_each};
use crate::physics::line::Phase;
use crate::physics::risk::map::{MAP_CURRENTS, MAP_DISTANCES, map_current_ka};
use crate::physics::risk::{self, Assessment, Interval, NamedOutcome, Risk};
use crate::physics::waves::doubts;
use crate::report::{Chart, Figure, Grid, Plot, Report, Table, row};
use crate::studies::drawings;
use crate::study::context::Context;
use crate::study::kind::{About, Definition, Group};

pub struct RiskStudy;

impl Definition for RiskStudy {
    type Input = Risk;
    type Output = Assessment;
    const ABOUT: About = About {
        name: "risk",
        title: "Station risk",
        group: Group::Waves,
        method: "boundary",
        source: "Bergin and de Metz Noblat, Substations lightning overvoltages: a software allowing a statistical approach, II and III",
        example: include_str!("../../../docs/examples/risk.toml"),
    };

    fn check(study: &Risk, faults: &mut Faults) {
        risk::check(study, faults);
    }

    fn compute(study: &mut Risk, context: &Context, notes: &mut Notes) -> Result<Assessment> {
        let (line, mut faults) = (
            fill_in_line(&mut study.line, &mut study.line_file, context, notes)?,
            Faults::default(),
        );
        risk::check(study, &mut faults);
        faults.finish()?;
        study.fill_in();
        super::choose_ionisation(&mut study.soil_ionisation, &line, notes);
        let system_kv = line.phases.iter().map(Phase::system_kv).reduce(f64::max);
        doubts::of_network("", &study.network, system_kv, notes);
        doubt_curve("placement_curve_kv_ka", &study.placement_curve_kv_ka, system_kv, notes);
        let usual_bil_kv = system_kv.map_or(System::ANY, System::of).bil_kv();
        doubt_each(
            notes,
            "equipment.#.bil_kv",
            study.equipment.iter().map(|item| item.bil_kv),
            usual_bil_kv,
        );
        let found = risk::assess(study, &line, &context.progress, notes).map_err(within_line)?;
        study.length_km = found.placements.iter().map(|one| one.outcome.length_km).reduce(f64::max);
        Ok(found)
    }

    fn before_edit(study: &mut crate::Study, key: &str) -> Result<()> {
        crate::studies::linked::take_in_line(study, key)
    }

    fn headline(_: &Risk, found: &Assessment) -> Vec<Figure> {
        let first = &found.first;
        let whose = match found.placements.as_slice() {
            [first, _, ..] => format!(", {}", first.name),
            _ => String::new(),
        };
        let earned = |key: &str, label: &str, value: Option<f64>| {
            Figure::earned(key, &format!("{label}{whose}"), value, 2)
        };
        vec![
            Figure::new("cases", "Cases", first.cases),
            Figure::new("simulations", "Simulations", first.simulations),
            earned(
                "service_life_risk_percent",
                "Risk over the service life",
                Some(first.service_life_risk_percent),
            ),
            earned("return_time_yr", "Return time", first.return_time_yr),
        ]
    }

    fn describe(study: &Risk, found: Assessment, report: &mut Report) {
        report.verdict = verdict(study, &found.placements);
        // Its keys are always there, and null where they have no use.
        report.inputs["grid"] = serde_json::json!(study.grid_as_used());
        add_return_times(study, &found, report);
        add_convergence(&found, report);
        let rows = study.probes.iter().zip(&found.probes).flat_map(|(probe, crests)| {
            let struck = probe.phase.map_or("wires".to_owned(), |phase| format!("phase {phase}"));
            crests.equipment.iter().map(move |item| {
                row![
                    struck.as_str(),
                    probe.current_ka,
                    probe.distance_m,
                    item.name.as_str(),
                    item.crest_kv
                ]
            })
        });
        report.section("Single strokes").table(Table::new(
            &[("To", ""), ("Current", "kA"), ("At", "m"), ("Equipment", ""), ("Crest", "kV")],
            rows,
        ));
        report.drawings.extend(drawings::network(&study.network, &study.entry));
        let maps: Vec<Grid> = found.placements.iter().map(map).collect();
        let highest_kv = maps.iter().map(|grid| grid.span().1).fold(0.0, f64::max);
        // The scale has its figures at the quarters.
        let step_kv = 10.0_f64.powf((highest_kv / 4.0).max(1.0).log10().floor());
        let highest_kv = 4.0 * step_kv * (highest_kv / (2.0 * step_kv)).ceil() / 2.0;
        let Some(first) = study.equipment.first() else { return };
        report.charts.extend(maps.into_iter().zip(&found.placements).map(|(grid, placement)| {
            let border = Some((first.bil_kv, format!("Its BIL, {} kV", first.bil_kv)));
            let plot = Plot::Map(Grid { scale: Some((0.0, highest_kv)), border, ..grid });
            let title = format!("Crest at {}: {}", first.name, placement.name);
            Chart::new(title, "Distance from the station (km)", "Stroke to the wires (kA)", plot)
        }));
    }
}

/// A return time earns no more.
fn two_digits(value: Option<f64>) -> Option<f64> {
    value.map(|value| rounded(value, 2))
}

/// Rounded outward.
fn in_words(interval: Interval) -> Option<String> {
    let end = |years: f64, round: fn(f64) -> f64| {
        let unit = 10_f64.powf(years.log10().floor() - 1.0);
        rounded(round(years / unit) * unit, 2)
    };
    let low = end(interval.low?, f64::floor);
    Some(
        interval
            .high
            .map_or(format!("{low} or more"), |high| format!("{low} to {}", end(high, f64::ceil))),
    )
}

fn verdict(study: &Risk, placements: &[NamedOutcome]) -> String {
    let finding = |one: &NamedOutcome| {
        let (at, interval) =
            (&one.outcome, in_words(one.outcome.return_time_interval_yr).unwrap_or_default());
        match two_digits(at.return_time_yr) {
            None => "none of the cases damages the station".to_owned(),
            Some(years) if at.at_most => format!(
                "failures are at most {years} years apart ({interval} from the nearest {} km alone)",
                rounded(at.length_km, 3)
            ),
            Some(years) => format!("failures are {years} years apart ({interval})"),
        }
    };
    if let ([], [only]) = (study.placements.as_slice(), placements) {
        return format!("Under lightning, {}.", finding(only));
    }
    let sentence = |(one, placement): (&NamedOutcome, &risk::Placement)| match placement.nodes.len()
    {
        0 => format!("With none added (\"{}\"), {}.", one.name, finding(one)),
        _ => format!("With arresters \"{}\", {}.", one.name, finding(one)),
    };
    placements.iter().zip(&study.placements).map(sentence).collect::<Vec<_>>().join(" ")
}

fn add_return_times(study: &Risk, found: &Assessment, report: &mut Report) {
    let rows = found.placements.iter().map(|NamedOutcome { name, outcome }| {
        let [years, by_wires, by_phases] = [
            outcome.return_time_yr,
            outcome.backflash_return_time_yr,
            outcome.shielding_failure_return_time_yr,
        ]
        .map(two_digits);
        row![
            name.as_str(),
            years,
            in_words(outcome.return_time_interval_yr),
            by_wires,
            by_phases,
            rounded(outcome.service_life_risk_percent, 2)
        ]
    });
    let columns = [
        ("Arresters", ""),
        ("Return time", "yr"),
        ("Interval", "yr"),
        ("Backflash", "yr"),
        ("Shielding", "yr"),
        ("Risk", "%"),
    ];
    report
        .section(format!(
            "Return times, and the risk over {} years (Bergin and de Metz Noblat, eq. 3 to 9)",
            study.service_life_yr
        ))
        .table(Table::new(&columns, rows));
    let rows = found.placements.iter().flat_map(|one| {
        one.outcome.equipment.iter().map(|item| {
            row![
                one.name.as_str(),
                item.name.as_str(),
                two_digits(item.return_time_yr),
                in_words(item.return_time_interval_yr),
                rounded(item.service_life_risk_percent, 2)
            ]
        })
    });
    let columns = [
        ("Arresters", ""),
        ("Equipment", ""),
        ("Return time", "yr"),
        ("Interval", "yr"),
        ("Risk", "%"),
    ];
    report.section("Each piece of equipment").table(Table::new(&columns, rows));
}

fn add_convergence(found: &Assessment, report: &mut Report) {
    let rows = found.placements.iter().map(|NamedOutcome { name, outcome }| {
        let errors = outcome.convergence;
        let [sampling, steps, length] =
            [errors.sampling_percent, errors.simulation_percent, errors.length_percent]
                .map(|percent| (10.0 * percent).round() / 10.0);
        row![name.as_str(), outcome.length_km, outcome.simulations, sampling, steps, length]
    });
    let columns = [
        ("Arresters", ""),
        ("Line", "km"),
        ("Simulated", ""),
        ("Sampling", "%"),
        ("Finer steps", "%"),
        ("Far strokes", "%"),
    ];
    report.section("How far the risk has settled").table(Table::new(&columns, rows));
}

fn map(placement: &NamedOutcome) -> Grid {
    let cell_km = placement.outcome.length_km / MAP_DISTANCES as f64;
    let distances_km: Vec<f64> =
        (0..MAP_DISTANCES).map(|cell| cell_km * (cell as f64 + 0.5)).collect();
    let currents_ka: Vec<f64> = (0..MAP_CURRENTS).map(map_current_ka).collect();
    let crest_kv = |x: usize, y: usize| {
        placement.outcome.map.crest_kv(
            1000.0 * cell_km * x as f64,
            1000.0 * cell_km * (x + 1) as f64,
            y,
        )
    };
    // A small stroke may leave a phase at its operating voltage, against the stroke's polarity.
    Grid::thinned("Mean crest (kV)".to_owned(), &distances_km, &currents_ka, usize::MAX, |x, y| {
        crest_kv(x, y).abs()
    })
}
