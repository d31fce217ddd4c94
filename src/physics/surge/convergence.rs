//! How far the crests move on a finer grid, and over a longer time.

use serde::Serialize;

use super::constants::Modes;
use super::grid::Grid;
use super::input::Closing;
use super::operation::Operation;
use super::solver::{POINTS, Peaks, Solver};
use crate::base::error::Result;
use crate::base::progress::Progress;
use crate::physics::waves::lanes::WIDTH;

/// The change in the mean crest of the operations that lie nearest to E2.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Change {
    /// At the worst point.
    pub e2_percent: f64,
    /// At the point where it is largest.
    pub anywhere_percent: f64,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Convergence {
    pub operations: usize,
    /// With half the step and twice the sections.
    pub finer: Change,
    /// With twice the duration, or a cycle more.
    pub longer: Change,
}

/// The operations that are run again, and what they gave the first time.
pub struct Trial<'a> {
    operations: Vec<Operation>,
    before: Vec<&'a Peaks>,
    point: usize,
}

impl<'a> Trial<'a> {
    /// Those whose crest at `point` is nearest to `e2_kv`.
    pub fn near(e2_kv: f64, point: usize, operations: &[Operation], peaks: &'a [Peaks]) -> Self {
        let gap_kv = |index: usize| (peaks[index].points[point].highest_kv() - e2_kv).abs();
        let mut nearest: Vec<usize> = (0..peaks.len()).collect();
        nearest.sort_by(|&a, &b| gap_kv(a).total_cmp(&gap_kv(b)));
        let (operations, before) =
            nearest.iter().take(WIDTH).map(|&at| (operations[at], &peaks[at])).unzip();
        Self { operations, before, point }
    }

    pub fn run(
        &self,
        study: &Closing,
        modes: &Modes,
        grid: Grid,
        progress: &Progress,
    ) -> Result<Convergence> {
        let finer = Solver::new(study, modes, grid.finer())?;
        let longer = Solver::new(study, modes, grid.longer(study.frequency_hz))?;
        progress.start(finer.work(&self.operations) + longer.work(&self.operations));
        let change = |solver: &Solver| Ok(self.change(&solver.run(&self.operations, progress)?));
        let (finer, longer): (Result<_>, Result<_>) =
            rayon::join(|| change(&finer), || change(&longer));
        Ok(Convergence { operations: self.operations.len(), finer: finer?, longer: longer? })
    }

    fn change(&self, after: &[Peaks]) -> Change {
        let percent = |point: usize| {
            let crest_kv = |peaks: &Peaks| peaks.points[point].highest_kv();
            let before_kv: f64 = self.before.iter().copied().map(crest_kv).sum();
            let after_kv: f64 = after.iter().map(crest_kv).sum();
            100.0 * (after_kv / before_kv.max(f64::EPSILON) - 1.0)
        };
        let largest = (0..POINTS).map(percent).max_by(|a, b| a.abs().total_cmp(&b.abs()));
        Change { e2_percent: percent(self.point), anywhere_percent: largest.unwrap_or_default() }
    }
}
