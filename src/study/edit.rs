//! Changes one input of a study, by its dotted key.

use serde_json::{Map, Value};

use super::Study;
use super::check::{normalise, suggestion};
use super::examples::touch;
use super::fields::{Form, PART_FILE};
use super::units::to_own_unit;
use crate::base::error::{Error, Result};
use crate::text::keys::{item_index, join, without_items};
use crate::text::toml::{Lines, parse_value};

/// A key as people type it, in any case and with `[2]` for `.2`.
pub fn plain_key(typed: &str) -> String {
    typed.trim().to_lowercase().replace('[', ".").replace(']', "")
}

impl Form {
    /// The value that typed text stands for; `None`, for empty text, takes the input away.
    pub fn typed(&self, text: &str) -> Option<Value> {
        let text = text.trim();
        let number =
            || text.parse::<f64>().ok().filter(|number| number.is_finite()).map(Value::from);
        let parsed = match self {
            Self::Text | Self::Choice(_) => parse_value(text).filter(Value::is_string),
            Self::Flag => parse_value(&text.to_lowercase()),
            Self::Number { .. } => number(),
            Self::List { item, .. } => {
                let listed = || parse_value(text).or_else(|| parse_value(&format!("[{text}]")));
                // Items with their units, such as `100 ft, 200 ft`; but `1,000 ft` is one.
                let each = || {
                    text.trim_matches(['[', ']']).split(", ").map(|one| item.typed(one)).collect()
                };
                number()
                    .or_else(listed)
                    .or_else(|| (item.is_single() && text.contains(", ")).then(each)?)
            }
            Self::Table(_) => parse_value(text),
        };
        (!text.is_empty()).then(|| parsed.unwrap_or_else(|| Value::from(text)))
    }

    /// For a list typed as `12,5`, which half the world would read as one number.
    pub fn doubt_about_comma(&self, text: &str) -> Option<String> {
        let is_digits =
            |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
        let (first, second) = text.trim().split_once(',').filter(|(first, second)| {
            is_digits(first.trim_start_matches('-')) && is_digits(second)
        })?;
        let takes_one = matches!(self, Self::List { item, least: ..=1, .. } if matches!(**item, Self::Number { .. }));
        let one = if second.len() == 3 {
            format!("{first}.{second} or {first}{second}")
        } else {
            format!("{first}.{second}")
        };
        takes_one.then(|| format!("Write {one} for one value, or [{first}, {second}] for two."))
    }
}

impl Study {
    /// Changes an input, as `--set KEY=VALUE` does.
    ///
    /// Keys are dotted (`tower.height_m`), and items count from 1 (`phases.2.height_m`). A key
    /// through a list (`phases.insulation_m`) sets every item. The value is written as in a study
    /// file, though text needs no quotes; an empty one takes the input away.
    ///
    /// # Errors
    ///
    /// Where the study has no such key. The value itself is checked by [`Study::run`].
    pub fn set(&mut self, key: &str, value: &str) -> std::result::Result<(), Error> {
        let key = plain_key(key);
        let form = self.kind.form().find(&key).map_or(&Form::Text, |(_, form)| form);
        let value = form.typed(value);
        self.put(&key, value.clone())?;
        value.inspect(|value| self.origin.units.note(self.kind.form(), &key, value));
        Ok(())
    }

    /// Stores a value at a plain key, or takes the input away.
    pub(crate) fn put(&mut self, key: &str, value: Option<Value>) -> Result<()> {
        (self.kind.before_edit)(self, key)?;
        self.origin.carried.retain(|fact| fact.key != key && without_items(&fact.key) != key);
        let parts: Vec<&str> = key.split('.').collect();
        let mut edit = Edit { key, lines: &mut self.origin.lines };
        edit.descend(self.kind.form(), &mut self.values, "", &parts, value)
    }
}

struct Edit<'a> {
    key: &'a str,
    lines: &'a mut Lines,
}

impl Edit<'_> {
    /// `place` holds the value with the key `at`; `parts` lead on from there.
    fn descend(
        &mut self,
        form: &Form,
        place: &mut Value,
        at: &str,
        parts: &[&str],
        new: Option<Value>,
    ) -> Result<()> {
        match (form, parts) {
            (Form::Table(_), [part, rest @ ..]) => self.in_table(form, place, at, part, rest, new),
            (Form::List { item, .. }, [_, ..]) => self.in_list(item, place, at, parts, new),
            (_, [_, ..]) => {
                Err(Error::at(self.key, format!("unknown key; {at} is a single value")))
            }
            // One number for a list of numbers sets them all.
            (Form::List { item, .. }, [])
                if new.as_ref().is_some_and(Value::is_number) && place.get(0).is_some() =>
            {
                self.in_list(item, place, at, parts, new)
            }
            (_, []) => {
                *place = new.unwrap_or_default();
                normalise(form, place);
                self.lines.set(at, None);
                Ok(())
            }
        }
    }

    fn in_table(
        &mut self,
        form: &Form,
        place: &mut Value,
        at: &str,
        part: &str,
        rest: &[&str],
        mut new: Option<Value>,
    ) -> Result<()> {
        let Some((field, size)) = form.field_or_twin(part) else {
            return Err(Error::at(
                self.key,
                format!("unknown key; did you mean {}?", join(at, suggestion(form, part))),
            ));
        };
        if let Some(new) = new.as_mut().filter(|_| field.form.is_numeric()) {
            to_own_unit(new, &field.key, size);
        }
        let mut inner = place.get(&field.key).cloned().unwrap_or_default();
        let is_given = new.is_some();
        if field.is_part && rest == [PART_FILE] && is_given {
            inner = Value::Null;
        }
        self.descend(&field.form, &mut inner, &join(at, &field.key), rest, new)?;
        if !place.is_object() && is_given {
            *place = Value::Object(Map::new());
        }
        touch(place, &[&[part], rest].concat());
        let Some(table) = place.as_object_mut() else { return Ok(()) };
        if inner.is_null() || (!field.is_part && inner.as_object().is_some_and(Map::is_empty)) {
            table.shift_remove(&field.key);
        } else {
            table.insert(field.key.clone(), inner);
            table.retain(|key, _| !form.field(key).is_some_and(|other| other.is_rival_of(field)));
        }
        Ok(())
    }

    fn in_list(
        &mut self,
        item: &Form,
        place: &mut Value,
        at: &str,
        parts: &[&str],
        new: Option<Value>,
    ) -> Result<()> {
        let count = place.as_array().map_or(0, Vec::len);
        let numbered = parts.first().filter(|part| part.starts_with(|c: char| c.is_ascii_digit()));
        let (indices, rest) = match numbered.map(|part| item_index(part)) {
            None if count > 0 => (0..count, parts),
            Some(Some(index)) if index < count => (index..index + 1, &parts[1..]),
            _ => {
                return Err(Error::at(
                    self.key,
                    format!("no such item; {at} has {count}, counted from 1"),
                ));
            }
        };
        for index in indices {
            self.descend(item, &mut place[index], &join(at, index + 1), rest, new.clone())?;
        }
        if let Some(items) = place.as_array_mut() {
            items.retain(|item| !item.is_null());
        }
        Ok(())
    }
}
