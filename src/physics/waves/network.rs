//! A station's network as its user describes it. Nodes exist by being named.

use std::collections::{HashMap, HashSet};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::base::error::Faults;
use crate::base::words::{nearest, quoted};
use crate::physics::arrester::{CurvePoint, check_curve};

pub const MOST_NODES: usize = 2000;
/// The name of the reference node.
pub const GROUND: &str = "ground";

#[derive(Clone, Debug, Default, Deserialize, JsonSchema, Serialize)]
pub struct Network {
    /// Lossless lengths of bus, line or cable.
    #[serde(default)]
    #[schemars(length(max = 10_000))]
    pub sections: Vec<Section>,
    /// Capacitances: a transformer has 1 to 6 nF, an oil bushing 0.3 to 0.6.
    #[serde(default)]
    #[schemars(length(max = 10_000))]
    pub capacitors: Vec<Capacitor>,
    /// Inductances, such as an arrester's leads at 1 µH/m.
    #[serde(default)]
    #[schemars(length(max = 10_000))]
    pub inductors: Vec<Inductor>,
    /// Resistances.
    #[serde(default)]
    #[schemars(length(max = 10_000))]
    pub resistors: Vec<Resistor>,
    /// Lines that leave the station and send nothing back.
    #[serde(default)]
    #[schemars(length(max = 2000))]
    pub outgoing_lines: Vec<OutgoingLine>,
    /// Arresters, to ground.
    #[serde(default)]
    #[schemars(length(max = 2000))]
    pub arresters: Vec<Arrester>,
}

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Section {
    /// The node at one end.
    pub from: String,
    /// The node at the other.
    pub to: String,
    /// Surge impedance: about 450 for an air bus, 60 for gas, 30 for cable.
    #[schemars(range(min = 0.1, max = 10_000))]
    pub impedance_ohm: f64,
    /// Its length.
    #[schemars(range(min = 0.001, max = 1e6))]
    pub length_m: f64,
    /// Speed of a wave along it.
    #[schemars(range(min = 10, max = 300), extend("default" = 300))]
    pub velocity_m_per_us: f64,
}

impl Section {
    pub fn travel_us(&self) -> f64 {
        self.length_m / self.velocity_m_per_us
    }
}

/// Where a lumped element stands: `at` a node, to ground, or `from` one `to` another.
#[derive(Clone, Debug, Default, Deserialize, JsonSchema, Serialize)]
pub struct Ends {
    /// The node, for an element to ground.
    pub at: Option<String>,
    /// The first node, for an element between two.
    pub from: Option<String>,
    /// The second node.
    pub to: Option<String>,
}

impl Ends {
    pub fn grounded(node: &str) -> Self {
        Self { at: Some(node.to_owned()), ..Self::default() }
    }

    /// A node, and the other one unless it is ground. `None` where the keys make no sense.
    pub fn nodes(&self) -> Option<(&str, Option<&str>)> {
        let (one, other) = match (self.at.as_deref(), self.from.as_deref(), self.to.as_deref()) {
            (Some(at), None, None) => (at, GROUND),
            (None, Some(from), Some(to)) => {
                if is_ground(from) {
                    (to, from)
                } else {
                    (from, to)
                }
            }
            _ => return None,
        };
        (!is_ground(one) && one != other).then_some((one, (!is_ground(other)).then_some(other)))
    }
}

fn is_ground(node: &str) -> bool {
    node.eq_ignore_ascii_case(GROUND)
}

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Capacitor {
    #[serde(flatten)]
    pub ends: Ends,
    /// Its capacitance.
    #[schemars(range(min = 1e-6, max = 1e6))]
    pub capacitance_nf: f64,
}

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Inductor {
    #[serde(flatten)]
    pub ends: Ends,
    /// Its inductance.
    #[schemars(range(min = 1e-4, max = 1e7))]
    pub inductance_uh: f64,
}

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Resistor {
    #[serde(flatten)]
    pub ends: Ends,
    /// Its resistance.
    #[schemars(range(min = 1e-6, max = 1e9))]
    pub resistance_ohm: f64,
}

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct OutgoingLine {
    /// The node that it leaves from.
    pub at: String,
    /// Its surge impedance.
    #[schemars(range(min = 0.1, max = 10_000))]
    pub impedance_ohm: f64,
}

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Arrester {
    /// The node that it stands at.
    pub at: String,
    /// Voltages with their currents. Open below a first point of 0 kA, else a power law.
    #[schemars(length(min = 2, max = 50))]
    pub curve_kv_ka: Vec<CurvePoint>,
}

