//! Strikes a tower among its real neighbours, by the model of the line arresters' study.

use std::ops::RangeInclusive;

use super::chain::Choice;
use super::remedy::{Make, Remedy};
use crate::base::error::Result;
use crate::physics::line::Line;
use crate::physics::line::route::flashovers_per_yr;
use crate::physics::waves::clamp::Chords;
use crate::physics::waves::elements::{ArresterModel, Footing, Leader, Waveshape};
use crate::physics::waves::line::rates::{Exposure, Trial, least};
use crate::physics::waves::line::search::{Guess, LONGEST_WAIT_US, Target};
use crate::physics::waves::row::{Model, Shape, Site};

/// Arresters move the least flashover up to three spans on, so a row reaches this far past them,
/// and past the struck tower; but no farther than the second from that.
const TOWERS_PAST: usize = 4;
const FARTHEST: usize = 10;
/// Strokes fall on the quarters of a span. These are the places of a tower's half of one, with
/// their parts of that half.
const HALF_SPAN: [(f64, f64); 3] = [(0.0, 0.25), (0.25, 0.5), (0.5, 0.25)];
const ROUGH_HALF_SPAN: [(f64, f64); 2] = [(0.0, 0.0), (0.25, 1.0)];
/// A phase that takes less than this part of the wires' strokes is struck at the tower alone.
const SHIELDED: f64 = 0.05;
const SPAN_POINTS: usize = 4;

/// A tower as it stands.
#[derive(Clone, Debug)]
pub struct Tower {
    /// The line as it is here.
    pub line: Line,
    /// The length of line that it stands for.
    pub length_m: f64,
    /// To the next tower; 0 where the line ends.
    pub ahead_m: f64,
    /// Those with arresters, counted from 0.
    pub protected_phases: Vec<usize>,
}

/// Where the searches at each of a tower's places ended, for those of a like choice to start from.
pub type Starts = Vec<[Guess; 2]>;

#[derive(Debug)]
pub enum Care<'a> {
    Full,
    /// Fewer strokes, for comparing choices. It fills in the starts, where they are empty.
    Rough(&'a mut Starts),
}

/// Of the strokes to a tower and its half of each span.
#[derive(Clone, Copy, Debug, Default)]
pub struct Struck {
    pub backflash_per_100km_yr: f64,
    pub shielding_failure_per_100km_yr: f64,
    /// The flashovers that its arresters only move to another tower.
    pub moved_per_100km_yr: f64,
    /// The least stroke to its top, and the tower that then flashes over.
    pub critical: Option<(f64, usize)>,
}

/// A tower under one choice.
struct Built {
    shape: Shape,
    footing: [Footing; 1],
    /// For each phase, a place among the makes.
    makes: Vec<Option<usize>>,
}

pub struct Simulator<'a> {
    pub towers: &'a [Tower],
    model: Model,
    /// That which stands already, and then each remedy's.
    makes: Vec<Option<ArresterModel>>,
    /// For each tower and choice.
    built: Vec<Vec<Built>>,
}

impl<'a> Simulator<'a> {
    /// Every span has the impedances of `typical`.
    pub fn new(
        typical: &Line,
        towers: &'a [Tower],
        standing: Option<&Make>,
        remedies: &[Remedy],
    ) -> Result<Self> {
        let model = Model::new(typical, Leader::USUAL, Waveshape::SUBSEQUENT.rise_us(), 1)?;
        let added =
            remedies.iter().map(|remedy| remedy.arresters.as_ref().map(|added| &added.make));
        let modelled = |make: &Make| {
            ArresterModel::new(&make.curve_kv_ka, make.fittings, Chords::COARSE, model.step_us)
        };
        let makes = std::iter::once(standing).chain(added).map(|make| make.map(modelled)).collect();
        let build = |tower: &Tower, choice: usize| {
            let remedy = choice.checked_sub(1).map(|index| &remedies[index]);
            let line =
                remedy.map_or_else(|| tower.line.clone(), |remedy| remedy.applied_to(&tower.line));
            let added = remedy.and_then(|remedy| remedy.arresters.as_ref());
            let make = |phase: usize| match tower.protected_phases.contains(&phase) {
                true => Some(0),
                false => added.filter(|added| added.phases.contains(&(phase + 1))).map(|_| choice),
            };
            let ionises = line.soil_ionisation.unwrap_or(true);
            Built {
                shape: Shape::new(&model, &line, true),
                footing: [Footing::new(line.footing_ohm[0], ionises, line.soil_resistivity_ohm_m)],
                makes: (0..line.phases.len()).map(make).collect(),
            }
        };
        let of_tower =
            |tower: &Tower| (0..=remedies.len()).map(|choice| build(tower, choice)).collect();
        Ok(Self { towers, built: towers.iter().map(of_tower).collect(), makes, model })
    }

