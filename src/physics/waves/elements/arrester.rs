//! An arrester with what stands in series with it: its lead, a gap, and its delay of conduction.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::physics::arrester::{CurvePoint, nominal_kv};
use crate::physics::waves::clamp::{Chords, from_zero_current};
use crate::physics::waves::lanes::Lanes;

const LEAD_UH_PER_M: f64 = 1.0;
/// CIGRE's delay of conduction, with OpenETran's constants (second-hand). The conductance in
/// series is x times this over the voltage at 10 kA.
const TURN_ON_KA: f64 = 34.0;
const TURN_ON_X: (f64, f64) = (1e-6, 1e4);
const TURN_ON_CURRENT_KA: f64 = 5.4;
const TURN_ON_VOLTAGE_PART: f64 = 0.051;
const TURN_ON_US: f64 = 8e7;

#[derive(Clone, Copy, Debug, Default, Deserialize, JsonSchema, Serialize)]
pub struct Fittings {
    /// Length of the leads, at 1 µH a metre.
    #[schemars(range(min = 0, max = 100))]
    #[schemars(extend("x-label" = "Lead length"))]
    pub lead_m: Option<f64>,
    /// A gap in series, which closes for good at this voltage across the whole.
    #[schemars(range(min = 0, max = 10_000))]
    #[schemars(extend("x-label" = "Sparkover of a series gap"))]
    pub sparkover_kv: Option<f64>,
    /// Whether conduction lags on a steep front, by CIGRE's model.
    #[schemars(extend("x-label" = "Delay of conduction"))]
    pub turn_on: Option<bool>,
}

/// A checked arrester, ready for one time step.
#[derive(Clone, Debug)]
pub struct ArresterModel {
    /// Voltages with their currents, from the onset of conduction.
    pub(super) points: Vec<[f64; 2]>,
    /// The lead's inductance over the step.
    pub(super) lead_ohm: f64,
    pub(super) sparkover_kv: f64,
    /// With a delay of conduction: the voltage at 10 kA.
    pub(super) turn_on_kv: Option<f64>,
}

impl Fittings {
    /// Whether the curve alone makes the arrester.
    pub fn are_none(self) -> bool {
        [self.lead_m, self.sparkover_kv].iter().all(|size| size.is_none_or(|size| size == 0.0))
            && self.turn_on != Some(true)
    }
}

impl ArresterModel {
    pub fn new(curve: &[CurvePoint], fittings: Fittings, chords: Chords, step_us: f64) -> Self {
        Self {
            points: from_zero_current(curve, chords),
            lead_ohm: LEAD_UH_PER_M * fittings.lead_m.unwrap_or_default() / step_us,
            sparkover_kv: fittings.sparkover_kv.unwrap_or_default(),
            turn_on_kv: (fittings.turn_on == Some(true)).then(|| nominal_kv(curve)),
        }
    }

    pub(super) fn onset_kv(&self) -> f64 {
        self.points.first().map_or(0.0, |point| point[0])
    }

    /// The resistance of the delay of conduction before any surge.
    pub(super) fn resting_ohm(&self) -> f64 {
        self.turn_on_kv.map_or(0.0, |kv| kv / (TURN_ON_KA * TURN_ON_X.0))
    }

    /// Below this voltage the delay of conduction changes by under 1e-6 a microsecond.
    pub(super) fn stirring_kv(&self) -> f64 {
        self.turn_on_kv.map_or(f64::INFINITY, |kv| 0.2 * kv)
    }

    /// That resistance one step later. `voltage_kv` leaves out the lead, and `source_ohm` feeds it.
    ///
    /// The growth of x lowers the voltage that drives it. A plain step would overshoot by orders
    /// of magnitude, so this one follows the rate as it falls exponentially with x.
    pub(super) fn turned_on_ohm(
        &self,
        ohm: f64,
        voltage_kv: f64,
        current_ka: f64,
        source_ohm: f64,
        step_us: f64,
    ) -> f64 {
        let Some(nominal_kv) = self.turn_on_kv else { return 0.0 };
        let (x, scale_kv) = (nominal_kv / (TURN_ON_KA * ohm), TURN_ON_VOLTAGE_PART * nominal_kv);
        if x >= TURN_ON_X.1 * (1.0 - 1e-9) {
            return ohm;
        }
        let drive = (voltage_kv.abs() / scale_kv).min(200.0).exp();
        let growth =
            (1.0 + x) * (1.0 + x * (current_ka / TURN_ON_CURRENT_KA).powi(2)) * drive * step_us
                / TURN_ON_US;
        let damping =
            (current_ka.abs() * ohm / x * source_ohm / (source_ohm + ohm) / scale_kv).max(1e-12);
        nominal_kv / (TURN_ON_KA * (x + (growth * damping).ln_1p() / damping).min(TURN_ON_X.1))
    }
}

/// What an arrester has been through.
#[derive(Clone, Copy, Debug)]
pub struct Duty<const N: usize> {
    pub highest_ka: Lanes<N>,
    pub lowest_ka: Lanes<N>,
    /// Summed over the steps.
    power_mw: Lanes<N>,
    size_ka: Lanes<N>,
}

impl<const N: usize> Duty<N> {
    pub const NONE: Self = Self {
        highest_ka: Lanes::ZERO,
        lowest_ka: Lanes::ZERO,
        power_mw: Lanes::ZERO,
        size_ka: Lanes::ZERO,
    };

    #[inline(always)]
    pub fn add(&mut self, current_ka: Lanes<N>, voltage_kv: Lanes<N>) {
        self.highest_ka = self.highest_ka.max(current_ka);
        self.lowest_ka = self.lowest_ka.min(current_ka);
        self.power_mw += current_ka * voltage_kv;
        self.size_ka += current_ka.abs();
    }

    pub fn energy_kj(&self, step_us: f64) -> Lanes<N> {
        self.power_mw * (step_us / 1000.0)
    }

    pub fn charge_c(&self, step_us: f64) -> Lanes<N> {
        self.size_ka * (step_us / 1000.0)
    }
}
