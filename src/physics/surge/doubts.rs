//! Inputs that are possible, but more likely a slip of the hand or of the unit.

use super::constants::{AERIAL, Modes};
use super::geometry::Geometry;
use super::input::Closing;
use crate::base::notes::Notes;
use crate::physics::arrester::doubt_curve;
use crate::physics::levels::usual::{self, System, Usual, doubt, doubt_each};

/// From the end of a long radial line to the largest breakers.
const SHORT_CIRCUIT_KA: Usual = (0.8, 100.0);
/// A slip runs through all arresters alike, so this many warnings say enough.
const MOST_DOUBTED_CURVES: usize = 3;

pub fn of_study(study: &Closing, modes: &Modes, notes: &mut Notes) {
    let (breaker, source) = (study.breaker, study.source);
    let (resistor_ohm, is_random) = (breaker.fitted_resistor_ohm(), breaker.closing_ms.is_none());
    let usual_length_km = (2.0, (60.0 + 2.5 * study.max_voltage_kv).min(1000.0));
    doubt(
        notes,
        [
            ("max_voltage_kv", Some(study.max_voltage_kv), usual::SYSTEM_KV),
            ("length_km", Some(study.length_km), usual_length_km),
            ("frequency_hz", Some(study.frequency_hz), (49.0, 61.0)),
            ("source.voltage_pu", Some(source.voltage_pu), (0.85, 1.15)),
            ("source.feeders.length_km", source.feeders.map(|one| one.length_km), usual_length_km),
            ("breaker.sigma_ms", is_random.then_some(breaker.sigma_ms), (0.1, 4.0)),
            ("breaker.resistor_ohm", resistor_ohm, (25.0, 1500.0)),
            ("breaker.insertion_ms", resistor_ohm.map(|_| breaker.insertion_ms), (4.0, 25.0)),
        ],
    );
    doubt_each(notes, "trapped_pu.#", study.trapped_pu, (-1.5, 1.5));
    doubt_each(
        notes,
        "reactors.#.x_per_r",
        study.reactors.iter().map(|one| one.x_per_r),
        (50.0, 2000.0),
    );
    of_sources(study, notes);
    match study.sequence {
        Some(_) => of_sequence(modes, notes),
        None => of_geometry(study, notes),
    }
    let curves = study.arresters.iter().zip(1..).filter_map(|(set, number): (_, usize)| {
        let (key, mut own) = (format!("arresters.{number}.curve_kv_ka"), Notes::default());
        doubt_curve(&key, &set.curve_kv_ka, Some(study.max_voltage_kv), &mut own);
        (!own.warnings().is_empty()).then_some(own)
    });
    curves.take(MOST_DOUBTED_CURVES).for_each(|own| notes.extend(&own));
}

fn of_sources(study: &Closing, notes: &mut Notes) {
    for (table, infeed) in study.infeeds() {
        let [zero_ohm, positive_ohm] = infeed.impedances_ohm(study.max_voltage_kv);
        if positive_ohm.im == 0.0 {
            continue;
        }
        let current_ka = study.max_voltage_kv / (3.0_f64.sqrt() * positive_ohm.norm());
        let from = |what: &str, key: &str| format!("{what}, from {table}.{key}");
        let [current, damping, zero] = match infeed.short_circuit_ka {
            Some(_) => ["short_circuit_ka", "x_per_r", "x0_per_x1"],
            None => ["x1_ohm", "r1_ohm", "x0_ohm"],
        };
        let (least_ka, most_ka) = SHORT_CIRCUIT_KA;
        notes.add_unless_usual(
            &from("fault current in kA", current),
            current_ka,
            least_ka,
            most_ka,
        );
        notes.add_unless_usual(&from("R/X", damping), positive_ohm.re / positive_ohm.im, 0.0, 0.6);
        notes.add_unless_usual(&from("X0/X1", zero), zero_ohm.im / positive_ohm.im, 0.2, 10.0);
    }
}

