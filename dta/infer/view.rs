//! One file as a partial reading sees it.

use crate::dta::field::{Field, Table};
use crate::dta::syntax::Token;

/// Where a field's values stand among a file's tokens.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Slot {
    pub start: u16,
    pub stride: u8,
    pub rows: u8,
}

impl Slot {
    pub fn indices(self) -> impl DoubleEndedIterator<Item = usize> + Clone {
        (0..usize::from(self.rows))
            .map(move |row| usize::from(self.start) + row * usize::from(self.stride))
    }
}

#[derive(Clone, Copy, Debug)]
pub struct FileState {
    /// The first token that is still unread.
    pub next: usize,
    slots: [Slot; Field::ALL.len()],
    /// The log-likelihood of the values so far, were the file metric and were it English.
    pub scores: [f64; 2],
}

impl FileState {
    /// Metric files are the commoner.
    pub const UNREAD: Self = Self {
        next: 0,
        slots: [Slot { start: 0, stride: 0, rows: 0 }; Field::ALL.len()],
        scores: [0.0, -0.5],
    };

    pub fn slot(&self, field: Field) -> Slot {
        self.slots[field as usize]
    }

    pub fn place(&mut self, field: Field, start: usize, stride: usize, rows: usize) {
        self.slots[field as usize] =
            Slot { start: start as u16, stride: stride as u8, rows: rows as u8 };
    }

    pub fn score(&self) -> f64 {
        self.scores[0].max(self.scores[1])
    }

    pub fn view<'a>(&'a self, tokens: &'a [Token<'a>], english: bool) -> View<'a> {
        View { tokens, state: self, english }
    }
}

#[derive(Clone, Copy)]
pub struct View<'a> {
    pub tokens: &'a [Token<'a>],
    pub state: &'a FileState,
    pub english: bool,
}

impl<'a> View<'a> {
    pub fn tokens_of(self, field: Field) -> impl Iterator<Item = &'a Token<'a>> + Clone {
        self.state.slot(field).indices().filter_map(move |index| self.tokens.get(index))
    }

    /// A field's values in metric units; NaN for a word. None before the field is read.
    pub fn all(self, field: Field) -> impl Iterator<Item = f64> + Clone {
        let scale = field.quantity().scale(self.english);
        self.tokens_of(field)
            .map(move |token| token.number.map_or(f64::NAN, |number| number * scale))
    }

    pub fn first(self, field: Field) -> Option<f64> {
        self.all(field).next()
    }

    pub fn greatest(self, field: Field) -> Option<f64> {
        self.all(field).reduce(f64::max)
    }

    /// The rows of a table, once its counter is read.
    pub fn rows(self, table: Table) -> Option<usize> {
        self.first(table.counter()).map(|counter| table.rows(counter as usize))
    }
}

pub fn is_mark(token: &Token<'_>) -> bool {
    ["ac", "dc"].iter().any(|mark| token.text.trim().eq_ignore_ascii_case(mark))
}
