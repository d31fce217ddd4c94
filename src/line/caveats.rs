//! The notes of a line result: each unconfirmed step that this answer rests on.

use super::flash::{BETA_GUESS_RANGE, unlimited_beta};
use super::input::{Line, Method, Shape, Supply};
use super::modern::cigre_is_held;
use super::result::Performance;
use super::tower::LEAST_WIDTH_M;
use super::unusual::doubts;
use crate::notes::Notes;

pub fn add_notes(line: &Line, found: &Performance, notes: &mut Notes) {
    for doubt in doubts(line) {
        notes.add(doubt.note);
    }
    if line.thunder_hours.is_some() {
        notes.add(
            "Thunder hours give the flash density as 0.054 Th^1.1. IEEE 1243 eq. 3 prints 0.04, \
             probably in error, which would give 26 % less; no published output confirms either.",
        );
    }
    if !found.footings.is_empty() {
        about_backflash(line, found, notes);
    }
    if found.circuits.len() > 1 && line.phases.iter().all(|phase| phase.circuit.is_none()) {
        notes.add("Rates by circuit take each three AC phases, or two poles, in the order listed as one circuit.");
    }
    match line.method.is_flash() {
        true => about_flash(line, found, notes),
        false => about_modern(line, found, notes),
    }
}

fn about_backflash(line: &Line, found: &Performance, notes: &mut Notes) {
    let mut wires = line.collecting_wires();
    if let Some(first) = wires.next() {
        if wires.clone().next().is_none() {
            notes.add(
                "Unconfirmed step: one shield wire collects flashes as two wires at no distance.",
            );
        } else if wires.any(|wire| wire.height_m != first.height_m) {
            notes.add("Unconfirmed step: shield wires at unequal heights collect flashes at their average height.");
        }
    }
    let mut stresses = found.footings.iter().flat_map(|footing| &footing.phases);
    if stresses.any(|phase| phase.critical_ka.is_infinite()) {
        notes.add(
            "A critical current is null where no stroke puts a voltage across that insulator.",
        );
    }
    if line.method != Method::Cigre {
        about_tower(line, notes);
    }
}

fn about_tower(line: &Line, notes: &mut Notes) {
    let tower = &line.tower;
    if tower.surge_impedance_ohm.is_some() {
        notes.add(
            "The given surge impedance replaces the tower shape's; FLASH itself has no such input.",
        );
        return;
    }
    match tower.shape {
        Shape::HFrame | Shape::Cylinder => notes.add(format!(
            "Unconfirmed step: no published output covers the surge impedance of the {} tower.",
            tower.shape.name()
        )),
        Shape::Waist
            if tower.waist_to_top_m.is_some_and(|m| (m / tower.height_m - 0.5).abs() > 1e-4) =>
        {
            notes.add(
                "Unconfirmed step: the published waist tower narrows at half height, so it cannot \
                 show which height weights which radius.",
            );
        }
        _ => {}
    }
    for (key, value) in tower.dimensions_m() {
        if key != "waist_to_top_m" && value.is_some_and(|width_m| width_m < LEAST_WIDTH_M) {
            notes.add(format!(
                "tower.{key} is raised to {LEAST_WIDTH_M} m for corona, as in FLASH."
            ));
        }
    }
}

fn about_flash(line: &Line, found: &Performance, notes: &mut Notes) {
    let consistent: f64 = found.shielding.iter().map(|pair| pair.consistent_per_100km_yr).sum();
    if !found.shielding.is_empty()
        && found.uncut_shielding_failure_per_100km_yr - consistent >= 0.0005
    {
        notes.add(format!(
            "FLASH 1.7 takes the striking distance as 10 I^0.65 but inverts it with 8, and so does \
             this result. With 10 in both, the shielding failure rate is {} per 100 km-yr.",
            // Quicker than a fixed count of decimals, which tells on a million towers.
            (1000.0 * consistent).round() / 1000.0
        ));
    }
    if line.shield.wires.is_empty() {
        notes.add(
            "Unconfirmed step: with no shield wire, the two outermost phases share all flashes, and \
             their flashovers are reported as shielding failures. There is no backflash.",
        );
    }
    if line.method == Method::Flash16 && line.phases.iter().any(|phase| phase.kind == Supply::Dc) {
        notes.add("FLASH 1.6's DC formula was wrong and is not published; this result uses 1.7's.");
    }
    for pair in &found.shielding {
        let phase = pair.phase;
        let unlimited = unlimited_beta(line, &line.phases[phase - 1]);
        let (least, most) = BETA_GUESS_RANGE;
        if line.beta.is_none_or(|beta| beta == 0.0) && !(least..=most).contains(&unlimited) {
            let unlimited = (1000.0 * unlimited).round() / 1000.0;
            notes.add(format!("Unconfirmed step: the guess of beta, {unlimited}, is held within {least} to {most}."));
        }
        if pair.required_angle_deg.is_none() {
            notes.add(format!(
                "Phase {phase} has no required angle: at its least flashover current, the striking \
                 arc of the phase or of its wire does not meet the ground's."
            ));
        }
        if pair.maximum_current_ka.is_none() {
            notes.add(format!(
                "Unconfirmed step: phase {phase} has no maximum current, as the sine of its \
                 shielding angle is not below beta; strokes of any size count."
            ));
        }
    }
}

