//! Values that are possible but unlike real lines: a slip of the hand, of the unit, or of a
//! .DTA file's field order.

use super::input::{Line, Supply};
use crate::notes::beside_usual;
use crate::words::short;

/// An unusual value, by its key.
pub struct Doubt {
    pub field: &'static str,
    pub note: String,
}

struct Doubts(Vec<Doubt>);

impl Doubts {
    /// One doubt for a field is enough, however many phases share it.
    fn add(&mut self, field: &'static str, remark: impl FnOnce() -> String) {
        if self.0.iter().all(|doubt| doubt.field != field) {
            self.0.push(Doubt { field, note: format!("Unusual {field}: {}.", remark()) });
        }
    }

    fn outside(&mut self, field: &'static str, value: f64, least: f64, most: f64) {
        if !(least..=most).contains(&value) {
            self.add(field, || beside_usual(value, least, most));
        }
    }
}

pub fn doubts(line: &Line) -> Vec<Doubt> {
    let mut doubts = Doubts(Vec::new());
    let optional = [
        ("thunder_days", line.thunder_days, 2.0, 200.0),
        ("thunder_hours", line.thunder_hours, 2.0, 800.0),
        ("flash_density_per_km2_yr", line.flash_density_per_km2_yr, 0.05, 30.0),
        ("beta", line.beta.filter(|&beta| beta > 0.0), 0.5, 1.0),
    ];
    for (field, value, least, most) in optional {
        doubts.outside(field, value.unwrap_or(least), least, most);
    }
    doubts.outside("span_m", line.span_m, 2.5 * line.tower.height_m.min(100.0), 1000.0);
    for &footing_ohm in &line.footing_ohm {
        doubts.outside("footing_ohm", footing_ohm, 0.5, 1000.0);
    }
    doubt_conductors(line, &mut doubts);
    doubt_phases(line, &mut doubts);
    doubt_tower(line, &mut doubts);
    doubt_pairs(line, &mut doubts);
    doubts.0
}

fn doubt_conductors(line: &Line, doubts: &mut Doubts) {
    let conductor = &line.conductor;
    doubts.outside("conductor.diameter_mm", conductor.diameter_mm, 8.0, 65.0);
    if conductor.bundle > 1 || conductor.spacing_mm > 0.0 {
        doubts.outside("conductor.spacing_mm", conductor.spacing_mm, 150.0, 1000.0);
    }
    let sag_m = line.phase_sag_m();
    doubts.outside("conductor.sag_m", sag_m, line.span_m / 400.0, line.span_m / 12.0);
    if !line.shield.wires.is_empty() {
        let thickest_mm = conductor.diameter_mm.clamp(12.0, 25.0);
        doubts.outside("shield.diameter_mm", line.shield.diameter_mm, 5.0, thickest_mm);
        doubts.outside("shield.sag_m", line.wire_sag_m(), 0.25 * sag_m, 1.05 * sag_m);
    }
}

fn doubt_phases(line: &Line, doubts: &mut Doubts) {
    for (index, phase) in line.phases.iter().enumerate() {
        doubts.outside("phases.x_m", phase.x_m, -30.0, 30.0);
        doubts.outside("phases.height_m", phase.height_m, line.phase_sag_m() + 4.0, 100.0);
        doubts.outside("phases.voltage_kv", phase.voltage_kv, 4.0, 1200.0);
        let crest_kv = phase.crest_kv();
        doubts.outside(
            "phases.insulation_m",
            phase.insulation_m,
            crest_kv / 250.0,
            1.5 + crest_kv / 40.0,
        );
        let step_deg = if phase.kind == Supply::Dc { 180.0 } else { 30.0 };
        if phase.angle_deg % step_deg != 0.0 {
            doubts.add("phases.angle_deg", || {
                format!("{} is no multiple of {step_deg}", short(phase.angle_deg))
            });
        }
        let gap_m = |other: &super::Phase| other.at_tower().distance_m(phase.at_tower());
        if let Some(near) =
            line.phases[..index].iter().position(|other| gap_m(other) < phase.insulation_m)
        {
            let remark = || {
                format!("{} and {} are closer than their insulation is long", near + 1, index + 1)
            };
            doubts.add("phases", remark);
        }
    }
    let mut alternating = line.phases.iter().filter(|phase| phase.kind == Supply::Ac);
    if let (Some(first), Some(second)) = (alternating.next(), alternating.next())
        && alternating.chain([second]).all(|phase| phase.angle_deg == first.angle_deg)
    {
        doubts.add("phases.angle_deg", || "all AC phases have the same angle".to_owned());
    }
}

fn doubt_tower(line: &Line, doubts: &mut Doubts) {
    let tower = &line.tower;
    let heights_m = line.phases.iter().map(|phase| phase.height_m);
    let top_m = heights_m.chain(line.bonded_wires().map(|wire| wire.height_m)).fold(0.0, f64::max);
    let headroom_m =
        if line.collecting_wires().next().is_some() { 0.1 * top_m } else { 0.5 * top_m };
    doubts.outside("tower.height_m", tower.height_m, 0.9 * top_m, (top_m + headroom_m).min(110.0));
    doubts.outside("tower.surge_impedance_ohm", tower.surge().impedance_ohm, 50.0, 400.0);
    if let (Some(base_m), Some(waist_m)) = (tower.base_diameter_m, tower.waist_width_m) {
        doubts.outside("tower.waist_width_m", waist_m, 0.0, base_m);
    }
    let widest_m = line.phases.iter().map(|phase| phase.x_m.abs()).fold(0.0, f64::max);
    for wire in line.bonded_wires() {
        doubts.outside("shield.wires.x_m", wire.x_m, -widest_m - 6.0, widest_m + 6.0);
    }
}

/// FLASH adds up the listed pairs, so a poor list gives a wrong rate.
fn doubt_pairs(line: &Line, doubts: &mut Doubts) {
    let pairs = &line.shielding_pairs;
    if !line.method.is_flash() || pairs.is_empty() {
        return;
    }
    let most_exposed = line.most_exposed_pairs();
    if let Some(missing) = most_exposed.iter().find(|pair| !pairs.contains(pair)) {
        let (phase, wire) = (missing.phase, missing.wire);
        let remark = || {
            format!(
                "phase {phase} under wire {wire} is the most exposed on its side, but is not listed"
            )
        };
        doubts.add("shielding_pairs", remark);
    } else if pairs.len() > most_exposed.len() {
        let remark = || {
            "more than one on a side; their rates are added, so a stroke may count twice".to_owned()
        };
        doubts.add("shielding_pairs", remark);
    }
}
