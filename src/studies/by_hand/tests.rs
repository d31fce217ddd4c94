use serde_json::{Value, json};

use crate::base::random::Random;
use crate::realistic;
use crate::study::Study;

/// The labels of the steps, all of which must have given the study's own figures.
fn worked(study: &Study) -> String {
    let report = study.run().unwrap();
    assert!(
        !report.notes().iter().any(|note| note.contains("by hand")),
        "{:?} {}",
        report.notes(),
        study.values
    );
    let text = crate::report::text::working(&report);
    assert!(text.contains("By hand"), "{text}");
    text
}

fn changed(example: &str, changes: Value) -> Study {
    let mut study = Study::example(example).unwrap();
    let values = study.values.as_object_mut().unwrap();
    values.extend(changes.as_object().unwrap().clone());
    values.retain(|_, value| !value.is_null());
    study
}

#[test]
fn the_formulas_give_the_rates_of_random_lines() {
    let mut all = String::new();
    for case in 0..60 {
        let mut study = realistic::line(&mut Random::new(17, case));
        study.set("method", &study.kind.methods()[case as usize % 5].clone()).unwrap();
        // CIGRE's regressions are held at the ends of their range, which is not worked by hand.
        if study.run().is_ok_and(|report| {
            report.results["footings"].is_array()
                && !report.notes().iter().any(|note| note.contains("regression"))
        }) {
            all += &worked(&study);
        }
    }
    for step in [
        "The far pole",
        "Mean radius",
        "(H / r)^2",
        "Th^1.1",
        "Ksp",
        "at the echo",
        "820 × W",
        "Any of a flash's",
    ] {
        assert!(all.contains(step), "{step}");
    }
}

#[test]
fn the_formulas_hold_with_no_wire_and_with_wood_in_thin_air() {
    let bare = changed("line", json!({ "shield": null, "shielding_pairs": null }));
    assert!(worked(&bare).contains("And right"));
    let mut high = changed("line", json!({ "method": "ieee1243", "elevation_m": 2000 }));
    high.set("phases.wood_m", "1.5").unwrap();
    assert!(worked(&high).contains("In thin air"));
}

#[test]
fn the_formulas_give_the_levels_of_random_stations() {
    let mut all = String::new();
    for case in 0..60 {
        let random = &mut Random::new(18, case);
        let position = ["line", "open-end", "transformer-bus"][case as usize % 3];
        let mut study = changed(
            "station",
            json!({
                "elevation_m": random.between(0.0, 2000.0), "lines": 2 + random.below(3),
                "equipment": [{ "name": "switch", "position": position, "distance_m": random.between(1.0, 12.0).powi(2) }],
            }),
        );
        study.values["transformer"]["distance_m"] = json!(random.between(1.0, 12.0).powi(2));
        study.values["line"]["tail_us"] = json!(random.between(10.0, 50.0));
        if case % 4 == 0 {
            study
                .values
                .as_object_mut()
                .unwrap()
                .retain(|key, _| key != "transformer" && key != "bushing");
            study.values["equipment"][0]["position"] = json!(["line", "open-end"][random.below(2)]);
        }
        all += &worked(&study);
    }
    for step in [
        "full wave",
        "chopped wave",
        "long tail",
        "max(E1, E2)",
        "max(E2 / 1.15",
        "(n + 3)",
        "2 × K / n",
        "line out",
    ] {
        assert!(all.contains(step), "{step}");
    }
}

#[test]
fn the_formulas_give_the_figures_of_the_other_closed_methods() {
    let bare = |electrode: &str| json!({ "electrode": electrode, "count": null, "spacing_m": null, "arrangement": null, "lead_m": 2 });
    let window = json!({ "strike_m": 3, "conductor_height_m": 18, "width_m": 1.5, "wet": true, "long_front": true, "outer_phase": true });
    for (example, changes) in [
        ("grounding", json!({})),
        ("grounding", bare("rod")),
        ("grounding", bare("counterpoise")),
        ("grounding", bare("hemisphere")),
        (
            "grounding",
            json!({ "electrode": "any", "area_m2": 20, "count": null, "spacing_m": null }),
        ),
        ("induced", json!({ "width_m": 2 })),
        (
            "contamination",
            json!({ "elevation_m": 1500, "overvoltage_pu": 1.3, "overvoltage": null }),
        ),
        ("station-mtbf", json!({})),
        ("line-switching", json!({ "elevation_m": 1500, "tower": window })),
        ("line-switching", json!({ "tower": null })),
        ("station-switching", json!({ "elevation_m": 1500 })),
        ("line-insulation", json!({ "lightning": { "cfo_kv": 1600, "elevation_m": 900 } })),
    ] {
        worked(&changed(example, changes));
    }
}
