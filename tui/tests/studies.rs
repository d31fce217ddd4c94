//! The form and the result view that serve every study.

use insta::assert_snapshot;

use super::Session;
use crate::studies;

/// The key that the menu shows before a label.
fn menu_key(menu: &str, label: &str) -> String {
    menu.split_once(&format!(". {label}")).unwrap().0.chars().last().unwrap().to_string()
}

#[test]
fn every_study_runs_from_the_menu() {
    let mut session = Session::new();
    let menu = session.press("");
    for (index, kind) in studies::ALL.iter().enumerate().skip(1) {
        if kind.about.name == "risk" {
            let shorter = [("length_km", "0.3"), ("precision_percent", "100"), ("placements", "")];
            let study = crate::realistic::with(&crate::Study::example("risk").unwrap(), &shorter);
            session.app.workspace.edit(index, study);
        }
        session.send(&menu_key(&menu, kind.about.title));
        session.expect("<Enter>", &[kind.about.title, "RESULTS"]);
        assert!(!session.press("<Tab>").is_empty());
        session.expect("<Enter><Esc>", &["Do You Wish To:"]);
    }
}

#[test]
fn a_form_a_result_and_a_chart() {
    let mut session = Session::new();
    let station = menu_key(&session.press(""), "Station BIL");
    assert_snapshot!("form", session.press(&format!("{station}<Down><Down><Down>")));
    assert_snapshot!("result", session.press("<F5>"));
    assert_snapshot!("chart", session.press("<Tab><Right><Right>"));
    session.expect("s<Enter>", &["Saved station.html"]);
    assert!(session.file("station.html").starts_with("<!DOCTYPE html>"));
    assert_snapshot!("faults", session.press("<Esc><Esc><Del><Enter><F5>"));
}

#[test]
fn grids_grow_and_shrink_choices_are_picked_and_files_come_back() {
    let mut session = Session::new();
    session
        .expect("e<Down><Down>0<Enter>", &["Found \"0\"; it must be a number from 1 to 1500 kV"]);
    // What was refused is typed over.
    session.expect("230<Enter>", &["Nominal voltage 230 kV"]);
    session.expect("<Down><Down><Down> ", &["Standard levels iec"]);
    session.expect("<Down><Enter>cable<Enter>70<Enter>", &["4 cable 70"]);
    session.expect("<Up><Up><^d>", &["2 entrance ~48", "3 cable 70"]);
    session.expect("<^s><Enter>", &["Saved station.toml"]);
    let saved = crate::Study::from_toml(&session.file("station.toml")).unwrap().run().unwrap();
    // IEEE 1313.2 Table 23 requires 776 kV, and the next IEC level is 850.
    assert_eq!(saved.number("transformer.standard_bil_kv"), Some(850.0));
    session.expect("<Esc>2stat<Enter>", &["Station BIL", "2 entrance ~48", "3 cable 70"]);
}

#[test]
fn all_methods_and_a_route_are_in_reach() {
    let mut session = Session::new();
    session.expect("a<F6>", &["2.916 by flash16", "by cigre"]);
    session.expect(
        "<Esc><Esc>d<Enter><Enter>20 2<Enter>",
        &["The route of 1.2 km", "With 1 of its footings improved"],
    );
    session.expect("t<Right><Enter>", &["Row 1 of 4", "▼ footing"]);
    session.expect("<Esc>stowers.csv<Enter>y", &["input of the same run"]);
}

#[test]
fn verify_is_in_reach() {
    Session::new().expect("v", &["Verification record", "Mismatches 0"]);
}

#[test]
fn escape_stops_slow_work() {
    let mut session = Session::new();
    let risk = menu_key(&session.press(""), "Station risk");
    session.send(&format!("{risk}<Enter>"));
    assert!(session.app.is_busy() && session.screen(80, 24).contains("Esc stop"));
    session.send("<Esc>");
    assert!(!session.app.is_busy() && session.screen(80, 24).contains("Stopped."));
}

#[test]
fn a_choice_sets_aside_what_it_cannot_use_and_brings_it_back() {
    let mut session = Session::new();
    let figures = |screen: String| screen.split_once("WARNINGS").unwrap().0.to_owned();
    let before = figures(session.press("b<F5>"));
    session.expect("<Esc><Down><Down><Right><F5>", &["RESULTS"]);
    assert_eq!(figures(session.press("<Esc><Left><F5>")), before);
}

#[test]
fn a_routes_columns_are_picked_from_its_headings() {
    let mut session = Session::new();
    let table = "Asset,TFR 2019,TFR 2024,Dist (ft)\nA,10,12,1000\nB,20,,1000\n";
    std::fs::write(session.folder.path().join("survey.csv"), table).unwrap();
    assert_snapshot!("columns", session.press("dsurvey<Enter>"));
    session.expect(
        "<Right><Down><Right><Right><Down><Left><End>35",
        &["footing_ohm \"TFR 2024\"", "span_m \"Dist (ft)\""],
    );
    session.expect("<Enter><Enter>", &["The route of 0.6096 km", "WARNINGS", "taken as 35"]);
}

#[test]
fn a_form_asks_what_a_comma_means() {
    let mut session = Session::new();
    session.send("a");
    session.go_to("footing_ohm");
    session.expect("12,5<Enter>", &["Write 12.5 for one value, or [12, 5] for two"]);
}
