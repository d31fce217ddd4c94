//! Flashovers of a line with and without arresters, by simulation.

mod input;
mod leader;
mod model;
pub mod run;
mod search;

pub use input::{StruckLine, check};
pub use leader::Leader;
pub use model::Model;
use rayon::prelude::*;
use serde::Serialize;

use self::run::{Footing, State, Stroke, run};
use self::search::{Critical, SEARCHED_KA, critical};
use super::clamp::Clamp;
use super::lanes::{Pack, WIDTH};
use crate::base::error::Result;
use crate::base::notes::Notes;
use crate::base::progress::Progress;
use crate::physics::lightning::FirstStrokes;
use crate::physics::line::modern::Envelope;
use crate::physics::line::{Line, TOWER_SHARE, add_local_data_notes, circuit_numbers};

/// Points of the power-frequency cycle at which each stroke is tried.
const ANGLES: usize = 2 * WIDTH;
/// The stroke's current has ended by then.
const WHOLE_STROKE_US: f64 = 175.0;
const CHARTED_US: f64 = 8.0;

#[derive(Clone, Debug, Serialize)]
pub struct Performance {
    #[serde(flatten)]
    pub rates: Rates,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub without_arresters: Option<Rates>,
    /// The part of the flashovers that the arresters prevent.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gain_percent: Option<f64>,
    pub tower_strokes: Vec<CriticalStroke>,
    pub phase_strokes: Vec<CriticalStroke>,
    /// Of the most loaded arrester under each stated stroke.
    pub arrester_duties: Vec<Duty>,
    /// At the struck tower under the stated stroke, on the highest footing resistance: the time in
    /// µs, then the top's voltage and each insulator's.
    #[serde(skip)]
    pub waveforms: Vec<Vec<f64>>,
}

#[derive(Clone, Debug, Default, Serialize)]
pub struct Rates {
    pub backflash_per_100km_yr: f64,
    pub shielding_failure_per_100km_yr: f64,
    pub total_per_100km_yr: f64,
    /// The flashovers that an arrester at the struck tower only moves to another tower.
    pub moved_per_100km_yr: f64,
    /// Backflashes of two or more circuits at once.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub double_circuit_per_100km_yr: Option<f64>,
}

/// At the worst point of the cycle. The figures are null where no stroke flashes the line over.
#[derive(Clone, Debug, Serialize)]
pub struct CriticalStroke {
    pub footing_ohm: f64,
    /// Its number in the arresters' pattern.
    pub struck_tower: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub struck_phase: Option<usize>,
    pub critical_ka: Option<f64>,
    pub flashing_phase: Option<usize>,
    /// How many spans from the struck tower the flashover is.
    pub spans_away: Option<usize>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Duty {
    pub stroke_to: &'static str,
    pub stroke_ka: f64,
    pub current_ka: f64,
    pub energy_kj: f64,
}

/// One struck place: a tower of the pattern, a conductor, and a footing with its weight.
#[derive(Clone, Copy)]
struct Place {
    tower: usize,
    conductor: usize,
    footing_ohm: f64,
    weight: f64,
}

struct Simulation<'a> {
    study: &'a StruckLine,
    line: &'a Line,
    model: Model,
    /// For each set of arresters, one for each phase.
    clamps: Vec<Vec<Clamp>>,
    circuits: Vec<usize>,
}

/// For a checked study and its line.
pub fn performance(
    study: &StruckLine,
    line: &Line,
    progress: &Progress,
    notes: &mut Notes,
) -> Result<Performance> {
    let model = Model::new(line, study.leader)?;
    let clamps = study
        .arresters
        .iter()
        .map(|set| {
            (0..model.phases())
                .map(|phase| Clamp::new(&set.curve_kv_ka, model.source_ohm(phase)))
                .collect()
        })
        .collect();
    let simulation =
        Simulation { study, line, model, clamps, circuits: circuit_numbers(line).collect() };
    let is_protected = !study.arresters.is_empty();
    let (places, bare_places) =
        (simulation.places(study.pattern_towers), simulation.places(usize::from(is_protected)));
    progress.start(places.len() + bare_places.len());
    let (rates, strokes) = simulation.rates(&places, true, progress)?;
    let without_arresters = is_protected
        .then(|| simulation.rates(&bare_places, false, progress))
        .transpose()?
        .map(|(rates, _)| rates);
    let (phase_strokes, tower_strokes): (Vec<_>, Vec<_>) =
        strokes.into_iter().partition(|stroke| stroke.struck_phase.is_some());
    let duties = [("tower", study.tower_stroke_ka), ("phase", study.phase_stroke_ka)]
        .into_iter()
        .filter(|_| is_protected);
    let never_flashes = format!(
        "A critical current is null where no stroke up to {} kA flashes the line over.",
        SEARCHED_KA.1
    );
    add_local_data_notes(line, notes);
    notes.on_source("The leader's constants are second-hand; with their defaults a 3 m gap follows IEEE 1243's volt-time curve within 5 % from 2 to 10 µs. No published line checks this study as a whole.");
    notes.add_where([
        (true, "Strokes have a linear front and fall to half in 77.5 µs. As in FLASH, 60 % of the flashes to the wires count as strokes to a tower. Subsequent strokes are not counted."),
        (study.soil_ionisation && line.soil_resistivity_ohm_m.is_none(), "The soil resistivity is taken as 20 times each footing resistance."),
        (line.bonded_wires().any(|wire| !line.is_overhead(wire)), "Underbuilt wires are bonded to the tower's top, not at their own height."),
        (tower_strokes.iter().chain(&phase_strokes).any(|stroke| stroke.critical_ka.is_none()), never_flashes.as_str()),
    ]);
    Ok(Performance {
        gain_percent: without_arresters
            .as_ref()
            .filter(|bare| bare.total_per_100km_yr > 0.0)
            .map(|bare| 100.0 * (1.0 - rates.total_per_100km_yr / bare.total_per_100km_yr)),
        arrester_duties: duties
            .map(|(stroke_to, stroke_ka)| simulation.duty(&places, stroke_to, stroke_ka))
            .collect(),
        waveforms: simulation.waveforms(&places),
        rates,
        without_arresters,
        tower_strokes,
        phase_strokes,
    })
}

