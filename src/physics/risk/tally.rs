//! Adds up the cases of one placement, in memory that does not grow with their number.

use super::cases::{Case, LARGEST_STROKE_KA};
use super::failure::Strength;

/// The map has at most this many cells each way.
const MAP_CELLS: usize = 75;
/// The far end of the studied length, whose share shows whether that length is enough.
const FAR_END: f64 = 0.9;

#[derive(Clone, Debug)]
pub struct Tally {
    strengths: Vec<Strength>,
    length_m: f64,
    /// The chance that a stroke makes anything fail, and each piece of equipment.
    pub chance: f64,
    pub equipment_chances: Vec<f64>,
    pub far_end_chance: f64,
    /// Cases with any chance of failure.
    pub significant: usize,
    pub simulations: usize,
    pub map: CrestMap,
}

/// The mean crest at the first piece of equipment, by distance and current.
#[derive(Clone, Debug)]
pub struct CrestMap {
    pub distances: usize,
    pub currents: usize,
    sums: Vec<(f64, f64)>,
}

impl CrestMap {
    /// NaN where no case fell.
    pub fn crest_kv(&self, distance: usize, current: usize) -> f64 {
        let (sum_kv, count) = self.sums[distance * self.currents + current];
        sum_kv / count
    }
}

impl Tally {
    pub fn new(strengths: &[Strength], length_m: f64, distances: usize, currents: usize) -> Self {
        let (distances, currents) = (distances.min(MAP_CELLS), currents.min(MAP_CELLS));
        Self {
            strengths: strengths.to_vec(),
            length_m,
            chance: 0.0,
            equipment_chances: vec![0.0; strengths.len()],
            far_end_chance: 0.0,
            significant: 0,
            simulations: 0,
            map: CrestMap { distances, currents, sums: vec![(0.0, 0.0); distances * currents] },
        }
    }

    /// With the crest at each piece of equipment.
    pub fn add(&mut self, case: &Case, crests_kv: &[f64]) {
        self.add_between(case, crests_kv, crests_kv, 0.0);
    }

    /// For a case that lies so far between two with these crests. It is their chances that are
    /// interpolated: a crest that ripples about the strength would otherwise be smoothed to one
    /// side of it. The pieces of equipment fail independently.
    pub fn add_between(&mut self, case: &Case, low_kv: &[f64], high_kv: &[f64], part: f64) {
        let between = |[low, high]: [f64; 2]| low + part * (high - low);
        let mut all_hold = [1.0; 2];
        for (item, (strength, total)) in
            self.strengths.iter().zip(&mut self.equipment_chances).enumerate()
        {
            let chances = [low_kv[item], high_kv[item]].map(|crest_kv| strength.chance(crest_kv));
            *total += case.weight * between(chances);
            all_hold = [0, 1].map(|end| all_hold[end] * (1.0 - chances[end]));
        }
        let all_hold = between(all_hold);
        self.chance += case.weight * (1.0 - all_hold);
        self.far_end_chance += if case.distance_m > FAR_END * self.length_m {
            case.weight * (1.0 - all_hold)
        } else {
            0.0
        };
        self.significant += usize::from(all_hold < 1.0);
        let cell = |part: f64, count: usize| ((part * count as f64) as usize).min(count - 1);
        let at = cell(case.distance_m / self.length_m, self.map.distances) * self.map.currents
            + cell(case.current_ka / LARGEST_STROKE_KA, self.map.currents);
        self.map.sums[at] =
            (self.map.sums[at].0 + between([low_kv[0], high_kv[0]]), self.map.sums[at].1 + 1.0);
    }
}
