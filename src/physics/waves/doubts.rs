//! Sizes in a network that are more likely a slip of the unit. A network states no voltage, so its
//! arresters stand for one.

use super::input::Transient;
use super::network::Network;
use crate::base::math::extent;
use crate::base::notes::Notes;
use crate::physics::arrester::{doubt_curve, nominal_kv};
use crate::physics::levels::usual::{self, System, Usual, doubt, doubt_each};

/// From cables in parallel to a thin wire high above the ground.
const IMPEDANCE_OHM: Usual = (5.0, 800.0);
/// Only systems whose arresters hold less than this have surge capacitors.
const SURGE_CAPACITORS_BELOW_KV: f64 = 150.0;
/// A slip runs through all arresters alike, so this many warnings say enough.
const MOST_DOUBTED_CURVES: usize = 3;

/// The lowest and the highest arrester's voltage.
fn arresters_kv(network: &Network) -> Option<(f64, f64)> {
    extent(network.arresters.iter().map(|arrester| nominal_kv(&arrester.curve_kv_ka)))
}

/// `prefix` leads each key. `system_kv` is the rms voltage between phases, where it is known.
pub fn of_network(prefix: &str, network: &Network, system_kv: Option<f64>, notes: &mut Notes) {
    let doubted = network.arresters.iter().zip(1..).map(|(arrester, number): (_, usize)| {
        let (key, mut own) = (format!("{prefix}arresters.{number}.curve_kv_ka"), Notes::default());
        doubt_curve(&key, &arrester.curve_kv_ka, system_kv, &mut own);
        own
    });
    doubted
        .filter(|own| !own.warnings().is_empty())
        .take(MOST_DOUBTED_CURVES)
        .for_each(|own| notes.extend(&own));
    let is_high_voltage =
        arresters_kv(network).is_some_and(|(lowest_kv, _)| lowest_kv >= SURGE_CAPACITORS_BELOW_KV);
    let sections = || network.sections.iter();
    let lists: [(&str, Vec<f64>, Usual); 6] = [
        (
            "sections.#.impedance_ohm",
            sections().map(|one| one.impedance_ohm).collect(),
            IMPEDANCE_OHM,
        ),
        ("sections.#.length_m", sections().map(|one| one.length_m).collect(), (0.1, 1e6)),
        (
            "sections.#.velocity_m_per_us",
            sections().map(|one| one.velocity_m_per_us).collect(),
            (80.0, 300.0),
        ),
        (
            "outgoing_lines.#.impedance_ohm",
            network.outgoing_lines.iter().map(|one| one.impedance_ohm).collect(),
            IMPEDANCE_OHM,
        ),
        (
            "capacitors.#.capacitance_nf",
            network.capacitors.iter().map(|one| one.capacitance_nf).collect(),
            (0.01, if is_high_voltage { 50.0 } else { 600.0 }),
        ),
        // From a short lead to a current-limiting reactor.
        (
            "inductors.#.inductance_uh",
            network.inductors.iter().map(|one| one.inductance_uh).collect(),
            (0.05, 1e5),
        ),
    ];
    for (key, values, usual) in lists {
        doubt_each(notes, &format!("{prefix}{key}"), values, usual);
    }
}

pub fn of_study(study: &Transient, notes: &mut Notes) {
    of_network("", &study.network, None, notes);
    let (surge, arresters_kv) = (&study.surge, arresters_kv(&study.network));
    let bils_kv = || study.equipment.iter().map(|item| item.bil_kv);
    let usual_bil_kv = arresters_kv.map_or(System::ANY.bil_kv(), |(lowest_kv, highest_kv)| {
        (0.8 * lowest_kv, 300.0 + 4.0 * highest_kv)
    });
    doubt_each(notes, "equipment.#.bil_kv", bils_kv(), usual_bil_kv);
    // With no arrester, a BIL is about twice what one would hold.
    let held_kv = arresters_kv.or(extent(bils_kv().map(|kv| kv / 2.0)));
    let (lowest_kv, highest_kv) = held_kv.unwrap_or(System::ANY.arrester_kv());
    let bias_kv = Some(study.power_frequency_kv.abs()).filter(|&kv| kv > 0.0);
    doubt(
        notes,
        [
            ("size of power_frequency_kv", bias_kv, (0.02 * lowest_kv, 0.6 * highest_kv)),
            (
                "size of surge.crest_kv",
                Some(surge.crest_kv.abs()),
                (0.5 * lowest_kv, 2000.0 + 10.0 * highest_kv),
            ),
            ("front in µs, from surge.steepness_kv_per_us", Some(surge.front_us()), (0.0, 50.0)),
            ("surge.tail_us", surge.tail_us, (1.0, 1e12)),
            ("surge.impedance_ohm", Some(surge.impedance_ohm), IMPEDANCE_OHM),
            ("surge.footing_ohm", surge.footing_ohm, usual::FOOTING_OHM),
            ("surge.distance_m", surge.distance_m, (10.0, 20_000.0)),
        ],
    );
}
