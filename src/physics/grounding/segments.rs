//! Rods and radial wires at one potential, by the method of moments.
//!
//! Each conductor is cut into segments that leak current evenly, and has an image above the
//! surface. Potentials are averaged over each segment (Galerkin's method), so the resistance is an
//! upper bound that falls as the segments are refined, and few are needed.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::{Arrangement, Electrode, Footing};

/// Segments to a conductor, at a fineness of 1.
const SEGMENTS: usize = 8;
/// A conductor's own potential is averaged over this many chords of its section.
const CHORDS: u32 = 32;

/// The integral of 1/distance along two parallel lines, twice over (Neumann's formula).
fn parallel(along_m: f64, apart_m: f64) -> f64 {
    let (along_m, distance_m) = (along_m.abs(), (along_m * along_m + apart_m * apart_m).sqrt());
    along_m * ((along_m + distance_m) / apart_m).ln() - distance_m
}

/// The same from their common perpendicular along two lines at an angle (Campbell's formula).
fn skew(x_m: f64, y_m: f64, (sin, cos): (f64, f64), apart_m: f64) -> f64 {
    if sin.abs() < 1e-9 {
        return -cos * parallel(x_m - cos * y_m, apart_m);
    }
    let square_m2 = apart_m * apart_m;
    let distance_m = ((x_m - cos * y_m).powi(2) + (sin * y_m).powi(2) + square_m2).sqrt();
    let side = |own_m: f64, other_m: f64| {
        let (along_m, across_m) =
            (other_m - cos * own_m, ((sin * own_m).powi(2) + square_m2).sqrt());
        own_m * ((along_m.abs() + distance_m) / across_m).ln().copysign(along_m)
    };
    let twist = (square_m2 * cos + x_m * y_m * sin * sin) / (apart_m * distance_m * sin);
    side(x_m, y_m) + side(y_m, x_m) - apart_m / sin * twist.atan()
}

/// Distances across a conductor, with their weights. Its own current leaves its surface, not its
/// axis; else short segments have no solution. The chords crowd toward 0, where 1/distance peaks.
fn chords_of_section_m(radius_m: f64) -> Vec<(f64, f64)> {
    let parts = || (0..CHORDS).map(|chord| (f64::from(chord) + 0.5) / f64::from(CHORDS));
    let whole: f64 = parts().map(|part| part * part).sum();
    parts()
        .map(|part| (2.0 * radius_m * (FRAC_PI_2 * part.powi(3)).sin(), part * part / whole))
        .collect()
}

impl Footing {
    /// `fineness` multiplies the segments of a conductor and the pools of a row.
    pub(super) fn by_segments_ohm(&self, fineness: usize) -> f64 {
        let (count, segments) = (self.count.unwrap_or(1) as usize, SEGMENTS * fineness);
        let is_row = self.electrode == Electrode::Rods && self.arrangement == Arrangement::Row;
        // In a ring or a star all conductors are alike, and none is more than half-way round.
        let pools = if is_row { pools_of_row(count, fineness) } else { vec![0; count] };
        let farthest = if is_row { count - 1 } else { count / 2 };
        let pool_count = pools.iter().max().map_or(0, |last| last + 1);
        let size = pool_count * segments;

        // How many pairs of conductors of two pools stand so many places apart.
        let mut pairs = vec![vec![0.0; farthest + 1]; pool_count * pool_count];
        let mut members = vec![0.0; size];
        for (one, &pool) in pools.iter().enumerate() {
            members[pool * segments..][..segments].iter_mut().for_each(|members| *members += 1.0);
            for (other, &other_pool) in pools.iter().enumerate() {
                let places = one.abs_diff(other);
                let places = if places > farthest { count - places } else { places };
                pairs[pool * pool_count + other_pool][places] += 1.0;
            }
        }

        // The current crowds toward the far end, so the segments shorten there.
        let ends_m: Vec<f64> = (0..=segments)
            .map(|end| self.length_m * (FRAC_PI_2 * end as f64 / segments as f64).sin())
            .collect();
        let mut matrix = vec![0.0; size * size];
        for places in 0..=farthest {
            let block = self.mean_nearness_per_m(places, &ends_m);
            for (at, pairs) in pairs.iter().enumerate().filter(|(_, pairs)| pairs[places] > 0.0) {
                let corner = (at / pool_count * size + at % pool_count) * segments;
                for (row, values) in block.chunks(segments).enumerate() {
                    for (entry, value) in matrix[corner + row * size..].iter_mut().zip(values) {
                        *entry += pairs[places] * value;
                    }
                }
            }
        }
        self.soil_resistivity_ohm_m / (4.0 * PI * inverse_form(matrix, members))
    }

