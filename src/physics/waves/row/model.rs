//! A line as coupled spans between tapped towers.
//!
//! Over perfect ground every wire has one travel time, so waves need no modes. The bonded shield
//! wires are one conductor, number 0; the phases follow.

use crate::base::error::{Error, Result};
use crate::base::math::invert;
use crate::physics::air::{LIGHT_M_PER_US, NEGATIVE_CFO_KV_PER_M};
use crate::physics::line::Line;
use crate::physics::line::impedance::{mutual_impedance_ohm, phase_impedance_ohm, wire_matrix_ohm};
use crate::physics::waves::elements::Leader;

/// A step is no longer than this, nor than these parts of a front and of a span.
const LONGEST_STEP_US: f64 = 0.03;
const FEWEST_FRONT_STEPS: f64 = 20.0;
const FEWEST_SPAN_STEPS: f64 = 12.0;
/// A tower is cut into cells of one step each, and into at least this many.
const FEWEST_CELLS: usize = 3;
/// Stands for the shield wire of a line that has none.
const NO_WIRE_OHM: f64 = 1e6;

/// What all towers of a row share.
#[derive(Clone, Debug)]
pub struct Model {
    pub step_us: f64,
    pub conductors: usize,
    /// A span's impedance matrix, row by row.
    pub span_ohm: Vec<f64>,
    /// The part of a wave on the wires that each conductor takes up.
    pub couplings: Vec<f64>,
    pub leader: Leader,
}

/// A crossarm: between a cell of the tower, counted from 0 at the top, and the next one down.
#[derive(Clone, Copy, Debug)]
pub struct Tap {
    pub cell: usize,
    /// How far toward the next.
    pub part: f64,
}

/// A tower or a pole, with its insulators.
#[derive(Clone, Debug)]
pub struct Shape {
    /// 0 for a pole with no downlead, whose insulators join the phases straight to the wire.
    pub cells: usize,
    pub tower_ohm: f64,
    /// Of the tower's top and the wires in series; 0 with no downlead.
    pub top_per_ohm: f64,
    /// For each phase.
    pub taps: Vec<Tap>,
    pub gaps_m: Vec<f64>,
    /// The part of the current across each insulator that the wires make up for at once.
    pub drains: Vec<f64>,
    /// How each insulator's voltage falls with the current across each, row by row.
    pub insulator_ohm: Vec<f64>,
}

impl Model {
    /// The step resolves a front that rises in `rise_us`, and is divided by `fineness`.
    pub fn new(line: &Line, leader: Leader, rise_us: f64, fineness: usize) -> Result<Self> {
        let (tower_us, span_us) = (line.tower.surge().travel_us, line.span_m / LIGHT_M_PER_US);
        let longest_us =
            LONGEST_STEP_US.min(rise_us / FEWEST_FRONT_STEPS).min(span_us / FEWEST_SPAN_STEPS);
        let fewest = ((tower_us / longest_us).ceil() as usize).max(fewest_cells(line)) * fineness;
        // The tower is a whole number of steps. Of a few such numbers, take the first at which the span nearly is too.
        let misfit = |cells: &usize| {
            let steps = span_us / tower_us * *cells as f64;
            (steps.round() / steps - 1.0).abs().max(0.01 / fineness as f64)
        };
        let cells = (fewest..=fewest * 3 / 2)
            .min_by(|a, b| misfit(a).total_cmp(&misfit(b)))
            .unwrap_or(fewest);
        let (conductors, span_ohm) = (line.phases.len() + 1, span_matrix_ohm(line)?);
        let couplings = span_ohm[..conductors].iter().map(|ohm| ohm / span_ohm[0]).collect();
        Ok(Self { step_us: tower_us / cells as f64, conductors, span_ohm, couplings, leader })
    }

    #[inline(always)]
    pub fn impedance_ohm(&self, one: usize, other: usize) -> f64 {
        self.span_ohm[one * self.conductors + other]
    }

    pub fn steps_of_span(&self, span_m: f64) -> usize {
        ((span_m / LIGHT_M_PER_US / self.step_us).round() as usize).max(1)
    }
}

/// Enough that the lowest crossarm lies above the last cell.
fn fewest_cells(line: &Line) -> usize {
    let lowest =
        line.phases.iter().map(|phase| phase.height_m / line.tower.height_m).fold(1.0, f64::min);
    ((1.0 / lowest).ceil() as usize).clamp(FEWEST_CELLS, 20)
}

impl Shape {
    pub fn new(model: &Model, line: &Line, is_grounded: bool) -> Self {
        let tower = line.tower.surge();
        let exact_cells = tower.travel_us / model.step_us;
        let cells = if is_grounded { (exact_cells.round() as usize).max(2) } else { 0 };
        // A tower that is no whole number of steps keeps its inductance.
        let tower_ohm = tower.impedance_ohm * exact_cells / cells.max(1) as f64;
        let tap = |height_m: f64| {
            let place = ((1.0 - height_m / line.tower.height_m) * cells as f64)
                .clamp(0.0, cells.saturating_sub(1) as f64);
            let cell = (place as usize).min(cells.saturating_sub(2));
            Tap { cell, part: place - cell as f64 }
        };
        let taps: Vec<Tap> = line.phases.iter().map(|phase| tap(phase.height_m)).collect();
        // A node in a span sees both directions in parallel.
        let half_ohm = |one: usize, other: usize| model.impedance_ohm(one, other) / 2.0;
        let top_per_ohm = if is_grounded { 1.0 / (half_ohm(0, 0) + tower_ohm) } else { 0.0 };
        let drain = |(tap, phase): (&Tap, usize)| match is_grounded {
            true => top_per_ohm * (half_ohm(0, phase) + tower_ohm * tap.share_of(0)),
            false => 1.0,
        };
        let drains: Vec<f64> = taps.iter().zip(1..).map(drain).collect();
        let entry_ohm = |at: usize| {
            let (one, other) = (at / taps.len(), at % taps.len());
            let rise_ohm = |conductor: usize| {
                half_ohm(conductor, other + 1) - half_ohm(conductor, 0) * drains[other]
            };
            let shared: f64 =
                (1..cells).map(|cell| taps[one].share_of(cell) * taps[other].share_of(cell)).sum();
            rise_ohm(one + 1) - taps[one].share_of(0) * rise_ohm(0) + shared * tower_ohm / 2.0
        };
        Self {
            cells,
            tower_ohm,
            top_per_ohm,
            gaps_m: line.phases.iter().map(|phase| line.equivalent_insulation_m(phase)).collect(),
            insulator_ohm: (0..taps.len().pow(2)).map(entry_ohm).collect(),
            taps,
            drains,
        }
    }
}

impl Tap {
    /// A crossarm reads its two cells, and draws on them, in the same shares; so it creates no energy.
    fn share_of(self, cell: usize) -> f64 {
        match cell.checked_sub(self.cell) {
            Some(0) => 1.0 - self.part,
            Some(1) => self.part,
            _ => 0.0,
        }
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
