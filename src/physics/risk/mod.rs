//! The risk that lightning damages a station, from many simulated strokes (Bergin and de Metz
//! Noblat).

mod cases;
mod caveats;
mod columns;
mod failure;
mod grid;
mod input;
pub mod map;
mod outcome;
mod random;
mod simulate;
mod survey;

use self::cases::{Axis, Case, Laws, Place};
use self::columns::Bench;
use self::failure::{Bounded, Failures, Strength};
use self::grid::{Cells, Count};
use self::input::{MOST_CASES, Method, Probe, USUAL_FRONT_US};
pub use self::input::{Placement, Risk, check};
use self::map::CrestMap;
pub use self::outcome::{Assessment, Interval, NamedOutcome};
use self::outcome::{Convergence, EquipmentRisk, Outcome, ProbeCrest, ProbeCrests};
use self::simulate::Simulator;
use self::survey::{CURRENT_STEPS, NEGLIGIBLE_PER_YR, Survey, Zone};
use crate::base::error::Result;
use crate::base::notes::Notes;
use crate::base::progress::Progress;
use crate::physics::line::Line;
use crate::physics::waves::corona;

/// The part of the wanted precision that the simulation's own steps may take. The sampling has what
/// they leave, and no less than this.
const SIMULATION_PART: f64 = 0.4;
const SAMPLING_PART: f64 = 0.3;
const FINEST: usize = 2;
/// What interpolation between simulated currents may add.
const INTERPOLATION_ERROR: f64 = 0.015;
/// Strokes beyond the length that add more than this part make the return time a bound.
const MUCH_BEYOND: f64 = 0.05;
/// Fewer failures among the drawn cases say little of their own spread.
const FEWEST_FAILURES: usize = 30;

impl Risk {
    /// Writes in what stands for absent inputs.
    pub fn fill_in(&mut self) {
        if self.strokes.steepness_ka_per_us.is_none() {
            self.strokes.front_us.get_or_insert(USUAL_FRONT_US);
        }
        self.corona_onset_kv = self.corona_onset_kv.or(self.line.as_ref().map(corona::onset_kv));
    }
}

/// What all placements share.
struct Assessor<'a> {
    line: &'a Line,
    laws: Laws<'a>,
    wire_axis: Axis,
    strengths: Vec<Strength>,
    at_rest: Failures,
    progress: &'a Progress,
}

/// For a checked study that has been filled in, and its line.
pub fn assess(
    study: &Risk,
    line: &Line,
    progress: &Progress,
    notes: &mut Notes,
) -> Result<Assessment> {
    let laws = Laws::new(study, line);
    if study.uses_grid() {
        // Refused before any work, as far as the length is known.
        Cells::new(&laws, 1000.0 * study.length_km.unwrap_or(1.0))?;
    }
    let strengths: Vec<Strength> = study.equipment.iter().map(Strength::of).collect();
    let operating_kv = line.phases.iter().map(|phase| phase.crest_kv()).fold(0.0, f64::max);
    let at_rest = Failures::of(&vec![operating_kv / 2.0; strengths.len()], &strengths);
    let assessor = Assessor {
        line,
        wire_axis: laws.wire_axis(CURRENT_STEPS),
        laws,
        strengths,
        at_rest,
        progress,
    };
    let as_built = [Placement { name: "as given".to_owned(), nodes: Vec::new() }];
    let placements = if study.placements.is_empty() { &as_built[..] } else { &study.placements };
    let probes = assessor.probes(&placements[0])?;
    let named = |placement: &Placement| {
        let mut own = Notes::default();
        let outcome = assessor.outcome(placement, &mut own)?;
        match study.placements.is_empty() {
            true => notes.extend(&own),
            false => notes.add_about(&format!("Placement \"{}\"", placement.name), &own),
        }
        Ok(NamedOutcome { name: placement.name.clone(), outcome })
    };
    let placements: Vec<NamedOutcome> = placements.iter().map(named).collect::<Result<_>>()?;
    caveats::about_study(study, line, &placements, notes);
    let first = placements[0].outcome.clone();
    Ok(Assessment {
        strokes_per_yr: 1000.0 * first.length_km * assessor.laws.wire_strokes_per_m_yr,
        first,
        placements,
        probes,
    })
}

