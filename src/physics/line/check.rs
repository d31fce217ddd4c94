//! Refuses a line that cannot exist, or that its method cannot honour.

use super::geometry::typed_sag_m;
use super::input::{Line, Method, Position, Wire};
use super::two_point::LATE_STRENGTH_KV_PER_M;
use crate::base::error::{Faults, NOT_AN_INPUT};
use crate::base::words::{listed, short};

const FLASH_MOST_PHASES: usize = 12;
const FLASH_MOST_WIRES: usize = 2;
const FLASH_LARGEST_BUNDLE: u32 = 4;

/// Finds what the ranges of single values cannot. Those ranges need not hold yet.
pub fn check(line: &Line, faults: &mut Faults) {
    let densities = [line.flash_density_per_km2_yr, line.optical_density_per_km2_yr];
    faults.add_where([
        (
            [line.thunder_days, line.thunder_hours] == [None; 2] && densities == [None; 2],
            "thunder_days",
            "missing; give it, thunder_hours, flash_density_per_km2_yr or optical_density_per_km2_yr",
        ),
        (
            line.stroke_law.is_some_and(|law| law.first_strokes().is_none()),
            "stroke_law.exponent",
            "missing; give it or log_deviation",
        ),
    ]);
    check_footings(line, faults);
    check_make_up(line, faults);
    check_positions(line, faults);
    check_phases(line, faults);
    check_tower(line, faults);
    check_pairs(line, faults);
    if line.method.is_flash() {
        check_flash_can_honour(line, faults);
    } else if line.target_shielding_failure_per_100km_yr.is_some()
        && !line.shield.wires.iter().any(|wire| line.is_overhead(wire))
    {
        let message = "a shielding angle needs a shield wire above the phases";
        faults.add("target_shielding_failure_per_100km_yr", message);
    }
}

/// For a study that simulates a line, which it holds under `line` or names in `line_file`.
pub fn check_embedded(line: Option<&Line>, names_file: bool, faults: &mut Faults) {
    let Some(line) = line else {
        return faults.add_where([(
            !names_file,
            "line_file",
            "missing; give it, or the line itself as [line]",
        )]);
    };
    let mut own = Faults::default();
    check(&Line { method: Method::Ieee1243, ..line.clone() }, &mut own);
    for fault in own.finish().err().into_iter().flat_map(|error| error.faults) {
        faults.add(format!("line.{}", fault.field().unwrap_or_default()), fault.message);
    }
}

fn check_footings(line: &Line, faults: &mut Faults) {
    let (weights, footings) = (line.footing_weights.len(), line.footing_ohm.len());
    if weights != 0 && weights != footings {
        faults
            .add("footing_weights", format!("found {weights} weights for {footings} resistances"));
    } else if weights != 0 && line.footing_weights.iter().all(|&weight| weight == 0.0) {
        faults.add("footing_weights", "all are 0; at least one must be above 0");
    }
}

fn check_make_up(line: &Line, faults: &mut Faults) {
    let (conductor, shield) = (&line.conductor, &line.shield);
    if conductor.bundle > 1 && conductor.spacing_mm < conductor.diameter_mm {
        let (found, least) = (short(conductor.spacing_mm), short(conductor.diameter_mm));
        let message = format!("found {found} mm; a bundle needs at least the diameter, {least} mm");
        faults.add("conductor.spacing_mm", message);
    }
    if shield.wires.iter().any(|wire| wire.diameter_mm.is_none()) && shield.diameter_mm < 1.0 {
        let message =
            format!("found {} mm; a shield wire needs at least 1 mm", short(shield.diameter_mm));
        faults.add("shield.diameter_mm", message);
    }
    match (shield.current_a, shield.resistance_ohm_per_km) {
        (Some(_), None) => {
            faults.add("shield.resistance_ohm_per_km", "missing; the losses need it")
        }
        (None, Some(_)) => faults.add("shield.current_a", "missing; the losses need it"),
        _ => {}
    }
}

/// A phase or a shield wire, for the checks that treat them alike.
struct Hanging {
    list: &'static str,
    number: usize,
    at_tower: Position,
    sag_m: f64,
    /// The key at which to type the sag, where it is FLASH's guess.
    guessed_at: Option<&'static str>,
    radius_m: f64,
}

