//! The geometry of the switched circuit, from a line's own file.

use crate::base::error::{Error, Faults, Result};
use crate::base::notes::Notes;
use crate::base::words::short;
use crate::physics::line::{self, Line, Supply};
use crate::physics::surge::input::{Conductor, Phase, Wire};
use crate::physics::surge::{self, Closing};
use crate::studies::linked::named_in;

use crate::study::context::Context;

/// The line's doubts that bear on its constants begin with one of these keys.
const GEOMETRY: [&str; 5] = ["conductor", "shield.", "phases.x_m", "phases.height_m", "span_m"];
/// The highest voltage of a system over its nominal one.
const USUAL_VOLTAGE_RATIO: (f64, f64) = (0.99, 1.16);

/// Replaces `line_file`, where the study has one, by the geometry in it.
pub fn fill_in(study: &mut Closing, context: &Context, notes: &mut Notes) -> Result<()> {
    let Some(file) = study.line_file.take() else { return Ok(()) };
    let mut own_notes = Notes::default();
    let read = context.study_named(&file).and_then(|source| {
        source.add_notes(&mut own_notes);
        let taken = take_geometry(study, &source.line_by_any_method()?, &mut own_notes);
        taken.map_err(|error| error.in_file(&file))
    });
    read.map_err(|error| named_in("line_file", error))?;
    notes.add(format!("The line is that of {file}."));
    notes.add_about(&file, &own_notes);
    Ok(())
}

fn first_circuit(line: &Line) -> Result<Vec<&line::Phase>> {
    let first = line::circuit_numbers(line).min();
    let numbered = line.phases.iter().zip(line::circuit_numbers(line));
    let phases: Vec<_> =
        numbered.filter(|(_, number)| Some(*number) == first).map(|one| one.0).collect();
    if phases.len() != 3 || phases.iter().any(|phase| phase.kind != Supply::Ac) {
        return Err(Error::at("phases", "the first circuit must be three AC phases"));
    }
    Ok(phases)
}

fn take_geometry(study: &mut Closing, line: &Line, notes: &mut Notes) -> Result<()> {
    let circuit = first_circuit(line)?;
    let above_ground =
        |x_m: f64, height_m: f64| Phase { x_m, height_m: height_m - line.ground_m(x_m) };
    study.phases = circuit.iter().map(|phase| above_ground(phase.x_m, phase.height_m)).collect();
    study.conductor = Some(Conductor {
        diameter_mm: Some(line.conductor.diameter_mm),
        bundle: Some(line.conductor.bundle),
        spacing_mm: Some(line.conductor.spacing_mm),
        sag_m: Some(line.phase_sag_m()),
        ..study.conductor.unwrap_or_default()
    });
    let shield = study.shield.get_or_insert_default();
    shield.wires.extend(line.shield.wires.iter().map(|wire| Wire {
        at: above_ground(wire.x_m, wire.height_m),
        diameter_mm: Some(line.wire_diameter_mm(wire)),
        sag_m: Some(line.wire_sag_m(wire)),
    }));
    let wire_ohm_per_km = line.shield.resistance_ohm_per_km.filter(|&ohm| ohm > 0.0);
    let shared = [
        ("shield.resistance_ohm_per_km", &mut shield.resistance_ohm_per_km, wire_ohm_per_km),
        ("soil_resistivity_ohm_m", &mut study.soil_resistivity_ohm_m, line.soil_resistivity_ohm_m),
    ];
    for (key, own, linked) in shared {
        let Some(linked) = linked else { continue };
        let used = *own.get_or_insert(linked);
        if used != linked {
            notes.warn(format!(
                "Its {key} of {} is set aside for the typed {}.",
                short(linked),
                short(used)
            ));
        }
    }
    add_notes(study.max_voltage_kv, line, &circuit, notes);
    let mut faults = Faults::default();
    surge::check(study, &mut faults);
    faults.finish()
}

fn add_notes(max_voltage_kv: f64, line: &Line, circuit: &[&line::Phase], notes: &mut Notes) {
    let doubts = line::doubts(line).into_iter();
    doubts
        .filter(|doubt| GEOMETRY.iter().any(|key| doubt.field.starts_with(key)))
        .for_each(|doubt| notes.warn(doubt.note));
    let (least, most) = USUAL_VOLTAGE_RATIO;
    let fits = |kv: f64| (least * kv..=most * kv).contains(&max_voltage_kv);
    if let Some(phase) = circuit.iter().find(|phase| !fits(phase.voltage_kv)) {
        let (its_kv, own_kv) = (short(phase.voltage_kv), short(max_voltage_kv));
        notes.warn(format!("Its voltage of {its_kv} kV does not fit max_voltage_kv = {own_kv}."));
    }
    if line.phases.len() > circuit.len() {
        notes.add(
            "Only its first circuit is simulated; the coupling to the other phases is left out.",
        );
    }
}
