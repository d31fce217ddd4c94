//! The voltages in a station with so many lines in service (IEEE 1313.2, 6.3.3.2).

use std::f64::consts::PI;

use serde::Serialize;

use super::input::{Contingency, Position, Station};
use super::surge::Surge;
use crate::physics::air::{LIGHT_M_PER_US, crest_to_ground_kv};

/// Table 19's A and B for one to four lines.
const REFLECTION: [(f64, f64); 4] = [(1.0, 0.14), (0.98, 0.16), (0.84, 0.18), (0.68, 0.25)];
/// A transformer's capacitance raises the arrester's current by this (eq. 42).
const TRANSFORMER_CURRENT_FACTOR: f64 = 1.6;
/// Two stresses within this part of each other count as equal.
const EQUAL_STRESS: f64 = 0.01;

/// One state of service.
#[derive(Clone, Debug, Serialize)]
pub struct Case {
    pub name: String,
    pub lines_in_service: u32,
    /// For the transformer and the bus that every line feeds.
    pub bus_surge: Surge,
    /// For the equipment of one line.
    pub line_surge: Surge,
    pub arrester: Discharge,
    /// To ground, at the arrester's junction, under each of the two surges.
    pub bus_junction_kv: f64,
    pub line_junction_kv: f64,
    #[serde(skip)]
    has_line_out: bool,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Discharge {
    pub current_ka: f64,
    pub discharge_kv: f64,
    /// The slope of the curve's segment that holds the current.
    pub resistance_ohm: f64,
}

/// Voltages to ground at one point of the bus.
#[derive(Clone, Copy, Debug)]
pub struct Crests {
    pub in_service_kv: f64,
    /// Where its own line is out, so that it stands at an open end.
    pub line_out_kv: Option<f64>,
}

impl Crests {
    pub fn highest_kv(self) -> f64 {
        self.in_service_kv.max(self.line_out_kv.unwrap_or_default())
    }
}

impl Station {
    /// The operating voltage, of the other polarity, on which the surge rides (eq. 55).
    pub fn power_frequency_kv(&self) -> f64 {
        self.power_frequency_factor * crest_to_ground_kv(self.voltage_kv)
    }

    /// All lines in service, and then each contingency (6.3.4.3).
    pub fn cases(&self) -> Vec<Case> {
        let out = |one: &Contingency| {
            let name =
                format!("{} line{} out", one.lines_out, if one.lines_out == 1 { "" } else { "s" });
            self.case(name, self.lines - one.lines_out, self.mtbf_yr * one.probability)
        };
        std::iter::once(self.case("all lines in".to_owned(), self.lines, self.mtbf_yr))
            .chain(self.contingencies.iter().map(out))
            .collect()
    }

    fn case(&self, name: String, lines_in_service: u32, period_yr: f64) -> Case {
        let (bus_surge, line_surge) =
            (self.line.surge(f64::from(self.lines) * period_yr), self.line.surge(period_yr));
        let arrester = self.discharge(f64::from(lines_in_service), line_surge.crest_kv);
        let has_line_out = lines_in_service < self.lines;
        let mut case = Case {
            name,
            lines_in_service,
            bus_surge,
            line_surge,
            arrester,
            bus_junction_kv: 0.0,
            line_junction_kv: 0.0,
            has_line_out,
        };
        [case.bus_junction_kv, case.line_junction_kv] =
            [bus_surge, line_surge].map(|surge| case.on_bus_kv(self, surge, 0.0));
        case
    }

    /// Eq. 40, 42 and 44, on the segment of the curve that holds the current.
    fn discharge(&self, lines: f64, crest_kv: f64) -> Discharge {
        let factor = if self.transformer.is_some() { TRANSFORMER_CURRENT_FACTOR } else { 1.0 };
        let mut found = Discharge { current_ka: 0.0, discharge_kv: 0.0, resistance_ohm: 0.0 };
        for pair in self.arrester.curve_kv_ka.windows(2) {
            let ([low_kv, low_ka], [high_kv, high_ka]) = (pair[0].0, pair[1].0);
            let resistance_ohm = (high_kv - low_kv) / (high_ka - low_ka);
            let start_kv = low_kv - resistance_ohm * low_ka;
            let driving_kv =
                (2.0 * crest_kv / lines - start_kv - self.power_frequency_kv()).max(0.0);
            let current_ka =
                factor * driving_kv / (self.bus_impedance_ohm / lines + resistance_ohm);
            found = Discharge {
                current_ka,
                discharge_kv: start_kv + resistance_ohm * current_ka,
                resistance_ohm,
            };
            if current_ka <= high_ka {
                break;
            }
        }
        found
    }
}

impl Case {
    /// The surge voltage at the arrester, counted from the operating voltage (eq. 41).
    fn arrester_surge_kv(&self, station: &Station) -> f64 {
        self.arrester.discharge_kv + station.power_frequency_kv()
    }

    pub fn reflection(&self) -> (f64, f64) {
        REFLECTION[(self.lines_in_service as usize).clamp(1, REFLECTION.len()) - 1]
    }

    /// The surge voltage so far along the conductors from an arrester beside a transformer
    /// (eq. 43 and 46b).
    fn raised_kv(&self, station: &Station, surge: Surge, distance_m: f64) -> f64 {
        let (a, b) = self.reflection();
        let arrester_kv = self.arrester_surge_kv(station);
        let rise = surge.steepness_kv_per_us * distance_m / LIGHT_M_PER_US / arrester_kv;
        arrester_kv * (1.0 + a * rise / (rise + b))
    }

