//! The mean time between failures of a station without arresters (Alvira et al., 2.4).

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::base::error::{Faults, Result};
use crate::base::math::interpolate;
use crate::base::notes::{Notes, Weight};
use crate::base::words::short;
use crate::physics::levels::usual::{self, System, doubt, doubt_each};
use crate::physics::line::impedance::phase_impedance_ohm;
use crate::physics::line::modern::Envelope;

/// A station whose lines may be better insulated than it is.
#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
#[schemars(extend("x-quick" = true))]
pub struct UnprotectedStation {
    /// BIL of the station's equipment.
    #[schemars(range(min = 10, max = 5000))]
    #[schemars(extend("x-label" = "BIL of the equipment"))]
    pub bil_kv: f64,
    /// The BIL over the highest voltage that is accepted.
    #[schemars(range(min = 1, max = 3), extend("default" = 1.1))]
    pub safety_factor: f64,
    /// Every line that is connected; they are taken to have one surge impedance.
    #[schemars(length(min = 1, max = 30))]
    #[schemars(extend("x-label" = "Connected lines"))]
    pub lines: Vec<ConnectedLine>,
    /// How corona lowers a surge. Where absent, the paper's Table 1, for one 400 kV tower.
    #[schemars(extend("x-label" = "Attenuation by corona", "x-rare" = true))]
    pub attenuation: Option<Attenuation>,
}

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct ConnectedLine {
    /// What the report calls it.
    pub name: Option<String>,
    /// A .DTA or line file, which gives whichever of the next three are absent.
    #[schemars(extend("x-link" = "line"))]
    #[schemars(extend("x-supplies" = ["cfo_kv", "backflash_per_100km_yr", "direct_per_100km_yr"]))]
    pub file: Option<String>,
    /// CFO of the line's insulation, taken as the crest of its surges.
    #[schemars(range(min = 10, max = 10_000))]
    pub cfo_kv: Option<f64>,
    /// Backflash rate near the station.
    #[schemars(range(min = 0, max = 1000))]
    pub backflash_per_100km_yr: Option<f64>,
    /// Strokes to the phases that are too strong for the station, yet leave the line whole.
    #[schemars(range(min = 0, max = 1000))]
    pub direct_per_100km_yr: Option<f64>,
    /// The influence zone, in place of the one from the attenuation; for a short line, its length.
    #[schemars(range(min = 0, max = 1000))]
    #[schemars(extend("x-rare" = true))]
    pub zone_km: Option<f64>,
}

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Attenuation {
    /// The distances of the table's columns, rising.
    #[schemars(length(min = 1, max = 50), inner(range(min = 0.001, max = 1000)))]
    pub distances_km: Vec<f64>,
    /// The table's rows, by rising crest.
    #[schemars(length(min = 1, max = 50))]
    pub surges: Vec<AttenuatedSurge>,
}

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct AttenuatedSurge {
    /// The crest where the surge starts.
    #[schemars(range(min = 1, max = 10_000))]
    pub crest_kv: f64,
    /// The crest at each distance.
    #[schemars(length(min = 1, max = 50), inner(range(min = 0, max = 10_000)))]
    pub attenuated_kv: Vec<f64>,
}

impl Default for Attenuation {
    /// The paper's Table 1.
    fn default() -> Self {
        let rows = [
            (1500.0, [1418.0, 1277.0, 1172.0, 1105.0]),
            (1800.0, [1709.0, 1577.0, 1410.0, 1279.0]),
            (2000.0, [1900.0, 1750.0, 1581.0, 1431.0]),
            (2300.0, [2181.0, 1974.0, 1816.0, 1510.0]),
            (2500.0, [2375.0, 2180.0, 1979.0, 1690.0]),
        ];
        let surges =
            rows.map(|(crest_kv, row)| AttenuatedSurge { crest_kv, attenuated_kv: row.to_vec() });
        Self { distances_km: vec![1.0, 3.0, 5.0, 7.0], surges: surges.to_vec() }
    }
}

