//! The notes of many runs, boiled down to one of each kind.

use crate::notes::Notes;

/// Notes of more kinds than this would not be read.
const MOST_KINDS: usize = 60;

/// Notes that differ only in their numbers are of one kind.
#[derive(Debug, Default)]
pub struct Digest(Vec<Kind>);

#[derive(Debug)]
struct Kind {
    first_run: usize,
    first_note: String,
    runs: usize,
    last_run: usize,
    varies: bool,
}

fn wording(note: &str) -> impl Iterator<Item = u8> {
    note.bytes().filter(|byte| !matches!(byte, b'0'..=b'9' | b'.' | b'-' | b'e'))
}

impl Digest {
    /// Runs are added in their order.
    pub fn add(&mut self, run: usize, note: &str) {
        match self.0.iter_mut().find(|kind| wording(&kind.first_note).eq(wording(note))) {
            Some(kind) => {
                kind.runs += usize::from(kind.last_run != run);
                kind.varies |= kind.first_note != note;
                kind.last_run = run;
            }
            None => self.keep(Kind {
                first_run: run,
                first_note: note.to_owned(),
                runs: 1,
                last_run: run,
                varies: false,
            }),
        }
    }

    fn keep(&mut self, kind: Kind) {
        self.0.extend((self.0.len() < MOST_KINDS).then_some(kind));
    }

    /// Joins the digest of the runs that come next.
    pub fn append(&mut self, later: Self) {
        for other in later.0 {
            match self
                .0
                .iter_mut()
                .find(|kind| wording(&kind.first_note).eq(wording(&other.first_note)))
            {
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
            notes.add(match kind.runs {
                runs if runs == total_runs && !kind.varies => kind.first_note.clone(),
                1 => format!("At {}: {}", place(kind.first_run), kind.first_note),
                runs => format!(
                    "At {}, and in kind at {} more: {}",
                    place(kind.first_run),
                    runs - 1,
                    kind.first_note
                ),
            });
        }
    }
}
