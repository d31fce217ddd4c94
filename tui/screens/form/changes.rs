//! What typing, picking and pasting do to a study. A refusal is a sentence for the user.

use serde_json::{Value, json};

use super::cell::Cell;
use crate::base::error::NOT_AN_INPUT;
use crate::base::words::quoted;
use crate::study::Study;
use crate::study::fields::Form;
use crate::text::keys::{get, is_within, item_index, join, put, split};

pub type Outcome = Result<(), String>;

fn items_of(study: &Study, list: &str) -> Vec<Value> {
    get(&study.values, list).and_then(Value::as_array).cloned().unwrap_or_default()
}

/// The first fault of a value by itself. Faults between values are only marked, as mending them
/// may take several changes.
fn own_fault(study: &Study, key: &str) -> Option<String> {
    let faults = study.completed().1.finish().err()?.faults;
    let own = faults
        .into_iter()
        .find(|fault| fault.field().is_some_and(|field| is_within(field, key)))?;
    Some(own.message)
}

/// Stores a value that is in the cell's unit, or takes the cell's away.
pub fn store(study: &mut Study, cell: &Cell, value: Option<Value>) -> Outcome {
    if item_index(split(&cell.key).1).is_some() && value.is_none() {
        return Err("This value is needed; Ctrl-D takes its row away".to_owned());
    }
    let is_given = value.is_some();
    study.put(&cell.shown_key, value).map_err(|error| error.to_string())?;
    if cell.field.link.is_some() && is_given {
        clear_supplied(study, &cell.key);
    }
    own_fault(study, &cell.key)
        .filter(|_| is_given)
        .map_or(Ok(()), |fault| Err(format!("Refused: {fault}")))
}

/// Makes an example's value the user's own.
pub fn confirm(study: &mut Study, cell: &Cell) -> Outcome {
    study.confirm(&cell.key);
    Ok(())
}

/// Takes away the typed figures that the file at this key supplies.
pub fn clear_supplied(study: &mut Study, link: &str) {
    let supplied = study.links().into_iter().filter(|(place, _)| place.key == link);
    supplied.flat_map(|(place, _)| place.supplied()).for_each(|key| drop(study.put(&key, None)));
}

/// A length that is typed with its unit is shown in that unit from then on.
pub fn type_in(study: &mut Study, cell: &Cell, text: &str) -> Outcome {
    if let Some(question) = cell.form.doubt_about_comma(text) {
        return Err(format!("Which is meant? {}", question.trim_end_matches('.')));
    }
    // The text is the whole list, where one number would otherwise set every item.
    let value = cell.form.typed(text).map(|value| match (cell.form, value) {
        (Form::List { item, .. }, Value::Array(items))
            if !item.is_single() && !items.iter().any(Value::is_array) =>
        {
            json!([items])
        }
        (Form::List { .. }, single) if !single.is_array() => json!([single]),
        (_, value) => value,
    });
    let noted = value.clone().filter(Value::is_string);
    store(study, cell, value).map_err(|why| match cell.form {
        Form::Number { .. } if !text.trim().is_empty() => {
            format!("Found {}; it must be {}", quoted(text.trim()), cell.allowed())
        }
        _ => why,
    })?;
    noted.inspect(|value| study.origin.units.note(study.kind.form(), &cell.shown_key, value));
    Ok(())
}

/// Moves a choice to the next or the one before.
pub fn pick(study: &mut Study, cell: &Cell, forward: bool) -> Outcome {
    let choices = cell.choices();
    let current = get(&study.values, &cell.key).or(cell.field.default.as_ref()).cloned();
    let last = choices.len().saturating_sub(1);
    let at = choices.iter().position(|choice| *choice == current).unwrap_or(last);
    let next = (at + if forward { 1 } else { last }) % (last + 1);
    store(study, cell, choices.get(next).cloned().flatten())
}

/// Values that a picked choice has no use for, which come back with a choice that has.
#[derive(Default)]
pub struct SetAside(Vec<(String, Value, bool)>);

impl SetAside {
    pub fn follow_choice(&mut self, study: &mut Study) {
        for (key, value, was_example) in self.0.drain(..) {
            if get(&study.values, &key).is_none() {
                put(&mut study.values, &key, value);
                if was_example {
                    study.mark(&key);
                }
            }
        }
        let faults = study.check().err().map(|error| error.faults).unwrap_or_default();
        let unused = faults.iter().filter(|fault| fault.message().starts_with(NOT_AN_INPUT));
        for key in unused.filter_map(|fault| fault.field()) {
            let value = get(&study.values, key).cloned();
            self.0.extend(value.map(|value| (key.to_owned(), value, study.is_example(key))));
            drop(study.put(key, None));
        }
    }
}

