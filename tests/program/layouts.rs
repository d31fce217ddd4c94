//! .DTA files in other orders, and every kind of file as editors save it.

use crate::desk::{BASE, Desk, assert_has};

const TOTAL: &str = "/total_per_100km_yr";
/// FLASH 1.6's total for the base case (IEEE 1243, B.1).
const PRINTED: f64 = 2.916;
const REORDERED: &[u8] = include_bytes!("../published/reordered.dta");

#[test]
fn layout_finds_the_order_and_marks_its_choices() {
    let desk = Desk::new();
    desk.write("old.dta", REORDERED);
    let found = desk.run("layout old.dta");
    assert_has(&found.err, &["check: two readings fit"]);
    assert_has(&found.out, &["# CHECK: two readings fit"]);
    desk.write("old.toml", found.out);
    assert_eq!(desk.number("run old.dta --layout old.toml --method flash16", TOTAL), PRINTED);
    desk.ok("convert old.dta line.toml --layout old.toml");
    desk.ok("convert line.toml again.dta --layout old.toml");
    assert_eq!(
        desk.read("again.dta").replace("\r\n", ","),
        desk.read("old.dta").replace("\r\n", ",")
    );

    // Saved under this name, it serves the whole folder.
    std::fs::rename(desk.path("old.toml"), desk.path("flashover-layout.toml")).unwrap();
    assert_has(&desk.ok("run old.dta"), &["read by the layout ./flashover-layout.toml"]);
    desk.refused("run BASE.DTA");
    desk.ok("run BASE.DTA --layout default");
}

#[test]
fn a_folder_names_the_file_that_fits_no_order() {
    let desk = Desk::new();
    desk.write("SECOND.dta", BASE.replace("300,", "320,"));
    desk.write("cut.dta", &BASE[..100]);
    assert_has(
        &desk.refused("layout ."),
        &["no one field order fits", "cut.dta: does not read in the order of the others"],
    );
}

#[test]
fn a_layout_states_columns_fixed_rows_defaults_and_weights() {
    let desk = Desk::new();
    desk.write(
        "later.toml",
        r#"order = [
          "ignore_text", "flash_density", { columns = ["wire_height", "wire_x"], by = "column", rows = 2 },
          "phase_count", { columns = ["phase_x", "ignore", "phase_height", "angle"], rows = 4 },
          "tower_dimension_4", "tower_dimension_1", "tower_dimension_2", "tower_dimension_3", "tower_height",
          "footing_count", { columns = ["footing", "footing_weight"] },
        ]
        [defaults]
        units = 2
        insulation = 3
        voltage = 500
        ac_dc = "AC"
        bundle = 4
        bundle_spacing = 457
        conductor_diameter = 30
        wire_diameter = 14
        span = 300
        phase_sag = 0
        wire_sag = 0
        tower_type = 4"#,
    );
    let footings: String = (1..=10).map(|step| format!("{} 10\n", 10 * step)).collect();
    let phases = "3\n-5 9 35 0\n0 9 35 120\n5 9 35 240\n7 7 7 7";
    desk.write("a.dta", format!("! comment\nFLASH 1.8 file\n\n-40\n40 40 -3 3\n/ phases\n{phases}\n20 8 4 2 40\n10\n{footings}"));
    assert_eq!(desk.number("run a.dta --layout later.toml --method flash16", TOTAL), PRINTED);
}

#[test]
fn a_faulty_layout_names_line_and_field() {
    let desk = Desk::new();
    desk.write(
        "a.toml",
        "order = [\n  \"units\",\n  \"spam\",\n  { columns = [\"footing\"], rows = 1e9 },\n]",
    );
    assert_has(
        &desk.refused("run BASE.DTA --layout a.toml"),
        &["a.toml: line 3: order.2", "nearest is span", "line 4: order.3.rows"],
    );
    desk.write("a.toml", "order = [\n  \"wire_x\",\n  \"wire_count\",\n]");
    assert_has(
        &desk.refused("run BASE.DTA --layout a.toml"),
        &["line 2: order.1: wire_count comes later", "lacks units, phase_count"],
    );
}

#[test]
fn every_saved_form_gives_the_clean_result() {
    let desk = Desk::new();
    let files = [
        ("a.dta", BASE.to_owned()),
        ("a.toml", desk.example("line")),
        ("order.toml", desk.ok("layout BASE.DTA")),
    ];
    for (name, text) in files {
        let text = text.replace("500 kV base case", "Québec").replace("The field order", "Québec");
        for (form, bytes) in crate::desk::saved_forms(&text) {
            desk.write(name, bytes);
            let result = desk.json(&match name {
                "order.toml" => "run BASE.DTA --layout order.toml --method flash16".to_owned(),
                _ => format!("run {name} --method flash16"),
            });
            assert_eq!(result[&TOTAL[1..]], PRINTED, "{name} {form}");
            assert!(
                name == "order.toml" || result["name"].as_str().unwrap().to_lowercase() == "québec",
                "{name} {form}"
            );
        }
    }
    desk.write("a.dta", [BASE.as_bytes(), b"\0\xff left on the disk"].concat());
    assert_eq!(desk.number("run a.dta --method flash16", TOTAL), PRINTED);
}
