//! Holds a study's values against its fields.

use serde_json::{Map, Value};

use super::fields::{Field, Form};
use super::units::to_own_unit;
use crate::base::error::{Fault, Faults};
use crate::base::units::english_twin;
use crate::base::words::{nearest, quoted};
use crate::text::keys::join;
use crate::text::toml::inline;

/// Brings the ways in which people write a value to one: any letter case, feet and inches, a
/// single value for a list of one. What does not fit its form is left for [`complete`] to refuse.
pub fn normalise(form: &Form, value: &mut Value) {
    match (form, &mut *value) {
        (Form::Choice(_), Value::String(text)) => {
            *text = text.trim().to_lowercase().replace(['_', ' '], "-")
        }
        (Form::Text, Value::Number(_)) => *value = Value::from(inline(value)),
        (Form::List { item, .. }, Value::Array(items)) => {
            items.iter_mut().for_each(|one| normalise(item, one))
        }
        (Form::List { item, .. }, Value::Number(_) | Value::String(_))
            if matches!(**item, Form::Number { .. } | Form::Text) =>
        {
            *value = Value::Array(vec![value.take()]);
        }
        (Form::Table(_), Value::Object(table)) => {
            let given: Vec<String> = table.keys().cloned().collect();
            for (mut key, mut item) in std::mem::take(table) {
                if let Some((field, size)) = form.field_or_twin(&key) {
                    if field.key == key || !given.contains(&field.key) {
                        key.clone_from(&field.key);
                        if field.form.is_numeric() {
                            to_own_unit(&mut item, &key, size);
                        }
                    }
                    normalise(&field.form, &mut item);
                }
                table.insert(key, item);
            }
        }
        _ => {}
    }
}

/// Records every fault of a value, and fills in the defaults.
pub fn complete(form: &Form, key: &str, value: &mut Value, faults: &mut Faults) {
    let fits = match (form, &mut *value) {
        (&Form::Number { least, most, whole }, Value::Number(number)) => {
            let number = number.as_f64().unwrap_or(f64::NAN);
            if whole && number.fract() == 0.0 {
                *value = Value::from(number as i64);
            }
            (least..=most).contains(&number) && !(whole && number.fract() != 0.0)
        }
        (Form::Flag, Value::Bool(_)) | (Form::Text, Value::String(_)) => true,
        (Form::Choice(choices), Value::String(text)) => choices.contains(text),
        (Form::List { item, least, most }, Value::Array(items)) => {
            if !(*least..=*most).contains(&items.len()) {
                let message =
                    format!("found a list of {}; must be {}", items.len(), form.allowed(key));
                faults.push(Fault::new(message).in_field(key));
                // No later check should have to walk an absurd list.
                items.truncate(*most);
            }
            items
                .iter_mut()
                .zip(1..)
                .for_each(|(one, number)| complete(item, &join(key, number), one, faults));
            true
        }
        (Form::Table(fields), Value::Object(table)) => {
            complete_table(form, fields, key, table, faults);
            true
        }
        _ => false,
    };
    if !fits {
        let found = match &*value {
            Value::Null => "nothing".to_owned(),
            Value::String(text) => quoted(text),
            Value::Array(_) => "a list".to_owned(),
            Value::Object(_) => "a table".to_owned(),
            single => single.as_f64().map_or_else(
                || inline(single),
                |number| crate::base::words::significant(number, 10),
            ),
        };
        faults.push(
            Fault::new(format!("found {found}; must be {}", form.allowed(key))).in_field(key),
        );
    }
}

fn complete_table(
    form: &Form,
    fields: &[Field],
    key: &str,
    table: &mut Map<String, Value>,
    faults: &mut Faults,
) {
    let mut suggested = Vec::new();
    for name in table.keys().filter(|name| form.field(name).is_none()) {
        let message = match form.field_or_twin(name) {
            Some((field, _)) => format!("given twice, as {} too", field.key),
            None => {
                let like = suggestion(form, name);
                suggested.push(like.clone());
                format!("unknown key; did you mean {like}?")
            }
        };
        faults.push(Fault::new(message).in_field(join(key, name)));
    }
    keep_one_of_rivals(fields, key, table, faults);
    for field in fields {
        if let Some(default) = field.default.as_ref().filter(|_| !table.contains_key(&field.key)) {
            table.insert(field.key.clone(), default.clone());
        }
        match table.get_mut(&field.key) {
            Some(Value::Object(_)) if field.is_part => {}
            Some(value) => complete(&field.form, &join(key, &field.key), value, faults),
            None if field.required && !suggested.contains(&field.key) => {
                let message = format!("missing; must be {}", field.form.allowed(&field.key));
                faults.push(Fault::new(message).in_field(join(key, &field.key)));
            }
            None => {}
        }
    }
}

/// The known key that is most like an unknown one; in feet, where the unknown one is.
pub fn suggestion(table: &Form, unknown: &str) -> String {
    let like =
        nearest(unknown, table.fields().iter().map(|field| field.key.as_str())).unwrap_or_default();
    let english = ["_ft", "_feet", "_in", "_inch"].iter().any(|ending| unknown.ends_with(ending));
    english_twin(like).filter(|_| english).map_or_else(|| like.to_owned(), |(twin, _)| twin)
}

/// As on FLASH's screens, a 0 gives way to its rival.
fn keep_one_of_rivals(
    fields: &[Field],
    key: &str,
    table: &mut Map<String, Value>,
    faults: &mut Faults,
) {
    for (index, field) in fields.iter().enumerate().filter(|(_, field)| field.one_of.is_some()) {
        for rival in fields[..index].iter().filter(|rival| rival.is_rival_of(field)) {
            let is_zero = |field: &Field| {
                table.get(&field.key).map(|value| {
                    value.as_f64() == Some(0.0) || value.as_array().is_some_and(Vec::is_empty)
                })
            };
            match (is_zero(rival), is_zero(field)) {
                (Some(_), Some(true)) => drop(table.shift_remove(&field.key)),
                (Some(true), Some(false)) => drop(table.shift_remove(&rival.key)),
                (Some(false), Some(false)) => faults.add(
                    join(key, &field.key),
                    format!("give either this or {}, not both", rival.key),
                ),
                _ => {}
            }
        }
    }
}
