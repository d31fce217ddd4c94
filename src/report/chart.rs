//! Charts as data, for SVG and for the terminal alike.

use std::ops::Range;

use crate::base::math::extent;

/// More points than this add nothing that a page can show.
const MOST_POINTS: usize = 2000;

#[derive(Clone, Debug)]
pub struct Chart {
    pub title: String,
    /// Each with its unit.
    pub x_label: String,
    pub y_label: String,
    pub plot: Plot,
    /// A drawing: a metre is as long across as it is high.
    pub to_scale: bool,
    /// Names for points, which only SVG has room for.
    pub labels: Vec<((f64, f64), String)>,
}

#[derive(Clone, Debug)]
pub enum Plot {
    Curves(Vec<Series>),
    Map(Grid),
}

#[derive(Clone, Debug)]
pub struct Series {
    /// Series with one label share a colour and a place in the legend.
    pub label: String,
    pub mark: Mark,
    pub points: Vec<(f64, f64)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mark {
    Line,
    /// For a limit or a reference.
    Dashed,
    Dots,
}

/// A value over two evenly spaced inputs.
#[derive(Clone, Debug)]
pub struct Grid {
    pub label: String,
    /// The middles of the cells.
    pub xs: Vec<f64>,
    pub ys: Vec<f64>,
    /// For each x, one for each y. NaN where there is no value.
    pub values: Vec<f64>,
    /// The ends of a scale that it shares with others.
    pub scale: Option<(f64, f64)>,
    /// A value whose contour is drawn, and its name.
    pub border: Option<(f64, String)>,
}

impl Series {
    /// Leaves out points that are not finite, and thins a long series without losing its peaks.
    pub fn new(
        label: impl Into<String>,
        mark: Mark,
        points: impl IntoIterator<Item = (f64, f64)>,
    ) -> Self {
        let mut points: Vec<(f64, f64)> =
            points.into_iter().filter(|(x, y)| x.is_finite() && y.is_finite()).collect();
        if points.len() > MOST_POINTS {
            let extremes =
                points.chunks(points.len().div_ceil(MOST_POINTS / 2)).flat_map(|chunk| {
                    let (mut low, mut high) = (0, 0);
                    for (index, point) in chunk.iter().enumerate() {
                        low = if point.1 < chunk[low].1 { index } else { low };
                        high = if point.1 >= chunk[high].1 { index } else { high };
                    }
                    [chunk[low.min(high)], chunk[low.max(high)]]
                });
            points = extremes.collect();
        }
        Self { label: label.into(), mark, points }
    }

    pub fn line(label: impl Into<String>, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self::new(label, Mark::Line, points)
    }
}

impl Grid {
    /// Keeps at most `most` cells each way, evenly picked.
    pub fn thinned(
        label: String,
        xs: &[f64],
        ys: &[f64],
        most: usize,
        value: impl Fn(usize, usize) -> f64,
    ) -> Self {
        let picked = |all: &[f64]| {
            (0..all.len()).step_by(all.len().div_ceil(most).max(1)).collect::<Vec<_>>()
        };
        let (columns, rows) = (picked(xs), picked(ys));
        let values = columns
            .iter()
            .flat_map(|&x| rows.iter().map(move |&y| (x, y)))
            .map(|(x, y)| value(x, y));
        let pick =
            |all: &[f64], indices: &[usize]| indices.iter().map(|&index| all[index]).collect();
        Self {
            label,
            xs: pick(xs, &columns),
            ys: pick(ys, &rows),
            values: values.collect(),
            scale: None,
            border: None,
        }
    }

    /// The least and the greatest value.
    pub fn span(&self) -> (f64, f64) {
        let own = || extent(self.values.iter().copied().filter(|value| value.is_finite()));
        self.scale.or_else(own).unwrap_or((0.0, 0.0))
    }

