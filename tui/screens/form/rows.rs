//! The rows of a form, from a study's description and its values.

use serde_json::Value;

use super::cell::{Cell, Sources};
use crate::base::units::unit_of;
use crate::study::Study;
use crate::study::fields::{FROM_EXAMPLE, Field, Form};
use crate::text::keys::{get, join};
use crate::tui::workspace::Outlook;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Run,
    /// A heading over the values that follow.
    Group,
    /// Typed in one line; a list of numbers is one of these.
    Value,
    Table {
        is_there: bool,
    },
    /// The heading of a grid; its cells describe the columns.
    List,
    /// The headings of those columns.
    Columns,
    /// One of its rows.
    Item,
    /// Shows or folds away the rarely used inputs.
    Rare,
}

#[derive(Clone, Debug)]
pub struct Row {
    pub role: Role,
    pub key: String,
    pub label: String,
    pub depth: usize,
    pub field: Option<&'static Field>,
    pub cells: Vec<Cell>,
}

impl Row {
    fn plain(role: Role, label: &str, depth: usize) -> Self {
        Self {
            role,
            key: String::new(),
            label: label.to_owned(),
            depth,
            field: None,
            cells: Vec::new(),
        }
    }

    /// Whether the table can be taken away.
    pub fn is_optional(&self) -> bool {
        self.field.is_some_and(|field| !field.required)
    }

    pub fn takes_cursor(&self) -> bool {
        match self.role {
            Role::Group | Role::Columns => false,
            Role::Table { .. } => self.is_optional(),
            _ => true,
        }
    }
}

/// Whether a list is drawn as a grid: its items are tables, or lists of one length.
fn is_grid(form: &Form) -> bool {
    let Form::List { item, .. } = form else { return false };
    match **item {
        Form::Table(_) => true,
        Form::List { least, most, .. } => least == most,
        _ => false,
    }
}

fn is_one_line(field: &Field) -> bool {
    !is_grid(&field.form) && !matches!(field.form, Form::Table(_))
}

pub fn of(study: &Study, outlook: &Outlook, shows_rare: bool) -> Vec<Row> {
    let rows = vec![Row::plain(Role::Run, "[ Run ]", 0)];
    let mut builder =
        Builder { sources: Sources::new(study, outlook), shows_rare, hidden: 0, rows };
    builder.add_table(study.kind.form(), "", 0);
    let Builder { hidden, mut rows, .. } = builder;
    if shows_rare || hidden > 0 {
        let label = match shows_rare {
            true => "▾ Fold away the rarely used".to_owned(),
            false => format!("▸ Rarely used: {hidden} more"),
        };
        rows.push(Row::plain(Role::Rare, &label, 0));
    }
    rows
}

struct Builder<'a> {
    sources: Sources<'a>,
    shows_rare: bool,
    hidden: usize,
    rows: Vec<Row>,
}

