//! Works out the field order of .DTA files from their structure and their physics.
//!
//! A beam search reads all the files in step, trying every field at every place. Each partial
//! reading is scored by how like a real line its values are ([`plausible`]) and, more weakly, by
//! how like FLASH's screens its order is ([`moves`]).

mod moves;
mod plausible;
mod remarks;
mod search;
mod view;

use super::layout::Layout;
use super::syntax::{Token, tokens};

/// No line file has more values, so a longer one is not searched.
const MOST_VALUES: usize = 400;
/// More files add time but no certainty. The rest only have to read by the result.
const MOST_FILES_SEARCHED: usize = 8;
/// How many of the likeliest readings are put to the caller's test.
const MOST_TRIED: usize = 300;

#[derive(Clone, Debug)]
pub struct Proposal {
    pub layout: Layout,
    /// Each choice that the files do not settle.
    pub remarks: Vec<String>,
}

/// The likeliest layout that `accept` lets pass, for files given as decoded text.
pub fn infer(texts: &[&str], accept: impl Fn(&Layout) -> bool) -> Option<Proposal> {
    let mut distinct: Vec<&str> = texts.to_vec();
    distinct.sort_by_key(|text| (text.len(), *text));
    distinct.dedup();
    // Picked across the sizes, as lines that differ settle the most.
    let stride = distinct.len().div_ceil(MOST_FILES_SEARCHED).max(1);
    let files: Vec<Vec<Token<'_>>> =
        distinct.iter().step_by(stride).map(|text| tokens(text)).collect();
    if files.is_empty() || files.iter().any(|tokens| tokens.len() > MOST_VALUES) {
        return None;
    }
    let readings = search::complete_readings(&files);
    let mut accepted =
        readings.iter().take(MOST_TRIED).filter(|state| accept(&state.layout(&files)));
    let best = accepted.next()?;
    Some(Proposal {
        layout: best.layout(&files),
        remarks: remarks::remarks(best, accepted, &files),
    })
}

#[cfg(test)]
mod tests;
