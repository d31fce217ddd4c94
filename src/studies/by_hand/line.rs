//! A line's flashes, its most exposed phase, and the footing that adds most backflashes.

use crate::base::math::extent;
use crate::base::words::short;
use crate::physics::line::impedance::phase_impedance_ohm;
use crate::physics::line::{
    Footing, Line, Method, PairShielding, Performance, Phase, PhaseStress, Position, Shape, Supply,
    tower_radius_m as radius_m,
};
use crate::report::{RATE, Report, Worksheet};

const CONE: &str = "
    Tower impedance | Zt = 30 × ln(2 × (1 + (H / r)^2)) | Ω | 1243 Fig. B.1";
const CYLINDER: &str = "
    Tower impedance | Zt = 60 × ln(2 × √(2) × H / r) − 60 | Ω | 1243 Fig. B.1";
const H_FRAME: &str = "
    One pole        | Z1 = 60 × ln(2 × √(2) × H / r) − 60              | Ω | 1243 Fig. B.1
    The far pole    | Z2 = (60 × d × ln(2 × H / r) + H × Z1) / (H + d) | Ω | 1243 Fig. B.1
    Tower impedance | Zt = Z1 × Z2 / (Z1 + Z2)                         | Ω | 1243 Fig. B.1";
const WAIST: &str = "
    Mean radius     | r = (r1 × h2 + r2 × H + r3 × (H − h2)) / H               | m | 1243 Fig. B.1
    Tower impedance | Zt = √(π / 4) × 60 × ln(1 / (√(2) × tan(atan(r / H) / 2))) | Ω | 1243 Fig. B.1";

const TWO_POINT: &str = "
    Seen by the stroke  | Zi = Zs × Zt / (Zs + 2 × Zt)                       | Ω     | 1243, B.1
    Reflection at foot  | g = (Zt − R) / (Zt + R)                            |       | 1243, B.1
    Wave impedance      | Zw = 2 × Zt × g × (Zs / (Zs + 2 × Zt))^2           | Ω     | 1243, B.1
    Damping             | ψ = g × (2 × Zt − Zs) / (2 × Zt + Zs)              |       | 1243, B.1
    Top, one tower      | V = Zi − Zw × (1 − Tt / (1 − ψ)) / (1 − ψ)         | kV/kA | 1243, B.1
    Next towers' echo   | E = −3.4 × V^2 × (1 − 2 × V / Zs) × max(0, 1 − Ts) / Zs | kV/kA | 1243, B.1
    Top at 2 µs         | Vt = V + E                                         | kV/kA | 1243, B.1
    Foot at 2 µs        | Vr = 2 × R / (Zt + R) × Zi × (1 − ψ × Tt / (1 − ψ)) / (1 − ψ) × (1 + E / Vt) | kV/kA | 1243, B.1
    Insulator at 2 µs   | V2 = Vr + (1 − (H − y) / (255 × Tt)) × (Vt − Vr) − K × Vt | kV/kA | 1243, B.1
    Footing's share     | D = R / (Zs + 2 × R)                               |       | 1243, B.1
    Insulator at 6 µs   | V6 = Zs × D × (1 − 3.4 × D × (1 − 2 × D)) × (1 − K) | kV/kA | 1243, B.1
    Strength at 6 µs    | F6 = 585 × W                                       | kV    | 1243, B.1
    Critical current    | Ic = 1 / max(V2 / F2, V6 / F6)                     | kA    | 1243, B.1";

const CIGRE: &str = "
    Insulation          | CFO = 560 × W                    | kV | 1313.2, 6.3.1
    Footing, with wires | Re = R × Zs / (Zs + 2 × R)       | Ω  | CIGRE 63
    Tail of the surge   | τ = Zs × s / (300 × R)           | µs | CIGRE 63";
const CIGRE_SIMPLIFIED: &str = "
    Strength under it   | Fn = (0.977 + 2.82 / τ) × (CFO − 0.2 × Vpf) | kV | CIGRE 63
    Critical current    | Ic = (Fn − Vpf) / ((1 − K) × Re)            | kA | CIGRE 63";
