//! A line's total rate, which several screens show as it is typed or chosen.

use crate::base::units::{english_twin, lengths_in_feet};
use crate::study::Study;
use crate::study::context::Context;
use crate::study::kind::Detail;

/// The line's total rate in words, or the first fault that keeps it from having one.
pub fn total_rate(study: &Study) -> String {
    match study.report(&Context::default(), Detail::Headline) {
        Ok(report) => report.headline.last().map_or_else(String::new, |total| {
            format!("Total outage rate: {} {} ({})", total.value, total.unit(), study.method())
        }),
        Err(error) => error.faults().first().map_or_else(String::new, |fault| {
            let (field, message) = (fault.field().unwrap_or_default(), fault.message());
            match english_twin(field).filter(|_| is_english(study)) {
                Some((field, _)) => format!("! No total: {field}: {}", lengths_in_feet(message)),
                None => format!("! No total: {field}: {message}"),
            }
        }),
    }
}

pub fn is_english(line: &Study) -> bool {
    line.values["display_units"] == "english"
}
