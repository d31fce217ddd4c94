//! A line's series loss as a passive network: R + Σ R_k s/(s + p_k).

use std::f64::consts::TAU;

use num_complex::Complex64;

use crate::base::math::spaced;

pub const POLES: usize = 8;
const POLES_HZ: (f64, f64) = (10.0, 1e5);
const SAMPLES: usize = 34;
const SAMPLES_HZ: (f64, f64) = (10.0, 2e4);
const SWEEPS: usize = 500;

/// A resistance in parallel with an inductance.
#[derive(Clone, Copy, Debug)]
pub struct Term {
    pub pole_per_s: f64,
    pub ohm_per_km: f64,
}

#[derive(Clone, Debug)]
pub struct Loss {
    pub ohm_per_km: f64,
    pub terms: Vec<Term>,
}

fn evenly_in_log((from, to): (f64, f64), count: usize) -> impl Iterator<Item = f64> {
    spaced(from.ln(), to.ln(), count).map(f64::exp)
}

fn high_pass(pole_per_s: f64, frequency_hz: f64) -> Complex64 {
    let s = Complex64::new(0.0, TAU * frequency_hz);
    s / (s + pole_per_s)
}

impl Loss {
    pub fn constant(ohm_per_km: f64) -> Self {
        Self { ohm_per_km, terms: Vec::new() }
    }

    /// By least squares of the relative error from a function of the frequency in Hz. No
    /// resistance may be negative, or the line could give out energy.
    pub fn fitted(wanted_ohm_per_km: impl Fn(f64) -> Complex64) -> Self {
        // The plain resistance is the term whose pole is at 0.
        let poles_per_s: Vec<f64> =
            [0.0].into_iter().chain(evenly_in_log(POLES_HZ, POLES).map(|hz| TAU * hz)).collect();
        let (mut normal, mut right) = ([[0.0; POLES + 1]; POLES + 1], [0.0; POLES + 1]);
        for hz in evenly_in_log(SAMPLES_HZ, SAMPLES) {
            let wanted = wanted_ohm_per_km(hz);
            let shares: Vec<_> =
                poles_per_s.iter().map(|&pole| high_pass(pole, hz) / wanted).collect();
            for ((row, right), share) in normal.iter_mut().zip(&mut right).zip(&shares) {
                *right += share.re;
                row.iter_mut()
                    .zip(&shares)
                    .for_each(|(sum, other)| *sum += (share.conj() * other).re);
            }
        }
        // Gauss and Seidel's sweeps, each unknown held at 0 or above.
        let mut found = [0.0; POLES + 1];
        for at in (0..SWEEPS).flat_map(|_| 0..=POLES) {
            let given: f64 = normal[at].iter().zip(found).map(|(weight, ohm)| weight * ohm).sum();
            found[at] = (found[at] + (right[at] - given) / normal[at][at]).max(0.0);
        }
        let terms = poles_per_s.into_iter().zip(found).skip(1).filter(|term| term.1 > 0.0);
        Self {
            ohm_per_km: found[0],
            terms: terms.map(|(pole_per_s, ohm_per_km)| Term { pole_per_s, ohm_per_km }).collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_skin_effect_is_fitted_within_a_few_per_cent() {
        let skin = |hz: f64| Complex64::new(1.0, hz / 50.0).sqrt();
        let loss = Loss::fitted(skin);
        assert!(loss.ohm_per_km > 0.0 && loss.terms.iter().all(|term| term.ohm_per_km > 0.0));
        for hz in [17.0, 60.0, 333.0, 1500.0, 9000.0] {
            let each = |term: &Term| term.ohm_per_km * high_pass(term.pole_per_s, hz);
            let fitted = loss.terms.iter().map(each).sum::<Complex64>() + loss.ohm_per_km;
            assert!((fitted / skin(hz) - 1.0).norm() < 0.02, "{hz} Hz");
        }
    }
}
