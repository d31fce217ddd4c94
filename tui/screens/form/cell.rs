//! One value of a form: what it shows, and where that came from.

use std::collections::{HashMap, HashSet};

use serde_json::{Value, json};

use crate::base::units::unit_of;
use crate::base::words::significant;
use crate::studies::project::FROM_PROJECT;
use crate::study::Study;
use crate::study::fields::{Field, Form};
use crate::study::units::in_unit;
use crate::text::keys::get;
use crate::text::toml::inline;
use crate::tui::workspace::Outlook;

#[derive(Clone, Debug, PartialEq)]
pub enum Source {
    Typed,
    /// Typed, in place of this value from that source.
    Hiding(String, String),
    Example,
    /// From a file, a part or the project.
    Carried(String),
    /// A default, or nothing.
    Absent,
}

#[derive(Clone, Debug)]
pub struct Cell {
    pub key: String,
    /// The key in the unit that the cell shows and takes, and that unit's size.
    pub shown_key: String,
    pub size: f64,
    pub unit: String,
    pub label: &'static str,
    pub field: &'static Field,
    pub form: &'static Form,
    /// As it would be typed.
    pub text: String,
    pub source: Source,
}

fn as_typed(value: &Value, size: f64) -> String {
    match in_unit(value, size) {
        Value::String(text) => text,
        Value::Array(items) => {
            let each = items
                .iter()
                .map(|item| if item.is_number() { as_typed(item, 1.0) } else { inline(item) });
            each.collect::<Vec<_>>().join(", ")
        }
        Value::Number(number) => {
            significant(number.as_f64().unwrap_or_default(), if size == 1.0 { 10 } else { 6 })
        }
        other => inline(&other),
    }
}

/// Where a study's values come from, looked up once for all its cells.
pub struct Sources<'a> {
    pub study: &'a Study,
    pub outlook: &'a Outlook,
    examples: HashSet<&'a str>,
    /// By input, the file or part that supplies it; known even while the study cannot run.
    suppliers: HashMap<String, &'a str>,
}

impl<'a> Sources<'a> {
    pub fn new(study: &'a Study, outlook: &'a Outlook) -> Self {
        let mut suppliers = HashMap::new();
        for (place, _) in outlook.study.links() {
            if let Some(name) = outlook.study.text_at(&place.key) {
                suppliers.extend(place.supplied().into_iter().map(|key| (key, name)));
            }
        }
        Self { study, outlook, examples: study.example_keys().into_iter().collect(), suppliers }
    }
}

impl Cell {
    pub fn new(
        field: &'static Field,
        form: &'static Form,
        key: String,
        sources: &Sources<'_>,
    ) -> Self {
        let Sources { study, outlook, .. } = sources;
        let (shown_key, size) = study.origin.units.spelling(&key);
        let carried = outlook.carried.iter().find(|carried| carried.key == key);
        let linked = carried.map(|carried| (significant(carried.linked / size, 4), carried));
        let typed = get(&study.values, &key).filter(|value| !value.is_null());
        let (text, source) = match (typed.map(|value| as_typed(value, size)), linked) {
            (Some(text), _) if sources.examples.contains(&*key) => (text, Source::Example),
            (Some(text), Some((linked, carried))) if carried.warning().is_some() => {
                (text, Source::Hiding(linked, carried.source.clone()))
            }
            (Some(text), _) => (text, Source::Typed),
            (None, Some((linked, carried))) => (linked, Source::Carried(carried.source.clone())),
            (None, None) => Self::untyped(field, &key, size, sources),
        };
        let unit = unit_of(&shown_key);
        Self { key, shown_key, size, unit, label: &field.label, field, form, text, source }
    }

    fn untyped(field: &Field, key: &str, size: f64, sources: &Sources<'_>) -> (String, Source) {
        if let Some(part) = sources.outlook.study.text_at(key) {
            return (part.to_owned(), Source::Carried(FROM_PROJECT.to_owned()));
        }
        match (&field.default, sources.suppliers.get(key).copied()) {
            (_, Some(name)) => (String::new(), Source::Carried(name.to_owned())),
            (default, None) => (
                default.as_ref().map(|value| as_typed(value, size)).unwrap_or_default(),
                Source::Absent,
            ),
        }
    }

    /// What is not the user's own stands in brackets.
    pub fn shown(&self) -> String {
        match self.source {
            Source::Carried(_) | Source::Absent
                if !self.text.is_empty() && self.field.link.is_none() =>
            {
                format!("({})", self.text)
            }
            _ => self.text.clone(),
        }
    }

    pub fn remark(&self) -> String {
        match &self.source {
            Source::Hiding(value, source) => format!("hides {value} of {source}"),
            Source::Example => "example".to_owned(),
            Source::Carried(source) => format!("from {source}"),
            Source::Typed | Source::Absent => String::new(),
        }
    }

    /// The values between which it is switched, where it is not typed.
    pub fn choices(&self) -> Vec<Option<Value>> {
        let values = match self.form {
            Form::Choice(choices) => choices.iter().map(|choice| json!(choice)).collect(),
            Form::Flag => vec![json!(false), json!(true)],
            _ => return Vec::new(),
        };
        let may_be_absent = !self.field.required && self.field.default.is_none();
        values.into_iter().map(Some).chain(may_be_absent.then_some(None)).collect()
    }

    /// What is allowed, in the cell's unit.
    pub fn allowed(&self) -> String {
        match self.form {
            &Form::Number { least, most, whole } => {
                let [least, most] = [least, most].map(|end| significant(end / self.size, 4));
                let kind = if whole { "a whole number" } else { "a number" };
                format!("{kind} from {least} to {most} {}", self.unit).trim_end().to_owned()
            }
            other => other.allowed(&self.key),
        }
    }
}
