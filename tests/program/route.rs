//! `route`, and the table reader behind it.

use approx::assert_relative_eq;

use crate::desk::{Desk, assert_has, saved_forms};

const TOTAL: &str = "/total_per_100km_yr";
const CLEAN: &str =
    "tower,footing_ohm,span_m,place\nT1,12.5,304.8,Québec\nT2,1250,152.4,ridge\nT3,40.125,304.8,\n";

fn desk_with(towers: impl AsRef<[u8]>) -> Desk {
    let desk = Desk::new();
    desk.write("t.csv", towers);
    desk
}

fn line_rate(desk: &Desk, options: &str) -> f64 {
    desk.number(&format!("run BASE.DTA {options}"), "/uncut_total_per_100km_yr")
}

#[test]
fn equal_towers_give_the_single_lines_rate() {
    let desk = desk_with("tower,footing_ohm\n1,30\n2,30\n3,30\n");
    for method in ["flash16", "flash17", "ieee1243", "cigre"] {
        let expected = line_rate(&desk, &format!("--method {method} --set footing_ohm=30"));
        let route = desk.json(&format!("route BASE.DTA t.csv --method {method}"));
        assert_relative_eq!(route[&TOTAL[1..]].as_f64().unwrap(), expected, max_relative = 1e-12);
        assert_relative_eq!(
            route["outages_per_yr"].as_f64().unwrap(),
            expected * 0.9 / 100.0,
            max_relative = 1e-12
        );
    }
}

#[test]
fn every_column_acts_and_spans_weight_the_total() {
    let desk = desk_with(
        "tower,footing_ohm,span_m,height_m,slope_deg,flash_density,insulation_m,soil_resistivity\nA,20,100,,,,,\nB,50,400,45,10,6,3.3,900\n",
    );
    let first = line_rate(&desk, "--method ieee1243 --set footing_ohm=20 --set span_m=100");
    let changes = "footing_ohm=50 span_m=400 tower.height_m=45 phases.height_m=40 shield.wires.height_m=45 ground_slope_deg=10 flash_density_per_km2_yr=6 phases.insulation_m=3.3 soil_resistivity_ohm_m=900";
    let second =
        line_rate(&desk, &format!("--method ieee1243 --set {}", changes.replace(' ', " --set ")));
    assert_relative_eq!(
        desk.number("route BASE.DTA t.csv --method ieee1243", TOTAL),
        0.2 * first + 0.8 * second,
        max_relative = 1e-12
    );
    assert_has(
        &desk.refused("route BASE.DTA t.csv"),
        &["line 3: slope_deg", "flash17 cannot take sloping ground"],
    );
}

#[test]
fn rogue_towers_are_found_and_the_fewest_improved() {
    let desk = desk_with("tower,footing_ohm\nA,10\nB,300\nC,10\nD,40\nE,10\nF,200\nG,10\nH,10\n");
    let plan = |target: f64| {
        desk.json(&format!(
            "route BASE.DTA t.csv --improve-to-ohm 10 --target-per-100km-yr {target}"
        ))
    };
    let [good, fair] = [10, 40].map(|ohm| line_rate(&desk, &format!("--set footing_ohm={ohm}")));
    let result = plan((7.0 * good + fair) / 8.0 + 1e-6);
    assert_eq!(
        (&result["rogue_towers"], &result["improvement"]["towers"]),
        (&["B", "F"].into(), &["B", "F"].into())
    );
    assert_eq!(plan(0.9 * good)["improvement"]["reaches_target"], false);
}

