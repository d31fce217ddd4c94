//! What holds for every study, and how the studies feed each other.

use approx::assert_relative_eq;
use serde_json::Value;

use crate::desk::{Desk, assert_has};

fn studies(desk: &Desk) -> Vec<String> {
    let schema: Value = serde_json::from_str(&desk.ok("schema")).unwrap();
    schema["properties"]["study"]["enum"]
        .as_array()
        .unwrap()
        .iter()
        .map(|name| name.as_str().unwrap().to_owned())
        .collect()
}

#[test]
fn every_example_runs_in_every_format_and_its_inputs_as_used_run_again() {
    let desk = Desk::new();
    assert!(studies(&desk).len() >= 14);
    for study in studies(&desk) {
        desk.example(&study);
        let quicker = match study.as_str() {
            "risk" => {
                "--set length_km=0.3 --set precision_percent=100 --set strokes.subsequent_strokes=false --set placements="
            }
            "line-transient" => "--set towers_each_side=1 --set line.footing_ohm=[30]",
            "switching-surge" => "--set operations=64",
            _ => "",
        };
        let command = format!("run {study}.toml {quicker} --set name=<script>");
        let (result, page) = (desk.json(&command), desk.ok(&format!("{command} --format html")));
        assert!(
            ["verdict", "method", "source"]
                .iter()
                .all(|key| result[key].as_str().unwrap().len() > 4),
            "{study}"
        );
        let order =
            ["class=\"verdict\"", "<h2 id=\"inputs\"", "working\">", "notes\">Notes", "<footer>"]
                .map(|part| page.find(part).unwrap());
        assert!(
            order.is_sorted() && !page.contains("<script") && !page.contains("http"),
            "{study}"
        );
        assert!(desk.ok(&format!("{command} --format csv")).lines().count() > 20);

        let text = desk.ok(&command);
        assert!(!text.split_whitespace().any(|word| ["NaN", "inf"].contains(&word)), "{study}");
        assert_has(&text, &["INPUTS AS USED"]);
        let mut inputs = result["inputs"].clone();
        if let Some(grid) = inputs.get_mut("grid").and_then(|grid| grid.as_object_mut()) {
            grid.retain(|_, value| !value.is_null());
        }
        let inputs = toml::to_string(&inputs).unwrap();
        desk.write("again.toml", format!("study = '{study}'\n{inputs}"));
        assert_eq!(desk.json("run again.toml")["verdict"], result["verdict"], "{study}");
    }
}

#[test]
fn a_name_stays_text_in_a_chart() {
    let desk = Desk::new();
    desk.write("a.toml", desk.example("transient").replace("\"breaker\"", "\"=<script>&\""));
    assert!(
        desk.ok("run a.toml --plot a.svg --format csv")
            .starts_with("time_us,entrance_kv,'=<script>&_kv,")
    );
    assert!(desk.read("a.svg").contains("=&lt;script&gt;&amp;"));
}

#[test]
fn verify_lists_errata_apart_from_passes() {
    let record = Desk::new().json("verify");
    let rows = record["cases"].as_array().unwrap();
    let misprint = rows.iter().find(|row| row["printed"] == 2.32).unwrap();
    assert_eq!((&misprint["verdict"], &record["mismatches"]), (&"erratum".into(), &0.into()));
    assert_eq!(record["passed"], rows.iter().filter(|row| row["verdict"] == "pass").count());
}

#[test]
fn every_command_has_an_example_and_completions() {
    let desk = Desk::new();
    let (help, completions) = (desk.ok("--help"), desk.ok("completions bash"));
    let commands = help
        .split_once("Commands:\n")
        .unwrap()
        .1
        .lines()
        .take_while(|line| !line.is_empty())
        .filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    for command in commands.filter(|command| !["", "help"].contains(command)) {
        assert_has(
            &desk.ok(&format!("{command} --help")),
            &[&format!("Example: flashover {command}")],
        );
        assert!(completions.contains(command));
    }
}

#[test]
fn a_station_takes_its_line_from_a_file_beside_it() {
    let desk = Desk::new();
    std::fs::create_dir(desk.path("sub")).unwrap();
    desk.write("sub/s.toml", desk.example("station"));
    let line = &desk.json("run sub/s.toml --set line={file='../BASE.DTA'}")["inputs"]["line"];
    assert_eq!(
        line["backflash_per_100km_yr"],
        desk.number("run BASE.DTA", "/uncut_backflash_per_100km_yr")
    );
    assert_eq!((&line["cfo_kv"], &line["bundle"]), (&(3.0 * 560.0).into(), &4.into()));
    assert_has(
        &desk.refused("run sub/s.toml --set line.file=../BASE.DTA --output BASE.DTA --format text"),
        &["input of the same run"],
    );
    assert_has(
        &desk.refused("run sub/s.toml --set line.file=s.toml"),
        &["this needs a \"line\" study", "line.file: names a file that cannot be used"],
    );
}

