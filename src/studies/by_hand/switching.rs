//! The strength of a tower's window and of a station's gaps under switching surges.

use crate::physics::switching::line::{Flashovers, StringShape, SwitchedLine, Window};
use crate::physics::switching::station::{Insulation, SwitchedStation};
use crate::report::{Report, Worksheet};

/// From the gap's length S, its factor kg and the air's density δ.
const GAP: &str = "
    CFO at sea level | C0 = kg × 3400 / (1 + 8 / S)        | kV | 1313.2 eq. 11
    Gradient         | G = C0 / (500 × S)                  |    | 1313.2 eq. 16
    Power of δ       | m = max(0, 1.25 × G × (G − 0.2))    |    | 1313.2 eq. 16
    CFO on site      | CFO = C0 × δ^m                      | kV | 1313.2 eq. 14";

pub fn add_line(line: &SwitchedLine, found: &Flashovers, report: &mut Report) {
    let sheet = &mut Worksheet::default();
    let own = found.tower.as_ref().map(|tower| ("as built", tower.strike_m, tower.cfo_kv));
    let target = found.target.strike_m.map(|m| ("for the target", m, found.target.cfo_kv));
    for (which, strike_m, cfo_kv) in own.into_iter().chain(target) {
        super::air_density(sheet, line.elevation_m);
        sheet.given([
            ("strike distance", "S", strike_m, "m"),
            ("stress", "E2", found.stress.e2_kv, "kV"),
            ("strength's deviation over its CFO", "σ", line.sigma_per_cfo, ""),
        ]);
        match &line.tower {
            Some(window) => gap_factor(sheet, window),
            None => _ = sheet.given([("a lattice tower's gap factor", "kg", 1.2, "")]),
        }
        sheet.steps(GAP).gives(cfo_kv);
        sheet.steps("V3 over E2 | v = CFO × (1 − 3 × σ) / E2 | | 1313.2 eq. 10");
        sheet.add_to(report, &format!("the window {which}"));
    }
}

fn gap_factor(sheet: &mut Worksheet, window: &Window) {
    match window.gap_factor {
        Some(factor) => sheet.given([("gap factor", "kg", factor, "")]),
        None => {
            sheet.given([
                ("conductor's height", "h", window.conductor_height_m.unwrap_or_default(), "m"),
                ("tower's width", "W", window.width_m.unwrap_or_default(), "m"),
            ]);
            sheet.steps(
                "Gap factor | kg = 1.25 + 0.005 × (h / S − 6) + 0.25 × (exp(−8 × W / S) − 0.2) | | 1313.2 eq. 12",
            )
        }
    };
    let is_outer = window.outer_phase || window.string == StringShape::I;
    for (applies, step) in [
        (is_outer, "Outer phase or I-string | kg = 1.08 × kg | | 1313.2, 6.2.1.3"),
        (window.wet, "Wet | kg = 0.96 × kg | | 1313.2, 6.2.1.3"),
        (window.long_front, "Long front | kg = 1.1 × kg | | 1313.2, 6.2.1.3"),
    ] {
        sheet.steps(if applies { step } else { "" });
    }
}

pub fn add_station(station: &SwitchedStation, found: &Insulation, report: &mut Report) {
    let (sheet, ground) = (&mut Worksheet::default(), &found.phase_ground);
    sheet.given([
        ("stress", "E2", found.e2_kv, "kV"),
        ("V3/E2 for the rate", "v", ground.v3_per_e2, ""),
        ("strength's deviation over its CFO", "σ", station.sigma_per_cfo, ""),
    ]);
    sheet.steps("CFO needed on site | Cn = v × E2 / (1 − 3 × σ) | kV | 1313.2 eq. 10");
    sheet.gives(ground.cfo_kv);
    if let Some((clearance_m, bsl_kv)) = ground.clearance_m.zip(ground.bsl_kv) {
        super::air_density(sheet, station.elevation_m);
        sheet.given([
            ("gap factor", "kg", station.gap_factor, ""),
            ("the clearance at which CFO is Cn", "S", clearance_m, "m"),
        ]);
        sheet.steps(GAP).gives(ground.cfo_kv);
        sheet.steps("Required | BSL = C0 × (1 − 1.28 × σ) | kV | 1313.2, 6.2.3").gives(bsl_kv);
    }
    if let Some((arrester_kv, bsl_kv)) = station.arrester_kv.zip(found.internal_bsl_kv) {
        sheet.given([("arrester's discharge voltage", "Ed", arrester_kv, "kV")]);
        sheet.steps("Internal insulation | BSLi = 1.15 × Ed | kV | 1313.2, 6.2.3").gives(bsl_kv);
    }
    sheet.add_to(report, "the insulation to ground");
}
