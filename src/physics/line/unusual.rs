//! Values that are possible but unlike real lines: a slip of the hand, of the unit, or of a
//! .DTA file's field order.

use super::geometry::typed_sag_m;
use super::input::{Line, Phase, Supply};
use crate::base::math::extent;
use crate::base::notes::beside_usual;
use crate::base::words::short;

/// Span²/(8 sag), a conductor's tension over its weight. FLASH's guesses are 1,800 and 2,800 m; no
/// phase is strung tighter than the first of these, or on a long span slacker than the second.
const TIGHTEST_CATENARY_M: f64 = 4000.0;
const SLACKEST_CATENARY_M: f64 = 750.0;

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

    /// For a value whose range follows from another input, either of which may hold the slip.
    fn unfit(
        &mut self,
        field: &'static str,
        value: f64,
        (least, most): (f64, f64),
        other: (&str, f64),
    ) {
        if !(least..=most).contains(&value) {
            self.add(field, || {
                let (usual, key, given) =
                    (beside_usual(value, least, most), other.0, short(other.1));
                format!("{usual}, with {key} = {given}; check both, and their units")
            });
        }
    }
}

pub fn doubts(line: &Line) -> Vec<Doubt> {
    let mut doubts = Doubts(Vec::new());
    let law = line.stroke_law;
    let optional = [
        ("thunder_days", line.thunder_days, 2.0, 200.0),
        ("thunder_hours", line.thunder_hours, 2.0, 800.0),
        ("flash_density_per_km2_yr", line.flash_density_per_km2_yr, 0.05, 30.0),
        ("optical_density_per_km2_yr", line.optical_density_per_km2_yr, 0.15, 90.0),
        ("stroke_law.median_ka", law.map(|law| law.median_ka), 12.0, 70.0),
        ("stroke_law.exponent", law.and_then(|law| law.exponent), 1.3, 6.0),
        // A deviation of the logarithm to base 10 falls below this, a geometric one above.
        ("stroke_law.log_deviation", law.and_then(|law| law.log_deviation), 0.4, 1.4),
        ("beta", line.beta.filter(|&beta| beta > 0.0), 0.5, 1.0),
    ];
    for (field, value, least, most) in optional {
        doubts.outside(field, value.unwrap_or(least), least, most);
    }
    let longest_m = if line.valley_depth_m.is_some() { 2500.0 } else { 1000.0 };
    doubts.outside("span_m", line.span_m, 2.0 * line.tower.height_m.min(100.0), longest_m);
    for &footing_ohm in &line.footing_ohm {
        doubts.outside("footing_ohm", footing_ohm, 0.5, 1000.0);
    }
    if let Some(highest) = line.phases.iter().max_by(|a, b| a.voltage_kv.total_cmp(&b.voltage_kv)) {
        doubt_conductors(line, highest, &mut doubts);
        doubt_spacing(line, highest, &mut doubts);
        if line.valley_depth_m.is_none() {
            doubt_sags(line, &mut doubts);
            doubt_heights(line, highest, &mut doubts);
        }
    }
    doubt_phases(line, &mut doubts);
    doubt_tower(line, &mut doubts);
    doubt_pairs(line, &mut doubts);
    doubts.0
}

/// `highest` is the phase of the highest voltage, which sets the line's sizes.
fn doubt_conductors(line: &Line, highest: &Phase, doubts: &mut Doubts) {
    let (conductor, crest_kv) = (&line.conductor, highest.crest_kv());
    // Below these a transmission line's conductors would be in corona.
    let thinnest_mm = match crest_kv > 40.0 {
        true => (crest_kv / 12.0 / f64::from(conductor.bundle)).max(8.0),
        false => 4.0,
    };
    doubts.unfit(
        "conductor.diameter_mm",
        conductor.diameter_mm,
        (thinnest_mm, 65.0),
        ("voltage_kv", highest.voltage_kv),
    );
    if conductor.bundle > 1 || conductor.spacing_mm > 0.0 {
        doubts.outside("conductor.spacing_mm", conductor.spacing_mm, 150.0, 1000.0);
    }
    let thickest_mm = (1.3 * conductor.diameter_mm).clamp(12.0, 28.0);
    for wire in &line.shield.wires {
        let field = if wire.diameter_mm.is_some() {
            "shield.wires.diameter_mm"
        } else {
            "shield.diameter_mm"
        };
        doubts.outside(field, line.wire_diameter_mm(wire), 5.0, thickest_mm);
    }
}

