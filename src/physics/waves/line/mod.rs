//! Flashovers of a line with and without arresters, by simulation.

mod duties;
mod input;
mod pattern;
pub mod rates;
pub mod search;
mod settle;

use serde::Serialize;

use self::duties::Duty;
pub use self::input::{StruckLine, check};
use self::pattern::{Pattern, Place, Scope, first_guesses};
pub use self::rates::Rates;
use self::rates::{Criticals, least};
use self::search::SEARCHED_KA;
use self::settle::{Convergence, settled};
use crate::base::error::Result;
use crate::base::notes::{Notes, Weight};
use crate::base::progress::Progress;
use crate::base::words::short;
use crate::physics::arrester::weight_of_extension;
use crate::physics::line::{Line, add_local_data_notes, doubt_induced};

#[derive(Clone, Debug, Serialize)]
pub struct Performance {
    #[serde(flatten)]
    pub rates: Rates,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub without_arresters: Option<Rates>,
    /// The part of the flashovers that the arresters prevent.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gain_percent: Option<f64>,
    pub convergence: Convergence,
    pub tower_strokes: Vec<CriticalStroke>,
    /// To the wires, past the tower.
    pub span_strokes: Vec<CriticalStroke>,
    pub phase_strokes: Vec<CriticalStroke>,
    /// Of the most loaded arrester under each stated stroke.
    pub arrester_duties: Vec<Duty>,
    /// See [`Pattern::waveforms`].
    #[serde(skip)]
    pub waveforms: Vec<Vec<f64>>,
}

/// At the worst point of the cycle. The figures are null where no stroke flashes the line over.
#[derive(Clone, Debug, Serialize)]
pub struct CriticalStroke {
    pub footing_ohm: f64,
    /// Its number in the arresters' pattern.
    pub struck_tower: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub struck_phase: Option<usize>,
    /// How far along the span ahead of that tower.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub span_fraction: Option<f64>,
    pub critical_ka: Option<f64>,
    /// Where subsequent strokes count.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub subsequent_critical_ka: Option<Option<f64>>,
    pub flashing_phase: Option<usize>,
    /// How many spans from the struck tower the flashover is.
    pub spans_away: Option<usize>,
}

/// For a checked study and its line.
pub fn performance(
    study: &StruckLine,
    line: &Line,
    progress: &Progress,
    notes: &mut Notes,
) -> Result<Performance> {
    let (pattern, convergence) = settled(study, line, progress, notes)?;
    let (places, found) = search_all(&pattern, progress)?;
    let rates = pattern.rates(&places, &found);
    let is_protected = !study.arresters.is_empty();
    let without_arresters = is_protected.then(|| bare_rates(&pattern, progress)).transpose()?;
    let stated = [("tower", study.tower_stroke_ka), ("phase", study.phase_stroke_ka)]
        .into_iter()
        .filter(|_| is_protected);
    let arrester_duties = stated
        .map(|(stroke_to, stroke_ka)| pattern.duty(stroke_to, stroke_ka, progress))
        .collect::<Result<_>>()?;
    let strokes = critical_strokes(&places, &found, pattern.side);
    let those = |wanted: fn(&CriticalStroke) -> bool| {
        strokes.iter().filter(|stroke| wanted(stroke)).cloned().collect()
    };
    let bare_total =
        without_arresters.as_ref().map(|bare| bare.total_per_100km_yr).filter(|&total| total > 0.0);
    let performance = Performance {
        gain_percent: bare_total.map(|bare| 100.0 * (1.0 - rates.total_per_100km_yr / bare)),
        rates,
        without_arresters,
        convergence,
        tower_strokes: those(|stroke| {
            stroke.struck_phase.is_none() && stroke.span_fraction.is_none()
        }),
        span_strokes: those(|stroke| {
            stroke.struck_phase.is_none() && stroke.span_fraction.is_some()
        }),
        phase_strokes: those(|stroke| {
            stroke.struck_phase.is_some() && stroke.span_fraction.is_none()
        }),
        arrester_duties,
        waveforms: pattern.waveforms(),
    };
    add_notes(study, line, &performance, notes);
    Ok(performance)
}