/// Constants for a mile, or for the whole line, show in the waves' speeds.
fn of_sequence(modes: &Modes, notes: &mut Notes) {
    let (ground, aerial) = (&modes[0], &modes[AERIAL]);
    let values = [
        (
            "wave speed over light's, from sequence.x1_ohm_per_km and c1_nf_per_km",
            aerial.speed_per_light(),
            (0.9, 1.01),
        ),
        (
            "wave speed over light's, from sequence.x0_ohm_per_km and c0_nf_per_km",
            ground.speed_per_light(),
            (0.5, 1.01),
        ),
        (
            "surge impedance in Ω, from sequence.x1_ohm_per_km and c1_nf_per_km",
            aerial.impedance_ohm(),
            (150.0, 500.0),
        ),
        (
            "surge impedance in Ω, from sequence.x0_ohm_per_km and c0_nf_per_km",
            ground.impedance_ohm(),
            (250.0, 1200.0),
        ),
        ("sequence.r1_ohm_per_km", aerial.loss.ohm_per_km, (0.0, aerial.series_ohm_per_km.im)),
        (
            "sequence.r0_ohm_per_km",
            ground.loss.ohm_per_km,
            (0.0, 0.7 * ground.series_ohm_per_km.im),
        ),
    ];
    doubt(notes, values.map(|(what, value, usual)| (what, Some(value), usual)));
}

fn of_geometry(study: &Closing, notes: &mut Notes) {
    let (system, conductor) =
        (System::of(study.max_voltage_kv), study.conductor.unwrap_or_default());
    let strands = Geometry::of(study).strands;
    let nearest_m =
        [(0, 1), (1, 2), (2, 0)].map(|(one, other)| strands[one].distance_m(&strands[other]));
    let lowest_m = study.phases.iter().map(|phase| phase.height_m).reduce(f64::min);
    let clearance_m = lowest_m.map(|height_m| height_m - conductor.sag_m.unwrap_or_default());
    // Thinner conductors would be in corona.
    let thinnest_mm = (study.base_kv() / 14.0 / f64::from(conductor.count())).max(4.0);
    let (acsr_ohm_per_km, shield) = (conductor.usual_ohm_per_km(), study.shield.as_ref());
    doubt(
        notes,
        [
            (
                "distance in m between the nearest phases",
                nearest_m.into_iter().reduce(f64::min),
                system.phase_spacing_m(),
            ),
            ("lowest of phases.height_m", lowest_m, system.conductor_height_m()),
            (
                "height in m at midspan, from conductor.sag_m",
                clearance_m,
                (4.0, system.conductor_height_m().1),
            ),
            ("conductor.diameter_mm", conductor.diameter_mm, (thinnest_mm, 65.0)),
            (
                "conductor.spacing_mm",
                conductor.spacing_mm.filter(|_| conductor.count() > 1),
                (150.0, 1200.0),
            ),
            (
                "conductor.resistance_ohm_per_km",
                conductor.resistance_ohm_per_km,
                (0.45 * acsr_ohm_per_km, 2.0 * acsr_ohm_per_km),
            ),
            (
                "shield.resistance_ohm_per_km",
                shield.and_then(|one| one.resistance_ohm_per_km),
                (0.1, 10.0),
            ),
            ("soil_resistivity_ohm_m", study.soil_resistivity_ohm_m, (1.0, 30_000.0)),
        ],
    );
    if conductor.count() == 1 && conductor.spacing_mm.is_some_and(|mm| mm > 0.0) {
        notes.warn("There is a conductor.spacing_mm, but conductor.bundle is 1.");
    }
    let wires = || strands.iter().skip(3);
    let diameters_mm = wires().map(|wire| 2000.0 * wire.outer_radius_m);
    doubt_each(notes, "diameter in mm of shield.wires.#", diameters_mm, (5.0, 30.0));
    let highest_m = system.conductor_height_m().1 + 30.0;
    doubt_each(
        notes,
        "shield.wires.#.height_m",
        wires().map(|wire| wire.at_tower.height_m),
        (4.0, highest_m),
    );
}
