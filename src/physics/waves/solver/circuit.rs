//! A network made ready for one time step: Bergeron lines between small islands.

use std::collections::HashMap;

use super::island::{Branch, Island, Parts};
use crate::base::error::{Error, Result};
use crate::physics::waves::network::{Ends, Network};

/// Lines must not hold more than this many steps between them: 8 strokes of it take 1 GiB.
const MOST_STORED_STEPS: f64 = 4e6;

/// One end of a section; its other end is next to it in the list.
#[derive(Clone, Copy, Debug)]
pub struct Port {
    pub node: usize,
    pub impedance_ohm: f64,
    /// The travel time, in whole steps and a part of one.
    pub delay_steps: usize,
    pub delay_part: f64,
}

#[derive(Clone, Debug)]
pub struct Circuit {
    /// The source feeds the first.
    pub nodes: Vec<String>,
    pub step_us: f64,
    pub(super) source_ohm: f64,
    pub(super) ports: Vec<Port>,
    pub(super) islands: Vec<Island>,
    /// The node of each arrester.
    pub arrester_nodes: Vec<usize>,
}

impl Circuit {
    /// For a checked network, and a step no longer than its shortest section. Waves that could
    /// not come back within `duration_us` are not stored.
    pub fn new(
        network: &Network,
        entry: &str,
        source_ohm: f64,
        step_us: f64,
        duration_us: f64,
    ) -> Result<Self> {
        let nodes = network.nodes(entry);
        let numbers: HashMap<&str, usize> = nodes.iter().copied().zip(0..).collect();
        let number = |node: &str| numbers.get(node).copied().unwrap_or_default();
        let mut parts = Parts {
            to_bias_per_ohm: vec![0.0; nodes.len()],
            branches: Vec::new(),
            arresters: Vec::new(),
        };
        let mut ports = Vec::new();
        for section in &network.sections {
            // Rounding must not turn 20 steps into 19.999….
            let delay = ((section.travel_us().min(duration_us + 2.0 * step_us) / step_us * 1e9)
                .round()
                / 1e9)
                .max(1.0);
            let port = |node| Port {
                node: number(node),
                impedance_ohm: section.impedance_ohm,
                delay_steps: delay as usize,
                delay_part: delay.fract(),
            };
            ports.extend([port(&section.from), port(&section.to)]);
        }
        if ports.iter().map(|port| port.delay_steps as f64).sum::<f64>() > 2.0 * MOST_STORED_STEPS {
            return Err(Error::at(
                "sections",
                format!(
                    "together they are more than {MOST_STORED_STEPS} steps long; take a longer step"
                ),
            ));
        }
        let lines =
            network.outgoing_lines.iter().map(|line| (number(&line.at), line.impedance_ohm));
        for (node, ohm) in ports
            .iter()
            .map(|port| (port.node, port.impedance_ohm))
            .chain(lines)
            .chain([(0, source_ohm)])
        {
            parts.to_bias_per_ohm[node] += 1.0 / ohm;
        }
        let ends = |ends: &Ends| {
            ends.nodes().map_or((0, None), |(one, other)| (number(one), other.map(number)))
        };
        parts.branches.extend(
            network
                .capacitors
                .iter()
                .map(|one| Branch::capacitor(ends(&one.ends), one.capacitance_nf, step_us)),
        );
        parts.branches.extend(
            network
                .inductors
                .iter()
                .map(|one| Branch::inductor(ends(&one.ends), one.inductance_uh, step_us)),
        );
        parts.branches.extend(
            network
                .resistors
                .iter()
                .map(|one| Branch::resistor(ends(&one.ends), one.resistance_ohm)),
        );
        parts.arresters = network
            .arresters
            .iter()
            .map(|arrester| (number(&arrester.at), arrester.curve_kv_ka.as_slice()))
            .collect();
        Ok(Self {
            nodes: nodes.iter().map(|&node| node.to_owned()).collect(),
            step_us,
            source_ohm,
            ports,
            arrester_nodes: parts.arresters.iter().map(|arrester| arrester.0).collect(),
            islands: parts.islands()?,
        })
    }

    pub fn node(&self, name: &str) -> Option<usize> {
        self.nodes.iter().position(|node| node == name)
    }

    /// For so many steps no island can hear from another.
    pub fn independent_steps(&self) -> usize {
        self.ports.iter().map(|port| port.delay_steps).min().unwrap_or(usize::MAX)
    }
}
