//! A report as JSON.

use std::io::{self, Write};

use serde_json::{Map, Value, json};

use super::{Carried, Cell, Criterion, Data, Report, Table, VERSION};

impl Report {
    /// All but the rows of the data table.
    pub(crate) fn to_json(&self) -> Value {
        let mut about = json!({
                    "version": VERSION, "study": self.study, "name": self.name,
                    "method": self.method, "source": self.source, "verdict": self.verdict,
                    "passes": self.passes(), "warnings": self.warnings(),
        });
        if !self.criteria.is_empty() {
            about["criteria"] = self.criteria.iter().map(Criterion::to_json).collect();
        }
        if !self.title_block.is_null() {
            about["title"] = self.title_block.clone();
        }
        let mut closing = json!({ "inputs": self.inputs, "notes": self.notes() });
        if !self.carried.is_empty() {
            closing["linked"] = self.carried.iter().map(Carried::to_json).collect();
        }
        let parts = [&about, &self.results, &closing].into_iter().filter_map(Value::as_object);
        Value::Object(parts.flat_map(Map::clone).collect())
    }

    /// The whole of it, for a report that stands within another.
    pub(crate) fn to_json_with_rows(&self) -> Value {
        let mut whole = self.to_json();
        if let Some(Data { table, json_key: Some(key) }) = &self.data {
            let keys = || table.columns.iter().map(|column| column.heading.clone());
            let object =
                |row: Vec<Cell>| keys().zip(row.iter().map(Cell::to_json)).collect::<Value>();
            whole[*key] = table.rows().map(object).collect();
        }
        whole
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
    write_items(table, out, |_, object| format!("    {object}"))?;
    writeln!(out, "\n  ]\n}}")
}

/// Writes the items of a list, a line each. `item` makes one from a row and its JSON object.
pub fn write_items(
    table: &Table,
    out: &mut dyn Write,
    item: impl Fn(&[Cell], &str) -> String + Sync,
) -> io::Result<()> {
    let keys: Vec<String> =
        table.columns.iter().map(|column| format!("{}: ", json!(column.heading))).collect();
    table.write_rows(out, |first, rows| {
        let (mut text, mut object) = (String::new(), Vec::new());
        for (row, index) in rows.zip(first..) {
            object.clear();
            for (key, cell) in keys.iter().zip(&row) {
                object.extend_from_slice(if object.is_empty() { b"{" } else { b", " });
                object.extend_from_slice(key.as_bytes());
                serde_json::to_writer(&mut object, &cell.to_json())?;
            }
            object.push(b'}');
            text += if index == 0 { "\n" } else { ",\n" };
            text += &item(&row, std::str::from_utf8(&object).map_err(io::Error::other)?);
        }
        Ok(escaped(text).into_bytes())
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
