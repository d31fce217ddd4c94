//! How finely the line and time are divided, and the limits on the work.

use super::constants::{AERIAL, Modes};
use super::input::Closing;
use super::operation::Operation;
use crate::base::error::{Error, Faults, Result};
use crate::base::notes::Notes;
use crate::base::words::{short, significant};
use crate::physics::waves::lanes::WIDTH;

/// Rounding takes up to half a step off a section's delay, and a whole one must be left.
const LEAST_DELAY_STEPS: f64 = 1.5;
/// A stiff source shortens the step no further than this.
const SHORTEST_FORCED_STEP_S: f64 = 0.5e-6;
const MOST_FEEDER_SECTIONS: usize = 5000;
/// The waves under way are stored for each step: some 150 MB for a thread.
const MOST_TRAVEL_STEPS: f64 = 2e5;
/// Sections × steps × operations: some minutes on one core.
const MOST_WORK: f64 = 1e11;
/// The tests of convergence cost as much as this many operations.
const OPERATIONS_OF_TESTS: usize = 6 * WIDTH;
/// A time within this part of a step is on that step.
pub const ROUNDING: f64 = 1e-6;

#[derive(Clone, Copy, Debug)]
pub struct Grid {
    pub sections: usize,
    /// 0 without feeders.
    pub feeder_sections: usize,
    pub step_s: f64,
    /// After the last contact.
    pub duration_s: f64,
}

impl Grid {
    /// The step goes a whole number of times into a section's aerial travel time.
    pub fn choose(study: &Closing, modes: &Modes, notes: &mut Notes) -> Result<Self> {
        let sections = study.section_count();
        let section_km = study.length_km / sections as f64;
        let feeder_km = study.source.feeders.map(|feeders| feeders.length_km);
        let feeder_sections = feeder_km.map_or(0.0, |km| (km / section_km).round().max(1.0));
        let shortest_km = feeder_km.map_or(section_km, |km| section_km.min(km / feeder_sections));
        let fastest_s_per_km = modes[0].travel_s_per_km().min(modes[AERIAL].travel_s_per_km());
        let section_s = section_km * modes[AERIAL].travel_s_per_km();
        let within = |most_s: f64| section_s / (section_s / most_s - ROUNDING).ceil().max(2.0);
        let step_s =
            within((1e-6 * study.step_us).min(shortest_km * fastest_s_per_km / LEAST_DELAY_STEPS));
        Ok(Self {
            sections,
            feeder_sections: feeder_sections as usize,
            step_s: within(step_for_sources_s(study, modes, step_s, notes)?),
            duration_s: 1e-3 * study.duration_ms,
        })
    }

    pub fn finer(self) -> Self {
        Self {
            sections: 2 * self.sections,
            feeder_sections: 2 * self.feeder_sections,
            step_s: self.step_s / 2.0,
            ..self
        }
    }

    /// Twice the duration, and at least a cycle more: a short one may end between two crests.
    pub fn longer(self, frequency_hz: f64) -> Self {
        Self { duration_s: self.duration_s + self.duration_s.max(1.0 / frequency_hz), ..self }
    }

    /// The first step at or after a time.
    pub fn step_at(self, time_s: f64) -> usize {
        (time_s / self.step_s - ROUNDING).ceil() as usize
    }

    pub fn last_step(self, operation: &Operation, insertion_s: f64) -> usize {
        self.step_at(operation.last_closing_s() + insertion_s + self.duration_s)
    }

    /// Refuses a run that would say nothing, or take too long.
    pub fn check(self, study: &Closing, modes: &Modes, operations: &[Operation]) -> Result<()> {
        let (mut faults, step_us) = (Faults::default(), short(1e6 * self.step_s));
        let slowest_s_per_km = modes[0].travel_s_per_km().max(modes[AERIAL].travel_s_per_km());
        let crossing_s = study.length_km * modes[AERIAL].travel_s_per_km();
        if self.duration_s < crossing_s {
            let (found, least) = (short(study.duration_ms), short(1e3 * crossing_s));
            faults.add(
                "duration_ms",
                format!("found {found} ms; the surge needs {least} ms to reach the open end"),
            );
        }
        if self.feeder_sections > MOST_FEEDER_SECTIONS {
            faults.add("source.feeders.length_km", format!(
                "in sections as short as the line's, a feeder has {}, and the limit is {MOST_FEEDER_SECTIONS}; shorten it or lower sections",
                self.feeder_sections
            ));
        }
        let all_km = study.length_km + study.source.feeders.map_or(0.0, |one| one.length_km);
        if all_km * slowest_s_per_km / self.step_s > MOST_TRAVEL_STEPS {
            faults.add("step_us", format!("at {step_us} µs a wave takes more than {MOST_TRAVEL_STEPS} steps along the lines; raise it, or lower sections"));
        }
        let (longer, insertion_s) = (self.longer(study.frequency_hz), study.breaker.insertion_s());
        let steps = |grid: Self| {
            operations.iter().map(|one| grid.last_step(one, insertion_s)).max().unwrap_or(0) as f64
        };
        let sections = self.sections + self.feeder_sections;
        let fixed_work = sections as f64 * steps(longer) * OPERATIONS_OF_TESTS as f64;
        let work = fixed_work + sections as f64 * steps(self) * operations.len() as f64;
        if work > MOST_WORK {
            faults.add(if fixed_work > MOST_WORK { "duration_ms" } else { "operations" }, format!(
                "{} steps of {step_us} µs on {sections} sections, with operations = {}, are {} times the most work that is allowed; lower operations, duration_ms or sections, or raise step_us",
                steps(self),
                operations.len(),
                significant(work / MOST_WORK, 3)
            ));
        }
        faults.finish()
    }
}

/// The trapezoidal rule overshoots where the step is over twice a source's time constant L/Z.
fn step_for_sources_s(
    study: &Closing,
    modes: &Modes,
    step_s: f64,
    notes: &mut Notes,
) -> Result<f64> {
    let reactances = study.infeeds().flat_map(|(table, infeed)| {
        let (ohms, keys) = (infeed.impedances_ohm(study.max_voltage_kv), infeed.reactance_keys());
        [0, AERIAL].map(|mode| {
            let most_s = 2.0 * ohms[mode].im / study.omega_per_s() / modes[mode].impedance_ohm();
            (most_s, ohms[mode].im, format!("{table}.{}", keys[mode]))
        })
    });
    let stiffest = reactances.filter(|one| one.1 > 0.0).min_by(|a, b| a.0.total_cmp(&b.0));
    let Some((most_s, x_ohm, key)) = stiffest.filter(|one| one.0 < step_s) else {
        return Ok(step_s);
    };
    let (found, most_us) = (short(x_ohm), short(1e6 * most_s));
    if most_s < SHORTEST_FORCED_STEP_S {
        return Err(Error::at(
            key,
            format!(
                "a source of {found} Ω is too stiff for the step, which would have to be under {most_us} µs; give a reactance of 0 for an infinite bus, or a larger one"
            ),
        ));
    }
    notes.add(format!("The source of {found} Ω ({key}) is too stiff for the usual step, which is shortened to under {most_us} µs."));
    Ok(most_s)
}
