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

/// Chances or rates of failure: of anything, and then of each piece of equipment.
#[derive(Clone, Debug)]
pub struct Failures(pub Vec<f64>);

impl Failures {
    /// The pieces of equipment fail independently.
    pub fn of(crests_kv: &[f64], strengths: &[Strength]) -> Self {
        let each =
            crests_kv.iter().zip(strengths).map(|(&crest_kv, strength)| strength.chance(crest_kv));
        let mut chances: Vec<f64> = std::iter::once(0.0).chain(each).collect();
        chances[0] = 1.0 - chances[1..].iter().map(|chance| 1.0 - chance).product::<f64>();
        Self(chances)
    }

    pub fn any(&self) -> f64 {
        self.0[0]
    }

    pub fn of_item(&self, item: usize) -> f64 {
        self.0[item + 1]
    }

    pub fn add(&mut self, other: &Self, weight: f64) {
        self.0.iter_mut().zip(&other.0).for_each(|(own, other)| *own += weight * other);
    }

    pub fn with(&self, other: &Self, each: impl Fn(f64, f64) -> f64) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(&own, &other)| each(own, other)).collect())
    }

    pub fn scaled(&self, factor: f64) -> Self {
        self.with(self, |own, _| factor * own)
    }
}

/// Rates from a sample, with the square of their error at 95 %.
#[derive(Clone, Debug)]
pub struct Estimate {
    pub per_yr: Failures,
    pub error_squared: Failures,
}

impl Estimate {
    pub fn none(like: &Failures) -> Self {
        Self { per_yr: like.scaled(0.0), error_squared: like.scaled(0.0) }
    }

    pub fn plus(mut self, other: &Self) -> Self {
        self.per_yr.add(&other.per_yr, 1.0);
        self.error_squared.add(&other.error_squared, 1.0);
        self
    }

    /// With a further error of this part. The bounds lie at one factor each way, as the sample of a
    /// rare failure is skewed.
    pub fn bounded(&self, bias: f64) -> Bounded {
        let factors = self.error_squared.with(&self.per_yr, |square, per_yr| {
            if per_yr > 0.0 { (square.sqrt() / per_yr).exp() + bias } else { 1.0 }
        });
        Bounded {
            per_yr: self.per_yr.clone(),
            least_per_yr: self.per_yr.with(&factors, |a, b| a / b),
            most_per_yr: self.per_yr.with(&factors, |a, b| a * b),
        }
    }
}

/// Rates with their intervals.
#[derive(Clone, Debug)]
pub struct Bounded {
    pub per_yr: Failures,
    pub least_per_yr: Failures,
    pub most_per_yr: Failures,
}

impl Bounded {
    pub fn around(per_yr: &Failures, bias: f64) -> Self {
        Estimate { per_yr: per_yr.clone(), error_squared: per_yr.scaled(0.0) }.bounded(bias)
    }

    pub fn holds(&self, any_per_yr: f64) -> bool {
        (self.least_per_yr.any()..=self.most_per_yr.any()).contains(&any_per_yr)
    }

    pub fn plus(&self, other: &Self) -> Self {
        let sum = |of: fn(&Self) -> &Failures| of(self).with(of(other), |a, b| a + b);
        Self {
            per_yr: sum(|one| &one.per_yr),
            least_per_yr: sum(|one| &one.least_per_yr),
            most_per_yr: sum(|one| &one.most_per_yr),
        }
    }

    pub fn reaching_over(self, other: &Self) -> Self {
        Self {
            least_per_yr: self.least_per_yr.with(&other.least_per_yr, f64::min),
            most_per_yr: self.most_per_yr.with(&other.most_per_yr, f64::max),
            ..self
        }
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
