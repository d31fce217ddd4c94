//! A line, its source and its breaker, as their user describes them.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::physics::arrester::CurvePoint;

/// The line is one of `line_file`, `phases` and `sequence`.
#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Closing {
    /// Highest rms system voltage between phases. 1 pu is its crest to ground.
    #[schemars(range(min = 1, max = 1500))]
    #[schemars(extend("x-label" = "Highest system voltage"))]
    pub max_voltage_kv: f64,
    /// Length of the switched line.
    #[schemars(range(min = 1, max = 2000))]
    #[schemars(extend("x-label" = "Length of the line"))]
    pub length_km: f64,
    /// The power frequency.
    #[schemars(range(min = 10, max = 400), extend("default" = 60))]
    pub frequency_hz: f64,
    /// The charge left on each phase: none for energising, [1, -1, 1] for a cautious reclosing.
    #[schemars(inner(range(min = -3, max = 3)), extend("default" = [0, 0, 0]))]
    #[schemars(extend("x-label" = "Trapped charge"))]
    pub trapped_pu: [f64; 3],
    /// A .DTA or line file, whose first circuit is switched.
    #[schemars(extend("x-one-of" = "line", "x-link" = "line"))]
    pub line_file: Option<String>,
    /// In its place, the three phases at the tower.
    #[serde(default)]
    #[schemars(length(max = 3), extend("x-one-of" = "line"))]
    pub phases: Vec<Phase>,
    /// The make-up of every phase. Beside line_file, only its resistance.
    pub conductor: Option<Conductor>,
    /// The overhead ground wires. Beside line_file, only their resistance.
    #[schemars(extend("x-label" = "Shield wires"))]
    pub shield: Option<Shield>,
    /// Resistivity of the earth under the line. Where absent, that of line_file, or else 100.
    #[schemars(range(min = 0.1, max = 1e6))]
    pub soil_resistivity_ohm_m: Option<f64>,
    /// Holds resistance and inductance at their values for this frequency, as an EMTP run may.
    #[schemars(range(min = 10, max = 100_000))]
    #[schemars(extend("x-rare" = true))]
    #[schemars(extend("x-label" = "Fixed constants at"))]
    pub constants_hz: Option<f64>,
    /// In place of the geometry, the constants at power frequency. They give a cautious E2.
    #[schemars(extend("x-one-of" = "line"))]
    #[schemars(extend("x-label" = "Sequence data"))]
    pub sequence: Option<Sequence>,
    /// The system behind the breaker.
    pub source: Source,
    /// How the poles close.
    #[schemars(extend("default" = {}))]
    pub breaker: Breaker,
    /// Shunt reactors on the line, each a grounded wye.
    #[serde(default)]
    #[schemars(length(max = 12))]
    #[schemars(extend("x-label" = "Shunt reactors"))]
    pub reactors: Vec<Reactor>,
    /// Arresters on the line, each a set of three.
    #[serde(default)]
    #[schemars(length(max = 24))]
    pub arresters: Vec<Arrester>,
    /// How often the breaker is closed.
    #[schemars(range(min = 1, max = 100_000), extend("default" = 500))]
    pub operations: usize,
    /// The same seed gives the same operations.
    #[schemars(range(min = 0, max = 1e9), extend("default" = 1))]
    #[schemars(extend("x-rare" = true))]
    #[schemars(extend("x-label" = "Random seed"))]
    pub seed: u64,
    /// How long an operation is followed after its last contact, that across a resistor included.
    #[schemars(range(min = 0.1, max = 5000), extend("default" = 20))]
    #[schemars(extend("x-rare" = true))]
    #[schemars(extend("x-label" = "Duration"))]
    pub duration_ms: f64,
    /// Sections of the line, in tens. Where absent, 10 for each 100 km begun, and at least 20.
    #[schemars(range(min = 10, max = 1000))]
    #[schemars(extend("x-rare" = true))]
    #[schemars(extend("x-label" = "Sections of the line"))]
    pub sections: Option<usize>,
    /// The time step is at most this long.
    #[schemars(range(min = 0.1, max = 100), extend("default" = 10))]
    #[schemars(extend("x-rare" = true))]
    #[schemars(extend("x-label" = "Longest time step"))]
    pub step_us: f64,
}

#[derive(Clone, Copy, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Phase {
    /// Distance from the tower's centreline, negative to the left.
    #[schemars(range(min = -200, max = 200))]
    #[schemars(extend("x-label" = "Offset"))]
    pub x_m: f64,
    /// Height above the ground at the tower.
    #[schemars(range(min = 0.1, max = 500))]
    pub height_m: f64,
}

