//! One model of a result, and the renderers that draw it. It uses `text` and `base`, and knows no
//! study.

mod carried;
mod chart;
mod criterion;
mod csv;
mod drawing;
mod folders;
mod format;
mod geojson;
mod html;
mod json;
mod markup;
mod svg;
mod table;
pub(crate) mod text;
mod worksheet;
mod xlsx;

use std::io::{self, Write};

use serde_json::Value;

pub(crate) use self::carried::Carried;
pub(crate) use self::chart::{Chart, Grid, Mark, Plot, Series, legend};
pub(crate) use self::criterion::Criterion;
pub(crate) use self::drawing::{Drawing, Pen, Point};
pub use self::format::Format;
pub(crate) use self::table::{Cell, Column, Table, row};
pub(crate) use self::worksheet::Worksheet;
use crate::base::notes::Notes;
use crate::base::units::unit_of;
use crate::base::words::rounded;
use crate::text::keys;

pub(crate) const VERSION: &str = env!("CARGO_PKG_VERSION");

/// The unit of a flashover rate.
pub(crate) const RATE: &str = "per 100 km·yr";

/// The result of a study: its figures and working, the inputs as used, and its notes.
#[derive(Clone, Debug, Default)]
pub struct Report {
    pub(crate) study: &'static str,
    pub(crate) title: String,
    /// What the user calls the line or station.
    pub(crate) name: String,
    pub(crate) method: String,
    pub(crate) source: String,
    /// Client, author and the like, as the study gives them.
    pub(crate) title_block: Value,
    /// A name and a sentence in each row, with which the report opens.
    pub(crate) overview: Option<Table>,
    /// Whether its chart and its table are the answer, and so come before the notes.
    pub(crate) is_exploration: bool,
    pub(crate) carried: Vec<Carried>,
    /// The answer in a sentence or two.
    pub(crate) verdict: String,
    pub(crate) criteria: Vec<Criterion>,
    pub(crate) headline: Vec<Figure>,
    /// FLASH's last screen, which plain text shows in place of the headline.
    pub(crate) final_screen: Option<String>,
    pub(crate) sections: Vec<Section>,
    pub(crate) charts: Vec<Chart>,
    pub(crate) data: Option<Data>,
    pub(crate) inputs: Value,
    pub(crate) results: Value,
    pub(crate) notes: Notes,
    /// Those of its files, which only JSON and the data table name.
    pub(crate) folders: Vec<String>,
    pub(crate) input_sheet: Vec<Section>,
    /// These are for the page alone. The second is working that the text has as FLASH's screens.
    pub(crate) drawings: Vec<Drawing>,
    pub(crate) page_working: Vec<Section>,
    pub(crate) other_methods: Option<Table>,
    pub(crate) parts: Vec<Report>,
}

/// A headline figure. Its key is the one in the JSON result, and gives the unit.
#[derive(Clone, Debug)]
pub(crate) struct Figure {
    pub key: String,
    pub label: String,
    pub value: Cell,
    /// The value before FLASH's cuts, for sweeps and searches.
    pub uncut: Option<f64>,
}

impl Figure {
    pub fn new(key: impl Into<String>, label: impl Into<String>, value: impl Into<Cell>) -> Self {
        Self { key: key.into(), label: label.into(), value: value.into(), uncut: None }
    }

    /// Shown to so many significant digits; sweeps and searches get them all.
    pub fn earned(key: &str, label: &str, value: Option<f64>, digits: usize) -> Self {
        Self { uncut: value, ..Self::new(key, label, value.map(|value| rounded(value, digits))) }
    }

    pub fn with_uncut(self, uncut: f64) -> Self {
        Self { uncut: Some(uncut), ..self }
    }

    pub fn exact(&self) -> Option<f64> {
        self.uncut.or(self.value.number())
    }

    pub fn unit(&self) -> String {
        unit_of(&self.key)
    }
}

/// One step of the working. Its heading names the source clause.
#[derive(Clone, Debug)]
pub(crate) struct Section {
    pub heading: String,
    pub blocks: Vec<Block>,
}

#[derive(Clone, Debug)]
pub(crate) enum Block {
    /// Label, value and unit.
    Figures(Vec<(String, Cell, String)>),
    Table(Table),
    /// Lines whose spacing matters.
    Screen(String),
    /// Formulas, after the values that they start from.
    Steps {
        givens: String,
        steps: Vec<worksheet::Step>,
    },
}

impl Section {
    pub fn figure(
        &mut self,
        label: impl Into<String>,
        value: impl Into<Cell>,
        unit: &str,
    ) -> &mut Self {
        let row = (label.into(), value.into(), unit.to_owned());
        match self.blocks.last_mut() {
            Some(Block::Figures(rows)) => rows.push(row),
            _ => self.blocks.push(Block::Figures(vec![row])),
        }
        self
    }