fn guessed_phase_sag(line: &Line) -> Option<&'static str> {
    let conductor = &line.conductor;
    typed_sag_m(conductor.sag_m)
        .or(conductor.tension_percent)
        .is_none()
        .then_some("conductor.sag_m")
}

fn guessed_wire_sag(line: &Line, wire: &Wire) -> Option<&'static str> {
    (line.guesses_sag_of(wire) && line.shield.tension_percent.is_none()).then_some("shield.sag_m")
}

/// The end of a refusal that a typed sag may lift.
fn guess_advice(key: Option<&str>) -> String {
    key.map_or_else(String::new, |key| {
        format!(". The sag was guessed from the span, as FLASH does; give {key}")
    })
}

fn check_positions(line: &Line, faults: &mut Faults) {
    let (sag_m, radius_m) =
        (line.phase_sag_m(), line.bundle_circle_m() + line.conductor.diameter_mm / 2000.0);
    let phases = line.phases.iter().zip(1..).map(|(phase, number)| Hanging {
        list: "phases",
        number,
        at_tower: phase.at_tower(),
        sag_m,
        guessed_at: guessed_phase_sag(line),
        radius_m,
    });
    let wires = line.shield.wires.iter().zip(1..).map(|(wire, number)| Hanging {
        list: "shield.wires",
        number,
        at_tower: wire.at_tower(),
        sag_m: line.wire_sag_m(wire),
        guessed_at: guessed_wire_sag(line, wire),
        radius_m: line.wire_radius_m(wire),
    });
    let all: Vec<Hanging> = phases.chain(wires).collect();
    for (index, one) in all.iter().enumerate() {
        let Hanging { list, number, at_tower, sag_m, guessed_at, radius_m } = *one;
        let above_ground_m = at_tower.height_m - line.ground_m(at_tower.x_m);
        if above_ground_m + line.valley_depth_m.unwrap_or_default() - sag_m <= radius_m {
            let (height, sag) = (short(above_ground_m), short(sag_m));
            let message = format!(
                "{height} m above ground at the tower, with a sag of {sag} m, is at or below \
                 ground at midspan; it must stay above{}",
                guess_advice(guessed_at)
            );
            faults.add(format!("{list}.{number}.height_m"), message);
        }
        let touches =
            |other: &&Hanging| at_tower.distance_m(other.at_tower) <= radius_m + other.radius_m;
        if let Some(other) = all[..index].iter().find(touches) {
            let message =
                format!("in the same place as {}.{}; they must be apart", other.list, other.number);
            faults.add(format!("{list}.{number}.x_m"), message);
        }
    }
}

fn check_phases(line: &Line, faults: &mut Faults) {
    let numbered = line.phases.iter().any(|phase| phase.circuit.is_some());
    for (phase, number) in line.phases.iter().zip(1..) {
        let strength_kv = LATE_STRENGTH_KV_PER_M * line.equivalent_insulation_m(phase);
        let stated = phase.stated_insulation();
        let field = || format!("phases.{number}.{}", stated.key());
        if stated.value == 0.0 {
            faults.add(field(), "missing; give it, cfo_kv or discs");
        } else if phase.crest_kv() >= strength_kv {
            let (length, crest) = (short(phase.length_m()), short(phase.crest_kv()));
            let found = match phase.insulation_m > 0.0 {
                true => format!("{length} m"),
                false => format!("{} stands for {length} m, which", short(stated.value)),
            };
            let message =
                format!("{found} cannot hold the operating crest of {crest} kV; it must be longer");
            faults.add(field(), message);
        }
        if numbered && phase.circuit.is_none() {
            faults.add(
                format!("phases.{number}.circuit"),
                "missing; give it for all phases or for none",
            );
        }
    }
}

