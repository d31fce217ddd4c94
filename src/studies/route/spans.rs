//! The spans on each side of a route's towers, from a column of ahead or of back spans.

/// For each gap before, between and after the towers, its span; 0 where the line ends there.
#[derive(Debug)]
pub struct Spans(Vec<f64>);

impl Spans {
    /// A cell with no span holds 0 or NaN. The ahead span counts where both give one.
    pub fn new(tower_count: usize, ahead_m: Option<&[f64]>, back_m: Option<&[f64]>) -> Self {
        let gap_m = |gap: usize| {
            let [ahead_m, back_m] = both_m(gap, ahead_m, back_m);
            ahead_m.or(back_m).unwrap_or_default()
        };
        Self((0..=tower_count).map(gap_m).collect())
    }

    /// A tower stands for half of each span beside it.
    pub fn length_m(&self, row: usize) -> f64 {
        (self.0[row] + self.0[row + 1]) / 2.0
    }

    pub fn back_m(&self, row: usize) -> f64 {
        self.0[row]
    }

    pub fn ahead_m(&self, row: usize) -> f64 {
        self.0[row + 1]
    }

    /// The mean of the spans beside a tower; `None` where it has none.
    pub fn mean_m(&self, row: usize) -> Option<f64> {
        let count = self.0[row..=row + 1].iter().filter(|&&span_m| span_m > 0.0).count();
        (count > 0).then(|| 2.0 * self.length_m(row) / count as f64)
    }

    /// The towers at which the line ends although more rows follow.
    pub fn breaks(&self) -> impl Iterator<Item = usize> {
        (1..self.0.len() - 1).filter(|&gap| self.0[gap] == 0.0).map(|gap| gap - 1)
    }

    /// Whether a span leads to a tower that the table lacks.
    pub fn leads_outside(&self) -> bool {
        [self.0.first(), self.0.last()].into_iter().flatten().any(|&span_m| span_m > 0.0)
    }
}

/// The span of a gap as the tower before it and the tower after it give it.
fn both_m(gap: usize, ahead_m: Option<&[f64]>, back_m: Option<&[f64]>) -> [Option<f64>; 2] {
    let given =
        |spans_m: Option<&[f64]>, row: usize| spans_m?.get(row).copied().filter(|&m| m > 0.0);
    [gap.checked_sub(1).and_then(|row| given(ahead_m, row)), given(back_m, gap)]
}

/// The towers whose back span is not the ahead span of the one before, to within 1 %.
pub fn disagreements(ahead_m: &[f64], back_m: &[f64]) -> impl Iterator<Item = usize> {
    (1..back_m.len()).filter(|&row| match both_m(row, Some(ahead_m), Some(back_m)) {
        [Some(ahead_m), Some(back_m)] => (ahead_m - back_m).abs() > 0.01 * ahead_m,
        _ => false,
    })
}
