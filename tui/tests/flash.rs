//! FLASH's own screens.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};
use insta::assert_snapshot;

use super::Session;

#[test]
fn the_menu_and_its_boxes() {
    let mut session = Session::new();
    assert_snapshot!("menu", session.press(""));
    assert_snapshot!("menu_wide", session.screen(130, 30));
    assert_snapshot!("help", session.press("?"));
    assert_snapshot!("summary", session.press("<Esc>3"));
    assert_snapshot!("browser", session.press("<Esc>2<Down>"));
}

#[test]
fn the_readme_shows_the_real_screen() {
    assert!(
        include_str!("../../README.md")
            .contains(&Session::new().press("5<Enter><Enter><Enter><Enter>s"))
    );
}

#[test]
fn the_entry_screens() {
    let mut session = Session::new();
    assert_snapshot!("entry_1", session.press("1"));
    for name in ["entry_2", "locations", "entry_3", "entry_4", "entry_5"] {
        assert_snapshot!(name, session.press("<PgDn>"));
    }
    session.expect("<PgDn>", &["Do You Wish To:", "File: no file Do"]);
}

#[test]
fn five_and_then_only_enter_reaches_the_results() {
    let mut session = Session::new();
    assert_snapshot!("storage", session.press("5<Enter>"));
    assert_snapshot!("beta", session.press("<Enter>"));
    assert_snapshot!("shielding", session.press("<Enter><Enter>"));
    assert_snapshot!("backflash", session.press(&"<Enter>".repeat(10)));
    assert_snapshot!("final", session.press("<Enter>"));
    // IEEE 1243, B.2.
    session.expect("", &["FINAL RESULTS", "= 3.217 ", "= .65 "]);
    assert_eq!(std::fs::read_dir(session.folder.path()).unwrap().count(), 3);
    session
        .expect("<Enter>mmmm5<Enter><Enter><Enter><Enter>s", &["(flash16)", "= 2.326 ", "= 4.68 "]);
}

#[test]
fn twelve_phases_fit() {
    let mut session = Session::new();
    assert_snapshot!("entry_2_twelve", session.press("4<Enter><Enter>12<Enter><PgDn>"));
    assert_snapshot!("locations_twelve", session.press("<PgDn>"));
    assert_snapshot!("summary_twelve", session.press("<F10>3"));
    assert_snapshot!(
        "backflash_twelve",
        session.press("<Esc>5<Enter><Enter><Enter><Enter><Enter>")
    );
}

#[test]
fn a_bad_value_is_explained_and_the_rest_is_kept() {
    let mut session = Session::new();
    session.expect(
        "4<Enter>Mine?<Enter>13<Enter>",
        &["Name? Mine?", "Found \"13\"; it must be a whole number from 1 to 12", "rate: 3.867"],
    );
    session.expect("<Esc>", &["How Many Phases? 3"]);
    session.expect("<PgDn><Enter>5<Enter>", &["No total: phases.1.height_m", "below ground"]);
    session.expect("<Left>35<Up>", &["#1", "Name? Mine?", "rate: 3.867"]);
}

#[test]
fn the_total_follows_the_typing_and_units_convert() {
    let mut session = Session::new();
    // 1 m is 3.28084 ft.
    session.expect("41<Enter>", &["Distances in Feet", "S2 9.84252 131.234", "rate: 3.867"]);
    session.expect("<Down><Down><Down>4", &["rate: 0.2"]);
    session.expect("<Esc>0<Enter>", &["Thunder HOUR Level? 50"]);
}

#[test]
fn proposed_pairs_follow_the_conductors_until_the_user_chooses() {
    let mut session = Session::new();
    session.expect("4<PgDn><Down>-9<Enter><PgDn><PgDn>", &["#3", "1 2 1 2 3 2"]);
    session.expect("<Down>1<Enter><PgUp><PgUp><Down>-8<Enter><PgDn><PgDn>", &["#3", "1 1 1 2 3 2"]);
}

#[test]
fn a_typed_beta_and_the_output_file() {
    let mut session = Session::new();
    session.expect("5ny<Enter>9<Enter>", &["must be a number from 0 to 1.5"]);
    session.expect("<Esc>.8<Enter>s", &["FINAL RESULTS", "Saved OUTPUT.RES"]);
    assert!(session.file("OUTPUT.RES").contains("Value of BETA = 0.8"));
}

