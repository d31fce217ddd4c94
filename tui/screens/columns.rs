//! Which column of a table of towers holds what, picked from the headings that were found.

use std::path::{Path, PathBuf};

use crossterm::event::KeyCode;
use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::Paragraph;

use super::{dialog, reporting};
use crate::base::error::{Error, Result};
use crate::studies::route::{self, Options, Plan, QUANTITIES, USUAL_ROGUE_FACTOR};
use crate::text::files;
use crate::text::table::{self, Choices, Role, Survey};
use crate::tui::screen::{ENTER, ESCAPE, Key, KeyHint, Screen, Step};
use crate::tui::widgets::input::{Input, fitted};
use crate::tui::widgets::{draw_around, padded, paragraph, style};
use crate::tui::workspace::{LINE, Workspace};

const LABEL_WIDTH: usize = 28;

#[derive(Clone, Copy, PartialEq)]
enum Row {
    Sheet,
    /// By its place in [`QUANTITIES`].
    Column(usize),
    MissingFooting,
}

struct Picker {
    path: PathBuf,
    bytes: Vec<u8>,
    survey: Survey,
    sheet: Option<String>,
    /// For each quantity that the user has touched: its heading, or none.
    picked: Vec<Option<Option<usize>>>,
    missing_footing: Input,
    place: usize,
}

pub fn open(path: &Path, _: &mut Workspace) -> Result<Step> {
    let bytes = files::read(path, table::LIMIT_MIB)?;
    let survey = table::survey(&bytes, &route::wanted(&Choices::default()))?;
    let (path, picked) = (path.to_owned(), vec![None; QUANTITIES.len()]);
    Ok(Step::open(Picker {
        path,
        bytes,
        survey,
        sheet: None,
        picked,
        missing_footing: Input::default(),
        place: 0,
    }))
}

impl Picker {
    fn rows(&self) -> Vec<Row> {
        let sheet = (self.survey.sheets.len() > 1).then_some(Row::Sheet);
        let columns = (0..QUANTITIES.len()).map(Row::Column);
        sheet.into_iter().chain(columns).chain([Row::MissingFooting]).collect()
    }

    /// The headings that a quantity would now be read from; more than one needs a choice.
    fn headings_of(&self, quantity: usize) -> Vec<usize> {
        if let Some(picked) = self.picked[quantity] {
            return Vec::from_iter(picked);
        }
        let is_free = |heading: &usize| !self.picked.contains(&Some(Some(*heading)));
        let most = if QUANTITIES[quantity].role == Role::Name { 1 } else { usize::MAX };
        self.survey.candidates[quantity].iter().copied().filter(is_free).take(most).collect()
    }

    fn shown(&self, row: Row) -> (&'static str, String) {
        match row {
            Row::Sheet => ("sheet", self.survey.sheet.clone().unwrap_or_default()),
            Row::MissingFooting => {
                ("unmeasured footings (Ω)", self.missing_footing.text().unwrap_or_default())
            }
            Row::Column(quantity) => {
                let shown = match self.headings_of(quantity).as_slice() {
                    [] if quantity < route::wanted(&Choices::default()).needed => {
                        "! pick one".to_owned()
                    }
                    [] => "-".to_owned(),
                    [one] => self.survey.headings[*one].0.clone(),
                    several => format!("! pick one of {}", several.len()),
                };
                (QUANTITIES[quantity].key, shown)
            }
        }
    }

    fn pick(&mut self, row: Row, is_forward: bool) {
        let next = |at: usize, count: usize| (at + if is_forward { 1 } else { count - 1 }) % count;
        match row {
            Row::Column(quantity) => {
                let count = self.survey.headings.len();
                let heading = match self.headings_of(quantity).as_slice() {
                    [] => next(count, count + 1),
                    [one] => next(*one, count + 1),
                    [first, ..] => *first,
                };
                self.picked[quantity] = Some((heading < count).then_some(heading));
            }
            Row::Sheet => {
                let sheets = self.survey.sheets.clone();
                let at = sheets.iter().position(|name| Some(name) == self.survey.sheet.as_ref());
                self.sheet = Some(sheets[next(at.unwrap_or_default(), sheets.len())].clone());
                self.picked.fill(None);
                let choices = Choices { sheet: self.sheet.clone(), ..Choices::default() };
                // An empty sheet has no headings, and the next key moves on from it.
                let empty = Survey {
                    sheets,
                    sheet: self.sheet.clone(),
                    headings: Vec::new(),
                    candidates: vec![Vec::new(); QUANTITIES.len()],
                };
                self.survey = table::survey(&self.bytes, &route::wanted(&choices)).unwrap_or(empty);
            }
            Row::MissingFooting => {}
        }
    }

