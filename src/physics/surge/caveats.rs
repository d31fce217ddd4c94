//! What the person who signs must know about a result.

use super::input::Closing;
use super::result::Overvoltages;
use crate::base::notes::{Notes, Weight};
use crate::base::words::{listed, short, significant};
use crate::physics::arrester::weight_of_extension;

/// Fewer operations leave under four peaks above E2.
const FEWEST_OPERATIONS: usize = 200;
/// A result is in doubt once E2 is uncertain by more than this, or any point by the second.
const MOST_ERROR_PERCENT: f64 = 2.0;
const MOST_ERROR_ANYWHERE_PERCENT: f64 = 5.0;
/// The line rings within 5 % of the power frequency, or resonates while one or two poles are open.
const RESONANT_PERCENT: (f64, f64) = (85.0, 110.0);
/// Above this, transformers and reactors saturate.
const HIGHEST_STEADY_PU: f64 = 1.4;

pub fn add(study: &Closing, found: &Overvoltages, notes: &mut Notes) {
    of_statistics(study, found, notes);
    of_convergence(found, notes);
    of_resonance(study, found, notes);
    of_arresters(study, found, notes);
    of_model(study, notes);
    if study.breaker.fitted_resistor_ohm().is_none() && found.e2_pu > found.typical.e2_pu[1] {
        notes.add("E2 is above the 2.8 to 3.0 pu of IEEE 1313.2 Table 1. A full charge of the opposite sign gives 3 pu on one lossless phase, and the other poles and the source's reflections add to that. The table's values need less charge or more damping: from other lines at the bus, arresters, or the corona that is left out here.");
    }
}

fn of_statistics(study: &Closing, found: &Overvoltages, notes: &mut Notes) {
    let error_percent = 100.0 * found.e2_standard_error_pu.unwrap_or_default() / found.e2_pu;
    if study.breaker.closing_ms.is_some() {
        notes.add("breaker.closing_ms fixes one operation. Its crests stand in place of E2, with no spread and no standard error.");
    } else if found.operations < FEWEST_OPERATIONS {
        notes.warn(format!(
            "With operations = {}, too few peaks lie above E2 to count it or its standard error, and it tends to come out low. Take at least {FEWEST_OPERATIONS}.",
            found.operations
        ));
    } else if error_percent > MOST_ERROR_PERCENT {
        notes.warn(format!(
            "E2 has a standard error of {} %. Four times the operations halve it.",
            significant(error_percent, 2)
        ));
    }
}

fn of_convergence(found: &Overvoltages, notes: &mut Notes) {
    let trials = [
        (
            found.convergence.finer,
            "half the step and twice the sections",
            "Lower step_us and raise sections.",
        ),
        (found.convergence.longer, "a longer duration", "Raise duration_ms."),
    ];
    for (change, trial, advice) in trials {
        if change.e2_percent.abs() > MOST_ERROR_PERCENT
            || change.anywhere_percent.abs() > MOST_ERROR_ANYWHERE_PERCENT
        {
            notes.warn(format!(
                "The result has not converged: with {trial}, the crests move by {:.1} % at the worst place and by up to {:.1} % along the line. {advice}",
                change.e2_percent, change.anywhere_percent
            ));
        }
    }
}

fn of_resonance(study: &Closing, found: &Overvoltages, notes: &mut Notes) {
    let keys: Vec<String> =
        (1..=study.reactors.len()).map(|at| format!("reactors.{at}.rating_mvar")).collect();
    let (percent, (least, most)) = (found.compensation_percent, RESONANT_PERCENT);
    if percent >= least {
        let meaning = match percent <= most {
            true => {
                "That is near resonance at power frequency: a pole that stays open can reach a high voltage, which this study does not follow"
            }
            false => "That is more than a line is given; check the ratings and length_km",
        };
        notes.warn(format!(
            "The reactors ({}) take {} % of the line's charging power. {meaning}.",
            listed(&keys, "and"),
            significant(percent, 3)
        ));
    }
    if found.steady_pu.is_none_or(|pu| pu > HIGHEST_STEADY_PU) {
        notes.warn(format!(
            "After the surge, the open end stays at {}: the line is too near resonance with its source. Saturation, corona and the arresters' heating then govern, and are left out. Check length_km, source.{} and the reactors.",
            found.steady_pu.map_or("a voltage without bound".to_owned(), |pu| format!("{} pu", significant(pu, 3))),
            study.source.local.reactance_keys()[1]
        ));
    }
}

fn of_arresters(study: &Closing, found: &Overvoltages, notes: &mut Notes) {
    for ((set, duty), number) in study.arresters.iter().zip(&found.arresters).zip(1..) {
        let (curve, current_ka) = (&set.curve_kv_ka, duty.max_current_ka);
        if curve.last().is_some_and(|point| point.current_ka() < current_ka) {
            notes.add_as(weight_of_extension(curve, current_ka), format!("arresters.{number} carries {} kA, which is past the end of its curve; the last slope is kept.", short(current_ka)));
        }
        notes.add_where([
            (duty.max_energy_kj > 0.0, "An arrester's energy is that of one operation, up to the end of duration_ms."),
            (curve.first().is_some_and(|point| point.current_ka() > 0.0), "A curve that starts above 0 kA goes on downward as the power law through its two lowest points."),
        ]);
    }
}

fn of_model(study: &Closing, notes: &mut Notes) {
    notes.add_where_as(Weight::Warning, [(study.source.lines > 0, "source.lines swallow every wave, while real lines send it back, so E2 can be a quarter too low. Give source.feeders in their place.")]);
    notes.add_where([
        (study.sequence.is_some(), "The sequence constants are held at every frequency, while real losses rise with it. E2 is therefore cautious, commonly by 10 to 25 %; the line's geometry gives a closer one."),
        (study.constants_hz.is_some(), "Resistance and inductance are held at their values for constants_hz, at power frequency too. E2 may err either way; leave it out for a design."),
        (!study.is_reclosing(), "The line has no trapped charge, as when it is first energised. Fast reclosing gives a higher E2: try trapped_pu = [1, -1, 1]."),
        (true, "The line is one transposed circuit with an open end. There is no corona, saturation, prestrike or fault."),
    ]);
    notes.on_source(
        "The simulation agrees with other programs, and has not been compared with a field test.",
    );
}
