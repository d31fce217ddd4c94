//! The modern methods: the shielding integral, and backflash without cuts.

mod backflash;
mod cigre;
mod envelope;
mod shielding;
mod target_angle;

pub use cigre::{USUAL_POWER_FREQUENCY_FACTOR, front_us};
pub use envelope::Envelope;

use super::input::{Line, Method};
use super::result::{Exposure, ModernFigures, Performance};
use super::totals::{Backflash, add_up};
use crate::base::error::Result;

pub fn evaluate(line: &Line) -> Result<Performance> {
    let exposures = shielding::exposures(line, &Envelope::of(line))?;
    let backflash = match line.method {
        _ if line.collecting_wires().next().is_none() => Backflash::default(),
        Method::Cigre | Method::CigreFull => cigre::of_footings(line)?,
        _ => backflash::of_footings(line)?,
    };
    let by_phase: Vec<f64> = exposures.iter().map(Exposure::flashovers_per_100km_yr).collect();
    let mut performance = add_up(line, line.wire_flashes_per_100km_yr(), backflash, &by_phase);
    let quenched =
        performance.phases.iter().zip(&line.phases).filter(|(_, phase)| phase.quenches_arc());
    let quenched: f64 = quenched.map(|(rates, _)| rates.total_per_100km_yr).sum();
    let target = line.target_shielding_failure_per_100km_yr;
    let sum = |rate: fn(&Exposure) -> f64| exposures.iter().map(rate).sum();
    performance.modern = Some(ModernFigures {
        first_stroke_shielding_failure_per_100km_yr: sum(|phase| phase.first_stroke_per_100km_yr),
        strokes_to_phases_per_100km_yr: sum(|phase| phase.strokes_per_100km_yr),
        sustained_per_100km_yr: (performance.total_per_100km_yr - quenched).max(0.0),
        target: target.map(|target| target_angle::for_rate(line, target)).transpose()?,
        exposures,
    });
    Ok(performance)
}

impl Line {
    /// Whether stroke current lowers the footing resistance in this line's method.
    pub fn ionises_soil(&self) -> bool {
        let usually = self.method.is_cigre() || self.soil_resistivity_ohm_m.is_some();
        self.soil_ionisation.unwrap_or(usually)
    }

    /// The impulse resistance at the stroke that just flashes over: `critical_ka` gives that
    /// stroke for a resistance, and the two are iterated until they agree (IEEE 1313.2, 6.3.1.2).
    fn settled_footing_ohm(
        &self,
        low_current_ohm: f64,
        shield_ohm: f64,
        critical_ka: impl Fn(f64) -> f64,
    ) -> f64 {
        if !self.ionises_soil() || low_current_ohm == 0.0 {
            return low_current_ohm;
        }
        let soil = crate::physics::grounding::Ionisation::new(
            low_current_ohm,
            self.soil_resistivity_ohm_m,
        );
        let mut impulse_ohm = low_current_ohm;
        for _ in 0..200 {
            let into_footing = shield_ohm / (shield_ohm + 2.0 * impulse_ohm);
            let next_ohm = soil.impulse_ohm(critical_ka(impulse_ohm) * into_footing);
            let settled = (next_ohm - impulse_ohm).abs() <= 1e-7 * impulse_ohm;
            impulse_ohm = next_ohm;
            if settled {
                break;
            }
        }
        impulse_ohm
    }
}
