//! No command loses a file, or writes one that is not what its name says.

use std::process::Command;

use calamine::{Data, Reader};

use crate::desk::{BASE, Desk, assert_has};

fn program(desk: &Desk, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_flashover"));
    command.args(arguments.split(' ')).current_dir(desk.path(""));
    command
}

fn names(desk: &Desk) -> Vec<String> {
    let entries = std::fs::read_dir(desk.path("")).unwrap().flatten();
    let mut names: Vec<String> =
        entries.map(|entry| entry.file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn what_a_person_wrote_is_kept_and_an_earlier_result_is_not() {
    let desk = Desk::new();
    for (number, text) in [(1, "first"), (2, "second")] {
        desk.write("s.toml", text);
        assert_has(
            &desk.run("new station --output s.toml").err,
            &[&format!("kept as s.toml.{number}.bak")],
        );
    }
    assert_eq!([desk.read("s.toml.1.bak"), desk.read("s.toml.2.bak")], ["first", "second"]);
    assert_has(&desk.refused("new station --output s.toml.1.bak"), &["never replaced"]);
    let other = BASE.replace("40", "55");
    desk.write("OTHER.DTA", &other);
    desk.write("r.csv", "tower,footing_ohm\n");
    desk.ok("convert BASE.DTA OTHER.DTA");
    assert_eq!(desk.read("OTHER.DTA.1.bak"), other);
    for span_m in [300, 400] {
        desk.ok("new station --output s.toml");
        for ending in ["csv", "json", "html", "txt"] {
            desk.ok(&format!("run BASE.DTA --set span_m={span_m} --output r.{ending}"));
        }
    }
    let kept: Vec<String> =
        names(&desk).into_iter().filter(|name| name.ends_with(".bak")).collect();
    assert_eq!(kept, ["OTHER.DTA.1.bak", "r.csv.1.bak", "s.toml.1.bak", "s.toml.2.bak"]);
}

#[test]
fn a_place_that_will_not_do_is_refused_before_the_work() {
    let desk = Desk::new();
    desk.write("signed.html", "signed");
    let mut permissions = std::fs::metadata(desk.path("signed.html")).unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(desk.path("signed.html"), permissions).unwrap();
    let cases = [
        ("--output signed.html", "read-only"),
        ("--output none/r.html", "the folder none is not there"),
        ("--output r.pdf", "cannot be written as .pdf"),
        ("--plot p.png", "charts are written as .svg"),
    ];
    for (option, cause) in cases {
        // The input's own fault would come first if the work had begun.
        assert_has(&desk.refused(&format!("run BASE.DTA --set span_m=-1 {option}")), &[cause]);
    }
    assert_has(&desk.refused("run BASE.DTA --output r.geojson"), &["latitude and longitude"]);
    assert_eq!(names(&desk), ["BASE.DTA", "signed.html"]);
    desk.ok("run BASE.DTA --output r.pdf --format text");
}

#[test]
fn a_workbook_and_a_map_are_real_and_carry_the_warnings() {
    let desk = Desk::new();
    desk.write("t.csv", "tower,footing_ohm,lat,lon\n=A1,12.5,46,7\nB,,47,8\n");
    let route = "route BASE.DTA t.csv --missing-footing-ohm 40";
    for ending in ["xlsx", "geojson", "html", "txt", "json", "svg"] {
        desk.ok(&format!("{route} --output r.{ending}"));
        assert!(
            ending == "xlsx" || desk.read(&format!("r.{ending}")).contains("no measured footing"),
            "{ending}"
        );
    }
    assert_has(&desk.run(&format!("{route} --format csv")).err, &["warning: 1 of the 2 towers"]);
    assert_has(&desk.read("r.geojson"), &["FeatureCollection", "[8.0,47.0]"]);
    let mut book = calamine::open_workbook_auto(desk.path("r.xlsx")).unwrap();
    let table = book.worksheet_range("Table").unwrap();
    assert_eq!(table.rows().nth(1).unwrap()[..2], [Data::from("=A1"), Data::from(12.5)]);
    assert!(book.worksheet_formula("Table").unwrap().is_empty());
    assert_has(&format!("{:?}", book.worksheet_range("Result").unwrap()), &["no measured footing"]);
    for command in ["run BASE.DTA", "sweep BASE.DTA --vary span_m=200:300:50", "inspect BASE.DTA"] {
        desk.ok(&format!("{command} --output any.xlsx"));
        let mut book = calamine::open_workbook_auto(desk.path("any.xlsx")).unwrap();
        assert_eq!(
            book.worksheet_range("Table").unwrap().height(),
            desk.ok(&format!("{command} --format csv")).lines().count()
        );
    }
}

#[test]
fn folders_and_patterns_stand_for_their_files() {
    let desk = Desk::new();
    desk.write("other.dta", BASE);
    desk.example("induced");
    for (names, count) in [("*.DTA", 2), (".", 3)] {
        assert_eq!(desk.json(&format!("run {names}"))["results"].as_array().unwrap().len(), count);
    }
    assert_has(&desk.refused("run X*.DTA"), &["no file matches"]);
}

#[test]
fn a_comma_in_a_list_is_doubted() {
    let desk = Desk::new();
    let run = |list: &str| desk.json(&format!("run BASE.DTA --set footing_ohm={list}"));
    assert_eq!(run("12,5")["inputs"], run("[12,5]")["inputs"]);
    assert_has(&run("12,5")["warnings"].to_string(), &["two values", "12.5"]);
    assert!(!run("[12,5]")["warnings"].to_string().contains("two values"));
}

#[cfg(unix)]
#[test]
fn a_log_on_standard_output_is_kept() {
    let desk = Desk::new();
    desk.write("log", "earlier\n");
    let log = std::fs::File::options().append(true).open(desk.path("log")).unwrap();
    assert!(
        program(&desk, "run BASE.DTA --output /dev/stdout").stdout(log).status().unwrap().success()
    );
    assert!(desk.read("log").starts_with("earlier\nLine flashovers"));
}

#[cfg(unix)]
#[test]
fn a_signal_during_a_write_leaves_no_temporary_file() {
    let desk = Desk::new();
    let remarks = ",x".repeat(200);
    desk.write(
        "t.csv",
        format!("tower,footing_ohm{remarks}\n{}", format!("T,9{remarks}\n").repeat(40_000)),
    );
    let is_writing = || {
        let mut entries = std::fs::read_dir(desk.path("")).unwrap().flatten();
        entries.any(|entry| {
            entry.file_name().to_str().unwrap().starts_with('.')
                && entry.metadata().is_ok_and(|about| about.len() > 0)
        })
    };
    let mut child = program(&desk, "route BASE.DTA t.csv --output r.json")
        .stderr(std::process::Stdio::null())
        .spawn()
        .unwrap();
    while !is_writing() {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
    Command::new("sh").args(["-c", &format!("kill -TERM {}", child.id())]).status().unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert_eq!(names(&desk), ["BASE.DTA", "t.csv"]);
}
