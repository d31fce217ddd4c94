//! The files and commands of the first release still work.
//!
//! `released/` holds files as that release wrote them. `commands.json` has commands on them, each
//! with the keys and types of that release's answer. Neither is ever edited.

use serde_json::Value;

use crate::desk::Desk;

/// A desk with the release's files, and their names.
fn desk() -> (Desk, Vec<String>) {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/program/released");
    let (desk, mut names) = (Desk::new(), Vec::new());
    for entry in std::fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        desk.write(&name, std::fs::read(entry.path()).unwrap());
        names.push(name);
    }
    (desk, names)
}

fn assert_kept(then: &Value, now: &Value, place: &str) {
    match (then, now) {
        (Value::Null, _) => {}
        (Value::Object(keys), Value::Object(now)) => keys.iter().for_each(|(key, then)| {
            assert!(now.contains_key(key), "{place}.{key} is gone");
            assert_kept(then, &now[key], &format!("{place}.{key}"));
        }),
        (Value::Array(then), Value::Array(now)) => {
            then.iter().zip(now).for_each(|(then, now)| assert_kept(then, now, place))
        }
        _ => assert_eq!(std::mem::discriminant(then), std::mem::discriminant(now), "{place}"),
    }
}

#[test]
fn its_commands_give_its_keys() {
    let (desk, _) = desk();
    let commands: Value = serde_json::from_str(&desk.read("commands.json")).unwrap();
    for (command, then) in commands.as_object().unwrap() {
        let shorter = match command.as_str() {
            "run risk.toml" => {
                "--set length_km=0.3 --set grid.distances=2 --set placements=[{name='a'}]"
            }
            "run line-transient.toml" => "--set span_points=1 --set towers_each_side=2",
            _ => "",
        };
        assert_kept(then, &desk.json(&format!("{command} {shorter}")), command);
    }
    assert!(desk.read("sweep.svg").contains("<svg"));
    assert!(desk.read("towers.geojson").contains("FeatureCollection"));
}

#[test]
fn its_files_open_whole() {
    let (desk, names) = desk();
    for name in names.iter().filter(|name| name.ends_with(".toml") && *name != "layout.toml") {
        desk.ok(&format!("convert {name} copy-{name}"));
        assert_eq!(desk.read(&format!("copy-{name}")), desk.read(name));
    }
    for (name, layout) in [("HFRM230", "default"), ("HVDC500", "default"), ("OTHER", "layout.toml")]
    {
        desk.ok(&format!("convert {name}.DTA {name}.toml --layout {layout}"));
        let total = |command: String| desk.number(&command, "/total_per_100km_yr");
        assert_eq!(
            total(format!("run {name}.toml")),
            total(format!("run {name}.DTA --layout {layout}"))
        );
    }
}
