//! Eight strokes side by side on a row of towers, whose ends send nothing back.
//!
//! This is the second time loop. It takes a tower as one element with its crossarms, where the
//! general one needs a section between each two and a step to match; `tests.rs` times
//! them side by side. Voltages are counted from the operating ones.

mod model;
mod strokes;
mod tower;

use multiversion::multiversion;

pub use self::model::{Model, Shape};
pub use self::strokes::Stroke;
use self::strokes::{Arrival, Strokes};
pub use self::tower::{Insulators, Site, TRACED_PART, Tower};
use super::corona::Corona;
use super::lanes::{Pack, keep_lanes_whole};
use super::spare::Packs;
use crate::physics::line::Line;

/// No wave crosses a span in a block, so each tower takes a block's steps in one go.
const LONGEST_BLOCK: usize = 32;

/// How a row is run.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub insulators: Insulators,
    pub keeps_duties: bool,
    /// Where the first site is a station's gantry, and no tower of the row.
    pub approach: Option<Approach>,
}

/// A row that is run only for what reaches its first site.
#[derive(Clone, Copy, Debug)]
pub struct Approach {
    /// The step after which nothing that arrives there counts.
    pub last_step: usize,
    pub corona_onset_kv: f64,
    /// By so many steps a span delays each kV above the onset.
    pub lag_steps_per_kv: f64,
}

/// A site, with what the spans beside it bring.
struct Place<'a> {
    tower: Tower<'a>,
    /// In steps from the first site.
    position: usize,
    /// No wave is here before this step.
    first_step: usize,
    /// The strokes' own waves from the left and from the right.
    arrivals: [Option<Arrival>; 2],
    /// For each phase, on the way from the right.
    coronas: Vec<Corona>,
}

/// The waves that run to the right and to the left. Each keeps its place in its ring as it
/// travels, and the towers that it passes add to it there.
struct Spans {
    rings_kv: [Packs; 2],
    conductors: usize,
    length_steps: usize,
    ring_steps: usize,
}

pub struct Row<'a> {
    model: &'a Model,
    strokes: Strokes,
    places: Vec<Place<'a>>,
    spans: Spans,
    approach: Option<Approach>,
    pub block_steps: usize,
    pub steps_done: usize,
}

impl<'a> Row<'a> {
    pub fn new(
        model: &'a Model,
        line: &Line,
        sites: &[Site<'a>],
        strokes: &[Stroke],
        options: Options,
    ) -> Self {
        let sums =
            sites.iter().scan(0, |sum, site| Some(std::mem::replace(sum, *sum + site.span_steps)));
        let positions: Vec<usize> = sums.collect();
        let struck_at = |stroke: &Stroke| {
            let span = stroke.position as usize;
            positions[span] as f64 + stroke.position.fract() * sites[span].span_steps as f64
        };
        let shared = Strokes::new(model, line, strokes);
        let place = |(index, site): (usize, &Site<'a>)| {
            let arrival = |span: usize| {
                Arrival::at(index, span, sites[span].span_steps as f64 * model.step_us, strokes)
            };
            let steps_away =
                strokes.iter().map(|stroke| (struck_at(stroke) - positions[index] as f64).abs());
            let corona = |approach: Approach| {
                shared.operating_kv.iter().map(move |&kv| {
                    Corona::new(Pack::all(approach.corona_onset_kv) - kv, approach.lag_steps_per_kv)
                })
            };
            Place {
                tower: Tower::new(model, site, options.insulators, options.keeps_duties),
                position: positions[index],
                first_step: steps_away.fold(f64::INFINITY, f64::min) as usize,
                arrivals: [index.checked_sub(1).and_then(arrival), arrival(index)],
                coronas: options.approach.into_iter().flat_map(corona).collect(),
            }
        };
        let places = sites.iter().enumerate().map(place).collect();
        let block_steps = sites.iter().map(|site| site.span_steps).fold(LONGEST_BLOCK, usize::min);
        let length_steps = positions.last().copied().unwrap_or_default();
        let ring_steps = length_steps + block_steps;
        let ring = || Packs::zeros(ring_steps * model.conductors);
        let spans = Spans {
            rings_kv: [ring(), ring()],
            conductors: model.conductors,
            length_steps,
            ring_steps,
        };
        Self {
            model,
            strokes: shared,
            places,
            spans,
            approach: options.approach,
            block_steps,
            steps_done: 0,
        }
    }

    pub fn towers(&self) -> impl Iterator<Item = &Tower<'a>> + Clone {
        self.places.iter().map(|place| &place.tower)
    }

