//! A route as its user describes it.

use std::borrow::Cow;
use std::collections::BTreeMap;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

use super::USUAL_ROGUE_FACTOR;
use super::columns::{FEET, QUANTITIES};
use crate::base::error::{Error, Faults, Result};
use crate::base::units::english_twin;
use crate::base::words::quoted;
use crate::physics::line::{self, Line};
use crate::physics::route::observed::Observed;
use crate::physics::route::remedy::{Make, Remedy};
use crate::study::kind::input_values;

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct RouteInput {
    /// A method of the line study, or simulation, which alone can take arresters. Where absent, the line's.
    pub method: Option<Method>,
    /// The line's .DTA or TOML file.
    #[schemars(extend("x-one-of" = "line", "x-link" = "line"))]
    pub line_file: Option<String>,
    /// The table of towers, as CSV or a workbook.
    #[schemars(extend("x-one-of" = "towers"))]
    pub towers_file: Option<String>,
    /// The workbook's sheet, by name or number. Where absent, the first in view with the header.
    #[schemars(extend("x-rare" = true))]
    pub sheet: Option<String>,
    /// The resistance of footings that were not measured.
    #[schemars(range(min = 0, max = 100_000), extend("x-rare" = true))]
    #[schemars(extend("x-label" = "Unmeasured footings"))]
    pub missing_footing_ohm: Option<f64>,
    /// A rogue tower has more than this times the route's rate.
    #[schemars(range(min = 0, max = 1000), extend("default" = USUAL_ROGUE_FACTOR, "x-rare" = true))]
    pub rogue_factor: f64,
    /// The rate that the plan is to reach, at the least cost.
    #[schemars(range(min = 0, max = 1000), extend("x-one-of" = "goal", "x-group" = "Plan"))]
    #[schemars(extend("x-label" = "Target flashover rate"))]
    pub target_per_100km_yr: Option<f64>,
    /// In its place, the most that the plan may cost.
    #[schemars(range(min = 0, max = 1e15), extend("x-one-of" = "goal"))]
    pub budget: Option<f64>,
    /// What can be done to a tower.
    #[serde(default)]
    #[schemars(length(max = 8))]
    pub remedies: Vec<Remedy>,
    /// The route's recorded outages, to set beside the computed rate.
    #[schemars(extend("x-label" = "Recorded outages"))]
    pub observed: Option<Observed>,
    /// The arresters that stand already, on the phases that the towers list.
    #[schemars(extend("x-rare" = true))]
    #[schemars(extend("x-label" = "Arresters in place"))]
    pub arrester: Option<Make>,
    /// The table's headings, where they are not known by themselves.
    #[schemars(extend("x-rare" = true))]
    #[schemars(extend("x-label" = "Column headings"))]
    pub columns: Option<Columns>,
    /// The towers themselves, in place of towers_file.
    #[serde(default)]
    #[schemars(length(max = 10_000), extend("x-one-of" = "towers"))]
    pub towers: Vec<TypedTower>,
    /// The line itself, in place of line_file, with the keys of the line study.
    #[schemars(extend("x-one-of" = "line", "x-study" = "line"))]
    pub line: Option<Line>,
}

#[derive(Clone, Copy, Debug, Deserialize, JsonSchema, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Method {
    Flash16,
    Flash17,
    Ieee1243,
    Cigre,
    CigreFull,
    Simulation,
}

impl Method {
    /// A simulation takes the line's flashes and exposure by the guide's own method.
    pub fn of_line(self) -> line::Method {
        match self {
            Self::Flash16 => line::Method::Flash16,
            Self::Flash17 => line::Method::Flash17,
            Self::Ieee1243 | Self::Simulation => line::Method::Ieee1243,
            Self::Cigre => line::Method::Cigre,
            Self::CigreFull => line::Method::CigreFull,
        }
    }
}

/// The commonest columns of a table.
#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct TypedTower {
    /// Its name.
    pub tower: String,
    /// Its footing resistance.
    #[schemars(range(min = 0, max = 100_000))]
    pub footing_ohm: f64,
    /// The span to the next tower; 0 where the line ends.
    #[schemars(range(min = 0, max = 6000))]
    pub ahead_span_m: Option<f64>,
    /// Its height; the conductors move with it.
    #[schemars(range(min = 1, max = 400))]
    pub height_m: Option<f64>,
    /// North of the equator, for a map.
    #[schemars(range(min = -90, max = 90))]
    pub latitude_deg: Option<f64>,
    /// East of Greenwich.
    #[schemars(range(min = -180, max = 180))]
    pub longitude_deg: Option<f64>,
    /// The phases that have arresters already, as in "1 3".
    pub arresters: Option<String>,
}

