//! The inputs that still hold an example's value. A study lists them itself, so that the warning
//! outlives saving.

use serde_json::Value;

use super::Study;
use super::fields::{FROM_EXAMPLE, Form};
use crate::base::units::english_twin;
use crate::base::words::first_few;
use crate::text::keys::{get, is_within, item_index, join, split};

/// Whether a key as it is set, perhaps through a list or in feet, reaches this input.
fn reaches(key: &[&str], input: &[&str]) -> bool {
    let is_twin = |part: &str, own: &str| english_twin(own).is_some_and(|(twin, _)| twin == part);
    match (key, input) {
        ([], _) => true,
        // One number of a list leaves the others as they were.
        (_, []) => false,
        ([part, rest @ ..], [own, inner @ ..]) if part == own || is_twin(part, own) => {
            reaches(rest, inner)
        }
        ([part, ..], [own, inner @ ..]) => {
            item_index(own).is_some() && item_index(part).is_none() && reaches(key, inner)
        }
    }
}

/// Changes or drops each key that a study's table lists.
fn change_list(table: &mut Value, change: impl Fn(&str) -> Option<String>) {
    let Some(listed) = table.get(FROM_EXAMPLE).and_then(Value::as_array) else { return };
    let kept: Vec<String> = listed.iter().filter_map(|key| change(key.as_str()?)).collect();
    match table.as_object_mut() {
        Some(table) if kept.is_empty() => drop(table.shift_remove(FROM_EXAMPLE)),
        _ => table[FROM_EXAMPLE] = Value::from(kept),
    }
}

/// Takes the inputs that a key reaches off the list of a study's table.
pub fn touch(table: &mut Value, key: &[&str]) {
    change_list(table, |input| {
        (!reaches(key, &input.split('.').collect::<Vec<_>>())).then(|| input.to_owned())
    });
}

/// The keys of the figures and choices within a value. A list of numbers counts as one, unless it
/// is a point of a curve.
fn figures(form: &Form, key: &str, value: &Value) -> Vec<String> {
    match (form, value) {
        (Form::Table(fields), _) => {
            let given = fields.iter().filter_map(|field| Some((field, value.get(&field.key)?)));
            given
                .flat_map(|(field, one)| figures(&field.form, &join(key, &field.key), one))
                .collect()
        }
        (Form::List { item, .. }, Value::Array(items)) if !item.is_single() => {
            items.iter().zip(1..).flat_map(|(one, at)| figures(item, &join(key, at), one)).collect()
        }
        _ if form.is_textual() => Vec::new(),
        (Form::List { .. }, Value::Array(items)) if item_index(split(key).1).is_some() => {
            (1..=items.len()).map(|place| join(key, place)).collect()
        }
        _ => vec![key.to_owned()],
    }
}

impl Study {
    /// Lists every figure and choice as an example's.
    pub(crate) fn mark_as_example(&mut self) {
        self.values[FROM_EXAMPLE] = Value::from(figures(self.kind.form(), "", &self.values));
    }

    pub(crate) fn mark(&mut self, key: &str) {
        let keys: Vec<&str> =
            self.example_keys().into_iter().filter(|own| *own != key).chain([key]).collect();
        self.values[FROM_EXAMPLE] = Value::from(keys);
    }

    pub(crate) fn example_keys(&self) -> Vec<&str> {
        let listed = self.values[FROM_EXAMPLE].as_array().into_iter().flatten();
        listed.filter_map(Value::as_str).filter(|key| get(&self.values, key).is_some()).collect()
    }

    /// Whether there are figures at or within a key, and all are an example's.
    pub(crate) fn is_example(&self, key: &str) -> bool {
        let form = self.kind.form().find(key).map(|(_, form)| form);
        let own = form.zip(get(&self.values, key)).map(|(form, value)| figures(form, key, value));
        let listed = self.example_keys();
        own.is_some_and(|own| !own.is_empty() && own.iter().all(|key| listed.contains(&&**key)))
    }

    /// Takes the value at a key as the user's own.
    pub(crate) fn confirm(&mut self, key: &str) {
        touch(&mut self.values, &key.split('.').collect::<Vec<_>>());
    }

    /// Follows the items of a list to their new indices; `None` is for one that has gone.
    pub(crate) fn renumber_examples(&mut self, list: &str, moved: impl Fn(usize) -> Option<usize>) {
        change_list(&mut self.values, |key| {
            let Some(within) = key.get(list.len() + 1..).filter(|_| is_within(key, list)) else {
                return Some(key.to_owned());
            };
            let (number, rest) = within.split_at(within.find('.').unwrap_or(within.len()));
            Some(format!("{list}.{}{rest}", moved(item_index(number)?)? + 1))
        });
    }

    pub(super) fn example_warning(&self) -> Option<String> {
        let keys = Some(self.example_keys()).filter(|keys| !keys.is_empty())?;
        let mut names: Vec<String> = Vec::new();
        for key in keys {
            // A list of which nothing has been touched is named once.
            let list = key
                .split('.')
                .take_while(|part| item_index(part).is_none())
                .collect::<Vec<_>>()
                .join(".");
            let name =
                if names.contains(&list) || self.is_example(&list) { list } else { key.to_owned() };
            if !names.contains(&name) {
                names.push(name);
            }
        }
        Some(format!(
            "Still the example's values: {}. Type or confirm each, or take it out of {FROM_EXAMPLE} in the file.",
            first_few(names.into_iter())
        ))
    }
}
