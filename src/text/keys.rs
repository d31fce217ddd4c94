//! Dotted keys into a tree of values, such as `phases.2.height_m`. Items count from 1.

use serde_json::{Map, Value};

pub fn join(parent: &str, part: impl std::fmt::Display) -> String {
    if parent.is_empty() { part.to_string() } else { format!("{parent}.{part}") }
}

/// A key's parent, empty at the top, and its last part.
pub fn split(key: &str) -> (&str, &str) {
    key.rsplit_once('.').unwrap_or(("", key))
}

/// The index of the item that a part of a key names.
pub fn item_index(part: &str) -> Option<usize> {
    part.parse::<usize>().ok()?.checked_sub(1)
}

pub fn get<'a>(root: &'a Value, key: &str) -> Option<&'a Value> {
    key.split('.').try_fold(root, |value, part| match value {
        Value::Array(items) => items.get(item_index(part)?),
        _ => value.get(part),
    })
}

/// Stores a value, making the tables and list items on the way to it.
pub fn put(root: &mut Value, key: &str, new: Value) {
    let place = key.split('.').fold(root, |value, part| {
        if let Some(index) = item_index(part) {
            let mut items = if let Value::Array(items) = value.take() { items } else { Vec::new() };
            items.resize(items.len().max(index + 1), Value::Null);
            *value = Value::Array(items);
            return &mut value[index];
        }
        if !value.is_object() {
            *value = Value::Object(Map::new());
        }
        &mut value[part]
    });
    *place = new;
}

/// Every single value of a tree with its key, in order.
pub fn flatten(root: &Value) -> Vec<(String, &Value)> {
    fn walk<'a>(key: String, value: &'a Value, found: &mut Vec<(String, &'a Value)>) {
        match value {
            Value::Object(table) => {
                table.iter().for_each(|(part, item)| walk(join(&key, part), item, found))
            }
            Value::Array(items) => {
                items.iter().zip(1..).for_each(|(item, at)| walk(join(&key, at), item, found))
            }
            _ => found.push((key, value)),
        }
    }
    let mut found = Vec::new();
    walk(String::new(), root, &mut found);
    found
}

/// Drops the keys that hold nothing: nulls, empty lists and empty tables.
pub fn prune(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(prune),
        Value::Object(table) => table.retain(|_, item| {
            prune(item);
            let empty = item.as_array().is_some_and(Vec::is_empty)
                || item.as_object().is_some_and(Map::is_empty);
            !(item.is_null() || empty)
        }),
        _ => {}
    }
}

/// A key without the numbers of its items, as it stands for them all.
pub fn without_items(key: &str) -> String {
    key.split('.').filter(|part| item_index(part).is_none()).collect::<Vec<_>>().join(".")
}

/// Whether a key is that of a value, or of something within it.
pub fn is_within(key: &str, outer: &str) -> bool {
    key.strip_prefix(outer).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

/// Whether two trees hold the same, but for the noise of converting a unit.
pub fn same(one: &Value, other: &Value) -> bool {
    match (one, other) {
        (Value::Array(one), Value::Array(other)) => {
            one.len() == other.len() && one.iter().zip(other).all(|(a, b)| same(a, b))
        }
        (Value::Object(a), Value::Object(b)) => {
            let only_in_other = b.keys().filter(|key| !a.contains_key(*key));
            a.keys().chain(only_in_other).all(|key| same(&one[key], &other[key]))
        }
        _ => match one.as_f64().zip(other.as_f64()) {
            Some((a, b)) => (a - b).abs() <= 1e-12 * a.abs(),
            None => one == other,
        },
    }
}
