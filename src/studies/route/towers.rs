//! The table of a route's towers, read and checked.

use std::collections::HashSet;
use std::hash::{BuildHasher, RandomState};

use rayon::prelude::*;

use super::Options;
use super::columns::{Column, FEET, QUANTITIES, line_input, wanted};
use super::spans::{self, Spans};
use super::works::Works;
use crate::base::error::{Error, Fault, Result};
use crate::base::notes::{Notes, Weight};
use crate::base::words::{first_few, quoted};
use crate::physics::line::route::Site;
use crate::physics::line::{Line, Units};
use crate::physics::route::remedy::Remedy;
use crate::studies;
use crate::study::fields::Form;
use crate::text::table::{
    self, Allowed, Found, Quantity, Role, Sheet, Stored, Wanted, way_to_name,
};

/// Land lies no lower, and the air there counts as that at sea level.
const LOWEST_LAND_M: f64 = -450.0;

/// A column of numbers in the key's unit; NaN where the cell is empty.
pub struct Numbers {
    pub key: &'static str,
    pub values: Vec<f64>,
    /// Among the headings.
    index: usize,
}

pub struct Towers {
    pub sheet: Sheet,
    name_index: usize,
    /// In the order of [`QUANTITIES`].
    numbers: Vec<Option<Numbers>>,
    /// Where the table gives the spans themselves.
    spans: Option<Spans>,
    /// The columns that pass through.
    pub others: Vec<usize>,
    pub works: Works,
}

/// What a route's study wants of the table, beyond its short form.
#[derive(Clone, Copy, Default)]
pub struct Asked<'a> {
    /// Whether a message is to name keys, and not options.
    pub is_study: bool,
    pub is_simulated: bool,
    pub remedies: &'a [Remedy],
}

impl Towers {
    pub fn read(
        bytes: Vec<u8>,
        line: &Line,
        options: &Options,
        asked: Asked<'_>,
        notes: &mut Notes,
    ) -> Result<Self> {
        let mut wanted = wanted(&options.choices);
        let mut missing_option = "--missing-footing-ohm";
        if asked.is_study {
            wanted.column_option = |key, heading| format!("columns.{key} = \"{heading}\"");
            (wanted.sheet_option, missing_option) = ("sheet", "missing_footing_ohm");
        }
        let mut sheet = table::read(bytes, &wanted, notes)?;
        set_aside_unusable(&mut sheet, line, notes);
        let numbers = (0..QUANTITIES.len()).map(|at| read_numbers(&mut sheet, at, line, notes));
        let numbers = numbers.collect::<Result<_>>()?;
        let name_index =
            sheet.columns[Column::Tower as usize].first().map_or(0, |found| found.index);
        let phases = asked.is_simulated.then_some(line.phases.len());
        let works = Works::read(&mut sheet, asked.remedies, phases, notes);
        let others = sheet.unused().collect();
        let mut towers = Self { sheet, name_index, numbers, spans: None, others, works };
        towers.check_names(notes);
        towers.fill_in_footings(options.missing_footing_ohm, missing_option, notes);
        towers.lay_spans(&wanted, notes);
        towers.sheet.bad.finish()?;
        if (0..towers.len()).all(|row| towers.length_m(row) == Some(0.0)) {
            return Err(Error::new("no tower has a span, so the route has no length"));
        }
        towers.account_for_columns(&wanted, notes);
        Ok(towers)
    }

    pub fn len(&self) -> usize {
        self.sheet.len()
    }

    pub fn name(&self, row: usize) -> &str {
        self.sheet.cell(row, self.name_index)
    }

    fn names(&self, rows: impl Iterator<Item = usize>) -> String {
        first_few(rows.map(|row| self.name(row).to_owned()))
    }

    pub fn columns(&self) -> impl Iterator<Item = &Numbers> {
        self.numbers.iter().flatten()
    }

    fn values(&self, column: Column) -> Option<&[f64]> {
        Some(&self.numbers[column as usize].as_ref()?.values)
    }

    fn value(&self, row: usize, column: Column) -> Option<f64> {
        Some(self.values(column)?[row]).filter(|value| !value.is_nan())
    }

    pub fn has_spans(&self) -> bool {
        self.spans.is_some() || self.values(Column::Span).is_some()
    }

