//! A study's inputs for a reader: by their labels, in the units in which they were typed.

use serde_json::Value;

use super::Study;
use super::fields::{Field, Form};
use crate::base::units::unit_of;
use crate::base::words::significant;
use crate::report::{Block, Carried, Cell, Column, Section, Table, row};
use crate::text::keys::{get, join};

struct Sheet<'a> {
    study: &'a Study,
    carried: &'a [Carried],
    sections: Vec<Section>,
}

impl Study {
    /// `used` are the inputs as the study used them.
    pub(crate) fn input_sheet(&self, used: &Value, carried: &[Carried]) -> Vec<Section> {
        let mut sheet = Sheet { study: self, carried, sections: Vec::new() };
        sheet.add_table(String::new(), self.kind.form(), "", used);
        sheet.sections
    }

    /// An input's label, after those of the tables that it lies in.
    pub(super) fn label_of(&self, key: &str) -> String {
        let parts: Vec<&str> = key.split('.').collect();
        let label = |at: usize| match self.kind.form().find(&parts[..=at].join(".")) {
            Some((field, _)) if field.key == parts[at] => field.label.as_str(),
            _ => parts[at],
        };
        (0..parts.len()).map(label).collect::<Vec<_>>().join(": ")
    }
}

/// Whether it fits in one cell: a value, or a list of them.
fn is_flat(form: &Form) -> bool {
    form.is_single() || matches!(form, Form::List { item, .. } if item.is_single())
}

fn within(outer: &str, label: &str) -> String {
    if outer.is_empty() { label.to_owned() } else { format!("{outer}: {label}") }
}

impl Sheet<'_> {
    fn unit(&self, key: &str) -> String {
        unit_of(&self.study.origin.units.spelling(key).0)
    }

    fn cell(&self, field: &Field, key: &str, value: &Value) -> Cell {
        let size = self.study.origin.units.spelling(key).1;
        match value {
            Value::Array(items) => {
                let each = items.iter().map(|item| self.cell(field, key, item).to_string());
                Cell::from(each.collect::<Vec<_>>().join(", "))
            }
            // A reader has no use for the folders of another's machine.
            Value::String(name) if field.names_a_file() => {
                Cell::from(name.rsplit(['/', '\\']).next())
            }
            Value::Bool(flag) => Cell::from(*flag),
            Value::Number(number) => {
                let digits = if self.is_as_typed(key, value) { 6 } else { 4 };
                number
                    .as_f64()
                    .and_then(|own| significant(own / size, digits).parse().ok())
                    .map_or(Cell::Empty, Cell::Exact)
            }
            _ => Cell::from(value),
        }
    }

    /// A typed 0 may ask for a guess.
    fn is_as_typed(&self, key: &str, used: &Value) -> bool {
        get(&self.study.values, key)
            .is_some_and(|typed| typed.as_f64() != Some(0.0) || used.as_f64() == Some(0.0))
    }

    /// Empty for a typed value.
    fn source(&self, key: &str, used: &Value) -> String {
        let is_typed = |key: &str| get(&self.study.values, key).is_some();
        let top = key.split('.').next().unwrap_or_default();
        let is_linked =
            self.study.kind.form().field(top).is_some_and(|field| field.of_study.is_some());
        match self.carried.iter().find(|one| one.key == key && one.typed.is_none()) {
            Some(carried) => {
                format!("from {}", carried.source.rsplit(['/', '\\']).next().unwrap_or_default())
            }
            None if self.is_as_typed(key, used) => String::new(),
            None if is_linked && !is_typed(top) => "linked".to_owned(),
            None => "default".to_owned(),
        }
    }

    fn add(&mut self, heading: String, table: Table) {
        self.sections.extend(
            (table.length > 0).then(|| Section { heading, blocks: vec![Block::Table(table)] }),
        );
    }

    fn add_table(&mut self, heading: String, form: &Form, key: &str, values: &Value) {
        let given =
            || form.fields().iter().filter(|field| !field.is_part && !values[&field.key].is_null());
        let rows = given().filter(|field| is_flat(&field.form)).map(|field| {
            let own = join(key, &field.key);
            row![
                field.label.as_str(),
                self.cell(field, &own, &values[&field.key]),
                self.unit(&own),
                self.source(&own, &values[&field.key])
            ]
        });
        let mut rows: Vec<Vec<Cell>> = rows.collect();
        let columns = [("Input", ""), ("Value", ""), ("Unit", ""), ("Origin", "")];
        let all_are_typed = rows.iter().all(|row| row[3] == Cell::from(""));
        let shown = columns.len() - usize::from(all_are_typed);
        rows.iter_mut().for_each(|row| row.truncate(shown));
        self.add(heading.clone(), Table::new(&columns[..shown], rows));
        for field in given().filter(|field| !is_flat(&field.form)) {
            self.add_nested(
                within(&heading, &field.label),
                field,
                &join(key, &field.key),
                &values[&field.key],
            );
        }
    }

    fn add_nested(&mut self, heading: String, field: &Field, key: &str, value: &Value) {
        let (Form::List { item, .. }, Value::Array(items)) = (&field.form, value) else {
            return self.add_table(heading, &field.form, key, value);
        };
        let source = self.source(key, value);
        let heading = if source.is_empty() { heading } else { format!("{heading} ({source})") };
        if let Form::List { .. } = **item {
            return self.add(heading, curve(key, items));
        }
        let given = || {
            item.fields().iter().filter(|field| items.iter().any(|one| !one[&field.key].is_null()))
        };
        let flat = || given().filter(|field| is_flat(&field.form));
        let columns =
            flat().map(|field| Column::new(&field.label, self.unit(&join(key, &field.key))));
        let rows = items.iter().zip(1_usize..).map(|(one, number)| {
            let cells = flat().map(|field| {
                let (own, value) = (join(&join(key, number), &field.key), &one[&field.key]);
                let cell = self.cell(field, &own, value);
                let is_marked =
                    source.is_empty() && !value.is_null() && self.source(&own, value) == "default";
                if is_marked { Cell::from(format!("{cell} (default)")) } else { cell }
            });
            std::iter::once(Cell::from(number)).chain(cells).collect()
        });
        let table =
            Table::of_rows(std::iter::once(Column::keyed("No.")).chain(columns).collect(), rows);
        self.add(heading.clone(), table);
        for (one, number) in items.iter().zip(1_usize..) {
            for field in given().filter(|field| !is_flat(&field.form) && !one[&field.key].is_null())
            {
                let (heading, own) = (
                    within(&format!("{heading} {number}"), &field.label),
                    join(&join(key, number), &field.key),
                );
                self.add_nested(heading, field, &own, &one[&field.key]);
            }
        }
    }
}

/// Rows of numbers: an arrester's points, or a matrix.
fn curve(key: &str, rows: &[Value]) -> Table {
    let rows: Vec<Vec<Cell>> = rows
        .iter()
        .map(|row| row.as_array().into_iter().flatten().map(Cell::from).collect())
        .collect();
    let columns = match key.ends_with("_kv_ka") {
        true => vec![Column::new("Voltage", "kV"), Column::new("Current", "kA")],
        false => (1..=rows.iter().map(Vec::len).max().unwrap_or_default())
            .map(|at| Column::new(at.to_string(), unit_of(key)))
            .collect(),
    };
    Table::of_rows(columns, rows)
}
