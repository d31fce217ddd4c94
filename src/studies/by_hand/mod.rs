//! The closed methods' steps as formulas, for the case that governs each result.

pub mod contamination;
pub mod grounding;
pub mod line;
pub mod station;
pub mod switching;

use crate::physics::induced::{DistributionLine, Flashovers, STROKES_KA};
use crate::physics::selection::line::LineNeeds;
use crate::report::{RATE, Report, Worksheet};

fn air_density(sheet: &mut Worksheet, elevation_m: f64) {
    sheet.given([("elevation", "A", elevation_m, "m")]);
    sheet.steps("Relative air density | δ = exp(−A / 8600) | | 1313.2 eq. 15");
}

fn flash_density(sheet: &mut Worksheet, thunder_days: Option<f64>, density_per_km2_yr: f64) {
    match thunder_days {
        Some(days) => sheet
            .given([("thunder days", "Td", days, "")])
            .steps("Ground flash density | Ng = 0.04 × Td^1.25 | per km²·yr | 1243 eq. 2"),
        None => sheet.given([("ground flash density", "Ng", density_per_km2_yr, "per km²·yr")]),
    };
}

pub fn induced(line: &DistributionLine, found: &Flashovers, report: &mut Report) {
    let sheet = &mut Worksheet::default();
    flash_density(sheet, line.thunder_days, line.flash_density_per_km2_yr.unwrap_or_default());
    sheet.given([
        ("height", "h", line.height_m, "m"),
        ("width", "b", line.width_m, "m"),
        ("the line's insulation", "CFO", line.cfo_kv, "kV"),
        ("surge impedance", "Z", line.impedance_ohm, "Ω"),
        ("median stroke", "I50", STROKES_KA.median, "kA"),
        ("deviation of its logarithm", "σ", STROKES_KA.log_deviation, ""),
        ("induced flashovers, by the integral", "Fi", found.flashovers_per_100km_yr.median, RATE),
    ]);
    if let Some(least_ka) = found.minimum_current_ka.median {
        sheet.given([("the stroke at which D and R meet", "Im", least_ka, "kA")]).steps(
            "It induces a flashover within | D = 28 × Im × h / (1.5 × CFO) | m | paper, eq. 7b
             It strikes the line within    | R = 6.2 × h^0.3 × Im^0.455    | m | paper, eq. 6a",
        );
        sheet.gives(line.flashover_distance_m(least_ka));
    }
    sheet.steps(
        "Strokes to the line  | N = Ng × (28 × h^0.6 + b) / 10 | per 100 km·yr | 1243 eq. 1
         Least that flashes   | Ic = 2 × CFO / Z               | kA            | 1243, 5.3
         Direct flashovers    | Fd = N × Φ(ln(I50 / Ic) / σ)   | per 100 km·yr | paper, eq. 2
         With the induced     | F = Fd + Fi                    | per 100 km·yr |",
    );
    sheet.gives(found.total_per_100km_yr).add_to(report, "direct and induced flashovers");
}

pub fn line_string(needs: &LineNeeds, length_m: f64, discs: usize, report: &mut Report) {
    let sheet = &mut Worksheet::default();
    if let Some(need) = &needs.lightning
        && let Some((cfo_kv, length_m)) = need.cfo_kv.zip(need.stated_length_m())
    {
        air_density(sheet, need.elevation_m.unwrap_or_default());
        sheet.given([("needed for lightning", "CFO", cfo_kv, "kV")]);
        sheet.steps("For lightning | Ll = CFO / (560 × δ) | m | 1313.2, 6.3.1").gives(length_m);
    }
    if let Some(strike_m) = needs.switching.as_ref().and_then(|need| need.strike_m) {
        sheet.given([("strike distance", "S", strike_m, "m")]);
        sheet.steps("For switching surges | Ls = 1.05 × S | m | 1313.2, 6.2.1.3");
    }
    sheet
        .given([("largest need", "L", length_m, "m"), ("a disc", "d", needs.disc_length_mm, "mm")]);
    sheet.steps("Discs | n = ceil(1000 × L / d) | | 1313.2, 7.1").gives(discs as f64);
    sheet.add_to(report, "the string");
}

#[cfg(test)]
mod tests;
