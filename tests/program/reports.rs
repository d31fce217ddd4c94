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
