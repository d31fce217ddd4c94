//! Flashovers of an unshielded distribution line from nearby strokes (Mikropoulos and Tsovilis).

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::base::math::root;
use crate::base::notes::Notes;
use crate::physics::levels::usual::doubt;
use crate::physics::lightning::{
    LogNormal, attractive_width_m, density_from_thunder_days_per_km2_yr,
};

/// Their eq. 2.
pub const STROKES_KA: LogNormal = LogNormal { median: 30.1, log_deviation: 0.76 };
pub const LARGEST_STROKE_KA: f64 = 200.0;
/// The standard deviations of the interception radius that bound 95 % of the cases.
const BOUND_DEVIATIONS: f64 = 1.96;

/// An unshielded line without a neutral, over ideal ground.
#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
#[schemars(extend("x-quick" = true))]
pub struct DistributionLine {
    /// Height of the top conductor.
    #[schemars(range(min = 2, max = 50))]
    #[schemars(extend("x-label" = "Conductor height"))]
    pub height_m: f64,
    /// Lightning impulse CFO of the line's insulation.
    #[schemars(range(min = 10, max = 2000))]
    pub cfo_kv: f64,
    /// Ground flash density.
    #[schemars(range(min = 0, max = 200), extend("x-one-of" = "lightning"))]
    #[schemars(extend("x-label" = "Ground flash density"))]
    pub flash_density_per_km2_yr: Option<f64>,
    /// Days with thunder in a year, in place of the flash density.
    #[schemars(range(min = 0, max = 366), extend("x-one-of" = "lightning"))]
    pub thunder_days: Option<f64>,
    /// Distance between the outer conductors, for direct strokes.
    #[schemars(range(min = 0, max = 50), extend("default" = 0))]
    #[schemars(extend("x-label" = "Width of the line", "x-rare" = true))]
    pub width_m: f64,
    /// Surge impedance of a conductor, for direct strokes.
    #[schemars(range(min = 100, max = 1000), extend("default" = 450))]
    #[schemars(extend("x-label" = "Surge impedance", "x-rare" = true))]
    pub impedance_ohm: f64,
}

/// By the chance that the line intercepts a stroke: 97.5 %, 50 % and 2.5 %.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Band<T> {
    pub high: T,
    pub median: T,
    pub low: T,
}

#[derive(Clone, Debug, Serialize)]
pub struct Flashovers {
    /// Induced ones only.
    pub flashovers_per_100km_yr: Band<f64>,
    /// The least stroke that induces a flashover without striking the line, for each of those.
    pub minimum_current_ka: Band<Option<f64>>,
    pub direct_strokes_per_100km_yr: f64,
    pub direct_flashovers_per_100km_yr: f64,
    /// Direct, and the median of the induced.
    pub total_per_100km_yr: f64,
}

pub const DEVIATIONS: Band<f64> =
    Band { high: -BOUND_DEVIATIONS, median: 0.0, low: BOUND_DEVIATIONS };

impl<T> Band<T> {
    fn map<U>(self, each: impl Fn(T) -> U) -> Band<U> {
        Band { high: each(self.high), median: each(self.median), low: each(self.low) }
    }
}

impl DistributionLine {
    /// Within this distance a stroke induces a flashover (their eq. 7b).
    pub fn flashover_distance_m(&self, current_ka: f64) -> f64 {
        28.0 * current_ka * self.height_m / (1.5 * self.cfo_kv)
    }

    /// Within this distance the line takes the stroke itself (their eq. 6a and 6b).
    pub fn interception_m(&self, current_ka: f64, deviations: f64) -> f64 {
        let spread = 0.135 * self.height_m.powf(-0.43) * current_ka.powf(0.28);
        6.2 * self.height_m.powf(0.3)
            * current_ka.powf(0.455)
            * (1.0 + deviations * spread).max(0.0)
    }
}

