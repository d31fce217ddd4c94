use std::f64::consts::{PI, TAU};

use approx::assert_relative_eq;

use super::*;
use crate::base::random::Random;

fn footing(electrode: Electrode, count: u32, length_m: f64) -> Footing {
    Footing {
        electrode,
        soil_resistivity_ohm_m: 100.0,
        length_m,
        diameter_mm: 20.0,
        depth_m: 0.5,
        count: Some(count),
        spacing_m: (electrode == Electrode::Rods).then_some(3.0),
        arrangement: Arrangement::Ring,
        area_m2: None,
        lead_m: 0.0,
        current_ka: 100.0,
        target_ohm: None,
    }
}

/// Anything that the inputs allow, evenly in the logarithm of each size.
fn any_footing(case: u64) -> Footing {
    let mut random = Random::new(1243, case);
    let mut size = |least: f64, most: f64| random.between(least.ln(), most.ln()).exp();
    let electrode = [Electrode::Radials, Electrode::Rods, Electrode::Rods][case as usize % 3];
    let plain = footing(electrode, size(1.0, 101.0) as u32, 1.0);
    let footing = Footing {
        diameter_mm: size(1.0, 3000.0),
        depth_m: size(0.05, 20.0),
        spacing_m: plain.spacing_m.map(|_| size(0.05, 500.0)),
        arrangement: if case % 3 == 2 { Arrangement::Row } else { Arrangement::Ring },
        ..plain
    };
    footing.resized(size(footing.least_length_m(), LARGEST_SIZE_M))
}

#[test]
fn refining_the_segments_does_not_move_the_answer() {
    for footing in (0..300).map(any_footing) {
        let change = footing.by_segments_ohm(1) / footing.by_segments_ohm(4) - 1.0;
        assert!((-1e-6..0.01).contains(&change), "{change} for {footing:?}");
    }
}

#[test]
fn more_metal_lowers_the_resistance_but_less_than_in_parallel() {
    for footing in (300..600).map(any_footing) {
        let (ohm, count) = (footing.resistance_ohm(), footing.count.unwrap());
        let with = |count| Footing { count: Some(count), ..footing.clone() }.resistance_ohm();
        assert!(footing.resized(1.1 * footing.length_m).resistance_ohm() < ohm, "{footing:?}");
        assert!(with(count + 1) < ohm && with(1) <= ohm * f64::from(count), "{footing:?}");
    }
}

#[test]
fn one_rod_has_the_resistance_of_a_cylinder() {
    // Dwight's formula, for a slender one.
    for length_m in [1.0_f64, 3.0, 30.0] {
        let dwight_ohm = 100.0 / (TAU * length_m) * ((4.0 * length_m / 0.01).ln() - 1.0);
        let rod = footing(Electrode::Rods, 1, length_m);
        assert_relative_eq!(rod.resistance_ohm(), dwight_ohm, max_relative = 0.015);
    }
    // Smythe's capacitance of a solid cylinder, for a pier: ε r (8 + 6.95 (l/r)^0.76).
    for (length_m, most_above) in [(1.0_f64, 0.03), (4.0, 0.02)] {
        let smythe_ohm = 2.0 * 100.0 / (0.5 * (8.0 + 6.95 * (length_m / 0.5).powf(0.76)));
        let pier = Footing { diameter_mm: 1000.0, ..footing(Electrode::Rods, 1, length_m) };
        // A tube lacks the end face, so it cannot be the lower.
        let above = pier.resistance_ohm() / smythe_ohm - 1.0;
        assert!((0.0..most_above).contains(&above), "{above}");
    }
}

#[test]
fn far_rods_act_on_each_other_as_points() {
    let one_ohm = footing(Electrode::Rods, 1, 3.0).resistance_ohm();
    let square = Footing { spacing_m: Some(60.0), ..footing(Electrode::Rods, 4, 3.0) };
    let mutual_ohm = 100.0 / (TAU * 60.0) * (2.0 + 0.5_f64.sqrt());
    assert_relative_eq!(square.resistance_ohm(), (one_ohm + mutual_ohm) / 4.0, max_relative = 1e-4);
}

