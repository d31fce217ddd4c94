//! Lightning insulation of a station: the simplified method of IEEE 1313.2, 6.3.

mod bil;
mod case;
mod check;
mod doubts;
mod input;
pub mod mtbf;
mod surge;

pub use bil::{Insulation, LONG_TAIL_US};
pub use case::Case;
pub use check::check;
pub use input::*;
use serde::Serialize;
pub use surge::Surge;

use self::bil::Chooser;
use self::case::Discharge;
use crate::base::notes::Notes;
use crate::physics::air::{crest_to_ground_kv, relative_density};
use crate::physics::levels::usual::System;
use crate::physics::lightning::subsequent_stroke_exceeds;

/// The chance that a later stroke of the flash falls while the breaker is open (6.3.2.2).
const STROKE_WHILE_OPEN: f64 = 0.46;
/// What a breaker holds for 2 µs, over its BIL.
const BREAKER_CHOPPED: f64 = 1.29;

#[derive(Clone, Debug, Serialize)]
pub struct Coordination {
    pub power_frequency_kv: f64,
    pub relative_air_density: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tail_us: Option<f64>,
    /// With all lines in service.
    pub arrester: Discharge,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub transformer: Option<TransformerInsulation>,
    pub equipment: Vec<EquipmentInsulation>,
    pub bus: Insulation,
    /// To ground and between phases.
    pub clearance_m: f64,
    /// How far from the station an unshielded line needs shield wires.
    pub shield_wire_length_km: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub open_breaker_interval_yr: Option<f64>,
    pub cases: Vec<CaseVoltages>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub simulation: Vec<Comparison>,
}

/// A voltage to ground by both methods, with all lines in service.
#[derive(Clone, Debug, Serialize)]
pub struct Comparison {
    pub name: String,
    pub simplified_kv: f64,
    pub simulated_kv: f64,
}

#[derive(Clone, Debug, Serialize)]
pub struct TransformerInsulation {
    #[serde(flatten)]
    pub winding: Insulation,
    /// With all lines in service.
    pub time_to_crest_us: f64,
    pub bushing_internal: Insulation,
    pub bushing_external: Insulation,
}

#[derive(Clone, Debug, Serialize)]
pub struct EquipmentInsulation {
    #[serde(flatten)]
    pub insulation: Insulation,
    pub across_open_switch_kv: f64,
}

/// The voltages to ground in one state of service.
#[derive(Clone, Debug, Serialize)]
pub struct CaseVoltages {
    #[serde(flatten)]
    pub case: Case,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub transformer_kv: Option<f64>,
    pub equipment_kv: Vec<f64>,
    /// Of each item, where it is its own line that is out.
    pub equipment_line_out_kv: Vec<Option<f64>>,
}

impl CaseVoltages {
    fn of(station: &Station, case: &Case) -> Self {
        let crests = station
            .equipment
            .iter()
            .map(|item| case.crests(station, item.position, item.distance_m));
        let (equipment_kv, equipment_line_out_kv) =
            crests.map(|crests| (crests.in_service_kv, crests.line_out_kv)).unzip();
        let transformer_kv = station
            .transformer
            .as_ref()
            .map(|transformer| case.transformer_kv(station, transformer.distance_m));
        Self { case: case.clone(), transformer_kv, equipment_kv, equipment_line_out_kv }
    }

    pub fn highest_kv(&self) -> f64 {
        let all = self
            .equipment_kv
            .iter()
            .chain(self.equipment_line_out_kv.iter().flatten())
            .chain(&self.transformer_kv);
        all.fold(self.case.bus_junction_kv, |highest, &kv| highest.max(kv))
    }
}

impl Coordination {
    /// Every item, in the order of the guide's Table 21.
    pub fn items(&self) -> impl Iterator<Item = &Insulation> {
        let transformer = self
            .transformer
            .iter()
            .flat_map(|one| [&one.winding, &one.bushing_internal, &one.bushing_external]);
        transformer.chain(self.equipment.iter().map(|item| &item.insulation)).chain([&self.bus])
    }
}

