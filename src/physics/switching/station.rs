//! Switching surge insulation of a station (IEEE 1313.2, 6.2.3 and 6.2.4).

use serde::Serialize;

use super::rate::{Gaps, withstand_per_cfo};
pub use super::station_input::SwitchedStation;
use super::stress::{Law, Stress};
use super::{doubts, gap};
use crate::base::by_name::Keyed;
use crate::base::error::{Error, Result};
use crate::base::notes::{Notes, Weight};
use crate::physics::levels::level_per_cfo;
use crate::physics::levels::usual::System;

/// Table 9 is for this spread of the strength over its CFO, and this many insulations.
const TABLED_SPREAD: f64 = 0.07;
const TABLED_INSULATIONS: u32 = 10;
/// A post insulator's BSL follows Gallet's equation with this factor (eq. 23).
const POST_FACTOR: f64 = 1.07;
const INTERNAL_MARGIN: f64 = 1.15;
const E2Z_PER_E2: f64 = 1.35;

/// A rate per operation, and V3/E2 for it without and with an arrester: Table 9.
const TO_GROUND: &[(f64, f64, f64)] = &[(0.01, 0.90, 0.96), (0.001, 1.00, 1.02)];
/// The same for V30/E2z: Table 12, with the swap in its last row undone.
const BETWEEN_PHASES: &[(f64, f64, f64)] =
    &[(0.01, 0.94, 0.94), (0.005, 0.96, 0.96), (0.001, 1.04, 0.98), (0.0005, 1.04, 0.99)];

/// Tables 13 and 14: key, label, KL, gap factor and spread.
const PHASE_GAPS: [(&str, &str, f64, f64, f64); 6] = [
    ("bus", "conductor-conductor, 10 m", 0.67, 1.35, 0.035),
    ("rod_rod", "rod-rod", 0.67, 1.35, 0.05),
    ("span", "conductor-conductor, 300-400 m", 0.68, 1.26, 0.02),
    ("crossed", "crossed conductors", 0.62, 1.34, 0.05),
    ("ring_ring", "ring-ring", 0.70, 1.53, 0.05),
    ("rod_conductor", "rod-conductor", 0.67, 1.21, 0.05),
];

#[derive(Clone, Debug, Serialize)]
pub struct Insulation {
    /// The lesser of the prospective value and the arrester's.
    pub e2_kv: f64,
    pub phase_ground: ToGround,
    pub internal_bsl_kv: Option<f64>,
    pub internal_standard_bsl_kv: Option<f64>,
    pub e2z_kv: f64,
    pub phase_phase: Keyed<BetweenPhases>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub installed_ssfor_per_operation: Option<f64>,
}

#[derive(Clone, Debug, Serialize)]
pub struct ToGround {
    pub v3_per_e2: f64,
    pub v3_kv: f64,
    /// Where the station stands.
    pub cfo_kv: f64,
    /// As tested at sea level.
    pub bsl_kv: Option<f64>,
    pub standard_bsl_kv: Option<f64>,
    pub clearance_m: Option<f64>,
    pub post_height_m: Option<f64>,
}

#[derive(Clone, Debug, Serialize)]
pub struct BetweenPhases {
    pub gap: &'static str,
    pub v30_per_e2z: f64,
    pub cfo0_kv: f64,
    /// Under equal and opposite voltages, at sea level.
    pub bsl_kv: Option<f64>,
    pub clearance_m: Option<f64>,
}

impl SwitchedStation {
    /// E2 before any arrester, once a surge's file has given it.
    pub fn prospective_kv(&self) -> f64 {
        self.e2_kv.unwrap_or_default()
    }

    pub fn is_limited(&self) -> bool {
        self.arrester_kv.is_some_and(|arrester_kv| arrester_kv < self.prospective_kv())
    }

    pub fn is_like_table_9(&self) -> bool {
        (self.insulations, self.sigma_per_cfo) == (TABLED_INSULATIONS, TABLED_SPREAD)
    }

    fn limited_e2_kv(&self) -> f64 {
        self.prospective_kv().min(self.arrester_kv.unwrap_or(f64::INFINITY))
    }

    /// The range of σ/E2 that Table 9 assumes, unless one is given.
    fn sigmas_per_e2(&self) -> [f64; 2] {
        self.sigma_per_e2
            .map_or(if self.is_limited() { [0.01, 0.03] } else { [0.10, 0.15] }, |given| [given; 2])
    }

