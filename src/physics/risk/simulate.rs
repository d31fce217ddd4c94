//! Takes strokes through one whole circuit: the towers, the gantry, and the station on each phase.

use multiversion::multiversion;
use rayon::prelude::*;

use super::cases::Case;
use super::input::Risk;
use crate::base::error::{Error, Result};
use crate::base::math::invert;
use crate::base::progress::Progress;
use crate::physics::air::{LIGHT_M_PER_US, NEGATIVE_CFO_KV_PER_M, corona_constant_kv_km_per_us};
use crate::physics::line::Line;
use crate::physics::waves::clamp::Chords;
use crate::physics::waves::elements::Footing;
use crate::physics::waves::lanes::{Lanes, Pack, WIDTH, keep_lanes_whole};
use crate::physics::waves::network::{Arrester, Ends, Network, OutgoingLine, Section};
use crate::physics::waves::row::{Approach, Insulators, Model, Options, Row, Shape, Site, Stroke};
use crate::physics::waves::solver::{Circuit, Feed, Run, Settings};

/// The towers that are simulated beyond the struck span.
const TOWERS_BEYOND: usize = 4;
/// After its front has arrived, a stroke is followed this long and for so many crossings of the station.
const FOLLOWED_US: f64 = 14.0;
const CROSSINGS: f64 = 6.0;
/// The steps of the line resolve a front of this time; a check with finer ones shows what steeper ones need.
const RESOLVED_FRONT_US: f64 = 0.6;
/// The station's shortest section has this many steps, unless they would be shorter than this. With
/// fewer, the interpolation of travel times damps the station's ringing, which is the hopeful side.
const SECTION_STEPS: f64 = 6.0;
const SHORT_STEP_US: f64 = 0.005;
/// Of [`Circuit::work`], for one stroke.
const MOST_WORK: f64 = 1e8;
/// No user's node can be called these.
const GANTRY_TOP: &str = "\0top";
const GANTRY_FOOT: &str = "\0foot";

/// The line and the station, with one placement of arresters.
pub struct Simulator<'a> {
    study: &'a Risk,
    line: &'a Line,
    model: Model,
    shape: Shape,
    circuit: Circuit,
    /// The span's conductances, row by row.
    span_per_ohm: Vec<f64>,
    /// The station takes this many steps in one of the line's.
    substeps: usize,
    towers_beyond: usize,
    followed_us: f64,
    /// For each node, its phase counted from 0; none for the gantry's.
    node_phases: Vec<Option<usize>>,
    /// The nodes of each piece of equipment, on all phases.
    equipment: Vec<Vec<usize>>,
}

fn mark(phase: usize) -> String {
    format!("phase {}: ", phase + 1)
}

/// The station on each phase, behind a gantry that grounds the wires as a tower would.
fn whole_station(study: &Risk, line: &Line, more_arresters_at: &[String]) -> Network {
    let mut one_phase = study.network.clone();
    one_phase.arresters.extend(more_arresters_at.iter().map(|at| Arrester {
        ends: Ends::grounded(at),
        curve_kv_ka: study.placement_curve_kv_ka.clone(),
        fittings: study.placement_arrester.unwrap_or_default(),
    }));
    let (mut network, tower) = (Network::default(), line.tower.surge());
    (0..line.phases.len()).for_each(|phase| network.add_copy(&one_phase, &mark(phase)));
    network.sections.push(Section {
        from: GANTRY_TOP.to_owned(),
        to: GANTRY_FOOT.to_owned(),
        impedance_ohm: tower.impedance_ohm,
        length_m: tower.travel_us * LIGHT_M_PER_US,
        velocity_m_per_us: LIGHT_M_PER_US,
    });
    // The gantry has no bias, so a line that sends nothing back is a plain resistance.
    network.outgoing_lines.push(OutgoingLine {
        at: GANTRY_FOOT.to_owned(),
        impedance_ohm: study.station_earth_ohm.max(1e-3),
    });
    network
}

