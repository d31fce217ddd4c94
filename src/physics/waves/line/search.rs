//! The least stroke that flashes a simulated line over.

use super::model::Model;
use super::run::{Arresters, State, Stroke, lanes_of, run};
use crate::physics::waves::lanes::Pack;

/// The strokes that are searched; the first-stroke law ends at the second.
pub const SEARCHED_KA: (f64, f64) = (0.25, 400.0);
/// Halvings of the logarithm, to 0.1 % either way.
const HALVINGS: usize = 12;
/// No leader takes longer than this after the front.
const LONGEST_WAIT_US: f64 = 20.0;
/// How often a run asks whether its outcome is known.
const ASK_EVERY_STEPS: usize = 16;

/// The least stroke, and the insulator that gives way first.
#[derive(Clone, Copy, Debug)]
pub struct Critical {
    pub current_ka: f64,
    pub tower: usize,
    pub phase: usize,
}

impl Model {
    /// Whether a stroke that has not flashed the line over by now never will: its front has gone
    /// by, the next towers have answered, and no leader has grown since.
    pub fn has_calmed(&self, state: &State<'_>, step: usize, front_us: f64) -> bool {
        let round_trip = 2 * self.span_steps + 2 * self.tower_cells;
        state.quiet_steps > round_trip
            && step as f64 > front_us / self.step_us + (round_trip + 2 * self.span_steps) as f64
    }
}

/// For each of up to eight strokes, the least peak at which `failed` gives more than 0; `None`
/// where even the largest does not.
pub fn critical(
    model: &Model,
    arresters: &Arresters<'_>,
    strokes: &[Stroke],
    failed: impl Fn(&State<'_>) -> Pack,
) -> Vec<Option<Critical>> {
    let mut strokes = strokes.to_vec();
    let mut brackets_ka = vec![SEARCHED_KA; strokes.len()];
    let mut found: Vec<Option<Critical>> = vec![None; strokes.len()];
    let front_us = strokes.iter().map(|stroke| stroke.front_us).fold(0.0, f64::max);
    let last_step = ((front_us + LONGEST_WAIT_US) / model.step_us) as usize + 2 * model.span_steps;
    for halving in 0..=HALVINGS {
        for (stroke, (low_ka, high_ka)) in strokes.iter_mut().zip(&brackets_ka) {
            stroke.peak_ka = if halving == 0 { *high_ka } else { (low_ka * high_ka).sqrt() };
        }
        let state = run(model, arresters, &strokes, |step, state| {
            step % ASK_EVERY_STEPS != 0
                || (step < last_step
                    && Pack::all(1.0).any_above(failed(state))
                    && !model.has_calmed(state, step, front_us))
        });
        let outcomes = failed(&state);
        for lane in lanes_of(&strokes) {
            let (low_ka, high_ka) = &mut brackets_ka[lane];
            *(if outcomes.0[lane] > 0.0 { &mut *high_ka } else { &mut *low_ka }) =
                strokes[lane].peak_ka;
            found[lane] =
                first_to_flash(&state, lane).filter(|_| outcomes.0[lane] > 0.0).or(found[lane]);
            found[lane]
                .iter_mut()
                .for_each(|critical| critical.current_ka = (*low_ka * *high_ka).sqrt());
        }
        if found.iter().all(Option::is_none) {
            break;
        }
    }
    found
}

fn first_to_flash(state: &State<'_>, lane: usize) -> Option<Critical> {
    let insulators = state.towers.iter().enumerate().flat_map(|(tower, one)| {
        one.insulators.iter().enumerate().map(move |(phase, insulator)| {
            (insulator.flashed_steps.0[lane], Critical { current_ka: 0.0, tower, phase })
        })
    });
    insulators.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, critical)| critical)
}
