//! The station, switching-surge and grounding studies, from their text to a whole report.

mod timing;

use flashover::Study;

fn main() -> timing::Outcome {
    let studies = [
        "station",
        "station-mtbf",
        "station-switching",
        "station-insulation",
        "contamination",
        "line-insulation",
        "line-switching",
    ];
    let plain = studies.map(|study| (study, None));
    for (name, change) in plain.into_iter().chain([
        ("line-switching", Some(("towers", "1000"))),
        ("station-switching", Some(("sigma_per_e2", "0.02"))),
    ]) {
        let run = || {
            let mut study = Study::example(name)?;
            change.iter().try_for_each(|(key, value)| study.set(key, value))?;
            study.run()
        };
        run()?;
        let change = change.map_or_else(String::new, |(key, value)| format!("{key} = {value}"));
        println!("{name:<19} {change:<20} {:>7.2} ms", 1000.0 * timing::seconds_each(run));
    }
    let footings = [
        ("4 radials", "electrode = 'radials'\ncount = 4"),
        ("100 radials", "electrode = 'radials'\ncount = 100"),
        ("100 rods in a ring", "electrode = 'rods'\ncount = 100\nspacing_m = 3"),
        (
            "100 rods in a row",
            "electrode = 'rods'\ncount = 100\nspacing_m = 3\narrangement = 'row'",
        ),
    ];
    for (label, keys) in footings {
        let text = format!(
            "study = 'grounding'\nsoil_resistivity_ohm_m = 500\nlength_m = 6\ntarget_ohm = 3\n{keys}"
        );
        let run = || Study::from_toml(&text)?.run();
        run()?;
        println!("{:<19} {label:<20} {:>7.2} ms", "grounding", 1000.0 * timing::seconds_each(run));
    }
    Ok(())
}
