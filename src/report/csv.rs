//! A report as CSV.

use std::io::{self, Write};

use super::{Cell, Column, Report, Table, row};
use crate::base::units::unit_of;
use crate::base::words::printable;
use crate::text::keys::flatten;

pub fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let table = report.data.as_ref().map_or_else(|| every_value(report), |data| data.table.clone());
    let headings = table.columns.iter().map(|column| Cell::from(column.heading.as_str())).collect();
    out.write_all(&records(&mut std::iter::once(headings)))?;
    table.write_rows(out, |_, rows| Ok(records(rows)))
}

fn records(rows: &mut dyn Iterator<Item = Vec<Cell>>) -> Vec<u8> {
    let (mut bytes, mut number) = (Vec::new(), zmij::Buffer::new());
    for row in rows {
        for (cell, at) in row.iter().zip(0..) {
            bytes.extend((at > 0).then_some(b','));
            match (cell, cell.number()) {
                (Cell::Text(text), _) => put_text(text, &mut bytes),
                (Cell::Flag(flag), _) => bytes.extend(if *flag { "true" } else { "false" }.bytes()),
                (_, Some(value)) => {
                    // Quicker than the standard library's, which tells on a million towers.
                    let digits = number.format(value);
                    bytes.extend_from_slice(digits.strip_suffix(".0").unwrap_or(digits).as_bytes());
                }
                (_, None) => {}
            }
        }
        bytes.push(b'\n');
    }
    bytes
}

pub fn every_value(report: &Report) -> Table {
    let json = report.to_json();
    let rows = flatten(&json).into_iter().map(|(key, value)| {
        let unit = if value.is_number() { unit_of(&key) } else { String::new() };
        row![key, value, unit]
    });
    Table::of_rows(["key", "value", "unit"].map(Column::keyed).to_vec(), rows)
}

fn put_text(text: &str, bytes: &mut Vec<u8>) {
    // A spreadsheet would run this as a formula; the apostrophe keeps it text.
    let is_number = || text.parse::<f64>().is_ok_and(f64::is_finite);
    let is_formula =
        text.trim_start().starts_with(['=', '+', '-', '@']) && !is_number() && text != "-";
    let (guard, text) = (if is_formula { "'" } else { "" }, printable(text));
    if text.bytes().any(|byte| byte == b',' || byte == b'"') {
        return bytes.extend(format!("\"{guard}{}\"", text.replace('"', "\"\"")).bytes());
    }
    bytes.extend_from_slice(guard.as_bytes());
    bytes.extend_from_slice(text.as_bytes());
}
