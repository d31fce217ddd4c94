//! Sweeps and searches.

use insta::assert_snapshot;

use super::Session;

#[test]
fn a_sweep_offers_all_phases_and_round_steps_and_shows_its_chart_first() {
    let mut session = Session::new();
    session.press("s");
    assert_snapshot!("inputs", session.press("<Down>insul"));
    assert_snapshot!("sweep", session.press("<Enter>"));
    session.expect("", &["Phases (all): Insulation", "From 1.4 m", "To 4.6 m", "Step 0.2 m"]);
    assert_snapshot!("swept", session.press("<F5>"));
    // The ninth point is the line as it is.
    let line = crate::Study::example("line").unwrap().run().unwrap();
    let total = format!("Total {:.3}", line.number("uncut_total_per_100km_yr").unwrap());
    session.expect(&format!("<Tab>{}", "<Right>".repeat(9)), &["At 3: Backflash", &total]);
}

#[test]
fn a_search_offers_a_range_that_holds_the_target_and_keeps_what_was_typed() {
    let mut session = Session::new();
    session.press("t");
    assert_snapshot!("solve", session.press("<Down><Down>0.5<Enter>"));
    session.expect("<F5>", &["Total (per 100 km·yr) is 0.5 at thunder_days"]);
    session.expect("<Esc><Down>30<Enter><F5>", &["lies outside the range"]);
    session.expect("<Esc>", &["Target 0.5", "From 30"]);
}

#[test]
fn a_form_offers_the_input_under_its_cursor_and_keys_wait_for_short_work() {
    let mut session = Session::new();
    session.send("a<^u>");
    session.go_to("phases.2.height_ft");
    session.expect(
        "<F7><Down><Down>100<Enter>120<Enter>10<F5>",
        &["over the 3 points", "Phases (all): Height (ft)"],
    );
}
