//! A study over a grid of one or two inputs.

use std::str::FromStr;
use std::sync::Arc;

use rayon::prelude::*;
use serde_json::json;

use super::{Probe, Reading, failure_note, key_and_numbers, uncapitalised, with_unit};
use crate::base::digest::Digest;
use crate::base::error::{Error, Result};
use crate::base::math::extent;
use crate::base::notes::Weight;
use crate::base::units::unit_of;
use crate::base::words::{short, significant, tidy};
use crate::report::{Cell, Chart, Column, Data, Grid, Plot, Report, Series, Table};
use crate::study::Study;
use crate::study::context::Context;
use crate::study::kind::Detail;

pub const MOST_POINTS: f64 = 10_000_000.0;
/// With more values of the second input than this, a map shows them in place of curves.
const MOST_CURVES: usize = 8;
/// Batches depend on the count of points alone, so the notes are the same on any number of threads.
const BATCHES: usize = 500;

/// `KEY=FROM:TO:STEP`.
#[derive(Clone, Debug)]
pub struct Axis {
    key: String,
    from: f64,
    to: f64,
    step: f64,
}

impl FromStr for Axis {
    type Err = String;

    fn from_str(text: &str) -> std::result::Result<Self, String> {
        match key_and_numbers(text, "KEY=FROM:TO:STEP")? {
            (_, [from, to, step]) if step == 0.0 || (step < 0.0 && to > from) => {
                Err("the step must lead from FROM to TO".to_owned())
            }
            (key, [from, to, step]) => Ok(Self { key, from, to, step: step.copysign(to - from) }),
        }
    }
}

impl Axis {
    fn count(&self) -> f64 {
        ((self.to - self.from) / self.step + 1e-9).floor() + 1.0
    }

    fn values(&self) -> Vec<f64> {
        // 0.1 + 2 × 0.1 must be 0.3, and −0.3 + 3 × 0.1 must be 0.
        let clean =
            |value: f64| if value.abs() < 1e-9 * self.step.abs() { 0.0 } else { tidy(value) };
        (0..self.count() as usize)
            .into_par_iter()
            .map(|index| clean(self.from + index as f64 * self.step))
            .collect()
    }
}

/// The figures at every point; the last input varies fastest.
struct Points {
    axes: Vec<Vec<f64>>,
    readings: Vec<Reading>,
    /// For each point, one for each reading. NaN where there is none.
    figures: Vec<f64>,
}

fn inputs_at(axes: &[Vec<f64>], point: usize) -> Vec<f64> {
    match axes {
        [outer, inner] => vec![outer[point / inner.len()], inner[point % inner.len()]],
        _ => axes.iter().map(|values| values[point]).collect(),
    }
}