const CIGRE_FULL: &str = "
    Reflection at foot  | αT = (Zt − R) / (Zt + R)                    |    | CIGRE 63
    At the next tower   | αR = Zs / (Zs + 2 × R)                      |    | CIGRE 63
    Tower's spike       | δ = αT × Zt × (y − K × H) / (300 × tf × (1 − K) × Re) | | CIGRE 63
    Span's round trip   | q = 2 × s / (300 × tf)                      |    | CIGRE 63
    Loss at each tower  | a = αR × αT                                 |    | CIGRE 63
    Next spans' relief  | Ksp = 1 − αR × (1 − αT) × (max(0, 1 − q) + a × max(0, 1 − 2 × q) + a^2 × max(0, 1 − 3 × q) + a^3 × max(0, 1 − 4 × q)) | | CIGRE 63
    Strength under it   | Fn = CFO × (0.977 + 2.82 / τ) × (1 + δ) × (1 − 0.2 × (1 + δ) × Vpf / CFO) × (1 − 0.09 × (1 + 10 / τ) × δ) × exp(−δ × tf / 13) | kV | CIGRE 63
    Critical current    | Ic = (Fn − Vpf) / (Ksp × (1 − K) × Re × (1 + δ)) | kA | CIGRE 63";

pub fn add(line: &Line, found: &Performance, report: &mut Report) {
    let sheet = &mut Worksheet::default();
    flashes(sheet, line, found);
    sheet.add_to(report, "flashes to the line");
    if let Some(pair) = largest(&found.shielding, |pair| pair.uncut_per_100km_yr) {
        classic_shielding(sheet, line, pair);
        sheet.add_to(report, &format!("shielding of phase {} by wire {}", pair.phase, pair.wire));
    }
    if line.method.is_flash() && line.shield.wires.is_empty() {
        unshielded(sheet, line, found);
        sheet.add_to(report, "strokes to the two outermost phases");
    }
    modern_shielding(sheet, line, found, report);
    let share = |footing: &Footing| footing.weight * footing.uncut_backflash_per_100km_yr;
    let Some(footing) = largest(&found.footings, share) else { return };
    let stresses: Vec<_> = footing.phases.iter().zip(&line.phases).zip(1_usize..).collect();
    if let Some(&((stress, phase), number)) = largest(&stresses, |((stress, _), _)| stress.chance) {
        backflash(sheet, line, found, footing, (phase, stress));
        let ohm = short(footing.resistance_ohm);
        sheet.add_to(report, &format!("backflash of phase {number} on a footing of {ohm} Ω"));
    }
}

/// The first of them, where several tie.
fn largest<T>(items: &[T], size: impl Fn(&T) -> f64) -> Option<&T> {
    items.iter().rev().max_by(|a, b| size(a).total_cmp(&size(b)))
}

fn flashes(sheet: &mut Worksheet, line: &Line, found: &Performance) {
    match line.thunder_hours {
        Some(hours) => {
            sheet.given([("thunder hours", "Th", hours, "")]);
            sheet.steps("Ground flash density | Ng = 0.054 × Th^1.1 | per km²·yr | 1243 eq. 3");
        }
        None => super::flash_density(sheet, line.thunder_days, found.flash_density_per_km2_yr),
    }
    let mut struck: Vec<(Position, f64)> =
        line.collecting_wires().map(|wire| (wire.at_tower(), line.wire_sag_m(wire))).collect();
    if struck.is_empty() && line.method.is_flash() {
        struck.extend(
            outermost_phases(line).map(|at| (line.phases[at].at_tower(), line.phase_sag_m())),
        );
    }
    let Some((left_m, right_m)) = extent(struck.iter().map(|(at, _)| at.x_m)) else { return };
    let height_m = struck.iter().map(|(at, _)| at.height_m).sum::<f64>() / struck.len() as f64;
    let sag_m = struck.iter().map(|(_, sag_m)| sag_m).sum::<f64>() / struck.len() as f64;
    sheet.given([
        ("struck conductors' height", "h", height_m, "m"),
        ("apart", "b", right_m - left_m, "m"),
    ]);
    match line.method {
        Method::Flash16 => sheet.given([("sag", "f", sag_m, "m")]).steps(
            "Flashes | N = Ng × (b + 4 × (h − 2 / 3 × f)^1.09) / 10 | per 100 km·yr | 1243, B.1",
        ),
        _ => sheet.steps("Flashes | N = Ng × (b + 28 × h^0.6) / 10 | per 100 km·yr | 1243 eq. 1"),
    };
    sheet.gives(found.flashes_per_100km_yr);
}

