use approx::assert_relative_eq;
use proptest::prelude::*;

use super::*;
use crate::base::random::Random;
use crate::dta::ChosenLayout;
use crate::realistic::{self, result, seeded, with};
use crate::study::Study;
use crate::text::{CodePage, decode};

pub const BASE: &[u8] = include_bytes!("samples/BASE.DTA");

pub fn open(bytes: &[u8], layout: &Layout) -> crate::base::error::Result<Study> {
    Study::from_dta(
        &decode(bytes, CodePage::Dos437)?,
        &ChosenLayout { layout: layout.clone(), file: None },
    )
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn toml_and_back_loses_nothing(seed: u64) {
        let layout = Layout::default();
        let bytes = realistic::line(&mut Random::new(seed, 0)).to_dta(&layout).unwrap();
        let toml = open(&bytes, &layout).unwrap().to_toml();
        prop_assert_eq!(Study::from_toml(&toml).unwrap().to_dta(&layout).unwrap(), bytes);
    }

    #[test]
    fn english_units_give_the_same_rates(seed: u64) {
        let line = realistic::line(&mut Random::new(seed, 0));
        let files = ["metric", "english"].map(|units| with(&line, &[("display_units", units)]).to_dta(&Layout::default()).unwrap());
        prop_assert_ne!(&files[0][3..], &files[1][3..]);
        let [metric, english] = files.map(|bytes| result(&open(&bytes, &Layout::default()).unwrap(), "uncut_total_per_100km_yr"));
        assert_relative_eq!(metric, english, max_relative = 1e-8);
    }

    #[test]
    fn random_bytes_are_refused(bytes: Vec<u8>) {
        prop_assert!(open(&bytes, &Layout::default()).is_err());
    }

    #[test]
    fn a_damaged_file_is_refused_or_gives_finite_rates(damage in prop::collection::vec((0..BASE.len(), prop::sample::select(&b"0123456789-.,\" \r\nED!\x00\xff"[..])), 1..4)) {
        let mut bytes = BASE.to_vec();
        damage.iter().for_each(|&(at, byte)| bytes[at] = byte);
        match open(&bytes, &Layout::default()).and_then(|study| study.run()) {
            Ok(report) => prop_assert!(report.number("total_per_100km_yr").is_some_and(|rate| rate >= 0.0)),
            Err(error) => prop_assert!(!error.faults().is_empty()),
        }
    }
}

#[test]
fn no_cut_off_file_runs_in_silence() {
    // The last three bytes are the line end and Ctrl-Z.
    for length in 0..BASE.len() - 3 {
        if let Ok(study) = open(&BASE[..length], &Layout::default()) {
            assert!(
                study.run().unwrap().notes().iter().any(|note| note.contains("cut off")),
                "{length}"
            );
        }
    }
}

#[test]
fn the_writer_gives_what_basic_wrote() {
    // PC-BASIC wrote this file with WRITE #.
    let by_basic = include_bytes!("../tests/published/flash-double-circuit.dta");
    assert_eq!(
        open(by_basic, &Layout::default()).unwrap().to_dta(&Layout::default()).unwrap(),
        by_basic
    );
}

#[test]
fn a_flash_density_is_stored_as_thunder_days() {
    let study = with(&Study::example("line").unwrap(), &[("flash_density_per_km2_yr", "4")]);
    let back = open(&study.to_dta(&Layout::default()).unwrap(), &Layout::default()).unwrap();
    assert_relative_eq!(
        back.values["thunder_days"].as_f64().unwrap(),
        100_f64.powf(0.8),
        max_relative = 1e-10
    );
}

#[test]
fn what_a_file_cannot_hold_is_named() {
    let changes = [
        ("footing_ohm", "[10, 20]"),
        ("footing_weights", "[5, 1, 1, 1, 1, 1, 1, 1, 1, 1]"),
        ("beta", "0.8"),
        ("method", "flash16"),
        ("name", "the \"long\" line"),
        ("name", "線"),
        ("tower.surge_impedance_ohm", "90"),
        ("conductor.tension_percent", "25"),
    ];
    for change in changes {
        let error = with(&Study::example("line").unwrap(), &[change])
            .to_dta(&Layout::default())
            .unwrap_err();
        assert_eq!(
            error.faults().iter().map(|fault| fault.field()).collect::<Vec<_>>(),
            [Some(change.0)]
        );
    }
}
