//! What a line may state beyond FLASH's own inputs: the local law of its strokes, and other ways
//! of giving what FLASH asks for.

use super::input::{Line, StrokeLaw, Wire};
use crate::physics::lightning::{FirstStrokes, LogLogistic, LogNormal};

impl StrokeLaw {
    /// `None` where it lacks its spread, which the line's check refuses.
    pub fn first_strokes(self) -> Option<FirstStrokes> {
        let median = self.median_ka;
        let normal = |log_deviation| FirstStrokes::LogNormal(LogNormal { median, log_deviation });
        let logistic = |exponent| FirstStrokes::LogLogistic(LogLogistic { median, exponent });
        self.exponent.map(logistic).or(self.log_deviation.map(normal))
    }
}

impl Line {
    /// The local law of first strokes, or else the one that a method has of its own.
    pub fn first_strokes_or(&self, own: FirstStrokes) -> FirstStrokes {
        self.stroke_law.and_then(StrokeLaw::first_strokes).unwrap_or(own)
    }

    /// The value that all shield wires have; `None` where they differ, or there are none.
    pub fn shared_by_wires(&self, value: fn(&Self, &Wire) -> f64) -> Option<f64> {
        let mut values = self.shield.wires.iter().map(|wire| value(self, wire));
        values.next().filter(|&first| values.all(|other| other == first))
    }

    /// The same line in FLASH's inputs, as far as they reach: lengths of insulation, a ground flash
    /// density, and one diameter and sag for wires that are alike.
    pub fn in_flash_terms(&self) -> Self {
        let mut plain = self.clone();
        plain.phases.iter_mut().for_each(|phase| phase.set_length_m(phase.length_m()));
        if self.optical_density_per_km2_yr.is_some() {
            plain.set_density_per_km2_yr(self.density_per_km2_yr());
        }
        let shield = &mut plain.shield;
        if let Some(diameter_mm) = self.shared_by_wires(Self::wire_diameter_mm) {
            shield.diameter_mm = diameter_mm;
            shield.wires.iter_mut().for_each(|wire| wire.diameter_mm = None);
        }
        let has_own_sag = shield.wires.iter().any(|wire| wire.own_sag_m().is_some());
        if let Some(sag_m) = self.shared_by_wires(Self::wire_sag_m).filter(|_| has_own_sag) {
            (shield.sag_m, shield.tension_percent) = (Some(sag_m), None);
            shield.wires.iter_mut().for_each(|wire| wire.sag_m = None);
        }
        plain
    }
}