/// For a station that has passed [`check`], and whose line has all its figures.
pub fn coordinate(station: &Station, notes: &mut Notes) -> Coordination {
    let cases = station.cases();
    doubts::add(station, notes);
    check::add_notes(station, &cases, notes);
    let mut chooser = Chooser { station, cases: &cases, notes };
    let transformer = station
        .transformer
        .as_ref()
        .map(|transformer| transformer_insulation(transformer, &mut chooser));
    let equipment = station.equipment.iter().map(|item| {
        let need = |case: &Case, distance_m: f64| {
            station
                .external_need(case, case.crests(station, item.position, distance_m).highest_kv())
        };
        let insulation = chooser.insulation_at(&item.name, item.rating, item.distance_m, need);
        EquipmentInsulation {
            across_open_switch_kv: insulation.crest_kv + crest_to_ground_kv(station.voltage_kv),
            insulation,
        }
    });
    let equipment = equipment.collect();
    let bus = chooser.insulation("bus insulators", station.bus, |case| {
        station.external_need(case, CaseVoltages::of(station, case).highest_kv())
    });
    let voltages: Vec<CaseVoltages> =
        cases.iter().map(|case| CaseVoltages::of(station, case)).collect();
    let relative_air_density = relative_density(station.elevation_m);
    let found = Coordination {
        power_frequency_kv: station.power_frequency_kv(),
        relative_air_density,
        tail_us: station.line.tail_time_us(),
        arrester: cases[0].arrester,
        transformer,
        equipment,
        bus,
        clearance_m: voltages.iter().map(CaseVoltages::highest_kv).fold(0.0, f64::max)
            / (station.clearance_kv_per_m * relative_air_density),
        // 6.3.2.7: at least as far as the flashover that the design allows for.
        shield_wire_length_km: cases[0].line_surge.distance_km,
        open_breaker_interval_yr: station
            .open_breaker
            .map(|breaker| open_breaker_interval_yr(breaker, &station.line)),
        cases: voltages,
        simulation: Vec::new(),
    };
    let levels_kv = found.items().map(|item| (item.name.as_str(), item.selected_bil_kv));
    System::of(station.voltage_kv).doubt_selected_bils(levels_kv, notes);
    found
}

fn transformer_insulation(
    transformer: &Transformer,
    chooser: &mut Chooser<'_>,
) -> TransformerInsulation {
    let (station, &Transformer { distance_m, capacitance_nf, rating }) =
        (chooser.station, transformer);
    let internal =
        |case: &Case, distance_m: f64| station.internal_need(case, distance_m, capacitance_nf);
    let winding = chooser.insulation_at("transformer", rating, distance_m, internal);
    let bushing_internal =
        chooser.insulation("bushing, inside", station.bushing, |case| internal(case, distance_m));
    // The transformer could not be tested through a bushing that is weaker outside (6.3.4.1 h).
    let rating = Rating {
        least_bil_kv: bushing_internal.selected_bil_kv.or(station.bushing.least_bil_kv),
        ..station.bushing
    };
    let bushing_external = chooser.insulation("bushing, outside", rating, |case| {
        station.external_need(case, case.transformer_kv(station, distance_m))
    });
    let time_to_crest_us = chooser.cases[0].time_to_crest_us(station, distance_m, capacitance_nf);
    TransformerInsulation { winding, time_to_crest_us, bushing_internal, bushing_external }
}

/// The steps of 6.3.2.2: the surge is the stroke times the footing resistance, and doubles.
fn open_breaker_interval_yr(breaker: OpenBreaker, line: &IncomingLine) -> f64 {
    let least_ka = BREAKER_CHOPPED * breaker.bil_kv / (2.0 * breaker.footing_ohm);
    let openings_per_yr = line.backflash_per_100km_yr.unwrap_or_default() / 100.0
        * breaker.exposed_km
        * f64::from(breaker.breakers);
    1.0 / (STROKE_WHILE_OPEN * openings_per_yr * subsequent_stroke_exceeds(least_ka))
}