impl Attenuation {
    /// The crest against distance. A surge outside the table falls in the proportion of the nearest row.
    pub fn curve_km_kv(&self, crest_kv: f64) -> Vec<(f64, f64)> {
        let within_kv = self.nearest_kv(crest_kv);
        let at = |(column, &distance_km): (usize, &f64)| {
            let points: Vec<(f64, f64)> =
                self.surges.iter().map(|row| (row.crest_kv, row.attenuated_kv[column])).collect();
            (distance_km, interpolate(&points, within_kv) * crest_kv / within_kv)
        };
        std::iter::once((0.0, crest_kv))
            .chain(self.distances_km.iter().enumerate().map(at))
            .collect()
    }

    fn nearest_kv(&self, crest_kv: f64) -> f64 {
        crate::base::math::extent(self.surges.iter().map(|row| row.crest_kv))
            .map_or(crest_kv, |(least, most)| crest_kv.clamp(least, most))
    }
}

#[derive(Clone, Debug, Serialize)]
pub struct Reliability {
    pub mtbf_yr: Option<f64>,
    pub failures_per_yr: f64,
    pub tolerable_surge_kv: f64,
    pub lines: Vec<LineShare>,
}

#[derive(Clone, Debug, Serialize)]
pub struct LineShare {
    pub name: String,
    pub zone_km: f64,
    pub backflash_per_yr: f64,
    pub direct_per_yr: f64,
}

pub fn check(station: &UnprotectedStation, faults: &mut Faults) {
    for (line, number) in station.lines.iter().zip(1..).filter(|(line, _)| line.file.is_none()) {
        for (key, _) in
            [("cfo_kv", line.cfo_kv), ("backflash_per_100km_yr", line.backflash_per_100km_yr)]
                .into_iter()
                .filter(|(_, value)| value.is_none())
        {
            faults.add(format!("lines.{number}.{key}"), "missing; give it, or name a line file");
        }
    }
    let Some(table) = &station.attenuation else { return };
    if !table.distances_km.is_sorted_by(|a, b| a < b) {
        faults.add("attenuation.distances_km", "must rise");
    }
    if !table.surges.is_sorted_by(|a, b| a.crest_kv < b.crest_kv) {
        faults.add("attenuation.surges", "their crests must rise");
    }
    for (row, number) in table.surges.iter().zip(1..) {
        let falls =
            std::iter::once(&row.crest_kv).chain(&row.attenuated_kv).is_sorted_by(|a, b| a > b);
        if !falls || row.attenuated_kv.len() != table.distances_km.len() {
            faults.add(
                format!("attenuation.surges.{number}.attenuated_kv"),
                "must fall from the crest, with one value for each distance",
            );
        }
    }
}

impl UnprotectedStation {
    /// The other lines share a surge that comes in on one (their 2.3 and 2.4).
    pub fn tolerable_surge_kv(&self) -> f64 {
        self.lines.len() as f64 / 2.0 * self.bil_kv / self.safety_factor
    }
}

/// Strokes per 100 km and year that put a surge between two crests on a phase (their 2.1.1).
pub fn direct_strokes_per_100km_yr(
    line: &crate::physics::line::Line,
    from_kv: f64,
    to_kv: f64,
    cfo_kv: f64,
) -> Result<f64> {
    let envelope = Envelope::of(line);
    let of_phase = |index: usize| {
        let ka_per_kv = 2.0 / phase_impedance_ohm(line, index, cfo_kv)?;
        Ok(envelope.strokes_per_100km_yr(index, from_kv * ka_per_kv, to_kv * ka_per_kv))
    };
    (0..line.phases.len()).map(of_phase).sum()
}

