//! The tower, the station, the network and the electrode, as a report draws them.

use std::collections::VecDeque;
use std::f64::consts::{PI, TAU};

use crate::base::math::{extent, spaced};
use crate::base::words::{short, significant};
use crate::physics::grounding::{Arrangement, Electrode, Footing};
use crate::physics::line::{Line, Performance, Position, Shape, Tower};
use crate::physics::station::Station;
use crate::physics::waves::network::{Ends, Network};
use crate::report::{Drawing, Pen, Point};

/// A drawing of more would not be read.
const MOST_NODES: usize = 40;

/// Half the body's width at some heights, from the ground up.
fn outline_m(tower: &Tower) -> Vec<Point> {
    let half = |width_m: Option<f64>| width_m.unwrap_or_default() / 2.0;
    let (top_m, base_m) = (tower.height_m, half(tower.base_diameter_m));
    let upright = |half_m: f64| vec![(half_m, 0.0), (half_m, top_m)];
    match tower.shape {
        Shape::Cone => vec![(base_m, 0.0), (0.0, top_m)],
        Shape::Waist => {
            let waist =
                (half(tower.waist_width_m), top_m - tower.waist_to_top_m.unwrap_or_default());
            vec![(base_m, 0.0), waist, (half(tower.top_diameter_m), top_m)]
        }
        Shape::HFrame => upright(half(tower.pole_spacing_m)),
        Shape::Cylinder => upright(half(tower.diameter_m)),
    }
}

fn with_body(line: &Line, title: impl Into<String>) -> Drawing {
    let (mut drawing, outline_m) = (Drawing::to_scale(title), outline_m(&line.tower));
    let mirrored = outline_m.iter().rev().map(|&(x_m, y_m)| (-x_m, y_m));
    drawing.path(Pen::Heavy, outline_m.iter().copied().chain(mirrored));
    drawing
}

pub fn tower(line: &Line) -> Drawing {
    let mut drawing = with_body(
        line,
        "The tower, with phases (●) and wires (○), their sag at midspan, and the shielding angles at the tower",
    );
    let point = |at: Position| (at.x_m, at.height_m);
    let mut hang = |at: Position, sag_m: f64, arm_m: f64, name: String, is_phase: bool| {
        let arm = (at.height_m + arm_m).min(line.tower.height_m).max(at.height_m);
        drawing.path(Pen::Light, [(0.0, arm), (at.x_m, arm), point(at)]);
        drawing.path(Pen::Dashed, [point(at), (at.x_m, at.height_m - sag_m)]);
        let beside_m = if is_phase { 0.035 * line.tower.height_m * at.x_m.signum() } else { 0.0 };
        drawing
            .dot(point(at), is_phase)
            .label((at.x_m + beside_m, at.height_m - beside_m.abs()), name);
    };
    for (phase, number) in line.phases.iter().zip(1_usize..) {
        hang(phase.at_tower(), line.phase_sag_m(), phase.length_m(), number.to_string(), true);
    }
    for (wire, number) in line.shield.wires.iter().zip(1_usize..) {
        hang(wire.at_tower(), line.wire_sag_m(wire), 0.0, format!("W{number}"), false);
    }
    for pair in line.most_exposed_pairs() {
        let (phase, wire) = (&line.phases[pair.phase - 1], &line.shield.wires[pair.wire - 1]);
        let (outward_m, drop_m) =
            (line.outward_offset_m(phase, wire), wire.height_m - phase.height_m);
        let beside_m =
            (phase.x_m + wire.x_m) / 2.0 + 0.06 * line.tower.height_m * phase.x_m.signum();
        let angle = format!("{}°", significant(outward_m.atan2(drop_m).to_degrees(), 2));
        drawing.path(Pen::Light, [point(wire.at_tower()), point(phase.at_tower())]);
        drawing.label((beside_m, phase.height_m + drop_m / 2.0), angle);
    }
    let widest_m =
        line.phases.iter().map(|phase| phase.x_m.abs()).fold(line.tower.height_m / 3.0, f64::max);
    drawing
        .path(Pen::Heavy, [-1.4 * widest_m, 1.4 * widest_m].map(|x_m| (x_m, line.ground_m(x_m))));
    drawing
}

