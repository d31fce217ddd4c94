//! The risk that lightning damages a station, from many simulated strokes (Bergin and de Metz
//! Noblat).

mod boundary;
mod cases;
mod failure;
mod input;
mod simulate;
mod tally;

pub use cases::LARGEST_STROKE_KA;
pub use input::{Method, Risk, check};
use serde::Serialize;
pub use tally::CrestMap;

use self::boundary::Boundary;
use self::cases::{Case, Cases, USUAL_FRONT_US};
use self::failure::Strength;
use self::input::{CurrentLaw, MOST_CASES, Placement};
use self::simulate::{Simulator, Station};
use self::tally::Tally;
use crate::base::error::{Error, Result};
use crate::base::notes::{Notes, Weight};
use crate::base::progress::Progress;
use crate::base::words::{short, significant};
use crate::physics::line::modern::Envelope;
use crate::physics::line::{Line, add_local_data_notes};
use crate::physics::waves::corona;

/// Cases are simulated this many at a time, and then added up in their order: memory stays
/// bounded, and the sums are the same on any number of threads.
const ROUND: usize = 4096;
/// The same for the cells of `boundary`, which works on whole columns.
const ROUND_CELLS: usize = 120_000;
/// The normal deviate of a 95 % interval.
const CONFIDENCE_Z: f64 = 1.959_964;

#[derive(Clone, Debug, Serialize)]
pub struct Assessment {
    /// Of the first placement.
    #[serde(flatten)]
    pub first: Outcome,
    /// To the shield wires within the studied length.
    pub strokes_per_yr: f64,
    pub placements: Vec<NamedOutcome>,
}

#[derive(Clone, Debug, Serialize)]
pub struct NamedOutcome {
    pub name: String,
    #[serde(flatten)]
    pub outcome: Outcome,
}

