//! Takes strokes through towers, backflash, the line's corona and the station.

use rayon::prelude::*;

use super::cases::Case;
use super::input::Risk;
use crate::base::error::Result;
use crate::base::progress::Progress;
use crate::physics::air::{LIGHT_M_PER_US, corona_constant_kv_km_per_us};
use crate::physics::line::Line;
use crate::physics::waves::corona::delay_front;
use crate::physics::waves::lanes::{Lanes, Pack, WIDTH, keep_lanes_whole};
use crate::physics::waves::line::Model;
use crate::physics::waves::line::run::{self, Footing, Stroke};
use crate::physics::waves::network::{Arrester, Network};
use crate::physics::waves::solver::{self, Block, Circuit, Drive};

/// The towers that are simulated: so many on the station's side of the struck span, and as many
/// beyond it.
const TOWERS_EACH_SIDE: usize = 3;
/// How long after its front a stroke is followed, and the longest that a run can then be.
const FOLLOWED_US: f64 = 8.0;
const LONGEST_US: f64 = 200.0;
/// The station's step is at most this, and at most half its shortest section.
const STATION_STEP_US: f64 = 0.005;

/// The station with one placement of arresters.
pub struct Station {
    circuit: Circuit,
    /// The nodes of each piece of equipment.
    equipment: Vec<Vec<usize>>,
}

pub struct Simulator<'a> {
    study: &'a Risk,
    line: &'a Line,
    model: Model,
    line_ohm: f64,
    corona_onset_kv: f64,
    /// The station takes this many steps in one of the line's.
    substeps: usize,
}

/// What one stroke sends toward the station on its worst phase, as a positive wave.
#[derive(Clone, Debug, Default)]
struct Arrival {
    /// At each of the line's steps, after corona.
    wave_kv: Vec<f64>,
    operating_kv: f64,
    /// The part of a wave from the station that the flashed-over tower sends back, and when.
    reflection: f64,
    round_trip_us: f64,
}

impl<'a> Simulator<'a> {
    pub fn new(study: &'a Risk, line: &'a Line, corona_onset_kv: f64) -> Result<Self> {
        let model = Model::new(line, study.leader)?;
        let phases = 1..=model.phases();
        let line_ohm = phases.map(|phase| model.impedance_ohm(phase, phase)).sum::<f64>()
            / model.phases() as f64;
        let shortest_us = study
            .network
            .shortest_section()
            .map_or(f64::INFINITY, |(section, _)| section.travel_us());
        let substeps = (model.step_us / STATION_STEP_US.min(shortest_us / 2.0)).ceil() as usize;
        Ok(Self { study, line, model, line_ohm, corona_onset_kv, substeps })
    }

    pub fn station(&self, more_arresters_at: &[String]) -> Result<Station> {
        let mut network: Network = self.study.network.clone();
        network.arresters.extend(more_arresters_at.iter().map(|at| Arrester {
            at: at.clone(),
            curve_kv_ka: self.study.placement_curve_kv_ka.clone(),
        }));
        let circuit = Circuit::new(
            &network,
            &self.study.entry,
            self.line_ohm,
            self.model.step_us / self.substeps as f64,
            LONGEST_US,
        )?;
        let equipment = self
            .study
            .equipment
            .iter()
            .map(|item| item.nodes.iter().filter_map(|node| circuit.node(node)).collect())
            .collect();
        Ok(Station { circuit, equipment })
    }

    /// For each case, each station's crest at each piece of equipment.
    pub fn crests_kv(
        &self,
        cases: &[Case],
        stations: &[Station],
        progress: &Progress,
    ) -> Result<Vec<f64>> {
        let batches = cases.par_chunks(WIDTH).map(|cases| {
            let arrivals = self.arrivals(cases);
            let crests_kv: Vec<Pack> =
                stations.iter().flat_map(|station| self.enter(station, &arrivals)).collect();
            progress.advance(cases.len())?;
            Ok((0..cases.len())
                .flat_map(|lane| crests_kv.iter().map(move |crest_kv| crest_kv.0[lane]))
                .collect::<Vec<f64>>())
        });
        Ok(batches.collect::<Result<Vec<_>>>()?.concat())
    }

    /// The stroke within its row of towers. The gantry is tower 0 of the whole line.
    fn stroke(&self, case: &Case) -> Stroke {
        let spans = case.distance_m / self.line.span_m;
        let first_tower = (spans as usize + 1).saturating_sub(TOWERS_EACH_SIDE);
        Stroke {
            peak_ka: case.current_ka,
            front_us: case.front_us,
            conductor: 0,
            position: spans - first_tower as f64,
            operating_kv: self
                .line
                .phases
                .iter()
                .map(|phase| -phase.operating_kv(case.angle_deg))
                .collect(),
            footing: Footing::new(
                case.footing_ohm,
                self.study.soil_ionisation,
                self.line.soil_resistivity_ohm_m,
            ),
            gantry_ohm: (first_tower == 0).then_some(self.study.station_earth_ohm),
        }
    }

