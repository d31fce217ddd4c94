//! Tables as utilities and other programs keep them: each gives the right value, or says why not.

use approx::assert_relative_eq;
use serde_json::{Value, json};

use crate::desk::{Desk, assert_has};

fn desk() -> Desk {
    let desk = Desk::new();
    for file in std::fs::read_dir("tests/program/tables").unwrap().flatten() {
        std::fs::copy(file.path(), desk.path(file.file_name().to_str().unwrap())).unwrap();
    }
    desk
}

fn route(desk: &Desk, arguments: &str) -> Value {
    desk.json(&format!("route line.toml {arguments}"))
}

fn route_of(desk: &Desk, table: &str, options: &str) -> Value {
    desk.write("t.csv", table);
    route(desk, &format!("t.csv {options}"))
}

fn column(result: &Value, key: &str) -> Value {
    let of = |tower: &Value| tower[key].as_f64().map_or(tower[key].clone(), Value::from);
    result["towers"].as_array().unwrap().iter().map(of).collect()
}

fn total(result: &Value) -> f64 {
    result["total_per_100km_yr"].as_f64().unwrap()
}

fn line_rate(desk: &Desk, method: &str, changes: &str) -> f64 {
    let changes = changes.replace(' ', " --set ");
    desk.number(&format!("run line.toml -m {method} --set {changes}"), "/uncut_total_per_100km_yr")
}

#[test]
fn every_tower_is_read_and_no_other_row() {
    let desk = desk();
    let cases: [(&str, &[f64], &str); 14] = [
        ("ditto-marks.csv", &[12.0, 200.0, 300.0, 20.0], ""),
        ("ctrl-z.csv", &[12.0, 200.0, 300.0], ""),
        ("summary-rows.csv", &[12.0, 140.0, 35.0], "sum up the others"),
        ("ground-resistance.csv", &[10.0, 30.0], "as footing_ohm"),
        ("utility-headers.csv", &[12.0, 140.0], "as ahead_span_m"),
        ("two-row-header.xlsx --column \"footing_ohm=All legs\"", &[12.0, 31.0], ""),
        ("second-header-row.xlsx --column \"footing_ohm=column C\"", &[40.0, 140.0], ""),
        ("note-under.xlsx", &[12.0, 140.0, 35.0], "remarks are passed over"),
        ("side-note.xlsx", &[12.0, 140.0], "E2"),
        ("units-row.xlsx", &[12.0, 20.0], ""),
        ("table-at-C7.xlsx", &[12.0, 140.0, 35.0], ""),
        ("libreoffice.ods", &[12.0, 140.0, 35.0], ""),
        ("old-excel.xls", &[12.0, 140.0, 35.0], ""),
        ("far-heading.xlsx", &[12.0, 20.0], ""),
    ];
    for (arguments, footings_ohm, note) in cases {
        let result = route(&desk, arguments);
        assert_eq!(column(&result, "footing_ohm"), json!(footings_ohm), "{arguments}");
        assert_has(&result["notes"].to_string(), &[note]);
        assert!(!result["towers"].to_string().contains("input_"), "{arguments}");
    }
    assert_relative_eq!(
        route(&desk, "units-row.xlsx")["length_km"].as_f64().unwrap(),
        2.1 * 0.3048
    );
}

#[test]
fn an_ambiguous_table_is_refused_with_the_way_out() {
    let cases: [(&str, &[&str]); 9] = [
        ("second-header-row.xlsx", &["2 columns could hold it", "--column"]),
        ("two-row-header.xlsx", &["Leg A", "Leg D", "--column \"footing_ohm=All legs\""]),
        ("thousands-point.csv", &["\"1.250\" is ambiguous"]),
        ("split-thousands.csv", &["line 2: more cells than the header"]),
        ("formula-no-value.xlsx", &["line 3", "open the workbook in a spreadsheet and save it"]),
        ("survey-gaps.csv", &["T2 and T3", "--missing-footing-ohm"]),
        ("peaks-clean.csv", &["line 1: no header", "lacks tower and footing_ohm", "--column"]),
        ("side-note.xlsx --sheet Poles", &["the sheets are \"Towers\""]),
        ("side-note.xlsx --column span_m=Dist", &["no column is headed \"Dist\""]),
    ];
    let desk = desk();
    for (arguments, causes) in cases {
        assert_has(&desk.refused(&format!("route line.toml {arguments}")), causes);
    }
    assert_has(&desk.refused("run windows-path.toml"), &["line 2", "with / or in single quotes"]);
}