/// With no `results` named, the study's headline figures are shown.
pub fn sweep(
    study: &Study,
    axes: &[Axis],
    results: &[String],
    context: &Context,
) -> Result<Report> {
    let count: f64 = axes.iter().map(Axis::count).product();
    if count > MOST_POINTS {
        return Err(Error::at(
            "--vary",
            format!("gives {} points; the limit is {MOST_POINTS}", significant(count, 9)),
        ));
    }
    if let [one, other] = axes
        && one.key == other.key
    {
        return Err(Error::at(&one.key, "is varied twice"));
    }
    let (count, probe) = (
        count as usize,
        Probe::new(study, axes.iter().map(|axis| axis.key.as_str()).collect(), context)?,
    );
    let values: Vec<Vec<f64>> = axes.iter().map(Axis::values).collect();
    let whole = |point: usize| probe.at(&inputs_at(&values, point), Detail::Whole);
    let sample = (0..count)
        .step_by(count.div_ceil(BATCHES))
        .find_map(|point| whole(point).ok())
        .map_or_else(|| whole(count - 1), Ok)?;
    let readings: Vec<Reading> = match results {
        [] => sample
            .headline
            .iter()
            .filter(|figure| !matches!(figure.value, Cell::Text(_) | Cell::Flag(_)))
            .map(Reading::of_figure)
            .collect(),
        keys => keys.iter().map(|key| Reading::named(key, &sample)).collect::<Result<_>>()?,
    };
    let mut report = probe.report_like(&sample, "Sweep");
    let mut points =
        Points { axes: values, figures: vec![f64::NAN; count * readings.len()], readings };
    points.compute(&probe, context)?.write(
        count,
        |point| probe.place(&inputs_at(&points.axes, point)),
        &mut report.notes,
    );
    if sample.headline.iter().any(|figure| {
        matches!(figure.value, Cell::Exact(_)) && figure.exact() != figure.value.number()
    }) {
        report
            .notes
            .add("The rates are uncut, so they lie a little above those that FLASH prints.");
    }
    for (axis, Axis { key, .. }) in axes.iter().enumerate() {
        // One note for an input is enough, and the main figure comes last.
        let note = points.readings.iter().enumerate().rev().find_map(|(index, reading)| {
            let why = (study.kind.why_it_falls)(&sample.inputs, key, &reading.key)?;
            let [from, to] = points.deepest_fall(axis, index)?.map(|(point, figure)| {
                format!("{} at {}", short(figure), probe.place(&inputs_at(&points.axes, point)))
            });
            Some(format!("{} falls from {from} to {to}. {why}", reading.label))
        });
        report.notes.add_where(note.as_deref().map(|note| (true, note)));
    }
    let varied = axes.iter().map(
        |axis| json!({ "key": axis.key, "from": axis.from, "to": axis.to, "step": axis.step }),
    );
    report.inputs["varied"] = varied.collect();
    if let Some(first) = report.input_sheet.first_mut() {
        first.heading = "At one of the points".to_owned();
    }
    report.results = json!({ "point_count": count });
    report.charts = points.charts(&probe);
    report.verdict = points.verdict(count);
    add_tables(Arc::new(points), &probe, count, &mut report);
    Ok(report)
}

impl Points {
    fn compute(&mut self, probe: &Probe<'_>, context: &Context) -> Result<Digest> {
        let width = self.readings.len().max(1);
        let detail = if self.readings.iter().any(|reading| reading.detail == Detail::Results) {
            Detail::Results
        } else {
            Detail::Headline
        };
        let batch = (self.figures.len() / width).div_ceil(BATCHES).max(1);
        context.progress.start(self.figures.len() / width);
        let batches =
            self.figures.par_chunks_mut(batch * width).enumerate().map(|(index, figures)| {
                let mut digest = Digest::default();
                for (figures, point) in figures.chunks_mut(width).zip(index * batch..) {
                    match probe.at(&inputs_at(&self.axes, point), detail) {
                        Ok(report) => {
                            figures.iter_mut().zip(&self.readings).for_each(|(figure, reading)| {
                                *figure = reading.from(&report).unwrap_or(f64::NAN)
                            });
                            digest.add_all(point, &report.notes);
                        }
                        Err(error) => digest.add(point, Weight::Warning, &failure_note(&error)),
                    }
                    context.progress.advance(1)?;
                }
                Ok(digest)
            });
        let mut digest = Digest::default();
        batches.collect::<Result<Vec<_>>>()?.into_iter().for_each(|later| digest.append(later));
        Ok(digest)
    }

    fn column(&self, reading: usize) -> impl Iterator<Item = f64> {
        self.figures.iter().skip(reading).step_by(self.readings.len()).copied()
    }

    /// The neighbouring points, each with its figure, between which a reading falls by the largest
    /// part as one input rises.
    fn deepest_fall(&self, axis: usize, reading: usize) -> Option<[(usize, f64); 2]> {
        let (values, width) = (&self.axes[axis], self.readings.len());
        let stride: usize = self.axes[axis + 1..].iter().map(Vec::len).product();
        let is_rising = values.first() < values.last();
        let at = |point: usize| (point, self.figures[point * width + reading]);
        let left = |[from, to]: &[(usize, f64); 2]| to.1 / from.1;
        (0..self.figures.len() / width)
            .filter(|point| point / stride % values.len() + 1 < values.len())
            .map(|point| {
                if is_rising { [point, point + stride] } else { [point + stride, point] }.map(at)
            })
            .filter(|step| left(step) < 1.0 - 1e-9)
            .min_by(|a, b| left(a).total_cmp(&left(b)))
    }

