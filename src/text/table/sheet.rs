//! A table's cells, and the numbers in them.

use std::ops::RangeInclusive;

use rayon::prelude::*;

use super::columns::Found;
use super::heading::{Heading, Quantity, Role, Stated, Unit, Words, converted};
use super::number::{Decimals, degrees, feet_and_inches, is_missing, split_unit};
use super::row::Stored;
use crate::base::error::{Error, Fault, Result};
use crate::base::words::quoted;

/// Past this many, bad rows are counted but not listed.
const MOST_FAULTS: usize = 90;
pub const UNWORKED: &str =
    "a formula with no value yet; open the workbook in a spreadsheet and save it";

/// The cells under a header, as trimmed text in one block: a million rows must fit in memory.
#[derive(Debug, Default)]
pub struct Sheet {
    pub headings: Vec<Heading>,
    pub header_line: usize,
    /// For each wanted quantity.
    pub columns: Vec<Vec<Found>>,
    /// The faults so far. A reader adds its own, and must finish them.
    pub bad: BadRows,
    /// Whether a cell that shows 35 % would come as 0.35.
    pub hides_percentages: bool,
    pub(super) decimals: Decimals,
    pub(super) text: String,
    pub(super) cell_ends: Vec<u32>,
    /// For each cell of a workbook.
    pub(super) stored: Vec<Stored>,
    pub(super) lines: Vec<u32>,
}

/// What the numbers of a column must be.
#[derive(Clone, Debug)]
pub struct Allowed {
    /// In the unit of the quantity's key.
    pub range: RangeInclusive<f64>,
    /// The least magnitude, but for an exact 0 where that is allowed.
    pub least_size: f64,
    pub allows_zero: bool,
    pub in_words: String,
}

impl Sheet {
    pub fn len(&self) -> usize {
        self.lines.len()
    }

    /// The line of the file, or the row of the spreadsheet.
    pub fn line(&self, row: usize) -> usize {
        self.lines[row] as usize
    }

    pub fn cell(&self, row: usize, index: usize) -> &str {
        let place = row * self.headings.len() + index;
        let start = place.checked_sub(1).map_or(0, |before| self.cell_ends[before]);
        &self.text[start as usize..self.cell_ends[place] as usize]
    }

    pub fn stored(&self, row: usize, index: usize) -> Stored {
        self.stored.get(row * self.headings.len() + index).copied().unwrap_or_default()
    }

    /// A fault in one cell.
    pub fn fault(&self, row: usize, index: usize, message: impl Into<String>) -> Fault {
        Fault::new(message).on_line(self.line(row)).in_field(&self.headings[index].text)
    }

    /// Adds one fault for each of these rows.
    pub fn refuse(&mut self, rows: impl IntoIterator<Item = usize>, index: usize, message: &str) {
        let mut bad = std::mem::take(&mut self.bad);
        rows.into_iter().for_each(|row| bad.add(|| self.fault(row, index, message)));
        self.bad = bad;
    }

    /// The headings that hold no wanted quantity.
    pub fn unused(&self) -> impl DoubleEndedIterator<Item = usize> + Clone {
        let is_used =
            |index: usize| self.columns.iter().flatten().any(|found| found.index == index);
        (0..self.headings.len()).filter(move |&index| !is_used(index))
    }

    /// Works out how the table marks its decimals. Coordinates and remarks come from elsewhere,
    /// so they can raise a doubt but settle none.
    pub(super) fn weigh_decimals(&mut self, quantities: &[Quantity], semicolons: bool) {
        let is_witness = |(quantity, _): &(&Quantity, &Vec<Found>)| {
            matches!(quantity.role, Role::Number | Role::PerPhase)
        };
        let witnesses =
            quantities.iter().zip(&self.columns).filter(is_witness).flat_map(|(_, found)| found);
        let cells = |index: usize| {
            let sheet = &*self;
            (0..sheet.len())
                .filter(move |&row| sheet.stored(row, index) == Stored::Text)
                .map(move |row| sheet.cell(row, index))
        };
        self.decimals = Decimals::of(
            witnesses.flat_map(|found| cells(found.index)),
            (0..self.headings.len()).flat_map(cells),
            semicolons,
        );
    }

