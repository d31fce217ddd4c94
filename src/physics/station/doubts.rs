//! Inputs that do not fit a station's voltage.

use super::input::{Rating, Station};
use crate::base::notes::Notes;
use crate::physics::arrester::doubt_curve;
use crate::physics::levels::usual::{self, System, doubt, doubt_each};

/// From this nominal voltage up, corona rules a single conductor out.
const BUNDLED_FROM_KV: f64 = 380.0;

pub fn add(station: &Station, notes: &mut Notes) {
    let system = System::of(station.voltage_kv);
    let (transformer, breaker) = (station.transformer.as_ref(), station.open_breaker);
    doubt(
        notes,
        [
            ("voltage_kv", Some(station.voltage_kv), usual::SYSTEM_KV),
            ("mtbf_yr", Some(station.mtbf_yr), (20.0, 5000.0)),
            ("elevation_m", Some(station.elevation_m), usual::ELEVATION_M),
            // The method is for a bus in air.
            ("bus_impedance_ohm", Some(station.bus_impedance_ohm), (200.0, 600.0)),
            ("power_frequency_factor", Some(station.power_frequency_factor), (0.4, 1.0)),
            // IEEE 1313.2 Table 18.
            ("clearance_kv_per_m", Some(station.clearance_kv_per_m), (375.0, 660.0)),
            ("arrester.lead_m", Some(station.arrester.lead_m), system.lead_m()),
            (
                "transformer.distance_m",
                transformer.map(|one| one.distance_m),
                system.bus_length_m(),
            ),
            ("transformer.capacitance_nf", transformer.map(|one| one.capacitance_nf), (0.2, 30.0)),
            ("open_breaker.bil_kv", breaker.map(|one| one.bil_kv), system.bil_kv()),
            ("open_breaker.footing_ohm", breaker.map(|one| one.footing_ohm), usual::FOOTING_OHM),
            ("open_breaker.exposed_km", breaker.map(|one| one.exposed_km), (0.1, 500.0)),
        ],
    );
    doubt_curve(
        "arrester.curve_kv_ka",
        &station.arrester.curve_kv_ka,
        Some(station.voltage_kv),
        notes,
    );
    let distances_m = station.equipment.iter().map(|item| item.distance_m);
    doubt_each(notes, "equipment.#.distance_m", distances_m, system.bus_length_m());
    let ratings: [(&str, Vec<Rating>); 4] = [
        ("transformer", transformer.iter().map(|one| one.rating).collect()),
        ("bushing", vec![station.bushing]),
        ("bus", vec![station.bus]),
        ("equipment.#", station.equipment.iter().map(|item| item.rating).collect()),
    ];
    for (key, ratings) in ratings {
        let (given, least) = (format!("{key}.bil_kv"), format!("{key}.least_bil_kv"));
        doubt_each(notes, &given, ratings.iter().map(|one| one.bil_kv), system.bil_kv());
        doubt_each(notes, &least, ratings.iter().map(|one| one.least_bil_kv), system.bil_kv());
    }
    of_line(station, system, notes);
}

fn of_line(station: &Station, system: System, notes: &mut Notes) {
    let line = &station.line;
    doubt(
        notes,
        [
            (
                "line.backflash_per_100km_yr",
                line.backflash_per_100km_yr,
                usual::LINE_RATE_PER_100KM_YR,
            ),
            ("line.span_m", line.span_m, system.span_m()),
            ("line.cfo_kv", line.cfo_kv, system.line_cfo_kv()),
            ("line.initial_steepness_kv_per_us", line.initial_steepness_kv_per_us, (200.0, 1e6)),
            ("line.tail_us", line.tail_us, (3.0, 200.0)),
            ("line.footing_ohm", line.footing_ohm, usual::FOOTING_OHM),
            ("line.shield_impedance_ohm", line.shield_impedance_ohm, (150.0, 700.0)),
        ],
    );
    if station.voltage_kv >= BUNDLED_FROM_KV && line.bundle.unwrap_or(1) == 1 {
        notes.warn("line.bundle is 1, but lines of this voltage have bundles, which bring a steeper surge. Give the number of subconductors.");
    }
}
