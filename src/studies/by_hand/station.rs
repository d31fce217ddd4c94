//! A station's transformer and its most stressed equipment, and the MTBF without arresters.

use crate::physics::air::corona_constant_kv_km_per_us;
use crate::physics::station::mtbf::{Reliability, UnprotectedStation};
use crate::physics::station::{
    Case, CaseVoltages, Coordination, Equipment, Insulation, LONG_TAIL_US, Position, Station,
    Surge, Transformer,
};
use crate::report::{RATE, Report, Worksheet};

pub fn add(station: &Station, found: &Coordination, report: &mut Report) {
    let sheet = &mut Worksheet::default();
    let transformer = station.transformer.iter().zip(&found.transformer);
    let equipment = station.equipment.iter().zip(&found.equipment);
    let worst = equipment
        .map(|(item, found)| (item, &found.insulation))
        .max_by(|a, b| a.1.required_bil_kv.total_cmp(&b.1.required_bil_kv));
    for case in found.cases.iter().map(|one| &one.case) {
        let governs = |needed: &Insulation| needed.governing_case == case.name;
        let winding = transformer.clone().find(|(_, found)| governs(&found.winding));
        let worst = worst.filter(|(_, needed)| governs(needed));
        if winding.is_some() || worst.is_some() {
            arrester(sheet, station, case);
            sheet.add_to(report, &format!("the arrester, {}", case.name));
        }
        if let Some((given, found)) = winding {
            transformer_bil(sheet, station, case, given, &found.winding);
            sheet.add_to(report, &format!("the transformer, {}", case.name));
        }
        if let Some((item, needed)) = worst {
            equipment_bil(sheet, station, case, item, needed);
            sheet.add_to(report, &format!("{}, {}", item.name, case.name));
        }
    }
    super::air_density(sheet, station.elevation_m);
    let highest_kv = found.cases.iter().map(CaseVoltages::highest_kv).fold(0.0, f64::max);
    sheet.given([
        ("highest crest", "E", highest_kv, "kV"),
        ("air's strength", "G", station.clearance_kv_per_m, "kV/m"),
    ]);
    sheet.steps("Clearance | c = E / (G × δ) | m | 1313.2, 6.3.3").gives(found.clearance_m);
    sheet.add_to(report, "the clearance");
}

fn arrester(sheet: &mut Worksheet, station: &Station, case: &Case) {
    let found = case.arrester;
    sheet.given([
        ("system voltage", "Un", station.voltage_kv, "kV"),
        ("its opposing part", "kp", station.power_frequency_factor, ""),
        ("line's insulation", "CFO", station.line.cfo_kv.unwrap_or_default(), "kV"),
        ("surge over it", "kc", station.line.crest_factor, ""),
        ("lines in service", "n", case.lines_in_service.into(), ""),
        ("bus impedance", "Z", station.bus_impedance_ohm, "Ω"),
        ("slope of the arrester's curve here", "Ra", found.resistance_ohm, "Ω"),
        ("its intercept", "E0", found.discharge_kv - found.resistance_ohm * found.current_ka, "kV"),
    ]);
    sheet.steps(
        "Opposing voltage | Vpf = kp × √(2 / 3) × Un | kV | 1313.2 eq. 55
         Incoming crest   | E = kc × CFO             | kV | 1313.2, 6.3.2.3",
    );
    sheet.steps(match station.transformer {
        Some(_) => {
            "Current | Ia = 1.6 × max(0, 2 × E / n − E0 − Vpf) / (Z / n + Ra) | kA | 1313.2 eq. 42"
        }
        None => {
            "Current | Ia = max(0, 2 × E / n − E0 − Vpf) / (Z / n + Ra) | kA | 1313.2 eq. 40, 44"
        }
    });
    sheet.gives(found.current_ka).steps(
        "Discharge voltage | Ed = E0 + Ra × Ia | kV | 1313.2, 6.3.3.2
         As a surge        | Ea = Ed + Vpf     | kV | 1313.2 eq. 41",
    );
}

/// The incoming surge's steepness, and the item's place.
fn surge(sheet: &mut Worksheet, station: &Station, surge: Surge, distance_m: f64) {
    let line = &station.line;
    sheet.given([
        ("once in", "T", surge.return_period_yr, "yr"),
        ("backflashes", "BFR", line.backflash_per_100km_yr.unwrap_or_default(), RATE),
        ("span", "s", line.span_m.unwrap_or_default() / 1000.0, "km"),
        ("corona", "Kc", corona_constant_kv_km_per_us(line.bundle.unwrap_or(1)), "kV·km/µs"),
        ("from the arrester's junction", "d", distance_m, "m"),
        ("arrester's lead", "l", station.arrester.lead_m, "m"),
    ]);
    sheet.steps("To the flashover | dm = s × ceil(100 / (T × BFR × s)) | km | 1313.2 eq. 33 to 39");
    match line.initial_steepness_kv_per_us {
        Some(initial) => sheet
            .given([("steepness at the flashover", "S0", initial, "kV/µs")])
            .steps("Steepness | S = 1 / (dm / Kc + 1 / S0) | kV/µs | 1313.2 eq. 33 to 39"),
        None => sheet.steps("Steepness | S = Kc / dm | kV/µs | 1313.2 eq. 33 to 39"),
    };
    sheet.gives(surge.steepness_kv_per_us);
}

fn reflection(sheet: &mut Worksheet, case: &Case) {
    let (a, b) = case.reflection();
    sheet.given([("Table 19's A", "KA", a, ""), ("its B", "KB", b, "")]);
}

