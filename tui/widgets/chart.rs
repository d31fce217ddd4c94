//! A report's chart in the terminal.

use std::ops::Range;

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::symbols::Marker;
use ratatui::text::{Line, Span};
use ratatui::widgets::{self, Axis, Dataset, GraphType, Paragraph, Wrap};

use super::style;
use crate::base::words::{printable, short, significant};
use crate::report::{Chart, Grid, Mark, Plot, Series, legend};

const SHADES: [char; 8] = [' ', '.', ':', '+', '░', '▒', '▓', '█'];
const Y_LABEL_WIDTH: usize = 7;

/// With `only`, that entry of the legend is drawn alone, which tells series apart without colour.
pub fn draw(frame: &mut Frame<'_>, area: Rect, chart: &Chart, only: Option<usize>) {
    let key = match &chart.plot {
        Plot::Curves(series) => curves_key(series, only),
        Plot::Map(grid) => map_key(grid),
    };
    let key_rows = key.width().div_ceil(usize::from(area.width.max(1))).min(3) as u16;
    let rows = [
        Constraint::Length(1),
        Constraint::Fill(1),
        Constraint::Length(1),
        Constraint::Length(key_rows),
    ];
    let [y_label, plot, x_label, key_area] = Layout::vertical(rows).areas(area);
    frame.render_widget(Line::raw(printable(&chart.y_label)), y_label);
    frame.render_widget(Line::raw(printable(&chart.x_label)).right_aligned(), x_label);
    frame.render_widget(Paragraph::new(key).wrap(Wrap { trim: true }), key_area);
    // The axes take this much of the plot; a cell is twice as high as it is wide.
    let left = Y_LABEL_WIDTH as u16 + 1;
    let inside = Rect {
        x: plot.x + left,
        width: plot.width.saturating_sub(left),
        height: plot.height.saturating_sub(2),
        ..plot
    };
    if inside.width < 8 || inside.height < 2 {
        return;
    }
    let (x, y) = chart.ranges(f64::from(inside.width) / (2.0 * f64::from(inside.height)));
    let (x, y) = if chart.to_scale || matches!(chart.plot, Plot::Map(_)) {
        (x, y)
    } else {
        (rounded(&x), rounded(&y))
    };
    let datasets = match &chart.plot {
        Plot::Curves(series) => datasets(series, only),
        Plot::Map(_) => Vec::new(),
    };
    frame.render_widget(
        widgets::Chart::new(datasets).x_axis(axis(&x, 0)).y_axis(axis(&y, Y_LABEL_WIDTH)),
        plot,
    );
    if let Plot::Map(grid) = &chart.plot {
        draw_map(frame, inside, grid);
    }
}

/// The range out to round numbers, which then label its ends and its middle.
fn rounded(range: &Range<f64>) -> Range<f64> {
    let size = range.end - range.start;
    let step = 10_f64.powf((size / 3.0).log10().floor());
    // The report has already added a margin, which need not push the end out by a whole step.
    ((range.start + 0.0098 * size) / step + 1e-3).floor() * step
        ..((range.end - 0.0098 * size) / step - 1e-3).ceil() * step
}

fn axis(range: &Range<f64>, width: usize) -> Axis<'static> {
    let labels = [range.start, (range.start + range.end) / 2.0, range.end]
        .map(|value| format!("{:>width$}", significant(value, 3)));
    Axis::default().bounds([range.start, range.end]).labels(labels)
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

fn draw_map(frame: &mut Frame<'_>, area: Rect, grid: &Grid) {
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
    frame.render_widget(Paragraph::new(rows.collect::<Vec<_>>()), area);
}