#[test]
fn losing_changes_or_a_file_asks_first() {
    let mut session = Session::new();
    session
        .expect("4<Enter>Changed<Enter><F10>6", &["unsaved changes to the line study", "(Y/N)? N"]);
    session.expect("<Enter>2<Enter>", &["Read the file and lose them"]);
    assert_snapshot!("save", session.press("n<Esc><^s>"));
    assert_snapshot!("overwrite", session.press("BASE<Enter>"));
    session.press("<Enter>");
    assert!(!session.app.has_quit() && !session.file("BASE.DTA").contains("Changed"));
    session.expect("<^s>BASE.DTA<Enter>y", &["Saved BASE.DTA", "File: BASE.DTA Do"]);
    session.press("6");
    assert!(session.app.has_quit() && session.file("BASE.DTA").contains("Changed"));
}

#[test]
fn a_pasted_column_fills_the_blanks_and_is_undone_as_one() {
    let mut session = Session::new();
    session.send("4<PgDn><Right>");
    session.paste("36\n37\n100 ft\n");
    session.expect("", &["-5 36 3", "0 37 3", "5 30.48 3"]);
    session.paste("31\n3,2\n");
    session.expect("", &["Found \"3,2\"", "-5 36 3"]);
    session.expect("<^z>", &["-5 35 3", "5 35 3", "rate: 3.867"]);
    session.expect("0<Enter>34<Enter>", &["-5 34 3"]);
}

#[test]
fn a_release_is_no_press() {
    let mut session = Session::new();
    session.app.handle(&Event::Key(KeyEvent::new_with_kind(
        KeyCode::Char('6'),
        KeyModifiers::NONE,
        KeyEventKind::Release,
    )));
    assert!(!session.app.has_quit());
}

#[test]
fn another_field_order_is_corrected_confirmed_and_found_again() {
    let mut session = Session::new();
    let reordered = include_str!("../../tests/published/reordered.dta");
    std::fs::write(session.folder.path().join("old.dta"), reordered).unwrap();
    assert_snapshot!("field_order", session.press("2old<Enter>"));
    // The first sag is said to be the wire's, and then moved back.
    session.expect(
        "<Down><Down><Down><Down><Down>f<Down><Enter>",
        &["6.3 m shield.sag_m", "4.05 m conductor.sag_m"],
    );
    session.expect("<Down>-", &["6.3 m conductor.sag_m"]);
    session
        .expect("<Down><Down><Down><Down><Down><Down>c<Enter>", &["does not read in this order"]);
    session.expect("<Esc>c<Enter>", &["File: old.dta", "Saved flashover-layout.toml"]);
    std::fs::write(
        session.folder.path().join("other.dta"),
        reordered.replace("FLASH 1.5", "Second"),
    )
    .unwrap();
    session.expect("2other<Enter>", &["Line: Second Base Case"]);
    session.expect("5<Enter><Enter><Enter><Enter>s", &["= 3.217 "]);
    session.expect("<Enter>2BASE<Enter>", &["Line: 500 kV base case"]);
}

#[test]
fn a_slip_in_a_file_is_named_before_another_order() {
    let mut session = Session::new();
    let slip = session.file("BASE.DTA").replace("300,6.3,", "300,63,");
    std::fs::write(session.folder.path().join("slip.dta"), slip).unwrap();
    session.press("2slip<Enter>");
    // Single words, since the folder's name moves the line breaks.
    session.expect("d", &["default", "phases.1.height_m:", "mend"]);
}

#[test]
fn rows_come_back_with_their_count() {
    let mut session = Session::new();
    session.expect("4<Down><Down>1<Enter>0<Enter><Up><Up>3<Enter>2<Enter>", &["rate: 3.867"]);
}

#[test]
fn a_line_in_feet_has_its_faults_in_feet() {
    let mut session = Session::new();
    session.expect("41<Enter><PgDn><Enter>5<Enter>", &["phases.1.height_ft: 5 ft above ground"]);
}