impl Simulation<'_> {
    fn places(&self, towers: usize) -> Vec<Place> {
        let footings = self.line.distinct_footings_ohm();
        let at = |conductor: usize, tower: usize| {
            footings.iter().map(move |&(footing_ohm, weight)| Place {
                tower,
                conductor,
                footing_ohm,
                weight: weight / towers as f64,
            })
        };
        (0..=self.model.phases())
            .flat_map(|conductor| (0..towers).flat_map(move |tower| at(conductor, tower)))
            .collect()
    }

    /// The arresters of the towers around a struck one.
    fn arresters(&self, struck: usize, protected: bool) -> Vec<Vec<Option<&Clamp>>> {
        let (side, pattern) = (self.study.towers_each_side, self.study.pattern_towers);
        let at = |tower: usize, phase: usize| {
            let set = self
                .study
                .arresters
                .iter()
                .position(|set| protected && set.stands_at(tower, phase));
            set.map(|set| &self.clamps[set][phase])
        };
        (0..=2 * side)
            .map(|index| {
                (0..self.model.phases())
                    .map(|phase| at((struck + index + side * (pattern - 1)) % pattern, phase))
                    .collect()
            })
            .collect()
    }

    /// A negative stroke at each point of the cycle.
    fn strokes(&self, place: Place, peak_ka: f64) -> Vec<Stroke> {
        let stroke = |index: usize| Stroke {
            peak_ka,
            front_us: self.study.front_us,
            conductor: place.conductor,
            position: self.study.towers_each_side as f64,
            operating_kv: self
                .line
                .phases
                .iter()
                .map(|phase| -phase.operating_kv(360.0 * (index as f64 + 0.5) / ANGLES as f64))
                .collect(),
            footing: Footing::new(
                place.footing_ohm,
                self.study.soil_ionisation,
                self.line.soil_resistivity_ohm_m,
            ),
            gantry_ohm: None,
        };
        (0..ANGLES).map(stroke).collect()
    }

    /// The time for which a second circuit has stood flashed over.
    fn two_circuits(&self, state: &State<'_>) -> Pack {
        let firsts = self
            .circuits
            .iter()
            .enumerate()
            .filter(|(phase, circuit)| !self.circuits[..*phase].contains(circuit));
        let each = firsts
            .map(|(_, &circuit)| state.flashed_steps(|phase| self.circuits[phase] == circuit));
        each.fold((Pack::ZERO, Pack::ZERO), |(first, second), steps| {
            (first.max(steps), second.max(first.min(steps)))
        })
        .1
    }

    fn rates(
        &self,
        places: &[Place],
        protected: bool,
        progress: &Progress,
    ) -> Result<(Rates, Vec<CriticalStroke>)> {
        let is_multiple = self.circuits.iter().any(|circuit| *circuit != self.circuits[0]);
        let searched = places.par_iter().map(|&place| {
            let (arresters, strokes) =
                (self.arresters(place.tower, protected), self.strokes(place, 0.0));
            let search = |failed: &dyn Fn(&State<'_>) -> Pack| {
                strokes
                    .chunks(WIDTH)
                    .flat_map(|batch| critical(&self.model, &arresters, batch, failed))
                    .flatten()
                    .collect::<Vec<Critical>>()
            };
            let any = search(&|state| state.flashed_steps(|_| true));
            let double = if is_multiple && place.conductor == 0 {
                search(&|state| self.two_circuits(state))
            } else {
                Vec::new()
            };
            progress.advance(1).map(|()| (any, double))
        });
        let searched = searched.collect::<Result<Vec<_>>>()?;
        let (envelope, to_towers) =
            (Envelope::of(self.line), TOWER_SHARE * self.line.wire_flashes_per_100km_yr());
        let first_strokes = self.line.first_strokes_or(FirstStrokes::APPROXIMATE);
        let (mut rates, mut strokes, mut double_circuit) = (Rates::default(), Vec::new(), 0.0);
        for (place, (any, double)) in places.iter().zip(&searched) {
            let rate = |critical: &Critical| {
                place.weight / ANGLES as f64
                    * match place.conductor.checked_sub(1) {
                        None => to_towers * first_strokes.exceeds(critical.current_ka),
                        Some(phase) => {
                            envelope.strokes_per_100km_yr(phase, critical.current_ka, f64::INFINITY)
                        }
                    }
            };
            let spans_away =
                |critical: &Critical| critical.tower.abs_diff(self.study.towers_each_side);
            for (critical, rate) in any.iter().map(|critical| (critical, rate(critical))) {
                *(if place.conductor == 0 {
                    &mut rates.backflash_per_100km_yr
                } else {
                    &mut rates.shielding_failure_per_100km_yr
                }) += rate;
                rates.total_per_100km_yr += rate;
                let is_held_there = protected
                    && self
                        .study
                        .arresters
                        .iter()
                        .any(|set| set.stands_at(place.tower, critical.phase));
                rates.moved_per_100km_yr +=
                    if is_held_there && spans_away(critical) > 0 { rate } else { 0.0 };
            }
            double_circuit += double.iter().map(rate).sum::<f64>();
            let least = any.iter().min_by(|a, b| a.current_ka.total_cmp(&b.current_ka));
            strokes.push(CriticalStroke {
                footing_ohm: place.footing_ohm,
                struck_tower: place.tower + 1,
                struck_phase: Some(place.conductor).filter(|&phase| phase > 0),
                critical_ka: least.map(|critical| critical.current_ka),
                flashing_phase: least.map(|critical| critical.phase + 1),
                spans_away: least.map(spans_away),
            });
        }
        Ok((
            Rates { double_circuit_per_100km_yr: is_multiple.then_some(double_circuit), ..rates },
            strokes,
        ))
    }

    /// A tower's arresters work hardest on the highest footing resistance, a phase's on the lowest.
    fn duty(&self, places: &[Place], stroke_to: &'static str, stroke_ka: f64) -> Duty {
        let (lowest_ohm, highest_ohm) =
            crate::base::math::extent(places.iter().map(|place| place.footing_ohm))
                .unwrap_or_default();
        let worst = places.par_iter().filter(|place| match place.conductor {
            0 => stroke_to == "tower" && place.footing_ohm == highest_ohm,
            _ => stroke_to == "phase" && place.footing_ohm == lowest_ohm,
        });
        let loads = worst.map(|&place| {
            let strokes: Vec<Stroke> =
                self.strokes(place, stroke_ka).into_iter().step_by(ANGLES / WIDTH).collect();
            let state =
                run(&self.model, &self.arresters(place.tower, true), &strokes, |step, _| {
                    (step as f64) * self.model.step_us < WHOLE_STROKE_US
                });
            let most = |load: fn(&run::Insulator<'_>) -> Pack| {
                state
                    .towers
                    .iter()
                    .flat_map(|tower| &tower.insulators)
                    .flat_map(|insulator| load(insulator).0)
                    .fold(0.0, f64::max)
            };
            (most(|insulator| insulator.peak_ka), most(|insulator| insulator.energy_j) / 1000.0)
        });
        let (current_ka, energy_kj) =
            loads.reduce(|| (0.0, 0.0), |a, b| (a.0.max(b.0), a.1.max(b.1)));
        Duty { stroke_to, stroke_ka, current_ka, energy_kj }
    }

    fn waveforms(&self, places: &[Place]) -> Vec<Vec<f64>> {
        let towers = places.iter().filter(|place| place.conductor == 0 && place.tower == 0);
        let Some(&place) = towers.max_by(|a, b| a.footing_ohm.total_cmp(&b.footing_ohm)) else {
            return Vec::new();
        };
        let mut rows = Vec::new();
        run(
            &self.model,
            &self.arresters(0, true),
            &self.strokes(place, self.study.tower_stroke_ka)[..1],
            |step, state| {
                let (time_us, tower) =
                    (step as f64 * self.model.step_us, &state.towers[self.study.towers_each_side]);
                rows.push(
                    [time_us, tower.voltages_kv[0].0[0]]
                        .into_iter()
                        .chain(tower.insulators.iter().map(|insulator| insulator.voltage_kv.0[0]))
                        .collect(),
                );
                time_us < self.study.front_us + CHARTED_US
            },
        );
        rows
    }
}

#[cfg(test)]
mod tests;
