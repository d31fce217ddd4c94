//! The `induced` study.

use crate::base::error::{Faults, Result};
use crate::base::math::spaced;
use crate::base::notes::Notes;
use crate::base::words::short;
use crate::physics::induced::{self, DEVIATIONS, DistributionLine, Flashovers, LARGEST_STROKE_KA};
use crate::report::{Chart, Figure, Mark, RATE, Report, Series, Table, row};
use crate::studies::by_hand;
use crate::study::context::Context;
use crate::study::kind::{About, Definition, Group};

pub struct InducedStudy;

impl Definition for InducedStudy {
    type Input = DistributionLine;
    type Output = Flashovers;
    const ABOUT: About = About {
        name: "induced",
        title: "Induced flashovers",
        group: Group::Line,
        method: "statistical",
        source: "Mikropoulos and Tsovilis, on the induced-voltage flashover rate of unshielded distribution lines, eq. 1 to 7",
        example: include_str!("../../docs/examples/induced.toml"),
    };

    fn check(line: &DistributionLine, faults: &mut Faults) {
        if line.flash_density_per_km2_yr.or(line.thunder_days).is_none() {
            faults.add("flash_density_per_km2_yr", "missing; give it or thunder_days");
        }
    }

    fn compute(line: &mut DistributionLine, _: &Context, notes: &mut Notes) -> Result<Flashovers> {
        Ok(induced::flashovers(line, notes))
    }

    fn headline(_: &DistributionLine, found: &Flashovers) -> Vec<Figure> {
        let induced = found.flashovers_per_100km_yr;
        vec![
            Figure::new(
                "direct_flashovers_per_100km_yr",
                "Direct",
                found.direct_flashovers_per_100km_yr,
            ),
            Figure::new("flashovers_per_100km_yr.low", "Induced, low", induced.low),
            Figure::new("flashovers_per_100km_yr.high", "Induced, high", induced.high),
            Figure::new("flashovers_per_100km_yr.median", "Induced, median", induced.median),
        ]
    }

    fn describe(line: &DistributionLine, found: Flashovers, report: &mut Report) {
        let (rates, least_ka) = (found.flashovers_per_100km_yr, found.minimum_current_ka);
        let [median, low, high, direct] =
            [rates.median, rates.low, rates.high, found.direct_flashovers_per_100km_yr].map(short);
        report.verdict = format!(
            "Nearby strokes cause {median} flashovers per 100 km and year in the long run, within a range of {low} to {high}. Direct strokes cause {direct} more."
        );
        let rows = [
            row!["high", 97.5, least_ka.high, rates.high],
            row!["median", 50.0, least_ka.median, rates.median],
            row!["low", 2.5, least_ka.low, rates.low],
        ];
        report.section("Induced flashovers (Mikropoulos and Tsovilis, eq. 1 to 7)").table(
            Table::new(
                &[
                    ("Estimate", ""),
                    ("Interception", "%"),
                    ("Least stroke", "kA"),
                    ("Flashovers", RATE),
                ],
                rows,
            ),
        );
        report
            .section("Direct strokes (IEEE 1243, 4.3 and 5.3)")
            .figure("Strokes to the line", found.direct_strokes_per_100km_yr, RATE)
            .figure("Flashovers", found.direct_flashovers_per_100km_yr, RATE)
            .figure("With the median of the induced", found.total_per_100km_yr, RATE);
        by_hand::induced(line, &found, report);
        let curve = |label: &str, mark: Mark, distance_m: &dyn Fn(f64) -> f64| {
            Series::new(
                label,
                mark,
                spaced(0.0, LARGEST_STROKE_KA, 101).map(|ka| (ka, distance_m(ka))),
            )
        };
        let series = vec![
            curve("Induces a flashover within", Mark::Line, &|ka| line.flashover_distance_m(ka)),
            curve("Strikes the line within", Mark::Line, &|ka| {
                line.interception_m(ka, DEVIATIONS.median)
            }),
            curve("Its 95 % range", Mark::Dashed, &|ka| line.interception_m(ka, DEVIATIONS.high)),
            curve("Its 95 % range", Mark::Dashed, &|ka| line.interception_m(ka, DEVIATIONS.low)),
        ];
        report.charts.push(Chart::curves(
            "What a stroke does, by its distance",
            "Stroke current (kA)",
            "Distance from the line (m)",
            series,
        ));
    }
}
