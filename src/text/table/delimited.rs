//! Rows from delimited text. Its quotes are read here, as a ditto mark or a stray one must not
//! swallow rows, and a CSV reader would let it.

use std::borrow::Cow;

use super::columns::Wanted;
use super::header::{Header, ROWS_LOOKED_AT, SEARCH_ROWS};
use super::number::looks_numeric;
use super::row::{RawCell, Row, Stored};
use crate::base::error::{Fault, Result};

/// The first stands for none, in a table of one column, where a comma is part of the number.
const DELIMITERS: [u8; 5] = [0x1f, b',', b';', b'\t', b'|'];

/// The rows from some place in a text on.
#[derive(Clone, Copy, Debug)]
pub struct Rows<'a> {
    rest: &'a str,
    line: usize,
    pub delimiter: u8,
}

#[derive(Clone, Copy, PartialEq)]
enum Quotes {
    Proper,
    /// A quote alone in its cell is a ditto mark.
    Ditto,
}

/// The header, and the rows under it.
pub fn find_header<'a>(text: &'a str, wanted: &Wanted<'_>) -> Option<(Header, Rows<'a>)> {
    let line_starts = || std::iter::once(0).chain(text.match_indices('\n').map(|(at, _)| at + 1));
    let head_end = line_starts().nth(4 * SEARCH_ROWS).unwrap_or(text.len());
    // Each line is tried as a start, so that a stray quote in a title cannot swallow the header.
    let starts =
        line_starts().zip(1..=SEARCH_ROWS).filter(|&(start, _)| !text[start..].starts_with('\n'));
    Header::best(starts.filter_map(|(start, line)| {
        let by_delimiter = DELIMITERS.iter().rev().map(|&delimiter| {
            let mut rows = Rows { rest: &text[start..head_end], line, delimiter };
            let (mut first, mut ends) = (Vec::new(), vec![rows]);
            while first.len() < ROWS_LOOKED_AT && !rows.rest.is_empty() {
                let mut row = Row::default();
                rows.split(Quotes::Proper, usize::MAX, &mut row);
                if first.is_empty() || !row.cells.is_empty() {
                    first.push(row);
                    ends.push(rows);
                }
            }
            let header = Header::at(&first, wanted);
            let under = ends[header.row_count];
            (header, Rows { rest: &text[head_end - under.rest.len()..], ..under })
        });
        by_delimiter.max_by_key(|(header, _)| header.rank())
    }))
}

impl<'a> Rows<'a> {
    /// Hands on each row of a table whose header has so many cells.
    pub fn read(
        mut self,
        width: usize,
        mut take: impl FnMut(&Row<'a>) -> Result<()>,
    ) -> Result<()> {
        let mut row = Row::default();
        while !self.rest.is_empty() {
            let start = self;
            let is_sound = self.split(Quotes::Proper, width, &mut row);
            let has_quotes = || start.rest[..start.rest.len() - self.rest.len()].contains('"');
            if !is_sound || (row.width < Some(width) && has_quotes()) {
                let (mut again, mut with_dittos) = (start, Row::default());
                let is_mended = again.split(Quotes::Ditto, width, &mut with_dittos);
                if is_mended && (!is_sound || with_dittos.width == Some(width)) {
                    (self, row) = (again, with_dittos);
                } else if !is_sound {
                    let message = "a quote opens here and does not close on this row, which would swallow the rows after it";
                    return Err(Fault::new(message).on_line(start.line).into());
                }
            }
            take(&row)?;
        }
        Ok(())
    }

    /// Whether a cell of several lines is rather the end of one row and the start of another.
    fn holds_rows(&self, cell: &str, width: usize) -> bool {
        let delimiter = char::from(self.delimiter);
        cell.contains('\n')
            && cell.matches(delimiter).count() + 1 >= width.min(3)
            && (cell.starts_with([delimiter, '\n'])
                || cell.split([delimiter, '\n']).any(|piece| looks_numeric(piece.trim())))
    }

    /// Reads the next row, and says whether its quotes all closed without swallowing another.
    fn split(&mut self, quotes: Quotes, width: usize, row: &mut Row<'a>) -> bool {
        row.cells.clear();
        row.line = self.line;
        let mut is_sound = true;
        for column in 0.. {
            let end = self.rest.bytes().position(|byte| byte == self.delimiter || byte == b'\n');
            let mut end = end.unwrap_or(self.rest.len());
            let mut text = Cow::from(self.rest[..end].trim());
            if text.starts_with('"') && (quotes == Quotes::Proper || text != "\"") {
                match self.quoted() {
                    Some((inside, length)) => {
                        is_sound &= !self.holds_rows(inside, width);
                        self.line += inside.matches('\n').count();
                        (text, end) = (unescaped(inside), length);
                    }
                    // Quotes that close within the cell, as in "big" tower, are plain text.
                    None => is_sound &= text.matches('"').count().is_multiple_of(2),
                }
            }
            if !text.is_empty() {
                row.cells.push(RawCell { column, text, stored: Stored::Text });
            }
            let goes_on = self.rest.as_bytes().get(end) == Some(&self.delimiter);
            self.rest = self.rest.get(end + 1..).unwrap_or_default();
            if !goes_on {
                row.width = Some(column + 1);
                break;
            }
        }
        self.line += 1;
        is_sound
    }

    /// What stands between the quotes of the next cell, and the cell's length. `None` unless the
    /// closing quote ends it.
    fn quoted(&self) -> Option<(&'a str, usize)> {
        let (bytes, start) = (self.rest.as_bytes(), self.rest.find('"')? + 1);
        let mut close = start + self.rest[start..].find('"')?;
        while bytes.get(close + 1) == Some(&b'"') {
            close += 2 + self.rest[close + 2..].find('"')?;
        }
        let end = close + 1 + bytes[close + 1..].iter().take_while(|&&byte| byte == b' ').count();
        let ends_cell = bytes.get(end).is_none_or(|&byte| byte == self.delimiter || byte == b'\n');
        ends_cell.then(|| (&self.rest[start..close], end))
    }
}

fn unescaped(inside: &str) -> Cow<'_, str> {
    if inside.contains('"') {
        inside.trim().replace("\"\"", "\"").into()
    } else {
        inside.trim().into()
    }
}
