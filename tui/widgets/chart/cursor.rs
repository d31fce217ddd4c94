//! The cursor that reads a chart's values.

use crossterm::event::KeyCode;

use crate::base::words::{short, significant};
use crate::report::{Chart, Mark, Plot, Series, legend};
use crate::tui::screen::Key;

/// An arrow crosses the chart in no more presses than this.
const MOST_STEPS: usize = 200;

/// How a chart is looked at.
#[derive(Clone, Copy, Default)]
pub struct Cursor {
    /// Among the chart's values of x; `None` until an arrow is pressed.
    column: Option<usize>,
    /// Of a map, among its values of y. Of curves, 0 for all or the number of the one shown.
    row: usize,
}

impl Cursor {
    /// The entry of the legend that is drawn alone, which tells series apart without colour.
    pub fn only(self) -> Option<usize> {
        self.row.checked_sub(1)
    }

    fn shown(self, series: &[Series]) -> impl Iterator<Item = &Series> {
        let only = self.only().and_then(|index| legend(series).get(index).copied());
        series.iter().filter(move |one| only.is_none_or(|label| label == one.label))
    }

    fn xs(self, chart: &Chart) -> Vec<f64> {
        let mut xs: Vec<f64> = match &chart.plot {
            Plot::Curves(series) => {
                self.shown(series).flat_map(|one| &one.points).map(|point| point.0).collect()
            }
            Plot::Map(grid) => grid.xs.clone(),
        };
        xs.sort_by(f64::total_cmp);
        xs.dedup();
        xs
    }

    /// Where it stands; only on a map has it a y.
    pub fn place(self, chart: &Chart) -> Option<(f64, Option<f64>)> {
        let xs = self.xs(chart);
        let x = *xs.get(self.column?).or(xs.last())?;
        Some((
            x,
            if let Plot::Map(grid) = &chart.plot { grid.ys.get(self.row).copied() } else { None },
        ))
    }

    /// Whether the key was one that moves it.
    pub fn press(&mut self, key: Key, chart: &Chart) -> bool {
        let Key::Plain(code) = key else { return false };
        let count = self.xs(chart).len().max(1);
        let (step, leap) = (count.div_ceil(MOST_STEPS) as isize, count.div_ceil(10) as isize);
        let by = match code {
            KeyCode::Left => -step,
            KeyCode::Right => step,
            KeyCode::PageUp => -leap,
            KeyCode::PageDown => leap,
            KeyCode::Home => isize::MIN,
            KeyCode::End => isize::MAX,
            KeyCode::Up | KeyCode::Down => return self.change_row(code == KeyCode::Down, chart),
            _ => return false,
        };
        let from_outside = if code == KeyCode::End { count - 1 } else { 0 };
        self.column = Some(
            self.column
                .map_or(from_outside, |column| column.saturating_add_signed(by).min(count - 1)),
        );
        true
    }

    fn change_row(&mut self, is_down: bool, chart: &Chart) -> bool {
        let (count, is_next) = match &chart.plot {
            Plot::Curves(series) => (legend(series).len() + 1, is_down),
            Plot::Map(grid) => {
                self.column.get_or_insert(0);
                (grid.ys.len().max(1), is_down == (grid.ys.first() > grid.ys.last()))
            }
        };
        self.row = (self.row + if is_next { 1 } else { count - 1 }) % count;
        true
    }

    /// The values at the cursor, in words.
    pub fn reading(self, chart: &Chart) -> Option<String> {
        let (x, y) = self.place(chart)?;
        let values: Vec<String> = match &chart.plot {
            Plot::Curves(series) => self
                .shown(series)
                .filter_map(|one| Some(format!("{} {}", one.label, short(value_at(one, x)?))))
                .collect(),
            Plot::Map(grid) => {
                let column = grid.xs.iter().position(|&own| own == x)?;
                let value = grid
                    .values
                    .get(column * grid.ys.len() + self.row)
                    .filter(|value| value.is_finite());
                let value = value.map_or("none".to_owned(), |&value| short(value));
                vec![format!("and {}, {} {value}", significant(y?, 6), grid.label)]
            }
        };
        Some(format!("At {}: {}", significant(x, 6), values.join("; ")))
    }
}

/// A point's own value or, between two points of a line, what the line shows.
fn value_at(series: &Series, x: f64) -> Option<f64> {
    let between = |pair: &[(f64, f64)]| {
        let share = (x - pair[0].0) / (pair[1].0 - pair[0].0);
        (0.0..=1.0).contains(&share).then(|| pair[0].1 + share * (pair[1].1 - pair[0].1))
    };
    let own = series.points.iter().find(|point| point.0 == x).map(|point| point.1);
    own.or_else(|| series.points.windows(2).filter(|_| series.mark != Mark::Dots).find_map(between))
}
