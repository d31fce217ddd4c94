//! What follows at once from the inputs, and the values that stand for absent ones.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::input::{Breaker, Closing, Conductor, Infeed, Reactor, Shield};
use crate::base::notes::Notes;
use crate::base::words::short;
use crate::physics::air::crest_to_ground_kv;

const USUAL_SOIL_OHM_M: f64 = 100.0;
const USUAL_WIRE_OHM_PER_KM: f64 = 2.0;
const USUAL_X_PER_R: f64 = 20.0;

impl Closing {
    /// 1 pu.
    pub fn base_kv(&self) -> f64 {
        crest_to_ground_kv(self.max_voltage_kv)
    }

    pub fn omega_per_s(&self) -> f64 {
        TAU * self.frequency_hz
    }

    pub fn soil_ohm_m(&self) -> f64 {
        self.soil_resistivity_ohm_m.unwrap_or(USUAL_SOIL_OHM_M)
    }

    pub fn section_count(&self) -> usize {
        self.sections.unwrap_or((10.0 * (self.length_km / 100.0).ceil()).max(20.0) as usize)
    }

    pub fn is_reclosing(&self) -> bool {
        self.trapped_pu != [0.0; 3]
    }

    /// Whether the trapped charge swings through reactors.
    pub fn charge_rings(&self) -> bool {
        self.is_reclosing() && !self.reactors.is_empty()
    }

    pub fn reactors_mvar(&self) -> f64 {
        self.reactors.iter().map(|reactor| reactor.rating_mvar).sum()
    }

    /// The local source and the feeders' far one, each with its key.
    pub fn infeeds(&self) -> impl Iterator<Item = (&'static str, Infeed)> {
        let far = self.source.feeders.map(|feeders| ("source.feeders", feeders.far));
        std::iter::once(("source", self.source.local)).chain(far)
    }

    /// Writes in the values that stand for absent ones, and moves equipment to its node.
    pub fn fill_in(&mut self, notes: &mut Notes) {
        self.sections = Some(self.section_count());
        if self.breaker.closing_ms.is_some() {
            self.operations = 1;
        }
        self.fill_in_geometry(notes);
        self.source.local.fill_in();
        self.source.feeders.iter_mut().for_each(|feeders| feeders.far.fill_in());
        let sections = self.section_count();
        let reactors = self.reactors.iter_mut().map(|one| ("reactors", &mut one.position));
        let arresters = self.arresters.iter_mut().map(|one| ("arresters", &mut one.position));
        for ((list, position), number) in reactors.zip(1..).chain(arresters.zip(1..)) {
            let at_node = node_at(*position, sections) as f64 / sections as f64;
            if (at_node - *position).abs() > 1e-9 {
                notes.add(format!(
                    "{list}.{number}.position is moved from {} to the nearest end of a section, {}.",
                    short(*position),
                    short(at_node)
                ));
            }
            *position = at_node;
        }
    }

    fn fill_in_geometry(&mut self, notes: &mut Notes) {
        let soil_ohm_m = self.soil_ohm_m();
        let Some(conductor) = &mut self.conductor else { return };
        self.soil_resistivity_ohm_m = Some(soil_ohm_m);
        let shield = self.shield.as_mut().filter(|shield| !shield.wires.is_empty());
        notes.add_where([
            (conductor.sag_m.unwrap_or_default() == 0.0, "There is no conductor.sag_m, so the phases' heights are taken as their means along the span."),
            (conductor.resistance_ohm_per_km.is_none(), "conductor.resistance_ohm_per_km is guessed from the diameter, as for ACSR."),
            (shield.as_ref().is_some_and(|one| one.resistance_ohm_per_km.is_none()), "shield.resistance_ohm_per_km is a guess."),
        ]);
        conductor.resistance_ohm_per_km = Some(conductor.dc_ohm_per_km());
        if let Some(shield) = shield {
            shield.resistance_ohm_per_km = Some(shield.dc_ohm_per_km());
        }
    }
}

/// The end of a section that is nearest to a position, counted from 0 at the breaker.
pub fn node_at(position: f64, sections: usize) -> usize {
    (position * sections as f64).round() as usize
}

impl Conductor {
    pub fn count(self) -> u32 {
        self.bundle.unwrap_or(1)
    }

    /// Our guess for ACSR of this diameter.
    pub fn usual_ohm_per_km(self) -> f64 {
        54.0 / self.diameter_mm.unwrap_or_default().powi(2)
    }

    pub fn dc_ohm_per_km(self) -> f64 {
        self.resistance_ohm_per_km.unwrap_or(self.usual_ohm_per_km())
    }
}

impl Shield {
    pub fn dc_ohm_per_km(&self) -> f64 {
        self.resistance_ohm_per_km.unwrap_or(USUAL_WIRE_OHM_PER_KM)
    }
}

impl Infeed {
    /// In zero and in positive sequence, at power frequency.
    pub fn impedances_ohm(mut self, max_voltage_kv: f64) -> [Complex64; 2] {
        self.fill_in();
        let given = Option::<f64>::unwrap_or_default;
        let Some(current_ka) = self.short_circuit_ka else {
            return [(self.r0_ohm, self.x0_ohm), (self.r1_ohm, self.x1_ohm)]
                .map(|(r_ohm, x_ohm)| Complex64::new(given(r_ohm), given(x_ohm)));
        };
        let size_ohm = max_voltage_kv / (3.0_f64.sqrt() * current_ka);
        let positive_ohm = Complex64::from_polar(size_ohm, given(self.x_per_r).atan());
        [positive_ohm * given(self.x0_per_x1), positive_ohm]
    }

    /// The input that sets the reactance in zero and in positive sequence.
    pub fn reactance_keys(self) -> [&'static str; 2] {
        match self.short_circuit_ka {
            Some(_) => ["short_circuit_ka"; 2],
            None if self.x0_ohm == self.x1_ohm => ["x1_ohm"; 2],
            None => ["x0_ohm", "x1_ohm"],
        }
    }

    fn fill_in(&mut self) {
        if self.short_circuit_ka.is_some() {
            self.x_per_r.get_or_insert(USUAL_X_PER_R);
            self.x0_per_x1.get_or_insert(1.0);
        } else {
            self.r1_ohm.get_or_insert(0.0);
            (self.r0_ohm, self.x0_ohm) = (self.r0_ohm.or(self.r1_ohm), self.x0_ohm.or(self.x1_ohm));
        }
    }
}

impl Breaker {
    pub fn fitted_resistor_ohm(self) -> Option<f64> {
        self.resistor_ohm.filter(|&ohm| ohm > 0.0)
    }

    /// From a pole's first contact to its last.
    pub fn insertion_s(self) -> f64 {
        self.fitted_resistor_ohm().map_or(0.0, |_| 1e-3 * self.insertion_ms)
    }
}

impl Reactor {
    /// Of each phase, at power frequency.
    pub fn impedance_ohm(self, max_voltage_kv: f64) -> Complex64 {
        Complex64::new(1.0 / self.x_per_r, 1.0) * max_voltage_kv.powi(2) / self.rating_mvar
    }
}