fn outermost_phases(line: &Line) -> impl Iterator<Item = usize> {
    [-1.0, 1.0].into_iter().filter_map(|side| line.outermost_phase(side))
}

fn unshielded(sheet: &mut Worksheet, line: &Line, found: &Performance) {
    let sides = [("left insulation", "W1", "Z1"), ("right insulation", "W2", "Z2")];
    for (index, (label, length, impedance)) in outermost_phases(line).zip(sides) {
        let length_m = line.phases[index].length_m();
        let ohm = phase_impedance_ohm(line, index, 585.0 * length_m).unwrap_or(f64::NAN);
        sheet.given([(label, length, length_m, "m"), ("impedance in corona", impedance, ohm, "Ω")]);
    }
    sheet.steps(
        "Least that flashes, left | I1 = 2 × 585 × W1 / Z1 | kA | 1243, B.1
         And right                | I2 = 2 × 585 × W2 / Z2 | kA | 1243, B.1
         Flashovers | SF = N / 2 × (1 / (1 + (I1 / 31)^2.6) + 1 / (1 + (I2 / 31)^2.6)) | per 100 km·yr | 1243, 5.2",
);
    sheet.gives(found.uncut_shielding_failure_per_100km_yr);
}

/// The length W of plain insulator, at sea level, that is as strong as a phase's insulation.
fn insulation(sheet: &mut Worksheet, line: &Line, phase: &Phase) {
    sheet.given([("insulation", "W", phase.length_m(), "m")]);
    if phase.wood_m.or(phase.fibreglass_m).is_some() {
        let [wood_m, glass_m] = [phase.wood_m, phase.fibreglass_m].map(Option::unwrap_or_default);
        sheet.given([("wood", "Lw", wood_m, "m"), ("fibreglass", "Lf", glass_m, "m")]).steps(
"With what is in series | W = max(560 × W + 40 × Lw + 420 × Lf, 300 × Lw) / 560 | m | 1313.2, 6.3.1");
    }
    if let Some(elevation_m) = line.elevation_m {
        sheet.given([("elevation", "A", elevation_m, "m")]);
        sheet.steps("In thin air | W = W × exp(−A / 8600) | m | 1313.2 eq. 15");
    }
    sheet.gives(line.equivalent_insulation_m(phase));
}