    /// The mean of 1/distance from each segment of one conductor to each segment of another and of
    /// its image, row by row.
    pub(super) fn mean_nearness_per_m(&self, places: usize, ends_m: &[f64]) -> Vec<f64> {
        let (integral, ends) = (self.double_integral(places), ends_m.len());
        let mut table = vec![0.0; ends * ends];
        for (one, other) in (0..ends).flat_map(|one| (0..=one).map(move |other| (one, other))) {
            table[one * ends + other] = integral(ends_m[one], ends_m[other]);
            table[other * ends + one] = table[one * ends + other];
        }
        let mean = |(one, other): (usize, usize)| {
            let at = one * ends + other;
            (table[at + ends + 1] - table[at + ends] - table[at + 1] + table[at])
                / ((ends_m[one + 1] - ends_m[one]) * (ends_m[other + 1] - ends_m[other]))
        };
        (0..ends - 1)
            .flat_map(|one| (0..ends - 1).map(move |other| (one, other)))
            .map(mean)
            .collect()
    }

    /// 1/distance, integrated up to a point on each of two conductors so many places apart.
    fn double_integral(&self, places: usize) -> impl Fn(f64, f64) -> f64 {
        let is_upright = matches!(self.electrode, Electrode::Rod | Electrode::Rods);
        let radius_m = self.radius_m();
        let chords_m = match places {
            0 => chords_of_section_m(radius_m),
            _ if is_upright => vec![(self.rods_distance_m(places as f64).hypot(radius_m), 1.0)],
            _ => vec![(radius_m, 1.0)],
        };
        let angle = (TAU * places as f64 / self.how_many()).sin_cos();
        let image_m = (2.0 * self.depth_m).hypot(radius_m);
        move |x_m, y_m| {
            let mean = |each: &dyn Fn(f64) -> f64| {
                chords_m.iter().map(|&(apart_m, weight)| weight * each(apart_m)).sum::<f64>()
            };
            match is_upright {
                true => {
                    mean(&|apart_m| parallel(x_m + y_m, apart_m) - parallel(x_m - y_m, apart_m))
                }
                false => {
                    mean(&|apart_m| skew(x_m, y_m, angle, apart_m)) + skew(x_m, y_m, angle, image_m)
                }
            }
        }
    }

    /// The distance between two rods that are so many places apart.
    fn rods_distance_m(&self, places: f64) -> f64 {
        self.spacing_m.unwrap_or_default()
            * match self.arrangement {
                Arrangement::Row => places,
                Arrangement::Ring => {
                    (PI * places / self.how_many()).sin() / (PI / self.how_many()).sin()
                }
            }
    }
}

/// Each rod's pool, whose rods carry one current. It changes fast only near the row's ends, so the
/// pools widen toward the middle.
fn pools_of_row(count: usize, fineness: usize) -> Vec<usize> {
    let starts: Vec<usize> =
        std::iter::successors(Some(1), |start| Some(start + 1 + start / fineness))
            .take_while(|&start| start < count)
            .collect();
    (0..count)
        .map(|rod| starts.partition_point(|&start| start <= rod.min(count - 1 - rod)))
        .collect()
}

/// vᵀ M⁻¹ v for a positive definite M, by Cholesky's factors: a tenth of the work of an inverse.
fn inverse_form(mut matrix: Vec<f64>, mut vector: Vec<f64>) -> f64 {
    let size = vector.len();
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    for row in 0..size {
        let (above, own) = matrix.split_at_mut(row * size);
        for (column, other) in above.chunks(size).enumerate() {
            own[column] = (own[column] - dot(&own[..column], other)) / other[column];
        }
        own[row] = (own[row] - dot(&own[..row], own)).sqrt();
        vector[row] = (vector[row] - dot(&own[..row], &vector)) / own[row];
    }
    dot(&vector, &vector)
}