#[test]
fn coordinates_give_geojson_and_other_columns_pass_through() {
    let desk =
        desk_with("tower,footing_ohm,lat,lon,remark\n=A1,10,46.5,-71.25,\"<b>, @x\"\nB,20,,,-3\n");
    let table = desk.ok("route BASE.DTA t.csv --geojson t.json --format csv");
    assert!(
        table.contains("\n'=A1,10,-71.25,46.5,")
            && table.contains(",\"<b>, @x\"\n")
            && table.ends_with(",-3\n"),
        "{table}"
    );
    let map: serde_json::Value = serde_json::from_str(&desk.read("t.json")).unwrap();
    assert_eq!(map["features"][0]["geometry"]["coordinates"], serde_json::json!([-71.25, 46.5]));
    assert!(
        map["features"][1]["geometry"].is_null()
            && map["features"][1]["properties"][&TOTAL[1..]].is_number()
    );
    assert_has(
        &desk_with(CLEAN).refused("route BASE.DTA t.csv --geojson t.json"),
        &["latitude and longitude"],
    );
}

#[test]
fn every_form_of_table_gives_the_clean_result() {
    let expected = desk_with(CLEAN).number("route BASE.DTA t.csv", TOTAL);
    let rewritten = [
        ("tabs", CLEAN.replace(',', "\t")),
        ("semicolons and decimal commas", CLEAN.replace(',', ";").replace('.', ",")),
        ("spaces round cells", CLEAN.replace(',', " , ")),
        ("empty rows", CLEAN.replace("\nT2", "\n,,,\n\nT2")),
        ("a title", format!("Survey of \"line 12, 2024\n\n{CLEAN}")),
        (
            "units in the header",
            CLEAN.replace("footing_ohm,span_m", "Footing resistance (Ω),Span [m]"),
        ),
        (
            "a row of units",
            CLEAN.replace("footing_ohm,span_m,place", "footing,span,place\n,ohms,m,"),
        ),
        (
            "feet",
            CLEAN.replace("span_m", "span_ft").replace("304.8", "1000").replace("152.4", "500"),
        ),
        ("grouped thousands", CLEAN.replace("1250", "\"1,250.0\"")),
    ];
    let rewritten = rewritten.map(|(form, text)| (form, text.into_bytes()));
    for (form, bytes) in saved_forms(CLEAN)
        .into_iter()
        .chain(rewritten)
        .chain([("xlsx", include_bytes!("tables/towers.xlsx").to_vec())])
    {
        let result = desk_with(bytes).json("route BASE.DTA t.csv");
        assert_relative_eq!(result[&TOTAL[1..]].as_f64().unwrap(), expected, max_relative = 1e-12);
        assert!(result["towers"][0].to_string().to_lowercase().contains("québec"), "{form}");
    }
}

#[test]
fn bad_rows_are_reported_by_row_and_column() {
    let towers = "tower,footing_ohm,span_m\nA,\"1,250\",300\n\nB,-4,300\nC,,far\nD,1,250,300\n,5,300\nE,5,300\n";
    insta::assert_snapshot!(desk_with(towers).refused("route BASE.DTA t.csv"));
}

#[test]
fn a_table_that_could_mislead_is_refused() {
    let cases = [
        (
            "tower,ohms\nA,5\n",
            r#"it lacks footing_ohm. Name the right column, as in --column "footing_ohm=ohms""#,
        ),
        ("tower,footing_ohm\n", "no rows"),
        ("tower,footing_ohm\nA,5\nB,6\n,11\n", "line 4: tower: empty"),
        ("tower,footing_ohm,span_kv\nA,5,0.3\n", "span_kv: not in a unit that is known"),
        ("tower,footing_ohm,span_m,span_ft\nA,5,300,984\n", "span_m: 2 columns could hold it"),
        ("tower,footing_ohm,remark\nA,5,\"open\nB,6,x\n", "line 2: a quote opens here"),
        ("tower,footing_ohm,height_m\nA,5,4\n", "line 2: height_m: at this tower"),
    ];
    for (towers, cause) in cases {
        assert_has(&desk_with(towers).refused("route BASE.DTA t.csv"), &[cause]);
    }
}

#[test]
fn more_rows_than_the_limit_are_refused() {
    let towers = format!("tower,footing_ohm\n{}", "1,1\n".repeat(5_000_001));
    assert_has(&desk_with(towers).refused("route BASE.DTA t.csv"), &["limit of 5000000 rows"]);
}
