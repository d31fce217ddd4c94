//! Makes a study's changes in the text of its file, and leaves all else as it stands.

use std::ops::Range;

use serde_json::Value;
use toml_edit::{Array, ArrayOfTables, DocumentMut, Item, RawString, Table, TableLike};

use super::{as_written, holds_nothing};
use crate::base::units::{english_twin, unit_of};
use crate::study::fields::Form;
use crate::study::units::{Units, in_unit};
use crate::text::keys::{join, same, split};
use crate::text::toml::inline;

/// `old` holds the values that the text has.
pub fn document(
    text: &str,
    form: &Form,
    old: &Value,
    new: &Value,
    units: &Units,
) -> Option<String> {
    let mut document: DocumentMut = text.parse().ok()?;
    let change = Change { form, key: String::new(), spelled: String::new(), old, new, units };
    change.in_table(document.as_table_mut(), false)?;
    Some(document.to_string())
}

/// A value that is no longer what the file has.
struct Change<'a> {
    form: &'a Form,
    key: String,
    /// The last part of its key in the file, which may be in feet.
    spelled: String,
    old: &'a Value,
    new: &'a Value,
    units: &'a Units,
}

/// The file's own spelling of a key.
fn spelling_in(table: &dyn TableLike, key: &str) -> Option<String> {
    let twin = english_twin(key).map(|(twin, _)| twin).unwrap_or_default();
    let is_it = |name: &&str| name.eq_ignore_ascii_case(key) || name.eq_ignore_ascii_case(&twin);
    table.iter().map(|(name, _)| name).find(is_it).map(str::to_owned)
}

/// A list of tables gets a line for each, unless it must stay on one.
fn new_value(value: &Value, is_inline: bool) -> Option<toml_edit::Value> {
    let text = match value.as_array() {
        Some(items) if !is_inline && items.iter().any(Value::is_object) => {
            let rows: Vec<String> = items.iter().map(inline).collect();
            format!("[\n  {},\n]", rows.join(",\n  "))
        }
        _ => inline(value),
    };
    text.parse().ok()
}

fn new_table(value: &Value) -> Option<Table> {
    value.as_object()?.iter().map(|(key, item)| Some((key, new_item(item, false)?))).collect()
}

fn new_item(value: &Value, is_inline: bool) -> Option<Item> {
    match value.is_object() && !is_inline {
        true => new_table(value).map(Item::Table),
        false => new_value(value, is_inline).map(Item::Value),
    }
}

