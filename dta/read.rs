//! Gives each value of a .DTA file its field, by a layout.

use super::field::{Field, Quantity, Table};
use super::layout::{Entry, Layout};
use super::syntax::{Token, text_length, tokens};
use crate::base::error::Fault;
use crate::base::words::quoted;

/// Of the values past the last field, this many are kept to be shown.
const MOST_LEFT_OVER: usize = 300;

/// A value of the file, and the field that it was read as.
#[derive(Clone, Debug)]
pub struct Item {
    pub text: String,
    pub number: Option<f64>,
    pub line: usize,
    /// `None` for a value that the reading did not reach.
    pub field: Option<Field>,
    pub row: usize,
    /// The index of the layout's entry that took it.
    pub entry: usize,
}

/// As much of a file as its layout could follow.
#[derive(Clone, Debug)]
pub struct Reading {
    pub items: Vec<Item>,
    /// What stopped the reading, or was left after it. Single values are checked later.
    pub fault: Option<Fault>,
    pub layout: Layout,
}

pub fn read(text: &str, layout: &Layout) -> Reading {
    let tokens = tokens(text);
    let reading = Reading { items: Vec::new(), fault: None, layout: layout.clone() };
    let mut reader =
        Reader { rest: &tokens, last_line: tokens.last().map_or(1, |token| token.line), reading };
    let outcome =
        layout.entries.iter().enumerate().try_for_each(|(index, entry)| reader.entry(index, entry));
    let Reader { rest, mut reading, .. } = reader;
    reading.fault = outcome.err().or_else(|| {
        let first = rest.first()?;
        let count = if rest.len() == 1 {
            "1 value is".to_owned()
        } else {
            format!("{} values are", rest.len())
        };
        let message = format!(
            "{count} left after the last field, from {} on; there must be none",
            quoted(first.text)
        );
        Some(Fault::new(message).on_line(first.line))
    });
    let entry = layout.entries.len();
    reading.items.extend(rest.iter().take(MOST_LEFT_OVER).map(|token| Item {
        text: token.text.to_owned(),
        number: token.number,
        line: token.line,
        field: None,
        row: 0,
        entry,
    }));
    reading
}

struct Reader<'a> {
    rest: &'a [Token<'a>],
    last_line: usize,
    reading: Reading,
}

impl Reader<'_> {
    fn entry(&mut self, index: usize, entry: &Entry) -> Result<(), Fault> {
        let counted = entry.table().map_or(1, |table| self.reading.rows(table));
        for row in 0..entry.fixed_rows.unwrap_or(counted) {
            for &field in &entry.fields {
                let number = self.value(index, field, row)?;
                if field == Field::ThunderDays
                    && number == Some(0.0)
                    && self.reading.layout.hours_follow_zero_days()
                {
                    self.value(index, Field::ThunderHours, 0)?;
                }
            }
        }
        Ok(())
    }

    fn value(&mut self, entry: usize, field: Field, row: usize) -> Result<Option<f64>, Fault> {
        let Some(token) = self.rest.first() else {
            let fault = Fault::new("the file ends before this field; it may be cut off");
            return Err(fault.on_line(self.last_line).in_field(self.reading.name_of(field, row)));
        };
        let (text, number, length) = match field.quantity() {
            Quantity::Text => (token.as_text, None, text_length(self.rest)),
            _ => (token.text, token.number, 1),
        };
        let line = token.line;
        self.reading.items.push(Item {
            text: text.to_owned(),
            number,
            line,
            field: Some(field),
            row,
            entry,
        });
        self.rest = &self.rest[length..];
        // With a wrong count or unit, nothing after it could be trusted.
        if let Quantity::Whole(least, most) = field.quantity()
            && !number
                .is_some_and(|n| n.fract() == 0.0 && (least as f64..=most as f64).contains(&n))
        {
            let message =
                format!("found {}; must be a whole number from {least} to {most}", quoted(text));
            return Err(Fault::new(message).on_line(line).in_field(field.name()));
        }
        Ok(number)
    }
}

impl Reading {
    /// The value of a whole-number field, from the file or from the layout's defaults.
    pub fn whole(&self, field: Field) -> Option<usize> {
        let read =
            self.items.iter().find(|item| item.field == Some(field)).and_then(|item| item.number);
        read.or_else(|| self.layout.defaults.get(&field)?.as_f64()).map(|number| number as usize)
    }

    /// The rows of a table that are in use.
    pub fn rows(&self, table: Table) -> usize {
        table.rows(
            self.layout.implied_counter(table).or(self.whole(table.counter())).unwrap_or_default(),
        )
    }

    pub fn is_english(&self) -> bool {
        self.whole(Field::Units) == Some(1)
    }

    /// The study's key for a value; `None` for a count, an ignored value, or a row past the count.
    pub fn key_of(&self, field: Field, row: usize) -> Option<String> {
        let in_use = field.table().is_none_or(|table| row < self.rows(table));
        field.key(row, self.whole(Field::TowerType).unwrap_or_default()).filter(|_| in_use)
    }

    /// What messages call a value.
    pub fn name_of(&self, field: Field, row: usize) -> String {
        self.key_of(field, row).unwrap_or_else(|| match field.table() {
            Some(_) => format!("{} {} (not in use)", field.name(), row + 1),
            None => field.name().to_owned(),
        })
    }

    /// The unit in which the file gives a value.
    pub fn unit_of(&self, field: Field, row: usize) -> String {
        match (field.quantity(), self.is_english()) {
            (Quantity::Length, true) => "ft".to_owned(),
            (Quantity::SmallLength, true) => "in".to_owned(),
            _ => crate::base::units::unit_of(&self.name_of(field, row)),
        }
    }
}
