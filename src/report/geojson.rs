//! A data table with coordinates as GeoJSON (RFC 7946): a point for each row.

use std::io::{self, Write};

use serde_json::json;

use super::json::{escaped, write_items};
use super::{Report, Table, VERSION};

const NEEDS_COORDINATES: &str =
    "GeoJSON needs a route whose towers have the columns latitude and longitude";

/// The table, and its columns of longitude and latitude.
fn located(report: &Report) -> Option<(&Table, [usize; 2])> {
    let table = &report.data.as_ref()?.table;
    let column = |key: &str| table.columns.iter().position(|column| column.heading == key);
    Some((table, [column("longitude_deg")?, column("latitude_deg")?]))
}

pub fn check(report: &Report) -> Result<(), &'static str> {
    located(report).map(drop).ok_or(NEEDS_COORDINATES)
}

pub fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let (table, columns) = located(report).ok_or_else(|| io::Error::other(NEEDS_COORDINATES))?;
    let about = json!({ "version": VERSION, "method": report.method, "source": report.source, "warnings": report.warnings(), "notes": report.notes() });
    write!(
        out,
        "{{\"type\": \"FeatureCollection\", \"flashover\": {}, \"features\": [",
        escaped(about.to_string())
    )?;
    write_items(table, out, |row, properties| {
        let [longitude_deg, latitude_deg] = columns.map(|column| row[column].number());
        let geometry = json!(
            longitude_deg.zip(latitude_deg).map(|at| json!({ "type": "Point", "coordinates": at }))
        );
        format!("{{\"type\": \"Feature\", \"geometry\": {geometry}, \"properties\": {properties}}}")
    })?;
    writeln!(out, "\n]}}")
}
