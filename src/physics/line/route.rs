//! A line tower by tower (IEEE 1243, 7.1).

use super::geometry::typed_sag_m;
use super::input::{Line, Wire};

/// A guessed sag leaves the lowest phase this far above the ground, or half its height if less.
const HELD_CLEARANCE_M: f64 = 6.0;
/// Stands for no sag at all, as a sag of 0 asks for the guess.
const LEAST_SAG_M: f64 = 1e-9;

/// What differs at one tower from the line's typical one.
#[derive(Clone, Copy, Debug, Default)]
pub struct Site {
    pub footing_ohm: f64,
    /// The span that the tower is computed with.
    pub span_m: Option<f64>,
    pub height_m: Option<f64>,
    pub slope_deg: Option<f64>,
    pub flash_density_per_km2_yr: Option<f64>,
    pub insulation_m: Option<f64>,
    pub soil_resistivity_ohm_m: Option<f64>,
    pub elevation_m: Option<f64>,
    /// Of the phases.
    pub sag_m: Option<f64>,
    /// Of the lowest phase above the ground.
    pub mean_height_m: Option<f64>,
}

/// A line as it is at one tower.
#[derive(Clone, Debug)]
pub struct LocalLine {
    pub line: Line,
    /// Whether the guessed sag would have come too near the ground.
    pub sag_is_held: bool,
}

impl Line {
    /// A taller tower carries all its conductors up with it.
    pub fn at(&self, site: &Site) -> LocalLine {
        let mut line = Self {
            footing_ohm: vec![site.footing_ohm],
            footing_weights: Vec::new(),
            ..self.clone()
        };
        let rise_m = site.height_m.map_or(0.0, |height_m| height_m - self.tower.height_m);
        line.tower.height_m += rise_m;
        for phase in &mut line.phases {
            phase.height_m += rise_m;
            if let Some(length_m) = site.insulation_m {
                phase.set_length_m(length_m);
            }
        }
        line.shield
            .wires
            .iter_mut()
            .filter(|wire| wire.is_bonded())
            .for_each(|wire| wire.height_m += rise_m);
        if let Some(density_per_km2_yr) = site.flash_density_per_km2_yr {
            line.set_density_per_km2_yr(density_per_km2_yr);
        }
        line.span_m = site.span_m.unwrap_or(self.span_m);
        line.ground_slope_deg = site.slope_deg.or(self.ground_slope_deg);
        line.soil_resistivity_ohm_m = site.soil_resistivity_ohm_m.or(self.soil_resistivity_ohm_m);
        line.elevation_m = site.elevation_m.or(self.elevation_m);
        line.target_shielding_failure_per_100km_yr = None;
        let sag_is_held = line.hang_at(site, self);
        line.hold_guessed_wires(self);
        LocalLine { line, sag_is_held }
    }

    /// Sets the sags of one tower's span, and says whether a guess had to be held.
    fn hang_at(&mut self, site: &Site, typical: &Self) -> bool {
        let above_ground =
            self.phases.iter().map(|phase| phase.height_m - self.ground_m(phase.x_m));
        let lowest_m = above_ground.fold(f64::INFINITY, f64::min);
        let own_sag_m = typed_sag_m(site.sag_m);
        if let Some(mean_m) = site.mean_height_m {
            // A mean height is the tower's less 2/3 of the sag; what is left over is a valley.
            let sag_m = own_sag_m.unwrap_or((1.5 * (lowest_m - mean_m)).max(LEAST_SAG_M));
            self.scale_sags_to(sag_m, typical, true);
            self.valley_depth_m = Some(mean_m - (lowest_m - 2.0 / 3.0 * sag_m));
            return false;
        }
        if let Some(sag_m) = own_sag_m {
            self.scale_sags_to(sag_m, typical, true);
            return false;
        }
        let most_m = deepest_guess_m(lowest_m);
        let is_guessed = typed_sag_m(self.conductor.sag_m).is_none();
        let is_held = is_guessed && most_m > 0.0 && self.phase_sag_m() > most_m;
        if is_held {
            self.scale_sags_to(most_m, typical, false);
            self.valley_depth_m = Some(0.0);
        }
        is_held
    }

