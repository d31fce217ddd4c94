//! Draws an entry screen.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::Paragraph;

use super::Entry;
use super::pages::{Page, Piece};
use crate::tui::widgets::input::fitted;
use crate::tui::widgets::{draw_around, drawing, padded, paragraph, style};

/// What FLASH's widest screen needs; the rest of a wider window shows the tower.
const TEXT_WIDTH: u16 = 78;

pub fn draw(entry: &Entry, frame: &mut Frame<'_>, area: Rect) {
    let area = padded(area);
    let foot = foot(entry, area.width);
    let [body, foot_area] =
        Layout::vertical([Constraint::Fill(1), Constraint::Length(foot.len() as u16)]).areas(area);
    frame.render_widget(Paragraph::new(foot), foot_area);
    let [text, side] =
        Layout::horizontal([Constraint::Length(TEXT_WIDTH), Constraint::Fill(1)]).areas(body);
    let (mut rows, mut place, mut in_view) = (Vec::new(), 0, 0);
    for pieces in entry.page.rows(&entry.study) {
        let mut spans = Vec::new();
        for piece in pieces {
            match piece {
                Piece::Words(words) => spans.push(Span::raw(words)),
                Piece::Blank(blank, width) => {
                    let shown = blank.shown(&entry.study);
                    in_view = if place == entry.place { rows.len() } else { in_view };
                    spans.extend(if place == entry.place {
                        entry.input.spans(&shown, width)
                    } else {
                        vec![Span::styled(fitted(&shown, width), style::FIELD)]
                    });
                    place += 1;
                }
            }
        }
        rows.push(Line::from(spans));
    }
    draw_around(frame, text, rows, in_view);
    let Some(line) = entry.study.unchecked_line() else { return };
    if entry.page == Page::Locations {
        let [_, below] = Layout::vertical([Constraint::Length(2), Constraint::Fill(1)]).areas(body);
        let [picture, list] = Layout::horizontal([Constraint::Fill(1), Constraint::Length(22)])
            .spacing(2)
            .areas(below);
        drawing::draw(frame, picture, &line);
        frame.render_widget(Paragraph::new(angles(&line)), list);
    } else if side.width >= 30 {
        drawing::draw(frame, side, &line);
    }
}

/// The focused blank's help or the refusal of its value, and under that the total.
fn foot(entry: &Entry, width: u16) -> Vec<Line<'static>> {
    let styled = |text: &str, style| {
        paragraph(text, width).into_iter().take(2).map(move |line: Line<'static>| line.style(style))
    };
    let about = match &entry.refusal {
        Some(why) => styled(
            &format!("! {why} Type it again, or press Esc to keep the old value."),
            style::fault(),
        ),
        None => styled(
            &entry
                .focused()
                .map_or("Hit Any Key to Continue.".to_owned(), |blank| blank.help(&entry.study)),
            Default::default(),
        ),
    };
    about
        .chain(styled(
            &entry.total,
            if entry.total.starts_with('!') { style::fault() } else { style::STRONG },
        ))
        .collect()
}

/// Each phase's angle to its closest wire, at the mean heights.
fn angles(line: &crate::physics::line::Line) -> Vec<Line<'static>> {
    let exposed = line.most_exposed_pairs();
    let of_phase = |(phase, number): (&crate::physics::line::Phase, usize)| {
        let wires = line.shield.wires.iter().zip(1..).filter(|(wire, _)| line.is_overhead(wire));
        let (wire, wire_number): (_, usize) = wires
            .min_by(|a, b| (a.0.x_m - phase.x_m).abs().total_cmp(&(b.0.x_m - phase.x_m).abs()))?;
        // A phase between two wires is inside both.
        let between = [-1.0, 1.0]
            .iter()
            .all(|side| line.shield.wires.iter().any(|wire| side * (wire.x_m - phase.x_m) > 0.0));
        let angle_deg = line.shielding_angle_deg(phase, wire);
        let mark = if exposed.iter().any(|pair| pair.phase == number) { " *" } else { "" };
        Some(Line::raw(format!(
            "{number:>3}   S{wire_number}  {:>6.1}°{mark}",
            if between { -angle_deg.abs() } else { angle_deg }
        )))
    };
    let rows: Vec<Line<'_>> = line.phases.iter().zip(1..).filter_map(of_phase).collect();
    if rows.is_empty() {
        return vec![Line::raw("No wire shields it.")];
    }
    [
        vec![Line::styled("Shielding angles", style::STRONG), Line::raw("No.  Wire  Angle")],
        rows,
        vec![Line::raw("* most exposed")],
    ]
    .concat()
}
