//! A report's chart in the terminal.

mod axes;
mod cursor;

use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::symbols::Marker;
use ratatui::text::{Line, Span};
use ratatui::widgets::{self, Axis, Dataset, GraphType, Paragraph, Widget, Wrap};

use self::axes::Axes;
pub use self::cursor::Cursor;
use super::style;
use crate::base::words::{printable, short};
use crate::report::{Chart, Grid, Mark, Plot, Series, legend};

const SHADES: [char; 8] = [' ', '.', ':', '+', '░', '▒', '▓', '█'];

pub fn draw(buffer: &mut Buffer, area: Rect, chart: &Chart, cursor: Cursor) {
    let key = match &chart.plot {
        Plot::Curves(series) => curves_key(series, cursor.only()),
        Plot::Map(grid) => map_key(grid),
    };
    let reading = Line::styled(
        printable(&cursor.reading(chart).unwrap_or_default()).into_owned(),
        style::STRONG,
    );
    let rows_of =
        |line: &Line<'_>| line.width().div_ceil(usize::from(area.width.max(1))).min(3) as u16;
    let [top, below, key_rows, reading_rows] =
        [1, 1, rows_of(&key), rows_of(&reading)].map(Constraint::Length);
    let [y_label, plot, x_label, key_area, reading_area] =
        Layout::vertical([top, Constraint::Fill(1), below, key_rows, reading_rows]).areas(area);
    Line::raw(printable(&chart.y_label)).render(y_label, buffer);
    Line::raw(printable(&chart.x_label)).right_aligned().render(x_label, buffer);
    Paragraph::new(key).wrap(Wrap { trim: true }).render(key_area, buffer);
    Paragraph::new(reading).wrap(Wrap { trim: true }).render(reading_area, buffer);
    let inside = axes::inside(plot);
    if inside.width < 8 || inside.height < 2 {
        return;
    }
    // A cell is twice as high as it is wide.
    let (x, y) = chart.ranges(f64::from(inside.width) / (2.0 * f64::from(inside.height)));
    match &chart.plot {
        Plot::Curves(series) => widgets::Chart::new(datasets(series, cursor.only()))
            .x_axis(Axis::default().bounds([x.start, x.end]))
            .y_axis(Axis::default().bounds([y.start, y.end]))
            .render(inside, buffer),
        Plot::Map(grid) => draw_map(buffer, inside, grid),
    }
    let axes = Axes { inside, x, y };
    axes.draw(buffer);
    match cursor.place(chart) {
        Some((x, Some(y))) => {
            buffer.set_string(axes.column_of(x), axes.row_of(y), "X", style::FOCUS)
        }
        Some((x, None)) => draw_rule(buffer, Rect { x: axes.column_of(x), width: 1, ..inside }),
        None => {}
    }
}

/// A dotted line that passes behind the curves.
fn draw_rule(buffer: &mut Buffer, column: Rect) {
    for place in column.positions() {
        if buffer[place].symbol() == " " {
            buffer[place].set_char('┊');
        }
    }
}

/// A chart as lines, to stand within a text.
pub fn as_lines(chart: &Chart, width: u16, height: u16) -> Vec<Line<'static>> {
    let area = Rect::new(0, 0, width.max(1), height);
    let mut buffer = Buffer::empty(area);
    draw(&mut buffer, area, chart, Cursor::default());
    let span = |cell: &Cell| Span::styled(cell.symbol().to_owned(), cell.style());
    buffer
        .content
        .chunks(usize::from(area.width))
        .map(|row| row.iter().map(span).collect())
        .collect()
}

fn datasets(series: &[Series], only: Option<usize>) -> Vec<Dataset<'_>> {
    let labels = legend(series);
    let each = series.iter().filter_map(|one| {
        let index = labels
            .iter()
            .position(|label| *label == one.label)
            .filter(|&index| only.is_none_or(|only| only == index))?;
        let (marker, graph) = if is_dotted(one) {
            (Marker::Dot, GraphType::Scatter)
        } else {
            (Marker::Braille, GraphType::Line)
        };
        Some(
            Dataset::default()
                .marker(marker)
                .graph_type(graph)
                .style(style::series(index))
                .data(&one.points),
        )
    });
    each.collect()
}

fn is_dotted(series: &Series) -> bool {
    series.mark == Mark::Dots || series.points.len() == 1
}

fn curves_key(series: &[Series], only: Option<usize>) -> Line<'static> {
    let labels = legend(series);
    let entries = labels
        .iter()
        .enumerate()
        .filter(|(index, _)| labels.len() > 1 && only.is_none_or(|only| only == *index));
    let spans = entries.map(|(index, label)| {
        let sign = if series.iter().any(|one| one.label == *label && is_dotted(one)) {
            '•'
        } else {
            '━'
        };
        Span::styled(format!("{sign} {}  ", printable(label)), style::series(index))
    });
    spans.collect()
}

fn map_key(grid: &Grid) -> Line<'static> {
    let (least, most) = grid.span();
    Line::raw(format!(
        "{}: {} [{}] {}",
        printable(&grid.label),
        short(least),
        String::from_iter(SHADES),
        short(most)
    ))
}

fn draw_map(buffer: &mut Buffer, area: Rect, grid: &Grid) {
    let span = grid.span();
    // A sweep may run downward.
    let index = |middles: &[f64], place: u16, places: u16| {
        let index = usize::from(place) * middles.len() / usize::from(places);
        if middles.first() > middles.last() { middles.len() - 1 - index } else { index }
    };
    let shade = |column: u16, row: u16| {
        let value = grid.values.get(
            index(&grid.xs, column, area.width) * grid.ys.len() + index(&grid.ys, row, area.height),
        );
        value
            .filter(|value| value.is_finite())
            .map_or(' ', |&value| SHADES[((Grid::level(span, value) * 8.0) as usize).min(7)])
    };
    let rows = (0..area.height)
        .rev()
        .map(|row| Line::raw((0..area.width).map(|column| shade(column, row)).collect::<String>()));
    Paragraph::new(rows.collect::<Vec<_>>()).render(area, buffer);
}
