//! Draws a form.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::Paragraph;

use super::StudyForm;
use super::rows::{self, Role, Row, plain};
use crate::base::error::Fault;
use crate::base::units::unit_of;
use crate::study::fields::Form;
use crate::text::keys::split;
use crate::tui::widgets::input::fitted;
use crate::tui::widgets::{draw_around, padded, paragraph, style};
use crate::tui::workspace::Workspace;

const LABEL_WIDTH: usize = 34;
const UNIT_WIDTH: usize = 14;
const HELP_ROWS: u16 = 4;

pub fn draw(form: &StudyForm, frame: &mut Frame<'_>, area: Rect, workspace: &Workspace) {
    let document = &workspace.documents[form.index];
    let [body, rule, foot] = Layout::vertical([
        Constraint::Fill(1),
        Constraint::Length(1),
        Constraint::Length(HELP_ROWS),
    ])
    .areas(padded(area));
    let faults = document.study.check().err().map(|error| error.faults).unwrap_or_default();
    let rows = rows::of(&document.study, &form.unfolded);
    let place = form.place.min(rows.len() - 1);
    let drawn = rows.iter().enumerate().map(|(at, row)| {
        line(
            row,
            (at == place).then_some(form),
            fault_of(row, &faults).is_some(),
            usize::from(body.width),
        )
    });
    draw_around(frame, body, drawn.collect(), place);
    let state =
        if faults.is_empty() { String::new() } else { format!(", {} to mend", faults.len()) };
    let status = fitted(&format!("── {}{state} ", document.status()), 60);
    frame.render_widget(
        Line::raw(format!("{} {}", status.trim_end(), "─".repeat(usize::from(rule.width)))),
        rule,
    );
    let fault = fault_of(&rows[place], &faults).or(faults.first().filter(|_| place == 0));
    let complaint =
        form.refusal.clone().or(fault
            .map(|fault| format!("{}: {}", fault.field().unwrap_or_default(), fault.message())));
    let complaint = complaint
        .iter()
        .flat_map(|text| paragraph(&format!("! {text}"), foot.width))
        .map(|line| line.style(style::fault()));
    frame.render_widget(
        Paragraph::new(
            complaint.chain(paragraph(&help(&rows[place]), foot.width)).collect::<Vec<_>>(),
        ),
        foot,
    );
}

/// A row's own fault; for a folded item or a list of values, any within it.
fn fault_of<'a>(row: &Row, faults: &'a [Fault]) -> Option<&'a Fault> {
    let hides = matches!(row.role, Role::Item(false) | Role::Value);
    faults.iter().find(|fault| {
        fault
            .field()
            .and_then(|field| field.strip_prefix(&row.key))
            .is_some_and(|rest| rest.is_empty() || (hides && rest.starts_with('.')))
    })
}

fn help(row: &Row) -> String {
    let Some(field) = row.field else {
        return "Enter runs the study. The rows below hold its inputs; with no file, they start as an example.".to_owned();
    };
    let how = match (row.role, &field.form) {
        (Role::Table(false), _) => "Enter adds it.".to_owned(),
        (Role::Table(true), _) if !field.required => "Delete takes it away.".to_owned(),
        (Role::List, _) => "Enter adds an item.".to_owned(),
        (Role::Item(_), _) => {
            "Enter shows or hides its fields, Insert copies it, Delete takes it away.".to_owned()
        }
        (Role::Value, Form::Choice(_) | Form::Flag) => {
            format!("Space or ←→ picks {}.", field.form.allowed(&field.key))
        }
        (Role::Value, Form::Number { .. } | Form::List { .. }) => {
            format!("Type {}.", field.form.allowed(&field.key))
        }
        _ => String::new(),
    };
    format!("{} {how}", field.help)
}

/// `focused` is the form, for the row that has its cursor.
fn line(row: &Row, focused: Option<&StudyForm>, has_fault: bool, width: usize) -> Line<'static> {
    let name = split(&row.key).1;
    let indent = Span::styled(
        format!("{}{}", if has_fault { "! " } else { "  " }, "  ".repeat(row.depth)),
        style::fault(),
    );
    let heading = |text: String| {
        Span::styled(text, if focused.is_some() { style::FOCUS } else { style::STRONG })
    };
    let room = width.saturating_sub(indent.width());
    let rest = match row.role {
        Role::Run => vec![heading("[ Run ]".to_owned())],
        Role::Table(is_there) => {
            vec![heading(format!("[{name}]")), Span::raw(if is_there { "" } else { " none" })]
        }
        Role::List => vec![heading(format!("{name} +"))],
        Role::Item(true) => vec![heading(format!("▾ {name}"))],
        Role::Item(false) => vec![
            heading(format!("▸ {name}")),
            Span::raw(fitted(&format!(" {}", row.text()), room.saturating_sub(name.len() + 2))),
        ],
        Role::Value => {
            let label_width = (LABEL_WIDTH + 2).saturating_sub(indent.width()).max(name.len() + 1);
            let (unit, value_width) =
                (unit_of(name), room.saturating_sub(label_width + UNIT_WIDTH + 1).min(70));
            let value_width = if unit.is_empty() { value_width + UNIT_WIDTH } else { value_width };
            let default = row
                .field
                .and_then(|field| field.default.as_ref())
                .map(plain)
                .filter(|text| !text.is_empty());
            let shown = if row.value.is_some() {
                row.text()
            } else {
                default.map_or_else(String::new, |text| format!("({text})"))
            };
            let value = focused.map_or_else(
                || vec![Span::styled(fitted(&shown, value_width), style::FIELD)],
                |form| form.input.spans(&shown, value_width),
            );
            [vec![Span::raw(fitted(name, label_width))], value, vec![Span::raw(format!(" {unit}"))]]
                .concat()
        }
    };
    Line::from([vec![indent], rest].concat())
}