fn check_tower(line: &Line, faults: &mut Faults) {
    let tower = &line.tower;
    let (shape, needed) = (tower.shape.name(), tower.shape.dimension_keys());
    let mut complete = true;
    for (key, value) in tower.dimensions_m() {
        let message = match (needed.contains(&key), value) {
            (true, None) if tower.surge_impedance_ohm.is_none() => "missing",
            (false, Some(_)) => NOT_AN_INPUT,
            _ => continue,
        };
        complete = false;
        faults.add(
            format!("tower.{key}"),
            format!("{message}; a {shape} tower has {}", listed(needed, "and")),
        );
    }
    if let Some(upper_m) = tower.waist_to_top_m.filter(|&upper_m| upper_m > tower.height_m) {
        let (found, most) = (short(upper_m), short(tower.height_m));
        faults.add(
            "tower.waist_to_top_m",
            format!("found {found} m; the tower is only {most} m high"),
        );
    } else if complete && tower.surge().impedance_ohm < 1.0 {
        let message =
            "too low for the tower's width: the surge impedance must come out above 1 ohm";
        faults.add("tower.height_m", message);
    }
}

fn check_pairs(line: &Line, faults: &mut Faults) {
    for (pair, number) in line.shielding_pairs.iter().zip(1..) {
        let indices = [
            ("phase", pair.phase, line.phases.len()),
            ("wire", pair.wire, line.shield.wires.len()),
        ];
        for (key, index, count) in indices {
            if !(1..=count).contains(&index) {
                let message = format!("found {key} {index}; the line has {count}, counted from 1");
                faults.add(format!("shielding_pairs.{number}.{key}"), message);
            }
        }
    }
}

fn check_flash_can_honour(line: &Line, faults: &mut Faults) {
    let method = line.method.name();
    let mut refuse = |field: &str, what: &str, advice: &str| {
        let others = match field {
            "power_frequency_factor" => "cigre or cigre-full",
            _ => "ieee1243, cigre or cigre-full",
        };
        faults.add(field, format!("{method} cannot take {what}; use the method {others}{advice}"));
    };
    let given = |value: Option<f64>| value.is_some_and(|value| value != 0.0);
    let whole_line = [
        (line.phases.len() > FLASH_MOST_PHASES, "phases", "more than 12 phases"),
        (line.shield.wires.len() > FLASH_MOST_WIRES, "shield.wires", "more than 2 shield wires"),
        (
            line.conductor.bundle > FLASH_LARGEST_BUNDLE,
            "conductor.bundle",
            "more than 4 subconductors",
        ),
        (line.stroke_law.is_some(), "stroke_law", "a local law of stroke currents"),
        (given(line.ground_slope_deg), "ground_slope_deg", "sloping ground"),
        (!line.neighbours.is_empty(), "neighbours", "trees or a neighbouring line"),
        (given(line.elevation_m), "elevation_m", "elevation"),
        (line.soil_ionisation == Some(true), "soil_ionisation", "soil ionisation"),
        (
            line.soil_ionisation.is_none() && line.ionises_soil(),
            "soil_resistivity_ohm_m",
            "soil ionisation",
        ),
        (line.power_frequency_factor.is_some(), "power_frequency_factor", "this factor"),
        (
            given(line.target_shielding_failure_per_100km_yr),
            "target_shielding_failure_per_100km_yr",
            "a target rate",
        ),
    ];
    for (_, field, what) in whole_line.into_iter().filter(|(applies, ..)| *applies) {
        refuse(field, what, "");
    }
    for (phase, number) in line.phases.iter().zip(1..) {
        for (key, length_m) in [("wood_m", phase.wood_m), ("fibreglass_m", phase.fibreglass_m)] {
            if given(length_m) {
                refuse(&format!("phases.{number}.{key}"), "wood or fibreglass in series", "");
            }
        }
    }
    for (wire, number) in line.shield.wires.iter().zip(1..) {
        let mean_m = line.mean_wire(wire).height_m;
        let sags_below = line.phases.iter().any(|phase| mean_m <= line.mean_phase(phase).height_m);
        if !wire.is_bonded() {
            refuse(&format!("shield.wires.{number}.separate"), "a wire on separate structures", "");
        } else if !line.is_overhead(wire) {
            refuse(
                &format!("shield.wires.{number}.height_m"),
                "a shield wire that is not above every phase",
                "",
            );
        } else if sags_below {
            refuse(
                &format!("shield.wires.{number}.height_m"),
                "a shield wire that sags below a phase",
                &guess_advice(guessed_wire_sag(line, wire).or(guessed_phase_sag(line))),
            );
        }
    }
}
