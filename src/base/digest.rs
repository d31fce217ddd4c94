//! The notes of many runs, boiled down to one of each kind.

use crate::base::notes::{Notes, Weight};

/// Notes of more kinds than this would not be read.
const MOST_KINDS: usize = 60;

/// Notes that differ only in their numbers are of one kind.
#[derive(Debug, Default)]
pub struct Digest(Vec<Kind>);

#[derive(Debug)]
struct Kind {
    weight: Weight,
    first_run: usize,
    first_note: String,
    runs: usize,
    last_run: usize,
    varies: bool,
}

impl Kind {
    /// A note's start and end tell its kind; reading no more keeps a million notes quick.
    fn holds(&self, note: &str) -> bool {
        fn wording(note: &str) -> impl DoubleEndedIterator<Item = u8> {
            note.bytes().filter(|byte| !matches!(byte, b'0'..=b'9' | b'.' | b'-' | b'e'))
        }
        let (own, other) = (|| wording(&self.first_note), || wording(note));
        let starts_alike =
            self.first_note.as_bytes().first_chunk::<4>() == note.as_bytes().first_chunk();
        let (first, later) = (self.first_note.as_bytes(), note.as_bytes());
        let ends_alike = first
            .first_chunk::<48>()
            .zip(first.last_chunk::<12>())
            .is_some_and(|ends| Some(ends) == later.first_chunk().zip(later.last_chunk()));
        starts_alike
            && (ends_alike
                || self.first_note == note
                || (own().take(32).eq(other().take(32))
                    && own().rev().take(8).eq(other().rev().take(8))))
    }
}

impl Digest {
    /// Runs are added in their order.
    pub fn add_all(&mut self, run: usize, notes: &Notes) {
        notes.weighed().for_each(|(weight, note)| self.add(run, weight, note));
    }

    pub fn add(&mut self, run: usize, weight: Weight, note: &str) {
        match self.0.iter_mut().find(|kind| kind.holds(note)) {
            Some(kind) => {
                kind.runs += usize::from(kind.last_run != run);
                kind.varies |= kind.first_note != note;
                kind.last_run = run;
            }
            None => self.keep(Kind {
                weight,
                first_run: run,
                first_note: note.to_owned(),
                runs: 1,
                last_run: run,
                varies: false,
            }),
        }
    }

    fn keep(&mut self, kind: Kind) {
        // Remarks must not crowd a warning out.
        let alike = self.0.iter().filter(|other| other.weight == kind.weight).count();
        self.0.extend((alike < MOST_KINDS).then_some(kind));
    }

    /// Joins the digest of the runs that come next.
    pub fn append(&mut self, later: Self) {
        for other in later.0 {
            match self.0.iter_mut().find(|kind| kind.holds(&other.first_note)) {
                Some(kind) => {
                    (kind.runs, kind.varies) = (
                        kind.runs + other.runs,
                        kind.varies || other.varies || kind.first_note != other.first_note,
                    )
                }
                None => self.keep(other),
            }
        }
    }

    /// A note of every run stands as it is; another says where it first came, and how often.
    pub fn write(&self, total_runs: usize, place: impl Fn(usize) -> String, notes: &mut Notes) {
        for kind in &self.0 {
            notes.add_as(
                kind.weight,
                match kind.runs {
                    runs if runs == total_runs && !kind.varies => kind.first_note.clone(),
                    1 => format!("At {}: {}", place(kind.first_run), kind.first_note),
                    runs => format!(
                        "At {}, and likewise at {} more: {}",
                        place(kind.first_run),
                        runs - 1,
                        kind.first_note
                    ),
                },
            );
        }
    }
}
