//! The order of the fields in a .DTA file.

use std::collections::BTreeMap;

use serde_json::Value;

use super::field::{Field, Table};
use crate::base::error::{Faults, Result};

/// FLASH asks for ten footing resistances.
pub const USUAL_FOOTINGS: usize = 10;

/// One single field, or some columns of a table, row by row.
#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    pub fields: Vec<Field>,
    /// The rows that the file holds whatever the count; those past the count are not used.
    pub fixed_rows: Option<usize>,
}

impl Entry {
    pub fn new(fields: &[Field]) -> Self {
        Self { fields: fields.to_vec(), fixed_rows: None }
    }

    pub fn table(&self) -> Option<Table> {
        self.fields.iter().find_map(|field| field.table())
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Layout {
    pub entries: Vec<Entry>,
    /// The values of fields that the file lacks, in the file's units.
    pub defaults: BTreeMap<Field, Value>,
    /// The names of files that keep the default order, in a folder that has both kinds.
    pub except: Vec<String>,
}

impl Default for Layout {
    /// The order of FLASH's entry screens. No original file confirms it.
    fn default() -> Self {
        use Field::*;
        let singles = |fields: &[Field]| fields.chunks(1).map(Entry::new).collect::<Vec<_>>();
        let entries = [
            singles(&[Units, Name, PhaseCount, WireCount, ThunderDays]),
            vec![Entry::new(&[WireX, WireHeight])],
            vec![Entry::new(&[PhaseX, PhaseHeight, Insulation, Voltage, Angle, AcDc])],
            vec![Entry::new(&[PairCount]), Entry::new(&[PairPhase, PairWire])],
            singles(&[
                Bundle,
                BundleSpacing,
                ConductorDiameter,
                WireDiameter,
                Span,
                PhaseSag,
                WireSag,
            ]),
            singles(&[TowerType, TowerHeight, TowerDimensions, Footing]),
        ];
        Self { entries: entries.concat(), defaults: BTreeMap::new(), except: Vec::new() }
    }
}

impl Layout {
    fn position(&self, field: Field) -> Option<usize> {
        self.entries.iter().position(|entry| entry.fields.contains(&field))
    }

    pub fn holds(&self, field: Field) -> bool {
        self.position(field).is_some()
    }

    /// Whether thunder hours follow thunder days of 0, as on FLASH's first screen.
    pub fn hours_follow_zero_days(&self) -> bool {
        !self.holds(Field::ThunderHours) && !self.holds(Field::FlashDensity)
    }

    /// The value of a table's counter where the file has none.
    pub fn implied_counter(&self, table: Table) -> Option<usize> {
        if self.holds(table.counter()) {
            return None;
        }
        let mut entries = self.entries.iter().filter(|entry| entry.table() == Some(table));
        let stated = self.defaults.get(&table.counter()).and_then(Value::as_f64);
        stated.map(|count| count as usize).or(match (table, entries.next()) {
            (Table::TowerDimensions, _) => None,
            (Table::Footings, Some(entry)) => entry.fixed_rows.or(Some(USUAL_FOOTINGS)),
            (Table::Footings, None) => Some(USUAL_FOOTINGS),
            (Table::Pairs, None) => Some(0),
            (_, entry) => entry.and_then(|entry| entry.fixed_rows),
        })
    }

    /// Refuses a layout by which no file could be read whole.
    pub fn check(&self) -> Result<()> {
        let mut faults = Faults::default();
        for (index, entry) in self.entries.iter().enumerate() {
            if let Some(message) = self.entry_fault(index, entry) {
                faults.add(format!("order.{}", index + 1), message);
            }
        }
        for field in self.defaults.keys().filter(|&&field| self.holds(field)) {
            faults.add(
                format!("defaults.{}", field.name()),
                "the order holds this field, so it takes no default",
            );
        }
        let missing: Vec<&str> = self.missing().map(Field::name).collect();
        if !missing.is_empty() {
            let names = crate::base::words::listed(&missing, "and");
            faults.add(
                "order",
                format!("lacks {names}; list each there, or give it under [defaults]"),
            );
        }
        faults.finish()
    }

    fn entry_fault(&self, index: usize, entry: &Entry) -> Option<String> {
        let used = || entry.fields.iter().copied().filter(|field| !field.is_ignored());
        let twice = |field: &Field| {
            self.position(*field) != Some(index)
                || used().filter(|other| other == field).count() > 1
        };
        if let Some(field) = used().find(twice) {
            return Some(format!("{} is listed twice", field.name()));
        }
        if let Some(field) = used().find(|field| field.table() != entry.table()) {
            return Some(format!(
                "{} is not a column of the same table as the others",
                field.name()
            ));
        }
        let Some(table) = entry.table() else {
            let repeats = used().count() > 1 || (entry.fixed_rows.is_some() && used().count() > 0);
            return repeats.then(|| {
                "only the fields of a table, and ignored ones, have columns and rows".to_owned()
            });
        };
        let known = self.position(table.counter()).is_none_or(|at| at < index);
        (!known && entry.fixed_rows.is_none()).then(|| {
            format!(
                "{} comes later, so the rows cannot be counted; move it up or give `rows`",
                table.counter().name()
            )
        })
    }

    /// The fields that a line needs and that neither the order nor the defaults give.
    fn missing(&self) -> impl Iterator<Item = Field> {
        use Field::*;
        let given = move |field: Field| self.holds(field) || self.defaults.contains_key(&field);
        let unshielded = self.implied_counter(Table::Wires) == Some(0);
        Field::ALL.iter().copied().filter(move |&field| match field {
            _ if given(field) => false,
            PhaseCount => self.implied_counter(Table::Phases).is_none(),
            WireCount => self.implied_counter(Table::Wires).is_none(),
            PairCount => self.implied_counter(Table::Pairs).is_none(),
            PairPhase | PairWire => self.implied_counter(Table::Pairs) != Some(0),
            WireX | WireHeight | WireDiameter | WireSag => !unshielded,
            ThunderDays => !given(ThunderHours) && !given(FlashDensity),
            TowerDimensions => !given(TowerDimension1),
            Name | ThunderHours | FlashDensity | FootingCount | FootingWeight | Beta => false,
            _ => !field.is_ignored() && !Field::SINGLE_DIMENSIONS.contains(&field),
        })
    }
}
