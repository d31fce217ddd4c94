//! Draws a form.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::Paragraph;

use super::StudyForm;
use super::cell::{Cell, Source};
use super::rows::{Role, Row};
use crate::base::error::Fault;
use crate::base::units::lengths_in_feet;
use crate::study::fields::Form;
use crate::text::keys::is_within;
use crate::tui::widgets::input::fitted;
use crate::tui::widgets::{draw_around, padded, paragraph, sketch, style};
use crate::tui::workspace::{Outlook, Workspace};

const LABEL_WIDTH: usize = 32;
const NUMBER_WIDTH: usize = 11;
const UNIT_WIDTH: usize = 14;
const REMARK_WIDTH: usize = 17;
const WIDEST_COLUMN: usize = 22;
const HELP_ROWS: u16 = 3;
/// A drawing stands beside a form of this width, where it gets at least `SKETCH_WIDTH`.
const FORM_WIDTH: u16 = 78;
const SKETCH_WIDTH: u16 = 32;

pub fn draw(form: &StudyForm, frame: &mut Frame<'_>, area: Rect, workspace: &Workspace) {
    let outlook = workspace.outlook(form.index);
    let heights = [
        Constraint::Length(1),
        Constraint::Fill(1),
        Constraint::Length(1),
        Constraint::Length(HELP_ROWS),
    ];
    let [headline, mut body, rule, foot] = Layout::vertical(heights).areas(padded(area));
    frame.render_widget(
        Line::styled(outlook.summary(usize::from(headline.width)), style::STRONG),
        headline,
    );
    if body.width >= FORM_WIDTH + SKETCH_WIDTH + 2 {
        let widths = [Constraint::Length(FORM_WIDTH), Constraint::Fill(1)];
        let [own, side] = Layout::horizontal(widths).spacing(2).areas(body);
        if sketch::draw(frame, side, &outlook.study) {
            body = own;
        }
    }
    let rows = form.rows(workspace);
    let place = form.place_in(&rows);
    let sheet =
        Sheet { form, rows: &rows, place, faults: &outlook.faults, width: usize::from(body.width) };
    draw_around(frame, body, sheet.lines(), place);
    let status = fitted(&format!("── {} ", workspace.status(form.index)), 60);
    frame.render_widget(
        Line::raw(format!("{} {}", status.trim_end(), "─".repeat(usize::from(rule.width)))),
        rule,
    );
    let complaint = form.refusal.clone().or_else(|| complaint(form, &rows[place], &outlook));
    let complaint = complaint.iter().flat_map(|text| paragraph(&format!("! {text}"), foot.width));
    let help = paragraph(&help(form, &rows[place]), foot.width);
    let lines: Vec<Line<'_>> =
        complaint.map(|line| line.style(style::fault())).chain(help).collect();
    frame.render_widget(Paragraph::new(lines), foot);
}

fn fault_within<'a>(key: &str, faults: &'a [Fault]) -> Option<&'a Fault> {
    faults
        .iter()
        .find(|fault| {
            fault.file().is_none() && fault.field().is_some_and(|field| is_within(field, key))
        })
        .or_else(|| {
            faults.iter().find(|fault| fault.field().is_some_and(|field| is_within(field, key)))
        })
}

/// A heading has only its own fault, since those within it are in view.
fn fault_of<'a>(row: &Row, faults: &'a [Fault]) -> Option<&'a Fault> {
    match row.role {
        Role::Value | Role::Item => fault_within(&row.key, faults),
        Role::Table { .. } | Role::List => {
            faults.iter().find(|fault| fault.field() == Some(&row.key))
        }
        _ => None,
    }
}

/// The fault at the cursor; on Run, the first fault or else the first warning.
fn complaint(form: &StudyForm, row: &Row, outlook: &Outlook) -> Option<String> {
    let of_cell = form.cell_in(row).and_then(|cell| fault_within(&cell.key, &outlook.faults));
    let on_run = outlook.faults.first().filter(|_| row.role == Role::Run);
    let Some(fault) = of_cell.or(fault_of(row, &outlook.faults)).or(on_run) else {
        return outlook.warnings.first().filter(|_| row.role == Role::Run).cloned();
    };
    let names_a_file = form.cell_in(row).is_some_and(|cell| cell.field.names_a_file());
    if let Some(in_file) =
        outlook.faults.iter().find(|other| other.file().is_some()).filter(|_| names_a_file)
    {
        return Some(in_file.to_string());
    }
    let (key, size) = outlook.study.origin.units.spelling(fault.field().unwrap_or_default());
    let message =
        if size == 1.0 { fault.message().to_owned() } else { lengths_in_feet(fault.message()) };
    Some(format!("{key}: {message}"))
}

fn help(form: &StudyForm, row: &Row) -> String {
    if let Some(cell) = form.cell_in(row) {
        let how = match cell.form {
            _ if cell.field.names_a_file() => "Space picks a file.".to_owned(),
            Form::Choice(_) | Form::Flag => format!("Space picks {}.", cell.allowed()),
            Form::Text => String::new(),
            _ => format!("Type {}.", cell.allowed()),
        };
        let source = match &cell.source {
            Source::Example => " Enter keeps the example's.".to_owned(),
            Source::Carried(_) | Source::Hiding(..) if row.role == Role::Item => {
                format!(" Now {}.", cell.remark())
            }
            _ => String::new(),
        };
        let rows =
            if row.role == Role::Item { " Ctrl-N copies the row, Ctrl-D deletes it." } else { "" };
        return format!("{}: {} {how}{source}{rows}", cell.shown_key, cell.field.help);
    }
    let how = match row.role {
        Role::Table { is_there: false } => "Enter adds it.",
        Role::Table { is_there: true } => "Delete takes it away.",
        Role::List => "Enter adds a row. A table pasted here takes the place of all rows.",
        Role::Rare => "Enter or F2 shows these inputs in their places, or folds them away.",
        _ => "Enter runs the study. The arrows lead to its inputs.",
    };
    row.field.map_or(how.to_owned(), |field| format!("{}: {} {how}", row.key, field.help))
}

fn heading_of(column: &Cell) -> String {
    match (column.label, column.unit.as_str()) {
        (label, "") => label.to_owned(),
        ("", unit) => unit.to_owned(),
        (label, unit) => format!("{label}, {unit}"),
    }
}

/// The rows as lines.
struct Sheet<'a> {
    form: &'a StudyForm,
    rows: &'a [Row],
    place: usize,
    faults: &'a [Fault],
    width: usize,
}

/// The columns of a grid that are in view: the first, and the width of each from there.
#[derive(Default)]
struct Columns {
    first: usize,
    widths: Vec<usize>,
    has_more: bool,
}

impl Sheet<'_> {
    fn lines(&self) -> Vec<Line<'static>> {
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
        let (width, after) = match cell.form {
            Form::Number { .. } => (NUMBER_WIDTH, format!(" {:UNIT_WIDTH$} {remark}", cell.unit)),
            Form::List { .. } => (
                room.saturating_sub(cell.unit.chars().count() + remark.len() + 2),
                format!(" {} {remark}", cell.unit),
            ),
            _ => (room.saturating_sub(REMARK_WIDTH + 2).min(60), format!(" {remark}")),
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
