//! An air-insulated station as its user describes it.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::physics::arrester::CurvePoint;
use crate::physics::levels::Series;

/// Distances run from the point where the arrester joins the bus.
#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
#[schemars(extend("x-quick" = true))]
pub struct Station {
    /// Nominal rms voltage between phases.
    #[schemars(range(min = 1, max = 1500))]
    #[schemars(extend("x-label" = "Nominal voltage"))]
    pub voltage_kv: f64,
    /// Wanted mean time between failures: 50 to 200 for air insulation, 200 to 800 for gas.
    #[schemars(range(min = 1, max = 100_000))]
    #[schemars(extend("x-label" = "Wanted MTBF"))]
    pub mtbf_yr: f64,
    /// Lines in service, all alike.
    #[schemars(range(min = 1, max = 30), extend("default" = 1))]
    #[schemars(extend("x-label" = "Lines in service"))]
    pub lines: u32,
    /// Height above sea level.
    #[schemars(range(min = 0, max = 6000), extend("default" = 0))]
    pub elevation_m: f64,
    /// Surge impedance of the bus and of the lines.
    #[schemars(range(min = 20, max = 1000), extend("default" = 450))]
    #[schemars(extend("x-label" = "Bus surge impedance", "x-rare" = true))]
    pub bus_impedance_ohm: f64,
    /// Share of the AC crest that opposes the surge: 0.72 for flat lines and 0.40 for vertical
    /// ones are less cautious.
    #[schemars(range(min = 0, max = 1), extend("default" = 0.83))]
    #[schemars(extend("x-rare" = true))]
    pub power_frequency_factor: f64,
    /// Strength of the air clearances; IEEE 1313.2 Table 18 has it for other gaps.
    #[schemars(range(min = 300, max = 800), extend("default" = 605))]
    #[schemars(extend("x-label" = "Strength of clearances", "x-rare" = true))]
    pub clearance_kv_per_m: f64,
    /// The series of standard levels.
    #[serde(default)]
    #[schemars(extend("x-label" = "Standard levels"))]
    pub series: Series,
    /// Whether to simulate the layout too, and show both answers side by side.
    #[serde(default)]
    #[schemars(extend("x-label" = "Simulate it too", "x-rare" = true, "x-slow" = true))]
    pub simulate: bool,
    /// Breakers, switches and other points along the bus.
    #[serde(default)]
    #[schemars(length(max = 200))]
    pub equipment: Vec<Equipment>,
    /// Times at which lines are out of service.
    #[serde(default)]
    #[schemars(length(max = 30))]
    #[schemars(extend("x-label" = "Lines out of service", "x-rare" = true))]
    pub contingencies: Vec<Contingency>,
    /// The lines that bring the surge.
    #[schemars(extend("x-label" = "Incoming line"))]
    pub line: IncomingLine,
    /// The arrester.
    pub arrester: Arrester,
    /// The transformer, where there is one.
    pub transformer: Option<Transformer>,
    /// The transformer's bushing.
    #[schemars(extend("default" = {}))]
    #[schemars(extend("x-label" = "Transformer bushing", "x-rare" = true))]
    pub bushing: Rating,
    /// The bus insulators, which stand wherever the voltage is highest.
    #[schemars(extend("default" = {}))]
    #[schemars(extend("x-label" = "Bus insulators", "x-rare" = true))]
    pub bus: Rating,
    /// Finds how often a later stroke flashes over a breaker that has just opened.
    #[schemars(extend("x-rare" = true))]
    pub open_breaker: Option<OpenBreaker>,
}

#[derive(Clone, Copy, Debug, Default, Deserialize, JsonSchema, Serialize)]
pub struct Rating {
    /// The least BIL in which it is made.
    #[schemars(range(min = 10, max = 5000))]
    pub least_bil_kv: Option<f64>,
    /// The BIL that it has, for its margin.
    #[schemars(range(min = 10, max = 5000))]
    #[schemars(extend("x-label" = "Own BIL"))]
    pub bil_kv: Option<f64>,
}

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Equipment {
    /// What the report calls it.
    pub name: String,
    /// Distance from the arrester's junction.
    #[schemars(range(min = 0, max = 2000))]
    pub distance_m: f64,
    /// On a line's way in; on the bus that all lines feed; or at an open end of that bus.
    #[serde(default)]
    pub position: Position,
    #[serde(flatten)]
    pub rating: Rating,
}

#[derive(Clone, Copy, Debug, Default, Deserialize, JsonSchema, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Position {
    #[default]
    Line,
    TransformerBus,
    OpenEnd,
}

