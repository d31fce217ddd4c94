//! Long routes, from a CSV file to a CSV file, on all cores.

mod process;

fn main() -> process::Outcome {
    let folder = tempfile::tempdir()?;
    std::fs::write(folder.path().join("line.dta"), include_bytes!("../../dta/samples/BASE.DTA"))?;
    for towers in [100_000_u64, 1_000_000] {
        let row = |tower: u64| {
            format!(
                "T{tower},{},{},{},district {}\n",
                5 + tower * 37 % 120,
                220 + tower * 53 % 200,
                34 + tower % 14,
                tower / 5000
            )
        };
        let table: String =
            std::iter::once("tower,footing_ohm,span_m,height_m,remark\n".to_owned())
                .chain((0..towers).map(row))
                .collect();
        std::fs::write(folder.path().join("towers.csv"), table)?;
        for method in ["flash17", "ieee1243"] {
            let cost = process::measure(
                folder.path(),
                &format!("route line.dta towers.csv --method {method} --output rates.csv"),
            )?;
            println!("{method:<9} {towers:>8} towers {cost}");
        }
    }
    plans(folder.path())?;
    for columns in [100, 1000] {
        let heads: String = (0..columns).map(|column| format!(",remark {column}")).collect();
        let cells = ",seen".repeat(columns);
        let rows: String =
            (0..5000).map(|tower| format!("T{tower},{}{cells}\n", 5 + tower % 120)).collect();
        std::fs::write(
            folder.path().join("towers.csv"),
            format!("tower,footing_ohm{heads}\n{rows}"),
        )?;
        let cost = process::measure(
            folder.path(),
            "route line.dta towers.csv --method flash17 --output rates.csv",
        )?;
        println!("5000 towers, {columns:>4} columns {cost}");
    }
    Ok(())
}

/// The example's line, on routes whose footings rise and fall over ridges.
fn plans(folder: &std::path::Path) -> process::Outcome {
    let example = include_str!("../../docs/examples/route.toml");
    let line = &example[example.find("\n[line]").unwrap_or_default()..];
    let earth_and_discs = "{ name = 'earth', cost = 4000, footing_factor = 0.4 }, { name = 'discs', cost = 2500, insulation_added_m = 0.29 }";
    let arresters = "{ name = 'below', cost = 3000, arresters = { phases = [3], curve_kv_ka = [[270, 1], [320, 10]] } }";
    let both = "{ name = 'both', cost = 6000, footing_factor = 0.4, insulation_added_m = 0.29 }";
    let cases = [
        ("simulation", [30, 300], None),
        ("simulation", [30, 300], Some(arresters)),
        ("flash17", [10_000, 100_000], Some(both)),
    ];
    for (method, counts, third) in cases {
        for towers in counts {
            let row = |tower: u32| {
                let ridge = (f64::from(tower) / 9.0).sin().powi(4);
                let footing_ohm =
                    (10.0 + 120.0 * ridge) * (0.6 + f64::from(tower * 37 % 101) / 125.0);
                format!("T{tower},{footing_ohm:.1},{}\n", 220 + tower * 53 % 130)
            };
            std::fs::write(
                folder.join("towers.csv"),
                format!(
                    "tower,footing_ohm,ahead_span_m\n{}",
                    (0..towers).map(row).collect::<String>()
                ),
            )?;
            let plan = third.map(|third| {
                format!("target_per_100km_yr = 12\nremedies = [{earth_and_discs}, {third}]")
            });
            let study = format!(
                "study = 'route'\nmethod = '{method}'\ntowers_file = 'towers.csv'\n{}{line}",
                plan.unwrap_or_default()
            );
            std::fs::write(folder.join("route.toml"), study)?;
            let cost = process::measure(folder, "run route.toml --output rates.csv")?;
            println!(
                "{method:<10} {towers:>6} towers {cost} {}",
                if third.is_some() { "with a plan" } else { "" }
            );
        }
    }
    Ok(())
}