fn classic_shielding(sheet: &mut Worksheet, line: &Line, pair: &PairShielding) {
    let (phase, wire) = (&line.phases[pair.phase - 1], &line.shield.wires[pair.wire - 1]);
    let phase_m = line.mean_phase(phase).height_m;
    sheet.given([
        ("insulation", "W", phase.length_m(), "m"),
        ("phase's impedance in corona", "Z", pair.phase_impedance_ohm, "Ω"),
        ("its mean height", "yp", phase_m, "m"),
        ("the wire's", "yg", line.mean_wire(wire).height_m, "m"),
        ("phase outside the wire", "x", line.outward_offset_m(phase, wire), "m"),
        ("ground's part of the striking distance", "β", pair.beta, ""),
    ]);
    sheet.steps("Least stroke that flashes | Imin = 2 × 585 × W / Z | kA | 1243, B.1");
    sheet.steps(match line.method {
        Method::Flash16 => "Striking distance | S = 8 × Imin^0.65 | m | 1243, B.1",
        _ => "Striking distance | S = 10 × Imin^0.65 | m | 1243, B.2",
    });
    sheet.steps(match pair.beta * pair.striking_distance_m < phase_m {
        true => "Outer edge | Xo = S | m | 1243, B.1",
        false => "Outer edge | Xo = √(max(0, S^2 − (β × S − yp)^2)) | m | 1243, B.1",
    });
    sheet.steps(
        "Shielding angle | α = atan(x / (yg − yp))      | deg | 1243, 5.1
         Wire to phase   | F = √(x^2 + (yg − yp)^2)     | m   | 1243, B.1
         Exposed width   | X = max(0, Xo + S × sin(α − acos(min(1, F / (2 × S))))) | m | 1243, B.1
         Strokes above Imin | P1 = 1 / (1 + (Imin / 31)^2.6) | | 1243, 5.2",
    );
    sheet.steps(match pair.maximum_current_ka {
        Some(_) => {
            "Longest that passes | Smax = (yg + yp) / (2 × (β − sin(α))) | m  | 1243, B.1
             Its stroke          | Imax = (Smax / 8)^(1 / 0.65)          | kA | 1243, B.1
             Strokes above Imax  | P2 = 1 / (1 + (Imax / 31)^2.6)        |    | 1243, 5.2"
        }
        None => "No stroke is too strong to pass | P2 = 0 | | 1243, B.1",
    });
    sheet.steps("Flashovers | SF = Ng / 10 × X / 2 × max(0, P1 − P2) | per 100 km·yr | 1243, B.1");
    sheet.gives(pair.uncut_per_100km_yr);
}

fn modern_shielding(sheet: &mut Worksheet, line: &Line, found: &Performance, report: &mut Report) {
    let exposures = found.modern.as_ref().map_or(&[][..], |modern| &modern.exposures);
    let Some(worst) = largest(exposures, |one| one.flashovers_per_100km_yr()) else { return };
    insulation(sheet, line, &line.phases[worst.phase - 1]);
    sheet.given([
        ("phase's impedance in corona", "Z", worst.phase_impedance_ohm, "Ω"),
        ("strokes to it, by the integral", "Np", worst.strokes_per_100km_yr, RATE),
        ("those above Ic", "N1", worst.first_stroke_per_100km_yr, RATE),
    ]);
    sheet.steps(
        "Least stroke that flashes | Ic = 2 × 605 × W / Z          | kA | 1243, 5.3
         A later stroke above it   | Ps = 1 / (1 + (Ic / 12)^2.7)  |    | 1243, 5.3
         Any of a flash's          | Pn = 2 × Ps / (1 + 2 × Ps)    |    | 1243, 5.3
         Flashovers                | SF = N1 + (Np − N1) × Pn | per 100 km·yr | 1243, 5.3",
    );
    sheet.gives(worst.flashovers_per_100km_yr());
    sheet.add_to(report, &format!("shielding failures of phase {}", worst.phase));
}

fn tower_impedance(sheet: &mut Worksheet, line: &Line, found_ohm: f64) {
    let tower = &line.tower;
    let radius = |width_m: Option<f64>| ("radius", "r", radius_m(width_m), "m");
    sheet.given([("tower's height", "H", tower.height_m, "m")]);
    match tower.shape {
        _ if tower.surge_impedance_ohm.is_some() => {
            sheet.given([("its impedance", "Zt", found_ohm, "Ω")])
        }
        Shape::Cone => sheet.given([radius(tower.base_diameter_m)]).steps(CONE),
        Shape::Cylinder => sheet.given([radius(tower.diameter_m)]).steps(CYLINDER),
        Shape::HFrame => {
            let spacing = ("poles apart", "d", 2.0 * radius_m(tower.pole_spacing_m), "m");
            sheet.given([radius(tower.pole_diameter_m), spacing]).steps(H_FRAME)
        }
        Shape::Waist => {
            sheet.given([
                ("radius at the top", "r1", radius_m(tower.top_diameter_m), "m"),
                ("waist", "r2", radius_m(tower.waist_width_m), "m"),
                ("base", "r3", radius_m(tower.base_diameter_m), "m"),
                ("waist to top", "h2", tower.waist_to_top_m.unwrap_or_default(), "m"),
            ]);
            sheet.steps(WAIST)
        }
    };
    sheet.gives(found_ohm);
}

