//! A line under switching surges, as its user describes it.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::stress::Law;

/// The stress is one of `e2_kv`, `e2_pu`, `reclosing` and `peaks_file`, or else from `surge_file`.
#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
#[schemars(extend("x-quick" = true))]
pub struct SwitchedLine {
    /// The crest to ground that 2 % of operations exceed, at the worst place.
    #[schemars(range(min = 10, max = 10_000), extend("x-one-of" = "stress"))]
    #[schemars(extend("x-label" = "2 % overvoltage (E2)", "x-group" = "Stress"))]
    pub e2_kv: Option<f64>,
    /// The same in per unit of the operating crest.
    #[schemars(range(min = 1, max = 10), extend("x-one-of" = "stress"))]
    #[schemars(extend("x-label" = "E2 in per unit"))]
    pub e2_pu: Option<f64>,
    /// In place of E2, the guide's typical reclosing surge: with or without closing resistors.
    #[schemars(extend("x-one-of" = "stress"))]
    #[schemars(extend("x-label" = "Typical reclosing surge"))]
    pub reclosing: Option<Reclosing>,
    /// In place of E2, a table of simulated peaks with a column peak_kv or peak_pu.
    #[schemars(extend("x-one-of" = "stress"))]
    #[schemars(extend("x-label" = "Table of peaks"))]
    pub peaks_file: Option<String>,
    /// A switching-surge study, which gives E2, its deviation, the profile and the ratio between
    /// phases where they are absent.
    #[schemars(extend("x-link" = "switching-surge", "x-slow" = true, "x-rare" = true))]
    #[schemars(extend("x-supplies" = ["e2_kv", "e2_pu", "sigma_per_e2", "profile"]))]
    pub surge_file: Option<String>,
    /// The heading of the peaks' column, where the table has several.
    #[schemars(extend("x-rare" = true))]
    pub peaks_column: Option<String>,
    /// The workbook's sheet of peaks. Where absent, the first in view that has them.
    #[schemars(extend("x-rare" = true))]
    pub peaks_sheet: Option<String>,
    /// Highest rms system voltage between phases, for values in per unit.
    #[schemars(range(min = 1, max = 1500))]
    #[schemars(extend("x-label" = "Highest system voltage"))]
    pub max_voltage_kv: Option<f64>,
    /// Standard deviation over E2: 0.05 to 0.16, or 0.01 to 0.03 where arresters set E2.
    #[schemars(range(min = 0.001, max = 0.25))]
    #[schemars(extend("x-label" = "Deviation over E2"))]
    pub sigma_per_e2: Option<f64>,
    /// The law of the peaks.
    #[serde(default)]
    #[schemars(extend("x-label" = "Law of the peaks", "x-rare" = true))]
    pub law: Law,
    /// Voltage at the switched end over that at the open end, linear between. 1 where absent.
    #[schemars(range(min = 0.1, max = 1), extend("x-one-of" = "profile"))]
    #[schemars(extend("x-label" = "Switched end over open end"))]
    pub profile: Option<f64>,
    /// The profile point by point, as line-end arresters need.
    #[serde(default)]
    #[schemars(length(max = 200), extend("x-one-of" = "profile"))]
    #[schemars(extend("x-rare" = true))]
    pub profile_points: Vec<ProfilePoint>,
    /// Towers on the line.
    #[schemars(range(min = 1, max = 100_000))]
    #[schemars(extend("x-group" = "Strength"))]
    pub towers: u32,
    /// A tower's CFO as installed: no correction for rain or elevation is added.
    #[schemars(range(min = 10, max = 10_000))]
    #[schemars(extend("x-label" = "CFO as installed"))]
    pub cfo_kv: Option<f64>,
    /// Standard deviation of a tower's strength to ground, over its CFO.
    #[schemars(range(min = 0.01, max = 0.15), extend("default" = 0.05))]
    #[schemars(extend("x-label" = "Deviation over CFO", "x-rare" = true))]
    pub sigma_per_cfo: f64,
    /// Height above sea level, for a strength from geometry.
    #[schemars(range(min = 0, max = 6000), extend("default" = 0))]
    pub elevation_m: f64,
    /// The flashover rate for which the strike distance is found.
    #[schemars(range(min = 1e-8, max = 0.4), extend("default" = 0.01))]
    #[schemars(extend("x-label" = "Target flashover rate"))]
    pub target_ssfor_per_operation: f64,
    /// The tower's window, in place of cfo_kv.
    #[schemars(extend("x-label" = "Tower window"))]
    pub tower: Option<Window>,
    /// Flashover between phases, where nothing grounded stands between them.
    #[schemars(extend("x-label" = "Between phases"))]
    pub phase_phase: Option<PhaseGap>,
    /// The lightning that makes the line reclose, for the storm outage rate.
    #[schemars(extend("x-label" = "Storm outages"))]
    pub lightning: Option<Lightning>,
}

