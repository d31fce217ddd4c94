//! The shielding angle that meets a target rate (IEEE 1243, 5.4).

use super::envelope::Envelope;
use super::shielding::exposures;
use crate::base::error::Result;
use crate::physics::line::geometry::SIDES;
use crate::physics::line::{Exposure, Line, TargetAngles, Wire};

/// The search runs from the first of these angles down to the second.
const SEARCH_DEG: (i32, i32) = (70, -40);
const SEARCH_STEP_DEG: usize = 2;

pub fn for_rate(line: &Line, target_per_100km_yr: f64) -> Result<TargetAngles> {
    let search = |rate| largest_angle_deg(line, target_per_100km_yr, rate);
    Ok(TargetAngles {
        angle_deg: search(Exposure::flashovers_per_100km_yr)?,
        first_stroke_angle_deg: search(|phase| phase.first_stroke_per_100km_yr)?,
    })
}

/// Steps down before it bisects: wires set very far out bare the middle phases again.
fn largest_angle_deg(line: &Line, target: f64, rate: fn(&Exposure) -> f64) -> Result<Option<f64>> {
    let meets = |angle_deg: f64| -> Result<bool> {
        let moved = with_angle(line, angle_deg);
        Ok(exposures(&moved, &Envelope::of(&moved))?.iter().map(rate).sum::<f64>() <= target)
    };
    for step_deg in (SEARCH_DEG.1..=SEARCH_DEG.0).rev().step_by(SEARCH_STEP_DEG) {
        let mut good_deg = f64::from(step_deg);
        if meets(good_deg)? {
            let mut bad_deg = (good_deg + SEARCH_STEP_DEG as f64).min(f64::from(SEARCH_DEG.0));
            while bad_deg - good_deg > 1e-4 {
                let middle_deg = (good_deg + bad_deg) / 2.0;
                *(if meets(middle_deg)? { &mut good_deg } else { &mut bad_deg }) = middle_deg;
            }
            return Ok(Some(good_deg));
        }
    }
    Ok(None)
}

/// The line with each side's outermost wire moved sideways, so that its most exposed phase is at
/// this angle. A single wire becomes two. Where even one wire in the middle gives a smaller angle,
/// the two meet there.
fn with_angle(line: &Line, angle_deg: f64) -> Line {
    let overhead =
        || line.shield.wires.iter().enumerate().filter(|(_, wire)| line.is_overhead(wire));
    let outermost =
        SIDES.map(|side| overhead().max_by(|a, b| (side * a.1.x_m).total_cmp(&(side * b.1.x_m))));
    let [Some((left_index, left)), Some((right_index, right))] = outermost else {
        return line.clone();
    };
    let place_m = |side: f64, wire: &Wire| {
        let wire_m = line.mean_wire(wire).height_m;
        let outward_m = line.phases.iter().map(|phase| {
            side * phase.x_m
                - (wire_m - line.mean_phase(phase).height_m) * angle_deg.to_radians().tan()
        });
        side * outward_m.fold(f64::NEG_INFINITY, f64::max)
    };
    let (left_m, right_m) = (place_m(-1.0, left), place_m(1.0, right));
    let middle_m = (left_m + right_m) / 2.0;
    let mut moved = line.clone();
    moved.shield.wires[left_index].x_m = left_m.min(middle_m);
    let right = Wire { x_m: right_m.max(middle_m), ..right.clone() };
    match right_index == left_index {
        true => moved.shield.wires.push(right),
        false => moved.shield.wires[right_index] = right,
    }
    moved
}