#[derive(Clone, Copy, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Contingency {
    /// How many lines are out.
    #[schemars(range(min = 1, max = 29), extend("default" = 1))]
    pub lines_out: u32,
    /// The chance of that during a thunderstorm.
    #[schemars(range(min = 1e-6, max = 1))]
    pub probability: f64,
}

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct IncomingLine {
    /// A .DTA or line file, which gives whichever of the next four are absent.
    #[schemars(extend("x-label" = "Line file"))]
    #[schemars(extend("x-link" = "line"))]
    #[schemars(extend("x-supplies" = ["backflash_per_100km_yr", "span_m", "cfo_kv", "bundle"]))]
    pub file: Option<String>,
    /// Backflash rate near the station.
    #[schemars(range(min = 1e-6, max = 1000))]
    #[schemars(extend("x-label" = "Backflash rate"))]
    pub backflash_per_100km_yr: Option<f64>,
    /// Span length near the station.
    #[schemars(range(min = 1, max = 6000))]
    pub span_m: Option<f64>,
    /// CFO of the line's insulation under a positive impulse.
    #[schemars(range(min = 10, max = 10_000))]
    pub cfo_kv: Option<f64>,
    /// Subconductors in a phase, which set the corona constant. 1 where absent.
    #[schemars(range(min = 1, max = 12))]
    #[schemars(extend("x-label" = "Subconductors"))]
    pub bundle: Option<u32>,
    /// Crest of the incoming surge over the CFO: 0.85 to 1.2.
    #[schemars(range(min = 0.1, max = 3), extend("default" = 1.2))]
    #[schemars(extend("x-label" = "Surge crest over CFO", "x-rare" = true))]
    pub crest_factor: f64,
    /// Steepness at the flashover. Where absent it is infinite, as after a backflash.
    #[schemars(range(min = 10, max = 1e6))]
    #[schemars(extend("x-rare" = true))]
    pub initial_steepness_kv_per_us: Option<f64>,
    /// Time constant of the surge's tail. Over 30 µs it can raise the transformer's BIL.
    #[schemars(range(min = 1, max = 1000), extend("x-one-of" = "tail"))]
    #[schemars(extend("x-label" = "Tail of the surge", "x-rare" = true))]
    pub tail_us: Option<f64>,
    /// Low-current footing resistance near the station, to work the tail out.
    #[schemars(range(min = 0.1, max = 10_000), extend("x-one-of" = "tail"))]
    #[schemars(extend("x-label" = "Footing resistance", "x-rare" = true))]
    pub footing_ohm: Option<f64>,
    /// Surge impedance of the shield wires, to work the tail out.
    #[schemars(range(min = 50, max = 1000))]
    #[schemars(extend("x-label" = "Shield wire impedance", "x-rare" = true))]
    pub shield_impedance_ohm: Option<f64>,
}

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Arrester {
    /// Length of its leads and body, from the bus to ground.
    #[schemars(range(min = 0, max = 200))]
    #[schemars(extend("x-label" = "Lead length"))]
    pub lead_m: f64,
    /// Its 0.5 µs discharge voltages, each with its current.
    #[schemars(length(min = 2, max = 50))]
    #[schemars(extend("x-label" = "Discharge curve"))]
    pub curve_kv_ka: Vec<CurvePoint>,
}

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Transformer {
    /// Distance from the arrester's junction.
    #[schemars(range(min = 0, max = 2000))]
    pub distance_m: f64,
    /// Surge capacitance to ground: 1 to 6.
    #[schemars(range(min = 0.01, max = 1000), extend("default" = 2))]
    pub capacitance_nf: f64,
    #[serde(flatten)]
    pub rating: Rating,
}

#[derive(Clone, Copy, Debug, Deserialize, JsonSchema, Serialize)]
pub struct OpenBreaker {
    /// The breaker's BIL.
    #[schemars(range(min = 10, max = 5000))]
    pub bil_kv: f64,
    /// Footing resistance of the line's towers.
    #[schemars(range(min = 0.1, max = 10_000))]
    #[schemars(extend("x-label" = "Footing resistance"))]
    pub footing_ohm: f64,
    /// Length of line whose flashovers open the breaker and whose surges reach it.
    #[schemars(range(min = 0.01, max = 2000))]
    #[schemars(extend("x-label" = "Exposed length of line"))]
    pub exposed_km: f64,
    /// How many such breakers there are.
    #[schemars(range(min = 1, max = 100_000), extend("default" = 1))]
    pub breakers: u32,
}
