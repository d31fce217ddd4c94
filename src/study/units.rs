//! The units in which a study's lengths were given, so that forms and saved files keep them.

use std::collections::BTreeMap;

use serde_json::Value;

use super::fields::Form;
use crate::base::units::{Measure, english_twin, measure};
use crate::base::words::tidy;
use crate::text::keys::{flatten, join, split, without_items};

/// Whether lengths are English, by key or for all within a table. The items of a list are alike.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Units(BTreeMap<String, bool>);

impl Units {
    pub fn all(is_english: bool) -> Self {
        Self(BTreeMap::from([(String::new(), is_english)]))
    }

    /// As a file has them. A length that it lacks follows most of the others.
    pub fn of_file(form: &Form, as_written: &Value) -> Self {
        let mut units = Self::default();
        for (key, value) in flatten(as_written) {
            units.note(form, &without_items(&key), value);
        }
        let english = units.0.values().filter(|is_english| **is_english).count();
        units.0.insert(String::new(), 2 * english > units.0.len());
        units
    }

    /// Records the unit of a length from its key, or from its own text.
    pub fn note(&mut self, form: &Form, key: &str, value: &Value) {
        let key = without_items(key);
        let Some((field, _)) = form.find(&key) else { return };
        let (parent, name) = split(&key);
        if english_twin(&field.key).is_some() {
            let written = value.as_str().and_then(|text| measure(text, &field.key));
            let is_english =
                written.map_or(name != field.key, |Measure { is_english, .. }| is_english);
            self.0.insert(join(parent, &field.key), is_english);
        }
    }

    pub fn is_english(&self, key: &str) -> bool {
        let key = without_items(key);
        let mut outward =
            std::iter::successors(Some(&*key), |key| (!key.is_empty()).then(|| split(key).0));
        outward.find_map(|key| self.0.get(key).copied()).unwrap_or_default()
    }

    /// The key as the user has it, and the size of its unit in the field's own.
    pub fn spelling(&self, key: &str) -> (String, f64) {
        let (parent, name) = split(key);
        match english_twin(name).filter(|_| self.is_english(key)) {
            Some((twin, size)) => (join(parent, twin), size),
            None => (key.to_owned(), 1.0),
        }
    }

    /// Those within one table.
    pub fn within(&self, table: &str) -> Self {
        let prefix = format!("{table}.");
        let own = self.0.iter().filter_map(|(key, is_english)| {
            Some((key.strip_prefix(&prefix)?.to_owned(), *is_english))
        });
        Self(Self::all(self.is_english(table)).0.into_iter().chain(own).collect())
    }

    /// Takes those of one table from another study.
    pub fn adopt(&mut self, table: &str, own: &Self) {
        self.0.retain(|key, _| key.split('.').next() != Some(table));
        self.0.insert(table.to_owned(), own.is_english(""));
        let keyed = own.0.iter().filter(|(key, _)| !key.is_empty());
        self.0.extend(keyed.map(|(key, is_english)| (join(table, key), *is_english)));
    }
}

/// Brings a number, or each of a list, to the unit of the field `key`: a bare one from a unit of
/// this size, and text such as `1000 ft` from its own.
pub fn to_own_unit(value: &mut Value, key: &str, size: f64) {
    let converted = match &mut *value {
        Value::Array(items) => return items.iter_mut().for_each(|one| to_own_unit(one, key, size)),
        Value::String(text) => measure(text, key).map(|measure| measure.value),
        Value::Number(number) if size != 1.0 => number.as_f64().map(|number| number * size),
        _ => None,
    };
    if let Some(number) = converted {
        *value = Value::from(tidy(number));
    }
}

/// A number, or each of a list, in a unit of this size.
pub fn in_unit(value: &Value, size: f64) -> Value {
    match (value, value.as_f64()) {
        (Value::Array(items), _) => items.iter().map(|item| in_unit(item, size)).collect(),
        (_, Some(number)) if size != 1.0 => Value::from(tidy(number / size)),
        _ => value.clone(),
    }
}
