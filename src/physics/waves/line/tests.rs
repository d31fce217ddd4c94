use approx::assert_relative_eq;

use super::run::{Footing, Stroke, run};
use super::*;
use crate::realistic::{result, with};
use crate::study::Study;

/// FLASH's base case, whose tower has 134.77 ohms and whose wires, in 1.6, have 280.494 each way.
fn base_model() -> Model {
    let line =
        with(&Study::example("line").unwrap(), &[("method", "flash16")]).line_input().unwrap();
    Model::new(&line, Leader { constant: 1.2e-6, gradient_kv_per_m: 520.0 }).unwrap()
}

fn stroke(peak_ka: f64, conductor: usize, position: f64, footing_ohm: f64) -> Stroke {
    Stroke {
        peak_ka,
        front_us: 2.0,
        conductor,
        position,
        operating_kv: vec![0.0; 3],
        footing: Footing::new(footing_ohm, false, None),
        gantry_ohm: None,
    }
}

#[test]
fn the_tower_top_agrees_with_the_two_point_formula() {
    let model = base_model();
    assert_relative_eq!(model.impedance_ohm(0, 0), 280.494, epsilon = 1e-3);
    let at_crest = (2.0 / model.step_us).round() as usize;
    let state = run(
        &model,
        &[vec![None; 3]],
        &[stroke(1.0, 0, 0.0, 10.0), stroke(1.0, 0, 0.0, 100.0)],
        |step, _| step < at_crest,
    );
    assert_relative_eq!(state.towers[0].voltages_kv[0].0[..2], [18.49, 59.97], max_relative = 1e-3);
    // IEEE 1243, B.1 prints 29.55 kV/kA across the outer insulator on 100 ohms. FLASH takes the
    // foot's voltage one travel time late, which puts it a little higher.
    assert_relative_eq!(state.towers[0].insulators[0].voltage_kv.0[1], 29.55, max_relative = 0.03);
}

#[test]
fn a_stroke_at_midspan_loads_both_towers_alike() {
    let state =
        run(&base_model(), &vec![vec![None; 3]; 4], &[stroke(50.0, 0, 1.5, 30.0)], |step, _| {
            step < 300
        });
    let tops_kv: Vec<f64> = state.towers.iter().map(|tower| tower.voltages_kv[0].0[0]).collect();
    assert!(tops_kv[1] > 100.0);
    assert_relative_eq!(tops_kv[..2], [tops_kv[3], tops_kv[2]], max_relative = 1e-9);
}

#[test]
fn an_arrester_holds_its_curve_and_an_arc_no_voltage() {
    let model = base_model();
    let clamp = Clamp::new(
        &[[900.0, 0.0], [1100.0, 20.0]].map(crate::physics::arrester::CurvePoint),
        model.source_ohm(0),
    );
    let strokes = [stroke(30.0, 1, 0.0, 10.0)];
    let held = run(&model, &[vec![Some(&clamp), None, None]], &strokes, |step, _| step < 204);
    let insulator = &held.towers[0].insulators[0];
    assert_relative_eq!(
        insulator.voltage_kv.0[0],
        -(900.0 + 10.0 * insulator.peak_ka.0[0]),
        max_relative = 1e-3
    );
    let flashed = run(&model, &[vec![None; 3]], &strokes, |step, _| step < 400);
    assert!(
        flashed.flashed_steps(|phase| phase == 0).0[0] > 0.0
            && flashed.towers[0].insulators[0].voltage_kv.0[0].abs() < 1e-6
    );
}

fn example(changes: &[(&str, &str)]) -> Study {
    with(
        &with(
            &Study::example("line-transient").unwrap(),
            &[("line.footing_ohm", "[60]"), ("towers_each_side", "1")],
        ),
        changes,
    )
}

#[test]
fn arresters_on_one_circuit_end_double_circuit_outages() {
    let report = example(&[]).run().unwrap();
    let figure = |key: &str| report.number(key).unwrap();
    assert!(
        figure("without_arresters.double_circuit_per_100km_yr") > 1.0
            && figure("double_circuit_per_100km_yr") < 1e-9
    );
    assert!(figure("gain_percent") > 10.0 && figure("arrester_duties.2.energy_kj") > 0.0);
}

#[test]
fn a_protected_tower_moves_the_flashover_to_the_next() {
    let study = example(&[
        ("pattern_towers", "2"),
        ("arresters.1.towers", "[1]"),
        ("arresters.1.phases", "[1, 2, 3, 4, 5, 6]"),
    ]);
    let report = study.run().unwrap();
    assert_eq!(
        [1, 2].map(|tower| report.number(&format!("tower_strokes.{tower}.spans_away"))),
        [Some(1.0), Some(0.0)]
    );
    assert!(report.number("moved_per_100km_yr").unwrap() > 0.0);
}

#[test]
fn a_bare_line_is_near_the_two_point_method() {
    let study = Study::from_toml("study = 'line-transient'\nline_file = 'dta/samples/BASE.DTA'\nsoil_ionisation = false\ntowers_each_side = 1").unwrap();
    // IEEE 1243, B.2 prints 3.22. A leader is another model of strength than the volt-time curve.
    assert!((0.5..2.0).contains(&(result(&study, "backflash_per_100km_yr") / 3.22)));
}
