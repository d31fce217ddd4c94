//! The blanks of FLASH's entry screens: what each shows, and what typing in it does to the line.

use serde_json::{Value, json};

use crate::base::units::{english_twin, measure, unit_of};
use crate::base::words::{quoted, significant, tidy};
use crate::physics::lightning::{
    density_from_optical_per_km2_yr, equivalent_thunder_days, equivalent_thunder_hours,
};
use crate::physics::line::{Phase, Shape};
use crate::study::Study;
use crate::study::fields::Form;
use crate::text::keys::{get, item_index, put};
pub use crate::tui::widgets::total::is_english;

pub const WIRES: &str = "shield.wires";
pub const PHASES: &str = "phases";
pub const PAIRS: &str = "shielding_pairs";

#[derive(Clone, Debug, PartialEq)]
pub enum Blank {
    Units,
    Name,
    /// The length of a list, with its least and its most.
    Count(&'static str, usize, usize),
    ThunderDays,
    TowerType,
    /// A number, by its key.
    Number(String),
    /// AC or DC, by its key.
    Mark(String),
}

pub fn count(study: &Study, list: &str) -> usize {
    get(&study.values, list).and_then(Value::as_array).map_or(0, Vec::len)
}

pub fn shape(study: &Study) -> Option<Shape> {
    Shape::ALL.into_iter().find(|shape| study.values["tower"]["shape"] == shape.name())
}

fn number(study: &Study, key: &str) -> Option<f64> {
    get(&study.values, key)?.as_f64()
}

/// The phase whose insulation_m this key is, where a CFO or discs stand in its place.
fn phase_without_length(study: &Study, key: &str) -> Option<Phase> {
    let index = item_index(key.strip_prefix("phases.")?.strip_suffix(".insulation_m")?)?;
    study
        .unchecked_line()?
        .phases
        .into_iter()
        .nth(index)
        .filter(|phase| phase.insulation_m == 0.0 && phase.length_m() > 0.0)
}

/// The unit in which a key is typed, and its size in the key's own.
fn typed_unit(study: &Study, key: &str) -> (String, f64) {
    english_twin(key)
        .filter(|_| is_english(study))
        .map_or((unit_of(key), 1.0), |(twin, size)| (unit_of(&twin), size))
}

impl Blank {
    pub fn shown(&self, study: &Study) -> String {
        let value = match self {
            Self::Name => return study.name().to_owned(),
            Self::Mark(key) => {
                return get(&study.values, key)
                    .and_then(Value::as_str)
                    .unwrap_or("ac")
                    .to_uppercase();
            }
            Self::Units => Some(if is_english(study) { 1.0 } else { 2.0 }),
            Self::Count(list, ..) => Some(count(study, list) as f64),
            Self::TowerType => shape(study).map(|shape| shape as usize as f64 + 1.0),
            Self::ThunderDays => {
                let optical = number(study, "optical_density_per_km2_yr")
                    .map(density_from_optical_per_km2_yr);
                let density = number(study, "flash_density_per_km2_yr").or(optical);
                number(study, "thunder_days").or(density.map(equivalent_thunder_days))
            }
            Self::Number(key) => {
                let default = || study.kind.form().find(key)?.0.default.as_ref()?.as_f64();
                // A sag that follows from the tension is not FLASH's guess, so it must not show as 0.
                let from_tension = || match key.as_str() {
                    "conductor.sag_m" => study
                        .unchecked_line()
                        .filter(|line| line.conductor.tension_percent.is_some())
                        .map(|line| line.phase_sag_m()),
                    "shield.sag_m" => study
                        .unchecked_line()
                        .filter(|line| line.shield.tension_percent.is_some())
                        .map(|line| line.shield_sag_m()),
                    _ => None,
                };
                number(study, key)
                    .or_else(default)
                    .or_else(from_tension)
                    .or_else(|| phase_without_length(study, key).map(|phase| phase.length_m()))
                    .map(|value| value / typed_unit(study, key).1)
            }
        };
        significant(value.unwrap_or_default(), 6)
    }

    /// Its unit, and a line of help.
    pub fn help(&self, study: &Study) -> String {
        match self {
            Self::Units => "1 for feet and inches, 2 for metres and millimetres. The values are converted.".to_owned(),
            Self::Name => "A name for the results.".to_owned(),
            Self::Count(PAIRS, ..) => "The most exposed pairs are proposed; 0 proposes them again. The pairs' rates are added.".to_owned(),
            Self::Count(_, least, most) => format!("From {least} to {most}. The rows follow this count."),
            Self::ThunderDays => "(days) With thunder in a year. For a flash density Ng, enter (25 Ng)^0.8.".to_owned(),
            Self::TowerType => "The shape that is most like the tower. Its dimensions follow.".to_owned(),
            Self::Mark(_) => "A or D. A DC pole has the angle 0 where positive and 180 where negative.".to_owned(),
            Self::Number(key) => {
                let (unit, help) = (typed_unit(study, key).0, study.kind.form().find(key).map_or("", |(field, _)| &field.help));
                if let Some(stated) = phase_without_length(study, key).map(|phase| phase.stated_insulation()) {
                    return format!("({unit}) From {} = {}, which a typed length replaces.", stated.key(), significant(stated.value, 6));
                }
                if unit.is_empty() { help.to_owned() } else { format!("({unit}) {help}") }
            }
        }
    }

