//! An arrester behind a resistance, solved in closed form.

use super::lanes::Lanes;
use crate::physics::arrester::CurvePoint;

/// How far, as a part of the voltage, the first chords of the power law may stray from it.
const CHORD_ERROR: f64 = 3e-4;
/// Below this part of the first point's current, the arrester is taken as open.
const LEAST_CURRENT: f64 = 1e-5;

/// The current as a sum of ramps in the open-circuit voltage, which needs no branch.
#[derive(Clone, Debug)]
pub struct Clamp {
    /// Where each ramp starts in kV, and its slope in kA per kV.
    ramps: Vec<(f64, f64)>,
}

/// The curve from the voltage at which it starts to conduct. If its first point has a current, it
/// goes on downward as the power law through its two lowest points.
fn from_zero_current(curve: &[CurvePoint]) -> Vec<[f64; 2]> {
    let mut points: Vec<[f64; 2]> = curve.iter().rev().map(|point| point.0).collect();
    if let [.., [second_kv, second_ka], [first_kv, first_ka]] = points[..]
        && first_ka > 0.0
    {
        let exponent = (second_ka / first_ka).ln() / (second_kv / first_kv).ln();
        // The chords lengthen as the current, and with it their effect, dies away.
        let (mut log_current, mut log_step) =
            (0.0, (8.0 * CHORD_ERROR * exponent).sqrt().clamp(0.05, 0.5));
        while log_current > LEAST_CURRENT.ln() {
            log_current -= log_step;
            log_step *= 1.08;
            points.push([first_kv * (log_current / exponent).exp(), first_ka * log_current.exp()]);
        }
        let lowest_kv = first_kv * (log_current / exponent).exp();
        points.push([lowest_kv * (1.0 - 1.0 / exponent).max(0.0), 0.0]);
    }
    points.reverse();
    points
}

impl Clamp {
    /// For a checked curve, fed through this resistance.
    pub fn new(curve: &[CurvePoint], source_ohm: f64) -> Self {
        let (points, mut slope) = (from_zero_current(curve), 0.0);
        let ramps = points.windows(2).map(|pair| {
            let [[low_kv, low_ka], [high_kv, high_ka]] =
                [pair[0], pair[1]].map(|[kv, ka]| [kv + source_ohm * ka, ka]);
            let before = std::mem::replace(&mut slope, (high_ka - low_ka) / (high_kv - low_kv));
            (low_kv, slope - before)
        });
        Self { ramps: ramps.collect() }
    }

    #[inline(always)]
    pub fn current_ka<const N: usize>(&self, open_circuit_kv: Lanes<N>) -> Lanes<N> {
        let (size_kv, mut current_ka) = (open_circuit_kv.abs(), Lanes::ZERO);
        for &(start_kv, slope) in &self.ramps {
            if !size_kv.any_above(Lanes::all(start_kv)) {
                break;
            }
            current_ka += (size_kv - start_kv).max(Lanes::ZERO) * slope;
        }
        current_ka.with_sign_of(open_circuit_kv)
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;

    fn voltage_and_current(curve: &[[f64; 2]], open_circuit_kv: f64) -> (f64, f64) {
        let curve: Vec<CurvePoint> = curve.iter().copied().map(CurvePoint).collect();
        let [current_ka] = Clamp::new(&curve, 200.0).current_ka(Lanes([open_circuit_kv])).0;
        (open_circuit_kv - 200.0 * current_ka, current_ka)
    }

    #[test]
    fn it_is_symmetric_open_below_and_keeps_its_last_slope() {
        let curve = [[400.0, 0.0], [440.0, 10.0]];
        assert_eq!(voltage_and_current(&curve, 399.0), (399.0, 0.0));
        assert_relative_eq!(voltage_and_current(&curve, -4480.0).1, -20.0, max_relative = 1e-12);
    }

    #[test]
    fn below_its_first_point_it_is_a_power_law() {
        let exponent = 2.0_f64.ln() / (464.0_f64 / 444.0).ln();
        for open_circuit_kv in [360.0, 450.0, 700.0, 1300.0] {
            let (voltage_kv, current_ka) =
                voltage_and_current(&[[444.0, 5.0], [464.0, 10.0]], open_circuit_kv);
            assert_relative_eq!(
                voltage_kv,
                444.0 * (current_ka / 5.0).powf(1.0 / exponent),
                max_relative = 3e-3
            );
        }
    }
}
