//! The final selection: the largest of the lightning, switching and contamination needs
//! (IEEE 1313.2, clause 7).

pub mod line;
pub mod station;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::base::notes::{Notes, Weight};
use crate::physics::contamination::Rule;
use crate::physics::levels::RANGE_ONE_KV;
use crate::physics::levels::usual::{System, doubt};

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct ContaminationNeed {
    /// A contamination study, which gives whichever of the figures are absent.
    #[schemars(extend("x-label" = "Contamination file"))]
    #[schemars(extend("x-link" = "contamination"))]
    #[schemars(extend("x-supplies" = ["length_m", "creepage_mm"]))]
    pub file: Option<String>,
    /// The rule of that study to follow. Where absent, ieee; or iec if it gives no deposit.
    pub rule: Option<Rule>,
    /// Length of insulator that contamination needs.
    #[schemars(range(min = 0.01, max = 50))]
    #[schemars(extend("x-label" = "Insulator length"))]
    pub length_m: Option<f64>,
    /// Leakage distance that it needs.
    #[schemars(range(min = 10, max = 100_000))]
    pub creepage_mm: Option<f64>,
}

/// One dimension, with what each cause asks of it.
#[derive(Clone, Debug, Serialize)]
pub struct Dimension {
    pub selected_m: Option<f64>,
    pub governed_by: Option<&'static str>,
    pub lightning_m: Option<f64>,
    pub switching_m: Option<f64>,
    pub contamination_m: Option<f64>,
    pub safety_code_m: Option<f64>,
}

impl Dimension {
    /// The largest of the needs: lightning, switching, contamination and safety code.
    fn largest(needs_m: [Option<f64>; 4]) -> Self {
        let named =
            ["lightning", "switching", "contamination", "safety code"].into_iter().zip(needs_m);
        let largest = named
            .filter_map(|(cause, need_m)| Some((cause, need_m?)))
            .reduce(|kept, next| if next.1 > kept.1 { next } else { kept });
        let [lightning_m, switching_m, contamination_m, safety_code_m] = needs_m;
        Self {
            selected_m: largest.map(|need| need.1),
            governed_by: largest.map(|need| need.0),
            lightning_m,
            switching_m,
            contamination_m,
            safety_code_m,
        }
    }
}

/// Says which of lightning, switching, contamination and the safety code were left out.
fn note_absent(given: [bool; 4], voltage_kv: Option<f64>, notes: &mut Notes) {
    let causes = ["lightning", "switching", "contamination"].into_iter().zip(given);
    for (cause, _) in causes.filter(|(_, given)| !given) {
        let seldom_governs =
            cause == "switching" && voltage_kv.is_some_and(|kv| kv <= RANGE_ONE_KV);
        let weight = if seldom_governs { Weight::Remark } else { Weight::Warning };
        notes.add_as(weight, format!("No {cause} need is given, so it cannot govern."));
    }
    if !given[3] {
        notes.add(
            "Safety codes may demand larger clearances; give safety_clearance_m to include one.",
        );
    }
}

fn check_contamination(need: Option<&ContaminationNeed>, faults: &mut crate::base::error::Faults) {
    if need.is_some_and(|need| need.length_m.is_none() && need.file.is_none()) {
        faults.add("contamination.length_m", "missing; give it, or name a study file");
    }
}

fn doubt_contamination(need: Option<&ContaminationNeed>, system: System, notes: &mut Notes) {
    doubt(
        notes,
        [
            ("contamination.length_m", need.and_then(|need| need.length_m), system.insulator_m()),
            (
                "contamination.creepage_mm",
                need.and_then(|need| need.creepage_mm),
                system.creepage_mm(),
            ),
        ],
    );
}
