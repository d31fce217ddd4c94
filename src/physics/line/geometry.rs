//! Where a line's conductors hang, and how many flashes they collect.

use std::f64::consts::PI;

use super::input::{Line, Pair, Phase, Position, Wire};
use crate::base::math::extent;
use crate::physics::lightning;

/// The stringing tension behind FLASH's guess of the sags (IEEE 1243, B.1).
const USUAL_TENSION_PERCENT: f64 = 20.0;
/// Positions closer than this are the same, whatever a change of units left over.
const SAME_PLACE_M: f64 = 1e-6;

impl Phase {
    pub fn at_tower(&self) -> Position {
        Position { x_m: self.x_m, height_m: self.height_m }
    }
}

impl Wire {
    pub fn at_tower(&self) -> Position {
        Position { x_m: self.x_m, height_m: self.height_m }
    }

    pub fn own_sag_m(&self) -> Option<f64> {
        typed_sag_m(self.sag_m)
    }

    pub fn is_bonded(&self) -> bool {
        self.separate != Some(true)
    }
}

impl Position {
    pub fn distance_m(self, other: Self) -> f64 {
        ((self.x_m - other.x_m).powi(2) + (self.height_m - other.height_m).powi(2)).sqrt()
    }
}

/// As on FLASH's screens, a sag of 0 asks for the guess.
pub fn typed_sag_m(sag_m: Option<f64>) -> Option<f64> {
    sag_m.filter(|&sag_m| sag_m > 0.0)
}

/// The side of a line, as the sign of x.
pub const SIDES: [f64; 2] = [-1.0, 1.0];

impl Line {
    pub fn density_per_km2_yr(&self) -> f64 {
        match (self.thunder_days, self.thunder_hours) {
            (Some(days), _) => lightning::density_from_thunder_days_per_km2_yr(days),
            (None, Some(hours)) => lightning::density_from_thunder_hours_per_km2_yr(hours),
            (None, None) => self
                .flash_density_per_km2_yr
                .or(self.optical_density_per_km2_yr.map(lightning::density_from_optical_per_km2_yr))
                .unwrap_or_default(),
        }
    }

    /// Replaces whichever measure of lightning the line has.
    pub fn set_density_per_km2_yr(&mut self, density_per_km2_yr: f64) {
        (self.thunder_days, self.thunder_hours, self.optical_density_per_km2_yr) =
            (None, None, None);
        self.flash_density_per_km2_yr = Some(density_per_km2_yr);
    }

    /// As given, or by IEEE 1243 eq. B.1.
    pub fn phase_sag_m(&self) -> f64 {
        self.sag_m(self.conductor.sag_m, self.conductor.tension_percent, 0.0014)
    }

    pub fn wire_sag_m(&self, wire: &Wire) -> f64 {
        wire.own_sag_m().unwrap_or_else(|| self.shield_sag_m())
    }

    /// Whether a wire's sag follows from the span, for want of a typed one.
    pub fn guesses_sag_of(&self, wire: &Wire) -> bool {
        wire.own_sag_m().or(typed_sag_m(self.shield.sag_m)).is_none()
    }

    /// Of the wires that have none of their own: as given, or by IEEE 1243 eq. B.2, whose constant
    /// is misprinted ten times too large.
    pub fn shield_sag_m(&self) -> f64 {
        self.sag_m(self.shield.sag_m, self.shield.tension_percent, 0.0009)
    }

    fn sag_m(&self, given_m: Option<f64>, tension_percent: Option<f64>, constant: f64) -> f64 {
        typed_sag_m(given_m).unwrap_or_else(|| {
            constant * self.span_m.powi(2) / tension_percent.unwrap_or(USUAL_TENSION_PERCENT)
        })
    }

    pub fn mean_phase(&self, phase: &Phase) -> Position {
        self.along_span(phase.at_tower(), self.phase_sag_m())
    }

    pub fn mean_wire(&self, wire: &Wire) -> Position {
        self.along_span(wire.at_tower(), self.wire_sag_m(wire))
    }

    /// The mean position along a span (IEEE 1243, 5.1).
    fn along_span(&self, at_tower: Position, sag_m: f64) -> Position {
        let valley_m = self.valley_depth_m.unwrap_or_default();
        Position { height_m: at_tower.height_m - 2.0 / 3.0 * sag_m + valley_m, ..at_tower }
    }

    /// The level of the sloping ground, above that at the centreline.
    pub fn ground_m(&self, x_m: f64) -> f64 {
        self.ground_slope_deg.map_or(0.0, |slope_deg| x_m * slope_deg.to_radians().tan())
    }

    /// The radius of the circle through a bundle's subconductors.
    pub fn bundle_circle_m(&self) -> f64 {
        match self.conductor.bundle {
            0 | 1 => 0.0,
            count => self.conductor.spacing_mm / 2000.0 / (PI / f64::from(count)).sin(),
        }
    }

    /// The radius of one conductor with the bundle's surge impedance.
    pub fn phase_radius_m(&self) -> f64 {
        let count = f64::from(self.conductor.bundle);
        let radius_m = self.conductor.diameter_mm / 2000.0;
        let product =
            count * radius_m * self.bundle_circle_m().powi(self.conductor.bundle as i32 - 1);
        if count == 1.0 { product } else { product.powf(1.0 / count) }
    }

