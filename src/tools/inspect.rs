//! Each value of a .DTA file beside the field that it was read as.

use std::path::Path;

use serde_json::json;

use crate::base::error::{Error, Result};
use crate::dta::{self, Reading};
use crate::report::{Column, Data, Report, Table, row};
use crate::studies::open::read_text;
use crate::study::Study;
use crate::study::context::Context;
use crate::text::files::label;

/// The listing, which goes as far as the file can be followed, and the file's faults, if any.
pub fn inspect(path: &Path, context: &Context) -> Result<(Report, Option<Error>)> {
    let (text, true) = read_text(path, context)? else {
        return Err(Error::new(
            "this is a TOML file, whose values carry their names; inspect is for .DTA files",
        )
        .in_file(label(path)));
    };
    let chosen = context.layout_for(path)?;
    let table = listing(&dta::read(&text, &chosen.layout));
    let opened = Study::from_dta(&text, &chosen);
    let mut report = Report {
        study: "line",
        title: "Values of a .DTA file".to_owned(),
        name: label(path),
        method: "inspect".to_owned(),
        source: chosen.file.map_or("the order of FLASH's entry screens".to_owned(), |file| {
            format!("the layout {}", file.display())
        }),
        verdict: if opened.is_ok() {
            "The file reads as a line."
        } else {
            "The file does not read as a line in this order."
        }
        .to_owned(),
        results: json!({ "reads": opened.is_ok() }),
        data: Some(Data { table: table.clone(), json_key: Some("values") }),
        ..Report::default()
    };
    report.section("Values").table(table);
    if let Ok(study) = &opened {
        let doubts =
            study.line_input().map(|line| crate::physics::line::doubts(&line)).unwrap_or_default();
        doubts.into_iter().for_each(|doubt| report.notes.warn(doubt.note));
        report.notes.extend(&study.origin.notes);
    }
    Ok((report, opened.err().map(|error| error.in_file(label(path)))))
}

fn listing(reading: &Reading) -> Table {
    let rows = reading.items.iter().map(|item| match item.field {
        Some(field) => row![
            item.line,
            item.text.as_str(),
            reading.unit_of(field, item.row),
            reading.name_of(field, item.row)
        ],
        None => row![item.line, item.text.as_str(), "", "(not read)"],
    });
    Table::of_rows(["line", "value", "unit", "field"].map(Column::keyed).to_vec(), rows)
}
