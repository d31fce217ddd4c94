//! What a study describes, drawn beside its form: a line, a station's bus or a network.

use std::collections::HashSet;

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::widgets::Paragraph;
use serde_json::Value;

use super::{drawing, lines};
use crate::base::units::unit_of;
use crate::base::words::short;
use crate::study::Study;

/// The lists of a network whose items stand at nodes, and what to call each item.
const AT_NODES: [(&str, &str); 6] = [
    ("arresters", "arrester"),
    ("capacitors", "C"),
    ("inductors", "L"),
    ("resistors", "R"),
    ("outgoing_lines", "line"),
    ("equipment", "BIL"),
];
/// No window is so high.
const MOST_ROWS: usize = 300;

/// Whether the study has anything to draw.
pub fn draw(frame: &mut Frame<'_>, area: Rect, study: &Study) -> bool {
    if let Some(line) = study.unchecked_line() {
        drawing::draw(frame, area, &line);
        return true;
    }
    let Some(rows) = network(study).or_else(|| station(study)) else { return false };
    frame.render_widget(Paragraph::new(lines(&rows.join("\n"))), area);
    true
}

fn items<'a>(study: &'a Study, list: &str) -> impl Iterator<Item = &'a Value> {
    study.values[list].as_array().into_iter().flatten()
}

fn length(study: &Study, key: &str, length_m: f64) -> String {
    let (key, size) = study.origin.units.spelling(key);
    format!("{} {}", short(length_m / size), unit_of(&key))
}

/// One bus, from where the line enters, past the arrester's junction, to the transformer.
fn station(study: &Study) -> Option<Vec<String>> {
    let lead = length(study, "arrester.lead_m", study.values["arrester"]["lead_m"].as_f64()?);
    // Distances on the line's side count as negative.
    let mut stops = vec![(0.0, format!("├── {lead} ──┤ arrester"))];
    for item in items(study, "equipment") {
        let side =
            if item["position"].as_str().is_none_or(|side| side == "line") { -1.0 } else { 1.0 };
        let name = item["name"].as_str().unwrap_or_default();
        stops.extend(
            item["distance_m"].as_f64().map(|distance_m| (side * distance_m, format!("□ {name}"))),
        );
    }
    let transformer_m = study.values["transformer"]["distance_m"].as_f64();
    stops.extend(transformer_m.map(|distance_m| (distance_m, "◎ transformer".to_owned())));
    stops.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut rows = vec!["↓ surge from the line".to_owned(), "│".to_owned()];
    for (index, (at_m, name)) in stops.iter().enumerate() {
        let gap_m = index.checked_sub(1).map_or(0.0, |before| at_m - stops[before].0);
        rows.extend(
            (gap_m > 0.0).then(|| format!("│ {}", length(study, "equipment.distance_m", gap_m))),
        );
        rows.push(name.clone());
    }
    Some(rows)
}

/// The sections as a tree from the node where the surge enters. A node in a ring is met twice.
fn network(study: &Study) -> Option<Vec<String>> {
    let first = items(study, "sections").next()?;
    let entry = [&study.values["entry"], &study.values["surge"]["at"], &first["from"]];
    let entry = entry.into_iter().find_map(Value::as_str)?;
    let mut tree = Tree { study, drawn: HashSet::new(), rows: vec!["↓ surge".to_owned()] };
    tree.rows.push(tree.node(entry));
    tree.add_branches(entry, "");
    Some(tree.rows)
}

struct Tree<'a> {
    study: &'a Study,
    /// The sections, by index.
    drawn: HashSet<usize>,
    rows: Vec<String>,
}

impl Tree<'_> {
    fn node(&self, name: &str) -> String {
        let stands_here = |item: &Value| {
            let listed = item["nodes"].as_array().into_iter().flatten();
            [&item["at"], &item["from"], &item["to"]]
                .into_iter()
                .chain(listed)
                .any(|node| node == name)
        };
        let here = AT_NODES.iter().filter(|(list, _)| items(self.study, list).any(stands_here));
        match here.map(|(_, what)| *what).collect::<Vec<_>>().join(", ") {
            things if things.is_empty() => name.to_owned(),
            things => format!("{name} ({things})"),
        }
    }

    fn add_branches(&mut self, node: &str, indent: &str) {
        let mut branches = Vec::new();
        for (index, section) in items(self.study, "sections").enumerate() {
            let far = [("from", "to"), ("to", "from")]
                .into_iter()
                .find(|(near, _)| section[near] == node);
            if let Some(far) = far.and_then(|(_, far)| section[far].as_str())
                && self.rows.len() < MOST_ROWS
                && self.drawn.insert(index)
            {
                branches.push((far, section["length_m"].as_f64().unwrap_or_default()));
            }
        }
        for (index, &(far, length_m)) in branches.iter().enumerate() {
            let (corner, below) =
                if index + 1 == branches.len() { ('└', ' ') } else { ('├', '│') };
            let length = length(self.study, "sections.length_m", length_m);
            self.rows.push(format!("{indent}{corner}─ {length} ─ {}", self.node(far)));
            self.add_branches(far, &format!("{indent}{below} "));
        }
    }
}