impl<'a> Simulator<'a> {
    /// `fineness` divides the steps, and multiplies the time and the towers that are followed.
    pub fn new(
        study: &'a Risk,
        line: &'a Line,
        more_arresters_at: &[String],
        fineness: usize,
    ) -> Result<Self> {
        let model = Model::new(line, study.leader, RESOLVED_FRONT_US, fineness)?;
        let network = whole_station(study, line, more_arresters_at);
        let shortest_us =
            network.shortest_travel_us().map_or(model.step_us, |(travel_us, _)| travel_us);
        let longest_step_us =
            (shortest_us / SECTION_STEPS).max(SHORT_STEP_US.min(shortest_us)) / fineness as f64;
        let substeps = (model.step_us / longest_step_us - 1e-9).ceil().max(1.0) as usize;
        let followed_us = (FOLLOWED_US + CROSSINGS * study.network.longest_path_us(&study.entry))
            * fineness as f64;
        let phases = || 0..line.phases.len();
        let entries: Vec<String> = std::iter::once(GANTRY_TOP.to_owned())
            .chain(phases().map(|phase| mark(phase) + &study.entry))
            .collect();
        let span_per_ohm = invert(&model.span_ohm, model.conductors)
            .ok_or_else(|| Error::at("phases", "the conductors lie too close"))?;
        let feed = Feed {
            nodes: &entries.iter().map(String::as_str).collect::<Vec<_>>(),
            per_ohm: &span_per_ohm,
        };
        let settings = Settings {
            step_us: model.step_us / substeps as f64,
            duration_us: f64::INFINITY,
            leader: study.leader,
            chords: Chords::COARSE,
        };
        let circuit = Circuit::new(&network, &feed, settings)?;
        if circuit.work() as f64 * followed_us / circuit.step_us
            > MOST_WORK * fineness.pow(2) as f64
        {
            let message = "one stroke would take too long: the shortest section sets the step and the longest path the time. Join the nodes of very short sections";
            return Err(Error::at("sections", message));
        }
        let on_all_phases = |node: &String| {
            phases().filter_map(|phase| circuit.node(&(mark(phase) + node))).collect::<Vec<_>>()
        };
        Ok(Self {
            study,
            line,
            shape: Shape::new(&model, line, true),
            node_phases: circuit
                .nodes
                .iter()
                .map(|node| phases().find(|&phase| node.starts_with(&mark(phase))))
                .collect(),
            equipment: study
                .equipment
                .iter()
                .map(|item| item.nodes.iter().flat_map(on_all_phases).collect())
                .collect(),
            model,
            circuit,
            span_per_ohm,
            substeps,
            towers_beyond: TOWERS_BEYOND * fineness,
            followed_us,
        })
    }

    /// For each case, the crest at each piece of equipment on its worst phase.
    pub fn crests_kv(&self, cases: &[Case], progress: &Progress) -> Result<Vec<Vec<f64>>> {
        // Like strokes share their towers and their time, and side by side none waits for another.
        let mut order: Vec<usize> = (0..cases.len()).collect();
        let likeness = |case: &Case| {
            (
                (case.place.distance_m / self.line.span_m) as usize,
                case.place.conductor,
                case.current_ka.to_bits(),
            )
        };
        order.sort_by_key(|&index| likeness(&cases[index]));
        let packs = order.par_chunks(WIDTH).with_max_len(1).map(|indices| {
            let crests_kv =
                self.side_by_side(&indices.iter().map(|&index| cases[index]).collect::<Vec<_>>());
            progress.advance(indices.len()).map(|()| crests_kv)
        });
        let mut crests_kv = vec![Vec::new(); cases.len()];
        for (indices, pack_kv) in order.chunks(WIDTH).zip(packs.collect::<Result<Vec<_>>>()?) {
            for (lane, &index) in indices.iter().enumerate() {
                crests_kv[index] = pack_kv.iter().map(|crest_kv| crest_kv.0[lane]).collect();
            }
        }
        Ok(crests_kv)
    }

    fn side_by_side(&self, cases: &[Case]) -> Vec<Pack> {
        let strokes: Vec<Stroke> = cases.iter().map(|case| self.stroke(case)).collect();
        let footing = |case: &Case| {
            Footing::new(
                case.place.footing_ohm,
                self.study.soil_ionisation != Some(false),
                self.line.soil_resistivity_ohm_m,
            )
        };
        let footings: Vec<Footing> = cases.iter().map(footing).collect();
        let span_steps = self.model.steps_of_span(self.line.span_m);
        let farthest = strokes.iter().map(|stroke| stroke.position).fold(0.0, f64::max);
        let sites =
            vec![
                Site { shape: &self.shape, footings: &footings, arresters: &[], span_steps };
                farthest as usize + 1 + self.towers_beyond
            ];
        let approach = self.approach(&strokes, span_steps);
        let options = Options {
            insulators: Insulators::Flash,
            keeps_duties: false,
            approach: Some(approach),
        };
        let mut row = Row::new(&self.model, self.line, &sites, &strokes, options);
        let bias_kv: Vec<Pack> = self
            .node_phases
            .iter()
            .map(|phase| phase.map_or(Pack::ZERO, |phase| row.operating_kv()[phase]))
            .collect();
        let mut station = Run::new(&self.circuit, &bias_kv);
        let nearest = strokes.iter().map(|stroke| stroke.position).fold(f64::INFINITY, f64::min);
        let mut gantry = Gantry::new(self, (nearest * span_steps as f64) as usize);
        while row.steps_done < approach.last_step {
            let steps = row.block_steps.min(approach.last_step - row.steps_done);
            exchange(&mut gantry, &mut row, &mut station, steps);
            row.advance(steps);
        }
        let crest_kv = |nodes: &Vec<usize>| {
            nodes.iter().fold(Pack::ZERO, |crest_kv, &node| {
                crest_kv.max(station.highest_kv[node] + bias_kv[node])
            })
        };
        self.equipment.iter().map(crest_kv).collect()
    }

    fn stroke(&self, case: &Case) -> Stroke {
        let Case { current_ka, shape, place } = *case;
        Stroke {
            peak_ka: current_ka,
            shape,
            conductor: place.conductor,
            position: place.distance_m / self.line.span_m,
            angle_deg: place.angle_deg,
        }
    }

