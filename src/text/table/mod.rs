//! The one reader of tables, as editors and spreadsheets save them.

mod heading;
mod number;
mod sources;

pub use heading::{Quantity, Recognised};
pub use number::Decimals;

use crate::error::{Error, Fault, Result};
use crate::words::listed;

pub const LIMIT_MIB: u64 = 1024;
pub const MOST_ROWS: usize = 5_000_000;
/// The header must be among this many rows, under any title.
const HEADER_SEARCH_ROWS: usize = 50;

/// The cells under a header, as trimmed text in one block: a million rows must fit in memory.
#[derive(Debug, Default)]
pub struct Sheet {
    pub headings: Vec<String>,
    pub header_line: usize,
    /// Rows that lack cells at their end, which are taken as empty.
    pub short_rows: usize,
    /// For a workbook with several, the sheet that was read.
    pub sheet_name: Option<String>,
    /// Rows with more cells than the header. They are not among the rows.
    pub long_rows: Vec<Fault>,
    semicolons: bool,
    text: String,
    cell_ends: Vec<u32>,
    lines: Vec<u32>,
}

impl Sheet {
    /// Reads delimited text or an .xlsx workbook whose header has all the `required` columns.
    pub fn read(bytes: Vec<u8>, required: &[Quantity]) -> Result<Self> {
        let is_header = |cells: &[&str]| {
            required
                .iter()
                .all(|quantity| cells.iter().any(|cell| quantity.recognise(cell).is_some()))
        };
        let sheet = match bytes.starts_with(b"PK\x03\x04") {
            true => sources::workbook(bytes, &is_header)?,
            false => sources::delimited(bytes, &is_header)?,
        };
        let keys: Vec<&str> = required.iter().map(|quantity| quantity.key).collect();
        match sheet {
            None => Err(Error::new(format!(
                "no header in the first {HEADER_SEARCH_ROWS} rows; one row must name {}",
                listed(&keys, "and")
            ))),
            Some(sheet) if sheet.is_empty() && sheet.long_rows.is_empty() => {
                Err(Fault::new("no rows under the header").on_line(sheet.header_line).into())
            }
            Some(sheet) => Ok(sheet),
        }
    }

    fn with_header(cells: &[&str], line: usize) -> Self {
        let width = cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
        Self {
            headings: cells[..width].iter().map(|&cell| cell.to_owned()).collect(),
            header_line: line,
            ..Self::default()
        }
    }

    /// Takes the next row of the file. An empty one is passed over, and one of units joins the header.
    fn push<'a>(
        &mut self,
        line: usize,
        cells: impl Iterator<Item = &'a str> + Clone,
    ) -> Result<()> {
        let filled = || cells.clone().filter(|cell| !cell.is_empty());
        if filled().next().is_none() {
            return Ok(());
        }
        let width = self.headings.len();
        if self.is_empty() && line == self.header_line + 1 && filled().all(heading::is_unit) {
            self.headings
                .iter_mut()
                .zip(cells)
                .filter(|(_, unit)| !unit.is_empty())
                .for_each(|(heading, unit)| *heading += &format!(" {unit}"));
        } else if self.len() + self.long_rows.len() == MOST_ROWS {
            return Err(Error::new(format!(
                "the table has more than the limit of {MOST_ROWS} rows"
            )));
        } else if cells.clone().skip(width).any(|cell| !cell.is_empty()) {
            let message = format!(
                "more cells than the header's {width}; a decimal comma or a thousands separator (1,250) may have split a number"
            );
            self.long_rows.push(Fault::new(message).on_line(line));
            if self.long_rows.len() >= 1000 {
                return Err(Error { faults: std::mem::take(&mut self.long_rows) });
            }
        } else {
            self.short_rows += usize::from(cells.clone().count() < width);
            for cell in cells.chain(std::iter::repeat("")).take(width) {
                self.text.push_str(cell);
                self.cell_ends.push(u32::try_from(self.text.len()).map_err(|_| too_large())?);
            }
            self.lines.push(line as u32);
        }
        if self.cell_ends.len() as u64 > LIMIT_MIB << 18 { Err(too_large()) } else { Ok(()) }
    }

    pub fn len(&self) -> usize {
        self.lines.len()
    }

    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    /// The line of the file, or the row of the spreadsheet.
    pub fn line(&self, row: usize) -> usize {
        self.lines[row] as usize
    }

    pub fn cell(&self, row: usize, column: usize) -> &str {
        let index = row * self.headings.len() + column;
        let start = index.checked_sub(1).map_or(0, |before| self.cell_ends[before]);
        &self.text[start as usize..self.cell_ends[index] as usize]
    }

    /// A fault in one cell.
    pub fn fault(&self, row: usize, column: usize, message: impl Into<String>) -> Fault {
        Fault::new(message).on_line(self.line(row)).in_field(&self.headings[column])
    }

    /// The column that holds a quantity, if one does.
    pub fn find(&self, quantity: &Quantity) -> Result<Option<(usize, Recognised)>> {
        let mut found = self
            .headings
            .iter()
            .enumerate()
            .filter_map(|(column, heading)| Some((column, quantity.recognise(heading)?)));
        let fault = |column: usize, message: String| {
            Err(Fault::new(message)
                .on_line(self.header_line)
                .in_field(&self.headings[column])
                .into())
        };
        match (found.next(), found.next()) {
            (Some((first, _)), Some((second, _))) => fault(
                second,
                format!("gives {} again, after {}; keep one", quantity.key, self.headings[first]),
            ),
            (Some((column, Recognised::InOtherUnit)), None) => fault(
                column,
                format!("not in a unit that is known here; give it as {}", quantity.key),
            ),
            (first, _) => Ok(first),
        }
    }

    /// How the numbers in these columns mark their decimals.
    pub fn decimals(&self, columns: &[usize]) -> Decimals {
        Decimals::of(
            (0..self.len())
                .flat_map(|row| columns.iter().map(move |&column| self.cell(row, column))),
            self.semicolons,
        )
    }
}

fn too_large() -> Error {
    Error::new(format!("the table holds more than the limit of {LIMIT_MIB} MiB"))
}
