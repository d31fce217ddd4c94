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