    /// The length of line that a tower stands for, where the table tells.
    pub fn length_m(&self, row: usize) -> Option<f64> {
        self.spans.as_ref().map_or(self.value(row, Column::Span), |spans| Some(spans.length_m(row)))
    }

    /// The span to the next tower, where the table gives the spans themselves.
    pub fn ahead_m(&self, row: usize) -> Option<f64> {
        Some(self.spans.as_ref()?.ahead_m(row))
    }

    /// How far a tower stands past the start of its length, less the same for the first tower.
    pub fn past_its_start_m(&self, row: usize) -> f64 {
        self.spans.as_ref().map_or(0.0, |spans| (spans.back_m(row) - spans.back_m(0)) / 2.0)
    }

    /// Longitude and latitude.
    pub fn coordinates_deg(&self, row: usize) -> Option<[f64; 2]> {
        Some([self.value(row, Column::Longitude)?, self.value(row, Column::Latitude)?])
    }

    pub fn site(&self, row: usize) -> Site {
        let value = |column: Column| self.value(row, column);
        Site {
            footing_ohm: value(Column::Footing).unwrap_or_default(),
            span_m: self.spans.as_ref().map_or(value(Column::Span), |spans| spans.mean_m(row)),
            height_m: value(Column::Height),
            slope_deg: value(Column::Slope),
            flash_density_per_km2_yr: value(Column::FlashDensity),
            insulation_m: value(Column::Insulation),
            soil_resistivity_ohm_m: value(Column::SoilResistivity),
            elevation_m: value(Column::Elevation).map(|elevation_m| elevation_m.max(0.0)),
            sag_m: value(Column::Sag),
            mean_height_m: value(Column::MeanHeight),
        }
    }

    /// A fault of the line at one tower, put to the column that most likely caused it.
    pub fn blame(&self, row: usize, fault: &Fault) -> Fault {
        let field = fault.field().unwrap_or_default();
        let given = |key: &str| {
            self.columns().find(|numbers| numbers.key == key && !numbers.values[row].is_nan())
        };
        let own_sag =
            ["sag_m", "mean_height_m"].into_iter().filter(|_| fault.message().contains("sag"));
        let named = self.columns().map(|numbers| numbers.key).filter(|key| field.ends_with(key));
        let usual =
            ["height_m", "span_m", "ahead_span_m", "back_span_m", "slope_deg", "insulation_m"];
        let suspect = own_sag.chain(named).chain(usual).find_map(given);
        self.sheet.fault(
            row,
            suspect.map_or(self.name_index, |numbers| numbers.index),
            format!("at this tower, {field}: {}", fault.message()),
        )
    }

    fn check_names(&mut self, notes: &mut Notes) {
        let stored_as = |kind: Stored| {
            (0..self.len())
                .filter(|&row| self.sheet.stored(row, self.name_index) == kind)
                .collect::<Vec<_>>()
        };
        let dates = stored_as(Stored::Date);
        if !dates.is_empty() {
            notes.warn(format!(
                "The spreadsheet has made dates of towers' names, as it does of 12/3: {}. Format that column as text and type them again.",
                self.names(dates.into_iter())
            ));
        }
        let unworked = stored_as(Stored::Unworked);
        self.sheet.refuse(unworked, self.name_index, table::UNWORKED);
        let nameless: Vec<usize> =
            (0..self.len()).filter(|&row| self.name(row).is_empty()).collect();
        self.sheet.refuse(
            nameless,
            self.name_index,
            "empty; every row needs the tower's name or number",
        );
        if let Some(row) = self.first_repeated_name() {
            notes.warn(format!(
                "Tower {} comes again on line {}; every row counts as a tower.",
                quoted(self.name(row)),
                self.sheet.line(row)
            ));
        }
    }

    /// Sorting the names' hashes works on all cores, and mostly shows that none comes twice.
    fn first_repeated_name(&self) -> Option<usize> {
        let hasher = RandomState::new();
        let mut hashes: Vec<u64> =
            (0..self.len()).into_par_iter().map(|row| hasher.hash_one(self.name(row))).collect();
        hashes.par_sort_unstable();
        hashes.windows(2).find(|pair| pair[0] == pair[1])?;
        let mut names = HashSet::new();
        (0..self.len()).find(|&row| !names.insert(self.name(row)))
    }

