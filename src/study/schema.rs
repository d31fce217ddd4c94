//! The studies' inputs for editors and for readers: a JSON Schema, and the manual's tables.

use serde_json::{Map, Value, json};

use super::fields::{FROM_EXAMPLE, Field, Form, TITLE, UNLIMITED};
use super::kind::Kind;
use crate::base::units::{english_twin, unit_of};
use crate::text::keys::join;
use crate::text::toml::inline;

/// A JSON Schema for the files of these studies.
pub fn json_schema(kinds: &[&Kind]) -> Value {
    let of_study = |kind: &&Kind| {
        let mut schema = of_form(kind.form(), 1.0);
        schema["properties"]["study"] = json!({ "const": kind.about.name });
        json!({ "if": { "properties": { "study": { "const": kind.about.name } } }, "then": schema })
    };
    let names: Vec<&str> = kinds.iter().map(|kind| kind.about.name).collect();
    json!({
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "A flashover study file",
        "type": "object",
        "required": ["study"],
        "properties": { "study": { "description": "The kind of study.", "enum": names } },
        "allOf": kinds.iter().map(of_study).collect::<Vec<_>>(),
    })
}

/// `size` is that of the key's unit in the field's.
fn of_form(form: &Form, size: f64) -> Value {
    match form {
        Form::Number { least, most, whole } => {
            json!({ "type": if *whole { "integer" } else { "number" }, "minimum": least / size, "maximum": most / size })
        }
        Form::Flag => json!({ "type": "boolean" }),
        Form::Text => json!({ "type": "string" }),
        Form::Choice(choices) => json!({ "enum": choices }),
        Form::List { item, least, most } => {
            let mut list =
                json!({ "type": "array", "items": of_form(item, size), "minItems": least });
            if *most != UNLIMITED {
                list["maxItems"] = json!(most);
            }
            let may_be_single = matches!(**item, Form::Number { .. } | Form::Text) && *least <= 1;
            if may_be_single { json!({ "anyOf": [list, of_form(item, size)] }) } else { list }
        }
        Form::Table(fields) => {
            let spellings = |field: &Field| {
                std::iter::once((field.key.clone(), 1.0)).chain(english_twin(&field.key))
            };
            let properties = fields.iter().flat_map(|field| {
                spellings(field).map(move |(key, size)| (key, of_field(field, size)))
            });
            let required = fields.iter().filter(|field| field.required).map(|field| json!({ "oneOf": spellings(field).map(|(key, _)| json!({ "required": [key] })).collect::<Vec<_>>() }));
            // `true` keeps the list from being empty, which a schema may not be.
            json!({ "type": "object", "properties": properties.collect::<Map<_, _>>(), "additionalProperties": false, "allOf": required.chain([json!(true)]).collect::<Vec<_>>() })
        }
    }
}

fn of_field(field: &Field, size: f64) -> Value {
    let mut schema = of_form(&field.form, size);
    if field.is_part {
        drop_required(&mut schema);
    } else if matches!(field.form, Form::Number { .. }) && !unit_of(&field.key).is_empty() {
        // A number may be written with its unit, as "1000 ft".
        schema["type"] = json!([schema["type"], "string"]);
        schema["pattern"] = json!("^ *[-+.0-9]");
    }
    schema["description"] = json!(field.help);
    if let Some(default) = field.default.as_ref().filter(|_| size == 1.0) {
        schema["default"] = default.clone();
    }
    schema
}

/// What a part lacks may come from the others.
fn drop_required(schema: &mut Value) {
    if let Some(table) = schema.as_object_mut() {
        table.shift_remove("allOf");
        table.values_mut().for_each(drop_required);
    }
}

/// A Markdown table of each study's inputs.
pub fn field_tables(kinds: &[&Kind]) -> String {
    let table = |kind: &&Kind| {
        let mut text = format!(
            "## {}\n\n| key | default | allowed | meaning |\n|---|---|---|---|\n",
            kind.about.name
        );
        add_rows(kind.form(), "", &mut text);
        text
    };
    kinds.iter().map(table).collect::<Vec<_>>().join("\n")
}

fn add_rows(table: &Form, parent: &str, text: &mut String) {
    // What any study may have is told once, with the study that holds them all.
    let holds_all = table.fields().iter().any(|field| field.is_part);
    let is_common =
        |field: &Field| parent.is_empty() && [TITLE, FROM_EXAMPLE].contains(&&*field.key);
    for field in table.fields().iter().filter(|field| holds_all || !is_common(field)) {
        let key = join(parent, &field.key);
        let stated = field.default.as_ref().filter(|value| !value.is_object() && !value.is_array());
        let default = stated.map_or(if field.required { "needed" } else { "" }.to_owned(), inline);
        *text += &format!(
            "| `{key}` | {default} | {} | {} |\n",
            field.form.allowed(&field.key),
            field.help
        );
        match &field.form {
            Form::List { item, .. } => add_rows(item, &join(&key, "N"), text),
            // A whole study within another has its own table.
            table if field.of_study.is_none() => add_rows(table, &key, text),
            _ => {}
        }
    }
}
