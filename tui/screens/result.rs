//! The one view of every report: its text, and each of its charts.

use std::rc::Rc;

use crossterm::event::KeyCode;
use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::Line;

use super::reporting::save;
use crate::report::{Plot, Report, legend, text};

use crate::base::words::printable;
use crate::tui::screen::{ENTER, ESCAPE, Key, KeyHint, Screen, Step};
use crate::tui::widgets::{Scroll, chart, lines, padded, style};
use crate::tui::workspace::Workspace;

/// From this width on, the first chart stands beside the text.
const WIDE: u16 = 140;
const TEXT_WIDTH: u16 = 84;

struct View {
    report: Rc<Report>,
    /// The working and the inputs, which do not depend on the window's width.
    details: String,
    /// `None` for the text.
    chart: Option<usize>,
    only_series: Option<usize>,
    scroll: Scroll,
}

pub fn show(report: Rc<Report>) -> Step {
    let details = text::join(vec![text::working(&report), text::inputs(&report)]);
    Step::open(View { report, details, chart: None, only_series: None, scroll: Scroll::default() })
}

impl View {
    fn draw_chart(&self, frame: &mut Frame<'_>, area: Rect, index: usize) {
        let Some(shown) = self.report.charts.get(index) else { return };
        let [title, plot] =
            Layout::vertical([Constraint::Length(1), Constraint::Fill(1)]).areas(area);
        frame.render_widget(Line::styled(printable(&shown.title), style::STRONG).centered(), title);
        chart::draw(frame, plot, shown, self.only_series);
    }

    fn series_count(&self) -> usize {
        match self.chart.map(|index| &self.report.charts[index].plot) {
            Some(Plot::Curves(series)) => legend(series).len(),
            _ => 0,
        }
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
        let moves = if self.chart.is_some() {
            ("←→", "one series")
        } else {
            ("arrows, PgDn", "scroll")
        };
        let charts = self.report.charts.first().map(|_| ("Tab", "text and charts"));
        [Some(moves), charts, Some(("S", "save")), Some(("Esc", "back"))]
            .into_iter()
            .flatten()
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
        if area.width >= WIDE && !self.report.charts.is_empty() {
            let [words, side] =
                Layout::horizontal([Constraint::Length(TEXT_WIDTH), Constraint::Fill(1)])
                    .spacing(3)
                    .areas(area);
            self.draw_chart(frame, side, 0);
            area = words;
        }
        let width = usize::from(area.width);
        let parts = vec![
            text::answer(&self.report, width),
            text::notes(&self.report, width),
            self.details.clone(),
            text::header(&self.report, width),
        ];
        let is_heading =
            |row: &Line<'_>| row.spans.first().is_some_and(|span| !span.content.starts_with(' '));
        let rows = lines(&text::join(parts))
            .into_iter()
            .map(|row| if is_heading(&row) { row.style(style::STRONG) } else { row });
        self.scroll.draw(frame, area, rows.collect());
    }

    fn press(&mut self, key: Key, _: &mut Workspace) -> Step {
        match key {
            ESCAPE if self.chart.is_some() => (self.chart, self.only_series) = (None, None),
            ESCAPE | ENTER => return Step::back(),
            Key::Plain(code @ (KeyCode::Tab | KeyCode::BackTab)) => {
                (self.chart, self.only_series) =
                    (cycled(self.chart, self.report.charts.len(), code == KeyCode::Tab), None)
            }
            Key::Plain(code @ (KeyCode::Left | KeyCode::Right)) if self.chart.is_some() => {
                self.only_series =
                    cycled(self.only_series, self.series_count(), code == KeyCode::Right)
            }
            _ if key == Key::Ctrl('s') || key.letter() == Some('s') => return save(&self.report),
            _ => drop(self.scroll.press(key)),
        }
        Step::Stay
    }
}