#[derive(Clone, Copy, Debug, Deserialize, JsonSchema, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Reclosing {
    WithResistor,
    WithoutResistor,
}

#[derive(Clone, Copy, Debug, Deserialize, JsonSchema, PartialEq, Serialize)]
pub struct ProfilePoint {
    /// How far along the line: 0 at the switched end, 1 at the open end.
    #[schemars(range(min = 0, max = 1))]
    pub position: f64,
    /// The voltage there over E2.
    #[schemars(range(min = 0.1, max = 1.5))]
    pub share: f64,
}

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Window {
    /// A V-string holds the conductor; an I-string swings.
    #[serde(default)]
    pub string: StringShape,
    /// Least distance from conductor to tower; for an I-string, to the truss above. Where absent,
    /// only the distance for the target is found.
    #[schemars(range(min = 0.1, max = 30))]
    #[schemars(extend("x-label" = "Strike distance"))]
    pub strike_m: Option<f64>,
    /// Length of the insulator string.
    #[schemars(range(min = 0.1, max = 30))]
    pub string_length_m: Option<f64>,
    /// Height of the conductor, for the gap factor.
    #[schemars(range(min = 2, max = 200))]
    pub conductor_height_m: Option<f64>,
    /// Width of the tower's body, for the gap factor.
    #[schemars(range(min = 0, max = 20))]
    #[schemars(extend("x-label" = "Tower width"))]
    pub width_m: Option<f64>,
    /// The centre phase's gap factor in place of those two: about 1.20 for lattice, 1.25 for poles.
    #[schemars(range(min = 0.8, max = 2))]
    #[schemars(extend("x-rare" = true))]
    pub gap_factor: Option<f64>,
    /// An outer phase is 8 % stronger, as is an I-string.
    #[serde(default)]
    #[schemars(extend("x-rare" = true))]
    pub outer_phase: bool,
    /// Rain takes 4 % off.
    #[schemars(extend("default" = true))]
    #[schemars(extend("x-rare" = true))]
    pub wet: bool,
    /// Fronts of 1000 µs or more add 10 %.
    #[serde(default)]
    #[schemars(extend("x-rare" = true))]
    pub long_front: bool,
    /// The swing of an I-string toward the tower's side.
    #[schemars(extend("x-label" = "Swing of an I-string", "x-rare" = true))]
    pub swing: Option<Swing>,
}

#[derive(Clone, Copy, Debug, Default, Deserialize, JsonSchema, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum StringShape {
    #[default]
    V,
    I,
}

#[derive(Clone, Copy, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Swing {
    /// Distance from the conductor at rest to the tower's side.
    #[schemars(range(min = 0.1, max = 30))]
    pub side_m: f64,
    /// The wind that comes once in 100 years; 60 % of it is used.
    #[schemars(range(min = 0, max = 400))]
    pub wind_km_per_h: f64,
    /// Diameter of a subconductor.
    #[schemars(range(min = 1, max = 200))]
    pub diameter_mm: f64,
    /// Mass of a subconductor.
    #[schemars(range(min = 0.01, max = 50))]
    pub mass_kg_per_m: f64,
    /// The weight span over the wind span.
    #[schemars(range(min = 0.05, max = 10), extend("default" = 1))]
    pub span_ratio: f64,
}

#[derive(Clone, Copy, Debug, Deserialize, JsonSchema, Serialize)]
pub struct PhaseGap {
    /// Clear distance between phases. Where absent, only that for the target is found.
    #[schemars(range(min = 0.1, max = 50))]
    pub spacing_m: Option<f64>,
    /// E2 between phases over E2 to ground. Where absent, that of surge_file, or else 1.55.
    #[schemars(range(min = 1, max = 2))]
    #[schemars(extend("x-label" = "E2 over that to ground"))]
    pub e2_ratio: Option<f64>,
}

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Lightning {
    /// Length of the line.
    #[schemars(range(min = 0.1, max = 5000))]
    #[schemars(extend("x-label" = "Line length"))]
    pub length_km: f64,
    /// Its lightning flashover rate.
    #[schemars(range(min = 0, max = 1000))]
    #[schemars(extend("x-label" = "Lightning flashovers"))]
    pub flashovers_per_100km_yr: Option<f64>,
    /// A .DTA or line file, in place of that rate.
    #[schemars(extend("x-label" = "Line file"))]
    #[schemars(extend("x-link" = "line"))]
    #[schemars(extend("x-supplies" = ["flashovers_per_100km_yr"]))]
    pub file: Option<String>,
}
