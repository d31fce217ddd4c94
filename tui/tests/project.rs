//! The studies as one project, and that nothing of it is lost.

use insta::assert_snapshot;

use super::Session;
use crate::Study;

fn with_example(study: &str) -> Session {
    let mut session = Session::new();
    session.write("job.toml", crate::studies::named(study).unwrap().about.example);
    session.press("2job<Enter>");
    session
}

#[test]
fn the_screens_of_a_project() {
    let mut session = with_example("project");
    assert_snapshot!("menu", session.press("h<Esc>"));
    assert_snapshot!("carried", session.press("h"));
    assert_snapshot!("facts", session.press("<Esc>p<Down><Down>"));
    assert_snapshot!("verdicts", session.press("<Esc>r"));
    session.send("<Esc>e");
    session.go_to("arrester.curve_kv_ka.1.1");
    assert_snapshot!("curve", session.press(""));
    assert_snapshot!("station_wide", session.screen(120, 24));
    session.send("<Esc>l");
    assert_snapshot!("network_wide", session.screen(130, 16));
    assert_snapshot!("save", session.press("<Esc><^s>"));
}

#[test]
fn a_project_is_saved_in_place_with_only_what_was_changed() {
    let mut session = with_example("project");
    let text = session.file("job.toml");
    // Looking at screens changes nothing, FLASH's among them.
    session.expect("b<Esc>4<PgDn><F10>3", &["345"]);
    session.expect("<Esc><^s><Enter>", &["Saved job.toml."]);
    assert_eq!(session.file("job.toml"), text);
    session.send("g");
    session.go_to("max_voltage_kv");
    session.expect("365<Enter>", &["changed for the whole project"]);
    session.send("<Esc>a");
    session.go_to("span_m");
    session.expect("1100 ft<Enter><^s><Enter>", &["Span 1100 ft", "Saved job.toml."]);
    let changed = text.replace("362", "365").replace("span_m = 320", "span_m = \"1100 ft\"");
    assert_eq!(session.file("job.toml"), changed);
    session.expect("<^z><^z>", &["Span 320 m", "unsaved changes"]);
    session.press("<^s><Enter>");
    assert_eq!(session.file("job.toml"), text);
}

#[test]
fn the_headline_follows_each_key() {
    let mut session = Session::new();
    session.send("a");
    session.go_to("thunder_days");
    session.expect("0", &["Total 0 per"]);
    // IEEE 1243, B.2.
    session.expect("<Bs>40", &["Total 3.867 per", "no file ─"]);
}

#[test]
fn a_file_that_changed_meanwhile_is_not_overwritten_unasked() {
    let mut session = with_example("station");
    let file = std::fs::File::options().append(true).open(session.folder.path().join("job.toml"));
    file.unwrap().set_modified(std::time::UNIX_EPOCH).unwrap();
    session.expect("<^s><Enter>", &["job.toml is there already"]);
}

#[test]
fn a_picked_file_clears_what_it_supplies() {
    let mut session = Session::new();
    session.write(
        "site.toml",
        "study = 'contamination'\nmax_voltage_kv = 362\nesdd_mg_per_cm2 = 0.03",
    );
    session.expect("h", &["Required BIL 1380 kV example"]);
    session.go_to("contamination.file");
    // 17 discs of 146 mm.
    session.expect(" site<Enter>", &["Insulator length (2.482) m from site.toml"]);
    session.expect("<Down><Down>3<Enter>", &["3 m hides 2.482 of site.toml"]);
    session.expect("<F5>", &["Still the example's values: max_voltage_kv, lightning.bil_kv"]);
    std::fs::create_dir(session.folder.path().join("sub")).unwrap();
    session.press("<Esc><^s>sub/s<Enter>");
    let saved = Study::load(session.folder.path().join("sub/s.toml")).unwrap().run().unwrap();
    assert!(
        saved.warnings().concat().contains("of 3 is used in place of the 2.482 from ../site.toml")
    );
}

#[test]
fn each_quick_study_starts_from_the_line() {
    let mut session = Session::new();
    session.send("2dual<Enter>");
    session.expect("e", &["Nominal voltage (345) kV from [line]"]);
    session.expect("<F5><Enter>", &["Transformer, required BIL"]);
    session.expect("<Esc>f", &["north ~[line] (1473)"]);
    session.expect("<Esc>h", &["from [station]", "Switching: none", "Contamination: none"]);
    session.expect("<Esc>k", &["Nominal voltage (345)", "Required CFO 1800 kV example"]);
    session.expect("<Esc>q", &["unsaved changes to the station study"]);
    session.expect("ne<Esc><Del>", &["out of the project"]);
    session.press("q");
    assert!(session.app.has_quit());
}

#[test]
fn a_method_that_a_dta_file_cannot_hold_is_saved_in_the_project() {
    let mut session = Session::new();
    session.expect("2dual<Enter>me<F5><Enter><^s>job<Enter>", &["no longer uses DUAL345.DTA"]);
    assert!(session.file("job.toml").contains("method = \"ieee1243\""));
    session.expect(
        "<^s>copy.dta<Enter>",
        &["Saved copy.dta in the field order of FLASH's screens, with no method."],
    );
}

#[test]
fn a_paste_fills_a_list_or_a_grid_whole_or_not_at_all() {
    let mut session = Session::new();
    assert!(session.paste("quality").contains("Nothing here takes a paste"));
    session.send("a");
    session.go_to("footing_ohm");
    assert!(session.paste("12\r\n15.5\r\n40\r\n").contains("12, 15.5, 40"));
    session.paste("12\n15,5\n");
    session.expect("", &["12, 15.5, 40", "found \"15,5\""]);
    session.go_to("phases.3.x_m");
    session.paste("6\t34\n9\t30 ft\t2\t138\t0");
    session.expect("", &["3 6 111.549 3 500 240", "4 9 30 2 138 0"]);
    session.paste("x\theight\n1\t30");
    session.expect("", &["Pasted row 1: Found \"x\"", "3 6 111.549"]);
    session.expect("<^z>", &["3 5 35 3 500 240", "Undone"]);
}
