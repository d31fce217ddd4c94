//! What a checker finds in a report, and `--strict`.

use crate::desk::{Desk, assert_has};

#[test]
fn a_page_has_its_title_block_drawing_and_inputs_as_typed() {
    let desk = Desk::new();
    desk.example("line");
    let title = "title={client='<b>Hydro\u{ffff}',checked_by='QA',revision='B'}";
    let command = format!("run line.toml --format html --set span_ft=1000 --set {title}");
    let page = desk.ok(&command);
    let order = [
        "&lt;b&gt;Hydro\u{fffd}",
        "class=\"verdict\"",
        "id=\"drawing\"",
        "id=\"plots\"",
        "id=\"inputs\"",
        "id=\"working\"",
        "id=\"notes\"",
    ];
    assert!(order.map(|part| page.find(part).unwrap()).is_sorted());
    assert_has(&page, &[">1000</td><td class=\"words\">ft</td>", "Checked by"]);
    assert_eq!(page, desk.ok(&command));
}

#[test]
fn strict_fails_on_a_missed_criterion_or_a_warning() {
    let desk = Desk::new();
    desk.example("station");
    let with = |bil_kv: u32| format!("run station.toml --set transformer.bil_kv={bil_kv}");
    let passes = [with(550), with(1050), "run BASE.DTA".to_owned()]
        .map(|command| desk.json(&command)["passes"].as_bool());
    assert_eq!(passes, [Some(false), Some(true), None]);
    assert_has(&desk.ok(&with(550)), &["FAIL", "transformer"]);
    let failed = desk.run(&format!("{} --strict --output out.html", with(550)));
    assert_eq!((failed.status, desk.path("out.html").exists()), (1, true));
    assert_has(&failed.err, &["station.toml", "transformer"]);
    let statuses = ["", "--set phases.insulation_m=30"]
        .map(|change| desk.run(&format!("run BASE.DTA -m ieee1243 --strict {change}")).status);
    assert_eq!(statuses, [0, 1]);
}

#[test]
fn the_working_can_be_followed_by_hand() {
    let desk = Desk::new();
    // IEEE 1243 eq. 2 at 40 thunder days, and the totals that its Annex B prints.
    assert_has(&desk.ok("run BASE.DTA"), &["Ng = 0.04 × Td^1.25 = 0.04 × 40^1.25 = 4.024"]);
    let page = desk.ok("run BASE.DTA --format html");
    assert_has(
        &page,
        &["= 0.04 × 40^1.25", "flash16</td><td>2.326</td><td>0.59</td><td>2.916", "Striking arcs"],
    );
}

#[test]
fn no_report_shows_raw_keys_or_a_folder() {
    let desk = Desk::new();
    desk.write("towers.csv", "tower,footing_ohm\n1,10\n2,30\n");
    let (line, towers) = (desk.path("BASE.DTA"), desk.path("towers.csv"));
    for command in [
        format!("route \"{}\" \"{}\"", line.display(), towers.display()),
        "run BASE.DTA --method all".to_owned(),
        "sweep BASE.DTA --vary span_m=200:300:100".to_owned(),
        "solve BASE.DTA --vary footing_ohm=5:100 --target total_per_100km_yr=2".to_owned(),
    ] {
        let page = desk.ok(&format!("{command} --format html"));
        assert!(page.contains("Thunder days") && !page.contains("thunder_days"), "{command}");
        assert!(!page.contains(desk.path("").to_str().unwrap()), "{command}");
    }
}

#[test]
fn a_linked_file_is_named_without_its_folder() {
    let desk = Desk::new();
    desk.example("station");
    let link = format!("--set \"line.file={}\"", desk.path("BASE.DTA").display());
    let both = format!("\"{}\" station.toml", desk.path("BASE.DTA").display());
    for command in [format!("run station.toml {link}"), format!("run {both}")] {
        for format in ["text", "html"] {
            let report = desk.ok(&format!("{command} --format {format}"));
            assert!(
                report.contains("BASE.DTA") && !report.contains(desk.path("").to_str().unwrap()),
                "{report}"
            );
        }
    }
}

#[test]
fn nothing_passes_that_has_no_result_or_too_little() {
    let desk = Desk::new();
    for study in ["station", "station-mtbf", "contamination", "station-insulation"] {
        desk.example(study);
    }
    for command in [
        "run station-mtbf.toml",
        "run contamination.toml --set discs=8",
        "run station-insulation.toml --set lightning.bil_kv=2500",
        "run BASE.DTA --method all --set target_shielding_failure_per_100km_yr=0.05",
    ] {
        assert_eq!(desk.json(command)["passes"], false, "{command}");
    }
    desk.write("bad.toml", "study = 'line'");
    assert_has(&desk.run("run station.toml bad.toml").out, &["FAIL Files with a result"]);
}

#[test]
fn a_part_keeps_its_feet() {
    let desk = Desk::new();
    desk.write("job.toml", "study = 'project'\n[grounding]\nelectrode = 'rod'\nsoil_resistivity_ohm_m = 100\nlength_ft = 10");
    assert_has(&desk.ok("run job.toml"), &["Length 10 ft"]);
}
