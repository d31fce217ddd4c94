//! Rows from workbooks: .xlsx, .xls, .xlsb and .ods.

use std::collections::HashSet;
use std::io::Cursor;

use calamine::{Data, DataRef, ExcelDateTime, Reader, SheetVisible, Sheets, Xlsx};

use super::row::{RawCell, Row, Stored};
use crate::base::error::{Error, Result};
use crate::base::words::tidy;

/// A row and a column, from 0.
type Position = (u32, u32);
/// Takes a cell, and says whether more are wanted.
type TakeCell<'a> = &'a mut dyn FnMut(Position, String, Stored) -> Result<bool>;

pub struct Workbook<'a>(Sheets<Cursor<&'a [u8]>>);

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0")
}

fn unreadable(error: impl std::fmt::Display) -> Error {
    Error::new(format!("cannot read this as an .xlsx, .xls or .ods workbook: {error}"))
}

impl<'a> Workbook<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        let sheets = calamine::open_workbook_auto_from_rs(Cursor::new(bytes));
        sheets.map(Self).map_err(|_| {
            unreadable("it is damaged, locked by a password, or another kind of document")
        })
    }

    /// Each sheet's name, and whether it is in view.
    pub fn sheets(&self) -> Vec<(String, bool)> {
        let sheets = self.0.sheets_metadata().iter();
        sheets.map(|sheet| (sheet.name.clone(), sheet.visible == SheetVisible::Visible)).collect()
    }

    /// Whether a cell that shows 35 % can be told from one that shows 0.35.
    pub fn tells_percentages(&self) -> bool {
        matches!(self.0, Sheets::Xlsx(_))
    }

    /// The filled rows down to a line. A sheet that holds only a chart has none.
    pub fn head(&mut self, sheet: &str, last_line: usize) -> Vec<Row<'static>> {
        let mut rows = Vec::new();
        let _ = self.rows(sheet, &HashSet::new(), &mut |row| {
            rows.push(row.clone());
            Ok(row.line < last_line)
        });
        rows
    }

    /// Hands on each filled row.
    pub fn read(
        &mut self,
        sheet: &str,
        mut take: impl FnMut(&Row<'_>) -> Result<()>,
    ) -> Result<()> {
        let unworked = self.unworked_formulas(sheet)?;
        self.rows(sheet, &unworked, &mut |row| take(row).map(|()| true))
    }

    fn rows(
        &mut self,
        sheet: &str,
        unworked: &HashSet<Position>,
        take: &mut dyn FnMut(&Row<'static>) -> Result<bool>,
    ) -> Result<()> {
        let (mut row, mut goes_on) = (Row::default(), true);
        let mut take_cell = |position: Position, text: String, stored: Stored| {
            let (line, column) = (position.0 as usize + 1, position.1 as usize);
            if line != row.line && !row.cells.is_empty() {
                goes_on = take(&row)?;
                row.cells.clear();
            }
            row.line = line;
            let (text, stored) = match unworked.contains(&position) {
                true => ("(formula)".to_owned(), Stored::Unworked),
                false => (text.trim().to_owned(), stored),
            };
            if !text.is_empty() {
                let place = row.cells.partition_point(|cell| cell.column < column);
                row.cells.insert(place, RawCell { column, text: text.into(), stored });
            }
            Ok(goes_on)
        };
        match &mut self.0 {
            Sheets::Xlsx(book) => xlsx_cells(book, sheet, &mut take_cell)?,
            book => {
                let range = book.worksheet_range(sheet).map_err(unreadable)?;
                let (top, left) = range.start().unwrap_or_default();
                for (down, across, value) in range.used_cells() {
                    let (text, stored) = shown(value, "");
                    if !take_cell((top + down as u32, left + across as u32), text, stored)? {
                        break;
                    }
                }
            }
        }
        if goes_on && !row.cells.is_empty() { take(&row).map(drop) } else { Ok(()) }
    }

    /// A program that writes formulas stores no value with them, or 0 with all of them.
    fn unworked_formulas(&mut self, sheet: &str) -> Result<HashSet<Position>> {
        let Sheets::Xlsx(book) = &mut self.0 else { return Ok(HashSet::new()) };
        let mut cells = book.worksheet_cells_reader(sheet).map_err(unreadable)?;
        let (mut empty, mut zeros, mut has_values) = (HashSet::new(), Vec::new(), false);
        while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(unreadable)? {
            match cell.value {
                _ if cell.formula.is_none() => {}
                DataRef::Empty => drop(empty.insert(cell.pos)),
                DataRef::Float(0.0) => zeros.push(cell.pos),
                _ => has_values = true,
            }
        }
        if !has_values && zeros.len() > 1 {
            empty.extend(zeros);
        }
        Ok(empty)
    }
}

/// Cell by cell: a whole range would be as large as its farthest cell.
fn xlsx_cells(book: &mut Xlsx<Cursor<&[u8]>>, sheet: &str, take: TakeCell<'_>) -> Result<()> {
    let mut cells = book.worksheet_cells_reader(sheet).map_err(unreadable)?;
    while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(unreadable)? {
        let format = cells.styles().get(style).and_then(|style| style.number_format.as_ref());
        let code = format.map_or("", |format| &format.format_code);
        let (text, stored) = shown(&Data::from(cell.get_value().clone()), code);
        if !take(cell.get_position(), text, stored)? {
            break;
        }
    }
    Ok(())
}

/// A value as the spreadsheet shows it by its format code, but with all its digits.
fn shown(value: &Data, format: &str) -> (String, Stored) {
    match value {
        Data::Float(number) => (number_text(*number, format), Stored::Number),
        Data::Int(whole) => (number_text(*whole as f64, format), Stored::Number),
        Data::DateTime(moment) => (moment_text(moment), Stored::Date),
        Data::DateTimeIso(text) => (text.replace('T', " "), Stored::Date),
        Data::DurationIso(text) => {
            (text.trim_start_matches("PT").replace(['H', 'M'], ":").replace('S', ""), Stored::Date)
        }
        other => (other.to_string(), Stored::Text),
    }
}

fn number_text(number: f64, format: &str) -> String {
    // A quoted or escaped sign is only a label, and the number is not a hundredth of it.
    if format.contains('%') {
        let is_label = format.contains("%\"") || format.contains("\\%");
        return format!("{}%", if is_label { number } else { tidy(100.0 * number) });
    }
    // Tower 007, or 12.10.
    let decimals = format.split_once('.').map_or(0, |(_, decimals)| decimals.len());
    let is_padded =
        (1..20).contains(&format.len()) && format.bytes().all(|byte| b"0.".contains(&byte));
    let padded = is_padded.then(|| format!("{number:0width$.decimals$}", width = format.len()));
    padded.filter(|text| text.parse() == Ok(number)).unwrap_or_else(|| number.to_string())
}

fn moment_text(moment: &ExcelDateTime) -> String {
    let days = moment.as_f64();
    let seconds = (days * 86_400.0).round() as i64;
    let clock = |seconds: i64| {
        let hours_minutes = format!("{:02}:{:02}", seconds / 3600, seconds / 60 % 60);
        if seconds % 60 == 0 {
            hours_minutes
        } else {
            format!("{hours_minutes}:{:02}", seconds % 60)
        }
    };
    if moment.is_duration() || !(1.0..3e6).contains(&days) {
        return clock(seconds);
    }
    let (year, month, day, ..) = moment.to_ymd_hms_milli();
    match seconds % 86_400 {
        0 => format!("{year:04}-{month:02}-{day:02}"),
        time => format!("{year:04}-{month:02}-{day:02} {}", clock(time)),
    }
}
