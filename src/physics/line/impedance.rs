//! Surge impedances of a line's conductors, and the coupling between them (IEEE 1243, Annex B).

use std::f64::consts::E;

use super::input::{Line, Position};
use crate::base::error::{Error, Result};
use crate::base::math::invert;
use crate::base::words::short;

const CORONA_GRADIENT_KV_PER_M: f64 = 1500.0;

/// The smaller root of `r ln(2h/r) = V/1500`. There is none where the corona would reach ground.
fn corona_radius_m(height_m: f64, voltage_kv: f64) -> Option<f64> {
    let ratio = voltage_kv / CORONA_GRADIENT_KV_PER_M / (2.0 * height_m);
    if !(ratio > 0.0 && ratio < 1.0 / E) {
        return None;
    }
    // With u = ln(2h/r) this is u − ln u = −ln ratio: convex, so Newton's steps close in from above.
    let target = -ratio.ln();
    let mut log_ratio = target + target.ln() + 1.0;
    for _ in 0..60 {
        let step = (log_ratio - log_ratio.ln() - target) / (1.0 - 1.0 / log_ratio);
        log_ratio -= step;
        if step < 1e-10 {
            break;
        }
    }
    Some(2.0 * height_m * (-log_ratio).exp())
}

fn corona_reaches_ground(field: String, height_m: f64, voltage_kv: f64) -> Error {
    let (height, voltage) = (short(height_m), short(voltage_kv));
    let message = format!(
        "at a height of {height} m, the corona at {voltage} kV would reach the ground; \
         raise the conductor or shorten the insulation"
    );
    Error::at(field, message)
}

/// The surge impedance of a conductor over perfect ground, without corona.
pub fn self_impedance_ohm(height_m: f64, radius_m: f64) -> f64 {
    60.0 * (2.0 * height_m / radius_m).ln()
}

pub fn mutual_impedance_ohm(one: Position, other: Position) -> f64 {
    let image = Position { height_m: -other.height_m, ..other };
    60.0 * (one.distance_m(image) / one.distance_m(other)).ln()
}

/// The surge impedance of the phase with this index, in corona at this voltage.
pub fn phase_impedance_ohm(line: &Line, index: usize, voltage_kv: f64) -> Result<f64> {
    let (phase, radius_m) = (&line.phases[index], line.phase_radius_m());
    let height_m = line.mean_phase(phase).height_m - line.ground_m(phase.x_m);
    let corona_m = corona_radius_m(height_m, voltage_kv).ok_or_else(|| {
        corona_reaches_ground(format!("phases.{}.height_m", index + 1), height_m, voltage_kv)
    })?;
    let in_corona_ohm = self_impedance_ohm(height_m, radius_m + corona_m);
    Ok((self_impedance_ohm(height_m, radius_m) * in_corona_ohm).sqrt())
}

/// The bonded shield wires in parallel, at the tower.
#[derive(Clone, Debug)]
pub struct Coupling {
    pub impedance_ohm: f64,
    /// For each phase, the part of the wires' voltage that it takes up.
    pub factors: Vec<f64>,
}

/// The impedances among the bonded wires, row by row. With a voltage, they are in corona at it.
pub fn wire_matrix_ohm(line: &Line, corona_kv: Option<f64>) -> Result<Vec<f64>> {
    let wires = || line.shield.wires.iter().enumerate().filter(|(_, wire)| wire.is_bonded());
    let mut matrix_ohm = Vec::new();
    for (row, wire) in wires() {
        let bare_ohm = self_impedance_ohm(wire.height_m, line.wire_radius_m(wire));
        let own_ohm = match corona_kv {
            None => bare_ohm,
            Some(voltage_kv) => {
                let corona_m = corona_radius_m(wire.height_m, voltage_kv).ok_or_else(|| {
                    let field = format!("shield.wires.{}.height_m", row + 1);
                    corona_reaches_ground(field, wire.height_m, voltage_kv)
                })?;
                (bare_ohm * self_impedance_ohm(wire.height_m, corona_m)).sqrt()
            }
        };
        matrix_ohm.extend(wires().map(|(column, other)| match column == row {
            true => own_ohm,
            false => mutual_impedance_ohm(wire.at_tower(), other.at_tower()),
        }));
    }
    Ok(matrix_ohm)
}

pub fn coupling(line: &Line, corona_kv: Option<f64>) -> Result<Coupling> {
    let too_close = || Error::at("shield.wires", "the conductors lie within each other's corona");
    let count = line.bonded_wires().count();
    let admittances = invert(&wire_matrix_ohm(line, corona_kv)?, count).ok_or_else(too_close)?;
    // Each wire's current when all stand at one volt.
    let currents: Vec<f64> = admittances.chunks(count.max(1)).map(|row| row.iter().sum()).collect();
    let factor = |at: Position| -> f64 {
        let mutuals = line.bonded_wires().map(|wire| mutual_impedance_ohm(at, wire.at_tower()));
        mutuals.zip(&currents).map(|(mutual_ohm, current)| mutual_ohm * current).sum()
    };
    let factors: Vec<f64> = line.phases.iter().map(|phase| factor(phase.at_tower())).collect();
    let impedance_ohm = 1.0 / currents.iter().sum::<f64>();
    if impedance_ohm <= 0.0 || factors.iter().any(|&factor| factor >= 1.0) {
        return Err(too_close());
    }
    Ok(Coupling { impedance_ohm, factors })
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;

    #[test]
    fn corona_radius_solves_its_equation() {
        for (height_m, voltage_kv) in [(40.0, 4428.0), (10.0, 50.0), (2.0, 2200.0)] {
            let radius_m = corona_radius_m(height_m, voltage_kv).unwrap();
            let left_m = radius_m * (2.0 * height_m / radius_m).ln();
            assert_relative_eq!(left_m, voltage_kv / 1500.0, max_relative = 1e-9);
            assert!(radius_m < 2.0 * height_m / E);
        }
        assert_eq!(corona_radius_m(2.0, 2300.0), None);
    }
}
