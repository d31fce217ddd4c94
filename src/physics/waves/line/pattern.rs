//! A line whose arresters and downleads repeat, as a row of towers around a struck one.

use rayon::prelude::*;

use super::input::StruckLine;
use super::rates::{Criticals, Exposure, Rates, Trial};
use super::search::{Guess, LONGEST_WAIT_US, Target};
use crate::base::error::Result;
use crate::base::progress::Progress;
use crate::physics::line::{Line, circuit_numbers};
use crate::physics::waves::clamp::Chords;
use crate::physics::waves::elements::{ArresterModel, Footing, Waveshape};
use crate::physics::waves::row::{Model, Shape, Site};

/// One struck place: a tower of the pattern, a conductor, and a footing with its weight.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub tower: usize,
    pub conductor: usize,
    pub footing_ohm: f64,
    pub weight: f64,
}

/// How much is searched at each place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scope {
    Whole,
    /// Enough to see whether the rates have settled: strokes at the towers, at half the angles.
    Sample,
}

pub struct Pattern<'a> {
    pub study: &'a StruckLine,
    pub line: &'a Line,
    pub model: Model,
    /// Towers on each side of the struck one.
    pub side: usize,
    pub fineness: usize,
    /// With a downlead, and without.
    shapes: [Shape; 2],
    /// For each set.
    arresters: Vec<ArresterModel>,
    exposure: Exposure,
}

impl<'a> Pattern<'a> {
    /// `fineness` divides the step, and multiplies the time for which a stroke is followed.
    pub fn new(
        study: &'a StruckLine,
        line: &'a Line,
        side: usize,
        fineness: usize,
    ) -> Result<Self> {
        let subsequent_us =
            if study.subsequent_strokes { Waveshape::SUBSEQUENT.rise_us() } else { f64::INFINITY };
        let model =
            Model::new(line, study.leader, study.shape().rise_us().min(subsequent_us), fineness)?;
        let arresters = study.arresters.iter().map(|set| {
            ArresterModel::new(&set.curve_kv_ka, set.fittings, Chords::COARSE, model.step_us)
        });
        Ok(Self {
            study,
            line,
            side,
            fineness,
            shapes: [true, false].map(|is_grounded| Shape::new(&model, line, is_grounded)),
            arresters: arresters.collect(),
            exposure: Exposure::new(line, study.span_points),
            model,
        })
    }

    pub fn places(&self) -> Vec<Place> {
        let (footings, towers) = (self.line.distinct_footings_ohm(), self.study.pattern_towers);
        let at = |conductor: usize, tower: usize| {
            footings.iter().map(move |&(footing_ohm, weight)| Place {
                tower,
                conductor,
                footing_ohm,
                weight: weight / towers as f64,
            })
        };
        (0..self.model.conductors)
            .flat_map(|conductor| (0..towers).flat_map(move |tower| at(conductor, tower)))
            .collect()
    }

    /// The wires and the most struck phase, on the lowest and the highest footing.
    pub fn sample_places(&self) -> Vec<Place> {
        let (footings, strokes) =
            (self.line.distinct_footings_ohm(), &self.exposure.strokes_per_100km_yr);
        let most = strokes[1..].iter().copied().fold(0.0, f64::max);
        let is_end = |place: &Place| {
            [footings.first(), footings.last()]
                .into_iter()
                .flatten()
                .any(|end| end.0 == place.footing_ohm)
        };
        let matters = |place: &Place| place.conductor == 0 || strokes[place.conductor] > 0.3 * most;
        self.places().into_iter().filter(|place| is_end(place) && matters(place)).collect()
    }

