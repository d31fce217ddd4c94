//! Rows among a table's data that hold none: sums, remarks and a header that comes again.

use super::number::looks_numeric;
use super::row::Row;

#[rustfmt::skip]
const SUMMARIES: &[&str] = &[
    "total", "totals", "subtotal", "sum", "average", "avg", "mean", "median", "min", "minimum", "max",
    "maximum", "std", "stdev", "stddev", "sd", "deviation", "sigma", "variance", "count", "highest",
    "lowest", "summe", "gesamt", "mittelwert", "moyenne", "somme", "promedio",
];
/// These make a summary of any label, as in "Section 2 total".
const PLAIN_SUMMARIES: &[&str] = &["total", "totals", "subtotal", "average", "avg", "median"];
#[rustfmt::skip]
const BESIDE_SUMMARIES: &[&str] = &[
    "sub", "grand", "dev", "standard", "st", "of", "all", "value", "values", "line", "route", "length",
    "towers", "footing", "resistance", "span", "peak", "peaks", "ohm", "ohms", "m", "ft", "kv", "pu",
];
const REMARKS: &[&str] =
    &["note", "notes", "remark", "remarks", "comment", "comments", "source", "nb"];
/// No tower's name has so many words.
const WORDS_OF_A_SENTENCE: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Aside {
    Summary,
    Remark,
    RepeatedHeader,
    /// Likely one of those, but it could be data.
    Doubtful,
}

fn words(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty())
}

fn is_among(word: &str, known: &[&str]) -> bool {
    known.iter().any(|other| word.eq_ignore_ascii_case(other))
}

/// `name` is the row's cell in the column of names, and `number` that in the first needed column
/// of numbers.
pub fn classify(row: &Row<'_>, name: &str, number: &str, follows_gap: bool) -> Option<Aside> {
    let label = if name.is_empty() { row.texts().next()? } else { name };
    // Most names, such as T123, need no closer look.
    if label.bytes().filter(u8::is_ascii_alphabetic).count() < 2 && looks_numeric(number) {
        return None;
    }
    if words(label).any(|word| is_among(word, SUMMARIES)) {
        if words(label).all(|word| is_among(word, SUMMARIES) || is_among(word, BESIDE_SUMMARIES)) {
            return Some(Aside::Summary);
        }
        if words(label).any(|word| is_among(word, PLAIN_SUMMARIES)) {
            return Some(Aside::Doubtful);
        }
    }
    let has_digits = label.contains(|c: char| c.is_ascii_digit());
    if label.ends_with(':') && !has_digits {
        return Some(if looks_numeric(number) { Aside::Doubtful } else { Aside::Remark });
    }
    if looks_numeric(number) {
        return None;
    }
    let is_marked = words(label).next().is_some_and(|word| is_among(word, REMARKS))
        || (label.starts_with(['#', '*', '!']) && words(label).count() > 1);
    let is_rule = row.texts().all(|text| text.len() > 2 && words(text).next().is_none());
    let wordy = words(label).filter(|word| word.chars().all(char::is_alphabetic)).count();
    let is_sentence = wordy >= if follows_gap || name.is_empty() { 2 } else { WORDS_OF_A_SENTENCE };
    match row.cells.len() {
        _ if is_marked || is_rule => Some(Aside::Remark),
        1 if is_sentence && label != number => Some(Aside::Doubtful),
        1 if wordy >= WORDS_OF_A_SENTENCE => Some(Aside::Doubtful),
        _ => None,
    }
}