    /// A figure that only some inputs give.
    pub fn optional(
        &mut self,
        label: &str,
        value: Option<impl Into<Cell>>,
        unit: &str,
    ) -> &mut Self {
        match value {
            Some(value) => self.figure(label, value, unit),
            None => self,
        }
    }

    pub fn table(&mut self, table: Table) -> &mut Self {
        self.blocks.extend((table.length > 0).then_some(Block::Table(table)));
        self
    }

    pub fn screen(&mut self, text: String) -> &mut Self {
        self.blocks.push(Block::Screen(text));
        self
    }
}

/// The table that CSV holds, such as a sweep's points or a route's towers. It may be very long.
#[derive(Clone, Debug)]
pub(crate) struct Data {
    /// Its headings are keys.
    pub table: Table,
    /// The JSON key of its rows, where JSON holds them.
    pub json_key: Option<&'static str>,
}

impl Report {
    pub(crate) fn section(&mut self, heading: impl Into<String>) -> &mut Section {
        self.sections.push_mut(Section { heading: heading.into(), blocks: Vec::new() })
    }

    /// Says what the report is, and takes its name and title block from the study's values.
    pub(crate) fn describe_as(&mut self, title: &str, method: &str, source: &str, values: &Value) {
        (self.title, self.method, self.source) = (title.into(), method.into(), source.into());
        self.name = values["name"].as_str().unwrap_or_default().to_owned();
        self.title_block = values["title"].clone();
    }

    /// With those of a project's parts.
    pub(crate) fn whole_input_sheet(&self) -> Vec<Section> {
        let of_parts = self.parts.iter().flat_map(|part| {
            part.input_sheet.iter().map(|section| Section {
                heading: format!("[{}] {}", part.study, section.heading).trim_end().to_owned(),
                blocks: section.blocks.clone(),
            })
        });
        self.input_sheet.iter().cloned().chain(of_parts).collect()
    }

    /// The title with the user's name for the subject.
    pub(crate) fn heading(&self) -> String {
        if self.name.is_empty() {
            self.title.clone()
        } else {
            format!("{}: {}", self.title, self.name)
        }
    }

    /// The number at a dotted key of the JSON result, such as `footings.10.resistance_ohm`.
    /// Items count from 1. `None` for an unknown key, and for a figure that could not be computed.
    pub fn number(&self, key: &str) -> Option<f64> {
        keys::get(&self.results, key)?.as_f64()
    }

    /// Whether every target and given rating is met. `None` where the study has none.
    pub fn passes(&self) -> Option<bool> {
        (!self.criteria.is_empty()).then(|| self.criteria.iter().all(Criterion::passes))
    }

    /// What the person who signs for this result must know about it.
    pub fn notes(&self) -> &[String] {
        self.notes.as_slice()
    }

    /// Those of the [`Report::notes`] that could change a decision on this case.
    pub fn warnings(&self) -> &[String] {
        self.notes.warnings()
    }

    /// Writes the report.
    ///
    /// # Errors
    ///
    /// Where `out` fails, for [`Format::Svg`] where the report has no chart, and for
    /// [`Format::GeoJson`] where it has no coordinates.
    pub fn write(&self, format: Format, mut out: impl Write) -> io::Result<()> {
        self.write_naming_none_of(&self.folders, format, &mut out)
    }

    pub(crate) fn write_naming_none_of(
        &self,
        folders: &[String],
        format: Format,
        mut out: &mut dyn Write,
    ) -> io::Result<()> {
        let is_for_readers =
            matches!(format, Format::Text | Format::Html | Format::Svg | Format::Xlsx);
        if is_for_readers && !folders.is_empty() {
            let mut cleared = self.clone();
            cleared.clear_of(folders);
            return cleared.write_naming_none_of(&[], format, out);
        }
        match format {
            Format::Text => out.write_all(text::render(self, text::USUAL_WIDTH).as_bytes()),
            Format::Json => json::write(self, &mut out),
            Format::Csv => csv::write(self, &mut out),
            Format::Html => out.write_all(html::render(self)?.as_bytes()),
            Format::Svg => out.write_all(svg::render(&self.charts, self.warnings())?.as_bytes()),
            Format::Xlsx => xlsx::write(self, &mut out),
            Format::GeoJson => geojson::write(self, &mut out),
        }
    }

    /// Says why the report cannot be written in a format, if it cannot.
    pub(crate) fn check_format(&self, format: Format) -> Result<(), &'static str> {
        match format {
            Format::Svg if self.charts.is_empty() => Err("this result has no chart for --plot"),
            Format::GeoJson => geojson::check(self),
            _ => Ok(()),
        }
    }
}
