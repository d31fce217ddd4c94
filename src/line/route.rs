//! A line tower by tower (IEEE 1243, 7.1).

use super::input::Line;

/// What differs at one tower from the line's typical one.
#[derive(Clone, Copy, Debug, Default)]
pub struct Site {
    pub footing_ohm: f64,
    /// The length of line that this tower stands for.
    pub span_m: Option<f64>,
    pub height_m: Option<f64>,
    pub slope_deg: Option<f64>,
    pub flash_density_per_km2_yr: Option<f64>,
    pub insulation_m: Option<f64>,
    pub soil_resistivity_ohm_m: Option<f64>,
}

impl Line {
    /// The line as it is at one tower. A taller tower carries all its conductors up with it.
    pub fn at(&self, site: &Site) -> Self {
        let mut line = Self {
            footing_ohm: vec![site.footing_ohm],
            footing_weights: Vec::new(),
            ..self.clone()
        };
        let rise_m = site.height_m.map_or(0.0, |height_m| height_m - self.tower.height_m);
        line.tower.height_m += rise_m;
        for phase in &mut line.phases {
            phase.height_m += rise_m;
            phase.insulation_m = site.insulation_m.unwrap_or(phase.insulation_m);
        }
        line.shield
            .wires
            .iter_mut()
            .filter(|wire| wire.is_bonded())
            .for_each(|wire| wire.height_m += rise_m);
        if site.flash_density_per_km2_yr.is_some() {
            (line.thunder_days, line.thunder_hours) = (None, None);
            line.flash_density_per_km2_yr = site.flash_density_per_km2_yr;
        }
        line.span_m = site.span_m.unwrap_or(self.span_m);
        line.ground_slope_deg = site.slope_deg.or(self.ground_slope_deg);
        line.soil_resistivity_ohm_m = site.soil_resistivity_ohm_m.or(self.soil_resistivity_ohm_m);
        line.target_shielding_failure_per_100km_yr = None;
        line
    }
}

/// Flashovers a year on a stretch of line.
pub fn flashovers_per_yr(rate_per_100km_yr: f64, length_m: f64) -> f64 {
    rate_per_100km_yr * length_m / 100_000.0
}

/// The fewest towers whose savings add up to what is needed, the best first; where none do, all
/// that save anything. Each tower's saving is its own, so the largest first is the fewest.
pub fn fewest_to_improve(savings_per_yr: &[f64], needed_per_yr: f64) -> Vec<usize> {
    let mut towers: Vec<usize> =
        (0..savings_per_yr.len()).filter(|&tower| savings_per_yr[tower] > 0.0).collect();
    towers.sort_by(|&a, &b| savings_per_yr[b].total_cmp(&savings_per_yr[a]));
    let mut saved_per_yr = 0.0;
    towers.retain(|&tower| {
        let wanted = saved_per_yr < needed_per_yr;
        saved_per_yr += savings_per_yr[tower];
        wanted
    });
    towers
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_largest_savings_come_first() {
        let fewest = |needed| super::fewest_to_improve(&[1.0, 0.0, 5.0, 3.0], needed);
        assert_eq!([0.0, 5.0, 5.1, 20.0].map(fewest), [vec![], vec![2], vec![2, 3], vec![2, 3, 0]]);
    }
}