    pub fn wire_diameter_mm(&self, wire: &Wire) -> f64 {
        wire.diameter_mm.unwrap_or(self.shield.diameter_mm)
    }

    pub fn wire_radius_m(&self, wire: &Wire) -> f64 {
        self.wire_diameter_mm(wire) / 2000.0
    }

    pub fn is_overhead(&self, wire: &Wire) -> bool {
        self.phases.iter().all(|phase| wire.height_m > phase.height_m)
    }

    /// The wires that carry stroke current away from the towers, underbuilt ones too.
    pub fn bonded_wires(&self) -> impl Iterator<Item = &Wire> + Clone {
        self.shield.wires.iter().filter(|wire| wire.is_bonded())
    }

    /// The wires whose strokes reach the towers.
    pub fn collecting_wires(&self) -> impl Iterator<Item = &Wire> + Clone {
        self.bonded_wires().filter(|wire| self.is_overhead(wire))
    }

    /// The outermost phase on a side; of two at one distance, the higher.
    pub fn outermost_phase(&self, side: f64) -> Option<usize> {
        let rank = |index: &usize| (side * self.phases[*index].x_m, self.phases[*index].height_m);
        (0..self.phases.len())
            .reduce(|best, next| if rank(&next) > rank(&best) { next } else { best })
    }

    /// Halfway between the outermost conductors, shield wires included.
    fn midpoint_m(&self) -> f64 {
        let phases = self.phases.iter().map(|phase| phase.x_m);
        let all = phases.chain(self.shield.wires.iter().map(|wire| wire.x_m));
        extent(all).map_or(0.0, |(left_m, right_m)| (left_m + right_m) / 2.0)
    }

    /// How far a phase lies outside a wire, away from the middle of the line.
    pub fn outward_offset_m(&self, phase: &Phase, wire: &Wire) -> f64 {
        let (from_middle_m, offset_m) = (phase.x_m - self.midpoint_m(), phase.x_m - wire.x_m);
        match from_middle_m.abs() < SAME_PLACE_M {
            true => offset_m.abs(),
            false => offset_m * from_middle_m.signum(),
        }
    }

    /// The shielding angle at the mean heights (IEEE 1243, 5.1).
    pub fn shielding_angle_deg(&self, phase: &Phase, wire: &Wire) -> f64 {
        self.outward_offset_m(phase, wire).atan2(self.drop_m(phase, wire)).to_degrees()
    }

    fn drop_m(&self, phase: &Phase, wire: &Wire) -> f64 {
        self.mean_wire(wire).height_m - self.mean_phase(phase).height_m
    }

    /// On each side that has a phase: the outermost overhead wire, and the phase at the largest
    /// angle to it.
    pub fn most_exposed_pairs(&self) -> Vec<Pair> {
        let midpoint_m = self.midpoint_m();
        let pair_on = |side: f64| {
            let wires = self.shield.wires.iter().enumerate();
            let (wire_index, wire) =
                wires.filter(|(_, wire)| self.is_overhead(wire)).max_by(|a, b| {
                    (side * a.1.x_m)
                        .total_cmp(&(side * b.1.x_m))
                        .then(a.1.height_m.total_cmp(&b.1.height_m))
                })?;
            let phases = self.phases.iter().enumerate();
            let (phase_index, _) = phases
                .filter(|(_, phase)| side * (phase.x_m - midpoint_m) > -SAME_PLACE_M)
                .map(|(index, phase)| {
                    (index, side * (phase.x_m - wire.x_m) / self.drop_m(phase, wire))
                })
                .max_by(|a, b| a.1.total_cmp(&b.1))?;
            Some(Pair { phase: phase_index + 1, wire: wire_index + 1 })
        };
        SIDES.into_iter().filter_map(pair_on).collect()
    }

    /// The listed pairs, or else the most exposed.
    pub fn pairs_to_check(&self) -> Vec<Pair> {
        match self.shielding_pairs.is_empty() {
            true => self.most_exposed_pairs(),
            false => self.shielding_pairs.clone(),
        }
    }

    /// The footing resistances that occur, rising and each once, with their shares of the towers.
    pub fn distinct_footings_ohm(&self) -> Vec<(f64, f64)> {
        let mut footings: Vec<(f64, f64)> =
            self.weighted_footings_ohm().filter(|footing| footing.1 > 0.0).collect();
        footings.sort_by(|a, b| a.0.total_cmp(&b.0));
        footings
            .chunk_by(|a, b| a.0 == b.0)
            .map(|alike| (alike[0].0, alike.iter().map(|footing| footing.1).sum()))
            .collect()
    }

    /// Each footing resistance, with its share of the towers.
    pub fn weighted_footings_ohm(&self) -> impl Iterator<Item = (f64, f64)> {
        let total: f64 = self.footing_weights.iter().sum();
        let equal = 1.0 / self.footing_ohm.len() as f64;
        self.footing_ohm.iter().enumerate().map(move |(index, &ohm)| {
            (ohm, self.footing_weights.get(index).map_or(equal, |weight| weight / total))
        })
    }
}
