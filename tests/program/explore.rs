//! `sweep` and `solve`.

use approx::assert_relative_eq;
use serde_json::Value;

use crate::desk::{Desk, assert_has};

fn column(result: &Value, key: &str) -> Vec<Option<f64>> {
    result["points"].as_array().unwrap().iter().map(|point| point[key].as_f64()).collect()
}

#[test]
fn flash17_rises_with_span_on_labelled_axes() {
    // IEEE 1243, Figure B.2.
    let desk = Desk::new();
    let rates = column(
        &desk.json("sweep BASE.DTA --vary span_m=200:600:25 --plot span.svg"),
        "backflash_per_100km_yr",
    );
    assert!(rates.len() == 17 && rates[3..].is_sorted() && rates[0] < rates[16]);
    assert_eq!(rates[4], Some(desk.number("run BASE.DTA", "/uncut_backflash_per_100km_yr")));
    assert_has(&desk.read("span.svg"), &["Span (m)", "(per 100 km·yr)"]);
}

#[test]
fn two_inputs_give_a_grid_of_any_result() {
    let table = Desk::new().ok("sweep BASE.DTA --vary phases.insulation_m=3:3.2:0.1 --vary footing_ohm=20:10:10 --result footings.1.phases.1.strength_6us_kv --format csv");
    let rows: Vec<&str> = table.lines().collect();
    assert_eq!((rows.len(), rows[2], rows[6]), (7, "3,10,1755", "3.2,10,1872"));
}

#[test]
fn an_impossible_point_is_null_with_a_note() {
    let result = Desk::new().json("sweep BASE.DTA --vary conductor.sag_m=30:40:5");
    assert_eq!(
        column(&result, "total_per_100km_yr").iter().map(Option::is_some).collect::<Vec<_>>(),
        [true, false, false]
    );
    assert_has(&result["notes"].to_string(), &["At conductor.sag_m = 35", "below ground"]);
}

#[test]
fn a_sweep_that_cannot_be_is_refused_at_once() {
    let desk = Desk::new();
    assert_has(&desk.refused("sweep BASE.DTA --vary span_m=200:600:1e-9"), &["limit is 10000000"]);
    assert_has(&desk.refused("sweep BASE.DTA --vary tower.shape=1:2:1"), &["not a number"]);
    assert_has(&desk.refused("sweep BASE.DTA --vary span=1:2:1"), &["did you mean span_m"]);
    assert_eq!(desk.run("sweep BASE.DTA --vary span_m=200:600:0").status, 2);
}

#[test]
fn solve_finds_the_exact_input() {
    let desk = Desk::new();
    desk.write(
        "a.toml",
        "study = 'grounding'\nelectrode = 'hemisphere'\nsoil_resistivity_ohm_m = 100\nlength_m = 1",
    );
    let radius_m =
        desk.number("solve a.toml --vary length_m=0.5:9 --target resistance_ohm=5", "/value");
    assert_relative_eq!(radius_m, 100.0 / (std::f64::consts::TAU * 5.0), max_relative = 1e-8);
    let ohm = desk.number(
        "solve BASE.DTA --vary footing_ohm=5:100 --target total_per_100km_yr=1.5",
        "/value",
    );
    assert_relative_eq!(
        desk.number(&format!("run BASE.DTA --set footing_ohm={ohm}"), "/uncut_total_per_100km_yr"),
        1.5,
        max_relative = 1e-7
    );
}

#[test]
fn solve_says_what_the_range_can_reach() {
    let message = Desk::new()
        .refused("solve BASE.DTA --vary footing_ohm=5:100 --target total_per_100km_yr=0.1");
    assert_has(&message, &["lies outside the range", "can reach", "(at 5) to", "(at 100)"]);
}

#[test]
fn solve_ends_at_a_jump_and_says_so() {
    // In 1.7 the strength steps from 820 to 822.2 kV/m where a wave needs 1 µs for the span: at 270 m.
    let result = Desk::new().json(
        "solve BASE.DTA --vary span_m=200:270.3 --target footings.1.phases.1.strength_2us_kv=2463",
    );
    assert_relative_eq!(result["value"].as_f64().unwrap(), 270.0, max_relative = 1e-8);
    assert_eq!(result["exact"], false);
    assert_has(result["verdict"].as_str().unwrap(), &["jumps from 2460 to 2467"]);
}
