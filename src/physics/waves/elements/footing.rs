//! A footing whose soil ionises.

use crate::physics::grounding::Ionisation;
use crate::physics::waves::lanes::Lanes;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Footing {
    pub resistance_ohm: f64,
    /// 0 where the soil does not ionise.
    pub per_onset_ka: f64,
}

impl Footing {
    pub fn new(resistance_ohm: f64, ionises: bool, resistivity_ohm_m: Option<f64>) -> Self {
        let onset_ka = || Ionisation::new(resistance_ohm, resistivity_ohm_m).onset_ka;
        let per_onset_ka = if ionises && resistance_ohm > 0.0 { 1.0 / onset_ka() } else { 0.0 };
        Self { resistance_ohm, per_onset_ka }
    }

    /// By what a current divides the resistance (IEEE 1313.2 eq. 31).
    #[inline(always)]
    pub fn divisor<const N: usize>(current_ka: Lanes<N>, per_onset_ka: Lanes<N>) -> Lanes<N> {
        (current_ka.abs() * per_onset_ka + 1.0).sqrt()
    }
}
