//! Tables, and the values in them.

use std::fmt;
use std::io::{self, Write};
use std::sync::Arc;

use rayon::prelude::*;
use serde_json::Value;

use crate::base::words::{printable, short};

/// Text and HTML are for reading; the rows past this are in CSV and JSON only.
const MOST_ROWS_SHOWN: usize = 2000;
const CELLS_IN_A_RUN: usize = 16_384;
const RUNS_AT_ONCE: usize = 16;

/// One value of a report. No NaN or infinity gets in: they become `Empty`.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Cell {
    #[default]
    Empty,
    /// Shown to four digits.
    Number(f64),
    /// Shown in full: an input, or a rate that the method has already cut.
    Exact(f64),
    Flag(bool),
    Text(String),
}

impl Cell {
    pub fn number(&self) -> Option<f64> {
        match self {
            Self::Number(number) | Self::Exact(number) => Some(*number),
            _ => None,
        }
    }

    pub fn to_json(&self) -> Value {
        match self {
            Self::Text(text) => Value::from(text.as_str()),
            Self::Flag(flag) => Value::from(*flag),
            Self::Exact(whole) if whole.fract() == 0.0 && whole.abs() < 1e15 => {
                Value::from(*whole as i64)
            }
            _ => Value::from(self.number()),
        }
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => out.pad("-"),
            Self::Number(number) => out.pad(&short(*number)),
            Self::Exact(number) => out.pad(&crate::base::words::significant(*number, 10)),
            Self::Flag(flag) => out.pad(if *flag { "yes" } else { "no" }),
            Self::Text(text) => out.pad(&printable(text)),
        }
    }
}

impl From<f64> for Cell {
    fn from(number: f64) -> Self {
        if number.is_finite() { Self::Number(number) } else { Self::Empty }
    }
}

impl From<usize> for Cell {
    fn from(count: usize) -> Self {
        Self::Exact(count as f64)
    }
}

impl From<bool> for Cell {
    fn from(flag: bool) -> Self {
        Self::Flag(flag)
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}

impl From<&Value> for Cell {
    fn from(value: &Value) -> Self {
        match value {
            Value::Null => Self::Empty,
            Value::String(text) => Self::from(text.as_str()),
            other => other
                .as_f64()
                .map_or_else(|| Self::Text(crate::text::toml::inline(other)), Self::Exact),
        }
    }
}

/// A row of cells from values of mixed types.
macro_rules! row {
    ($($value:expr),* $(,)?) => { Vec::from([$($crate::report::Cell::from($value)),*]) };
}
pub(crate) use row;

#[derive(Clone, Debug)]
pub struct Column {
    pub heading: String,
    pub unit: String,
}

impl Column {
    pub fn new(heading: impl Into<String>, unit: impl Into<String>) -> Self {
        Self { heading: heading.into(), unit: unit.into() }
    }

    /// A column of a data table, whose heading is a key that ends in its unit.
    pub fn keyed(key: impl Into<String>) -> Self {
        Self::new(key, "")
    }
}

/// Rows are made on demand, so that a million of them need not be held as cells.
#[derive(Clone)]
pub struct Table {
    pub columns: Vec<Column>,
    pub length: usize,
    row: Arc<dyn Fn(usize) -> Vec<Cell> + Send + Sync>,
}

impl Table {
    /// From headings with their units, and the rows.
    pub fn new(columns: &[(&str, &str)], rows: impl IntoIterator<Item = Vec<Cell>>) -> Self {
        Self::of_rows(
            columns.iter().map(|&(heading, unit)| Column::new(heading, unit)).collect(),
            rows,
        )
    }

    pub fn of_rows(columns: Vec<Column>, rows: impl IntoIterator<Item = Vec<Cell>>) -> Self {
        let rows: Vec<Vec<Cell>> = rows.into_iter().collect();
        Self::on_demand(columns, rows.len(), move |index| rows[index].clone())
    }

    pub fn on_demand(
        columns: Vec<Column>,
        length: usize,
        row: impl Fn(usize) -> Vec<Cell> + Send + Sync + 'static,
    ) -> Self {
        Self { columns, length, row: Arc::new(row) }
    }

    /// The same rows under other headings.
    pub fn with_columns(&self, columns: Vec<Column>) -> Self {
        Self { columns, ..self.clone() }
    }

    pub fn row(&self, index: usize) -> Vec<Cell> {
        (self.row)(index)
    }

    pub fn rows(&self) -> impl Iterator<Item = Vec<Cell>> {
        (0..self.length).map(|index| (self.row)(index))
    }

    /// Writes the rows in order. `set` turns a run of them, with the index of its first, into
    /// bytes; it works on all cores, as setting numbers is most of the cost of a long table.
    pub fn write_rows(
        &self,
        out: &mut dyn Write,
        set: impl Fn(usize, &mut dyn Iterator<Item = Vec<Cell>>) -> io::Result<Vec<u8>> + Sync,
    ) -> io::Result<()> {
        let run = (CELLS_IN_A_RUN / self.columns.len().max(1)).max(1);
        let starts: Vec<usize> = (0..self.length).step_by(run).collect();
        for starts in starts.chunks(RUNS_AT_ONCE) {
            let runs = starts.par_iter().map(|&start| {
                set(
                    start,
                    &mut (start..self.length.min(start + run)).map(|index| (self.row)(index)),
                )
            });
            runs.collect::<io::Result<Vec<_>>>()?
                .iter()
                .try_for_each(|bytes| out.write_all(bytes))?;
        }
        Ok(())
    }

    /// The rows for a reader, and what to say where some are left out.
    pub fn shown_rows(&self) -> (Vec<Vec<Cell>>, Option<String>) {
        let more = self.length.saturating_sub(MOST_ROWS_SHOWN);
        let remark = (more > 0).then(|| format!("{more} more rows; the data table has them all."));
        (self.rows().take(MOST_ROWS_SHOWN).collect(), remark)
    }

    /// Which columns hold words, and so are set to the left.
    pub fn wordy_columns(&self, rows: &[Vec<Cell>]) -> Vec<bool> {
        let wordy = |at: usize| rows.iter().any(|row| matches!(row.get(at), Some(Cell::Text(_))));
        (0..self.columns.len()).map(wordy).collect()
    }
}

impl fmt::Debug for Table {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Table({:?}, {} rows)", self.columns, self.length)
    }
}
