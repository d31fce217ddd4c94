//! Travelling waves in stations and along lines.

mod clamp;
pub mod corona;
pub mod doubts;
mod input;
pub mod lanes;
pub mod line;
pub mod network;
pub mod solver;
pub mod station;
pub mod surge;

pub use input::{Surge, Transient, check, check_bias};
use serde::Serialize;

use self::input::MOST_STEPS;
use self::surge::{Outcome, Prepared, Waveforms};
use crate::base::by_name::Keyed;
use crate::base::error::Result;
use crate::base::notes::{Notes, Weight};
use crate::base::progress::Progress;
use crate::base::words::{listed, short};
use crate::physics::arrester::weight_of_extension;

/// The step is fine enough once two halvings in a row move no result by more than this part.
const SETTLED: f64 = 5e-4;
/// The search for a step ends here, at some seconds of work.
const MOST_NODE_STEPS: f64 = 2e9;
/// Waveforms are thinned to this many values: 32 MB.
const MOST_RECORDED: usize = 4_000_000;

#[derive(Clone, Debug, Serialize)]
pub struct Waves {
    pub step_ns: f64,
    pub steps: usize,
    pub nodes: Keyed<NodeCrest>,
    pub arresters: Keyed<ArresterDuty>,
    /// The first column is that of the first of `nodes`.
    #[serde(skip)]
    pub waveforms: Waveforms,
}

#[derive(Clone, Debug, Serialize)]
pub struct NodeCrest {
    /// To ground, in the surge's polarity.
    pub crest_kv: f64,
    pub time_us: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bil_kv: Option<f64>,
    /// Of the BIL over the crest.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub margin_percent: Option<f64>,
}

#[derive(Clone, Debug, Serialize)]
pub struct ArresterDuty {
    pub current_ka: f64,
    pub energy_kj: f64,
}

/// The given step, or one at which the results have settled.
pub fn step_us(study: &Transient, progress: &Progress, notes: &mut Notes) -> Result<f64> {
    let front_us = study.surge.front_us();
    if let Some(step_ns) = study.step_ns {
        notes.add_where_as(Weight::Warning, [(step_ns / 1000.0 > front_us / 20.0, "The step is over a twentieth of the surge's front, so the crests may be off; leave step_ns out to have one chosen.")]);
        return Ok(step_ns / 1000.0);
    }
    let shortest_us = study.shortest_travel_us().map_or(f64::INFINITY, |(travel_us, _)| travel_us);
    let finest_us = study.duration_us
        / MOST_STEPS.min(MOST_NODE_STEPS / study.network.nodes(&study.surge.at).len() as f64);
    let mut step_us =
        (front_us / 50.0).min(study.duration_us / 500.0).max(finest_us).min(shortest_us);
    let at = |step_us: f64| -> Result<Outcome> {
        let prepared = Prepared::new(study, step_us)?;
        progress.start(prepared.steps);
        let outcome = prepared.run(study.surge.crest_kv, None, progress);
        progress.advance(0).map(|()| outcome)
    };
    let (mut last, mut calm_halvings) = (at(step_us)?, 0);
    while calm_halvings < 2 {
        // Lines that are too long to store at the finer step end the search as well.
        let Some(next) = (step_us / 2.0 >= finest_us).then(|| at(step_us / 2.0).ok()).flatten()
        else {
            notes.warn("The results had not yet settled at the finest step that the limits allow; shorten the duration for a finer one.");
            break;
        };
        let calm = |before: &[f64], after: &[f64], least: f64| {
            before.iter().zip(after).all(|(a, b)| (a - b).abs() <= SETTLED * b.abs().max(least))
        };
        let is_calm = calm(&last.crests_kv, &next.crests_kv, 0.1 * study.surge.crest_kv.abs())
            && calm(&last.peaks_ka, &next.peaks_ka, 5.0);
        (step_us, last, calm_halvings) =
            (step_us / 2.0, next, if is_calm { calm_halvings + 1 } else { 0 });
    }
    Ok(step_us)
}

