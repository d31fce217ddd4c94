//! Checks that need the waveforms, or a result's own methods.

use approx::assert_relative_eq;
use num_complex::Complex64;
use serde_json::{Value, json};

use super::*;

/// A 500 kV line that is closed once, with these inputs in place of its own.
fn study(changes: Value) -> Closing {
    let mut values = json!({
        "max_voltage_kv": 550, "length_km": 300, "frequency_hz": 60, "trapped_pu": [0, 0, 0],
        "phases": [{ "x_m": -10, "height_m": 20 }, { "x_m": 0, "height_m": 20 }, { "x_m": 10, "height_m": 20 }],
        "conductor": { "diameter_mm": 30, "bundle": 3, "spacing_mm": 450 },
        "source": { "voltage_pu": 1, "lines": 0, "x1_ohm": 40, "r1_ohm": 8 },
        "breaker": { "sigma_ms": 1.4, "insertion_ms": 10, "closing_ms": [0, 1, 2] },
        "operations": 1, "seed": 1, "duration_ms": 20, "sections": 10, "step_us": 25,
    });
    changes.as_object().unwrap().iter().for_each(|(key, value)| values[key] = value.clone());
    serde_json::from_value(values).unwrap()
}

/// Phase a at the open end.
fn waveform_pu(study: &Closing) -> (Vec<f64>, f64) {
    let modes = constants::of_line(study).unwrap();
    let grid = Grid::choose(study, &modes, &mut Notes::default()).unwrap();
    let (solver, operations) =
        (Solver::new(study, &modes, grid).unwrap(), operation::draw(study, &modes));
    let waves = solver.waveforms(operations[0], POINTS - 1, &Progress::default()).unwrap();
    (waves.samples_kv.iter().map(|kv| kv[0] / study.base_kv()).collect(), waves.interval_ms)
}

#[test]
fn the_surge_dies_away_to_the_phasors_voltage() {
    let feeders = json!({ "length_km": 137, "count": 2, "x1_ohm": 60, "r1_ohm": 20 });
    let circuits = [
        json!({}),
        json!({ "frequency_hz": 50, "source": { "voltage_pu": 0.95, "lines": 2, "x1_ohm": 90 } }),
        json!({ "source": { "voltage_pu": 1, "lines": 0, "x1_ohm": 70, "r1_ohm": 10, "feeders": feeders } }),
        json!({ "reactors": [
            { "position": 0.3, "rating_mvar": 90, "x_per_r": 20 },
            { "position": 1, "rating_mvar": 140, "x_per_r": 20 },
        ] }),
    ];
    for changes in circuits {
        let study = Closing { duration_ms: 380.0, ..study(changes.clone()) };
        let (samples_pu, interval_ms) = waveform_pu(&study);
        // Lumped losses leave a ripple of one half wave to a section, so take the fundamental.
        let count = (100.0 / interval_ms).round();
        let step_rad = 1e-3 * interval_ms * study.omega_per_s();
        let last = samples_pu.iter().rev().take(count as usize).zip(0..);
        let turned = last.map(|(&pu, at)| Complex64::from_polar(pu, f64::from(at) * step_rad));
        let crest_pu = 2.0 * turned.sum::<Complex64>().norm() / count;
        let steady_pu = steady::open_end_pu(&study, &constants::of_line(&study).unwrap());
        assert!((crest_pu / steady_pu - 1.0).abs() < 1e-3, "{changes}: {crest_pu}, {steady_pu}");
    }
}

#[test]
fn a_charge_rings_through_a_reactor_at_the_lines_own_frequency() {
    let study = study(json!({
        "length_km": 100, "trapped_pu": [1, -0.5, -0.5],
        "reactors": [{ "position": 0.5, "rating_mvar": 60, "x_per_r": 300 }],
        "breaker": { "sigma_ms": 0, "insertion_ms": 10, "closing_ms": [50, 50, 50] },
    }));
    let farads = 100.0 * constants::of_line(&study).unwrap()[1].capacitance_f_per_km;
    let henries = 550.0 * 550.0 / 60.0 / study.omega_per_s();
    let (samples_pu, interval_ms) = waveform_pu(&study);
    let first_zero_ms = samples_pu.iter().position(|&pu| pu < 0.0).unwrap() as f64 * interval_ms;
    assert_relative_eq!(
        first_zero_ms,
        250.0 * std::f64::consts::TAU * (henries * farads).sqrt(),
        max_relative = 0.01
    );
}

#[test]
fn the_switching_studies_get_values_within_their_ranges() {
    let at_random = json!({ "sigma_ms": 1.4, "insertion_ms": 10 });
    let study = study(json!({ "operations": 16, "breaker": at_random }));
    let mut found = simulate(&study, false, &Progress::default(), &mut Notes::default()).unwrap();
    let mut notes = Notes::default();
    let line = found.for_line(&mut notes);
    assert_eq!(
        (line.e2_kv, line.sigma_per_e2, line.e2_ratio),
        (found.e2_kv, found.sigma_per_e2, found.e2_ratio)
    );
    assert_eq!(
        (line.profile_points.len(), line.profile_points[0].share),
        (POINTS, found.points[0].share)
    );
    assert_eq!(found.for_station(&mut notes).position, 1.0);
    assert!(notes.as_slice().is_empty());

    (found.e2_ratio, found.sigma_per_e2) = (2.2, 0.0);
    (found.points[0].case_peak.e2_pu, found.points[0].case_peak.tail_sigma_pu) = (5.0, 0.5);
    let (line, station) = (found.for_line(&mut notes), found.for_station(&mut notes));
    assert_eq!((line.e2_ratio, line.sigma_per_e2), (2.0, 0.001));
    assert_eq!((station.e2_kv, station.sigma_per_e2), (5.0 * found.base_kv, 0.1));
    assert_eq!(
        notes.warnings(),
        ["The simulated e2_ratio of 2.2 is held to 2, the end of its range."]
    );
    assert_eq!(notes.remarks().len(), 1);
}

#[test]
fn a_cancelled_run_stops_within_its_first_operation() {
    let progress = Progress::default();
    progress.cancel();
    let study = study(json!({ "duration_ms": 5000 }));
    assert!(simulate(&study, false, &progress, &mut Notes::default()).is_err());
    let (done, total) = progress.position();
    assert!(100 * done < total);
}
