//! A row as a file holds it, whether text or workbook.

use std::borrow::Cow;

/// What a workbook knows of a cell beyond its text.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Stored {
    #[default]
    Text,
    /// Its point is a decimal point, whatever the rest of the table suggests.
    Number,
    Date,
    /// A formula that no spreadsheet has worked out yet.
    Unworked,
}

#[derive(Clone, Debug)]
pub struct RawCell<'a> {
    /// Counted from 0.
    pub column: usize,
    /// Trimmed, and never empty.
    pub text: Cow<'a, str>,
    pub stored: Stored,
}

/// Only the filled cells, so that a far column costs no more than a near one.
#[derive(Clone, Debug, Default)]
pub struct Row<'a> {
    /// The line of the file, or the row of the spreadsheet.
    pub line: usize,
    /// From left to right.
    pub cells: Vec<RawCell<'a>>,
    /// In text, the count of cells with the empty ones; a workbook stores none of those.
    pub width: Option<usize>,
}

impl Row<'_> {
    pub fn text(&self, column: usize) -> &str {
        let found = self.cells.binary_search_by_key(&column, |cell| cell.column);
        found.map_or("", |index| &self.cells[index].text)
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells.iter().map(|cell| cell.text.as_ref())
    }
}

/// A column as a spreadsheet names it: A to Z, AA and so on.
pub fn letters(column: usize) -> String {
    let before = (column / 26).checked_sub(1).map(letters).unwrap_or_default();
    format!("{before}{}", char::from(b'A' + (column % 26) as u8))
}
