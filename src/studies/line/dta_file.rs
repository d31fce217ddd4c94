//! A line from a .DTA file, and back.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::base::error::{Error, Fault, Faults, Result};
use crate::dta::{self, ChosenLayout, Layout};
use crate::physics::line::{self, Line, Units};
use crate::studies;
use crate::study::check::{complete, normalise};
use crate::study::kind::input_values;
use crate::study::{self, Origin, Study};
use crate::text::keys::{flatten, get};
use crate::text::{CodePage, decode};

impl Study {
    /// A .DTA file is checked at once, as only its values can show that its order is another.
    pub(crate) fn from_dta(text: &str, chosen: &ChosenLayout) -> Result<Self> {
        let reading = dta::read(text, &chosen.layout);
        let checked = dta::study_values(&reading).and_then(|(mut values, lines)| {
            normalise(studies::line().form(), &mut values);
            let study = Self {
                kind: studies::line(),
                values,
                origin: Origin {
                    lines,
                    units: study::units::Units::all(reading.is_english()),
                    ..Origin::default()
                },
            };
            Ok((study.line_by_any_method()?, study))
        });
        let (line, mut study) = checked.map_err(|mut error| {
            if reading.is_english() && reading.fault.is_none() {
                error.faults.push(Fault::new(
                    "lengths are shown in metric units; the file has feet and inches",
                ));
            }
            error.faults.push(Fault::new(order_hint(chosen)));
            error
        })?;
        let notes = &mut study.origin.notes;
        match &chosen.file {
            Some(file) => {
                notes.add(format!("The .DTA file was read by the layout {}.", file.display()))
            }
            None if chosen.layout == Layout::default() => notes.add(
                "The .DTA file was read in the order of FLASH's entry screens, which no original \
                 file confirms. Check the inputs as used.",
            ),
            None => {}
        }
        let unordered =
            !line.footing_ohm.is_sorted() && !chosen.layout.holds(dta::Field::FootingCount);
        if unordered {
            notes.warn(
                "Unusual footing_ohm: FLASH lists them in rising order; the file may be cut off.",
            );
        }
        if unordered || !line::doubts(&line).is_empty() {
            notes.warn(format!("Some values are unusual, so {}.", order_hint(chosen)));
        }
        Ok(study)
    }

    /// Refuses a line that would not come back from the file as it is, naming what would be lost.
    pub(crate) fn to_dta(&self, layout: &Layout) -> Result<Vec<u8>> {
        let line = self.line_input()?.in_flash_terms();
        let write_and_compare = || {
            let bytes = dta::write(self.name(), &line, layout)?;
            let reading = dta::read(&decode(&bytes, CodePage::Dos437)?, layout);
            let (mut values, _) = dta::study_values(&reading).map_err(without_lines)?;
            normalise(self.kind.form(), &mut values);
            complete(self.kind.form(), "", &mut values, &mut Faults::default());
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

fn order_hint(chosen: &ChosenLayout) -> String {
    let assumed = chosen
        .file
        .as_ref()
        .map_or("the assumed one".to_owned(), |file| format!("that of {}", file.display()));
    format!(
        "the field order may differ from {assumed}: `flashover inspect` shows how each value was read, and `flashover layout` works out another order"
    )
}