    /// A column's numbers in the key's unit; NaN where a cell is empty or says that it has none.
    /// The faults join [`Sheet::bad`].
    pub fn numbers(&mut self, quantity: &Quantity, found: Found, allowed: &Allowed) -> Vec<f64> {
        let read = |row: usize| self.number(row, quantity, found, allowed);
        // Infinity marks a bad cell, so that a million good ones need not each hold a `Result`.
        let values: Vec<f64> =
            (0..self.len()).into_par_iter().map(|row| read(row).unwrap_or(f64::INFINITY)).collect();
        let mut bad = BadRows::default();
        for row in (0..self.len()).filter(|&row| values[row].is_infinite()) {
            bad.add(|| self.fault(row, found.index, read(row).err().unwrap_or_default()));
        }
        self.bad.append(bad);
        values
    }

    /// One cell of those, or what is wrong with it.
    pub fn number(
        &self,
        row: usize,
        quantity: &Quantity,
        found: Found,
        allowed: &Allowed,
    ) -> std::result::Result<f64, String> {
        let (cell, stored) = (self.cell(row, found.index), self.stored(row, found.index));
        match stored {
            Stored::Unworked => return Err(UNWORKED.to_owned()),
            Stored::Date => {
                return Err(format!(
                    "found the date or time {cell}; the spreadsheet may have made it of a number"
                ));
            }
            _ if is_missing(cell) => return Ok(f64::NAN),
            _ if cell == "\"" => return Err("found a ditto mark; write the number".to_owned()),
            _ => {}
        }
        let decimals = if stored == Stored::Number { Decimals::POINT } else { self.decimals };
        let is_allowed = |number: f64| {
            (allowed.range.contains(&number) && number.abs() >= allowed.least_size)
                || (allowed.allows_zero && number == 0.0)
        };
        let in_unit = |text: &str, unit: Unit| {
            decimals
                .parse(text, |number| is_allowed(converted(number, unit)))
                .map(|number| converted(number, unit))
        };
        let plain = in_unit(cell, found.unit.unwrap_or(("", 1.0)));
        let number = plain.or_else(|fault| {
            let feet = quantity.units.iter().find(|unit| unit.0 == "ft");
            let compound = match quantity.role {
                Role::Coordinate => degrees(cell),
                _ => feet
                    .zip(feet_and_inches(cell))
                    .map(|(&unit, length_ft)| converted(length_ft, unit)),
            };
            let (text, unit) = split_unit(cell);
            let words = Words::of(unit);
            match (compound, quantity.unit_in(&words)) {
                (Some(number), _) => Ok(number),
                (None, Stated::In(unit)) if words.is_unit() && !text.is_empty() => {
                    in_unit(text, unit)
                }
                _ => Err(fault),
            }
        })?;
        match is_allowed(number) {
            true => Ok(number),
            false if cell.len() > 40 => {
                Err(format!("found {}; must be {}", quoted(cell), allowed.in_words))
            }
            false => Err(format!("found {cell}; must be {}", allowed.in_words)),
        }
    }
}

/// The first faults of a table, and the count of the rest.
#[derive(Debug, Default)]
pub struct BadRows {
    faults: Vec<Fault>,
    unlisted: usize,
}

impl BadRows {
    pub fn add(&mut self, fault: impl FnOnce() -> Fault) {
        match self.faults.len() < MOST_FAULTS {
            true => self.faults.push(fault()),
            false => self.unlisted += 1,
        }
    }

    fn append(&mut self, other: Self) {
        self.unlisted += other.unlisted;
        other.faults.into_iter().for_each(|fault| self.add(|| fault));
    }

    pub fn is_empty(&self) -> bool {
        self.faults.is_empty()
    }

    pub fn finish(&mut self) -> Result<()> {
        let Self { mut faults, unlisted } = std::mem::take(self);
        faults.sort_by_key(Fault::line);
        faults.extend((unlisted > 0).then(|| Fault::new(format!("and {unlisted} more faults"))));
        if faults.is_empty() { Ok(()) } else { Err(Error { faults }) }
    }
}
