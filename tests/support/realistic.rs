//! Made-up but realistic lines and stations, for the library's property tests.

use proptest::test_runner::{Config, RngSeed};
use serde_json::{Value, json};

use crate::base::random::Random;
use crate::study::Study;

/// The same cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1243), failure_persistence: None, ..Config::default() }
}

impl Random {
    pub fn between(&mut self, from: f64, to: f64) -> f64 {
        from + (to - from) * self.unit()
    }

    /// An index into a list of this length.
    pub fn below(&mut self, length: usize) -> usize {
        (self.unit() * length as f64) as usize
    }
}

fn rounded(value: f64, decimals: i32) -> f64 {
    (value * 10_f64.powi(decimals)).round() / 10_f64.powi(decimals)
}

/// A line that a .DTA file can hold: 69 to 765 kV; flat, vertical, double circuit or DC.
pub fn line(random: &mut Random) -> Study {
    let classes = [
        (69.0, 0.8, 1),
        (115.0, 1.2, 1),
        (138.0, 1.35, 1),
        (230.0, 2.0, 1),
        (345.0, 2.6, 2),
        (500.0, 3.5, 3),
        (765.0, 4.7, 4),
    ];
    let (kv, usual_m, bundle) = classes[random.below(classes.len())];
    let insulation_m = rounded(usual_m * random.between(0.92, 1.15), 2);
    let span_m = rounded(random.between(130.0, 260.0) + 45.0 * usual_m, -1);
    let sag_m = rounded(7e-5 * span_m * span_m * random.between(0.8, 1.3), 1);
    let low_m = rounded(sag_m + 7.0 + 1.8 * usual_m + random.between(0.0, 6.0), 1);
    let gap_m = rounded(insulation_m * random.between(2.2, 3.0), 1);
    let arm_m = rounded(gap_m * random.between(0.6, 0.9), 1);
    let stack = |side: f64| {
        [
            (side * arm_m, low_m + 2.0 * gap_m),
            (side * (arm_m + 0.8), low_m + gap_m),
            (side * arm_m, low_m),
        ]
    };
    let (places, is_dc) = match random.below(8) {
        0 => (vec![(-arm_m, low_m), (arm_m, low_m)], true),
        1 | 2 => ([stack(-1.0), stack(1.0)].concat(), false),
        3 => (
            vec![(-arm_m, low_m + gap_m / 2.0), (arm_m, low_m + gap_m), (arm_m + 0.3, low_m)],
            false,
        ),
        _ => (vec![(-gap_m, low_m), (0.0, low_m), (gap_m, low_m)], false),
    };
    let phases: Vec<Value> = places.iter().zip(0..).map(|(&(x_m, height_m), index)| {
        let (angle_deg, kind) = if is_dc { (180 * index, "dc") } else { (120 * (index % 3), "ac") };
        json!({ "x_m": rounded(x_m, 1), "height_m": rounded(height_m, 1), "insulation_m": insulation_m, "voltage_kv": if is_dc { rounded(0.7 * kv, -1) } else { kv }, "angle_deg": angle_deg, "kind": kind })
    }).collect();
    let top_m = rounded(
        places.iter().map(|place| place.1).fold(0.0, f64::max)
            + insulation_m * random.between(1.6, 2.6)
            + 0.8,
        1,
    );
    let wire_m = rounded(arm_m * random.between(0.6, 1.05), 1);
    let wire_xs = [
        vec![],
        vec![0.0],
        vec![0.0],
        vec![-wire_m, wire_m],
        vec![-wire_m, wire_m],
        vec![-wire_m, wire_m],
    ][random.below(6)]
    .clone();
    let mut size_m = |from: f64, to: f64| rounded(random.between(from, to), 1);
    let towers = [
        json!({ "shape": "cone", "base_diameter_m": size_m(4.0, 11.0) }),
        json!({ "shape": "h-frame", "pole_diameter_m": size_m(0.25, 0.7), "pole_spacing_m": gap_m }),
        json!({ "shape": "cylinder", "diameter_m": size_m(0.5, 1.8) }),
        json!({ "shape": "waist", "base_diameter_m": size_m(6.0, 11.0), "waist_width_m": size_m(2.0, 4.5), "top_diameter_m": size_m(1.0, 3.0), "waist_to_top_m": size_m(0.3 * top_m, 0.6 * top_m) }),
    ];
    let mut tower = towers[random.below(4)].clone();
    tower["height_m"] = json!(if wire_xs.is_empty() { top_m - 1.0 } else { top_m });
    let mut ohm = random.between(3.0, 15.0);
    let footing_ohm: Vec<f64> = (0..10)
        .map(|_| {
            ohm *= random.between(1.05, 1.45);
            ohm.round()
        })
        .collect();
    let guess = if random.below(4) == 0 { 0.0 } else { 1.0 };
    let mut study = Study::example("line").unwrap();
    study.values = json!({
        "name": format!("Line {} at {kv} kV", random.below(900)),
        "display_units": if random.below(3) == 0 { "english" } else { "metric" },
        "span_m": span_m, "footing_ohm": footing_ohm, "phases": phases, "tower": tower,
        "conductor": { "diameter_mm": rounded(random.between(19.0, 38.0), 1), "bundle": bundle, "spacing_mm": if bundle > 1 { 457 } else { 0 }, "sag_m": guess * sag_m },
        "shield": {
            "diameter_mm": rounded(random.between(8.0, 14.0), 1), "sag_m": guess * rounded(sag_m * random.between(0.6, 0.9), 1),
            "wires": wire_xs.iter().map(|x_m| json!({ "x_m": x_m, "height_m": top_m })).collect::<Vec<_>>(),
        },
    });
    study.values[if random.below(8) == 0 { "thunder_hours" } else { "thunder_days" }] =
        json!(random.between(10.0, 90.0).round());
    study.values["shielding_pairs"] = json!(study.line_input().unwrap().most_exposed_pairs());
    study
}

