//! Switching surges by simulation: a breaker closes some hundreds of times on an open line.

mod caveats;
mod check;
mod constants;
mod convergence;
mod derived;
mod doubts;
mod geometry;
mod grid;
pub mod handover;
pub mod input;
mod loss;
mod operation;
mod result;
mod sample;
mod solver;
mod steady;

pub use self::check::check;
use self::convergence::Trial;
use self::grid::Grid;
pub use self::input::Closing;
use self::result::{ArresterDuty, LineConstants, Typical, WorstOperation, index_of_highest};
pub use self::result::{Overvoltages, Point};
use self::sample::Sorted;
use self::solver::{POINTS, Solver};
use crate::base::error::Result;
use crate::base::notes::Notes;
use crate::base::progress::Progress;

/// For a study that has passed [`check`], with its line read in and its values filled in.
pub fn simulate(
    study: &Closing,
    wants_waveforms: bool,
    progress: &Progress,
    notes: &mut Notes,
) -> Result<Overvoltages> {
    let modes = constants::of_line(study)?;
    doubts::of_study(study, &modes, notes);
    let operations = operation::draw(study, &modes);
    let grid = Grid::choose(study, &modes, notes)?;
    grid.check(study, &modes, &operations)?;

    let solver = Solver::new(study, &modes, grid)?;
    progress.start(solver.work(&operations));
    let peaks = solver.run(&operations, progress)?;

    let base_kv = study.base_kv();
    let (points, worst) = Point::all(&peaks, base_kv);
    let at_worst = points[worst].case_peak;
    let (e2_pu, e2_kv) = (at_worst.e2_pu, at_worst.e2_pu * base_kv);
    let peaks_kv: Vec<f64> = peaks.iter().map(|one| one.points[worst].highest_kv()).collect();
    let convergence =
        Trial::near(e2_kv, worst, &operations, &peaks).run(study, &modes, grid, progress)?;

    let highest = index_of_highest(peaks_kv.iter().copied());
    let replay = || {
        progress.start(solver.work(&operations[highest..=highest]));
        solver.waveforms(operations[highest], worst, progress)
    };
    let found = Overvoltages {
        e2_pu,
        e2_kv,
        e2_standard_error_pu: Sorted::new(peaks_kv.iter().map(|kv| kv / base_kv)).e2_error_pu(),
        worst_position: points[worst].position,
        sigma_per_e2: at_worst.tail_sigma_pu / e2_pu,
        profile: points[0].share / points[POINTS - 1].share,
        e2_ratio: points.iter().map(|point| point.phase_phase.e2_pu).fold(0.0, f64::max) / e2_pu,
        base_kv,
        operations: operations.len(),
        sections: grid.sections,
        step_us: 1e6 * grid.step_s,
        steady_pu: Some(steady::open_end_pu(study, &modes)).filter(|pu| pu.is_finite()),
        compensation_percent: 100.0 * constants::compensation(study, &modes),
        line: LineConstants { zero: (&modes[0]).into(), positive: (&modes[1]).into() },
        points,
        arresters: ArresterDuty::all(study, &peaks),
        worst_operation: WorstOperation {
            number: highest + 1,
            peak_pu: at_worst.max_pu,
            angle_deg: operations[highest].angle_rad.to_degrees(),
            closing_ms: operations[highest].closing_s.map(|s| 1e3 * s),
            waveforms: wants_waveforms.then(replay).transpose()?,
        },
        convergence,
        typical: Typical::of(study),
        peaks_kv,
    };
    caveats::add(study, &found, notes);
    Ok(found)
}

#[cfg(test)]
mod tests;