#[derive(Clone, Copy, Debug, Default, Deserialize, JsonSchema, Serialize)]
pub struct Conductor {
    /// Diameter of one subconductor.
    #[schemars(range(min = 1, max = 200))]
    pub diameter_mm: Option<f64>,
    /// Subconductors in a bundle; 1 where absent.
    #[schemars(range(min = 1, max = 12))]
    #[schemars(extend("x-label" = "Subconductors"))]
    pub bundle: Option<u32>,
    /// Distance between neighbouring subconductors.
    #[schemars(range(min = 0, max = 3000))]
    #[schemars(extend("x-label" = "Bundle spacing"))]
    pub spacing_mm: Option<f64>,
    /// Sag at midspan. Where absent, the heights are taken as the mean ones.
    #[schemars(range(min = 0, max = 400))]
    pub sag_m: Option<f64>,
    /// DC resistance of one subconductor. Where absent, 54 over its diameter in mm squared.
    #[schemars(range(min = 0.001, max = 100))]
    #[schemars(extend("x-label" = "DC resistance"))]
    pub resistance_ohm_per_km: Option<f64>,
}

#[derive(Clone, Debug, Default, Deserialize, JsonSchema, Serialize)]
pub struct Shield {
    /// Diameter of each wire that has none of its own.
    #[schemars(range(min = 1, max = 100))]
    pub diameter_mm: Option<f64>,
    /// Sag at midspan of each wire that has none of its own.
    #[schemars(range(min = 0, max = 400))]
    pub sag_m: Option<f64>,
    /// DC resistance of one wire. Where absent, that of line_file, or else 2.
    #[schemars(range(min = 0.001, max = 100))]
    #[schemars(extend("x-label" = "DC resistance"))]
    pub resistance_ohm_per_km: Option<f64>,
    /// The wires, which are grounded all along the line.
    #[serde(default)]
    #[schemars(length(max = 12))]
    pub wires: Vec<Wire>,
}

#[derive(Clone, Copy, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Wire {
    /// Where it hangs.
    #[serde(flatten)]
    pub at: Phase,
    /// Its own diameter, in place of shield.diameter_mm.
    #[schemars(range(min = 1, max = 100))]
    pub diameter_mm: Option<f64>,
    /// Its own sag. Where 0 or absent, that of the shield.
    #[schemars(range(min = 0, max = 400))]
    pub sag_m: Option<f64>,
}

#[derive(Clone, Copy, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Sequence {
    /// Positive-sequence resistance.
    #[schemars(range(min = 0, max = 10))]
    #[schemars(extend("x-label" = "Resistance R1"))]
    pub r1_ohm_per_km: f64,
    /// Positive-sequence reactance.
    #[schemars(range(min = 0.01, max = 10))]
    #[schemars(extend("x-label" = "Reactance X1"))]
    pub x1_ohm_per_km: f64,
    /// Positive-sequence capacitance.
    #[schemars(range(min = 1, max = 1000))]
    #[schemars(extend("x-label" = "Capacitance C1"))]
    pub c1_nf_per_km: f64,
    /// Zero-sequence resistance.
    #[schemars(range(min = 0, max = 10))]
    #[schemars(extend("x-label" = "Resistance R0"))]
    pub r0_ohm_per_km: f64,
    /// Zero-sequence reactance.
    #[schemars(range(min = 0.01, max = 30))]
    #[schemars(extend("x-label" = "Reactance X0"))]
    pub x0_ohm_per_km: f64,
    /// Zero-sequence capacitance.
    #[schemars(range(min = 1, max = 1000))]
    #[schemars(extend("x-label" = "Capacitance C0"))]
    pub c0_nf_per_km: f64,
}

#[derive(Clone, Copy, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Source {
    /// The bus's crest before the breaker closes.
    #[schemars(range(min = 0.1, max = 2), extend("default" = 1))]
    #[schemars(extend("x-label" = "Bus voltage"))]
    pub voltage_pu: f64,
    /// The local source, without the feeders.
    #[serde(flatten)]
    pub local: Infeed,
    /// Other lines at the bus, built like the switched one, each with a source at its far end.
    pub feeders: Option<Feeders>,
    /// Other lines at the bus that send no wave back. They give a hopeful E2.
    #[schemars(range(min = 0, max = 20), extend("default" = 0))]
    #[schemars(extend("x-label" = "Endless lines at the bus"))]
    pub lines: u32,
}

