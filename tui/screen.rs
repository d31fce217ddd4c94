//! What every screen is, and what a key press can lead to.

use std::path::PathBuf;
use std::rc::Rc;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use ratatui::Frame;
use ratatui::layout::Rect;

use super::workspace::Workspace;
use crate::dta::Layout;
use crate::report::Report;
use crate::study::context::Context;

/// A key press, as the screens need it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Key {
    Plain(KeyCode),
    Ctrl(char),
}

impl From<KeyEvent> for Key {
    fn from(event: KeyEvent) -> Self {
        // Windows reports AltGr as Ctrl with Alt, and that types a letter.
        let is_ctrl = event.modifiers.contains(KeyModifiers::CONTROL)
            && !event.modifiers.contains(KeyModifiers::ALT);
        match event.code {
            // A line feed, as a script sends it, and the old Backspace.
            KeyCode::Char('j') if is_ctrl => Self::Plain(KeyCode::Enter),
            KeyCode::Char('h') if is_ctrl => Self::Plain(KeyCode::Backspace),
            KeyCode::Char(letter) if is_ctrl => Self::Ctrl(letter.to_ascii_lowercase()),
            code => Self::Plain(code),
        }
    }
}

impl Key {
    /// The letter that it types, in lower case.
    pub fn letter(self) -> Option<char> {
        if let Self::Plain(KeyCode::Char(letter)) = self {
            Some(letter.to_ascii_lowercase())
        } else {
            None
        }
    }

    /// How many rows it moves by, in a list that shows so many at once.
    pub fn rows_moved(self, page: usize) -> Option<isize> {
        match self {
            Self::Plain(KeyCode::Up | KeyCode::BackTab) => Some(-1),
            Self::Plain(KeyCode::Down | KeyCode::Tab) => Some(1),
            Self::Plain(KeyCode::PageUp) => Some(-(page as isize)),
            Self::Plain(KeyCode::PageDown) => Some(page as isize),
            Self::Plain(KeyCode::Home) => Some(isize::MIN),
            Self::Plain(KeyCode::End) => Some(isize::MAX),
            _ => None,
        }
    }

    /// Moves a place in a list of this length, where this is a key that moves.
    pub fn moves(self, place: &mut usize, length: usize) -> bool {
        let moved = self.rows_moved(PAGE_ROWS);
        *place =
            place.saturating_add_signed(moved.unwrap_or_default()).min(length.saturating_sub(1));
        moved.is_some()
    }
}

pub const ENTER: Key = Key::Plain(KeyCode::Enter);
pub const ESCAPE: Key = Key::Plain(KeyCode::Esc);
/// What fits a terminal of 24 lines.
const PAGE_ROWS: usize = 16;

#[derive(Clone, Copy, PartialEq)]
pub enum Aim {
    Sweep,
    Solve,
}

/// A screen that another can ask for without knowing it.
pub enum Destination {
    /// Of the document with this index.
    Form(usize),
    /// With the key of the input to offer first.
    Explore {
        aim: Aim,
        index: usize,
        input: Option<String>,
    },
    /// For an input of a document, which names a study or else a table.
    FilePicker {
        index: usize,
        key: String,
        is_study: bool,
    },
    Entry {
        is_new: bool,
    },
    Summary,
    Run,
    StudyBrowser,
    RouteBrowser,

    /// A .DTA file that did not read by this layout.
    FieldOrder {
        path: PathBuf,
        text: String,
        layout: Layout,
    },
    Result(Rc<Report>),
}

pub enum Step {
    Stay,
    Go(Destination),
    /// Opens a dialog, or a part of the screen that asks.
    Open(Box<dyn Screen>),
    /// Closes this screen, and then takes another step.
    Close(Box<Step>),
    /// Closes all but the menu, and then takes another step.
    Home(Box<Step>),
    Work(Work),
    Quit,
}

impl Step {
    pub fn open(screen: impl Screen + 'static) -> Self {
        Self::Open(Box::new(screen))
    }

    pub fn back() -> Self {
        Self::Stay.after_closing()
    }

    pub fn home() -> Self {
        Self::Home(Box::new(Self::Stay))
    }

    pub fn after_closing(self) -> Self {
        Self::Close(Box::new(self))
    }
}

/// A key and what it does. One list feeds both the key bar and the help.
pub type KeyHint = (&'static str, &'static str);

pub trait Screen {
    fn title(&self) -> String;

    /// The most useful first: the key bar shows as many as fit.
    fn keys(&self) -> Vec<KeyHint>;

    /// What the screen is for, in a few sentences.
    fn help(&self) -> &'static str;

    fn draw(&self, frame: &mut Frame<'_>, area: Rect, workspace: &Workspace);

    fn press(&mut self, key: Key, workspace: &mut Workspace) -> Step;

    /// A paste is data, never keys.
    fn paste(&mut self, _text: &str, workspace: &mut Workspace) -> Step {
        workspace.refuse_paste();
        Step::Stay
    }

    /// Whether `?` is a letter here, and so does not open the help.
    fn is_typing_text(&self) -> bool {
        false
    }

    /// Whether it is a box over the screen before it.
    fn is_dialog(&self) -> bool {
        false
    }
}

/// What to do with finished work, back on the UI's thread.
pub type Sequel = Box<dyn FnOnce(&mut Workspace) -> Step + Send>;

pub struct Work {
    pub label: &'static str,
    pub run: Box<dyn FnOnce(&Context) -> Sequel + Send>,
}

impl Work {
    pub fn step<T: Send + 'static>(
        label: &'static str,
        run: impl FnOnce(&Context) -> T + Send + 'static,
        then: impl FnOnce(T, &mut Workspace) -> Step + Send + 'static,
    ) -> Step {
        let run = Box::new(|context: &Context| -> Sequel {
            let (outcome, context) = (run(context), context.clone());
            Box::new(|workspace| {
                workspace.last_work = context;
                then(outcome, workspace)
            })
        });
        Step::Work(Self { label, run })
    }
}