#[test]
fn a_station_without_a_transformer_follows_the_guides_equations() {
    let desk = Desk::new();
    desk.write("s.toml", include_str!("../published/station-one-line.toml"));
    let result = desk.json("run s.toml --set transformer= --set equipment.2.position=open-end --set arrester.curve_kv_ka=[[420,1],[444,5],[464,10],[504,15]]");
    // IEEE 1313.2 eq. 44, 47 and 45, with the segment from 5 to 10 kA.
    let (bias_kv, steepness) = (0.83 * (2.0_f64 / 3.0).sqrt() * 230.0, 700.0 / 0.6);
    let surge_kv = 424.0 + 4.0 * (3120.0 - 424.0 - bias_kv) / 454.0 + bias_kv;
    let expected =
        [surge_kv + 2.0 * steepness * 0.12 - bias_kv, surge_kv + 2.0 * steepness * 0.16 - bias_kv];
    assert_relative_eq!(
        [0, 1].map(|item| result["equipment"][item]["crest_kv"].as_f64().unwrap())[..],
        expected[..],
        max_relative = 1e-12
    );
}

#[test]
fn the_greatest_distance_uses_up_the_margin() {
    let desk = Desk::new();
    desk.example("station");
    for (item, pointer) in [("transformer", "/transformer"), ("equipment.1", "/equipment/0")] {
        let given = format!("run station.toml --set {item}.bil_kv=900");
        let distance_m = desk.number(&given, &format!("{pointer}/greatest_distance_m"));
        assert!(
            desk.number(
                &format!("{given} --set {item}.distance_m={distance_m}"),
                &format!("{pointer}/margin_percent")
            )
            .abs()
                < 1e-4
        );
    }
}

#[test]
fn a_contingency_can_govern_and_a_long_tail_raises_the_bil() {
    let desk = Desk::new();
    desk.example("station");
    assert_eq!(
        desk.json("run station.toml --set contingencies.probability=1")["equipment"][0]["governing_case"],
        "1 line out"
    );
    // IEEE 1313.2 eq. 50.
    let result =
        desk.json("run station.toml --set mtbf_yr=10 --set contingencies= --set line.tail_us=133");
    assert_relative_eq!(
        result["transformer"]["required_bil_kv"].as_f64().unwrap(),
        1.15 / 0.83 * result["arrester"]["discharge_kv"].as_f64().unwrap(),
        max_relative = 1e-12
    );
    // 6.3.2.2: 1.29 × 900 kV over twice 48.375 ohms is 12 kA, which half of all later strokes pass.
    let interval_yr = desk.number(
        "run station.toml --set open_breaker={bil_kv=900,footing_ohm=48.375,exposed_km=50}",
        "/open_breaker_interval_yr",
    );
    assert_relative_eq!(interval_yr, 1.0 / (0.46 * 0.5), max_relative = 1e-12);
}

#[test]
fn a_requirement_that_nothing_meets_gets_a_clear_message() {
    let desk = Desk::new();
    let cases = [
        ("station-switching", "e2_kv=4500 --set arrester_kv=", "No gap can meet the CFO"),
        ("line-switching", "e2_pu=9", "No gap can meet the CFO"),
        (
            "station",
            "line.cfo_kv=6000 --set equipment.distance_m=900",
            "No standard level of IEEE 1313.1 reaches",
        ),
        ("station-insulation", "lightning.bil_kv=1600", "No offered pair of levels meets"),
    ];
    for (study, change, message) in cases {
        desk.example(study);
        assert_has(&desk.ok(&format!("run {study}.toml --set {change}")), &[message]);
    }
}

#[test]
fn peaks_are_fitted_by_their_mean_and_spread() {
    let desk = Desk::new();
    desk.write(
        "peaks.csv",
        "Simulated peaks\nshot;Peak (kV)\n1;700,5\n2;-750,5\n3;800,5\n4;850,5\n5;900,5\n",
    );
    desk.write(
        "s.toml",
        "study = 'line-switching'\npeaks_file = 'peaks.csv'\ntowers = 200\ncfo_kv = 1200",
    );
    assert_relative_eq!(
        desk.number("run s.toml", "/stress/e2_kv"),
        800.5 + 2.054 * 6250_f64.sqrt(),
        max_relative = 1e-12
    );
    assert!(
        desk.number("run s.toml --set law=extreme-value", "/ssfor_per_operation")
            > desk.number("run s.toml", "/ssfor_per_operation")
    );
}

#[test]
fn the_strike_distance_for_a_target_gives_that_rate() {
    let desk = Desk::new();
    desk.example("line-switching");
    let profile = "run line-switching.toml --set profile_points=[{position=0,share=0.7},{position=0.5,share=1},{position=1,share=0.7}]";
    let strike_m = desk.number(profile, "/target/strike_m");
    assert_relative_eq!(
        desk.number(&format!("{profile} --set tower.strike_m={strike_m}"), "/ssfor_per_operation"),
        0.01,
        max_relative = 1e-3
    );
}

