//! A station's network as its user describes it. Nodes exist by being named.

use std::collections::{HashMap, HashSet};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::elements::Fittings;
use crate::base::error::Faults;
use crate::base::math::invert;
use crate::base::words::{nearest, quoted};
use crate::physics::air::LIGHT_M_PER_US;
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
    /// Arresters, to ground or between two nodes.
    #[serde(default)]
    #[schemars(length(max = 2000))]
    pub arresters: Vec<Arrester>,
    /// Insulators and gaps that flash over, to ground or between two nodes.
    #[serde(default)]
    #[schemars(length(max = 2000))]
    #[schemars(extend("x-rare" = true))]
    pub insulators: Vec<Insulator>,
    /// Earths whose resistance falls as their soil ionises.
    #[serde(default)]
    #[schemars(length(max = 2000))]
    #[schemars(extend("x-rare" = true))]
    pub footings: Vec<Earth>,
    /// Lengths of overhead line whose conductors are coupled.
    #[serde(default)]
    #[schemars(length(max = 2000))]
    #[schemars(extend("x-rare" = true))]
    #[schemars(extend("x-label" = "Coupled spans"))]
    pub spans: Vec<Span>,
}

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Section {
    /// The node at one end.
    pub from: String,
    /// The node at the other.
    pub to: String,
    /// Surge impedance: about 450 for an air bus, 60 for gas, 30 for cable.
    #[schemars(range(min = 0.1, max = 10_000))]
    #[schemars(extend("x-label" = "Surge impedance"))]
    pub impedance_ohm: f64,
    /// Its length.
    #[schemars(range(min = 0.001, max = 1e6))]
    pub length_m: f64,
    /// Speed of a wave along it.
    #[schemars(range(min = 10, max = 300), extend("default" = 300))]
    #[schemars(extend("x-label" = "Wave speed"))]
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
    #[schemars(extend("x-label" = "Node"))]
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

    /// What results call an element that stands here: its node, or `FROM-TO`.
    pub fn name(&self) -> String {
        [&self.at, &self.from, &self.to]
            .into_iter()
            .flatten()
            .map(String::as_str)
            .collect::<Vec<_>>()
            .join("-")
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
    #[schemars(extend("x-label" = "Node"))]
    pub at: String,
    /// Its surge impedance.
    #[schemars(range(min = 0.1, max = 10_000))]
    #[schemars(extend("x-label" = "Surge impedance"))]
    pub impedance_ohm: f64,
}

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Arrester {
    #[serde(flatten)]
    pub ends: Ends,
    /// Voltages with their currents. Open below a first point of 0 kA, else a power law.
    #[schemars(length(min = 2, max = 50))]
    #[schemars(extend("x-label" = "Discharge curve"))]
    pub curve_kv_ka: Vec<CurvePoint>,
    #[serde(flatten)]
    pub fittings: Fittings,
}

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Insulator {
    #[serde(flatten)]
    pub ends: Ends,
    /// The gap that a leader must cross.
    #[schemars(range(min = 0.01, max = 30))]
    pub length_m: f64,
}

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Earth {
    /// The node that it grounds.
    #[schemars(extend("x-label" = "Node"))]
    pub at: String,
    /// Its resistance at low current.
    #[schemars(range(min = 0.01, max = 100_000))]
    pub resistance_ohm: f64,
    /// Where absent, 20 times the resistance.
    #[schemars(range(min = 0.1, max = 1e6))]
    pub soil_resistivity_ohm_m: Option<f64>,
}

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Span {
    /// The node of each conductor at one end.
    #[schemars(length(min = 1, max = 50))]
    pub from: Vec<String>,
    /// The same at the other.
    #[schemars(length(min = 1, max = 50))]
    pub to: Vec<String>,
    /// Its length.
    #[schemars(range(min = 0.001, max = 1e6))]
    pub length_m: f64,
    /// The conductors' own and mutual surge impedances, row by row.
    #[schemars(length(min = 1, max = 50))]
    #[schemars(extend("x-label" = "Surge impedance"))]
    pub impedance_ohm: Vec<Impedances>,
}

/// One row of a span's impedances.
#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Impedances(
    #[schemars(length(min = 1, max = 50), inner(range(min = 0, max = 10_000)))] pub Vec<f64>,
);

impl Span {
    pub fn matrix_ohm(&self) -> Vec<f64> {
        self.impedance_ohm.iter().flat_map(|row| row.0.iter().copied()).collect()
    }

