//! The `risk` study.

use super::{fill_in_line, within_line};
use crate::base::error::{Faults, Result};
use crate::base::notes::Notes;
use crate::base::words::{listed, short};
use crate::physics::arrester::doubt_curve;
use crate::physics::levels::usual::{System, doubt_each};
use crate::physics::line::Phase;
use crate::physics::risk::{self, Assessment, CrestMap, LARGEST_STROKE_KA, Method, Risk};
use crate::physics::waves::doubts;
use crate::report::{Chart, Figure, Grid, Plot, Report, Table, row};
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
        risk::assess(study, &line, &context.progress, notes).map_err(within_line)
    }

    fn headline(_: &Risk, found: &Assessment) -> Vec<Figure> {
        vec![
            Figure::new("cases", "Cases", found.first.cases),
            Figure::new("simulations", "Simulations", found.first.simulations),
            Figure::new(
                "service_life_risk_percent",
                "Risk over the service life",
                found.first.service_life_risk_percent,
            ),
            Figure::new("return_time_yr", "Return time", found.first.return_time_yr),
        ]
    }

    fn describe(study: &Risk, found: Assessment, report: &mut Report) {
        let each = found.placements.iter().map(|one| {
            let years =
                one.outcome.return_time_yr.map_or("in none of the cases".to_owned(), |years| {
                    format!("once in {} years", short(years))
                });
            if study.placements.is_empty() { years } else { format!("{years} ({})", one.name) }
        });
        report.verdict =
            format!("Lightning damages the station {}.", listed(&each.collect::<Vec<_>>(), "or"));
        let rows = found.placements.iter().map(|one| {
            let at = &one.outcome;
            let (low, high) = at
                .return_time_interval_yr
                .map_or((None, None), |interval| (interval.low, interval.high));
            let figures = row![
                one.name.as_str(),
                at.return_time_yr,
                at.service_life_risk_percent,
                at.simulations,
                at.significant_percent
            ];
            [figures, if study.method == Method::Random { row![low, high] } else { Vec::new() }]
                .concat()
        });
        let columns = [
            ("Arresters", ""),
            ("Return time", "yr"),
            ("Risk", "%"),
            ("Simulated", ""),
            ("Significant", "%"),
            ("95 % from", "yr"),
            ("to", "yr"),
        ];
        report
            .section(format!(
                "Return times, and the risk over {} years (Bergin and de Metz Noblat, eq. 3 to 9)",
                study.service_life_yr
            ))
            .figure("Strokes to the studied length", found.strokes_per_yr, "per yr")
            .table(Table::new(
                &columns[..if study.method == Method::Random { 7 } else { 5 }],
                rows,
            ));
        let rows = found.placements.iter().flat_map(|one| {
            one.outcome.equipment.iter().map(|item| {
                row![
                    one.name.as_str(),
                    item.name.as_str(),
                    item.return_time_yr,
                    item.service_life_risk_percent
                ]
            })
        });
        report.section("Each piece of equipment").table(Table::new(
            &[("Arresters", ""), ("Equipment", ""), ("Return time", "yr"), ("Risk", "%")],
            rows,
        ));
        report
            .charts
            .extend(found.placements.iter().map(|one| map(study, &one.name, &one.outcome.map)));
    }
}

fn map(study: &Risk, placement: &str, crests: &CrestMap) -> Chart {
    let middles = |count: usize, whole: f64| {
        (0..count).map(|cell| whole * (cell as f64 + 0.5) / count as f64).collect::<Vec<f64>>()
    };
    let (distances_km, currents_ka) =
        (middles(crests.distances, study.length_km), middles(crests.currents, LARGEST_STROKE_KA));
    let grid = Grid::thinned(
        "Mean crest (kV)".to_owned(),
        &distances_km,
        &currents_ka,
        usize::MAX,
        |x, y| crests.crest_kv(x, y),
    );
    let title =
        format!("Crest at {}: {placement}", study.equipment.first().map_or("", |item| &item.name));
    Chart::new(title, "Distance from the station (km)", "Stroke current (kA)", Plot::Map(grid))
}
