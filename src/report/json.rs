//! A report as JSON.

use std::io::{self, Write};

use serde_json::{Map, Value, json};

use super::{Report, VERSION};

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
    let keys: Vec<String> = table
        .columns
        .iter()
        .map(|column| Value::from(column.heading.as_str()).to_string())
        .collect();
    for (index, row) in table.rows().enumerate() {
        let pairs: Vec<String> =
            keys.iter().zip(row).map(|(key, cell)| format!("{key}: {}", cell.to_json())).collect();
        write!(
            out,
            "{}\n    {{{}}}",
            if index == 0 { "" } else { "," },
            escaped(pairs.join(", "))
        )?;
    }
    writeln!(out, "\n  ]\n}}")
}

/// JSON may hold DEL and the C1 control codes bare, but a terminal would obey them.
fn escaped(json: String) -> String {
    let is_bare_code = |c: char| c.is_control() && c != '\n';
    if !json.contains(is_bare_code) {
        return json;
    }
    json.chars()
        .map(|c| if is_bare_code(c) { format!("\\u{:04x}", u32::from(c)) } else { c.to_string() })
        .collect()
}
