//! A report's rows, such as a route's towers, to scroll and sort.

use std::cmp::Ordering;

use crossterm::event::KeyCode;
use ratatui::Frame;
use ratatui::layout::{Constraint, Rect};
use ratatui::widgets::{self, Row, TableState};

use crate::report::{Cell, Table};
use crate::tui::screen::{ENTER, ESCAPE, Key, KeyHint, Screen, Step};
use crate::tui::widgets::{padded, style};
use crate::tui::workspace::Workspace;

/// Headings take this many rows, and break at their underscores.
const HEADING_ROWS: u16 = 3;
const COLUMN_WIDTH: u16 = 11;

struct View {
    table: Table,
    order: Vec<usize>,
    /// The column, and whether the largest come first.
    sorted_by: Option<(usize, bool)>,
    row: usize,
    column: usize,
}

pub fn show(table: Table) -> Step {
    Step::open(View {
        order: (0..table.length).collect(),
        table,
        sorted_by: None,
        row: 0,
        column: 0,
    })
}

/// Numbers come before words, and names such as T9 before T10.
fn compare(one: &Cell, other: &Cell) -> Ordering {
    match (one, other) {
        (Cell::Text(one), Cell::Text(other)) => (one.len(), one).cmp(&(other.len(), other)),
        _ => {
            let size = |cell: &Cell| match cell {
                Cell::Empty => f64::NEG_INFINITY,
                Cell::Flag(flag) => f64::from(*flag),
                _ => cell.number().unwrap_or(f64::INFINITY),
            };
            size(one).total_cmp(&size(other))
        }
    }
}

impl View {
    /// The largest first, then the least first, and then as the rows came.
    fn sort(&mut self) {
        self.sorted_by = match self.sorted_by.filter(|&(column, _)| column == self.column) {
            None => Some((self.column, true)),
            Some((column, falls)) => falls.then_some((column, false)),
        };
        (self.order, self.row) = ((0..self.table.length).collect(), 0);
        let Some((column, falls)) = self.sorted_by else { return };
        let cells: Vec<Cell> =
            self.table.rows().map(|row| row.into_iter().nth(column).unwrap_or_default()).collect();
        self.order.sort_by(|&a, &b| {
            if falls { compare(&cells[b], &cells[a]) } else { compare(&cells[a], &cells[b]) }
        });
    }

    fn heading(&self, column: usize) -> String {
        let mark = match self.sorted_by {
            Some((sorted, true)) if sorted == column => "▼ ",
            Some((sorted, false)) if sorted == column => "▲ ",
            _ => "",
        };
        let words = Cell::from(self.table.columns[column].heading.replace('_', " "));
        textwrap::fill(&format!("{mark}{words}"), usize::from(COLUMN_WIDTH))
    }
}

impl Screen for View {
    fn title(&self) -> String {
        format!("Row {} of {}", self.row + 1, self.table.length)
    }

    fn keys(&self) -> Vec<KeyHint> {
        vec![("arrows, PgDn", "move"), ("Enter", "sort by this column"), ("Esc", "back")]
    }

    fn help(&self) -> &'static str {
        "These are the rows of the result's CSV table. Enter sorts by the column under the cursor: the largest first, then the least first, and then as they came."
    }

    fn draw(&self, frame: &mut Frame<'_>, area: Rect, _: &Workspace) {
        let area = padded(area);
        let across = usize::from(area.width / (COLUMN_WIDTH + 1)).max(2) - 1;
        let down = usize::from(area.height.saturating_sub(HEADING_ROWS)).max(1);
        // The first column names the row, so it stays in view.
        let (left, top) = (1 + self.column.saturating_sub(across), self.row / down * down);
        let columns: Vec<usize> = std::iter::once(0)
            .chain(left..left + across)
            .filter(|&at| at < self.table.columns.len())
            .collect();
        let rows = self.order.iter().skip(top).take(down).map(|&index| {
            let cells = self.table.row(index);
            Row::new(
                columns.iter().map(|&at| cells.get(at).map(Cell::to_string).unwrap_or_default()),
            )
        });
        let header = Row::new(columns.iter().map(|&at| self.heading(at)))
            .height(HEADING_ROWS)
            .style(style::STRONG);
        let shown =
            widgets::Table::new(rows, vec![Constraint::Length(COLUMN_WIDTH); columns.len()])
                .header(header)
                .cell_highlight_style(style::FOCUS);
        let cursor =
            columns.iter().position(|&at| at == self.column).map(|at| (self.row - top, at));
        frame.render_stateful_widget(
            shown,
            area,
            &mut TableState::new().with_selected_cell(cursor),
        );
    }

    fn press(&mut self, key: Key, _: &mut Workspace) -> Step {
        match key {
            ESCAPE => return Step::back(),
            ENTER => self.sort(),
            Key::Plain(KeyCode::Left) => self.column = self.column.saturating_sub(1),
            Key::Plain(KeyCode::Right) => {
                self.column += usize::from(self.column + 1 < self.table.columns.len())
            }
            _ => drop(key.moves(&mut self.row, self.table.length)),
        }
        Step::Stay
    }
}
