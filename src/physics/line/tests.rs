//! Laws that every line must obey.

use approx::assert_relative_eq;
use proptest::prelude::*;

use super::*;
use crate::base::error::Faults;
use crate::base::random::Random;
use crate::realistic::{self, result, seeded, with};
use crate::study::Study;

const METHODS: [Method; 5] =
    [Method::Flash16, Method::Flash17, Method::Ieee1243, Method::Cigre, Method::CigreFull];

fn some_line(seed: u64, method: usize) -> Line {
    let line = realistic::line(&mut Random::new(seed, 0)).line_input().unwrap();
    Line { method: METHODS[method], ..line }
}

fn rates(line: &Line) -> (f64, f64) {
    let found = evaluate(line).unwrap();
    (found.uncut_backflash_per_100km_yr, found.uncut_shielding_failure_per_100km_yr)
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_mirrored_line_has_the_same_rates(seed: u64, method in 0..METHODS.len(), lists_pairs: bool) {
        let mut line = some_line(seed, method);
        line.shielding_pairs.retain(|_| lists_pairs);
        let mut mirrored = line.clone();
        mirrored.phases.iter_mut().for_each(|phase| phase.x_m = -phase.x_m);
        mirrored.shield.wires.iter_mut().for_each(|wire| wire.x_m = -wire.x_m);
        assert_relative_eq!(rates(&line).0, rates(&mirrored).0, max_relative = 1e-9);
        assert_relative_eq!(rates(&line).1, rates(&mirrored).1, max_relative = 1e-9, epsilon = 1e-12);
    }

    #[test]
    fn more_insulation_never_raises_backflash(seed: u64, method in 0..METHODS.len()) {
        let line = some_line(seed, method);
        let mut stronger = line.clone();
        stronger.phases.iter_mut().for_each(|phase| phase.insulation_m *= 1.05);
        prop_assert!(rates(&stronger).0 <= rates(&line).0);
    }

    #[test]
    fn half_the_footing_resistance_never_raises_backflash(seed: u64, method in 0..METHODS.len()) {
        let line = some_line(seed, method);
        let better = Line { footing_ohm: line.footing_ohm.iter().map(|ohm| ohm / 2.0).collect(), ..line.clone() };
        prop_assert!(rates(&better).0 <= rates(&line).0);
    }

    #[test]
    fn shares_of_the_cycle_sum_to_one(seed: u64, method in 0..METHODS.len()) {
        for footing in evaluate(&some_line(seed, method)).unwrap().footings {
            assert_relative_eq!(footing.phases.iter().map(|phase| phase.share).sum::<f64>(), 1.0, epsilon = 1e-9);
        }
    }

    #[test]
    fn a_worse_footing_never_lowers_a_cigre_rate(seed: u64, method in 3..METHODS.len(), soil in 0..3_usize) {
        let line = Line {
            footing_ohm: (-4..28).map(|step| 1.4_f64.powi(step)).collect(),
            soil_ionisation: Some(soil > 0),
            soil_resistivity_ohm_m: (soil == 2).then_some(3000.0),
            ..some_line(seed, method)
        };
        for pair in evaluate(&line).unwrap().footings.windows(2) {
            prop_assert!(pair[0].backflash_per_100km_yr <= 1.000_001 * pair[1].backflash_per_100km_yr, "{pair:?}");
        }
    }

    #[test]
    fn other_ways_to_give_a_line_give_its_rates(seed: u64, method in 0..METHODS.len(), as_discs: bool) {
        let line = some_line(seed, method);
        let optical_density_per_km2_yr = Some(3.0 * line.density_per_km2_yr());
        let mut other = Line { thunder_days: None, thunder_hours: None, optical_density_per_km2_yr, ..line.clone() };
        for phase in &mut other.phases {
            let length_m = std::mem::take(&mut phase.insulation_m);
            match as_discs {
                true => (phase.discs, phase.disc_length_mm) = (Some(20), Some(50.0 * length_m)),
                false => phase.cfo_kv = Some(560.0 * length_m),
            }
        }
        for wire in &mut other.shield.wires {
            (wire.diameter_mm, wire.sag_m) = (Some(line.shield.diameter_mm), Some(line.shield_sag_m()));
        }
        (other.shield.diameter_mm, other.shield.sag_m) = (50.0, Some(0.1));
        for other in [other.in_flash_terms(), other] {
            assert_relative_eq!(rates(&line).0, rates(&other).0, max_relative = 1e-6);
            assert_relative_eq!(rates(&line).1, rates(&other).1, max_relative = 1e-6, epsilon = 1e-12);
        }
    }

    #[test]
    fn stronger_strokes_never_lower_backflash(seed: u64, method in 2..METHODS.len(), is_normal: bool) {
        let rate = |median_ka| {
            let (exponent, log_deviation) = ((!is_normal).then_some(3.0), is_normal.then_some(0.6));
            rates(&Line { stroke_law: Some(StrokeLaw { median_ka, exponent, log_deviation }), ..some_line(seed, method) }).0
        };
        prop_assert!(rate(30.0) < rate(40.0) || some_line(seed, method).shield.wires.is_empty());
    }

    #[test]
    fn no_guessed_sag_refuses_a_span_of_a_route(seed: u64, method in 0..METHODS.len(), span_m in 50.0..2000.0, row in 0..3_usize) {
        let mut line = some_line(seed, method);
        line.shield.sag_m = None;
        let lowest_m = line.phases.iter().map(|phase| phase.height_m).fold(f64::INFINITY, f64::min);
        if !line.method.is_flash() {
            let height_m = lowest_m - 3.0;
            line.shield.wires.push(Wire { x_m: 0.0, height_m, diameter_mm: None, sag_m: None, separate: None });
        }
        let (sag_m, mean_height_m) = ((row == 1).then_some(lowest_m - 2.0), (row == 2).then_some(60.0));
        let site = route::Site { footing_ohm: 20.0, span_m: Some(span_m), sag_m, mean_height_m, ..Default::default() };
        let mut faults = Faults::default();
        check(&line.at(&site).line, &mut faults);
        prop_assert!(faults.is_empty(), "{faults:?}");
    }

    #[test]
    fn feet_and_inches_in_metric_keys_are_doubted(seed: u64, slip in 0..4_usize) {
        let mut line = some_line(seed, 1);
        line.conductor.sag_m = Some(line.phase_sag_m());
        match slip {
            0 => line.span_m /= 0.3048,
            1 => line.phases.iter_mut().for_each(|phase| phase.insulation_m /= 0.3048),
            2 => line.conductor.diameter_mm /= 25.4,
            _ => line.phases.iter_mut().for_each(|phase| phase.height_m /= 0.3048),
        }
        prop_assert!(!doubts(&line).is_empty());
    }

    #[test]
    fn a_realistic_line_raises_no_doubt(seed: u64) {
        let notes: Vec<String> = doubts(&some_line(seed, 1)).into_iter().map(|doubt| doubt.note).collect();
        prop_assert!(notes.is_empty(), "{notes:?}");
    }
}