#[test]
fn text_passes_through_as_it_was() {
    let desk = desk();
    let cases = [
        ("names-get-a-zero.xlsx", "tower", json!(["12.1", "12.101", "12.125"])),
        ("times-lost.xlsx", "time", json!(["14:30", "15:45"])),
        ("times-lost.xlsx", "measured", json!(["2026-05-12 14:30", "2026-05-12 15:45"])),
        ("quoted-remark.csv", "remark", json!(["\"big\" and \"small\""])),
        ("gbk.csv", "备注", json!(["山顶"])),
        ("european-coordinates.csv", "longitude_deg", json!([-71.205, -71.201])),
    ];
    for (file, key, expected) in cases {
        assert_eq!(column(&route(&desk, file), key), expected, "{file}");
    }
    assert_has(&route(&desk, "gbk.csv")["notes"].to_string(), &["guessed to be GBK"]);
    assert_has(&route(&desk, "names-as-dates.xlsx")["warnings"].to_string(), &["made dates"]);
    let tower = &route(&desk, "dms.csv")["towers"][0];
    assert_relative_eq!(
        tower["latitude_deg"].as_f64().unwrap(),
        46.0 + 48.0 / 60.0 + 43.0 / 3600.0
    );
    assert_relative_eq!(tower["longitude_deg"].as_f64().unwrap(), -71.205);
}

#[test]
fn a_tower_stands_for_half_of_each_span_beside_it() {
    let desk = desk();
    let at = |ohm: u32, span_m: u32| {
        let raised = "tower.height_m=45 phases.height_m=39 shield.wires.height_m=45";
        line_rate(&desk, "flash17", &format!("{raised} footing_ohm={ohm} span_m={span_m}"))
    };
    let expected = (150.0 * at(10, 300) + 275.0 * at(30, 275) + 125.0 * at(12, 250)) / 550.0;
    let by_back = "Str #,Back span (m),height_m,Rg\n1,-,45,10\n2,300,45,30\n3,250,45,12\n";
    for result in [route(&desk, "staking-table.csv"), route_of(&desk, by_back, "")] {
        assert_eq!(result["length_km"], 0.55);
        assert_relative_eq!(total(&result), expected, max_relative = 1e-12);
    }
    let broken = route_of(&desk, "tower,TFR,ahead_span_m\nA,9,300\nB,9,\nC,9,200\nD,9,0\n", "");
    assert_eq!(broken["length_km"], 0.5);
    assert_has(&broken["warnings"].to_string(), &["No span follows B"]);
    let gaps = route(&desk, "survey-gaps.csv --missing-footing-ohm 50");
    assert_eq!(
        (column(&gaps, "footing_ohm"), &gaps["length_km"]),
        (json!([10.0, 50.0, 50.0, 12.0]), &json!(0.83))
    );
    assert_has(&gaps["warnings"].to_string(), &["2 of the 4 towers"]);
}

