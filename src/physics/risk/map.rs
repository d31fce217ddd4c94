//! The mean crest at the first piece of equipment under strokes to the wires, by distance and current.

use super::cases::LARGEST_STROKE_KA;
use super::columns::Column;

pub const MAP_CURRENTS: usize = 50;
pub const MAP_DISTANCES: usize = 60;

/// Memory does not grow with the columns: they are summed in stretches of line of this length.
const STRETCH_M: f64 = 10.0;

#[derive(Clone, Debug, Default)]
pub struct CrestMap {
    /// For each stretch: the weight of its columns, and their weighted crests.
    stretches: Vec<(f64, Vec<f64>)>,
}

pub fn map_current_ka(index: usize) -> f64 {
    LARGEST_STROKE_KA * (index as f64 + 0.5) / MAP_CURRENTS as f64
}

impl CrestMap {
    pub fn add(&mut self, column: &Column<'_>, weight: f64) {
        let index = (column.place.distance_m / STRETCH_M) as usize;
        self.stretches.resize(self.stretches.len().max(index + 1), Default::default());
        let (total, sums_kv) = &mut self.stretches[index];
        sums_kv.resize(MAP_CURRENTS, 0.0);
        sums_kv
            .iter_mut()
            .enumerate()
            .for_each(|(at, sum_kv)| *sum_kv += weight * column.at(map_current_ka(at)).0);
        *total += weight;
    }

    /// Over a length of line or, where no stroke was simulated there, over as much more as it takes.
    pub fn crest_kv(&self, from_m: f64, to_m: f64, current: usize) -> f64 {
        let (from, to) = ((from_m / STRETCH_M) as usize, (to_m / STRETCH_M).ceil() as usize);
        let within = |more: usize| {
            let stretches = self
                .stretches
                .iter()
                .take(to + more)
                .skip(from.saturating_sub(more))
                .filter(|one| one.0 > 0.0);
            let (total, sum_kv) =
                stretches.fold((0.0, 0.0), |sums, one| (sums.0 + one.0, sums.1 + one.1[current]));
            (total > 0.0).then(|| sum_kv / total)
        };
        (0..12).find_map(|doubling| within((1 << doubling) - 1)).unwrap_or(f64::NAN)
    }
}
