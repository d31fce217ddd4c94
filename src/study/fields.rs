//! A study's inputs as data: names, help, defaults and ranges, taken from its input type.

use schemars::JsonSchema;
use schemars::generate::SchemaSettings;
use serde_json::{Value, json};

use crate::base::units::{english_twin, unit_of};
use crate::base::words::{listed, significant};
use crate::text::keys::item_index;

/// A list with no stated limit is bounded by the size of its file.
pub const UNLIMITED: usize = usize::MAX;

#[derive(Clone, Debug)]
pub struct Field {
    pub key: String,
    pub help: String,
    pub required: bool,
    pub default: Option<Value>,
    /// Of the fields of a table that share this name, one at most may be given.
    pub one_of: Option<String>,
    pub form: Form,
    /// The study whose keys it has, where it holds a whole other one.
    pub of_study: Option<String>,
    /// The lists whose items it names by number. It no longer holds once they change.
    pub numbers_items_of: Vec<String>,
    /// What to tell the user when it is cleared for that reason.
    pub when_cleared: String,
}

/// What a value must look like.
#[derive(Clone, Debug)]
pub enum Form {
    Number { least: f64, most: f64, whole: bool },
    Flag,
    Text,
    Choice(Vec<String>),
    List { item: Box<Form>, least: usize, most: usize },
    Table(Vec<Field>),
}

impl Form {
    /// The form of a study with this input type. Every study also has a name.
    pub fn of_study<Input: JsonSchema>() -> Self {
        let settings =
            SchemaSettings::draft2020_12().with(|settings| settings.inline_subschemas = true);
        let mut form =
            Self::from_schema(settings.into_generator().into_root_schema_for::<Input>().as_value());
        if let Self::Table(fields) = &mut form {
            let name = json!({ "type": "string", "description": "A name for the report." });
            fields.insert(0, Field::from_schema("name", &name, &Value::Null));
        }
        form
    }

    fn from_schema(schema: &Value) -> Self {
        if let Some(choices) = schema["enum"].as_array() {
            return Self::Choice(
                choices.iter().filter_map(Value::as_str).map(str::to_owned).collect(),
            );
        }
        // An optional value has the type `[its own, "null"]`.
        let kind = schema["type"].as_str().or(schema["type"][0].as_str()).unwrap_or_default();
        let count = |key: &str| schema[key].as_u64().map(|count| count as usize);
        match kind {
            "number" | "integer" => Self::Number {
                least: schema["minimum"].as_f64().unwrap_or(f64::NEG_INFINITY),
                most: schema["maximum"].as_f64().unwrap_or(f64::INFINITY),
                whole: kind == "integer",
            },
            "boolean" => Self::Flag,
            "array" => Self::List {
                item: Box::new(Self::from_schema(&schema["items"])),
                least: count("minItems").unwrap_or(0),
                most: count("maxItems").unwrap_or(UNLIMITED),
            },
            "object" => {
                let properties = schema["properties"].as_object().into_iter().flatten();
                Self::Table(
                    properties
                        .map(|(key, property)| Field::from_schema(key, property, schema))
                        .collect(),
                )
            }
            _ => Self::Text,
        }
    }

    pub fn fields(&self) -> &[Field] {
        if let Self::Table(fields) = self { fields } else { &[] }
    }

    pub fn field(&self, key: &str) -> Option<&Field> {
        self.fields().iter().find(|field| field.key == key)
    }

    /// The field that a key means, and the factor from the key's unit to the field's: a length
    /// may be given in feet or inches.
    pub fn field_or_twin(&self, key: &str) -> Option<(&Field, f64)> {
        self.field(key).map(|field| (field, 1.0)).or_else(|| {
            self.fields().iter().find_map(|field| {
                english_twin(&field.key)
                    .filter(|(twin, _)| twin == key)
                    .map(|(_, size)| (field, size))
            })
        })
    }

    /// The last field on the way to a dotted key, and the form of the value at that key.
    pub fn find(&self, key: &str) -> Option<(&Field, &Self)> {
        let (mut field, mut form) = (None, self);
        for part in key.split('.') {
            if let Self::List { item, .. } = form {
                form = item;
                if item_index(part).is_some() {
                    continue;
                }
            }
            let (found, _) = form.field_or_twin(part)?;
            (field, form) = (Some(found), &found.form);
        }
        Some((field?, form))
    }

    /// What is allowed, in words, for the value with this key.
    pub fn allowed(&self, key: &str) -> String {
        match self {
            Self::Number { least, most, whole } => {
                let (least, most) = (significant(*least, 6), significant(*most, 6));
                let kind = if *whole { "a whole number" } else { "a number" };
                format!("{kind} from {least} to {most} {}", unit_of(key)).trim_end().to_owned()
            }
            Self::Flag => "true or false".to_owned(),
            Self::Text => "text".to_owned(),
            Self::Choice(choices) => listed(choices, "or"),
            Self::Table(_) => "a table".to_owned(),
            Self::List { item, least, most } => {
                let count = match (*least, *most) {
                    (0, UNLIMITED) => String::new(),
                    (least, UNLIMITED) => format!(" of at least {least}"),
                    (0, most) => format!(" of up to {most}"),
                    (least, most) if least == most => format!(" of {most}"),
                    (least, most) => format!(" of {least} to {most}"),
                };
                format!("a list{count}, each {}", item.allowed(key))
            }
        }
    }
}

impl Field {
    fn from_schema(key: &str, property: &Value, table: &Value) -> Self {
        let default = property.get("default").filter(|default| !default.is_null()).cloned();
        let listed_as_required =
            table["required"].as_array().is_some_and(|keys| keys.iter().any(|other| other == key));
        Self {
            key: key.to_owned(),
            help: property["description"].as_str().unwrap_or_default().replace('\n', " "),
            required: listed_as_required && default.is_none(),
            default,
            one_of: property["x-one-of"].as_str().map(str::to_owned),
            form: Form::from_schema(property),
            of_study: property["x-study"].as_str().map(str::to_owned),
            numbers_items_of: serde_json::from_value(property["x-numbers-items-of"].clone())
                .unwrap_or_default(),
            when_cleared: property["x-when-cleared"].as_str().unwrap_or_default().to_owned(),
        }
    }

    /// Whether only one of the two fields may be given.
    pub fn is_rival_of(&self, other: &Self) -> bool {
        self.one_of.is_some() && self.one_of == other.one_of && self.key != other.key
    }
}
