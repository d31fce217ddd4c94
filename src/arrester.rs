//! A surge arrester's curve, as every study takes it.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::error::Faults;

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
