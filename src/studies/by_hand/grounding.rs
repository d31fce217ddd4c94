//! A footing's resistance, at low current and under a stroke.

use crate::physics::grounding::{Electrode, Footing, Resistance};
use crate::report::{Report, Worksheet};

pub fn add(footing: &Footing, found: &Resistance, report: &mut Report) {
    let sheet = &mut Worksheet::default();
    let length = ("length", "L", footing.length_m, "m");
    let radius = ("radius", "r", footing.diameter_mm / 2000.0, "m");
    sheet.given([("soil", "ρ", footing.soil_resistivity_ohm_m, "Ω·m")]);
    match footing.electrode {
        Electrode::Rod => sheet
            .given([length, radius])
            .steps("A rod | R = ρ / (2 × π × L) × ln(2 × L / r) | Ω | 1243 eq. 21"),
        Electrode::Counterpoise => sheet
            .given([length, radius, ("depth", "d", footing.depth_m, "m")])
            .steps("A buried wire | R = ρ / (π × L) × (ln(L / √(r × d)) − 1) | Ω | 1243 eq. 22"),
        Electrode::Hemisphere => {
            sheet.given([length]).steps("A hemisphere | R = ρ / (2 × π × L) | Ω | 1243 eq. 23")
        }
        Electrode::Any => sheet
            .given([length, ("area", "A", footing.area_m2.unwrap_or_default(), "m²")])
            .steps("Any shape | R = ρ / (2 × π × L) × (1 + ln(2 × π × L^2 / A)) | Ω | 1243 eq. 24"),
        Electrode::Rods | Electrode::Radials => {
            sheet.given([("resistance by segments", "R", found.resistance_ohm, "Ω")])
        }
    };
    sheet.gives(found.resistance_ohm);
    sheet.given([("current", "I", footing.current_ka, "kA"), ("lead", "l", footing.lead_m, "m")]);
    sheet.steps(
        "Soil ionises from  | Ig = 400 × ρ / (2 × π × R^2)     | kA | 1313.2 eq. 31 and 32
         Impulse resistance | Ri = R / √(1 + I / Ig) + 0.5 × l | Ω  | 1313.2 eq. 31 and 32",
    );
    sheet.gives(found.impulse_ohm).add_to(report, "the resistance");
}
