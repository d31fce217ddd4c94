//! A tower as a travelling wave sees it (IEEE 1243, Figure B.1).

use std::f64::consts::{FRAC_PI_4, SQRT_2};

use super::input::{Shape, Tower};

/// Waves climb a tower at 0.85 times the speed of light.
pub const TOWER_VELOCITY_M_PER_US: f64 = 255.0;
/// Corona widens a thin tower or downlead to this (IEEE 1243, B.1).
pub const LEAST_WIDTH_M: f64 = 0.2;

impl Shape {
    /// In the order of FLASH's tower types 1 to 4.
    pub const ALL: [Self; 4] = [Self::Cone, Self::HFrame, Self::Cylinder, Self::Waist];

    pub fn name(self) -> &'static str {
        match self {
            Self::Cone => "cone",
            Self::HFrame => "h-frame",
            Self::Cylinder => "cylinder",
            Self::Waist => "waist",
        }
    }

    /// The keys of the dimensions that follow the height, in FLASH's order.
    pub fn dimension_keys(self) -> &'static [&'static str] {
        match self {
            Self::Cone => &["base_diameter_m"],
            Self::HFrame => &["pole_diameter_m", "pole_spacing_m"],
            Self::Cylinder => &["diameter_m"],
            Self::Waist => {
                &["base_diameter_m", "waist_width_m", "top_diameter_m", "waist_to_top_m"]
            }
        }
    }
}

/// The tower as one lossless line.
#[derive(Clone, Copy, Debug)]
pub struct TowerSurge {
    pub impedance_ohm: f64,
    pub travel_us: f64,
}

impl Tower {
    /// Every dimension that any shape can have, by key.
    pub fn dimensions_m(&self) -> [(&'static str, Option<f64>); 7] {
        [
            ("base_diameter_m", self.base_diameter_m),
            ("waist_width_m", self.waist_width_m),
            ("top_diameter_m", self.top_diameter_m),
            ("pole_diameter_m", self.pole_diameter_m),
            ("pole_spacing_m", self.pole_spacing_m),
            ("diameter_m", self.diameter_m),
            ("waist_to_top_m", self.waist_to_top_m),
        ]
    }

    pub fn surge(&self) -> TowerSurge {
        let height_m = self.height_m;
        let travel_us = height_m / TOWER_VELOCITY_M_PER_US;
        let impedance_ohm = match (self.surge_impedance_ohm, self.shape) {
            (Some(given_ohm), _) => given_ohm,
            (None, Shape::Cone) => {
                30.0 * (2.0 * (1.0 + (height_m / radius_m(self.base_diameter_m)).powi(2))).ln()
            }
            (None, Shape::HFrame) => return self.h_frame(),
            (None, Shape::Cylinder) => cylinder_ohm(height_m, radius_m(self.diameter_m)),
            (None, Shape::Waist) => self.waist_ohm(),
        };
        TowerSurge { impedance_ohm, travel_us }
    }

    fn h_frame(&self) -> TowerSurge {
        let (height_m, radius_m) = (self.height_m, radius_m(self.pole_diameter_m));
        let spacing_m = self.pole_spacing_m.unwrap_or_default().max(LEAST_WIDTH_M);
        let near_ohm = cylinder_ohm(height_m, radius_m);
        let far_ohm = (60.0 * spacing_m * (2.0 * height_m / radius_m).ln() + height_m * near_ohm)
            / (height_m + spacing_m);
        let impedance_ohm = near_ohm * far_ohm / (near_ohm + far_ohm);
        let (near_ohm_m, far_ohm_m) = (height_m * near_ohm, (height_m + spacing_m) * far_ohm);
        let travel_us = near_ohm_m * far_ohm_m / ((near_ohm_m + far_ohm_m) * 300.0 * impedance_ohm);
        TowerSurge { impedance_ohm, travel_us }
    }

    fn waist_ohm(&self) -> f64 {
        let (height_m, upper_m) = (self.height_m, self.waist_to_top_m.unwrap_or_default());
        let mean_radius_m = (radius_m(self.top_diameter_m) * upper_m
            + radius_m(self.waist_width_m) * height_m
            + radius_m(self.base_diameter_m) * (height_m - upper_m))
            / height_m;
        let half_angle = 0.5 * (mean_radius_m / height_m).atan();
        FRAC_PI_4.sqrt() * 60.0 * (1.0 / (half_angle.tan() * SQRT_2)).ln()
    }
}

pub fn radius_m(width_m: Option<f64>) -> f64 {
    width_m.unwrap_or_default().max(LEAST_WIDTH_M) / 2.0
}

fn cylinder_ohm(height_m: f64, radius_m: f64) -> f64 {
    60.0 * (2.0 * SQRT_2 * height_m / radius_m).ln() - 60.0
}
