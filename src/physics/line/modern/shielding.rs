//! The shielding integral, with subsequent strokes (IEEE 1243, 5.3).

use super::envelope::Envelope;
use crate::base::error::Result;
use crate::physics::air::NEGATIVE_CFO_KV_PER_M;
use crate::physics::lightning::any_subsequent_stroke_exceeds;
use crate::physics::line::impedance::phase_impedance_ohm;
use crate::physics::line::{Exposure, Line};

impl Exposure {
    pub fn flashovers_per_100km_yr(&self) -> f64 {
        self.first_stroke_per_100km_yr + self.subsequent_stroke_per_100km_yr
    }
}

pub fn exposures(line: &Line, envelope: &Envelope) -> Result<Vec<Exposure>> {
    let of_phase = |index: usize| {
        let cfo_kv = NEGATIVE_CFO_KV_PER_M * line.equivalent_insulation_m(&line.phases[index]);
        let phase_impedance_ohm = phase_impedance_ohm(line, index, cfo_kv)?;
        let critical_ka = 2.0 * cfo_kv / phase_impedance_ohm;
        let weak = envelope.strokes_per_100km_yr(index, 0.0, critical_ka);
        let strong = envelope.strokes_per_100km_yr(index, critical_ka, f64::INFINITY);
        Ok(Exposure {
            phase: index + 1,
            cfo_kv,
            phase_impedance_ohm,
            critical_ka,
            exposed_width_m: envelope.exposed_width_m(index, critical_ka),
            strokes_per_100km_yr: weak + strong,
            first_stroke_per_100km_yr: strong,
            // A weak first stroke opens the channel that the later ones follow.
            subsequent_stroke_per_100km_yr: weak * any_subsequent_stroke_exceeds(critical_ka),
        })
    };
    (0..line.phases.len()).map(of_phase).collect()
}
