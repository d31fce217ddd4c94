//! What holds on any network, line and station, tried on seeded ones.

use serde_json::json;

use crate::base::random::Random;
use crate::realistic::{self, result, with};
use crate::report::Report;
use crate::study::Study;

/// A station under a stroke to its gantry.
fn struck_station(random: &mut Random) -> Study {
    let mut study = Study::example("transient").unwrap();
    study.values = realistic::station(random, 2.0);
    study.values["outgoing_lines"] = json!([{ "at": "gantry", "impedance_ohm": 400 }]);
    study.values["stroke"] = json!({
        "at": "gantry", "current_ka": random.between(3.0, 30.0), "front_us": random.between(0.7, 5.0),
        "front": if random.unit() < 0.5 { "linear" } else { "cigre" },
    });
    study
}

fn assert_within(report: &Report, refined: &Study, key: &str, percent: f64) {
    let (rough, fine) = (report.number(key).unwrap(), result(refined, key));
    assert!(
        100.0 * (rough / fine - 1.0).abs() <= percent,
        "{key}: {rough} and {fine}, over {percent} %\n{}",
        refined.values
    );
}

#[test]
fn a_network_creates_no_energy() {
    for case in 0..12 {
        let mut study = struck_station(&mut Random::new(5, case));
        study.values["insulators"] = json!([{ "at": "bus", "length_m": 0.5 + 0.2 * case as f64 }]);
        let study = with(
            &study,
            &[
                ("duration_us", "30"),
                ("step_ns", "10"),
                ("stroke.front", "linear"),
                ("stroke.front_us", "1"),
                ("stroke.current_ka", "20"),
            ],
        );
        let report = study.run().unwrap();
        let table = &report.data.as_ref().unwrap().table;
        let mut given_kj = 0.0;
        for row in table.rows() {
            let [time_us, gantry_kv] = [0, 1].map(|column| row[column].number().unwrap());
            given_kj += gantry_kv * 20.0 * time_us.min(1.0 - (time_us - 1.0) / 155.0) * 1e-5;
            assert!(given_kj >= 0.0, "{case}");
        }
        let arresters = report.to_json()["arresters"].as_object().unwrap().clone();
        let taken_kj: f64 = arresters.values().map(|one| one["energy_kj"].as_f64().unwrap()).sum();
        assert!((0.0..given_kj).contains(&taken_kj), "{case}: {taken_kj} of {given_kj}");
    }
}

#[test]
fn a_longer_and_finer_run_moves_no_crest() {
    for case in 0..8 {
        let study = struck_station(&mut Random::new(6, case));
        let report = study.run().unwrap();
        let figure = |key: &str| report.number(key).unwrap();
        let (longer, finer) =
            ((2.0 * figure("duration_us")).to_string(), (figure("step_ns") / 2.0).to_string());
        let stated = figure("convergence.step_percent") + figure("convergence.duration_percent");
        let refined = with(&study, &[("duration_us", &longer), ("step_ns", &finer)]);
        assert_within(&report, &refined, "nodes.transformer.crest_kv", stated.max(0.05));
    }
}

#[test]
fn more_towers_and_points_move_a_rate_by_less_than_its_error() {
    for case in 0..4 {
        let random = &mut Random::new(7, case);
        let mut line =
            if case % 2 == 0 { realistic::line(random) } else { realistic::feeder(random) }.values;
        line.as_object_mut().unwrap().remove("name");
        line["footing_ohm"] = json!([random.between(15.0, 90.0)]);
        let curve = realistic::arrester_curve(line["phases"][0]["insulation_m"].as_f64().unwrap());
        let mut study = Study::example("line-transient").unwrap();
        study.values = json!({ "line": line, "pattern_towers": 1 + case / 2, "arresters": [{ "phases": [1], "towers": [1], "curve_kv_ka": curve }] });
        let report = study.run().unwrap();
        let towers = (2.0 * report.number("convergence.towers_each_side").unwrap()).to_string();
        let refined = with(&study, &[("towers_each_side", &towers), ("span_points", "8")]);
        assert_within(
            &report,
            &refined,
            "total_per_100km_yr",
            report.number("convergence.error_percent").unwrap(),
        );
    }
}

fn station_at_risk(case: u64) -> Study {
    let random = &mut Random::new(8, case);
    let mut line = realistic::line(random).values;
    line.as_object_mut().unwrap().remove("name");
    line["footing_ohm"] = json!([random.between(10.0, 30.0), random.between(30.0, 90.0)]);
    let insulation_m = line["phases"][0]["insulation_m"].as_f64().unwrap();
    let mut study = Study::example("risk").unwrap();
    study.values = realistic::station(random, insulation_m);
    let bil_kv = insulation_m * random.between(380.0, 470.0);
    study.values["equipment"] = json!([
        { "name": "breaker", "nodes": ["bus"], "bil_kv": 1.1 * bil_kv },
        { "name": "transformer", "nodes": ["transformer"], "bil_kv": bil_kv, "recovers": false },
    ]);
    (study.values["line"], study.values["entry"]) = (line, json!("gantry"));
    study
}

/// Whether the interval holds the figure of a run with other draws and twice the length.
fn covers_a_finer_run(study: &Study, precision_percent: &str) -> bool {
    let report = study.run().unwrap();
    let length_km = (2.0 * report.number("length_km").unwrap()).min(20.0).to_string();
    let finer = with(
        study,
        &[("precision_percent", precision_percent), ("seed", "2"), ("length_km", &length_km)],
    );
    let years = |report: &Report, key: &str| report.number(key).unwrap_or(f64::INFINITY);
    let [low, high] =
        ["low", "high"].map(|end| years(&report, &format!("return_time_interval_yr.{end}")));
    let fine = years(&finer.run().unwrap(), "return_time_yr");
    println!("{low:.0} to {high:.0} years, and {fine:.0}");
    (low..=high).contains(&fine)
}

#[test]
fn a_longer_line_and_more_strokes_stay_within_a_risks_interval() {
    let study = with(&station_at_risk(1), &[("precision_percent", "60")]);
    assert!(covers_a_finer_run(&study, "30"));
}

#[test]
#[ignore = "takes 20 minutes, with --release"]
fn the_intervals_cover_a_far_finer_run() {
    let rough = |case: u64| with(&station_at_risk(case), &[("precision_percent", "20")]);
    let covered = (0..20).filter(|&case| covers_a_finer_run(&rough(case), "5")).count();
    assert!(covered >= 18, "{covered}");
}