#[test]
fn a_close_row_of_long_rods_is_a_strip() {
    // A strip is as good as a round rod whose radius is a quarter of its width.
    let row = Footing {
        spacing_m: Some(0.05),
        arrangement: Arrangement::Row,
        ..footing(Electrode::Rods, 100, 500.0)
    };
    let dwight_ohm = 100.0 / (TAU * 500.0) * ((4.0_f64 * 500.0 / 1.25).ln() - 1.0);
    assert_relative_eq!(row.resistance_ohm(), dwight_ohm, max_relative = 0.01);
}

#[test]
fn stars_follow_dwights_formulas() {
    // Dwight (1936), second-hand: the constant and the term in depth for each number of arms.
    let stars = [(3, 1.071, 0.209), (4, 2.912, 1.071), (6, 6.851, 3.128), (8, 10.98, 5.51)];
    for (arms, constant, slope) in stars {
        let (length_m, image_m) = (30.0_f64, 1.0);
        let logs = (2.0 * length_m / 0.01).ln() + (2.0 * length_m / image_m).ln();
        let dwight_ohm = 100.0 / (TAU * f64::from(arms) * length_m)
            * (logs + constant - slope * image_m / length_m);
        // He takes the current as even, which is one segment to an arm, and errs high.
        let star = footing(Electrode::Radials, arms, length_m);
        let nearness = |places| star.mean_nearness_per_m(places, &[0.0, length_m])[0];
        let even_ohm =
            100.0 / (4.0 * PI * f64::from(arms)) * (0..arms as usize).map(nearness).sum::<f64>();
        assert_relative_eq!(even_ohm, dwight_ohm, max_relative = 0.005);
        assert!((0.9..1.0).contains(&(star.resistance_ohm() / dwight_ohm)), "{arms}");
    }
}

#[test]
fn stars_agree_with_a_solution_by_point_matching() {
    // From a separate program, with 240 equal segments a wire whose middles stand at one potential.
    for (arms, expected_ohm) in [(3, 2.4078), (4, 2.0105), (6, 1.6155)] {
        let star = footing(Electrode::Radials, arms, 30.0);
        assert_relative_eq!(star.resistance_ohm(), expected_ohm, max_relative = 0.005);
    }
}

#[test]
fn one_wire_or_two_in_line_are_sundes_counterpoise() {
    let sunde_ohm = 100.0 / (PI * 100.0) * ((200.0 / (2.0_f64 * 0.01 * 0.5).sqrt()).ln() - 1.0);
    for wires in [footing(Electrode::Radials, 1, 100.0), footing(Electrode::Radials, 2, 50.0)] {
        assert_relative_eq!(wires.resistance_ohm(), sunde_ohm, max_relative = 0.01);
    }
}

#[test]
fn many_shallow_wires_are_a_disc() {
    let star =
        Footing { depth_m: 0.05, diameter_mm: 50.0, ..footing(Electrode::Radials, 100, 5.0) };
    assert_relative_eq!(star.resistance_ohm(), 100.0 / (4.0 * 5.0), max_relative = 0.02);
}

#[test]
fn the_size_for_a_target_gives_that_resistance() {
    for footing in (600..660).map(any_footing) {
        let target_ohm = footing.resistance_ohm();
        let other = Footing { count: Some(1), ..footing.clone() };
        let size = |footing: &Footing| size_for(footing, target_ohm, &mut Notes::default());
        let length_m = size(&footing.resized(100.0)).length_m.unwrap();
        assert_relative_eq!(length_m, footing.length_m, max_relative = 1e-4);
        assert_eq!(size(&other).count, footing.spacing_m.and(footing.count));
    }
}
