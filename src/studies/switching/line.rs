//! The `line-switching` study.

use super::{peaks, stress_against_strength, surge_link};
use crate::base::error::{Faults, Result};
use crate::base::notes::Notes;
use crate::base::words::short;
use crate::physics::switching::line::{self, Flashovers, SwitchedLine};
use crate::physics::switching::stress::Stress;
use crate::report::{Criterion, Figure, Mark, Report};
use crate::studies::LineStudy;
use crate::studies::agreement::SharedFacts;
use crate::studies::by_hand;
use crate::studies::linked::named_in;
use crate::study::context::Context;
use crate::study::kind::{About, Definition, Group};
use crate::text::table::{Choices, LIMIT_MIB};

pub struct LineSwitchingStudy;

impl Definition for LineSwitchingStudy {
    type Input = SwitchedLine;
    type Output = Flashovers;
    const ABOUT: About = About {
        name: "line-switching",
        title: "Line switching surges",
        group: Group::Switching,
        method: "stress-strength integral",
        source: "IEEE Std 1313.2-1999, 6.2.1 and 6.2.2",
        example: include_str!("../../../docs/examples/line-switching.toml"),
    };

    fn check(line: &SwitchedLine, faults: &mut Faults) {
        line::check(line, faults);
    }

    fn compute(
        line: &mut SwitchedLine,
        context: &Context,
        notes: &mut Notes,
    ) -> Result<Flashovers> {
        surge_link::supply_line(line, context, notes)?;
        line.fill_in(notes);
        if let Some(lightning) = &mut line.lightning
            && let Some(file) = &lightning.file
        {
            let link = context.solved::<LineStudy>("lightning.file", file, notes)?;
            SharedFacts::of_study(line.max_voltage_kv, Some(line.elevation_m)).add_line(
                file,
                &link.input,
                notes,
            );
            let (typed, rate) =
                (&mut lightning.flashovers_per_100km_yr, link.output.uncut_total_per_100km_yr);
            link.supply("lightning.flashovers_per_100km_yr", typed, Some(rate), notes);
        }
        let Some(file) = &line.peaks_file else {
            return line::flashovers(line, line.stated_stress(), notes);
        };
        let choices = Choices {
            columns: Vec::from_iter(
                line.peaks_column.clone().map(|heading| ("peak".to_owned(), heading)),
            ),
            sheet: line.peaks_sheet.clone(),
        };
        let mut own_notes = Notes::default();
        let peaks = context.read(&context.path_of(file), LIMIT_MIB).and_then(|bytes| {
            peaks::read(bytes.to_vec(), &choices, line.per_unit_kv(), &mut own_notes)
        });
        let peaks = peaks.map_err(|error| named_in("peaks_file", error.in_file(file)))?;
        notes.add_about(file, &own_notes);
        notes.add(format!("The stress has the mean and standard deviation of the magnitudes of the {} peaks in {file}.", peaks.len()));
        line::flashovers(line, Stress::fitted_to_counts(line.law, &peaks), notes)
    }

    fn headline(_: &SwitchedLine, found: &Flashovers) -> Vec<Figure> {
        let mut figures = vec![Figure::new(
            "target.strike_m",
            "Strike distance for the target",
            found.target.strike_m,
        )];
        figures.extend(
            found
                .storm_outages_per_yr
                .map(|rate| Figure::new("storm_outages_per_yr", "Storm outages", rate)),
        );
        let between = found.phase_phase.as_ref().and_then(|one| one.ssfor_per_operation);
        figures.extend(between.map(|rate| {
            Figure::new("phase_phase.ssfor_per_operation", "Flashovers between phases", rate)
        }));
        figures.extend(
            found
                .ssfor_per_operation
                .map(|rate| Figure::new("ssfor_per_operation", "Flashovers to ground", rate)),
        );
        figures
    }

    fn describe(line: &SwitchedLine, found: Flashovers, report: &mut Report) {
        let own = found.ssfor_per_operation.map(|rate| {
            format!(
                "The line flashes over to ground in {} of 100 operations. ",
                short(100.0 * rate)
            )
        });
        let needed = found.target.strike_m.map_or("is beyond any gap".to_owned(), |m| {
            format!("needs a strike distance of {} m", short(m))
        });
        report.verdict = format!(
            "{}A rate of {} in 100 {needed}.",
            own.unwrap_or_default(),
            short(100.0 * line.target_ssfor_per_operation)
        );
        let between = found.phase_phase.as_ref().and_then(|one| one.ssfor_per_operation);
        for (what, rate) in
            [("Flashovers to ground", found.ssfor_per_operation), ("Between phases", between)]
        {
            report.criteria.extend(rate.map(|rate| {
                Criterion::at_most(what, rate, line.target_ssfor_per_operation, "per operation")
            }));
        }
        let stress = found.stress;
        report
            .section("Stress (IEEE 1313.2, 6.2.1.2)")
            .figure("E2", stress.e2_kv, "kV")
            .figure("Mean", stress.mean_kv, "kV")
            .figure("Standard deviation", stress.sigma_kv, "kV");
        let section = report.section("Strength and rate to ground (IEEE 1313.2 eq. 9 to 16)");
        if let Some(tower) = &found.tower {
            section
                .optional("Swing", tower.swing_deg, "deg")
                .figure(
                    format!("Strike distance, set by the {}", tower.limited_by),
                    tower.strike_m,
                    "m",
                )
                .figure("Gap factor", tower.gap_factor, "")
                .figure("CFO at sea level", tower.sea_level_cfo_kv, "kV")
                .figure("Critical front", tower.critical_front_us, "µs");
        }
        section.figure("CFO", found.cfo_kv, "kV").figure("V3/E2", found.v3_per_e2, "").figure(
            "Flashovers",
            found.ssfor_per_operation,
            "per operation",
        );
        section.optional("Storm outages (5.1)", found.storm_outages_per_yr, "per yr");
        report
            .section("Design for the target (IEEE 1313.2, 6.2.1.5)")
            .figure("CFO", found.target.cfo_kv, "kV")
            .figure("V3/E2", found.target.v3_per_e2, "")
            .figure("Strike distance", found.target.strike_m, "m")
            .figure("String length", found.target.string_length_m, "m");
        if let Some(between) = &found.phase_phase {
            report
                .section("Between phases (IEEE 1313.2 eq. 17 to 20)")
                .figure("E2z", between.e2z_kv, "kV")
                .figure("CFO0", between.cfo0_kv, "kV")
                .figure("Flashovers", between.ssfor_per_operation, "per operation")
                .figure("Spacing for the target", between.target_spacing_m, "m");
        }
        by_hand::switching::add_line(line, &found, report);
        let own =
            found.cfo_kv.map(|cfo_kv| ("Strength: flashover on the line", Mark::Line, cfo_kv));
        let cfos_kv: Vec<_> = own
            .into_iter()
            .chain([("Strength for the target", Mark::Dashed, found.target.cfo_kv)])
            .collect();
        report.charts.push(stress_against_strength(stress, &line.tower_gaps(), &cfos_kv));
    }
}
