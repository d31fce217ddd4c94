//! The solver beside ngspice on one circuit, and its growth with steps and nodes; on one core.

mod timing;

use flashover::{Network, Study};

const CASE: &str = include_str!("../published/transient-linear-arrester.toml");
const NETLIST: &str =
    concat!(env!("CARGO_MANIFEST_DIR"), "/tests/benchmarks/transient-linear-arrester.cir");
const BATCH: usize = 64;

/// The median of ngspice's own analysis time; `None` where it is not installed.
fn ngspice_s() -> Option<f64> {
    let once = |_| {
        let output = std::process::Command::new("ngspice").args(["-b", NETLIST]).output().ok()?;
        let text = String::from_utf8_lossy(&output.stdout);
        text.lines()
            .find(|line| line.starts_with("Transient analysis time"))?
            .rsplit('=')
            .next()?
            .trim()
            .parse()
            .ok()
    };
    let mut times_s: Vec<f64> = (0..9).map(once).collect::<Option<_>>()?;
    times_s.sort_by(f64::total_cmp);
    times_s.get(4).copied()
}

/// A bus of 6 m sections with a capacitor at every fifth node.
fn chain(nodes: usize) -> String {
    let sections: String = (1..nodes)
        .map(|node| {
            format!(
                "{{ from = 'n{}', to = 'n{node}', impedance_ohm = 450, length_m = 6 }},",
                node - 1
            )
        })
        .collect();
    let capacitors: String = (4..nodes)
        .step_by(5)
        .map(|node| format!("{{ at = 'n{node}', capacitance_nf = 0.1 }},"))
        .collect();
    format!(
        "study = 'transient'\nduration_us = 10\nstep_ns = 1\nsections = [{sections}]\ncapacitors = [{capacitors}]\n\
         surge = {{ at = 'n0', impedance_ohm = 450, crest_kv = 1560, steepness_kv_per_us = 1167, tail_us = 14 }}"
    )
}

fn main() -> timing::Outcome {
    let each_s = |text: &str, strokes: usize| -> Result<f64, flashover::Error> {
        let network = Network::new(&Study::from_toml(text)?)?;
        let surges_kv: Vec<f64> = (0..strokes).map(|stroke| 1560.0 - stroke as f64).collect();
        Ok(timing::seconds_each(|| network.crests_kv(&surges_kv)) / strokes as f64)
    };
    let (alone_s, batched_s, ngspice_s) = (each_s(CASE, 1)?, each_s(CASE, BATCH)?, ngspice_s());
    println!(
        "ngspice      {}",
        ngspice_s.map_or("not found; install it for the ratios".to_owned(), |s| format!(
            "{:>8.0} µs",
            1e6 * s
        ))
    );
    for (label, time_s) in [("one stroke", alone_s), ("in a batch", batched_s)] {
        let ratio = ngspice_s.map_or_else(String::new, |theirs_s| {
            format!(", {:.0} times as fast", theirs_s / time_s)
        });
        println!("{label:<12} {:>8.1} µs a stroke{ratio}", 1e6 * time_s);
    }
    println!(
        "10 times the steps take {:.1} times as long",
        each_s(&CASE.replace("duration_us = 10", "duration_us = 100"), 1)? / alone_s
    );
    for nodes in [20, 200] {
        println!(
            "10 times {nodes} nodes take {:.1} times as long",
            each_s(&chain(10 * nodes), 1)? / each_s(&chain(nodes), 1)?
        );
    }
    Ok(())
}
