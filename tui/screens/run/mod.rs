//! A run of the line, screen by screen as FLASH shows it.

mod finale;
mod storage;

use std::path::PathBuf;
use std::rc::Rc;

use crossterm::event::KeyCode;
use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use self::finale::Finale;
use super::{dialog, saving};
use crate::base::error::Result;
use crate::physics::line::{self, Footing, Performance};
use crate::studies::line::screens;
use crate::study::Study;
use crate::tui::screen::{Destination, ENTER, ESCAPE, Key, KeyHint, Screen, Step};
use crate::tui::widgets::input::Input;
use crate::tui::widgets::{Scroll, lines, padded, paragraph, style};
use crate::tui::workspace::{LINE, Workspace};

const CONTINUE: &str = "Press Any Key to Continue.";
/// With more phases than this, their shares stand beside the table, not under it.
const MOST_PHASES_STACKED: usize = 5;

pub fn start(workspace: &Workspace) -> Step {
    match workspace.line().line_input().and_then(|line| line::evaluate(&line)) {
        Ok(_) => Step::open(storage::Storage::new(workspace)),
        Err(error) => dialog::faults("The line cannot be run", &error),
    }
}

/// What follows DATA STORAGE. The modern methods have none of FLASH's screens.
fn calculate(output: Option<PathBuf>, workspace: &mut Workspace) -> Result<Step> {
    let study = workspace.to_run(LINE);
    let line = study.line_input()?;
    if line.method.is_flash() {
        let (found, beta) = (line::evaluate(&line)?, line.beta.unwrap_or_default());
        let stage = if line.shield.wires.is_empty() { Stage::Angles } else { Stage::Beta };
        return Ok(Step::open(Calculation {
            study,
            found,
            beta,
            output,
            stage,
            input: Input::default(),
            refusal: None,
            scroll: Scroll::default(),
        }));
    }
    let report = study.run()?;
    output.map(|path| saving::write_report(&report, &path, workspace)).transpose()?;
    Ok(Step::Home(Box::new(Step::Go(Destination::Result(Rc::new(report))))))
}

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Beta,
    AcceptGuess,
    Angles,
    /// By its footing resistance.
    Backflash(usize),
}

struct Calculation {
    /// The line with this run's beta.
    study: Study,
    found: Performance,
    beta: f64,
    output: Option<PathBuf>,
    stage: Stage,
    input: Input,
    refusal: Option<String>,
    scroll: Scroll,
}

impl Calculation {
    fn take_beta(&mut self) -> Result<()> {
        if let Some(text) = self.input.text() {
            let mut study = self.study.clone();
            study.set("beta", &text)?;
            let line = study.line_input()?;
            (self.found, self.beta, self.study) =
                (line::evaluate(&line)?, line.beta.unwrap_or_default(), study);
            self.input.clear();
        }
        self.stage = if self.beta == 0.0 { Stage::AcceptGuess } else { Stage::Angles };
        Ok(())
    }

    fn finish(&self, workspace: &mut Workspace) -> Step {
        let finale = Finale::new(&self.study, &self.found).and_then(|finale| {
            self.output
                .as_ref()
                .map(|path| saving::write_report(&finale.report, path, workspace))
                .transpose()?;
            Ok(finale)
        });
        finale.map_or_else(|error| dialog::faults("The run cannot be finished", &error), Step::open)
    }

    fn shielding_rows(&self, width: u16) -> Vec<Line<'static>> {
        let mut rows = Vec::new();
        if !self.found.shielding.is_empty() {
            let shown = screens::basic(self.beta);
            let value = if self.stage == Stage::Beta {
                self.input.spans(&shown, 9)
            } else {
                vec![Span::raw(shown)]
            };
            rows.push(Line::from(
                [vec![Span::raw("Value of BETA (Enter 0 for our guess)? ")], value].concat(),
            ));
        }
        if self.stage == Stage::Beta {
            rows.push(Line::default());
            rows.extend(match &self.refusal {
                Some(why) => paragraph(&format!("! {why}"), width).into_iter().map(|row| row.style(style::fault())).collect(),
                None => paragraph("BETA is the striking distance to the ground over that to a conductor, usually 0.6 to 1. A value typed here holds for this run.", width),
            });
            return rows;
        }
        if self.beta == 0.0 && !self.found.shielding.is_empty() {
            let answer = Span::styled(
                "Y",
                if self.stage == Stage::AcceptGuess { style::FOCUS } else { Default::default() },
            );
            rows.extend([
                Line::raw(format!("Our guess of BETA = {}", screens::betas(&self.found))),
                Line::from(vec![Span::raw("Accept (Y/N)? "), answer]),
            ]);
        }
        if self.stage == Stage::Angles {
            rows.extend(lines(&format!("\n{}\n{CONTINUE}", screens::shield_angles(&self.found))));
        }
        rows
    }
}

