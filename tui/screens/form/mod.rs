//! The one form that serves every study, from its description.

mod rows;
mod view;

use std::collections::HashSet;

use crossterm::event::KeyCode;
use ratatui::Frame;
use ratatui::layout::Rect;
use serde_json::{Value, json};

use self::rows::{Role, Row};
use super::{reporting, saving, tools};
use crate::base::error::NOT_AN_INPUT;
use crate::studies;
use crate::study::Study;
use crate::study::fields::Form;
use crate::study::kind::Detail;
use crate::text::keys::{get, item_index, join, put, split};
use crate::tools::compare;
use crate::tui::screen::{Destination, ENTER, ESCAPE, Key, KeyHint, Screen, Step};
use crate::tui::widgets::input::Input;
use crate::tui::workspace::Workspace;

pub struct StudyForm {
    /// Of its document.
    index: usize,
    place: usize,
    unfolded: HashSet<String>,
    input: Input,
    /// Why the typed value was not taken.
    refusal: Option<String>,
    /// Values that a picked choice has no use for, which come back with a choice that has.
    set_aside: Vec<(String, Value)>,
}

pub fn open(index: usize) -> Step {
    Step::open(StudyForm {
        index,
        place: 0,
        unfolded: HashSet::new(),
        input: Input::default(),
        refusal: None,
        set_aside: Vec::new(),
    })
}

/// The values between which a row is switched, where it is not typed.
fn choices(row: &Row) -> Vec<Option<Value>> {
    let Some(field) = row.field.filter(|_| row.role == Role::Value) else { return Vec::new() };
    let values = match &field.form {
        Form::Choice(choices) => choices.iter().map(|choice| json!(choice)).collect(),
        Form::Flag => vec![json!(false), json!(true)],
        _ => return Vec::new(),
    };
    let may_be_absent = !field.required && field.default.is_none();
    values.into_iter().map(Some).chain(may_be_absent.then_some(None)).collect()
}

impl StudyForm {
    /// Changes one value, unless it is then faulty by itself. Faults between values are only
    /// marked, as mending them may take several changes.
    fn store(&mut self, key: &str, value: Option<Value>, workspace: &mut Workspace) -> bool {
        let (mut study, is_given) =
            (workspace.documents[self.index].study.clone(), value.is_some());
        let faults = study
            .put(key, value)
            .and_then(|()| study.completed().1.finish())
            .err()
            .map(|error| error.faults)
            .unwrap_or_default();
        let is_own = |field: &str| {
            field.strip_prefix(key).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
        };
        self.refusal = faults
            .iter()
            .find(|fault| is_given && fault.field().is_some_and(is_own))
            .map(|fault| format!("{}. Esc keeps the old value.", fault.message()));
        if self.refusal.is_none() {
            self.input.clear();
            workspace.edit(self.index, study);
        }
        self.refusal.is_none()
    }

    /// Takes what was typed; `false` where it cannot be.
    fn accept(&mut self, row: &Row, workspace: &mut Workspace) -> bool {
        let Some((field, text)) = row.field.zip(self.input.text()) else { return true };
        if let Some(question) = field.form.doubt_about_comma(&text) {
            self.refusal = Some(format!("Which is meant? {question}"));
            return false;
        }
        // The text is the whole list, where one number would otherwise set every item.
        let value = field.form.typed(&text).map(|value| match (&field.form, value) {
            (Form::List { item, .. }, Value::Array(items))
                if matches!(**item, Form::List { .. }) && !items.iter().any(Value::is_array) =>
            {
                json!([items])
            }
            (Form::List { .. }, single) if !single.is_array() => json!([single]),
            (_, value) => value,
        });
        self.store(&row.key, value, workspace)
    }

    fn pick(&mut self, row: &Row, forward: bool, workspace: &mut Workspace) {
        let (choices, current) =
            (choices(row), row.value.clone().or_else(|| row.field?.default.clone()));
        let at = choices.iter().position(|choice| *choice == current).unwrap_or(choices.len() - 1);
        self.store(
            &row.key,
            choices[(at + if forward { 1 } else { choices.len() - 1 }) % choices.len()].clone(),
            workspace,
        );
        self.set_aside_unused(workspace);
    }

