//! The least stroke that flashes a simulated line over.
//!
//! Until something flashes over, the leaders do not act on the circuit. So a run holds every
//! insulator and keeps its voltage, and from that follows the factor by which the stress is short
//! of a flashover or beyond it. That is smooth in the current, and a few runs find where it is 1.

use multiversion::multiversion;

use crate::physics::line::Line;
use crate::physics::waves::elements::{Device, Leader};
use crate::physics::waves::lanes::{Lanes, Pack, WIDTH, keep_lanes_whole};
use crate::physics::waves::row::{Insulators, Model, Options, Row, Site, Stroke, TRACED_PART};

/// The strokes that are searched; the first-stroke law ends at the second.
pub const SEARCHED_KA: (f64, f64) = (0.25, 400.0);
/// No leader takes longer than this after the front.
pub const LONGEST_WAIT_US: f64 = 20.0;
/// A last step of this part of the current is taken unchecked, and errs by about a tenth of itself.
const LAST_STEP: f64 = 0.012;
const ROUGH_LAST_STEP: f64 = 0.04;
const MOST_RUNS: usize = 16;
/// The range of a factor is narrowed to this part of it, and of its distance from 1: far from 1, it
/// only points the way to the next run.
const FACTOR_RANGE: f64 = 0.003;
const DISTANT_RANGE: f64 = 0.04;
/// A search is mostly near its end, so these factors are tried first.
const LIKELY_FACTORS: [f64; 3] = [0.975, 1.0, 1.025];
/// A trace is passed over, so many steps at a time, where it could feed no leader.
const STRETCH: usize = 12;
/// Of two insulators within this part of each other, the nearer one gives way.
const TIE: f64 = 0.002;

/// The least stroke, and the insulator that gives way first.
#[derive(Clone, Copy, Debug)]
pub struct Critical {
    pub current_ka: f64,
    pub tower: usize,
    pub phase: usize,
}

/// Where a search starts, in each lane. It is left where the search ends, for a like one.
#[derive(Clone, Copy, Debug)]
pub struct Guess {
    current_ka: Pack,
    /// The power of the current by which the stress grows.
    exponent: Pack,
    last_step: f64,
}

impl Guess {
    pub fn for_conductor(conductor: usize) -> Self {
        Self {
            current_ka: Pack::all(if conductor == 0 { 70.0 } else { 8.0 }),
            exponent: Pack::all(0.85),
            last_step: LAST_STEP,
        }
    }

    /// For a search that only compares choices.
    pub fn rough(self) -> Self {
        Self { last_step: ROUGH_LAST_STEP, ..self }
    }
}

/// A row of towers, ready to be struck.
#[derive(Clone, Copy)]
pub struct Target<'a> {
    pub model: &'a Model,
    pub line: &'a Line,
    pub sites: &'a [Site<'a>],
    pub wait_us: f64,
}

/// One lane's search, in the logarithms of the current and of the stress.
struct Secant {
    current: f64,
    exponent: f64,
    bracket: [f64; 2],
    last: Option<(f64, f64)>,
    /// Once it has ended: whether any stroke flashes over.
    flashes: Option<bool>,
}

impl Secant {
    fn take(&mut self, stress: f64, last_step: f64) {
        let (least, most) = (SEARCHED_KA.0.ln(), SEARCHED_KA.1.ln());
        self.bracket[usize::from(stress > 0.0)] = self.current;
        if let Some((current, before)) =
            self.last.filter(|last| (last.0 - self.current).abs() > LAST_STEP)
        {
            self.exponent = ((stress - before) / (self.current - current)).clamp(0.05, 1.5);
        }
        self.last = Some((self.current, stress));
        let ([low, high], aimed) = (self.bracket, self.current - stress / self.exponent);
        let next = if (low..=high).contains(&aimed) { aimed } else { (low + high) / 2.0 }
            .clamp(least, most);
        self.flashes = match () {
            _ if stress < 0.0 && self.current >= most => Some(false),
            // Past the range, its end is tried first.
            _ if (next - self.current).abs() < last_step && (next < most || stress > 0.0) => {
                Some(true)
            }
            _ => None,
        };
        self.current = next;
    }
}

