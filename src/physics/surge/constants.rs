//! The line's two kinds of wave, each as a lossless line with a loss in series.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::geometry::Geometry;
use super::input::{Closing, Sequence};
use super::loss::Loss;
use crate::base::error::{Error, Result};

pub const LIGHT_KM_PER_S: f64 = 299_792.458;

#[derive(Clone, Debug)]
pub struct Mode {
    pub inductance_h_per_km: f64,
    pub capacitance_f_per_km: f64,
    pub loss: Loss,
    /// All of its series impedance, at power frequency.
    pub series_ohm_per_km: Complex64,
}

impl Mode {
    /// With the resistance and inductance that this impedance has at `at_hz`.
    fn constant(ohm_per_km: Complex64, at_hz: f64, f_per_km: f64, power_hz: f64) -> Self {
        Self {
            inductance_h_per_km: ohm_per_km.im / (TAU * at_hz),
            capacitance_f_per_km: f_per_km,
            loss: Loss::constant(ohm_per_km.re),
            series_ohm_per_km: Complex64::new(ohm_per_km.re, ohm_per_km.im * (power_hz / at_hz)),
        }
    }

    pub fn impedance_ohm(&self) -> f64 {
        (self.inductance_h_per_km / self.capacitance_f_per_km).sqrt()
    }

    pub fn travel_s_per_km(&self) -> f64 {
        (self.inductance_h_per_km * self.capacitance_f_per_km).sqrt()
    }

    /// Its speed over that of light.
    pub fn speed_per_light(&self) -> f64 {
        1.0 / (self.travel_s_per_km() * LIGHT_KM_PER_S)
    }
}

/// The ground mode, which is zero sequence, and the aerial one, which is positive sequence.
pub type Modes = [Mode; 2];
pub const AERIAL: usize = 1;

pub fn of_sequence(typed: Sequence, power_hz: f64) -> Modes {
    [
        (typed.r0_ohm_per_km, typed.x0_ohm_per_km, typed.c0_nf_per_km),
        (typed.r1_ohm_per_km, typed.x1_ohm_per_km, typed.c1_nf_per_km),
    ]
    .map(|(r, x, nf)| Mode::constant(Complex64::new(r, x), power_hz, 1e-9 * nf, power_hz))
}

pub fn of_line(study: &Closing) -> Result<Modes> {
    let power_hz = study.frequency_hz;
    if let Some(typed) = study.sequence {
        return Ok(of_sequence(typed, power_hz));
    }
    let geometry = Geometry::of(study);
    let h_per_km = geometry.inductances_h_per_km();
    let f_per_km = geometry
        .capacitances_f_per_km()
        .filter(|found| found.iter().chain(&h_per_km).all(|&value| value > 0.0))
        .ok_or_else(|| {
            Error::at("phases", "the conductors are too close to each other or the ground")
        })?;
    Ok([0, AERIAL].map(|mode| {
        let series = |hz: f64| geometry.series_ohm_per_km(hz)[mode];
        match study.constants_hz {
            Some(at_hz) => Mode::constant(series(at_hz), at_hz, f_per_km[mode], power_hz),
            None => Mode {
                inductance_h_per_km: h_per_km[mode],
                capacitance_f_per_km: f_per_km[mode],
                loss: Loss::fitted(|hz| {
                    series(hz) - Complex64::new(0.0, TAU * hz * h_per_km[mode])
                }),
                series_ohm_per_km: series(power_hz),
            },
        }
    }))
}

/// The reactors' rating over the line's charging power.
pub fn compensation(study: &Closing, modes: &Modes) -> f64 {
    let charging_s = study.omega_per_s() * modes[AERIAL].capacitance_f_per_km * study.length_km;
    study.reactors_mvar() / (charging_s * study.max_voltage_kv.powi(2))
}