    /// Gives `work` the row around a place.
    pub fn with_target<T>(&self, place: Place, work: impl FnOnce(&Target<'_>) -> T) -> T {
        let (study, count) = (self.study, self.study.pattern_towers);
        let footings = [Footing::new(
            place.footing_ohm,
            study.soil_ionisation != Some(false),
            self.line.soil_resistivity_ohm_m,
        )];
        let at = |tower: usize, phase: usize| {
            Some(
                &self.arresters
                    [study.arresters.iter().position(|set| set.stands_at(tower, phase))?],
            )
        };
        let arresters: Vec<Vec<_>> = (0..count)
            .map(|tower| (0..self.line.phases.len()).map(|phase| at(tower, phase)).collect())
            .collect();
        let site = |index: usize| {
            let tower = (place.tower + index + self.side * (count - 1)) % count;
            Site {
                shape: &self.shapes[usize::from(!study.is_grounded(tower))],
                footings: &footings,
                arresters: &arresters[tower],
                span_steps: self.model.steps_of_span(self.line.span_m),
            }
        };
        let sites: Vec<Site<'_>> = (0..=2 * self.side).map(site).collect();
        work(&Target {
            model: &self.model,
            line: self.line,
            sites: &sites,
            wait_us: LONGEST_WAIT_US * self.fineness as f64,
        })
    }

    pub fn trial(&self, place: Place) -> Trial<'static> {
        Trial {
            shape: self.study.shape(),
            conductor: place.conductor,
            position: self.side as f64,
            packs: 2,
            with_subsequent: self.study.subsequent_strokes,
            circuits: None,
        }
    }

    /// For each place, the critical currents at each point of the span ahead.
    pub fn search(
        &self,
        places: &[Place],
        guesses: &mut [[Guess; 2]],
        scope: Scope,
        progress: &Progress,
    ) -> Result<Vec<Vec<Criticals>>> {
        let circuits: Vec<usize> = circuit_numbers(self.line).collect();
        let is_multiple = circuits.iter().any(|circuit| *circuit != circuits[0]);
        let of_place = |(&place, guesses): (&Place, &mut [Guess; 2])| {
            let is_struck = self.exposure.strokes_per_100km_yr[place.conductor] > 0.0;
            let points =
                if scope == Scope::Whole && is_struck { self.study.span_points } else { 1 };
            let mut found: Vec<Criticals> = Vec::new();
            for point in 0..points {
                progress.advance(0)?;
                let trial = Trial {
                    position: self.side as f64 + point as f64 / points as f64,
                    packs: if scope == Scope::Whole { 2 } else { 1 },
                    circuits: (is_multiple && scope == Scope::Whole).then_some(&circuits),
                    ..self.trial(place)
                };
                let mirrored = found
                    .get(points - point)
                    .filter(|_| self.study.pattern_towers == 1)
                    .map(|twin| self.mirrored(twin));
                found.push(mirrored.unwrap_or_else(|| {
                    self.with_target(place, |target| trial.search(target, guesses))
                }));
            }
            progress.advance(1).map(|()| found)
        };
        places.par_iter().zip(guesses).map(of_place).collect()
    }

    /// Between like towers, a stroke is the mirror image of one as far from the other.
    fn mirrored(&self, twin: &Criticals) -> Criticals {
        let mut found = twin.clone();
        for critical in found.first.iter_mut().chain(&mut found.subsequent).flatten() {
            critical.tower = 2 * self.side + 1 - critical.tower;
        }
        found
    }

    pub fn rates(&self, places: &[Place], found: &[Vec<Criticals>]) -> Rates {
        let mut rates = Rates::default();
        for (place, points) in places.iter().zip(found) {
            for (point, criticals) in points.iter().enumerate() {
                let weight = place.weight / points.len() as f64;
                for (critical, rate) in
                    self.exposure.flashovers_per_100km_yr(place.conductor, criticals)
                {
                    *(if place.conductor == 0 {
                        &mut rates.backflash_per_100km_yr
                    } else {
                        &mut rates.shielding_failure_per_100km_yr
                    }) += weight * rate;
                    rates.total_per_100km_yr += weight * rate;
                    // A stroke within a span counts with its nearer tower.
                    let past = usize::from(2 * point > points.len());
                    let is_held = self.study.arresters.iter().any(|set| {
                        set.stands_at(
                            (place.tower + past) % self.study.pattern_towers,
                            critical.phase,
                        )
                    });
                    if is_held && critical.tower != self.side + past {
                        rates.moved_per_100km_yr += weight * rate;
                    }
                }
                for two_ka in &criticals.two_circuits_ka {
                    let rate =
                        two_ka.map_or(0.0, |ka| self.exposure.wire_flashovers_per_100km_yr(ka));
                    *rates.double_circuit_per_100km_yr.get_or_insert(0.0) +=
                        weight * rate / criticals.two_circuits_ka.len() as f64;
                }
            }
        }
        rates
    }
}

pub fn first_guesses(places: &[Place]) -> Vec<[Guess; 2]> {
    places.iter().map(|place| [Guess::for_conductor(place.conductor); 2]).collect()
}
