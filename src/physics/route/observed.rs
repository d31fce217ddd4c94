//! A line's recorded outages, as a rate with its interval.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use statrs::function::gamma::gamma_lr;

use crate::base::math::root;

#[derive(Clone, Copy, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Observed {
    /// Lightning outages on the whole route.
    #[schemars(range(min = 0, max = 1_000_000))]
    pub outages: u32,
    /// The time in which they were recorded.
    #[schemars(range(min = 0.01, max = 200))]
    pub years: f64,
}

impl Observed {
    pub fn outages_per_yr(self) -> f64 {
        f64::from(self.outages) / self.years
    }

    /// The exact Poisson interval at 95 % (Garwood).
    pub fn interval_per_yr(self) -> [f64; 2] {
        // The mean at which so many outages or more have this chance.
        let mean = |count: f64, chance: f64| {
            root(1e-9, 2.0 * count + 20.0, |mean| gamma_lr(count, mean) - chance).unwrap_or(count)
        };
        let count = f64::from(self.outages);
        let least = if self.outages == 0 { 0.0 } else { mean(count, 0.025) };
        [least / self.years, mean(count + 1.0, 0.975) / self.years]
    }
}
