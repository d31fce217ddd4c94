use approx::assert_relative_eq;

use crate::realistic::{result, with};
use crate::report::Report;
use crate::study::Study;

fn example(changes: &[(&str, &str)]) -> Study {
    with(&Study::example("risk").unwrap(), changes)
}

fn return_times_yr(report: &Report) -> Vec<f64> {
    (1..)
        .map_while(|number| report.number(&format!("placements.{number}.return_time_yr")))
        .collect()
}

#[test]
fn the_three_methods_agree_and_the_placements_come_in_the_papers_order() {
    // A short line, and strokes to its wires alone, keep this quick.
    let short = example(&[
        ("length_km", "0.6"),
        ("precision_percent", "30"),
        ("strokes.shielding_failures", "false"),
        ("placements.4", ""),
    ]);
    let on_grid = |method| {
        with(&short, &[("method", method), ("grid", "{ distances = 6, currents = 200 }")])
            .run()
            .unwrap()
    };
    let (systematic, boundary) = (on_grid("systematic"), on_grid("boundary"));
    let years = return_times_yr(&systematic);
    assert!(years.len() == 3 && years.is_sorted(), "{years:?}");

    assert!(boundary.number("simulations").unwrap() < 0.15 * boundary.number("cases").unwrap());
    let random = with(&short, &[("method", "random"), ("cases", "1000")]).run().unwrap();
    for placement in 1..=3 {
        let interval = |report: &Report| {
            ["low", "high"].map(|end| {
                report
                    .number(&format!("placements.{placement}.return_time_interval_yr.{end}"))
                    .unwrap()
            })
        };
        let (drawn, gridded) = (interval(&random), interval(&systematic));
        let [low, high] = interval(&boundary);
        assert!((low..high).contains(&years[placement - 1]) && high < 3.0 * low, "{low} {high}");
        assert!(drawn[0] < gridded[1] && gridded[0] < drawn[1], "{drawn:?} {gridded:?}");
    }
}

#[test]
fn equipment_that_always_fails_does_so_at_every_stroke() {
    // IEEE 1243 eq. 1 and 2, over 3 km.
    let strokes_per_yr = 0.04 * 40_f64.powf(1.25) * (28.0 * 40_f64.powf(0.6) + 16.0) / 10.0 * 0.03;
    for (method, law) in [("systematic", "ieee"), ("systematic", "bergin"), ("random", "bergin")] {
        let varied = format!(
            "{{ current_law = '{law}', steepness_ka_per_us = 10, steepness_deviation = 3.5, shielding_failures = false }}"
        );
        let grid = "{ currents = 4, distances = 2, steepnesses = 2, angles = 2 }";
        let changes = [
            ("method", method),
            ("length_km", "3"),
            ("precision_percent", "100"),
            ("strokes", &varied),
            ("grid", grid),
            ("cases", "40"),
            ("placements", ""),
            ("line.footing_ohm", "[10, 30]"),
            ("equipment.bil_kv", "10"),
        ];
        let report = example(&changes).run().unwrap();
        assert_relative_eq!(
            report.number("return_time_yr").unwrap(),
            1.0 / strokes_per_yr,
            max_relative = 1e-9
        );
        assert_eq!(report.number("cases"), Some(if method == "random" { 40.0 } else { 64.0 }));
    }
}

#[test]
fn the_risk_over_a_life_follows_from_the_return_time() {
    let study = example(&[("length_km", "0.3"), ("precision_percent", "100"), ("placements", "")]);
    assert_relative_eq!(
        result(&study, "service_life_risk_percent"),
        100.0 * (1.0 - (-40.0 / result(&study, "return_time_yr")).exp()),
        max_relative = 1e-12
    );
}

#[test]
fn any_number_of_threads_gives_the_same_bits() {
    let study = example(&[
        ("method", "random"),
        ("cases", "200"),
        ("length_km", "0.3"),
        ("precision_percent", "50"),
        ("equipment.bil_kv", "700"),
        ("placements", ""),
    ]);
    let on = |threads| {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap()
            .install(|| study.run().unwrap().to_json())
    };
    assert_eq!(on(1), on(3));
    assert_ne!(
        on(1)["return_time_yr"],
        with(&study, &[("seed", "3")]).run().unwrap().to_json()["return_time_yr"]
    );
}

#[test]
fn too_many_cases_are_refused() {
    assert!(
        example(&[("grid.distances", "10001")])
            .run()
            .unwrap_err()
            .to_string()
            .contains("the limit is 10000000")
    );
}