    /// Each wire's sag keeps the proportion to the phases' that it has on the typical span.
    fn scale_sags_to(&mut self, phase_sag_m: f64, typical: &Self, typed_too: bool) {
        let factor = phase_sag_m / typical.phase_sag_m();
        if typed_too || typed_sag_m(self.shield.sag_m).is_none() {
            self.shield.sag_m = Some(factor * typical.shield_sag_m());
            self.shield.tension_percent = None;
        }
        for wire in self.shield.wires.iter_mut().filter(|_| typed_too) {
            wire.sag_m = wire.own_sag_m().map(|sag_m| factor * sag_m);
        }
        (self.conductor.sag_m, self.conductor.tension_percent) = (Some(phase_sag_m), None);
    }

    /// A wire's guess grows with the span though the phases' typed sag does not, and an underbuilt
    /// wire meets the ground before the phases do.
    fn hold_guessed_wires(&mut self, typical: &Self) {
        for (index, wire) in typical.shield.wires.iter().enumerate() {
            if !typical.guesses_sag_of(wire) {
                continue;
            }
            let here = &self.shield.wires[index];
            let most_m = self.deepest_wire_guess_m(here, typical.wire_sag_m(wire));
            if most_m > 0.0 && self.wire_sag_m(here) > most_m {
                self.shield.wires[index].sag_m = Some(most_m);
                self.wire_sag_is_held = true;
            }
        }
    }

    /// A wire above the phases sags as much as they do, or as on the typical span while that leaves
    /// it half its height above them.
    fn deepest_wire_guess_m(&self, wire: &Wire, typical_m: f64) -> f64 {
        if !self.is_overhead(wire) {
            let valley_m = self.valley_depth_m.unwrap_or_default();
            return deepest_guess_m(wire.height_m - self.ground_m(wire.x_m) + valley_m);
        }
        let top_m = self.phases.iter().map(|phase| phase.height_m).fold(0.0, f64::max);
        let phase_sag_m = self.phase_sag_m();
        typical_m.min(phase_sag_m + (wire.height_m - top_m) / 2.0).max(phase_sag_m)
    }
}

/// For a conductor at this height above the ground.
fn deepest_guess_m(height_m: f64) -> f64 {
    height_m - HELD_CLEARANCE_M.min(height_m / 2.0)
}

/// Flashovers a year on a stretch of line.
pub fn flashovers_per_yr(rate_per_100km_yr: f64, length_m: f64) -> f64 {
    rate_per_100km_yr * length_m / 100_000.0
}

/// The fewest towers whose savings add up to what is needed, the best first; where none do, all
/// that save anything. Each tower's saving is its own, so the largest first is the fewest.
pub fn fewest_to_improve(savings_per_yr: &[f64], needed_per_yr: f64) -> Vec<usize> {
    let mut towers: Vec<usize> =
        (0..savings_per_yr.len()).filter(|&tower| savings_per_yr[tower] > 0.0).collect();
    towers.sort_by(|&a, &b| savings_per_yr[b].total_cmp(&savings_per_yr[a]));
    let mut saved_per_yr = 0.0;
    towers.retain(|&tower| {
        let wanted = saved_per_yr < needed_per_yr;
        saved_per_yr += savings_per_yr[tower];
        wanted
    });
    towers
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_largest_savings_come_first() {
        let fewest = |needed| super::fewest_to_improve(&[1.0, 0.0, 5.0, 3.0], needed);
        assert_eq!([0.0, 5.0, 5.1, 20.0].map(fewest), [vec![], vec![2], vec![2, 3], vec![2, 3, 0]]);
    }
}
