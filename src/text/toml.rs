//! TOML text to a tree of values that remembers its lines, and back.

use std::collections::HashMap;

use serde_json::{Map, Value};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::keys::{join, split};
use crate::base::error::{Error, Fault, Faults, Result};
use crate::base::units::english_twin;
use crate::base::words::{printable, quoted};

const BACKSLASH_ADVICE: &str =
    "; in double quotes a backslash begins an escape, so write a path with / or in single quotes";

/// The line of a file on which each dotted key stands; `None` for a value set from elsewhere.
#[derive(Clone, Debug, Default)]
pub struct Lines(HashMap<String, Option<usize>>);

impl Lines {
    pub fn set(&mut self, key: impl Into<String>, line: Option<usize>) {
        self.0.insert(key.into(), line);
    }

    /// The key's line or, for a key that the file lacks, that of the table around it.
    pub fn find(&self, key: &str) -> Option<usize> {
        let in_feet = || self.0.get(&english_twin(key)?.0);
        match self.0.get(key).or_else(in_feet) {
            Some(&line) => line,
            None if key.is_empty() => None,
            None => self.find(split(key).0),
        }
    }

    /// Gives each fault of this file its line, and puts them in the file's order.
    pub fn locate(&self, mut error: Error) -> Error {
        for fault in error.faults.iter_mut().filter(|fault| fault.file.is_none()) {
            fault.line = fault.line.or_else(|| self.find(fault.field()?));
        }
        error.faults.sort_by_key(|fault| fault.line.unwrap_or(usize::MAX));
        error
    }
}

/// Parses a document. Keys are turned to lower case.
pub fn parse(text: &str) -> Result<(Value, Lines)> {
    let line_ends = text.match_indices('\n').map(|(at, _)| at).collect();
    let mut reader = Reader { line_ends, lines: Lines::default(), faults: Faults::default() };
    let (table, errors) = DeTable::parse_recoverable(text);
    let source_lines: Vec<&str> = text.lines().collect();
    let mut last_line = None;
    for error in errors {
        let line = reader.line_at(error.span().map_or(0, |span| span.start));
        if last_line.replace(line) != Some(line) {
            let source = source_lines.get(line - 1).copied().unwrap_or_default();
            reader.faults.push(syntax_fault(source.trim(), error.message()).on_line(line));
        }
    }
    let values = reader.table("", table.get_ref());
    reader.faults.finish().map_err(|error| reader.lines.locate(error))?;
    Ok((values, reader.lines))
}

fn syntax_fault(source: &str, complaint: &str) -> Fault {
    let is_key =
        |key: &&str| !key.is_empty() && key.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    let (key, value) =
        source.split_once('=').map_or(("", source), |(key, value)| (key.trim(), value.trim()));
    let decimal_comma =
        value.split_once(',').is_some_and(|(whole, _)| whole.parse::<i64>().is_ok());
    let advice = match value {
        _ if decimal_comma => "; write a decimal point, and no thousands separator",
        _ if value.contains(['“', '”', '‘', '’']) => "; use straight quotes",
        _ if value.contains('\\') => BACKSLASH_ADVICE,
        _ => "",
    };
    let fault = Fault::new(format!("cannot read {} as TOML: {complaint}{advice}", quoted(source)));
    match Some(key).filter(is_key) {
        Some(key) => fault.in_field(key),
        None => fault,
    }
}

struct Reader {
    line_ends: Vec<usize>,
    lines: Lines,
    faults: Faults,
}

impl Reader {
    fn line_at(&self, offset: usize) -> usize {
        self.line_ends.partition_point(|&end| end < offset) + 1
    }

    fn table(&mut self, key: &str, table: &DeTable<'_>) -> Value {
        let mut values = Map::new();
        for (name, item) in table {
            let name = name.get_ref().to_lowercase();
            let key = join(key, &name);
            if values.insert(name, self.value(&key, item)).is_some() {
                self.faults.push(Fault::new("given twice, in different letter case").in_field(key));
            }
        }
        Value::Object(values)
    }

    fn value(&mut self, key: &str, item: &Spanned<DeValue<'_>>) -> Value {
        self.lines.set(key, Some(self.line_at(item.span().start)));
        // What is no finite number stays as text, for the check of its field to refuse.
        let number =
            |parsed: Option<f64>, text: &str| match parsed.filter(|number| number.is_finite()) {
                Some(number) => Value::from(number),
                None => Value::from(text),
            };
        match item.get_ref() {
            DeValue::String(text) => {
                if key.ends_with("file") && text.contains(char::is_control) {
                    self.faults.add(
                        key,
                        format!("a file's name cannot hold a control code{BACKSLASH_ADVICE}"),
                    );
                }
                Value::from(text.as_ref())
            }
            DeValue::Boolean(flag) => Value::from(*flag),
            DeValue::Datetime(date) => Value::from(date.to_string()),
            DeValue::Float(float) => number(float.as_str().parse().ok(), float.as_str()),
            DeValue::Integer(whole) => number(
                i64::from_str_radix(whole.as_str(), whole.radix()).ok().map(|n| n as f64),
                whole.as_str(),
            ),
            DeValue::Array(items) => {
                items.iter().zip(1..).map(|(item, at)| self.value(&join(key, at), item)).collect()
            }
            DeValue::Table(table) => self.table(key, table),
        }
    }
}

/// Parses what would stand after `=`.
pub fn parse_value(text: &str) -> Option<Value> {
    parse(&format!("value = {text}")).ok()?.0.get_mut("value").map(Value::take)
}

/// A value as it stands after `=`, on one line.
pub fn inline(value: &Value) -> String {
    match value {
        Value::Number(number) => number.as_f64().unwrap_or_default().to_string(),
        Value::Array(items) => {
            format!("[{}]", items.iter().map(inline).collect::<Vec<_>>().join(", "))
        }
        Value::Object(table) => {
            let pairs: Vec<String> =
                table.iter().map(|(key, item)| format!("{key} = {}", inline(item))).collect();
            format!("{{ {} }}", pairs.join(", "))
        }
        // JSON's escapes are TOML's too; it leaves only DEL and the C1 codes bare.
        other => printable(&other.to_string()).into_owned(),
    }
}

/// A table as a document, laid out as a person would write it.
pub fn write(root: &Value) -> String {
    let mut text = String::new();
    write_table("", root, &mut text);
    text
}

fn write_table(key: &str, table: &Value, text: &mut String) {
    let entries = || table.as_object().into_iter().flatten().filter(|(_, value)| !value.is_null());
    for (name, value) in entries().filter(|(_, value)| !value.is_object()) {
        match value.as_array().filter(|items| items.iter().any(Value::is_object)) {
            Some(items) => {
                let rows: String =
                    items.iter().map(|item| format!("  {},\n", inline(item))).collect();
                *text += &format!("{name} = [\n{rows}]\n");
            }
            None => *text += &format!("{name} = {}\n", inline(value)),
        }
    }
    for (name, value) in entries().filter(|(_, value)| value.is_object()) {
        let key = join(key, name);
        *text += &format!("\n[{key}]\n");
        write_table(&key, value, text);
    }
}
