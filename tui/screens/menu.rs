//! The main menu: FLASH's six items, and beside and under them the project and its studies.

use crossterm::event::KeyCode;
use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::Paragraph;

use super::{dialog, reporting, saving};
use crate::base::words::listed;
use crate::studies;
use crate::study::kind::Group;
use crate::tools::verify;
use crate::tui::screen::{Aim, Destination, ENTER, Key, KeyHint, Screen, Step};
use crate::tui::widgets::input::fitted;
use crate::tui::widgets::{drawing, padded, style};
use crate::tui::workspace::{LINE, PROJECT, Workspace};

const CLASSIC: [&str; 6] = [
    "Enter NEW DATA from KEYBOARD.",
    "Read OLD DATA from DISK DRIVE.",
    "Print SUMMARY of DATA.",
    "Modify EXISTING DATA.",
    "RUN PROGRAM with Current Data.",
    "QUIT.",
];
/// Users know these by heart, so a new study takes one of the `SPARE_LETTERS`.
#[rustfmt::skip]
const LETTERS: [(char, &str); 15] = [
    ('a', "line"), ('b', "grounding"), ('c', "induced"), ('e', "station"), ('f', "station-mtbf"),
    ('g', "contamination"), ('h', "station-insulation"), ('i', "line-switching"),
    ('j', "station-switching"), ('k', "line-insulation"), ('l', "transient"),
    ('n', "line-transient"), ('o', "risk"), ('u', "switching-surge"), ('w', "route"),
];
const SPARE_LETTERS: &str = "xyz7890";
const OF_PROJECT: [(char, Item); 4] = [
    ('p', Item::Study(PROJECT)),
    ('r', Item::RunAll),
    ('s', Item::Explore(Aim::Sweep)),
    ('t', Item::Explore(Aim::Solve)),
];
const MENU_WIDTH: u16 = 78;
/// Of a label and its state, in half of the menu.
const ITEM_WIDTH: usize = 34;

#[derive(Clone, Copy, PartialEq)]
enum Item {
    Classic(usize),
    /// By its document.
    Study(usize),
    Route,
    RunAll,
    Explore(Aim),
}

#[derive(Clone, Copy, PartialEq)]
enum Block {
    Classic,
    Project,
    Studies(Group),
}

/// Every item with its key, in the order in which the arrows reach them.
fn items() -> Vec<(char, Item)> {
    let mut spare = SPARE_LETTERS.chars();
    let mut items: Vec<(char, Item)> = ('1'..).zip((0..CLASSIC.len()).map(Item::Classic)).collect();
    items.extend(OF_PROJECT);
    let mut lettered = vec![('d', Item::Route)];
    for (index, kind) in studies::ALL.iter().enumerate() {
        let known = LETTERS.iter().find(|(_, name)| *name == kind.about.name);
        lettered.push((
            known.map(|known| known.0).or_else(|| spare.next()).unwrap_or(' '),
            Item::Study(index),
        ));
    }
    lettered.sort_by_key(|(letter, _)| (!letter.is_alphabetic(), *letter));
    for group in Group::ALL {
        items.extend(lettered.iter().filter(|(_, item)| item.block() == Block::Studies(group)));
    }
    items
}

/// The project, or its only study.
fn subject(workspace: &Workspace) -> usize {
    workspace.lone_study().unwrap_or(PROJECT)
}

impl Item {
    fn block(self) -> Block {
        match self {
            Self::Classic(_) => Block::Classic,
            Self::Study(PROJECT) | Self::RunAll | Self::Explore(_) => Block::Project,
            Self::Study(index) => Block::Studies(studies::ALL[index].about.group),
            Self::Route => Block::Studies(Group::Line),
        }
    }

    fn label(self) -> &'static str {
        match self {
            Self::Classic(index) => CLASSIC[index],
            Self::Study(LINE) => "Every input of the line",
            Self::Study(PROJECT) => "Name, voltages and elevation",
            Self::Study(index) => studies::ALL[index].about.title,
            Self::Route => "Route, tower by tower",
            Self::RunAll => "Run every study",
            Self::Explore(Aim::Sweep) => "Sweep an input",
            Self::Explore(Aim::Solve) => "Solve for a target",
        }
    }

    /// Its document, where it is a study that has been started.
    fn started(self, workspace: &Workspace) -> Option<usize> {
        let Self::Study(index) = self else { return None };
        (index == LINE || (index != PROJECT && workspace.document(index).is_part)).then_some(index)
    }

    /// The main figure, with its unit where there is room, and a ! for a warning.
    fn state(self, workspace: &Workspace) -> String {
        let Some(outlook) = self.started(workspace).map(|index| workspace.outlook(index)) else {
            return String::new();
        };
        let Some(main) = outlook.headline.last() else {
            return if outlook.faults.is_empty() { "not run " } else { "to mend!" }.to_owned();
        };
        let (whole, room) =
            (outlook.figure_text(main), ITEM_WIDTH.saturating_sub(self.label().len() + 2));
        let shown = if whole.chars().count() <= room {
            &whole
        } else {
            whole.split(' ').next().unwrap_or_default()
        };
        format!("{shown}{}", if outlook.warnings.is_empty() { ' ' } else { '!' })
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
            Self::RunAll => reporting::run(subject(workspace), workspace),
            Self::Explore(aim) => {
                Step::Go(Destination::Explore { aim, index: subject(workspace), input: None })
            }
        }
    }
}

pub fn quit(workspace: &Workspace) -> Step {
    let unsaved = workspace.unsaved();
    if unsaved.is_empty() {
        return Step::Quit;
    }
    let names = listed(&unsaved, "and");
    dialog::confirm(
        format!("There are unsaved changes to the {names} study. Quit and lose them"),
        |_| Step::Quit,
    )
}

