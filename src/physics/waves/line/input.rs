//! A line with arresters, as its user describes it.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::leader::Leader;
use crate::base::error::Faults;
use crate::physics::arrester::{CurvePoint, check_curve};
use crate::physics::line::Line;

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct StruckLine {
    /// The line's .DTA or TOML file.
    #[schemars(extend("x-one-of" = "line"))]
    pub line_file: Option<String>,
    /// Towers that are simulated on each side of the struck one.
    #[schemars(range(min = 1, max = 10), extend("default" = 3))]
    pub towers_each_side: usize,
    /// Time in which a stroke rises to its peak.
    #[schemars(range(min = 0.1, max = 15), extend("default" = 2))]
    pub front_us: f64,
    /// Whether stroke current lowers the footing resistance.
    #[schemars(extend("default" = true))]
    pub soil_ionisation: bool,
    /// The arresters repeat along the line after this many towers.
    #[schemars(range(min = 1, max = 20), extend("default" = 1))]
    pub pattern_towers: usize,
    /// The stroke to a tower for which the arresters' energy is found.
    #[schemars(range(min = 0.1, max = 400), extend("default" = 100))]
    pub tower_stroke_ka: f64,
    /// The same for a stroke to a phase.
    #[schemars(range(min = 0.1, max = 400), extend("default" = 20))]
    pub phase_stroke_ka: f64,
    /// Line arresters, across the insulators.
    #[serde(default)]
    #[schemars(length(max = 48))]
    pub arresters: Vec<LineArresters>,
    /// How an insulator flashes over.
    #[schemars(extend("default" = {}))]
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
    pub curve_kv_ka: Vec<CurvePoint>,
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
        if set
            .curve_kv_ka
            .first()
            .is_some_and(|point| crests_kv.fold(0.0, f64::max) >= point.voltage_kv())
        {
            faults.add(
                key("curve_kv_ka.1"),
                "the arrester would conduct at the operating voltage; each point is [kV, kA]",
            );
        }
    }
}
