//! What each key does in a form.

use crossterm::event::KeyCode::{self, BackTab, Backspace, Char, Delete, F, Left, Right, Tab};
use serde_json::json;

use super::StudyForm;
use super::cell::{Cell, Source};
use super::changes::{self, Corner, Outcome};
use super::rows::{Role, Row};
use crate::studies::project::FROM_PROJECT;
use crate::study::Study;
use crate::study::fields::Form;
use crate::text::keys::{get, item_index, join, put, split};
use crate::tools::compare;
use crate::tui::screen::{Aim, Destination, ENTER, ESCAPE, Key, Step};
use crate::tui::screens::{reporting, saving};
use crate::tui::widgets::input::pasted_table;
use crate::tui::workspace::{LINE, PROJECT, Workspace};

impl StudyForm {
    pub(super) fn act(&mut self, key: Key, workspace: &mut Workspace) -> Result<Step, String> {
        let row = self.focused_row(workspace);
        if key == ESCAPE || key == Key::Ctrl('z') {
            return Ok(self.go_back(key, workspace));
        }
        if let Some(step) = self.pick(&row, key, workspace)? {
            return Ok(step);
        }
        if self.cell_in(&row).is_some_and(|cell| self.input.press(key, &cell.text)) {
            return Ok(Step::Stay);
        }
        self.accept(&row, key, workspace)?;
        if let Some(step) = self.command(&row, key, workspace) {
            return Ok(step);
        }
        if !self.restructure(&row, key, workspace)? {
            self.move_cursor(&row, key, workspace);
        }
        Ok(Step::Stay)
    }

    /// The refused text stays in view, and the next letter replaces it.
    pub(super) fn refuse(&mut self, why: String) -> Step {
        let way_back = if self.input.is_typing() { " Esc keeps the old value." } else { "" };
        self.refusal = Some(format!("{why}.{way_back}"));
        self.input.select();
        Step::Stay
    }

    fn focused_row(&mut self, workspace: &Workspace) -> Row {
        let mut rows = self.rows(workspace);
        self.place = self.place_in(&rows);
        rows.swap_remove(self.place)
    }

    /// Makes a change to a copy of the study, and keeps it unless it is refused.
    fn change<T>(
        &self,
        workspace: &mut Workspace,
        change: impl FnOnce(&mut Study) -> Result<T, String>,
    ) -> Result<T, String> {
        change_document(self.index, workspace, change)
    }

    fn go_back(&mut self, key: Key, workspace: &mut Workspace) -> Step {
        if self.input.is_typing() {
            self.input.clear();
            return Step::Stay;
        }
        if key == ESCAPE {
            if self.is_on_trial {
                workspace.forget_start(self.index);
            }
            return Step::back();
        }
        workspace.undo();
        let is_gone = self.index != LINE && !workspace.document(self.index).is_part;
        if is_gone { Step::back() } else { Step::Stay }
    }

    /// Space picks a choice or a file; outside a grid, the arrows pick a choice too.
    fn pick(
        &mut self,
        row: &Row,
        key: Key,
        workspace: &mut Workspace,
    ) -> Result<Option<Step>, String> {
        let Some(cell) = self.cell_in(row).filter(|_| !self.input.is_typing()) else {
            return Ok(None);
        };
        let is_space = key == Key::Plain(Char(' '));
        let is_arrow = matches!(key, Key::Plain(Left | Right)) && row.role == Role::Value;
        if is_space && cell.field.names_a_file() {
            let (key, is_study) = (cell.key.clone(), cell.field.link.is_some());
            return Ok(Some(Step::Go(Destination::FilePicker {
                index: self.index,
                key,
                is_study,
            })));
        }
        if cell.choices().is_empty() || !(is_space || is_arrow) {
            return Ok(None);
        }
        let mut study = workspace.document(self.index).study.clone();
        changes::pick(&mut study, cell, key != Key::Plain(Left))?;
        self.set_aside.follow_choice(&mut study);
        workspace.edit(self.index, study);
        Ok(Some(Step::Stay))
    }

