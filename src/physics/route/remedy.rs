//! What can be done to a tower.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::base::error::Faults;
use crate::physics::arrester::{CurvePoint, check_curve};
use crate::physics::line::Line;
use crate::physics::waves::elements::Fittings;

/// It may join several changes. A tower takes one remedy at most.
#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Remedy {
    /// What the plan calls it. A column with this heading gives a tower's own cost, or "no".
    pub name: String,
    /// At one tower, in any currency.
    #[schemars(range(min = 0, max = 1e12))]
    pub cost: f64,
    /// It multiplies the footing resistance by this.
    #[schemars(range(min = 0.001, max = 1), extend("x-one-of" = "footing"))]
    pub footing_factor: Option<f64>,
    /// In its place, the resistance that it brings a higher one down to.
    #[schemars(range(min = 0.1, max = 100_000), extend("x-one-of" = "footing"))]
    #[schemars(extend("x-label" = "New footing resistance"))]
    pub footing_ohm: Option<f64>,
    /// It lengthens every phase's insulation by this. The conductors stay where they are.
    #[schemars(range(min = 0, max = 10))]
    pub insulation_added_m: Option<f64>,
    /// The line arresters that it adds, for the method simulation.
    pub arresters: Option<AddedArresters>,
}

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct AddedArresters {
    /// The phases that get them, counted from 1.
    #[schemars(length(min = 1, max = 48), inner(range(min = 1, max = 48)))]
    pub phases: Vec<usize>,
    #[serde(flatten)]
    pub make: Make,
}

/// One make of line arrester.
#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Make {
    /// Voltages with their currents. Open below a first point of 0 kA, else a power law.
    #[schemars(length(min = 2, max = 50))]
    #[schemars(extend("x-label" = "Discharge curve"))]
    pub curve_kv_ka: Vec<CurvePoint>,
    #[serde(flatten)]
    pub fittings: Fittings,
}

impl Make {
    /// `crest_kv` is the operating voltage that it must stand.
    pub fn check(&self, key: &str, crest_kv: f64, faults: &mut Faults) {
        check_curve(&format!("{key}.curve_kv_ka"), &self.curve_kv_ka, faults);
        let gap_kv = self.fittings.sparkover_kv.unwrap_or_default();
        if self.curve_kv_ka.first().is_some_and(|point| crest_kv >= point.voltage_kv().max(gap_kv))
        {
            let message =
                "the arrester would conduct at the operating voltage; each point is [kV, kA]";
            faults.add(format!("{key}.curve_kv_ka.1"), message);
        }
    }
}

impl Remedy {
    /// A tower's line, with all but the arresters.
    pub fn applied_to(&self, line: &Line) -> Line {
        let mut line = line.clone();
        for ohm in &mut line.footing_ohm {
            *ohm = self.footing_ohm.unwrap_or(*ohm * self.footing_factor.unwrap_or(1.0)).min(*ohm);
        }
        if let Some(added_m) = self.insulation_added_m {
            line.phases.iter_mut().for_each(|phase| phase.set_length_m(phase.length_m() + added_m));
        }
        line
    }

    /// Against the line too, where that is known.
    pub fn check(&self, key: &str, line: Option<&Line>, faults: &mut Faults) {
        let changes = self.footing_factor.or(self.footing_ohm).or(self.insulation_added_m);
        if changes.is_none() && self.arresters.is_none() {
            faults.add(key, "changes nothing; give footing_factor, footing_ohm, insulation_added_m or arresters");
        }
        let Some(added) = &self.arresters else { return };
        let phases = line.map_or(&[][..], |line| &line.phases);
        let protected = added.phases.iter().filter_map(|number| phases.get(number.wrapping_sub(1)));
        let crest_kv = protected.map(|phase| phase.crest_kv()).fold(0.0, f64::max);
        added.make.check(&format!("{key}.arresters"), crest_kv, faults);
        if let Some(number) =
            added.phases.iter().find(|&&number| line.is_some() && number > phases.len())
        {
            let message = format!(
                "found {number}; the line's phases are 1 to {}, in the order listed",
                phases.len()
            );
            faults.add(format!("{key}.arresters.phases"), message);
        }
    }
}
