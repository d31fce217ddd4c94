//! A risk study as its user describes it.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::base::error::Faults;
use crate::physics::arrester::{CurvePoint, check_curve};
use crate::physics::line::Line;
use crate::physics::waves::elements::{FIRST_HALF_US, Fittings, Front, Leader, Waveshape};
use crate::physics::waves::network::Network;

pub const MOST_CASES: usize = 10_000_000;
pub const LONGEST_KM: f64 = 20.0;
pub const USUAL_FRONT_US: f64 = 2.0;
/// Fronts are held within these, beyond which the laws have no observations behind them.
pub const FRONTS_US: (f64, f64) = (0.1, 15.0);

/// Strokes to the last kilometres of a line, and the station at its end.
#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Risk {
    /// For strokes to the wires: every cell of a grid, only those near the border of failure, or
    /// cases drawn by chance.
    #[serde(default)]
    pub method: Method,
    /// The line's .DTA or TOML file.
    #[schemars(extend("x-one-of" = "line", "x-link" = "line"))]
    pub line_file: Option<String>,
    /// The node of the network where the line enters.
    #[schemars(extend("x-label" = "Node where the line enters"))]
    pub entry: String,
    /// The length of line next to the station on which strokes are counted. Where absent, it is
    /// doubled until the risk settles.
    #[schemars(range(min = 0.05, max = LONGEST_KM))]
    #[schemars(extend("x-label" = "Length of line"))]
    pub length_km: Option<f64>,
    /// The numerical error of a return time, at 95 %, that the study works toward.
    #[schemars(range(min = 1, max = 100), extend("default" = 10))]
    #[schemars(extend("x-label" = "Wanted precision"))]
    pub precision_percent: f64,
    /// The time over which the risk of a failure is given.
    #[schemars(range(min = 0.1, max = 1000), extend("default" = 40))]
    pub service_life_yr: f64,
    /// random: how many cases are drawn.
    #[schemars(range(min = 1, max = 10_000_000), extend("default" = 20_000))]
    #[schemars(extend("x-rare" = true))]
    #[schemars(extend("x-label" = "Random cases"))]
    pub cases: usize,
    /// The same seed gives the same result.
    #[schemars(range(min = 0, max = 4_000_000_000_u32), extend("default" = 1))]
    #[schemars(extend("x-rare" = true))]
    #[schemars(extend("x-label" = "Random seed"))]
    pub seed: u32,
    /// boundary: the paper's Δ. The larger it is, the farther from the border of failure islands
    /// are looked for.
    #[schemars(range(min = 0, max = 7), extend("default" = 2.3))]
    #[schemars(extend("x-rare" = true))]
    #[schemars(extend("x-label" = "Width of the border, Δ"))]
    pub delta: f64,
    /// Resistance of the station's earth, on which the gantry stands.
    #[schemars(range(min = 0, max = 1000), extend("default" = 1))]
    #[schemars(extend("x-label" = "Station's earth resistance"))]
    pub station_earth_ohm: f64,
    /// Whether stroke current lowers the towers' footing resistance. Where absent, as the line says, or else true.
    pub soil_ionisation: Option<bool>,
    /// Corona slows the part of a wave above this. Where absent, that of 3000 kV/m on the conductor.
    #[schemars(range(min = 0, max = 100_000))]
    #[schemars(extend("x-rare" = true))]
    #[schemars(extend("x-label" = "Corona onset"))]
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
    #[schemars(extend("x-label" = "Arrester placements"))]
    pub placements: Vec<Placement>,
    /// The curve of the placements' arresters.
    #[serde(default)]
    #[schemars(length(max = 50))]
    #[schemars(extend("x-label" = "Their discharge curve"))]
    pub placement_curve_kv_ka: Vec<CurvePoint>,
    /// Their leads, gap and delay of conduction.
    #[schemars(extend("x-rare" = true))]
    #[schemars(extend("x-label" = "Their fittings"))]
    pub placement_arrester: Option<Fittings>,
    /// Single strokes whose crests are wanted, on the first footing and placement.
    #[serde(default)]
    #[schemars(length(max = 200))]
    #[schemars(extend("x-rare" = true))]
    #[schemars(extend("x-label" = "Single strokes"))]
    pub probes: Vec<Probe>,
    /// The laws of the strokes.
    #[schemars(extend("default" = {}))]
    #[schemars(extend("x-label" = "Laws of the strokes"))]
    pub strokes: Strokes,
    /// The cells of systematic and, where any is given, of boundary. Each of the line's footing
    /// resistances has a grid.
    #[schemars(extend("default" = {}))]
    #[schemars(extend("x-rare" = true))]
    pub grid: Grid,
    /// How the line's insulators flash over.
    #[schemars(extend("default" = {}))]
    #[schemars(extend("x-rare" = true))]
    #[schemars(extend("x-label" = "Leader model"))]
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
    #[schemars(extend("x-label" = "BIL"))]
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
    #[schemars(extend("x-label" = "Front time"))]
    pub front_us: Option<f64>,
    /// In its place, the median steepness; the paper has 10.
    #[schemars(range(min = 1, max = 500), extend("x-one-of" = "front"))]
    #[schemars(extend("x-label" = "Median steepness"))]
    pub steepness_ka_per_us: Option<f64>,
    /// Geometric deviation of the steepness; the paper has 3.5, and 1 holds it fixed.
    #[schemars(range(min = 1, max = 10), extend("default" = 1))]
    pub steepness_deviation: f64,
    /// Holds the power-frequency cycle at this point. Where absent, it varies.
    #[schemars(range(min = -360, max = 360))]
    #[schemars(extend("x-label" = "Point of the cycle"))]
    pub angle_deg: Option<f64>,
    /// A first stroke's front: straight, or CIGRE's concave one.
    #[serde(default)]
    #[schemars(extend("x-label" = "Shape of the front"))]
    pub front: Front,
    /// The time in which it falls to half its peak.
    #[schemars(range(min = 1, max = 1000), extend("default" = FIRST_HALF_US))]
    #[schemars(extend("x-rare" = true))]
    #[schemars(extend("x-label" = "Time to half value"))]
    pub half_us: f64,
    /// cigre: the front's greatest steepness, over the peak per front time.
    #[schemars(range(min = 0.1, max = 20), extend("default" = 3))]
    #[schemars(extend("x-rare" = true))]
    #[schemars(extend("x-label" = "Greatest over mean steepness"))]
    pub steepness_ratio: f64,
    /// Whether strokes to the phases count.
    #[schemars(extend("default" = true))]
    pub shielding_failures: bool,
    /// Whether the later strokes of those flashes count too.
    #[schemars(extend("default" = true))]
    pub subsequent_strokes: bool,
}

