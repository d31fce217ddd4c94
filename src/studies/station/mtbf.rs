//! The `station-mtbf` study.

use crate::base::error::{Faults, Result};
use crate::base::notes::Notes;
use crate::base::words::short;
use crate::physics::levels::usual::{System, doubt};
use crate::physics::station::mtbf::{
    self, Reliability, UnprotectedStation, direct_strokes_per_100km_yr,
};
use crate::report::{Chart, Criterion, Figure, Mark, Report, Series, Table, row};
use crate::studies::LineStudy;
use crate::studies::agreement::SharedFacts;
use crate::studies::by_hand;
use crate::studies::linked::named_in;
use crate::study::context::Context;
use crate::study::kind::{About, Definition, Group};

/// What IEC and CIGRE recommend, by the paper.
const RECOMMENDED_YR: (f64, f64) = (250.0, 1000.0);

pub struct MtbfStudy;

impl Definition for MtbfStudy {
    type Input = UnprotectedStation;
    type Output = Reliability;
    const ABOUT: About = About {
        name: "station-mtbf",
        title: "MTBF without arresters",
        group: Group::Station,
        method: "influence zone",
        source: "Alvira et al., MTBF due to lightning in 400 kV substations without arresters, section 2",
        example: include_str!("../../../docs/examples/station-mtbf.toml"),
    };

    fn check(station: &UnprotectedStation, faults: &mut Faults) {
        mtbf::check(station, faults);
    }

    fn compute(
        station: &mut UnprotectedStation,
        context: &Context,
        notes: &mut Notes,
    ) -> Result<Reliability> {
        let tolerable_kv = station.tolerable_surge_kv();
        let mut facts = SharedFacts::default();
        for (line, number) in station.lines.iter_mut().zip(1..) {
            let Some(file) = &line.file else { continue };
            let field = format!("lines.{number}.file");
            let link = context.solved::<LineStudy>(&field, file, notes)?;
            let (named, found) = (&link.input, &link.output);
            facts.add_line(file, named, notes);
            link.supply(
                &format!("lines.{number}.cfo_kv"),
                &mut line.cfo_kv,
                Some(named.positive_cfo_kv()),
                notes,
            );
            let cfo_kv = line.cfo_kv.unwrap_or_default();
            let direct = |from_kv, to_kv| {
                direct_strokes_per_100km_yr(named, from_kv, to_kv, cfo_kv)
                    .map_err(|error| named_in(&field, error.in_file(file)))
            };
            link.supply(
                &format!("lines.{number}.backflash_per_100km_yr"),
                &mut line.backflash_per_100km_yr,
                Some(found.uncut_backflash_per_100km_yr),
                notes,
            );
            let is_typed = line.direct_per_100km_yr.is_some();
            let linked = direct(tolerable_kv, cfo_kv);
            let linked = if is_typed { linked.ok() } else { Some(linked?) };
            let key = format!("lines.{number}.direct_per_100km_yr");
            link.supply(&key, &mut line.direct_per_100km_yr, linked, notes);
            if !is_typed {
                let stronger = short(direct(cfo_kv, f64::INFINITY)?);
                notes.add(format!("As in the paper, direct strokes that flash the line over are not counted; {file} has {stronger} of them per 100 km·yr."));
            }
        }
        if let Some(system) = facts.voltage_kv().map(System::of) {
            doubt(
                notes,
                [("bil_kv for the lines' voltage", Some(station.bil_kv), system.bil_kv())],
            );
        }
        Ok(mtbf::reliability(station, notes))
    }

    fn headline(_: &UnprotectedStation, found: &Reliability) -> Vec<Figure> {
        vec![
            Figure::new("tolerable_surge_kv", "Tolerable incoming surge", found.tolerable_surge_kv),
            Figure::new("failures_per_yr", "Failures", found.failures_per_yr),
            Figure::new("mtbf_yr", "MTBF", found.mtbf_yr),
        ]
    }

    fn describe(station: &UnprotectedStation, found: Reliability, report: &mut Report) {
        let (least_yr, most_yr) = RECOMMENDED_YR;
        report.verdict = found.mtbf_yr.map_or("No surge from these lines endangers the station.".to_owned(), |mtbf_yr| {
            let standing = if mtbf_yr < least_yr { "short of" } else if mtbf_yr <= most_yr { "within" } else { "beyond" };
            format!("The station fails once in {} years, {standing} the {least_yr} to {most_yr} that are recommended.", short(mtbf_yr))
        });
        report.criteria.extend(
            found.mtbf_yr.map(|mtbf_yr| {
                Criterion::at_least("MTBF, as recommended", mtbf_yr, least_yr, "yr")
            }),
        );
        let rows = found.lines.iter().zip(&station.lines).map(|(at, given)| {
            row![at.name.as_str(), given.cfo_kv, at.zone_km, at.backflash_per_yr, at.direct_per_yr]
        });
        report
            .section("Dangerous surges by line (Alvira et al., 2.4)")
            .figure("Tolerable incoming surge", found.tolerable_surge_kv, "kV")
            .table(Table::new(
                &[
                    ("Line", ""),
                    ("Surge", "kV"),
                    ("Influence zone", "km"),
                    ("Backflash", "per yr"),
                    ("Direct", "per yr"),
                ],
                rows,
            ));
        by_hand::station::add_mtbf(station, &found, report);
        let table = station.attenuation.clone().unwrap_or_default();
        let curves = found.lines.iter().zip(&station.lines).map(|(at, given)| {
            Series::line(&at.name, table.curve_km_kv(given.cfo_kv.unwrap_or_default()))
        });
        let farthest_km = found
            .lines
            .iter()
            .map(|line| &line.zone_km)
            .chain(&table.distances_km)
            .fold(0.0, |far, &km| km.max(far));
        let limit = Series::new(
            "Tolerable",
            Mark::Dashed,
            [0.0, farthest_km].map(|km| (km, found.tolerable_surge_kv)),
        );
        report.charts.push(Chart::curves(
            "Attenuation by corona",
            "Distance travelled (km)",
            "Crest (kV)",
            curves.chain([limit]).collect(),
        ));
    }
}