    /// Eq. 47, to ground. No reflection more than doubles the surge.
    fn doubled_kv(&self, station: &Station, surge: Surge, distance_m: f64) -> f64 {
        let rise_kv = 2.0 * surge.steepness_kv_per_us * (distance_m + station.arrester.lead_m)
            / LIGHT_M_PER_US;
        (self.arrester.discharge_kv + rise_kv).min(self.fully_doubled_kv(station))
    }

    pub fn fully_doubled_kv(&self, station: &Station) -> f64 {
        2.0 * self.line_surge.crest_kv - station.power_frequency_kv()
    }

    /// Whether the arrester conducts only because the surge is reflected.
    pub fn is_surge_weak(&self, station: &Station) -> bool {
        self.arrester.current_ka > 0.0 && self.line_surge.crest_kv < self.arrester_surge_kv(station)
    }

    /// Eq. 46 or, without a transformer, eq. 47; to ground.
    fn on_bus_kv(&self, station: &Station, surge: Surge, distance_m: f64) -> f64 {
        if station.transformer.is_none() {
            return self.doubled_kv(station, surge, distance_m);
        }
        let junction_kv = self.raised_kv(station, surge, station.arrester.lead_m);
        (junction_kv + 2.0 * surge.steepness_kv_per_us * distance_m / LIGHT_M_PER_US)
            .min(surge.crest_kv)
            - station.power_frequency_kv()
    }

    /// Eq. 45, to ground. It ends at twice the arrester's surge voltage, and is held there.
    fn open_end_kv(&self, station: &Station, distance_m: f64) -> f64 {
        let (lines, rise) =
            (f64::from(self.lines_in_service), self.open_end_rise(station, distance_m));
        let ratio = if self.is_open_end_near(station, distance_m) {
            1.0 + 2.0 * rise / lines
        } else {
            (4.0 * (1.0 + 2.0 * rise) / (lines + 3.0)).min(2.0)
        };
        ratio * self.arrester_surge_kv(station) - station.power_frequency_kv()
    }

    /// Whether the first case of eq. 45 holds.
    pub fn is_open_end_near(&self, station: &Station, distance_m: f64) -> bool {
        self.open_end_rise(station, distance_m) <= f64::from(self.lines_in_service) / 6.0
    }

    pub fn open_end_rise(&self, station: &Station, distance_m: f64) -> f64 {
        self.bus_surge.steepness_kv_per_us * distance_m
            / LIGHT_M_PER_US
            / self.arrester_surge_kv(station)
    }

    fn on_line(&self, station: &Station, surge: Surge, distance_m: f64) -> Crests {
        Crests {
            in_service_kv: self.on_bus_kv(station, surge, distance_m),
            line_out_kv: self.has_line_out.then(|| self.doubled_kv(station, surge, distance_m)),
        }
    }

    /// Whether a point on a line's way in has the same stress with that line in and out.
    pub fn stresses_alike(&self, station: &Station, distance_m: f64) -> bool {
        let crests = self.on_line(station, self.line_surge, distance_m);
        crests.line_out_kv.is_some_and(|kv| (kv / crests.in_service_kv - 1.0).abs() < EQUAL_STRESS)
    }

    /// The surge for which a point is designed.
    pub fn surge_at(&self, station: &Station, position: Position, distance_m: f64) -> Surge {
        match position {
            // Such a point is stressed twice as often (6.3.4.3).
            Position::Line if self.stresses_alike(station, distance_m) => {
                station.line.surge(2.0 * self.line_surge.return_period_yr)
            }
            Position::Line => self.line_surge,
            Position::TransformerBus | Position::OpenEnd => self.bus_surge,
        }
    }

    pub fn crests(&self, station: &Station, position: Position, distance_m: f64) -> Crests {
        let surge = self.surge_at(station, position, distance_m);
        let in_service_kv = match position {
            Position::Line => return self.on_line(station, surge, distance_m),
            Position::TransformerBus => self.on_bus_kv(station, surge, distance_m),
            Position::OpenEnd if station.transformer.is_none() => {
                self.open_end_kv(station, distance_m)
            }
            Position::OpenEnd => self
                .open_end_kv(station, distance_m)
                .max(self.doubled_kv(station, surge, distance_m)),
        };
        Crests { in_service_kv, line_out_kv: None }
    }

    /// Eq. 43, to ground.
    pub fn transformer_kv(&self, station: &Station, distance_m: f64) -> f64 {
        self.raised_kv(station, self.bus_surge, distance_m + station.arrester.lead_m)
            - station.power_frequency_kv()
    }

    /// Eq. 51.
    pub fn time_to_crest_us(&self, station: &Station, distance_m: f64, capacitance_nf: f64) -> f64 {
        let [bus_us, lead_us] =
            [distance_m, station.arrester.lead_m].map(|length_m| length_m / LIGHT_M_PER_US);
        let charging_us = station.bus_impedance_ohm * capacitance_nf / 1000.0;
        PI * ((bus_us + lead_us) * (charging_us + bus_us)).sqrt()
            + self.arrester_surge_kv(station) / self.bus_surge.steepness_kv_per_us
    }
}