#[test]
fn a_valley_span_gives_a_rate_with_its_sag_held() {
    let desk = desk();
    let with_sag = |sag_m: f64| {
        let sags =
            format!("span_m=720 conductor.sag_m={sag_m} shield.sag_m={}", sag_m * 9.0 / 14.0);
        line_rate(&desk, "flash17", &sags)
    };
    let valley = route(&desk, "valley-span.csv");
    // The phases hang at 24 m, and must stay 6 m up.
    assert_relative_eq!(total(&valley["towers"][1]), with_sag(18.0), max_relative = 1e-9);
    assert_has(&valley["warnings"].to_string(), &["At 1 of the towers", "T2", "more exposed"]);
    for (key, value) in [("sag_m", 9), ("mean_height_m", 18)] {
        let own =
            route_of(&desk, &format!("tower,footing_ohm,span_m,{key}\nA,20,720,{value}\n"), "");
        assert_relative_eq!(total(&own), with_sag(9.0), max_relative = 1e-9);
    }
    let exposure = |mean_m: u32| {
        let table = format!("tower,footing_ohm,span_m,mean_height_m\nA,20,1200,{mean_m}\n");
        route_of(&desk, &table, "-m ieee1243")["shielding_failure_per_100km_yr"].as_f64().unwrap()
    };
    assert!([16, 23, 25, 40, 80].map(exposure).is_sorted());
    desk.write("t.csv", "tower,footing_ohm,span_m,sag_m\nA,20,720,30\n");
    assert_has(&desk.refused("route line.toml t.csv"), &["line 2: sag_m", "below ground"]);
}

#[test]
fn elevation_slope_and_inches_reach_the_rate() {
    let desk = desk();
    let high = line_rate(&desk, "ieee1243", "footing_ohm=10 elevation_m=4000");
    assert_relative_eq!(
        total(&route(&desk, "elevation.csv -m ieee1243")),
        high,
        max_relative = 1e-12
    );
    assert_has(
        &route(&desk, "elevation.csv")["warnings"].to_string(),
        &["flash17 takes no elevation"],
    );
    let by_heading = route_of(
        &desk,
        "Pole,Earth resistance 2021,Slope (%),Insulator length (in)\n1,9,35,100\n",
        "-m ieee1243",
    );
    for result in [route(&desk, "slope-percent.xlsx -m ieee1243"), by_heading.clone()] {
        assert_relative_eq!(
            result["towers"][0]["slope_deg"].as_f64().unwrap(),
            19.29,
            epsilon = 0.001
        );
    }
    assert_relative_eq!(
        by_heading["towers"][0]["insulation_m"].as_f64().unwrap(),
        2.54,
        max_relative = 1e-12
    );
    let note = route(&desk, "range-note.csv")["warnings"].to_string();
    assert!(note.contains("tower.height_m: 131") && !note.contains("117.9 to 110"), "{note}");
}

#[test]
fn peaks_are_read_however_they_were_exported() {
    let desk = desk();
    let run = |file: &str| desk.json(&format!("run peaks.toml --set peaks_file={file}"));
    let mean_kv = |file: &str| run(file)["stress"]["mean_kv"].as_f64().unwrap();
    let clean_kv = mean_kv("peaks-clean.csv");
    assert_eq!(run("peaks-summary-rows.csv")["stress"], run("peaks-clean.csv")["stress"]);
    for file in ["peaks-european.csv", "peaks-per-unit.csv"] {
        assert_relative_eq!(mean_kv(file), clean_kv, epsilon = 0.3);
    }
    assert_relative_eq!(mean_kv("peaks-three-phases.csv"), clean_kv + 5.0, max_relative = 1e-9);
    assert_relative_eq!(mean_kv("peaks-histogram.csv"), 800.5, max_relative = 1e-12);
    assert_has(&run("peaks-hidden-sheet.xlsx")["notes"].to_string(), &["no resistors"]);
    assert_relative_eq!(mean_kv("peaks-hidden-sheet.xlsx"), 1064.0);
    assert_relative_eq!(
        mean_kv("peaks-hidden-sheet.xlsx --set \"peaks_sheet=with resistors\""),
        747.5
    );
    desk.write("p.csv", "shot,peak_kv\n1,700\n2,750\n3,800\n4,850\n5,900\nE2,960\n");
    assert_has(
        &desk.refused("run peaks.toml --set peaks_file=p.csv"),
        &["line 7", "may sum them up"],
    );
}
