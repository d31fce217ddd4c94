//! A saved study is the file that was read, but for what was changed.

use crate::desk::{Desk, assert_has, saved_forms};

const BY_HAND: &str = r#"# Oak line, from drawing 12-B.
STUDY = 'line'
span_ft   = 1_000   # ruling span
thunder_days = 4e1
footing_ohm = [ 10,20 , 35 ]

phases = [  # left to right
  { x_ft = -25, height_ft = 80, insulation_ft = 8.5, voltage_kv = 345, angle_deg = 0 },  # A
  { x_ft = 0, height_ft = 80, insulation_ft = 8.5, voltage_kv = 345, angle_deg = 120 },  # B
  { x_ft = 25, height_ft = 80, insulation_ft = 8.5, voltage_kv = 345, angle_deg = 240 },  # C
]
conductor.diameter_in = 1.196
tower = { shape = "Cone", height_m = "105 ft", base_diameter_m = 7 }

[shield] # EHS steel
diameter_in = 0.4375

[[shield.wires]] # west
x_ft = -20
height_ft = 105

[[shield.wires]] # east
x_ft = 20
height_ft = 105
"#;

fn saved(desk: &Desk, changes: &str) -> String {
    desk.ok(&format!("convert in.toml out.toml {changes}"));
    desk.read("out.toml")
}

#[test]
fn loading_and_saving_changes_no_byte() {
    let desk = Desk::new();
    let examples = std::fs::read_dir("docs/examples").unwrap().flatten();
    let examples =
        examples.filter(|entry| entry.path().extension().is_some_and(|end| end == "toml"));
    let mut files: Vec<Vec<u8>> =
        examples.map(|entry| std::fs::read(entry.path()).unwrap()).collect();
    assert!(files.len() > 13);
    files.push(BY_HAND.into());
    files.extend(saved_forms(BY_HAND).into_iter().map(|(_, bytes)| bytes));
    for bytes in files {
        desk.write("in.toml", &bytes);
        desk.ok("convert in.toml out.toml");
        assert_eq!(std::fs::read(desk.path("out.toml")).unwrap(), bytes);
    }
}

#[test]
fn a_change_touches_only_its_own_value_and_keeps_its_unit() {
    let desk = Desk::new();
    desk.write("in.toml", BY_HAND);
    let changes = [
        ("span_ft=1100", "1_000 ", "1100 "),
        ("span_m=300", "1_000 ", "\"300 m\" "),
        ("footing_ohm.2=25", "10,20 ,", "10,25 ,"),
        ("\"phases.2.height_m=82 ft 6 in\"", "0, height_ft = 80", "0, height_ft = 82.5"),
        ("tower.height_ft=110", "\"105 ft\"", "\"110 ft\""),
        ("shield.wires.2.x_ft=21", "x_ft = 20", "x_ft = 21"),
        ("shield.sag_ft=15", "0.4375\n", "0.4375\nsag_ft = 15\n"),
        (
            "phases.2=",
            "  { x_ft = 0, height_ft = 80, insulation_ft = 8.5, voltage_kv = 345, angle_deg = 120 },  # B\n",
            "",
        ),
        ("shield.wires.1=", "[[shield.wires]] # west\nx_ft = -20\nheight_ft = 105\n\n", ""),
    ];
    for (change, old, new) in changes {
        assert_eq!(
            saved(&desk, &format!("--set {change}")),
            BY_HAND.replacen(old, new, 1),
            "{change}"
        );
    }
    desk.write("in.toml", BY_HAND.replace('\n', "\r\n"));
    assert_eq!(
        saved(&desk, "--set thunder_days=50"),
        BY_HAND.replace("4e1", "50").replace('\n', "\r\n")
    );
}

#[test]
fn a_project_gains_a_part_and_keeps_its_empty_one() {
    let desk = Desk::new();
    let example = desk.example("project");
    desk.write("in.toml", &example);
    let text = saved(&desk, "--set line-insulation.lightning.target_per_100km_yr=1");
    assert!(text.starts_with(&example), "{text}");
    assert!(desk.json("run out.toml")["studies"]["line-insulation"]["discs"].is_number());
}

#[test]
fn links_survive_saving_into_another_folder() {
    let desk = Desk::new();
    std::fs::create_dir_all(desk.path("a/b")).unwrap();
    desk.write(
        "in.toml",
        "study = 'station-mtbf'\nbil_kv = 1550\nlines = [{ file = 'BASE.DTA' }] # one\n",
    );
    desk.ok("convert in.toml a/b/out.toml");
    assert_has(&desk.read("a/b/out.toml"), &["file = \"../../BASE.DTA\" }] # one"]);
    assert_eq!(desk.number("run a/b/out.toml", "/mtbf_yr"), desk.number("run in.toml", "/mtbf_yr"));
}

#[test]
fn a_unit_may_be_typed_anywhere_and_a_wrong_one_is_refused() {
    let desk = Desk::new();
    assert_eq!(desk.number("run BASE.DTA --set span_m=1000ft", "/inputs/span_m"), 304.8);
    assert_eq!(desk.number("run BASE.DTA --set span_ft=300m", "/inputs/span_m"), 300.0);
    assert_eq!(
        desk.number("sweep BASE.DTA --vary span_m=500ft:1000ft:500ft", "/points/1/span_m"),
        304.8
    );
    for wrong in ["span_m=300kV", "span_m=1,000ft", "footing_ohm=10ft"] {
        assert_has(&desk.refused(&format!("run BASE.DTA --set {wrong}")), &["must be a number"]);
    }
}
