//! The table of a route's towers: its columns, and the numbers in them.

use std::collections::HashSet;

use rayon::prelude::*;

use crate::error::{Error, Fault, Result};
use crate::line::route::Site;
use crate::line::{Line, Units};
use crate::notes::Notes;
use crate::study::fields::Form;
use crate::study::kinds;
use crate::text::table::{Decimals, Quantity, Recognised, Sheet};
use crate::units::METRES_PER_FOOT;
use crate::words::{listed, quoted};

/// Past this many, bad rows are counted but not listed.
const MOST_FAULTS: usize = 90;
const LENGTH: &[(&str, f64)] = &[("m", 1.0), ("ft", METRES_PER_FOOT)];
const DEGREES: &[(&str, f64)] = &[("deg", 1.0)];
const TOWER: Quantity = Quantity {
    key: "tower",
    names: &[
        "tower",
        "tower id",
        "tower no",
        "tower number",
        "tower name",
        "structure",
        "structure no",
        "structure number",
    ],
    units: &[],
};

/// The columns of numbers, each with the input of the line that it stands for.
#[rustfmt::skip]
const NUMBERS: [(Quantity, &str); 9] = [
    (Quantity { key: "footing_ohm", names: &["footing", "footing resistance", "tower footing resistance"], units: &[("ohm", 1.0)] }, "footing_ohm.1"),
    (Quantity { key: "span_m", names: &["span", "span length"], units: LENGTH }, "span_m"),
    (Quantity { key: "height_m", names: &["height", "tower height"], units: LENGTH }, "tower.height_m"),
    (Quantity { key: "slope_deg", names: &["slope", "ground slope"], units: DEGREES }, "ground_slope_deg"),
    (Quantity { key: "flash_density_per_km2_yr", names: &["flash density", "ground flash density", "ng", "gfd"], units: &[("km2 yr", 1.0), ("km2", 1.0)] }, "flash_density_per_km2_yr"),
    (Quantity { key: "insulation_m", names: &["insulation", "insulation length"], units: &[("m", 1.0), ("ft", METRES_PER_FOOT), ("mm", 0.001)] }, "phases.1.insulation_m"),
    (Quantity { key: "soil_resistivity_ohm_m", names: &["soil resistivity", "resistivity"], units: &[("ohm m", 1.0), ("ohm ft", METRES_PER_FOOT), ("ohm cm", 0.01)] }, "soil_resistivity_ohm_m"),
    (Quantity { key: "longitude_deg", names: &["longitude", "lon", "long", "lng"], units: DEGREES }, ""),
    (Quantity { key: "latitude_deg", names: &["latitude", "lat"], units: DEGREES }, ""),
];

/// A column of numbers in the key's unit; NaN where the cell is empty.
pub struct Numbers {
    pub key: &'static str,
    pub values: Vec<f64>,
    column: usize,
}

pub struct Towers {
    pub sheet: Sheet,
    name_column: usize,
    /// In the order of [`NUMBERS`].
    numbers: [Option<Numbers>; 9],
    /// The columns that pass through.
    pub others: Vec<usize>,
}

fn why_no_tower(name: &str) -> Option<&'static str> {
    let sums_up = ["total", "totals", "sum", "average", "mean"]
        .iter()
        .any(|word| name.trim_end_matches(':').eq_ignore_ascii_case(word));
    match name {
        "" => Some("empty; every row needs the tower's name or number"),
        _ => sums_up.then_some("this row sums up the others, and is no tower; take it out"),
    }
}

impl Towers {
    pub fn read(bytes: Vec<u8>, line: &Line, notes: &mut Notes) -> Result<Self> {
        let mut sheet = Sheet::read(bytes, &[TOWER, NUMBERS[0].0])?;
        let name_column = sheet.find(&TOWER)?.map_or(0, |(column, _)| column);
        let found = NUMBERS
            .iter()
            .map(|(quantity, _)| column_and_size(&sheet, quantity, line, notes))
            .collect::<Result<Vec<_>>>()?;
        let columns: Vec<usize> = found.iter().flatten().map(|(column, _)| *column).collect();
        let decimals = sheet.decimals(&columns);
        let mut bad = BadRows::default();
        std::mem::take(&mut sheet.long_rows).into_iter().for_each(|fault| bad.add(|| fault));
        for row in 0..sheet.len() {
            if let Some(why) = why_no_tower(sheet.cell(row, name_column)) {
                bad.add(|| sheet.fault(row, name_column, why));
            }
        }
        let numbers = std::array::from_fn(|index| {
            let (column, size) = found[index]?;
            Some(Numbers {
                key: NUMBERS[index].0.key,
                values: read_column(&sheet, index, (column, size), decimals, &mut bad),
                column,
            })
        });
        bad.finish()?;
        let others = (0..sheet.headings.len())
            .filter(|column| *column != name_column && !columns.contains(column))
            .collect();
        let towers = Self { sheet, name_column, numbers, others };
        towers.add_notes(notes);
        Ok(towers)
    }

    pub fn len(&self) -> usize {
        self.sheet.len()
    }

    pub fn name(&self, row: usize) -> &str {
        self.sheet.cell(row, self.name_column)
    }

    pub fn columns(&self) -> impl Iterator<Item = &Numbers> {
        self.numbers.iter().flatten()
    }

    pub fn has(&self, key: &str) -> bool {
        self.columns().any(|numbers| numbers.key == key)
    }

    fn row(&self, row: usize) -> [Option<f64>; 9] {
        std::array::from_fn(|index| {
            Some(self.numbers[index].as_ref()?.values[row]).filter(|value| !value.is_nan())
        })
    }