#[derive(Clone, Debug, Serialize)]
pub struct Outcome {
    /// Between failures of anything. Null where no case fails.
    pub return_time_yr: Option<f64>,
    /// For `random`, at 95 %.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub return_time_interval_yr: Option<Interval>,
    pub service_life_risk_percent: f64,
    pub cases: usize,
    pub simulations: usize,
    pub significant_cases: usize,
    /// Over the simulations, so `boundary` can pass 100.
    pub significant_percent: f64,
    pub equipment: Vec<EquipmentRisk>,
    #[serde(skip)]
    pub map: CrestMap,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Interval {
    pub low: Option<f64>,
    pub high: Option<f64>,
}

#[derive(Clone, Debug, Serialize)]
pub struct EquipmentRisk {
    pub name: String,
    pub return_time_yr: Option<f64>,
    pub service_life_risk_percent: f64,
}

impl Risk {
    /// Writes in what stands for absent inputs.
    pub fn fill_in(&mut self) {
        if self.strokes.steepness_ka_per_us.is_none() {
            self.strokes.front_us.get_or_insert(USUAL_FRONT_US);
        }
        self.corona_onset_kv = self.corona_onset_kv.or(self.line.as_ref().map(corona::onset_kv));
    }
}

/// For a checked study that has been filled in, and its line.
pub fn assess(
    study: &Risk,
    line: &Line,
    progress: &Progress,
    notes: &mut Notes,
) -> Result<Assessment> {
    let cases = Cases::new(study, line);
    let count = if study.method == Method::Random {
        study.cases
    } else {
        cases.columns().saturating_mul(cases.currents())
    };
    if count as f64 > MOST_CASES {
        return Err(Error::at(
            "grid",
            format!(
                "has {count} cells, with the steepnesses, angles and footings that vary; the limit is {MOST_CASES}"
            ),
        ));
    }
    let as_built = [Placement { name: "as given".to_owned(), nodes: Vec::new() }];
    let placements = if study.placements.is_empty() { &as_built[..] } else { &study.placements };
    let simulator = Simulator::new(study, line, study.corona_onset_kv.unwrap_or_default())?;
    let stations = placements
        .iter()
        .map(|placement| simulator.station(&placement.nodes))
        .collect::<Result<Vec<Station>>>()?;
    let strengths: Vec<Strength> = study.equipment.iter().map(Strength::of).collect();
    let mut tallies = vec![
        Tally::new(
            &strengths,
            1000.0 * study.length_km,
            study.grid.distances,
            cases.currents()
        );
        stations.len()
    ];
    match study.method {
        Method::Random => simulate_all(
            count,
            |number| cases.drawn(number),
            &simulator,
            &stations,
            &mut tallies,
            progress,
        )?,
        Method::Systematic => simulate_all(
            count,
            |cell| cases.cell(cell / cases.currents(), cell % cases.currents()),
            &simulator,
            &stations,
            &mut tallies,
            progress,
        )?,
        Method::Boundary => {
            let (boundary, round, inner) = (
                Boundary { cases: &cases, strengths: &strengths, delta: study.delta },
                ROUND_CELLS / cases.currents(),
                progress.inner(),
            );
            progress.start(cases.columns() * stations.len());
            for (station, tally) in stations.chunks(1).zip(&mut tallies) {
                for columns in (0..cases.columns())
                    .step_by(round)
                    .map(|start| start..cases.columns().min(start + round))
                {
                    boundary.cover(columns.clone(), tally, |cases| {
                        simulator.crests_kv(cases, station, &inner)
                    })?;
                    progress.advance(columns.len())?;
                }
            }
        }
    }
    add_notes(study, line, placements, &tallies, notes);
    let strokes_per_yr = line.wire_flashes_per_100km_yr() * study.length_km / 100.0;
    let named = placements.iter().zip(tallies).map(|(placement, tally)| NamedOutcome {
        name: placement.name.clone(),
        outcome: outcome(study, tally, count, strokes_per_yr),
    });
    let placements: Vec<NamedOutcome> = named.collect();
    about_shielding_failures(study, line, &placements, notes);
    Ok(Assessment { first: placements[0].outcome.clone(), strokes_per_yr, placements })
}

/// The line's part of each case serves every placement.
fn simulate_all(
    count: usize,
    case: impl Fn(usize) -> Case,
    simulator: &Simulator<'_>,
    stations: &[Station],
    tallies: &mut [Tally],
    progress: &Progress,
) -> Result<()> {
    progress.start(count);
    for start in (0..count).step_by(ROUND) {
        let mut cases: Vec<Case> = (start..count.min(start + ROUND)).map(&case).collect();
        // Like strokes end their runs together, and side by side none waits for another.
        cases.sort_by(|a, b| a.current_ka.total_cmp(&b.current_ka));
        let crests_kv = simulator.crests_kv(&cases, stations, progress)?;
        for (case, crests_kv) in cases.iter().zip(crests_kv.chunks(crests_kv.len() / cases.len())) {
            for (tally, crests_kv) in
                tallies.iter_mut().zip(crests_kv.chunks(crests_kv.len() / stations.len()))
            {
                tally.add(case, crests_kv);
                tally.simulations += 1;
            }
        }
    }
    Ok(())
}

/// Their eq. 3, 7 and 9.
fn outcome(study: &Risk, tally: Tally, cases: usize, strokes_per_yr: f64) -> Outcome {
    let return_time_yr = |chance: f64| {
        Some(1.0 / (strokes_per_yr * chance)).filter(|years| years.is_finite() && *years > 0.0)
    };
    let risk_percent =
        |chance: f64| 0.0 - 100.0 * (-study.service_life_yr * strokes_per_yr * chance).exp_m1();
    let (least, most) = wilson_interval(tally.chance, cases as f64);
    let each = study.equipment.iter().zip(&tally.equipment_chances);
    Outcome {
        return_time_yr: return_time_yr(tally.chance),
        return_time_interval_yr: (study.method == Method::Random)
            .then(|| Interval { low: return_time_yr(most), high: return_time_yr(least) }),
        service_life_risk_percent: risk_percent(tally.chance),
        cases,
        simulations: tally.simulations,
        significant_cases: tally.significant,
        significant_percent: 100.0 * tally.significant as f64 / tally.simulations as f64,
        equipment: each
            .map(|(item, &chance)| EquipmentRisk {
                name: item.name.clone(),
                return_time_yr: return_time_yr(chance),
                service_life_risk_percent: risk_percent(chance),
            })
            .collect(),
        map: tally.map,
    }
}

/// Wilson's interval of a proportion. It holds for few failures, and for a mean of chances it is
/// on the safe side.
fn wilson_interval(chance: f64, cases: f64) -> (f64, f64) {
    let pull = CONFIDENCE_Z.powi(2) / cases;
    let (middle, half) = (
        chance + pull / 2.0,
        (pull * chance * (1.0 - chance).max(0.0) + pull.powi(2) / 4.0).sqrt(),
    );
    (
        if chance > 0.0 { (middle - half) / (1.0 + pull) } else { 0.0 },
        (middle + half) / (1.0 + pull),
    )
}

/// Strokes to the phases are not simulated, so only their number can show that they do not matter.
fn about_shielding_failures(
    study: &Risk,
    line: &Line,
    placements: &[NamedOutcome],
    notes: &mut Notes,
) {
    let envelope = Envelope::of(line);
    let to_phases = (0..line.phases.len())
        .map(|phase| envelope.strokes_per_100km_yr(phase, 0.0, f64::INFINITY));
    let apart_yr = 100.0 / (study.length_km * to_phases.sum::<f64>());
    let may_govern =
        |one: &NamedOutcome| one.outcome.return_time_yr.is_none_or(|years| apart_yr < years);
    if apart_yr.is_finite() && placements.iter().any(may_govern) {
        let years = significant(apart_yr, 2);
        notes.warn(format!("Shielding failures are left out, and may govern: a flash ends on a phase within length_km once in {years} years, which is more often than a return time here."));
    }
}

fn add_notes(
    study: &Risk,
    line: &Line,
    placements: &[Placement],
    tallies: &[Tally],
    notes: &mut Notes,
) {
    let (is_bergin, is_local) =
        (study.strokes.current_law == CurrentLaw::Bergin, line.stroke_law.is_some());
    if is_bergin && is_local {
        notes.warn("strokes.current_law = \"bergin\" has no effect: the line's stroke_law replaces it. Take one of them away.");
    }
    add_local_data_notes(line, notes);
    notes.add_where_as(Weight::OnSource, [
        (true, "No published station checks this study as a whole. The leader's constants are second-hand. Corona is a delay that gives the steepness of IEEE 1313.2 eq. 34 above its onset."),
        (study.equipment.iter().any(|item| item.recovers), "Erratum: the paper's eq. 1 raises 0.5 to its power; it prints a product. The BIL is taken as the 10 % point of that law."),
        (is_bergin && !is_local, "Erratum: the paper's spread of the current, printed as 2.5 kA, is taken as a geometric deviation of 2.5."),
    ]);
    notes.add_where([
        (true, "Only first strokes to the shield wires are simulated, as in the paper: no shielding failures. The station is one phase, the most stressed."),
        (study.strokes.steepness_ka_per_us.is_some() || study.strokes.steepness_deviation > 1.0, "Fronts are held within 0.1 to 15 µs."),
        (study.method == Method::Boundary, "boundary interpolates between its simulated cells, in the map too, and can miss a narrow island of failure. Check a final figure by systematic."),
        (tallies.iter().flat_map(|tally| &tally.equipment_chances).any(|&chance| chance == 0.0), "A return time is null where none of the cases makes that equipment fail."),
    ]);
    for (placement, tally) in placements.iter().zip(tallies) {
        if tally.far_end_chance > 0.01 * tally.chance {
            let share = short(100.0 * tally.far_end_chance / tally.chance);
            notes.warn(format!("Arresters \"{}\": {share} % of the risk comes from the last tenth of length_km, so strokes beyond it matter too: the return time is too long.", placement.name));
        }
        if study.method == Method::Random && tally.significant < 30 {
            notes.warn(format!("Arresters \"{}\": only {} cases can fail, so the return time is rough; draw more, or use boundary.", placement.name, tally.significant));
        }
    }
}

#[cfg(test)]
mod tests;
