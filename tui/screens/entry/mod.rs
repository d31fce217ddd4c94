//! DATA ENTRY/EDIT #1 to #5, with CONDUCTOR LOCATIONS after #2.

mod blank;
mod pages;
mod view;

use crossterm::event::KeyCode;
use ratatui::Frame;
use ratatui::layout::Rect;
use serde_json::{Value, json};

use self::blank::{Blank, PAIRS, PHASES, WIRES};
use self::pages::{Page, Piece};
use super::saving;
use crate::study::Study;
use crate::tui::widgets::total::total_rate;

use crate::text::keys::{get, join, put};
use crate::tui::screen::{Destination, ENTER, ESCAPE, Key, KeyHint, Screen, Step};
use crate::tui::widgets::input::{Input, pasted_table};
use crate::tui::workspace::{LINE, Workspace};

pub struct Entry {
    /// The line, with its proposed pairs written out.
    study: Study,
    /// Whether the first change makes it a new line, which has no file.
    is_new: bool,
    page: Page,
    /// Among the page's blanks.
    place: usize,
    input: Input,
    /// Why the typed value was not taken.
    refusal: Option<String>,
    /// For the line with the value that is being typed.
    total: String,
    /// Every phase and wire that the line has had, so that a count can be lowered and raised again.
    known_rows: [(&'static str, Vec<Value>); 2],
}

pub fn open(workspace: &mut Workspace, is_new: bool) -> Step {
    let study = editable_line(workspace);
    if study.unchecked_line().is_none() {
        workspace.message = Some("The line lacks some inputs; they are marked here.".to_owned());
        return Step::Go(Destination::Form(LINE));
    }
    Step::open(Entry {
        total: total_rate(&study),
        study,
        is_new,
        page: Page::General,
        place: 0,
        input: Input::default(),
        refusal: None,
        known_rows: [PHASES, WIRES].map(|list| (list, Vec::new())),
    })
}

fn editable_line(workspace: &Workspace) -> Study {
    let mut study = workspace.line();
    (study.origin.file, study.origin.lines) = Default::default();
    if blank::count(&study, PAIRS) == 0 && study.unchecked_line().is_some() {
        propose_pairs(&mut study);
    }
    study
}

fn propose_pairs(study: &mut Study) {
    study.values[PAIRS] =
        json!(study.unchecked_line().map(|line| line.most_exposed_pairs()).unwrap_or_default());
}

/// Pairs that the user has not chosen follow the conductors; so do those that no longer exist.
fn follow_geometry(before: &Study, after: &mut Study) {
    let (Some(old), Some(new)) = (before.unchecked_line(), after.unchecked_line()) else { return };
    let were_proposed = old.shielding_pairs == old.most_exposed_pairs()
        && new.shielding_pairs == old.shielding_pairs;
    let lost_conductors =
        new.phases.len() < old.phases.len() || new.shield.wires.len() < old.shield.wires.len();
    if were_proposed || lost_conductors || new.shielding_pairs.is_empty() {
        propose_pairs(after);
    }
}

impl Entry {
    /// The page's blanks, each with its row.
    fn blanks(&self) -> Vec<(usize, Blank)> {
        let pieces = self
            .page
            .rows(&self.study)
            .into_iter()
            .enumerate()
            .flat_map(|(row, pieces)| pieces.into_iter().map(move |piece| (row, piece)));
        pieces
            .filter_map(
                |(row, piece)| {
                    if let Piece::Blank(blank, _) = piece { Some((row, blank)) } else { None }
                },
            )
            .collect()
    }

    fn focused(&self) -> Option<Blank> {
        self.blanks().into_iter().nth(self.place).map(|(_, blank)| blank)
    }

    /// The line with what is being typed; `None` where nothing is.
    fn tried(&self) -> Option<Result<Study, String>> {
        let mut changed = self.focused()?.typed(&self.study, &self.input.text()?);
        if let Ok(changed) = &mut changed {
            self.bring_back_rows(changed);
            follow_geometry(&self.study, changed);
        }
        Some(changed)
    }

    fn remember_rows(&mut self) {
        for (list, known) in &mut self.known_rows {
            let rows = get(&self.study.values, list).and_then(Value::as_array);
            let rows = rows.cloned().unwrap_or_default();
            known.splice(..rows.len().min(known.len()), rows);
        }
    }

    fn bring_back_rows(&self, changed: &mut Study) {
        for (list, known) in &self.known_rows {
            let wanted = known.iter().zip(1..=blank::count(changed, list));
            for (row, number) in wanted.skip(blank::count(&self.study, list)) {
                put(&mut changed.values, &join(list, number), row.clone());
            }
        }
    }

    /// Takes what was typed. `false`, with the reason shown, where it cannot be.
    fn accept(&mut self, workspace: &mut Workspace) -> bool {
        match self.tried() {
            None => {}
            Some(Err(why)) => {
                self.refusal = Some(why);
                self.input.select();
            }
            Some(Ok(study)) => {
                self.remember_rows();
                self.study = study;
                self.input.clear();
                self.keep(workspace);
            }
        }
        self.refusal.is_none()
    }

    fn keep(&mut self, workspace: &mut Workspace) {
        workspace.edit(LINE, self.study.clone());
        if std::mem::take(&mut self.is_new) {
            workspace.detach_line();
        }
    }

    /// Past either end is the main menu.
    fn turn_page(&mut self, by: isize, to_last_blank: bool) -> Step {
        let Some(&page) =
            (self.page as usize).checked_add_signed(by).and_then(|index| Page::ALL.get(index))
        else {
            return Step::back();
        };
        self.page = page;
        self.place = if to_last_blank { self.blanks().len().saturating_sub(1) } else { 0 };
        Step::Stay
    }

    fn go_to(&mut self, place: Option<usize>, forward: bool) -> Step {
        match place.filter(|&place| place < self.blanks().len()) {
            Some(place) => self.place = place,
            None if forward => return self.turn_page(1, false),
            None if self.page != Page::General => return self.turn_page(-1, true),
            None => {}
        }
        Step::Stay
    }

    /// The blank in the next row up or down that has any, in the same column where there is one.
    fn in_next_row(&self, down: bool) -> Option<usize> {
        let rows: Vec<usize> = self.blanks().into_iter().map(|(row, _)| row).collect();
        let own = *rows.get(self.place)?;
        let next = *if down {
            rows.iter().find(|&&row| row > own)
        } else {
            rows.iter().rfind(|&&row| row < own)
        }?;
        let start = |row: usize| rows.partition_point(|&other| other < row);
        Some((start(next) + self.place - start(own)).min(start(next + 1) - 1))
    }

    fn undo(&mut self, workspace: &mut Workspace) -> Step {
        workspace.undo();
        self.study = editable_line(workspace);
        self.place = self.place.min(self.blanks().len().saturating_sub(1));
        if self.study.unchecked_line().is_some() { Step::Stay } else { Step::back() }
    }

    /// Types a table into the blanks from the cursor on, all or none of it. A column goes down a
    /// table of conductors, and along the footings.
    fn fill(&mut self, table: &[Vec<&str>]) -> Result<(), String> {
        let is_list = |blank: Option<Blank>| matches!(blank, Some(Blank::Number(key)) if key.starts_with("footing_ohm"));
        let (runs_on, mut row_start) = (is_list(self.focused()), Some(self.place));
        let no_room = || "The paste has more values than there are blanks here.".to_owned();
        for texts in table {
            let start = row_start.ok_or_else(no_room)?;
            let own_row = self.blanks().get(start).map(|(row, _)| *row);
            for (text, place) in texts.iter().zip(start..) {
                let blank = self.blanks().into_iter().nth(place);
                let (_, blank) = blank
                    .filter(|(row, _)| runs_on || Some(*row) == own_row)
                    .ok_or_else(no_room)?;
                let mut changed = blank.typed(&self.study, text)?;
                follow_geometry(&self.study, &mut changed);
                self.study = changed;
            }
            self.place = start;
            row_start = if runs_on { Some(start + texts.len()) } else { self.in_next_row(true) };
        }
        Ok(())
    }

    fn act(&mut self, key: Key, workspace: &mut Workspace) -> Step {
        use KeyCode::*;
        let current = self.focused().map(|blank| blank.shown(&self.study));
        match key {
            ESCAPE | Key::Ctrl('z') if self.input.is_typing() => self.input.clear(),
            Key::Ctrl('z') => return self.undo(workspace),
            ESCAPE => return self.turn_page(-1, false),
            _ if current.is_some_and(|current| self.input.press(key, &current)) => {}
            _ if !self.accept(workspace) => {}
            ENTER | Key::Plain(Tab | Right) => return self.go_to(Some(self.place + 1), true),
            Key::Plain(BackTab | Left) => return self.go_to(self.place.checked_sub(1), false),
            Key::Plain(code @ (Up | Down)) => {
                return self.go_to(self.in_next_row(code == Down), code == Down);
            }
            Key::Plain(PageUp) if self.page != Page::General => return self.turn_page(-1, false),
            Key::Plain(PageDown) => return self.turn_page(1, false),
            Key::Plain(Char(_)) => return self.turn_page(1, false),
            Key::Plain(F(10)) => return Step::back(),
            Key::Ctrl('s') => return saving::everything(workspace),
            _ => {}
        }
        Step::Stay
    }
}

impl Screen for Entry {
    fn title(&self) -> String {
        self.page.title().to_owned()
    }

    fn keys(&self) -> Vec<KeyHint> {
        let escape = if self.input.is_typing() { "undo" } else { "back" };
        vec![
            ("Enter", "next"),
            ("arrows", "move"),
            ("PgUp/PgDn", "screen"),
            ("Esc", escape),
            ("F10", "menu"),
            ("Ctrl-S", "save"),
            ("Backspace", "change the value in place"),
            ("Ctrl-Z", "undo the last change"),
        ]
    }

    fn help(&self) -> &'static str {
        "Type over a value and press Enter, or only Enter to keep it. Every value that you accept is kept, whichever way you leave. The total follows as you type; where the line is not a possible one, the reason stands in its place."
    }

    fn draw(&self, frame: &mut Frame<'_>, area: Rect, _: &Workspace) {
        view::draw(self, frame, area);
    }

    fn press(&mut self, key: Key, workspace: &mut Workspace) -> Step {
        self.refusal = None;
        let step = self.act(key, workspace);
        self.total = total_rate(self.tried().and_then(Result::ok).as_ref().unwrap_or(&self.study));
        step
    }

    fn paste(&mut self, text: &str, workspace: &mut Workspace) -> Step {
        let table = pasted_table(text);
        if self.focused().is_none() {
            workspace.refuse_paste();
        } else if table.iter().flatten().count() <= 1 {
            self.input.paste(text);
        } else {
            let (before, place) = (self.study.clone(), self.place);
            self.input.clear();
            self.refusal = self.fill(&table).err();
            self.place = place;
            match self.refusal {
                Some(_) => self.study = before,
                None => self.keep(workspace),
            }
        }
        self.total = total_rate(&self.study);
        Step::Stay
    }

    fn is_typing_text(&self) -> bool {
        self.input.is_typing() && self.focused() == Some(Blank::Name)
    }
}
