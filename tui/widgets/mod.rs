//! Parts that several screens draw.

pub mod chart;
pub mod drawing;
pub mod input;
pub mod sketch;
pub mod style;
pub mod total;

use std::cell::Cell;

use ratatui::Frame;
use ratatui::layout::{Constraint, Margin, Rect};
use ratatui::text::Line;
use ratatui::widgets::{
    Block, Clear, Padding, Paragraph, Scrollbar, ScrollbarOrientation, ScrollbarState,
};

use super::screen::Key;
use crate::base::words::printable;
use crate::report::text::wrapped;

/// A dialog is no wider than this.
const BOX_WIDTH: u16 = 74;

/// The width of the text in a dialog.
pub fn box_text_width(area: Rect) -> u16 {
    BOX_WIDTH.min(area.width).saturating_sub(4)
}

/// Draws a box for so many rows in the middle of an area, and gives its inside.
pub fn boxed(frame: &mut Frame<'_>, area: Rect, title: &str, rows: usize) -> Rect {
    let outside =
        area.centered(Constraint::Max(BOX_WIDTH), Constraint::Max(rows.min(500) as u16 + 2));
    let block = Block::bordered()
        .title(format!(" {} ", printable(title)))
        .title_style(style::STRONG)
        .padding(Padding::horizontal(1));
    frame.render_widget(Clear, outside);
    frame.render_widget(&block, outside);
    block.inner(outside)
}

/// An area with a column's margin on each side.
pub fn padded(area: Rect) -> Rect {
    area.inner(Margin::new(1, 0))
}

/// A paragraph as lines of a width.
pub fn paragraph(text: &str, width: u16) -> Vec<Line<'static>> {
    lines(&wrapped(text, usize::from(width), ""))
}

pub fn lines(text: &str) -> Vec<Line<'static>> {
    text.lines().map(|line| Line::raw(printable(line).into_owned())).collect()
}

/// Draws rows of which one must be in view.
pub fn draw_around(frame: &mut Frame<'_>, area: Rect, rows: Vec<Line<'_>>, in_view: usize) {
    let height = usize::from(area.height);
    draw_from(frame, area, rows, in_view.saturating_sub(height * 2 / 3), 0);
}

/// Draws rows from the `top` one on, with a scroll bar where they do not all fit. Gives the last
/// row that can be the top one.
fn draw_from(
    frame: &mut Frame<'_>,
    area: Rect,
    rows: Vec<Line<'_>>,
    top: usize,
    left: u16,
) -> usize {
    let (height, last_top) =
        (usize::from(area.height), rows.len().saturating_sub(usize::from(area.height)));
    let shown: Vec<Line<'_>> = rows.into_iter().skip(top.min(last_top)).take(height).collect();
    frame.render_widget(Paragraph::new(shown).scroll((0, left)), area);
    let beside = Rect { x: area.right(), width: 1, ..area }.intersection(frame.area());
    if last_top > 0 && !beside.is_empty() {
        let mut state = ScrollbarState::new(last_top + 1)
            .position(top.min(last_top))
            .viewport_content_length(height);
        frame.render_stateful_widget(
            Scrollbar::new(ScrollbarOrientation::VerticalRight).track_symbol(Some("│")),
            beside,
            &mut state,
        );
    }
    last_top
}

/// The place in a text that is longer or wider than its area.
#[derive(Debug, Default)]
pub struct Scroll {
    top: usize,
    left: u16,
    /// How far the text could scroll, and how many rows were in view, when last drawn.
    seen: Cell<(usize, u16, usize)>,
}

impl Scroll {
    /// Whether the key was one that scrolls.
    pub fn press(&mut self, key: Key) -> bool {
        use crossterm::event::KeyCode::{Left, Right};
        let (last_top, last_left, page) = self.seen.get();
        match (key, key.rows_moved(page)) {
            (_, Some(rows)) => {
                self.top = self.top.min(last_top).saturating_add_signed(rows).min(last_top)
            }
            (Key::Plain(Left), _) => self.left = self.left.min(last_left).saturating_sub(16),
            (Key::Plain(Right), _) => self.left = self.left.saturating_add(16).min(last_left),
            _ => return false,
        }
        true
    }

    pub fn draw(&self, frame: &mut Frame<'_>, area: Rect, rows: Vec<Line<'_>>) {
        let last_left = (rows.iter().map(Line::width).max().unwrap_or_default().min(5000) as u16)
            .saturating_sub(area.width);
        let last_top = draw_from(frame, area, rows, self.top, self.left.min(last_left));
        self.seen.set((last_top, last_left, usize::from(area.height.saturating_sub(1))));
    }
}
