//! A line with arresters, as its user describes it.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::base::error::Faults;
use crate::physics::arrester::{CurvePoint, check_curve};
use crate::physics::line::Line;
use crate::physics::waves::elements::{FIRST_HALF_US, Fittings, Front, Leader, Waveshape};

pub const MOST_TOWERS_EACH_SIDE: usize = 48;

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct StruckLine {
    /// The line's .DTA or TOML file.
    #[schemars(extend("x-one-of" = "line", "x-link" = "line"))]
    pub line_file: Option<String>,
    /// Towers that are simulated on each side of the struck one. Where absent, they are doubled
    /// until the rates settle.
    #[schemars(range(min = 1, max = MOST_TOWERS_EACH_SIDE))]
    #[schemars(extend("x-rare" = true))]
    #[schemars(extend("x-label" = "Towers on each side"))]
    pub towers_each_side: Option<usize>,
    /// Evenly spaced points of each span at which strokes fall. With 1, FLASH's rule: at the towers
    /// only, with 60 % of the wires' flashes.
    #[schemars(range(min = 1, max = 32), extend("default" = 4))]
    #[schemars(extend("x-label" = "Stroke points in a span", "x-rare" = true))]
    pub span_points: usize,
    /// Whether the later strokes of a flash to a phase count.
    #[schemars(extend("default" = true))]
    pub subsequent_strokes: bool,
    /// A first stroke's front: straight, or CIGRE's concave one.
    #[serde(default)]
    #[schemars(extend("x-label" = "Shape of the front"))]
    pub front: Front,
    /// Its front time.
    #[schemars(range(min = 0.1, max = 15), extend("default" = 2))]
    #[schemars(extend("x-label" = "Front time"))]
    pub front_us: f64,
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
    /// Whether stroke current lowers the footing resistance. Where absent, as the line says, or else true.
    pub soil_ionisation: Option<bool>,
    /// The arresters repeat along the line after this many towers.
    #[schemars(range(min = 1, max = 20), extend("default" = 1))]
    #[schemars(extend("x-label" = "Towers in the pattern"))]
    pub pattern_towers: usize,
    /// The towers of the pattern that have a downlead, counted from 1. Where absent, all.
    #[serde(default)]
    #[schemars(length(max = 20), inner(range(min = 1, max = 20)))]
    #[schemars(extend("x-rare" = true))]
    pub grounded_towers: Vec<usize>,
    /// The stroke to a tower for which the arresters' energy is found.
    #[schemars(range(min = 0.1, max = 400), extend("default" = 100))]
    #[schemars(extend("x-label" = "Tower stroke, for energy"))]
    pub tower_stroke_ka: f64,
    /// The same for a stroke to a phase.
    #[schemars(range(min = 0.1, max = 400), extend("default" = 20))]
    #[schemars(extend("x-label" = "Phase stroke, for energy"))]
    pub phase_stroke_ka: f64,
    /// Line arresters, across the insulators.
    #[serde(default)]
    #[schemars(length(max = 48))]
    pub arresters: Vec<LineArresters>,
    /// How an insulator flashes over.
    #[schemars(extend("default" = {}))]
    #[schemars(extend("x-rare" = true))]
    #[schemars(extend("x-label" = "Leader model"))]
    pub leader: Leader,
    /// The line itself, in place of line_file, with the keys of the line study.
    #[schemars(extend("x-one-of" = "line", "x-study" = "line"))]
    pub line: Option<Line>,
}

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct LineArresters {
    /// The phases that have them, counted from 1.
    #[schemars(length(min = 1, max = 48), inner(range(min = 1, max = 48)))]
    pub phases: Vec<usize>,
    /// The towers of the pattern that have them, counted from 1. Where absent, all.
    #[serde(default)]
    #[schemars(length(max = 20), inner(range(min = 1, max = 20)))]
    pub towers: Vec<usize>,
    /// Voltages with their currents. Open below a first point of 0 kA, else a power law.
    #[schemars(length(min = 2, max = 50))]
    #[schemars(extend("x-label" = "Discharge curve"))]
    pub curve_kv_ka: Vec<CurvePoint>,
    #[serde(flatten)]
    pub fittings: Fittings,
}

impl StruckLine {
    pub fn shape(&self) -> Waveshape {
        Waveshape {
            front: self.front,
            front_us: self.front_us,
            half_us: self.half_us,
            steepness_ratio: self.steepness_ratio,
        }
    }

    /// For a tower of the pattern, counted from 0.
    pub fn is_grounded(&self, tower: usize) -> bool {
        self.grounded_towers.is_empty() || self.grounded_towers.contains(&(tower + 1))
    }
}

impl LineArresters {
    /// For a tower of the pattern and a phase, both counted from 0.
    pub fn stands_at(&self, tower: usize, phase: usize) -> bool {
        self.phases.contains(&(phase + 1))
            && (self.towers.is_empty() || self.towers.contains(&(tower + 1)))
    }
}

/// Checks the line too, where it is there.
pub fn check(study: &StruckLine, faults: &mut Faults) {
    crate::physics::line::check_embedded(study.line.as_ref(), study.line_file.is_some(), faults);
    study.shape().fault().into_iter().for_each(|fault| faults.add("front", fault));
    let has_no_wire = study.line.as_ref().is_some_and(|line| line.bonded_wires().next().is_none());
    faults.add_where([
(study.grounded_towers.iter().any(|&tower| tower > study.pattern_towers), "grounded_towers", "names a tower beyond the pattern; raise pattern_towers"),
(has_no_wire && !(0..study.pattern_towers.min(20)).all(|tower| study.is_grounded(tower)), "grounded_towers", "a pole with no downlead needs a shield wire or a neutral for its insulators to stand on"),
]);
    for (index, set) in study.arresters.iter().enumerate() {
        let key = |name: &str| format!("arresters.{}.{name}", index + 1);
        check_curve(&key("curve_kv_ka"), &set.curve_kv_ka, faults);
        if set.towers.iter().any(|&tower| tower > study.pattern_towers) {
            faults.add(
                key("towers"),
                format!(
                    "the pattern has only {} towers; raise pattern_towers",
                    study.pattern_towers
                ),
            );
        }
        let Some(line) = &study.line else { continue };
        let mut places = (0..study.pattern_towers.min(20))
            .flat_map(|tower| (0..line.phases.len()).map(move |phase| (tower, phase)));
        if set.phases.iter().any(|&phase| phase > line.phases.len()) {
            faults.add(key("phases"), format!("the line has only {} phases", line.phases.len()));
        } else if places.any(|(tower, phase)| {
            set.stands_at(tower, phase)
                && study.arresters[..index].iter().any(|other| other.stands_at(tower, phase))
        }) {
            faults.add(key("phases"), "an earlier set has an arrester on the same phase and tower");
        }
        let crests_kv = set
            .phases
            .iter()
            .filter_map(|phase| line.phases.get(phase.wrapping_sub(1)))
            .map(|phase| phase.crest_kv());
        if set.curve_kv_ka.first().is_some_and(|point| {
            crests_kv.fold(0.0, f64::max)
                >= point.voltage_kv().max(set.fittings.sparkover_kv.unwrap_or_default())
        }) {
            faults.add(
                key("curve_kv_ka.1"),
                "the arrester would conduct at the operating voltage; each point is [kV, kA]",
            );
        }
    }
}