    fn fault(&self) -> Option<&'static str> {
        let (count, matrix_ohm) = (self.from.len(), self.matrix_ohm());
        let names: HashSet<&String> =
            self.from.iter().chain(&self.to).filter(|node| !is_ground(node)).collect();
        // A matrix is positive definite where each leading block's inverse ends in a positive entry.
        let is_definite = |size: usize| {
            let block: Vec<f64> =
                matrix_ohm.chunks(count).take(size).flat_map(|row| &row[..size]).copied().collect();
            invert(&block, size).is_some_and(|inverse| inverse[size * size - 1] > 0.0)
        };
        if self.to.len() != count || names.len() != 2 * count {
            Some("`from` and `to` must name as many nodes, each once and none of them ground")
        } else if self.impedance_ohm.len() != count
            || self.impedance_ohm.iter().any(|row| row.0.len() != count)
        {
            Some("impedance_ohm needs a row for each conductor, and in it a value for each")
        } else if (0..count * count)
            .any(|at| (matrix_ohm[at] - matrix_ohm[at % count * count + at / count]).abs() > 1e-9)
            || !(1..=count).all(is_definite)
        {
            Some(
                "no line has these impedances; the matrix must be symmetric, with mutual values below the conductors' own",
            )
        } else {
            None
        }
    }
}

impl Network {
    /// The elements that stand at a node or between two, each with its list and its number there.
    pub fn lumped(&self) -> impl Iterator<Item = (&'static str, usize, &Ends)> {
        let lists: [(&str, Vec<&Ends>); 5] = [
            ("capacitors", self.capacitors.iter().map(|one| &one.ends).collect()),
            ("inductors", self.inductors.iter().map(|one| &one.ends).collect()),
            ("resistors", self.resistors.iter().map(|one| &one.ends).collect()),
            ("arresters", self.arresters.iter().map(|one| &one.ends).collect()),
            ("insulators", self.insulators.iter().map(|one| &one.ends).collect()),
        ];
        lists.into_iter().flat_map(|(list, ends)| {
            ends.into_iter().zip(1..).map(move |(ends, number)| (list, number, ends))
        })
    }

    /// The pairs of nodes that an element joins, with the time that a wave takes between them.
    fn links(&self) -> impl Iterator<Item = (&str, &str, f64)> {
        let sections =
            self.sections.iter().map(|one| (one.from.as_str(), one.to.as_str(), one.travel_us()));
        let spans = self.spans.iter().flat_map(|span| {
            let along = span
                .from
                .iter()
                .zip(&span.to)
                .map(|(from, to)| (from.as_str(), to.as_str(), span.length_m / LIGHT_M_PER_US));
            along.chain(span.from.windows(2).map(|pair| (pair[0].as_str(), pair[1].as_str(), 0.0)))
        });
        let lumped = self.lumped().filter_map(|(.., ends)| {
            ends.nodes().and_then(|(one, other)| Some((one, other?, 0.0)))
        });
        sections.chain(spans).chain(lumped)
    }

    /// Adds another network, with a mark before the names of its nodes.
    pub fn add_copy(&mut self, other: &Self, mark: &str) {
        let mut copy = other.clone();
        let ends = copy
            .capacitors
            .iter_mut()
            .map(|one| &mut one.ends)
            .chain(copy.inductors.iter_mut().map(|one| &mut one.ends))
            .chain(copy.resistors.iter_mut().map(|one| &mut one.ends))
            .chain(copy.arresters.iter_mut().map(|one| &mut one.ends))
            .chain(copy.insulators.iter_mut().map(|one| &mut one.ends));
        let names = ends
            .flat_map(|ends| [&mut ends.at, &mut ends.from, &mut ends.to])
            .flatten()
            .chain(copy.sections.iter_mut().flat_map(|one| [&mut one.from, &mut one.to]))
            .chain(copy.spans.iter_mut().flat_map(|one| one.from.iter_mut().chain(&mut one.to)))
            .chain(copy.outgoing_lines.iter_mut().map(|one| &mut one.at))
            .chain(copy.footings.iter_mut().map(|one| &mut one.at));
        names.filter(|name| !is_ground(name)).for_each(|name| name.insert_str(0, mark));
        self.sections.append(&mut copy.sections);
        self.capacitors.append(&mut copy.capacitors);
        self.inductors.append(&mut copy.inductors);
        self.resistors.append(&mut copy.resistors);
        self.outgoing_lines.append(&mut copy.outgoing_lines);
        self.arresters.append(&mut copy.arresters);
        self.insulators.append(&mut copy.insulators);
        self.footings.append(&mut copy.footings);
        self.spans.append(&mut copy.spans);
    }

