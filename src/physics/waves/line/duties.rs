//! What one stated stroke does on a line: to its arresters, and to the struck tower.

use rayon::prelude::*;
use serde::Serialize;

use super::pattern::{Pattern, Place};
use crate::base::error::Result;
use crate::base::math::extent;
use crate::base::progress::Progress;
use crate::physics::waves::elements::Device;
use crate::physics::waves::lanes::Pack;
use crate::physics::waves::row::{Insulators, Options, Row};

const CHARTED_US: f64 = 8.0;
const WITH_ARCS: Options =
    Options { insulators: Insulators::Flash, keeps_duties: true, approach: None };

/// The most that any arrester takes.
#[derive(Clone, Debug, Serialize)]
pub struct Duty {
    pub stroke_to: &'static str,
    pub stroke_ka: f64,
    pub current_ka: f64,
    pub energy_kj: f64,
    pub charge_c: f64,
}

impl Pattern<'_> {
    /// A tower's arresters work hardest on the highest footing resistance, a phase's on the lowest.
    pub fn duty(
        &self,
        stroke_to: &'static str,
        stroke_ka: f64,
        progress: &Progress,
    ) -> Result<Duty> {
        let places = self.places();
        let (lowest_ohm, highest_ohm) =
            extent(places.iter().map(|place| place.footing_ohm)).unwrap_or_default();
        let worst = places.par_iter().filter(|place| match place.conductor {
            0 => stroke_to == "tower" && place.footing_ohm == highest_ohm,
            _ => stroke_to == "phase" && place.footing_ohm == lowest_ohm,
        });
        let loads = worst
            .map(|&place| progress.advance(0).map(|()| self.load(place, stroke_ka)))
            .collect::<Result<Vec<_>>>()?;
        let [current_ka, energy_kj, charge_c] =
            [0, 1, 2].map(|kind| loads.iter().map(|load| load[kind]).fold(0.0, f64::max));
        Ok(Duty { stroke_to, stroke_ka, current_ka, energy_kj, charge_c })
    }

    /// The highest current, energy and charge of any arrester, over the whole stroke.
    fn load(&self, place: Place, stroke_ka: f64) -> [f64; 3] {
        let (shape, step_us) = (self.study.shape(), self.model.step_us);
        self.with_target(place, |target| {
            let mut row = Row::new(
                target.model,
                target.line,
                target.sites,
                &self.trial(place).strokes(0, shape, stroke_ka),
                WITH_ARCS,
            );
            while (row.steps_done as f64) * step_us < shape.end_us() + CHARTED_US {
                row.advance(usize::MAX);
            }
            let all = row.towers().flat_map(|tower| tower.devices.states.iter().zip(&tower.duties));
            let loads = all.filter(|(state, _)| matches!(state.device, Device::Arrester(_))).map(
                |(_, duty)| {
                    [
                        duty.highest_ka.max(duty.lowest_ka.abs()),
                        duty.energy_kj(step_us),
                        duty.charge_c(step_us),
                    ]
                },
            );
            let most = loads.fold([Pack::ZERO; 3], |most, load| {
                [0, 1, 2].map(|kind| most[kind].max(load[kind]))
            });
            most.map(|lanes| lanes.0.into_iter().fold(0.0, f64::max))
        })
    }

    /// At the first tower of the pattern, on the highest footing resistance: the time in µs, then
    /// the top's voltage and each insulator's.
    pub fn waveforms(&self) -> Vec<Vec<f64>> {
        let towers =
            self.places().into_iter().filter(|place| place.conductor == 0 && place.tower == 0);
        let Some(place) = towers.max_by(|a, b| a.footing_ohm.total_cmp(&b.footing_ohm)) else {
            return Vec::new();
        };
        let shape = self.study.shape();
        let strokes = self.trial(place).strokes(0, shape, self.study.tower_stroke_ka);
        self.with_target(place, |target| {
            let mut row =
                Row::new(target.model, target.line, target.sites, &strokes[..1], WITH_ARCS);
            let sample = |step: usize| {
                row.advance(1);
                let tower = row.towers().nth(self.side)?;
                let voltages_kv =
                    std::iter::once(&tower.top_kv).chain(&tower.insulators_kv).map(|kv| kv.0[0]);
                Some(std::iter::once(step as f64 * self.model.step_us).chain(voltages_kv).collect())
            };
            (1..=((shape.crest_us() + CHARTED_US) / self.model.step_us) as usize)
                .filter_map(sample)
                .collect()
        })
    }
}
