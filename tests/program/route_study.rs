//! A route as a study: its simulation, its plan and its messages.

use approx::assert_relative_eq;
use serde_json::Value;

use crate::desk::{Desk, assert_has};

const CURVE: &str = "curve_kv_ka = [[270, 1], [305, 5], [330, 10], [365, 20], [420, 40]]";
const LINE: &str = "study = 'line'
method = 'ieee1243'
flash_density_per_km2_yr = 4
span_m = 300
footing_ohm = [30]
phases = [
  { x_m = -3, height_m = 25, insulation_m = 1.3, voltage_kv = 138, angle_deg = 0 },
  { x_m = 3.6, height_m = 22.5, insulation_m = 1.3, voltage_kv = 138, angle_deg = 120 },
  { x_m = -3, height_m = 20, insulation_m = 1.3, voltage_kv = 138, angle_deg = 240 },
]
conductor = { diameter_mm = 24, sag_m = 5 }
shield = { diameter_mm = 9.5, sag_m = 3, wires = [{ x_m = 0, height_m = 30 }] }
tower = { shape = 'cone', height_m = 30, base_diameter_m = 6 }";
const EARTH: &str = "{ name = 'Earth', cost = 4000, footing_factor = 0.4 }";

fn desk(keys: &str, table: &str) -> Desk {
    let desk = Desk::new();
    desk.write("line.toml", LINE);
    desk.write("towers.csv", table);
    desk.write(
        "route.toml",
        format!("study = 'route'\nline_file = 'line.toml'\ntowers_file = 'towers.csv'\n{keys}"),
    );
    desk
}

/// Seven towers around a poor footing, with one more column.
fn seven(heading: &str, cells: [&str; 7]) -> String {
    let rows = ["15,280", "25,340", "40,220", "150,380", "20,260", "35,310", "10,0"];
    let rows: String =
        (0..7).map(|at| format!("T{},{},{}\n", at + 1, rows[at], cells[at])).collect();
    format!("tower,footing_ohm,ahead_span_m,{heading}\n{rows}")
}

fn number(result: &Value, pointer: &str) -> f64 {
    result.pointer(pointer).unwrap().as_f64().unwrap()
}

#[test]
fn arresters_raise_a_towers_critical_current_and_move_its_flashover() {
    // By a separate whole-circuit solver, with which ngspice 39 agrees.
    for ([beside, own], critical_ka) in
        [(["", ""], 16.06), (["", "1 2 3"], 34.43), (["all", "1 2 3"], 53.85)]
    {
        let table = seven("arresters", ["", "", beside, own, beside, "", ""]);
        let result = desk(&format!("method = 'simulation'\narrester = {{ {CURVE} }}"), &table)
            .json("run route.toml");
        assert_relative_eq!(
            number(&result, "/towers/3/critical_ka"),
            critical_ka,
            max_relative = 0.03
        );
        assert_eq!(result["towers"][3]["flashover_tower"] == "T4", own.is_empty());
        assert_eq!(number(&result, "/moved_per_100km_yr") > 0.0, !own.is_empty());
    }
}

#[test]
fn like_towers_agree_with_the_line_arresters_study() {
    let rows: String = (1..=11).map(|at| format!("T{at},30,3\n")).collect();
    let desk = desk(
        &format!("method = 'simulation'\narrester = {{ {CURVE} }}"),
        &format!("tower,footing_ohm,arresters\n{rows}"),
    );
    desk.write("waves.toml", format!("study = 'line-transient'\nline_file = 'line.toml'\narresters = [{{ phases = [3], {CURVE} }}]"));
    let (route, waves) = (desk.json("run route.toml"), desk.json("run waves.toml"));
    for key in ["backflash_per_100km_yr", "shielding_failure_per_100km_yr"] {
        assert_relative_eq!(
            number(&route, &format!("/towers/5/{key}")),
            number(&waves, &format!("/{key}")),
            max_relative = 0.02
        );
    }
}

#[test]
fn the_planned_route_run_afresh_has_the_plans_rate() {
    for method in ["flash17", "simulation"] {
        let table = seven("Earth", ["", "", "2500", "", "no", "", ""]);
        let desk =
            desk(&format!("method = '{method}'\nbudget = 10500\nremedies = [{EARTH}]"), &table);
        let plan = desk.json("run route.toml")["plan"].take();
        let changed: Vec<&str> = plan["towers"]
            .as_array()
            .unwrap()
            .iter()
            .map(|one| one["tower"].as_str().unwrap())
            .collect();
        assert_eq!((&changed[..], number(&plan, "/cost")), (&["T3", "T4", "T6"][..], 10_500.0));
        desk.write(
            "towers.csv",
            table.replace("T3,40", "T3,16").replace("T4,150", "T4,60").replace("T6,35", "T6,14"),
        );
        let afresh =
            desk.number("run route.toml --set budget= --set remedies=", "/total_per_100km_yr");
        assert_relative_eq!(afresh, number(&plan, "/total_per_100km_yr"), max_relative = 1e-9);
    }
}