/// 11 to 35 kV on poles, under a shield wire.
pub fn feeder(random: &mut Random) -> Study {
    let (kv, height_m) = ([11.0, 13.8, 24.9, 34.5][random.below(4)], random.between(8.0, 11.0));
    let insulation_m = 0.12 + kv * random.between(0.007, 0.012);
    let phase = |index: i32| json!({ "x_m": 0.9 * f64::from(index) - 0.7, "height_m": height_m, "insulation_m": insulation_m, "voltage_kv": kv, "angle_deg": 120 * index });
    let top_m = height_m + random.between(1.2, 2.0);
    let mut study = Study::example("line").unwrap();
    study.values = json!({
        "thunder_days": 40, "span_m": random.between(40.0, 100.0), "footing_ohm": [30], "phases": ([0, 1, 2].map(phase)),
        "conductor": { "diameter_mm": 14, "sag_m": 1 },
        "shield": { "diameter_mm": 8, "sag_m": 0.7, "wires": [{ "x_m": 0, "height_m": top_m }] },
        "tower": { "shape": "cylinder", "diameter_m": 0.2, "height_m": top_m },
    });
    study
}

/// Of an arrester that suits a line with insulators this long.
pub fn arrester_curve(insulation_m: f64) -> Value {
    let points = [(250.0, 1), (275.0, 5), (295.0, 10), (325.0, 20), (370.0, 40)];
    points.iter().map(|(kv_per_m, ka)| json!([kv_per_m * insulation_m, ka])).collect()
}

/// A network from `gantry` by `bus` to `transformer`, in air, gas or cable, with one arrester.
pub fn station(random: &mut Random, insulation_m: f64) -> Value {
    let (ohm, speed_m_per_us, longest_m) =
        [(400, 300, 80.0), (400, 300, 80.0), (65, 290, 60.0), (30, 150, 600.0)][random.below(4)];
    let arrester_at = ["gantry", "bus", "transformer"][random.below(3)];
    json!({
        "sections": [
            { "from": "gantry", "to": "bus", "impedance_ohm": 400, "length_m": random.between(15.0, 60.0) },
            { "from": "bus", "to": "transformer", "impedance_ohm": ohm, "velocity_m_per_us": speed_m_per_us, "length_m": random.between(15.0, longest_m) },
        ],
        "capacitors": [{ "at": "transformer", "capacitance_nf": random.between(1.0, 5.0) }, { "at": "bus", "capacitance_nf": 0.3 }],
        "arresters": [{ "at": arrester_at, "curve_kv_ka": arrester_curve(insulation_m), "lead_m": 4 * random.below(2) }],
    })
}

/// A number of the study's result.
pub fn result(study: &Study, key: &str) -> f64 {
    study.run().unwrap().number(key).unwrap()
}

pub fn with(study: &Study, changes: &[(&str, &str)]) -> Study {
    let mut changed = study.clone();
    changes.iter().for_each(|(key, value)| changed.set(key, value).unwrap());
    changed
}