    fn fill_in_footings(&mut self, missing_ohm: Option<f64>, option: &str, notes: &mut Notes) {
        let gaps: Vec<usize> =
            (0..self.len()).filter(|&row| self.value(row, Column::Footing).is_none()).collect();
        let (count, names) = (gaps.len(), self.names(gaps.iter().copied()));
        let (Some(&first), Some(footings)) =
            (gaps.first(), &mut self.numbers[Column::Footing as usize])
        else {
            return;
        };
        let Some(missing_ohm) = missing_ohm else {
            let (index, message) = (
                footings.index,
                format!(
                    "not measured at {names}; fill in the table, or give a resistance for such towers with {option}"
                ),
            );
            return self.sheet.refuse([first], index, &message);
        };
        gaps.iter().for_each(|&row| footings.values[row] = missing_ohm);
        notes.warn(format!("{count} of the {} towers have no measured footing, and are taken as {missing_ohm} Ω: {names}.", self.len()));
    }

    fn lay_spans(&mut self, wanted: &Wanted<'_>, notes: &mut Notes) {
        let (mut ahead_m, mut back_m) =
            (self.values(Column::AheadSpan), self.values(Column::BackSpan));
        if let Some(Numbers { values, index, .. }) = &self.numbers[Column::Span as usize] {
            let zeros: Vec<usize> = (0..self.len()).filter(|&row| values[row] == 0.0).collect();
            let (end, side, spans_m) = match zeros.as_slice() {
                [] => return,
                [0] => ("begins", "back", &mut back_m),
                &[row] if row + 1 == self.len() => ("ends", "ahead", &mut ahead_m),
                _ => {
                    let option = (wanted.column_option)(
                        "ahead_span_m",
                        &way_to_name(*index, &self.sheet.headings),
                    );
                    let message = format!(
                        "found 0; where a 0 ends the line, these are ahead spans: say so with {option}"
                    );
                    return self.sheet.refuse(zeros, *index, &message);
                }
            };
            *spans_m = Some(values);
            notes.warn(format!(
                "The column {} {end} with a 0, so it is read as each tower's {side} span.",
                self.sheet.headings[*index].label()
            ));
        }
        if ahead_m.or(back_m).is_none() {
            return;
        }
        let spans = Spans::new(self.len(), ahead_m, back_m);
        let differing = ahead_m
            .zip(back_m)
            .map(|(ahead_m, back_m)| self.names(spans::disagreements(ahead_m, back_m)));
        if let Some(names) = differing.filter(|names| !names.is_empty()) {
            notes.warn(format!("The back span is not the ahead span of the row before at {names}. The ahead spans are used; check the rows' order."));
        }
        if spans.breaks().next().is_some() {
            notes.warn(format!("No span follows {}, so the line is taken to end there and to begin anew at the next row.", self.names(spans.breaks())));
        }
        if spans.leads_outside() {
            notes.add(
                "A span leads to a tower that is not in the table, and only its near half counts.",
            );
        }
        self.spans = Some(spans);
    }

    /// Says which heading was read as what, and which were not read.
    fn account_for_columns(&self, wanted: &Wanted<'_>, notes: &mut Notes) {
        let headings = &self.sheet.headings;
        let read = self
            .columns()
            .map(|numbers| (numbers.key, numbers.index))
            .chain([("tower", self.name_index)]);
        let renamed = read.filter(|&(key, index)| !headings[index].text.eq_ignore_ascii_case(key));
        let renamed: Vec<String> =
            renamed.map(|(key, index)| format!("{} as {key}", headings[index].label())).collect();
        if !renamed.is_empty() {
            notes.add(format!("Columns were read thus: {}.", renamed.join(", ")));
        }
        let idle = self.others.iter().filter(|index| !self.works.columns.contains(index));
        let others = first_few(idle.map(|&index| headings[index].label()));
        if !others.is_empty() {
            notes.add(format!("Columns that pass through and change no rate: {others}."));
        }
        for (word, column) in [
            ("span", Column::Span),
            ("height", Column::Height),
            ("insulator", Column::Insulation),
            ("sag", Column::Sag),
        ] {
            let is_read =
                self.values(column).is_some() || (column == Column::Span && self.has_spans());
            let like = self.others.iter().find(|&&index| {
                headings[index].words.name.iter().any(|own| own.starts_with(word))
                    && table::looks_numeric(self.sheet.cell(0, index))
            });
            if let Some(&index) = like.filter(|_| !is_read) {
                let key = QUANTITIES[column as usize].key;
                let option = (wanted.column_option)(key, &way_to_name(index, headings));
                notes.warn(format!("Every tower takes the line's {key}, as the column {} is not known to mean that. If it does, give {option}.", headings[index].label()));
            }
        }
        let ends_line = |key: &str| self.spans.is_some() && key.ends_with("span_m");
        let is_coordinate = |key: &str| {
            [Column::Longitude, Column::Latitude]
                .iter()
                .any(|&at| QUANTITIES[at as usize].key == key)
        };
        for numbers in self.columns().filter(|one| !is_coordinate(one.key) && !ends_line(one.key)) {
            if let empty @ 1.. = numbers.values.iter().filter(|value| value.is_nan()).count() {
                let weight = if numbers.key == "span_m" { Weight::Warning } else { Weight::Remark };
                notes.add_as(
                    weight,
                    format!("Towers with no {}: {empty}. They take the line's.", numbers.key),
                );
            }
        }
    }
}

