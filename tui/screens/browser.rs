//! INPUT FROM DISK FILE: a folder's files, with a preview.

use std::path::{Path, PathBuf};

use crossterm::event::KeyCode;
use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Borders, Padding, Paragraph};

use super::{dialog, opening};
use crate::base::error::Result;
use crate::text::files::{self, has_ending};
use crate::text::{CodePage, decode};
use crate::tui::screen::{ENTER, ESCAPE, Key, KeyHint, Screen, Step};
use crate::tui::widgets::input::{Input, fitted};
use crate::tui::widgets::total::total_rate;
use crate::tui::widgets::{draw_around, drawing, lines, padded, paragraph, style};
use crate::tui::workspace::Workspace;

type Choose = Box<dyn Fn(&Path, &mut Workspace) -> Result<Step>>;

struct Browser {
    title: &'static str,
    endings: &'static [&'static str],
    choose: Choose,
    folder: PathBuf,
    /// The folder above, the folders within, and the files; those that match the typing.
    entries: Vec<PathBuf>,
    place: usize,
    typed: Input,
    preview: Preview,
}

#[derive(Default)]
struct Preview {
    paragraphs: Vec<String>,
    /// The start of a table.
    text: String,
    line: Option<crate::physics::line::Line>,
}

pub fn open(
    title: &'static str,
    endings: &'static [&'static str],
    choose: impl Fn(&Path, &mut Workspace) -> Result<Step> + 'static,
    workspace: &Workspace,
) -> Step {
    let mut browser = Browser {
        title,
        endings,
        choose: Box::new(choose),
        folder: PathBuf::new(),
        entries: Vec::new(),
        place: 0,
        typed: Input::default(),
        preview: Preview::default(),
    };
    browser.go_to(&workspace.folder, workspace);
    Step::open(browser)
}

impl Browser {
    fn go_to(&mut self, folder: &Path, workspace: &Workspace) {
        self.folder = std::fs::canonicalize(folder).unwrap_or_else(|_| folder.to_owned());
        self.typed.clear();
        self.list(workspace);
    }

    fn list(&mut self, workspace: &Workspace) {
        let all = [
            vec![self.folder.join("..")],
            files::entries(&self.folder, Path::is_dir),
            files::in_folder(&self.folder, self.endings),
        ]
        .concat();
        let typed = self.typed.text().unwrap_or_default().to_lowercase();
        self.entries =
            all.into_iter().filter(|path| name_of(path).to_lowercase().contains(&typed)).collect();
        self.place = self.entries.iter().position(|path| path.is_file()).unwrap_or_default();
        self.look(workspace);
    }

    fn look(&mut self, workspace: &Workspace) {
        self.preview = match self.entries.get(self.place).filter(|path| path.is_file()) {
            None => Preview::default(),
            Some(path) if has_ending(path, "dta") || has_ending(path, "toml") => {
                preview_study(path, workspace)
            }
            Some(path) => {
                let text = files::read(path, files::STUDY_LIMIT_MIB)
                    .and_then(|bytes| decode(&bytes, CodePage::Windows1252));
                Preview {
                    text: text.unwrap_or_default().lines().take(100).collect::<Vec<_>>().join("\n"),
                    ..Preview::default()
                }
            }
        };
    }

    fn enter(&mut self, workspace: &mut Workspace) -> Step {
        // A whole name or path counts before the list, which shows only some endings.
        let typed = self
            .typed
            .text()
            .filter(|text| !text.is_empty())
            .map(|text| self.folder.join(text.trim()));
        let Some(path) = typed
            .clone()
            .filter(|path| path.exists())
            .or(self.entries.get(self.place).cloned())
            .or(typed)
        else {
            return Step::Stay;
        };
        if path.is_dir() {
            self.go_to(&path, workspace);
            return Step::Stay;
        }
        (self.choose)(&path, workspace)
            .unwrap_or_else(|error| dialog::faults("This file cannot be read", &error))
    }
}

fn name_of(path: &Path) -> String {
    let name = path.file_name().map_or("..".into(), |name| name.to_string_lossy());
    if path.is_dir() { format!("{name}/") } else { name.into_owned() }
}