impl Target<'_> {
    fn row(&self, strokes: &[Stroke], insulators: Insulators) -> Row<'_> {
        Row::new(
            self.model,
            self.line,
            self.sites,
            strokes,
            Options { insulators, keeps_duties: false, approach: None },
        )
    }

    /// Runs until `activity` has stood still for a round trip to the next towers, and once the
    /// front has passed the row.
    fn follow<T: PartialEq>(
        &self,
        row: &mut Row<'_>,
        stroke: &Stroke,
        activity: impl Fn(&Row<'_>) -> Option<T>,
    ) {
        let spans = || self.sites.iter().map(|site| site.span_steps);
        let round_trip = 2 * spans().max().unwrap_or_default() + 2 * self.sites[0].shape.cells;
        let front = (stroke.shape.crest_us() / self.model.step_us) as usize;
        let crossing = spans()
            .take(stroke.position as usize)
            .sum::<usize>()
            .max(spans().skip(stroke.position as usize).sum());
        let last_step = front + (self.wait_us / self.model.step_us) as usize + round_trip;
        let (mut last, mut changed_at) = (None, 0);
        while row.steps_done < last_step.max(front + crossing)
            && row.steps_done < (changed_at + round_trip).max(front + round_trip.max(crossing))
        {
            row.advance(usize::MAX);
            match activity(row) {
                None => return,
                now if now != last => (last, changed_at) = (now, row.steps_done),
                _ => {}
            }
        }
    }

    /// For each of up to eight strokes to one place, the least peak that flashes anything over;
    /// `None` where even the largest does not.
    pub fn critical(&self, strokes: &[Stroke], guess: &mut Guess) -> Vec<Option<Critical>> {
        let mut strokes = strokes.to_vec();
        let start = |lane: usize| Secant {
            current: guess.current_ka.0[lane].ln(),
            exponent: guess.exponent.0[lane],
            bracket: [f64::NEG_INFINITY, f64::INFINITY],
            last: None,
            flashes: None,
        };
        let mut secants: Vec<Secant> = (0..strokes.len()).map(start).collect();
        let mut weakest = [(0, 0); WIDTH];
        for _ in 0..MOST_RUNS {
            strokes
                .iter_mut()
                .zip(&secants)
                .for_each(|(stroke, secant)| stroke.peak_ka = secant.current.exp());
            let (factors, places) = self.factors_to_flash(&strokes);
            for (lane, secant) in
                secants.iter_mut().enumerate().filter(|(_, secant)| secant.flashes.is_none())
            {
                secant.take(-factors.0[lane].ln(), guess.last_step);
                weakest[lane] = places[lane];
            }
            if secants.iter().all(|secant| secant.flashes.is_some()) {
                break;
            }
        }
        *guess = Guess {
            current_ka: Pack::of(&secants, |one| one.current.exp()),
            exponent: Pack::of(&secants, |one| one.exponent),
            ..*guess
        };
        let found = |(secant, (tower, phase)): (&Secant, (usize, usize))| {
            (secant.flashes != Some(false)).then(|| Critical {
                current_ka: secant.current.exp(),
                tower,
                phase,
            })
        };
        secants.iter().zip(weakest).map(found).collect()
    }

    /// In each lane: the least factor on its voltage that flashes an insulator over, and which.
    fn factors_to_flash(&self, strokes: &[Stroke]) -> (Pack, [(usize, usize); WIDTH]) {
        let mut row = self.row(strokes, Insulators::Traced);
        self.follow(&mut row, &strokes[0], |row| {
            Some(
                row.towers()
                    .flat_map(|tower| &tower.traces_kv)
                    .map(|trace| trace.len())
                    .sum::<usize>(),
            )
        });
        let mut towers: Vec<_> = row.towers().enumerate().collect();
        towers.sort_by(|a, b| {
            (a.0 as f64 - strokes[0].position)
                .abs()
                .total_cmp(&(b.0 as f64 - strokes[0].position).abs())
        });
        let (mut least, mut places) = (Pack::all(1.0 / TRACED_PART), [(towers[0].0, 0); WIDTH]);
        for (index, tower) in towers {
            for (phase, (trace_kv, &gap_m)) in
                tower.traces_kv.iter().zip(&tower.shape.gaps_m).enumerate()
            {
                let gap =
                    Gap { length_m: gap_m, leader: self.model.leader, step_us: self.model.step_us };
                let factors = least_factors(gap, trace_kv, least);
                (0..WIDTH)
                    .filter(|&lane| factors.0[lane] < least.0[lane])
                    .for_each(|lane| places[lane] = (index, phase));
                least = factors;
            }
        }
        (least, places)
    }

    /// The least peaks, from those of the first flashover up, that flash two circuits over.
    /// The first arc changes every voltage, so these runs have their arcs and are halved down to 1 %.
    pub fn critical_for_two(
        &self,
        strokes: &[Stroke],
        firsts: &[Option<Critical>],
        circuits: &[usize],
    ) -> Vec<Option<f64>> {
        let mut strokes = strokes.to_vec();
        let mut brackets_ka: Vec<[f64; 2]> = firsts
            .iter()
            .map(|first| [first.map_or(SEARCHED_KA.1, |first| first.current_ka), f64::INFINITY])
            .collect();
        let is_open =
            |[low_ka, high_ka]: &[f64; 2]| *low_ka < SEARCHED_KA.1 && high_ka / low_ka > 1.02;
        while brackets_ka.iter().any(is_open) {
            for (stroke, [low_ka, high_ka]) in strokes.iter_mut().zip(&brackets_ka) {
                stroke.peak_ka = (low_ka * high_ka).sqrt().min(SEARCHED_KA.1);
            }
            let mut row = self.row(&strokes, Insulators::Flash);
            let all_have = |row: &Row<'_>| has_two_flashed(row, circuits).iter().all(|&has| has);
            self.follow(&mut row, &strokes[0], |row| (!all_have(row)).then(|| uncrossed_m(row)));
            for ((bracket_ka, stroke), has) in
                brackets_ka.iter_mut().zip(&strokes).zip(has_two_flashed(&row, circuits))
            {
                if is_open(bracket_ka) {
                    bracket_ka[usize::from(has)] = stroke.peak_ka;
                }
            }
        }
        brackets_ka
            .iter()
            .map(|[low_ka, high_ka]| high_ka.is_finite().then(|| (low_ka * high_ka).sqrt()))
            .collect()
    }
}

