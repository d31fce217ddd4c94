//! The one view of every report: its text, and each of its charts.

use std::rc::Rc;

use crossterm::event::KeyCode;
use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::Line;

use super::reporting::save;
use super::table;
use crate::report::{Report, Table, text};

use crate::base::words::printable;
use crate::tui::screen::{ENTER, ESCAPE, Key, KeyHint, Screen, Step};
use crate::tui::widgets::chart::Cursor;
use crate::tui::widgets::{Scroll, chart, lines, padded, style};
use crate::tui::workspace::Workspace;

/// From this width on, the first chart stands beside the text.
const WIDE: u16 = 140;
const TEXT_WIDTH: u16 = 84;
/// Of a chart that stands within the text.
const CHART_ROWS: u16 = 14;

struct View {
    report: Rc<Report>,
    /// The working and the inputs, which do not depend on the window's width.
    working: String,
    inputs: String,
    /// `None` for the text.
    chart: Option<usize>,
    cursor: Cursor,
    scroll: Scroll,
}

pub fn show(report: Rc<Report>) -> Step {
    let (working, inputs) = (text::working(&report), text::inputs(&report));
    Step::open(View {
        report,
        working,
        inputs,
        chart: None,
        cursor: Cursor::default(),
        scroll: Scroll::default(),
    })
}

/// Parts of a report, with their headings in bold.
fn styled(parts: Vec<String>) -> Vec<Line<'static>> {
    let is_heading =
        |row: &Line<'_>| row.spans.first().is_some_and(|span| !span.content.starts_with(' '));
    let rows = lines(&text::join(parts)).into_iter();
    rows.map(|row| if is_heading(&row) { row.style(style::STRONG) } else { row }).collect()
}

impl View {
    fn towers(&self) -> Option<&Table> {
        self.report
            .data
            .as_ref()
            .filter(|data| data.json_key == Some("towers"))
            .map(|data| &data.table)
    }

    fn draw_chart(&self, frame: &mut Frame<'_>, area: Rect, index: usize) {
        let Some(shown) = self.report.charts.get(index) else { return };
        let [title, plot] =
            Layout::vertical([Constraint::Length(1), Constraint::Fill(1)]).areas(area);
        frame.render_widget(Line::styled(printable(&shown.title), style::STRONG).centered(), title);
        chart::draw(frame.buffer_mut(), plot, shown, self.cursor);
    }

    /// Of a sweep or a search, the chart and the table are the answer, and come before the notes.
    fn text(&self, width: u16, has_chart_beside: bool) -> Vec<Line<'static>> {
        let (report, columns) = (&*self.report, usize::from(width));
        let (answer, warnings) = (text::answer(report, columns), text::warnings(report, columns));
        let (remarks, working) = (text::remarks(report, columns), self.working.clone());
        let closing = [self.inputs.clone(), text::header(report, columns)];
        if !report.is_exploration {
            let opening = [text::overview(report, columns), answer, warnings, remarks, working];
            return styled([&opening[..], &closing].concat());
        }
        let chart = report.charts.first().filter(|_| !has_chart_beside);
        let chart =
            chart.map(|chart| chart::as_lines(chart, width, CHART_ROWS)).unwrap_or_default();
        let count = report.warnings().len();
        let pointer = if count == 0 {
            String::new()
        } else {
            format!("  ! Read the warnings under the table: {count}.\n")
        };
        let rest = [&[working, warnings, remarks][..], &closing].concat();
        [styled(vec![answer + &pointer]), chart, styled(rest)].concat()
    }
}

/// The next of `None, Some(0), Some(1), …`, round and round.
fn cycled(current: Option<usize>, count: usize, forward: bool) -> Option<usize> {
    ((current.map_or(0, |index| index + 1) + if forward { 1 } else { count }) % (count + 1))
        .checked_sub(1)
}

impl Screen for View {
    fn title(&self) -> String {
        let page = self.chart.map_or_else(String::new, |index| {
            format!(" (chart {} of {})", index + 1, self.report.charts.len())
        });
        self.report.heading() + &page
    }

    fn keys(&self) -> Vec<KeyHint> {
        let moves: &[KeyHint] = match self.chart {
            Some(_) => &[("←→", "read values"), ("↑↓", "one series")],
            None => &[("arrows, PgDn", "scroll")],
        };
        let charts = self.report.charts.first().map(|_| ("Tab", "text and charts"));
        let towers = self.towers().filter(|_| self.chart.is_none()).map(|_| ("T", "towers"));
        moves
            .iter()
            .copied()
            .chain(charts)
            .chain(towers)
            .chain([("S", "save"), ("Esc", "back")])
            .collect()
    }

    fn help(&self) -> &'static str {
        "The answer comes first, then the warnings and notes, the working and the inputs as used. S saves it: as a page to print (.html), as data (.xlsx, .json, .csv), as charts (.svg) or as text."
    }

    fn draw(&self, frame: &mut Frame<'_>, area: Rect, _: &Workspace) {
        let mut area = padded(area);
        if let Some(index) = self.chart {
            return self.draw_chart(frame, area, index);
        }
        let has_chart_beside = area.width >= WIDE && !self.report.charts.is_empty();
        if has_chart_beside {
            let [words, side] =
                Layout::horizontal([Constraint::Length(TEXT_WIDTH), Constraint::Fill(1)])
                    .spacing(3)
                    .areas(area);
            self.draw_chart(frame, side, 0);
            area = words;
        }
        self.scroll.draw(frame, area, self.text(area.width, has_chart_beside));
    }

    fn press(&mut self, key: Key, _: &mut Workspace) -> Step {
        let chart = self.chart.and_then(|index| self.report.charts.get(index));
        match key {
            ESCAPE if chart.is_some() => {
                self.chart = None;
                self.cursor = Cursor::default();
            }
            ESCAPE | ENTER => return Step::back(),
            Key::Plain(code @ (KeyCode::Tab | KeyCode::BackTab)) => {
                self.chart = cycled(self.chart, self.report.charts.len(), code == KeyCode::Tab);
                self.cursor = Cursor::default();
            }
            _ if chart.is_some_and(|chart| self.cursor.press(key, chart)) => {}
            _ if key == Key::Ctrl('s') || key.letter() == Some('s') => return save(&self.report),
            _ if key.letter() == Some('t') => {
                return self.towers().cloned().map_or(Step::Stay, table::show);
            }
            _ => drop(self.scroll.press(key)),
        }
        Step::Stay
    }
}
