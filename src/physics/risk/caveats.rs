//! The notes of a risk study.

use super::cases::Laws;
use super::grid::{Cells, FEWEST_IN_A_SPAN};
use super::input::{CurrentLaw, Method, Risk};
use super::outcome::{NamedOutcome, Outcome};
use crate::base::notes::{Notes, Weight};
use crate::base::words::{rounded, short};
use crate::physics::air::NEGATIVE_CFO_KV_PER_M;
use crate::physics::line::modern::Envelope;
use crate::physics::line::{Line, add_local_data_notes};

/// A return time beyond this decides nothing, however rough it is.
const SAFE_YR: f64 = 100_000.0;

pub fn about_study(study: &Risk, line: &Line, placements: &[NamedOutcome], notes: &mut Notes) {
    let (strokes, is_local) = (&study.strokes, line.stroke_law.is_some());
    let is_bergin = strokes.current_law == CurrentLaw::Bergin;
    if is_bergin && is_local {
        notes.warn("strokes.current_law = \"bergin\" has no effect: the line's stroke_law replaces it. Take one of them away.");
    }
    about_left_out_strokes(study, line, placements, notes);
    add_local_data_notes(line, notes);
    notes.add_where_as(Weight::OnSource, [
        (true, "No published station checks this study as a whole. The leader's constants and the strokes' shapes are second-hand."),
        (study.equipment.iter().any(|item| item.recovers), "Erratum: the paper's eq. 1 raises 0.5 to its power; it prints a product. The BIL is taken as the 10 % point of that law."),
        (is_bergin && !is_local, "Erratum: the paper's spread of the current, printed as 2.5 kA, is taken as a geometric deviation of 2.5."),
    ]);
    let highest_kv = 3.0
        * NEGATIVE_CFO_KV_PER_M
        * line.phases.iter().map(|phase| line.equivalent_insulation_m(phase)).fold(0.0, f64::max);
    let never_fails =
        |one: &NamedOutcome| one.outcome.equipment.iter().any(|item| item.return_time_yr.is_none());
    notes.add_where([
        (true, "An interval holds the numerical error alone. On a protected station, 3 % on the crests moves a return time by 20 to 80 %."),
        (study.corona_onset_kv.is_some_and(|kv| kv < highest_kv), "Corona is a delay that gives the steepness of IEEE 1313.2 eq. 34 above its onset. That onset is a weak input: half as much again can halve a return time, and half of it double one."),
        (strokes.steepness_ka_per_us.is_some() || strokes.steepness_deviation > 1.0, "Fronts are held within 0.1 to 15 µs."),
        (study.method == Method::Boundary, "boundary interpolates between its simulated currents, in the map too, and can miss a narrow island of failure. Check a final figure by random."),
        (placements.iter().any(|one| never_fails(one) || one.outcome.shielding_failure_return_time_yr.is_none() || one.outcome.backflash_return_time_yr.is_none()), "A return time, or an end of its interval, is left empty where none of the cases fails."),
    ]);
}

/// Strokes that are not simulated can only be shown not to matter by their number.
fn about_left_out_strokes(
    study: &Risk,
    line: &Line,
    placements: &[NamedOutcome],
    notes: &mut Notes,
) {
    let left_out = match (study.strokes.shielding_failures, study.strokes.subsequent_strokes) {
        (true, true) => return,
        (true, false) => "Subsequent strokes",
        (false, _) => "Shielding failures",
    };
    let envelope = Envelope::of(line);
    let to_phases: f64 = (0..line.phases.len())
        .map(|phase| envelope.strokes_per_100km_yr(phase, 0.0, f64::INFINITY))
        .sum();
    let apart_yr = |one: &NamedOutcome| 100.0 / (one.outcome.length_km * to_phases);
    let may_govern = |one: &&NamedOutcome| {
        apart_yr(one).is_finite()
            && one.outcome.return_time_yr.is_none_or(|years| apart_yr(one) < years)
    };
    match placements.iter().find(may_govern) {
        Some(one) => notes.warn(format!(
            "{left_out} are left out, and may govern: a flash ends on a phase near the station once in {} years, which is more often than a return time here.",
            rounded(apart_yr(one), 2)
        )),
        None => notes.add(format!("{left_out} are left out.")),
    }
}

pub fn about_placement(study: &Risk, outcome: &Outcome, notes: &mut Notes) {
    let share = rounded(outcome.convergence.length_percent, 2);
    match study.length_km {
        _ if !outcome.at_most => {}
        Some(km) => notes.warn(format!("length_km = {km} is too short: as much line again adds {share} % to the risk. Leave it out to have it chosen.")),
        None => notes.warn(format!(
            "No length of line is enough: the outer half of {} km still brings {share} % of the risk, so the return time is a bound.",
            short(outcome.length_km)
        )),
    }
    let interval = outcome.return_time_interval_yr;
    let (Some(years), Some(low_yr)) = (outcome.return_time_yr, interval.low) else { return };
    if low_yr < SAFE_YR && years / low_yr - 1.0 > 2.0 * study.precision_percent / 100.0 {
        notes.warn(format!(
            "The return time has not settled to precision_percent: it may be as short as {} years.",
            rounded(low_yr, 2)
        ));
    }
}

/// `disagreement` holds the grid's rate and the survey's, where the one lies outside the other's interval.
pub fn about_grid(
    laws: &Laws<'_>,
    cells: Cells,
    disagreement: Option<[f64; 2]>,
    notes: &mut Notes,
) {
    let in_a_span = cells.distances as f64 * laws.span_m / cells.length_m;
    if in_a_span < FEWEST_IN_A_SPAN - 1e-6 {
        notes.warn(format!("grid.distances gives {} strokes to a span, and the risk hangs on the place in it. Give six or more, or leave it out.", rounded(in_a_span, 2)));
    }
    if let Some([on_grid, surveyed]) = disagreement {
        let years = |per_yr: f64| {
            if per_yr > 0.0 {
                format!("once in {} years", rounded(1.0 / per_yr, 2))
            } else {
                "never".to_owned()
            }
        };
        notes.warn(format!("The grid is too coarse: strokes to the wires fail {} on it, and {} off it. Leave it out.", years(on_grid), years(surveyed)));
    }
}
