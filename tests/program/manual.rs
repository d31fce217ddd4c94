//! The commands that the README and the first study show do what those pages say.

use crate::desk::{Desk, assert_has};

/// Runs each `flashover` command of a page's `sh` blocks. A `text` block that follows one holds
/// lines of its output.
fn follow(page: &str) -> usize {
    let (desk, mut commands, mut output) = (Desk::new(), 0, None);
    std::fs::create_dir_all(desk.path("dta/samples")).unwrap();
    std::fs::copy(desk.path("BASE.DTA"), desk.path("dta/samples/BASE.DTA")).unwrap();
    desk.write("DUAL345.DTA", include_bytes!("../../dta/samples/DUAL345.DTA"));
    for block in page.split("```").skip(1).step_by(2) {
        match (block.split_once('\n').unwrap(), output.take()) {
            (("sh", lines), _) => {
                for line in lines.lines().map(|line| line.split(" #").next().unwrap()) {
                    let Some(arguments) = line
                        .strip_prefix("flashover ")
                        .or(line.strip_prefix("cargo run --release -- "))
                    else {
                        continue;
                    };
                    output = Some(desk.ok(arguments));
                    commands += 1;
                }
            }
            (("text", lines), Some(output)) => {
                assert_has(&output, &lines.lines().collect::<Vec<_>>())
            }
            _ => {}
        }
    }
    commands
}

#[test]
fn the_readme() {
    assert!(follow(include_str!("../../README.md")) >= 4);
}

#[test]
fn the_first_study() {
    assert!(follow(include_str!("../../docs/first-study.md")) >= 7);
}