    fn options(&self) -> Result<Options> {
        let typed = self.missing_footing.text().filter(|text| !text.trim().is_empty());
        let ohm = |text: String| text.trim().parse().ok().filter(|ohm| (0.0..=1e5).contains(ohm));
        let missing_footing_ohm = typed
            .map(|text| {
                ohm(text).ok_or_else(|| {
                    Error::new("unmeasured footings: must be a number from 0 to 100000, or empty")
                })
            })
            .transpose()?;
        let columns = QUANTITIES.iter().zip(&self.picked).filter_map(|(quantity, picked)| {
            let heading =
                (*picked)?.map_or_else(String::new, |at| self.survey.headings[at].1.clone());
            Some((quantity.key.to_owned(), heading))
        });
        let choices = Choices { columns: columns.collect(), sheet: self.sheet.clone() };
        Ok(Options { choices, missing_footing_ohm, rogue_factor: USUAL_ROGUE_FACTOR, plan: None })
    }
}

fn ask_for_plan(towers: PathBuf, options: Options) -> Step {
    let question = "To find the fewest footings to improve, give the resistance that they can reach and the target rate, as in 20 1.5. Or just press Enter.";
    dialog::prompt("Route", question, String::new(), move |text, workspace| {
        let numbers: Option<Vec<f64>> = text
            .split_whitespace()
            .map(|word| word.parse().ok().filter(|number| (0.0..1e6).contains(number)))
            .collect();
        let plan = match numbers.as_deref() {
            Some([]) => None,
            Some(&[footing_ohm, target_per_100km_yr]) => {
                Some(Plan { footing_ohm, target_per_100km_yr })
            }
            _ => return Err(Error::new("give two numbers, or none")),
        };
        let (line, towers, options) =
            (workspace.to_run(LINE), towers.clone(), Options { plan, ..options.clone() });
        Ok(reporting::of_work("Running the route", move |context| {
            route::route(&line, &towers, options, context)
        }))
    })
}

impl Screen for Picker {
    fn title(&self) -> String {
        format!("COLUMNS of {}", self.path.file_name().unwrap_or_default().to_string_lossy())
    }

    fn keys(&self) -> Vec<KeyHint> {
        vec![("Enter", "run"), ("↑↓", "move"), ("←→", "other heading"), ("Esc", "back")]
    }

    fn help(&self) -> &'static str {
        "Each input on the left is read from the column with the heading on the right; with none, every tower takes the line's. A heading gives its own unit, or else is in that of the input."
    }

    fn draw(&self, frame: &mut Frame<'_>, area: Rect, _: &Workspace) {
        let [list, found] = Layout::vertical([Constraint::Fill(1), Constraint::Length(4)])
            .spacing(1)
            .areas(padded(area));
        let width = usize::from(list.width).saturating_sub(LABEL_WIDTH);
        let rows = self.rows().into_iter().enumerate().map(|(place, row)| {
            let (label, value) = self.shown(row);
            let value = match place == self.place {
                true if row == Row::MissingFooting => self.missing_footing.spans(&value, width),
                true => vec![Span::styled(fitted(&value, width), style::FOCUS)],
                false => vec![Span::raw(fitted(&value, width))],
            };
            Line::from([vec![Span::raw(fitted(label, LABEL_WIDTH))], value].concat())
        });
        draw_around(frame, list, rows.collect(), self.place);
        let headings: Vec<&str> =
            self.survey.headings.iter().map(|(label, _)| label.as_str()).collect();
        frame.render_widget(
            Paragraph::new(paragraph(&format!("Headings: {}", headings.join(", ")), found.width)),
            found,
        );
    }

    fn paste(&mut self, text: &str, workspace: &mut Workspace) -> Step {
        match self.rows().get(self.place) {
            Some(Row::MissingFooting) => self.missing_footing.paste(text),
            _ => workspace.refuse_paste(),
        }
        Step::Stay
    }

    fn press(&mut self, key: Key, _: &mut Workspace) -> Step {
        let rows = self.rows();
        match key {
            ESCAPE => return Step::back(),
            ENTER => {
                return self.options().map_or_else(
                    |error| dialog::faults("The route cannot be run", &error),
                    |options| ask_for_plan(self.path.clone(), options),
                );
            }
            _ if rows[self.place] == Row::MissingFooting && self.missing_footing.press(key, "") => {
            }
            Key::Plain(code @ (KeyCode::Left | KeyCode::Right | KeyCode::Char(' '))) => {
                self.pick(rows[self.place], code != KeyCode::Left)
            }
            _ => drop(key.moves(&mut self.place, rows.len())),
        }
        Step::Stay
    }
}
