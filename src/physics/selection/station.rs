//! The final selection for a station (IEEE 1313.2, 7.2).

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{ContaminationNeed, Dimension, note_absent};
use crate::base::error::Faults;
use crate::base::notes::Notes;
use crate::base::words::short;
use crate::physics::levels::usual::{self, System, doubt, doubt_each};
use crate::physics::levels::{BSL_PER_BIL, RANGE_ONE_KV, Series, level_per_cfo};
use crate::physics::switching::station::post_height_m;

/// The weakest positive CFO along an insulator in Table 18, and the spread under lightning.
const INSULATOR_KV_PER_M: f64 = 500.0;
const LIGHTNING_SPREAD: f64 = 0.03;

/// Table 11: highest system voltage, BSL, and its two BILs.
#[rustfmt::skip]
const IEC_PAIRS_KV: [(u16, u16, [u16; 2]); 13] = [
    (300, 750, [850, 950]), (300, 850, [950, 1050]),
    (362, 850, [950, 1050]), (362, 950, [1050, 1175]),
    (420, 850, [1050, 1175]), (420, 950, [1175, 1300]), (420, 1050, [1300, 1425]),
    (550, 950, [1175, 1300]), (550, 1050, [1300, 1425]), (550, 1175, [1425, 1550]),
    (800, 1300, [1550, 1800]), (800, 1425, [1800, 1950]), (800, 1550, [1950, 2100]),
];

/// Table 24: a BIL in kV, and the clearance in mm from a rod and from a conductor to a structure.
#[rustfmt::skip]
const IEC_CLEARANCES: [(u16, u16, u16); 25] = [
    (20, 60, 60), (40, 60, 60), (60, 90, 90), (75, 120, 120), (95, 160, 160), (125, 220, 220),
    (145, 270, 270), (170, 320, 320), (250, 480, 480), (325, 630, 630), (450, 900, 900),
    (550, 1100, 1100), (650, 1300, 1300), (750, 1500, 1500), (850, 1700, 1600), (950, 1900, 1700),
    (1050, 2100, 1900), (1175, 2350, 2200), (1300, 2600, 2400), (1425, 2850, 2600),
    (1550, 3100, 2900), (1675, 3350, 3100), (1800, 3600, 3300), (1950, 3900, 3600), (2100, 4200, 3900),
];

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
#[schemars(extend("x-quick" = true))]
pub struct StationNeeds {
    /// Highest rms system voltage between phases.
    #[schemars(range(min = 1, max = 1500))]
    #[schemars(extend("x-label" = "Highest system voltage"))]
    pub max_voltage_kv: f64,
    /// The series of standard levels, up to 245 kV.
    #[serde(default)]
    #[schemars(extend("x-label" = "Standard levels"))]
    pub series: Series,
    /// The least clearance to ground that a safety code allows.
    #[schemars(range(min = 0.01, max = 50))]
    #[schemars(extend("x-label" = "Safety code clearance"))]
    pub safety_clearance_m: Option<f64>,
    /// The pairs that the apparatus standard offers. Where absent, above 245 kV, those of
    /// IEEE 1313.2 Table 11.
    #[serde(default)]
    #[schemars(length(max = 100))]
    #[schemars(extend("x-label" = "Offered pairs of levels", "x-rare" = true))]
    pub offered: Vec<LevelPair>,
    /// What lightning needs.
    pub lightning: Option<LightningNeed>,
    /// What switching surges need.
    pub switching: Option<SwitchingNeed>,
    /// What contamination needs.
    pub contamination: Option<ContaminationNeed>,
}

#[derive(Clone, Copy, Debug, Deserialize, JsonSchema, Serialize)]
pub struct LevelPair {
    /// Basic lightning impulse insulation level.
    #[schemars(range(min = 10, max = 5000))]
    pub bil_kv: f64,
    /// Basic switching impulse insulation level.
    #[schemars(range(min = 10, max = 5000))]
    pub bsl_kv: f64,
}

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct LightningNeed {
    /// A station study, whose most stressed item gives whichever of the figures are absent.
    #[schemars(extend("x-label" = "Station file"))]
    #[schemars(extend("x-link" = "station"))]
    #[schemars(extend("x-supplies" = ["bil_kv", "clearance_m"]))]
    pub file: Option<String>,
    /// The required BIL.
    #[schemars(range(min = 1, max = 10_000))]
    #[schemars(extend("x-label" = "Required BIL"))]
    pub bil_kv: Option<f64>,
    /// The clearance to ground and between phases.
    #[schemars(range(min = 0.001, max = 100))]
    pub clearance_m: Option<f64>,
}

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct SwitchingNeed {
    /// A station-switching study, which gives whichever of the figures are absent; between
    /// phases, its widest gap.
    #[schemars(extend("x-label" = "Switching file"))]
    #[schemars(extend("x-link" = "station-switching"))]
    #[schemars(extend("x-supplies" = ["bsl_kv", "clearance_m", "phase_clearance_m"]))]
    pub file: Option<String>,
    /// The required BSL.
    #[schemars(range(min = 1, max = 10_000))]
    #[schemars(extend("x-label" = "Required BSL"))]
    pub bsl_kv: Option<f64>,
    /// The clearance to ground.
    #[schemars(range(min = 0.001, max = 100))]
    #[schemars(extend("x-label" = "Clearance to ground"))]
    pub clearance_m: Option<f64>,
    /// The clearance between phases.
    #[schemars(range(min = 0.001, max = 100))]
    #[schemars(extend("x-label" = "Clearance between phases"))]
    pub phase_clearance_m: Option<f64>,
}