impl Change<'_> {
    fn written(&self) -> Value {
        as_written(self.form, &self.key, self.new, self.units)
    }

    fn in_table(&self, table: &mut dyn TableLike, is_inline: bool) -> Option<()> {
        for gone in self.old.as_object()?.keys().filter(|key| self.new[key].is_null()) {
            table.remove(&spelling_in(table, gone)?);
        }
        for (name, new) in self.new.as_object()? {
            let old = &self.old[name];
            if new.is_null() || same(old, new) {
                continue;
            }
            let (field, key) = (self.form.field(name)?, join(&self.key, name));
            let in_file = spelling_in(table, name);
            let usual = || split(&self.units.spelling(&key).0).1.to_owned();
            let spelled = in_file.unwrap_or_else(usual);
            let change = Change { form: &field.form, key, spelled, old, new, units: self.units };
            match table.get_mut(&change.spelled) {
                Some(item) => change.in_item(item)?,
                None if holds_nothing(new) && !field.is_part => {}
                None => {
                    drop(table.insert(&change.spelled, new_item(&change.written(), is_inline)?))
                }
            }
        }
        Some(())
    }

    fn in_item(&self, item: &mut Item) -> Option<()> {
        match item {
            Item::Table(table) => {
                let is_dotted = table.is_dotted();
                self.in_table(table, is_dotted)
            }
            Item::ArrayOfTables(tables) => self.in_tables(tables),
            Item::Value(value) => self.in_value(value),
            Item::None => None,
        }
    }

    fn in_value(&self, value: &mut toml_edit::Value) -> Option<()> {
        match value {
            toml_edit::Value::InlineTable(table) if self.new.is_object() => {
                let keys =
                    |value: &Value| Some(value.as_object()?.keys().cloned().collect::<Vec<_>>());
                self.in_table(table, true)?;
                if keys(self.old) != keys(self.new) && !table.to_string().contains('\n') {
                    table.fmt();
                }
            }
            toml_edit::Value::Array(array) if self.new.is_array() => self.in_array(array)?,
            _ => {
                let decor = value.decor().clone();
                *value = new_value(&self.under_its_key(), true)?;
                *value.decor_mut() = decor;
            }
        }
        Some(())
    }

    /// A length keeps its key, and says its unit where the user's is another than the key's.
    fn under_its_key(&self) -> Value {
        let (wanted, size) = self.units.spelling(&self.key);
        let with_unit = |number: &Value| {
            Value::from(format!("{} {}", inline(&in_unit(number, size)), unit_of(&wanted)))
        };
        match self.new {
            _ if self.spelled.eq_ignore_ascii_case(split(&wanted).1) => self.written(),
            _ if english_twin(split(&self.key).1).is_none() => self.written(),
            Value::Array(numbers) => numbers.iter().map(with_unit).collect(),
            number => with_unit(number),
        }
    }

    fn of_item(&self, index: usize) -> Option<Change<'_>> {
        let Form::List { item, .. } = self.form else { return None };
        let (key, spelled) = (self.key.clone(), self.spelled.clone());
        let (old, new) = (&self.old[index], &self.new[index]);
        Some(Change { form: item, key, spelled, old, new, units: self.units })
    }

    /// Of a list, between the items that stay at both ends.
    fn differences(&self) -> Option<Differences> {
        let (old, new) = (self.old.as_array()?, self.new.as_array()?);
        let shared = old.len().min(new.len());
        let start = old.iter().zip(new).take_while(|(a, b)| same(a, b)).count();
        let from_end = old.iter().rev().zip(new.iter().rev()).take(shared - start);
        let tail = from_end.take_while(|(a, b)| same(a, b)).count();
        let end = shared - tail;
        Some(Differences {
            changed: (start..end).filter(|&at| !same(&old[at], &new[at])).collect(),
            removed: end..old.len() - tail,
            added: end..new.len() - tail,
        })
    }

    fn in_tables(&self, tables: &mut ArrayOfTables) -> Option<()> {
        let differences = self.differences()?;
        for index in differences.changed {
            self.of_item(index)?.in_table(tables.get_mut(index)?, false)?;
        }
        differences.removed.rev().for_each(|index| drop(tables.remove(index)));
        for index in differences.added {
            tables.insert(index, new_table(&self.of_item(index)?.written())?);
        }
        Some(())
    }

    fn in_array(&self, array: &mut Array) -> Option<()> {
        let differences = self.differences()?;
        let is_resized = !differences.removed.is_empty() || !differences.added.is_empty();
        let has_lines = (0..=array.len()).any(|index| gap_before(array, index).contains('\n'));
        for index in differences.changed {
            self.of_item(index)?.in_value(array.get_mut(index)?)?;
        }
        // The comment at the end of an item's line is held by the gap before the next.
        for index in differences.removed.rev() {
            let before = gap_before(array, index);
            array.remove(index);
            let after = gap_before(array, index);
            set_gap_before(array, index, [at_line_end(&before).0, at_line_end(&after).1].concat());
        }
        for index in differences.added {
            let gap = gap_before(array, index);
            let (comment, rest) = at_line_end(&gap);
            array.insert_formatted(index, new_value(&self.of_item(index)?.under_its_key(), true)?);
            set_gap_before(array, index, format!("{comment}\n  "));
            set_gap_before(array, index + 1, rest.to_owned());
        }
        if is_resized && !has_lines {
            array.fmt();
        }
        Some(())
    }
}

/// Indices in a list.
struct Differences {
    changed: Vec<usize>,
    removed: Range<usize>,
    added: Range<usize>,
}

/// The white space and comments before an item, or after the last.
fn gap_before(array: &Array, index: usize) -> String {
    let gap = array.get(index).map_or(Some(array.trailing()), |item| item.decor().prefix());
    gap.and_then(RawString::as_str).unwrap_or_default().to_owned()
}

fn set_gap_before(array: &mut Array, index: usize, gap: String) {
    match array.get_mut(index) {
        Some(item) => item.decor_mut().set_prefix(gap),
        None => array.set_trailing(gap),
    }
}

/// What ends the line before, and the rest.
fn at_line_end(gap: &str) -> (&str, &str) {
    gap.split_at(gap.find('\n').unwrap_or_default())
}
