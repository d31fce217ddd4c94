//! The impedance and capacitance of a transposed circuit, from where its wires hang.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use super::input::{Closing, Phase};
use crate::base::math::invert;

const MU0_H_PER_M: f64 = 4e-7 * PI;
const EPSILON0_F_PER_M: f64 = 8.854_187_8e-12;

/// A shield wire, or a phase's bundle as one wire.
#[derive(Clone, Debug)]
pub struct Strand {
    /// As in `phases.2`.
    pub key: String,
    pub at_tower: Phase,
    pub sag_m: f64,
    /// Of the circle that holds it.
    pub outer_radius_m: f64,
    /// Of the one wire that has its field.
    radius_m: f64,
    count: f64,
    /// Of one subconductor, at DC.
    ohm_per_m: f64,
}

impl Strand {
    fn mean_height_m(&self) -> f64 {
        self.at_tower.height_m - 2.0 / 3.0 * self.sag_m
    }

    /// Between the mean positions.
    pub fn distance_m(&self, other: &Self) -> f64 {
        (self.at_tower.x_m - other.at_tower.x_m).hypot(self.mean_height_m() - other.mean_height_m())
    }

    /// A round wire's own impedance: its DC resistance, rising to that of the skin effect.
    fn internal_ohm_per_m(&self, s: Complex64) -> Complex64 {
        (s * MU0_H_PER_M * self.ohm_per_m / (4.0 * PI) + self.ohm_per_m.powi(2)).sqrt() / self.count
    }
}

/// Each pair of results is for zero and for positive sequence.
#[derive(Clone, Debug)]
pub struct Geometry {
    /// The three phases, and then the shield wires.
    pub strands: Vec<Strand>,
    soil_ohm_m: f64,
}

impl Geometry {
    pub fn of(study: &Closing) -> Self {
        let (conductor, shield) =
            (study.conductor.unwrap_or_default(), study.shield.clone().unwrap_or_default());
        let count = f64::from(conductor.count());
        let radius_m = conductor.diameter_mm.unwrap_or_default() / 2000.0;
        let circle_m = match conductor.count() {
            0 | 1 => 0.0,
            _ => conductor.spacing_mm.unwrap_or_default() / 2000.0 / (PI / count).sin(),
        };
        let phases = study.phases.iter().zip(1..).map(|(&at_tower, number)| Strand {
            key: format!("phases.{number}"),
            at_tower,
            sag_m: conductor.sag_m.unwrap_or_default(),
            outer_radius_m: circle_m + radius_m,
            radius_m: (count * radius_m * circle_m.powf(count - 1.0)).powf(1.0 / count),
            count,
            ohm_per_m: conductor.dc_ohm_per_km() / 1000.0,
        });
        let wires = shield.wires.iter().zip(1..).map(|(wire, number)| {
            let radius_m = wire.diameter_mm.or(shield.diameter_mm).unwrap_or_default() / 2000.0;
            let own_sag_m = wire.sag_m.filter(|&sag_m| sag_m > 0.0);
            Strand {
                key: format!("shield.wires.{number}"),
                at_tower: wire.at,
                sag_m: own_sag_m.or(shield.sag_m).unwrap_or_default(),
                outer_radius_m: radius_m,
                radius_m,
                count: 1.0,
                ohm_per_m: shield.dc_ohm_per_km() / 1000.0,
            }
        });
        Self { strands: phases.chain(wires).collect(), soil_ohm_m: study.soil_ohm_m() }
    }

    /// With the earth's return current at Deri's complex depth (second-hand).
    pub fn series_ohm_per_km(&self, frequency_hz: f64) -> [Complex64; 2] {
        let s = Complex64::new(0.0, TAU * frequency_hz);
        let mut matrix = self.logarithms((self.soil_ohm_m / (s * MU0_H_PER_M)).sqrt());
        for (index, row) in matrix.iter_mut().enumerate() {
            row.iter_mut().for_each(|entry| *entry *= s * MU0_H_PER_M / TAU);
            row[index] += self.strands[index].internal_ohm_per_m(s);
        }
        transposed(&of_phases(matrix)).map(|ohm_per_m| 1000.0 * ohm_per_m)
    }

    /// Over a perfect earth: what the front of a wave meets.
    pub fn inductances_h_per_km(&self) -> [f64; 2] {
        transposed(&of_phases(self.logarithms(Complex64::ZERO)))
            .map(|factor| 1000.0 * MU0_H_PER_M / TAU * factor.re)
    }

    pub fn capacitances_f_per_km(&self) -> Option<[f64; 2]> {
        let potentials = of_phases(self.logarithms(Complex64::ZERO));
        let potentials: Vec<f64> = potentials.iter().map(|entry| entry.re).collect();
        let charges: Vec<Complex64> = invert(&potentials, 3)?.iter().map(Into::into).collect();
        Some(transposed(&charges).map(|factor| 1000.0 * TAU * EPSILON0_F_PER_M * factor.re))
    }

    /// ln(distance to the other's image/distance to the other), with the mirror at this depth.
    fn logarithms(&self, depth_m: Complex64) -> Vec<Vec<Complex64>> {
        let entry = |row: usize, column: usize| {
            let (one, other) = (&self.strands[row], &self.strands[column]);
            let down_m = 2.0 * depth_m + one.mean_height_m() + other.mean_height_m();
            let image_m =
                (down_m * down_m + (one.at_tower.x_m - other.at_tower.x_m).powi(2)).sqrt();
            (image_m / if row == column { one.radius_m } else { one.distance_m(other) }).ln()
        };
        let size = self.strands.len();
        (0..size).map(|row| (0..size).map(|column| entry(row, column)).collect()).collect()
    }
}

/// Kron's reduction: the phases' matrix, row by row, with the shield wires held at no voltage.
fn of_phases(mut matrix: Vec<Vec<Complex64>>) -> Vec<Complex64> {
    while matrix.len() > 3
        && let Some(wire) = matrix.pop()
    {
        let last = matrix.len();
        for row in &mut matrix {
            let factor = row[last] / wire[last];
            row.truncate(last);
            row.iter_mut().zip(&wire).for_each(|(entry, mutual)| *entry -= factor * mutual);
        }
    }
    matrix.concat()
}

/// The sequence values of a 3 × 3 matrix, once transposition has made its phases alike.
fn transposed(matrix: &[Complex64]) -> [Complex64; 2] {
    let own = matrix.iter().step_by(4).sum::<Complex64>() / 3.0;
    let mutual = (matrix.iter().sum::<Complex64>() - 3.0 * own) / 6.0;
    [own + 2.0 * mutual, own - mutual]
}
