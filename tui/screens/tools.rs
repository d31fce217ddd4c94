//! The commands beyond one run: sweep, solve, route and verify.

use super::{dialog, reporting};
use crate::base::error::Error;
use crate::study::Study;
use crate::tools::explore::{self, Axis, Goal};
use crate::tools::verify;

use crate::tui::screen::Step;

use crate::base::words::significant;

/// From half of a value to one and a half times it.
fn around(value: f64) -> [String; 3] {
    let (middle, half) = if value == 0.0 { (5.0, 5.0) } else { (value, value.abs() / 2.0) };
    [middle - half, middle + half, half / 10.0].map(|number| significant(number, 4))
}

/// `key` and `value` are those of the input to offer.
pub fn sweep(study: Study, key: &str, value: f64) -> Step {
    let question = "KEY=FROM:TO:STEP; after a space, a second one gives a grid.";
    dialog::prompt(
        "Sweep",
        question,
        format!("{key}={}", around(value).join(":")),
        move |text, _| {
            let axes = text
                .split_whitespace()
                .map(str::parse)
                .collect::<Result<Vec<Axis>, String>>()
                .map_err(Error::new)?;
            if !(1..=2).contains(&axes.len()) {
                return Err(Error::new("give one or two inputs"));
            }
            let study = study.clone();
            Ok(reporting::of_work("Sweeping", move |context| {
                explore::sweep(&study, &axes, &[], context)
            }))
        },
    )
}

/// The study is run once first, to offer its main result as the target.
pub fn solve(study: Study, key: &str, value: f64) -> Step {
    let [from, to, _] = around(value);
    let range = format!("{key}={from}:{to}");
    let offer =
        move |context: &_| (study.report(context, crate::study::kind::Detail::Headline), study);
    crate::tui::screen::Work::step("Running", offer, move |(report, study), _| {
        let main = report.ok().and_then(|mut report| report.headline.pop());
        let target = main.map_or_else(String::new, |figure| {
            format!("{}={}", figure.key, significant(figure.exact().unwrap_or_default(), 2))
        });
        dialog::prompt(
            "Solve",
            "KEY=FROM:TO and, after a space, RESULT=TARGET.",
            format!("{range} {target}"),
            move |text, _| {
                let (vary, target) = text.split_once(' ').unwrap_or((text, ""));
                let (goal, study) = (Goal::new(vary, target).map_err(Error::new)?, study.clone());
                Ok(reporting::of_work("Solving", move |context| {
                    explore::solve(&study, &goal, context)
                }))
            },
        )
    })
}

pub fn verify() -> Step {
    reporting::of_work("Computing the published cases", |_| {
        verify::verify().map(|(report, _)| report)
    })
}