    fn set_aside_unused(&mut self, workspace: &mut Workspace) {
        let mut study = workspace.documents[self.index].study.clone();
        for (key, value) in self.set_aside.drain(..) {
            if get(&study.values, &key).is_none() {
                put(&mut study.values, &key, value);
            }
        }
        let faults = study.check().err().map(|error| error.faults).unwrap_or_default();
        let unused = faults.iter().filter(|fault| fault.message().starts_with(NOT_AN_INPUT));
        for key in unused.filter_map(|fault| fault.field()) {
            self.set_aside
                .extend(get(&study.values, key).map(|value| (key.to_owned(), value.clone())));
            drop(study.put(key, None));
        }
        workspace.edit(self.index, study);
    }

    /// Changes a list of tables. Where its items move, they are folded, but for a new one.
    fn change_list(
        &mut self,
        key: &str,
        workspace: &mut Workspace,
        change: impl FnOnce(&mut Vec<Value>) -> Option<usize>,
    ) {
        let mut study = workspace.documents[self.index].study.clone();
        let mut items =
            get(&study.values, key).and_then(Value::as_array).cloned().unwrap_or_default();
        let new = change(&mut items).map(|index| join(key, index + 1));
        put(&mut study.values, key, Value::Array(items));
        for field in study.kind.form().fields() {
            let is_outdated = field.numbers_items_of.iter().any(|list| list == key);
            if is_outdated && get(&study.values, &field.key).is_some() {
                drop(study.put(&field.key, None));
                workspace.message = Some(field.when_cleared.clone());
            }
        }
        self.unfolded.retain(|item| !item.starts_with(key));
        self.unfolded.extend(new.clone());
        self.place = rows::of(&study, &self.unfolded)
            .iter()
            .position(|row| Some(&row.key) == new.as_ref())
            .map_or(self.place, |place| place + 1);
        workspace.edit(self.index, study);
    }

    /// The keys that change the form's structure; `false` for any other.
    fn restructure(&mut self, row: &Row, key: Key, workspace: &mut Workspace) -> bool {
        let (list, item) = split(&row.key);
        let (adds, removes) = (
            matches!(key, Key::Plain(KeyCode::Insert | KeyCode::Char('+'))),
            matches!(key, Key::Plain(KeyCode::Delete | KeyCode::Backspace | KeyCode::Char('-'))),
        );
        match (row.role, item_index(item)) {
            (Role::List, _) if adds || key == ENTER => {
                self.change_list(&row.key, workspace, |items| {
                    items.push(items.last().cloned().unwrap_or_else(|| json!({})));
                    Some(items.len() - 1)
                })
            }
            (Role::Item(_), Some(index)) if adds => self.change_list(list, workspace, |items| {
                items.insert(index + 1, items[index].clone());
                Some(index + 1)
            }),
            (Role::Item(_), Some(index)) if removes => self.change_list(list, workspace, |items| {
                items.remove(index);
                None
            }),
            (Role::Item(true), _) if key == ENTER => drop(self.unfolded.remove(&row.key)),
            (Role::Item(false), _) if key == ENTER => drop(self.unfolded.insert(row.key.clone())),
            (Role::Table(false), _) if adds || key == ENTER => {
                let mut study = workspace.documents[self.index].study.clone();
                put(&mut study.values, &row.key, json!({}));
                workspace.edit(self.index, study);
            }
            (Role::Table(true), _) if removes && row.field.is_some_and(|field| !field.required) => {
                _ = self.store(&row.key, None, workspace)
            }
            _ => return false,
        }
        true
    }

