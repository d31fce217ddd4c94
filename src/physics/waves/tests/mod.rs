//! Networks whose answers are known exactly.

mod laws;

use approx::assert_relative_eq;

use crate::realistic::{result, with};
use crate::study::Study;

/// A 1000 kV surge with a flat top, into 300 m of matching line from `a` to `b`.
fn line(more: &str) -> Study {
    let text = format!(
        "study = 'transient'\nduration_us = 6\nstep_ns = 1\n{more}\n\
         sections = [{{ from = 'a', to = 'b', impedance_ohm = 400, length_m = 300 }}]\n\
         surge = {{ at = 'a', impedance_ohm = 400, crest_kv = 1000, steepness_kv_per_us = 2000 }}"
    );
    Study::from_toml(&text).unwrap()
}

/// A node's voltage at a time, from the waveforms.
fn voltage_kv(study: &Study, node: usize, time_us: f64) -> f64 {
    let table = study.run().unwrap().data.unwrap().table;
    table.rows().find(|row| row[0].number().unwrap() >= time_us - 1e-9).unwrap()[1 + node]
        .number()
        .unwrap()
}

#[test]
fn an_open_end_doubles_the_surge_after_its_travel_time() {
    assert_relative_eq!(result(&line(""), "nodes.b.crest_kv"), 2000.0, max_relative = 1e-12);
    assert_relative_eq!(result(&line(""), "nodes.b.time_us"), 1.5, epsilon = 1.5e-3);
    // A travel time need not be a whole number of steps.
    assert_relative_eq!(
        voltage_kv(&with(&line(""), &[("sections.length_m", "300.1")]), 1, 1.25),
        4000.0 * (1.25 - 300.1 / 300.0),
        max_relative = 1e-9
    );
}

#[test]
fn a_short_cancels_the_surge() {
    let shorted = line("resistors = [{ at = 'b', resistance_ohm = 1e-6 }]");
    assert!(
        result(&shorted, "nodes.b.crest_kv") < 1e-4 && voltage_kv(&shorted, 0, 3.0).abs() < 1e-4
    );
    assert_relative_eq!(result(&shorted, "nodes.a.crest_kv"), 1000.0, max_relative = 1e-9);
}

#[test]
fn a_matched_line_reflects_nothing_and_keeps_the_bias() {
    let matched =
        line("power_frequency_kv = -200\noutgoing_lines = [{ at = 'b', impedance_ohm = 400 }]");
    for node in ["a", "b"] {
        assert_relative_eq!(
            result(&matched, &format!("nodes.{node}.crest_kv")),
            800.0,
            max_relative = 1e-12
        );
    }
    assert_eq!(voltage_kv(&matched, 1, 0.9), -200.0);
}

/// The answer of a first-order lag of `tau_us` to the doubled surge, `time_us` after its front began.
fn lagged_kv(tau_us: f64, time_us: f64) -> f64 {
    let ramp = |us: f64| us - tau_us * (1.0 - (-us / tau_us).exp());
    4000.0 * (ramp(time_us) - ramp(time_us - 0.5))
}

#[test]
fn a_capacitor_charges_and_an_inductor_gives_way() {
    assert_relative_eq!(
        voltage_kv(&line("capacitors = [{ at = 'b', capacitance_nf = 2 }]"), 1, 2.0),
        lagged_kv(0.8, 1.0),
        max_relative = 1e-6
    );
    assert_relative_eq!(
        voltage_kv(&line("inductors = [{ at = 'b', inductance_uh = 320 }]"), 1, 2.0),
        2000.0 - lagged_kv(0.8, 1.0),
        max_relative = 2e-4
    );
    let in_series = line(
        "resistors = [{ from = 'b', to = 'c', resistance_ohm = 100 }]\ncapacitors = [{ from = 'c', to = 'ground', capacitance_nf = 2 }]",
    );
    assert_relative_eq!(voltage_kv(&in_series, 2, 2.0), lagged_kv(1.0, 1.0), max_relative = 1e-6);
}

#[test]
fn two_arresters_at_a_node_share_as_one_of_twice_the_size() {
    let arrester = "{ at = 'b', curve_kv_ka = [[500, 0], [600, 10]] }";
    let both = line(&format!("arresters = [{arrester}, {arrester}]"));
    // 2000 kV behind 400 ohms, into 500 kV and 5 ohms.
    assert_relative_eq!(
        result(&both, "arresters.b_2.current_ka"),
        1500.0 / 405.0 / 2.0,
        max_relative = 1e-6
    );
    assert_relative_eq!(
        result(&both, "nodes.b.crest_kv"),
        500.0 + 5.0 * 1500.0 / 405.0,
        max_relative = 1e-6
    );
}

#[test]
fn a_near_flashover_stands_behind_its_footing() {
    let near = with(
        &line("outgoing_lines = [{ at = 'b', impedance_ohm = 400 }]"),
        &[("surge.footing_ohm", "100"), ("surge.distance_m", "150")],
    );
    assert_relative_eq!(result(&near, "nodes.b.crest_kv"), 800.0, max_relative = 1e-12);
    assert_relative_eq!(result(&near, "nodes.a.time_us"), 1.0, epsilon = 1.5e-3);
}

#[test]
fn lanes_of_steps_and_of_strokes_agree() {
    for file in ["transient-cable", "transient-two-line-100yr"] {
        let network =
            crate::Network::new(&Study::load(format!("tests/published/{file}.toml")).unwrap())
                .unwrap();
        let surges_kv = [-900.0, 1560.0, 300.0];
        let alone: Vec<Vec<f64>> =
            surges_kv.iter().flat_map(|&kv| network.crests_kv(&[kv])).collect();
        assert_relative_eq!(
            network.crests_kv(&surges_kv).concat()[..],
            alone.concat()[..],
            max_relative = 1e-9
        );
    }
}

#[test]
fn a_faulty_network_gets_a_message_that_names_the_item() {
    let cases = [
        (
            "capacitors.1.at",
            "transfromer",
            "capacitors.1: nothing joins the node \"transfromer\" to the surge; the nearest name is \"transformer\"",
        ),
        ("sections.2.from", "island", "sections.2.from: nothing joins the node \"island\""),
        ("surge.at", "gate", "surge.at: nothing joins the node \"gate\" to the network"),
        (
            "arresters.1.curve_kv_ka",
            "[[444, 5], [440, 10]]",
            "arresters.1.curve_kv_ka.2: the arrester curve goes from [444, 5] to [440, 10]",
        ),
        ("sections.3.impedance_ohm", "0", "sections.3.impedance_ohm: found 0"),
        (
            "step_ns",
            "25",
            "25 ns is longer than the 20 ns of the shortest section, sections.3, from \"junction\" to \"arrester\"",
        ),
        ("step_ns", "0.0005", "the limit is 10000000"),
    ];
    for (key, value, message) in cases {
        let error = with(&Study::example("transient").unwrap(), &[(key, value)])
            .run()
            .unwrap_err()
            .to_string();
        assert!(error.contains(message), "{error}");
    }
}
