//! Lines as engineers describe them, and what is said of their results.

use approx::assert_relative_eq;

use crate::desk::{Desk, assert_has};

const TOTAL: &str = "/uncut_total_per_100km_yr";
const LOCAL_LAW: &str = "--set stroke_law={median_ka=45,log_deviation=0.55}";

/// Leaves the tall tower no shielding failures to speak of.
const WIDE_WIRES: &str = "--set shield.wires=[{x_m=-8,height_m=68},{x_m=9,height_m=68}]";

const FEEDER: &str = r#"study = "line"
thunder_days = 60
span_m = 35
footing_ohm = [25, 100]
phases = [
  { x_m = -1.1, height_m = 9.5, cfo_kv = 150, voltage_kv = 13.8, angle_deg = 0 },
  { x_m = 0.3, height_m = 9.5, cfo_kv = 150, voltage_kv = 13.8, angle_deg = 120 },
  { x_m = 1.1, height_m = 9.5, cfo_kv = 150, voltage_kv = 13.8, angle_deg = 240 },
]
conductor = { diameter_mm = 6.35, sag_m = 0.7 }
shield = { wires = [{ x_m = 0, height_m = 11, diameter_mm = 6.35 }] }
tower = { shape = "cylinder", height_m = 11, diameter_m = 0.01 }
"#;

fn desk() -> Desk {
    let desk = Desk::new();
    desk.example("line");
    desk.write("feeder.toml", FEEDER);
    desk.write("red.toml", include_str!("../published/flash-red-book.toml"));
    desk.write("tall.toml", include_str!("../published/line-tall-tower.toml"));
    desk.write("cfo.toml", include_str!("../published/line-cfo.toml"));
    desk
}

fn warnings(desk: &Desk, command: &str) -> String {
    let result = desk.json(command);
    let each =
        result["warnings"].as_array().unwrap().iter().map(|warning| warning.as_str().unwrap());
    each.collect::<Vec<_>>().join("\n")
}

#[test]
fn each_form_of_the_insulation_takes_the_others_away() {
    let desk = desk();
    // FLASH's strength at 6 µs is 585 kV/m.
    let key = "footings.1.phases.1.strength_6us_kv";
    let forms = [
        ("line.toml --set phases.discs=25", 3.65),
        ("cfo.toml --set phases.discs=20 --set phases.disc_length_in=6.25", 3.175),
        ("line.toml --set phases.discs=25 --set phases.1.cfo_kv=1960", 3.5),
        ("cfo.toml --set phases.insulation_ft=10", 3.048),
    ];
    for (line, length_m) in forms {
        let strength_kv =
            desk.number(&format!("run {line}"), "/footings/0/phases/0/strength_6us_kv");
        assert_relative_eq!(strength_kv, 585.0 * length_m, max_relative = 1e-12);
    }
    let table = desk.ok(&format!(
        "sweep line.toml --vary phases.cfo_kv=1680:2240:560 --result {key} --format csv"
    ));
    assert_has(&table, &["1680,1755", "2240,2340"]);
}

#[test]
fn what_is_missing_twice_given_or_beyond_flash_is_refused() {
    let desk = desk();
    desk.write("twice.toml", desk.read("cfo.toml").replace("cfo_kv", "discs = 20, cfo_kv"));
    let refusals = [
        ("twice.toml", "phases.3.discs: give either this or cfo_kv"),
        (
            "cfo.toml --set phases.2.cfo_kv=",
            "phases.2.insulation_m: missing; give it, cfo_kv or discs",
        ),
        ("line.toml --set phases.discs=3", "phases.1.discs: 3 stands for 0.438 m"),
        ("line.toml -m cigre --set stroke_law.median_ka=40", "give it or log_deviation"),
        (&format!("line.toml {LOCAL_LAW}"), "flash17 cannot take a local law"),
        ("line.toml --set span_m=1200 --set conductor.sag_m=", "sag was guessed from the span"),
        ("line.toml --set span_m=700 --set shield.sag_m=", "give shield.sag_m"),
    ];
    for (line, message) in refusals {
        assert_has(&desk.refused(&format!("run {line}")), &[message]);
    }
    assert!(!desk.refused("run line.toml --set conductor.sag_m=36").contains("guessed"));
}