fn transformer_bil(
    sheet: &mut Worksheet,
    station: &Station,
    case: &Case,
    given: &Transformer,
    needed: &Insulation,
) {
    surge(sheet, station, case.bus_surge, given.distance_m);
    reflection(sheet, case);
    sheet.given([("capacitance", "C", given.capacitance_nf, "nF")]).steps(
        "Rise on the way | K = S × (d + l) / (300 × Ea)             |    | 1313.2 eq. 43
         Crest to ground | Et = Ea × (1 + KA × K / (K + KB)) − Vpf  | kV | 1313.2 eq. 43",
    );
    sheet.gives(needed.crest_kv).steps(
        "Time to crest | tc = π × √((d + l) / 300 × (Z × C / 1000 + d / 300)) + Ea / S | µs | 1313.2 eq. 51",
    );
    sheet.steps(match case.is_full_wave(station, given.distance_m, given.capacitance_nf) {
        true => "As a full wave, after 3 µs | V = Et | kV | 1313.2 eq. 48",
        false => "As a chopped wave | V = max(Et / 1.1, Ed) | kV | 1313.2 eq. 49",
    });
    sheet.steps(match station.line.tail_time_us().is_some_and(|us| us > LONG_TAIL_US) {
        true => "Required, with a long tail | BIL = 1.15 × max(V, Ed / 0.83) | kV | 1313.2 eq. 50",
        false => "Required | BIL = 1.15 × V | kV | 1313.2 eq. 48 and 49",
    });
    sheet.gives(needed.required_bil_kv);
}

fn equipment_bil(
    sheet: &mut Worksheet,
    station: &Station,
    case: &Case,
    item: &Equipment,
    needed: &Insulation,
) {
    const DOUBLED: &str = "With no transformer's help | E2 = min(Ed + 2 × S × (d + l) / 300, 2 × E − Vpf) | kV | 1313.2 eq. 47";
    const LARGER: &str = "Crest to ground | Eb = max(E1, E2) | kV |";
    surge(sheet, station, case.surge_at(station, item.position, item.distance_m), item.distance_m);
    let has_transformer = station.transformer.is_some();
    let is_doubled_too = match item.position {
        Position::OpenEnd => {
            open_end(sheet, case.is_open_end_near(station, item.distance_m));
            has_transformer
        }
        _ if has_transformer => {
            reflection(sheet, case);
            sheet.steps(
                "Rise in the lead | K = S × l / (300 × Ea) | | 1313.2 eq. 46
                 On the bus | E1 = min(Ea × (1 + KA × K / (K + KB)) + 2 × S × d / 300, E) − Vpf | kV | 1313.2 eq. 46",
            );
            item.position == Position::Line && case.lines_in_service < station.lines
        }
        _ => false,
    };
    let required = match (is_doubled_too, has_transformer || item.position == Position::OpenEnd) {
        (false, true) => "Required | BIL = max(E1 / 1.15, Ed) / δ | kV | 1313.2 eq. 52",
        (false, false) => {
            sheet.steps(DOUBLED);
            "Required | BIL = max(E2 / 1.15, Ed) / δ | kV | 1313.2 eq. 52"
        }
        (true, _) => {
            sheet.steps(DOUBLED).steps(LARGER);
            "Required | BIL = max(Eb / 1.15, Ed) / δ | kV | 1313.2 eq. 52"
        }
    };
    sheet.gives(needed.crest_kv);
    super::air_density(sheet, station.elevation_m);
    sheet.steps(required);
    sheet.gives(needed.required_bil_kv);
}

fn open_end(sheet: &mut Worksheet, is_near: bool) {
    sheet.steps("Rise on the way | K = S × d / (300 × Ea) | | 1313.2 eq. 45").steps(match is_near {
        true => "At the open end | E1 = (1 + 2 × K / n) × Ea − Vpf | kV | 1313.2 eq. 45",
        false => "At the open end | E1 = min(2, 4 × (1 + 2 × K) / (n + 3)) × Ea − Vpf | kV | 1313.2 eq. 45",
    });
}

pub fn add_mtbf(station: &UnprotectedStation, found: &Reliability, report: &mut Report) {
    let sheet = &mut Worksheet::default();
    sheet.given([
        ("lines", "n", station.lines.len() as f64, ""),
        ("equipment", "BIL", station.bil_kv, "kV"),
        ("safety factor", "k", station.safety_factor, ""),
    ]);
    sheet.steps("Tolerable surge | U = n / 2 × BIL / k | kV | paper, 2.3 and 2.4");
    sheet.gives(found.tolerable_surge_kv);
    let lines = station.lines.iter().zip(&found.lines);
    let worst = lines.max_by(|a, b| a.1.backflash_per_yr.total_cmp(&b.1.backflash_per_yr));
    if let Some(((line, share), mtbf_yr)) = worst.zip(found.mtbf_yr) {
        let others_per_yr = found.failures_per_yr - share.backflash_per_yr - share.direct_per_yr;
        sheet.given([
            (
                &format!("{}, until corona brings its surge down to U", share.name),
                "L",
                share.zone_km,
                "km",
            ),
            ("its backflashes", "B", line.backflash_per_100km_yr.unwrap_or_default(), RATE),
            ("direct strokes", "D", line.direct_per_100km_yr.unwrap_or_default(), RATE),
            ("the other lines' surges", "Fo", (others_per_yr * 1e12).round() / 1e12, "per yr"),
        ]);
        sheet.steps(
            "Its dangerous surges | F = (B + D) × L / 100 | per yr | paper, 2.4
             Between failures     | MTBF = 1 / (F + Fo)   | yr     | paper, 2.4",
        );
        sheet.gives(mtbf_yr);
    }
    sheet.add_to(report, "the MTBF");
}
