//! A study's inputs as data: names, help, defaults and ranges, taken from its input type.

use schemars::JsonSchema;
use schemars::generate::SchemaSettings;
use serde_json::{Value, json};

use crate::base::units::{english_twin, in_words, unit_of};
use crate::base::words::{listed, significant};
use crate::text::keys::item_index;

/// A list with no stated limit is bounded by the size of its file.
pub const UNLIMITED: usize = usize::MAX;

/// The key of a study's title block.
pub const TITLE: &str = "title";
/// The key that lists the inputs that still hold an example's value.
pub const FROM_EXAMPLE: &str = "from_example";
/// The key of a file that stands for a whole part of a project.
pub const PART_FILE: &str = "file";

/// What every study may have.
#[derive(JsonSchema)]
#[expect(dead_code, reason = "only its description is used")]
struct Common {
    /// A name for the report.
    name: Option<String>,
    /// Who the report is for and who signs it. Any study may have one.
    #[schemars(extend("x-rare" = true, "x-label" = "Title block"))]
    title: Option<TitleBlock>,
    /// The keys that still hold an example's value, of which the result warns. The terminal UI
    /// writes it, in any study.
    from_example: Option<Vec<String>>,
}

#[derive(JsonSchema)]
#[expect(dead_code, reason = "only its description is used")]
struct TitleBlock {
    /// Who the work is for.
    client: Option<String>,
    /// Who did it.
    author: Option<String>,
    /// Who checked it.
    checked_by: Option<String>,
    /// Its date, in any form.
    date: Option<String>,
    /// Its revision.
    revision: Option<String>,
}

/// An input. `docs/architecture.md` lists the attributes that set each of these.
#[derive(Clone, Debug)]
pub struct Field {
    pub key: String,
    pub label: String,
    /// The heading that a form sets before it.
    pub group: Option<String>,
    /// Whether a form folds it away while it has no value.
    pub is_rare: bool,
    /// Whether giving it makes a quick study slow.
    pub is_slow: bool,
    /// The study whose file or part it names.
    pub link: Option<String>,
    /// The inputs of its table that that study then supplies.
    pub supplies: Vec<String>,
    /// The shared fact of a project that it takes.
    pub fact: Option<String>,
    /// The inputs of its table without which a project gives it neither a part nor a fact.
    pub needs: Vec<String>,
    /// Whether it is a part of a project, which is checked only once it has what the others give.
    pub is_part: bool,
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

/// What an input type says of its study.
#[derive(Debug)]
pub struct Shape {
    pub form: Form,
    /// Whether it runs fast enough to follow each key.
    pub is_quick: bool,
}

fn schema_of<T: JsonSchema>() -> Value {
    let settings =
        SchemaSettings::draft2020_12().with(|settings| settings.inline_subschemas = true);
    settings.into_generator().into_root_schema_for::<T>().to_value()
}

impl Shape {
    pub fn of<Input: JsonSchema>() -> Self {
        let schema = schema_of::<Input>();
        let [common, own] = [&schema_of::<Common>(), &schema].map(Form::from_schema);
        let form = Form::Table([common.fields(), own.fields()].concat());
        Self { form, is_quick: schema["x-quick"] == true }
    }
}

impl Form {
    /// Whether it is one value: no list and no table.
    pub fn is_single(&self) -> bool {
        !matches!(self, Self::List { .. } | Self::Table(_))
    }

    /// The form of the values within any lists.
    pub fn innermost(&self) -> &Self {
        if let Self::List { item, .. } = self { item.innermost() } else { self }
    }

    pub fn is_textual(&self) -> bool {
        matches!(self.innermost(), Self::Text)
    }

    pub fn is_numeric(&self) -> bool {
        matches!(self.innermost(), Self::Number { .. })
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
        let text = |attribute: &str| property[attribute].as_str().map(str::to_owned);
        let keys = |attribute: &str| {
            serde_json::from_value(property[attribute].clone()).unwrap_or_default()
        };
        Self {
            key: key.to_owned(),
            label: text("x-label").unwrap_or_else(|| in_words(key)),
            group: text("x-group"),
            is_rare: property["x-rare"] == true,
            is_slow: property["x-slow"] == true,
            link: text("x-link"),
            supplies: keys("x-supplies"),
            fact: text("x-fact"),
            needs: keys("x-needs"),
            is_part: false,
            help: property["description"].as_str().unwrap_or_default().replace('\n', " "),
            required: listed_as_required && default.is_none(),
            default,
            one_of: text("x-one-of"),
            form: Form::from_schema(property),
            of_study: text("x-study"),
            numbers_items_of: keys("x-numbers-items-of"),
            when_cleared: text("x-when-cleared").unwrap_or_default(),
        }
    }

    /// The table of a project that holds a study of this form, or names its file.
    pub fn part(study: &str, title: &str, form: &Form) -> Self {
        let described = |key: &str, help: String| {
            Self::from_schema(key, &json!({ "description": help }), &Value::Null)
        };
        let file =
            described(PART_FILE, "The study's own file, in place of all its keys.".to_owned());
        let help = format!("{title}: the keys of that study, or its `{PART_FILE}` alone.");
        Self {
            form: Form::Table([form.fields(), &[file]].concat()),
            of_study: Some(study.to_owned()),
            is_part: true,
            ..described(study, help)
        }
    }

    pub fn names_a_file(&self) -> bool {
        self.link.is_some() || self.key == PART_FILE || self.key.ends_with("_file")
    }

    /// Whether only one of the two fields may be given.
    pub fn is_rival_of(&self, other: &Self) -> bool {
        self.one_of.is_some() && self.one_of == other.one_of && self.key != other.key
    }
}
