//! Writes a study as TOML: into the text that it came from, where there is one.

mod rewrite;

use std::path::Path;

use serde_json::{Map, Value, json};

use super::Study;
use super::check::normalise;
use super::fields::Form;
use super::units::{Units, in_unit};
use crate::text::files::folder_of;
use crate::text::keys::{join, same, split};
use crate::text::toml;

const BYTE_ORDER_MARK: &str = "\u{feff}";

/// A study file as it was read.
#[derive(Debug)]
pub struct Source {
    pub bytes: Vec<u8>,
    /// Decoded, with plain line ends.
    pub text: String,
}

impl Study {
    /// The text of a study file with these inputs. A study that was read from TOML keeps its
    /// comments, order and units.
    pub fn to_toml(&self) -> String {
        self.in_source().unwrap_or_else(|| {
            let values = as_written(self.kind.form(), "", &self.values, &self.origin.units);
            toml::write(&json!({ "study": self.kind.about.name })) + &toml::write(&values)
        })
    }

    /// The bytes of a study file at this path, from which it still finds the files that it names.
    pub(crate) fn to_file(&self, path: &Path) -> Vec<u8> {
        let mut moved = self.clone();
        moved.move_to(folder_of(path));
        let text = moved.to_toml();
        let Some(source) = &self.origin.source else { return text.into_bytes() };
        if text == source.text {
            return source.bytes.clone();
        }
        let has_mark = source.bytes.starts_with(BYTE_ORDER_MARK.as_bytes());
        let line_end = if source.bytes.contains(&b'\r') { "\r\n" } else { "\n" };
        let text = text.replace("\r\n", "\n").replace('\n', line_end);
        [if has_mark { BYTE_ORDER_MARK } else { "" }, &text].concat().into_bytes()
    }

    /// The source with the changes made in it, provided that it reads back as this study.
    fn in_source(&self) -> Option<String> {
        let (form, source) = (self.kind.form(), &self.origin.source.as_ref()?.text);
        let values_of = |text: &str| {
            let (mut values, _) = toml::parse(text).ok()?;
            values.as_object_mut()?.shift_remove("study");
            normalise(form, &mut values);
            Some(values)
        };
        let old = values_of(source)?;
        if same(&old, &self.values) {
            return Some(source.clone());
        }
        let text = rewrite::document(source, form, &old, &self.values, &self.origin.units)?;
        let plain = |values: &Value| as_written(form, "", values, &Units::default());
        same(&plain(&values_of(&text)?), &plain(&self.values)).then_some(text)
    }
}

fn holds_nothing(value: &Value) -> bool {
    value.is_null() || *value == json!([]) || *value == json!({})
}

/// The value at a key as a new file has it: in the order of its fields and in the user's units.
fn as_written(form: &Form, key: &str, value: &Value, units: &Units) -> Value {
    match (form, value) {
        (Form::List { item, .. }, Value::Array(items)) => {
            items.iter().map(|one| as_written(item, key, one, units)).collect()
        }
        (Form::Table(fields), Value::Object(table)) => {
            let mut written = Map::new();
            for field in fields.iter().filter(|field| table.contains_key(&field.key)) {
                let own = join(key, &field.key);
                let item = as_written(&field.form, &own, &table[&field.key], units);
                // An empty part is one that takes everything from the others.
                if field.is_part || !holds_nothing(&item) {
                    written.insert(split(&units.spelling(&own).0).1.to_owned(), item);
                }
            }
            let unknown = table.iter().filter(|(key, _)| form.field(key).is_none());
            written.extend(unknown.map(|(key, item)| (key.clone(), item.clone())));
            Value::Object(written)
        }
        _ => in_unit(value, units.spelling(key).1),
    }
}
