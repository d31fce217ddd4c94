//! The doubts that travel with a result.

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