    /// The towers that are simulated with one.
    pub fn row_around(
        &self,
        struck: usize,
        plan: impl Fn(usize) -> Choice,
    ) -> RangeInclusive<usize> {
        let end = |next: &dyn Fn(usize) -> Option<usize>| {
            let (mut end, mut reach) = (struck, TOWERS_PAST);
            while let Some(tower) = next(end).filter(|tower| tower.abs_diff(struck) <= reach) {
                if self.built[tower][usize::from(plan(tower))].makes.iter().any(Option::is_some) {
                    reach = (tower.abs_diff(struck) + TOWERS_PAST).min(FARTHEST);
                }
                end = tower;
            }
            end
        };
        let has_span =
            |tower: usize| tower + 1 < self.towers.len() && self.towers[tower].ahead_m > 0.0;
        end(&|tower| tower.checked_sub(1).filter(|&back| has_span(back)))..=end(&|tower| {
            has_span(tower).then_some(tower + 1)
        })
    }

    pub fn outages_per_yr(&self, tower: usize, struck: &Struck) -> f64 {
        let rate = struck.backflash_per_100km_yr + struck.shielding_failure_per_100km_yr;
        flashovers_per_yr(rate, self.towers[tower].length_m)
    }

    pub fn strike(
        &self,
        tower: usize,
        plan: impl Fn(usize) -> Choice,
        mut care: Care<'_>,
    ) -> Struck {
        let (is_full, mut searches) = (matches!(care, Care::Full), 0);
        let row = self.row_around(tower, &plan);
        let built = |tower: usize| &self.built[tower][usize::from(plan(tower))];
        let arrester = |make: &Option<usize>| self.makes[(*make)?].as_ref();
        let arresters: Vec<Vec<_>> =
            row.clone().map(|tower| built(tower).makes.iter().map(arrester).collect()).collect();
        let site = |(at, arresters)| {
            // The last span of a row leads nowhere, and any length serves.
            let Tower { ahead_m, line, .. } = &self.towers[at];
            let span_steps =
                self.model.steps_of_span(if at == *row.end() { line.span_m } else { *ahead_m });
            Site { shape: &built(at).shape, footings: &built(at).footing, arresters, span_steps }
        };
        let sites: Vec<Site<'_>> =
            row.clone().zip(arresters.iter().map(Vec::as_slice)).map(site).collect();
        let (line, own_site) = (&self.towers[tower].line, tower - row.start());
        let target = Target { model: &self.model, line, sites: &sites, wait_us: LONGEST_WAIT_US };
        let (exposure, mut struck) = (Exposure::new(line, SPAN_POINTS), Struck::default());
        for conductor in (0..self.model.conductors)
            .filter(|&at| at == 0 || exposure.strokes_per_100km_yr[at] > 0.0)
        {
            let mut guesses = [Guess::for_conductor(conductor); 2];
            let strokes = &exposure.strokes_per_100km_yr;
            let is_shielded = strokes[conductor] <= SHIELDED * strokes[0];
            for (offset, weight) in self.places(tower, &row, is_shielded, is_full) {
                if let Care::Rough(starts) = &care {
                    guesses = starts.get(searches).unwrap_or(&guesses).map(Guess::rough);
                }
                let trial = Trial {
                    shape: Waveshape::FIRST,
                    conductor,
                    position: own_site as f64 + offset,
                    packs: if is_full && conductor == 0 { 2 } else { 1 },
                    with_subsequent: is_full || !is_shielded,
                    circuits: None,
                };
                let found = trial.search(&target, &mut guesses);
                if let Care::Rough(starts) = &mut care
                    && starts.len() == searches
                {
                    starts.push(guesses);
                }
                searches += 1;
                if (conductor, offset) == (0, 0.0) {
                    struck.critical =
                        least(&found.first).map(|one| (one.current_ka, row.start() + one.tower));
                }
                for (critical, rate) in exposure.flashovers_per_100km_yr(conductor, &found) {
                    match conductor {
                        0 => struck.backflash_per_100km_yr += weight * rate,
                        _ => struck.shielding_failure_per_100km_yr += weight * rate,
                    }
                    if critical.tower != own_site && built(tower).makes[critical.phase].is_some() {
                        struck.moved_per_100km_yr += weight * rate;
                    }
                }
            }
        }
        struck
    }

    /// Where strokes fall, in spans from the tower, with their parts of all; the tower itself first.
    fn places(
        &self,
        tower: usize,
        row: &RangeInclusive<usize>,
        is_shielded: bool,
        is_full: bool,
    ) -> Vec<(f64, f64)> {
        let back_m = if tower > *row.start() { self.towers[tower - 1].ahead_m } else { 0.0 };
        let ahead_m = if tower < *row.end() { self.towers[tower].ahead_m } else { 0.0 };
        if back_m + ahead_m == 0.0 || is_shielded {
            return vec![(0.0, 1.0)];
        }
        let half: &[_] = if is_full { &HALF_SPAN } else { &ROUGH_HALF_SPAN };
        let in_spans = half[1..].iter().flat_map(|&(offset, part)| {
            [(-offset, back_m), (offset, ahead_m)]
                .map(|(offset, span_m)| (offset, part * span_m / (back_m + ahead_m)))
        });
        std::iter::once(half[0]).chain(in_spans).filter(|place| place.1 > 0.0).collect()
    }
}
