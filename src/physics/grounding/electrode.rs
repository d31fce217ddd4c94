//! The low-current resistance of each kind of electrode.

use std::f64::consts::{E, PI, TAU};

use super::{Arrangement, Electrode, Footing};

impl Footing {
    pub(super) fn radius_m(&self) -> f64 {
        self.diameter_mm / 2000.0
    }

    pub(super) fn how_many(&self) -> f64 {
        f64::from(self.count.unwrap_or(1))
    }

    /// The formulas are for slender rods, and for wires much longer than they are deep.
    pub fn least_length_m(&self) -> f64 {
        match self.electrode {
            Electrode::Rod | Electrode::Rods => 2.0 * self.radius_m(),
            Electrode::Counterpoise | Electrode::Radials => {
                4.0 * self.depth_m.max(2.0 * self.radius_m())
            }
            Electrode::Hemisphere | Electrode::Any => 0.0,
        }
        .max(0.1)
    }

    /// The same electrode at another length. A footing known by its area keeps its shape.
    pub fn resized(&self, length_m: f64) -> Self {
        let area_m2 = self.area_m2.map(|area_m2| area_m2 * (length_m / self.length_m).powi(2));
        Self { length_m, area_m2, ..self.clone() }
    }

    pub fn is_solved_by_segments(&self) -> bool {
        matches!(self.electrode, Electrode::Rods | Electrode::Radials)
    }

    pub fn resistance_ohm(&self) -> f64 {
        match self.electrode {
            Electrode::Rod => self.rod_ohm(),
            Electrode::Counterpoise => self.counterpoise_ohm(),
            Electrode::Rods | Electrode::Radials => self.by_segments_ohm(1),
            // IEEE 1243 eq. 23.
            Electrode::Hemisphere => self.hemisphere_ohm(self.length_m),
            Electrode::Any => self.general_formula_ohm().unwrap_or_default(),
        }
    }

    fn hemisphere_ohm(&self, radius_m: f64) -> f64 {
        self.soil_resistivity_ohm_m / (TAU * radius_m)
    }

    /// IEEE 1243 eq. 21.
    fn rod_ohm(&self) -> f64 {
        self.hemisphere_ohm(self.length_m) * (2.0 * self.length_m / self.radius_m()).ln()
    }

    /// IEEE 1243 eq. 22.
    fn counterpoise_ohm(&self) -> f64 {
        2.0 * self.hemisphere_ohm(self.length_m)
            * ((self.length_m / (self.radius_m() * self.depth_m).sqrt()).ln() - 1.0)
    }

    /// IEEE 1243 eq. 24, with the extents and areas of its clause 7.4.
    pub fn general_formula_ohm(&self) -> Option<f64> {
        let (length_m, count, spacing_m) =
            (self.length_m, self.how_many(), self.spacing_m.unwrap_or_default());
        let (extent_m, area_m2) = match (self.electrode, self.arrangement) {
            (Electrode::Counterpoise | Electrode::Hemisphere, _) => return None,
            (Electrode::Any, _) => (length_m, self.area_m2?),
            (Electrode::Radials, _) => (length_m, PI * length_m.powi(2)),
            _ if count == 1.0 => (length_m, TAU * length_m * self.radius_m()),
            (_, Arrangement::Row) => (
                length_m.hypot((count - 1.0) * spacing_m / 2.0),
                2.0 * (count - 1.0) * spacing_m * length_m,
            ),
            (_, Arrangement::Ring) => {
                let floor_m2 = count * spacing_m.powi(2) / (4.0 * (PI / count).tan());
                (
                    length_m.hypot(spacing_m / (2.0 * (PI / count).sin())),
                    floor_m2 + count * spacing_m * length_m,
                )
            }
        };
        Some(self.hemisphere_ohm(extent_m) * (TAU * E * extent_m.powi(2) / area_m2).ln())
    }
}