    /// With no spread given, the middle of that range.
    pub fn stress(&self) -> Stress {
        Stress::new(
            Law::Normal,
            self.limited_e2_kv(),
            self.sigmas_per_e2().iter().sum::<f64>() / 2.0,
        )
    }

    pub fn gaps(&self) -> Gaps {
        Gaps::alike(self.insulations, self.sigma_per_cfo)
    }

    /// The withstand voltage over E2: from a table where it has the case, else from the integral.
    fn ratio(&self, table: &[(f64, f64, f64)], gaps: &Gaps, notes: &mut Notes) -> Result<f64> {
        let tabled = table.iter().find(|row| {
            self.sigma_per_e2.is_none() && (row.0 / self.ssfor_per_operation - 1.0).abs() < 1e-9
        });
        if let Some(&(_, plain, limited)) = tabled {
            return Ok(if self.is_limited() { limited } else { plain });
        }
        let [least, most] = self.sigmas_per_e2();
        if self.sigma_per_e2.is_none() {
            notes.add(format!("The guide's tables lack this case, so the integral is used, with the worse of σ/E2 = {least} and {most}. Give sigma_per_e2 to choose."));
        }
        let cfos = [least, most].map(|sigma| {
            gaps.required_cfo_kv(Stress::new(Law::Normal, 1.0, sigma), self.ssfor_per_operation)
        });
        let worse = cfos[0]
            .zip(cfos[1])
            .map(|(one, other)| withstand_per_cfo(gaps.spread) * one.max(other));
        worse.ok_or_else(|| {
            Error::at("ssfor_per_operation", "no insulation gives this rate under this stress")
        })
    }

    /// The clearance with this CFO where the station stands, and its CFO at sea level.
    fn clearance(
        &self,
        what: &str,
        gap_factor: f64,
        cfo_kv: f64,
        notes: &mut Notes,
    ) -> (Option<f64>, Option<f64>) {
        let clearance_m = gap::length_m(
            what,
            cfo_kv,
            |length_m| gap::cfo_kv(gap_factor, length_m, self.elevation_m),
            notes,
        );
        (
            clearance_m,
            if self.elevation_m == 0.0 {
                Some(cfo_kv)
            } else {
                clearance_m.map(|m| gap::sea_level_cfo_kv(gap_factor, m))
            },
        )
    }
}

pub fn insulation(station: &SwitchedStation, notes: &mut Notes) -> Result<Insulation> {
    let e2_kv = station.limited_e2_kv();
    let phase_ground = to_ground(station, notes)?;
    let phase_phase =
        PHASE_GAPS.iter().map(|gap| between_phases(station, gap, notes)).collect::<Result<_>>()?;
    let internal_bsl_kv = station.arrester_kv.map(|arrester_kv| INTERNAL_MARGIN * arrester_kv);
    let internal_standard_bsl_kv =
        internal_bsl_kv.and_then(|kv| station.series.next_kv("internal insulation", kv, notes));
    doubts::of_station(station, notes);
    station.max_voltage_kv.map_or(System::ANY, System::of).doubt_selected_bsls(
        [
            ("external insulation", phase_ground.standard_bsl_kv),
            ("internal insulation", internal_standard_bsl_kv),
        ],
        notes,
    );
    add_notes(station, notes);
    Ok(Insulation {
        e2_kv,
        phase_ground,
        internal_bsl_kv,
        internal_standard_bsl_kv,
        e2z_kv: E2Z_PER_E2 * e2_kv,
        phase_phase: Keyed(phase_phase),
        installed_ssfor_per_operation: installed_rate(station),
    })
}

fn to_ground(station: &SwitchedStation, notes: &mut Notes) -> Result<ToGround> {
    let table = if station.is_like_table_9() { TO_GROUND } else { &[] };
    let v3_per_e2 = station.ratio(table, &station.gaps(), notes)?;
    let v3_kv = v3_per_e2 * station.limited_e2_kv();
    let cfo_kv = v3_kv / withstand_per_cfo(station.sigma_per_cfo);
    let (clearance_m, sea_level_kv) =
        station.clearance("the clearance to ground", station.gap_factor, cfo_kv, notes);
    let bsl_kv = sea_level_kv.map(|kv| level_per_cfo(station.sigma_per_cfo) * kv);
    let standard_bsl_kv =
        bsl_kv.and_then(|kv| station.series.next_kv("the BSL to ground", kv, notes));
    let post_height_m = bsl_kv.and_then(|kv| post_height_m(kv, notes));
    Ok(ToGround { v3_per_e2, v3_kv, cfo_kv, bsl_kv, standard_bsl_kv, clearance_m, post_height_m })
}