fn doubt_sags(line: &Line, doubts: &mut Doubts) {
    let (span_m, sag_m) = (line.span_m, line.phase_sag_m());
    let at_catenary_m = |catenary_m: f64| span_m.powi(2) / (8.0 * catenary_m);
    // Short spans are strung slack.
    let deepest_m = (2.0 + at_catenary_m(SLACKEST_CATENARY_M)).min(span_m / 8.0);
    doubts.unfit(
        "conductor.sag_m",
        sag_m,
        (at_catenary_m(TIGHTEST_CATENARY_M), deepest_m),
        ("span_m", span_m),
    );
    for wire in &line.shield.wires {
        let field =
            if typed_sag_m(wire.sag_m).is_some() { "shield.wires.sag_m" } else { "shield.sag_m" };
        let most_m = sag_m * if line.is_overhead(wire) { 1.05 } else { 2.0 };
        // On a feeder's span a few tenths of a metre tell nothing.
        let usual_m = ((0.25 * sag_m - 0.4).max(0.0), most_m.max(1.0));
        doubts.unfit(field, line.wire_sag_m(wire), usual_m, ("conductor.sag_m", sag_m));
    }
}

fn doubt_heights(line: &Line, highest: &Phase, doubts: &mut Doubts) {
    let Some((lowest_m, top_m)) = extent(line.phases.iter().map(|phase| phase.height_m)) else {
        return;
    };
    let sag_m = line.phase_sag_m();
    for height_m in [lowest_m, top_m] {
        doubts.outside("phases.height_m", height_m, sag_m + 4.0, 100.0);
    }
    // Three or four times the clearance to ground that the voltage needs.
    let usual_m = (sag_m + 4.0, sag_m + 16.0 + highest.crest_kv() / 5.0);
    doubts.unfit("phases.height_m", lowest_m, usual_m, ("voltage_kv", highest.voltage_kv));
}

fn doubt_spacing(line: &Line, highest: &Phase, doubts: &mut Doubts) {
    let mut nearest_m = f64::INFINITY;
    for (index, phase) in line.phases.iter().enumerate() {
        for (other_index, other) in line.phases[..index].iter().enumerate() {
            let gap_m = other.at_tower().distance_m(phase.at_tower());
            nearest_m = nearest_m.min(gap_m);
            if gap_m < phase.length_m() {
                doubts.add("phases", || {
                    format!(
                        "{} and {} are closer than their insulation is long",
                        other_index + 1,
                        index + 1
                    )
                });
            }
        }
    }
    // A deep sag swings far, and needs more room.
    let widest_m = 3.5 + highest.crest_kv() / 20.0 + line.phase_sag_m() / 4.0;
    if nearest_m.is_finite() && nearest_m > widest_m {
        doubts.add("phases", || {
            let (nearest, widest, voltage) =
                (short(nearest_m), short(widest_m), short(highest.voltage_kv));
            format!(
                "the nearest are {nearest} m apart, where at most {widest} is usual at {voltage} kV"
            )
        });
    }
}

fn doubt_insulation(phase: &Phase, doubts: &mut Doubts) {
    let (stated, crest_kv) = (phase.stated_insulation(), phase.crest_kv());
    if phase.discs.is_some() {
        doubts.outside("phases.disc_length_mm", 1000.0 * stated.unit_m, 100.0, 250.0);
    }
    // From the most compact lines to the most polluted; DC draws more dirt.
    let longest_m = 1.0 + crest_kv / if phase.kind == Supply::Dc { 50.0 } else { 70.0 };
    let usual = (crest_kv / 175.0 / stated.unit_m, longest_m / stated.unit_m);
    doubts.unfit(stated.field, stated.value, usual, ("voltage_kv", phase.voltage_kv));
}

fn doubt_phases(line: &Line, doubts: &mut Doubts) {
    for phase in &line.phases {
        doubts.outside("phases.x_m", phase.x_m, -30.0, 30.0);
        doubts.outside("phases.voltage_kv", phase.voltage_kv, 4.0, 1200.0);
        doubt_insulation(phase, doubts);
        let step_deg = if phase.kind == Supply::Dc { 180.0 } else { 30.0 };
        if (phase.angle_deg / step_deg) as i64 as f64 * step_deg != phase.angle_deg {
            doubts.add("phases.angle_deg", || {
                format!("{} is no multiple of {step_deg}", short(phase.angle_deg))
            });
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
    if let Some(base_m) = tower.base_diameter_m {
        doubts.outside("tower.base_diameter_m", base_m, 0.0, (0.45 * tower.height_m).max(15.0));
    }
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
