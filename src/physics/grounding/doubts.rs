//! Where a footing's inputs are unusual, or its formula errs.

use super::{Electrode, Footing};
use crate::base::notes::Notes;
use crate::base::words::{short, significant};
use crate::physics::levels::usual::doubt;

/// A formula that is further than this from the solution by segments gets a note.
const AGREEMENT: f64 = 0.02;
/// A surge runs along a buried wire too slowly for more than this to help (IEEE 1243, 7.3).
const USEFUL_LENGTH_M: f64 = 100.0;

impl Footing {
    pub(super) fn doubt_inputs(&self, notes: &mut Notes) {
        let is_wire = matches!(self.electrode, Electrode::Counterpoise | Electrode::Radials);
        let is_rod = matches!(self.electrode, Electrode::Rod | Electrode::Rods);
        doubt(
            notes,
            [
                ("soil_resistivity_ohm_m", Some(self.soil_resistivity_ohm_m), (1.0, 30_000.0)),
                ("length_m", (!is_wire).then_some(self.length_m), (0.3, 100.0)),
                // A rod may be a concrete pier, and a wire a strip.
                ("diameter_mm", is_rod.then_some(self.diameter_mm), (6.0, 3000.0)),
                ("diameter_mm", is_wire.then_some(self.diameter_mm), (3.0, 50.0)),
                ("depth_m", is_wire.then_some(self.depth_m), (0.1, 3.0)),
                ("spacing_m", self.spacing_m, (0.2, 100.0)),
                ("lead_m", Some(self.lead_m), (0.0, 50.0)),
                ("current_ka", Some(self.current_ka), (0.0, 300.0)),
            ],
        );
        if self.how_many() > 1.0 && self.spacing_m.is_some_and(|m| m < 4.0 * self.radius_m()) {
            notes.warn("The rods' centres are under two diameters apart, where the solution by segments no longer holds to 2 %. Check spacing_m and diameter_mm.");
        }
    }

    /// For the given length, and again for the target's.
    pub(super) fn doubt_length(&self, notes: &mut Notes) {
        if self.length_m > USEFUL_LENGTH_M {
            notes.warn("Only the first 80 to 100 m of an electrode help during a stroke's front (IEEE 1243, 7.3), so a longer one is worse for lightning than its resistance says.");
        }
        if self.electrode == Electrode::Rods && self.length_m < 8.0 * self.radius_m() {
            notes.add("Rods of the given or the target length are under four diameters long. Their end faces are left out, which errs high by a few per cent.");
        }
    }

    /// Sets the guide's formula for one rod or one wire beside the solution by segments.
    pub(super) fn doubt_formula(&self, segments_ohm: f64, notes: &mut Notes) {
        let error = self.resistance_ohm() / segments_ohm - 1.0;
        let (equation, solved) =
            if self.electrode == Electrode::Rod { (21, "rods") } else { (22, "radials") };
        let note = |side: &str| {
            format!(
                "IEEE 1243 eq. {equation} is {} % {side} the {} Ω of a solution by segments. For that figure, and a target's length by it, set electrode to {solved} with a count of 1.",
                significant(100.0 * error.abs(), 2),
                short(segments_ohm)
            )
        };
        if error < -AGREEMENT {
            notes.warn(note("below"));
        } else if error > AGREEMENT {
            notes.add(note("above"));
        }
    }
}
