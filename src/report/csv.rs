//! A report as CSV.

use std::fmt::Write as _;
use std::io::{self, Write};

use super::{Cell, Column, Report, Table, row};
use crate::text::keys::flatten;
use crate::units::unit_of;
use crate::words::printable;

pub fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let table = report.data.as_ref().map_or_else(|| every_value(report), |data| data.table.clone());
    let mut writer = csv::Writer::from_writer(out);
    let headings = table.columns.iter().map(|column| Cell::from(column.heading.as_str())).collect();
    let mut field = String::new();
    for row in std::iter::once(headings).chain(table.rows()) {
        for cell in &row {
            fill(&mut field, cell);
            writer.write_field(&field).map_err(io_error)?;
        }
        writer.write_record(None::<&[u8]>).map_err(io_error)?;
    }
    writer.flush()
}

/// Keeps the kind of the failure, by which a closed pipe is known.
fn io_error(error: csv::Error) -> io::Error {
    match error.kind() {
        csv::ErrorKind::Io(cause) => io::Error::new(cause.kind(), error.to_string()),
        _ => io::Error::other(error),
    }
}

fn every_value(report: &Report) -> Table {
    let json = report.to_json();
    let rows = flatten(&json).into_iter().map(|(key, value)| {
        let unit = if value.is_number() { unit_of(&key) } else { String::new() };
        row![key, value, unit]
    });
    Table::of_rows(["key", "value", "unit"].map(Column::keyed).to_vec(), rows)
}

fn fill(field: &mut String, cell: &Cell) {
    field.clear();
    if let Cell::Text(text) = cell {
        // A spreadsheet would run this as a formula; the apostrophe keeps it text.
        let is_number = || text.parse::<f64>().is_ok_and(f64::is_finite);
        if text.trim_start().starts_with(['=', '+', '-', '@']) && !is_number() {
            field.push('\'');
        }
        field.push_str(&printable(text));
    } else if let Cell::Flag(flag) = cell {
        field.push_str(if *flag { "true" } else { "false" });
    } else if let Some(number) = cell.number() {
        // Writing to a String cannot fail.
        let _ = match number == 0.0 || (1e-6..1e15).contains(&number.abs()) {
            true => write!(field, "{number}"),
            false => write!(field, "{number:e}"),
        };
    }
}
