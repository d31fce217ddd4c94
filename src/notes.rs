//! The doubts that travel with a result.

use crate::words::short;

/// A value beside its usual range, as a note on a possible slip puts it.
pub fn beside_usual(value: f64, least: f64, most: f64) -> String {
    format!("{}, where {} to {} is usual here", short(value), short(least), short(most))
}

/// Whole sentences for the engineer who signs: an input outside a formula's range, a corrected
/// misprint that changes this answer, a constant that no source confirms, the reason for a null.
#[derive(Clone, Debug, Default)]
pub struct Notes(Vec<String>);

impl Notes {
    /// Adds a note, once.
    pub fn add(&mut self, note: impl Into<String>) {
        let note = note.into();
        if !self.0.contains(&note) {
            self.0.push(note);
        }
    }

    /// Adds each remark whose condition holds.
    pub fn add_where<'a>(&mut self, remarks: impl IntoIterator<Item = (bool, &'a str)>) {
        remarks
            .into_iter()
            .filter(|(applies, _)| *applies)
            .for_each(|(_, remark)| self.add(remark));
    }

    /// Notes a value that is possible, but more likely a slip of the hand or of the unit.
    pub fn add_unless_usual(&mut self, what: &str, value: f64, least: f64, most: f64) {
        if !(least..=most).contains(&value) {
            self.add(format!("Unusual {what}: {}.", beside_usual(value, least, most)));
        }
    }

    /// Adds the notes of another result, saying what they are about.
    pub fn add_about(&mut self, subject: &str, notes: &Notes) {
        for note in notes.as_slice() {
            self.add(format!("{subject}: {note}"));
        }
    }

    pub fn extend(&mut self, notes: &Notes) {
        for note in notes.as_slice() {
            self.add(note);
        }
    }

    pub fn as_slice(&self) -> &[String] {
        &self.0
    }
}