#[test]
fn a_dta_file_holds_what_flash_has_an_input_for() {
    let desk = desk();
    let changes = "--set optical_density_per_km2_yr=12 --set shield.wires.diameter_mm=11 --set shield.wires.sag_m=5";
    desk.ok(&format!("convert cfo.toml OUT.DTA {changes}"));
    let plain = "run line.toml --set flash_density_per_km2_yr=4 --set shield.diameter_mm=11 --set shield.sag_m=5";
    assert_relative_eq!(
        desk.number("run OUT.DTA", TOTAL),
        desk.number(plain, TOTAL),
        max_relative = 1e-9
    );
    for key in ["shield.wires.2.diameter_mm", "shield.wires.1.sag_m"] {
        let refusal = desk.refused(&format!("convert cfo.toml NO.DTA --set {key}=6"));
        assert_has(&refusal, &[key, "give all wires the same"]);
    }
}

#[test]
fn a_wire_has_its_own_sag_and_diameter() {
    let result = desk().json("run line.toml -m cigre --set shield.wires.2.diameter_mm=20");
    // Two coupled wires in parallel, 40 m high and 6 m apart.
    let [one, other, mutual] =
        [80.0 / 0.007, 80.0 / 0.01, 80_f64.hypot(6.0) / 6.0].map(|ratio| 60.0 * ratio.ln());
    let parallel_ohm = (one * other - mutual * mutual) / (one + other - 2.0 * mutual);
    assert_relative_eq!(
        result["shield_impedance_ohm"].as_f64().unwrap(),
        parallel_ohm,
        max_relative = 1e-9
    );
    // With the phases' sag a wire stays 5 m above them; the other is 6.5 m above on average.
    let result = desk().json("run line.toml --set shield.wires.2.sag_m=6.3");
    for (pair, drop_m) in [(0, 6.5), (1, 5.0)] {
        let angle_deg = result["shielding"][pair]["actual_angle_deg"].as_f64().unwrap();
        assert_relative_eq!(angle_deg, 2_f64.atan2(drop_m).to_degrees(), max_relative = 1e-9);
    }
}

#[test]
fn the_wave_studies_follow_the_lines_law() {
    let desk = desk();
    desk.example("risk");
    // The paper's own law, given as a local one.
    let as_local = format!("--set line.stroke_law={{median_ka=25,log_deviation={}}}", 2.5_f64.ln());
    for method in ["systematic", "random"] {
        let run = format!(
            "run risk.toml -m {method} --set placements= --set grid.distances=2 --set grid.currents=20 --set cases=60 --set length_km=0.3 --set equipment.bil_kv=900 --set strokes.shielding_failures=false --set precision_percent=100"
        );
        let years = |law: &str| desk.number(&format!("{run} {law}"), "/return_time_yr");
        assert_relative_eq!(
            years(&as_local),
            years("--set strokes.current_law=bergin"),
            max_relative = 1e-9
        );
        let both = format!("{run} {as_local} --set strokes.current_law=bergin");
        assert_has(&warnings(&desk, &both), &["stroke_law replaces it"]);
    }
    // Under a median far above the critical current, every stroke to a tower flashes over.
    let one_footing =
        desk.read("cfo.toml").replace("[10, 20, 30, 40, 50, 60, 70, 80, 90, 100]", "[100]");
    desk.write("strong.toml", one_footing + "stroke_law = { median_ka = 300, exponent = 20 }");
    desk.write("waves.toml", "study = 'line-transient'\nline_file = 'strong.toml'\nsoil_ionisation = false\ntowers_each_side = 1\nspan_points = 1");
    let flashes = 0.04 * 40_f64.powf(1.25) * (6.0 + 28.0 * 40_f64.powf(0.6)) / 10.0;
    assert_relative_eq!(
        desk.number("run waves.toml", "/backflash_per_100km_yr"),
        0.6 * flashes,
        max_relative = 1e-3
    );
}

