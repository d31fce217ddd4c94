//! The value of one input that gives a target result.

use rayon::prelude::*;
use serde_json::json;

use super::{Probe, Reading, failure_note, key_and_numbers, number_form, uncapitalised, with_unit};
use crate::base::error::{Error, Result};
use crate::base::math::{extent, spaced};
use crate::base::units::unit_of;
use crate::base::words::{listed, short, significant};
use crate::report::{Cell, Chart, Figure, Mark, Report, Series};
use crate::study::Study;
use crate::study::context::Context;
use crate::study::fields::Form;
use crate::study::kind::Detail;

/// The range is sampled first, as a result need not be smooth or rise steadily.
const SAMPLES: usize = 65;
const HALVINGS: usize = 36;

#[derive(Clone, Debug)]
pub struct Goal {
    input: String,
    range: [f64; 2],
    result: String,
    target: f64,
}

impl Goal {
    /// From `KEY=FROM:TO` and `RESULT=VALUE`.
    pub fn new(vary: &str, target: &str) -> std::result::Result<Self, String> {
        let (input, [from, to]) =
            key_and_numbers(vary, "KEY=FROM:TO").map_err(|why| format!("--vary: {why}"))?;
        let (result, [target]) =
            key_and_numbers(target, "RESULT=VALUE").map_err(|why| format!("--target: {why}"))?;
        Ok(Self { input, range: [from.min(to), from.max(to)], result, target })
    }
}

/// An input and its result.
type Point = (f64, f64);

struct Search<'a> {
    probe: Probe<'a>,
    reading: Reading,
    target: f64,
    whole: bool,
}

pub fn solve(study: &Study, goal: &Goal, context: &Context) -> Result<Report> {
    let probe = Probe::new(study, vec![&goal.input], context)?;
    let whole = matches!(number_form(study, &goal.input), Some(Form::Number { whole: true, .. }));
    let mut inputs: Vec<f64> = spaced(goal.range[0], goal.range[1], SAMPLES)
        .map(|input| if whole { input.round() } else { input })
        .collect();
    inputs.dedup();
    let sample = inputs
        .iter()
        .find_map(|&input| probe.at(&[input], Detail::Whole).ok())
        .map_or_else(|| probe.at(&goal.range, Detail::Whole), Ok)?;
    let search = Search {
        reading: Reading::named(&goal.result, &sample)?,
        probe,
        target: goal.target,
        whole,
    };
    context.progress.start(inputs.len() + HALVINGS);
    let sampled =
        inputs.par_iter().map(|&input| context.progress.advance(1).map(|()| search.at(input)));
    let sampled: Vec<Option<Point>> = sampled.collect::<Result<_>>()?;
    let samples: Vec<Point> = sampled.iter().flatten().copied().collect();
    let brackets = sampled
        .windows(2)
        .filter_map(|pair| Some([pair[0]?, pair[1]?]))
        .filter(|[a, b]| search.is_above(*a) != search.is_above(*b));
    let mut crossings = brackets
        .take(8)
        .map(|bracket| search.narrowed(bracket, context))
        .collect::<Result<Vec<_>>>()?;
    if crossings.is_empty() {
        crossings
            .extend(samples.iter().find(|point| point.1 == goal.target).map(|&point| [point; 2]));
    }
    let exact = crossings.iter().find(|crossing| search.is_exact(crossing));
    let Some(&crossing) = exact.or(crossings.first()) else {
        return Err(out_of_reach(goal, &samples));
    };
    let mut report = search.describe(goal, crossing, &samples)?;
    let others: Vec<String> = crossings
        .iter()
        .filter(|other| **other != crossing)
        .map(|other| short(other[0].0))
        .collect();
    if !others.is_empty() {
        report.notes.warn(format!(
            "The result also passes the target at {} = {}.",
            goal.input,
            listed(&others, "and")
        ));
    }
    if let Some((&input, _)) = inputs.iter().zip(&sampled).find(|(_, point)| point.is_none()) {
        let why = search
            .probe
            .at(&[input], Detail::Headline)
            .err()
            .map_or("The figure has no value.".to_owned(), |error| failure_note(&error));
        report.notes.warn(format!(
            "Part of the range was left out. At {}: {why}",
            search.probe.place(&[input])
        ));
    }
    Ok(report)
}