    /// Of each phase, in the strokes' polarity.
    pub fn operating_kv(&self) -> &[Pack] {
        &self.strokes.operating_kv
    }

    /// Takes up to a block of steps.
    pub fn advance(&mut self, steps: usize) {
        advance(self, steps.min(self.block_steps));
    }

    /// For a row with an [`Approach`], before each block and for each of its steps: the waves that
    /// reach the first site.
    #[inline(always)]
    pub fn at_first_site(&mut self, step: usize) -> &[Pack] {
        let [rightward_kv, leftward_kv] = self.spans.passing(self.spans.places(0, step));
        self.places[0].receive(
            self.model,
            &self.strokes,
            step,
            [&mut *rightward_kv, &mut *leftward_kv],
        );
        leftward_kv
    }

    /// The place for the waves that the first site sends back.
    #[inline(always)]
    pub fn leaving_first_site(&mut self, step: usize) -> &mut [Pack] {
        let [rightward_kv, _] = self.spans.passing(self.spans.places(0, step));
        rightward_kv
    }
}

#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
fn advance(row: &mut Row<'_>, steps: usize) {
    let Row { model, strokes, places, spans, approach, steps_done, .. } = row;
    let block = *steps_done + 1..*steps_done + 1 + steps;
    for step in block.clone() {
        spans.let_nothing_in(step, approach.is_some());
    }
    for place in places.iter_mut().skip(usize::from(approach.is_some())) {
        let is_too_late =
            approach.is_some_and(|approach| block.start + place.position > approach.last_step);
        if block.end <= place.first_step || is_too_late {
            continue;
        }
        let mut cursors = spans.places(place.position, block.start);
        for step in block.clone() {
            let [rightward_kv, leftward_kv] = spans.passing(cursors);
            place.receive(model, strokes, step, [&mut *rightward_kv, &mut *leftward_kv]);
            place.tower.step(model, &strokes.operating_kv, step, [rightward_kv, leftward_kv]);
            cursors =
                cursors.map(|cursor| if cursor + 1 == spans.ring_steps { 0 } else { cursor + 1 });
        }
    }
    *steps_done += steps;
}

impl Spans {
    /// In each ring, the place of the waves that pass a position at a step.
    #[inline(always)]
    fn places(&self, position: usize, step: usize) -> [usize; 2] {
        [step + self.length_steps - position, step + position].map(|place| place % self.ring_steps)
    }

    #[inline(always)]
    fn passing(&mut self, [right, left]: [usize; 2]) -> [&mut [Pack]; 2] {
        let [rightward_kv, leftward_kv] = &mut self.rings_kv;
        [
            &mut rightward_kv[right * self.conductors..][..self.conductors],
            &mut leftward_kv[left * self.conductors..][..self.conductors],
        ]
    }

    /// Clears the waves that come in at the ends, where those that have left stood.
    #[inline(always)]
    fn let_nothing_in(&mut self, step: usize, has_station: bool) {
        let [rightward_kv, leftward_kv] = self.passing([self.places(0, step)[0]; 2]);
        leftward_kv.fill(Pack::ZERO);
        if !has_station {
            rightward_kv.fill(Pack::ZERO);
        }
    }
}

impl Place<'_> {
    /// Completes the waves that arrive: corona holds some back, and the strokes add their own.
    #[inline(always)]
    fn receive(
        &mut self,
        model: &Model,
        strokes: &Strokes,
        step: usize,
        waves_kv: [&mut [Pack]; 2],
    ) {
        for (corona, phase) in self.coronas.iter_mut().zip(1..) {
            // What the wires induce carries no charge of the phase's own.
            let induced_kv = waves_kv[1][0] * model.couplings[phase];
            if let Some(own_kv) = corona.delayed_kv(step, waves_kv[1][phase] - induced_kv) {
                waves_kv[1][phase] = own_kv + induced_kv;
            }
        }
        for (side_kv, arrival) in waves_kv.into_iter().zip(&self.arrivals) {
            let Some(arrival) = arrival else { continue };
            let current_ka = strokes.current_ka(arrival, step as f64 * model.step_us);
            for (wave_kv, &ohm) in side_kv.iter_mut().zip(&strokes.wave_ohm) {
                keep_lanes_whole();
                *wave_kv += current_ka * ohm;
            }
        }
    }
}

#[cfg(test)]
mod tests;
