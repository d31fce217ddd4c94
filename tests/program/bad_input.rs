//! What the program says to input that it cannot use, and what it does with hostile text.

use insta::assert_snapshot;

use crate::desk::{BASE, Desk, assert_has};

fn refusal(name: &str, contents: impl AsRef<[u8]>) -> String {
    let desk = Desk::new();
    desk.write(name, contents);
    desk.refused(&format!("run {name}"))
}

#[test]
fn a_cut_off_file() {
    assert_has(
        &refusal("a.dta", &BASE[..BASE.find(",500,120").unwrap()]),
        &["a.dta: line 8: phases.2.voltage_kv: the file ends"],
    );
}

#[test]
fn all_faults_of_a_dta_file_come_at_once() {
    assert_snapshot!(refusal(
        "a.dta",
        BASE.replace("-5,35", "-5,-35").replace("300,", "long,").replace(",60,", ",-60,")
    ));
}

#[test]
fn all_faults_of_a_study_file_come_at_once() {
    let text = Desk::new()
        .example("line")
        .replace("span_m = 300", "span_m = 300\nthunder_hour = 3")
        .replace("[10, 20,", "[-10, 20,");
    assert_snapshot!(refusal(
        "a.toml",
        text.replace("x_m = 0, height_m = 35", "x_m = 0, height_m = 6")
            .replace("x_m = 3,", "x_m = -3,")
    ));
}

#[test]
fn another_field_order_is_refused() {
    assert_has(
        &refusal("a.dta", include_bytes!("../published/reordered.dta")),
        &["line 1: units", "field order may differ", "flashover layout"],
    );
}

#[test]
fn the_impossible_is_refused() {
    let desk = Desk::new();
    let cases = [
        (
            "conductor.sag_m=35",
            "phases.1.height_m: 35 m above ground at the tower, with a sag of 35 m",
        ),
        ("phases.2.x_m=-5", "in the same place as phases.1"),
        ("shielding_pairs.1.phase=4", "found phase 4; the line has 3"),
        ("tower.waist_to_top_m=70", "the tower is only 40 m high"),
        ("span_m=nan", "must be a number from 1 to 6000 m"),
        ("tower.hight_m=3", "did you mean tower.height_m?"),
        ("phases.4.x_m=1", "phases has 3, counted from 1"),
        ("tower.shape=cone", "a cone tower has base_diameter_m"),
    ];
    for (change, message) in cases {
        assert_has(&desk.refused(&format!("run BASE.DTA --set {change}")), &[message]);
    }
}

#[test]
fn the_merely_unusual_runs_with_a_note() {
    assert_has(
        &Desk::new().ok("run BASE.DTA --set conductor.spacing_mm=45.7"),
        &["Unusual conductor.spacing_mm: 45.7"],
    );
}

#[test]
fn a_file_that_is_no_data_gets_one_clear_line() {
    let noise: Vec<u8> =
        (0..4000_u32).map(|index| (index.wrapping_mul(2_654_435_761) >> 13) as u8).collect();
    let files: [(&[u8], &str); 7] = [
        (&noise, "binary file"),
        (b"", "empty"),
        (b"\xff\x7a\x12\x0a\x00\x91 \"HI\"\x00\x00\x00\x1a", "tokenised BASIC"),
        (b"<stata_dta><header><release>118</release>", "Stata"),
        (b"\x72\x02\x01\x00\x03\x00\x0a\x00\x00\x00", "Stata"),
        (&vec![b'1'; (1 << 20) + 1], "limit of 1 MiB"),
        (b"PK\x03\x04\x14\x00", "zip archive"),
    ];
    for (bytes, cause) in files {
        let message = refusal("a.dta", bytes);
        assert!(message.lines().count() == 1 && message.contains(cause), "{message}");
    }
    assert_eq!(Desk::new().refused("inspect ."), "error: .: this is a folder, not a file\n");
}

#[test]
fn an_absurd_count_is_refused() {
    assert_has(
        &refusal("a.dta", BASE.replacen("3,2", "2000000000,2", 1)),
        &["line 3: phase_count", "from 1 to 12"],
    );
}

#[test]
fn users_text_stays_text() {
    let desk = Desk::new();
    let example = desk.example("line");
    desk.write(
        "a.toml",
        example.replace("500 kV base case", "=cmd|<script>alert(1)</script>\\u001b[2J\\u009b"),
    );
    for format in ["text", "json", "csv", "html"] {
        for files in ["a.toml", "a.toml BASE.DTA"] {
            let output = desk.ok(&format!("run {files} --format {format}"));
            assert!(
                output.contains("alert(1)") && !output.contains(['\u{1b}', '\u{9b}']),
                "{format}"
            );
            assert!(format != "html" || !output.contains("<script"));
            assert!(format != "csv" || output.contains(",'=cmd"));
        }
    }
}
