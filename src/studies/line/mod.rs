//! The `line` study.

mod charts;
mod dta_file;
pub mod screens;
mod working;

pub use charts::rate_against_footing;

use crate::base::error::{Faults, Result};
use crate::base::notes::Notes;
use crate::physics::line::{self, Line, Performance};
use crate::report::{Cell, Criterion, Figure, RATE, Report};
use crate::studies::by_hand;
use crate::studies::drawings;
use crate::study::Study;
use crate::study::context::Context;
use crate::study::kind::{About, Definition, Group};

pub struct LineStudy;

impl Definition for LineStudy {
    type Input = Line;
    type Output = Performance;
    const ABOUT: About = About {
        name: "line",
        title: "Line flashovers",
        group: Group::Line,
        method: "flash17",
        source: "IEEE Std 1243-1997",
        example: include_str!("../../../docs/examples/line.toml"),
    };

    fn check(line: &Line, faults: &mut Faults) {
        line::check(line, faults);
    }

    fn compute(line: &mut Line, context: &Context, notes: &mut Notes) -> Result<Performance> {
        let mut found = line::evaluate(line)?;
        if context.wants_working {
            found.by_each_method = line::by_each_method(line);
        }
        line::add_notes(line, &found, notes);
        fill_in_guesses(line);
        Ok(found)
    }

    fn headline(line: &Line, found: &Performance) -> Vec<Figure> {
        let figure = |key: &str, label: &str, stated: f64, uncut: f64| {
            // The mean of ten cut rates has three decimals, which FLASH prints in full.
            let printed = (stated * 1e3).round() / 1e3;
            let is_exact = line.method.is_flash() && (printed - stated).abs() < 1e-9;
            let value = if is_exact { Cell::Exact(printed) } else { Cell::from(stated) };
            Figure::new(key, label, value).with_uncut(uncut)
        };
        vec![
            figure(
                "backflash_per_100km_yr",
                "Backflash",
                found.backflash_per_100km_yr,
                found.uncut_backflash_per_100km_yr,
            ),
            figure(
                "shielding_failure_per_100km_yr",
                "Shielding failure",
                found.shielding_failure_per_100km_yr,
                found.uncut_shielding_failure_per_100km_yr,
            ),
            figure(
                "total_per_100km_yr",
                "Total",
                found.total_per_100km_yr,
                found.uncut_total_per_100km_yr,
            ),
        ]
    }

    fn describe(line: &Line, found: Performance, report: &mut Report) {
        report.source = line.method.source().to_owned();
        if let [backflash, shielding, total] = report.headline.as_slice() {
            report.verdict = format!(
                "The line flashes over {} times per 100 km and year: {} by backflash and {} by shielding failure.",
                total.value, backflash.value, shielding.value
            );
        }
        working::add_modern(line, &found, report);
        by_hand::line::add(line, &found, report);
        if line.method.is_flash() {
            working::add_classic(line, &found, report);
        }
        report.other_methods = working::other_methods(&found);
        let shielding = found.uncut_shielding_failure_per_100km_yr;
        report.criteria.extend(
            line.target_shielding_failure_per_100km_yr.map(|target| {
                Criterion::at_most("Shielding failure rate", shielding, target, RATE)
            }),
        );
        report.drawings.push(drawings::tower(line));
        report.drawings.extend(drawings::striking_arcs(line, &found));
        report.charts.extend(rate_against_footing(&found));
        report.charts.extend(charts::striking_arcs(line, &found));
    }

    fn main_cause(higher: &Line, lower: &Line) -> Option<String> {
        line::main_cause(higher, lower)
    }

    fn why_it_falls(line: &Line, varied: &str, result: &str) -> Option<&'static str> {
        let is_rate = ["backflash_per_", "total_per_"]
            .iter()
            .any(|rate| result.trim_start_matches("uncut_").starts_with(rate));
        (varied.starts_with("footing_ohm") && is_rate && !line.method.is_cigre()).then_some(
            "This is FLASH's behaviour, not a gain from a worse footing: its two-point method \
             jumps where the 2 µs and 6 µs points, or two phases, change places as the weakest.",
        )
    }
}

/// Writes into a line what its method takes where the user gives nothing.
pub fn fill_in_guesses(line: &mut Line) {
    use crate::base::words::tidy;
    if line.conductor.tension_percent.is_none() {
        line.conductor.sag_m = Some(tidy(line.phase_sag_m()));
    }
    let shares_sag = line.shield.wires.iter().any(|wire| wire.own_sag_m().is_none());
    if line.shield.tension_percent.is_none() && shares_sag {
        line.shield.sag_m = Some(tidy(line.shield_sag_m()));
    }
    for phase in line.phases.iter_mut().filter(|phase| phase.discs.is_some()) {
        phase.disc_length_mm.get_or_insert(line::USUAL_DISC_LENGTH_MM);
    }
    if line.method.is_flash() {
        line.shielding_pairs = line.pairs_to_check();
    } else {
        line.soil_ionisation = Some(line.ionises_soil());
    }
    if line.method.is_cigre() {
        line.power_frequency_factor.get_or_insert(line::modern::USUAL_POWER_FREQUENCY_FACTOR);
    }
}

impl Study {
    pub(crate) fn line_input(&self) -> Result<Line> {
        self.input::<LineStudy>()
    }

    /// The line as it stands, possible or not, for drawing it. `None` for another kind of study,
    /// and where a value is missing or out of its range.
    pub(crate) fn unchecked_line(&self) -> Option<Line> {
        let (values, faults) = self.completed();
        serde_json::from_value(values)
            .ok()
            .filter(|_| faults.is_empty() && self.kind.about.name == LineStudy::ABOUT.name)
    }

    /// The line as it physically is: what FLASH alone cannot honour is refused when it runs.
    pub(crate) fn line_by_any_method(&self) -> Result<Line> {
        self.line_input().or_else(|flash_error| {
            let mut modern = self.clone();
            modern.set("method", line::Method::Ieee1243.name())?;
            modern.line_input().map_err(|_| flash_error)
        })
    }
}