fn base(method: &str, changes: &[(&str, &str)]) -> Study {
    with(&with(&Study::example("line").unwrap(), &[("method", method)]), changes)
}

const BACKFLASH: &str = "uncut_backflash_per_100km_yr";
const SHIELDING: &str = "uncut_shielding_failure_per_100km_yr";
const UNDERBUILT: &str =
    "[{x_m = -3, height_m = 40}, {x_m = 3, height_m = 40}, {x_m = 0, height_m = 27}]";
const SEPARATE: &str =
    "[{x_m = -9, height_m = 42, separate = true}, {x_m = 9, height_m = 42, separate = true}]";

#[test]
fn a_row_of_a_route_replaces_each_alternative_and_scales_each_sag() {
    let changes = [
        ("phases.discs", "21"),
        ("optical_density_per_km2_yr", "30"),
        ("shield.wires.2.sag_m", "5"),
    ];
    let site = route::Site {
        footing_ohm: 20.0,
        insulation_m: Some(3.5),
        flash_density_per_km2_yr: Some(2.0),
        sag_m: Some(12.6),
        ..Default::default()
    };
    let line = base("flash17", &changes).line_input().unwrap().at(&site).line;
    assert_eq!(
        (line.phases[2].length_m(), line.phases[2].discs, line.density_per_km2_yr()),
        (3.5, None, 2.0)
    );
    let sags_m: Vec<f64> = line.shield.wires.iter().map(|wire| line.wire_sag_m(wire)).collect();
    assert_relative_eq!(sags_m[..], [8.1, 10.0]);
}

#[test]
fn a_valley_span_raises_no_doubt() {
    let line =
        base("flash17", &[("conductor.sag_m", ""), ("shield.sag_m", "")]).line_input().unwrap();
    for mean_height_m in [None, Some(90.0)] {
        let site = route::Site {
            footing_ohm: 20.0,
            span_m: Some(1200.0),
            mean_height_m,
            ..Default::default()
        };
        let notes: Vec<String> =
            doubts(&line.at(&site).line).into_iter().map(|doubt| doubt.note).collect();
        assert!(notes.is_empty(), "{notes:?}");
    }
}

