//! What the operations give. The field names are the keys of the JSON result.

use serde::Serialize;

use super::constants::Mode;
use super::convergence::Convergence;
use super::input::Closing;
use super::sample::{Sample, Sorted};
use super::solver::{POINTS, Peaks, Waveforms};

#[derive(Clone, Debug, Serialize)]
pub struct Overvoltages {
    /// Of each operation's highest phase, at the point where it is highest.
    pub e2_pu: f64,
    pub e2_kv: f64,
    /// Null where the operations are too few to tell.
    pub e2_standard_error_pu: Option<f64>,
    pub worst_position: f64,
    /// The tail's deviation over E2.
    pub sigma_per_e2: f64,
    /// E2 at the breaker over E2 at the open end.
    pub profile: f64,
    /// The highest E2 between phases, over `e2_pu`.
    pub e2_ratio: f64,
    pub base_kv: f64,
    pub operations: usize,
    pub sections: usize,
    pub step_us: f64,
    /// At the open end, once the surge has died away. Null at an undamped resonance.
    pub steady_pu: Option<f64>,
    /// The reactors' rating over the line's charging power.
    pub compensation_percent: f64,
    pub line: LineConstants,
    pub points: Vec<Point>,
    pub arresters: Vec<ArresterDuty>,
    pub worst_operation: WorstOperation,
    pub convergence: Convergence,
    pub typical: Typical,
    /// Each operation's highest phase at the worst point.
    #[serde(skip)]
    pub peaks_kv: Vec<f64>,
}

/// At power frequency.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct LineConstants {
    pub zero: SequenceConstants,
    pub positive: SequenceConstants,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub struct SequenceConstants {
    pub r_ohm_per_km: f64,
    pub x_ohm_per_km: f64,
    pub c_nf_per_km: f64,
    /// Of a wave's front.
    pub surge_impedance_ohm: f64,
}

impl From<&Mode> for SequenceConstants {
    fn from(mode: &Mode) -> Self {
        Self {
            r_ohm_per_km: mode.series_ohm_per_km.re,
            x_ohm_per_km: mode.series_ohm_per_km.im,
            c_nf_per_km: 1e9 * mode.capacitance_f_per_km,
            surge_impedance_ohm: mode.impedance_ohm(),
        }
    }
}

#[derive(Clone, Debug, Serialize)]
pub struct Point {
    pub position: f64,
    /// Its E2 over the highest.
    pub share: f64,
    pub phase_max_pu: [f64; 3],
    /// Of each operation's highest phase.
    pub case_peak: Sample,
    /// Of all three phases.
    pub phase_peak: Sample,
    /// Of each operation's highest pair of phases.
    pub phase_phase: Sample,
}

impl Point {
    /// Each tenth of the line, and the index of the worst.
    pub fn all(peaks: &[Peaks], base_kv: f64) -> (Vec<Self>, usize) {
        let at = |point: usize| {
            let crests = || peaks.iter().map(|one| &one.points[point]);
            let sample =
                |kv: &mut dyn Iterator<Item = f64>| Sorted::new(kv.map(|kv| kv / base_kv)).sample();
            let highest_kv =
                |phase: usize| crests().map(|one| one.phases_kv[phase]).fold(0.0, f64::max);
            Self {
                position: point as f64 / (POINTS - 1) as f64,
                share: 1.0,
                phase_max_pu: [0, 1, 2].map(|phase| highest_kv(phase) / base_kv),
                case_peak: sample(&mut crests().map(|one| one.highest_kv())),
                phase_peak: sample(&mut crests().flat_map(|one| one.phases_kv)),
                phase_phase: sample(&mut crests().map(|one| one.between_kv)),
            }
        };
        let mut points: Vec<Self> = (0..POINTS).map(at).collect();
        let worst = index_of_highest(points.iter().map(|point| point.case_peak.e2_pu));
        let e2_pu = points[worst].case_peak.e2_pu;
        points.iter_mut().for_each(|point| point.share = point.case_peak.e2_pu / e2_pu);
        (points, worst)
    }
}

/// Of equals, the last.
pub fn index_of_highest(values: impl Iterator<Item = f64>) -> usize {
    values.enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(index, _)| index)
}

/// Each figure is of an operation's most loaded phase.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct ArresterDuty {
    pub position: f64,
    pub max_energy_kj: f64,
    pub max_current_ka: f64,
    pub mean_energy_kj: f64,
}

impl ArresterDuty {
    pub fn all(study: &Closing, peaks: &[Peaks]) -> Vec<Self> {
        let of = |index: usize| {
            let duties = || peaks.iter().map(|one| one.arresters[index]);
            Self {
                position: study.arresters[index].position,
                max_energy_kj: duties().map(|duty| duty.energy_kj).fold(0.0, f64::max),
                max_current_ka: duties().map(|duty| duty.current_ka).fold(0.0, f64::max),
                mean_energy_kj: duties().map(|duty| duty.energy_kj).sum::<f64>()
                    / peaks.len() as f64,
            }
        };
        (0..study.arresters.len()).map(of).collect()
    }
}

/// The one with the highest crest at the worst point.
#[derive(Clone, Debug, Serialize)]
pub struct WorstOperation {
    /// Counted from 1.
    pub number: usize,
    pub peak_pu: f64,
    /// Phase a's source is this far past its crest at time 0.
    pub angle_deg: f64,
    pub closing_ms: [f64; 3],
    /// At that point; only where the working is wanted.
    #[serde(skip)]
    pub waveforms: Option<Waveforms>,
}

/// The least and the most that IEEE 1313.2's Table 1 gives for reclosing on a trapped charge.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Typical {
    pub e2_pu: [f64; 2],
    pub sigma_per_e2: [f64; 2],
    pub profile: [f64; 2],
}

impl Typical {
    pub fn of(study: &Closing) -> Self {
        match study.breaker.fitted_resistor_ohm() {
            Some(_) => Self { e2_pu: [1.8, 2.0], sigma_per_e2: [0.05, 0.08], profile: [0.8, 0.9] },
            None => Self { e2_pu: [2.8, 3.0], sigma_per_e2: [0.08, 0.16], profile: [0.6, 0.7] },
        }
    }
}