fn preview_study(path: &Path, workspace: &Workspace) -> Preview {
    match opening::read(path, workspace) {
        Ok(study) => {
            let line = study.unchecked_line();
            let about = if line.is_some() {
                total_rate(&study)
            } else {
                format!("Study: {}", study.kind.about.title)
            };
            Preview { paragraphs: vec![study.name().to_owned(), about], line, ..Preview::default() }
        }
        Err(error) => {
            let first = error
                .faults()
                .first()
                .map(|fault| format!("! {}", crate::Fault { file: None, ..fault.clone() }));
            let next = has_ending(path, "dta")
                .then(|| "Its field order may differ; Enter works that out.".to_owned());
            Preview { paragraphs: first.into_iter().chain(next).collect(), ..Preview::default() }
        }
    }
}

impl Screen for Browser {
    fn title(&self) -> String {
        self.title.to_owned()
    }

    fn keys(&self) -> Vec<KeyHint> {
        vec![
            ("↑↓", "move"),
            ("Enter", "open"),
            ("←", "folder above"),
            ("type", "a name or path"),
            ("Esc", "back"),
        ]
    }

    fn help(&self) -> &'static str {
        "Choose a file from the list, or type part of its name to narrow the list, or a whole path."
    }

    fn draw(&self, frame: &mut Frame<'_>, area: Rect, _: &Workspace) {
        let [heading, body] =
            Layout::vertical([Constraint::Length(3), Constraint::Fill(1)]).areas(padded(area));
        let room = usize::from(heading.width).saturating_sub(11);
        let folder = self.folder.display().to_string();
        // The end of a long path says more than its start.
        let folder: String =
            folder.chars().skip(folder.chars().count().saturating_sub(room)).collect();
        let name = [vec![Span::raw("FILE NAME: ")], self.typed.spans("", room.min(40))].concat();
        frame.render_widget(
            Paragraph::new(vec![
                Line::raw(format!("Folder:    {}", fitted(&folder, room))),
                Line::from(name),
            ]),
            heading,
        );
        let [list, side] =
            Layout::horizontal([Constraint::Fill(1), Constraint::Fill(2)]).spacing(1).areas(body);
        let rows = self.entries.iter().enumerate().map(|(place, path)| {
            let row = Line::raw(fitted(&name_of(path), usize::from(list.width)));
            if place == self.place { row.style(style::FOCUS) } else { row }
        });
        draw_around(frame, list, rows.collect(), self.place);
        let block = Block::new().borders(Borders::LEFT).padding(Padding::left(1));
        let inside = block.inner(side);
        frame.render_widget(block, side);
        let words: Vec<Line<'_>> = self
            .preview
            .paragraphs
            .iter()
            .flat_map(|text| paragraph(text, inside.width))
            .chain(lines(&self.preview.text))
            .collect();
        let [text, picture] =
            Layout::vertical([Constraint::Length(words.len() as u16 + 1), Constraint::Fill(1)])
                .areas(inside);
        frame.render_widget(Paragraph::new(words), text);
        self.preview.line.iter().for_each(|line| drawing::draw(frame, picture, line));
    }

    fn paste(&mut self, text: &str, workspace: &mut Workspace) -> Step {
        // Windows puts a copied path in quotes.
        self.typed.paste(text.trim().trim_matches('"'));
        self.list(workspace);
        Step::Stay
    }

    fn press(&mut self, key: Key, workspace: &mut Workspace) -> Step {
        match key {
            ESCAPE => return Step::back(),
            ENTER => return self.enter(workspace),
            Key::Plain(KeyCode::Left | KeyCode::Backspace)
                if self.typed.text().is_none_or(|text| text.is_empty()) =>
            {
                self.go_to(&self.folder.join(".."), workspace)
            }
            _ if self.typed.press(key, "") => self.list(workspace),
            _ if key.moves(&mut self.place, self.entries.len()) => self.look(workspace),
            _ => {}
        }
        Step::Stay
    }
}
