//! A report as JSON.

use std::io::{self, Write};

use serde_json::{Map, Value, json};

use super::{Cell, Report, Table, VERSION};

impl Report {
    /// All but the rows of the data table.
    pub(crate) fn to_json(&self) -> Value {
        let about = json!({
            "version": VERSION, "study": self.study, "name": self.name,
            "method": self.method, "source": self.source, "verdict": self.verdict,
        });
        let closing = json!({ "inputs": self.inputs, "notes": self.notes() });
        let parts = [&about, &self.results, &closing].into_iter().filter_map(Value::as_object);
        Value::Object(parts.flat_map(Map::clone).collect())
    }
}

pub fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let whole = escaped(format!("{:#}", report.to_json()));
    let Some((key, table)) =
        report.data.as_ref().and_then(|data| Some((data.json_key?, &data.table)))
    else {
        return writeln!(out, "{whole}");
    };
    // The rows go out one by one: there may be millions.
    write!(out, "{},\n  \"{key}\": [", whole.strip_suffix("\n}").unwrap_or(&whole))?;
    for (index, (_, object)) in row_objects(table).enumerate() {
        write!(out, "{}\n    {object}", if index == 0 { "" } else { "," })?;
    }
    writeln!(out, "\n  ]\n}}")
}

/// Each row of a data table, and its text as a JSON object.
pub fn row_objects(table: &Table) -> impl Iterator<Item = (Vec<Cell>, String)> {
    let keys: Vec<String> =
        table.columns.iter().map(|column| format!("{}: ", json!(column.heading))).collect();
    table.rows().map(move |row| {
        let mut object = b"{".to_vec();
        for (key, cell) in keys.iter().zip(&row) {
            object.extend(if object.len() > 1 { ", " } else { "" }.bytes().chain(key.bytes()));
            // Writing to memory cannot fail.
            let _ = serde_json::to_writer(&mut object, &cell.to_json());
        }
        object.push(b'}');
        (row, escaped(String::from_utf8(object).unwrap_or_default()))
    })
}

/// JSON may hold DEL and the C1 control codes bare, but a terminal would obey them.
pub fn escaped(json: String) -> String {
    let is_bare_code = |c: char| c.is_control() && c != '\n';
    if !json.contains(is_bare_code) {
        return json;
    }
    json.chars()
        .map(|c| if is_bare_code(c) { format!("\\u{:04x}", u32::from(c)) } else { c.to_string() })
        .collect()
}
