//! Laws that every line must obey.

use approx::assert_relative_eq;
use proptest::prelude::*;

use super::*;
use crate::random::Random;
use crate::realistic::{self, result, seeded, with};
use crate::study::Study;

const METHODS: [Method; 4] = [Method::Flash16, Method::Flash17, Method::Ieee1243, Method::Cigre];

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
    fn a_mirrored_line_has_the_same_rates(seed: u64, method in 0..4_usize, lists_pairs: bool) {
        let mut line = some_line(seed, method);
        line.shielding_pairs.retain(|_| lists_pairs);
        let mut mirrored = line.clone();
        mirrored.phases.iter_mut().for_each(|phase| phase.x_m = -phase.x_m);
        mirrored.shield.wires.iter_mut().for_each(|wire| wire.x_m = -wire.x_m);
        assert_relative_eq!(rates(&line).0, rates(&mirrored).0, max_relative = 1e-9);
        assert_relative_eq!(rates(&line).1, rates(&mirrored).1, max_relative = 1e-9, epsilon = 1e-12);
    }

    #[test]
    fn more_insulation_never_raises_backflash(seed: u64, method in 0..4_usize) {
        let line = some_line(seed, method);
        let mut stronger = line.clone();
        stronger.phases.iter_mut().for_each(|phase| phase.insulation_m *= 1.05);
        prop_assert!(rates(&stronger).0 <= rates(&line).0);
    }

    #[test]
    fn half_the_footing_resistance_never_raises_backflash(seed: u64, method in 0..4_usize) {
        let line = some_line(seed, method);
        let better = Line { footing_ohm: line.footing_ohm.iter().map(|ohm| ohm / 2.0).collect(), ..line.clone() };
        prop_assert!(rates(&better).0 <= rates(&line).0);
    }

    #[test]
    fn shares_of_the_cycle_sum_to_one(seed: u64, method in 0..4_usize) {
        for footing in evaluate(&some_line(seed, method)).unwrap().footings {
            assert_relative_eq!(footing.phases.iter().map(|phase| phase.share).sum::<f64>(), 1.0, epsilon = 1e-9);
        }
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
        for method in ["ieee1243", "cigre"] {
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