fn uncrossed_m(row: &Row<'_>) -> Pack {
    let states = row.towers().flat_map(|tower| &tower.devices.states);
    states.fold(Pack::ZERO, |sum_m, state| sum_m + state.left_m.max(Pack::ZERO))
}

fn has_two_flashed(row: &Row<'_>, circuits: &[usize]) -> [bool; WIDTH] {
    let (mut first, mut has_two) = ([None; WIDTH], [false; WIDTH]);
    let states = row.towers().flat_map(|tower| {
        tower.devices.conducting.iter().map(|&index| &tower.devices.states[index])
    });
    for state in states.filter(|state| matches!(state.device, Device::Insulator { .. })) {
        for lane in (0..WIDTH).filter(|&lane| state.closed_at.0[lane].is_finite()) {
            has_two[lane] |=
                *first[lane].get_or_insert(circuits[state.slot]) != circuits[state.slot];
        }
    }
    has_two
}

#[derive(Clone, Copy)]
struct Gap {
    length_m: f64,
    leader: Leader,
    step_us: f64,
}

impl Gap {
    /// What the leader has left under a trace times each of these factors. They run side by side,
    /// as each step waits for a division.
    #[inline(always)]
    fn left_m<const K: usize>(
        self,
        trace_kv: &[Pack],
        peaks_kv: &[Pack],
        factors: [Pack; K],
    ) -> [Pack; K] {
        let mut left_m = [Pack::all(self.length_m); K];
        for (stretch_kv, &peak_kv) in trace_kv.chunks(STRETCH).zip(peaks_kv) {
            let mut grows = false;
            for at in 0..K {
                let feeding_kv = peak_kv * factors[at] - left_m[at] * self.leader.gradient_kv_per_m;
                grows |= feeding_kv.min(left_m[at]).any_above(Pack::ZERO);
            }
            for &voltage_kv in if grows { stretch_kv } else { &[] } {
                keep_lanes_whole();
                for at in 0..K {
                    left_m[at] = self.leader.left_after_m(
                        voltage_kv * factors[at],
                        left_m[at],
                        self.step_us,
                    );
                }
            }
        }
        left_m
    }
}

/// The least factors on a trace that flash a gap over, where those are clearly below `best`.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
fn least_factors(gap: Gap, trace_kv: &[Pack], best: Pack) -> Pack {
    let (mut peak_kv, mut peaks_kv) =
        (Pack::all(1e-9), Vec::with_capacity(trace_kv.len().div_ceil(STRETCH)));
    for stretch_kv in trace_kv.chunks(STRETCH) {
        let mut own_kv = Pack::ZERO;
        for &voltage_kv in stretch_kv {
            keep_lanes_whole();
            own_kv = own_kv.max(voltage_kv);
        }
        peaks_kv.push(own_kv);
        peak_kv = peak_kv.max(own_kv);
    }
    let (mut low, mut high) =
        (Pack::all(gap.leader.gradient_kv_per_m * gap.length_m) / peak_kv, best * (1.0 - TIE));
    if !high.any_above(low) {
        return best;
    }
    let [left_at_best_m] = gap.left_m(trace_kv, &peaks_kv, [high]);
    if !Pack::ZERO.any_above(left_at_best_m) {
        return best;
    }
    low = left_at_best_m.where_above(Lanes::ZERO, high, low);
    let mut likely = Some(LIKELY_FACTORS);
    loop {
        let middle = (low * high).sqrt();
        let distance = (low - 1.0).max(Pack::all(1.0) - high);
        if !(high - low).any_above((distance * DISTANT_RANGE).max(low * FACTOR_RANGE)) {
            return left_at_best_m.where_above(Lanes::ZERO, best, middle);
        }
        let mut factors = [(low * middle).sqrt(), middle, (middle * high).sqrt()];
        for (factor, likely) in factors.iter_mut().zip(likely.take().into_iter().flatten()) {
            let likely = Pack::all(likely);
            *factor = (likely - low).min(high - likely).where_above(Lanes::ZERO, likely, *factor);
        }
        let lefts_m = gap.left_m(trace_kv, &peaks_kv, factors);
        for (factor, left_m) in factors.into_iter().zip(lefts_m) {
            low = left_m.where_above(Lanes::ZERO, low.max(factor), low);
            high = left_m.where_above(Lanes::ZERO, high, high.min(factor));
        }
    }
}
