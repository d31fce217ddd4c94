//! A report as CSV.

use std::io::{self, Write};

use super::{Cell, Column, Report, Table, row};
use crate::base::units::unit_of;
use crate::base::words::printable;
use crate::text::keys::flatten;

pub fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let table = report.data.as_ref().map_or_else(|| every_value(report), |data| data.table.clone());
    let headings = table.columns.iter().map(|column| Cell::from(column.heading.as_str())).collect();
    out.write_all(&records(&mut std::iter::once(headings))?)?;
    table.write_rows(out, |_, rows| records(rows))
}

fn records(rows: &mut dyn Iterator<Item = Vec<Cell>>) -> io::Result<Vec<u8>> {
    let (mut writer, mut field) = (csv::Writer::from_writer(Vec::new()), String::new());
    for row in rows {
        for cell in &row {
            fill(&mut field, cell);
            writer.write_field(&field)?;
        }
        writer.write_record(None::<&[u8]>)?;
    }
    writer.into_inner().map_err(|failure| failure.into_error())
}

pub fn every_value(report: &Report) -> Table {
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
        // Quicker than the standard library's, which tells on a million towers.
        field.push_str(ryu::Buffer::new().format(number).trim_end_matches(".0"));
    }
}
