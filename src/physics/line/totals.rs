//! Adds a method's findings up by phase, by circuit and for the whole line.

use super::input::{Line, Supply};
use super::result::{CircuitRates, Footing, Performance, PhaseRates, ShieldLosses};
use super::two_point::TOWER_SHARE;

const KM_PER_MILE: f64 = 1.609_344;
const HOURS_PER_YEAR: f64 = 8760.0;

/// A method's backflash calculation. The default is that of a line with no wire to be struck.
#[derive(Default)]
pub struct Backflash {
    pub shield_impedance_ohm: Option<f64>,
    /// With each phase's chance; the rates are filled in by [`add_up`].
    pub footings: Vec<Footing>,
}

/// The uncut result, from the backflash chances and each phase's shielding failure rate.
pub fn add_up(
    line: &Line,
    flashes_per_100km_yr: f64,
    backflash: Backflash,
    shielding_per_100km_yr: &[f64],
) -> Performance {
    let Backflash { shield_impedance_ohm, mut footings } = backflash;
    let to_towers = TOWER_SHARE * flashes_per_100km_yr;
    for footing in &mut footings {
        let rate = to_towers * sum(footing.phases.iter().map(|phase| phase.chance));
        (footing.backflash_per_100km_yr, footing.uncut_backflash_per_100km_yr) = (rate, rate);
    }
    let phases: Vec<PhaseRates> = circuit_numbers(line)
        .enumerate()
        .map(|(index, circuit)| {
            let chances =
                footings.iter().map(|footing| footing.weight * footing.phases[index].chance);
            let backflash = to_towers * sum(chances);
            PhaseRates {
                phase: index + 1,
                circuit,
                insulation_m: line.phases[index].length_m(),
                backflash_per_100km_yr: backflash,
                shielding_failure_per_100km_yr: shielding_per_100km_yr[index],
                total_per_100km_yr: backflash + shielding_per_100km_yr[index],
            }
        })
        .collect();
    let backflash = sum(phases.iter().map(|phase| phase.backflash_per_100km_yr));
    let shielding = sum(shielding_per_100km_yr.iter().copied());
    let tower = line.tower.surge();
    Performance {
        backflash_per_100km_yr: backflash,
        shielding_failure_per_100km_yr: shielding,
        total_per_100km_yr: backflash + shielding,
        uncut_backflash_per_100km_yr: backflash,
        uncut_shielding_failure_per_100km_yr: shielding,
        uncut_total_per_100km_yr: backflash + shielding,
        backflash_per_100mi_yr: KM_PER_MILE * backflash,
        shielding_failure_per_100mi_yr: KM_PER_MILE * shielding,
        total_per_100mi_yr: KM_PER_MILE * (backflash + shielding),
        flash_density_per_km2_yr: line.density_per_km2_yr(),
        flashes_per_100km_yr,
        tower_impedance_ohm: tower.impedance_ohm,
        tower_travel_us: tower.travel_us,
        shield_impedance_ohm,
        losses: shield_losses(line),
        footings,
        circuits: by_circuit(&phases),
        phases,
        ..Performance::default()
    }
}

/// A sum that is 0, not −0, where there is nothing to add.
fn sum(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(0.0, |total, value| total + value)
}

/// Each phase's circuit: as given, or else three AC phases or two poles at a time.
pub fn circuit_numbers(line: &Line) -> impl Iterator<Item = usize> {
    let (mut circuit, mut places_left, mut kind) = (0, 0, Supply::Ac);
    line.phases.iter().map(move |phase| {
        if places_left == 0 || phase.kind != kind {
            (circuit, kind) = (circuit + 1, phase.kind);
            places_left = if kind == Supply::Ac { 3 } else { 2 };
        }
        places_left -= 1;
        phase.circuit.unwrap_or(circuit)
    })
}

fn by_circuit(phases: &[PhaseRates]) -> Vec<CircuitRates> {
    let mut circuits: Vec<CircuitRates> = Vec::new();
    for phase in phases {
        let found = circuits.binary_search_by_key(&phase.circuit, |circuit| circuit.circuit);
        let index = found.unwrap_or_else(|index| {
            circuits.insert(index, CircuitRates { circuit: phase.circuit, ..Default::default() });
            index
        });
        circuits[index].backflash_per_100km_yr += phase.backflash_per_100km_yr;
        circuits[index].shielding_failure_per_100km_yr += phase.shielding_failure_per_100km_yr;
        circuits[index].total_per_100km_yr += phase.total_per_100km_yr;
    }
    circuits
}

/// IEEE 1243, 5.6.
fn shield_losses(line: &Line) -> Option<ShieldLosses> {
    let shield = &line.shield;
    let each_w_per_km = shield.current_a?.powi(2) * shield.resistance_ohm_per_km?;
    let loss_kw = shield.wires.len() as f64 * each_w_per_km * 100.0 / 1000.0;
    Some(ShieldLosses {
        shield_loss_kw_per_100km: loss_kw,
        shield_loss_mwh_per_100km_yr: loss_kw * HOURS_PER_YEAR / 1000.0,
    })
}
