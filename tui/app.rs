//! The stack of screens, the frame around them, and the keys that work everywhere.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::time::Duration;

use crossterm::event::{Event, KeyCode, KeyEventKind, KeyModifiers};
use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::{LineGauge, Paragraph};

use super::job::Job;
use super::screen::{ESCAPE, Key, KeyHint, Screen, Step};
use super::screens::{self, dialog, menu, opening};
use super::widgets::{boxed, style};
use super::workspace::{LINE, Workspace};
use crate::base::error::Result;
use crate::base::words::printable;
use crate::dta::Layouts;
use crate::study::Study;

/// Keys that were typed during longer work than this were not meant for what follows it.
const SHORT_WORK: Duration = Duration::from_secs(3);

pub struct App {
    pub(super) workspace: Workspace,
    /// The menu first; empty once the user has quit.
    screens: Vec<Box<dyn Screen>>,
    job: Option<Job>,
    /// What was typed during the work.
    typed_ahead: VecDeque<Event>,
    /// Whether the last key was Ctrl-C, so that another quits without asking.
    was_interrupted: bool,
}

impl App {
    pub fn new(folder: PathBuf, layouts: Layouts) -> Result<Self> {
        Ok(Self {
            workspace: Workspace::new(folder, layouts)?,
            screens: vec![Box::new(menu::Menu::default())],
            job: None,
            typed_ahead: VecDeque::new(),
            was_interrupted: false,
        })
    }

    /// Opens a file at the start. `adjust` applies the command line's changes to it.
    pub fn open(
        &mut self,
        file: Option<&Path>,
        adjust: impl FnOnce(&mut Study) -> Result<()>,
    ) -> Result<()> {
        let step = file.map_or(Ok(Step::Stay), |file| opening::open(file, &mut self.workspace))?;
        let opened = file.and_then(|file| self.workspace.owner_of(file));
        self.workspace.adjust(opened.unwrap_or(LINE), adjust)?;
        self.take(step);
        Ok(())
    }

    pub fn has_quit(&self) -> bool {
        self.screens.is_empty()
    }

    pub fn is_busy(&self) -> bool {
        self.job.is_some()
    }

    /// Takes up slow work that has finished.
    pub fn poll(&mut self) {
        if let Some(job) = self.job.take_if(|job| job.is_finished()) {
            if job.started.elapsed() > SHORT_WORK {
                self.typed_ahead.clear();
            }
            let step = job.finish(&mut self.workspace);
            self.take(step);
            std::mem::take(&mut self.typed_ahead).iter().for_each(|event| self.handle(event));
        }
    }

    pub fn handle(&mut self, event: &Event) {
        let stops = |key: Key| key == ESCAPE || key == Key::Ctrl('c');
        match event {
            // Windows reports each key's release as well.
            Event::Key(key) if key.kind == KeyEventKind::Release => {}
            // A terminal sends Esc and a letter close behind it as it sends Alt with that letter.
            Event::Key(key)
                if cfg!(unix)
                    && key.modifiers == KeyModifiers::ALT
                    && key.code.as_char().is_some() =>
            {
                [KeyCode::Esc, key.code]
                    .into_iter()
                    .for_each(|code| self.handle(&Event::Key(code.into())));
            }
            Event::Key(key) if !self.is_busy() || stops(Key::from(*key)) => {
                self.press(Key::from(*key))
            }
            Event::Paste(text) if !self.is_busy() => self.paste(text),
            Event::Key(_) | Event::Paste(_) => self.typed_ahead.push_back(event.clone()),
            _ => {}
        }
    }

    fn paste(&mut self, text: &str) {
        self.workspace.message = None;
        if let Some(screen) = self.screens.last_mut() {
            let step = screen.paste(text, &mut self.workspace);
            self.take(step);
        }
    }

    fn press(&mut self, key: Key) {
        let is_interrupt = key == Key::Ctrl('c');
        let insists = std::mem::replace(&mut self.was_interrupted, is_interrupt) && is_interrupt;
        self.workspace.message = None;
        if let Some(job) = self.job.take_if(|_| is_interrupt || key == ESCAPE) {
            job.progress.cancel();
            self.typed_ahead.clear();
            self.workspace.message = Some("Stopped.".to_owned());
            if !is_interrupt {
                return;
            }
        }
        let Some(screen) = self.screens.last_mut() else { return };
        let asks_help = key == Key::Plain(KeyCode::F(1))
            || (key.letter() == Some('?') && !screen.is_typing_text());
        let step = match key {
            _ if insists => Step::Quit,
            _ if is_interrupt => menu::quit(&self.workspace),
            _ if asks_help && screen.title() != dialog::HELP => dialog::help(screen.as_ref()),
            _ => screen.press(key, &mut self.workspace),
        };
        self.take(step);
    }

    fn take(&mut self, step: Step) {
        match step {
            Step::Stay => {}
            Step::Go(destination) => {
                let step = screens::open(destination, &mut self.workspace);
                self.take(step);
            }
            Step::Open(screen) => self.screens.push(screen),
            Step::Close(then) => {
                self.screens.truncate((self.screens.len() - 1).max(1));
                self.take(*then);
            }
            Step::Home(then) => {
                self.screens.truncate(1);
                self.take(*then);
            }
            Step::Work(work) => self.job = Some(Job::start(work, self.workspace.context())),
            Step::Quit => self.screens.clear(),
        }
    }

    pub fn draw(&self, frame: &mut Frame<'_>) {
        let [title, body, keys] =
            Layout::vertical([Constraint::Length(1), Constraint::Fill(1), Constraint::Length(1)])
                .areas(frame.area());
        let Some(page) = self.screens.iter().rfind(|screen| !screen.is_dialog()) else { return };
        frame.render_widget(
            Paragraph::new(format!(" {}", printable(&page.title()))).style(style::BAR),
            title,
        );
        page.draw(frame, body, &self.workspace);
        let top = self.screens.last().unwrap_or(page);
        if top.is_dialog() {
            top.draw(frame, body, &self.workspace);
        }
        if let Some(job) = &self.job {
            draw_progress(frame, body, job);
        }
        let hints = if self.is_busy() { vec![("Esc", "stop")] } else { top.keys() };
        match &self.workspace.message {
            Some(message) => frame.render_widget(
                Paragraph::new(format!(" {}", printable(message))).style(style::BAR),
                keys,
            ),
            None => frame.render_widget(key_bar(&hints, keys.width), keys),
        }
    }
}

fn draw_progress(frame: &mut Frame<'_>, area: Rect, job: &Job) {
    let (inside, (done, total)) = (boxed(frame, area, job.label, 1), job.progress.position());
    match total {
        0 => frame.render_widget(Line::raw("Working…"), inside),
        _ => frame.render_widget(
            LineGauge::default()
                .filled_symbol("█")
                .unfilled_symbol("░")
                .ratio(done as f64 / total as f64),
            inside,
        ),
    }
}

/// As many keys as fit, and always the help.
fn key_bar(hints: &[KeyHint], width: u16) -> Line<'static> {
    let spans = |&(key, action): &KeyHint| {
        [Span::styled(format!(" {key}"), style::STRONG), Span::raw(format!(" {action} "))]
    };
    let mut bar = Line::default();
    for hint in hints {
        if bar.width() + Line::from(spans(hint).to_vec()).width() + 9 <= usize::from(width) {
            bar.extend(spans(hint));
        }
    }
    bar.extend(spans(&("F1", "help")));
    bar
}
