//! The one form that serves every study, from its description.

mod cell;
mod changes;
mod keys;
mod rows;
mod sheet;
mod view;

use std::path::Path;
use std::rc::Rc;

use crossterm::event::KeyCode;
use ratatui::Frame;
use ratatui::layout::Rect;
use serde_json::Value;

use self::cell::Cell;
use self::changes::SetAside;
use self::rows::{Role, Row};
use super::dialog;
use crate::base::error::Result;
use crate::study::kind::Kind;
use crate::study::places::name_from;
use crate::tui::screen::{Key, KeyHint, Screen, Step};
use crate::tui::widgets::input::Input;
use crate::tui::workspace::{LINE, Outlook, Workspace};

pub struct StudyForm {
    /// Of its document.
    index: usize,
    kind: &'static Kind,
    /// The cursor's row, and its column in a grid.
    place: usize,
    column: usize,
    shows_rare: bool,
    /// Whether the study joined the project with this form, and has not been run.
    is_on_trial: bool,
    input: Input,
    /// Why the typed value was not taken.
    refusal: Option<String>,
    set_aside: SetAside,
}

pub fn open(index: usize, workspace: &mut Workspace) -> Step {
    let is_on_trial = index != LINE && !workspace.document(index).is_part;
    if is_on_trial && let Err(error) = workspace.start(index) {
        return dialog::faults("The study cannot be started", &error);
    }
    Step::open(StudyForm {
        index,
        kind: workspace.document(index).study.kind,
        place: 0,
        column: 0,
        shows_rare: false,
        is_on_trial,
        input: Input::default(),
        refusal: None,
        set_aside: SetAside::default(),
    })
}

/// Stores a picked file in the input `key` of a document.
pub fn name_file(index: usize, key: &str, path: &Path, workspace: &mut Workspace) -> Result<Step> {
    let mut study = workspace.document(index).study.clone();
    std::fs::metadata(path)
        .map_err(|_| crate::Error::new("no such file").in_file(path.display()))?;
    study.put(key, Some(Value::from(name_from(&study.origin.folder, path))))?;
    changes::clear_supplied(&mut study, key);
    workspace.edit(index, study);
    Ok(Step::back())
}

impl StudyForm {
    fn rows(&self, workspace: &Workspace) -> Vec<Row> {
        rows::of(
            &workspace.document(self.index).study,
            &workspace.outlook(self.index),
            self.shows_rare,
        )
    }

    /// The cursor's row, which a change may have taken away or turned into a heading.
    fn place_in(&self, rows: &[Row]) -> usize {
        rows.iter().take(self.place + 1).rposition(Row::takes_cursor).unwrap_or_default()
    }

    /// How the study stands with the number that is being typed, where that could be taken.
    fn as_typed(&self, row: &Row, workspace: &Workspace) -> Option<Rc<Outlook>> {
        let cell = self.cell_in(row).filter(|cell| cell.form.is_numeric())?;
        let text = self.input.text()?;
        let mut study = workspace.document(self.index).study.clone();
        changes::type_in(&mut study, cell, &text).ok()?;
        Some(workspace.outlook_with(self.index, study))
    }

    fn cell_in<'a>(&self, row: &'a Row) -> Option<&'a Cell> {
        let cells = matches!(row.role, Role::Value | Role::Item).then_some(&row.cells)?;
        cells.get(self.column).or(cells.last())
    }
}

impl Screen for StudyForm {
    fn title(&self) -> String {
        format!("{} ({})", self.kind.about.title, self.kind.about.name)
    }

    fn keys(&self) -> Vec<KeyHint> {
        let methods = self.kind.methods().first().map(|_| ("F6", "all methods"));
        let first = [
            ("F5", "run"),
            ("F7", "sweep"),
            ("F8", "solve"),
            ("Ctrl-S", "save"),
            ("Ctrl-Z", "undo"),
            ("Esc", if self.input.is_typing() { "drop" } else { "back" }),
        ];
        let more = [
            ("Ctrl-O", "open a file"),
            ("Ctrl-U", "feet or metres"),
            ("F2", "show or fold the rarely used"),
            ("Space", "pick a choice or a file"),
            ("Backspace", "change the value in place"),
            ("Delete, Enter", "take a value away"),
            ("Ctrl-N, Ctrl-D", "copy or delete a row of a grid"),
        ];
        first.into_iter().chain(methods).chain(more).collect()
    }

    fn help(&self) -> &'static str {
        "Type over a value and press Enter; a length may have its unit, as 1000 ft. A value in brackets is a default, or comes from another study. A ~ marks an example's value: type yours, or press Enter to keep it. A ! marks what must be mended."
    }

    fn draw(&self, frame: &mut Frame<'_>, area: Rect, workspace: &Workspace) {
        view::draw(self, frame, area, workspace);
    }

    fn press(&mut self, key: Key, workspace: &mut Workspace) -> Step {
        self.refusal = None;
        let key = if key == Key::Plain(KeyCode::Insert) { Key::Ctrl('n') } else { key };
        self.act(key, workspace).unwrap_or_else(|why| self.refuse(why))
    }

    fn paste(&mut self, text: &str, workspace: &mut Workspace) -> Step {
        self.refusal = None;
        self.take_paste(text, workspace).map_or_else(|why| self.refuse(why), |()| Step::Stay)
    }

    fn is_typing_text(&self) -> bool {
        self.input.is_typing()
    }
}
