//! Takes the rows under a header into a sheet, and accounts for each that it leaves out.

use super::asides::{Aside, classify};
use super::heading::{Role, Words};
use super::number::looks_numeric;
use super::row::{Row, Stored, letters};
use super::sheet::Sheet;
use super::{LIMIT_MIB, MOST_ROWS, Quantity};
use crate::base::error::{Error, Fault, Result};
use crate::base::notes::{Notes, Weight};
use crate::base::words::{first_few, quoted};

pub struct Body {
    sheet: Sheet,
    /// In the file: the column of names, and the first needed one of numbers.
    name_column: Option<usize>,
    number_column: usize,
    is_comma_separated: bool,
    /// Whether the last heading is of no known quantity, so that its cells may well be empty.
    ends_in_remarks: bool,
    last_line: usize,
    asides: Vec<(Aside, String)>,
    /// Cells under no heading.
    strays: Vec<String>,
    short_rows: usize,
    /// Rows that are too long by empty cells alone, and in which a comma may have split a number.
    padded_lines: Vec<usize>,
    /// Whether all of them hold a number under the last heading.
    padded_end_in_numbers: bool,
}

impl Body {
    pub fn new(sheet: Sheet, quantities: &[Quantity], delimiter: Option<u8>) -> Self {
        let first_column = |is_name: bool| {
            let index = quantities.iter().position(|one| (one.role == Role::Name) == is_name)?;
            Some(sheet.headings[sheet.columns[index].first()?.index].column)
        };
        Self {
            name_column: first_column(true),
            number_column: first_column(false).unwrap_or_default(),
            is_comma_separated: delimiter == Some(b','),
            ends_in_remarks: sheet.unused().last() == sheet.headings.len().checked_sub(1),
            last_line: sheet.header_line,
            asides: Vec::new(),
            strays: Vec::new(),
            short_rows: 0,
            padded_lines: Vec::new(),
            padded_end_in_numbers: true,
            sheet,
        }
    }

    pub fn take(&mut self, row: &Row<'_>, header_width: Option<usize>) -> Result<()> {
        if row.cells.is_empty() {
            return Ok(());
        }
        let follows_gap = std::mem::replace(&mut self.last_line, row.line) + 1 < row.line;
        if self.sheet.len() + self.asides.len() == MOST_ROWS {
            return Err(Error::new(format!(
                "the table has more than the limit of {MOST_ROWS} rows"
            )));
        }
        let name = self.name_column.map_or("", |column| row.text(column));
        let number = row.text(self.number_column);
        let repeated = self.repeats_header(number).then_some(Aside::RepeatedHeader);
        if let Some(aside) = repeated.or_else(|| classify(row, name, number, follows_gap)) {
            let label = if name.is_empty() { row.texts().next().unwrap_or_default() } else { name };
            self.asides.push((aside, format!("{} on line {}", quoted(label), row.line)));
            return Ok(());
        }
        match row.width.zip(header_width) {
            Some((width, header_width)) if !self.fits(row, width, header_width) => {
                self.sheet.bad.add(|| too_long(row.line, header_width));
                Ok(())
            }
            _ => self.store(row),
        }
    }

    fn repeats_header(&self, number: &str) -> bool {
        let heading =
            || self.sheet.headings.iter().find(|heading| heading.column == self.number_column);
        !number.is_empty()
            && !looks_numeric(number)
            && heading().is_some_and(|heading| {
                heading.parts.iter().any(|part| part == number)
                    || (!Words::of(number).is_unit()
                        && Words::of(number).name == heading.words.name)
            })
    }

    /// Whether each cell of a row of text surely stands under its own heading.
    fn fits(&mut self, row: &Row<'_>, width: usize, header_width: usize) -> bool {
        let last = self.sheet.headings.last().map_or(0, |heading| heading.column);
        self.short_rows += usize::from(width <= last);
        let mut beyond = row.cells.iter().rev().take_while(|cell| cell.column > last);
        if beyond.any(|cell| cell.column >= header_width || looks_numeric(&cell.text)) {
            return false;
        }
        let may_be_split = || {
            row.cells.windows(2).any(|pair| {
                pair[1].column == pair[0].column + 1
                    && pair[0].text.parse::<i64>().is_ok()
                    && pair[1].text.starts_with(|c: char| c.is_ascii_digit())
            })
        };
        if width > header_width && self.is_comma_separated && may_be_split() {
            self.padded_lines.push(row.line);
            self.padded_end_in_numbers &= looks_numeric(row.text(last));
        }
        true
    }

    fn store(&mut self, row: &Row<'_>) -> Result<()> {
        let too_large =
            || Error::new(format!("the table holds more than the limit of {LIMIT_MIB} MiB"));
        let (sheet, mut cells) = (&mut self.sheet, row.cells.iter().peekable());
        let mut stray =
            |column: usize| self.strays.push(format!("{}{}", letters(column), row.line));
        for heading in &sheet.headings {
            while let Some(cell) = cells.next_if(|cell| cell.column < heading.column) {
                stray(cell.column);
            }
            let cell = cells.next_if(|cell| cell.column == heading.column);
            sheet.text.push_str(cell.map_or("", |cell| &cell.text));
            sheet.cell_ends.push(u32::try_from(sheet.text.len()).map_err(|_| too_large())?);
            if row.width.is_none() {
                sheet.stored.push(cell.map_or(Stored::Text, |cell| cell.stored));
            }
        }
        cells.for_each(|cell| stray(cell.column));
        sheet.lines.push(row.line as u32);
        if sheet.cell_ends.len() as u64 > LIMIT_MIB << 18 { Err(too_large()) } else { Ok(()) }
    }

    pub fn finish(mut self, header_width: Option<usize>, notes: &mut Notes) -> Sheet {
        // Some programs end every row in a comma. A split number would shift one into the remarks.
        let is_habit = self.padded_lines.len() == self.sheet.len()
            && !(self.ends_in_remarks && self.padded_end_in_numbers);
        for &line in self.padded_lines.iter().filter(|_| !is_habit) {
            self.sheet.bad.add(|| too_long(line, header_width.unwrap_or_default()));
        }
        let kinds = [
            (Aside::Summary, Weight::Remark, "Rows that sum up the others are passed over"),
            (Aside::Remark, Weight::Remark, "Rows of remarks are passed over"),
            (
                Aside::RepeatedHeader,
                Weight::Warning,
                "The header comes again, and the rows under it count too",
            ),
            (
                Aside::Doubtful,
                Weight::Warning,
                "Rows that look like sums or remarks are passed over; rename any that is data",
            ),
        ];
        for (kind, weight, what) in kinds {
            let mut rows = self.asides.iter().filter(|(aside, _)| *aside == kind).peekable();
            if rows.peek().is_some() {
                notes.add_as(
                    weight,
                    format!("{what}: {}.", first_few(rows.map(|(_, place)| place.clone()))),
                );
            }
        }
        if !self.strays.is_empty() {
            notes.add(format!(
                "Cells under no heading are not read: {}.",
                first_few(self.strays.into_iter())
            ));
        }
        if self.short_rows > 0 {
            notes.add(format!(
                "Rows with fewer cells than the header: {}. Their last cells are taken as empty.",
                self.short_rows
            ));
        }
        self.sheet
    }
}

fn too_long(line: usize, header_width: usize) -> Fault {
    let message = format!(
        "more cells than the header's {header_width}; a decimal comma or a thousands separator (1,250) may have split a number"
    );
    Fault::new(message).on_line(line)
}
