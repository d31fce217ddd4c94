//! DATA STORAGE: whether to save the data, and the output.

use std::path::PathBuf;

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::Paragraph;

use crate::text::files;
use crate::tui::screen::{ENTER, ESCAPE, Key, KeyHint, Screen, Step};
use crate::tui::screens::{dialog, saving};
use crate::tui::widgets::input::fitted;
use crate::tui::widgets::{padded, style};
use crate::tui::workspace::{LINE, Workspace};

const NAME_WIDTH: usize = 19;

pub struct Storage {
    /// The folder's line files, which FLASH lists here.
    names: Vec<String>,
    /// Whether the first question has been answered, and how.
    saves_data: Option<bool>,
}

impl Storage {
    pub fn new(workspace: &Workspace) -> Self {
        let files = files::in_folder(&workspace.folder, &["dta", "toml", "res"]);
        let names = files
            .iter()
            .filter_map(|path| Some(path.file_name()?.to_string_lossy().into_owned()))
            .collect();
        Self { names, saves_data: None }
    }
}

fn go_on(output: Option<PathBuf>, workspace: &mut Workspace) -> Step {
    super::calculate(output, workspace)
        .unwrap_or_else(|error| dialog::faults("The run cannot go on", &error))
}

impl Screen for Storage {
    fn title(&self) -> String {
        "DATA STORAGE".to_owned()
    }

    fn keys(&self) -> Vec<KeyHint> {
        vec![("Y", "save"), ("N/Enter", "do not save"), ("Esc", "back")]
    }

    fn help(&self) -> &'static str {
        "The data are the line's inputs, as a .DTA or TOML file. The output is the whole result, written when the run ends. Nothing is saved unless you press Y."
    }

    fn draw(&self, frame: &mut Frame<'_>, area: Rect, workspace: &Workspace) {
        let ask = |what: &str, answer: Span<'static>| {
            Line::from(vec![
                Span::raw(format!("Do you want to SAVE {what} to a DISK FILE? (Y/N)? ")),
                answer,
            ])
        };
        let asked = Span::styled("N", style::FOCUS);
        let mut rows = match self.saves_data {
            None => vec![ask("this data", asked)],
            Some(false) => vec![ask("this data", Span::raw("N")), ask("output", asked)],
            Some(true) => vec![
                ask("this data", Span::raw(format!("Y ({})", workspace.status(LINE)))),
                ask("output", asked),
            ],
        };
        let [questions, listing] =
            Layout::vertical([Constraint::Length(3), Constraint::Fill(1)]).areas(padded(area));
        frame.render_widget(Paragraph::new(std::mem::take(&mut rows)), questions);
        rows.extend(self.names.first().map(|_| Line::styled("In this folder:", style::STRONG)));
        let across = (usize::from(listing.width) / NAME_WIDTH).max(1);
        rows.extend(self.names.chunks(across).map(|names| {
            Line::raw(
                names.iter().map(|name| fitted(name, NAME_WIDTH - 1) + " ").collect::<String>(),
            )
        }));
        frame.render_widget(Paragraph::new(rows), listing);
    }

    fn press(&mut self, key: Key, workspace: &mut Workspace) -> Step {
        let yes = key.letter() == Some('y');
        match (self.saves_data, key) {
            (None, ESCAPE) => return Step::back(),
            (Some(_), ESCAPE) => self.saves_data = None,
            _ if !yes && key != ENTER && key.letter() != Some('n') => {}
            (None, _) => {
                self.saves_data = Some(yes);
                return if yes { saving::study(LINE, workspace) } else { Step::Stay };
            }
            (Some(_), _) if yes => {
                return saving::output_file("OUTPUT.RES", |path, workspace| {
                    Ok(go_on(Some(path.to_owned()), workspace))
                });
            }
            (Some(_), _) => return go_on(None, workspace),
        }
        Step::Stay
    }
}
