//! What a station's inputs must obey, and the notes on where they stretch the method.

use super::case::Case;
use super::input::{Equipment, Position, Station};
use crate::base::error::Faults;
use crate::base::notes::{Notes, Weight};
use crate::base::words::short;
use crate::physics::air::crest_to_ground_kv;
use crate::physics::arrester::{check_curve, weight_of_extension};

pub fn check(station: &Station, faults: &mut Faults) {
    let line = &station.line;
    let typed = [
        ("backflash_per_100km_yr", line.backflash_per_100km_yr),
        ("span_m", line.span_m),
        ("cfo_kv", line.cfo_kv),
    ];
    for (key, _) in typed.into_iter().filter(|(_, value)| value.is_none() && line.file.is_none()) {
        faults.add(format!("line.{key}"), "missing; give it, or name a line file in line.file");
    }
    if line.footing_ohm.is_some() && line.shield_impedance_ohm.is_none() && line.file.is_none() {
        faults.add("line.shield_impedance_ohm", "missing; the tail needs it beside footing_ohm");
    }
    let curve = &station.arrester.curve_kv_ka;
    check_curve("arrester.curve_kv_ka", curve, faults);
    let crest_kv = crest_to_ground_kv(station.voltage_kv);
    if curve.first().is_some_and(|point| point.voltage_kv() <= crest_kv) {
        let message = format!(
            "the arrester would conduct at the operating crest of {} kV; each point is [kV, kA]",
            short(crest_kv)
        );
        faults.add("arrester.curve_kv_ka.1", message);
    }
    if line.cfo_kv.is_some_and(|cfo_kv| cfo_kv <= crest_kv) {
        faults.add(
            "line.cfo_kv",
            format!("must be above the operating crest of {} kV", short(crest_kv)),
        );
    }
    for (contingency, number) in
        station.contingencies.iter().zip(1..).filter(|(one, _)| one.lines_out >= station.lines)
    {
        let message = format!(
            "found {} of {} lines; one at least must stay in service",
            contingency.lines_out, station.lines
        );
        faults.add(format!("contingencies.{number}.lines_out"), message);
    }
    if station.contingencies.iter().map(|one| one.probability).sum::<f64>() > 1.0 + 1e-9 {
        faults.add("contingencies", "their probabilities add up to more than 1");
    }
    if station.transformer.is_none()
        && station.bushing.least_bil_kv.or(station.bushing.bil_kv).is_some()
    {
        faults.add("bushing", "there is no transformer for it");
    }
}

pub fn add_notes(station: &Station, cases: &[Case], notes: &mut Notes) {
    let (line, curve) = (&station.line, &station.arrester.curve_kv_ka);
    let has_transformer = station.transformer.is_some();
    let open_ends = || station.equipment.iter().filter(|item| item.position == Position::OpenEnd);
    let past_eq_45 = |case: &Case| {
        open_ends().any(|item| {
            case.open_end_rise(station, item.distance_m)
                > f64::from(case.lines_in_service + 1) / 4.0
        })
    };
    let any_item = |test: &dyn Fn(&Case, &Equipment) -> bool| {
        cases.iter().any(|case| station.equipment.iter().any(|item| test(case, item)))
    };
    let warnings = [
        (
            has_transformer && cases.iter().any(|case| case.is_surge_weak(station)),
            "The surge is too weak for the simplified method: eq. 46 holds the bus at the surge's crest, below the arrester's own voltage, so its crests and the clearance are too low. Set simulate to true for them.",
        ),
        (
            !(0.85..=1.2).contains(&line.crest_factor),
            "The guide puts a backflash's crest at 0.85 to 1.2 times the CFO; line.crest_factor is outside that.",
        ),
        (
            cases.iter().any(past_eq_45),
            "An open end lies beyond the range of eq. 45, and is held at that equation's last value, twice the arrester's surge voltage.",
        ),
    ];
    let on_source = [
        (
            has_transformer && open_ends().next().is_some(),
            "The guide has no rule for an open end beside a transformer; the greater of eq. 45 and eq. 47 is used.",
        ),
        (
            !station.contingencies.is_empty(),
            "Erratum: with its line out, an item's voltage follows eq. 47; the example's eq. 91 misprints its travel times.",
        ),
        (
            !station.contingencies.is_empty() && station.lines > 2,
            "The guide works a contingency for two lines only. Here the bus surge's return period is lines × MTBF × probability, which is on the safe side.",
        ),
        (
            station.open_breaker.is_some(),
            "The open-breaker interval is our formula for the steps of IEEE 1313.2, 6.3.2.2, with IEEE 1243's law of subsequent strokes. It does not reproduce the guide's Table 16; take it as a guide only.",
        ),
    ];
    let remarks = [
        (
            any_item(&|case, item| {
                case.crests(station, item.position, item.distance_m).highest_kv()
                    >= case.fully_doubled_kv(station)
            }),
            "An item is so far from the arrester that eq. 47 would more than double the surge; it is held at twice the surge's crest.",
        ),
        (
            any_item(&|case, item| {
                item.position == Position::Line && case.stresses_alike(station, item.distance_m)
            }),
            "An item that is stressed alike with its line in or out is stressed twice as often, so it takes the surge of twice the listed return period (IEEE 1313.2, 6.3.4.3).",
        ),
        (
            has_transformer && station.lines > 4,
            "IEEE 1313.2 Table 19 ends at four lines; its constants for four are used.",
        ),
        (
            line.bundle.is_some_and(|count| count == 5 || count > 8),
            "IEEE 1313.2 Table 17 has no corona constant for this bundle; that of the next smaller one is used.",
        ),
        (
            has_transformer && line.tail_time_us().is_none(),
            "No tail is given, so the rule for tails over 30 µs (eq. 50) is not applied.",
        ),
        (
            !has_transformer && open_ends().next().is_some(),
            "At an open end, eq. 45 leaves out the arrester's lead.",
        ),
        (
            !station.equipment.is_empty(),
            "The voltage across an open switch is the crest to ground plus the full operating crest (IEEE 1313.2, 3.1.4); it holds while the arrester stays connected to the surge's side.",
        ),
    ];
    notes.add_where_as(Weight::Warning, warnings);
    notes.add_where_as(Weight::OnSource, on_source);
    notes.add_where(remarks);
    for case in cases {
        let (current_ka, name) = (case.arrester.current_ka, &case.name);
        if current_ka == 0.0 {
            notes.add(format!("With {name}, the surge does not make the arrester conduct; its voltage at no current is used, which is on the safe side."));
        } else if curve.iter().all(|point| point.current_ka() > current_ka)
            || curve.iter().all(|point| point.current_ka() < current_ka)
        {
            notes.add_as(weight_of_extension(curve, current_ka), format!("With {name}, the arrester's {} kA is outside its curve, whose nearest segment is extended.", short(current_ka)));
        }
    }
}
