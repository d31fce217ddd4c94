//! The facts that a project states once, and its parts share.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::Value;

use crate::base::error::Faults;
use crate::base::notes::{Notes, Weight};
use crate::base::words::short;
use crate::physics::line::{Phase, Supply};
use crate::report::Carried;
use crate::studies::agreement::{SAME_ELEVATION_M, SharedFacts};
use crate::study::Study;
use crate::study::parts::reference;
use crate::study::places::Place;
use crate::text::keys::{get, put, without_items};

const VOLTAGE: &str = "voltage_kv";
const MAX_VOLTAGE: &str = "max_voltage_kv";
const ELEVATION: &str = "elevation_m";
pub const FACTS: [&str; 3] = [VOLTAGE, MAX_VOLTAGE, ELEVATION];
/// How a fact's source is named.
pub const FROM_PROJECT: &str = "the project";

#[derive(Default, JsonSchema)]
pub struct Facts {
    /// Nominal rms voltage between phases. Where absent, that of the line.
    #[schemars(range(min = 1, max = 1500), extend("x-label" = "Nominal voltage"))]
    voltage_kv: Option<f64>,
    /// Highest rms system voltage between phases.
    #[schemars(range(min = 1, max = 1500), extend("x-label" = "Highest system voltage"))]
    max_voltage_kv: Option<f64>,
    /// Height above sea level. Where absent, that of the line.
    #[schemars(range(min = 0, max = 6000))]
    elevation_m: Option<f64>,
}

/// The shared fact that an input takes: by its attribute or, at the top of a study, by its key.
pub fn fact_of(place: &Place) -> Option<&'static str> {
    let wanted = place.field.fact.as_deref().unwrap_or(&place.key);
    FACTS.into_iter().find(|fact| *fact == wanted)
}

pub fn check(project: &Value, faults: &mut Faults) {
    let facts = Facts::of_project(project);
    if let Some((kv, max_kv)) = facts.voltage_kv.zip(facts.max_voltage_kv)
        && max_kv < kv
    {
        faults.add(MAX_VOLTAGE, format!("found {max_kv}; must be at least {VOLTAGE}, {kv} kV"));
    }
}

impl Facts {
    /// Each by itself, so that one faulty fact does not take the others away.
    fn of_project(project: &Value) -> Self {
        let [voltage_kv, max_voltage_kv, elevation_m] = FACTS.map(|fact| project[fact].as_f64());
        Self { voltage_kv, max_voltage_kv, elevation_m }
    }

    fn of_line(line: &Value) -> Self {
        let phases = line["phases"].as_array().into_iter().flatten();
        let phases = phases.filter_map(|phase| Phase::deserialize(phase).ok());
        let live = phases.filter(|phase| phase.kind == Supply::Ac && phase.voltage_kv > 0.0);
        Self {
            voltage_kv: live.map(|phase| phase.voltage_kv).reduce(f64::max),
            max_voltage_kv: None,
            elevation_m: line[ELEVATION].as_f64(),
        }
    }

    fn get(&self, fact: &str) -> Option<f64> {
        match fact {
            VOLTAGE => self.voltage_kv,
            MAX_VOLTAGE => self.max_voltage_kv,
            _ => self.elevation_m,
        }
    }
}

/// Fills the facts into the parts that do not state them, and warns of those that disagree.
pub fn share(project: &Value, parts: &mut [Study], notes: &mut Notes) {
    let line_name = crate::studies::line().about.name;
    let stated = Facts::of_project(project);
    let line = parts.iter().find(|part| part.kind.about.name == line_name);
    let of_line = line.map(|line| Facts::of_line(&line.values)).unwrap_or_default();
    let mut agreed = SharedFacts::default();
    agreed.add(FROM_PROJECT, stated.voltage_kv, stated.elevation_m, notes);
    agreed.add(&format!("its {MAX_VOLTAGE}"), stated.max_voltage_kv, None, notes);
    for part in parts {
        let is_line = part.kind.about.name == line_name;
        let offer = |fact: &str| {
            let from_line = of_line.get(fact).filter(|_| !is_line);
            let from_line = from_line.map(|value| (value, reference(line_name)));
            stated.get(fact).map(|value| (value, FROM_PROJECT.to_owned())).or(from_line)
        };
        let places = part.places().into_iter().filter(|place| place.has_table(&part.values));
        let takers: Vec<(&str, Place)> =
            places.filter_map(|place| Some((fact_of(&place)?, place))).collect();
        let mut unoffered = Vec::new();
        for (fact, place) in takers {
            match offer(fact) {
                Some((value, source)) => fill_in(part, &place, value, source),
                None => unoffered.push((fact, place)),
            }
        }
        withdraw_refused(part);
        compare(part, &unoffered, &mut agreed, notes);
    }
}

fn fill_in(part: &mut Study, place: &Place, linked: f64, source: String) {
    let given = get(&part.values, &place.key);
    let typed = given.and_then(Value::as_f64);
    // A conductor at no voltage is a dead circuit or a neutral, not another system.
    let is_dead = place.is_in_list && typed == Some(0.0);
    let is_faulty = given.is_some() && typed.is_none();
    let has_rival = place.given_rival(&part.values).is_some();
    if is_dead || is_faulty || has_rival || !place.has_its_needs(&part.values) {
        return;
    }
    let carried = Carried { key: place.key.clone(), source, linked, typed };
    // One warning stands for every item of a list.
    let of_all = Carried { key: without_items(&place.key), ..carried.clone() };
    of_all.warning().into_iter().for_each(|warning| part.origin.notes.warn(warning));
    put(&mut part.values, &place.key, Value::from(typed.unwrap_or(linked)));
    part.origin.carried.push(carried);
}

/// A part need not take an elevation for which its method has no use.
fn withdraw_refused(part: &mut Study) {
    let is_filled_in = |carried: &Carried| carried.key == ELEVATION && carried.typed.is_none();
    let Some(index) = part.origin.carried.iter().position(is_filled_in) else { return };
    let faults = part.check().err().map(|error| error.faults).unwrap_or_default();
    if faults.iter().any(|fault| fault.field() == Some(ELEVATION)) {
        let Carried { linked: elevation_m, source, .. } = part.origin.carried.remove(index);
        part.values.as_object_mut().map(|values| values.shift_remove(ELEVATION));
        let weight = if elevation_m > SAME_ELEVATION_M { Weight::Warning } else { Weight::Remark };
        let (elevation_m, method) = (short(elevation_m), part.method());
        let note = format!(
            "The {ELEVATION} of {elevation_m} from {source} is not used: {method} is for sea level."
        );
        part.origin.notes.add_as(weight, note);
    }
}

/// Holds against the other parts what no fact was offered for, defaults too.
fn compare(part: &Study, places: &[(&str, Place)], agreed: &mut SharedFacts, notes: &mut Notes) {
    let name = reference(part.kind.about.name);
    for (fact, place) in places {
        let value = get(&part.values, &place.key).or(place.field.default.as_ref());
        match (*fact, value.and_then(Value::as_f64)) {
            (ELEVATION, elevation_m) => agreed.add(&name, None, elevation_m, notes),
            (_, voltage_kv) => agreed.add(&name, voltage_kv.filter(|&kv| kv > 0.0), None, notes),
        }
    }
}
