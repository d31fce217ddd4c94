//! A line as coupled spans between tapped towers.
//!
//! Over perfect ground every wire has one travel time, so waves need no modes. The bonded shield
//! wires are one conductor, number 0; the phases follow.

use super::leader::Leader;
use crate::base::error::{Error, Result};
use crate::base::math::invert;
use crate::physics::air::{LIGHT_M_PER_US, NEGATIVE_CFO_KV_PER_M};
use crate::physics::line::Line;
use crate::physics::line::impedance::{mutual_impedance_ohm, phase_impedance_ohm, wire_matrix_ohm};

/// A tower is cut into cells of one step each, of at most this time and at least this many.
const LONGEST_STEP_US: f64 = 0.01;
const FEWEST_CELLS: usize = 6;
/// Stands for the shield wire of a line that has none.
const NO_WIRE_OHM: f64 = 1e6;

#[derive(Clone, Debug)]
pub struct Model {
    pub step_us: f64,
    pub span_steps: usize,
    pub tower_ohm: f64,
    pub tower_cells: usize,
    /// For each phase: the cell of its crossarm from the top, and its insulation's length.
    pub taps: Vec<usize>,
    pub gaps_m: Vec<f64>,
    /// The span's impedance matrix, row by row.
    pub span_ohm: Vec<f64>,
    /// How each insulator's voltage falls with the current across each, row by row.
    pub insulator_ohm: Vec<f64>,
    pub leader: Leader,
}

impl Model {
    pub fn new(line: &Line, leader: Leader) -> Result<Self> {
        let (tower, phases) = (line.tower.surge(), line.phases.len());
        let tower_cells = ((tower.travel_us / LONGEST_STEP_US).ceil() as usize).max(FEWEST_CELLS);
        let step_us = tower.travel_us / tower_cells as f64;
        let tap = |height_m: f64| {
            (((1.0 - height_m / line.tower.height_m) * tower_cells as f64).round() as usize)
                .clamp(1, tower_cells - 1)
        };
        let taps: Vec<usize> = line.phases.iter().map(|phase| tap(phase.height_m)).collect();
        let span_ohm = span_matrix_ohm(line)?;
        // A node in a span sees both directions in parallel.
        let half_ohm = |row: usize, column: usize| span_ohm[row * (phases + 1) + column] / 2.0;
        let insulator_ohm = (0..phases * phases).map(|at| {
            let (one, other) = (at / phases, at % phases);
            let through_wire_ohm = half_ohm(one + 1, 0) * half_ohm(0, other + 1)
                / (half_ohm(0, 0) + tower.impedance_ohm);
            half_ohm(one + 1, other + 1) - through_wire_ohm
                + if taps[one] == taps[other] { tower.impedance_ohm / 2.0 } else { 0.0 }
        });
        Ok(Self {
            step_us,
            span_steps: ((line.span_m / LIGHT_M_PER_US / step_us).round() as usize).max(1),
            tower_ohm: tower.impedance_ohm,
            tower_cells,
            gaps_m: line.phases.iter().map(|phase| line.equivalent_insulation_m(phase)).collect(),
            insulator_ohm: insulator_ohm.collect(),
            taps,
            span_ohm,
            leader,
        })
    }

    pub fn phases(&self) -> usize {
        self.taps.len()
    }

    #[inline(always)]
    pub fn impedance_ohm(&self, one: usize, other: usize) -> f64 {
        self.span_ohm[one * (self.taps.len() + 1) + other]
    }

    /// The resistance through which an arrester on this phase is fed.
    pub fn source_ohm(&self, phase: usize) -> f64 {
        self.insulator_ohm[phase * self.phases() + phase]
    }
}

/// FLASH's impedances, with corona; the bonded wires, at one voltage, are merged into one.
fn span_matrix_ohm(line: &Line) -> Result<Vec<f64>> {
    let (wires, phases) = (line.bonded_wires().count(), line.phases.len());
    let wires_ohm = wire_matrix_ohm(line, line.wire_corona_kv())?;
    let own_ohm = |index: usize| {
        phase_impedance_ohm(
            line,
            index,
            NEGATIVE_CFO_KV_PER_M * line.equivalent_insulation_m(&line.phases[index]),
        )
    };
    let phases_ohm = (0..phases).map(own_ohm).collect::<Result<Vec<f64>>>()?;
    let places: Vec<_> = line
        .bonded_wires()
        .map(|wire| wire.at_tower())
        .chain(line.phases.iter().map(|phase| phase.at_tower()))
        .collect();
    let size = places.len();
    let entry_ohm = |at: usize| match (at / size, at % size) {
        (row, column) if row < wires && column < wires => wires_ohm[row * wires + column],
        (row, column) if row == column => phases_ohm[row - wires],
        (row, column) => mutual_impedance_ohm(places[row], places[column]),
    };
    let too_close = || Error::at("phases", "the conductors lie within each other's corona");
    let admittances =
        invert(&(0..size * size).map(entry_ohm).collect::<Vec<_>>(), size).ok_or_else(too_close)?;
    if (0..size).any(|at| admittances[at * size + at] <= 0.0) {
        return Err(too_close());
    }
    let (mut merged, conductor) =
        (vec![0.0; (phases + 1).pow(2)], |at: usize| (at + 1).saturating_sub(wires));
    merged[0] = if wires == 0 { 1.0 / NO_WIRE_OHM } else { 0.0 };
    for (at, admittance) in admittances.iter().enumerate() {
        merged[conductor(at / size) * (phases + 1) + conductor(at % size)] += admittance;
    }
    invert(&merged, phases + 1).ok_or_else(too_close)
}
