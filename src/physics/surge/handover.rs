//! What `line-switching` and `station-switching` take from a simulation, within their ranges.

use super::result::{Overvoltages, index_of_highest};
use super::solver::POINTS;
use crate::base::notes::{Notes, Weight};
use crate::base::words::short;
use crate::physics::switching::line::ProfilePoint;
use crate::physics::switching::stress::{Law, Stress};

const E2_KV: (f64, f64) = (10.0, 10_000.0);
const SIGMA_PER_E2: (f64, f64) = (0.001, 0.25);
const SHARE: (f64, f64) = (0.1, 1.5);
const E2_RATIO: (f64, f64) = (1.0, 2.0);

/// Under the normal law.
#[derive(Clone, Debug)]
pub struct LineStress {
    pub e2_kv: f64,
    pub sigma_per_e2: f64,
    pub profile_points: Vec<ProfilePoint>,
    /// For `phase_phase.e2_ratio`.
    pub e2_ratio: f64,
}

/// At the worse end of the line.
#[derive(Clone, Copy, Debug)]
pub struct StationStress {
    /// 0 or 1.
    pub position: f64,
    pub e2_kv: f64,
    pub sigma_per_e2: f64,
    /// Whether arresters have already lowered E2, so that `arrester_kv` must be left out.
    pub includes_arresters: bool,
}

/// Lowering a value may understate the stress, so that is a warning.
fn held(key: &str, value: f64, (least, most): (f64, f64), notes: &mut Notes) -> f64 {
    let held = value.clamp(least, most);
    if held != value {
        notes.add_as(
            if value > most { Weight::Warning } else { Weight::Remark },
            format!(
                "The simulated {key} of {} is held to {}, the end of its range.",
                short(value),
                short(held)
            ),
        );
    }
    held
}

impl Overvoltages {
    /// The normal law that fits the upper tail at the worst point.
    pub fn tail(&self) -> Stress {
        Stress::new(Law::Normal, self.e2_kv, self.sigma_per_e2)
    }

    pub fn for_line(&self, notes: &mut Notes) -> LineStress {
        self.doubt_as_statistics(notes);
        let profile_points = self.points.iter().map(|point| ProfilePoint {
            position: point.position,
            share: held(&format!("share at {}", point.position), point.share, SHARE, notes),
        });
        LineStress {
            profile_points: profile_points.collect(),
            e2_kv: held("e2_kv", self.e2_kv, E2_KV, notes),
            sigma_per_e2: held("sigma_per_e2", self.sigma_per_e2, SIGMA_PER_E2, notes),
            e2_ratio: held("e2_ratio", self.e2_ratio, E2_RATIO, notes),
        }
    }

    pub fn for_station(&self, notes: &mut Notes) -> StationStress {
        self.doubt_as_statistics(notes);
        let ends = [&self.points[0], &self.points[POINTS - 1]];
        let end = ends[index_of_highest(ends.iter().map(|end| end.case_peak.e2_pu))];
        let peaks = end.case_peak;
        StationStress {
            position: end.position,
            e2_kv: held("e2_kv", peaks.e2_pu * self.base_kv, E2_KV, notes),
            sigma_per_e2: held(
                "sigma_per_e2",
                peaks.tail_sigma_pu / peaks.e2_pu,
                SIGMA_PER_E2,
                notes,
            ),
            includes_arresters: !self.arresters.is_empty(),
        }
    }

    fn doubt_as_statistics(&self, notes: &mut Notes) {
        if self.operations == 1 {
            notes.warn("The surge is that of one operation, so its crest is no E2 and has no spread. Simulate some hundreds, without breaker.closing_ms.");
        }
    }
}