fn choose_next_method(workspace: &mut Workspace) {
    let (methods, line) = (studies::line().methods(), workspace.line());
    let mut from_current = methods.iter().skip_while(|method| *method != line.method());
    from_current.nth(1).or(methods.first()).inspect(|method| workspace.choose_method(method));
}

fn remove(item: Item, workspace: &mut Workspace) {
    if let Some(index) = item.started(workspace).filter(|&index| workspace.document(index).is_part)
        && workspace.remove(index).is_ok()
    {
        let name = studies::ALL[index].about.name;
        workspace.message =
            Some(format!("The {name} study is out of the project. Ctrl-Z brings it back."));
    }
}

#[derive(Default)]
pub struct Menu {
    place: usize,
}

impl Menu {
    fn rows(&self, block: Block, workspace: &Workspace) -> Vec<Line<'static>> {
        let heading = match block {
            Block::Classic => "Do You Wish To:".to_owned(),
            Block::Project if workspace.lone_study().is_some() => "Project".to_owned(),
            Block::Project => format!("Project: {}", workspace.status(PROJECT)),
            Block::Studies(group) => group.title().to_owned(),
        };
        let mut rows = vec![Line::styled(fitted(&heading, ITEM_WIDTH + 5), style::STRONG)];
        for (place, (key, item)) in
            items().into_iter().enumerate().filter(|(_, (_, item))| item.block() == block)
        {
            let (label, room) =
                (Span::raw(item.label()), ITEM_WIDTH.saturating_sub(item.label().len() + 1));
            rows.push(Line::from(vec![
                Span::styled(format!("  {}. ", key.to_ascii_uppercase()), style::STRONG),
                if place == self.place { label.style(style::FOCUS) } else { label },
                Span::raw(format!(" {:>room$}", item.state(workspace))),
            ]));
        }
        rows
    }

    /// The line, its file, and how the study under the cursor stands.
    fn status(&self, line: &crate::Study, workspace: &Workspace) -> Vec<Line<'static>> {
        let fact = |name: &str, value: &str, width: usize| {
            [Span::styled(format!("{name}: "), style::STRONG), Span::raw(fitted(value, width))]
        };
        let started = items().get(self.place).and_then(|(_, item)| item.started(workspace));
        let name = Some(line.name())
            .filter(|name| !name.is_empty())
            .unwrap_or(workspace.document(PROJECT).study.name());
        let standing =
            started.map(|index| workspace.outlook(index).summary(usize::from(MENU_WIDTH)));
        vec![
            Line::from([fact("Line", name, 52), fact("  Method", line.method(), 10)].concat()),
            Line::from(fact("File", &workspace.status(LINE), 70).to_vec()),
            Line::raw(fitted(&standing.unwrap_or_default(), usize::from(MENU_WIDTH))),
        ]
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
            ("Ctrl-S", "save"),
            ("V", "verify"),
            ("Q", "quit"),
            ("Ctrl-Z", "undo the last change"),
            ("↑↓ Enter", "choose"),
            ("Delete", "take a study out of the project"),
        ]
    }

    fn help(&self) -> &'static str {
        "Items 1 to 6 are FLASH's, and work on the current line: at the start, the base case of IEEE Std 1243. Each letter opens another study, which joins the project and takes what it can from the line and the others. Its main figure then stands here, with a ! for a warning. V computes the published cases."
    }

    fn draw(&self, frame: &mut Frame<'_>, area: Rect, workspace: &Workspace) {
        let [menu, side] =
            Layout::horizontal([Constraint::Length(MENU_WIDTH), Constraint::Fill(1)])
                .areas(padded(area));
        let [status, bands @ ..] =
            Layout::vertical([3, 8, 6, 5].map(Constraint::Length)).areas::<4>(menu);
        let line = workspace.line();
        frame.render_widget(Paragraph::new(self.status(&line, workspace)), status);
        let halves = |area: Rect| Layout::horizontal([Constraint::Fill(1); 2]).areas::<2>(area);
        let blocks =
            [Block::Classic, Block::Project].into_iter().chain(Group::ALL.map(Block::Studies));
        for (block, area) in blocks.zip(bands.into_iter().flat_map(halves)) {
            frame.render_widget(Paragraph::new(self.rows(block, workspace)), area);
        }
        if let Some(line) = line.unchecked_line().filter(|_| side.width >= 30) {
            drawing::draw(frame, side, &line);
        }
    }

    fn press(&mut self, key: Key, workspace: &mut Workspace) -> Step {
        let items = items();
        let lettered = items.iter().position(|(letter, _)| key.letter() == Some(*letter));
        if let Some(place) = lettered.or((key == ENTER).then_some(self.place)) {
            self.place = place;
            return items[place].1.choose(workspace);
        }
        match (key, key.letter()) {
            (_, Some('q')) => return quit(workspace),
            (_, Some('v')) => {
                return reporting::of_work("Computing the published cases", |_| {
                    verify::verify().map(|(report, _)| report)
                });
            }
            (_, Some('m')) => choose_next_method(workspace),
            (Key::Ctrl('s'), _) => return saving::everything(workspace),
            (Key::Ctrl('o'), _) => return Step::Go(Destination::StudyBrowser),
            (Key::Ctrl('z'), _) => workspace.undo(),
            (Key::Plain(KeyCode::Delete), _) => remove(items[self.place].1, workspace),
            _ => drop(key.moves(&mut self.place, items.len())),
        }
        Step::Stay
    }
}
