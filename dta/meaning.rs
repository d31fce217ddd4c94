//! What the values of a .DTA file mean, as the values of a line study.

use serde_json::{Value, json};

use super::field::{Field, Quantity, Table, shape};
use super::read::Reading;
use crate::base::error::{Error, Fault, Result};
use crate::base::words::tidy;
use crate::text::keys::put;
use crate::text::toml::Lines;

/// The study's values, still unchecked, and the line of each. A word in place of a number stays a
/// word, for the study's check to refuse along with every other fault.
pub fn study_values(reading: &Reading) -> Result<(Value, Lines)> {
    if let Some(fault) = &reading.fault {
        return Err(Error {
            faults: first_misfit(reading).into_iter().chain([fault.clone()]).collect(),
        });
    }
    refuse_counts_past_fixed_rows(reading)?;
    let (mut values, mut lines) = (json!({}), Lines::default());
    let from_file = reading.items.iter().filter_map(|item| {
        let value = item.number.map_or_else(|| Value::from(item.text.as_str()), Value::from);
        Some((item.field?, item.row, value, Some(item.line)))
    });
    let from_defaults = reading.layout.defaults.iter().flat_map(|(&field, value)| {
        let rows = field.table().map_or(1, |table| reading.rows(table));
        (0..rows).map(move |row| (field, row, value.clone(), None))
    });
    for (field, row, value, line) in from_file.chain(from_defaults) {
        if let Some(key) = reading.key_of(field, row) {
            let (key, value) = translate(field, key, value, reading.is_english());
            put(&mut values, &key, value);
            lines.set(key, line);
        }
    }
    Ok((values, lines))
}

/// Where a reading goes astray, the first word in a number's place shows where it began.
fn first_misfit(reading: &Reading) -> Option<Fault> {
    reading.items.iter().find_map(|item| {
        let field = item.field?;
        let is_mark = ["ac", "dc"].contains(&item.text.trim().to_lowercase().as_str());
        let wanted = match field.quantity() {
            Quantity::Number | Quantity::Length | Quantity::SmallLength
                if item.number.is_none() =>
            {
                "a number"
            }
            Quantity::Mark if !is_mark => "AC or DC",
            _ => return None,
        };
        let fault = Fault::new(format!(
            "found {}; must be {wanted}",
            crate::base::words::quoted(&item.text)
        ));
        Some(fault.on_line(item.line).in_field(reading.key_of(field, item.row)?))
    })
}

fn refuse_counts_past_fixed_rows(reading: &Reading) -> Result<()> {
    let overrun = |entry: &super::layout::Entry| -> Option<(Table, usize)> {
        Some((entry.table()?, entry.fixed_rows?))
            .filter(|&(table, rows)| reading.rows(table) > rows)
    };
    match reading.layout.entries.iter().find_map(overrun) {
        None => Ok(()),
        Some((table, rows)) => {
            let message =
                format!("calls for {} rows, but the layout holds {rows}", reading.rows(table));
            Err(Error::at(table.counter().name(), message))
        }
    }
}

fn translate(field: Field, key: String, value: Value, english: bool) -> (String, Value) {
    let Some(number) = value.as_f64() else { return (key, value) };
    let value = match field {
        Field::Units => json!(if english { "english" } else { "metric" }),
        Field::TowerType => json!(shape(number as usize).map(|shape| shape.name())),
        // FLASH 1.8 marks thunder days by their sign.
        Field::FlashDensity if number < 0.0 => return ("thunder_days".to_owned(), json!(-number)),
        _ if english => json!(tidy(number * field.quantity().scale(english))),
        _ => value,
    };
    (key, value)
}
