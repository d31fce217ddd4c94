//! The examples of line arresters, and of risk by each method, on all cores.

mod process;

fn main() -> process::Outcome {
    let folder = tempfile::tempdir()?;
    std::fs::write(folder.path().join("risk.toml"), include_str!("../../docs/examples/risk.toml"))?;
    std::fs::write(
        folder.path().join("line.toml"),
        include_str!("../../docs/examples/line-transient.toml"),
    )?;
    println!(
        "line-transient: {}",
        process::measure(folder.path(), "run line.toml --output line.json")?
    );
    for options in ["boundary", "random", "systematic --set length_km=3"] {
        let cost = process::measure(
            folder.path(),
            &format!("run risk.toml --output result.json --method {options}"),
        )?;
        println!("--method {options}: {cost}");
        let result: serde_json::Value =
            serde_json::from_slice(&std::fs::read(folder.path().join("result.json"))?)?;
        for one in result["placements"].as_array().into_iter().flatten() {
            let years = |value: &serde_json::Value| {
                value.as_f64().map_or("-".to_owned(), |years| format!("{years:.1}"))
            };
            let [low, high] =
                ["low", "high"].map(|end| years(&one["return_time_interval_yr"][end]));
            println!(
                "  {:<24} {:>8} yr ({low} to {high}), {} simulations",
                one["name"].to_string(),
                years(&one["return_time_yr"]),
                one["simulations"]
            );
        }
    }
    Ok(())
}