    /// Where a value lies between those two, from 0 to 1.
    pub fn level(span: (f64, f64), value: f64) -> f64 {
        if span.1 > span.0 { (value - span.0) / (span.1 - span.0) } else { 0.5 }
    }

    /// The cells' edges that part those above a value from those below.
    pub fn contour(&self, value: f64) -> Vec<[(f64, f64); 2]> {
        let (half_x, half_y, rows) =
            (Self::half_step(&self.xs), Self::half_step(&self.ys), self.ys.len());
        let mut edges = Vec::new();
        for (at, own) in self.values.iter().enumerate() {
            let parts = |other: usize| {
                self.values.get(other).is_some_and(|other| (own - value) * (other - value) < 0.0)
            };
            let (right, top) = (self.xs[at / rows] + half_x, self.ys[at % rows] + half_y);
            edges.extend(parts(at + rows).then_some([(right, top), (right, top - 2.0 * half_y)]));
            edges.extend(
                ((at + 1) % rows > 0 && parts(at + 1))
                    .then_some([(right, top), (right - 2.0 * half_x, top)]),
            );
        }
        edges
    }

    /// Half the size of a cell along these middles.
    pub fn half_step(middles: &[f64]) -> f64 {
        if let [first, second, ..] = middles { (second - first).abs() / 2.0 } else { 0.5 }
    }
}

impl Chart {
    pub fn new(
        title: impl Into<String>,
        x_label: impl Into<String>,
        y_label: impl Into<String>,
        plot: Plot,
    ) -> Self {
        Self {
            title: title.into(),
            x_label: x_label.into(),
            y_label: y_label.into(),
            plot,
            to_scale: false,
            labels: Vec::new(),
        }
    }

    pub fn curves(
        title: impl Into<String>,
        x_label: impl Into<String>,
        y_label: impl Into<String>,
        series: Vec<Series>,
    ) -> Self {
        Self::new(title, x_label, y_label, Plot::Curves(series))
    }

    /// The ranges of x and y for a plotting area that is `aspect` times as wide as it is high.
    pub fn ranges(&self, aspect: f64) -> (Range<f64>, Range<f64>) {
        let widened = |values: Vec<f64>, margin: &dyn Fn(f64) -> f64| {
            let (low, high) = extent(values).unwrap_or((0.0, 1.0));
            let margin = margin(high - low);
            match high - low + margin > 1e-9 * high.abs().max(1e-200) {
                true => low - margin..high + margin,
                false => low - 0.5 * low.abs().max(1e-3)..high + 0.5 * high.abs().max(1e-3),
            }
        };
        let series = match &self.plot {
            Plot::Curves(series) => series,
            Plot::Map(grid) => {
                let range =
                    |middles: &[f64]| widened(middles.to_vec(), &|_| Grid::half_step(middles));
                return (range(&grid.xs), range(&grid.ys));
            }
        };
        let (xs, mut ys): (Vec<f64>, Vec<f64>) =
            series.iter().flat_map(|one| one.points.iter().copied()).unzip();
        let from_zero =
            extent(ys.iter().copied()).is_some_and(|(low, high)| low >= 0.0 && low <= 0.5 * high);
        ys.extend(from_zero.then_some(0.0));
        let (x, mut y) = (widened(xs, &|size| 0.01 * size), widened(ys, &|size| 0.06 * size));
        y.start = if from_zero { 0.0 } else { y.start };
        if !self.to_scale {
            return (x, y);
        }
        let width = (x.end - x.start).max((y.end - y.start) * aspect);
        let middle = (x.start + x.end) / 2.0;
        (middle - width / 2.0..middle + width / 2.0, y.start..y.start + width / aspect)
    }
}

/// The labels of some series, each once, in order.
pub fn legend(series: &[Series]) -> Vec<&str> {
    let mut labels: Vec<&str> = Vec::new();
    for one in series {
        if !labels.contains(&one.label.as_str()) {
            labels.push(&one.label);
        }
    }
    labels
}
