//! Refuses a system that cannot exist, or inputs that contradict each other.

use super::constants;
use super::derived::node_at;
use super::geometry::Geometry;
use super::input::{Closing, Infeed};
use crate::base::error::{Faults, NOT_AN_INPUT};
use crate::base::math::interpolate;
use crate::base::words::short;
use crate::physics::arrester::check_curve;

/// Rounded constants can put a wave a little above the speed of light, but not this far.
const IMPOSSIBLE_SPEED_PER_LIGHT: f64 = 1.1;
/// A curve may hold its leakage, but no arrester survives this at the operating voltage.
const MOST_LEAKAGE_KA: f64 = 0.01;

/// Finds what the ranges of single values cannot. Those ranges need not hold yet.
pub fn check(study: &Closing, faults: &mut Faults) {
    if study.sequence.is_some() {
        check_sequence(study, faults);
    } else if study.line_file.is_some() {
        check_beside_file(study, faults);
    } else {
        check_geometry(study, faults);
    }
    study.infeeds().for_each(|(table, infeed)| check_infeed(table, infeed, faults));
    let breaker = study.breaker;
    faults.add_where([
        (
            !study.section_count().is_multiple_of(10),
            "sections",
            "must be a multiple of 10, so that each tenth of the line is a node",
        ),
        (
            breaker.controlled && breaker.closing_ms.is_some(),
            "breaker.controlled",
            "give either this or breaker.closing_ms, not both",
        ),
        (
            breaker.controlled && study.charge_rings(),
            "breaker.controlled",
            "the charge of trapped_pu rings through the reactors, so there is no fixed instant to aim at; close at random, or take away the charge or the reactors",
        ),
    ]);
    check_arresters(study, faults);
}

/// Refuses each of these keys that is given.
fn refuse_given(table: &str, keys: &[(&str, bool)], why: &str, faults: &mut Faults) {
    for (key, _) in keys.iter().filter(|(_, is_given)| *is_given) {
        faults.add(format!("{table}{key}"), format!("{NOT_AN_INPUT}; {why}"));
    }
}

fn check_sequence(study: &Closing, faults: &mut Faults) {
    let geometry = [
        ("conductor", study.conductor.is_some()),
        ("shield", study.shield.is_some()),
        ("soil_resistivity_ohm_m", study.soil_resistivity_ohm_m.is_some()),
        ("constants_hz", study.constants_hz.is_some()),
    ];
    refuse_given("", &geometry, "sequence gives the line's constants", faults);
    let modes =
        study.sequence.iter().flat_map(|&typed| constants::of_sequence(typed, study.frequency_hz));
    for (mode, digit) in modes.zip(0..) {
        let speed = mode.speed_per_light();
        if speed > IMPOSSIBLE_SPEED_PER_LIGHT && speed.is_finite() {
            faults.add(format!("sequence.c{digit}_nf_per_km"), format!(
                "with x{digit}_ohm_per_km, it gives a wave {} times as fast as light; check both, their units and frequency_hz",
                short(speed)
            ));
        }
    }
}

fn check_beside_file(study: &Closing, faults: &mut Faults) {
    let (conductor, shield) =
        (study.conductor.unwrap_or_default(), study.shield.clone().unwrap_or_default());
    let sizes = [
        ("conductor.diameter_mm", conductor.diameter_mm.is_some()),
        ("conductor.bundle", conductor.bundle.is_some()),
        ("conductor.spacing_mm", conductor.spacing_mm.is_some()),
        ("conductor.sag_m", conductor.sag_m.is_some()),
        ("shield.diameter_mm", shield.diameter_mm.is_some()),
        ("shield.sag_m", shield.sag_m.is_some()),
        ("shield.wires", !shield.wires.is_empty()),
    ];
    refuse_given("", &sizes, "line_file gives it", faults);
}

fn check_geometry(study: &Closing, faults: &mut Faults) {
    match study.phases.len() {
        0 => {
            return faults
                .add("phases", "missing; give them with a conductor, or line_file, or sequence");
        }
        3 => {}
        count => faults.add("phases", format!("found {count}; the line is one circuit of 3")),
    }
    let conductor = study.conductor.unwrap_or_default();
    let lacks_wire_diameter = study.shield.as_ref().is_some_and(|shield| {
        shield.wires.iter().any(|wire| wire.diameter_mm.or(shield.diameter_mm).is_none())
    });
    faults.add_where([
        (conductor.diameter_mm.is_none(), "conductor.diameter_mm", "missing; the phases need it"),
        (
            conductor.count() > 1 && conductor.spacing_mm < conductor.diameter_mm,
            "conductor.spacing_mm",
            "a bundle needs a spacing of at least the diameter",
        ),
        (lacks_wire_diameter, "shield.diameter_mm", "missing; the wires need it"),
    ]);
    let strands = Geometry::of(study).strands;
    for (index, one) in strands.iter().enumerate() {
        if one.at_tower.height_m - one.sag_m <= one.outer_radius_m {
            let (height, sag) = (short(one.at_tower.height_m), short(one.sag_m));
            faults.add(
                format!("{}.height_m", one.key),
                format!(
                    "with a sag of {sag} m, a height of {height} m reaches the ground at midspan"
                ),
            );
        }
        for other in &strands[..index] {
            if one.distance_m(other) <= one.outer_radius_m + other.outer_radius_m {
                faults.add(
                    format!("{}.x_m", one.key),
                    format!("it touches {}; they must be apart", other.key),
                );
            }
        }
    }
}

fn check_infeed(table: &str, infeed: Infeed, faults: &mut Faults) {
    let table = format!("{table}.");
    if infeed.short_circuit_ka.is_some() {
        let ohms =
            [("r1_ohm", infeed.r1_ohm), ("x0_ohm", infeed.x0_ohm), ("r0_ohm", infeed.r0_ohm)];
        let why = "short_circuit_ka goes with x_per_r and x0_per_x1";
        refuse_given(&table, &ohms.map(|(key, ohm)| (key, ohm.is_some())), why, faults);
    } else if infeed.x1_ohm.is_some() {
        let ratios =
            [("x_per_r", infeed.x_per_r.is_some()), ("x0_per_x1", infeed.x0_per_x1.is_some())];
        refuse_given(&table, &ratios, "x1_ohm goes with r1_ohm, x0_ohm and r0_ohm", faults);
    } else {
        faults.add(format!("{table}x1_ohm"), "missing; give it or short_circuit_ka");
    }
}

fn check_arresters(study: &Closing, faults: &mut Faults) {
    let node = |index: usize| node_at(study.arresters[index].position, study.section_count());
    let operating_kv = study.source.voltage_pu * study.base_kv();
    for (index, set) in study.arresters.iter().enumerate() {
        let key = |name: &str| format!("arresters.{}.{name}", index + 1);
        check_curve(&key("curve_kv_ka"), &set.curve_kv_ka, faults);
        let points: Vec<_> = set.curve_kv_ka.iter().map(|point| point.0.into()).collect();
        if interpolate(&points, operating_kv) > MOST_LEAKAGE_KA
            && set.curve_kv_ka.iter().any(|point| point.voltage_kv() <= operating_kv)
        {
            faults.add(key("curve_kv_ka.1"), format!("it would conduct at the operating crest of {} kV; each point is [kV, kA], as crests", short(operating_kv)));
        }
        if let Some(other) = (0..index).find(|&other| node(other) == node(index)) {
            faults.add(key("position"), format!("on the same node as arresters.{}; add their currents in one curve, or raise sections", other + 1));
        }
    }
}