pub fn flashovers(line: &DistributionLine, notes: &mut Notes) -> Flashovers {
    let density = line
        .thunder_days
        .map(density_from_thunder_days_per_km2_yr)
        .or(line.flash_density_per_km2_yr)
        .unwrap_or_default();
    let width_m = |ka: f64, deviations: f64| {
        line.flashover_distance_m(ka) - line.interception_m(ka, deviations)
    };
    let minimum_ka = |deviations: f64| {
        root(-12.0, 25.0, |log_ka| width_m(log_ka.exp(), deviations) / log_ka.exp()).map(f64::exp)
    };
    // Their eq. 1, for both sides of the line.
    let induced = DEVIATIONS.map(|deviations| {
        let from_ka = minimum_ka(deviations).unwrap_or(LARGEST_STROKE_KA);
        0.2 * density
            * STROKES_KA
                .mean_between(from_ka, LARGEST_STROKE_KA, |ka| width_m(ka, deviations).max(0.0))
    });
    // IEEE 1243 eq. 1, and 5.3 for the current that flashes a struck conductor over.
    let direct_strokes = density * (attractive_width_m(line.height_m) + line.width_m) / 10.0;
    let direct_flashovers =
        direct_strokes * STROKES_KA.exceeds(2.0 * line.cfo_kv / line.impedance_ohm);
    notes.on_source(
        "The paper's Table 2 does not follow from its equations: for 8 m, 165 kV and 4 flashes per km²·yr it prints \
         6.29, 1.26 and 0, where they give 4.01, 0.514 and 0. This result follows the equations.",
    );
    notes.add("The method assumes negative strokes up to 200 kA, ideal ground and no neutral; soil of finite conductivity raises induced voltages.");
    if line.height_m > 15.0 {
        notes.warn("The paper's relations are stated for heights up to 15 m; this line is higher. Is height_m in feet?");
    }
    doubt(
        notes,
        [
            ("height_m", Some(line.height_m), (4.0, 30.0)),
            ("cfo_kv", Some(line.cfo_kv), (50.0, 800.0)),
            ("flash_density_per_km2_yr", line.flash_density_per_km2_yr, (0.05, 30.0)),
            ("thunder_days", line.thunder_days, (2.0, 200.0)),
            ("width_m", Some(line.width_m), (0.0, 6.0)),
            ("impedance_ohm", Some(line.impedance_ohm), (250.0, 650.0)),
        ],
    );
    Flashovers {
        flashovers_per_100km_yr: induced,
        minimum_current_ka: DEVIATIONS.map(minimum_ka),
        direct_strokes_per_100km_yr: direct_strokes,
        direct_flashovers_per_100km_yr: direct_flashovers,
        total_per_100km_yr: direct_flashovers + induced.median,
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;

    #[test]
    fn minimum_currents_follow_the_papers_closed_forms() {
        for (height_m, cfo_kv) in
            [(6.0, 100.0), (8.0, 165.0), (10.0, 200.0), (12.0, 150.0), (15.0, 300.0)]
        {
            let line = DistributionLine {
                height_m,
                cfo_kv,
                flash_density_per_km2_yr: Some(1.0),
                thunder_days: None,
                width_m: 0.0,
                impedance_ohm: 450.0,
            };
            let least_ka =
                flashovers(&line, &mut Notes::default()).minimum_current_ka.map(Option::unwrap);
            // Their eq. 8a and 8b.
            assert_relative_eq!(
                least_ka.median,
                (cfo_kv / (3.0 * height_m.powf(0.7))).powf(1.0 / 0.545),
                max_relative = 0.01
            );
            let ratio = 0.067 * cfo_kv * height_m.powf(-1.28) + 1.67 * height_m.powf(-0.12);
            assert_relative_eq!(least_ka.median / least_ka.high, ratio, max_relative = 0.01);
            assert_relative_eq!(least_ka.low / least_ka.median, ratio, max_relative = 0.01);
        }
    }
}
