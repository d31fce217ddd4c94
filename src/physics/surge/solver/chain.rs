//! One mode of a line, as Bergeron sections with half of their loss at each end.

use crate::physics::surge::constants::Mode;
use crate::physics::surge::grid::ROUNDING;
use crate::physics::surge::loss::POLES;
use crate::physics::waves::lanes::{Pack, keep_lanes_whole};

/// The ends of a section: toward the bus, and away from it.
pub const NEAR: usize = 0;
pub const FAR: usize = 1;

/// The waves under way in a lossless section.
#[derive(Clone)]
struct Section {
    /// For each past step, those bound for each end.
    ring_kv: Vec<[Pack; 2]>,
    now: usize,
    oldest: usize,
    /// The part of a step by which the delay exceeds a whole number of them.
    fraction: f64,
}

impl Section {
    fn new(delay_steps: f64, wave_kv: Pack) -> Self {
        let whole = (delay_steps + ROUNDING).floor();
        let fraction = Some(delay_steps - whole).filter(|&part| part > ROUNDING).unwrap_or(0.0);
        let length = whole as usize + 1 + usize::from(fraction > 0.0);
        Self { ring_kv: vec![[wave_kv; 2]; length], now: 0, oldest: 1, fraction }
    }

    #[inline(always)]
    fn after(&self, slot: usize) -> usize {
        if slot + 1 == self.ring_kv.len() { 0 } else { slot + 1 }
    }

    #[inline(always)]
    fn arriving_kv(&self, end: usize) -> Pack {
        let oldest_kv = self.ring_kv[self.oldest][end];
        if self.fraction == 0.0 {
            return oldest_kv;
        }
        let newer_kv = self.ring_kv[self.after(self.oldest)][end];
        newer_kv + (oldest_kv - newer_kv) * self.fraction
    }

    #[inline(always)]
    fn send(&mut self, from: usize, wave_kv: Pack) {
        self.ring_kv[self.now][1 - from] = wave_kv;
    }
}

/// What the loss at one end remembers of its current, by the trapezoidal rule.
#[derive(Clone)]
struct Memory {
    total_kv: Pack,
    terms_kv: [Pack; POLES],
}

/// How a term of that memory fades in a step, and what the current adds to it.
#[derive(Clone, Copy)]
struct Fading {
    kept: f64,
    gain_ohm: f64,
}

impl Memory {
    #[inline(always)]
    fn record(&mut self, fadings: &[Fading], current_ka: Pack) {
        let mut total_kv = Pack::ZERO;
        for (term_kv, fading) in self.terms_kv.iter_mut().zip(fadings) {
            keep_lanes_whole();
            *term_kv = *term_kv * fading.kept + current_ka * fading.gain_ohm;
            total_kv += *term_kv;
        }
        self.total_kv = total_kv;
    }
}

#[derive(Clone)]
pub struct Chain {
    sections: Vec<Section>,
    memories: Vec<[Memory; 2]>,
    fadings: Vec<Fading>,
    surge_ohm: f64,
    /// What a section's end shows within one step: the surge impedance and half of the loss.
    pub end_s: f64,
}

impl Chain {
    /// At rest at `charge_kv`.
    pub fn new(mode: &Mode, length_km: f64, count: usize, step_s: f64, charge_kv: Pack) -> Self {
        let section_km = length_km / count as f64;
        let mut end_ohm = mode.impedance_ohm() + mode.loss.ohm_per_km * section_km / 2.0;
        let mut fadings = Vec::new();
        for term in &mode.loss.terms {
            let q = term.pole_per_s * step_s / 2.0;
            let (ohm, rate) = (term.ohm_per_km * section_km / 2.0 / (1.0 + q), 2.0 * q / (1.0 + q));
            end_ohm += ohm;
            fadings.push(Fading { kept: 1.0 - rate, gain_ohm: rate * ohm });
        }
        // Interpolation wears crests down, so only the last section has it.
        let steps_to = |node: usize| {
            let steps = node as f64 * section_km * mode.travel_s_per_km() / step_s;
            if node == count { steps } else { steps.round() }
        };
        let section = |at: usize| Section::new(steps_to(at + 1) - steps_to(at), charge_kv * 0.5);
        let blank = Memory { total_kv: Pack::ZERO, terms_kv: [Pack::ZERO; POLES] };
        Self {
            sections: (0..count).map(section).collect(),
            memories: vec![[blank.clone(), blank]; count],
            fadings,
            surge_ohm: mode.impedance_ohm(),
            end_s: 1.0 / end_ohm,
        }
    }

    pub fn count(&self) -> usize {
        self.sections.len()
    }

    /// The voltage of a section's end if no current flowed.
    #[inline(always)]
    pub fn open_kv(&self, section: usize, end: usize) -> Pack {
        self.sections[section].arriving_kv(end) * 2.0 - self.memories[section][end].total_kv
    }

    /// Holds a section's end at a voltage, and gives the current into it.
    #[inline(always)]
    pub fn hold(&mut self, section: usize, end: usize, voltage_kv: Pack) -> Pack {
        let current_ka = (voltage_kv - self.open_kv(section, end)) * self.end_s;
        let leaving_kv = self.sections[section].arriving_kv(end) + current_ka * self.surge_ohm;
        self.sections[section].send(end, leaving_kv);
        self.memories[section][end].record(&self.fadings, current_ka);
        current_ka
    }

    /// Solves a node that only joins two sections, and gives its voltage. Their currents are
    /// opposite, so one memory serves both.
    #[inline(always)]
    pub fn join(&mut self, node: usize) -> Pack {
        let onward_kv = self.sections[node - 1].arriving_kv(FAR);
        let back_kv = self.sections[node].arriving_kv(NEAR);
        let memory = &mut self.memories[node][NEAR];
        let current_ka = (onward_kv - back_kv + memory.total_kv) * self.end_s;
        let change_kv = current_ka * self.surge_ohm;
        self.sections[node].send(NEAR, back_kv + change_kv);
        self.sections[node - 1].send(FAR, onward_kv - change_kv);
        if !self.fadings.is_empty() {
            memory.record(&self.fadings, current_ka);
        }
        onward_kv + back_kv
    }

    #[inline(always)]
    pub fn end_step(&mut self) {
        for section in &mut self.sections {
            (section.now, section.oldest) = (section.oldest, section.after(section.oldest));
        }
    }
}