fn out_of_reach(goal: &Goal, samples: &[Point]) -> Error {
    let Goal { input, range: [from, to], result, target } = goal;
    let Some((least, most)) = extent(samples.iter().map(|point| point.1)) else {
        return Error::at(
            result,
            format!("has no value wherever {input} lies from {from} to {to}"),
        );
    };
    let at = |wanted: f64| {
        samples
            .iter()
            .find(|point| point.1 == wanted)
            .map_or(String::new(), |point| format!("{} (at {})", short(wanted), short(point.0)))
    };
    let problem = if (least..=most).contains(target) {
        "falls where the study gives no result"
    } else {
        "lies outside the range"
    };
    Error::at(
        result,
        format!(
            "the target {target} {problem}: {input} from {from} to {to} can reach {} to {}",
            at(least),
            at(most)
        ),
    )
}

impl Search<'_> {
    fn at(&self, input: f64) -> Option<Point> {
        Some((input, self.reading.from(&self.probe.at(&[input], self.reading.detail).ok()?)?))
    }

    /// Times between failures and margins must reach their target; all else must stay within it.
    fn more_is_better(&self) -> bool {
        unit_of(&self.reading.key) == "yr" || self.reading.key.contains("margin")
    }

    /// The target itself counts with the side that meets it.
    fn is_above(&self, point: Point) -> bool {
        point.1 > self.target || (point.1 == self.target && self.more_is_better())
    }

    /// The two sides of a crossing, the one that meets the target first. Halving ends at a jump
    /// as surely as at a root.
    fn narrowed(&self, mut sides: [Point; 2], context: &Context) -> Result<[Point; 2]> {
        for _ in 0..HALVINGS {
            context.progress.advance(1)?;
            let middle = (sides[0].0 + sides[1].0) / 2.0;
            let middle = if self.whole { middle.floor() } else { middle };
            let Some(point) = (middle != sides[0].0).then(|| self.at(middle)).flatten() else {
                break;
            };
            sides[usize::from(self.is_above(point) != self.is_above(sides[0]))] = point;
        }
        sides.sort_by_key(|&side| self.is_above(side) != self.more_is_better());
        Ok(sides)
    }

    fn is_exact(&self, [meeting, _]: &[Point; 2]) -> bool {
        (meeting.1 - self.target).abs() <= 1e-4 * self.target.abs().max(1e-6)
    }

    fn describe(&self, goal: &Goal, crossing: [Point; 2], samples: &[Point]) -> Result<Report> {
        let ([(input, result), (_, beyond)], exact) = (crossing, self.is_exact(&crossing));
        let found = self.probe.at(&[input], Detail::Whole)?;
        let mut report = self.probe.report_like(&found, "Solution");
        let (place, label) =
            (self.probe.place(&[input]), with_unit(&self.reading.label, &goal.result));
        report.verdict = format!("{label} is {} at {place}.", short(result));
        if !exact {
            let jump = format!(
                "No value gives exactly {}: next to {place} the result jumps from {} to {}. The side that meets the target is given.",
                goal.target,
                short(result),
                short(beyond)
            );
            report.verdict += &format!(" {jump}");
            report.notes.warn(jump);
        }
        let varied = &self.probe.labels[0];
        let shown = Cell::Exact(significant(input, 7).parse().unwrap_or(input));
        report.headline = vec![
            Figure::new(&goal.input, varied, shown),
            Figure::new(&goal.result, &self.reading.label, result),
        ];
        report.results = json!({
            "varied": goal.input, "from": goal.range[0], "to": goal.range[1], "value": input,
            "result": goal.result, "target": goal.target, "achieved": result, "exact": exact,
        });
        let target_line =
            Series::new("Target", Mark::Dashed, goal.range.map(|end| (end, goal.target)));
        let series = vec![
            Series::line(&self.reading.label, samples.iter().copied()),
            target_line,
            Series::new("Solution", Mark::Dots, [(input, result)]),
        ];
        report.charts.push(Chart::curves(
            format!("{} against {}", self.reading.label, uncapitalised(varied)),
            with_unit(varied, &goal.input),
            label,
            series,
        ));
        report.notes.extend(&found.notes);
        (report.inputs, report.sections) = (found.inputs, found.sections);
        Ok(report)
    }
}
