//! The doubts that travel with a result.

use crate::base::words::short;

/// A value beside its usual range, as a note on a possible slip puts it.
pub fn beside_usual(value: f64, least: f64, most: f64) -> String {
    match least < most {
        true => {
            format!("{}, where {} to {} is usual here", short(value), short(least), short(most))
        }
        // Other inputs have left no room for this one.
        false => format!("{}, where at most {} is usual here", short(value), short(most)),
    }
}

/// How much a note matters to the case at hand, the most first.
#[derive(Clone, Copy, Debug, Eq, Ord, PartialEq, PartialOrd)]
pub enum Weight {
    /// It could change a decision: a doubted input, a result that has not converged, a left-out
    /// cause that may govern.
    Warning,
    /// What was assumed, or why a figure is null.
    Remark,
    /// A misprint in a source, or a step that no source confirms.
    OnSource,
}

/// Whole sentences for the engineer who signs, each once, in the order of their weights.
#[derive(Clone, Debug, Default)]
pub struct Notes {
    sentences: Vec<String>,
    weights: Vec<Weight>,
}

impl Notes {
    pub fn add_as(&mut self, weight: Weight, note: impl Into<String>) {
        let note = note.into();
        if !self.sentences.contains(&note) {
            let place = self.weights.partition_point(|&other| other <= weight);
            self.sentences.insert(place, note);
            self.weights.insert(place, weight);
        }
    }

    pub fn warn(&mut self, warning: impl Into<String>) {
        self.add_as(Weight::Warning, warning);
    }

    pub fn add(&mut self, remark: impl Into<String>) {
        self.add_as(Weight::Remark, remark);
    }

    pub fn on_source(&mut self, remark: impl Into<String>) {
        self.add_as(Weight::OnSource, remark);
    }

    /// Adds each remark whose condition holds.
    pub fn add_where<'a>(&mut self, remarks: impl IntoIterator<Item = (bool, &'a str)>) {
        self.add_where_as(Weight::Remark, remarks);
    }

    pub fn add_where_as<'a>(
        &mut self,
        weight: Weight,
        notes: impl IntoIterator<Item = (bool, &'a str)>,
    ) {
        for (_, note) in notes.into_iter().filter(|(applies, _)| *applies) {
            self.add_as(weight, note);
        }
    }

    /// Warns of a value that is possible, but more likely a slip of the hand or of the unit.
    pub fn add_unless_usual(&mut self, what: &str, value: f64, least: f64, most: f64) {
        if !(least..=most).contains(&value) {
            self.warn(format!("Unusual {what}: {}.", beside_usual(value, least, most)));
        }
    }

    /// Adds the notes of another result, saying what they are about. A remark on a source holds
    /// whatever the subject.
    pub fn add_about(&mut self, subject: &str, notes: &Notes) {
        for (weight, note) in notes.weighed() {
            match weight {
                Weight::OnSource => self.on_source(note),
                _ => self.add_as(weight, format!("{subject}: {note}")),
            }
        }
    }

    pub fn extend(&mut self, notes: &Notes) {
        notes.weighed().for_each(|(weight, note)| self.add_as(weight, note));
    }

    pub fn weighed(&self) -> impl Iterator<Item = (Weight, &str)> {
        self.weights.iter().copied().zip(self.sentences.iter().map(String::as_str))
    }

    /// Every note, the warnings first.
    pub fn as_slice(&self) -> &[String] {
        &self.sentences
    }

    pub fn warnings(&self) -> &[String] {
        &self.sentences[..self.weights.partition_point(|&weight| weight == Weight::Warning)]
    }

    /// The notes that are no warnings.
    pub fn remarks(&self) -> &[String] {
        &self.sentences[self.warnings().len()..]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn warnings_come_first_and_sources_last_and_once() {
        let mut linked = Notes::default();
        linked.on_source("Misprint.");
        linked.add("Assumed.");
        linked.warn("Doubted.");
        let mut notes = linked.clone();
        notes.add_about("a.toml", &linked);
        assert_eq!(notes.warnings(), ["Doubted.", "a.toml: Doubted."]);
        assert_eq!(notes.remarks(), ["Assumed.", "a.toml: Assumed.", "Misprint."]);
    }
}