/// FLASH's cross-section for its most exposed pair. The modern methods have theirs as a chart.
pub fn striking_arcs(line: &Line, found: &Performance) -> Option<Drawing> {
    let pair = found
        .shielding
        .iter()
        .max_by(|a, b| a.uncut_per_100km_yr.total_cmp(&b.uncut_per_100km_yr))?;
    let (reach_m, level_m) = (pair.striking_distance_m, pair.beta * pair.striking_distance_m);
    let mut drawing = with_body(
        line,
        format!(
            "Striking arcs at {} kA, around the mean heights. A stroke to a heavy arc ends on a phase: {} m wide for phase {}",
            short(pair.minimum_current_ka),
            short(pair.exposed_width_m),
            pair.phase
        ),
    );
    let phases = line.phases.iter().map(|phase| (line.mean_phase(phase), true));
    let wires = line.shield.wires.iter().map(|wire| (line.mean_wire(wire), false));
    let conductors: Vec<(Position, bool)> = phases.chain(wires).collect();
    let (left_m, right_m) = extent(conductors.iter().map(|(at, _)| at.x_m))?;
    let ends_m = [left_m - 1.3 * reach_m, right_m + 1.3 * reach_m];
    let first_met = |x_m: f64| {
        let arcs = conductors.iter().map(|&(at, is_phase)| {
            let height_m = at.height_m + (reach_m.powi(2) - (x_m - at.x_m).powi(2)).sqrt();
            (if is_phase { Pen::Heavy } else { Pen::Light }, (x_m, height_m))
        });
        // Beyond an arc its height is NaN, which is never the higher.
        arcs.fold(
            (Pen::Dashed, (x_m, level_m)),
            |best, next| if next.1.1 > best.1.1 { next } else { best },
        )
    };
    let envelope: Vec<(Pen, Point)> = spaced(ends_m[0], ends_m[1], 500).map(first_met).collect();
    drawing.path(Pen::Dashed, envelope.iter().map(|(_, at)| *at));
    for stretch in envelope.chunk_by(|a, b| a.0 == b.0).filter(|one| one[0].0 != Pen::Dashed) {
        drawing.path(stretch[0].0, stretch.iter().map(|(_, at)| *at));
    }
    for (at, is_phase) in conductors {
        drawing.dot((at.x_m, at.height_m), is_phase);
    }
    drawing
        .path(Pen::Heavy, ends_m.map(|x_m| (x_m, 0.0)))
        .label((ends_m[1], level_m), "to the ground");
    Some(drawing)
}

/// An element from a point of the bus down to the earth.
fn to_earth(drawing: &mut Drawing, (x, y): Point, depth: f64, is_arrester: bool) {
    let at = |across: f64, down: f64| (x + across * depth, y - down * depth);
    let bar = |half: f64, down: f64| [at(-half, down), at(half, down)];
    drawing.path(Pen::Heavy, [at(0.0, 0.0), at(0.0, if is_arrester { 0.3 } else { 0.45 })]);
    match is_arrester {
        true => drawing.path(
            Pen::Heavy,
            [at(-0.1, 0.3), at(0.1, 0.3), at(0.1, 0.7), at(-0.1, 0.7), at(-0.1, 0.3), at(0.1, 0.7)],
        ),
        false => drawing.path(Pen::Heavy, bar(0.16, 0.45)).path(Pen::Heavy, bar(0.16, 0.55)),
    };
    drawing.path(Pen::Heavy, [at(0.0, if is_arrester { 0.7 } else { 0.55 }), at(0.0, 0.9)]);
    drawing.path(Pen::Light, bar(0.16, 0.9)).path(Pen::Light, bar(0.08, 0.97));
}

pub fn station(station: &Station) -> Drawing {
    let mut drawing = Drawing::to_scale(
        "Distances from the arrester's junction, with the transformer to its left",
    );
    let transformer_m = station.transformer.as_ref().map(|one| -one.distance_m);
    let places_m = station.equipment.iter().map(|item| item.distance_m).chain(transformer_m);
    let (left_m, right_m) = extent(places_m.chain([0.0, 5.0])).unwrap_or_default();
    let (depth_m, end_m) = (0.09 * (right_m - left_m), right_m + 0.15 * (right_m - left_m));
    drawing
        .path(Pen::Heavy, [(left_m, 0.0), (right_m, 0.0)])
        .path(Pen::Dashed, [(right_m, 0.0), (end_m, 0.0)]);
    to_earth(&mut drawing, (0.0, 0.0), depth_m, true);
    drawing
        .dot((0.0, 0.0), true)
        .label((0.0, 0.0), format!("arrester, lead {} m", short(station.arrester.lead_m)));
    if let Some(at_m) = transformer_m {
        to_earth(&mut drawing, (at_m, 0.0), depth_m, false);
        drawing
            .dot((at_m, 0.0), false)
            .label((at_m, 0.0), format!("transformer, {} m", short(-at_m)));
    }
    for item in station.equipment.iter().take(MOST_NODES) {
        drawing
            .dot((item.distance_m, 0.0), false)
            .label((item.distance_m, 0.0), format!("{}, {} m", item.name, short(item.distance_m)));
    }
    drawing.label(
        (end_m, 0.0),
        if station.lines == 1 { "the line".to_owned() } else { format!("{} lines", station.lines) },
    );
    drawing
}

