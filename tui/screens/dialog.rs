//! Boxes that tell or ask one thing.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::base::error::{Error, Result};
use crate::tui::screen::{ENTER, ESCAPE, Key, KeyHint, Screen, Step};
use crate::tui::widgets::input::Input;
use crate::tui::widgets::{Scroll, box_text_width, boxed, draw_around, paragraph, style};
use crate::tui::workspace::Workspace;

pub const HELP: &str = "Help";

type Answer = Box<dyn Fn(&str, &mut Workspace) -> Result<Step>>;
type Yes = Box<dyn FnOnce(&mut Workspace) -> Step>;
type Pick = Box<dyn Fn(usize, &mut Workspace) -> Step>;

enum Body {
    /// With a table of keys under it.
    Notice(Scroll, Vec<KeyHint>),
    Confirm(Option<Yes>),
    Prompt {
        offered: String,
        input: Input,
        answer: Answer,
        fault: Option<String>,
    },
    Choice {
        options: Vec<String>,
        place: usize,
        pick: Pick,
    },
}

struct Dialog {
    title: String,
    paragraphs: Vec<String>,
    body: Body,
}

fn open(title: &str, paragraphs: Vec<String>, body: Body) -> Step {
    Step::open(Dialog { title: title.to_owned(), paragraphs, body })
}

pub fn help(screen: &dyn Screen) -> Step {
    let keys = [screen.keys(), vec![("F1 or ?", "this help"), ("Ctrl-C", "quit")]].concat();
    open(HELP, vec![screen.help().to_owned(), String::new()], Body::Notice(Scroll::default(), keys))
}

pub fn faults(title: &str, error: &Error) -> Step {
    notice(title, error.faults().iter().take(100).map(|fault| format!("! {fault}")).collect())
}

pub fn notice(title: &str, paragraphs: Vec<String>) -> Step {
    open(title, paragraphs, Body::Notice(Scroll::default(), Vec::new()))
}

/// Enter answers no, so that nothing is lost by a slip.
pub fn confirm(question: String, yes: impl FnOnce(&mut Workspace) -> Step + 'static) -> Step {
    open(
        "Are you sure?",
        vec![format!("{question}?"), "(Y/N)? N".to_owned()],
        Body::Confirm(Some(Box::new(yes))),
    )
}

/// A fault in the answer keeps the box open, and is shown in it.
pub fn prompt(
    title: &str,
    question: &str,
    offered: String,
    answer: impl Fn(&str, &mut Workspace) -> Result<Step> + 'static,
) -> Step {
    open(
        title,
        vec![question.to_owned()],
        Body::Prompt { offered, input: Input::default(), answer: Box::new(answer), fault: None },
    )
}

pub fn choice(
    title: &str,
    options: Vec<String>,
    place: usize,
    pick: impl Fn(usize, &mut Workspace) -> Step + 'static,
) -> Step {
    open(title, Vec::new(), Body::Choice { options, place, pick: Box::new(pick) })
}

impl Screen for Dialog {
    fn title(&self) -> String {
        self.title.clone()
    }

    fn keys(&self) -> Vec<KeyHint> {
        match self.body {
            Body::Notice(..) => vec![("Enter/Esc", "close"), ("↑↓", "scroll")],
            Body::Confirm(_) => vec![("Y", "yes"), ("N/Enter/Esc", "no")],
            Body::Prompt { .. } => {
                vec![("Enter", "accept"), ("Esc", "cancel"), ("Backspace", "change the offer")]
            }
            Body::Choice { .. } => vec![("↑↓", "move"), ("Enter", "choose"), ("Esc", "cancel")],
        }
    }

    fn help(&self) -> &'static str {
        "Answer the box, or press Esc to leave things as they are."
    }

    fn draw(&self, frame: &mut Frame<'_>, area: Rect, _: &Workspace) {
        let width = box_text_width(area);
        let mut rows: Vec<Line<'_>> = self
            .paragraphs
            .iter()
            .flat_map(
                |text| if text.is_empty() { vec![Line::default()] } else { paragraph(text, width) },
            )
            .collect();
        match &self.body {
            Body::Notice(_, keys) => rows.extend(keys.iter().map(|(key, action)| {
                Line::from(vec![
                    Span::styled(format!("{key:<16}"), style::STRONG),
                    Span::raw(*action),
                ])
            })),
            Body::Confirm(_) => {}
            Body::Prompt { offered, input, fault, .. } => {
                rows.push(Line::from(input.spans(offered, usize::from(width))));
                rows.extend(
                    fault
                        .iter()
                        .flat_map(|fault| fault.lines().take(4))
                        .flat_map(|line| paragraph(&format!("! {line}"), width))
                        .map(|line| line.style(style::fault())),
                );
            }
            Body::Choice { options, place, .. } => {
                rows.extend(options.iter().enumerate().map(|(at, option)| {
                    if at == *place {
                        Line::styled(option.as_str(), style::FOCUS)
                    } else {
                        Line::raw(option.as_str())
                    }
                }));
            }
        }
        let inside = boxed(frame, area, &self.title, rows.len());
        match &self.body {
            Body::Notice(scroll, _) => scroll.draw(frame, inside, rows),
            Body::Choice { place, .. } => draw_around(frame, inside, rows, *place),
            _ => draw_around(frame, inside, rows, 0),
        }
    }

    fn press(&mut self, key: Key, workspace: &mut Workspace) -> Step {
        match (&mut self.body, key) {
            (_, ESCAPE) => return Step::back(),
            (Body::Notice(scroll, _), _) => {
                return if scroll.press(key) { Step::Stay } else { Step::back() };
            }
            (Body::Confirm(yes), _) if key.letter() == Some('y') => {
                return yes.take().map_or(Step::Stay, |yes| yes(workspace)).after_closing();
            }
            (Body::Confirm(_), _) if key == ENTER || key.letter() == Some('n') => {
                return Step::back();
            }
            (Body::Confirm(_), _) => {}
            (Body::Prompt { offered, input, answer, fault }, ENTER) => {
                match answer(input.text().as_ref().unwrap_or(offered).trim(), workspace) {
                    Ok(step) => return step.after_closing(),
                    Err(error) => {
                        *fault = Some(error.to_string());
                        input.select();
                    }
                }
            }
            (Body::Prompt { offered, input, .. }, _) => drop(input.press(key, offered)),
            (Body::Choice { place, pick, .. }, ENTER) => {
                return pick(*place, workspace).after_closing();
            }
            (Body::Choice { options, place, .. }, _) => {
                key.moves(place, options.len());
                // A letter jumps to the next option that begins with it.
                let mut after = (1..=options.len()).map(|step| (*place + step) % options.len());
                *place = after
                    .find(|&at| key.letter().is_some_and(|letter| options[at].starts_with(letter)))
                    .unwrap_or(*place);
            }
        }
        Step::Stay
    }

    fn paste(&mut self, text: &str, workspace: &mut Workspace) -> Step {
        match &mut self.body {
            Body::Prompt { input, .. } => input.paste(text),
            _ => workspace.refuse_paste(),
        }
        Step::Stay
    }

    fn is_typing_text(&self) -> bool {
        matches!(&self.body, Body::Prompt { input, .. } if input.is_typing())
    }

    fn is_dialog(&self) -> bool {
        true
    }
}
