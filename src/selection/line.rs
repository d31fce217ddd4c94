//! The final selection for a line (IEEE 1313.2, 7.1).

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{ContaminationNeed, Dimension, note_absent};
use crate::air::{POSITIVE_CFO_KV_PER_M, relative_density};
use crate::error::Faults;
use crate::levels::round_up;
use crate::line::{self, Line};
use crate::notes::Notes;
use crate::switching::line::STRING_PER_STRIKE;

/// IEEE 1243, 6.2: a nominal voltage in kV, and the usual least and most discs.
const USUAL_DISCS: [(f64, usize, usize); 7] = [
    (115.0, 7, 9),
    (138.0, 7, 10),
    (161.0, 10, 12),
    (230.0, 11, 14),
    (345.0, 15, 18),
    (500.0, 22, 28),
    (765.0, 30, 37),
];
pub const LONGEST_SEARCHED_M: f64 = 12.0;

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct LineNeeds {
    /// Nominal voltage, to set the result beside usual practice.
    #[schemars(range(min = 1, max = 1500))]
    pub voltage_kv: Option<f64>,
    /// Connecting length of one disc.
    #[schemars(range(min = 50, max = 500), extend("default" = 146))]
    pub disc_length_mm: f64,
    /// The least strike distance that a safety code allows.
    #[schemars(range(min = 0.01, max = 50))]
    pub safety_clearance_m: Option<f64>,
    /// What lightning needs.
    pub lightning: Option<LightningNeed>,
    /// What switching surges need.
    pub switching: Option<SwitchingNeed>,
    /// What contamination needs.
    pub contamination: Option<ContaminationNeed>,
}

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct LightningNeed {
    /// The positive CFO that the line must have.
    #[schemars(range(min = 10, max = 10_000), extend("x-one-of" = "need"))]
    pub cfo_kv: Option<f64>,
    /// Height above sea level, for that CFO.
    #[schemars(range(min = 0, max = 6000))]
    pub elevation_m: Option<f64>,
    /// In its place, a .DTA or line file whose insulation is sized for a target rate.
    #[schemars(extend("x-one-of" = "need"))]
    pub file: Option<String>,
    /// The total flashover rate that that line may have.
    #[schemars(range(min = 1e-6, max = 1000))]
    pub target_per_100km_yr: Option<f64>,
}

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct SwitchingNeed {
    /// A line-switching study, whose target gives whichever of the figures are absent.
    pub file: Option<String>,
    /// Strike distance to the tower.
    #[schemars(range(min = 0.01, max = 100))]
    pub strike_m: Option<f64>,
    /// Clear distance between phases.
    #[schemars(range(min = 0.01, max = 100))]
    pub phase_spacing_m: Option<f64>,
}

#[derive(Clone, Debug, Serialize)]
pub struct LineInsulation {
    pub string_length: Dimension,
    pub discs: usize,
    pub strike_distance: Dimension,
    pub phase_spacing: Dimension,
}

pub fn check(needs: &LineNeeds, faults: &mut Faults) {
    let lightning = needs.lightning.as_ref();
    let rules = [
        (
            lightning.is_none() && needs.switching.is_none() && needs.contamination.is_none(),
            "lightning",
            "missing; give at least one of lightning, switching and contamination",
        ),
        (
            lightning.is_some_and(|need| need.cfo_kv.is_none() && need.file.is_none()),
            "lightning.cfo_kv",
            "missing; give it, or name a line file",
        ),
        (
            lightning.is_some_and(|need| need.file.is_some() != need.target_per_100km_yr.is_some()),
            "lightning.target_per_100km_yr",
            "goes with lightning.file; give both or neither",
        ),
        (
            lightning.is_some_and(|need| need.file.is_some() && need.elevation_m.is_some()),
            "lightning.elevation_m",
            "give it in the line file",
        ),
        (
            needs
                .switching
                .as_ref()
                .is_some_and(|need| need.strike_m.is_none() && need.file.is_none()),
            "switching.strike_m",
            "missing; give it, or name a study file",
        ),
    ];
    faults.add_where(rules);
    super::check_contamination(needs.contamination.as_ref(), faults);
}

/// The shortest insulation, on every phase, that meets a total rate; `None` where none does.
pub fn insulation_for_rate_m(line: &Line, target_per_100km_yr: f64) -> Option<f64> {
    let meets = |insulation_m: f64| {
        let (mut trial, mut faults) = (
            Line { target_shielding_failure_per_100km_yr: None, ..line.clone() },
            Faults::default(),
        );
        trial.phases.iter_mut().for_each(|phase| phase.insulation_m = insulation_m);
        line::check(&trial, &mut faults);
        faults.is_empty()
            && line::evaluate(&trial)
                .is_ok_and(|found| found.uncut_total_per_100km_yr <= target_per_100km_yr)
    };
    // Very long insulation can fail too, as its corona reaches the ground; so step up to the first.
    let step_m = 0.5;
    let mut long_m = (1..=(LONGEST_SEARCHED_M / step_m) as u32)
        .map(|step| f64::from(step) * step_m)
        .find(|&length_m| meets(length_m))?;
    let mut short_m = long_m - step_m;
    while long_m - short_m > 1e-4 {
        let middle_m = (short_m + long_m) / 2.0;
        *(if meets(middle_m) { &mut long_m } else { &mut short_m }) = middle_m;
    }
    Some(long_m)
}

impl LightningNeed {
    /// 6.3.1.
    pub fn stated_length_m(&self) -> Option<f64> {
        Some(
            self.cfo_kv?
                / (POSITIVE_CFO_KV_PER_M * relative_density(self.elevation_m.unwrap_or_default())),
        )
    }
}

/// For checked needs that have their figures, and the length that lightning asks for.
pub fn select(needs: &LineNeeds, lightning_m: Option<f64>, notes: &mut Notes) -> LineInsulation {
    let switching = needs.switching.as_ref();
    let strike_m = switching.and_then(|need| need.strike_m);
    let contamination_m = needs.contamination.as_ref().and_then(|need| need.length_m);
    let string_length = Dimension::largest([
        lightning_m,
        strike_m.map(|m| STRING_PER_STRIKE * m),
        contamination_m,
        None,
    ]);
    let discs =
        round_up(1000.0 * string_length.selected_m.unwrap_or_default() / needs.disc_length_mm)
            as usize;
    note_absent(
        [lightning_m, strike_m, contamination_m, needs.safety_clearance_m]
            .map(|need| need.is_some()),
        notes,
    );
    let usual = USUAL_DISCS
        .iter()
        .find(|row| needs.voltage_kv.is_some_and(|kv| (kv / row.0 - 1.0).abs() < 0.05));
    if let Some((kv, least, most)) =
        usual.filter(|row| needs.disc_length_mm == 146.0 && !(row.1..=row.2).contains(&discs))
    {
        notes.add(format!("Lines of {kv} kV usually have {least} to {most} discs (IEEE 1243, 6.2); this one has {discs}."));
    }
    let spacing_m = switching.and_then(|need| need.phase_spacing_m);
    if spacing_m.is_none() {
        notes.add("No switching need between phases is given, so the phase spacing is null.");
    }
    LineInsulation {
        string_length,
        discs,
        strike_distance: Dimension::largest([
            lightning_m,
            strike_m,
            None,
            needs.safety_clearance_m,
        ]),
        phase_spacing: Dimension::largest([spacing_m.and(lightning_m), spacing_m, None, None]),
    }
}
