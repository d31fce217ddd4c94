//! One surge or stroke into a network: its crests, duties and flashovers.

use serde::Serialize;

use super::input::Transient;
use super::settle::{self, Convergence};
use super::surge::Prepared;
use super::tally::{Outcome, Waveforms};
use crate::base::by_name::Keyed;
use crate::base::error::Result;
use crate::base::notes::Notes;
use crate::base::progress::Progress;
use crate::base::words::{listed, short, tidy};
use crate::physics::arrester::weight_of_extension;

/// Waveforms are thinned to this many values: 32 MB.
const MOST_RECORDED: usize = 4_000_000;

#[derive(Clone, Debug, Serialize)]
pub struct Waves {
    pub step_ns: f64,
    pub steps: usize,
    pub duration_us: f64,
    pub convergence: Convergence,
    pub nodes: Keyed<NodeCrest>,
    pub arresters: Keyed<ArresterDuty>,
    pub insulators: Keyed<InsulatorFate>,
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
    pub charge_c: f64,
    /// Null where it has no gap, or that holds.
    pub sparkover_us: Option<f64>,
}

#[derive(Clone, Debug, Serialize)]
pub struct InsulatorFate {
    /// Null where it holds.
    pub flashover_us: Option<f64>,
    /// The part of it that the leader has crossed.
    pub leader_percent: f64,
}

/// For a checked study. Fills in the step and the duration.
pub fn simulate(
    study: &mut Transient,
    records: bool,
    progress: &Progress,
    notes: &mut Notes,
) -> Result<Waves> {
    let (grid, convergence) = settle::grid(study, progress, notes)?;
    let prepared = Prepared::new(study, grid.step_us, grid.duration_us)?;
    let mut waveforms = records.then(|| {
        Waveforms::for_run(&prepared.circuit, prepared.steps, prepared.bias_kv, MOST_RECORDED)
    });
    progress.start(prepared.steps);
    let outcome = prepared.run(study.source()?.size(), waveforms.as_mut(), progress);
    progress.advance(0)?;
    let mut waveforms = waveforms.unwrap_or_default();
    waveforms.columns.drain(..prepared.first_node.min(waveforms.columns.len()));
    let network = &study.network;
    let duties = network.arresters.iter().zip(&outcome.arresters).map(|(arrester, found)| {
        let duty = ArresterDuty {
            current_ka: found.current_ka,
            energy_kj: found.energy_kj,
            charge_c: found.charge_c,
            sparkover_us: found.sparkover_us,
        };
        (arrester.ends.name(), duty)
    });
    let fates = network.insulators.iter().zip(&outcome.insulators).map(
        |(insulator, &(flashover_us, left_m))| {
            (
                insulator.ends.name(),
                InsulatorFate {
                    flashover_us,
                    leader_percent: 100.0 * (1.0 - left_m / insulator.length_m),
                },
            )
        },
    );
    let waves = Waves {
        nodes: crests(study, &prepared, &outcome),
        arresters: Keyed::numbering_twins(duties),
        insulators: Keyed::numbering_twins(fates),
        step_ns: *study.step_ns.get_or_insert(1000.0 * grid.step_us),
        steps: prepared.steps,
        duration_us: *study.duration_us.insert(grid.duration_us),
        convergence,
        waveforms,
    };
    add_notes(study, &waves, &outcome, notes);
    Ok(waves)
}

fn crests(study: &Transient, prepared: &Prepared, outcome: &Outcome) -> Keyed<NodeCrest> {
    let names = &prepared.circuit.nodes[prepared.first_node..];
    let of_node = |(index, name): (usize, &String)| {
        let rated = study.equipment.iter().filter(|item| item.at == *name);
        let (bil_kv, crest_kv) =
            (rated.map(|item| item.bil_kv).reduce(f64::min), outcome.crests_kv[index]);
        let crest = NodeCrest {
            crest_kv,
            time_us: tidy(outcome.crest_steps[index] as f64 * prepared.circuit.step_us),
            bil_kv,
            margin_percent: bil_kv.map(|bil_kv| 100.0 * (bil_kv / crest_kv.abs() - 1.0)),
        };
        (name.clone(), crest)
    };
    Keyed(names.iter().enumerate().map(of_node).collect())
}

fn add_notes(study: &Transient, waves: &Waves, outcome: &Outcome, notes: &mut Notes) {
    let network = &study.network;
    let has_settled = waves.convergence.duration_percent.is_some_and(|percent| percent < 0.2);
    let nodes = waves.nodes.0.iter().zip(&outcome.crest_steps);
    let late = nodes.filter(|((_, node), step)| {
        **step >= waves.steps || node.crest_kv == study.power_frequency_kv
    });
    let unfinished: Vec<&str> = late.map(|((name, _), _)| name.as_str()).take(5).collect();
    if !unfinished.is_empty() && !has_settled {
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
    let mut grounded = network
        .lumped()
        .filter(|(.., ends)| ends.nodes().is_some_and(|(_, other)| other.is_none()));
    let grounds_bias = !network.footings.is_empty()
        || grounded.any(|(list, ..)| ["inductors", "resistors"].contains(&list));
    notes.add_where([
        (outcome.arresters.iter().any(|one| one.energy_kj > 0.0), "An arrester's energy and charge are those within duration_us; a long tail adds more."),
        (network.arresters.iter().any(|one| one.curve_kv_ka.first().is_some_and(|point| point.current_ka() > 0.0)), "Below its first point, an arrester's curve goes on as the power law through its two lowest points."),
        (grounds_bias && study.power_frequency_kv != 0.0, "A resistor, inductor or footing to ground starts to draw on the power-frequency voltage at time 0; a line that leaves the station belongs in outgoing_lines."),
        (outcome.insulators.iter().any(|one| one.0.is_some()), "An arc is a short circuit at once. Its steep edge makes the crest at a node with no capacitance depend on the step."),
        (outcome.insulators.iter().any(|one| one.0.is_none()), "A flashover's time is left empty where the insulator holds."),
        (waves.waveforms.every_steps > 1, "The waveforms hold only some of the steps, to bound their size; the crests are from all."),
    ]);
    if !network.insulators.is_empty()
        || network.arresters.iter().any(|one| one.fittings.turn_on == Some(true))
    {
        notes.on_source(
            "The constants of the leader and of an arrester's delay of conduction are second-hand.",
        );
    }
}