/// Eq. 23.
pub fn post_height_m(bsl_kv: f64, notes: &mut Notes) -> Option<f64> {
    gap::length_m(
        "a post insulator",
        bsl_kv,
        |height_m| gap::sea_level_cfo_kv(POST_FACTOR, height_m),
        notes,
    )
}

fn between_phases(
    station: &SwitchedStation,
    &(key, gap, kl, gap_factor, spread): &(&'static str, &'static str, f64, f64, f64),
    notes: &mut Notes,
) -> Result<(String, BetweenPhases)> {
    let v30_per_e2z = station.ratio(BETWEEN_PHASES, &Gaps::alike(1, spread), notes)?;
    let cfo0_kv = v30_per_e2z * E2Z_PER_E2 * station.limited_e2_kv() / withstand_per_cfo(spread);
    let (clearance_m, sea_level_kv) =
        station.clearance(&format!("the {gap} gap"), gap_factor, cfo0_kv, notes);
    // Eq. 18, with half of the voltage on the negative phase.
    let bsl_kv = sea_level_kv.map(|kv| level_per_cfo(spread) * 2.0 * kv / (1.0 + kl));
    Ok((key.to_owned(), BetweenPhases { gap, v30_per_e2z, cfo0_kv, bsl_kv, clearance_m }))
}

fn installed_rate(station: &SwitchedStation) -> Option<f64> {
    let on_site_kv = |&bsl_kv: &f64| {
        let sea_level_kv = bsl_kv / level_per_cfo(station.sigma_per_cfo);
        let same_gap_m = gap::length_m(
            "",
            sea_level_kv,
            |m| gap::sea_level_cfo_kv(station.gap_factor, m),
            &mut Notes::default(),
        );
        same_gap_m.map_or(sea_level_kv, |length_m| {
            gap::cfo_kv(station.gap_factor, length_m, station.elevation_m)
        })
    };
    let cfos_kv: Vec<f64> = station.installed_bsl_kv.iter().map(on_site_kv).collect();
    let reference_kv = *cfos_kv.first()?;
    let loadings: Vec<f64> = cfos_kv.iter().map(|cfo_kv| reference_kv / cfo_kv).collect();
    Some(
        Gaps::new(&loadings, station.sigma_per_cfo)
            .flashovers_per_operation(station.stress(), reference_kv),
    )
}

fn add_notes(station: &SwitchedStation, notes: &mut Notes) {
    let tabled = station.sigma_per_e2.is_none();
    let on_source = [
        (
            true,
            "Erratum: crossed conductors take a gap factor of 1.34, which gives the clearance of IEEE 1313.2 Table 14; its Table 13 prints 1.53.",
        ),
        (
            true,
            "Erratum: the rod-conductor clearance follows the equations. Table 14 prints it a metre too short: 2.32 m for 3.32 m.",
        ),
        (
            true,
            "The BSL between phases is our addition: that of the gap under equal and opposite voltages, by eq. 18.",
        ),
        (
            tabled && station.ssfor_per_operation == 0.0005,
            "Erratum: the two ratios in the last row of IEEE 1313.2 Table 12 are swapped in print, and are used the right way round.",
        ),
    ];
    let remarks = [
        (
            station.max_voltage_kv.is_none(),
            "Give max_voltage_kv to have the inputs and the standard BSLs held against those usual for it.",
        ),
        (
            tabled
                && station.is_limited()
                && station.limited_e2_kv() > 0.93 * station.prospective_kv(),
            "The arrester barely lowers E2, yet the guide then takes a narrow spread and a higher V3/E2; so the BSL can come out above that with no arrester.",
        ),
        (
            tabled && !station.installed_bsl_kv.is_empty(),
            "The rate of the installed BSLs takes σ/E2 from the middle of Table 9's range; give sigma_per_e2 to choose.",
        ),
        (
            station.arrester_kv.is_none(),
            "Internal insulation is rated on the arrester's discharge voltage; with no arrester_kv it gets no BSL.",
        ),
        (
            station.arrester_kv.is_some() && !station.is_limited(),
            "The arrester does not lower E2, so the external insulation is designed as without it.",
        ),
        (
            station.is_limited() && station.sigma_per_e2.is_some_and(|sigma| sigma > 0.03),
            "The arrester sets E2, and the given sigma_per_e2 is applied to that; the guide expects 0.01 to 0.03 there.",
        ),
    ];
    notes.add_where_as(Weight::OnSource, on_source);
    notes.add_where(remarks);
}
