//! The `transient` study.

use std::sync::Arc;

use crate::base::error::{Faults, Result};
use crate::base::notes::Notes;
use crate::base::words::rounded;
use crate::base::words::{first_few, listed, short, tidy};
use crate::physics::waves::{self, NodeCrest, Transient, Waves};
use crate::report::{
    Cell, Chart, Column, Criterion, Data, Figure, Mark, Report, Series, Table, row,
};
use crate::studies::drawings;
use crate::study::context::Context;
use crate::study::kind::{About, Definition, Group};

/// A chart or a summary holds this many nodes or arresters; the tables hold all.
const MOST_SHOWN: usize = 8;

pub struct TransientStudy;

impl Definition for TransientStudy {
    type Input = Transient;
    type Output = Waves;
    const ABOUT: About = About {
        name: "transient",
        title: "Station transient",
        group: Group::Waves,
        method: "Bergeron",
        source: "nodal analysis of the model in IEEE Std 1313.2-1999, 6.3.2.6",
        example: include_str!("../../../docs/examples/transient.toml"),
    };

    fn check(study: &Transient, faults: &mut Faults) {
        waves::check(study, faults);
    }

    fn compute(study: &mut Transient, context: &Context, notes: &mut Notes) -> Result<Waves> {
        waves::doubts::of_study(study, notes);
        waves::simulate(study, context.wants_working, &context.progress, notes)
    }

    fn headline(_: &Transient, found: &Waves) -> Vec<Figure> {
        let arresters = found.arresters.0.iter().take(MOST_SHOWN / 2);
        let currents = arresters.map(|(name, duty)| {
            Figure::new(
                format!("arresters.{name}.current_ka"),
                format!("Current in {name}"),
                duty.current_ka,
            )
        });
        let crests = shown_nodes(found).into_iter().map(|index| &found.nodes.0[index]);
        currents
            .chain(crests.map(|(name, node)| {
                Figure::new(
                    format!("nodes.{name}.crest_kv"),
                    format!("Crest at {name}"),
                    node.crest_kv,
                )
            }))
            .collect()
    }

    fn describe(study: &Transient, found: Waves, report: &mut Report) {
        report.criteria.extend(found.nodes.0.iter().filter_map(|(name, at)| {
            Some(Criterion::at_most(
                format!("Crest at {name}"),
                at.crest_kv.abs(),
                at.bil_kv?,
                "kV",
            ))
        }));
        report.drawings.extend(
            study.source().ok().and_then(|source| drawings::network(&study.network, source.at())),
        );
        report.verdict = verdict(&found.nodes.0);
        let nodes = found.nodes.0.iter().map(|(name, at)| {
            row![name.as_str(), at.crest_kv, at.time_us, at.bil_kv, at.margin_percent]
        });
        report
            .section("Crests to ground (IEEE 1313.2, 6.3.2.6)")
            .table(Table::new(
                &[("Node", ""), ("Crest", "kV"), ("At", "µs"), ("BIL", "kV"), ("Margin", "%")],
                nodes,
            ))
            .figure("Time step", found.step_ns, "ns")
            .figure(
                "A finer step moves the results by",
                found.convergence.step_percent.map(|percent| rounded(percent, 1)),
                "%",
            )
            .figure("Duration", found.duration_us, "µs")
            .figure(
                "A longer one moves them by",
                found.convergence.duration_percent.map(|percent| rounded(percent, 1)),
                "%",
            );
        let duties = found.arresters.0.iter().map(|(name, duty)| {
            row![name.as_str(), duty.current_ka, duty.energy_kj, duty.charge_c, duty.sparkover_us]
        });
        report.section("Arresters").table(Table::new(
            &[
                ("At", ""),
                ("Current", "kA"),
                ("Energy", "kJ"),
                ("Charge", "C"),
                ("Sparkover", "µs"),
            ],
            duties,
        ));
        let fates = found
            .insulators
            .0
            .iter()
            .map(|(name, fate)| row![name.as_str(), fate.flashover_us, fate.leader_percent]);
        report
            .section("Insulators")
            .table(Table::new(&[("At", ""), ("Flashover", "µs"), ("Leader", "%")], fates));
        let flashed = found.insulators.0.iter().filter(|(_, fate)| fate.flashover_us.is_some());
        let flashed = first_few(flashed.map(|(name, _)| name.clone()));
        if !flashed.is_empty() {
            report.verdict += &format!(" The insulation flashes over at {flashed}.");
        }
        add_waveforms(found, report);
    }
}

