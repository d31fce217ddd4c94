//! A breaker operation beside ngspice, and the growth with operations and sections.

mod process;
mod timing;

use std::error::Error;
use std::process::Command;
use std::time::Instant;

use flashover::Study;

const ARRESTERS: &str = include_str!("../published/surge-arrester.toml");
const FITTED: &str = include_str!("../published/surge-geometry.toml");
const NETLIST: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/benchmarks/surge-arrester.cir");
/// Without it the poles close at random, and on average a little later.
const FIXED_CLOSING: &str = "closing_ms = [1, 3.2, 5.1]";
const BATCH: usize = 2000;

/// The least of five runs; `None` where ngspice is not installed.
fn ngspice_s() -> Option<f64> {
    (0..5).try_fold(f64::INFINITY, |least_s, _| {
        let start = Instant::now();
        let output = Command::new("ngspice").args(["-b", NETLIST]).output().ok()?;
        output.status.success().then(|| least_s.min(start.elapsed().as_secs_f64()))
    })
}

/// A whole study, with its tests of convergence and its report.
fn study_s(case: &str, changes: &str, threads: usize) -> Result<f64, Box<dyn Error>> {
    let study = Study::from_toml(&format!("{changes}\n{}", case.replace(FIXED_CLOSING, "")))?;
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build()?;
    pool.install(|| study.run())?;
    Ok(pool.install(|| timing::seconds_each(|| study.run())))
}

fn main() -> timing::Outcome {
    let each_s = study_s(ARRESTERS, &format!("operations = {BATCH}"), 1)? / BATCH as f64;
    println!("an operation in a batch, one core: {:.0} µs", 1e6 * each_s);
    match ngspice_s() {
        Some(theirs_s) => {
            println!("ngspice: {:.0} ms, {:.0} times as long", 1e3 * theirs_s, theirs_s / each_s)
        }
        None => println!("ngspice was not found; install it for the ratio"),
    }
    println!("500 operations with fitted losses, two cores: {:.3} s", study_s(FITTED, "", 2)?);
    let ratio = |more: &str, fewer: &str| -> Result<f64, Box<dyn Error>> {
        Ok(study_s(FITTED, more, 1)? / study_s(FITTED, fewer, 1)?)
    };
    println!("10 times the operations take {:.1} times as long", ratio("operations = 5000", "")?);
    // Both have the same step, and so the same count of steps.
    let sections = |count: usize| format!("sections = {count}\nstep_us = 1.7\noperations = 32");
    println!(
        "10 times the sections take {:.1} times as long",
        ratio(&sections(200), &sections(20))?
    );

    let folder = tempfile::tempdir()?;
    std::fs::write(folder.path().join("line.toml"), ARRESTERS.replace(FIXED_CLOSING, ""))?;
    for operations in [2000, 20_000] {
        let command =
            format!("run line.toml --set operations={operations} --output {operations}.csv");
        println!("{operations:>6} operations {}", process::measure(folder.path(), &command)?);
    }
    Ok(())
}
