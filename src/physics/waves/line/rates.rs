//! From the critical currents at a place of a line to its flashover rates.

use serde::Serialize;

use super::search::{Critical, Guess, Target};
use crate::physics::lightning::{FirstStrokes, subsequent_stroke_exceeds};
use crate::physics::line::modern::Envelope;
use crate::physics::line::{Line, TOWER_SHARE};
use crate::physics::waves::elements::Waveshape;
use crate::physics::waves::lanes::WIDTH;
use crate::physics::waves::row::Stroke;

/// Points of the power-frequency cycle at which each stroke is tried.
pub const ANGLES: usize = 2 * WIDTH;

#[derive(Clone, Debug, Default, Serialize)]
pub struct Rates {
    pub backflash_per_100km_yr: f64,
    pub shielding_failure_per_100km_yr: f64,
    pub total_per_100km_yr: f64,
    /// The flashovers that an arrester at the struck tower only moves to another tower.
    pub moved_per_100km_yr: f64,
    /// Backflashes of two or more circuits at once.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub double_circuit_per_100km_yr: Option<f64>,
}

/// Which strokes are tried at a place.
#[derive(Clone, Copy)]
pub struct Trial<'a> {
    pub shape: Waveshape,
    pub conductor: usize,
    pub position: f64,
    /// 2 for all the angles, or 1 for every second.
    pub packs: usize,
    pub with_subsequent: bool,
    /// Each phase's circuit, where flashovers of two are wanted.
    pub circuits: Option<&'a [usize]>,
}

/// The critical currents at one place, for each point of the cycle.
#[derive(Clone, Debug, Default)]
pub struct Criticals {
    pub first: Vec<Option<Critical>>,
    pub subsequent: Vec<Option<Critical>>,
    pub two_circuits_ka: Vec<Option<f64>>,
}

impl Trial<'_> {
    /// A negative stroke at every second point of the cycle, so that the two packs are alike.
    pub fn strokes(&self, pack: usize, shape: Waveshape, peak_ka: f64) -> [Stroke; WIDTH] {
        std::array::from_fn(|lane| Stroke {
            peak_ka,
            shape,
            conductor: self.conductor,
            position: self.position,
            angle_deg: 360.0 * ((2 * lane + pack) as f64 + 0.5) / ANGLES as f64,
        })
    }

    /// The guesses are for first and for subsequent strokes.
    pub fn search(&self, target: &Target<'_>, guesses: &mut [Guess; 2]) -> Criticals {
        let mut found = Criticals::default();
        for pack in 0..self.packs {
            let strokes = self.strokes(pack, self.shape, 0.0);
            let firsts = target.critical(&strokes, &mut guesses[0]);
            if let Some(circuits) = self.circuits.filter(|_| self.conductor == 0) {
                found.two_circuits_ka.extend(target.critical_for_two(&strokes, &firsts, circuits));
            }
            found.first.extend(firsts);
            if self.with_subsequent && self.conductor > 0 {
                found.subsequent.extend(
                    target
                        .critical(&self.strokes(pack, Waveshape::SUBSEQUENT, 0.0), &mut guesses[1]),
                );
            }
        }
        found
    }
}

pub fn least(criticals: &[Option<Critical>]) -> Option<Critical> {
    criticals.iter().flatten().copied().min_by(|a, b| a.current_ka.total_cmp(&b.current_ka))
}

/// How often a line is struck.
pub struct Exposure {
    envelope: Envelope,
    first_strokes: FirstStrokes,
    /// For the wires, and then for each phase.
    pub strokes_per_100km_yr: Vec<f64>,
}

impl Exposure {
    /// With one point to a span, FLASH's share of the wires' flashes count as strokes to the towers.
    pub fn new(line: &Line, span_points: usize) -> Self {
        let envelope = Envelope::of(line);
        let to_wires =
            line.wire_flashes_per_100km_yr() * if span_points == 1 { TOWER_SHARE } else { 1.0 };
        let to_phases = (0..line.phases.len())
            .map(|phase| envelope.strokes_per_100km_yr(phase, 0.0, f64::INFINITY));
        let strokes_per_100km_yr = std::iter::once(to_wires).chain(to_phases).collect();
        Self {
            envelope,
            first_strokes: line.first_strokes_or(FirstStrokes::APPROXIMATE),
            strokes_per_100km_yr,
        }
    }

    pub fn wire_flashovers_per_100km_yr(&self, critical_ka: f64) -> f64 {
        self.strokes_per_100km_yr[0] * self.first_strokes.exceeds(critical_ka)
    }

    /// Each flashover with its part of the rate, if all of a conductor's strokes came at this place.
    pub fn flashovers_per_100km_yr(
        &self,
        conductor: usize,
        found: &Criticals,
    ) -> Vec<(Critical, f64)> {
        let angles = found.first.len() as f64;
        let beyond = |critical: &Critical| match conductor.checked_sub(1) {
            None => self.wire_flashovers_per_100km_yr(critical.current_ka),
            Some(_) if self.strokes_per_100km_yr[conductor] == 0.0 => 0.0,
            Some(phase) => {
                self.envelope.strokes_per_100km_yr(phase, critical.current_ka, f64::INFINITY)
            }
        };
        let mut flashovers: Vec<(Critical, f64)> =
            found.first.iter().flatten().map(|first| (*first, beyond(first) / angles)).collect();
        // IEEE 1243 eq. 15 to 17, with three strokes a flash by a geometric law.
        let held = (self.strokes_per_100km_yr[conductor]
            - flashovers.iter().map(|one| one.1).sum::<f64>())
        .max(0.0);
        let chances = || {
            found
                .subsequent
                .iter()
                .flatten()
                .map(|one| (*one, subsequent_stroke_exceeds(one.current_ka) / angles))
        };
        let chance: f64 = chances().map(|one| one.1).sum();
        flashovers.extend(
            chances().map(|(critical, part)| (critical, held * 2.0 * part / (1.0 + 2.0 * chance))),
        );
        flashovers
    }
}
