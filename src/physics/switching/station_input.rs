//! A station under switching surges, as its user describes it.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::physics::levels::Series;

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
#[schemars(extend("x-quick" = true))]
pub struct SwitchedStation {
    /// The crest to ground that 2 % of operations exceed, without arresters.
    #[schemars(range(min = 10, max = 10_000))]
    #[schemars(extend("x-label" = "2 % overvoltage (E2)", "x-group" = "Stress"))]
    pub e2_kv: Option<f64>,
    /// A switching-surge study, whose worse end gives E2 and its deviation where they are absent.
    #[schemars(extend("x-link" = "switching-surge", "x-slow" = true, "x-rare" = true))]
    #[schemars(extend("x-supplies" = ["e2_kv", "sigma_per_e2"]))]
    pub surge_file: Option<String>,
    /// The arrester's switching discharge voltage.
    #[schemars(range(min = 10, max = 10_000))]
    #[schemars(extend("x-label" = "Arrester discharge voltage"))]
    pub arrester_kv: Option<f64>,
    /// Standard deviation over E2. Where absent, the guide's tabled ratios replace the integral.
    #[schemars(range(min = 0.001, max = 0.25))]
    #[schemars(extend("x-label" = "Deviation over E2"))]
    pub sigma_per_e2: Option<f64>,
    /// Standard deviation of the strength to ground, over its CFO. The tabled ratios are for 0.07;
    /// any other takes the integral.
    #[schemars(range(min = 0.01, max = 0.15), extend("default" = 0.07))]
    #[schemars(extend("x-label" = "Deviation over CFO", "x-rare" = true))]
    pub sigma_per_cfo: f64,
    /// Highest rms system voltage between phases, to hold the inputs and the BSLs against.
    #[schemars(range(min = 1, max = 1500))]
    #[schemars(extend("x-label" = "Highest system voltage"))]
    pub max_voltage_kv: Option<f64>,
    /// The flashover rate to design for.
    #[schemars(range(min = 1e-8, max = 0.4), extend("default" = 0.01))]
    #[schemars(extend("x-label" = "Target flashover rate", "x-group" = "Strength"))]
    pub ssfor_per_operation: f64,
    /// To ground: rod-plane 1.00, conductor-plane 1.15, vertical rod-rod or conductor to a
    /// structure 1.30, horizontal rod-rod 1.35.
    #[schemars(range(min = 0.8, max = 2), extend("default" = 1.3))]
    pub gap_factor: f64,
    /// Insulations to ground that are stressed together.
    #[schemars(range(min = 1, max = 10_000), extend("default" = 10))]
    #[schemars(extend("x-label" = "Insulations in parallel"))]
    pub insulations: u32,
    /// Height above sea level.
    #[schemars(range(min = 0, max = 6000), extend("default" = 0))]
    pub elevation_m: f64,
    /// The series of standard levels.
    #[serde(default)]
    #[schemars(extend("x-label" = "Standard levels"))]
    pub series: Series,
    /// The BSL of each insulation that is installed, for their joint flashover rate.
    #[serde(default)]
    #[schemars(length(max = 125), inner(range(min = 10, max = 5000)))]
    #[schemars(extend("x-label" = "Installed BSLs", "x-rare" = true))]
    pub installed_bsl_kv: Vec<f64>,
}
