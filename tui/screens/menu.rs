//! The main menu: FLASH's six items, and under them the other studies by group.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::Paragraph;

use super::{dialog, tools};
use crate::base::words::listed;
use crate::studies;
use crate::study::kind::Group;
use crate::tui::screen::{Destination, ENTER, Key, KeyHint, Screen, Step};
use crate::tui::widgets::input::fitted;
use crate::tui::widgets::{drawing, padded, style};
use crate::tui::workspace::{LINE, Workspace};

const CLASSIC: [&str; 6] = [
    "Enter NEW DATA from KEYBOARD.",
    "Read OLD DATA from DISK DRIVE.",
    "Print SUMMARY of DATA.",
    "Modify EXISTING DATA.",
    "RUN PROGRAM with Current Data.",
    "QUIT.",
];
/// M, Q and V have other work.
const LETTERS: &str = "abcdefghijklnoprstuwxyz";
const MENU_WIDTH: u16 = 78;

#[derive(Clone, Copy, PartialEq)]
enum Item {
    Classic(usize),
    /// By its place in the study list.
    Study(usize),
    Route,
}

/// Every item with its key, in the order in which the arrows reach them.
fn items() -> Vec<(char, Item)> {
    let of_group = |group: Group| {
        let studies =
            studies::ALL.iter().enumerate().filter(move |(_, kind)| kind.about.group == group);
        studies
            .map(|(index, _)| Item::Study(index))
            .chain((group == Group::Line).then_some(Item::Route))
    };
    let classic = ('1'..).zip((0..CLASSIC.len()).map(Item::Classic));
    classic.chain(LETTERS.chars().zip(Group::ALL.into_iter().flat_map(of_group))).collect()
}

impl Item {
    fn group(self) -> Option<Group> {
        match self {
            Self::Classic(_) => None,
            Self::Study(index) => Some(studies::ALL[index].about.group),
            Self::Route => Some(Group::Line),
        }
    }

    fn label(self, workspace: &Workspace) -> String {
        match self {
            Self::Classic(index) => CLASSIC[index].to_owned(),
            Self::Study(LINE) => "Every input of the line".to_owned(),
            Self::Study(index) => format!(
                "{}{}",
                studies::ALL[index].about.title,
                if workspace.documents[index].has_changes() { " (unsaved)" } else { "" }
            ),
            Self::Route => "Route, tower by tower".to_owned(),
        }
    }

    fn choose(self, workspace: &mut Workspace) -> Step {
        match self {
            Self::Classic(0) => Step::Go(Destination::Entry { is_new: true }),
            Self::Classic(1) => Step::Go(Destination::StudyBrowser),
            Self::Classic(2) => Step::Go(Destination::Summary),
            Self::Classic(3) => Step::Go(Destination::Entry { is_new: false }),
            Self::Classic(4) => Step::Go(Destination::Run),
            Self::Classic(_) => quit(workspace),
            Self::Study(index) => Step::Go(Destination::Form(index)),
            Self::Route => Step::Go(Destination::RouteBrowser),
        }
    }
}

pub fn quit(workspace: &Workspace) -> Step {
    let changed = workspace.documents.iter().filter(|document| document.has_changes());
    match changed.map(|document| document.study.kind.about.name).collect::<Vec<_>>().as_slice() {
        [] => Step::Quit,
        names => dialog::confirm(
            format!(
                "There are unsaved changes to the {} study. Quit and lose them",
                listed(names, "and")
            ),
            |_| Step::Quit,
        ),
    }
}

#[derive(Default)]
pub struct Menu {
    place: usize,
}

impl Menu {
    fn rows(&self, group: Option<Group>, workspace: &Workspace) -> Vec<Line<'static>> {
        let own = items().into_iter().enumerate().filter(|(_, (_, item))| item.group() == group);
        let rows = own.map(|(place, (key, item))| {
            let label = Span::raw(item.label(workspace));
            Line::from(vec![
                Span::styled(format!("  {}. ", key.to_ascii_uppercase()), style::STRONG),
                if place == self.place { label.style(style::FOCUS) } else { label },
            ])
        });
        std::iter::once(Line::styled(group.map_or("Do You Wish To:", Group::title), style::STRONG))
            .chain(rows)
            .collect()
    }
}

impl Screen for Menu {
    fn title(&self) -> String {
        format!("flashover {}: FLASH and insulation coordination", crate::report::VERSION)
    }

    fn keys(&self) -> Vec<KeyHint> {
        vec![
            ("1-6, letters", "choose"),
            ("M", "method"),
            ("Ctrl-S", "save the line"),
            ("V", "verify"),
            ("Q", "quit"),
            ("↑↓ Enter", "choose"),
        ]
    }

    fn help(&self) -> &'static str {
        "Items 1 to 6 are FLASH's, and work on the current line: at the start, the base case of IEEE Std 1243. Each letter opens another study, with an example to overtype. V computes the published cases."
    }

    fn draw(&self, frame: &mut Frame<'_>, area: Rect, workspace: &Workspace) {
        let [menu, side] =
            Layout::horizontal([Constraint::Length(MENU_WIDTH), Constraint::Fill(1)])
                .areas(padded(area));
        let [status, classic, upper, lower] =
            Layout::vertical([3, 8, 6, 5].map(Constraint::Length)).areas(menu);
        let (line, document) = (workspace.line(), &workspace.documents[LINE]);
        let fact = |name: &str, value: &str, width: usize| {
            [Span::styled(format!("{name}: "), style::STRONG), Span::raw(fitted(value, width))]
        };
        let facts = [
            [fact("Line", line.name(), 52), fact("  Method", line.method(), 9)].concat(),
            fact("File", &document.status(), 70).to_vec(),
        ];
        frame.render_widget(Paragraph::new(facts.map(Line::from).to_vec()), status);
        frame.render_widget(Paragraph::new(self.rows(None, workspace)), classic);
        let halves = |area: Rect| Layout::horizontal([Constraint::Fill(1); 2]).areas::<2>(area);
        for (group, area) in Group::ALL.into_iter().zip([halves(upper), halves(lower)].concat()) {
            frame.render_widget(Paragraph::new(self.rows(Some(group), workspace)), area);
        }
        if let Some(line) = line.unchecked_line().filter(|_| side.width >= 30) {
            drawing::draw(frame, side, &line);
        }
    }

    fn press(&mut self, key: Key, workspace: &mut Workspace) -> Step {
        let items = items();
        if let Some(place) = items
            .iter()
            .position(|(letter, _)| key.letter() == Some(*letter))
            .or((key == ENTER).then_some(self.place))
        {
            self.place = place;
            return items[place].1.choose(workspace);
        }
        match (key, key.letter()) {
            (_, Some('q')) => return quit(workspace),
            (_, Some('v')) => return tools::verify(),
            (Key::Ctrl('s'), _) => return super::saving::study(LINE, workspace),
            (_, Some('m')) => {
                let mut line = workspace.line().clone();
                let (methods, current) = (line.kind.methods(), line.method().to_owned());
                let next = methods
                    .iter()
                    .skip_while(|method| **method != current)
                    .nth(1)
                    .or(methods.first());
                if next.is_some_and(|method| line.set("method", method).is_ok()) {
                    workspace.documents[LINE].study = line;
                }
            }
            _ => drop(key.moves(&mut self.place, items.len())),
        }
        Step::Stay
    }
}