fn backflash_rows(footing: &Footing) -> Vec<Line<'static>> {
    if footing.phases.len() <= MOST_PHASES_STACKED {
        return lines(&format!("{}\n{CONTINUE}", screens::backflash(footing)));
    }
    let headings = ["PROBABILITY", "of BACK-", "FLASHOVER", "(%)"].map(str::to_owned);
    let shares = headings
        .into_iter()
        .chain(footing.phases.iter().map(|phase| format!("{:.1}", 100.0 * phase.share)));
    let table: String = screens::stresses(footing)
        .iter()
        .zip(shares)
        .map(|(row, share)| format!("{row}{share:>13}\n"))
        .collect();
    lines(&format!("{}{table}\n{CONTINUE}", screens::footing(footing)))
}

impl Screen for Calculation {
    fn title(&self) -> String {
        match self.stage {
            Stage::Backflash(index) => {
                format!("BACKFLASH CALCULATION ({} of {})", index + 1, self.found.footings.len())
            }
            _ => "SHIELDING CALCULATION".to_owned(),
        }
    }

    fn keys(&self) -> Vec<KeyHint> {
        match self.stage {
            Stage::Beta => vec![("Enter", "accept"), ("Esc", "back")],
            Stage::AcceptGuess => {
                vec![("Y/Enter", "accept"), ("N", "type a value"), ("Esc", "back")]
            }
            _ => vec![("Enter", "continue"), ("S", "skip to the results"), ("Esc", "back")],
        }
    }

    fn help(&self) -> &'static str {
        "The required angle is the largest at which no stroke that reaches the phase can flash it over. Each backflash page gives, for one footing resistance, the stroke that flashes each insulator over, and how often each phase is the first to go."
    }

    fn draw(&self, frame: &mut Frame<'_>, area: Rect, _: &Workspace) {
        let rows = match self.stage {
            Stage::Backflash(index) => backflash_rows(&self.found.footings[index]),
            _ => self.shielding_rows(padded(area).width),
        };
        self.scroll.draw(frame, padded(area), rows);
    }

    fn paste(&mut self, text: &str, workspace: &mut Workspace) -> Step {
        if self.stage == Stage::Beta {
            self.input.paste(text)
        } else {
            workspace.refuse_paste()
        }
        Step::Stay
    }

    fn press(&mut self, key: Key, workspace: &mut Workspace) -> Step {
        let after = |stage: Stage| if let Stage::Backflash(index) = stage { index + 1 } else { 0 };
        self.refusal = None;
        match (self.stage, key) {
            (Stage::Beta, ESCAPE) if self.input.is_typing() => self.input.clear(),
            (Stage::Beta, ESCAPE) => return Step::back(),
            (Stage::Beta, ENTER) => {
                self.refusal = self
                    .take_beta()
                    .err()
                    .and_then(|error| Some(error.faults().first()?.message().to_owned()));
                self.input.select();
            }
            (Stage::Beta, _) => drop(self.input.press(key, &screens::basic(self.beta))),
            (Stage::Angles, ESCAPE) if self.found.shielding.is_empty() => return Step::back(),
            (Stage::AcceptGuess | Stage::Angles, ESCAPE) => self.stage = Stage::Beta,
            (Stage::AcceptGuess, _) if key.letter() == Some('n') => self.stage = Stage::Beta,
            (Stage::AcceptGuess, _) if key == ENTER || key.letter() == Some('y') => {
                self.stage = Stage::Angles
            }
            (Stage::AcceptGuess, _) => {}
            (Stage::Backflash(index), ESCAPE | Key::Plain(KeyCode::PageUp)) => {
                self.stage = index.checked_sub(1).map_or(Stage::Angles, Stage::Backflash)
            }
            (_, Key::Plain(KeyCode::Up | KeyCode::Down)) => drop(self.scroll.press(key)),
            (stage, _)
                if key.letter() == Some('s')
                    || key == Key::Plain(KeyCode::End)
                    || after(stage) == self.found.footings.len() =>
            {
                return self.finish(workspace);
            }
            (stage, _) => self.stage = Stage::Backflash(after(stage)),
        }
        Step::Stay
    }
}
