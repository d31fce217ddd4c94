//! The string by each rule of contamination.

use crate::physics::contamination::{Site, Strings};
use crate::report::{Report, Worksheet};

pub fn add(site: &Site, found: &Strings, report: &mut Report) {
    let sheet = &mut Worksheet::default();
    sheet.given([
        ("highest system voltage", "Um", site.max_voltage_kv, "kV"),
        ("overvoltage", "k", found.overvoltage_pu, "pu"),
        ("elevation", "A", site.elevation_m, "m"),
        ("a disc's length", "d", site.disc_length_mm, "mm"),
        ("its leakage", "dl", site.disc_leakage_mm, "mm"),
        ("IEC or given creepage", "ci", found.iec.creepage_mm_per_kv, "mm/kV"),
    ]);
    sheet.steps(
        "Design voltage | U = k × Um / √(3)          | kV | 1313.2, 6.1.2
         Thin air       | Ka = exp(A / 14000)        |    | 1313.2 eq. 8
         Discs, IEC     | ni = ci × U × Ka / dl      |    | 1313.2 Table 7",
    );
    sheet.gives(found.iec.unrounded_discs);
    if let Some((esdd, kv_per_m)) = found.esdd_mg_per_cm2.zip(found.withstand_kv_per_m) {
        sheet.given([
            ("salt deposit", "C", esdd, "mg/cm²"),
            ("withstand at that deposit", "W", kv_per_m, "kV/m"),
        ]);
        for (step, need) in [
            ("Discs, IEEE | n = 1000 × U × Ka / (W × d) | | 1313.2 Table 5", found.ieee),
            ("Salt fog | ns = 70.9 × C^0.224 × U × Ka / dl | | 1313.2 eq. 5", found.salt_fog),
            ("Kieselguhr | nk = 84.4 × C^0.387 × U × Ka / dl | | 1313.2 eq. 6", found.kieselguhr),
            ("Fog | nf = 71.4 × C^0.246 × U × Ka / dl | | 1313.2 eq. 7", found.fog_withstand),
        ] {
            sheet.steps(step).gives(need.map_or(0.0, |need| need.unrounded_discs));
        }
    }
    if let Some(switching) = found.switching {
        sheet.given([("discs under a switching surge", "N", switching.discs as f64, "")]).steps(
            "Impulse ratio       | r = min(3, max(2, 3 − ln(C / 0.06) / ln(0.4 / 0.06))) | | 1313.2, 6.1.8
             Crest that it holds | Vs = r × √(2) × W × N × d / (1000 × Ka) | kV | 1313.2, 6.1.8",
        );
        sheet.gives(switching.strength_kv);
    }
    sheet.add_to(report, "the discs");
}
