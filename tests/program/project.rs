//! One job in one file: shared facts, and results carried from part to part.

use approx::assert_relative_eq;
use serde_json::{Value, json};

use crate::desk::{Desk, assert_has};

const DUAL: &str = include_str!("../../dta/samples/DUAL345.DTA");
const FACTS: &str = "voltage_kv = 345\nmax_voltage_kv = 362\nelevation_m = 1200\n";
const STATION: &str = "mtbf_yr = 200\narrester = { lead_m = 5, curve_kv_ka = [[665, 5], [700, 10], [770, 20]] }\ntransformer.distance_m = 12\n";
const BIL: &str = "/studies/station/transformer/required_bil_kv";

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("OAK.DTA", DUAL);
    desk.example("project");
    desk
}

fn write_project(desk: &Desk, keys: &str) {
    desk.write("p.toml", format!("study = 'project'\n{keys}"));
}

/// Without what tells a file from a part.
fn figures(result: &Value) -> Value {
    let mut figures = result.as_object().unwrap().clone();
    figures.retain(|key, _| !["notes", "warnings", "inputs", "linked"].contains(&key.as_str()));
    figures.into()
}

#[test]
fn the_example_has_no_warning_and_opens_with_the_verdicts() {
    let desk = desk();
    let result = desk.json("run project.toml");
    assert_eq!(result["warnings"], json!([]));
    assert_eq!(result["title"]["date"], "2026-03-02");
    let (text, page) = (desk.ok("run project.toml"), desk.ok("run project.toml --format html"));
    let opening = text.split_once("INPUTS AS USED").unwrap().0;
    let first_table = page.split_once("</table>").unwrap().0;
    for (name, part) in result["studies"].as_object().unwrap() {
        assert_has(opening, &[&format!("{name} {}", part["verdict"].as_str().unwrap())]);
        assert_has(first_table, &[part["verdict"].as_str().unwrap()]);
    }
}

#[test]
fn a_project_gives_the_figures_of_linked_files() {
    let desk = desk();
    let (at_345, at_362) =
        ("voltage_kv = 345\nelevation_m = 1200\n", "max_voltage_kv = 362\nelevation_m = 1200\n");
    let needs =
        "switching.file = 'station-switching.toml'\ncontamination.file = 'contamination.toml'";
    // Each study, its keys in both, and those that only a file of its own needs.
    let studies = [
        ("station", STATION, format!("{at_345}line.file = 'OAK.DTA'")),
        ("station-switching", "e2_kv = 700\n", at_362.to_owned()),
        ("contamination", "esdd_mg_per_cm2 = 0.1\n", at_362.to_owned()),
        (
            "station-insulation",
            "",
            format!("max_voltage_kv = 362\nlightning.file = 'station.toml'\n{needs}"),
        ),
        (
            "line-switching",
            "e2_pu = 2.2\nsigma_per_e2 = 0.1\ntowers = 150\ntower.gap_factor = 1.2\nlightning.length_km = 50\n",
            format!("{at_362}lightning.file = 'OAK.DTA'"),
        ),
        (
            "line-insulation",
            "lightning.target_per_100km_yr = 1\n",
            format!(
                "voltage_kv = 345\nlightning.file = 'OAK.DTA'\n{}",
                needs.replace("station-", "line-")
            ),
        ),
    ];
    let mut project = format!(
        "{FACTS}line.file = 'OAK.DTA'\nstation-mtbf = {{ bil_kv = 1300, lines = [{{}}] }}\n"
    );
    for (study, keys, own) in &studies {
        desk.write(&format!("{study}.toml"), format!("study = '{study}'\n{keys}{own}"));
        project += &format!("[{study}]\n{keys}");
    }
    desk.write(
        "station-mtbf.toml",
        "study = 'station-mtbf'\nbil_kv = 1300\nlines = [{ file = 'OAK.DTA' }]",
    );
    write_project(&desk, &project);
    let whole = desk.json("run p.toml");
    for study in studies.map(|(study, ..)| study) {
        assert_eq!(
            figures(&whole["studies"][study]),
            figures(&desk.json(&format!("run {study}.toml"))),
            "{study}"
        );
    }
    assert_eq!(figures(&whole["studies"]["line"]), figures(&desk.json("run OAK.DTA")));
    assert_eq!(
        whole["studies"]["station-mtbf"]["mtbf_yr"],
        desk.json("run station-mtbf.toml")["mtbf_yr"]
    );
    assert_has(
        &whole["warnings"].to_string(),
        &["[line]: The elevation_m of 1200 from the project is not used"],
    );
}