#[derive(Clone, Debug, Serialize)]
pub struct StationInsulation {
    pub bil_kv: Option<f64>,
    pub bil_governed_by: Option<&'static str>,
    pub bsl_kv: Option<f64>,
    pub bsl_governed_by: Option<&'static str>,
    pub clearance: Dimension,
    pub phase_clearance: Dimension,
    pub insulator_length: Dimension,
    pub creepage_mm: Option<f64>,
    /// For the selected BIL, by Table 24, to compare.
    pub iec_rod_clearance_m: Option<f64>,
    pub iec_conductor_clearance_m: Option<f64>,
}

pub fn check(needs: &StationNeeds, faults: &mut Faults) {
    let lightning = needs.lightning.as_ref().filter(|need| need.file.is_none());
    let switching = needs.switching.as_ref().filter(|need| need.file.is_none());
    let typed = [
        ("lightning.bil_kv", lightning.map(|need| need.bil_kv)),
        ("lightning.clearance_m", lightning.map(|need| need.clearance_m)),
        ("switching.bsl_kv", switching.map(|need| need.bsl_kv)),
        ("switching.clearance_m", switching.map(|need| need.clearance_m)),
        ("switching.phase_clearance_m", switching.map(|need| need.phase_clearance_m)),
    ];
    for (key, _) in typed.into_iter().filter(|(_, value)| *value == Some(None)) {
        faults.add(key, "missing; give it, or name a study file");
    }
    if needs.lightning.is_none() && needs.switching.is_none() {
        faults.add("lightning", "missing; give at least one of lightning and switching");
    }
    super::check_contamination(needs.contamination.as_ref(), faults);
}

fn doubt_needs(needs: &StationNeeds, system: System, notes: &mut Notes) {
    let (lightning, switching) = (needs.lightning.as_ref(), needs.switching.as_ref());
    doubt(
        notes,
        [
            ("max_voltage_kv", Some(needs.max_voltage_kv), usual::SYSTEM_KV),
            ("safety_clearance_m", needs.safety_clearance_m, system.safety_clearance_m()),
            (
                "lightning.bil_kv",
                lightning.and_then(|need| need.bil_kv),
                system.required_level_kv(),
            ),
            ("lightning.clearance_m", lightning.and_then(|need| need.clearance_m), system.gap_m()),
            (
                "switching.bsl_kv",
                switching.and_then(|need| need.bsl_kv),
                system.required_level_kv(),
            ),
            ("switching.clearance_m", switching.and_then(|need| need.clearance_m), system.gap_m()),
            (
                "switching.phase_clearance_m",
                switching.and_then(|need| need.phase_clearance_m),
                system.wide_gap_m(),
            ),
        ],
    );
    let offered = || needs.offered.iter();
    doubt_each(notes, "offered.#.bil_kv", offered().map(|pair| pair.bil_kv), system.bil_kv());
    doubt_each(
        notes,
        "offered.#.bsl_kv over its BIL",
        offered().map(|pair| pair.bsl_kv / pair.bil_kv),
        (0.5, 1.0),
    );
    super::doubt_contamination(needs.contamination.as_ref(), system, notes);
}

