//! Numerical tools that several subjects share.

use std::f64::consts::SQRT_2;

use statrs::function::erf::erfc;

/// The chance that a standard normal variable lies below `z`.
pub fn normal_cdf(z: f64) -> f64 {
    0.5 * erfc(-z / SQRT_2)
}

/// A root of `f` between two points, or `None` where `f` has one sign at both.
pub fn root(from: f64, to: f64, f: impl FnMut(f64) -> f64) -> Option<f64> {
    let mut convergence = roots::SimpleConvergency { eps: 1e-11, max_iter: 400 };
    roots::find_root_brent(from, to, f, &mut convergence).ok()
}

/// The integral of `f` by adaptive Simpson's rule, starting from `panels` equal panels.
/// `tolerance` is relative. A peak much narrower than a panel can be missed.
pub fn integral(from: f64, to: f64, panels: usize, tolerance: f64, f: impl Fn(f64) -> f64) -> f64 {
    if to <= from {
        return 0.0;
    }
    let width = (to - from) / panels as f64;
    let mut left = f(from);
    let rough: Vec<Panel> = (0..panels)
        .map(|index| {
            let start = from + index as f64 * width;
            let panel = Panel::new(start, width, left, f(start + width), &f);
            left = panel.values[2];
            panel
        })
        .collect();
    let allowed = tolerance * rough.iter().map(|panel| panel.area().abs()).sum::<f64>();
    rough.iter().map(|panel| panel.refined_area(allowed, 20, &f)).sum()
}

struct Panel {
    start: f64,
    width: f64,
    /// At the start, the middle and the end.
    values: [f64; 3],
}

impl Panel {
    fn new(start: f64, width: f64, left: f64, right: f64, f: &impl Fn(f64) -> f64) -> Self {
        Self { start, width, values: [left, f(start + width / 2.0), right] }
    }

    fn area(&self) -> f64 {
        self.width * (self.values[0] + 4.0 * self.values[1] + self.values[2]) / 6.0
    }

    fn refined_area(&self, allowed: f64, depth: u32, f: &impl Fn(f64) -> f64) -> f64 {
        let half = self.width / 2.0;
        let [left, middle, right] = self.values;
        let halves = [
            Self::new(self.start, half, left, middle, f),
            Self::new(self.start + half, half, middle, right, f),
        ];
        let area = halves[0].area() + halves[1].area();
        if depth > 0 && (area - self.area()).abs() > allowed.max(1e-14 * area.abs()) {
            return halves.iter().map(|panel| panel.refined_area(allowed, depth - 1, f)).sum();
        }
        area
    }
}

/// The straight line through the two points around `x`; the end segments run on.
/// The points rise in x.
pub fn interpolate(points: &[(f64, f64)], x: f64) -> f64 {
    let mut segments = points.windows(2);
    match segments.clone().find(|pair| x <= pair[1].0).or(segments.next_back()) {
        Some(&[(x0, y0), (x1, y1)]) => y0 + (y1 - y0) * (x - x0) / (x1 - x0),
        _ => points.first().map_or(f64::NAN, |point| point.1),
    }
}

/// The inverse of a small square matrix, both row by row. `None` where it is singular.
pub fn invert(matrix: &[f64], size: usize) -> Option<Vec<f64>> {
    // Gauss and Jordan's elimination, on the matrix with the identity to its right.
    let width = 2 * size;
    let entry = |at: usize| match (at / width, at % width) {
        (row, column) if column < size => matrix[row * size + column],
        (row, column) => f64::from(column - size == row),
    };
    let mut rows: Vec<f64> = (0..size * width).map(entry).collect();
    for column in 0..size {
        let weight = |row: &usize| rows[row * width + column].abs();
        let pivot = (column..size).max_by(|a, b| weight(a).total_cmp(&weight(b)))?;
        (0..width).for_each(|index| rows.swap(column * width + index, pivot * width + index));
        for row in (0..size).filter(|&row| row != column) {
            let factor = rows[row * width + column] / rows[column * width + column];
            (column..width).for_each(|index| {
                rows[row * width + index] -= factor * rows[column * width + index]
            });
        }
    }
    let inverse: Vec<f64> = (0..size * size)
        .map(|at| (at / size, at % size))
        .map(|(row, column)| rows[row * width + size + column] / rows[row * width + row])
        .collect();
    inverse.iter().all(|value| value.is_finite()).then_some(inverse)
}

/// `count` evenly spaced numbers, both ends included.
pub fn spaced(from: f64, to: f64, count: usize) -> impl Iterator<Item = f64> {
    (0..count).map(move |index| from + (to - from) * index as f64 / (count.max(2) - 1) as f64)
}

/// The least and the greatest of some numbers; `None` where there are none.
pub fn extent(values: impl IntoIterator<Item = f64>) -> Option<(f64, f64)> {
    values.into_iter().map(|value| (value, value)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;

    #[test]
    fn integral_resolves_a_kink() {
        let area = integral(0.0, 10.0, 2, 1e-8, |x| (0.3 - x).max(0.0));
        assert_relative_eq!(area, 0.045, max_relative = 1e-6);
    }

    #[test]
    fn an_inverse_needs_its_pivot() {
        assert_eq!(invert(&[0.0, 2.0, 4.0, 1.0], 2), Some(vec![-0.125, 0.25, 0.5, 0.0]));
        assert_eq!(invert(&[1.0, 2.0, 2.0, 4.0], 2), None);
    }

    #[test]
    fn interpolation_runs_on_past_the_ends() {
        let points = [(0.0, 0.0), (1.0, 2.0), (3.0, 3.0)];
        assert_eq!([-1.0, 2.0, 5.0].map(|x| interpolate(&points, x)), [-2.0, 2.5, 4.0]);
    }
}