    /// Each stroke is followed for its way, its front, its corona's delay and then the station's time.
    fn approach(&self, strokes: &[Stroke], span_steps: usize) -> Approach {
        let corona_onset_kv = self.study.corona_onset_kv.unwrap_or_default();
        let lag_us_per_kv =
            self.line.span_m / 1000.0 / corona_constant_kv_km_per_us(self.line.conductor.bundle);
        // No higher wave gets far past the insulators.
        let highest_kv =
            NEGATIVE_CFO_KV_PER_M * self.shape.gaps_m.iter().copied().fold(0.0, f64::max);
        let span_us = span_steps as f64 * self.model.step_us
            + lag_us_per_kv * (highest_kv - corona_onset_kv).max(0.0);
        let arrived_us = strokes
            .iter()
            .map(|stroke| stroke.position * span_us + stroke.shape.crest_us())
            .fold(0.0, f64::max);
        let last_step = ((arrived_us + self.followed_us) / self.model.step_us) as usize;
        Approach {
            last_step,
            corona_onset_kv,
            lag_steps_per_kv: lag_us_per_kv / self.model.step_us,
        }
    }
}

/// Where the last span meets the station, whose steps are finer.
struct Gantry<'a> {
    span_per_ohm: &'a [f64],
    conductors: usize,
    substeps: usize,
    /// Nothing arrives before this step.
    first_step: usize,
    /// For each step of the line's block, and each conductor.
    arriving_kv: Vec<Pack>,
    /// The currents that those drive into the station, after the ones of the step before the block.
    driven_ka: Vec<Pack>,
}

impl<'a> Gantry<'a> {
    fn new(simulator: &'a Simulator<'_>, first_step: usize) -> Self {
        let conductors = simulator.model.conductors;
        let (span_per_ohm, substeps) = (simulator.span_per_ohm.as_slice(), simulator.substeps);
        Self {
            span_per_ohm,
            conductors,
            substeps,
            first_step,
            arriving_kv: Vec::new(),
            driven_ka: vec![Pack::ZERO; conductors],
        }
    }

    #[inline(always)]
    fn take_arrivals(&mut self, row: &mut Row<'_>, steps: usize) {
        self.arriving_kv.clear();
        self.driven_ka.drain(..self.driven_ka.len() - self.conductors);
        for step in row.steps_done + 1..=row.steps_done + steps {
            let waves_kv = row.at_first_site(step);
            self.arriving_kv.extend_from_slice(waves_kv);
            for row_per_ohm in self.span_per_ohm.chunks_exact(self.conductors) {
                let mut sum_ka = Pack::ZERO;
                for (&wave_kv, &per_ohm) in waves_kv.iter().zip(row_per_ohm) {
                    keep_lanes_whole();
                    sum_ka += wave_kv * (2.0 * per_ohm);
                }
                self.driven_ka.push(sum_ka);
            }
        }
    }

    /// Fills a conductor's row from a substep of the block on, by straight lines between the line's steps.
    #[inline(always)]
    fn feed(&self, conductor: usize, first_substep: usize, row_ka: &mut [[f64; WIDTH]]) {
        let (mut step, mut substep) =
            (first_substep / self.substeps, first_substep % self.substeps);
        for value in row_ka {
            keep_lanes_whole();
            let (before_ka, after_ka) = (
                self.driven_ka[step * self.conductors + conductor],
                self.driven_ka[(step + 1) * self.conductors + conductor],
            );
            *value = (before_ka
                + (after_ka - before_ka) * ((substep + 1) as f64 / self.substeps as f64))
                .0;
            (step, substep) =
                if substep + 1 == self.substeps { (step + 1, 0) } else { (step, substep + 1) };
        }
    }
}

/// Takes the station through the line's next steps, and sends back what it reflects.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
fn exchange(
    gantry: &mut Gantry<'_>,
    row: &mut Row<'_>,
    station: &mut Run<'_, WIDTH>,
    steps: usize,
) {
    let first_step = row.steps_done + 1;
    if first_step + steps <= gantry.first_step {
        (first_step..first_step + steps)
            .for_each(|step| row.leaving_first_site(step).fill(Pack::ZERO));
        return;
    }
    gantry.take_arrivals(row, steps);
    let (mut done, mut returned) = (0, 0);
    while returned < steps {
        let count = station.begin(steps * gantry.substeps - done);
        for conductor in 0..gantry.conductors {
            gantry.feed(conductor, done, station.rows.nodes.of_mut(conductor));
        }
        station.solve();
        while (returned + 1) * gantry.substeps <= done + count {
            let (place, arrived_kv) = (
                (returned + 1) * gantry.substeps - 1 - done,
                &gantry.arriving_kv[returned * gantry.conductors..],
            );
            for (conductor, leaving_kv) in
                row.leaving_first_site(first_step + returned).iter_mut().enumerate()
            {
                keep_lanes_whole();
                *leaving_kv =
                    Lanes(station.rows.nodes.of(conductor)[place]) - arrived_kv[conductor];
            }
            returned += 1;
        }
        done += count;
    }
}
