//! A line's conductors, drawn to scale in letters.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::Span;

use super::style;
use crate::base::units::METRES_PER_FOOT;
use crate::physics::line::{Line, Units};

/// A terminal's cell is about twice as high as it is wide.
const CELL_ASPECT: f64 = 2.0;

/// Draws the phases by their indices and the shield wires as S1 and S2, over a ruler.
pub fn draw(frame: &mut Frame<'_>, area: Rect, line: &Line) {
    if area.height < 5 || area.width < 16 {
        return;
    }
    let (unit, unit_m) =
        if line.display_units == Units::English { ("ft", METRES_PER_FOOT) } else { ("m", 1.0) };
    let phases = line
        .phases
        .iter()
        .zip(1..)
        .map(|(phase, number): (_, usize)| (number.to_string(), phase.at_tower()));
    let wires = line
        .shield
        .wires
        .iter()
        .zip(1..)
        .map(|(wire, number): (_, usize)| (format!("S{number}"), wire.at_tower()));
    let marks: Vec<(String, f64, f64)> = phases
        .chain(wires)
        .map(|(label, at)| (label, at.x_m / unit_m, at.height_m / unit_m))
        .collect();
    let highest =
        marks.iter().fold(line.tower.height_m / unit_m, |highest, mark| highest.max(mark.2));
    let widest = marks.iter().fold(0.0, |widest: f64, mark| widest.max(mark.1.abs()));
    let (ground, middle) = (f64::from(area.height - 2), f64::from(area.width / 2));
    let per_row = (highest / ground).max(CELL_ASPECT * widest / (middle - 3.0)).max(1e-3);
    let column_of = |x: f64| (middle + x * CELL_ASPECT / per_row).round();
    let row_of = |height: f64| (ground - height / per_row).round().clamp(0.0, ground);
    let mut put = |column: f64, row: f64, span: Span<'_>| {
        let place = Rect::new(
            area.x.saturating_add(column as u16),
            area.y.saturating_add(row as u16),
            span.width() as u16,
            1,
        );
        if column >= 0.0 && place.intersection(area) == place {
            frame.render_widget(span, place);
        }
    };
    for row in row_of(line.tower.height_m / unit_m) as u16..ground as u16 {
        put(middle, f64::from(row), Span::raw("┊"));
    }
    put(0.0, ground, Span::raw("─".repeat(usize::from(area.width))));
    let tick = [1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0, 500.0]
        .into_iter()
        .find(|tick| tick * CELL_ASPECT / per_row >= 7.0)
        .unwrap_or(1000.0);
    for x in (-40..=40).map(|count| f64::from(count) * tick) {
        let label = if x == 0.0 { format!("0 {unit}") } else { x.to_string() };
        put(column_of(x), ground, Span::raw("┬"));
        put(
            column_of(x) - if x == 0.0 { 0.0 } else { (label.len() / 2) as f64 },
            ground + 1.0,
            Span::raw(label),
        );
    }
    for height in (1..40)
        .map(|count| f64::from(count) * tick)
        .filter(|&height| height / per_row < ground + 0.5)
    {
        put(0.0, row_of(height), Span::raw(height.to_string()));
    }
    // Labels that would cover each other move outward, each to its own side.
    let mut taken: Vec<(f64, f64, f64)> = Vec::new();
    for (label, x, height) in marks {
        let (length, row) = (label.len() as f64, row_of(height));
        let mut column = column_of(x) - if x < 0.0 { length - 1.0 } else { 0.0 };
        while taken.iter().any(|&(other_row, from, to)| {
            other_row == row && column <= to && column + length >= from
        }) {
            column += if x < 0.0 { -1.0 } else { 1.0 };
        }
        taken.push((row, column, column + length));
        put(column, row, Span::styled(label, style::STRONG));
    }
}
