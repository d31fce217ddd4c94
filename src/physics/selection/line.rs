//! The final selection for a line (IEEE 1313.2, 7.1).

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{ContaminationNeed, Dimension, note_absent};
use crate::base::error::Faults;
use crate::base::notes::{Notes, Weight};
use crate::physics::air::{POSITIVE_CFO_KV_PER_M, relative_density};
use crate::physics::levels::round_up;
use crate::physics::levels::usual::{self, System, doubt};
use crate::physics::line::{self, Line};
use crate::physics::switching::line::STRING_PER_STRIKE;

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
const STANDARD_DISC_MM: f64 = 146.0;
pub const LONGEST_SEARCHED_M: f64 = 12.0;

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
#[schemars(extend("x-quick" = true))]
pub struct LineNeeds {
    /// Nominal voltage, to set the result beside usual practice.
    #[schemars(range(min = 1, max = 1500))]
    #[schemars(extend("x-label" = "Nominal voltage"))]
    pub voltage_kv: Option<f64>,
    /// Connecting length of one disc.
    #[schemars(range(min = 50, max = 500), extend("default" = 146))]
    pub disc_length_mm: f64,
    /// The least strike distance that a safety code allows.
    #[schemars(range(min = 0.01, max = 50))]
    #[schemars(extend("x-label" = "Safety code clearance"))]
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
    #[schemars(extend("x-label" = "Required CFO"))]
    pub cfo_kv: Option<f64>,
    /// Height above sea level, for that CFO.
    #[schemars(range(min = 0, max = 6000))]
    #[schemars(extend("x-fact" = "elevation_m", "x-needs" = ["cfo_kv"]))]
    pub elevation_m: Option<f64>,
    /// In its place, a .DTA or line file whose insulation is sized for a target rate.
    #[schemars(extend("x-one-of" = "need"))]
    #[schemars(extend("x-label" = "Line file"))]
    #[schemars(extend("x-link" = "line"))]
    #[schemars(extend("x-needs" = ["target_per_100km_yr"]))]
    pub file: Option<String>,
    /// The total flashover rate that that line may have.
    #[schemars(range(min = 1e-6, max = 1000))]
    #[schemars(extend("x-label" = "Target flashover rate"))]
    pub target_per_100km_yr: Option<f64>,
}

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct SwitchingNeed {
    /// A line-switching study, whose target gives whichever of the figures are absent.
    #[schemars(extend("x-label" = "Switching file"))]
    #[schemars(extend("x-link" = "line-switching"))]
    #[schemars(extend("x-supplies" = ["strike_m", "phase_spacing_m"]))]
    pub file: Option<String>,
    /// Strike distance to the tower.
    #[schemars(range(min = 0.01, max = 100))]
    #[schemars(extend("x-label" = "Strike distance"))]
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

fn doubt_needs(needs: &LineNeeds, system: System, notes: &mut Notes) {
    let (lightning, switching) = (needs.lightning.as_ref(), needs.switching.as_ref());
    doubt(
        notes,
        [
            ("voltage_kv", needs.voltage_kv, usual::SYSTEM_KV),
            ("disc_length_mm", Some(needs.disc_length_mm), usual::DISC_LENGTH_MM),
            ("safety_clearance_m", needs.safety_clearance_m, system.gap_m()),
            ("lightning.cfo_kv", lightning.and_then(|need| need.cfo_kv), system.line_cfo_kv()),
            (
                "lightning.elevation_m",
                lightning.and_then(|need| need.elevation_m),
                usual::ELEVATION_M,
            ),
            (
                "lightning.target_per_100km_yr",
                lightning.and_then(|need| need.target_per_100km_yr),
                usual::LINE_RATE_PER_100KM_YR,
            ),
            ("switching.strike_m", switching.and_then(|need| need.strike_m), system.gap_m()),
            (
                "switching.phase_spacing_m",
                switching.and_then(|need| need.phase_spacing_m),
                system.phase_spacing_m(),
            ),
        ],
    );
    super::doubt_contamination(needs.contamination.as_ref(), system, notes);
}

/// Warns of a string unlike those of its voltage, counted in standard discs.
fn doubt_string(length_mm: f64, voltage_kv: f64, notes: &mut Notes) {
    let discs = (length_mm / STANDARD_DISC_MM).round() as usize;
    // A highest voltage is up to a tenth above the nominal one.
    let tabled = USUAL_DISCS.iter().find(|row| (0.95..=1.1).contains(&(voltage_kv / row.0)));
    match tabled {
        Some(&(kv, least, most)) if !(least..=most).contains(&discs) => {
            // Even light contamination adds up to a fifth.
            let is_near = discs > most && discs as f64 <= 1.2 * most as f64;
            notes.add_as(
                if is_near { Weight::Remark } else { Weight::Warning },
                format!("Lines of {kv} kV usually have {least} to {most} discs of {STANDARD_DISC_MM} mm (IEEE 1243, 6.2); this string is as long as {discs}."),
            );
        }
        Some(_) => {}
        None => doubt(
            notes,
            [(
                "string length in m",
                Some(length_mm / 1000.0),
                System::of(voltage_kv).insulator_m(),
            )],
        ),
    }
}

/// For checked needs that have their figures, the length that lightning asks for, and the voltage
/// where the study or one of its files gives it.
pub fn select(
    needs: &LineNeeds,
    lightning_m: Option<f64>,
    voltage_kv: Option<f64>,
    notes: &mut Notes,
) -> LineInsulation {
    doubt_needs(needs, voltage_kv.map_or(System::ANY, System::of), notes);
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
        voltage_kv,
        notes,
    );
    match voltage_kv {
        Some(kv) => doubt_string(discs as f64 * needs.disc_length_mm, kv, notes),
        None => notes.add(
            "Give voltage_kv to have the needs and the string held against those usual for it.",
        ),
    }
    let spacing_m = switching.and_then(|need| need.phase_spacing_m);
    if spacing_m.is_none() {
        notes.add("No switching need between phases is given, so the phase spacing is left empty.");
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
