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

    /// With the crest at each piece of equipment, which fail independently.
    pub fn add(&mut self, case: &Case, crests_kv: &[f64]) {
        let mut all_hold = 1.0;
        for ((strength, &crest_kv), total) in
            self.strengths.iter().zip(crests_kv).zip(&mut self.equipment_chances)
        {
            let chance = strength.chance(crest_kv);
            *total += case.weight * chance;
            all_hold *= 1.0 - chance;
        }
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
        self.map.sums[at] = (self.map.sums[at].0 + crests_kv[0], self.map.sums[at].1 + 1.0);
    }
}