fn about_modern(line: &Line, found: &Performance, notes: &mut Notes) {
    let cigre = line.method == Method::Cigre;
    let has_wood = line.phases.iter().any(|phase| phase.wood_m.is_some_and(|m| m > 0.0));
    let fibreglass_m =
        || line.phases.iter().filter_map(|phase| phase.fibreglass_m).filter(|&m| m > 0.0);
    let target = found.modern.as_ref().and_then(|modern| modern.target.as_ref());
    let overhead = line.shield.wires.iter().filter(|wire| line.is_overhead(wire)).count();
    let cases = [
        (
            true,
            "Subsequent strokes follow a geometric law with a mean of three strokes a flash; IEEE 1243 tabulates none.",
        ),
        (
            cigre,
            "Unconfirmed: the cigre method follows two public codes, not CIGRE brochure 63 itself, and no published output was at hand.",
        ),
        (
            cigre,
            "The cigre method leaves out the tower's own voltage, so it is optimistic for tall towers on low resistances, and the tower's shape and surge impedance have no effect.",
        ),
        (
            cigre && cigre_is_held(line, found),
            "A footing is beyond the range of the cigre method, whose rate would fall as the resistance rose. It is held at its peak, which is too low; use ieee1243 for such footings.",
        ),
        (
            !cigre && line.power_frequency_factor.is_some(),
            "power_frequency_factor has no effect: ieee1243 follows the whole cycle.",
        ),
        (
            line.beta.is_some_and(|beta| beta > 0.0),
            "beta has no effect: this method has its own striking distance to ground.",
        ),
        (
            !cigre && line.ionises_soil(),
            "Soil ionisation follows IEEE 1313.2 eq. 31 and 32; IEEE 1243 itself keeps the low-current resistance.",
        ),
        (
            line.ionises_soil() && line.soil_resistivity_ohm_m.is_none(),
            "The soil resistivity is taken as 20 times each footing resistance.",
        ),
        (
            !line.ionises_soil() && line.soil_resistivity_ohm_m.is_some(),
            "soil_resistivity_ohm_m has no effect while soil_ionisation is false.",
        ),
        (
            line.ground_slope_deg.is_some_and(|deg| deg != 0.0),
            "The slope changes the shielding only; flashes to the line and backflash are those of level ground.",
        ),
        (
            !line.neighbours.is_empty(),
            "Neighbours shield the phases only. The flashes that they take from the shield wires are not deducted, so the backflash rate is on the safe side.",
        ),
        (
            line.shield.wires.iter().any(|wire| !wire.is_bonded()),
            "Strokes to wires on separate structures are taken to cause no flashover, which needs enough clearance and no short bond to the towers (IEEE 1243, 8.3).",
        ),
        (
            found.footings.is_empty(),
            "No shield wire on the towers is above the phases, so there is no backflash; direct strokes count as shielding failures.",
        ),
        (
            has_wood,
            "Wood and insulator are joined as the greater of 560 L + 40 Lw and 300 Lw kV, a rule of ours fitted to IEEE 1313.2, 6.3.1; it is 7 % high where the wood is twice as long as the string.",
        ),
        (
            line.phases.iter().any(|phase| phase.quenches_arc()),
            "Wood under 10 kV rms per metre is taken to put out every power arc (IEEE 1243, 6.3); the sustained rate leaves those flashovers out.",
        ),
        (
            fibreglass_m().any(|m| !(1.0..=2.0).contains(&m)),
            "The 420 kV/m of wet fibreglass was measured on arms of 1 to 2 m (IEEE 1243, 6.3); this line's are outside that range.",
        ),
        (
            target.is_some() && overhead == 1,
            "The target angle is that of two wires, one for each side, at the height of the one.",
        ),
        (
            target.is_some_and(|target| target.angle_deg.is_none()),
            "No shielding angle from 70 to -40 degrees meets the target rate, so the angle is null.",
        ),
        (
            target.is_some_and(|target| target.first_stroke_angle_deg == Some(70.0)),
            "A target angle of 70 degrees means that one wire over the middle of the line already meets the target.",
        ),
    ];
    notes.add_where(cases);
}
