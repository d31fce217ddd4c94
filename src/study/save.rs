//! Writes a study as TOML, or a line as a .DTA file.

use std::collections::BTreeSet;

use serde_json::{Map, Value, json};

use super::Study;
use super::fields::Form;
use super::kind::input_values;
use crate::dta::{self, Layout};
use crate::error::{Error, Faults, Result};
use crate::line::{Line, Units};
use crate::text::keys::{flatten, get, prune};
use crate::text::{CodePage, decode, toml};

impl Study {
    /// The text of a study file with these inputs. Comments of the original file are not kept.
    pub fn to_toml(&self) -> String {
        let mut values = in_field_order(self.kind.form(), &self.values);
        prune(&mut values);
        toml::write(&json!({ "study": self.kind.about.name })) + &toml::write(&values)
    }

    /// Refuses a line that would not come back from the file as it is, naming what would be lost.
    pub(crate) fn to_dta(&self, layout: &Layout) -> Result<Vec<u8>> {
        let line = self.line_input()?.in_flash_terms();
        let write_and_compare = || {
            let bytes = dta::write(self.name(), &line, layout)?;
            let reading = dta::read(&decode(&bytes, CodePage::Dos437)?, layout);
            let (mut values, _) = dta::study_values(&reading).map_err(without_lines)?;
            super::check::normalise(self.kind.form(), &mut values);
            super::check::complete(self.kind.form(), "", &mut values, &mut Faults::default());
            let name_back = values["name"].as_str().unwrap_or_default().to_owned();
            let back: Line =
                serde_json::from_value(values).map_err(|error| Error::new(error.to_string()))?;
            let mut faults = differences(&essence(&line)?, &essence(&back)?);
            if layout.holds(dta::Field::Name) && name_back != self.name() {
                faults.add("name", "its letters would be read back as others; use plainer ones");
            }
            faults.finish().map(|()| bytes)
        };
        write_and_compare().map_err(|error| self.locate(error))
    }
}

/// Lines of a file that was never written would mislead.
fn without_lines(mut error: Error) -> Error {
    error.faults.iter_mut().for_each(|fault| fault.line = None);
    error
}

/// A line's values, with the ways of saying one thing reduced to one.
fn essence(line: &Line) -> Result<Value> {
    let mut plain = line.clone();
    plain.display_units = Units::Metric;
    plain.set_density_per_km2_yr(line.density_per_km2_yr());
    plain.conductor.sag_m = line.conductor.sag_m.filter(|&sag_m| sag_m > 0.0);
    plain.shield.sag_m = line.shield.sag_m.filter(|&sag_m| sag_m > 0.0);
    plain.footing_weights = line.weighted_footings_ohm().map(|(_, weight)| weight).collect();
    input_values(&plain)
}

fn differences(wanted: &Value, back: &Value) -> Faults {
    // An absent input, a 0 and `false` all mean that a thing is not there.
    let number = |value: Option<&Value>| {
        value.map_or(Some(0.0), |value| value.as_f64().or((*value == false).then_some(0.0)))
    };
    let same = |key: &str| match (number(get(wanted, key)), number(get(back, key))) {
        (Some(one), Some(other)) => (one - other).abs() <= 1e-9 * one.abs(),
        _ => get(wanted, key) == get(back, key),
    };
    let keys: BTreeSet<String> =
        flatten(wanted).into_iter().chain(flatten(back)).map(|(key, _)| key).collect();
    let mut faults = Faults::default();
    for key in keys.iter().filter(|key| !same(key)) {
        let whole_list = ["footing_weights", "neighbours", "stroke_law"]
            .into_iter()
            .find(|list| key.starts_with(list));
        let key = whole_list.unwrap_or(key);
        let advice = match key {
            "method" => "add `--set method=flash17`, and give --method when you run the file",
            _ if key.ends_with("tension_percent") => {
                "give the sag in its place, or keep the line as TOML"
            }
            _ if key.starts_with("shield.wires") && !key.ends_with("separate") => {
                "give all wires the same, or keep the line as TOML"
            }
            _ => "take it away, or keep the line as TOML",
        };
        faults.add(key, format!("a .DTA file cannot hold this; {advice}"));
    }
    faults
}

fn in_field_order(form: &Form, value: &Value) -> Value {
    match (form, value) {
        (Form::List { item, .. }, Value::Array(items)) => {
            items.iter().map(|one| in_field_order(item, one)).collect()
        }
        (Form::Table(fields), Value::Object(table)) => {
            let known = fields.iter().filter_map(|field| {
                Some((field.key.clone(), in_field_order(&field.form, table.get(&field.key)?)))
            });
            let unknown = table.iter().filter(|(key, _)| form.field(key).is_none());
            Value::Object(
                known
                    .chain(unknown.map(|(key, item)| (key.clone(), item.clone())))
                    .collect::<Map<_, _>>(),
            )
        }
        _ => value.clone(),
    }
}
