//! Everything in which FLASH 1.6 and 1.7 differ (IEEE 1243, B.2).

use super::input::{Line, Method, Position};
use crate::base::math::extent;
use crate::physics::air::volt_time_kv_per_m;
use crate::physics::lightning::attractive_width_m;

/// The modern methods take their flash collection and two-point strength from 1.7.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Version {
    V16,
    V17,
}

impl Version {
    pub fn of(method: Method) -> Self {
        if method == Method::Flash16 { Self::V16 } else { Self::V17 }
    }

    /// The factor in `S = factor × I^0.65`.
    pub fn striking_factor(self) -> f64 {
        match self {
            Self::V16 => 8.0,
            Self::V17 => 10.0,
        }
    }

    /// The factor that turns a striking distance back into a current. The change list for 1.7
    /// leaves it at 8, and only that gives the printed rate.
    pub fn inverse_striking_factor(self) -> f64 {
        Self::V16.striking_factor()
    }

    /// Insulation strength at the first of the two points: 2 µs, or in 1.7 the return of the
    /// reflection from the next tower.
    pub fn early_strength_kv_per_m(self, span_travel_us: f64) -> f64 {
        match self {
            Self::V17 if span_travel_us >= 1.0 => volt_time_kv_per_m(2.0 * span_travel_us),
            _ => 820.0,
        }
    }

    /// Flashes to the given conductors, which hang at the tower with this mean sag (IEEE 1243 eq. 1).
    pub fn flashes_per_100km_yr(self, line: &Line, conductors: &[Position], sag_m: f64) -> f64 {
        let Some((left_m, right_m)) = extent(conductors.iter().map(|at| at.x_m)) else {
            return 0.0;
        };
        let height_m =
            conductors.iter().map(|at| at.height_m).sum::<f64>() / conductors.len() as f64;
        let width_m = match self {
            Self::V16 => 4.0 * (height_m - 2.0 / 3.0 * sag_m).powf(1.09),
            Self::V17 => attractive_width_m(height_m),
        };
        line.density_per_km2_yr() * (right_m - left_m + width_m) / 10.0
    }
}

impl Line {
    /// Flashes to the overhead wires on the line's own towers; 0 where there are none.
    pub fn wire_flashes_per_100km_yr(&self) -> f64 {
        let wires: Vec<Position> = self.collecting_wires().map(|wire| wire.at_tower()).collect();
        let sags_m: f64 = self.collecting_wires().map(|wire| self.wire_sag_m(wire)).sum();
        Version::of(self.method).flashes_per_100km_yr(
            self,
            &wires,
            sags_m / wires.len().max(1) as f64,
        )
    }
}