    fn arrivals(&self, cases: &[Case]) -> Vec<Arrival> {
        let (model, phases) = (&self.model, self.model.phases());
        let strokes: Vec<Stroke> = cases.iter().map(|case| self.stroke(case)).collect();
        let front_us = cases.iter().map(|case| case.front_us).fold(0.0, f64::max);
        let steps = ((front_us + FOLLOWED_US) / model.step_us) as usize
            + TOWERS_EACH_SIDE * model.span_steps;
        let mut leaving_kv: Vec<Pack> = Vec::with_capacity(steps * phases);
        let state = run::run(
            model,
            &vec![vec![None; phases]; 2 * TOWERS_EACH_SIDE],
            &strokes,
            |step, state| {
                leaving_kv.extend_from_slice(&state.leaving_kv[1..]);
                // With no flashover, nothing is still to come once the front has left the row.
                step < steps
                    && (!model.has_calmed(state, step, front_us)
                        || state.flashed_steps(|_| true).any_above(Pack::ZERO))
            },
        );
        let mut wave_kv = Vec::new();
        let arrival = |(lane, (case, stroke)): (usize, (&Case, &Stroke))| {
            let on_phase = |phase: usize| {
                leaving_kv[phase..].iter().step_by(phases).map(move |wave| wave.0[lane])
            };
            // The phase whose crest would be the highest at an open end.
            let doubled_kv = |phase: &usize| {
                2.0 * on_phase(*phase).fold(0.0, f64::max) + stroke.operating_kv[*phase]
            };
            let phase = (0..phases)
                .map(|phase| (doubled_kv(&phase), phase))
                .max_by(|a, b| a.0.total_cmp(&b.0))
                .map_or(0, |worst| worst.1);
            let flashed_tower = state
                .towers
                .iter()
                .position(|tower| tower.insulators[phase].flashed_steps.0[lane] > 0.0);
            let travelled_m = flashed_tower.map_or(case.distance_m, |tower| {
                case.distance_m + (tower as f64 - stroke.position) * self.line.span_m
            });
            let lag_steps_per_kv = travelled_m
                / 1000.0
                / corona_constant_kv_km_per_us(self.line.conductor.bundle)
                / model.step_us;
            let mut arrival = Arrival {
                operating_kv: stroke.operating_kv[phase],
                round_trip_us: 2.0 * travelled_m / LIGHT_M_PER_US,
                ..Arrival::default()
            };
            wave_kv.clear();
            wave_kv.extend(std::iter::once(0.0).chain(on_phase(phase)));
            delay_front(
                &wave_kv,
                self.corona_onset_kv - arrival.operating_kv,
                lag_steps_per_kv,
                &mut arrival.wave_kv,
            );
            // The arc ties the phase to a footing, which has about half its low-current resistance.
            let footing_ohm = case.footing_ohm * if self.study.soil_ionisation { 0.5 } else { 1.0 };
            arrival.reflection =
                flashed_tower.map_or(0.0, |_| -self.line_ohm / (self.line_ohm + 2.0 * footing_ohm));
            arrival
        };
        cases.iter().zip(&strokes).enumerate().map(arrival).collect()
    }

    /// The crest at each piece of equipment.
    fn enter(&self, station: &Station, arrivals: &[Arrival]) -> Vec<Pack> {
        let line_steps = arrivals.iter().map(|arrival| arrival.wave_kv.len()).min().unwrap_or(1);
        let steps = (line_steps - 1) * self.substeps;
        let round_trips = Pack::of(arrivals, |arrival| {
            if arrival.reflection == 0.0 {
                steps as f64
            } else {
                (arrival.round_trip_us / station.circuit.step_us).round()
            }
        });
        let mut approach = Approach {
            wave_kv: (0..line_steps)
                .map(|step| Pack::of(arrivals, |arrival| arrival.wave_kv[step]))
                .collect(),
            substeps: self.substeps,
            reflection: Pack::of(arrivals, |arrival| arrival.reflection),
            round_trip_steps: round_trips.0.map(|steps| (steps as usize).max(1)),
            returned_kv: vec![Pack::ZERO; steps + solver::LONGEST_ROW],
        };
        let extremes = solver::run(
            &station.circuit,
            steps,
            Pack::of(arrivals, |arrival| arrival.operating_kv),
            &mut approach,
        );
        station
            .equipment
            .iter()
            .map(|nodes| {
                nodes.iter().fold(Pack::all(f64::MIN), |highest, &node| {
                    highest.max(extremes.crests_kv[node])
                })
            })
            .collect()
    }
}

/// The line as the station sees it: the stroke's wave, and the station's own echo from the tower.
struct Approach {
    wave_kv: Vec<Pack>,
    substeps: usize,
    reflection: Pack,
    round_trip_steps: [usize; WIDTH],
    /// What left the station at each step. Until a step is solved, minus what came in.
    returned_kv: Vec<Pack>,
}

impl Drive<WIDTH> for Approach {
    fn foresight_steps(&self) -> usize {
        self.round_trip_steps.into_iter().min().unwrap_or(1)
    }

    #[inline(always)]
    fn fill(&mut self, first_step: usize, source_kv: &mut [[f64; WIDTH]]) {
        let (mut sample, mut substep, last) =
            (first_step / self.substeps, first_step % self.substeps, self.wave_kv.len() - 1);
        for (value, step) in source_kv.iter_mut().zip(first_step..) {
            let (before_kv, after_kv) =
                (self.wave_kv[sample.min(last)], self.wave_kv[(sample + 1).min(last)]);
            let mut echo_kv = Pack::ZERO;
            for (lane, echo) in echo_kv.0.iter_mut().enumerate() {
                *echo = self.returned_kv[step.saturating_sub(self.round_trip_steps[lane])].0[lane];
            }
            let incoming_kv = before_kv
                + (after_kv - before_kv) * (substep as f64 / self.substeps as f64)
                + echo_kv * self.reflection;
            (self.returned_kv[step], *value) = (incoming_kv * -1.0, (incoming_kv * 2.0).0);
            (sample, substep) =
                if substep + 1 == self.substeps { (sample + 1, 0) } else { (sample, substep + 1) };
        }
    }

    #[inline(always)]
    fn watch(&mut self, first_step: usize, block: &Block) -> bool {
        for (returned_kv, entry_kv) in
            self.returned_kv[first_step..].iter_mut().zip(block.node(0).as_chunks().0)
        {
            keep_lanes_whole();
            *returned_kv += Lanes(*entry_kv);
        }
        true
    }
}