impl Network {
    /// The capacitors, inductors and resistors, each with its list and its number there.
    pub fn lumped(&self) -> impl Iterator<Item = (&'static str, usize, &Ends)> {
        let capacitors =
            self.capacitors.iter().zip(1..).map(|(one, number)| ("capacitors", number, &one.ends));
        let inductors =
            self.inductors.iter().zip(1..).map(|(one, number)| ("inductors", number, &one.ends));
        capacitors.chain(inductors).chain(
            self.resistors.iter().zip(1..).map(|(one, number)| ("resistors", number, &one.ends)),
        )
    }

    /// The pairs of nodes that an element joins.
    fn links(&self) -> impl Iterator<Item = (&str, &str)> {
        let lumped = self
            .lumped()
            .filter_map(|(.., ends)| ends.nodes().and_then(|(one, other)| Some((one, other?))));
        self.sections
            .iter()
            .map(|section| (section.from.as_str(), section.to.as_str()))
            .chain(lumped)
    }

    /// The entry, and then every node in the order in which it is first joined.
    pub fn nodes<'a>(&'a self, entry: &'a str) -> Vec<&'a str> {
        let mut seen = HashSet::new();
        std::iter::once(entry)
            .chain(self.links().flat_map(|(one, other)| [one, other]))
            .filter(|&node| seen.insert(node))
            .collect()
    }

    /// The section that a wave crosses soonest, with its number.
    pub fn shortest_section(&self) -> Option<(&Section, usize)> {
        self.sections.iter().zip(1..).min_by(|a, b| a.0.travel_us().total_cmp(&b.0.travel_us()))
    }

    /// Refuses a network that is not one piece around its entry. `others` are more nodes that the
    /// study names, each with its key.
    pub fn check<'a>(
        &'a self,
        (entry_key, entry): (&str, &'a str),
        others: impl Iterator<Item = (String, &'a str)>,
        faults: &mut Faults,
    ) {
        let nodes = self.nodes(entry);
        if nodes.len() > MOST_NODES {
            return faults.add(
                "sections",
                format!("the network has {} nodes; the limit is {MOST_NODES}", nodes.len()),
            );
        }
        let mut named: Vec<(String, &str)> = others.collect();
        for (section, number) in self.sections.iter().zip(1..) {
            named.push((format!("sections.{number}.from"), &section.from));
            if section.from == section.to || is_ground(&section.from) || is_ground(&section.to) {
                faults.add(format!("sections.{number}.to"), "a section joins two different nodes; for a short to ground, add a small resistor at its end");
            }
        }
        for (list, number, ends) in self.lumped() {
            match ends.nodes() {
                Some((node, _)) => named.push((format!("{list}.{number}"), node)),
                None => faults.add(
                    format!("{list}.{number}"),
                    "give either `at`, or `from` and `to` as two different nodes",
                ),
            }
        }
        named.extend(
            self.outgoing_lines
                .iter()
                .zip(1..)
                .map(|(line, number)| (format!("outgoing_lines.{number}.at"), line.at.as_str())),
        );
        for (arrester, number) in self.arresters.iter().zip(1..) {
            named.push((format!("arresters.{number}.at"), &arrester.at));
            check_curve(&format!("arresters.{number}.curve_kv_ka"), &arrester.curve_kv_ka, faults);
        }
        let reached = self.reached_from(entry);
        if reached.len() == 1 && nodes.len() > 1 {
            named = vec![(entry_key.to_owned(), entry)];
            return refuse_strays(named, &nodes[1..], "the network", faults);
        }
        named.retain(|(_, node)| !reached.contains(node));
        refuse_strays(named, &reached, "the surge", faults);
    }

    fn reached_from<'a>(&'a self, entry: &'a str) -> Vec<&'a str> {
        let mut neighbours: HashMap<&str, Vec<&str>> = HashMap::new();
        for (one, other) in self.links() {
            neighbours.entry(one).or_default().push(other);
            neighbours.entry(other).or_default().push(one);
        }
        let (mut reached, mut seen, mut next) = (vec![entry], HashSet::from([entry]), 0);
        while let Some(node) = reached.get(next) {
            reached.extend(
                neighbours.remove(node).into_iter().flatten().filter(|&other| seen.insert(other)),
            );
            next += 1;
        }
        reached
    }
}

fn refuse_strays(strays: Vec<(String, &str)>, joined: &[&str], whole: &str, faults: &mut Faults) {
    for (key, node) in strays.into_iter().take(100) {
        let like = nearest(node, joined.iter().copied()).unwrap_or_default();
        faults.add(
            key,
            format!(
                "nothing joins the node {} to {whole}; the nearest name is {}",
                quoted(node),
                quoted(like)
            ),
        );
    }
}