    /// The keys that act on the whole study.
    fn command(&self, row: &Row, key: Key, workspace: &Workspace) -> Option<Step> {
        let study = workspace.to_run(self.index);
        Some(match key {
            Key::Ctrl('r') | Key::Plain(KeyCode::F(5)) => run(study),
            ENTER if row.role == Role::Run => run(study),
            Key::Ctrl('s') => saving::study(self.index, workspace),
            Key::Ctrl('o') => Step::Go(Destination::StudyBrowser),
            Key::Plain(KeyCode::F(6)) => {
                reporting::of_work("Running each method", move |context| {
                    compare::methods(&study, context)
                })
            }
            Key::Plain(code @ KeyCode::F(7 | 8)) => {
                let rows = rows::of(&study, &self.unfolded);
                let (key, value) = std::iter::once(row).chain(&rows).find_map(number_of)?;
                if code == KeyCode::F(7) {
                    tools::sweep(study, &key, value)
                } else {
                    tools::solve(study, &key, value)
                }
            }
            _ => return None,
        })
    }
}

fn run(study: Study) -> Step {
    reporting::of_work("Running", move |context| study.report(context, Detail::Whole))
}

/// The key and the value of a row that holds a number, or a list of them.
fn number_of(row: &Row) -> Option<(String, f64)> {
    let value = row.value.as_ref().or(row.field?.default.as_ref())?;
    Some((row.key.clone(), value.as_f64().or_else(|| value.get(0)?.as_f64())?))
}

impl Screen for StudyForm {
    fn title(&self) -> String {
        let about = studies::ALL[self.index].about;
        format!("{} ({})", about.title, about.name)
    }

    fn keys(&self) -> Vec<KeyHint> {
        let methods = studies::ALL[self.index].methods().first().map(|_| ("F6", "all methods"));
        let first = [
            ("F5", "run"),
            ("F7", "sweep"),
            ("F8", "solve"),
            ("Ctrl-S", "save"),
            ("Ctrl-O", "open"),
            ("Esc", if self.input.is_typing() { "undo" } else { "back" }),
        ];
        let more = [
            ("↑↓ PgUp PgDn", "move"),
            ("Backspace", "change the value in place"),
            ("Delete, Enter", "take a value away"),
            ("+ and -", "copy or take away an item"),
        ];
        first.into_iter().chain(methods).chain(more).collect()
    }

    fn help(&self) -> &'static str {
        "Type over a value and press Enter. A value in brackets is the default. A ! marks what must be mended before the study can run. Sweep and solve offer the input that the cursor is on."
    }

    fn draw(&self, frame: &mut Frame<'_>, area: Rect, workspace: &Workspace) {
        view::draw(self, frame, area, workspace);
    }

    fn press(&mut self, key: Key, workspace: &mut Workspace) -> Step {
        let rows_now = |form: &Self, workspace: &Workspace| {
            rows::of(&workspace.documents[form.index].study, &form.unfolded)
        };
        let rows = rows_now(self, workspace);
        self.place = self.place.min(rows.len() - 1);
        let (row, is_picked) = (&rows[self.place], !choices(&rows[self.place]).is_empty());
        self.refusal = None;
        match key {
            ESCAPE if self.input.is_typing() => self.input.clear(),
            ESCAPE => return Step::back(),
            Key::Plain(code @ (KeyCode::Left | KeyCode::Right | KeyCode::Char(' ')))
                if is_picked && !self.input.is_typing() =>
            {
                self.pick(row, code != KeyCode::Left, workspace)
            }
            _ if row.role == Role::Value && self.input.press(key, &row.text()) => {}
            _ if !self.accept(row, workspace) || self.restructure(row, key, workspace) => {}
            _ => {
                let rows = rows_now(self, workspace);
                if let Some(step) =
                    self.command(rows.get(self.place).unwrap_or(row), key, workspace)
                {
                    return step;
                }
                (if key == ENTER { Key::Plain(KeyCode::Down) } else { key })
                    .moves(&mut self.place, rows.len());
            }
        }
        Step::Stay
    }

    fn is_typing_text(&self) -> bool {
        self.input.is_typing()
    }
}
