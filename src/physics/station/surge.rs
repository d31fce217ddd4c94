//! The surge that comes in from a line (IEEE 1313.2, 6.3.2.3).

use serde::Serialize;

use super::input::IncomingLine;
use crate::physics::air::{LIGHT_M_PER_US, corona_constant_kv_km_per_us};
use crate::physics::levels::round_up;

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Surge {
    pub return_period_yr: f64,
    /// To the flashover, in whole spans.
    pub distance_km: f64,
    pub steepness_kv_per_us: f64,
    pub crest_kv: f64,
}

/// The line's figures are all there once the study has been checked and its file read.
impl IncomingLine {
    /// The steepest surge that one line brings in so many years (eq. 33 to 39).
    pub fn surge(&self, return_period_yr: f64) -> Surge {
        let span_km = self.span_m.unwrap_or_default() / 1000.0;
        let least_km = 100.0 / (return_period_yr * self.backflash_per_100km_yr.unwrap_or_default());
        let distance_km = round_up(least_km / span_km) * span_km;
        let front_us_per_kv = distance_km / corona_constant_kv_km_per_us(self.bundle.unwrap_or(1))
            + self.initial_steepness_kv_per_us.map_or(0.0, f64::recip);
        let crest_kv = self.crest_factor * self.cfo_kv.unwrap_or_default();
        Surge {
            return_period_yr,
            distance_km,
            steepness_kv_per_us: 1.0 / front_us_per_kv,
            crest_kv,
        }
    }

    /// As given, or by eq. 36 with half the low-current resistance.
    pub fn tail_time_us(&self) -> Option<f64> {
        let worked_out = || {
            Some(
                self.shield_impedance_ohm? * self.span_m?
                    / LIGHT_M_PER_US
                    / (self.footing_ohm? / 2.0),
            )
        };
        self.tail_us.or_else(worked_out)
    }
}
