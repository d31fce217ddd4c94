//! The rows of a form, from a study's description and its values.

use std::collections::HashSet;

use serde_json::Value;

use crate::study::Study;
use crate::study::fields::{Field, Form};
use crate::text::keys::join;
use crate::text::toml::inline;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Run,
    /// Typed in one line; a list of numbers is one of these.
    Value,
    /// The heading of a table, and whether the study has that table.
    Table(bool),
    /// The heading of a list of tables.
    List,
    /// One of those tables, and whether its fields are shown.
    Item(bool),
}

#[derive(Clone, Debug)]
pub struct Row {
    pub role: Role,
    pub key: String,
    pub depth: usize,
    /// `None` for the row that runs the study.
    pub field: Option<&'static Field>,
    /// As the user gave it.
    pub value: Option<Value>,
}

impl Row {
    /// The value as it is typed.
    pub fn text(&self) -> String {
        self.value.as_ref().map_or_else(String::new, plain)
    }
}

pub fn plain(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(inline).collect::<Vec<_>>().join(", "),
        Value::Object(table) => table
            .iter()
            .map(|(key, item)| format!("{key} {}", plain(item)))
            .collect::<Vec<_>>()
            .join(", "),
        other => other
            .as_f64()
            .map_or_else(|| inline(other), |number| crate::base::words::significant(number, 10)),
    }
}

/// `unfolded` holds the keys of the items whose fields are shown.
pub fn of(study: &Study, unfolded: &HashSet<String>) -> Vec<Row> {
    let mut rows =
        vec![Row { role: Role::Run, key: String::new(), depth: 0, field: None, value: None }];
    add_table(study.kind.form(), &study.values, "", 0, unfolded, &mut rows);
    rows
}

fn add_table(
    form: &'static Form,
    table: &Value,
    parent: &str,
    depth: usize,
    unfolded: &HashSet<String>,
    rows: &mut Vec<Row>,
) {
    for field in form.fields() {
        let (key, value) = (join(parent, &field.key), table.get(&field.key));
        let row = |role: Role, key: &str, depth: usize, value: Option<&Value>| Row {
            role,
            key: key.to_owned(),
            depth,
            field: Some(field),
            value: value.cloned(),
        };
        match &field.form {
            Form::Table(_) => {
                let is_there = value.is_some() || field.required || field.default.is_some();
                rows.push(row(Role::Table(is_there), &key, depth, None));
                if is_there {
                    add_table(
                        &field.form,
                        value.unwrap_or(&Value::Null),
                        &key,
                        depth + 1,
                        unfolded,
                        rows,
                    );
                }
            }
            Form::List { item, .. } if matches!(**item, Form::Table(_)) => {
                rows.push(row(Role::List, &key, depth, None));
                for (one, number) in value.and_then(Value::as_array).into_iter().flatten().zip(1..)
                {
                    let key = join(&key, number);
                    rows.push(row(Role::Item(unfolded.contains(&key)), &key, depth + 1, Some(one)));
                    if unfolded.contains(&key) {
                        add_table(item, one, &key, depth + 2, unfolded, rows);
                    }
                }
            }
            _ => rows.push(row(Role::Value, &key, depth, value)),
        }
    }
}
