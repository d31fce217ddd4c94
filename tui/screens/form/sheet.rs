//! A form's rows as lines of text.

use ratatui::text::{Line, Span};

use super::StudyForm;
use super::cell::{Cell, Source};
use super::rows::{Role, Row};
use crate::base::error::Fault;
use crate::study::fields::Form;
use crate::text::keys::is_within;
use crate::tui::widgets::input::fitted;
use crate::tui::widgets::style;

const LABEL_WIDTH: usize = 32;
const NUMBER_WIDTH: usize = 11;
const UNIT_WIDTH: usize = 5;
const WIDEST_BLANK: usize = 60;
const WIDEST_COLUMN: usize = 22;

pub fn fault_within<'a>(key: &str, faults: &'a [Fault]) -> Option<&'a Fault> {
    faults.iter().find(|fault| fault.field().is_some_and(|field| is_within(field, key)))
}

/// A heading has only its own fault, since those within it are in view.
pub fn fault_of<'a>(row: &Row, faults: &'a [Fault]) -> Option<&'a Fault> {
    match row.role {
        Role::Value | Role::Item => fault_within(&row.key, faults),
        Role::Table { .. } | Role::List => {
            faults.iter().find(|fault| fault.field() == Some(&row.key))
        }
        _ => None,
    }
}

fn heading_of(column: &Cell) -> String {
    match (column.label, column.unit.as_str()) {
        (label, "") => label.to_owned(),
        ("", unit) => unit.to_owned(),
        (label, unit) => format!("{label}, {unit}"),
    }
}

/// The rows as lines.
pub struct Sheet<'a> {
    pub form: &'a StudyForm,
    pub rows: &'a [Row],
    pub place: usize,
    pub faults: &'a [Fault],
    pub width: usize,
}

/// The columns of a grid that are in view: the first, and the width of each from there.
#[derive(Default)]
struct Columns {
    first: usize,
    widths: Vec<usize>,
    has_more: bool,
}

impl Sheet<'_> {
    pub fn lines(&self) -> Vec<Line<'static>> {
        let (mut lines, mut columns) = (Vec::new(), Columns::default());
        for (at, row) in self.rows.iter().enumerate() {
            let is_focused = at == self.place;
            if row.role == Role::Columns {
                columns = self.columns(at);
            }
            let rest = match row.role {
                Role::Value => self.value(row, is_focused),
                Role::Columns | Role::Item => self.grid_row(row, &columns, is_focused),
                _ => heading(row, is_focused),
            };
            lines.push(Line::from([vec![self.margin(row)], rest].concat()));
        }
        lines
    }

    fn margin(&self, row: &Row) -> Span<'static> {
        let is_example =
            row.role == Role::Value && row.cells.iter().any(|cell| cell.source == Source::Example);
        let indent = "  ".repeat(row.depth);
        match fault_of(row, self.faults) {
            Some(_) => Span::styled(format!("! {indent}"), style::fault()),
            None => Span::raw(format!("{} {indent}", if is_example { '~' } else { ' ' })),
        }
    }

    fn blank(&self, cell: &Cell, width: usize, is_focused: bool) -> Vec<Span<'static>> {
        match is_focused {
            true => self.form.input.spans(&cell.shown(), width),
            false => vec![Span::styled(fitted(&cell.shown(), width), style::FIELD)],
        }
    }

    fn value(&self, row: &Row, is_focused: bool) -> Vec<Span<'static>> {
        let Some(cell) = row.cells.first() else { return Vec::new() };
        let label_width = LABEL_WIDTH.saturating_sub(2 * row.depth);
        let (room, remark) = (self.width.saturating_sub(LABEL_WIDTH + 3), cell.remark());
        let unit = if matches!(cell.form, Form::Number { .. }) {
            format!("{:UNIT_WIDTH$}", cell.unit)
        } else {
            cell.unit.clone()
        };
        let after = [unit, remark.clone()].into_iter().filter(|part| !part.is_empty());
        let after: String = after.map(|part| format!(" {part}")).collect();
        let most = room.saturating_sub(after.chars().count()).min(WIDEST_BLANK);
        let width = match cell.form {
            Form::Number { .. } => NUMBER_WIDTH,
            Form::List { .. } => most.saturating_sub(1),
            _ if remark.is_empty() => most,
            _ => cell.text.chars().count().max(NUMBER_WIDTH + UNIT_WIDTH + 1).min(most),
        };
        let label = Span::raw(fitted(&row.label, label_width) + " ");
        [vec![label], self.blank(cell, width, is_focused), vec![Span::raw(after)]].concat()
    }

    /// For the grid whose headings are in this row. The cursor's column is kept in view.
    fn columns(&self, at: usize) -> Columns {
        let headings = &self.rows[at];
        let items: Vec<&Row> =
            self.rows[at + 1..].iter().take_while(|row| row.role == Role::Item).collect();
        let width_of = |(column, heading): (usize, &Cell)| {
            let texts = items.iter().filter_map(|item| item.cells.get(column)).map(Cell::shown);
            let widest = texts.chain([heading_of(heading)]).map(|text| text.chars().count()).max();
            widest.unwrap_or_default().clamp(7, WIDEST_COLUMN)
        };
        let mut widths: Vec<usize> = headings.cells.iter().enumerate().map(width_of).collect();
        let room = self.width.saturating_sub(2 * headings.depth + 6);
        let taken = |widths: &[usize]| widths.iter().map(|width| width + 2).sum::<usize>();
        let has_cursor = (at + 1..=at + items.len()).contains(&self.place);
        let cursor =
            if has_cursor { self.form.column.min(widths.len().saturating_sub(1)) } else { 0 };
        let first =
            (0..cursor).find(|&first| taken(&widths[first..=cursor]) <= room).unwrap_or(cursor);
        widths.drain(..first);
        let count = (1..=widths.len()).rfind(|&count| taken(&widths[..count]) <= room).unwrap_or(1);
        let has_more = count < widths.len();
        widths.truncate(count);
        Columns { first, widths, has_more }
    }

    fn grid_row(&self, row: &Row, columns: &Columns, is_focused: bool) -> Vec<Span<'static>> {
        let is_heading = row.role == Role::Columns;
        let start = if is_heading && columns.first > 0 { "‹" } else { &row.label };
        let mut spans = vec![Span::raw(format!("{start:>2} "))];
        let cursor = is_focused.then(|| self.form.column.min(row.cells.len().saturating_sub(1)));
        for ((column, cell), &width) in
            row.cells.iter().enumerate().skip(columns.first).zip(&columns.widths)
        {
            if is_heading {
                spans.push(Span::raw(format!(" {} ", fitted(&heading_of(cell), width))));
                continue;
            }
            spans.push(match fault_within(&cell.key, self.faults) {
                Some(_) => Span::styled("!", style::fault()),
                None => Span::raw(if cell.source == Source::Example { "~" } else { " " }),
            });
            spans.extend(self.blank(cell, width, cursor == Some(column)));
            spans.push(Span::raw(" "));
        }
        spans.extend((is_heading && columns.has_more).then(|| Span::raw("›")));
        spans
    }
}

fn heading(row: &Row, is_focused: bool) -> Vec<Span<'static>> {
    let after = match row.role {
        Role::Table { is_there: false } => ": none",
        Role::List => " +",
        _ => "",
    };
    vec![
        Span::styled(row.label.clone(), if is_focused { style::FOCUS } else { style::STRONG }),
        Span::raw(after),
    ]
}