#[test]
fn the_required_bsl_installed_everywhere_gives_the_design_rate() {
    let desk = Desk::new();
    desk.example("station-switching");
    let study = "run station-switching.toml --set sigma_per_e2=0.02 --set elevation_m=1500 --set insulations=3";
    let bsl_kv = desk.number(study, "/phase_ground/bsl_kv");
    let rate = |weakest_kv: f64| {
        desk.number(
            &format!("{study} --set installed_bsl_kv={bsl_kv},{bsl_kv},{weakest_kv}"),
            "/installed_ssfor_per_operation",
        )
    };
    assert_relative_eq!(rate(bsl_kv), 0.01, max_relative = 1e-3);
    assert!(rate(0.9 * bsl_kv) > 0.02);
}

#[test]
fn the_final_selections_take_their_needs_from_files() {
    let desk = Desk::new();
    for study in ["station", "station-switching", "line-switching", "contamination", "station-mtbf"]
    {
        desk.example(study);
    }
    desk.write("l.toml", "study = 'line-insulation'\nlightning = { file = 'BASE.DTA', target_per_100km_yr = 2 }\nswitching.file = 'line-switching.toml'\ncontamination.file = 'contamination.toml'");
    let string = &desk.json("run l.toml")["string_length"];
    assert_eq!(
        (&string["governed_by"], &string["contamination_m"]),
        (&"lightning".into(), &(22.0 * 146.0 / 1000.0).into())
    );
    assert_relative_eq!(
        desk.number(
            &format!("run BASE.DTA --set phases.insulation_m={}", string["selected_m"]),
            "/uncut_total_per_100km_yr"
        ),
        2.0,
        max_relative = 1e-3
    );

    desk.write("s.toml", "study = 'station-insulation'\nmax_voltage_kv = 362\nlightning.file = 'station.toml'\nswitching.file = 'station-switching.toml'");
    let station = desk.json("run s.toml");
    // IEEE 1313.2 Table 11 pairs the BSL of 950 kV, which 891 kV calls for, with a BIL of 1050 kV.
    assert_eq!(
        (&station["bil_kv"], &station["bsl_kv"], &station["bil_governed_by"]),
        (&1050.0.into(), &950.0.into(), &"switching".into())
    );

    let direct = &desk.json("run station-mtbf.toml --set lines=[{file='BASE.DTA'}]")["lines"][0]["direct_per_yr"];
    assert!(direct.as_f64().unwrap() > 0.0);
}

#[test]
fn a_level_or_a_creepage_alone_sizes_a_string_and_feeds_the_selection() {
    let desk = Desk::new();
    desk.write("c.toml", include_str!("../published/real-iec-level.toml"));
    // IEEE 1313.2 Table 7: 34.6 mm/kV to ground, which is 20 between phases.
    for key in [
        "iec_level=medium",
        "creepage_to_ground_mm_per_kv=34.6",
        "creepage_between_phases_mm_per_kv=20",
    ] {
        let result = desk.json(&format!("run c.toml --set {key}"));
        assert_relative_eq!(
            result["iec"]["creepage_mm"].as_f64().unwrap(),
            20.0 * 242.0,
            max_relative = 2e-3
        );
        assert!(result["ieee"].is_null() && result["switching"].is_null());
    }
    assert_has(&desk.refused("run c.toml --set iec_level="), &["esdd_mg_per_cm2: missing"]);
    desk.write("l.toml", "study = 'line-insulation'\ncontamination.file = 'c.toml'");
    assert_eq!(desk.json("run l.toml")["discs"], 13);
    assert_has(&desk.refused("run l.toml --set contamination.rule=ieee"), &["needs a deposit"]);
}

#[test]
fn the_spread_of_a_stations_strength_follows_the_closed_form() {
    let desk = Desk::new();
    desk.write(
        "s.toml",
        "study = 'station-switching'\ne2_kv = 800\nsigma_per_e2 = 0.1\ninsulations = 1",
    );
    for spread in [0.01, 0.04, 0.1, 0.15] {
        let ground =
            &desk.json(&format!("run s.toml --set sigma_per_cfo={spread}"))["phase_ground"];
        let [cfo_kv, bsl_kv] = ["cfo_kv", "bsl_kv"].map(|key| ground[key].as_f64().unwrap());
        // Strength less stress is normal, and a rate of 1 in 100 leaves 2 % of it below 0.
        let deviations = (cfo_kv - (800.0 - 2.054 * 80.0)) / (spread * cfo_kv).hypot(80.0);
        assert_relative_eq!(deviations, 2.0537, max_relative = 1e-3);
        assert_relative_eq!(bsl_kv, cfo_kv * (1.0 - 1.28 * spread), max_relative = 1e-12);
    }
    // Table 9's ratio of 0.90 is for a spread of 0.07 only.
    desk.write("t.toml", include_str!("../published/switching-station.toml"));
    assert_ne!(desk.number("run t.toml --set sigma_per_cfo=0.04", "/phase_ground/v3_per_e2"), 0.9);
}

#[test]
fn the_iec_series_has_380_kv() {
    let desk = Desk::new();
    desk.write("s.toml", "study = 'station-insulation'\nmax_voltage_kv = 100\nseries = 'iec'\nlightning = { bil_kv = 340, clearance_m = 0.7 }");
    assert_eq!(desk.number("run s.toml", "/bil_kv"), 380.0);
}