/// Columns that a survey holds whatever the method, and that this run cannot use, pass through.
fn set_aside_unusable(sheet: &mut Sheet, line: &Line, notes: &mut Notes) {
    let has_spans = !sheet.columns[Column::Span as usize].is_empty();
    let by_method = format!("{} takes no elevation; the modern methods do", line.method.name());
    let by_spans = "span_m gives the length that each tower stands for";
    let rules = [
        (Column::Elevation, line.method.is_flash(), by_method.as_str()),
        (Column::AheadSpan, has_spans, by_spans),
        (Column::BackSpan, has_spans, by_spans),
    ];
    for (column, _, why) in rules.into_iter().filter(|(_, applies, _)| *applies) {
        if let Some(found) = sheet.columns[column as usize].pop() {
            notes.warn(format!(
                "The column {} is not used, as {why}.",
                sheet.headings[found.index].label()
            ));
        }
    }
}

fn read_numbers(
    sheet: &mut Sheet,
    at: usize,
    line: &Line,
    notes: &mut Notes,
) -> Result<Option<Numbers>> {
    let quantity = &QUANTITIES[at];
    let Some(&found) = sheet.columns[at].first().filter(|_| quantity.role != Role::Name) else {
        return Ok(None);
    };
    let values = sheet.numbers(quantity, found, &allowed(quantity.key));
    let heading = &sheet.headings[found.index].text;
    let ambiguous = |message: String| {
        Err(Fault::new(message).on_line(sheet.header_line).in_field(heading).into())
    };
    let is_fraction = values.iter().all(|value| value.is_nan() || value.abs() <= 1.0)
        && values.iter().any(|value| value.fract().abs() > 0.0);
    if at == Column::Slope as usize
        && sheet.hides_percentages
        && is_fraction
        && found.unit != Some(quantity.units[0])
    {
        return ambiguous("may be formatted as per cent, which this kind of workbook does not tell; save it as .xlsx or CSV".to_owned());
    }
    if lacks_unit(sheet, quantity, found) {
        if quantity.units.contains(&FEET) && line.display_units == Units::English {
            return ambiguous(format!(
                "may be in metres or in feet, as the line is; write {heading} (m) or {heading} (ft)"
            ));
        }
        notes.warn(format!(
            "The column {} names no unit, and is read as {}.",
            quoted(heading),
            quantity.key
        ));
    }
    Ok(Some(Numbers { key: quantity.key, values, index: found.index }))
}

/// Whether a column that could be in several units has numbers without one.
fn lacks_unit(sheet: &Sheet, quantity: &Quantity, found: Found) -> bool {
    let is_bare = |row: usize| sheet.cell(row, found.index).ends_with(|c: char| c.is_ascii_digit());
    found.unit.is_none()
        && quantity.role == Role::Number
        && quantity.key != "footing_ohm"
        && (0..sheet.len()).any(is_bare)
}

fn allowed(key: &str) -> Allowed {
    let widest_deg = if key == "latitude_deg" { 90.0 } else { 180.0 };
    let (least, most) = match studies::line().form().find(line_input(key)) {
        Some((_, &Form::Number { least, most, .. })) => (least, most),
        _ => (-widest_deg, widest_deg),
    };
    let least = if key == "elevation_m" { LOWEST_LAND_M } else { least };
    let in_words = Form::Number { least, most, whole: false }.allowed(key);
    Allowed { range: least..=most, least_size: 0.0, allows_zero: key.ends_with("span_m"), in_words }
}