/// Stores a list whose items have moved. Says what that outdated.
fn renumbered(study: &mut Study, list: &str, items: Vec<Value>) -> Option<String> {
    put(&mut study.values, list, Value::Array(items));
    let mut fields = study.kind.form().fields().iter();
    let outdated = fields.find(|field| {
        field.numbers_items_of.iter().any(|own| own == list)
            && study.values.get(&field.key).is_some()
    })?;
    drop(study.put(&outdated.key, None));
    Some(outdated.when_cleared.clone())
}

fn blank_item(study: &Study, list: &str) -> Value {
    match study.kind.form().find(&join(list, 1)) {
        Some((_, Form::List { least, .. })) => json!(vec![0.0; *least]),
        _ => json!({}),
    }
}

/// Adds an item at an index, as a copy of the one before it.
pub fn insert_item(study: &mut Study, list: &str, index: usize) -> Option<String> {
    let mut items = items_of(study, list);
    let index = index.min(items.len());
    let model = index.checked_sub(1).map(|before| items[before].clone());
    items.insert(index, model.unwrap_or_else(|| blank_item(study, list)));
    let before = join(list, index);
    let marks = study.example_keys().into_iter().filter(|key| is_within(key, &before));
    let marks: Vec<String> =
        marks.map(|key| key.replacen(&before, &join(list, index + 1), 1)).collect();
    study.renumber_examples(list, |old| Some(old + usize::from(old >= index)));
    marks.iter().for_each(|key| study.mark(key));
    renumbered(study, list, items)
}

pub fn remove_item(study: &mut Study, list: &str, index: usize) -> Option<String> {
    let mut items = items_of(study, list);
    (index < items.len()).then(|| items.remove(index))?;
    study.renumber_examples(list, |old| (old != index).then(|| old - usize::from(old > index)));
    renumbered(study, list, items)
}

/// A pasted column or row is the whole of a list of values.
pub fn paste_list(study: &mut Study, cell: &Cell, table: &[Vec<&str>]) -> Outcome {
    if table.len() > 1 && table.iter().any(|row| row.len() > 1) {
        return Err("This takes one column or one row, not a table".to_owned());
    }
    let texts = table.iter().flatten();
    let items: Option<Vec<Value>> = texts.map(|text| cell.form.innermost().typed(text)).collect();
    store(study, cell, Some(items.ok_or("The paste has an empty cell")?.into()))
}

/// Where a pasted table goes in a grid.
pub struct Corner<'a> {
    pub list: &'a str,
    /// The columns from the first to be filled.
    pub columns: &'a [Cell],
    /// The index of the first row; `None` where the table takes the place of all rows.
    pub row: Option<usize>,
}

/// Types each cell of a table into a grid, which grows as needed.
pub fn paste_grid(
    study: &mut Study,
    corner: &Corner<'_>,
    table: &[Vec<&str>],
) -> Result<Option<String>, String> {
    let Corner { list, columns, row } = *corner;
    let most = match study.kind.form().find(list) {
        Some((_, Form::List { most, .. })) => *most,
        _ => 0,
    };
    let (first, width) =
        (row.unwrap_or_default(), table.iter().map(Vec::len).max().unwrap_or_default());
    if width > columns.len() || first + table.len() > most {
        let (rows, room) = (table.len(), columns.len());
        return Err(format!(
            "The paste has {rows} rows of {width}; there is room here for {} of {room}",
            most.saturating_sub(first)
        ));
    }
    let mut items = items_of(study, list);
    let is_same_length = row.is_some() && first + table.len() <= items.len();
    if row.is_none() {
        items.clear();
        study.confirm(list);
    }
    let (old_length, blank) = (items.len(), blank_item(study, list));
    let blank_width = blank.as_array().map_or(0, Vec::len);
    items.resize(items.len().max(first + table.len()), blank);
    let outdated = if is_same_length { None } else { renumbered(study, list, items) };
    for (texts, number) in table.iter().zip(1_usize..) {
        let item = join(list, first + number);
        // A point that is half given would have a 0.
        if texts.len() < blank_width && first + number > old_length {
            return Err(format!("Pasted row {number} needs {blank_width} values"));
        }
        for (text, column) in texts.iter().zip(columns) {
            let [key, shown_key] =
                [&column.key, &column.shown_key].map(|key| join(&item, split(key).1));
            let cell = Cell { key, shown_key, ..column.clone() };
            let advice = if number == 1 { ". Paste a table without its headings" } else { "" };
            type_in(study, &cell, text)
                .map_err(|why| format!("Pasted row {number}: {why}{advice}"))?;
        }
    }
    Ok(outdated)
}