    /// The line with this blank changed, or why the text cannot stand in it.
    pub fn typed(&self, study: &Study, text: &str) -> Result<Study, String> {
        let (mut changed, text) = (study.clone(), text.trim());
        let mut store = |key: &str, value: Value| {
            changed.put(key, Some(value)).map_err(|error| error.to_string())
        };
        match self {
            Self::Name => store("name", json!(text))?,
            Self::Units => store(
                "display_units",
                json!(if within(text, (1.0, 2.0), true, "")? == 1.0 {
                    "english"
                } else {
                    "metric"
                }),
            )?,
            Self::Mark(key) => match text.to_lowercase().as_str() {
                "a" | "ac" => store(key, json!("ac"))?,
                "d" | "dc" => store(key, json!("dc"))?,
                _ => return Err(format!("Found {}; it must be AC or DC.", quoted(text))),
            },
            Self::ThunderDays => match within(text, (0.0, 366.0), false, "")? {
                0.0 => store(
                    "thunder_hours",
                    json!(study.unchecked_line().map_or(0.0, |line| {
                        equivalent_thunder_hours(line.density_per_km2_yr()).round()
                    })),
                )?,
                days => store("thunder_days", json!(days))?,
            },
            Self::Number(key) => {
                let Some((_, &Form::Number { least, most, whole })) = study.kind.form().find(key)
                else {
                    return Ok(changed);
                };
                let (unit, size) = typed_unit(study, key);
                let in_unit = measure(text, key).map(|typed| (typed.value / size).to_string());
                let text = in_unit.as_deref().unwrap_or(text);
                store(
                    key,
                    json!(tidy(size * within(text, (least / size, most / size), whole, &unit)?)),
                )?;
            }
            Self::Count(list, least, most) => resize(
                &mut changed,
                list,
                within(text, (*least as f64, *most as f64), true, "")? as usize,
            ),
            Self::TowerType => {
                reshape(&mut changed, Shape::ALL[within(text, (1.0, 4.0), true, "")? as usize - 1])
            }
        }
        Ok(changed)
    }
}

fn within(text: &str, (least, most): (f64, f64), whole: bool, unit: &str) -> Result<f64, String> {
    let number = text
        .parse::<f64>()
        .ok()
        .filter(|number| (least..=most).contains(number) && !(whole && number.fract() != 0.0));
    let allowed = format!(
        "{} from {} to {} {unit}",
        if whole { "a whole number" } else { "a number" },
        significant(least, 4),
        significant(most, 4)
    );
    number.ok_or_else(|| format!("Found {}; it must be {}.", quoted(text), allowed.trim_end()))
}

/// New rows start from the old ones, a little apart, so that the line stays a possible one.
fn resize(study: &mut Study, list: &str, length: usize) {
    let mut items = get(&study.values, list).and_then(Value::as_array).cloned().unwrap_or_default();
    let top_m = number(study, "tower.height_m").unwrap_or_default();
    let x_m = |item: &Value| item["x_m"].as_f64().unwrap_or_default();
    while items.len() < length {
        let mut item = items.last().cloned().unwrap_or_else(|| {
            if list == PAIRS {
                json!({ "phase": 1, "wire": 1 })
            } else {
                json!({ "x_m": 0.0, "height_m": top_m })
            }
        });
        match list {
            PHASES => {
                // On the side that has the more room.
                let (left_m, right_m) =
                    crate::base::math::extent(items.iter().map(x_m)).unwrap_or_default();
                item["x_m"] =
                    json!(tidy(if right_m + left_m > 0.0 { left_m - 5.0 } else { right_m + 5.0 }));
                item["angle_deg"] =
                    json!((item["angle_deg"].as_f64().unwrap_or_default() + 120.0) % 360.0);
            }
            WIRES if !items.is_empty() => {
                item["x_m"] = json!(if x_m(&item) == 0.0 { 3.0 } else { -x_m(&item) })
            }
            _ => {}
        }
        items.push(item);
    }
    items.truncate(length);
    put(&mut study.values, list, Value::Array(items));
    if list == WIRES && length > 0 && number(study, "shield.diameter_mm").unwrap_or_default() == 0.0
    {
        put(&mut study.values, "shield.diameter_mm", json!(10.0));
    }
}

/// A new shape starts with usual dimensions for its height.
fn reshape(study: &mut Study, new: Shape) {
    if shape(study) == Some(new) {
        return;
    }
    let height_m = number(study, "tower.height_m").unwrap_or(30.0);
    let per_height: &[f64] = match new {
        Shape::Cone => &[0.2],
        Shape::HFrame => &[0.01, 0.25],
        Shape::Cylinder => &[0.025],
        Shape::Waist => &[0.2, 0.1, 0.05, 0.5],
    };
    let mut tower = json!({ "shape": new.name(), "height_m": height_m });
    for (key, part) in new.dimension_keys().iter().zip(per_height) {
        tower[key] = json!((10.0 * part * height_m).round() / 10.0);
    }
    if let Some(given) = study.values["tower"].get("surge_impedance_ohm") {
        tower["surge_impedance_ohm"] = given.clone();
    }
    study.values["tower"] = tower;
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::realistic::with;

    #[test]
    fn local_data_shows_as_what_flash_asks_for_and_typing_replaces_it() {
        let changes = [("phases.discs", "20"), ("optical_density_per_km2_yr", "3.84")];
        let study = with(&Study::example("line").unwrap(), &changes);
        let insulation = Blank::Number("phases.2.insulation_m".to_owned());
        // 20 × 146 mm, and (25 × 1.28)^0.8.
        assert_eq!([insulation.shown(&study), Blank::ThunderDays.shown(&study)], ["2.92", "16"]);
        assert!(insulation.help(&study).contains("discs = 20"));
        let line = insulation.typed(&study, "3.1").unwrap().line_input().unwrap();
        assert_eq!((line.phases[1].length_m(), line.phases[1].discs), (3.1, None));
    }
}
