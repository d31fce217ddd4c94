//! A risk study as its user describes it.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::base::error::Faults;
use crate::physics::arrester::{CurvePoint, check_curve};
use crate::physics::line::Line;
use crate::physics::waves::line::Leader;
use crate::physics::waves::network::Network;

pub const MOST_CASES: f64 = 10_000_000.0;

/// Strokes to the shield wires of the last kilometres of a line, and the station at its end.
#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Risk {
    /// Every cell of the grid, only those near the border of failure, or cases drawn by chance.
    #[serde(default)]
    pub method: Method,
    /// The line's .DTA or TOML file.
    #[schemars(extend("x-one-of" = "line"))]
    pub line_file: Option<String>,
    /// The node of the network where the line enters.
    pub entry: String,
    /// The length of line next to the station on which strokes are counted.
    #[schemars(range(min = 0.05, max = 20), extend("default" = 3))]
    pub length_km: f64,
    /// The time over which the risk of a failure is given.
    #[schemars(range(min = 0.1, max = 1000), extend("default" = 40))]
    pub service_life_yr: f64,
    /// random: how many cases are drawn.
    #[schemars(range(min = 1, max = 10_000_000), extend("default" = 60_000))]
    pub cases: usize,
    /// random: the same seed gives the same result.
    #[schemars(range(min = 0, max = 4_000_000_000_u32), extend("default" = 1))]
    pub seed: u32,
    /// boundary: the paper's Δ. The larger it is, the farther from the border of failure islands
    /// are looked for.
    #[schemars(range(min = 0, max = 7), extend("default" = 2.3))]
    pub delta: f64,
    /// Resistance of the station's earth, on which the gantry stands.
    #[schemars(range(min = 0, max = 1000), extend("default" = 1))]
    pub station_earth_ohm: f64,
    /// Whether stroke current lowers the towers' footing resistance.
    #[schemars(extend("default" = true))]
    pub soil_ionisation: bool,
    /// Corona slows the part of a wave above this. Where absent, that of 3000 kV/m on the conductor.
    #[schemars(range(min = 0, max = 100_000))]
    pub corona_onset_kv: Option<f64>,
    #[serde(flatten)]
    pub network: Network,
    /// What can fail.
    #[schemars(length(min = 1, max = 50))]
    pub equipment: Vec<Equipment>,
    /// Places for arresters, to compare; each adds to the network's own. The first gives the
    /// headline figures.
    #[serde(default)]
    #[schemars(length(max = 12))]
    pub placements: Vec<Placement>,
    /// The curve of the placements' arresters.
    #[serde(default)]
    #[schemars(length(max = 50))]
    pub placement_curve_kv_ka: Vec<CurvePoint>,
    /// The laws of the strokes.
    #[schemars(extend("default" = {}))]
    pub strokes: Strokes,
    /// The cells of systematic and boundary. Each of the line's footing resistances has a grid.
    #[schemars(extend("default" = {}))]
    pub grid: Grid,
    /// How the line's insulators flash over.
    #[schemars(extend("default" = {}))]
    pub leader: Leader,
    /// The line itself, in place of line_file, with the keys of the line study.
    #[schemars(extend("x-one-of" = "line", "x-study" = "line"))]
    pub line: Option<Line>,
}

