//! A report as a workbook. Text is stored as text, so none of it can run as a formula.

use std::io::{self, Write};

use rust_xlsxwriter::{
    DocProperties, ExcelDateTime, Format as Style, Workbook, Worksheet, XlsxError,
};

use super::csv::every_value;
use super::{Block, Cell, Report, Table, VERSION, row};
use crate::base::units::unit_of;
use crate::base::words::printable;
use crate::text::keys::flatten;

/// What a sheet holds under its header, and what a cell holds.
const MOST_ROWS: usize = 1_048_575;
const MOST_LETTERS: usize = 32_767;
/// A longer table goes through a temporary file, to spare the memory.
const MOST_ROWS_IN_MEMORY: usize = 20_000;

type Written = Result<(), XlsxError>;

pub fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let table = report.data.as_ref().map_or_else(|| every_value(report), |data| data.table.clone());
    out.write_all(&workbook(report, &table).map_err(io::Error::other)?)
}

fn workbook(report: &Report, table: &Table) -> Result<Vec<u8>, XlsxError> {
    let mut book = Workbook::new();
    // A fixed date, so that the same input gives the same bytes.
    book.set_properties(
        &DocProperties::new().set_creation_datetime(&ExcelDateTime::from_ymd(2000, 1, 1)?),
    );
    add_result(report, Page::new(book.add_worksheet(), "Result")?)?;
    let mut rows = table.rows();
    for number in 1..=table.length.div_ceil(MOST_ROWS) {
        let name = if number == 1 { "Table".to_owned() } else { format!("Table {number}") };
        let is_long = table.length > MOST_ROWS_IN_MEMORY;
        let sheet =
            if is_long { book.add_worksheet_with_constant_memory()? } else { book.add_worksheet() };
        let mut page = Page::new(sheet, &name)?;
        page.sheet.set_freeze_panes(1, 0)?;
        for (column, at) in table.columns.iter().zip(0..=u16::MAX) {
            page.sheet.set_column_width(at, column.heading.len().clamp(10, 40) as f64 + 2.0)?;
        }
        page.header(table)?;
        rows.by_ref().take(MOST_ROWS).try_for_each(|cells| page.row(&cells))?;
    }
    add_working(report, Page::new(book.add_worksheet(), "Working")?)?;
    let mut inputs = Page::new(book.add_worksheet(), "Inputs")?;
    for (key, value) in flatten(&report.inputs).into_iter().filter(|(_, value)| !value.is_null()) {
        inputs.row(&row![
            key.as_str(),
            value,
            if value.is_number() { unit_of(&key) } else { String::new() }
        ])?;
    }
    book.save_to_buffer()
}

fn add_result(report: &Report, mut page: Page<'_>) -> Written {
    page.heading(&report.heading())?;
    page.row(&row![format!("flashover {VERSION}, method {}: {}", report.method, report.source)])?;
    report.overview.iter().flat_map(Table::rows).try_for_each(|cells| page.row(&cells))?;
    page.heading(&report.verdict)?;
    page.list("Warnings", report.warnings())?;
    page.next_row += 1;
    for figure in &report.headline {
        page.row(&row![figure.label.as_str(), figure.value.clone(), figure.unit()])?;
    }
    page.list("Notes", report.notes.remarks())
}

fn add_working(report: &Report, mut page: Page<'_>) -> Written {
    for section in &report.sections {
        page.heading(&section.heading)?;
        for block in &section.blocks {
            match block {
                Block::Figures(rows) => rows.iter().try_for_each(|(label, value, unit)| {
                    page.row(&row![label.as_str(), value.clone(), unit.as_str()])
                })?,
                Block::Screen(text) => text.lines().try_for_each(|line| page.row(&row![line]))?,
                Block::Steps { givens, steps } => {
                    page.row(&row![givens.as_str()])?;
                    for step in steps {
                        page.row(&row![
                            &*step.label,
                            &*step.formula,
                            &*step.with_numbers,
                            &*step.result,
                            step.clause
                        ])?;
                    }
                }
                Block::Table(table) => {
                    let (rows, remark) = table.shown_rows();
                    page.header(table)?;
                    rows.into_iter()
                        .chain(remark.map(|remark| row![remark]))
                        .try_for_each(|cells| page.row(&cells))?;
                }
            }
        }
    }
    Ok(())
}

/// A sheet that is filled from the top.
struct Page<'a> {
    sheet: &'a mut Worksheet,
    next_row: u32,
}

impl<'a> Page<'a> {
    fn new(sheet: &'a mut Worksheet, name: &str) -> Result<Self, XlsxError> {
        sheet.set_name(name)?.set_column_width(0, 40)?;
        Ok(Self { sheet, next_row: 0 })
    }

    fn heading(&mut self, text: &str) -> Written {
        self.next_row += u32::from(self.next_row > 0);
        self.styled_row(&row![text], Some(&Style::new().set_bold()))
    }

    fn header(&mut self, table: &Table) -> Written {
        let headings = table.columns.iter().map(|column| match column.unit.as_str() {
            "" => Cell::from(column.heading.as_str()),
            unit => Cell::from(format!("{} ({unit})", column.heading)),
        });
        self.styled_row(&headings.collect::<Vec<_>>(), Some(&Style::new().set_bold()))
    }

    fn list(&mut self, heading: &str, notes: &[String]) -> Written {
        notes.first().map_or(Ok(()), |_| self.heading(heading))?;
        notes.iter().try_for_each(|note| self.row(&row![note.as_str()]))
    }

    fn row(&mut self, cells: &[Cell]) -> Written {
        self.styled_row(cells, None)
    }

    fn styled_row(&mut self, cells: &[Cell], style: Option<&Style>) -> Written {
        for (cell, column) in cells.iter().zip(0..=u16::MAX) {
            match cell {
                Cell::Empty => continue,
                Cell::Number(number) | Cell::Exact(number) => {
                    self.sheet.write_number(self.next_row, column, *number)?
                }
                Cell::Flag(flag) => self.sheet.write_boolean(self.next_row, column, *flag)?,
                Cell::Text(text) => {
                    let text: String = printable(text).chars().take(MOST_LETTERS).collect();
                    self.sheet.write_string(self.next_row, column, text)?
                }
            };
            if let Some(style) = style {
                self.sheet.set_cell_format(self.next_row, column, style)?;
            }
        }
        self.next_row += 1;
        Ok(())
    }
}
