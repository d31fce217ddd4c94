//! A network made ready for one time step: Bergeron lines between small islands.

use std::collections::HashMap;

use super::island::{Branch, Inflow, Island, Nonlinear, Parts};
use crate::base::error::{Error, Result};
use crate::base::math::invert;
use crate::physics::air::LIGHT_M_PER_US;
use crate::physics::waves::clamp::Chords;
use crate::physics::waves::elements::{Footing, Leader};
use crate::physics::waves::network::{Ends, Network};

/// Lines must not hold more than this many steps between them: 8 strokes of it take 512 MiB.
const MOST_STORED_STEPS: f64 = 4e6;

/// One conductor between two islands. Its ends are the ports `2 n` and `2 n + 1`.
#[derive(Clone, Copy, Debug)]
pub struct Delay {
    /// The travel time, in whole steps and a part of one.
    pub steps: usize,
    pub part: f64,
}

/// Where currents are fed in. These nodes come first.
pub struct Feed<'a> {
    pub nodes: &'a [&'a str],
    /// The conductances behind them, row by row, which draw nothing at the bias.
    pub per_ohm: &'a [f64],
}

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// No longer than the shortest section.
    pub step_us: f64,
    /// Waves that could not come back within this are not stored.
    pub duration_us: f64,
    pub leader: Leader,
    pub chords: Chords,
}

#[derive(Clone, Debug)]
pub struct Circuit {
    pub nodes: Vec<String>,
    pub step_us: f64,
    pub arrester_count: usize,
    pub(super) fed_nodes: usize,
    pub(super) delays: Vec<Delay>,
    pub(super) islands: Vec<Island>,
}

/// The circuit while its parts are gathered.
struct Builder<'a> {
    numbers: HashMap<&'a str, usize>,
    settings: Settings,
    delays: Vec<Delay>,
    parts: Parts<'a>,
}

impl Circuit {
    /// For a checked network.
    pub fn new(network: &Network, feed: &Feed<'_>, settings: Settings) -> Result<Self> {
        let nodes = network.nodes(feed.nodes);
        let mut builder = Builder {
            numbers: nodes.iter().copied().zip(0..).collect(),
            settings,
            delays: Vec::new(),
            parts: Parts { names: nodes.clone(), ..Parts::default() },
        };
        let fed_nodes = feed.nodes.len();
        let behind = feed.per_ohm.iter().enumerate();
        builder
            .parts
            .to_bias
            .extend(behind.map(|(at, &per_ohm)| (at / fed_nodes, at % fed_nodes, per_ohm)));
        builder.add_lines(network)?;
        builder.add_lumped(network);
        builder.add_nonlinear(network);
        Ok(Self {
            nodes: nodes.iter().map(|&node| node.to_owned()).collect(),
            step_us: settings.step_us,
            arrester_count: network.arresters.len(),
            fed_nodes,
            islands: builder.parts.islands(settings.chords, settings.step_us)?,
            delays: builder.delays,
        })
    }

    pub fn node(&self, name: &str) -> Option<usize> {
        self.nodes.iter().position(|node| node == name)
    }

    /// For so many steps no island can hear from another.
    pub fn independent_steps(&self) -> usize {
        self.delays.iter().map(|delay| delay.steps).min().unwrap_or(usize::MAX)
    }

    /// The work of one step, where a plain node is 1.
    pub fn work(&self) -> usize {
        self.islands.iter().map(Island::work).sum()
    }
}

impl<'a> Builder<'a> {
    fn number(&self, node: &str) -> usize {
        self.numbers.get(node).copied().unwrap_or_default()
    }

    fn ends(&self, ends: &Ends) -> (usize, Option<usize>) {
        ends.nodes().map_or((0, None), |(one, other)| {
            (self.number(one), other.map(|node| self.number(node)))
        })
    }

    fn add_lines(&mut self, network: &Network) -> Result<()> {
        for section in &network.sections {
            let ends = [std::slice::from_ref(&section.from), std::slice::from_ref(&section.to)];
            self.add_line(ends, &[1.0 / section.impedance_ohm], section.travel_us());
        }
        for span in &network.spans {
            let per_ohm = invert(&span.matrix_ohm(), span.from.len()).unwrap_or_default();
            self.add_line([&span.from, &span.to], &per_ohm, span.length_m / LIGHT_M_PER_US);
        }
        for line in &network.outgoing_lines {
            let node = self.number(&line.at);
            self.parts.to_bias.push((node, node, 1.0 / line.impedance_ohm));
        }
        match self.delays.iter().map(|delay| delay.steps as f64).sum::<f64>() > MOST_STORED_STEPS {
            true => Err(Error::at(
                "sections",
                format!(
                    "together they are more than {MOST_STORED_STEPS} steps long; take a longer step"
                ),
            )),
            false => Ok(()),
        }
    }

    /// Conductors with one travel time. Each end is twice the arriving waves behind the line's
    /// conductances.
    fn add_line(&mut self, ends: [&[String]; 2], per_ohm: &[f64], travel_us: f64) {
        let Settings { step_us, duration_us, .. } = self.settings;
        // Rounding must not turn 20 steps into 19.999….
        let steps =
            ((travel_us.min(duration_us + 2.0 * step_us) / step_us * 1e9).round() / 1e9).max(1.0);
        let (first, count) = (self.delays.len(), ends[0].len());
        self.delays.extend(std::iter::repeat_n(
            Delay { steps: steps as usize, part: steps.fract() },
            count,
        ));
        for (side, names) in ends.into_iter().enumerate() {
            let port = |conductor: usize| 2 * (first + conductor) + side;
            for (at, &per_ohm) in per_ohm.iter().enumerate() {
                let (node, other) =
                    (self.number(&names[at / count]), self.number(&names[at % count]));
                self.parts.to_bias.push((node, other, per_ohm));
                let inflow = Inflow {
                    node,
                    port: port(at % count),
                    ka_per_kv: 2.0 * per_ohm,
                    is_own: at / count == at % count,
                };
                self.parts.inflows.push(inflow);
            }
        }
    }

    fn add_lumped(&mut self, network: &Network) {
        let step_us = self.settings.step_us;
        let capacitors = network
            .capacitors
            .iter()
            .map(|one| Branch::capacitor(self.ends(&one.ends), one.capacitance_nf, step_us));
        let inductors = network
            .inductors
            .iter()
            .map(|one| Branch::inductor(self.ends(&one.ends), one.inductance_uh, step_us));
        let resistors = network
            .resistors
            .iter()
            .map(|one| Branch::resistor(self.ends(&one.ends), one.resistance_ohm));
        self.parts.branches = capacitors.chain(inductors).chain(resistors).collect();
    }

    fn add_nonlinear(&mut self, network: &'a Network) {
        let leader = self.settings.leader;
        let arresters = network.arresters.iter().enumerate().map(|(index, one)| {
            (
                self.ends(&one.ends),
                Nonlinear::Arrester { index, curve: &one.curve_kv_ka, fittings: one.fittings },
            )
        });
        let insulators = network.insulators.iter().enumerate().map(|(index, one)| {
            (self.ends(&one.ends), Nonlinear::Insulator { index, length_m: one.length_m, leader })
        });
        let footings = network.footings.iter().map(|one| {
            (
                (self.number(&one.at), None),
                Nonlinear::Footing(Footing::new(
                    one.resistance_ohm,
                    true,
                    one.soil_resistivity_ohm_m,
                )),
            )
        });
        self.parts.nonlinear = arresters.chain(insulators).chain(footings).collect();
    }
}
