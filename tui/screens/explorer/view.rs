//! Draws the setting up of a sweep or a search.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::Paragraph;

use super::{Explorer, Row};
use crate::base::units::unit_of;
use crate::base::words::significant;
use crate::tools::explore::offers::Offer;
use crate::tui::widgets::input::fitted;
use crate::tui::widgets::{draw_around, padded, paragraph, style};

const LABEL_WIDTH: usize = 14;
const NUMBER_WIDTH: usize = 12;
const ENDS: [&str; 3] = ["From", "To", "Step"];

impl Explorer {
    pub(super) fn draw_page(&self, frame: &mut Frame<'_>, area: Rect) {
        if let Some(place) = self.picking {
            return self.draw_list(frame, padded(area), place);
        }
        let [body, foot] =
            Layout::vertical([Constraint::Fill(1), Constraint::Length(3)]).areas(padded(area));
        let rows = self.rows().into_iter().enumerate();
        let lines = rows.map(|(at, row)| self.line(row, at == self.place, usize::from(body.width)));
        draw_around(frame, body, lines.collect(), self.place);
        let words = self.refusal.clone().unwrap_or_else(|| self.advice());
        let look = if self.refusal.is_some() { style::fault() } else { Default::default() };
        frame.render_widget(Paragraph::new(paragraph(&words, foot.width)).style(look), foot);
    }

    fn name_of(row: Row, offer: Option<&Offer>) -> &str {
        offer.map_or(if row == Row::Result { "the headline figures" } else { "none" }, |offer| {
            &offer.label
        })
    }

    fn line(&self, row: Row, is_focused: bool, width: usize) -> Line<'static> {
        let (label, offer) = match row {
            Row::Run => {
                return Line::from(Span::styled(
                    "[ Run ]",
                    if is_focused { style::FOCUS } else { style::STRONG },
                ));
            }
            Row::Input(axis) => {
                (["Vary", "And vary"][axis].to_owned(), self.varied.get(axis).map(|one| &one.input))
            }
            Row::Range(_, end) => (format!("  {}", ENDS[end]), None),
            Row::Result => ("Result".to_owned(), self.result.as_ref()),
            Row::Target => ("  Target".to_owned(), None),
        };
        let (text, width, unit) = match self.number(row) {
            Some((number, key)) => (significant(number, 8), NUMBER_WIDTH, unit_of(key)),
            None => (
                Self::name_of(row, offer).to_owned(),
                width.saturating_sub(LABEL_WIDTH),
                String::new(),
            ),
        };
        let blank = if is_focused {
            self.input.spans(&text, width)
        } else {
            vec![Span::styled(fitted(&text, width), style::FIELD)]
        };
        Line::from(
            [
                vec![Span::raw(fitted(&label, LABEL_WIDTH))],
                blank,
                vec![Span::raw(format!(" {unit}"))],
            ]
            .concat(),
        )
    }

    fn draw_list(&self, frame: &mut Frame<'_>, area: Rect, place: usize) {
        let [typing, list] =
            Layout::vertical([Constraint::Length(2), Constraint::Fill(1)]).areas(area);
        frame.render_widget(
            Line::from(
                [vec![Span::raw("Type to narrow the list: ")], self.input.spans("", 30)].concat(),
            ),
            typing,
        );
        let width = usize::from(list.width).saturating_sub(24);
        let rows = self.options().into_iter().enumerate().map(|(at, offer)| {
            let now = offer.map_or(String::new(), Offer::value_text);
            let text = format!("{} {now}", fitted(Self::name_of(self.row(), offer), width));
            if at == place { Line::styled(text, style::FOCUS) } else { Line::raw(text) }
        });
        let mut rows: Vec<Line<'_>> = rows.collect();
        if rows.is_empty() {
            rows.push(Line::raw("Nothing has all of these words."));
        }
        draw_around(frame, list, rows, place);
    }

    fn advice(&self) -> String {
        let offer = match self.row() {
            Row::Run => {
                return "Enter runs it. The arrows lead to what is varied and shown.".to_owned();
            }
            Row::Input(axis) | Row::Range(axis, _) => self.varied.get(axis).map(|one| &one.input),
            Row::Result | Row::Target => self.result.as_ref(),
        };
        let now = offer.map_or(String::new(), |offer| {
            format!("{} is now {}. ", offer.key, offer.value_text())
        });
        let how = if self.number(self.row()).is_some() {
            "Type a number."
        } else {
            "Enter, or a few letters, picks from a list."
        };
        now + how
    }
}
