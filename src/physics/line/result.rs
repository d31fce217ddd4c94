//! What a line study finds. The field names are the JSON keys.

use serde::Serialize;

/// The flashover rates of a line.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Performance {
    /// The rates as the method states them: FLASH cuts them to two decimals.
    pub backflash_per_100km_yr: f64,
    pub shielding_failure_per_100km_yr: f64,
    pub total_per_100km_yr: f64,
    pub uncut_backflash_per_100km_yr: f64,
    pub uncut_shielding_failure_per_100km_yr: f64,
    pub uncut_total_per_100km_yr: f64,
    pub backflash_per_100mi_yr: f64,
    pub shielding_failure_per_100mi_yr: f64,
    pub total_per_100mi_yr: f64,
    pub flash_density_per_km2_yr: f64,
    pub flashes_per_100km_yr: f64,
    pub tower_impedance_ohm: f64,
    pub tower_travel_us: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shield_impedance_ohm: Option<f64>,
    /// FLASH's pairs of phase and wire.
    pub shielding: Vec<PairShielding>,
    #[serde(flatten)]
    pub modern: Option<ModernFigures>,
    #[serde(flatten)]
    pub losses: Option<ShieldLosses>,
    pub footings: Vec<Footing>,
    pub phases: Vec<PhaseRates>,
    pub circuits: Vec<CircuitRates>,
    /// Backflash and shielding failure rates, for a report to set beside these.
    #[serde(skip)]
    pub by_each_method: Vec<(super::Method, [f64; 2])>,
}

/// FLASH's shielding calculation for one phase and one wire.
#[derive(Clone, Debug, Serialize)]
pub struct PairShielding {
    pub phase: usize,
    pub wire: usize,
    pub beta: f64,
    pub required_angle_deg: Option<f64>,
    pub actual_angle_deg: f64,
    pub phase_impedance_ohm: f64,
    pub minimum_current_ka: f64,
    pub maximum_current_ka: Option<f64>,
    pub striking_distance_m: f64,
    pub exposed_width_m: f64,
    pub uncut_per_100km_yr: f64,
    /// The rate with one striking-distance law throughout, which 1.7 lacks.
    #[serde(skip)]
    pub consistent_per_100km_yr: f64,
}

/// What only the modern methods give.
#[derive(Clone, Debug, Serialize)]
pub struct ModernFigures {
    pub first_stroke_shielding_failure_per_100km_yr: f64,
    /// Flashes that end on a phase, whether or not it flashes over.
    pub strokes_to_phases_per_100km_yr: f64,
    /// The total less the flashovers whose arc wood puts out.
    pub sustained_per_100km_yr: f64,
    pub exposures: Vec<Exposure>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub target: Option<TargetAngles>,
}

/// The strokes that reach one phase.
#[derive(Clone, Debug, Serialize)]
pub struct Exposure {
    pub phase: usize,
    pub cfo_kv: f64,
    pub phase_impedance_ohm: f64,
    pub critical_ka: f64,
    /// At the critical current.
    pub exposed_width_m: f64,
    pub strokes_per_100km_yr: f64,
    pub first_stroke_per_100km_yr: f64,
    pub subsequent_stroke_per_100km_yr: f64,
}

/// The largest shielding angles that meet a target rate.
#[derive(Clone, Debug, Serialize)]
pub struct TargetAngles {
    pub angle_deg: Option<f64>,
    pub first_stroke_angle_deg: Option<f64>,
}

#[derive(Clone, Debug, Serialize)]
pub struct ShieldLosses {
    pub shield_loss_kw_per_100km: f64,
    pub shield_loss_mwh_per_100km_yr: f64,
}

/// The backflash calculation for one footing resistance.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Footing {
    pub resistance_ohm: f64,
    pub weight: f64,
    /// The resistance under stroke current.
    pub impulse_ohm: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tower_wave_impedance_ohm: Option<f64>,
    pub backflash_per_100km_yr: f64,
    pub uncut_backflash_per_100km_yr: f64,
    pub phases: Vec<PhaseStress>,
    #[serde(skip)]
    pub beyond_range: Option<BeyondRange>,
}

/// Which way a footing lies outside the range of CIGRE's regressions, at whose end it is held.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BeyondRange {
    Below,
    Above,
}

/// One phase on one footing resistance.
#[derive(Clone, Debug, Serialize)]
pub struct PhaseStress {
    pub coupling: f64,
    #[serde(flatten)]
    pub two_point: Option<TwoPointWorking>,
    /// Infinite, and so null in JSON, where no current stresses the insulator.
    pub critical_ka: f64,
    /// The part of the cycle in which this phase is the first to flash over.
    pub share: f64,
    /// The chance that a stroke to the tower flashes this phase over.
    pub chance: f64,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub struct TwoPointWorking {
    pub strength_2us_kv: f64,
    pub insulator_2us_kv_per_ka: f64,
    pub strength_6us_kv: f64,
    pub insulator_6us_kv_per_ka: f64,
}

/// Uncut rates of one phase.
#[derive(Clone, Debug, Serialize)]
pub struct PhaseRates {
    pub phase: usize,
    pub circuit: usize,
    /// As given, or from the CFO or the discs.
    pub insulation_m: f64,
    pub backflash_per_100km_yr: f64,
    pub shielding_failure_per_100km_yr: f64,
    pub total_per_100km_yr: f64,
}

/// Uncut rates of one circuit.
#[derive(Clone, Debug, Default, Serialize)]
pub struct CircuitRates {
    pub circuit: usize,
    pub backflash_per_100km_yr: f64,
    pub shielding_failure_per_100km_yr: f64,
    pub total_per_100km_yr: f64,
}
