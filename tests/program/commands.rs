//! `run`, `new`, `convert` and `inspect`.

use crate::desk::{BASE, Desk, assert_has};

const TOTAL: &str = "/total_per_100km_yr";

#[test]
fn flash16_prints_the_guides_screens() {
    let text = Desk::new().ok("run BASE.DTA --method flash16");
    // IEEE 1243, B.1, in its order.
    let screens = [
        "SHIELDING CALCULATION",
        "THE SHIELD ANGLE REQUIRED FOR CONDUCTOR 1 IS -10.52 DEGREES",
        "THE ACTUAL SHIELD ANGLE FOR CONDUCTOR 3 IS 17.1 DEGREES",
        "Footing RESISTANCE = 100.0 Ohms Tower WAVE IMPEDANCE = 10.3813",
        "1 0.5041 2460 29.55 1755 16.99 83.23 2 0.5466 2460 27.00 1755 15.53 91.09",
        "1 38.9 2 22.2 3 38.9 FINAL RESULTS",
        "THE BACKFLASHOVER RATE = 2.326 FLASHOVERS/100 KM-YEARS = 3.74 FLASHOVERS/100 MI-YEARS",
        "FLASHOVER RATE = .59 FLASHOVERS/100 KM-YEARS = .94 FLASHOVERS/100 MI-YEARS",
        "TOTAL FLASHOVER RATE = 2.916 FLASHOVERS/100 KM-YEARS = 4.68 FLASHOVERS/100 MI-YEARS",
    ];
    let plain = text.split_whitespace().collect::<Vec<_>>().join(" ");
    let places =
        screens.map(|part| plain.find(part).unwrap_or_else(|| panic!("no {part} in {text}")));
    assert!(places.is_sorted());
}

#[test]
fn flash17_is_the_default_and_notes_its_striking_distance() {
    assert_has(
        &Desk::new().ok("run BASE.DTA"),
        &["method flash17", "= 3.217 ", "= .65 ", "striking distance", "0.377"],
    );
}

#[test]
fn samples_agree_with_a_separate_program() {
    // Uncut flash17 rates from a second, plain transcription of the method's equations.
    let expected = [
        ("DUAL345", 5.017153, 0.003915),
        ("EHV765", 0.808891, 0.0),
        ("HFRM230", 1.76745, 0.006364),
        ("HVDC500", 2.280918, 0.0),
        ("POLE115", 0.0, 23.276688),
    ];
    let desk = Desk::new();
    for (name, backflash, shielding) in expected {
        std::fs::copy(format!("dta/samples/{name}.DTA"), desk.path("line.dta")).unwrap();
        let result = desk.json("run line.dta");
        approx::assert_abs_diff_eq!(
            result["uncut_backflash_per_100km_yr"].as_f64().unwrap(),
            backflash,
            epsilon = 1e-6
        );
        approx::assert_abs_diff_eq!(
            result["uncut_shielding_failure_per_100km_yr"].as_f64().unwrap(),
            shielding,
            epsilon = 1e-6
        );
        assert!(!result["notes"].to_string().contains("Unusual"), "{name}");
    }
}

#[test]
fn a_result_names_version_method_source_and_inputs() {
    let result = Desk::new().json("run BASE.DTA --set conductor.sag_m=0");
    assert_eq!(result["version"], env!("CARGO_PKG_VERSION"));
    assert_eq!(result["method"], "flash17");
    assert_has(result["source"].as_str().unwrap(), &["1243", "B.2"]);
    assert_eq!(result["inputs"]["conductor"]["sag_m"], 6.3);
}

#[test]
fn set_reaches_one_item_every_item_and_rivals() {
    let inputs = &Desk::new().json(
        "run BASE.DTA --set phases.insulation_m=3.2 --set Phases[2].height_m=36 --set span_ft=1000 \
         --set footing_ohm=25 --set flash_density_per_km2_yr=3",
    )["inputs"];
    let of_phases =
        |key: &str| [0, 1, 2].map(|index| inputs["phases"][index][key].as_f64().unwrap());
    assert_eq!((of_phases("insulation_m"), of_phases("height_m")), ([3.2; 3], [35.0, 36.0, 35.0]));
    assert_eq!((&inputs["span_m"], &inputs["footing_ohm"][9]), (&304.8.into(), &25.0.into()));
    assert!(inputs["thunder_days"].is_null());
}

