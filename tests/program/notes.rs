//! A result that rests on a doubtful input, or on a formula past its range, says so.

use crate::desk::{Desk, assert_has};

#[test]
fn each_doubt_has_its_note_and_the_example_has_none() {
    let doubts = [
        ("line", "-m cigre --set footing_ohm=2000", "held at its peak"),
        ("grounding", "--set target_ohm=1000", "already meets the target"),
        ("grounding", "--set spacing_m=3", "The true resistance may be higher"),
        ("station", "--set lines=1 --set contingencies=[] --set line.cfo_kv=400", "too weak"),
        ("station", "--set transformer= --set equipment.1.distance_m=1500", "held at twice"),
        ("station", "--set transformer= --set equipment.1.distance_m=1500", "it has no BIL"),
        ("station", "--set transformer=", "twice the listed return period"),
        ("station", "--set voltage_kv=23", "Unusual arrester voltage"),
        ("station", "--set line.span_m=3000", "Unusual line.span_m"),
        ("station-switching", "--set arrester_kv=77.5", "Unusual arrester_kv"),
        ("line-switching", "--set e2_kv=89.8", "Unusual E2"),
    ];
    let desk = Desk::new();
    for (study, changes, note) in doubts {
        desk.example(study);
        let notes =
            |changes| desk.json(&format!("run {study}.toml {changes}"))["notes"].to_string();
        assert_has(&notes(changes), &[note]);
        assert!(!notes("").contains(note), "{study}: {note}");
    }
}

#[test]
fn a_worse_footing_never_lowers_the_cigre_rate() {
    let desk = Desk::new();
    for soil in ["soil_ionisation=false", "soil_ionisation=true", "soil_resistivity_ohm_m=20000"] {
        let rates = [10, 50, 100, 150, 300, 1000, 5000].map(|ohm| {
            let command = format!("run BASE.DTA -m cigre --set {soil} --set footing_ohm={ohm}");
            desk.number(&command, "/backflash_per_100km_yr")
        });
        assert!(rates.is_sorted(), "{soil}: {rates:?}");
    }
}

#[test]
fn an_arrester_that_raises_the_bsl_says_so() {
    let desk = Desk::new();
    desk.example("station-switching");
    let run = |kv| format!("run station-switching.toml --set arrester_kv={kv}");
    let unlimited_kv = desk.number(&run(900), "/phase_ground/bsl_kv");
    for kv in [700, 807] {
        let is_raised = desk.number(&run(kv), "/phase_ground/bsl_kv") > unlimited_kv;
        assert_eq!(desk.ok(&run(kv)).contains("barely lowers"), is_raised, "{kv}");
    }
}
