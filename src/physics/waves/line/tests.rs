use crate::realistic::{result, with};
use crate::study::Study;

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

#[test]
fn the_lines_own_word_on_ionisation_holds() {
    let base = "study = 'line-transient'\nline_file = 'dta/samples/BASE.DTA'\ntowers_each_side = 1\nspan_points = 1";
    let rate = |key: &str| {
        let study =
            with(&Study::from_toml(base).unwrap(), &[("line.footing_ohm", "[80]"), (key, "false")]);
        result(&study, "backflash_per_100km_yr")
    };
    assert_eq!(rate("line.soil_ionisation"), rate("soil_ionisation"));
}
