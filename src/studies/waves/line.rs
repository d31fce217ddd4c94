//! The `line-transient` study.

use super::{fill_in_line, within_line};
use crate::base::error::{Faults, Result};
use crate::base::notes::Notes;
use crate::base::words::short;
use crate::physics::arrester::doubt_curve;
use crate::physics::waves::line::{self, CriticalStroke, Performance, Rates, StruckLine};
use crate::report::{Chart, Figure, RATE, Report, Series, Table, row};
use crate::study::context::Context;
use crate::study::kind::{About, Definition, Group};

pub struct LineTransientStudy;

impl Definition for LineTransientStudy {
    type Input = StruckLine;
    type Output = Performance;
    const ABOUT: About = About {
        name: "line-transient",
        title: "Line arresters",
        group: Group::Waves,
        method: "leader progression",
        source: "travelling waves on the line of IEEE Std 1243-1997, Annex B and 8.4",
        example: include_str!("../../../docs/examples/line-transient.toml"),
    };

    fn check(study: &StruckLine, faults: &mut Faults) {
        line::check(study, faults);
    }

    fn compute(
        study: &mut StruckLine,
        context: &Context,
        notes: &mut Notes,
    ) -> Result<Performance> {
        let (line, mut faults) = (
            fill_in_line(&mut study.line, &mut study.line_file, context, notes)?,
            Faults::default(),
        );
        line::check(study, &mut faults);
        faults.finish()?;
        for (set, number) in study.arresters.iter().zip(1_usize..) {
            let system_kv =
                set.phases.iter().map(|phase| line.phases[phase - 1].system_kv()).reduce(f64::max);
            doubt_curve(
                &format!("arresters.{number}.curve_kv_ka"),
                &set.curve_kv_ka,
                system_kv,
                notes,
            );
        }
        line::performance(study, &line, &context.progress, notes).map_err(within_line)
    }

    fn headline(_: &StruckLine, found: &Performance) -> Vec<Figure> {
        let rates = &found.rates;
        let figures = [
            found
                .gain_percent
                .map(|percent| Figure::new("gain_percent", "Prevented by the arresters", percent)),
            rates
                .double_circuit_per_100km_yr
                .map(|rate| Figure::new("double_circuit_per_100km_yr", "Double circuit", rate)),
            Some(Figure::new("backflash_per_100km_yr", "Backflash", rates.backflash_per_100km_yr)),
            Some(Figure::new(
                "shielding_failure_per_100km_yr",
                "Shielding failure",
                rates.shielding_failure_per_100km_yr,
            )),
            Some(Figure::new("total_per_100km_yr", "Total", rates.total_per_100km_yr)),
        ];
        figures.into_iter().flatten().collect()
    }

    fn describe(study: &StruckLine, found: Performance, report: &mut Report) {
        let (rates, bare) = (&found.rates, found.without_arresters.as_ref());
        let against = bare.map_or_else(String::new, |bare| {
            format!(", against {} without its arresters", short(bare.total_per_100km_yr))
        });
        report.verdict = format!(
            "The line flashes over {} times per 100 km and year{against}.",
            short(rates.total_per_100km_yr)
        );
        if bare.is_some() && rates.moved_per_100km_yr > 0.0 {
            report.verdict += &format!(
                " In {} of those the flashover only moves to another tower.",
                short(rates.moved_per_100km_yr)
            );
        }
        let where_to = |at: &CriticalStroke| {
            at.spans_away.map(|spans| {
                if spans == 0 { "struck tower".to_owned() } else { format!("{spans} away") }
            })
        };
        let of_stroke = |at: &CriticalStroke| {
            row![
                at.struck_phase,
                at.struck_tower,
                at.footing_ohm,
                at.critical_ka,
                at.flashing_phase,
                where_to(at)
            ]
        };
        let columns = [
            ("Struck phase", ""),
            ("Struck tower", ""),
            ("Footing", "Ω"),
            ("Critical", "kA"),
            ("Flashing phase", ""),
            ("Where", ""),
        ];
        report.section("Least stroke to a tower that flashes over").table(Table::new(
            &columns[1..],
            found.tower_strokes.iter().map(|at| of_stroke(at).split_off(1)),
        ));
        report
            .section("Least stroke to a phase that flashes over")
            .table(Table::new(&columns, found.phase_strokes.iter().map(of_stroke)));
        let of_rates = |name: &str, at: &Rates| {
            row![
                name,
                at.backflash_per_100km_yr,
                at.shielding_failure_per_100km_yr,
                at.moved_per_100km_yr,
                at.double_circuit_per_100km_yr
            ]
        };
        let rows = std::iter::once(of_rates("as given", rates))
            .chain(bare.map(|bare| of_rates("no arresters", bare)));
        let columns = [
            ("Line", ""),
            ("Backflash", RATE),
            ("Shielding", RATE),
            ("At other towers", RATE),
            ("Two circuits", RATE),
        ];
        report
            .section("Flashover rates (IEEE 1243, 5.3, 8.4 and 8.5)")
            .table(Table::new(&columns, rows));
        let duties = found
            .arrester_duties
            .iter()
            .map(|duty| row![duty.stroke_to, duty.stroke_ka, duty.current_ka, duty.energy_kj]);
        report.section("The most loaded arrester").table(Table::new(
            &[("Stroke to a", ""), ("Stroke", "kA"), ("Current", "kA"), ("Energy", "kJ")],
            duties,
        ));
        let label = |column: usize| {
            if column == 1 { "Tower top".to_owned() } else { format!("Insulator {}", column - 1) }
        };
        let curves = (1..found.waveforms.first().map_or(0, Vec::len)).take(8).map(|column| {
            Series::line(label(column), found.waveforms.iter().map(|row| (row[0], row[column])))
        });
        let title = format!(
            "A {} kA stroke to a tower on the highest footing resistance",
            study.tower_stroke_ka
        );
        report.charts.push(Chart::curves(
            title,
            "Time (µs)",
            "Voltage, in the stroke's polarity (kV)",
            curves.collect(),
        ));
    }
}
