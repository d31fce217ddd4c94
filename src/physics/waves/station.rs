//! The layout of a `station` study as a network, to set beside the simplified method.

use super::network::{Arrester, Capacitor, Ends, Network, OutgoingLine, Section};
use super::{Surge, Transient, simulate};
use crate::base::error::Result;
use crate::base::notes::Notes;
use crate::base::progress::Progress;
use crate::physics::air::LIGHT_M_PER_US;
use crate::physics::station::{CaseVoltages, Comparison, Position, Station};

/// The tail of the guide's own simulations (6.3.4.1).
const USUAL_TAIL_US: f64 = 14.0;
/// Points closer than this are one node, as they would only force a tiny step.
const SAME_NODE_M: f64 = 0.25;
const JUNCTION: &str = "junction";

/// Lays a bus from the junction through points at these distances, and gives each point's node.
fn lay_bus(
    network: &mut Network,
    name: &str,
    distances_m: &[f64],
    impedance_ohm: f64,
) -> Vec<String> {
    let mut order: Vec<usize> = (0..distances_m.len()).collect();
    order.sort_by(|&a, &b| distances_m[a].total_cmp(&distances_m[b]));
    let (mut nodes, mut from, mut reached_m) =
        (vec![String::new(); order.len()], JUNCTION.to_owned(), 0.0);
    for index in order {
        if distances_m[index] - reached_m >= SAME_NODE_M {
            let (to, length_m) = (format!("{name} {index}"), distances_m[index] - reached_m);
            network.sections.push(Section {
                from,
                to: to.clone(),
                impedance_ohm,
                length_m,
                velocity_m_per_us: LIGHT_M_PER_US,
            });
            (from, reached_m) = (to, distances_m[index]);
        }
        nodes[index].clone_from(&from);
    }
    nodes
}

/// A station as a network: the nodes of its equipment, transformer, arrester and line entrance.
struct Layout {
    network: Network,
    equipment: Vec<String>,
    transformer: Option<String>,
    arrester: String,
    entrance: String,
}

fn layout(station: &Station) -> Layout {
    let (mut network, ohm) = (Network::default(), station.bus_impedance_ohm);
    let distances_m = |position: Position| {
        station
            .equipment
            .iter()
            .filter(move |item| item.position == position)
            .map(|item| item.distance_m)
    };
    let farthest_m = distances_m(Position::Line).fold(0.0, f64::max);
    let mut on_line = lay_bus(
        &mut network,
        "line",
        &distances_m(Position::Line).chain([farthest_m]).collect::<Vec<_>>(),
        ohm,
    )
    .into_iter();
    let transformer_m = station.transformer.iter().map(|transformer| transformer.distance_m);
    let mut on_bus = lay_bus(
        &mut network,
        "bus",
        &distances_m(Position::TransformerBus).chain(transformer_m).collect::<Vec<_>>(),
        ohm,
    )
    .into_iter();
    let equipment =
        station.equipment.iter().enumerate().filter_map(|(index, item)| match item.position {
            Position::Line => on_line.next(),
            Position::TransformerBus => on_bus.next(),
            Position::OpenEnd => {
                lay_bus(&mut network, &format!("end {index}"), &[item.distance_m], ohm).pop()
            }
        });
    let (equipment, transformer) = (equipment.collect(), on_bus.next());
    let arrester = lay_bus(&mut network, "lead", &[station.arrester.lead_m], ohm).concat();
    network
        .arresters
        .push(Arrester { at: arrester.clone(), curve_kv_ka: station.arrester.curve_kv_ka.clone() });
    let capacitor = transformer.as_ref().zip(station.transformer.as_ref());
    network.capacitors.extend(capacitor.map(|(node, given)| Capacitor {
        ends: Ends::grounded(node),
        capacitance_nf: given.capacitance_nf,
    }));
    network.outgoing_lines.extend(
        (1..station.lines).map(|_| OutgoingLine { at: JUNCTION.to_owned(), impedance_ohm: ohm }),
    );
    Layout {
        network,
        equipment,
        transformer,
        arrester,
        entrance: on_line.next().unwrap_or_default(),
    }
}

pub fn compare(
    station: &Station,
    simplified: &CaseVoltages,
    progress: &Progress,
    notes: &mut Notes,
) -> Result<Vec<Comparison>> {
    let (layout, case) = (layout(station), &simplified.case);
    let tail_us = station.line.tail_time_us().unwrap_or(USUAL_TAIL_US);
    notes.add(format!("The simulation has all lines in service and a tail of {} µs. The BILs are those of the simplified method.", crate::base::words::short(tail_us)));
    let mut under = |surge: crate::physics::station::Surge| {
        let (crest_kv, steepness_kv_per_us) = (surge.crest_kv, surge.steepness_kv_per_us);
        let surge = Surge {
            at: layout.entrance.clone(),
            impedance_ohm: station.bus_impedance_ohm,
            crest_kv,
            steepness_kv_per_us,
            tail_us: Some(tail_us),
            footing_ohm: None,
            distance_m: None,
        };
        let (duration_us, network) = (surge.front_us() + 20.0, layout.network.clone());
        let mut study = Transient {
            duration_us,
            step_ns: None,
            power_frequency_kv: -station.power_frequency_kv(),
            network,
            equipment: Vec::new(),
            surge,
        };
        let mut own_notes = Notes::default();
        let waves = simulate(&mut study, false, progress, &mut own_notes);
        own_notes
            .warnings()
            .iter()
            .for_each(|warning| notes.warn(format!("In the simulation: {warning}")));
        waves
    };
    let (bus_waves, line_waves) = (under(case.bus_surge)?, under(case.line_surge)?);
    let beside = |name: &str, simplified_kv: f64, node: &str, on_line: bool| {
        let crest = if on_line { &line_waves } else { &bus_waves }
            .nodes
            .0
            .iter()
            .find(|(other, _)| other == node);
        Comparison {
            name: name.to_owned(),
            simplified_kv,
            simulated_kv: crest.map_or(f64::NAN, |(_, crest)| crest.crest_kv),
        }
    };
    let mut rows = vec![
        beside("arrester", case.arrester.discharge_kv, &layout.arrester, false),
        beside(JUNCTION, case.bus_junction_kv, JUNCTION, false),
    ];
    rows.extend(
        layout
            .transformer
            .as_ref()
            .zip(simplified.transformer_kv)
            .map(|(node, kv)| beside("transformer", kv, node, false)),
    );
    let equipment = station.equipment.iter().zip(&layout.equipment).zip(&simplified.equipment_kv);
    rows.extend(
        equipment.map(|((item, node), &kv)| {
            beside(&item.name, kv, node, item.position == Position::Line)
        }),
    );
    Ok(rows)
}
