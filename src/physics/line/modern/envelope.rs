//! Where a vertical leader lands: the upper envelope of the striking arcs and the ground
//! (IEEE 1243, 5.2).

use crate::physics::lightning::FirstStrokes;
use crate::physics::line::{Line, Method, Position};

/// A line's cross-section at its mean heights.
#[derive(Clone, Debug)]
pub struct Envelope {
    /// The phases, then the shield wires, then the neighbours.
    pub centres: Vec<Position>,
    method: Method,
    first_strokes: FirstStrokes,
    slope_sin: f64,
    slope_cos: f64,
    flash_density_per_km2_yr: f64,
}

/// The striking distances of one stroke.
#[derive(Clone, Copy, Debug)]
pub struct Reach {
    pub conductor_m: f64,
    pub ground_m: f64,
}

impl Envelope {
    pub fn of(line: &Line) -> Self {
        let phases = line.phases.iter().map(|phase| line.mean_phase(phase));
        let wires = line.shield.wires.iter().map(|wire| line.mean_wire(wire));
        let standing =
            |at: &Position| Position { height_m: at.height_m + line.ground_m(at.x_m), ..*at };
        let (slope_sin, slope_cos) =
            line.ground_slope_deg.unwrap_or_default().to_radians().sin_cos();
        Self {
            centres: phases.chain(wires).chain(line.neighbours.iter().map(standing)).collect(),
            method: line.method,
            first_strokes: line.first_strokes_or(FirstStrokes::Ieee),
            slope_sin,
            slope_cos,
            flash_density_per_km2_yr: line.density_per_km2_yr(),
        }
    }

    /// A conductor's distance from the ground plane.
    fn clearance_m(&self, index: usize) -> f64 {
        self.centres[index].height_m * self.slope_cos - self.centres[index].x_m * self.slope_sin
    }

    /// The distances for a stroke near this conductor, whose height sets the one to ground
    /// (IEEE 1243 eq. 10 and 11; for CIGRE's methods, Brown and Whitehead's).
    pub fn reach(&self, index: usize, current_ka: f64) -> Reach {
        let height_m = self.clearance_m(index);
        let (conductor, ground, exponent) = match self.method {
            Method::Cigre | Method::CigreFull => (7.1, 6.4, 0.75),
            _ if height_m < 40.0 => (10.0, 3.6 + 1.7 * (43.0 - height_m).ln(), 0.65),
            _ => (10.0, 5.5, 0.65),
        };
        let scale = current_ka.powf(exponent);
        Reach { conductor_m: conductor * scale, ground_m: ground * scale }
    }

    /// The height at which a leader above `x_m` strikes the ground.
    pub fn ground_level_m(&self, reach: Reach, x_m: f64) -> f64 {
        (reach.ground_m + x_m * self.slope_sin) / self.slope_cos
    }

    /// The stretch of x over which this conductor's arc is on top, if there is one.
    pub fn exposed_stretch_m(&self, index: usize, reach: Reach) -> Option<(f64, f64)> {
        let (centre, radius_m) = (self.centres[index], reach.conductor_m);
        let (mut left_m, mut right_m) = self.above_ground_m(index, reach)?;
        for (other_index, other) in self.centres.iter().enumerate() {
            let (dx_m, dy_m) = (other.x_m - centre.x_m, other.height_m - centre.height_m);
            if dx_m > 0.0 {
                right_m = right_m.min(covered_beyond_m(dx_m, dy_m, radius_m));
            } else if dx_m < 0.0 {
                left_m = left_m.max(-covered_beyond_m(-dx_m, dy_m, radius_m));
            } else if other_index != index && dy_m > 0.0 {
                return None;
            }
        }
        (left_m < right_m).then_some((centre.x_m + left_m, centre.x_m + right_m))
    }

    /// The part of an arc above the ground's striking level, in x from its centre.
    fn above_ground_m(&self, index: usize, reach: Reach) -> Option<(f64, f64)> {
        let (radius_m, level_m) = (reach.conductor_m, reach.ground_m - self.clearance_m(index));
        let rise_m = radius_m * self.slope_sin;
        // An end of the arc that is above that level bounds the stretch; else the crossing does.
        let edge_m = |side: f64| match -side * rise_m >= level_m {
            true => side * radius_m,
            false => {
                let half_chord_m = (radius_m.powi(2) - level_m.powi(2)).max(0.0).sqrt();
                side * half_chord_m * self.slope_cos - level_m * self.slope_sin
            }
        };
        (level_m < radius_m).then(|| (edge_m(-1.0), edge_m(1.0)))
    }

    pub fn exposed_width_m(&self, index: usize, current_ka: f64) -> f64 {
        let stretch_m = self.exposed_stretch_m(index, self.reach(index, current_ka));
        stretch_m.map_or(0.0, |(left_m, right_m)| right_m - left_m)
    }

    /// First strokes between two currents that end on this conductor (IEEE 1243, 5.2).
    pub fn strokes_per_100km_yr(&self, index: usize, from_ka: f64, to_ka: f64) -> f64 {
        let width_m =
            self.first_strokes.integral(from_ka, to_ka, |ka| self.exposed_width_m(index, ka));
        self.flash_density_per_km2_yr * width_m / 10.0
    }
}

/// Where an equal arc, centred `dx_m` > 0 to the right and `dy_m` higher, starts to cover the arc
/// about the origin. Two such arcs cross once at most.
fn covered_beyond_m(dx_m: f64, dy_m: f64, radius_m: f64) -> f64 {
    if dx_m >= 2.0 * radius_m {
        return radius_m;
    }
    let apart_m2 = dx_m.powi(2) + dy_m.powi(2);
    // The square of either arc's rise at the other's near end.
    let rise_m2 = dx_m * (2.0 * radius_m - dx_m);
    match (dy_m.powi(2) >= rise_m2, dy_m > 0.0) {
        (true, true) => dx_m - radius_m,
        (true, false) => radius_m,
        (false, _) => dx_m / 2.0 - dy_m * (radius_m.powi(2) / apart_m2 - 0.25).max(0.0).sqrt(),
    }
}

#[cfg(test)]
mod tests;