    /// The entries, and then every node in the order in which it is first joined.
    pub fn nodes<'a>(&'a self, entries: &[&'a str]) -> Vec<&'a str> {
        let mut seen = HashSet::new();
        let joined = self.links().flat_map(|(one, other, _)| [one, other]);
        entries.iter().copied().chain(joined).filter(|&node| seen.insert(node)).collect()
    }

    /// The least time in which a wave crosses a section or a span, and which one that is.
    pub fn shortest_travel_us(&self) -> Option<(f64, String)> {
        let sections = self
            .sections
            .iter()
            .zip(1..)
            .map(|(one, number): (_, usize)| (one.travel_us(), number, Some(one)));
        let spans = self
            .spans
            .iter()
            .zip(1..)
            .map(|(one, number)| (one.length_m / LIGHT_M_PER_US, number, None));
        let (travel_us, number, section) =
            sections.chain(spans).min_by(|a, b| a.0.total_cmp(&b.0))?;
        Some((
            travel_us,
            match section {
                Some(section) => format!(
                    "sections.{number}, from {} to {}",
                    quoted(&section.from),
                    quoted(&section.to)
                ),
                None => format!("spans.{number}"),
            },
        ))
    }

    /// The time that a wave takes from the entry to the farthest node, or along the longest section.
    pub fn longest_path_us(&self, entry: &str) -> f64 {
        let reached = self.reached_from(entry).into_iter().map(|(_, time_us)| time_us);
        reached.chain(self.links().map(|(.., travel_us)| travel_us)).fold(0.0, f64::max)
    }

    /// Refuses a network that is not one piece around its entry. `others` are more nodes that the
    /// study names, each with its key.
    pub fn check<'a>(
        &'a self,
        (entry_key, entry): (&str, &'a str),
        others: impl Iterator<Item = (String, &'a str)>,
        faults: &mut Faults,
    ) {
        let nodes = self.nodes(&[entry]);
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
                Some((node, _)) if list == "arresters" && ends.at.is_some() => {
                    named.push((format!("{list}.{number}.at"), node))
                }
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
            check_curve(&format!("arresters.{number}.curve_kv_ka"), &arrester.curve_kv_ka, faults);
        }
        named.extend(
            self.footings.iter().zip(1..).map(|(one, number): (_, usize)| {
                (format!("footings.{number}.at"), one.at.as_str())
            }),
        );
        for (span, number) in self.spans.iter().zip(1_usize..) {
            named.extend(
                span.from.first().map(|node| (format!("spans.{number}.from"), node.as_str())),
            );
            span.fault().into_iter().for_each(|fault| faults.add(format!("spans.{number}"), fault));
        }
        let reached: Vec<&str> =
            self.reached_from(entry).into_iter().map(|(node, _)| node).collect();
        if reached.len() == 1 && nodes.len() > 1 {
            named = vec![(entry_key.to_owned(), entry)];
            return refuse_strays(named, &nodes[1..], "the network", faults);
        }
        named.retain(|(_, node)| !reached.contains(node));
        refuse_strays(named, &reached, "the surge", faults);
    }

    /// Each node that is joined to the entry, with the time of a way there by the fewest elements.
    fn reached_from<'a>(&'a self, entry: &'a str) -> Vec<(&'a str, f64)> {
        let mut neighbours: HashMap<&str, Vec<(&str, f64)>> = HashMap::new();
        for (one, other, travel_us) in self.links() {
            neighbours.entry(one).or_default().push((other, travel_us));
            neighbours.entry(other).or_default().push((one, travel_us));
        }
        let (mut reached, mut seen, mut next) = (vec![(entry, 0.0)], HashSet::from([entry]), 0);
        while let Some(&(node, time_us)) = reached.get(next) {
            let onward = neighbours
                .remove(node)
                .into_iter()
                .flatten()
                .filter(|(other, _)| seen.insert(other));
            reached.extend(onward.map(|(other, travel_us)| (other, time_us + travel_us)));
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