/// Each node stands as many steps from the entry as there are elements between. `None` for a large network.
pub fn network(network: &Network, entry: &str) -> Option<Drawing> {
    let names = Some(network.nodes(&[entry])).filter(|names| names.len() <= MOST_NODES)?;
    let index = |name: &str| names.iter().position(|known| *known == name);
    let sections = network.sections.iter().map(|one| {
        (&*one.from, &*one.to, format!("{} m, {} Ω", short(one.length_m), short(one.impedance_ohm)))
    });
    let spans = network.spans.iter().flat_map(|span| {
        span.from
            .iter()
            .zip(&span.to)
            .map(|(from, to)| (&**from, &**to, format!("span, {} m", short(span.length_m))))
    });
    let kind = |list: &str| list.trim_end_matches('s').to_owned();
    let in_series = network
        .lumped()
        .filter_map(|(list, _, ends)| Some((ends.nodes()?.0, ends.nodes()?.1?, kind(list))));
    let edges: Vec<_> = sections
        .chain(spans)
        .chain(in_series)
        .filter_map(|(from, to, text)| Some((index(from)?, index(to)?, text)))
        .collect();
    let (mut places, mut rows) = (vec![None; names.len()], vec![0.0_f64; names.len() + 1]);
    let mut waiting = VecDeque::from([(index(entry)?, 0, 0.0)]);
    while let Some((node, column, row)) = waiting.pop_front() {
        if places[node].is_some() {
            continue;
        }
        let row: f64 = rows[column].max(row);
        (places[node], rows[column]) = (Some((column as f64, -0.55 * row)), row + 1.0);
        let others = edges.iter().filter_map(|edge| {
            [(edge.0, edge.1), (edge.1, edge.0)].into_iter().find(|ends| ends.0 == node)
        });
        waiting.extend(others.map(|ends| (ends.1, column + 1, row)));
    }
    let mut drawing = Drawing::default();
    drawing.title =
        "The network, not to scale, with its arresters and capacitors to ground".to_owned();
    drawing.path(Pen::Dashed, [(-0.4, 0.0), (0.0, 0.0)]);
    for (name, &at) in names.iter().zip(&places) {
        let Some(at) = at else { continue };
        let is_here = |ends: &Ends| ends.nodes() == Some((name, None));
        let has = [
            network.arresters.iter().any(|one| is_here(&one.ends)),
            network.capacitors.iter().any(|one| is_here(&one.ends)),
        ];
        for is_arrester in
            [true, false].into_iter().zip(has).filter_map(|(kind, has)| has.then_some(kind))
        {
            let foot = (at.0 + if has == [true; 2] && !is_arrester { 0.12 } else { 0.0 }, at.1);
            drawing.path(Pen::Heavy, [at, foot]);
            to_earth(&mut drawing, foot, 0.28, is_arrester);
        }
        drawing.dot(at, true).label(at, *name);
    }
    for (from, to, text) in edges {
        let Some((from, to)) = places[from].zip(places[to]) else { continue };
        drawing
            .path(Pen::Heavy, [from, to])
            .label(((from.0 + to.0) / 2.0, (from.1 + to.1) / 2.0), text);
    }
    Some(drawing)
}

/// `None` for a footing that is known only by its extent.
pub fn electrode(footing: &Footing) -> Option<Drawing> {
    let (length_m, count) = (footing.length_m, footing.count.unwrap_or(1));
    let spacing_m = footing.spacing_m.unwrap_or_default();
    let around = |radius_m: f64| {
        (0..count)
            .map(move |at| TAU * f64::from(at) / f64::from(count))
            .map(move |angle| (radius_m * angle.cos(), radius_m * angle.sin()))
    };
    let is_ring = footing.electrode == Electrode::Rods
        && footing.arrangement == Arrangement::Ring
        && count > 2;
    let is_plan = is_ring || footing.electrode == Electrode::Radials;
    let mut drawing = Drawing::to_scale(if is_plan {
        "The electrode, from above"
    } else {
        "The electrode, in section"
    });
    let mut ground_m = [-length_m, length_m];
    match footing.electrode {
        Electrode::Any => return None,
        Electrode::Radials => {
            around(length_m).for_each(|end| _ = drawing.path(Pen::Heavy, [(0.0, 0.0), end]))
        }
        Electrode::Rods if is_ring => {
            let rods: Vec<Point> =
                around(spacing_m / (2.0 * (PI / f64::from(count)).sin())).collect();
            drawing.path(Pen::Dashed, rods.iter().chain(rods.first()).copied());
            rods.into_iter().for_each(|rod| _ = drawing.dot(rod, true));
        }
        Electrode::Rod | Electrode::Rods => {
            ground_m[1] += spacing_m * f64::from(count - 1);
            (0..count)
                .map(|at| spacing_m * f64::from(at))
                .for_each(|x_m| _ = drawing.path(Pen::Heavy, [(x_m, 0.0), (x_m, -length_m)]));
        }
        Electrode::Counterpoise => {
            ground_m = [-0.1 * length_m, 1.1 * length_m];
            drawing.path(
                Pen::Heavy,
                [(0.0, 0.0), (0.0, -footing.depth_m), (length_m, -footing.depth_m)],
            );
        }
        Electrode::Hemisphere => {
            _ = drawing.path(
                Pen::Heavy,
                spaced(PI, TAU, 40).map(|angle| (length_m * angle.cos(), length_m * angle.sin())),
            )
        }
    }
    if !is_plan {
        drawing.path(Pen::Light, ground_m.map(|x_m| (x_m, 0.0)));
    }
    drawing.label(
        (0.0, 0.0),
        if count == 1 {
            format!("{} m", short(length_m))
        } else {
            format!("{count} of {} m", short(length_m))
        },
    );
    Some(drawing)
}