#[test]
fn a_wide_spread_names_the_cause_that_this_line_has() {
    let desk = desk();
    let causes = [
        ("red.toml", "main cause is soil ionisation, at an assumed resistivity"),
        (
            &format!(
                "tall.toml --set soil_ionisation=false --set footing_ohm=5 {WIDE_WIRES} {LOCAL_LAW}"
            ),
            "main cause is the voltage of the tower",
        ),
        ("feeder.toml", "main cause is the number of flashes"),
        ("line.toml --set footing_ohm=5", "main cause is the exposure of the phases"),
    ];
    for (line, cause) in causes {
        assert_has(&warnings(&desk, &format!("run {line} -m all")), &["more than twofold", cause]);
    }
    assert_eq!(
        warnings(&desk, "run line.toml -m all --set soil_ionisation=false --set footing_ohm=40"),
        ""
    );
}

#[test]
fn a_sweep_says_so_exactly_where_flash_falls() {
    let desk = desk();
    let mut outcomes = Vec::new();
    for (span_m, range) in [(200, "30:60:0.5"), (200, "60:30:0.5"), (300, "10:100:10")] {
        let result =
            desk.json(&format!("sweep red.toml --set span_m={span_m} --vary footing_ohm={range}"));
        let points = result["points"].as_array().unwrap().iter();
        let mut points: Vec<[f64; 2]> = points
            .map(|point| {
                ["footing_ohm", "total_per_100km_yr"].map(|key| point[key].as_f64().unwrap())
            })
            .collect();
        points.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let falls = !points.is_sorted_by_key(|point| point[1]);
        assert_eq!(result["notes"].to_string().contains("FLASH's behaviour"), falls, "{range}");
        outcomes.push(falls);
    }
    assert_eq!(outcomes, [true, true, false]);
}

#[test]
fn real_lines_have_no_warning() {
    let desk = desk();
    for name in ["DUAL345", "EHV765", "HFRM230", "HVDC500", "POLE115"] {
        std::fs::copy(format!("dta/samples/{name}.DTA"), desk.path(name)).unwrap();
        assert_eq!(warnings(&desk, &format!("run {name}")), "", "{name}");
    }
    for line in ["BASE.DTA", "line.toml", "red.toml", "tall.toml", "feeder.toml"] {
        assert_eq!(warnings(&desk, &format!("run {line}")), "", "{line}");
    }
    for method in ["flash16", "ieee1243", "cigre", "cigre-full"] {
        assert_eq!(warnings(&desk, &format!("run line.toml -m {method}")), "", "{method}");
    }
}

#[test]
fn a_size_that_does_not_fit_gets_a_warning() {
    let desk = desk();
    let slips = [
        ("line.toml --set span_m=984", "span_m = 984"),
        (
            "line.toml --set span_m=984 --set conductor.sag_m=20.7 --set shield.sag_m=13.3",
            "span_m = 984",
        ),
        ("line.toml --set conductor.sag_m=20.7", "Unusual conductor.sag_m"),
        ("line.toml --set phases.insulation_m=9.84", "Unusual phases.insulation_m"),
        ("line.toml --set phases.cfo_kv=900", "Unusual phases.cfo_kv"),
        ("line.toml --set phases.discs=50", "Unusual phases.discs"),
        (
            "line.toml --set phases.discs=120 --set phases.disc_length_mm=14.6",
            "Unusual phases.disc_length_mm",
        ),
        ("line.toml --set phases.voltage_kv=50", "voltage_kv = 50"),
        ("line.toml --set shield.wires.1.diameter_mm=1.4", "Unusual shield.wires.diameter_mm"),
        ("line.toml --set tower.base_diameter_m=26", "Unusual tower.base_diameter_m"),
        ("line.toml -m cigre --set stroke_law={median_ka=31,log_deviation=0.26}", "log_deviation"),
        (
            "feeder.toml --set phases.height_m=31 --set shield.wires.height_m=36 --set tower.height_m=36 --set span_m=75",
            "Unusual phases.height_m",
        ),
        ("tall.toml -m cigre", "optimistic for tall towers"),
        (
            &format!("tall.toml -m cigre-full --set footing_ohm=1 {WIDE_WIRES}"),
            "below the range of cigre-full",
        ),
        ("line.toml -m cigre-full --set footing_ohm=2000", "held at its peak"),
    ];
    for (line, warning) in slips {
        assert_has(&warnings(&desk, &format!("run {line}")), &[warning]);
    }
}