impl Assessor<'_> {
    fn bench<'a>(&'a self, simulator: &'a Simulator<'a>) -> Bench<'a> {
        Bench {
            laws: &self.laws,
            simulator,
            strengths: &self.strengths,
            at_rest: &self.at_rest,
            progress: self.progress,
        }
    }

    fn simulator(&self, placement: &Placement, fineness: usize) -> Result<Simulator<'_>> {
        Simulator::new(self.laws.study, self.line, &placement.nodes, fineness)
    }

    fn probes(&self, placement: &Placement) -> Result<Vec<ProbeCrests>> {
        let (study, simulator) = (self.laws.study, self.simulator(placement, 2 * FINEST)?);
        let of_probe = |probe: &Probe| {
            let place = Place {
                conductor: probe.phase.unwrap_or_default(),
                distance_m: probe.distance_m,
                angle_deg: probe.angle_deg.or(study.strokes.angle_deg).unwrap_or(90.0),
                footing_ohm: self.line.footing_ohm[0],
                steepness: Some(0.0),
            };
            let shape = study
                .strokes
                .shape(probe.front_us.or(study.strokes.front_us).unwrap_or(USUAL_FRONT_US));
            let crests_kv = simulator
                .crests_kv(&[Case { current_ka: probe.current_ka, shape, place }], self.progress)?
                .concat();
            let each = study
                .equipment
                .iter()
                .zip(crests_kv)
                .map(|(item, crest_kv)| ProbeCrest { name: item.name.clone(), crest_kv });
            Ok(ProbeCrests { equipment: each.collect() })
        };
        study.probes.iter().map(of_probe).collect()
    }

    /// Surveys the line, with finer steps where they matter, and then applies the study's method.
    fn outcome(&self, placement: &Placement, notes: &mut Notes) -> Result<Outcome> {
        let study = self.laws.study;
        let precision = study.precision_percent / 100.0;
        let mut fineness = 1;
        loop {
            let (simulator, finer) =
                (self.simulator(placement, fineness)?, self.simulator(placement, 2 * fineness)?);
            let bench = self.bench(&simulator);
            let mut survey = Survey::begin(bench, &self.wire_axis)?;
            survey.settle(2.0 * precision)?;
            let change = survey.change_on(&self.bench(&finer))?.abs();
            let matters = survey.estimate(|_| true).per_yr.any() * (1.0 + change)
                > NEGLIGIBLE_PER_YR
                || change > 1.0;
            if change <= SIMULATION_PART * precision || fineness == FINEST || !matters {
                let left_out = Some(survey.outer_share())
                    .filter(|&share| study.length_km.is_none() && share <= MUCH_BEYOND);
                let left =
                    (precision - change - INTERPOLATION_ERROR - left_out.unwrap_or_default())
                        / (1.0 + precision);
                survey.settle(left.max(SAMPLING_PART * precision))?;
                return self.by_method(&bench, survey, change, notes);
            }
            fineness *= 2;
        }
    }

    fn by_method(
        &self,
        bench: &Bench<'_>,
        mut survey: Survey<'_>,
        change: f64,
        notes: &mut Notes,
    ) -> Result<Outcome> {
        let study = self.laws.study;
        let length_share =
            if study.length_km.is_some() { survey.share_beyond()? } else { survey.outer_share() };
        let at_most = length_share > MUCH_BEYOND;
        let left_out = if at_most || study.length_km.is_some() { 0.0 } else { length_share };
        let bias = change + INTERPOLATION_ERROR + left_out;
        let (count, to_wires, map) = self.to_wires(bench, &survey, bias, notes)?;
        let (whole, to_phases) =
            (survey.estimate(|_| true), survey.estimate(|zone| zone.is_to_phases).bounded(bias));
        let total = if study.method == Method::Boundary && !study.uses_grid() {
            whole.bounded(bias)
        } else {
            to_wires.plus(&to_phases)
        };
        let (return_time_yr, return_time_interval_yr) = total.return_time_yr(0);
        let (backflash_return_time_yr, backflash_return_time_interval_yr) =
            to_wires.return_time_yr(0);
        let (shielding_failure_return_time_yr, shielding_failure_return_time_interval_yr) =
            to_phases.return_time_yr(0);
        let of_item = |(item, index): (&input::Equipment, usize)| {
            let (return_time_yr, return_time_interval_yr) = total.return_time_yr(index);
            let service_life_risk_percent = total.risk_percent(index, study.service_life_yr);
            EquipmentRisk {
                name: item.name.clone(),
                return_time_yr,
                return_time_interval_yr,
                service_life_risk_percent,
            }
        };
        let outcome = Outcome {
            return_time_yr,
            return_time_interval_yr,
            at_most,
            backflash_return_time_yr,
            backflash_return_time_interval_yr,
            shielding_failure_return_time_yr,
            shielding_failure_return_time_interval_yr,
            service_life_risk_percent: total.risk_percent(0, study.service_life_yr),
            length_km: survey.length_m() / 1000.0,
            convergence: Convergence {
                sampling_percent: 100.0 * whole.error_squared.any().sqrt()
                    / whole.per_yr.any().max(f64::MIN_POSITIVE),
                simulation_percent: 100.0 * change,
                length_percent: 100.0 * length_share,
            },
            cases: count.cases,
            simulations: count.simulations,
            significant_cases: count.significant_cases,
            significant_percent: 100.0 * count.significant_cases as f64 / count.simulations as f64,
            equipment: study.equipment.iter().zip(1..).map(of_item).collect(),
            map,
        };
        caveats::about_placement(study, &outcome, notes);
        Ok(outcome)
    }

    /// The strokes to the wires, by the study's method. A grid has no error of its own to tell, so
    /// its interval reaches from its figure over the survey's.
    fn to_wires(
        &self,
        bench: &Bench<'_>,
        survey: &Survey<'_>,
        bias: f64,
        notes: &mut Notes,
    ) -> Result<(Count, Bounded, CrestMap)> {
        let (study, surveyed) =
            (self.laws.study, survey.estimate(|zone| !zone.is_to_phases).bounded(bias));
        if study.method == Method::Random {
            let (count, drawn) = random::draw(bench, &survey.zones)?;
            let is_rough = count.significant_cases < FEWEST_FAILURES && surveyed.per_yr.any() > 0.0;
            if is_rough {
                notes.warn(format!("Only {} of the drawn cases can fail, so the return time is rough; draw more, or use boundary.", count.significant_cases));
            }
            let drawn = drawn.bounded(bias - INTERPOLATION_ERROR);
            return Ok((
                count,
                if is_rough { drawn.reaching_over(&surveyed) } else { drawn },
                survey.map.clone(),
            ));
        }
        if !study.uses_grid() {
            let sum = |of: fn(&Zone) -> usize| {
                survey.zones.iter().filter(|zone| !zone.is_to_phases).map(of).sum::<usize>()
            };
            let (cases, simulations) =
                (CURRENT_STEPS * sum(Zone::columns), sum(|zone| zone.simulations));
            let count = Count {
                per_yr: surveyed.per_yr.clone(),
                cases,
                simulations,
                significant_cases: sum(|zone| zone.significant_cells),
            };
            return Ok((count, surveyed, survey.map.clone()));
        }
        let mut cells = Cells::new(&self.laws, survey.length_m())?;
        let most_distances = 4 * cells.distances;
        loop {
            let (count, map) = cells.cover(bench, surveyed.per_yr.any())?;
            let agrees = surveyed.holds(count.per_yr.any())
                || surveyed.most_per_yr.any().max(count.per_yr.any()) < NEGLIGIBLE_PER_YR;
            let can_refine = study.grid.distances.is_none()
                && cells.distances < most_distances
                && 2 * cells.count() <= MOST_CASES;
            if agrees || !can_refine {
                caveats::about_grid(
                    &self.laws,
                    cells,
                    (!agrees).then_some([count.per_yr.any(), surveyed.per_yr.any()]),
                    notes,
                );
                let bounded = Bounded::around(&count.per_yr, bias).reaching_over(&surveyed);
                return Ok((count, bounded, map));
            }
            cells.distances *= 2;
        }
    }
}

#[cfg(test)]
mod tests;