#[test]
fn standard_input_takes_either_form() {
    let desk = Desk::new();
    for input in [BASE, &desk.example("line")] {
        assert_has(
            &desk.run_with_input("run - --format csv", input).out,
            &["total_per_100km_yr,3.867,per 100 km·yr"],
        );
    }
}

#[test]
fn several_files_give_one_table() {
    let desk = Desk::new();
    desk.example("line");
    let table = desk.ok("run BASE.DTA line.toml --method flash16 --format csv");
    assert_eq!(table.lines().nth(2), Some("line.toml,500 kV base case,flash16,2.326,0.59,2.916"));
    let partly = desk.run("run BASE.DTA missing.dta");
    assert_eq!(partly.status, 1);
    assert_has(&(partly.out + &partly.err), &["3.867", "missing.dta: no such file"]);
}

#[test]
fn all_methods_stand_side_by_side() {
    let result = Desk::new().json("run BASE.DTA --method all --set elevation_m=900");
    assert!(
        result["methods"]["flash17"].is_null()
            && result["methods"]["cigre"][&TOTAL[1..]].is_number()
    );
    assert_has(&result["notes"].to_string(), &["flash17 cannot take elevation"]);
}

#[test]
fn convert_goes_there_and_back() {
    let desk = Desk::new();
    desk.ok("convert BASE.DTA base.toml");
    desk.ok("convert base.toml back.dta");
    assert_eq!(desk.read("back.dta"), BASE);
    assert_eq!(desk.number("run base.toml --method flash16", TOTAL), 2.916);
}

#[test]
fn inspect_lists_a_file_even_where_it_does_not_read() {
    let desk = Desk::new();
    assert_has(
        &desk.ok("inspect BASE.DTA"),
        &["13 457 mm conductor.spacing_mm", "15 20 m tower.waist_to_top_m"],
    );
    desk.write("more.dta", BASE.replace("90,100", "90,100,110"));
    let outcome = desk.run("inspect more.dta");
    assert_eq!(outcome.status, 1);
    assert_has(&outcome.out, &["16 110 (not read)"]);
}

#[test]
fn no_command_overwrites_its_input_or_spoils_a_file() {
    let desk = Desk::new();
    for command in [
        "run BASE.DTA --output ./BASE.DTA",
        "convert BASE.DTA BASE.DTA",
        "run BASE.DTA --plot BASE.DTA",
    ] {
        assert_has(&desk.refused(command), &["input of the same run"]);
    }
    desk.write("old.json", "old");
    desk.refused("run BASE.DTA --set span_m=-1 --output old.json");
    assert_eq!((desk.read("BASE.DTA").as_str(), desk.read("old.json").as_str()), (BASE, "old"));
    assert_eq!(desk.ok("run BASE.DTA --output old.json"), "");
    assert!(desk.read("old.json").starts_with('{'));
}

#[test]
fn wrong_usage_exits_2() {
    let desk = Desk::new();
    for command in [
        "run",
        "run BASE.DTA --format pdf",
        "run BASE.DTA --set span_m",
        "run BASE.DTA --method flash",
        "new lines",
    ] {
        assert_eq!(desk.run(command).status, 2, "{command}");
    }
    assert_has(&desk.ok(""), &["Usage:"]);
}

#[test]
fn a_closed_pipe_is_no_error() {
    let desk = Desk::new();
    for format in ["text", "json", "csv", "html"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_flashover"));
        let output = command
            .arg("run")
            .arg(desk.path("BASE.DTA"))
            .args(["--format", format])
            .stdout(writer)
            .output()
            .unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{format}");
    }
}
