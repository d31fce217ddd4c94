//! The notes of a line result: its doubts, its assumptions, and each unconfirmed step that it
//! rests on.

use super::flash::{BETA_GUESS_RANGE, unlimited_beta};
use super::geometry::typed_sag_m;
use super::input::{Line, Method, Shape, Supply};
use super::result::{BeyondRange, Performance};
use super::tower::LEAST_WIDTH_M;
use super::unusual::doubts;
use crate::base::notes::{Notes, Weight};

/// Above this height a tower's own voltage rivals that of an ordinary footing.
const TALL_TOWER_M: f64 = 50.0;
/// Footings that give less of the total than this cannot change a decision.
const TELLING_SHARE: f64 = 0.1;
/// Strokes to the ground nearby seldom induce more than this.
const INDUCED_KV: f64 = 300.0;

pub fn add_notes(line: &Line, found: &Performance, notes: &mut Notes) {
    for doubt in doubts(line) {
        notes.warn(doubt.note);
    }
    add_local_data_notes(line, notes);
    notes.add_where([
        (
            line.wire_sag_is_held,
            "A shield wire's guessed sag is lessened, to keep it clear of the phases and the ground; give shield.sag_m.",
        ),
    ]);
    doubt_induced(line, Weight::Remark, notes);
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

/// They weigh most where arresters leave few direct flashovers.
pub fn doubt_induced(line: &Line, weight: Weight, notes: &mut Notes) {
    let note = "With a CFO under 300 kV, strokes nearby cause flashovers too. They are not counted here; see the induced study.";
    notes.add_where_as(weight, [(line.positive_cfo_kv() < INDUCED_KV, note)]);
}

/// How the line's own figures were taken, in any study of it.
pub fn add_local_data_notes(line: &Line, notes: &mut Notes) {
    let (phases, wires) = (|| line.phases.iter(), || line.shield.wires.iter());
    let shield = &line.shield;
    let has_shield_sag = typed_sag_m(shield.sag_m).or(shield.tension_percent).is_some();
    let is_on_route = line.valley_depth_m.is_some() || line.wire_sag_is_held;
    notes.add_where([
        (
            line.stroke_law.is_some(),
            "First strokes follow stroke_law. Any subsequent strokes and striking distances stay as the method has them.",
        ),
        (
            phases().any(|phase| phase.cfo_kv.is_some()),
            "cfo_kv is taken as the positive CFO at sea level, and stands for an insulator of 1 m for each 560 kV.",
        ),
        (
            phases().any(|phase| phase.discs.is_some()),
            "The discs stand for their whole length. Where horns or the tower leave a shorter gap, give that as insulation_m.",
        ),
        (
            phases().any(|phase| phase.discs.is_none() && phase.disc_length_mm.is_some()),
            "disc_length_mm has no effect on a phase without discs.",
        ),
        (
            shield.diameter_mm > 0.0 && wires().len() > 0 && wires().all(|wire| wire.diameter_mm.is_some()),
            "shield.diameter_mm has no effect: every wire has its own.",
        ),
        (
            has_shield_sag && !is_on_route && wires().len() > 0 && wires().all(|wire| wire.own_sag_m().is_some()),
            "The shield's sag or tension has no effect: every wire has its own sag_m.",
        ),
    ]);
    let on_sources = [
        (
            line.thunder_hours.is_some(),
            "Thunder hours give the flash density as 0.054 Th^1.1. IEEE 1243 eq. 3 prints 0.04, \
             probably in error, which would give 26 % less; no published output confirms either.",
        ),
        (
            line.optical_density_per_km2_yr.is_some(),
            "The ground flash density is a third of the optical one, by the IEEE working group's rule (second-hand).",
        ),
    ];
    notes.add_where_as(Weight::OnSource, on_sources);
}

fn about_backflash(line: &Line, found: &Performance, notes: &mut Notes) {
    let mut wires = line.collecting_wires();
    if let Some(first) = wires.next() {
        if wires.clone().next().is_none() {
            notes.on_source(
                "Unconfirmed step: one shield wire collects flashes as two wires at no distance.",
            );
        } else if wires.any(|wire| wire.height_m != first.height_m) {
            notes.on_source("Unconfirmed step: shield wires at unequal heights collect flashes at their average height.");
        }
    }
    let mut stresses = found.footings.iter().flat_map(|footing| &footing.phases);
    if stresses.any(|phase| phase.critical_ka.is_infinite()) {
        notes.add(
            "A critical current is left empty where no stroke puts a voltage across that insulator.",
        );
    }
    if line.method != Method::Cigre {
        about_tower(line, notes);
    }
    if line.method.is_cigre() {
        about_cigre_range(line, found, notes);
    } else if found.circuits.len() > 1 {
        notes.on_source(
            "Phases that tie for the weakest share that part of the cycle, by FLASH 1.9's rule \
             (second-hand); earlier versions may have split the rate between circuits otherwise.",
        );
    }
}

fn about_cigre_range(line: &Line, found: &Performance, notes: &mut Notes) {
    let beyond = |side| {
        let footings = found.footings.iter().filter(move |footing| footing.weight > 0.0);
        footings.filter(move |footing| footing.beyond_range == Some(side))
    };
    let warning_if = |matters: bool| if matters { Weight::Warning } else { Weight::Remark };
    if beyond(BeyondRange::Above).next().is_some() {
        notes.warn(
            "A footing is beyond the range of the cigre methods, whose rate would fall as the \
             resistance rose. It is held at its peak, which is too low; use ieee1243 for such footings.",
        );
    }
    let held: f64 =
        beyond(BeyondRange::Below).map(|at| at.weight * at.backflash_per_100km_yr).sum();
    if held > 0.0 {
        notes.add_as(
            warning_if(held > TELLING_SHARE * found.total_per_100km_yr),
            "A footing is below the range of cigre-full on this tower, whose rate would rise as the \
             resistance fell. It is held at its least, so a better footing shows no gain; compare ieee1243.",
        );
    }
    if line.method == Method::Cigre {
        notes.add_as(
            warning_if(line.tower.height_m > TALL_TOWER_M),
            "The cigre method leaves out the tower's own voltage, so it is optimistic for tall \
             towers on low resistances, and the tower's shape has no effect; cigre-full adds it.",
        );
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
        Shape::HFrame | Shape::Cylinder => notes.on_source(format!(
            "Unconfirmed step: no published output covers the surge impedance of the {} tower.",
            tower.shape.name()
        )),
        Shape::Cone if line.method.is_flash() => notes.on_source(
            "The cone's surge impedance is FLASH 1.9's (second-hand). Version 1.81 corrected its \
             cone, so 1.6 and 1.7 may have given another.",
        ),
        Shape::Cone | Shape::Waist => {}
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
        notes.on_source(
            "Unconfirmed step: with no shield wire, the two outermost phases share all flashes, and \
             their flashovers are reported as shielding failures. There is no backflash.",
        );
    }
    if line.method == Method::Flash16 && line.phases.iter().any(|phase| phase.kind == Supply::Dc) {
        notes.on_source(
            "FLASH 1.6's DC formula was wrong and is not published; this result uses 1.7's.",
        );
    }
    if line.shield.wires.len() > 1
        && [Line::wire_diameter_mm, Line::wire_sag_m]
            .into_iter()
            .any(|of| line.shared_by_wires(of).is_none())
    {
        notes.on_source(
            "Unconfirmed step: FLASH itself has one diameter and one sag for its shield wires; here \
             each has its own in the same equations.",
        );
    }
    for pair in &found.shielding {
        let phase = pair.phase;
        let unlimited = unlimited_beta(line, &line.phases[phase - 1]);
        let (least, most) = BETA_GUESS_RANGE;
        if line.beta.is_none_or(|beta| beta == 0.0) && !(least..=most).contains(&unlimited) {
            notes.on_source("Unconfirmed step: the guess of beta, 22 over the phase's mean height, is held within 0.6 to 0.9.");
        }
        if pair.required_angle_deg.is_none() {
            notes.add(format!(
                "Phase {phase} has no required angle: at its least flashover current, the striking \
                 arc of the phase or of its wire does not meet the ground's."
            ));
        }
        if pair.maximum_current_ka.is_none() {
            notes.on_source(format!(
                "Unconfirmed step: phase {phase} has no maximum current, as the sine of its \
                 shielding angle is not below beta; strokes of any size count."
            ));
        }
    }
}

fn about_modern(line: &Line, found: &Performance, notes: &mut Notes) {
    let cigre = line.method.is_cigre();
    let has_wood = line.phases.iter().any(|phase| phase.wood_m.is_some_and(|m| m > 0.0));
    let fibreglass_m =
        || line.phases.iter().filter_map(|phase| phase.fibreglass_m).filter(|&m| m > 0.0);
    let target = found.modern.as_ref().and_then(|modern| modern.target.as_ref());
    let overhead = line.shield.wires.iter().filter(|wire| line.is_overhead(wire)).count();
    let warnings = [
        (
            fibreglass_m().any(|m| !(1.0..=2.0).contains(&m)),
            "The 420 kV/m of wet fibreglass was measured on arms of 1 to 2 m (IEEE 1243, 6.3); this line's are outside that range.",
        ),
        (
            target.is_some_and(|target| target.angle_deg.is_none()),
            "No shielding angle from 70 to -40 degrees meets the target rate, so none is given.",
        ),
    ];
    let on_sources = [
        (
            true,
            "Subsequent strokes follow a geometric law with a mean of three strokes a flash; IEEE 1243 tabulates none.",
        ),
        (
            line.method == Method::Cigre,
            "Unconfirmed: the cigre method follows two public codes, not CIGRE brochure 63 itself, and no published output was at hand.",
        ),
        (
            line.method == Method::CigreFull,
            "Unconfirmed: the cigre-full method follows one public code, not Hileman's book itself, and no published output was at hand.",
        ),
        (
            !cigre && line.ionises_soil(),
            "Soil ionisation follows IEEE 1313.2 eq. 31 and 32; IEEE 1243 itself keeps the low-current resistance.",
        ),
        (
            has_wood,
            "Wood and insulator are joined as the greater of 560 L + 40 Lw and 300 Lw kV, a rule of ours fitted to IEEE 1313.2, 6.3.1; it is 7 % high where the wood is twice as long as the string.",
        ),
    ];
    let remarks = [
        (
            !cigre && line.power_frequency_factor.is_some(),
            "power_frequency_factor has no effect: ieee1243 follows the whole cycle.",
        ),
        (
            line.beta.is_some_and(|beta| beta > 0.0),
            "beta has no effect: this method has its own striking distance to ground.",
        ),
        (
            line.ionises_soil() && line.soil_resistivity_ohm_m.is_none(),
            "The soil resistivity is taken as 20 times each footing resistance. A higher one ionises less and raises the rate; give soil_resistivity_ohm_m.",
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
            line.phases.iter().any(|phase| phase.quenches_arc()),
            "Wood under 10 kV rms per metre is taken to put out every power arc (IEEE 1243, 6.3); the sustained rate leaves those flashovers out.",
        ),
        (
            target.is_some() && overhead == 1,
            "The target angle is that of two wires, one for each side, at the height of the one.",
        ),
        (
            target.is_some_and(|target| target.first_stroke_angle_deg == Some(70.0)),
            "A target angle of 70 degrees means that one wire over the middle of the line already meets the target.",
        ),
    ];
    notes.add_where_as(Weight::Warning, warnings);
    notes.add_where(remarks);
    notes.add_where_as(Weight::OnSource, on_sources);
}
