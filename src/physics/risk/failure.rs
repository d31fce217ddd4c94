//! The chance that a crest makes insulation fail (Bergin and de Metz Noblat, eq. 1 and 10).

use super::input::Equipment;

/// The law starts this part of U50 below it, and reaches 99.99 % this part above.
const BELOW: f64 = 0.12;
const ABOVE: f64 = 0.091;
const SHAPE: f64 = 4.83;
/// The chance of flashover at the BIL of insulation that recovers.
const CHANCE_AT_BIL: f64 = 0.1;

#[derive(Clone, Copy, Debug)]
pub struct Strength {
    /// The crest with an even chance of failure: the BIL itself, where there is no recovery.
    pub u50_kv: f64,
    recovers: bool,
}

impl Strength {
    pub fn of(item: &Equipment) -> Self {
        let bil_per_u50 =
            1.0 + BELOW * (((1.0 - CHANCE_AT_BIL).ln() / 0.5_f64.ln()).powf(1.0 / SHAPE) - 1.0);
        Self {
            u50_kv: item.bil_kv / if item.recovers { bil_per_u50 } else { 1.0 },
            recovers: item.recovers,
        }
    }

    /// Eq. 1, whose power is misprinted as a product.
    pub fn chance(self, crest_kv: f64) -> f64 {
        match 1.0 + (crest_kv / self.u50_kv - 1.0) / BELOW {
            _ if !self.recovers => f64::from(crest_kv > self.u50_kv),
            reach if reach > 0.0 => 1.0 - 0.5_f64.powf(reach.powf(SHAPE)),
            _ => 0.0,
        }
    }

    /// The least and the greatest chance between two crests, where an island may reach beyond
    /// them by Δ times the law's halves (eq. 10).
    pub fn chances_around(self, [one_kv, other_kv]: [f64; 2], delta: f64) -> (f64, f64) {
        let (lowest_kv, highest_kv) = (
            one_kv.min(other_kv) - delta * ABOVE * self.u50_kv,
            one_kv.max(other_kv) + delta * BELOW * self.u50_kv,
        );
        (self.chance(lowest_kv), self.chance(highest_kv))
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_abs_diff_eq;

    use super::*;

    #[test]
    fn the_law_has_the_papers_points() {
        let strength = Strength::of(&Equipment {
            name: String::new(),
            nodes: Vec::new(),
            bil_kv: 1550.0,
            recovers: true,
        });
        // Its Tab. 1 gives a Uinf of 1419 kV for this BIL.
        assert_abs_diff_eq!(0.88 * strength.u50_kv, 1419.0, epsilon = 0.5);
        let chances = [0.88, 1.0, 1.091].map(|part| strength.chance(part * strength.u50_kv));
        assert_abs_diff_eq!(chances[..], [0.0, 0.5, 0.9999], epsilon = 1e-4);
    }
}
