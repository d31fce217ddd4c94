//! Inputs of the switching studies that are more likely a slip than a real line or station.

use super::gap::sea_level_cfo_kv;
use super::line_input::{SwitchedLine, Window};
use super::station_input::SwitchedStation;
use super::stress::Stress;
use crate::base::notes::Notes;
use crate::physics::air::crest_to_ground_kv;
use crate::physics::levels::usual::{self, System, Usual, doubt, doubt_each};

const SIGMA_PER_E2: Usual = (0.005, 0.2);
const SIGMA_PER_CFO: Usual = (0.02, 0.1);
/// A rate above this was probably meant per 100 operations.
const TARGET_PER_OPERATION: Usual = (0.0, 0.05);

/// Doubts the voltage and E2 beside it, and gives the system that they tell of.
fn system(max_voltage_kv: Option<f64>, e2_kv: f64, notes: &mut Notes) -> System {
    doubt(
        notes,
        [
            ("max_voltage_kv", max_voltage_kv, usual::SYSTEM_KV),
            (
                "E2 in per unit",
                max_voltage_kv.map(|kv| e2_kv / crest_to_ground_kv(kv)),
                usual::E2_PU,
            ),
            ("E2 in kV", max_voltage_kv.is_none().then_some(e2_kv), (10.0, 2500.0)),
        ],
    );
    max_voltage_kv.map_or(System::with_e2(e2_kv), System::of)
}

pub fn of_line(line: &SwitchedLine, stress: Stress, notes: &mut Notes) {
    let system = system(line.max_voltage_kv, stress.e2_kv, notes);
    let ((least_m, most_m), lightning) = (system.gap_m(), line.lightning.as_ref());
    let span_m = lightning.map(|one| 1000.0 * one.length_km / f64::from(line.towers));
    let highest_share = line.profile_points.iter().map(|point| point.share).reduce(f64::max);
    doubt(
        notes,
        [
            ("sigma_per_e2", Some(stress.sigma_kv / stress.e2_kv), SIGMA_PER_E2),
            ("sigma_per_cfo", Some(line.sigma_per_cfo), SIGMA_PER_CFO),
            ("profile", line.profile, (0.4, 1.0)),
            // E2 is that of the worst place.
            ("highest share in profile_points", highest_share, (0.95, 1.5)),
            (
                "cfo_kv",
                line.cfo_kv,
                (sea_level_cfo_kv(1.0, least_m), sea_level_cfo_kv(1.4, most_m)),
            ),
            ("elevation_m", Some(line.elevation_m), usual::ELEVATION_M),
            (
                "target_ssfor_per_operation",
                Some(line.target_ssfor_per_operation),
                TARGET_PER_OPERATION,
            ),
            (
                "phase_phase.spacing_m",
                line.phase_phase.and_then(|gap| gap.spacing_m),
                system.phase_spacing_m(),
            ),
            ("span in m, from lightning.length_km and towers", span_m, system.span_m()),
            (
                "lightning.flashovers_per_100km_yr",
                lightning.and_then(|one| one.flashovers_per_100km_yr),
                usual::LINE_RATE_PER_100KM_YR,
            ),
        ],
    );
    line.tower.iter().for_each(|window| of_window(window, system, notes));
}

fn of_window(window: &Window, system: System, notes: &mut Notes) {
    doubt(
        notes,
        [
            ("tower.strike_m", window.strike_m, system.gap_m()),
            ("tower.string_length_m", window.string_length_m, system.insulator_m()),
            ("tower.conductor_height_m", window.conductor_height_m, system.conductor_height_m()),
            ("tower.width_m", window.width_m, system.tower_width_m()),
            ("tower.gap_factor", window.gap_factor, (1.0, 1.55)),
        ],
    );
    let Some(swing) = window.swing else { return };
    // From loosely stranded aluminium to solid copper.
    let mass_kg_per_m = |kg_per_m_mm2: f64| kg_per_m_mm2 * swing.diameter_mm.powi(2);
    doubt(
        notes,
        [
            ("tower.swing.side_m", Some(swing.side_m), system.wide_gap_m()),
            ("tower.swing.wind_km_per_h", Some(swing.wind_km_per_h), (70.0, 320.0)),
            ("tower.swing.diameter_mm", Some(swing.diameter_mm), (5.0, 65.0)),
            (
                "tower.swing.mass_kg_per_m",
                Some(swing.mass_kg_per_m),
                (mass_kg_per_m(0.0012), mass_kg_per_m(0.007)),
            ),
            ("tower.swing.span_ratio", Some(swing.span_ratio), (0.3, 3.0)),
        ],
    );
}

pub fn of_station(station: &SwitchedStation, notes: &mut Notes) {
    let e2_kv = station.prospective_kv();
    let system = system(station.max_voltage_kv, e2_kv, notes);
    // Under a switching surge an arrester holds about four fifths of its voltage at 10 kA.
    let arrester_kv = match station.max_voltage_kv {
        Some(_) => (0.8 * system.arrester_kv().0, system.arrester_kv().1),
        None => (0.35 * e2_kv, 2.5 * e2_kv),
    };
    doubt(
        notes,
        [
            ("arrester_kv", station.arrester_kv, arrester_kv),
            ("sigma_per_e2", station.sigma_per_e2, SIGMA_PER_E2),
            ("sigma_per_cfo", Some(station.sigma_per_cfo), SIGMA_PER_CFO),
            ("ssfor_per_operation", Some(station.ssfor_per_operation), TARGET_PER_OPERATION),
            ("gap_factor", Some(station.gap_factor), (1.0, 1.55)),
            ("elevation_m", Some(station.elevation_m), usual::ELEVATION_M),
        ],
    );
    let installed_kv = station.installed_bsl_kv.iter().copied();
    doubt_each(notes, "installed_bsl_kv.#", installed_kv, system.required_level_kv());
}
