//! The spread of the peaks, their profile, and the worst operation.

use super::place;
use crate::base::math::{normal_cdf, spaced};
use crate::physics::surge::{Overvoltages, Point};
use crate::report::{Chart, Mark, Series};

pub fn all(found: &Overvoltages) -> Vec<Chart> {
    let distribution = (found.operations > 1).then(|| distribution(found));
    [distribution, Some(profile(found)), waveforms(found)].into_iter().flatten().collect()
}

fn distribution(found: &Overvoltages) -> Chart {
    let mut peaks_pu: Vec<f64> = found.peaks_kv.iter().map(|kv| kv / found.base_kv).collect();
    peaks_pu.sort_by(f64::total_cmp);
    let (lowest_pu, highest_pu) = (peaks_pu[0], found.worst_operation.peak_pu);
    let counted = peaks_pu.iter().copied().zip(spaced(100.0, 0.0, peaks_pu.len()));
    let tail = found.tail();
    let fitted = spaced(lowest_pu, highest_pu, 200)
        .map(|pu| (pu, 100.0 * normal_cdf((tail.mean_kv - pu * found.base_kv) / tail.sigma_kv)));
    Chart::curves(
        format!("Peaks {}", place(found.worst_position)),
        "Crest to ground (pu)",
        "Operations that exceed it (%)",
        vec![
            Series::line("Counted", counted),
            Series::new("Normal law of the tail", Mark::Dashed, fitted),
            Series::new("E2", Mark::Dots, [(found.e2_pu, 2.0)]),
        ],
    )
}

fn profile(found: &Overvoltages) -> Chart {
    let along = |label: &str, mark: Mark, pu: fn(&Point) -> f64| {
        Series::new(label, mark, found.points.iter().map(|point| (point.position, pu(point))))
    };
    let mut series = vec![along("Highest to ground", Mark::Dashed, |point| point.case_peak.max_pu)];
    series.extend(match found.operations {
        1 => vec![along("Highest between phases", Mark::Line, |point| point.phase_phase.max_pu)],
        _ => vec![
            along("E2 to ground", Mark::Line, |point| point.case_peak.e2_pu),
            along("Mean to ground", Mark::Line, |point| point.case_peak.mean_pu),
            along("E2 between phases", Mark::Line, |point| point.phase_phase.e2_pu),
        ],
    });
    Chart::curves("Profile", "Position: 0 at the breaker, 1 at the open end", "Crest (pu)", series)
}

fn waveforms(found: &Overvoltages) -> Option<Chart> {
    let waves = found.worst_operation.waveforms.as_ref()?;
    let series = ["Phase a", "Phase b", "Phase c"].into_iter().enumerate().map(|(phase, label)| {
        let samples = waves.samples_kv.iter().enumerate();
        Series::line(
            label,
            samples.map(|(at, kv)| (at as f64 * waves.interval_ms, kv[phase] / found.base_kv)),
        )
    });
    let title = format!("The worst operation, {}", place(found.worst_position));
    Some(Chart::curves(title, "Time (ms)", "Voltage to ground (pu)", series.collect()))
}