    fn verdict(&self, count: usize) -> String {
        let range = self.readings.last().and_then(|reading| {
            Some((
                reading,
                extent(self.column(self.readings.len() - 1).filter(|value| !value.is_nan()))?,
            ))
        });
        range.map_or("No point gives a figure.".to_owned(), |(reading, (least, most))| {
            format!(
                "{} runs from {} to {} over the {count} points.",
                with_unit(&reading.label, &reading.key),
                short(least),
                short(most)
            )
        })
    }

    /// For one input, a chart for each unit; for two, one of the last figure.
    fn charts(&self, probe: &Probe<'_>) -> Vec<Chart> {
        let axis_label = |index: usize| with_unit(&probe.labels[index], probe.inputs[index]);
        let varied = uncapitalised(&probe.labels.join(" and "));
        let Some(last) = self.readings.last() else { return Vec::new() };
        let [outer, inner] = self.axes.as_slice() else {
            let numbered: Vec<(usize, &Reading)> = self.readings.iter().enumerate().collect();
            let of_unit = |group: &[(usize, &Reading)]| {
                let series = group.iter().map(|(index, reading)| {
                    Series::line(
                        &reading.label,
                        self.axes[0].iter().copied().zip(self.column(*index)),
                    )
                });
                let main = group[group.len() - 1].1;
                let y_label =
                    with_unit(if group.len() == 1 { &main.label } else { "Result" }, &main.key);
                Chart::curves(
                    format!("{} against {varied}", main.label),
                    axis_label(0),
                    y_label,
                    series.collect(),
                )
            };
            return numbered
                .chunk_by(|a, b| unit_of(&a.1.key) == unit_of(&b.1.key))
                .rev()
                .map(of_unit)
                .collect();
        };
        let (label, width) = (with_unit(&last.label, &last.key), self.readings.len());
        let figure = |x: usize, y: usize| self.figures[(x * inner.len() + y + 1) * width - 1];
        let title = format!("{} against {varied}", last.label);
        if inner.len() > MOST_CURVES {
            return vec![Chart::new(
                title,
                axis_label(0),
                axis_label(1),
                Plot::Map(Grid::thinned(label, outer, inner, 80, figure)),
            )];
        }
        let curve = |(y, value): (usize, &f64)| {
            Series::line(
                format!("{} = {value}", axis_label(1)),
                outer.iter().enumerate().map(|(x, &at)| (at, figure(x, y))),
            )
        };
        vec![Chart::curves(
            title,
            axis_label(0),
            label,
            inner.iter().enumerate().map(curve).collect(),
        )]
    }
}

fn add_tables(points: Arc<Points>, probe: &Probe<'_>, count: usize, report: &mut Report) {
    let inputs = || probe.inputs.iter().copied();
    let labelled = inputs().zip(&probe.labels).map(|(key, label)| Column::new(label, unit_of(key)));
    let labelled = labelled
        .chain(
            points
                .readings
                .iter()
                .map(|reading| Column::new(&reading.label, unit_of(&reading.key))),
        )
        .collect();
    // A result may share its key with the input that gives it.
    let results = points.readings.iter().map(|reading| {
        if inputs().any(|key| key == reading.key) {
            format!("result.{}", reading.key)
        } else {
            reading.key.clone()
        }
    });
    let keyed = inputs().map(str::to_owned).chain(results).map(Column::keyed).collect();
    let table = Table::on_demand(keyed, count, move |point| {
        let figures =
            points.figures.iter().skip(point * points.readings.len()).take(points.readings.len());
        inputs_at(&points.axes, point)
            .into_iter()
            .map(Cell::Exact)
            .chain(figures.map(|&figure| Cell::from(figure)))
            .collect()
    });
    report.section("Points").table(table.with_columns(labelled));
    report.data = Some(Data { table, json_key: Some("points") });
}
