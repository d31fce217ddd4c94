//! Draws a form.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::Line;
use ratatui::widgets::Paragraph;

use super::StudyForm;
use super::cell::Source;
use super::rows::{Role, Row};
use super::sheet::{Sheet, fault_of, fault_within};
use crate::base::units::lengths_in_feet;
use crate::base::words::printable;
use crate::study::fields::Form;
use crate::tui::widgets::input::fitted;
use crate::tui::widgets::{draw_around, padded, paragraph, sketch, style};
use crate::tui::workspace::{Outlook, Workspace};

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

    if body.width >= FORM_WIDTH + SKETCH_WIDTH + 2 {
        let widths = [Constraint::Length(FORM_WIDTH), Constraint::Fill(1)];
        let [own, side] = Layout::horizontal(widths).spacing(2).areas(body);
        if sketch::draw(frame, side, &outlook.study) {
            body = own;
        }
    }
    let rows = form.rows(workspace);
    let place = form.place_in(&rows);
    let summary = form
        .as_typed(&rows[place], workspace)
        .as_ref()
        .unwrap_or(&outlook)
        .summary(usize::from(headline.width));
    frame.render_widget(Line::styled(printable(&summary), style::STRONG), headline);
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

/// The fault at the cursor; on Run, the first fault or else the first warning.
fn complaint(form: &StudyForm, row: &Row, outlook: &Outlook) -> Option<String> {
    let of_cell = form.cell_in(row).and_then(|cell| fault_within(&cell.key, &outlook.faults));
    let on_run = outlook.faults.first().filter(|_| row.role == Role::Run);
    let Some(fault) = of_cell.or(fault_of(row, &outlook.faults)).or(on_run) else {
        return outlook.warnings.first().filter(|_| row.role == Role::Run).cloned();
    };
    let names_a_file = form.cell_in(row).is_some_and(|cell| cell.field.names_a_file());
    if let Some(in_file) = outlook.linked_faults.first().filter(|_| names_a_file) {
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
        let advice = format!("{how}{source}{rows}");
        return format!("{}: {} {}", cell.shown_key, cell.field.help, advice.trim_start());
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
