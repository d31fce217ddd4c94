//! The `line-transient` study.

use super::{fill_in_line, within_line};
use crate::base::error::{Faults, Result};
use crate::base::notes::Notes;
use crate::base::words::{rounded, short};
use crate::physics::arrester::doubt_curve;
use crate::physics::waves::line::{self, CriticalStroke, Performance, Rates, StruckLine};
use crate::report::{Cell, Chart, Column, Data, Figure, RATE, Report, Series, Table, row};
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
        super::choose_ionisation(&mut study.soil_ionisation, &line, notes);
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
        let found =
            line::performance(study, &line, &context.progress, notes).map_err(within_line)?;
        study.towers_each_side = Some(found.convergence.towers_each_side);
        Ok(found)
    }

    fn before_edit(study: &mut crate::Study, key: &str) -> Result<()> {
        crate::studies::linked::take_in_line(study, key)
    }

    fn headline(_: &StruckLine, found: &Performance) -> Vec<Figure> {
        let rates = &found.rates;
        let figures = [
            ("gain_percent", "Prevented by the arresters", found.gain_percent),
            ("double_circuit_per_100km_yr", "Double circuit", rates.double_circuit_per_100km_yr),
            ("backflash_per_100km_yr", "Backflash", Some(rates.backflash_per_100km_yr)),
            (
                "shielding_failure_per_100km_yr",
                "Shielding failure",
                Some(rates.shielding_failure_per_100km_yr),
            ),
            ("total_per_100km_yr", "Total", Some(rates.total_per_100km_yr)),
        ];
        let figure = |(key, label, value): (&str, &str, Option<f64>)| {
            value.map(|_| Figure::earned(key, label, value, 3))
        };
        figures.into_iter().filter_map(figure).collect()
    }

    fn describe(study: &StruckLine, found: Performance, report: &mut Report) {
        report.verdict = verdict(&found);
        report.drawings.extend(study.line.iter().map(crate::studies::drawings::tower));
        add_critical_strokes(&found, report);
        add_rates(&found, report);
        let duties = found.arrester_duties.iter().map(|duty| {
            row![
                duty.stroke_to,
                duty.stroke_ka,
                earned(duty.current_ka),
                earned(duty.energy_kj),
                earned(duty.charge_c)
            ]
        });
        let columns = [
            ("Stroke to a", ""),
            ("Stroke", "kA"),
            ("Current", "kA"),
            ("Energy", "kJ"),
            ("Charge", "C"),
        ];
        report.section("The most loaded arrester").table(Table::new(&columns, duties));
        add_waveforms(study, found.waveforms, report);
    }
}

/// With the digits that a simulated figure earns.
fn earned(value: f64) -> f64 {
    rounded(value, 3)
}

fn verdict(found: &Performance) -> String {
    let (rates, bare) = (&found.rates, found.without_arresters.as_ref());
    let rate = |per_100km_yr: f64| short(earned(per_100km_yr));
    let against = bare.map_or_else(String::new, |bare| {
        format!(", against {} without its arresters", rate(bare.total_per_100km_yr))
    });
    let mut verdict = format!(
        "The line flashes over {} times per 100 km and year{against}.",
        rate(rates.total_per_100km_yr)
    );
    if bare.is_some() && rates.moved_per_100km_yr > 0.0 {
        verdict += &format!(
            " In {} of those the flashover only moves to another tower.",
            rate(rates.moved_per_100km_yr)
        );
    }
    verdict
}

fn add_critical_strokes(found: &Performance, report: &mut Report) {
    let where_to = |at: &CriticalStroke| {
        at.spans_away
            .map(|spans| if spans == 0 { "this tower".to_owned() } else { format!("{spans} away") })
    };
    let outcome = |at: &CriticalStroke| {
        row![
            at.struck_tower,
            at.footing_ohm,
            at.critical_ka.map(earned),
            at.flashing_phase,
            where_to(at)
        ]
    };
    let columns = [
        ("Tower", ""),
        ("Footing", "Ω"),
        ("Critical", "kA"),
        ("Flashing phase", ""),
        ("Where", ""),
    ];
    report
        .section("Least stroke to a tower that flashes over")
        .table(Table::new(&columns, found.tower_strokes.iter().map(outcome)));
    let in_span =
        found.span_strokes.iter().map(|at| [row![at.span_fraction], outcome(at)].concat());
    report
        .section("Least stroke to the wires past a tower")
        .table(Table::new(&[&[("Part of span", "")][..], &columns].concat(), in_span));
    let to_phase = found.phase_strokes.iter().map(|at| {
        [row![at.struck_phase], outcome(at), row![at.subsequent_critical_ka.flatten().map(earned)]]
            .concat()
    });
    let columns = [&[("Struck phase", "")][..], &columns, &[("Subsequent", "kA")]].concat();
    report
        .section("Least stroke to a phase that flashes over")
        .table(Table::new(&columns, to_phase));
}

fn add_rates(found: &Performance, report: &mut Report) {
    let of_rates = |name: &str, at: &Rates| {
        row![
            name,
            earned(at.backflash_per_100km_yr),
            earned(at.shielding_failure_per_100km_yr),
            earned(at.moved_per_100km_yr),
            at.double_circuit_per_100km_yr.map(earned)
        ]
    };
    let rows = std::iter::once(of_rates("as given", &found.rates))
        .chain(found.without_arresters.iter().map(|bare| of_rates("no arresters", bare)));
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
    let settled = found.convergence;
    report
        .section("How far the rates have settled")
        .figure("Towers on each side", settled.towers_each_side, "")
        .figure("Twice as many move the rate by", rounded(settled.towers_percent, 1), "%")
        .figure("Time step", earned(settled.step_ns), "ns")
        .figure("Half of it moves the rate by", rounded(settled.step_percent, 1), "%")
        .figure("Numerical error of the total", rounded(settled.error_percent, 2), "%");
}

fn add_waveforms(study: &StruckLine, rows: Vec<Vec<f64>>, report: &mut Report) {
    let width = rows.first().map_or(0, Vec::len);
    let label = |column: usize| {
        if column == 1 { "Tower top".to_owned() } else { format!("Insulator {}", column - 1) }
    };
    let curves = (1..width)
        .take(8)
        .map(|column| Series::line(label(column), rows.iter().map(|row| (row[0], row[column]))));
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
    let keys = ["time_us".to_owned(), "tower_top_kv".to_owned()]
        .into_iter()
        .chain((2..width).map(|column| format!("insulator_{}_kv", column - 1)));
    let cells = rows.into_iter().map(|row| row.into_iter().map(Cell::from).collect());
    report.data = Some(Data {
        table: Table::of_rows(keys.map(Column::keyed).collect(), cells),
        json_key: None,
    });
}