    /// Takes what was typed. With nothing typed, Enter makes an example's value the user's own.
    fn accept(&mut self, row: &Row, key: Key, workspace: &mut Workspace) -> Outcome {
        let Some(cell) = self.cell_in(row) else { return Ok(()) };
        let is_shared = row.role == Role::Value
            && cell.source == Source::Carried(FROM_PROJECT.to_owned())
            && workspace.document(PROJECT).study.values.get(&cell.key).is_some();
        match self.input.text() {
            Some(text) if is_shared => {
                change_document(PROJECT, workspace, |study| changes::type_in(study, cell, &text))?;
                workspace.message = Some(format!("{}: changed for the whole project.", cell.label));
            }
            Some(text) => self.change(workspace, |study| changes::type_in(study, cell, &text))?,
            None if key == ENTER && cell.source == Source::Example => {
                self.change(workspace, |study| changes::confirm(study, cell))?
            }
            None => {}
        }
        self.input.clear();
        // A value may bring other rows into view, or take them away.
        self.go_to(&row.key, row.role, workspace);
        Ok(())
    }

    fn go_to(&mut self, key: &str, role: Role, workspace: &Workspace) {
        let is_it = |row: &Row| {
            row.key == key && std::mem::discriminant(&row.role) == std::mem::discriminant(&role)
        };
        self.place = self.rows(workspace).iter().position(is_it).unwrap_or(self.place);
    }

    /// The keys that act on the whole study.
    fn command(&mut self, row: &Row, key: Key, workspace: &mut Workspace) -> Option<Step> {
        let index = self.index;
        let input = self.cell_in(row).map(|cell| cell.key.clone());
        Some(match key {
            Key::Ctrl('r') | Key::Plain(F(5)) => self.run(workspace),
            ENTER if row.role == Role::Run => self.run(workspace),
            Key::Plain(F(6)) => {
                let study = workspace.to_run(index);
                reporting::of_work("Running each method", move |context| {
                    compare::methods(&study, context)
                })
            }
            Key::Plain(F(7)) => Step::Go(Destination::Explore { aim: Aim::Sweep, index, input }),
            Key::Plain(F(8)) => Step::Go(Destination::Explore { aim: Aim::Solve, index, input }),
            Key::Ctrl('s') => saving::everything(workspace),
            Key::Ctrl('o') => Step::Go(Destination::StudyBrowser),
            Key::Ctrl('u') => {
                let units = &workspace.document(index).study.origin.units;
                workspace.set_units(index, !units.is_english(""));
                Step::Stay
            }
            Key::Plain(F(2)) => self.fold_rare(row, workspace),
            ENTER if row.role == Role::Rare => self.fold_rare(row, workspace),
            _ => return None,
        })
    }

    fn run(&mut self, workspace: &Workspace) -> Step {
        self.is_on_trial = false;
        reporting::run(self.index, workspace)
    }

    fn fold_rare(&mut self, row: &Row, workspace: &Workspace) -> Step {
        self.shows_rare = !self.shows_rare;
        self.go_to(&row.key, row.role, workspace);
        Step::Stay
    }