#[test]
fn set_sweep_and_solve_reach_through_the_chain_and_into_a_file() {
    let desk = desk();
    write_project(&desk, &format!("line.file = 'OAK.DTA'\n[station]\n{STATION}"));
    desk.ok("convert OAK.DTA at-5.toml --set footing_ohm=5");
    desk.write(
        "s.toml",
        format!("study = 'station'\nvoltage_kv = 345\nline.file = 'at-5.toml'\n{STATION}"),
    );
    let bil_kv = desk.number("run s.toml", "/transformer/required_bil_kv");
    assert_eq!(desk.number("run p.toml --set line.footing_ohm=5", BIL), bil_kv);
    let key = BIL[1..].replace('/', ".");
    let swept = desk.json("sweep p.toml --vary line.footing_ohm=4:6:1");
    assert_relative_eq!(swept["points"][1][&key].as_f64().unwrap(), bil_kv, max_relative = 1e-12);
    let solve = format!("solve p.toml --vary line.footing_ohm=2:30 --target {key}={bil_kv}");
    // The BIL rises in steps, so the answer is the worst footing that still gives this one.
    let footing_ohm = desk.number(&solve, "/value");
    let at = |ohm: f64| desk.number(&format!("run p.toml --set line.footing_ohm={ohm}"), BIL);
    assert!(footing_ohm >= 5.0 && at(footing_ohm) == bil_kv && at(footing_ohm + 0.01) > bil_kv);
    for changes in ["", "--set line.span_m=300"] {
        let command = format!("run p.toml {changes} --output OAK.DTA --format text");
        assert_has(&desk.refused(&command), &["input of the same run"]);
    }
}

#[test]
fn a_circle_and_an_unmet_need_are_refused_by_name() {
    let desk = desk();
    let refusals = [
        (
            format!("{FACTS}[station]\n{STATION}"),
            "line 5: station.line: missing; must be a table. No part yields it; [line] would",
        ),
        (
            format!("{FACTS}[station]\n{STATION}line.file = '[line]'"),
            "station.line.file: no part yields it; add [line]",
        ),
        (
            format!(
                "{FACTS}[station]\n{STATION}line.file = '[station-insulation]'\n[station-insulation]"
            ),
            "circle: [station] needs [station-insulation] needs [station]",
        ),
        (
            "[contamination]\nesdd_mg_per_cm2 = 0.1".to_owned(),
            "here or as the project's max_voltage_kv",
        ),
        (
            "line = { file = 'OAK.DTA', span_m = 200 }".to_owned(),
            "line.file: must be a file's name, and stand alone",
        ),
        ("station.file = 'p.toml'".to_owned(), "found \"project\"; this needs a \"station\" study"),
        ("[staton]".to_owned(), "did you mean station?"),
        (FACTS.to_owned(), "the project has no part"),
    ];
    for (keys, message) in refusals {
        write_project(&desk, &keys);
        assert_has(&desk.refused("run p.toml"), &[message]);
    }
    let both = desk.refused("run project.toml --set line.span_m=-1 --set station.mtbf_yr=0");
    assert_has(&both, &["line.span_m: found -1", "station.mtbf_yr: found 0"]);
}

#[test]
fn a_typed_figure_that_hides_another_is_warned_of_with_both() {
    let desk = desk();
    let warnings = [
        (
            "station.line.span_m=250",
            "[station]: The typed line.span_m of 250 is used in place of the 320 from [line].",
        ),
        ("station.line.bundle=3", "typed line.bundle of 3 is used in place of the 2"),
        (
            "station.elevation_m=0",
            "typed elevation_m of 0 is used in place of the 300 from the project",
        ),
        (
            "line.phases.voltage_kv=330",
            "typed phases.voltage_kv of 330 is used in place of the 345",
        ),
        ("station.line.file=OAK.DTA", "The file OAK.DTA is used in place of the project's [line]"),
        (
            "elevation_m= --set station.elevation_m=1500",
            "elevations disagree: [contamination] has 0 m, and [station] has 1500 m",
        ),
        ("max_voltage_kv=550", "voltages disagree"),
    ];
    for (change, warning) in warnings {
        assert_has(
            &desk.json(&format!("run project.toml --set {change}"))["warnings"].to_string(),
            &[warning],
        );
    }
    let result = desk.json("run project.toml --set station.line.span_m=321");
    let linked = result["studies"]["station"]["linked"].as_array().unwrap();
    let span = json!({ "key": "line.span_m", "used": "typed", "typed": 321.0, "linked": 320.0, "from": "[line]" });
    assert!(linked.contains(&span), "{linked:?}");
    assert_eq!(result["warnings"], json!([]));
}

#[test]
fn an_examples_value_is_warned_of_down_the_chain_until_it_is_set() {
    let desk = desk();
    let marked = "run project.toml --set line.from_example=['span_m','phases.2.height_m']";
    let warnings = |changes: &str| {
        desk.json(&format!("{marked} {changes}"))["studies"]["station-insulation"]["warnings"]
            .to_string()
    };
    assert_has(&warnings(""), &["Still the example's values: span_m and phases.2.height_m"]);
    assert_eq!(warnings("--set line.span_ft=1000 --set line.phases.height_m=24"), "[]");
}