    pub fn site(&self, row: usize) -> Site {
        let [
            footing_ohm,
            span_m,
            height_m,
            slope_deg,
            flash_density_per_km2_yr,
            insulation_m,
            soil_resistivity_ohm_m,
            ..,
        ] = self.row(row);
        Site {
            footing_ohm: footing_ohm.unwrap_or_default(),
            span_m,
            height_m,
            slope_deg,
            flash_density_per_km2_yr,
            insulation_m,
            soil_resistivity_ohm_m,
        }
    }

    /// A fault of the line at one tower, put to the column that most likely caused it.
    pub fn blame(&self, row: usize, fault: &Fault) -> Fault {
        let field = fault.field().unwrap_or_default();
        let given = |key: &str| {
            self.columns().find(|numbers| numbers.key == key && !numbers.values[row].is_nan())
        };
        let named = self
            .columns()
            .find(|numbers| field.ends_with(numbers.key))
            .and_then(|numbers| given(numbers.key));
        let suspect = named.or_else(|| {
            ["height_m", "span_m", "slope_deg", "insulation_m"].into_iter().find_map(given)
        });
        self.sheet.fault(
            row,
            suspect.map_or(self.name_column, |numbers| numbers.column),
            format!("at this tower, {field}: {}", fault.message()),
        )
    }

    fn add_notes(&self, notes: &mut Notes) {
        let sheet = &self.sheet;
        if let Some(name) = &sheet.sheet_name {
            notes.add(format!(
                "The towers are those of the sheet {}; the workbook's other sheets were not used.",
                quoted(name)
            ));
        }
        let others: Vec<String> =
            self.others.iter().map(|&column| quoted(&sheet.headings[column])).collect();
        if !others.is_empty() {
            notes.add(format!(
                "Columns that pass through and change no rate: {}.",
                listed(&others, "and")
            ));
        }
        if sheet.short_rows > 0 {
            notes.add(format!(
                "Rows with fewer cells than the header: {}. Their last cells are taken as empty.",
                sheet.short_rows
            ));
        }
        for numbers in self.columns().filter(|numbers| !numbers.key.ends_with("tude_deg")) {
            if let empty @ 1.. = numbers.values.iter().filter(|value| value.is_nan()).count() {
                notes
                    .add(format!("Towers with no {}: {empty}. They take the line's.", numbers.key));
            }
        }
        let mut names = HashSet::with_capacity(self.len());
        if let Some(row) = (0..self.len()).find(|&row| !names.insert(self.name(row))) {
            notes.add(format!(
                "Tower {} comes again on line {}; every row counts as a tower.",
                quoted(self.name(row)),
                sheet.line(row)
            ));
        }
    }
}

fn column_and_size(
    sheet: &Sheet,
    quantity: &Quantity,
    line: &Line,
    notes: &mut Notes,
) -> Result<Option<(usize, f64)>> {
    let Some((column, recognised)) = sheet.find(quantity)? else { return Ok(None) };
    if let Recognised::In(size) = recognised {
        return Ok(Some((column, size)));
    }
    let heading = &sheet.headings[column];
    if quantity.units.contains(&LENGTH[1]) && line.display_units == Units::English {
        let message = format!(
            "may be in metres or in feet, as the line is; write {heading} (m) or {heading} (ft)"
        );
        return Err(Fault::new(message).on_line(sheet.header_line).in_field(heading).into());
    }
    if quantity.key != "footing_ohm" && !quantity.key.ends_with("tude_deg") {
        notes.add(format!(
            "The column {} names no unit, and is read as {}.",
            quoted(heading),
            quantity.key
        ));
    }
    Ok(Some((column, 1.0)))
}

fn read_column(
    sheet: &Sheet,
    index: usize,
    (column, size): (usize, f64),
    decimals: Decimals,
    bad: &mut BadRows,
) -> Vec<f64> {
    let (Quantity { key, .. }, input) = NUMBERS[index];
    let widest_deg = if key == "latitude_deg" { 90.0 } else { 180.0 };
    let coordinate = Form::Number { least: -widest_deg, most: widest_deg, whole: false };
    let form = kinds::line().form().find(input).map_or(&coordinate, |(_, form)| form);
    let read = |row: usize| match sheet.cell(row, column) {
        "" if key != "footing_ohm" => Ok(f64::NAN),
        "" => Err("empty; every tower needs its footing resistance".to_owned()),
        cell => decimals.parse(cell).map(|number| number * size).and_then(|number| match *form {
            Form::Number { least, most, .. } if (least..=most).contains(&number) => Ok(number),
            _ => Err(format!("found {cell}; must be {}", form.allowed(key))),
        }),
    };
    // Infinity marks a bad cell, so that a million good ones need not each hold a `Result`.
    let values: Vec<f64> =
        (0..sheet.len()).into_par_iter().map(|row| read(row).unwrap_or(f64::INFINITY)).collect();
    for row in (0..sheet.len()).filter(|&row| values[row].is_infinite()) {
        bad.add(|| sheet.fault(row, column, read(row).err().unwrap_or_default()));
    }
    values
}

/// The first faults of a table, and the count of the rest.
#[derive(Default)]
pub struct BadRows {
    faults: Vec<Fault>,
    unlisted: usize,
}

impl BadRows {
    pub fn add(&mut self, fault: impl FnOnce() -> Fault) {
        match self.faults.len() < MOST_FAULTS {
            true => self.faults.push(fault()),
            false => self.unlisted += 1,
        }
    }

    pub fn finish(mut self) -> Result<()> {
        self.faults.sort_by_key(Fault::line);
        self.faults.extend(
            (self.unlisted > 0).then(|| Fault::new(format!("and {} more faults", self.unlisted))),
        );
        if self.faults.is_empty() { Ok(()) } else { Err(Error { faults: self.faults }) }
    }
}
