//! Up to eight strokes to a row of towers.

use super::model::Model;
use crate::physics::line::Line;
use crate::physics::waves::elements::{Front, Waveshape};
use crate::physics::waves::lanes::{Pack, WIDTH};

/// Strokes count as positive, so a negative one meets the operating voltages with their signs turned.
#[derive(Clone, Copy, Debug)]
pub struct Stroke {
    pub peak_ka: f64,
    pub shape: Waveshape,
    /// 0 for the shield wire or the tower; a phase by its number.
    pub conductor: usize,
    /// From the row's first site, in spans.
    pub position: f64,
    /// The point of the power-frequency cycle.
    pub angle_deg: f64,
}

pub struct Strokes {
    peak_ka: Pack,
    front_us: Pack,
    half_us: Pack,
    /// Each lane's, where any is concave.
    concave: Option<[Waveshape; WIDTH]>,
    /// The wave that one kA launches each way, on each conductor.
    pub wave_ohm: Vec<Pack>,
    /// Of each phase, in the strokes' polarity.
    pub operating_kv: Vec<Pack>,
}

/// The strokes' own waves, as they reach a site from a span beside it.
#[derive(Clone, Copy, Debug)]
pub struct Arrival {
    /// 1 in the lanes whose stroke is in that span, else 0.
    comes: Pack,
    delay_us: Pack,
}

impl Strokes {
    pub fn new(model: &Model, line: &Line, strokes: &[Stroke]) -> Self {
        let shapes = || std::array::from_fn(|lane| strokes[lane.min(strokes.len() - 1)].shape);
        let wave_ohm =
            |at: usize| Pack::of(strokes, |stroke| model.impedance_ohm(at, stroke.conductor) / 2.0);
        Self {
            peak_ka: Pack::of(strokes, |stroke| stroke.peak_ka),
            front_us: Pack::of(strokes, |stroke| stroke.shape.front_us),
            half_us: Pack::of(strokes, |stroke| stroke.shape.half_us),
            concave: strokes.iter().any(|stroke| stroke.shape.front == Front::Cigre).then(shapes),
            wave_ohm: (0..model.conductors).map(wave_ohm).collect(),
            operating_kv: line
                .phases
                .iter()
                .map(|phase| Pack::of(strokes, |stroke| -phase.operating_kv(stroke.angle_deg)))
                .collect(),
        }
    }

    #[inline(always)]
    pub fn current_ka(&self, arrival: &Arrival, now_us: f64) -> Pack {
        let time_us = Pack::all(now_us) - arrival.delay_us;
        let unit = match &self.concave {
            None => Waveshape::linear(time_us, self.front_us, self.half_us),
            Some(shapes) => lane_by_lane(shapes, time_us),
        };
        unit * self.peak_ka * arrival.comes
    }
}

/// Neighbouring lanes mostly differ in their peaks alone.
fn lane_by_lane(shapes: &[Waveshape; WIDTH], time_us: Pack) -> Pack {
    let mut unit = Pack::ZERO;
    for lane in 0..WIDTH {
        let is_as_before =
            lane > 0 && (shapes[lane], time_us.0[lane]) == (shapes[lane - 1], time_us.0[lane - 1]);
        unit.0[lane] =
            if is_as_before { unit.0[lane - 1] } else { shapes[lane].at(time_us.0[lane]) };
    }
    unit
}

impl Arrival {
    /// A stroke is an ideal source within a span, so its waves simply add at both its ends.
    pub fn at(site: usize, span: usize, span_us: f64, strokes: &[Stroke]) -> Option<Self> {
        let is_there = |stroke: &Stroke| stroke.position as usize == span;
        strokes.iter().any(is_there).then(|| Self {
            comes: Pack::of(strokes, |stroke| f64::from(is_there(stroke))),
            delay_us: Pack::of(strokes, |stroke| (stroke.position - site as f64).abs() * span_us),
        })
    }
}