fn search_all(
    pattern: &Pattern<'_>,
    progress: &Progress,
) -> Result<(Vec<Place>, Vec<Vec<Criticals>>)> {
    let places = pattern.places();
    progress.start(places.len());
    let found = pattern.search(&places, &mut first_guesses(&places), Scope::Whole, progress)?;
    Ok((places, found))
}

fn bare_rates(protected: &Pattern<'_>, progress: &Progress) -> Result<Rates> {
    let mut study = StruckLine { arresters: Vec::new(), ..protected.study.clone() };
    if study.grounded_towers.is_empty() {
        study.pattern_towers = 1;
    }
    let pattern = Pattern::new(&study, protected.line, protected.side, protected.fineness)?;
    let (places, found) = search_all(&pattern, progress)?;
    Ok(pattern.rates(&places, &found))
}

fn critical_strokes(
    places: &[Place],
    found: &[Vec<Criticals>],
    side: usize,
) -> Vec<CriticalStroke> {
    let mut strokes = Vec::new();
    for (place, points) in places.iter().zip(found) {
        for (point, criticals) in points.iter().enumerate() {
            let first = least(&criticals.first);
            strokes.push(CriticalStroke {
                footing_ohm: place.footing_ohm,
                struck_tower: place.tower + 1,
                struck_phase: (place.conductor > 0).then_some(place.conductor),
                span_fraction: (point > 0).then(|| point as f64 / points.len() as f64),
                critical_ka: first.map(|critical| critical.current_ka),
                subsequent_critical_ka: (!criticals.subsequent.is_empty())
                    .then(|| least(&criticals.subsequent).map(|one| one.current_ka)),
                flashing_phase: first.map(|critical| critical.phase + 1),
                spans_away: first.map(|critical| critical.tower.abs_diff(side)),
            });
        }
    }
    strokes
}

fn add_notes(study: &StruckLine, line: &Line, found: &Performance, notes: &mut Notes) {
    add_local_data_notes(line, notes);
    doubt_induced(line, Weight::Warning, notes);
    notes.on_source("The leader's constants and the strokes' shapes are second-hand; with their defaults a 3 m gap follows IEEE 1243's volt-time curve within 5 % from 2 to 10 µs. No published line checks this study as a whole.");
    let most_ka = found.arrester_duties.iter().map(|duty| duty.current_ka).fold(0.0, f64::max);
    for set in study
        .arresters
        .iter()
        .filter(|set| set.curve_kv_ka.iter().all(|point| point.current_ka() < most_ka))
    {
        let note = format!(
            "The {} kA of the most loaded arrester is beyond a curve, whose last slope is kept.",
            short(most_ka)
        );
        notes.add_as(weight_of_extension(&set.curve_kv_ka, most_ka), note);
    }
    if !study.subsequent_strokes
        && found.rates.shielding_failure_per_100km_yr > 0.2 * found.rates.total_per_100km_yr
    {
        notes.warn("Subsequent strokes are left out, though strokes to the phases matter here; they can double the shielding failures.");
    }
    let mut strokes =
        found.tower_strokes.iter().chain(&found.span_strokes).chain(&found.phase_strokes);
    let never_flashes = format!(
        "A critical current is left empty where no stroke up to {} kA flashes the line over.",
        SEARCHED_KA.1
    );
    notes.add_where([
        (study.span_points == 1, "As in FLASH, 60 % of the flashes to the wires count as strokes to a tower, and the others as harmless."),
        (study.span_points > 1, "The span itself is taken never to flash over."),
        (study.subsequent_strokes, "Subsequent strokes count after strokes to a phase, at three strokes a flash by a geometric law."),
        (study.soil_ionisation != Some(false) && line.soil_resistivity_ohm_m.is_none(), "The soil resistivity is taken as 20 times each footing resistance."),
        (line.bonded_wires().any(|wire| !line.is_overhead(wire)), "Underbuilt wires are bonded to the tower's top, not at their own height."),
        (!found.arrester_duties.is_empty(), "The arresters' energy and charge are for the simulated towers alone. More would share a stroke's tail, so these err high."),
        (strokes.any(|stroke| stroke.critical_ka.is_none()), never_flashes.as_str()),
    ]);
}

#[cfg(test)]
mod tests;
