//! Making a report in the background, and saving one.

use std::rc::Rc;

use super::{dialog, saving};
use crate::base::error::Result;
use crate::report::Report;
use crate::study::context::Context;
use crate::study::kind::Detail;
use crate::tui::screen::{Destination, Step, Work};
use crate::tui::workspace::Workspace;

/// Makes a report off the UI's thread, and then shows it.
pub fn of_work(
    label: &'static str,
    work: impl FnOnce(&Context) -> Result<Report> + Send + 'static,
) -> Step {
    Work::step(label, work, |outcome, _| show(outcome))
}

/// Runs a document, and keeps its headline for the menu.
pub fn run(index: usize, workspace: &Workspace) -> Step {
    let study = workspace.to_run(index);
    let work = move |context: &Context| study.report(context, Detail::Whole);
    Work::step("Running", work, move |outcome, workspace| {
        show(outcome.inspect(|report| workspace.note_result(index, report)))
    })
}

fn show(outcome: Result<Report>) -> Step {
    match outcome {
        Ok(report) => Step::Go(Destination::Result(Rc::new(report))),
        Err(error) => dialog::faults("No result", &error),
    }
}

pub fn save(report: &Rc<Report>) -> Step {
    let report = Rc::clone(report);
    saving::output_file(&format!("{}.html", report.study), move |path, workspace| {
        saving::write_report(&report, path, workspace)
    })
}