/// For a checked study. Fills in the step.
pub fn simulate(
    study: &mut Transient,
    records: bool,
    progress: &Progress,
    notes: &mut Notes,
) -> Result<Waves> {
    let step_us = step_us(study, progress, notes)?;
    let step_ns = *study.step_ns.get_or_insert(1000.0 * step_us);
    let prepared = Prepared::new(study, step_us)?;
    let mut waveforms = records.then(|| Waveforms::for_run(&prepared, MOST_RECORDED));
    progress.start(prepared.steps);
    let outcome = prepared.run(study.surge.crest_kv, waveforms.as_mut(), progress);
    progress.advance(0)?;
    let mut waveforms = waveforms.unwrap_or_default();
    waveforms.columns.drain(..prepared.first_node.min(waveforms.columns.len()));
    let names = &prepared.circuit.nodes[prepared.first_node..];
    let nodes = names.iter().zip(outcome.crests_kv.iter().zip(&outcome.crest_steps)).map(
        |(name, (&crest_kv, &step))| {
            let bil_kv = study
                .equipment
                .iter()
                .filter(|item| item.at == *name)
                .map(|item| item.bil_kv)
                .reduce(f64::min);
            let margin_percent = bil_kv.map(|bil_kv| 100.0 * (bil_kv / crest_kv.abs() - 1.0));
            (
                name.clone(),
                NodeCrest {
                    crest_kv,
                    time_us: crate::base::words::tidy(step as f64 * step_us),
                    bil_kv,
                    margin_percent,
                },
            )
        },
    );
    let duties = outcome
        .peaks_ka
        .iter()
        .zip(&outcome.energies_kj)
        .map(|(&current_ka, &energy_kj)| ArresterDuty { current_ka, energy_kj });
    let arresters = Keyed::numbering_twins(
        study.network.arresters.iter().map(|arrester| arrester.at.clone()).zip(duties),
    );
    let waves = Waves {
        step_ns,
        steps: prepared.steps,
        nodes: Keyed(nodes.collect()),
        arresters,
        waveforms,
    };
    add_notes(study, &waves, &outcome, notes);
    Ok(waves)
}

fn add_notes(study: &Transient, waves: &Waves, outcome: &Outcome, notes: &mut Notes) {
    let network = &study.network;
    let late =
        waves.nodes.0.iter().zip(&outcome.crest_steps).filter(|(_, step)| **step >= waves.steps);
    let unreached =
        waves.nodes.0.iter().filter(|(_, node)| node.crest_kv == study.power_frequency_kv);
    let unfinished: Vec<&str> = late
        .map(|(node, _)| node)
        .chain(unreached)
        .map(|(name, _)| name.as_str())
        .take(5)
        .collect();
    if !unfinished.is_empty() {
        notes.warn(format!(
            "The voltage at {} has not reached its crest when the run ends; lengthen duration_us.",
            listed(&unfinished, "and")
        ));
    }
    for (arrester, (name, duty)) in network.arresters.iter().zip(&waves.arresters.0) {
        if arrester.curve_kv_ka.iter().all(|point| point.current_ka() < duty.current_ka.abs()) {
            let weight = weight_of_extension(&arrester.curve_kv_ka, duty.current_ka.abs());
            notes.add_as(weight, format!("The {} kA of the arrester at {name} is beyond its curve, whose last slope is kept.", short(duty.current_ka.abs())));
        }
    }
    let grounds_bias = network.lumped().any(|(list, _, ends)| {
        list != "capacitors" && ends.nodes().is_some_and(|(_, other)| other.is_none())
    });
    notes.add_where([
        (outcome.energies_kj.iter().any(|&kj| kj > 0.0), "An arrester's energy is that within duration_us; a long tail adds more."),
        (network.arresters.iter().any(|one| one.curve_kv_ka.first().is_some_and(|point| point.current_ka() > 0.0)), "Below its first point, an arrester's curve goes on as the power law through its two lowest points."),
        (grounds_bias && study.power_frequency_kv != 0.0, "A resistor or inductor to ground starts to draw on the power-frequency voltage at time 0; a line that leaves the station belongs in outgoing_lines."),
        (waves.waveforms.every_steps > 1, "The waveforms hold only some of the steps, to bound their size; the crests are from all."),
    ]);
}

#[cfg(test)]
mod tests;
