//! The fall of a footing's resistance under stroke current (IEEE 1313.2 eq. 31 and 32).

use std::f64::consts::TAU;

/// The gradient at which soil breaks down.
const BREAKDOWN_KV_PER_M: f64 = 400.0;
/// Resistivity over footing resistance, where the soil is not known.
const USUAL_RESISTIVITY_OHM_M_PER_OHM: f64 = 20.0;

#[derive(Clone, Copy, Debug)]
pub struct Ionisation {
    low_current_ohm: f64,
    /// The current at which the soil begins to ionise.
    pub onset_ka: f64,
}

impl Ionisation {
    /// For a footing of more than 0 ohms.
    pub fn new(low_current_ohm: f64, resistivity_ohm_m: Option<f64>) -> Self {
        let resistivity_ohm_m =
            resistivity_ohm_m.unwrap_or(USUAL_RESISTIVITY_OHM_M_PER_OHM * low_current_ohm);
        let onset_ka = BREAKDOWN_KV_PER_M * resistivity_ohm_m / (TAU * low_current_ohm.powi(2));
        Self { low_current_ohm, onset_ka }
    }

    pub fn impulse_ohm(self, current_ka: f64) -> f64 {
        self.low_current_ohm / (1.0 + current_ka.abs() / self.onset_ka).sqrt()
    }
}
