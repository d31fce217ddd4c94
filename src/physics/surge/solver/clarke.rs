//! Clarke's modes: ground and two aerial ones, scaled so that the inverse is the transpose.

use std::f64::consts::FRAC_1_SQRT_2;

use crate::physics::waves::lanes::Pack;

const FRAC_1_SQRT_3: f64 = 0.577_350_269_189_625_8;
const FRAC_1_SQRT_6: f64 = FRAC_1_SQRT_2 * FRAC_1_SQRT_3;

/// One value for each phase or mode, of each operation.
pub type Three = [Pack; 3];
pub type Matrix = [[f64; 3]; 3];

/// For each mode, the index of its sequence: zero or positive.
pub const SEQUENCES: [usize; 3] = [0, 1, 1];

#[inline(always)]
pub fn to_modes([a, b, c]: Three) -> Three {
    [(a + b + c) * FRAC_1_SQRT_3, (a + a - b - c) * FRAC_1_SQRT_6, (b - c) * FRAC_1_SQRT_2]
}

#[inline(always)]
pub fn to_phases([ground, alpha, beta]: Three) -> Three {
    let (ground, alpha, beta) =
        (ground * FRAC_1_SQRT_3, alpha * FRAC_1_SQRT_6, beta * FRAC_1_SQRT_2);
    [ground + alpha + alpha, ground - alpha + beta, ground - alpha - beta]
}

/// The matrix between the phases that has these values in the modes.
pub fn between_phases([ground, aerial, _]: [f64; 3]) -> Matrix {
    let mutual = (ground - aerial) / 3.0;
    matrix(|row, column| if row == column { aerial + mutual } else { mutual })
}

pub fn matrix(entry: impl Fn(usize, usize) -> f64) -> Matrix {
    [0, 1, 2].map(|row| [0, 1, 2].map(|column| entry(row, column)))
}

pub fn product(left: &Matrix, right: &Matrix) -> Matrix {
    matrix(|row, column| (0..3).map(|at| left[row][at] * right[at][column]).sum())
}
