//! A resistance and an inductance in series to ground, by the trapezoidal rule.

use num_complex::Complex64;

use crate::physics::waves::lanes::Pack;

/// Within a step its voltage is `open_kv` + `ohm` × the current into it.
#[derive(Clone)]
pub struct Coil {
    pub open_kv: Pack,
    pub ohm: f64,
    /// 2L/Δt.
    inductive_ohm: f64,
}

impl Coil {
    /// From its impedance at power frequency, and the angle that a step takes of a cycle.
    pub fn new(impedance_ohm: Complex64, step_rad: f64) -> Self {
        let inductive_ohm = 2.0 * impedance_ohm.im / step_rad;
        Self { open_kv: Pack::ZERO, ohm: impedance_ohm.re + inductive_ohm, inductive_ohm }
    }

    #[inline(always)]
    pub fn record(&mut self, current_ka: Pack) {
        self.open_kv = current_ka * (-2.0 * self.inductive_ohm) - self.open_kv;
    }
}