fn backflash(
    sheet: &mut Worksheet,
    line: &Line,
    found: &Performance,
    footing: &Footing,
    (phase, stress): (&Phase, &PhaseStress),
) {
    if line.method != Method::Cigre {
        tower_impedance(sheet, line, found.tower_impedance_ohm);
        sheet.given([("phase's height", "y", phase.height_m, "m")]);
    }
    insulation(sheet, line, phase);
    sheet.given([
        ("coupling", "K", stress.coupling, ""),
        ("wires' impedance", "Zs", found.shield_impedance_ohm.unwrap_or_default(), "Ω"),
        ("span", "s", line.span_m, "m"),
        ("footing under the stroke", "R", footing.impulse_ohm, "Ω"),
    ]);
    match line.method.is_cigre() {
        true => cigre(sheet, line, phase, stress.critical_ka),
        false => two_point(sheet, line, found.tower_travel_us),
    }
    sheet.gives(stress.critical_ka);
    if let Some(working) = stress.two_point {
        let worst_kv =
            if phase.kind == Supply::Ac { phase.crest_kv() } else { phase.operating_kv(0.0) };
        let is_early = working.insulator_2us_kv_per_ka / working.strength_2us_kv
            >= working.insulator_6us_kv_per_ka / working.strength_6us_kv;
        sheet.given([("operating voltage at its worst", "Vo", worst_kv, "kV")]).steps(
            match is_early {
                true => "With that voltage | Io = Ic × (1 − Vo / F2) | kA | 1243, 6.4",
                false => "With that voltage | Io = Ic × (1 − Vo / F6) | kA | 1243, 6.4",
            },
        );
    }
    let label = match line.method.is_cigre() {
        true => "chance of a stroke above Ic",
        false => "chance of a stroke above the weakest phase's Io, averaged over the cycle",
    };
    sheet.given([(label, "P", footing.phases.iter().map(|phase| phase.chance).sum(), "")]);
    sheet.steps("Backflashes on this footing | BF = 0.6 × N × P | per 100 km·yr | 1243, B.1");
    sheet.gives(footing.uncut_backflash_per_100km_yr);
}

fn two_point(sheet: &mut Worksheet, line: &Line, tower_us: f64) {
    sheet.given([("tower's travel time", "Tt", tower_us, "µs")]);
    sheet.steps("Span's travel time | Ts = s / 270 | µs | 1243, B.1");
    sheet.steps(match line.method == Method::Flash16 || line.span_m < 270.0 {
        true => "Strength at 2 µs | F2 = 820 × W | kV | 1243, B.1",
        false => "Strength at the echo | F2 = (400 + 710 / (2 × Ts)^0.75) × W | kV | 1243, B.2",
    });
    sheet.steps(TWO_POINT);
}

fn cigre(sheet: &mut Worksheet, line: &Line, phase: &Phase, critical_ka: f64) {
    let factor = line.power_frequency_factor.filter(|_| phase.kind == Supply::Ac).unwrap_or(1.0);
    sheet.given([("operating voltage", "Vpf", factor * phase.crest_kv(), "kV")]).steps(CIGRE);
    match line.method {
        Method::CigreFull => {
            let front_us = crate::physics::line::modern::front_us(critical_ka);
            sheet.given([("front, 0.207 Ic^0.53", "tf", front_us, "µs")]).steps(CIGRE_FULL)
        }
        _ => sheet.steps(CIGRE_SIMPLIFIED),
    };
}
