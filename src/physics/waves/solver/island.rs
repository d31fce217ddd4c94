//! Nodes that lumped elements or coupled lines join, and that must therefore be solved together.
//!
//! Voltages here are counted from the power-frequency bias, so everything starts at 0.

use crate::base::error::{Error, Result};
use crate::base::math::invert;
use crate::base::words::quoted;
use crate::physics::arrester::CurvePoint;
use crate::physics::waves::clamp::{Chords, Clamp};
use crate::physics::waves::elements::{ArresterModel, Device, Fittings, Footing, Leader};

/// A dense island costs the square of its nodes at every step.
const MOST_NODES: usize = 200;
/// An inductor gets this part of its companion conductance in parallel. That stills the ringing
/// that the trapezoidal rule leaves where a current stops, and delays it by a twentieth of a step.
const INDUCTOR_DAMPING: f64 = 0.1;

/// A node, and another or else ground.
pub type Terminals = (usize, Option<usize>);

/// A lumped element by the trapezoidal rule: `current = conductance × voltage + history`.
#[derive(Clone, Copy, Debug)]
pub struct Branch {
    pub from: usize,
    /// `None` is ground.
    pub to: Option<usize>,
    pub per_ohm: f64,
    /// The next history, from the voltage and from this history.
    pub from_voltage: f64,
    pub from_history: f64,
    /// Whether the bias drives a current through it to ground.
    pub conducts_bias: bool,
}

impl Branch {
    pub fn capacitor((from, to): Terminals, capacitance_nf: f64, step_us: f64) -> Self {
        let per_ohm = 2.0 * capacitance_nf / 1000.0 / step_us;
        Self {
            from,
            to,
            per_ohm,
            from_voltage: -2.0 * per_ohm,
            from_history: -1.0,
            conducts_bias: false,
        }
    }

    pub fn inductor((from, to): Terminals, inductance_uh: f64, step_us: f64) -> Self {
        let per_ohm = step_us / (2.0 * inductance_uh);
        Self {
            from,
            to,
            per_ohm: per_ohm * (1.0 + INDUCTOR_DAMPING),
            from_voltage: 2.0 * per_ohm,
            from_history: 1.0,
            conducts_bias: to.is_none(),
        }
    }

    pub fn resistor((from, to): Terminals, resistance_ohm: f64) -> Self {
        Self {
            from,
            to,
            per_ohm: 1.0 / resistance_ohm,
            from_voltage: 0.0,
            from_history: 0.0,
            conducts_bias: to.is_none(),
        }
    }
}

/// The current that the wave at a port drives into a node.
#[derive(Clone, Copy, Debug)]
pub struct Inflow {
    pub node: usize,
    pub port: usize,
    pub ka_per_kv: f64,
    /// Whether the port's conductor ends at this node, and is not only coupled to it.
    pub is_own: bool,
}

/// `index` is the place in the network's list.
#[derive(Clone, Copy, Debug)]
pub enum Nonlinear<'a> {
    Arrester { index: usize, curve: &'a [CurvePoint], fittings: Fittings },
    Insulator { index: usize, length_m: f64, leader: Leader },
    Footing(Footing),
}

/// Everything that stands at a network's nodes.
#[derive(Default)]
pub struct Parts<'a> {
    pub names: Vec<&'a str>,
    /// Entries of the conductance matrix that draw no current at the bias: lines and the source.
    pub to_bias: Vec<(usize, usize, f64)>,
    pub inflows: Vec<Inflow>,
    pub branches: Vec<Branch>,
    pub nonlinear: Vec<(Terminals, Nonlinear<'a>)>,
}

#[derive(Clone, Debug)]
pub struct Island {
    pub inflows: Vec<Inflow>,
    pub kind: Kind,
}

#[derive(Clone, Debug)]
pub enum Kind {
    /// The commonest: one node, perhaps with a capacitance and a plain arrester to ground.
    Single {
        node: usize,
        ohm: f64,
        capacitor_per_ohm: f64,
        arrester: Option<(usize, Clamp)>,
    },
    General(General),
}

