//! A chart's two axes, with ticks at round numbers.

use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;

use crate::base::units::round_step;
use crate::base::words::{significant, tidy};

const Y_LABEL_WIDTH: u16 = 7;
const COLUMNS_PER_TICK: u16 = 10;
const ROWS_PER_TICK: u16 = 3;

pub struct Axes {
    /// The area within them.
    pub inside: Rect,
    pub x: Range<f64>,
    pub y: Range<f64>,
}

/// What is left of an area for the plot itself.
pub fn inside(area: Rect) -> Rect {
    let left = Y_LABEL_WIDTH + 1;
    Rect {
        x: area.x + left,
        width: area.width.saturating_sub(left),
        height: area.height.saturating_sub(2),
        ..area
    }
}

fn ticks(range: &Range<f64>, most: u16) -> impl Iterator<Item = f64> {
    let step = round_step((range.end - range.start) / f64::from(most.max(2)));
    let (first, end) = ((range.start / step - 1e-9).ceil(), range.end + 1e-9 * step);
    (0..=most.max(2))
        .map(move |count| tidy((first + f64::from(count)) * step))
        .take_while(move |&tick| tick <= end)
}

/// The cell in which a value falls, of so many with so many dots each.
fn cell_of(range: &Range<f64>, value: f64, cells: u16, dots: u16) -> u16 {
    let share = ((value - range.start) / (range.end - range.start)).clamp(0.0, 1.0);
    ((share * (f64::from(cells) * f64::from(dots) - 1.0)).round() / f64::from(dots)) as u16
}

impl Axes {
    pub fn column_of(&self, x: f64) -> u16 {
        self.inside.x + cell_of(&self.x, x, self.inside.width, 2)
    }

    pub fn row_of(&self, y: f64) -> u16 {
        self.inside.bottom() - 1 - cell_of(&self.y, y, self.inside.height, 4)
    }

    pub fn draw(&self, buffer: &mut Buffer) {
        let (left, bottom) = (self.inside.x - 1, self.inside.bottom());
        let mut put = |x: u16, y: u16, text: &str| buffer.set_string(x, y, text, Style::new());
        (self.inside.y..bottom).for_each(|row| put(left, row, "│"));
        put(left, bottom, &format!("└{}", "─".repeat(usize::from(self.inside.width))));
        for tick in ticks(&self.y, self.inside.height / ROWS_PER_TICK + 1) {
            let label =
                format!("{:>width$}┤", significant(tick, 6), width = usize::from(Y_LABEL_WIDTH));
            put(left - Y_LABEL_WIDTH, self.row_of(tick), &label);
        }
        for tick in ticks(&self.x, self.inside.width / COLUMNS_PER_TICK + 2) {
            let (label, column) = (significant(tick, 6), self.column_of(tick));
            let length = label.len() as u16;
            put(column, bottom, "┬");
            put(
                column.saturating_sub(length / 2).min(self.inside.right().saturating_sub(length)),
                bottom + 1,
                &label,
            );
        }
    }
}