#[derive(Clone, Copy, Debug, Default, Deserialize, JsonSchema, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Method {
    Random,
    Systematic,
    #[default]
    Boundary,
}

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Equipment {
    /// What the report calls it.
    pub name: String,
    /// Its nodes; the highest crest among them counts.
    #[schemars(length(min = 1, max = 200))]
    pub nodes: Vec<String>,
    /// Its BIL.
    #[schemars(range(min = 10, max = 10_000))]
    pub bil_kv: f64,
    /// Insulation that recovers fails by a Weibull law, with 10 % at its BIL; other insulation
    /// fails above its BIL.
    #[schemars(extend("default" = true))]
    pub recovers: bool,
}

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Placement {
    /// What the report calls it.
    pub name: String,
    /// The nodes that get an arrester.
    #[serde(default)]
    #[schemars(length(max = 200))]
    pub nodes: Vec<String>,
}

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Strokes {
    /// The law of the peak current: IEEE 1243's, or the paper's of median 25 kA. The line's
    /// stroke_law replaces either.
    #[serde(default)]
    pub current_law: CurrentLaw,
    /// Time to the peak, the same for all. 2 where neither this nor a steepness is given.
    #[schemars(range(min = 0.1, max = 15), extend("x-one-of" = "front"))]
    pub front_us: Option<f64>,
    /// In its place, the median steepness; the paper has 10.
    #[schemars(range(min = 1, max = 500), extend("x-one-of" = "front"))]
    pub steepness_ka_per_us: Option<f64>,
    /// Geometric deviation of the steepness; the paper has 3.5, and 1 holds it fixed.
    #[schemars(range(min = 1, max = 10), extend("default" = 1))]
    pub steepness_deviation: f64,
    /// Holds the power-frequency cycle at this point. Where absent, it varies.
    #[schemars(range(min = -360, max = 360))]
    pub angle_deg: Option<f64>,
}

#[derive(Clone, Copy, Debug, Default, Deserialize, JsonSchema, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum CurrentLaw {
    #[default]
    Ieee,
    Bergin,
}

#[derive(Clone, Copy, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Grid {
    /// Equal steps of current, up to 400 kA.
    #[schemars(range(min = 2, max = 10_000), extend("default" = 1000))]
    pub currents: usize,
    /// Equal steps of distance.
    #[schemars(range(min = 1, max = 100_000), extend("default" = 60))]
    pub distances: usize,
    /// Equally likely steepnesses, where the steepness varies.
    #[schemars(range(min = 1, max = 1000), extend("default" = 8))]
    pub steepnesses: usize,
    /// Points of the cycle, where the angle varies.
    #[schemars(range(min = 1, max = 360), extend("default" = 8))]
    pub angles: usize,
}

/// Checks the line too, where it is there.
pub fn check(study: &Risk, faults: &mut Faults) {
    crate::physics::line::check_embedded(study.line.as_ref(), study.line_file.is_some(), faults);
    let equipment =
        study.equipment.iter().zip(1..).map(|(item, number)| ("equipment", number, &item.nodes));
    let lists = equipment.chain(
        study.placements.iter().zip(1..).map(|(one, number)| ("placements", number, &one.nodes)),
    );
    let named = lists.flat_map(|(list, number, nodes): (_, usize, _)| {
        nodes.iter().zip(1..).map(move |(node, at): (&String, usize)| {
            (format!("{list}.{number}.nodes.{at}"), node.as_str())
        })
    });
    study.network.check(("entry", &study.entry), named, faults);
    check_curve("placement_curve_kv_ka", &study.placement_curve_kv_ka, faults);
    let crest_kv = study
        .line
        .iter()
        .flat_map(|line| &line.phases)
        .map(|phase| phase.crest_kv())
        .fold(0.0, f64::max);
    faults.add_where([
        (
            study.placements.iter().any(|one| !one.nodes.is_empty())
                && study.placement_curve_kv_ka.len() < 2,
            "placement_curve_kv_ka",
            "missing; the placements' arresters need a curve of at least 2 points",
        ),
        (
            study.placement_curve_kv_ka.first().is_some_and(|point| point.voltage_kv() <= crest_kv),
            "placement_curve_kv_ka.1",
            "the arrester would conduct at the operating voltage; each point is [kV, kA]",
        ),
        (
            study.line.as_ref().is_some_and(|line| line.collecting_wires().next().is_none()),
            "line",
            "has no shield wire above its phases, and only strokes to that are simulated",
        ),
        (
            study.network.shortest_section().is_some_and(|(section, _)| section.travel_us() < 1e-4),
            "sections",
            "one is shorter than 0.1 ns, which would take too fine a step; join its two nodes",
        ),
    ]);
    crate::physics::waves::check_bias(&study.network, crest_kv, faults);
}
