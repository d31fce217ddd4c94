//! Writes a study as TOML.

use serde_json::{Map, Value, json};

use super::Study;
use super::fields::Form;
use crate::text::keys::prune;
use crate::text::toml;

impl Study {
    /// The text of a study file with these inputs. Comments of the original file are not kept.
    pub fn to_toml(&self) -> String {
        let mut values = in_field_order(self.kind.form(), &self.values);
        prune(&mut values);
        toml::write(&json!({ "study": self.kind.about.name })) + &toml::write(&values)
    }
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
