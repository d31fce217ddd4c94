//! The low-current resistance of each kind of electrode.

use std::f64::consts::{E, PI, TAU};

use super::{Arrangement, Electrode, Footing};
use crate::notes::Notes;

impl Footing {
    fn radius_m(&self) -> f64 {
        self.diameter_mm / 2000.0
    }

    fn how_many(&self) -> f64 {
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

    pub fn resistance_ohm(&self) -> f64 {
        let general_ohm = self.general_formula_ohm().unwrap_or_default();
        match self.electrode {
            Electrode::Rod => self.rod_ohm(),
            Electrode::Rods if self.rods_are_close() => {
                general_ohm.max(self.rods_apart_ohm(self.length_m)).min(self.rod_ohm())
            }
            Electrode::Rods => self.rods_apart_ohm(self.spacing_m.unwrap_or_default()),
            Electrode::Counterpoise => self.counterpoise_ohm(),
            Electrode::Radials => general_ohm.max(self.counterpoise_ohm() / self.how_many()),
            // IEEE 1243 eq. 23.
            Electrode::Hemisphere => self.hemisphere_ohm(self.length_m),
            Electrode::Any => general_ohm,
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

    fn rods_are_close(&self) -> bool {
        self.spacing_m.is_some_and(|spacing_m| spacing_m < self.length_m)
    }

    /// The distance between two rods that are so many places apart.
    fn rods_distance_m(&self, spacing_m: f64, places: f64) -> f64 {
        match self.arrangement {
            Arrangement::Row => spacing_m * places,
            Arrangement::Ring => {
                spacing_m * (PI * places / self.how_many()).sin() / (PI / self.how_many()).sin()
            }
        }
    }

    /// Each rod raises the others' potential as a point source would. The guide has only a figure.
    fn rods_apart_ohm(&self, spacing_m: f64) -> f64 {
        let count = self.how_many();
        let mutual_ohm = (1..self.count.unwrap_or(1)).map(f64::from).map(|places| {
            2.0 * (count - places) * self.hemisphere_ohm(self.rods_distance_m(spacing_m, places))
        });
        (self.rod_ohm() + mutual_ohm.sum::<f64>() / count) / count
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

    pub fn add_notes(&self, notes: &mut Notes) {
        match self.electrode {
            Electrode::Rods if self.rods_are_close() => notes.add(
                "Rods of the given or the target length are closer than they are long. IEEE 1243 eq. 24 takes them as \
                 a solid plate, so it is held at no less than the same rods one length apart. The true resistance may be higher.",
            ),
            Electrode::Rods => notes.add("IEEE 1243 gives rod groups only as a figure; this adds the rods' mutual resistances as point sources."),
            Electrode::Radials => notes.add(
                "IEEE 1243 eq. 24 takes radial wires as a solid disc, so it is held at no less than the wires in \
                 parallel. With few wires the true resistance is higher.",
            ),
            _ => {}
        }
        if matches!(self.electrode, Electrode::Counterpoise | Electrode::Radials)
            && self.length_m < 20.0 * self.depth_m
        {
            notes.add("IEEE 1243 eq. 22 is for a wire much longer than it is deep; the given or the target length is under 20 times its depth.");
        }
    }
}
