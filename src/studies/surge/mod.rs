//! The `switching-surge` study.

mod charts;
mod line_file;
mod working;

use crate::base::error::{Faults, Result};
use crate::base::notes::Notes;
use crate::base::words::significant;
use crate::physics::surge::{self, Closing, Overvoltages};
use crate::report::{Column, Data, Figure, Report, Table, row};
use crate::study::context::Context;
use crate::study::kind::{About, Definition, Group};

pub struct SwitchingSurgeStudy;

impl Definition for SwitchingSurgeStudy {
    type Input = Closing;
    type Output = Overvoltages;
    const ABOUT: About = About {
        name: "switching-surge",
        title: "Switching surge, simulated",
        group: Group::Switching,
        method: "bergeron",
        source: "travelling waves in three modes, with the statistics of IEEE Std 1313.2-1999, 3.1.3",
        example: include_str!("../../../docs/examples/switching-surge.toml"),
    };

    fn check(study: &Closing, faults: &mut Faults) {
        surge::check(study, faults);
    }

    fn compute(study: &mut Closing, context: &Context, notes: &mut Notes) -> Result<Overvoltages> {
        line_file::fill_in(study, context, notes)?;
        study.fill_in(notes);
        surge::simulate(study, context.wants_working, &context.progress, notes)
    }

    fn headline(_: &Closing, found: &Overvoltages) -> Vec<Figure> {
        // Counted from some hundreds of operations, they earn no more digits than these.
        let figures = [
            ("sigma_per_e2", "Deviation over E2", Option::from(found.sigma_per_e2), 2),
            ("profile", "Profile", found.profile.into(), 2),
            ("e2_ratio", "Between phases, over E2", found.e2_ratio.into(), 3),
            ("e2_standard_error_pu", "Standard error of E2", found.e2_standard_error_pu, 2),
            ("e2_kv", "E2 as a crest", found.e2_kv.into(), 3),
            ("e2_pu", "E2", found.e2_pu.into(), 3),
        ];
        figures
            .map(|(key, label, value, digits)| Figure::earned(key, label, value, digits))
            .to_vec()
    }

    fn describe(study: &Closing, found: Overvoltages, report: &mut Report) {
        report.verdict = verdict(study, &found);
        working::add(study, &found, report);
        report.charts = charts::all(&found);
        // `peaks_file` doubts any further column of numbers.
        let (columns, peaks_kv) = (["operation", "peak_kv"].map(Column::keyed), found.peaks_kv);
        let table = Table::on_demand(columns.to_vec(), peaks_kv.len(), move |at| {
            row![at + 1, peaks_kv[at]]
        });
        report.data = Some(Data { table, json_key: None });
    }
}

/// Where a position on the line is, in words.
fn place(position: f64) -> String {
    match position {
        0.0 => "at the breaker".to_owned(),
        1.0 => "at the open end".to_owned(),
        _ => format!("at {:.0} % of the way to the open end", 100.0 * position),
    }
}

fn verdict(study: &Closing, found: &Overvoltages) -> String {
    let action = if study.is_reclosing() { "Reclosing" } else { "Energising the uncharged line" };
    let (e2_kv, place) = (significant(found.e2_kv, 3), place(found.worst_position));
    let level = format!("{:.2} pu ({e2_kv} kV) {place}", found.e2_pu);
    if found.operations == 1 {
        return format!("{action} gives a crest of {level}, in one operation.");
    }
    let error = found.e2_standard_error_pu.map_or_else(String::new, |pu| {
        format!(", with a standard error of {} pu", significant(pu, 2))
    });
    let [least_pu, most_pu] = found.typical.e2_pu;
    let resistors = if study.breaker.fitted_resistor_ohm().is_some() { "with" } else { "without" };
    format!(
        "{action} gives an E2 of {level}{error}. IEEE 1313.2 has {least_pu:.1} to {most_pu:.1} pu as typical of reclosing {resistors} resistors, where there are no arresters."
    )
}
