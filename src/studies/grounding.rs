//! The `grounding` study.

use crate::base::error::{Faults, Result};
use crate::base::math::spaced;
use crate::base::notes::Notes;
use crate::base::words::short;
use crate::physics::grounding::{self, Footing, Resistance};
use crate::report::{Chart, Criterion, Figure, Mark, Report, Series};
use crate::studies::by_hand;
use crate::studies::drawings;
use crate::study::context::Context;
use crate::study::kind::{About, Definition, Group};

pub struct GroundingStudy;

impl Definition for GroundingStudy {
    type Input = Footing;
    type Output = Resistance;
    const ABOUT: About = About {
        name: "grounding",
        title: "Footing resistance",
        group: Group::Line,
        method: "uniform soil",
        source: "IEEE Std 1243-1997, 7.2 to 7.4; IEEE Std 1313.2-1999, eq. 31 and 32",
        example: include_str!("../../docs/examples/grounding.toml"),
    };

    fn check(footing: &Footing, faults: &mut Faults) {
        grounding::check(footing, faults);
    }

    fn compute(footing: &mut Footing, _: &Context, notes: &mut Notes) -> Result<Resistance> {
        grounding::resistance(footing, notes)
    }

    fn headline(_: &Footing, found: &Resistance) -> Vec<Figure> {
        let target = found
            .target
            .iter()
            .map(|target| Figure::new("target.length_m", "Length for the target", target.length_m));
        let resistances = [
            Figure::new("impulse_ohm", "Impulse resistance", found.impulse_ohm),
            Figure::new("resistance_ohm", "Low-current resistance", found.resistance_ohm),
        ];
        target.chain(resistances).collect()
    }

    fn describe(footing: &Footing, found: Resistance, report: &mut Report) {
        report.verdict = format!(
            "The footing has {} Ω at low current and {} Ω at {} kA.",
            short(found.resistance_ohm),
            short(found.impulse_ohm),
            footing.current_ka
        );
        report.drawings.extend(drawings::electrode(footing));
        report.criteria.extend(footing.target_ohm.map(|target_ohm| {
            Criterion::at_most("Resistance as given", found.resistance_ohm, target_ohm, "Ω")
        }));
        let mut title = "Low current (IEEE 1243 eq. 21 to 24)";
        if footing.is_solved_by_segments() {
            title = "Low current, by segments";
            report.method = "uniform soil, by segments".to_owned();
            report.source = format!("the method of moments; {}", Self::ABOUT.source);
        }
        report
            .section(title)
            .figure("Resistance", found.resistance_ohm, "Ω")
            .optional("Change with twice the segments", found.refinement_percent, "%")
            .optional("By segments", found.segments_ohm, "Ω")
            .optional(
                "By extent and area alone (IEEE 1243 eq. 24)",
                found.general_formula_ohm,
                "Ω",
            );
        report
            .section("Stroke current (IEEE 1313.2 eq. 31 and 32)")
            .figure("Soil ionises from", found.ionisation_onset_ka, "kA")
            .figure("Impulse resistance, with the lead", found.impulse_ohm, "Ω");
        by_hand::grounding::add(footing, &found, report);
        let target_m = found.target.as_ref().and_then(|target| target.length_m);
        let (shortest_m, longest_m) = (
            footing.length_m.min(target_m.unwrap_or(f64::MAX)),
            footing.length_m.max(target_m.unwrap_or_default()),
        );
        let range_m = [(shortest_m / 2.0).max(footing.least_length_m()), 1.5 * longest_m];
        let curve = spaced(range_m[0].ln(), range_m[1].ln(), 24)
            .map(f64::exp)
            .map(|length_m| (length_m, footing.resized(length_m).resistance_ohm()));
        let mut series = vec![
            Series::line("Low-current resistance", curve),
            Series::new("This footing", Mark::Dots, [(footing.length_m, found.resistance_ohm)]),
        ];
        if let (Some(target), Some(target_ohm)) = (&found.target, footing.target_ohm) {
            report.verdict +=
                &target_m.map_or(format!(" No size reaches {target_ohm} Ω."), |length_m| {
                    let reached_ohm = short(footing.resized(length_m).resistance_ohm());
                    format!(" A length of {} m gives {reached_ohm} Ω.", short(length_m))
                });
            report.section("Size for the target").figure("Length", target.length_m, "m").optional(
                "Or rods of the given length",
                target.count.map(f64::from),
                "",
            );
            series.push(Series::new(
                "Target",
                Mark::Dashed,
                range_m.map(|length_m| (length_m, target_ohm)),
            ));
        }
        report.charts.push(Chart::curves(
            "Resistance against size",
            "Length (m)",
            "Resistance (Ω)",
            series,
        ));
    }
}