/// A heading for any of the table's keys.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Columns(pub BTreeMap<String, String>);

impl JsonSchema for Columns {
    fn schema_name() -> Cow<'static, str> {
        "Columns".into()
    }

    /// A key in feet is a field of its own, as a heading cannot be converted to metres.
    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        let mut properties = Map::new();
        for quantity in &QUANTITIES {
            let in_feet = english_twin(quantity.key).map(|(twin, _)| twin);
            let has_feet = quantity.units.iter().any(|unit| unit.1 == FEET.1);
            let heading = |help: &str| json!({ "type": "string", "description": help });
            properties.insert(
                quantity.key.to_owned(),
                heading("Its column's heading; empty leaves it out."),
            );
            properties.extend(
                in_feet
                    .filter(|_| has_feet)
                    .map(|key| (key, heading("The same, for a column in feet."))),
            );
        }
        json_schema!({ "type": "object", "properties": properties })
    }
}

impl RouteInput {
    pub fn is_simulated(&self) -> bool {
        self.method == Some(Method::Simulation)
    }

    /// The typed towers as a table, so that one reader serves both.
    pub fn typed_table(&self) -> Result<Vec<u8>> {
        let rows: Vec<Value> = self.towers.iter().map(input_values).collect::<Result<_>>()?;
        let mut keys: Vec<&String> = Vec::new();
        for key in rows.iter().filter_map(Value::as_object).flat_map(Map::keys) {
            keys.extend((!keys.contains(&key)).then_some(key));
        }
        let cell = |value: &Value| match value {
            Value::Null => String::new(),
            Value::String(text) => text.clone(),
            number => number.to_string(),
        };
        let lines = rows.iter().map(|row| keys.iter().map(|&key| cell(&row[key])).collect());
        let mut table = csv::Writer::from_writer(Vec::new());
        std::iter::once(keys.iter().copied().cloned().collect())
            .chain(lines)
            .try_for_each(|line: Vec<String>| table.write_record(line))
            .map_err(|error| Error::new(error.to_string()))?;
        table.into_inner().map_err(|error| Error::new(error.to_string()))
    }
}

/// Checks the line too, where it is there.
pub fn check(route: &RouteInput, faults: &mut Faults) {
    line::check_embedded(route.line.as_ref(), route.line_file.is_some(), faults);
    let has_goal = route.target_per_100km_yr.or(route.budget).is_some();
    faults.add_where([
        (
            route.towers_file.is_none() && route.towers.is_empty(),
            "towers_file",
            "missing; give it, or the towers themselves as towers",
        ),
        (
            has_goal && route.remedies.is_empty(),
            "remedies",
            "missing; a plan needs at least one, with its cost",
        ),
        (
            !has_goal && !route.remedies.is_empty(),
            "target_per_100km_yr",
            "missing; the remedies need it, or a budget",
        ),
    ]);
    for (index, remedy) in route.remedies.iter().enumerate() {
        let key = format!("remedies.{}", index + 1);
        remedy.check(&key, route.line.as_ref(), faults);
        if remedy.arresters.is_some() && !route.is_simulated() {
            let message = "only a simulation can place arresters; set method = \"simulation\", or take this remedy out";
            faults.add(format!("{key}.arresters"), message);
        }
        let name = remedy.name.trim();
        if name.is_empty()
            || route.remedies[..index]
                .iter()
                .any(|other| other.name.trim().eq_ignore_ascii_case(name))
        {
            faults.add(
                format!("{key}.name"),
                format!("found {}; each remedy needs a name of its own", quoted(name)),
            );
        }
    }
    if let Some(make) = &route.arrester {
        let crests_kv = route.line.iter().flat_map(|line| &line.phases).map(line::Phase::crest_kv);
        make.check("arrester", crests_kv.reduce(f64::min).unwrap_or_default(), faults);
    }
}