    /// The keys that add or take away a table or a row; `false` for any other.
    fn restructure(
        &mut self,
        row: &Row,
        key: Key,
        workspace: &mut Workspace,
    ) -> Result<bool, String> {
        let adds = matches!(key, ENTER | Key::Ctrl('n') | Key::Plain(Char('+')));
        let removes = matches!(key, Key::Ctrl('d') | Key::Plain(Delete | Backspace | Char('-')));
        let (list, number) = split(&row.key);
        let index = item_index(number).unwrap_or_default();
        match row.role {
            Role::List if adds => {
                let items = get(&workspace.document(self.index).study.values, &row.key);
                let count = items.and_then(|items| items.as_array()).map_or(0, Vec::len);
                self.add_item(&row.key, count, workspace)?;
            }
            Role::Item if key == Key::Ctrl('n') => self.add_item(list, index + 1, workspace)?,
            Role::Item if key == Key::Ctrl('d') => {
                workspace.message =
                    self.change(workspace, |study| Ok(changes::remove_item(study, list, index)))?;
                self.go_to(list, Role::List, workspace);
                self.go_to(&join(list, index), Role::Item, workspace);
                self.go_to(&row.key, Role::Item, workspace);
            }
            Role::Table { is_there: false } if adds => {
                let mut study = workspace.document(self.index).study.clone();
                put(&mut study.values, &row.key, json!({}));
                workspace.edit(self.index, study);
            }
            Role::Table { is_there: true } if removes => self.change(workspace, |study| {
                study.put(&row.key, None).map_err(|error| error.to_string())
            })?,
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn add_item(&mut self, list: &str, index: usize, workspace: &mut Workspace) -> Outcome {
        workspace.message =
            self.change(workspace, |study| Ok(changes::insert_item(study, list, index)))?;
        self.go_to(&join(list, index + 1), Role::Item, workspace);
        self.column = 0;
        Ok(())
    }

    fn move_cursor(&mut self, row: &Row, key: Key, workspace: &Workspace) {
        let rows = self.rows(workspace);
        let last_column =
            if row.role == Role::Item { row.cells.len().saturating_sub(1) } else { 0 };
        let column = self.column.min(last_column);
        match key {
            ENTER | Key::Plain(Tab | Right) if column < last_column => self.column = column + 1,
            Key::Plain(BackTab | Left) if column > 0 => self.column = column - 1,
            ENTER | Key::Plain(Tab) => {
                let has_values = |row: &Row| self.cell_in(row).is_some();
                let next = rows.iter().skip(self.place + 1).position(has_values);
                self.place = next.map_or(0, |rows_on| self.place + 1 + rows_on);
                self.column = 0;
            }
            _ => self.move_by_rows(&rows, key),
        }
    }

    fn move_by_rows(&mut self, rows: &[Row], key: Key) {
        let stops: Vec<usize> =
            (0..rows.len()).filter(|&place| rows[place].takes_cursor()).collect();
        let mut stop = stops.partition_point(|&place| place < self.place);
        if key.moves(&mut stop, stops.len()) {
            self.place = stops[stop];
        }
        if rows.get(self.place).is_none_or(|row| row.role != Role::Item)
            || key == Key::Plain(KeyCode::Home)
        {
            self.column = 0;
        }
    }

    /// One value is typed; more fill a list or a grid, all or none of them.
    pub(super) fn take_paste(&mut self, text: &str, workspace: &mut Workspace) -> Outcome {
        let (row, table) = (self.focused_row(workspace), pasted_table(text));
        let is_one_value = table.iter().flatten().count() <= 1;
        let (list, number) = split(&row.key);
        let outdated = match (row.role, self.cell_in(&row)) {
            (_, Some(_)) if is_one_value => {
                self.input.paste(text);
                return Ok(());
            }
            (Role::Value, Some(cell @ Cell { form: Form::List { .. }, .. })) => self
                .change(workspace, |study| changes::paste_list(study, cell, &table))
                .map(|()| None)?,
            (Role::List, _) if !table.is_empty() => {
                let corner = Corner { list: &row.key, columns: &row.cells, row: None };
                self.change(workspace, |study| changes::paste_grid(study, &corner, &table))?
            }
            (Role::Item, Some(_)) => {
                let columns = &row.cells[self.column.min(row.cells.len() - 1)..];
                let corner = Corner { list, columns, row: item_index(number) };
                self.change(workspace, |study| changes::paste_grid(study, &corner, &table))?
            }
            _ => {
                return Err(
                    "The paste does not fit here; a column or a table goes into a list or a grid"
                        .to_owned(),
                );
            }
        };
        self.input.clear();
        workspace.message = outdated;
        Ok(())
    }
}

fn change_document<T>(
    index: usize,
    workspace: &mut Workspace,
    change: impl FnOnce(&mut Study) -> Result<T, String>,
) -> Result<T, String> {
    let mut study = workspace.document(index).study.clone();
    let outcome = change(&mut study)?;
    workspace.edit(index, study);
    Ok(outcome)
}