#[test]
fn the_short_form_gives_the_studys_figures() {
    let desk = desk(
        "columns = { footing_ohm = 'All legs', span_ft = 'Dist' }",
        "tower,All legs,Dist\nA,20,900\nB,90,1100\n",
    );
    let short = desk
        .json("route line.toml towers.csv --column \"footing_ohm=All legs\" --column span_ft=Dist");
    assert_eq!(desk.json("run route.toml")["towers"], short["towers"]);
    assert_relative_eq!(number(&short, "/length_km"), 0.6096);
}

#[test]
fn the_example_beats_the_habit_and_is_a_work_list() {
    let desk = Desk::new();
    desk.example("route");
    let result = desk.json("run route.toml");
    let plan = &result["plan"];
    assert!(
        plan["reaches_target"] == true && number(plan, "/cost") < number(plan, "/worst_first_cost")
    );
    assert_eq!(number(plan, "/frontier/0/cost"), 0.0);
    assert_relative_eq!(
        number(plan, "/frontier/0/total_per_100km_yr"),
        number(&result, "/total_per_100km_yr"),
        max_relative = 1e-9
    );
    for format in ["csv", "geojson"] {
        assert_has(
            &desk.ok(&format!("run route.toml --format {format}")),
            &["remedy", "planned_per_100km_yr", "counterpoise"],
        );
    }
    let short = desk.json("run route.toml --set target_per_100km_yr=0.01");
    assert!(
        short["plan"]["reaches_target"] == false
            && number(&short, "/plan/cost") > number(plan, "/cost")
    );
    assert_has(&short["warnings"].to_string(), &["out of reach", "raise the target"]);
    assert_has(
        &desk.ok("sweep route.toml --vary target_per_100km_yr=12:16:2 --format csv"),
        &["plan.cost"],
    );
}

#[test]
fn each_fault_names_its_way_out() {
    let arresters = |phase: usize| {
        format!(
            "budget = 1\nremedies = [{{ name = 'a', cost = 1, arresters = {{ phases = [{phase}], {CURVE} }} }}]"
        )
    };
    let cases = [
        (arresters(3), "remark", "", "set method = \"simulation\""),
        (arresters(4) + "\nmethod = 'simulation'", "remark", "", "the line's phases are 1 to 3"),
        (
            format!("budget = 1\nremedies = [{}]", EARTH.replace("4000", "-5")),
            "remark",
            "",
            "remedies.1.cost: found -5; must be a number from 0",
        ),
        (
            format!("budget = 1\nremedies = [{EARTH}]"),
            "earth",
            "n/a",
            "no, or empty for the usual cost",
        ),
        (format!("remedies = [{EARTH}]"), "remark", "", "the remedies need it, or a budget"),
        ("method = 'simulation'".to_owned(), "arresters", "1 4", "must list phases from 1 to 3"),
        ("method = 'simulation'".to_owned(), "arresters", "1", "give their curve_kv_ka"),
    ];
    for (keys, heading, cell, message) in cases {
        let desk = desk(&keys, &seven(heading, ["", "", cell, "", "", "", ""]));
        assert_has(&desk.refused("run route.toml"), &[message]);
    }
    let unused = desk("", &seven("arresters", ["1"; 7])).json("run route.toml");
    assert_has(&unused["warnings"].to_string(), &["which this method leaves out"]);
}

#[test]
fn a_crews_sheet_gives_places_and_costs_and_its_line_can_be_changed() {
    let desk = Desk::new();
    desk.write("towers.csv", "tower,footing_ohm,ahead_span_m,Earth cost ($),TLA\nA,90,100,no,\nB,80,600,700,\nC,10,100,,1\nD,10,0,,\n");
    desk.write("route.toml", "study = 'route'\nline_file = 'BASE.DTA'\ntowers_file = 'towers.csv'\nbudget = 800\nremedies = [{ name = 'earth', cost = 4000, footing_factor = 0.3 }]");
    let found = desk.json("run route.toml");
    let places_km: Vec<f64> =
        (0..4).map(|at| found["towers"][at]["distance_km"].as_f64().unwrap()).collect();
    assert_eq!(places_km, [0.0, 0.1, 0.7, 0.8]);
    assert_eq!(
        (found["plan"]["cost"].as_f64(), found["plan"]["worst_first_cost"].as_f64()),
        (Some(700.0), Some(700.0))
    );
    assert_has(&found["warnings"].to_string(), &["head it"]);
    let total = |density: u32| {
        desk.number(
            &format!("run route.toml --set line.flash_density_per_km2_yr={density}"),
            "/total_per_100km_yr",
        )
    };
    approx::assert_relative_eq!(total(6), 3.0 * total(2), max_relative = 1e-9);
}
