//! The station and switching-surge studies, from their text to a whole report.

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
    Ok(())
}