#[derive(Clone, Copy, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Infeed {
    /// Positive-sequence reactance of this source alone; 0 for an infinite bus.
    #[schemars(range(min = 0, max = 10_000), extend("x-one-of" = "strength"))]
    #[schemars(extend("x-label" = "Reactance X1"))]
    pub x1_ohm: Option<f64>,
    /// Its positive-sequence resistance; 0 where absent.
    #[schemars(range(min = 0, max = 10_000))]
    #[schemars(extend("x-label" = "Resistance R1"))]
    pub r1_ohm: Option<f64>,
    /// Its zero-sequence reactance; x1_ohm where absent.
    #[schemars(range(min = 0, max = 100_000))]
    #[schemars(extend("x-label" = "Reactance X0"))]
    pub x0_ohm: Option<f64>,
    /// Its zero-sequence resistance; r1_ohm where absent.
    #[schemars(range(min = 0, max = 100_000))]
    #[schemars(extend("x-label" = "Resistance R0"))]
    pub r0_ohm: Option<f64>,
    /// In place of those four, the three-phase fault current of this source alone.
    #[schemars(range(min = 0.01, max = 500), extend("x-one-of" = "strength"))]
    #[schemars(extend("x-label" = "Short-circuit current"))]
    pub short_circuit_ka: Option<f64>,
    /// With that current, reactance over resistance; 20 where absent.
    #[schemars(range(min = 0.1, max = 1000))]
    #[schemars(extend("x-label" = "X/R"))]
    pub x_per_r: Option<f64>,
    /// With that current, zero- over positive-sequence impedance; 1 where absent.
    #[schemars(range(min = 0.05, max = 100))]
    #[schemars(extend("x-label" = "X0/X1"))]
    pub x0_per_x1: Option<f64>,
}

#[derive(Clone, Copy, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Feeders {
    /// Length of each feeder.
    #[schemars(range(min = 1, max = 2000))]
    #[schemars(extend("x-label" = "Length of the line"))]
    pub length_km: f64,
    /// How many there are.
    #[schemars(range(min = 1, max = 20), extend("default" = 1))]
    pub count: u32,
    /// The source at the far end of each.
    #[serde(flatten)]
    #[schemars(extend("x-label" = "Source at the far end"))]
    pub far: Infeed,
}

#[derive(Clone, Copy, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Breaker {
    /// Standard deviation of a pole's closing time, whose law is cut off at three of them.
    #[schemars(range(min = 0, max = 20), extend("default" = 1.4))]
    #[schemars(extend("x-label" = "Pole scatter"))]
    pub sigma_ms: f64,
    /// Whether each pole aims at the instant with the least voltage across it.
    #[serde(default)]
    #[schemars(extend("x-label" = "Controlled closing"))]
    pub controlled: bool,
    /// Fixes the three first contacts, counted from phase a's crest: one operation.
    #[schemars(inner(range(min = 0, max = 1000)))]
    #[schemars(extend("x-label" = "Fixed closing times"))]
    pub closing_ms: Option<[f64; 3]>,
    /// The closing resistor of each pole. Where 0 or absent, there is none.
    #[schemars(range(min = 0, max = 10_000))]
    #[schemars(extend("x-label" = "Closing resistor"))]
    pub resistor_ohm: Option<f64>,
    /// Each pole shorts its resistor this long after its own first contact.
    #[schemars(range(min = 0.1, max = 1000), extend("default" = 10))]
    #[schemars(extend("x-label" = "Insertion time"))]
    pub insertion_ms: f64,
}

#[derive(Clone, Copy, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Reactor {
    /// How far along the line: 0 on the breaker's line side, 1 at the open end.
    #[schemars(range(min = 0, max = 1))]
    pub position: f64,
    /// Its three-phase rating at max_voltage_kv.
    #[schemars(range(min = 0.1, max = 5000))]
    pub rating_mvar: f64,
    /// Its reactance over its resistance.
    #[schemars(range(min = 1, max = 100_000), extend("default" = 300))]
    #[schemars(extend("x-label" = "X/R"))]
    pub x_per_r: f64,
}

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Arrester {
    /// Where the set stands, from 0 on the breaker's line side to 1 at the open end.
    #[schemars(range(min = 0, max = 1))]
    pub position: f64,
    /// Voltages with their currents, under switching surges. Open below a first point of 0 kA,
    /// else a power law.
    #[schemars(length(min = 2, max = 50))]
    #[schemars(extend("x-label" = "Discharge curve"))]
    pub curve_kv_ka: Vec<CurvePoint>,
}