/// Its branches and terminals number its own nodes, and its matrices are row by row.
#[derive(Clone, Debug)]
pub struct General {
    pub nodes: Vec<usize>,
    pub inverse_ohm: Vec<f64>,
    pub branches: Vec<Branch>,
    /// Each with a slot of its own, and with its place in the network's list.
    pub devices: Vec<(Terminals, Owned, usize)>,
    pub slot_ohm: Vec<f64>,
    /// How each node's voltage falls with the current through each slot.
    pub response_ohm: Vec<f64>,
}

/// A [`Device`] that holds its own data.
#[derive(Clone, Debug)]
pub enum Owned {
    Arrester(ArresterModel),
    Other(Device<'static>),
}

impl Owned {
    pub fn device(&self) -> Device<'_> {
        match self {
            Self::Arrester(model) => Device::Arrester(model),
            Self::Other(device) => *device,
        }
    }
}

impl Island {
    pub fn work(&self) -> usize {
        match &self.kind {
            Kind::Single { .. } => 1,
            Kind::General(general) => {
                10 + (general.nodes.len() + 2 * general.devices.len()).pow(2)
                    + general.branches.len()
            }
        }
    }
}

/// For each node, the least that these links join it to.
fn groups(count: usize, links: impl Iterator<Item = (usize, usize)>) -> Vec<usize> {
    let mut groups: Vec<usize> = (0..count).collect();
    for (one, other) in links {
        let (kept, merged) = (groups[one].min(groups[other]), groups[one].max(groups[other]));
        if kept != merged {
            groups.iter_mut().filter(|group| **group == merged).for_each(|group| *group = kept);
        }
    }
    groups
}

impl Parts<'_> {
    fn branch_links(&self) -> impl Iterator<Item = (usize, usize)> {
        self.branches.iter().filter_map(|branch| Some((branch.from, branch.to?)))
    }

    pub fn islands(&self, chords: Chords, step_us: f64) -> Result<Vec<Island>> {
        self.refuse_floating()?;
        let coupled = self.to_bias.iter().map(|&(one, other, _)| (one, other));
        let bridged = self.nonlinear.iter().filter_map(|&((from, to), _)| Some((from, to?)));
        let groups = groups(self.names.len(), self.branch_links().chain(coupled).chain(bridged));
        let mut nodes: Vec<usize> = (0..groups.len()).collect();
        nodes.sort_by_key(|&node| groups[node]);
        nodes
            .chunk_by(|&a, &b| groups[a] == groups[b])
            .map(|nodes| self.island(nodes, chords, step_us))
            .collect()
    }

    /// A node that nothing linear holds has no voltage while its arresters and insulators are open.
    fn refuse_floating(&self) -> Result<()> {
        let groups = groups(self.names.len(), self.branch_links());
        let mut is_held = vec![false; groups.len()];
        let lines = self.to_bias.iter().filter(|entry| entry.2 != 0.0).map(|entry| entry.0);
        let grounded =
            self.branches.iter().filter(|branch| branch.to.is_none()).map(|branch| branch.from);
        let footings =
            self.nonlinear.iter().filter(|(_, one)| matches!(one, Nonlinear::Footing(_)));
        lines
            .chain(grounded)
            .chain(footings.map(|((node, _), _)| *node))
            .for_each(|node| is_held[groups[node]] = true);
        match (0..groups.len()).find(|&node| !is_held[groups[node]]) {
            Some(node) => Err(Error::at(
                "capacitors",
                format!(
                    "nothing but arresters and insulators lead from the node {} to ground; give it its capacitance or its line",
                    quoted(self.names[node])
                ),
            )),
            None => Ok(()),
        }
    }

    fn island(&self, nodes: &[usize], chords: Chords, step_us: f64) -> Result<Island> {
        let size = nodes.len();
        if size > MOST_NODES {
            let message = format!(
                "lumped elements join {size} nodes with no section between; the limit is {MOST_NODES}"
            );
            return Err(Error::at("inductors", message));
        }
        let local = |node: usize| nodes.binary_search(&node).ok();
        let terminals = |(from, to): Terminals| Some((local(from)?, to.and_then(local)));
        let mut branches: Vec<Branch> = self
            .branches
            .iter()
            .filter_map(|branch| {
                terminals((branch.from, branch.to)).map(|(from, to)| Branch { from, to, ..*branch })
            })
            .collect();
        let nonlinear: Vec<(Terminals, Nonlinear<'_>)> = self
            .nonlinear
            .iter()
            .filter_map(|&(ends, one)| Some((terminals(ends)?, one)))
            .collect();
        // A footing may be all that holds its node, so a trifle of it is linear.
        let footings = nonlinear.iter().filter_map(|&(ends, one)| match one {
            Nonlinear::Footing(footing) => {
                Some(Branch::resistor(ends, 1e6 * footing.resistance_ohm))
            }
            _ => None,
        });
        branches.extend(footings);
        let to_bias = self
            .to_bias
            .iter()
            .filter_map(|&(row, column, per_ohm)| Some((local(row)?, local(column)?, per_ohm)));
        let inverse_ohm = inverse_ohm(size, to_bias, &branches)?;
        let inflows: Vec<Inflow> =
            self.inflows.iter().filter(|inflow| local(inflow.node).is_some()).copied().collect();
        let is_single = size == 1
            && branches.iter().all(|branch| branch.from_history < 0.0)
            && inflows.iter().all(|inflow| inflow.is_own);
        let single = |arrester| Kind::Single {
            node: nodes[0],
            ohm: inverse_ohm[0],
            capacitor_per_ohm: branches.iter().map(|branch| branch.per_ohm).sum(),
            arrester,
        };
        let kind = match nonlinear[..] {
            [] if is_single => single(None),
            [(_, Nonlinear::Arrester { index, curve, fittings })]
                if is_single && fittings.are_none() =>
            {
                single(Some((index, Clamp::with_chords(curve, inverse_ohm[0], chords))))
            }
            _ => {
                let owned = |&(ends, one): &(Terminals, Nonlinear<'_>)| match one {
                    Nonlinear::Arrester { index, curve, fittings } => (
                        ends,
                        Owned::Arrester(ArresterModel::new(curve, fittings, chords, step_us)),
                        index,
                    ),
                    Nonlinear::Insulator { index, length_m, leader } => {
                        (ends, Owned::Other(Device::Insulator { length_m, leader }), index)
                    }
                    Nonlinear::Footing(footing) => {
                        (ends, Owned::Other(Device::Footing(footing)), 0)
                    }
                };
                Kind::General(General::new(
                    nodes,
                    inverse_ohm,
                    branches,
                    nonlinear.iter().map(owned).collect(),
                ))
            }
        };
        Ok(Island { inflows, kind })
    }
}

