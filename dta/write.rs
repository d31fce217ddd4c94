//! Writes a line as BASIC's `WRITE #` would, for its `INPUT #` to read.

use serde_json::Value;
use yore::code_pages::CP437;

use super::field::{Field, Quantity, Table};
use super::layout::Layout;
use crate::base::error::{Error, Faults, Result};
use crate::base::words::significant;
use crate::physics::lightning::equivalent_thunder_days;
use crate::physics::line::{Line, Shape, Units};
use crate::text::keys::get;

/// `INPUT #` cuts text off after this many letters.
const LONGEST_TEXT: usize = 255;
/// These fields share a line with the one before, as on FLASH's screens.
const SAME_LINE: [(Field, Field); 8] = [
    (Field::PhaseCount, Field::WireCount),
    (Field::Bundle, Field::BundleSpacing),
    (Field::BundleSpacing, Field::ConductorDiameter),
    (Field::ConductorDiameter, Field::WireDiameter),
    (Field::Span, Field::PhaseSag),
    (Field::PhaseSag, Field::WireSag),
    (Field::TowerType, Field::TowerHeight),
    (Field::TowerHeight, Field::TowerDimensions),
];

/// The file's bytes. What the layout has no field for is left out, so the caller must read the
/// file back to learn whether it holds the whole line.
pub fn write(name: &str, line: &Line, layout: &Layout) -> Result<Vec<u8>> {
    let stated_units = layout.defaults.get(&Field::Units).and_then(Value::as_f64);
    let english = stated_units.map_or(line.display_units == Units::English, |units| units == 1.0);
    let values = serde_json::to_value(line).map_err(|error| Error::new(error.to_string()))?;
    let writer = Writer { name, line, values, layout, english };
    writer.refuse_what_cannot_fit()?;
    let (mut text, mut before) = (String::new(), None);
    for entry in &layout.entries {
        let rows =
            entry.fixed_rows.unwrap_or_else(|| entry.table().map_or(1, |table| writer.rows(table)));
        for row in 0..rows {
            let cells: Vec<String> =
                entry.fields.iter().map(|&field| writer.cell(field, row)).collect();
            let first = entry.fields.first().copied();
            let runs_on = (row > 0 && cells.len() == 1)
                || before.zip(first).is_some_and(|pair| SAME_LINE.contains(&pair));
            text += if text.is_empty() {
                ""
            } else if runs_on {
                ","
            } else {
                "\r\n"
            };
            text += &cells.join(",");
            before = first;
        }
    }
    let bytes = CP437
        .encode(&text)
        .map_err(|_| Error::at("name", "holds letters that DOS (code page 437) lacks"))?;
    Ok([&bytes, b"\r\n\x1a".as_slice()].concat())
}

struct Writer<'a> {
    name: &'a str,
    line: &'a Line,
    values: Value,
    layout: &'a Layout,
    english: bool,
}

impl Writer<'_> {
    fn counter(&self, table: Table) -> usize {
        match table {
            Table::Wires => self.line.shield.wires.len(),
            Table::Phases => self.line.phases.len(),
            Table::Pairs => self.line.shielding_pairs.len(),
            Table::Footings => self.line.footing_ohm.len(),
            Table::TowerDimensions => {
                1 + Shape::ALL.iter().take_while(|&&shape| shape != self.line.tower.shape).count()
            }
        }
    }

    fn rows(&self, table: Table) -> usize {
        table.rows(self.counter(table))
    }

    fn refuse_what_cannot_fit(&self) -> Result<()> {
        let mut faults = Faults::default();
        if self.name.contains(|c: char| c == '"' || c.is_control())
            || self.name.chars().count() > LONGEST_TEXT
        {
            faults.add(
                "name",
                format!(
                    "a .DTA file holds up to {LONGEST_TEXT} letters, with no \" or control code"
                ),
            );
        }
        let lists = [
            (Table::Wires, "shield.wires"),
            (Table::Phases, "phases"),
            (Table::Pairs, "shielding_pairs"),
            (Table::Footings, "footing_ohm"),
        ];
        for (table, key) in lists {
            let (count, exactly) = (self.counter(table), self.layout.implied_counter(table));
            let fixed = self.layout.entries.iter().filter(|entry| entry.table() == Some(table));
            let Quantity::Whole(_, most) = table.counter().quantity() else { continue };
            let most = fixed.filter_map(|entry| entry.fixed_rows).fold(most, usize::min);
            match exactly {
                Some(rows) if rows != count => {
                    faults.add(key, format!("found {count}; this .DTA layout holds exactly {rows}"))
                }
                None if count > most => {
                    faults.add(key, format!("found {count}; a .DTA file holds at most {most}"))
                }
                _ => {}
            }
        }
        faults.finish()
    }

    fn cell(&self, field: Field, row: usize) -> String {
        let stored = field
            .key(row, self.counter(Table::TowerDimensions))
            .and_then(|key| get(&self.values, &key));
        let number = match field {
            Field::Name => return format!("\"{}\"", self.name),
            Field::IgnoredText => return "\"\"".to_owned(),
            Field::AcDc => {
                return format!(
                    "\"{}\"",
                    stored.and_then(Value::as_str).unwrap_or("ac").to_uppercase()
                );
            }
            Field::ThunderDays
                if self.thunder_days() == 0.0 && self.layout.hours_follow_zero_days() =>
            {
                return format!("0,{}", self.cell(Field::ThunderHours, 0));
            }
            Field::ThunderDays => self.thunder_days(),
            Field::FlashDensity if self.layout.holds(Field::ThunderDays) => {
                self.line.flash_density_per_km2_yr.unwrap_or_default()
            }
            Field::FlashDensity => {
                self.line.thunder_days.map_or(self.line.density_per_km2_yr(), |days| -days)
            }
            Field::Units => f64::from(if self.english { 1 } else { 2 }),
            Field::PhaseCount => self.counter(Table::Phases) as f64,
            Field::WireCount => self.counter(Table::Wires) as f64,
            Field::PairCount => self.counter(Table::Pairs) as f64,
            Field::FootingCount => self.counter(Table::Footings) as f64,
            Field::TowerType => self.counter(Table::TowerDimensions) as f64,
            Field::FootingWeight if self.line.footing_weights.is_empty() => {
                100.0 / self.rows(Table::Footings) as f64
            }
            _ => stored.and_then(Value::as_f64).unwrap_or_default(),
        };
        significant(number / field.quantity().scale(self.english), 12).to_uppercase()
    }

    /// A flash density is stored as the thunder days that give it (IEEE 1243, B.1).
    fn thunder_days(&self) -> f64 {
        let density =
            self.line.flash_density_per_km2_yr.filter(|_| !self.layout.holds(Field::FlashDensity));
        self.line.thunder_days.or(density.map(equivalent_thunder_days)).unwrap_or_default()
    }
}