#[test]
fn weights_count_as_repeats() {
    let weighted = base("flash17", &[("footing_ohm", "[20, 80]"), ("footing_weights", "[3, 1]")]);
    let repeated = base("flash17", &[("footing_ohm", "[20, 20, 20, 80]")]);
    assert_relative_eq!(
        result(&weighted, "total_per_100km_yr"),
        result(&repeated, "total_per_100km_yr")
    );
}

#[test]
fn a_slope_harms_the_downhill_phase() {
    let rate = |slope: &str, phase: usize| {
        result(
            &base("ieee1243", &[("ground_slope_deg", slope)]),
            &format!("phases.{phase}.shielding_failure_per_100km_yr"),
        )
    };
    assert!(rate("15", 1) > 1.5 * rate("0", 1));
    assert!(rate("15", 3) < rate("0", 3));
    assert_relative_eq!(rate("15", 1), rate("-15", 3), max_relative = 1e-9);
}

#[test]
fn each_remedy_lowers_its_rate_and_flash_refuses_it() {
    let remedies = [
        ("shield.wires", UNDERBUILT, BACKFLASH),
        ("shield.wires", SEPARATE, BACKFLASH),
        ("shield.wires", SEPARATE, SHIELDING),
        ("neighbours", "[{x_m = 25, height_m = 25}]", SHIELDING),
        ("phases.wood_m", "3", BACKFLASH),
        ("phases.fibreglass_m", "1.5", BACKFLASH),
        ("soil_resistivity_ohm_m", "300", BACKFLASH),
    ];
    for (key, value, rate) in remedies {
        for method in ["ieee1243", "cigre", "cigre-full"] {
            assert!(
                result(&base(method, &[(key, value)]), rate) < result(&base(method, &[]), rate),
                "{key} {method}"
            );
        }
        let refusal = base("flash17", &[(key, value)]).run().unwrap_err().to_string();
        assert!(
            refusal.contains("flash17 cannot take") && refusal.contains("ieee1243"),
            "{refusal}"
        );
    }
}

#[test]
fn elevation_acts_as_shorter_insulation() {
    // IEEE 1313.2 eq. 74: the air at 1600 m has 0.8302 of its density at sea level.
    let (high, short) = (
        base("ieee1243", &[("elevation_m", "1600")]),
        base("ieee1243", &[("phases.insulation_m", "2.4907")]),
    );
    assert_relative_eq!(
        result(&high, "total_per_100km_yr"),
        result(&short, "total_per_100km_yr"),
        max_relative = 1e-4
    );
}

#[test]
fn guys_lower_backflash() {
    assert!(
        result(&base("flash17", &[("tower.surge_impedance_ohm", "60")]), BACKFLASH)
            < result(&base("flash17", &[]), BACKFLASH)
    );
}

#[test]
fn wood_quenches_the_arc_from_the_printed_length() {
    // IEEE 1243, 6.3: 4 m of wood at 69 kV.
    let sustained = |wood_m| {
        result(
            &base("ieee1243", &[("phases.voltage_kv", "69"), ("phases.wood_m", wood_m)]),
            "sustained_per_100km_yr",
        )
    };
    assert!(sustained("3.9") > 0.1 && sustained("4") < 1e-12);
}

#[test]
fn the_weaker_circuit_takes_the_backflashes() {
    let mut study = Study::load("dta/samples/DUAL345.DTA").unwrap();
    (4..=6).for_each(|phase| study.set(&format!("phases.{phase}.insulation_m"), "3.6").unwrap());
    let circuit =
        |number: usize| result(&study, &format!("circuits.{number}.backflash_per_100km_yr"));
    assert!(circuit(2) < 0.1 * circuit(1));
    assert_relative_eq!(circuit(1) + circuit(2), result(&study, BACKFLASH), max_relative = 1e-12);
}

#[test]
fn the_target_angle_gives_the_target_rate() {
    let angle_deg = result(
        &base("ieee1243", &[("target_shielding_failure_per_100km_yr", "0.05")]),
        "target.angle_deg",
    );
    // The wires hang 6.5 m above the phases, on average.
    let x_m = 5.0 - 6.5 * angle_deg.to_radians().tan();
    let moved = base(
        "ieee1243",
        &[("shield.wires.1.x_m", &(-x_m).to_string()), ("shield.wires.2.x_m", &x_m.to_string())],
    );
    assert_relative_eq!(result(&moved, SHIELDING), 0.05, max_relative = 1e-3);
}

#[test]
fn a_perfect_footing_gives_finite_rates() {
    for method in METHODS {
        assert!(result(&base(method.name(), &[("footing_ohm", "[0]")]), BACKFLASH) < 0.2);
    }
}