/// The nodes that have a BIL, and then the first of the others; in their order.
fn shown_nodes(found: &Waves) -> Vec<usize> {
    let mut indices: Vec<usize> = (0..found.nodes.0.len()).collect();
    indices.sort_by_key(|&index| found.nodes.0[index].1.bil_kv.is_none());
    indices.truncate(MOST_SHOWN);
    indices.sort_unstable();
    indices
}

fn verdict(nodes: &[(String, NodeCrest)]) -> String {
    let highest = nodes.iter().max_by(|a, b| a.1.crest_kv.abs().total_cmp(&b.1.crest_kv.abs()));
    let mut verdict = highest.map_or_else(String::new, |(name, node)| {
        format!("The highest crest is {} kV, at {name}.", short(node.crest_kv))
    });
    let margins =
        || nodes.iter().filter_map(|(name, node)| Some((name.as_str(), node.margin_percent?)));
    let exceeded: Vec<&str> =
        margins().filter(|margin| margin.1 < 0.0).map(|margin| margin.0).take(MOST_SHOWN).collect();
    if !exceeded.is_empty() {
        verdict += &format!(" The BIL is exceeded at {}.", listed(&exceeded, "and"));
    } else if let Some((name, percent)) = margins().min_by(|a, b| a.1.total_cmp(&b.1)) {
        verdict += &format!(" The least margin of a BIL is {} %, at {name}.", short(percent));
    }
    verdict
}

fn add_waveforms(found: Waves, report: &mut Report) {
    let (node_count, sample_us) =
        (found.nodes.0.len(), found.waveforms.every_steps as f64 * found.step_ns / 1000.0);
    let curve = |name: &str, column: usize| {
        Series::line(
            name,
            found.waveforms.columns[column]
                .iter()
                .enumerate()
                .map(|(at, &value)| (at as f64 * sample_us, value)),
        )
    };
    let (mut voltages, mut bils_kv) = (Vec::new(), Vec::new());
    for index in shown_nodes(&found) {
        let (name, node) = &found.nodes.0[index];
        voltages.push(curve(name, index));
        bils_kv.extend(
            node.bil_kv.map(|kv| kv.copysign(node.crest_kv)).filter(|kv| !bils_kv.contains(kv)),
        );
    }
    voltages.extend(bils_kv.into_iter().map(|kv| {
        Series::new(
            format!("BIL {} kV", kv.abs()),
            Mark::Dashed,
            [(0.0, kv), (found.duration_us, kv)],
        )
    }));
    report.charts.push(Chart::curves("Voltages to ground", "Time (µs)", "Voltage (kV)", voltages));
    let currents: Vec<Series> = found
        .arresters
        .0
        .iter()
        .zip(node_count..)
        .take(MOST_SHOWN)
        .map(|((name, _), column)| curve(name, column))
        .collect();
    if !currents.is_empty() {
        report.charts.push(Chart::curves(
            "Arrester currents",
            "Time (µs)",
            "Current (kA)",
            currents,
        ));
    }
    let keys = found
        .nodes
        .0
        .iter()
        .map(|(name, _)| format!("{name}_kv"))
        .chain(found.arresters.0.iter().map(|(name, _)| format!("{name}_ka")));
    let keys = std::iter::once("time_us".to_owned()).chain(keys).map(Column::keyed).collect();
    let columns = Arc::new(found.waveforms.columns);
    let table = Table::on_demand(keys, columns.first().map_or(0, Vec::len), move |at| {
        std::iter::once(tidy(at as f64 * sample_us))
            .chain(columns.iter().map(|column| column[at]))
            .map(Cell::from)
            .collect()
    });
    report.data = Some(Data { table, json_key: None });
}
