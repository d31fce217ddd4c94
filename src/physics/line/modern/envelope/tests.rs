use approx::assert_relative_eq;

use super::*;

fn envelope(centres: &[(f64, f64)], slope_deg: f64) -> Envelope {
    let (slope_sin, slope_cos) = slope_deg.to_radians().sin_cos();
    let centres = centres.iter().map(|&(x_m, height_m)| Position { x_m, height_m }).collect();
    Envelope {
        centres,
        method: Method::Ieee1243,
        first_strokes: FirstStrokes::Ieee,
        slope_sin,
        slope_cos,
        flash_density_per_km2_yr: 1.0,
    }
}

/// A phase on each side, each under its own wire.
fn two_sided(wire_m: f64, phase_m: f64, angle_deg: f64) -> Envelope {
    let x_m = 1.0 + (wire_m - phase_m) * angle_deg.to_radians().tan();
    envelope(&[(x_m, phase_m), (-x_m, phase_m), (1.0, wire_m), (-1.0, wire_m)], 0.0)
}

/// The usual construction for one wire and one phase over level ground.
fn closed_form_width_m(wire_m: f64, phase_m: f64, angle_deg: f64, current_ka: f64) -> f64 {
    let (angle, scale) = (angle_deg.to_radians(), current_ka.powf(0.65));
    let (rc, rg) = (10.0 * scale, (3.6 + 1.7 * (43.0 - phase_m).ln()) * scale);
    let beta = ((wire_m - phase_m) / (2.0 * rc * angle.cos())).min(1.0).asin();
    let theta = ((rg - phase_m) / rc).clamp(0.0, 1.0).asin();
    if theta < angle + beta { (rc * (theta.cos() - (angle + beta).cos())).max(0.0) } else { 0.0 }
}

#[test]
fn agrees_with_the_closed_form_from_15_degrees() {
    for (wire_m, phase_m) in [(30.0, 22.0), (45.0, 37.0), (37.3, 30.8), (18.0, 14.0)] {
        for angle_deg in [15.0, 20.0, 25.0, 35.0, 45.0] {
            for from_ka in [0.0, 3.0, 10.0] {
                let width = |ka| closed_form_width_m(wire_m, phase_m, angle_deg, ka);
                let expected = FirstStrokes::Ieee.integral(from_ka, f64::INFINITY, width) / 10.0;
                let arcs = two_sided(wire_m, phase_m, angle_deg);
                let found = arcs.strokes_per_100km_yr(0, from_ka, f64::INFINITY);
                assert_relative_eq!(found, expected, max_relative = 0.01);
            }
        }
    }
}

#[test]
fn reference_case_of_the_closed_form() {
    // Recomputed apart from this code: h 30 m, y 22 m, 25 degrees, Ic 10 kA, Ng 1, both sides.
    let arcs = two_sided(30.0, 22.0, 25.0);
    let both_sides = |from_ka, to_ka| 2.0 * arcs.strokes_per_100km_yr(0, from_ka, to_ka);
    assert_relative_eq!(arcs.exposed_width_m(0, 10.0), 2.804, max_relative = 0.005);
    assert_relative_eq!(both_sides(10.0, f64::INFINITY), 0.01544, max_relative = 0.005);
    assert_relative_eq!(both_sides(0.0, 10.0), 0.0705, max_relative = 0.005);
    assert_relative_eq!(both_sides(0.0, f64::INFINITY), 0.0859, max_relative = 0.005);
    assert!(arcs.exposed_width_m(0, 14.5) > 0.0 && arcs.exposed_width_m(0, 14.6) == 0.0);
}

#[test]
fn agrees_with_dropping_leaders_one_by_one() {
    let centres = [(-9.0, 20.0), (0.0, 26.0), (8.0, 19.0), (8.0, 12.0), (-6.0, 30.0), (30.0, 15.0)];
    for slope_deg in [-35.0, 0.0, 20.0] {
        let arcs = envelope(&centres, slope_deg);
        for (index, current_ka) in (0..6).flat_map(|at| [0.3, 2.0, 9.0, 60.0].map(|ka| (at, ka))) {
            let reach = arcs.reach(index, current_ka);
            let top_m = |at: usize, x_m: f64| {
                centres[at].1 + (reach.conductor_m.powi(2) - (x_m - centres[at].0).powi(2)).sqrt()
            };
            let lands = |x_m: &f64| {
                let own_m = top_m(index, *x_m);
                own_m > arcs.ground_level_m(reach, *x_m)
                    && !(0..6).any(|at| top_m(at, *x_m) > own_m)
            };
            let hits = (-20_000..20_000).map(|step| f64::from(step) * 0.01).filter(lands).count();
            let width_m = arcs.exposed_width_m(index, current_ka);
            assert!(
                (width_m - hits as f64 * 0.01).abs() < 0.03,
                "{index} {current_ka} {slope_deg}"
            );
        }
    }
}

#[test]
fn arcs_part_at_the_printed_separation() {
    // IEEE 1243, 5.5: 57 m at 5 kA.
    let reach = two_sided(30.0, 22.0, 25.0).reach(0, 5.0);
    assert_relative_eq!(2.0 * reach.conductor_m, 57.0, epsilon = 0.5);
}
