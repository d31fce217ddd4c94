//! Keeps the folders of the user's machine out of a report that others will read.

use super::{Block, Cell, Plot, Report, Section, Table};
use crate::base::notes::Notes;

fn without(folders: &[String], text: &str) -> String {
    folders.iter().fold(text.to_owned(), |text, folder| text.replace(folder, ""))
}

fn table_without(folders: &[String], table: &Table) -> Table {
    let (folders, whole) = (folders.to_vec(), table.clone());
    Table::on_demand(table.columns.clone(), table.length, move |at| {
        let cell = |cell: Cell| match cell {
            Cell::Text(text) => Cell::Text(without(&folders, &text)),
            other => other,
        };
        whole.row(at).into_iter().map(cell).collect()
    })
}

fn clear_section(folders: &[String], section: &mut Section) {
    for block in &mut section.blocks {
        match block {
            Block::Table(table) => *table = table_without(folders, table),
            Block::Steps { givens, .. } => *givens = without(folders, givens),
            Block::Figures(_) | Block::Screen(_) => {}
        }
    }
}

impl Report {
    /// Each folder ends in its separator, and comes before any that it lies in.
    pub(super) fn clear_of(&mut self, folders: &[String]) {
        let mut notes = Notes::default();
        self.notes
            .weighed()
            .for_each(|(weight, note)| notes.add_as(weight, without(folders, note)));
        self.notes = notes;
        let series = self.charts.iter_mut().flat_map(|chart| match &mut chart.plot {
            Plot::Curves(series) => series.as_mut_slice(),
            Plot::Map(_) => &mut [],
        });
        let labels = series.map(|series| &mut series.label);
        let criteria = self.criteria.iter_mut().map(|criterion| &mut criterion.what);
        for text in labels.chain(criteria).chain([&mut self.name, &mut self.verdict]) {
            *text = without(folders, text);
        }
        let sections = self.sections.iter_mut().chain(&mut self.input_sheet);
        sections.for_each(|section| clear_section(folders, section));
        self.parts.iter_mut().for_each(|part| part.clear_of(folders));
    }
}