fn inverse_ohm(
    size: usize,
    to_bias: impl Iterator<Item = (usize, usize, f64)>,
    branches: &[Branch],
) -> Result<Vec<f64>> {
    let mut matrix = vec![0.0; size * size];
    to_bias.for_each(|(row, column, per_ohm)| matrix[row * size + column] += per_ohm);
    for &Branch { from, to, per_ohm, .. } in branches {
        matrix[from * size + from] += per_ohm;
        for (row, column, sign) in
            to.into_iter().flat_map(|to| [(to, to, 1.0), (from, to, -1.0), (to, from, -1.0)])
        {
            matrix[row * size + column] += sign * per_ohm;
        }
    }
    invert(&matrix, size).ok_or_else(|| {
        Error::at("resistors", "the lumped elements differ too much in size to be solved together")
    })
}

impl General {
    fn new(
        nodes: &[usize],
        inverse_ohm: Vec<f64>,
        branches: Vec<Branch>,
        devices: Vec<(Terminals, Owned, usize)>,
    ) -> Self {
        let across =
            |values: &[f64], (from, to): Terminals| values[from] - to.map_or(0.0, |to| values[to]);
        let slots = || devices.iter().map(|device| device.0);
        let rows = || inverse_ohm.chunks(nodes.len());
        let response_ohm: Vec<f64> =
            slots().flat_map(|ends| rows().map(move |row| across(row, ends))).collect();
        let slot_ohm = response_ohm
            .chunks(nodes.len())
            .flat_map(|row| slots().map(move |ends| across(row, ends)))
            .collect();
        Self { nodes: nodes.to_vec(), slot_ohm, response_ohm, inverse_ohm, branches, devices }
    }
}
