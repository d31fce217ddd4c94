//! A layout as a TOML file.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::{Map, Value, json};

use super::field::{Field, Quantity};
use super::layout::{Entry, Layout};
use crate::base::error::{Faults, Result};
use crate::base::words::{listed, nearest, printable, quoted};
use crate::text::toml::{self, inline};

const MOST_FIXED_ROWS: f64 = 100.0;
const MOST_ENTRIES: usize = 500;

impl Layout {
    pub fn from_toml(text: &str) -> Result<Self> {
        let (document, lines) = toml::parse(text)?;
        let mut faults = Faults::default();
        refuse_unknown_keys("", &document, &["order", "defaults", "except"], &mut faults);
        let (mut entries, mut sources) = (Vec::new(), Vec::new());
        match document["order"].as_array().filter(|items| items.len() <= MOST_ENTRIES) {
            None => faults.add(
                "order",
                format!("must be a list of up to {MOST_ENTRIES} fields, in the file's order"),
            ),
            Some(items) => {
                for (item, number) in items.iter().zip(1..) {
                    entries.extend(read_entry(&format!("order.{number}"), item, &mut faults));
                    sources.resize(entries.len(), number);
                }
            }
        }
        let except = Option::<Vec<String>>::deserialize(&document["except"]).unwrap_or_else(|_| {
            faults.add("except", "must be a list of file names, each in quotes");
            None
        });
        let defaults = read_defaults(&document["defaults"], &mut faults);
        let layout = Self { entries, defaults, except: except.unwrap_or_default() };
        // A table by column is several entries, so their numbers run ahead of the file's.
        let renumber = |mut error: crate::Error| {
            for field in error.faults.iter_mut().filter_map(|fault| fault.field.as_mut()) {
                let index = field.strip_prefix("order.").and_then(crate::text::keys::item_index);
                if let Some(number) = index.and_then(|index| sources.get(index)) {
                    *field = format!("order.{number}");
                }
            }
            error
        };
        faults
            .finish()
            .and_then(|()| layout.check().map_err(renumber))
            .map_err(|error| lines.locate(error))?;
        Ok(layout)
    }

    /// The file, with the remarks as comments at its top.
    pub fn to_toml(&self, remarks: &[String]) -> String {
        let mut text =
            String::from("# The field order of some FLASH .DTA files, for flashover's --layout.\n");
        for remark in remarks {
            text += &format!("# CHECK: {}\n", printable(remark));
        }
        if !self.except.is_empty() {
            text += &format!("except = {}\n", inline(&json!(self.except)));
        }
        text += "order = [\n";
        for entry in &self.entries {
            let names: Vec<&str> = entry.fields.iter().map(|field| field.name()).collect();
            let item = match (names.as_slice(), entry.fixed_rows) {
                ([name], None) => json!(name),
                (_, None) => json!({ "columns": names }),
                (_, Some(rows)) => json!({ "columns": names, "rows": rows }),
            };
            text += &format!("  {},\n", inline(&item));
        }
        let defaults: Map<String, Value> = self
            .defaults
            .iter()
            .map(|(field, value)| (field.name().to_owned(), value.clone()))
            .collect();
        text + "]\n"
            + &if defaults.is_empty() {
                String::new()
            } else {
                toml::write(&json!({ "defaults": defaults }))
            }
    }
}

fn refuse_unknown_keys(parent: &str, table: &Value, known: &[&str], faults: &mut Faults) {
    for key in table
        .as_object()
        .into_iter()
        .flat_map(Map::keys)
        .filter(|key| !known.contains(&key.as_str()))
        .take(20)
    {
        let message = format!("unknown key; a layout has {} here", listed(known, "and"));
        faults.add(crate::text::keys::join(parent, key), message);
    }
}

fn read_field(key: &str, name: &Value, faults: &mut Faults) -> Option<Field> {
    let name = name.as_str().map_or_else(|| inline(name), str::to_owned);
    let field = Field::named(name.trim());
    if field.is_none() {
        let like = nearest(&name, Field::ALL.iter().map(|field| field.name())).unwrap_or_default();
        faults.add(
            key,
            format!("{} is no field of a .DTA file; the nearest is {like}", quoted(&name)),
        );
    }
    field
}

fn read_entry(key: &str, item: &Value, faults: &mut Faults) -> Vec<Entry> {
    if !item.is_object() {
        return read_field(key, item, faults)
            .map(|field| Entry::new(&[field]))
            .into_iter()
            .collect();
    }
    refuse_unknown_keys(key, item, &["columns", "by", "rows"], faults);
    let Some(names) = item["columns"].as_array().filter(|names| (1..=20).contains(&names.len()))
    else {
        faults.add(format!("{key}.columns"), "must be a list of 1 to 20 fields");
        return Vec::new();
    };
    let fields: Vec<Field> =
        names.iter().filter_map(|name| read_field(key, name, faults)).collect();
    let rows = item["rows"]
        .as_f64()
        .filter(|rows| rows.fract() == 0.0 && (1.0..=MOST_FIXED_ROWS).contains(rows));
    if rows.is_none() && !item["rows"].is_null() {
        let message = format!(
            "found {}; must be a whole number from 1 to {MOST_FIXED_ROWS}",
            inline(&item["rows"])
        );
        faults.add(format!("{key}.rows"), message);
    }
    let entry = |fields: &[Field]| Entry {
        fields: fields.to_vec(),
        fixed_rows: rows.map(|rows| rows as usize),
    };
    match item.get("by").map(|by| by.as_str().unwrap_or_default().to_lowercase()).as_deref() {
        None | Some("row") => vec![entry(&fields)],
        Some("column") if rows.is_none() && fields.iter().any(|field| field.is_ignored()) => {
            faults.add(
                format!("{key}.rows"),
                "missing; a table by column needs it where a column is ignored",
            );
            Vec::new()
        }
        Some("column") => fields.chunks(1).map(entry).collect(),
        Some(_) => {
            faults.add(
                format!("{key}.by"),
                format!("found {}; must be \"row\" or \"column\"", inline(&item["by"])),
            );
            Vec::new()
        }
    }
}

fn read_defaults(table: &Value, faults: &mut Faults) -> BTreeMap<Field, Value> {
    if !table.is_null() && !table.is_object() {
        faults.add("defaults", "must be a table of fields and their values");
    }
    let mut defaults = BTreeMap::new();
    for (name, value) in table.as_object().into_iter().flatten().take(Field::ALL.len() + 1) {
        let key = format!("defaults.{name}");
        let Some(field) = read_field(&key, &json!(name), faults) else { continue };
        let wanted = match (field.quantity(), value.as_f64()) {
            (Quantity::Text | Quantity::Mark, _) => {
                (!value.is_string()).then(|| "text in quotes".to_owned())
            }
            (Quantity::Whole(least, most), number) => {
                let fits = number
                    .is_some_and(|n| n.fract() == 0.0 && (least as f64..=most as f64).contains(&n));
                (!fits).then(|| format!("a whole number from {least} to {most}"))
            }
            (_, number) => number.is_none().then(|| "a number".to_owned()),
        };
        match wanted {
            Some(wanted) => faults.add(key, format!("found {}; must be {wanted}", inline(value))),
            None => drop(defaults.insert(field, value.clone())),
        }
    }
    defaults
}
