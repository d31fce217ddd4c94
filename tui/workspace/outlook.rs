//! How a study stands, as far as can be told between two keys.

use std::rc::Rc;

use super::Workspace;
use crate::base::error::Fault;
use crate::base::units::{english_twin, unit_of};
use crate::report::{Carried, Cell, Figure, Report};
use crate::study::Study;
use crate::study::context::Context;
use crate::study::kind::Detail;

pub struct Outlook {
    /// With what the others supply.
    pub study: Study,
    pub faults: Vec<Fault>,
    /// Those of the files that it names, which have keys of their own.
    pub linked_faults: Vec<Fault>,
    /// Empty for a study with faults, and for a slow one until it has run.
    pub headline: Vec<Figure>,
    pub warnings: Vec<String>,
    pub carried: Vec<Carried>,
}

impl Outlook {
    fn unknown(study: Study, faults: Vec<Fault>) -> Self {
        let carried = study.origin.carried.clone();
        let is_own = |fault: &Fault| fault.file.is_none() || fault.file == study.origin.file;
        let (faults, linked_faults) = faults.into_iter().partition(is_own);
        Self { study, faults, linked_faults, headline: Vec::new(), warnings: Vec::new(), carried }
    }

    fn of_report(study: Study, report: &Report) -> Self {
        let (headline, carried) = (report.headline.clone(), report.carried.clone());
        Self {
            headline,
            warnings: report.warnings().to_vec(),
            carried,
            ..Self::unknown(study, Vec::new())
        }
    }

    /// A figure with its unit; a length in feet where the study's are.
    pub fn figure_text(&self, figure: &Figure) -> String {
        let english = english_twin(&figure.key).filter(|_| self.study.origin.units.is_english(""));
        match (figure.value.number(), english) {
            (Some(number), Some((key, size))) => {
                format!("{} {}", Cell::from(number / size), unit_of(&key))
            }
            (Some(_), None) => format!("{} {}", figure.value, figure.unit()).trim_end().to_owned(),
            (None, _) if figure.value == Cell::Empty => "none".to_owned(),
            (None, _) => figure.value.to_string(),
        }
    }

    /// One line: the state, and as many figures as fit, the main one first.
    pub fn summary(&self, width: usize) -> String {
        if !self.faults.is_empty() {
            return format!("! No result: {} to mend", self.faults.len());
        } else if self.headline.is_empty() {
            return "Not yet run: it takes a while.".to_owned();
        }
        let warnings = match self.warnings.len() {
            0 => String::new(),
            1 => " (1 warning)".to_owned(),
            count => format!(" ({count} warnings)"),
        };
        let mut text = String::new();
        for figure in self.headline.iter().rev() {
            let gap = if text.is_empty() { "" } else { "; " };
            let longer = format!("{text}{gap}{} {}", figure.label, self.figure_text(figure));
            if !text.is_empty() && longer.chars().count() + warnings.len() > width {
                break;
            }
            text = longer;
        }
        text + &warnings
    }
}

impl Workspace {
    /// For runs that a key waits on.
    pub fn live_context(&self) -> Context {
        let mut context = self.context();
        context.is_live = true;
        context
    }

    pub fn outlook(&self, index: usize) -> Rc<Outlook> {
        let look = || {
            let study = self.to_run(index);
            Rc::new(
                match study
                    .check()
                    .and_then(|()| study.report(&self.live_context(), Detail::Headline))
                {
                    Ok(report) => Outlook::of_report(study, &report),
                    Err(error) if error == Context::too_slow() => {
                        Outlook::unknown(study, Vec::new())
                    }
                    Err(error) => Outlook::unknown(study, error.faults),
                },
            )
        };
        Rc::clone(self.outlooks.borrow_mut().entry(index).or_insert_with(look))
    }

    /// How a study would stand with a change that is still being typed.
    pub fn outlook_with(&self, index: usize, changed: Study) -> Rc<Outlook> {
        let mut documents = self.documents.clone();
        documents[index].study = changed;
        Self::holding(documents, self.folder.clone(), self.layouts.clone()).outlook(index)
    }

    /// Keeps the outcome of a run until the next change.
    pub fn note_result(&mut self, index: usize, report: &Report) {
        let outlook = Outlook::of_report(self.to_run(index), report);
        self.outlooks.get_mut().insert(index, Rc::new(outlook));
    }
}