impl Builder<'_> {
    /// A rare input is shown where any of these keys has a value, or a fault.
    fn is_shown(&mut self, field: &Field, keys: &[String]) -> bool {
        let matters = |key: &String| {
            get(&self.sources.outlook.study.values, key).is_some()
                || self.sources.outlook.faults.iter().any(|fault| fault.field() == Some(key))
                || self.sources.outlook.carried.iter().any(|carried| carried.key == *key)
        };
        let is_shown = self.shows_rare || !field.is_rare || keys.iter().any(matters);
        self.hidden += usize::from(!is_shown);
        is_shown
    }

    fn row(&self, role: Role, field: &'static Field, key: &str, label: &str, depth: usize) -> Row {
        Row { key: key.to_owned(), field: Some(field), ..Row::plain(role, label, depth) }
    }

    fn cell(&self, field: &'static Field, form: &'static Form, key: String) -> Cell {
        Cell::new(field, form, key, &self.sources)
    }

    /// The single values come first, so that none seems to belong to a table above it.
    fn add_table(&mut self, form: &'static Form, table: &str, depth: usize) {
        let fields =
            form.fields().iter().filter(|field| !field.is_part && field.key != FROM_EXAMPLE);
        let (single, larger): (Vec<_>, Vec<_>) = fields.partition(|field| is_one_line(field));
        let mut group = None;
        for field in single {
            let key = join(table, &field.key);
            group = field.group.as_deref().or(group);
            if self.is_shown(field, std::slice::from_ref(&key)) {
                self.rows.extend(group.take().map(|name| Row::plain(Role::Group, name, depth)));
                let row = self.row(Role::Value, field, &key, &field.label, depth.max(1));
                self.rows.push(Row { cells: vec![self.cell(field, &field.form, key)], ..row });
            }
        }
        for field in larger {
            self.add_larger(field, &join(table, &field.key), &field.label, depth);
        }
    }

    fn add_larger(&mut self, field: &'static Field, key: &str, label: &str, depth: usize) {
        if !self.is_shown(field, &[key.to_owned()]) {
            return;
        }
        if let Form::List { item, .. } = &field.form {
            return self.add_grid(field, item, key, label, depth);
        }
        let is_given = get(&self.sources.outlook.study.values, key).is_some();
        let is_there = is_given || field.required || field.default.is_some();
        self.rows.push(self.row(Role::Table { is_there }, field, key, label, depth));
        if is_there {
            self.add_table(&field.form, key, depth + 1);
        }
    }

    /// For each column: the last part of its key, and a cell that describes it.
    fn columns(
        &mut self,
        list: &'static Field,
        item: &'static Form,
        key: &str,
        items: &[String],
    ) -> Vec<(String, Cell)> {
        let mut columns = Vec::new();
        if let Form::List { item: number, most, .. } = item {
            let units = unit_of(&list.key);
            let units = units.split(", ").chain(std::iter::repeat(""));
            for (place, unit) in (1..=*most).zip(units) {
                let cell = self.cell(list, number, format!("{key}.0.{place}"));
                columns
                    .push((place.to_string(), Cell { unit: unit.to_owned(), label: "", ..cell }));
            }
        }
        for field in item.fields().iter().filter(|field| is_one_line(field)) {
            let keys: Vec<String> = items.iter().map(|item| join(item, &field.key)).collect();
            if self.is_shown(field, &keys) {
                columns.push((
                    field.key.clone(),
                    self.cell(field, &field.form, join(key, &field.key)),
                ));
            }
        }
        columns
    }

    fn add_grid(
        &mut self,
        list: &'static Field,
        item: &'static Form,
        key: &str,
        label: &str,
        depth: usize,
    ) {
        let count =
            get(&self.sources.study.values, key).and_then(Value::as_array).map_or(0, Vec::len);
        let items: Vec<String> = (1..=count).map(|number| join(key, number)).collect();
        let columns = self.columns(list, item, key, &items);
        let headings: Vec<Cell> = columns.iter().map(|(_, cell)| cell.clone()).collect();
        self.rows
            .push(Row { cells: headings.clone(), ..self.row(Role::List, list, key, label, depth) });
        if count > 0 {
            self.rows
                .push(Row { cells: headings, ..self.row(Role::Columns, list, key, "", depth + 1) });
        }
        for (own, number) in items.iter().zip(1_usize..) {
            let cell = |(part, column): &(String, Cell)| Cell {
                unit: column.unit.clone(),
                ..self.cell(column.field, column.form, join(own, part))
            };
            let row = self.row(Role::Item, list, own, &number.to_string(), depth + 1);
            self.rows.push(Row { cells: columns.iter().map(cell).collect(), ..row });
        }
        for (own, number) in items.iter().zip(1_usize..) {
            for field in item.fields().iter().filter(|field| !is_one_line(field)) {
                let label = format!("{} of {number}", field.label);
                self.add_larger(field, &join(own, &field.key), &label, depth + 1);
            }
        }
    }
}
