//! Making a report in the background, and saving one.

use std::rc::Rc;

use super::{dialog, saving};
use crate::base::error::Result;
use crate::report::Report;
use crate::study::context::Context;
use crate::tui::screen::{Destination, Step, Work};

/// Makes a report off the UI's thread, and then shows it.
pub fn of_work(
    label: &'static str,
    work: impl FnOnce(&Context) -> Result<Report> + Send + 'static,
) -> Step {
    Work::step(label, work, |outcome, _| {
        outcome.map_or_else(
            |error| dialog::faults("No result", &error),
            |report| Step::Go(Destination::Result(Rc::new(report))),
        )
    })
}

pub fn save(report: &Rc<Report>) -> Step {
    let report = Rc::clone(report);
    saving::output_file(&format!("{}.html", report.study), move |path, workspace| {
        saving::write_report(&report, path, workspace)
    })
}