/// The station's BIL stands for its voltage.
fn doubt_inputs(station: &UnprotectedStation, notes: &mut Notes) {
    let (bil_kv, lines) = (station.bil_kv, || station.lines.iter());
    doubt(
        notes,
        [
            ("bil_kv", Some(bil_kv), System::ANY.bil_kv()),
            ("safety_factor", Some(station.safety_factor), (1.0, 1.5)),
        ],
    );
    doubt_each(
        notes,
        "lines.#.cfo_kv",
        lines().map(|line| line.cfo_kv),
        (0.6 * bil_kv, 600.0 + 2.0 * bil_kv),
    );
    let rate = usual::LINE_RATE_PER_100KM_YR;
    doubt_each(
        notes,
        "lines.#.backflash_per_100km_yr",
        lines().map(|line| line.backflash_per_100km_yr),
        rate,
    );
    doubt_each(
        notes,
        "lines.#.direct_per_100km_yr",
        lines().map(|line| line.direct_per_100km_yr),
        rate,
    );
    doubt_each(notes, "lines.#.zone_km", lines().map(|line| line.zone_km), (0.0, 50.0));
    let distances_km = station.attenuation.iter().flat_map(|table| table.distances_km.clone());
    doubt_each(notes, "attenuation.distances_km.#", distances_km, (0.05, 50.0));
}

/// For a checked station whose lines have their figures.
pub fn reliability(station: &UnprotectedStation, notes: &mut Notes) -> Reliability {
    doubt_inputs(station, notes);
    let (table, tolerable_surge_kv) =
        (station.attenuation.clone().unwrap_or_default(), station.tolerable_surge_kv());
    let share = |(line, number): (&ConnectedLine, usize)| {
        let name =
            line.name.clone().or(line.file.clone()).unwrap_or_else(|| format!("line {number}"));
        let zone_km = line.zone_km.unwrap_or_else(|| {
            zone_km(&table, line.cfo_kv.unwrap_or_default(), tolerable_surge_kv, &name, notes)
        });
        if line.direct_per_100km_yr.is_none() {
            notes.add(format!("Direct strokes to {name} are taken as none; give direct_per_100km_yr or a line file."));
        }
        let yearly = |rate_per_100km_yr: Option<f64>| {
            rate_per_100km_yr.unwrap_or_default() * zone_km / 100.0
        };
        LineShare {
            name,
            zone_km,
            backflash_per_yr: yearly(line.backflash_per_100km_yr),
            direct_per_yr: yearly(line.direct_per_100km_yr),
        }
    };
    let lines: Vec<LineShare> = station.lines.iter().zip(1..).map(share).collect();
    let failures_per_yr: f64 =
        lines.iter().map(|line| line.backflash_per_yr + line.direct_per_yr).sum();
    if station.attenuation.is_none() && station.lines.iter().any(|line| line.zone_km.is_none()) {
        notes.add("The attenuation is the paper's Table 1, which belongs to one 400 kV tower; replace it for another.");
    }
    if failures_per_yr == 0.0 {
        notes.warn("No surge that the lines can carry endangers the station by this procedure, so no MTBF is given. This holds only while every line is connected.");
    }
    Reliability {
        mtbf_yr: (failures_per_yr > 0.0).then(|| 1.0 / failures_per_yr),
        failures_per_yr,
        tolerable_surge_kv,
        lines,
    }
}

/// The distance over which corona brings a surge down to what the station tolerates.
fn zone_km(
    table: &Attenuation,
    crest_kv: f64,
    tolerable_kv: f64,
    name: &str,
    notes: &mut Notes,
) -> f64 {
    if crest_kv <= tolerable_kv {
        return 0.0;
    }
    if table.nearest_kv(crest_kv) != crest_kv {
        notes.warn(format!("The {} kV surge of {name} is outside the attenuation table; it falls in the proportion of the nearest row.", short(crest_kv)));
    }
    let distance_by_crest: Vec<(f64, f64)> =
        table.curve_km_kv(crest_kv).iter().rev().map(|&(km, kv)| (kv, km)).collect();
    let zone_km = interpolate(&distance_by_crest, tolerable_kv);
    if let Some(last_km) = table.distances_km.last().filter(|&&last_km| zone_km > last_km) {
        let weight = if zone_km > 1.25 * last_km { Weight::Warning } else { Weight::Remark };
        notes.add_as(
            weight,
            format!(
                "The {} km zone of {name} is extrapolated beyond the table's {last_km} km.",
                short(zone_km)
            ),
        );
    }
    zone_km
}