/// A level, and the need that set it.
type Level = (f64, &'static str);

/// For checked needs that have their figures.
pub fn select(needs: &StationNeeds, notes: &mut Notes) -> StationInsulation {
    let (lightning, switching, contamination) =
        (needs.lightning.as_ref(), needs.switching.as_ref(), needs.contamination.as_ref());
    note_absent(
        [
            lightning.is_some(),
            switching.is_some(),
            contamination.is_some(),
            needs.safety_clearance_m.is_some(),
        ],
        Some(needs.max_voltage_kv),
        notes,
    );
    let system = System::of(needs.max_voltage_kv);
    doubt_needs(needs, system, notes);
    let (bil_kv, bsl_kv) =
        (lightning.and_then(|need| need.bil_kv), switching.and_then(|need| need.bsl_kv));
    let (bil, bsl) = match needs.offered.is_empty() && needs.max_voltage_kv <= RANGE_ONE_KV {
        true => (
            single_level(
                needs.series,
                bil_kv.unwrap_or_default(),
                bsl_kv.unwrap_or_default(),
                notes,
            ),
            None,
        ),
        false => pair(
            &offered(needs, notes),
            bil_kv.unwrap_or_default(),
            bsl_kv.unwrap_or_default(),
            notes,
        )
        .unzip(),
    };
    system.doubt_selected_bils([("the station", bil.map(|level| level.0))], notes);
    system.doubt_selected_bsls([("the station", bsl.map(|level| level.0))], notes);
    let lightning_m = lightning.and_then(|need| need.clearance_m);
    let post_m = bil_kv.map(|bil_kv| bil_kv / level_per_cfo(LIGHTNING_SPREAD) / INSULATOR_KV_PER_M);
    if post_m.is_some() {
        notes.add("The insulator length for lightning is our estimate, from the 500 kV/m of IEEE 1313.2 Table 18; the maker's rating decides.");
    }
    let tabled =
        bil.and_then(|(bil_kv, _)| IEC_CLEARANCES.iter().find(|row| f64::from(row.0) >= bil_kv));
    StationInsulation {
        bil_kv: bil.map(|level| level.0),
        bil_governed_by: bil.map(|level| level.1),
        bsl_kv: bsl.map(|level| level.0),
        bsl_governed_by: bsl.map(|level| level.1),
        clearance: Dimension::largest([
            lightning_m,
            switching.and_then(|need| need.clearance_m),
            None,
            needs.safety_clearance_m,
        ]),
        phase_clearance: Dimension::largest([
            lightning_m,
            switching.and_then(|need| need.phase_clearance_m),
            None,
            None,
        ]),
        insulator_length: Dimension::largest([
            post_m,
            bsl_kv.and_then(|kv| post_height_m(kv, notes)),
            contamination.and_then(|need| need.length_m),
            None,
        ]),
        creepage_mm: contamination.and_then(|need| need.creepage_mm),
        iec_rod_clearance_m: tabled.map(|row| f64::from(row.1) / 1000.0),
        iec_conductor_clearance_m: tabled.map(|row| f64::from(row.2) / 1000.0),
    }
}

fn single_level(series: Series, bil_kv: f64, bsl_kv: f64, notes: &mut Notes) -> Option<Level> {
    notes.add("Up to 245 kV the standards give no BSL, so none is selected; a BIL is taken to hold 0.83 of itself under switching surges, a second-hand ratio.");
    let (required_kv, cause) = if bil_kv >= bsl_kv / BSL_PER_BIL {
        (bil_kv, "lightning")
    } else {
        (bsl_kv / BSL_PER_BIL, "switching")
    };
    series.next_kv("the BIL", required_kv, notes).map(|kv| (kv, cause))
}

fn offered(needs: &StationNeeds, notes: &mut Notes) -> Vec<LevelPair> {
    if !needs.offered.is_empty() {
        return needs.offered.clone();
    }
    notes.on_source("The pairs of BIL and BSL are those of IEC 60071-1 as IEEE 1313.2 Table 11 prints them, which is doubtful in places (its lowest BIL at 800 kV is probably 1675). Give the apparatus standard's own in `offered`.");
    let class =
        IEC_PAIRS_KV.iter().map(|row| row.0).find(|&kv| f64::from(kv) >= needs.max_voltage_kv);
    let rows = IEC_PAIRS_KV.iter().filter(|row| Some(row.0) == class);
    rows.flat_map(|&(_, bsl_kv, bils_kv)| {
        bils_kv.map(|bil_kv| LevelPair { bil_kv: bil_kv.into(), bsl_kv: bsl_kv.into() })
    })
    .collect()
}

/// The least pair that meets both needs, with the need that sets each of its levels.
fn pair(
    offered: &[LevelPair],
    bil_kv: f64,
    bsl_kv: f64,
    notes: &mut Notes,
) -> Option<(Level, Level)> {
    let least = |bil_kv: f64, bsl_kv: f64| {
        let enough = offered.iter().filter(|pair| pair.bil_kv >= bil_kv && pair.bsl_kv >= bsl_kv);
        enough.min_by(|a, b| a.bil_kv.total_cmp(&b.bil_kv).then(a.bsl_kv.total_cmp(&b.bsl_kv)))
    };
    let Some(chosen) = least(bil_kv, bsl_kv) else {
        let (bil, bsl) = (short(bil_kv), short(bsl_kv));
        notes.warn(format!("No offered pair of levels meets a BIL of {bil} kV and a BSL of {bsl} kV, so none is selected. The stress must be lowered."));
        return None;
    };
    // A level is set by its own need unless the other's, through the pairing, lifts it.
    let cause = |level: fn(&LevelPair) -> f64,
                 alone: Option<&LevelPair>,
                 own: &'static str,
                 other: &'static str| {
        let is_chosen = |pair: Option<&LevelPair>| pair.map(level) == Some(level(chosen));
        (
            level(chosen),
            if is_chosen(least(0.0, 0.0)) {
                "least offered"
            } else if is_chosen(alone) {
                own
            } else {
                other
            },
        )
    };
    Some((
        cause(|pair| pair.bil_kv, least(bil_kv, 0.0), "lightning", "switching"),
        cause(|pair| pair.bsl_kv, least(0.0, bsl_kv), "switching", "lightning"),
    ))
}
