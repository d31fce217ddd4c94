//! The stress of both switching studies, from a `switching-surge` study.

use crate::base::error::Result;
use crate::base::notes::Notes;
use crate::physics::switching::line::SwitchedLine;
use crate::physics::switching::station::SwitchedStation;
use crate::physics::switching::stress::Law;
use crate::studies::agreement::SharedFacts;
use crate::studies::linked::Link;
use crate::studies::surge::SwitchingSurgeStudy;
use crate::study::context::Context;

/// Runs the surge's study, whose voltage stands for an absent one.
fn simulated<'a>(
    file: &str,
    max_voltage_kv: &mut Option<f64>,
    context: &'a Context,
    notes: &mut Notes,
) -> Result<Link<'a, SwitchingSurgeStudy>> {
    let link = context.solved::<SwitchingSurgeStudy>("surge_file", file, notes)?;
    let its_kv = link.input.max_voltage_kv;
    SharedFacts::of_study(*max_voltage_kv, None).add(file, Some(its_kv), None, notes);
    max_voltage_kv.get_or_insert(its_kv);
    Ok(link)
}

pub fn supply_line(line: &mut SwitchedLine, context: &Context, notes: &mut Notes) -> Result<()> {
    let Some(file) = line.surge_file.clone() else { return Ok(()) };
    if line.peaks_file.is_some() || line.reclosing.is_some() {
        let own = if line.reclosing.is_some() { "reclosing" } else { "peaks_file" };
        notes.warn(format!("The stress of {own} is used in place of the surge of {file}."));
        return Ok(());
    }
    let link = simulated(&file, &mut line.max_voltage_kv, context, notes)?;
    let stress = link.output.for_line(notes);
    let mut per_unit_as_kv = line.e2_pu.map(|_| line.stated_stress().e2_kv);
    let e2_kv = if per_unit_as_kv.is_some() { &mut per_unit_as_kv } else { &mut line.e2_kv };
    link.supply("e2_kv", e2_kv, Some(stress.e2_kv), notes);
    link.supply("sigma_per_e2", &mut line.sigma_per_e2, Some(stress.sigma_per_e2), notes);
    if let Some(gap) = &mut line.phase_phase {
        link.supply("phase_phase.e2_ratio", &mut gap.e2_ratio, Some(stress.e2_ratio), notes);
    }
    if line.profile.is_none() && line.profile_points.is_empty() {
        line.profile_points = stress.profile_points;
    } else if line.profile_points != stress.profile_points {
        notes.warn(format!("The typed profile is used in place of that of {file}."));
    }
    if line.law != Law::Normal {
        notes.warn(format!("The deviation of {file} is fitted to the normal law; leave law out."));
    }
    Ok(())
}

pub fn supply_station(
    station: &mut SwitchedStation,
    context: &Context,
    notes: &mut Notes,
) -> Result<()> {
    let Some(file) = station.surge_file.clone() else { return Ok(()) };
    let link = simulated(&file, &mut station.max_voltage_kv, context, notes)?;
    let stress = link.output.for_station(notes);
    link.supply("e2_kv", &mut station.e2_kv, Some(stress.e2_kv), notes);
    let end = if stress.position == 0.0 { "switched" } else { "open" };
    notes.add(format!("The surge is that at the {end} end of the line, where E2 is higher."));
    if stress.includes_arresters && station.arrester_kv.is_some() {
        notes.warn(format!(
            "The arresters of {file} have already lowered E2; leave arrester_kv out."
        ));
    }
    // An arrester that the simulation lacks narrows the spread, and the guide's own then serves.
    if !station.is_limited() || stress.includes_arresters {
        link.supply("sigma_per_e2", &mut station.sigma_per_e2, Some(stress.sigma_per_e2), notes);
    }
    Ok(())
}
