//! A surge arrester's curve, as every study takes it.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::base::error::Faults;
use crate::base::math::interpolate;
use crate::base::notes::{Notes, Weight, beside_usual};
use crate::base::words::short;
use crate::physics::levels::usual::System;

/// The current at which arresters are compared.
const NOMINAL_KA: f64 = 10.0;
/// Where a data sheet's curve ends: from a switching current to twice the high-current test.
const LAST_POINT_KA: (f64, f64) = (0.25, 200.0);

/// A voltage in kV and the current in kA at it.
#[derive(Clone, Copy, Debug, Deserialize, JsonSchema, PartialEq, Serialize)]
pub struct CurvePoint(#[schemars(inner(range(min = 0, max = 10_000)))] pub [f64; 2]);

impl CurvePoint {
    pub fn voltage_kv(self) -> f64 {
        self.0[0]
    }

    pub fn current_ka(self) -> f64 {
        self.0[1]
    }
}

/// Refuses a curve that does not rise in both voltage and current.
pub fn check_curve(key: &str, curve: &[CurvePoint], faults: &mut Faults) {
    if curve.first().is_some_and(|point| point.voltage_kv() <= 0.0) {
        faults.add(format!("{key}.1"), "the first voltage must be above 0");
    }
    for (pair, number) in curve.windows(2).zip(2..) {
        let ([kv, ka], [next_kv, next_ka]) = (pair[0].0, pair[1].0);
        if next_kv <= kv || next_ka <= ka {
            let message = format!(
                "the arrester curve goes from [{kv}, {ka}] to [{next_kv}, {next_ka}]; voltage and current must both rise"
            );
            faults.add(format!("{key}.{number}"), message);
        }
    }
}

/// The voltage at 10 kA, or at the end of a checked curve that does not reach so far.
pub fn nominal_kv(curve: &[CurvePoint]) -> f64 {
    let points: Vec<(f64, f64)> =
        curve.iter().map(|point| (point.current_ka(), point.voltage_kv())).collect();
    let (first, last) = (points.first().map(|at| at.0), points.last().map(|at| at.0));
    interpolate(&points, NOMINAL_KA.max(first.unwrap_or_default()).min(last.unwrap_or_default()))
}

/// Warns of a checked curve in the wrong units, or of one for another system. `system_kv` is the
/// rms voltage between phases, where the study knows it.
pub fn doubt_curve(key: &str, curve: &[CurvePoint], system_kv: Option<f64>, notes: &mut Notes) {
    let Some(last) = curve.last() else { return };
    let (least_ka, most_ka) = LAST_POINT_KA;
    if !(least_ka..=most_ka).contains(&last.current_ka()) {
        notes.warn(format!(
            "Unusual last current in {key}: {}. Each point is [kV, kA]; are the currents in amperes?",
            beside_usual(last.current_ka(), least_ka, most_ka)
        ));
    }
    let (least_kv, most_kv) = system_kv.map_or(System::ANY, System::of).arrester_kv();
    let system = system_kv.map(|kv| format!(" for a system of {} kV", short(kv)));
    let what = format!("arrester voltage in {key}{}", system.unwrap_or_default());
    notes.add_unless_usual(&what, nominal_kv(curve), least_kv, most_kv);
}

/// How much it matters that an arrester carries a current which its curve does not hold. A straight
/// extension errs high until the curve turns upward, far beyond its end.
pub fn weight_of_extension(curve: &[CurvePoint], current_ka: f64) -> Weight {
    match curve.iter().all(|point| 2.0 * point.current_ka() < current_ka) {
        true => Weight::Warning,
        false => Weight::Remark,
    }
}