impl Strokes {
    pub fn shape(&self, front_us: f64) -> Waveshape {
        Waveshape {
            front: self.front,
            front_us,
            half_us: self.half_us,
            steepness_ratio: self.steepness_ratio,
        }
    }
}

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Probe {
    /// Its peak.
    #[schemars(range(min = 0.1, max = 1000))]
    #[schemars(extend("x-label" = "Peak current"))]
    pub current_ka: f64,
    /// From the gantry.
    #[schemars(range(min = 0, max = 20_000))]
    pub distance_m: f64,
    /// Where absent, the study's, or 2.
    #[schemars(range(min = 0.1, max = 15))]
    #[schemars(extend("x-label" = "Front time"))]
    pub front_us: Option<f64>,
    /// The point of the cycle. Where absent, the study's, or 90.
    #[schemars(range(min = -360, max = 360))]
    #[schemars(extend("x-label" = "Point of the cycle"))]
    pub angle_deg: Option<f64>,
    /// The phase that it hits. Where absent, the wires.
    #[schemars(range(min = 1, max = 48))]
    pub phase: Option<usize>,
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
    /// Equal steps of current, up to 400 kA. Where absent, 200 for systematic and 1000 for boundary.
    #[schemars(range(min = 2, max = 10_000))]
    #[schemars(extend("x-label" = "Steps of current"))]
    pub currents: Option<usize>,
    /// Equal steps of distance. Where absent, six or more in each span.
    #[schemars(range(min = 1, max = 100_000))]
    #[schemars(extend("x-label" = "Steps of distance"))]
    pub distances: Option<usize>,
    /// Equal steps of the steepness's normal deviate, out to 4, where it varies. Where absent, 16.
    #[schemars(range(min = 1, max = 1000))]
    #[schemars(extend("x-label" = "Steps of steepness"))]
    pub steepnesses: Option<usize>,
    /// Points of the cycle, where the angle varies. Where absent, 8.
    #[schemars(range(min = 1, max = 360))]
    #[schemars(extend("x-label" = "Points of the cycle"))]
    pub angles: Option<usize>,
}

impl Risk {
    pub fn uses_grid(&self) -> bool {
        let Grid { currents, distances, steepnesses, angles } = self.grid;
        match self.method {
            Method::Systematic => true,
            Method::Boundary => {
                [currents, distances, steepnesses, angles].iter().any(Option::is_some)
            }
            Method::Random => false,
        }
    }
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
    check_strokes(study, faults);
    let crest_kv = study
        .line
        .iter()
        .flat_map(|line| &line.phases)
        .map(|phase| phase.crest_kv())
        .fold(0.0, f64::max);
    let gap_kv =
        study.placement_arrester.and_then(|fittings| fittings.sparkover_kv).unwrap_or_default();
    faults.add_where([
        (
            study.placements.iter().any(|one| !one.nodes.is_empty())
                && study.placement_curve_kv_ka.len() < 2,
            "placement_curve_kv_ka",
            "missing; the placements' arresters need a curve of at least 2 points",
        ),
        (
            study
                .placement_curve_kv_ka
                .first()
                .is_some_and(|point| point.voltage_kv().max(gap_kv) <= crest_kv),
            "placement_curve_kv_ka.1",
            "the arrester would conduct at the operating voltage; each point is [kV, kA]",
        ),
        (
            !study.strokes.shielding_failures
                && study.line.as_ref().is_some_and(|line| line.collecting_wires().next().is_none()),
            "line",
            "has no shield wire above its phases, so strokes.shielding_failures must be true",
        ),
        (
            study.network.shortest_travel_us().is_some_and(|(travel_us, _)| travel_us < 1e-4),
            "sections",
            "one is shorter than 0.1 ns, which would take too fine a step; join its two nodes",
        ),
    ]);
    crate::physics::waves::check_bias(&study.network, crest_kv, faults);
}

fn check_strokes(study: &Risk, faults: &mut Faults) {
    let strokes = &study.strokes;
    let varies = strokes.steepness_ka_per_us.is_some() || strokes.steepness_deviation > 1.0;
    let longest_us = if varies { FRONTS_US.1 } else { strokes.front_us.unwrap_or(USUAL_FRONT_US) };
    let fronts_us = study.probes.iter().filter_map(|probe| probe.front_us).chain([longest_us]);
    fronts_us
        .filter_map(|front_us| strokes.shape(front_us).fault())
        .for_each(|fault| faults.add("strokes.front", fault));
    let Some(line) = &study.line else { return };
    for (_, number) in study
        .probes
        .iter()
        .zip(1_usize..)
        .filter(|(probe, _)| probe.phase > Some(line.phases.len()))
    {
        faults.add(
            format!("probes.{number}.phase"),
            format!("the line has only {} phases", line.phases.len()),
        );
    }
}
